//! The varint whose first two bits give its width.

use super::scheme::{Scheme, Varint};
use crate::runtime::layout::Layout;
use crate::runtime::value::Rep;
use crate::runtime::value::int::u62;
use crate::runtime::wire::context::{Cursor, Mode};
use crate::runtime::wire::number::{Number, by_wholes};
use crate::shared::framing::{Whole, Width};
use core::fmt;

/// An integer below 2⁶² in 1, 2, 4 or 8 bytes, as in QUIC (RFC 9000, section 16).
///
/// It refuses a padded form: see [`AnyWidth`](super::AnyWidth).
///
/// ```
/// use rig_rep::wire::{QuicInt, Wire, WireError};
///
/// // These are from appendix A.1 of the RFC.
/// assert_eq!(QuicInt::from(15_293).to_wire()?, [0x7b, 0xbd]);
/// assert_eq!(QuicInt::from_wire(&[0x9d, 0x7f, 0x3e, 0x7d])?.get(), 494_878_333);
/// assert_eq!(QuicInt::new(1 << 62), None);
/// # Ok::<(), WireError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct QuicInt(u64);

impl QuicInt {
    /// The varint for this integer, if it is below 2⁶².
    pub const fn new(value: u64) -> Option<Self> {
        if value >> <Self as Scheme>::BITS == 0 { Some(Self(value)) } else { None }
    }

    /// The integer.
    pub const fn get(self) -> u64 {
        self.0
    }
}

impl From<u32> for QuicInt {
    fn from(value: u32) -> Self {
        Self(value.into())
    }
}

impl fmt::Display for QuicInt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Number for QuicInt {
    const __WIDTH: Option<Width> = u62::__WIDTH;

    by_wholes!();

    #[inline(always)]
    fn __to_whole<const BIG: bool>(&self) -> Option<Whole> {
        self.0.__to_whole::<BIG>()
    }

    #[inline(always)]
    fn __from_whole<const BIG: bool>(number: Whole) -> Option<Self> {
        Self::new(u64::__from_whole::<BIG>(number)?)
    }
}

impl Varint for QuicInt {
    type Value = u64;

    fn __get(self) -> u64 {
        self.0
    }
}

impl Scheme for QuicInt {
    const NAME: &'static str = "QuicInt";
    const LAYOUT: &'static Layout = u62::LAYOUT;
    const BITS: usize = 62;
    const MAX_WIDTH: usize = 8;

    fn has_width(width: usize) -> bool {
        matches!(width, 1 | 2 | 4 | 8)
    }

    #[inline(always)]
    fn decode<M: Mode>(cursor: &mut Cursor<'_, M>) -> Option<(Self, usize)> {
        let width = 1 << cursor.rest().first().map_or(0, |first| first >> 6);
        let (first, rest) = cursor.peek(width)?.split_first()?;
        let top = u64::from(first & 0x3f);
        let value = rest.iter().fold(top, |word, byte| word << 8 | u64::from(*byte));
        Some((Self(value), width))
    }

    #[inline]
    fn encode(&self, bytes: &mut [u8]) {
        // The highest two bits hold the logarithm of the width.
        let logarithm = u64::from(bytes.len().trailing_zeros());
        let value_bits = (8 * bytes.len() as u32).wrapping_sub(2);
        let mut word = self.0 | logarithm.wrapping_shl(value_bits);
        for byte in bytes.iter_mut().rev() {
            *byte = word as u8;
            word >>= 8;
        }
    }

    #[inline(always)]
    fn width_from(&self, least: usize) -> usize {
        let bits = 2 + u64::BITS as usize - self.0.leading_zeros() as usize;
        // Any width past the most will do, and a small one cannot overflow.
        let least = least.min(16);
        bits.div_ceil(8).max(least).next_power_of_two()
    }
}
