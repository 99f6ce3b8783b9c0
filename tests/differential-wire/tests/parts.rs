//! The user's types and code that the random types name. `generator/world.rs` has their meanings.

use crate::build::Build;
use crate::generator::hash;
use rig_rep::{int::*, prelude::*};
use rig_rep_core::model::Value;

pub const THREE: usize = 3;
pub const LAST_PORT: Port = Port(0xff00);
pub const LAST_PAIR: Pair = Pair { low: u3::new(1), high: u5::new(0) };

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(tag_bits = 2)]
pub enum Mode {
    Off,
    Slow,
    Fast,
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
pub struct Nibble(pub u4);

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
pub struct Offset(pub i8);

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
pub struct Pair {
    pub low: u3,
    pub high: u5,
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub struct Port(pub u16);

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u16, word, total)]
pub struct Flags(bool, u15);

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u11, endian = big, word)]
pub struct Id(u3, u8);

/// A type for `word` on a field.
#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u8)]
pub struct Plain(u3, u5);

/// A type for `order = inherit` on a field.
#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u8)]
pub struct Halves(pub u3, pub u5);

/// A type for `skip`, which is no `Rep`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Skipped;

/// A type for `As<u8>`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Even(pub u8);

impl From<Even> for u8 {
    fn from(value: Even) -> Self {
        value.0
    }
}

impl TryFrom<u8> for Even {
    type Error = ();

    fn try_from(value: u8) -> Result<Self, ()> {
        if value % 2 == 0 { Ok(Self(value)) } else { Err(()) }
    }
}

/// A type for `AsLossy<u8>`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parity(pub bool);

impl From<Parity> for u8 {
    fn from(value: Parity) -> Self {
        value.0.into()
    }
}

impl From<u8> for Parity {
    fn from(value: u8) -> Self {
        Self(value % 2 == 1)
    }
}

pub fn digest<T: Build + Rep>(slices: &[&[u8]], salt: u8) -> T {
    T::build(&Value::Bits(hash(T::BITS, slices, salt)))
}

pub fn hash16(bytes: &[u8]) -> u16 {
    digest(&[bytes], 0)
}
