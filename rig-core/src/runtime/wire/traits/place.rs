//! Where a `Rep` lies in the bytes of its run, which it shares with the fields of fixed size beside it.

use crate::runtime::value::Rep;
use crate::shared::format::{Endian, Format};
use crate::shared::framing::Place;
use core::marker::PhantomData;

/// A [`Place`] as a type.
pub trait Placed {
    const PLACE: Place;
}

/// The place of a `T` that has its bytes to itself.
pub(crate) struct Alone<T, const BIG: bool>(PhantomData<T>);

impl<T: Rep, const BIG: bool> Placed for Alone<T, BIG> {
    const PLACE: Place = {
        let format = match T::__FLAGS.stated() {
            Some(stated) => stated,
            None => Format::of(endian_of(BIG)),
        };
        Place::first(T::BITS, format)
    };
}

/// Clears the bytes of a run that a slot is the first to touch, unless it overwrites them.
#[inline(always)]
pub(crate) fn clear<P: Placed>(run: &mut [u8]) {
    let (start, end) = const { P::PLACE.fresh };
    if let (Some(bytes), false) = (run.get_mut(start..end), const { P::PLACE.is_word() }) {
        bytes.fill(0);
    }
}

/// The byte order that a parameter `BIG` stands for.
pub(crate) const fn endian_of(is_big: bool) -> Endian {
    if is_big { Endian::Big } else { Endian::Little }
}
