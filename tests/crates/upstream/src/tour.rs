//! A documented public type of each kind. Both crates compile this under their lints.

use bits::int::{i12, u3, u4, u5, NonZero};
use bits::{As, Const, Rep, Unknown};

/// Tags.
#[derive(Rep, Debug, Clone, Copy)]
#[rep(crate = bits, target = u2, const_fn)]
pub enum Range {
    /// One.
    High = 1,
    /// Two.
    Low = 1 + 1,
}

/// Numbered bits.
#[derive(Rep, Debug)]
#[rep(crate = bits, target = u32, endian = big, padding = ignore, const_fn, size = 32)]
pub struct Control {
    /// Public.
    #[rep(at = 0..3)]
    pub mode: u3,
    #[rep(at = 8)]
    unlock: bool,
    pub(crate) ranges: [Range; 2],
}

/// Patterns.
#[derive(Rep, Debug)]
#[rep(crate = bits, target = u24)]
pub enum Instruction {
    /// Split.
    #[rep(pattern(_0[11:5], _1[4:0], _0[4:0], 0b010_0011))]
    Store(i12, NonZero<u5>),
    /// Whole.
    #[rep(pattern(_0, _1, 0b001_0011))]
    Add(i12, u5),
    /// The rest.
    Other(Unknown<Self, bits::int::u24>),
}

/// Generics, a codec and a check.
#[derive(Rep, Debug)]
#[rep(crate = bits, validate = Self::is_valid)]
pub struct Packet<T, const N: usize>(Const<u4, 4>, u4, #[rep(with = As<u32>)] char, [T; N]);

impl<T, const N: usize> Packet<T, N> {
    fn is_valid(&self) -> bool {
        self.2.is_ascii()
    }
}

/// Arithmetic, through `inline`.
#[derive(Rep, Debug)]
#[rep(crate = bits, via = dense)]
pub enum Dense {
    /// Opened.
    Open(#[rep(inline)] Option<Control>),
    /// Closed.
    Closed([Option<Range>; 3], char),
}

/// A term as the target.
#[derive(Rep, Debug)]
#[rep(crate = bits, target = Sum(u32, u32))]
pub struct Flagged(bool, u16);

/// A type as the target.
#[derive(Rep, Debug)]
#[rep(crate = bits, target = Flagged)]
pub struct Narrow(u8);

/// No fields.
#[derive(Rep, Debug)]
#[rep(crate = bits)]
pub struct Unit;

/// No values.
#[derive(Rep, Debug)]
#[rep(crate = bits)]
pub enum Never {}

/// Pointers.
#[derive(bits::thin::Thin, Debug, Clone)]
#[rep(crate = bits, address_bits = 48)]
#[non_exhaustive]
pub enum Value<'a, T> {
    /// Nothing.
    Nil,
    /// Parts.
    Small(Option<u4>, #[rep(inline)] Range, #[rep(with = As<u32>)] char),
    /// Owned.
    #[non_exhaustive]
    Boxed {
        /// What it points to.
        to: Option<Box<T>>,
    },
    /// Borrowed.
    Borrowed(&'a T),
}

/// A pointer that is `Copy`.
#[derive(bits::thin::Thin, Debug, Clone, Copy)]
#[rep(crate = bits)]
pub struct Marked<'a>(pub &'a u32, pub(crate) bool);

/// A pointer that is not.
#[derive(bits::thin::Thin, Debug)]
#[rep(crate = bits)]
pub struct Exclusive<'a>(pub &'a mut u32);
