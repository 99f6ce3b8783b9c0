//! Arrays: one element's code, in a loop.

use super::{BYTES, Each, N8, Numeral, Position, Sink, Source, trusted};
use core::marker::PhantomData;

impl<P: Position, S: Numeral> Each<P, S> {
    /// How far an element is from the least significant end of its array.
    #[inline(always)]
    pub const fn offset(index: usize) -> usize {
        if const { P::CURSOR.frame.format.is_msb_first() } {
            P::BITS.wrapping_sub((index + 1) * S::VALUE)
        } else {
            index * S::VALUE
        }
    }
}

/// An array of what `element` reads from each item of `input`, unless it refuses one.
#[inline(always)]
pub fn read_array<I: Copy, T, const N: usize>(
    is_checked: bool,
    mut input: impl FnMut(usize) -> I,
    mut element: impl FnMut(I) -> Option<T>,
) -> Option<[T; N]> {
    // Safe code cannot abandon an array half built, so the first element stands in from a bad one on.
    let mut first = None;
    if is_checked && N > 0 {
        element(*first.insert(input(0)))?;
    }
    let mut is_valid = true;
    let array = core::array::from_fn(
        #[inline(always)]
        |index| {
            // One call serves both, since each is a copy of the code for all the arrays inside.
            loop {
                let stand_in = first.filter(|_| index == 0 || !is_valid);
                match element(if let Some(first) = stand_in { first } else { input(index) }) {
                    None if is_checked && stand_in.is_none() => is_valid = false,
                    value => break trusted(value),
                }
            }
        },
    );
    is_valid.then_some(array)
}

/// An array of `u8`s at `P`. It is one copy where they lie in memory in their order.
pub struct ByteString<P>(PhantomData<P>);

impl<P: Position> ByteString<P> {
    const IS_VERBATIM: bool = {
        let frame = P::CURSOR.frame;
        P::CARRIER == BYTES && frame.is_whole_bytes() && P::IS_BIG == frame.format.is_msb_first()
    };

    #[inline(always)]
    pub const fn read<const N: usize>(source: &Source<'_>) -> [u8; N] {
        if Self::IS_VERBATIM {
            return if let Some(bytes) = source.bytes_at::<P>().first_chunk() { *bytes } else { [0; N] };
        }
        let mut bytes = [0; N];
        let mut index = 0;
        while index < N {
            bytes[index] = source.element::<P, N8>(Each::<P, N8>::offset(index)).u8::<Each<P, N8>>();
            index += 1;
        }
        bytes
    }

    #[inline(always)]
    pub const fn write<const N: usize>(bytes: &[u8; N], sink: &mut Sink<'_>) {
        if Self::IS_VERBATIM {
            if let Some(room) = sink.bytes_at::<P>().first_chunk_mut() {
                *room = *bytes;
            }
            return;
        }
        let mut index = 0;
        while index < N {
            sink.merge_at::<P>(Each::<P, N8>::offset(index), 8, 0, bytes[index] as u128);
            index += 1;
        }
    }
}
