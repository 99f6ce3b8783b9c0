//! As a field, a `Niched` is checked where the field is declared.

use rig_rep::{Niched, int::*, prelude::*};

#[derive(Rep)]
#[rep(target = u12, padding = keep)]
struct Kept(#[rep(at = 0)] u4);

#[derive(Rep)]
struct Full(Niched<u16>); //~ `u16` has no niche // use `Packed`

#[derive(Rep)]
#[rep(via = tight)]
struct Losing(Niched<Kept>); //~ a `Niched` with `padding = keep` would lose its padding

fn main() {}
