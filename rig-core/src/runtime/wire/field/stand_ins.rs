//! What is stored for a `bool` among bit fields, for `word`, for `skip` and for padding.

use crate::runtime::bits::{Position, Sink, Source};
use crate::runtime::layout::Layout;
use crate::runtime::layout::node::{padding, seq};
use crate::runtime::value::entry::to_raw;
use crate::runtime::value::error::Reason;
use crate::runtime::value::int::{Integer, u1};
use crate::runtime::value::packed::holder::NoFields;
use crate::runtime::value::{Codec, Rep, error};
use crate::shared::flags::Flags;

/// Stores a `bool` in one bit.
#[derive(Debug)]
pub struct Bit;

impl Codec<bool> for Bit {
    type Repr = u1;

    #[inline(always)]
    fn encode(value: &bool) -> u1 {
        (*value).into()
    }

    #[inline(always)]
    fn decode(bit: u1) -> Option<bool> {
        Some(bit.into())
    }
}

/// Stores a field as its integer, for `word`.
#[derive(Debug)]
pub struct AsWord;

impl<T: crate::runtime::value::Bits> Codec<T> for AsWord {
    type Repr = T::Word;
    const NAME: &'static str = T::__NAMES.name;
    const LOSSY: bool = !T::CANONICAL;

    #[inline(always)]
    fn encode(value: &T) -> T::Word {
        // `to_bits` would panic for a value that writing is about to refuse.
        T::Word::__wrap(to_raw(value))
    }

    #[inline(always)]
    fn decode(word: T::Word) -> Option<T> {
        T::from_bits(word).ok()
    }

    #[inline(always)]
    fn __admits_value(value: &T) -> bool {
        value.__admits()
    }
}

/// Stores nothing of a field, for `skip`.
#[derive(Debug)]
pub struct Skip;

impl<T: Default> Codec<T> for Skip {
    type Repr = ();

    #[inline(always)]
    fn encode(_: &T) {}

    #[inline(always)]
    fn decode((): ()) -> Option<T> {
        Some(T::default())
    }
}

/// The bits of `pad_before` and `pad_after`.
#[derive(Debug)]
pub struct Zeros<const BITS: usize, const IS_IGNORED: bool>;

impl<const BITS: usize, const IS_IGNORED: bool> Rep for Zeros<BITS, IS_IGNORED> {
    const BITS: usize = BITS;
    const __FLAGS: Flags = Flags::NONE.and(Flags::LOSSY, IS_IGNORED);
    const LAYOUT: &'static Layout =
        &Layout::new("padding", BITS, Self::__FLAGS, &[padding(seq(0, BITS), IS_IGNORED)]);
    const __NAMES: &'static error::Names = &error::Names::new::<Self>("padding", "", 0);
    type __Fields<B: Copy> = NoFields<B>;
    type __FieldsMut<B> = NoFields<B>;

    #[inline(always)]
    fn __write<P: Position>(&self, _: &mut Sink<'_>) {}

    #[inline(always)]
    fn __read<P: Position>(source: &Source<'_>, fault: &mut error::Fault) -> Option<Self> {
        if P::IS_CHECKED && !IS_IGNORED && !source.is_zero::<P>() {
            return source.refuse::<P, _>(fault, Reason::PADDING);
        }
        Some(Self)
    }
}
