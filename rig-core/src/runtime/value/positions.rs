//! The positions and numbers that depend on a type's layout.

use super::Rep;
use crate::runtime::bits::{
    Carrier, Cursor, Frame, IS_TUNED, Mode, Numeral, Position, Sink, Trusted, Validated, positions,
};
use crate::shared::flags::Flags;
use core::marker::PhantomData;

/// The outermost cursor of a type in its own bytes, which are loaded as a word up to `limit` bits.
const fn stored<T: Rep, M: Mode>(limit: usize) -> Cursor {
    let carrier = if T::BITS <= limit { Carrier::of(T::BITS) } else { Carrier::Bytes(T::BYTES) };
    Cursor::root(Frame::of::<T>().stored(), carrier, M::IS_CHECKED, M::IS_VALIDATED)
}

/// The most bits that [`Storing`] gathers in a word. Bit fields that were merged in memory would wait for
/// each other's stores.
const fn storing_limit<T: Rep>() -> usize {
    if IS_TUNED && T::__FLAGS.has(Flags::BIT_FIELDS) { 128 } else { 64 }
}

/// The most bits that [`InPlace`] loads as a word, in which a register can stay in a machine register. A
/// small processor does that only for an integer target: other types tend to be in memory, where it must go
/// byte by byte.
const fn in_place_limit<T: Rep>() -> usize {
    if IS_TUNED {
        64
    } else if T::__FLAGS.has(Flags::HAS_WORD) && !cfg!(debug_assertions) {
        usize::BITS as usize
    } else {
        0
    }
}

positions! {
    /// A type in its own bytes.
    Stored<T: Rep, M: Mode> = stored::<T, M>(64);

    /// The same, as one of many that are read into a slice.
    Bulk<T: Rep> = Cursor { is_bulk: true, ..stored::<T, Validated>(64) };

    /// A type in its own bytes, to write all of it.
    Storing<T: Rep> = stored::<T, Trusted>(storing_limit::<T>());

    /// A type in its own bytes, to reach one field.
    InPlace<T: Rep> = stored::<T, Trusted>(in_place_limit::<T>());

    /// A type in its own bytes, never in a word.
    OwnBytes<T: Rep> = Cursor { carrier: Carrier::Bytes(T::BYTES), ..InPlace::<T>::CURSOR };

    /// A type's own integer.
    Raw<T: Rep, M: Mode> =
        Cursor::root(Frame::of::<T>(), Carrier::of(T::BITS), M::IS_CHECKED, M::IS_VALIDATED);

    /// The bits at `P`, to write a `T` where one was. It follows [`Sink::vacate`].
    Replacing<P: Position, T: Rep> = Cursor { replaces: T::__FLAGS.has(Flags::KEEPS_PADDING), ..P::CURSOR };

    /// The bits at `P`, as the integer that a `T` has on its own.
    OwnWord<P: Position, T: Rep> = P::CURSOR.extended(P::BITS, T::__FLAGS.format(), &P::CURSOR);

    /// The bits of the code at `P` that are those of the integer of a `T`. Past 128 bits that is all of them.
    Verbatim<P: Position, T: Rep> = {
        let bits = if T::BITS > 128 { P::BITS } else { 0 };
        P::CURSOR.at(P::CURSOR.frame.abs(0, bits))
    };

    /// The integer of the `T` whose code is at `P`.
    Decoded<P: Position, T: Rep> = Cursor {
        is_coded: true,
        ..Verbatim::<P, T>::CURSOR.extended(T::BITS, T::__FLAGS.format(), &P::CURSOR)
    };
}

impl Sink<'_> {
    /// Makes room at `P` for a `T` where one was. One that keeps its padding needs the old bits.
    #[inline(always)]
    pub const fn vacate<P: Position, T: Rep>(&mut self) {
        if const { !Replacing::<P, T>::REPLACES } {
            self.wipe::<P>();
        }
    }
}

/// An entry of the table of numbers that `T`'s derive could not work out.
pub struct Entry<T, Index>(PhantomData<(T, Index)>);

impl<T: Rep, Index: Numeral> Numeral for Entry<T, Index> {
    const VALUE: usize = T::__NUMS[Index::VALUE] as usize;
}

/// `T::BITS`.
pub struct BitsOf<T>(PhantomData<T>);

impl<T: Rep> Numeral for BitsOf<T> {
    const VALUE: usize = T::BITS;
}

impl Frame {
    /// The integer of a type, whose nodes it does not evaluate.
    pub const fn of<T: Rep>() -> Self {
        Self::new(T::BITS, T::__FLAGS.format())
    }
}
