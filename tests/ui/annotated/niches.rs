//! A `Niched` needs a word that is no value. The error names the first call that makes one.

use rig_rep::{Niched, Unknown, int::*, prelude::*};

#[derive(Rep)]
#[rep(target = u16, padding = keep)]
struct Kept(#[rep(at = 0)] u4);

#[derive(Rep)]
#[rep(target = u8)]
enum Caught {
    Known,
    Other(Unknown<Self, u8>),
}

#[derive(Rep, Default)]
#[rep(validate = Self::is_valid)]
struct Id(u32);

impl Id {
    fn is_valid(&self) -> bool {
        self.0 != 0
    }
}

#[derive(Rep)]
#[rep(via = dense)]
struct Digits([Option<Ranged<u8, 0, 2>>; 32]);

fn main() {
    let _ = Niched::new(&Digits([None; 32])); //~ `Digits` has too many cases // use `Packed`
    let _ = Niched::new(&7_u32); //~ `u32` has no niche // every word of 32 bits // use `Packed`
    let _ = Niched::try_new(&(1_u8, 2_u8)); //~ `tuple` has no niche // use `Packed`
    let _ = Niched::<Kept>::from_bits(0); //~ `Kept` has no niche // use `Packed`
    let _ = Niched::<Caught>::from(Caught::Known.pack()); //~ `Caught` has no niche // use `Packed`
    let _ = Niched::<Id>::default(); //~ `Id` has no niche // cannot ask a `validate` // use `Packed`
    let _ = Niched::new(&'a').map(|letter| letter as u64); //~ `u64` has no niche
}
