//! Loads and stores of the window of a position `P` in bytes.
//!
//! `load!(bytes, int)` gives the bits at `P` as an `int`. `store!(bytes, clear, set, int)` clears the bits
//! `clear` there, and then sets the bits `set`.

#[cfg(debug_assertions)]
mod by_bytes;
#[cfg(not(debug_assertions))]
mod by_words;

#[cfg(debug_assertions)]
pub(super) use by_bytes::*;
#[cfg(not(debug_assertions))]
pub(super) use by_words::*;

use super::Position;

/// The bytes of a packed value. The length of an array is a constant, so it needs no bounds checks.
pub trait Array {
    /// The bits at `P`, of which there are at most 64.
    fn __load<P: Position>(&self) -> u64;

    /// Writes over them.
    fn __store<P: Position>(&mut self, value: u64);
}

macro_rules! arrays {
    ($([$($generics:tt)*] $ty:ty;)*) => {$(
        #[allow(clippy::unnecessary_cast)]
        impl<$($generics)*> Array for $ty {
            #[inline(always)]
            fn __load<P: Position>(&self) -> u64 {
                load!(self, u64)
            }

            #[inline(always)]
            fn __store<P: Position>(&mut self, value: u64) {
                store!(self, P::MASK as u64, value, u64);
            }
        }
    )*};
}

arrays! {
    [const N: usize] [u8; N];
    [] &mut [u8];
}
