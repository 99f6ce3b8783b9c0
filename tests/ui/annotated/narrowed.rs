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

// Each of the rest is followed by the declarations that its help leads to, which compile.
#[derive(Rep)] #[rep(target = u32)] struct Big { #[rep(at = 0..24, endian = big)] a: Ranged<u32, 0, 0xff_ffff>, b: u8 } //~ `endian` orders all 32 bits // `Ranged<u24, ..>`
#[derive(Rep)] #[rep(target = u16, pattern(a[15:0]))] struct Little { #[rep(endian = little)] a: Ranged<u32, 0, 999> } //~ `endian` orders all 32 bits // `Ranged<u16, ..>`
#[derive(Rep)] #[rep(target = u32)] struct BigNarrow { #[rep(at = 0..24, endian = big)] a: Ranged<u24, 0, 0xff_ffff>, b: u8 }
#[derive(Rep)] #[rep(target = u16)] struct Odd { #[rep(at = 0..12, endian = big)] a: Ranged<u16, 0, 999> } //~ remove `endian`
#[derive(Rep)] #[rep(target = u16)] struct OddPlain { #[rep(at = 0..12)] a: Ranged<u16, 0, 999> }

type Humidity = Ranged<u8, 0, 100>;
const W: usize = 7;

#[derive(Rep)] #[rep(target = u8)] struct Aliased { #[rep(at = 0..7)] a: Humidity } //~ `a` is 8 bits wide but is given 7 // alias of a `Ranged`, write that out
#[derive(Rep)] #[rep(target = u8, pattern(a[2:0], 0b0, a[6:3]))] struct AliasedSlices { a: Humidity } //~ bits 7..8 of `a` // alias of a `Ranged`, write that out
#[derive(Rep)] #[rep(target = u8)] struct Named { #[rep(at = 0..W)] a: Ranged<u8, 0, 100> } //~ `Ranged<u7, ..>` // literal ends
#[derive(Rep)] #[rep(target = u8)] struct Both { #[rep(at = 0..W)] a: Humidity } //~ not behind an alias // literal ends
#[derive(Rep)] #[rep(target = u8)] struct Written { #[rep(at = 0..7)] a: Ranged<u8, 0, 100> }
#[derive(Rep)] #[rep(target = u8, pattern(a[2:0], 0b0, a[6:3]))] struct WrittenSlices { a: Ranged<u8, 0, 100> }
#[derive(Rep)] #[rep(target = u8)] struct NamedNarrow { #[rep(at = 0..W)] a: Ranged<u7, 0, 100> }

#[derive(Rep)] #[rep(target = u8)] struct Coded { #[rep(at = 0..7, with = rig_rep::As<u8>)] a: u8 } //~ use a codec of that width

fn main() {}
