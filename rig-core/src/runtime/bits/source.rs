//! Reading the bits at a position, in the narrowest integer that holds them.

use super::memory::*;
use super::{AllBytes, BYTES, Position, UNALIGNED};

/// An integer to read from. A [`Position`] says which of the fields hold it.
#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    /// The integer, or for a reversed one the bit that its lowest byte starts at.
    pub(crate) word: u128,
    pub(super) bytes: &'a [u8],
    /// The bit that an unaligned integer starts at.
    pub(super) at: usize,
}

macro_rules! getters {
    ($($int:ident $signed:ident)*) => {$(
        /// The bits at `P`, or as many of the lowest as fit.
        #[inline(always)]
        #[allow(clippy::unnecessary_cast)]
        pub const fn $int<P: Position>(&self) -> $int {
            match P::CARRIER {
                32 => (self.word as u32 >> P::SHIFT) as $int & P::MASK as $int,
                64 => (self.word as u64 >> P::SHIFT) as $int & P::MASK as $int,
                BYTES => load!(self.bytes, $int),
                UNALIGNED => self.get_at::<P>(0, P::BITS) as $int,
                _ => (self.word >> P::SHIFT) as $int & P::MASK as $int,
            }
        }

        /// The bits at `P`, of which there are some and not too many, as two's complement.
        #[inline(always)]
        pub const fn $signed<P: Position>(&self) -> $signed {
            (self.$int::<P>() as $signed)
                << ($int::BITS - P::BITS as u32)
                >> ($int::BITS - P::BITS as u32)
        }
    )*};
}

impl<'a> Source<'a> {
    #[inline(always)]
    pub const fn word(word: u128) -> Self {
        Self { word, bytes: &[], at: 0 }
    }

    #[inline(always)]
    pub const fn bytes(bytes: &'a [u8]) -> Self {
        Self { word: 0, bytes, at: 0 }
    }

    /// The integer that starts at bit `at` of that of `bytes`.
    #[inline(always)]
    pub(crate) const fn unaligned(bytes: &'a [u8], at: usize) -> Self {
        Self { word: 0, bytes, at }
    }

    /// The bytes of the outermost position `P`, loaded if it wants them as a word.
    #[inline(always)]
    pub const fn stored<P: Position>(bytes: &'a [u8]) -> Self {
        let word = match P::CARRIER {
            BYTES => 0,
            32 => Self::bytes(bytes).u32::<AllBytes<P>>() as u128,
            64 => Self::bytes(bytes).u64::<AllBytes<P>>() as u128,
            _ => Self::bytes(bytes).u128::<AllBytes<P>>(),
        };
        Self { word, bytes, at: 0 }
    }

    getters!(u8 i8 u16 i16 u32 i32 u64 i64 u128 i128);

    /// Whether the bits at `P`, however many, are zeros.
    #[inline(always)]
    pub const fn is_zero<P: Position>(&self) -> bool {
        if const { P::BITS <= 32 } {
            self.u32::<P>() == 0
        } else if const { P::BITS <= 64 } {
            self.u64::<P>() == 0
        } else if const { P::BITS <= 128 } {
            self.u128::<P>() == 0
        } else {
            let mut found = 0;
            let mut done = 0;
            while done < P::BITS {
                found |= self.get_at::<P>(done, if P::BITS - done < 8 { P::BITS - done } else { 8 }) as u8;
                done += 8;
            }
            found == 0
        }
    }
}

/// The result of a read that was not checked. Derived code gives one on every path.
#[inline(always)]
pub fn trusted<T>(value: Option<T>) -> T {
    match value {
        Some(value) => value,
        None => panic!("a `Codec` refused to decode what it had encoded"),
    }
}
