//! Writing two narrow integers with one mask.

use crate::runtime::bits::{IS_TUNED, Position, Sink};

/// Fills two positions of a sink, each with its method. The stray bits of neither value may reach the other's
/// position.
#[cfg(not(debug_assertions))]
#[doc(hidden)]
#[macro_export]
macro_rules! __set_pair {
    ($sink:ident, $set:ident, $at:ty, $value:expr, $other_set:ident, $other_at:ty, $other:expr) => {
        if !$sink.try_set_pair::<$at, $other_at>($value as u64, $other as u64) {
            $sink.$set::<$at>($value);
            $sink.$other_set::<$other_at>($other);
        }
    };
}

/// A debug build is spared the attempt.
#[cfg(debug_assertions)]
#[doc(hidden)]
#[macro_export]
macro_rules! __set_pair {
    ($sink:ident, $set:ident, $at:ty, $value:expr, $other_set:ident, $other_at:ty, $other:expr) => {
        $sink.$set::<$at>($value);
        $sink.$other_set::<$other_at>($other);
    };
}

impl Sink<'_> {
    /// Says whether it has filled both, which it does in a word of at most 64 bits.
    #[inline(always)]
    pub const fn try_set_pair<P: Position, Q: Position>(&mut self, value: u64, other: u64) -> bool {
        if const { !IS_TUNED || !matches!(P::CARRIER, 32 | 64) } {
            return false;
        }
        let mask = (P::MASK as u64) << P::SHIFT | (Q::MASK as u64) << Q::SHIFT;
        if P::CARRIER == 32 {
            let both = (value as u32) << P::SHIFT | (other as u32) << Q::SHIFT;
            self.word = (self.word as u32 | both & mask as u32) as u128;
        } else {
            let both = value << P::SHIFT | other << Q::SHIFT;
            self.word = (self.word as u64 | both & mask) as u128;
        }
        true
    }
}
