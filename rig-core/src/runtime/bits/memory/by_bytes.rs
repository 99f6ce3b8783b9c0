//! For a debug build, where every method of a slice is a call.
//!
//! Each index and shift is worked out from constants without a branch, which even that build folds.

/// Runs `$body!(@byte rank, index, ..)` for each byte of the window that an integer can reach, from the
/// least significant.
macro_rules! each_byte {
    (u8 $($rest:tt)*) => { each_byte!([0 1] $($rest)*) };
    (u16 $($rest:tt)*) => { each_byte!([0 1 2] $($rest)*) };
    (u32 $($rest:tt)*) => { each_byte!([0 1 2 3 4] $($rest)*) };
    (u64 $($rest:tt)*) => { each_byte!([0 1 2 3 4 5 6 7 8] $($rest)*) };
    (u128 $($rest:tt)*) => { each_byte!([0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16] $($rest)*) };
    ([] $($rest:tt)*) => {};
    ([$rank:tt $($higher:tt)*] $body:ident $arguments:tt) => {
        if P::SIZE > $rank {
            // In big-endian bytes, the lowest is the last.
            $body!(
                @byte $rank,
                P::START + ($rank ^ (P::FLIP & ($rank ^ (P::SIZE - ($rank + 1))))),
                $arguments
            );
            each_byte!([$($higher)*] $body $arguments);
        }
    };
}

macro_rules! load {
    (@byte 0, $index:expr, ($bytes:expr, $value:ident, $int:ident)) => {
        $value = ($bytes[$index] >> P::SHIFT) as $int;
    };
    (@byte $rank:tt, $index:expr, ($bytes:expr, $value:ident, $int:ident)) => {
        if 8 * $rank - P::SHIFT < $int::BITS {
            $value |= ($bytes[$index] as $int) << (8 * $rank - P::SHIFT);
        }
    };
    ($bytes:expr, $int:ident) => {{
        let mut value = 0;
        each_byte!($int load($bytes, value, $int));
        value & P::MASK as $int
    }};
}

macro_rules! store {
    (@byte 0, $index:expr, ($bytes:expr, $clear:expr, $set:expr, $int:ident)) => {
        store!(@merge $bytes[$index], ($clear as u8) << P::SHIFT, ($set as u8) << P::SHIFT);
    };
    (@byte $rank:tt, $index:expr, ($bytes:expr, $clear:expr, $set:expr, $int:ident)) => {
        if 8 * $rank - P::SHIFT < $int::BITS {
            store!(
                @merge $bytes[$index],
                ($clear >> (8 * $rank - P::SHIFT)) as u8,
                ($set >> (8 * $rank - P::SHIFT)) as u8
            );
        }
    };
    (@merge $byte:expr, $clear:expr, $set:expr) => {
        if $clear == u8::MAX { $byte = $set } else { $byte = $byte & !$clear | $set }
    };
    ($bytes:expr, $clear:expr, $set:expr, $int:ident) => {
        each_byte!($int store($bytes, $clear, $set, $int))
    };
}

pub(crate) use {each_byte, load, store};
