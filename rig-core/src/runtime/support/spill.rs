//! An integer that is stored in two places: its low bits as they are, and its rest as a digit.

use crate::runtime::bits::room::room;
use crate::runtime::bits::{Numeral, Position, Sink, Source, is_at_hand};
use core::marker::PhantomData;

struct BytesOf<P>(PhantomData<P>);

impl<P: Position> Numeral for BytesOf<P> {
    const VALUE: usize = P::BITS.div_ceil(8);
}

/// Copies the bits at `From` to `To`, as many as the narrower has.
#[inline]
fn copy<From: Position, To: Position>(source: &Source<'_>, sink: &mut Sink<'_>) {
    let len = From::BITS.min(To::BITS);
    for done in (0..len).step_by(56) {
        let bits = (len - done).min(56);
        sink.merge_at::<To>(done, bits, 0, source.get_at::<From>(done, bits));
    }
}

/// Reads from the integer `P` of any width, whose low bits lie at `Low` and whose rest is `head`.
#[inline(always)]
pub fn read_digit<Low: Position, P: Position, T>(
    source: &Source<'_>,
    head: u128,
    read: impl FnOnce(&Source<'_>) -> T,
) -> T {
    if const { is_at_hand::<Low, P>() } {
        return read(&source.extended::<Low, P>(head));
    }
    room::<BytesOf<P>, T>(|bytes| {
        let mut sink = Sink::bytes(bytes);
        copy::<Low, P>(source, &mut sink);
        sink.merge_at::<P>(Low::BITS, P::BITS.saturating_sub(Low::BITS).min(128), 0, head);
        read(&sink.source())
    })
}

/// Writes the integer `P` of any width. Its low bits go to `Low`, and the rest is the result.
#[inline(always)]
pub fn write_digit<Low: Position, P: Position>(
    sink: &mut Sink<'_>,
    write: impl FnOnce(&mut Sink<'_>),
) -> u128 {
    if const { is_at_hand::<Low, P>() } {
        let mut integer = sink.extended::<Low, P>();
        write(&mut integer);
        let word = integer.word;
        return sink.end_extended::<Low, P>(word);
    }
    room::<BytesOf<P>, u128>(|bytes| {
        let mut integer = Sink::bytes(bytes);
        write(&mut integer);
        copy::<P, Low>(&integer.source(), sink);
        integer.source().get_at::<P>(Low::BITS, P::BITS.saturating_sub(Low::BITS).min(128))
    })
}
