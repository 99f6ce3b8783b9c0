//! A `Packed` as a field of another type.

use super::Packed;
use super::holder::NoFields;
use crate::runtime::bits::{Change, Position, Sink, Source};
use crate::runtime::layout::Layout;
use crate::runtime::value::error::{Fault, Names};
use crate::runtime::value::nested::require_sound;
use crate::runtime::value::{Pack, Rep};
use crate::shared::arith::Message;
use crate::shared::flags::Flags;

/// As a field, it is laid out exactly as `T` would be.
impl<T: Pack> Rep for Packed<T> {
    const BITS: usize = T::BITS;
    const LAYOUT: &'static Layout = T::LAYOUT;
    // It compares by its bytes.
    const __FLAGS: Flags =
        if T::__FLAGS.format().is_big_endian() { T::__FLAGS } else { T::__FLAGS.unordered() };
    const __FLAW: &'static Option<Message> = &if T::__FLAGS.has(Flags::KEEPS_PADDING) {
        Some(Message::new(
            "a `Packed` with `padding = keep` would lose its padding in another layout, a collection or an \
             atomic: store the plain type, or its word",
            &[],
        ))
    } else {
        None
    };
    const __CHECK: () = {
        let () = T::__CHECK;
        require_sound(Self::__FLAW)
    };
    const __NAMES: &'static Names = T::__NAMES;
    type __Fields<B: Copy> = NoFields<B>;
    type __FieldsMut<B> = NoFields<B>;

    #[inline(always)]
    fn __write<P: Position>(&self, sink: &mut Sink<'_>) {
        Self::unpack(self).__write::<P>(sink);
    }

    #[inline(always)]
    fn __read<P: Position>(source: &Source<'_>, fault: &mut Fault) -> Option<Self> {
        Some(Self::of_valid(&T::__read::<P>(source, fault)?))
    }

    #[inline(always)]
    fn __verify<P: Position>(source: &Source<'_>, fault: &mut Fault) -> Option<()> {
        T::__verify::<P>(source, fault)
    }

    #[inline(always)]
    fn __clear_parts<P: Position>(change: &Change<'_>, sink: &mut Sink<'_>) {
        T::__clear_parts::<P>(change, sink);
    }
}

impl<T: Pack> Pack for Packed<T> {
    type Bytes = T::Bytes;
}
