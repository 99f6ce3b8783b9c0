//! Layouts that keep their bytes but are warned of, and their neighbours that are not.

#![deny(deprecated)]

use core::net::Ipv4Addr;
use rig_rep::int::*;
use rig_rep::{Unknown, prelude::*};

#[derive(Rep)]
#[rep(target = u40)]
enum Open {
    #[rep(pattern(0x01, _0[31:0]))]
    V4(Ipv4Addr),
    Other(Unknown<Self, u40>),
}

#[derive(Rep)]
#[rep(target = u16)]
enum Numbers {
    #[rep(pattern(0x1, a, b[3:0]))]
    Pair { a: u8, b: NonZero<u4> },
    Other(Unknown<Self, u16>),
}

#[derive(Rep)]
struct Holder(u8, Open);

#[derive(Rep)]
#[rep(endian = big)]
struct Parent {
    open: Open, //~ does not inherit `msb_first` // state `endian = big` on that enum
    holder: Option<Holder>, //~ does not inherit `msb_first`
    numbers: Numbers,
}

#[derive(Rep)]
#[rep(order = msb_first)]
struct Inlining {
    #[rep(inline)]
    holder: Wrapper, //~ does not inherit `msb_first`
}

#[derive(Rep)]
struct Wrapper(Open);

#[derive(Rep)]
struct Generic<T> {
    #[rep(endian = big)]
    open: Open, //~ does not inherit `msb_first`
    other: T,
}

#[derive(Rep)]
#[rep(endian = big, via = compact)]
struct Coded(Option<Open>);

#[derive(Rep)]
#[rep(endian = big)]
#[allow(deprecated)]
struct Allowed(Open);

#[derive(Rep)]
#[rep(endian = little)]
struct Little(u16);

#[derive(Rep)]
struct Around([Little; 2]);

#[derive(Rep)]
struct Mixed(Little, u16);

#[derive(Rep)]
struct Endians {
    #[rep(endian = big)] //~ this `endian` has no effect // remove `endian` and `order` from that type
    direct: Little,
    #[rep(endian = big)] //~ this `endian` has no effect
    wrapped: Around,
    #[rep(endian = little)]
    agreeing: Little,
    #[rep(endian = big)]
    mixed: Mixed,
    #[rep(endian = big)]
    pair: (Little, u16),
    #[rep(endian = big, inline)]
    inlined: Little,
}

#[derive(Rep)]
#[repr(u8)]
enum Numbered {
    A = 1,
    Other(Unknown<Self, u8>) = 10,
    B, //~ this variant's tag is not its discriminant // move the catch-all to the end
}

#[derive(Rep)]
#[repr(u8)]
enum Skipped {
    A = 1,
    Other(Unknown<Self, u8>),
    B, //~ this variant's tag is not its discriminant
}

#[derive(Rep)]
#[repr(u8)]
enum Stated {
    A = 1,
    Other(Unknown<Self, u8>) = 10,
    B = 11,
}

#[derive(Rep)]
enum Unnumbered {
    A,
    Other(Unknown<Self, u8>),
    B,
}

const READ: u8 = 0x10;
const WRITE: u8 = 0x20;
const BOTH: u8 = 0x70;

#[derive(Rep)]
enum Alternatives {
    #[rep(tag = 5 | 6 | 7)] //~ this variant has one tag and not several // put it in parentheses
    Literals,
    #[rep(tag = READ | BOTH)] //~ this variant has one tag and not several
    Names,
    #[rep(tag = READ | WRITE)]
    Flags,
    #[rep(tag = (1 | 2))]
    Meant,
}

#[derive(Rep)]
enum Discriminants {
    Flags = 1 | 2,
    Several = 5 | 6, //~ this variant has one tag and not several
}

fn main() {}
