//! The types, constants and functions that the random expressions name.

use fastrand::Rng;
use rig_rep::{int::*, prelude::*, wire::*};

pub type Small = i16;

pub const BYTE: u8 = 3;
pub const MINUS: i16 = -2;
pub const HUGE: u128 = u128::MAX - 2;
pub const TABLE: [u8; 5] = [9, 0, 200, 3, 1];
pub const ON: Flags = Flags { on: true, level: u7::new(0), count: 0 };
pub const OFF: Flags = Flags { on: false, level: u7::new(1), count: 1 };
pub const HTTP: Port = Port(2);
pub const LAST: Op = Op::C;

pub const fn twice(byte: u8) -> u16 {
    2 * byte as u16
}

/// Its order is not that of its word, and it has other bits in a big-endian parent.
#[derive(Rep, Clone, Copy, Debug, PartialEq, PartialOrd)]
#[rep(target = u16)]
pub struct Flags {
    pub on: bool,
    pub level: u7,
    pub count: u8,
}

#[derive(Rep, Clone, Copy, Debug, PartialEq, PartialOrd)]
#[rep(endian = big)]
pub struct Port(pub u16);

#[derive(Rep, Clone, Copy, Debug)]
#[rep(target = i16, word)]
pub struct Celsius(u8, u8);

/// Its word has no sign, although its field has.
#[derive(Rep, Clone, Copy, Debug)]
#[rep(target = u8)]
pub struct Wrapped(i8);

#[derive(Rep, Clone, Copy, Debug, PartialEq, PartialOrd)]
#[repr(i8)]
#[rep(target = u8)]
pub enum Sign {
    Minus = -1,
    Zero,
    Plus,
}

/// Its tags are not its discriminants.
#[derive(Rep, Clone, Copy, Debug, PartialEq, PartialOrd)]
#[rep(target = u8)]
pub enum Op {
    #[rep(tag = 6)]
    A,
    #[rep(tag = 4)]
    B,
    #[rep(tag = 1)]
    C,
}

pub enum Plain {
    Nine = 9,
}

pub struct PlusOne;

impl Codec<u8> for PlusOne {
    type Repr = u8;

    fn encode(value: &u8) -> u8 {
        value.wrapping_add(1)
    }

    fn decode(stored: u8) -> Option<u8> {
        Some(stored.wrapping_sub(1))
    }
}

pub trait Drawn {
    fn draw(rng: &mut Rng) -> Self;
}

/// Mostly small, or near a power of two.
fn bits(rng: &mut Rng) -> u128 {
    match rng.u8(..8) {
        0 => rng.u128(..),
        1 => (1u128 << [7, 8, 15, 31, 63, 64, 127][rng.usize(..7)]) - rng.u128(..2),
        2 => u128::MAX - rng.u128(..3),
        _ => rng.u128(..9),
    }
}

macro_rules! drawn {
    ($($($ty:ty),+: |$rng:ident| $value:expr;)*) => {$($(
        impl Drawn for $ty {
            fn draw($rng: &mut Rng) -> Self {
                $value
            }
        }
    )+)*};
}
drawn! {
    u8, u16, u32, u64, u128, i8, i16, i64, i128: |rng| bits(rng) as _;
    bool: |rng| rng.bool();
    u4: |rng| Self::new(rng.u8(..16));
    i7: |rng| Self::new(i8::draw(rng) << 1 >> 1);
    [u8; 2]: |rng| [u8::draw(rng), u8::draw(rng)];
    Box<u8>, Leb128<u32>, Leb128<i64>, Vlq<u16>, AnyWidth<Vlq<u16>>: |rng| Self::new(Drawn::draw(rng));
    Ranged<u8, 1, 200>: |rng| Self::new(u8::draw(rng) % 200 + 1).unwrap();
    Port: |rng| Self(Drawn::draw(rng));
    Flags: |rng| [ON, OFF, Self::from_bits(Drawn::draw(rng)).unwrap()][rng.usize(..3)];
    Celsius, Wrapped: |rng| Self::from_bits(Drawn::draw(rng)).unwrap();
    Sign: |rng| [Self::Minus, Self::Zero, Self::Plus][rng.usize(..3)];
    Op: |rng| [Self::A, Self::B, Self::C][rng.usize(..3)];
}
