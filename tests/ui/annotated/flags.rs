//! What would write a register's pending flags back.

use rig_rep::checked::TryUpdate;
use rig_rep::{ViewMut, int::*, prelude::*};

#[derive(Rep)]
#[rep(target = u8, total)]
struct Status(#[rep(write_one_to_clear)] bool, u7);

#[derive(Rep)]
#[rep(target = u8, total)]
struct Timer(#[rep(write_zero_to_clear)] bool, u7);

fn main() {
    let mut status = Packed::<Status>::from_word(1);
    status.update(|_| ()); //~ pending flags back // Writeback::new // an emulator changes the plain struct
    let _ = status.try_update(|_| ()); //~ pending flags back
    let _ = status.map(|status| status); //~ pending flags back
    let _ = status.map(|status| status.0);
    ViewMut::<Timer>::new(&mut [1]).unwrap().update(|_| ()); //~ pending flags back
    PackedVec::<Timer>::new().update(0, |_| ()); //~ pending flags back
}
