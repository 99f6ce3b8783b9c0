//! What must hold of a type in the byte order that it is used in, which its own declaration cannot know.

use super::Wire;
use crate::runtime::wire::layout::WireLayout;
use crate::shared::arith::Message;
use crate::shared::format::Endian;

/// `T::WIRE_LAYOUT`, which a constant that calls this does not evaluate unasked.
pub(crate) const fn wire_layout<'a, T: Wire<'a>>() -> &'static WireLayout {
    T::WIRE_LAYOUT
}

/// What overlaps in a `T` in this byte order. Its layout is evaluated only if something may.
pub(crate) const fn overlap<'a, T: Wire<'a>>(is_big: bool) -> Option<Message> {
    if T::EXTENT.awaits_proof { wire_layout::<T>().overlap(is_big) } else { None }
}

/// Fails constant evaluation if a `T` cannot be read in any byte order.
#[track_caller]
pub(super) const fn require_readable<'a, T: Wire<'a>>() {
    if let Some(flaw) = T::EXTENT.flaw {
        let message = Message::quoted(T::WIRE_NAME).and(flaw.text());
        panic!("{}", message.as_str());
    }
}

/// The same for a `T` that is not inside another type, and so is little-endian.
#[track_caller]
pub(super) const fn require_alone<'a, T: Wire<'a>>() {
    require_readable::<T>();
    if let Some(message) = overlap::<T>(false) {
        panic!("{}", message.as_str());
    }
}

/// The error where a type [is not sound](is_sound).
pub(crate) const OVERLAP: &str = "in this byte order, the same bytes can begin two things in the type";

/// Whether nothing overlaps in a `T`, in a byte order that is known only at run time.
#[inline(always)]
pub(super) fn is_sound<'a, T: Wire<'a>>(endian: Endian) -> bool {
    const { require_readable::<T>() };
    match endian {
        Endian::Big => const { overlap::<T>(true).is_none() },
        Endian::Little => const { overlap::<T>(false).is_none() },
    }
}
