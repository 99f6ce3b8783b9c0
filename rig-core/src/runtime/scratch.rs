//! Room on the stack for the bytes of any type.
//!
//! Stable Rust cannot name `[u8; T::BYTES]`, so the array is the least of a few sizes that will do.

use super::bits::{self, Frame, InPlace, Numeral, Sink, Source};
use crate::Rep;
use core::marker::PhantomData;

/// Clamped, so that the sizes that a 16-bit target cannot use still compile there.
const fn size(log2: u32) -> usize {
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

struct BytesOf<T>(PhantomData<T>);

impl<T: Rep> Numeral for BytesOf<T> {
    const VALUE: usize = {
        assert!(T::BYTES <= size(22), "this copies a value to the stack, so the type may take at most 4 MiB");
        T::BYTES
    };
}

/// Lends `T::BYTES` zeros.
#[inline(always)]
pub(crate) fn zeros<T: Rep, R>(work: impl FnOnce(&mut [u8]) -> R) -> R {
    room::<BytesOf<T>, R>(work)
}

/// Lends the packed bytes of `value`.
#[inline]
pub(crate) fn packed<T: Rep, R>(value: &T, work: impl FnOnce(&[u8]) -> R) -> R {
    zeros::<T, R>(|bytes| {
        bits::store(value, bytes);
        work(bytes)
    })
}

/// Gives `put` the integer of `value` in pieces of at most 64 bits. The user's code has all run
/// before the first piece, so a panic in it leaves nothing half written.
#[inline]
pub(crate) fn pieces<T: Rep>(value: &T, put: impl FnMut(Frame, u64)) {
    packed(value, |bytes| pieces_of::<T>(bytes, put));
}

/// The same from the bytes of a `T`.
#[inline(always)]
pub(crate) fn pieces_of<T: Rep>(bytes: &[u8], mut put: impl FnMut(Frame, u64)) {
    let source = Source::stored::<InPlace<T>>(bytes);
    for done in (0..T::BITS).step_by(64) {
        let piece = const { Frame::of::<T>() }.chunk(done);
        put(piece, source.get_at::<InPlace<T>>(done, piece.bits) as u64);
    }
}

/// Makes `zeros` the bytes of the `T` whose integer `get` gives in such pieces.
#[inline(always)]
pub(crate) fn join<T: Rep>(zeros: &mut [u8], get: impl Fn(Frame) -> u64) {
    let mut sink = Sink::bytes(zeros);
    for done in (0..T::BITS).step_by(64) {
        let piece = const { Frame::of::<T>() }.chunk(done);
        sink.merge_at::<InPlace<T>>(done, piece.bits, 0, get(piece).into());
    }
    sink.finish::<InPlace<T>>();
}
