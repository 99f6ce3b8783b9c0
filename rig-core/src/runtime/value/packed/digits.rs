//! A packed value's integer, in hexadecimal and in binary.

use crate::runtime::bits::Source;
use crate::runtime::value::positions::OwnBytes;
use crate::runtime::value::{Nichable, Niched, Pack, Packed};
use core::fmt::{self, Write};

impl<T: Pack> Packed<T> {
    /// For what no primitive integer holds: all of its digits, of `bits` bits each.
    fn write_digits(
        packed: &Self,
        f: &mut fmt::Formatter<'_>,
        prefix: &str,
        bits: usize,
        digits: &[u8],
    ) -> fmt::Result {
        f.write_str(if f.alternate() { prefix } else { "" })?;
        (0..T::BITS).step_by(bits).rev().try_for_each(|at| {
            let digit = Source::bytes(packed.as_bytes()).get_at::<OwnBytes<T>>(at, bits.min(T::BITS - at));
            f.write_char(digits[digit as usize].into())
        })
    }
}

macro_rules! radices {
    ($($name:ident $prefix:literal $bits:literal $digits:literal;)*) => {$(
        /// The layout's integer. Past 128 bits it has all its leading zeros, and takes no width.
        impl<T: Pack> fmt::$name for Packed<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let source = Source::bytes(self.as_bytes());
                if const { T::BITS <= 32 } {
                    fmt::$name::fmt(&source.u32::<OwnBytes<T>>(), f)
                } else if const { T::BITS <= 128 } {
                    fmt::$name::fmt(&source.u128::<OwnBytes<T>>(), f)
                } else {
                    Self::write_digits(self, f, $prefix, $bits, $digits)
                }
            }
        }

        /// The layout's integer.
        impl<T: Nichable> fmt::$name for Niched<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                if const { T::BITS <= 32 } {
                    fmt::$name::fmt(&(Self::integer(self) as u32), f)
                } else {
                    fmt::$name::fmt(&Self::integer(self), f)
                }
            }
        }
    )*};
}

radices! {
    Binary "0b" 1 b"01";
    LowerHex "0x" 4 b"0123456789abcdef";
    UpperHex "0x" 4 b"0123456789ABCDEF";
}
