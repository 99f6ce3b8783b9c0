//! The two signed varints of Protocol Buffers. Each stores its integer as an unsigned LEB128.

use super::groups::{
    Leb128, MORE, groups, groups_in, in_word, overflows, varint_around_an_integer, within_limits,
};
use super::scheme::{Scheme, Value, Varint};
use crate::runtime::layout::Layout;
use crate::runtime::value::int::Integer;
use crate::runtime::wire::context::{Cursor, Mode};
use crate::runtime::wire::error::Cause;
use crate::runtime::wire::number::{Number, by_wholes};
use crate::shared::framing::{Whole, Width};
use core::fmt;

/// A signed integer that is numbered 0, -1, 1, -2 and so on, and is then stored as an unsigned [`Leb128`].
///
/// The `sint32` and `sint64` of Protocol Buffers are `ZigZag<i32>` and `ZigZag<i64>`. It refuses a padded
/// form: see [`AnyWidth`](super::AnyWidth).
///
/// ```
/// use rig_rep::wire::{Wire, WireError, ZigZag};
///
/// assert_eq!(ZigZag::new(-2).to_wire()?, [3]);
/// assert_eq!(ZigZag::<i32>::from_wire(&[0xe7, 0x07])?.get(), -500);
/// # Ok::<(), WireError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ZigZag<T>(T);

/// A signed integer whose two's complement in 64 bits is stored as an unsigned [`Leb128`]. A negative one
/// takes ten bytes.
///
/// The `int32` and `int64` of Protocol Buffers are `ProtoInt<i32>` and `ProtoInt<i64>`. It refuses a number
/// that `T` cannot hold, where `protoc`'s readers drop the high bits. It also refuses a padded form: see
/// [`AnyWidth`](super::AnyWidth).
///
/// ```
/// use rig_rep::wire::{ProtoInt, Wire, WireError};
///
/// assert_eq!(ProtoInt::<i32>::from_wire(&[100])?.get(), 100);
/// assert_eq!(ProtoInt::new(-2).to_wire()?, b"\xfe\xff\xff\xff\xff\xff\xff\xff\xff\x01");
/// # Ok::<(), WireError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ProtoInt<T>(T);

varint_around_an_integer!(ZigZag ProtoInt);

#[allow(clippy::unnecessary_cast)]
impl<T: Value> Scheme for ZigZag<T> {
    const NAME: &'static str = "ZigZag";
    const LAYOUT: &'static Layout = T::LAYOUT;
    const BITS: usize = {
        assert!(T::Int::__SCALAR.is_signed(), "a `ZigZag` has a sign: use a signed integer, or `Leb128`");
        T::BITS
    };

    #[inline(always)]
    fn decode<M: Mode>(cursor: &mut Cursor<'_, M>) -> Option<(Self, usize)> {
        let bytes = groups(cursor, Self::MAX_WIDTH)?;
        if bytes.len() == Self::MAX_WIDTH && overflows::<T::Int>(*bytes.last()?, false) {
            return cursor.fail(Cause::LARGE_VARINT);
        }

        let raw = in_word!(|Word, Signed| {
            let rank = bytes.iter().rfold(0, |word: Word, byte| word << 7 | Word::from(byte & !MORE));
            ((rank >> 1) ^ (rank & 1).wrapping_neg()) as u128
        });
        let value = within_limits(raw, cursor)?;
        Some((Self(value), bytes.len()))
    }

    #[inline]
    fn encode(&self, bytes: &mut [u8]) {
        in_word!(|Word, Signed| {
            let number = self.0.int().__value() as Signed;
            let rank = (number << 1) ^ (number >> (Word::BITS - 1));
            Leb128::new(rank as Word).encode(bytes);
        })
    }

    /// The sign takes one bit, as it does in a signed LEB128.
    #[inline(always)]
    fn width_from(&self, least: usize) -> usize {
        groups_in(self.0.int(), true).max(least)
    }
}

impl<T: Value> ProtoInt<T> {
    #[inline(always)]
    fn stored(self) -> Leb128<u64> {
        Leb128::new(self.0.int().__value() as u64)
    }
}

impl<T: Value> Scheme for ProtoInt<T> {
    const NAME: &'static str = "ProtoInt";
    const LAYOUT: &'static Layout = T::LAYOUT;
    const BITS: usize = {
        assert!(T::Int::__SCALAR.is_signed(), "a `ProtoInt` has a sign: use a signed integer, or `Leb128`");
        assert!(T::BITS <= 64, "a `ProtoInt` has at most 64 bits: use `i64`, or `ZigZag`");
        64
    };

    #[inline(always)]
    fn decode<M: Mode>(cursor: &mut Cursor<'_, M>) -> Option<(Self, usize)> {
        let (stored, width) = Leb128::<u64>::decode(cursor)?;
        let raw = stored.get() as i64 as u128;
        if T::Int::__wrap(raw).__value() != raw {
            return cursor.fail(Cause::LARGE_VARINT);
        }

        let value = within_limits(raw, cursor)?;
        Some((Self(value), width))
    }

    #[inline]
    fn encode(&self, bytes: &mut [u8]) {
        self.stored().encode(bytes);
    }

    #[inline(always)]
    fn width_from(&self, least: usize) -> usize {
        self.stored().width_from(least)
    }
}
