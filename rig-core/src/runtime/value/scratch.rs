//! Room on the stack for the bytes of any type.

use super::positions::InPlace;
use super::{Rep, entry};
use crate::runtime::bits::room::{room, size};
use crate::runtime::bits::{Frame, Numeral, Sink, Source};
use core::marker::PhantomData;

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
        entry::store(value, bytes);
        work(bytes)
    })
}

/// Gives `put` the integer of `value` in pieces of at most 64 bits. The user's code has all run
/// before the first piece, so a panic in it leaves nothing half written.
#[inline]
pub(crate) fn pieces<T: Rep>(value: &T, put: impl FnMut(Frame, u64)) {
    packed(value, |bytes| pieces_of::<T>(bytes, put));
}

/// [`pieces`], from the bytes of a `T`.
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
