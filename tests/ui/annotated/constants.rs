//! What only the compiler can work out names the field and the numbers too.

use rig_rep::int::*;
use rig_rep::prelude::*;

#[derive(Rep)]
#[rep(target = u3)]
enum Mode {
    A,
    B,
}

#[derive(Rep)]
#[rep(target = u8)] //~ the fields of `Total` take 7 bits, but the target has 8
struct Total(Mode, u4);

#[derive(Rep)]
struct UsesTotal(Total, u8);

#[derive(Rep)]
#[rep(target = u16)]
struct Ranges {
    #[rep(at = 0..2)] //~ `narrow` is 3 bits wide but is given 2
    narrow: Mode,
    #[rep(at = 4)]
    first: Mode,
    #[rep(at = 6)] //~ `first` (bits 4..7) and `second` (bits 6..9) overlap
    second: Mode,
    #[rep(at = 14)] //~ `outside` takes bits 14..17, but the word has only 16
    outside: Mode,
}

#[derive(Rep)]
#[rep(target = u8)]
enum Sliced {
    #[rep(pattern(0b000000, mode[1:0]))] //~ `mode` // 3 bits
    A { mode: Mode },
}

#[derive(Rep)]
#[rep(target = u8)]
enum Overlap {
    #[rep(pattern(0b10000, mode[2:0]))]
    Any { mode: Mode },
    #[rep(pattern(0b10000, 0b001))]
    One, //~ variants `Any` and `One` overlap: the word 0x81
}

#[derive(Rep)]
#[rep(target = u8)]
enum Base {
    #[rep(pattern(0b00000, _0[2:0]))]
    Set(Mode),
    #[rep(pattern(0x40))]
    Halt,
}

#[derive(Rep)]
#[rep(target = u8)]
enum Extended {
    #[rep(pattern(_0[7:0]))]
    Base(Base),
    #[rep(pattern(0x20))]
    Free,
    #[rep(pattern(0x40))]
    Stop, //~ variants `Base` and `Stop` overlap: the word 0x40
    #[rep(pattern(0x01))]
    One, //~ variants `Base` and `One` overlap: the word 0x1
}

const LAST: isize = 255;

#[derive(Rep)]
enum Wraps {
    A = LAST,
    B, //~ the tag of `B` is 256, which does not fit in the 8-bit tag
}

#[derive(Rep)]
enum Twice {
    #[rep(tag = 255)]
    A,
    #[rep(tag = LAST)] //~ `B` // tag 255
    B,
}

#[derive(Rep)]
#[rep(size = 8)] //~ `Pinned` takes 11 bits, but `size` pins it at 8
struct Pinned(Mode, u8);

#[derive(Rep)]
#[rep(fingerprint = 0x1234)] //~ the fingerprint of `Printed` is 0x // but it is pinned at 0x1234
struct Printed(u8);

#[derive(Rep)]
#[rep(aligned(payload))] //~ `payload` is not at one offset: it starts at bit 8 in `A`, bit 11 in `B`
enum Aligned {
    A { payload: u8 },
    B { mode: Mode, payload: u8 },
}

#[derive(Rep)]
#[rep(endian = big)]
struct Big(u16);

#[derive(Rep)]
struct Astride { //~ `big` has a byte order of its own, but takes 16 bits from bit 4 of a byte
    low: u4,
    big: Big,
}

fn main() {
    let _ = (UsesTotal::unpack(&[]), Ranges::from_bits(0), Wraps::B.pack());
}
