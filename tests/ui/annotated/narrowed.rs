//! Limited integers with values that do not fit in the bits that they are given.

use rig_rep::{int::*, prelude::*};

#[derive(Rep)]
#[rep(target = u32)]
struct OneOver {
    #[rep(at = 0..24)] //~ `ticks` is given 24 bits, which hold 0 to 16777215
    ticks: Ranged<u32, 0, 0x100_0000>,
}

#[derive(Rep)]
#[rep(target = u32)]
struct Negative {
    #[rep(at = 0..12)] //~ `offset` is given 12 bits // `Ranged<i12, ..>`
    offset: Ranged<i32, -1, 100>,
}

#[derive(Rep)]
#[rep(target = u16, pattern(0xa, imm[7:0], 0x0))] //~ `imm` is given 8 bits, which hold 0 to 255
struct Sliced {
    imm: Ranged<u16, 0, 256>,
}

#[derive(Rep)]
#[rep(target = u32)]
struct Unbounded {
    #[rep(at = 0..24)] //~ `ticks` is given 24 bits
    ticks: Limited<u32, Not<0>>,
}

fn main() {}
