//! Declarations that can mean two things, and their neighbours that cannot.

use core::net::Ipv4Addr;
use rig_rep::int::*;
use rig_rep::wire::{Implied, List, Wire};
use rig_rep::{As, Unknown, prelude::*};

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
    open: Open, //~ cannot inherit `msb_first` // state `endian = big` on that enum // put `word` on that enum
    holder: Option<Holder>, //~ cannot inherit `msb_first`
    numbers: Numbers,
}

#[derive(Rep)]
#[rep(order = msb_first)]
struct Inlining {
    #[rep(inline)]
    holder: Wrapper, //~ cannot inherit `msb_first`
}

#[derive(Rep)]
struct Wrapper(Open);

#[derive(Rep)]
struct Generic<T> {
    #[rep(endian = big)]
    open: Open, //~ cannot inherit `msb_first`
    other: T,
}

#[derive(Rep)]
#[rep(endian = big, via = compact)]
struct Coded(Option<Open>);

#[derive(Rep)]
#[rep(endian = big)]
struct AsItsWord(#[rep(word)] Open);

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
    B, //~ `B` could have two tags // move the catch-all to the end
}

#[derive(Rep)]
#[repr(u8)]
enum Skipped {
    A = 1,
    Other(Unknown<Self, u8>),
    B, //~ `B` could have two tags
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
    #[rep(tag = 5 | 6 | 7)] //~ gives one tag, but it could mean several // put it in parentheses
    Literals,
    #[rep(tag = READ | BOTH)] //~ gives one tag, but it could mean several
    Names,
    #[rep(tag = READ | WRITE)]
    Flags,
    #[rep(tag = (1 | 2))]
    Meant,
}

#[derive(Rep)]
enum Discriminants {
    Flags = 1 | 2,
    Several = 5 | 6, //~ gives one tag, but it could mean several
}

#[derive(Rep, Clone, Copy)]
#[rep(target = u16)]
struct Flags {
    on: bool,
    rest: u15,
}

#[derive(Rep)]
#[rep(target = u8)]
enum Tagged {
    Off,
    Level(u7),
}

#[derive(Rep)]
#[rep(target = u16)]
struct Swapped(#[rep(endian = little)] u16);

#[derive(Rep, Clone)]
struct Pair(u8, Flags);

#[derive(Rep)]
#[rep(target = u8)]
struct Placed(#[rep(at = 0)] bool, #[rep(at = 4)] u4);

#[derive(Rep)]
#[rep(target = u8)]
enum Bare {
    A,
    B,
}

#[derive(Clone, Copy)]
struct Foreign(Flags);

impl From<Flags> for Foreign {
    fn from(flags: Flags) -> Self {
        Self(flags)
    }
}

impl From<Foreign> for Flags {
    fn from(foreign: Foreign) -> Self {
        foreign.0
    }
}

#[derive(Rep)]
#[rep(endian = big)]
struct Header {
    flags: Flags, //~ `Flags` has an integer target // put `word` on that type or on its field // put `order = inherit` there
    tagged: [Option<Tagged>; 2], //~ `Tagged` has an integer target
    pair: Pair,   //~ `Flags` has an integer target
    #[rep(with = As<Flags>)]
    foreign: Foreign, //~ has an integer target
    placed: Placed,
    bare: Bare,
    #[rep(endian = little)]
    little: Flags,
}

#[derive(Rep)]
#[rep(endian = big, order = lsb_first)]
struct BytesOnly {
    flags: Flags,
    swapped: Swapped, //~ `Swapped` has an integer target
}

#[derive(Rep)]
struct OneField(#[rep(endian = big)] Flags); //~ `Flags` has an integer target

#[derive(Rep)]
#[rep(target = u8, word, order = inherit)] //~ follows the parent, but `word` does not
struct Both(u8);

#[derive(Rep)]
struct OnAField(#[rep(order = msb_first)] Flags); //~ a field can only say `order = inherit`

#[derive(Wire)]
#[rep(endian = big)]
struct Direct(Flags); //~ `Flags` has an integer target

#[derive(Wire)]
#[rep(endian = big)]
struct Listed<'a>(#[rep(rest)] List<'a, Inner>); //~ `Flags` has an integer target

#[derive(Wire, Clone)]
struct Inner(Implied<u8>, #[rep(count = _0)] Vec<Pair>);

#[derive(Wire)]
#[rep(endian = big)]
struct Optional(u8, #[rep(when = _0 > 0)] Option<Tagged>); //~ `Tagged` has an integer target

const LAST: Flags = Flags { on: true, rest: u15::new(0) };

#[derive(Wire)]
#[rep(endian = big)]
struct Terminated(#[rep(until = LAST)] Vec<u16>); //~ `Flags` has an integer target

#[derive(Wire)]
#[rep(endian = big)]
struct CatchAll(Open); //~ cannot inherit `msb_first`

#[derive(Wire)]
#[rep(endian = big)]
struct Decided(#[rep(word)] Flags, #[rep(order = inherit)] Inner, Inheriting, Placed, Bare);

#[derive(Wire)]
struct Inheriting(#[rep(order = inherit)] Flags, #[rep(endian = little)] Flags);

#[derive(Wire)]
#[repr(u8)]
enum NumberedWire {
    A = 1,
    Other(Unknown<Self, u8>),
    B, //~ `B` could have two tags
}

#[derive(Rep)]
#[rep(target = u16, numbering = msb0)] //~ the first field takes the lowest bits // `order = msb_first`
struct FromWhichEnd(u4, u12);

#[derive(Rep)]
#[rep(target = u16, numbering = msb0, order = msb_first)]
struct FromTheTop(u4, u12);

#[derive(Rep)]
#[rep(target = u16, numbering = msb0, order = lsb_first)]
struct FromTheBottom(u4, u12);

#[derive(Rep)]
#[rep(target = u16, numbering = msb0)]
struct ByNumber(#[rep(at = 0..4)] u4, u12);

fn main() {}
