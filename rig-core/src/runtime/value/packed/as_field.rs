//! A `Packed` or a `Niched` as a field of another type.

use super::holder::NoFields;
use super::niched::niche_flaw;
use super::{Nichable, Niched, Packed};
use crate::runtime::bits::{Change, Position, Sink, Source};
use crate::runtime::layout::Layout;
use crate::runtime::value::admission::without_padding;
use crate::runtime::value::error::{Fault, Names, Reason};
use crate::runtime::value::nested::require_sound;
use crate::runtime::value::{Pack, Rep};
use crate::shared::arith::Message;
use crate::shared::flags::Flags;

/// Why a packed form cannot be a field, if its type keeps padding. A field is packed again.
const fn kept_padding(form: &str) -> Message {
    Message::new("a ", &[]).and(Message::quoted(form).as_str()).and(
        " with `padding = keep` would lose its padding in another layout, a collection or an atomic: store \
         the plain type, or its word",
    )
}

/// Each form has its bound, its flags, and any other reason why it cannot be a field.
macro_rules! as_fields {
    ($($form:ident<T: $bound:ident> { flags: $flags:expr, flaw: $flaw:expr $(,)? })*) => {$(
        /// As a field, it is laid out exactly as `T` would be.
        impl<T: $bound> Rep for $form<T> {
            const BITS: usize = T::BITS;
            const LAYOUT: &'static Layout = T::LAYOUT;
            const __FLAGS: Flags = $flags;
            const __FLAW: &'static Option<Message> = &if T::__FLAGS.has(Flags::KEEPS_PADDING) {
                Some(kept_padding(stringify!($form)))
            } else {
                $flaw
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
                let value = T::__read::<P>(source, fault)?;
                if const { P::IS_VALIDATED && !T::CANONICAL } && without_padding(&value).is_err() {
                    return source.refuse::<P, _>(fault, Reason::REFUSED);
                }
                Some(Self::of_valid(&value))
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

        impl<T: $bound + Pack> Pack for $form<T> {
            type Bytes = T::Bytes;
        }
    )*};
}

as_fields! {
    Packed<T: Pack> {
        // It compares by its bytes.
        flags: if T::__FLAGS.format().is_big_endian() { T::__FLAGS } else { T::__FLAGS.unordered() },
        flaw: None,
    }

    Niched<T: Nichable> {
        // It compares by its integer.
        flags: T::__FLAGS.unordered().and(Flags::ASCENDS, T::__FLAGS.has(Flags::ASCENDS)),
        flaw: niche_flaw::<T>(),
    }
}
