//! Room on the stack for a number of bytes that is known as a type.
//!
//! Stable Rust cannot name `[u8; Len::VALUE]`, so the array is the least of a few sizes that will do.

use super::Numeral;

/// Two to the power `log2`. It is clamped, so that the sizes that a 16-bit target cannot use still compile
/// there.
pub(crate) const fn size(log2: u32) -> usize {
    if log2 < usize::BITS - 1 { 1 << log2 } else { 1 << (usize::BITS - 2) }
}

/// Lends `Len::VALUE` zeros.
#[inline(always)]
pub(crate) fn room<Len: Numeral, R>(work: impl FnOnce(&mut [u8]) -> R) -> R {
    #[inline]
    fn lend<const N: usize, R>(len: usize, work: impl FnOnce(&mut [u8]) -> R) -> R {
        work(&mut [0; N][..len])
    }

    macro_rules! sizes {
        ($($log2:literal)* ; $last:literal) => {
            $(if const { Len::VALUE <= size($log2) } {
                lend::<{ size($log2) }, R>(Len::VALUE, work)
            } else)* {
                lend::<{ size($last) }, R>(Len::VALUE, work)
            }
        };
    }

    sizes!(4 6 8 10 12 14 16 18 20 22; 28)
}
