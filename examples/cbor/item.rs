//! A data item of CBOR, as RFC 8949 has it. Each width and each indefinite length is kept, so whatever is
//! read writes back as it was.

use rig_rep::Const;
use rig_rep::int::{Ranged, u3, u5};
use rig_rep::wire::{Implied, Number, Wire};

/// It ends an item of indefinite length.
const BREAK: u8 = 0xff;

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(untagged, endian = big)]
pub enum Item<'a> {
    Unsigned(Head<0>),
    /// The number is -1 minus the argument.
    Negative(Head<1>),
    Bytes(Bytes<'a>),
    Text(Text<'a>),
    Array(Head<4>, #[rep(recursive, count = _0)] Vec<Item<'a>>),
    Map(Head<5>, #[rep(recursive, count = _0)] Vec<Entry<'a>>),
    Tagged(Head<6>, #[rep(recursive)] Box<Item<'a>>),
    Simple(Const<u3, 7>, Ranged<u5, 0, 23>),

    #[rep(magic = [0xf8])]
    WideSimple(Ranged<u8, 32, 255>),
    /// The bits of a float of 16 bits.
    #[rep(magic = [0xf9])]
    Half(u16),
    #[rep(magic = [0xfa])]
    Single(f32),
    #[rep(magic = [0xfb])]
    Double(f64),

    #[rep(magic = [0x5f])]
    IndefiniteBytes(#[rep(until = BREAK)] Vec<Bytes<'a>>),
    #[rep(magic = [0x7f])]
    IndefiniteText(#[rep(until = BREAK)] Vec<Text<'a>>),
    #[rep(magic = [0x9f])]
    IndefiniteArray(#[rep(recursive, until = BREAK)] Vec<Item<'a>>),
    #[rep(magic = [0xbf])]
    IndefiniteMap(#[rep(recursive, until = BREAK)] Vec<Entry<'a>>),
}

#[derive(Wire, Clone, Debug, PartialEq)]
pub struct Entry<'a> {
    pub key: Item<'a>,
    pub value: Item<'a>,
}

#[derive(Wire, Clone, Debug, PartialEq)]
pub struct Bytes<'a>(pub Head<2>, #[rep(bytes = _0)] pub &'a [u8]);

#[derive(Wire, Clone, Debug, PartialEq)]
pub struct Text<'a>(pub Head<3>, #[rep(bytes = _0)] pub &'a str);

/// A major type, and a number that is the item's value, length or tag.
#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub struct Head<const MAJOR: i128> {
    major: Const<u3, MAJOR>,
    info: Implied<Ranged<u5, 0, 27>>,
    #[rep(tag = info)]
    argument: Argument,
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(tag_bits = 5)]
enum Argument {
    #[rep(tag = 0..=23)]
    Immediate(Ranged<u5, 0, 23>),
    #[rep(tag = 24)]
    U8(u8),
    U16(u16),
    U32(u32),
    U64(u64),
}

impl<const MAJOR: i128> Head<MAJOR> {
    pub fn get(self) -> u64 {
        match self.argument {
            Argument::Immediate(number) => number.get().value().into(),
            Argument::U8(number) => number.into(),
            Argument::U16(number) => number.into(),
            Argument::U32(number) => number.into(),
            Argument::U64(number) => number,
        }
    }
}

impl<const MAJOR: i128> Number for Head<MAJOR> {
    fn to_number(&self) -> Option<i128> {
        Some(self.get().into())
    }

    /// The shortest head that has the number.
    fn from_number(number: i128) -> Option<Self> {
        let argument = Ranged::from_number(number)
            .map(Argument::Immediate)
            .or_else(|| u8::from_number(number).map(Argument::U8))
            .or_else(|| u16::from_number(number).map(Argument::U16))
            .or_else(|| u32::from_number(number).map(Argument::U32))
            .or_else(|| u64::from_number(number).map(Argument::U64))?;
        Some(Self { major: Const::new(), info: Implied::new(), argument })
    }
}
