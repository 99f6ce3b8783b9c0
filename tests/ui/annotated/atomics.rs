//! Zeros must be a value for an atomic to start as them.

use rig_rep::{atomic::AtomicPacked, int::u7, prelude::*};

#[derive(Rep)]
#[rep(target = u8, padding = keep, reset = 0x01)]
struct Spare(#[rep(at = 1)] u7);

fn main() {
    let _ = AtomicPacked::<Spare>::zeroed(); //~ `reset` sets its padding // `AtomicPacked::new`
}
