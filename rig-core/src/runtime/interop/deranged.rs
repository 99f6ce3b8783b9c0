//! The ranged integers of `deranged`, stored like their primitives, with their ranges as niches.
//!
//! Stable Rust cannot turn a `u8` parameter into the `i128` that `Ranged` takes, so these are not
//! `Codec`s onto it.

use crate::runtime::bits::{Position, Sink, Source};
use crate::runtime::layout::Layout;
use crate::runtime::layout::node::{Node, Scalar};
use crate::runtime::value::error::{Fault, Names, Reason};
use crate::runtime::value::packed::holder::NoFields;
use crate::runtime::value::types::int::Integer;
use crate::runtime::value::types::{ConstFns, HasConstFns, through_const_fns};
use crate::runtime::value::{Pack, Rep};

/// The values from `min` to `max`, each with its sign extended.
const fn between(whole: Scalar, min: u128, max: u128) -> Scalar {
    Scalar { min: whole.key(min), max: whole.key(max), ..whole }
}

macro_rules! ranged {
    ($($name:ident $int:ident)*) => {$(
        impl<const MIN: $int, const MAX: $int> Rep for deranged::$name<MIN, MAX> {
            const BITS: usize = <$int as Rep>::BITS;
            const LAYOUT: &'static Layout = &Layout {
                name: stringify!($name),
                nodes: &[Node::Scalar(&const {
                    between($int::__SCALAR, ConstFns::<$int>::value(MIN), ConstFns::<$int>::value(MAX))
                })],
                ..*$int::LAYOUT
            };
            const __NAMES: &'static Names = &Names::of_scalar::<Self>();
            type __Fields<B: Copy> = NoFields<B>;
            type __FieldsMut<B> = NoFields<B>;

            through_const_fns!();
        }

        impl<const MIN: $int, const MAX: $int> Pack for deranged::$name<MIN, MAX> {
            type Bytes = <$int as Pack>::Bytes;
        }

        impl<const MIN: $int, const MAX: $int> HasConstFns for deranged::$name<MIN, MAX> {
            type ConstFns = ConstFns<Self>;
        }

        impl<const MIN: $int, const MAX: $int> ConstFns<deranged::$name<MIN, MAX>> {
            #[inline(always)]
            pub const fn __const_write<P: Position>(value: &deranged::$name<MIN, MAX>, sink: &mut Sink<'_>) {
                ConstFns::<$int>::__const_write::<P>(&value.get(), sink);
            }

            #[inline(always)]
            pub const fn __const_read<P: Position>(
                source: &Source<'_>,
                fault: &mut Fault,
            ) -> Option<deranged::$name<MIN, MAX>> {
                let Some(value) = ConstFns::<$int>::__const_read::<P>(source, fault) else { return None };
                if P::IS_CHECKED && (value < MIN || value > MAX) {
                    let reason = if MIN == MAX { Reason::ONLY_VALUE } else { Reason::LIMIT };
                    return source.refuse::<P, _>(fault, reason);
                }
                Some(deranged::$name::new_saturating(value))
            }
        }
    )*};
}
ranged! {
    RangedU8 u8 RangedU16 u16 RangedU32 u32 RangedU64 u64 RangedU128 u128
    RangedI8 i8 RangedI16 i16 RangedI32 i32 RangedI64 i64 RangedI128 i128
}
