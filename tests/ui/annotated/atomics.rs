//! Zeros must be a value for an atomic to start as them.

use rig_rep::{Unknown, atomic::AtomicPacked, int::u7, prelude::*};

#[derive(Rep)]
#[rep(target = u8, padding = keep, reset = 0x01)]
struct Spare(#[rep(at = 1)] u7);

#[derive(Rep)]
#[rep(target = u8)]
enum Alias {
    #[rep(tag = 1, also(0))]
    One,
    Other(Unknown<Self, u8>),
}

fn main() {
    let _ = AtomicPacked::<Alias>::zeroed(); //~ no value of this type is known to pack to zeros
    let _ = AtomicPacked::<Spare>::zeroed(); //~ `reset` sets its padding // `AtomicPacked::new`
}
