//! Layouts written by hand.

use super::entry::guard;
use super::error::{Fault, Names, Reason};
use super::nested::leaf;
use super::packed::holder::NoFields;
use super::{Pack, Rep, entry, scratch};
use crate::runtime::bits::{Change, Position, Sink, Source};
use crate::runtime::layout::Layout;
use crate::runtime::layout::node::seq;
use crate::shared::flags::Flags;
use core::marker::PhantomData;

/// Gives `T` the layout of another type, by converting to and from it.
///
/// Implement `Codec` for your own type, and it is a [`Rep`]. For a type from another crate,
/// implement `Codec<Foreign>` for a type of yours and write `#[rep(with = Yours)]` on the field.
///
/// `decode(encode(v))` must be `Some(v)`. Otherwise there is no value for a getter or `embed` to
/// return, and they panic. The [`checked`](crate::checked) ways to pack refuse such a `v`.
///
/// ```
/// use rig_rep::prelude::*;
///
/// /// Two decimal digits, one in each half of a byte.
/// #[derive(Debug, PartialEq)]
/// struct Bcd(u8);
///
/// impl Codec for Bcd {
///     type Repr = u8;
///
///     fn encode(value: &Self) -> u8 {
///         value.0 / 10 * 16 + value.0 % 10
///     }
///
///     fn decode(byte: u8) -> Option<Self> {
///         let tens = byte / 16;
///         let ones = byte % 16;
///         (tens < 10 && ones < 10).then_some(Self(tens * 10 + ones))
///     }
/// }
///
/// assert_eq!(Bcd(59).to_bytes(), [0x59]);
/// assert!(Bcd::unpack(&[0x5a]).is_err());
/// ```
// Every `Codec` is a `Rep`, so the compiler also says this of a call that finds no `Rep` or `Pack`.
#[diagnostic::on_unimplemented(
    message = "`{T}` has no layout in bits, or none of a known size",
    note = "add `#[derive(Rep)]` to `{T}`, or implement `Codec` for it",
    note = "if it has the derive and is generic, `pack()` needs a sized `target`, but `pack_into` does not"
)]
pub trait Codec<T = Self> {
    /// The type whose layout `T` takes.
    type Repr: Rep;

    /// What errors and diagrams call the type.
    const NAME: &'static str = Self::Repr::__NAMES.name;

    /// Set this if [`decode`](Self::decode) takes several values to the same `T`. The type is then not
    /// [canonical](Rep::CANONICAL).
    const LOSSY: bool = false;

    /// How its values are ordered, which need not be as those of `Repr` are.
    #[doc(hidden)]
    const __ORDER: Flags = Flags::NONE;

    /// The value that stands for `value`.
    fn encode(value: &T) -> Self::Repr;

    /// The `T` that `repr` stands for, or `None` to refuse it.
    fn decode(repr: Self::Repr) -> Option<T>;

    /// Whether `value` may be stored, where decoding its `Repr` cannot tell.
    #[doc(hidden)]
    #[inline(always)]
    fn __admits_value(_: &T) -> bool {
        true
    }
}

/// A [`Codec`] for any `Copy` type with `Into<R>` and `TryFrom<R>`: `#[rep(with = As<u8>)]`.
///
/// Where several `R`s convert to one value, it accepts only the one that the value converts back to.
/// [`AsLossy`] accepts them all.
///
/// ```
/// use rig_rep::{As, prelude::*};
///
/// #[derive(Clone, Copy, Debug, PartialEq)]
/// struct Switch(bool);
///
/// impl From<u8> for Switch {
///     fn from(byte: u8) -> Self { Self(byte != 0) }
/// }
///
/// impl From<Switch> for u8 {
///     fn from(switch: Switch) -> u8 { switch.0.into() }
/// }
///
/// #[derive(Rep, Debug, PartialEq)]
/// struct Lamp(#[rep(with = As<u8>)] Switch);
///
/// assert_eq!(Lamp::unpack(&[1]), Ok(Lamp(Switch(true))));
/// assert!(Lamp::unpack(&[2]).is_err()); // `Switch(true)` converts back to 1
/// ```
#[derive(Debug)]
pub struct As<R>(PhantomData<R>);

impl<T: Copy + Into<R> + TryFrom<R>, R: Rep> Codec<T> for As<R> {
    type Repr = R;

    #[inline]
    fn encode(value: &T) -> R {
        (*value).into()
    }

    #[inline]
    fn decode(repr: R) -> Option<T> {
        scratch::zeros::<R, _>(|found| {
            entry::store(&repr, found);
            let value = T::try_from(repr).ok()?;
            scratch::packed(&Self::encode(&value), |written| written == found).then_some(value)
        })
    }
}

/// [`As`] for a conversion that takes several `R`s to one value, such as a `From<u8>` with a default
/// case: `#[rep(with = AsLossy<u8>)]`.
///
/// Packing the value again may give other bytes, so a type with such a field is not
/// [canonical](Rep::CANONICAL).
///
/// ```
/// use rig_rep::{AsLossy, prelude::*};
///
/// #[derive(Clone, Copy, Debug, PartialEq)]
/// struct Switch(bool);
///
/// impl From<u8> for Switch {
///     fn from(byte: u8) -> Self { Self(byte != 0) }
/// }
///
/// impl From<Switch> for u8 {
///     fn from(switch: Switch) -> u8 { switch.0.into() }
/// }
///
/// #[derive(Rep, Debug, PartialEq)]
/// struct Lamp(#[rep(with = AsLossy<u8>)] Switch);
///
/// assert_eq!(Lamp::unpack(&[2])?.to_bytes(), [1]);
/// assert!(!Lamp::CANONICAL);
/// # Ok::<(), rig_rep::Error>(())
/// ```
#[derive(Debug)]
pub struct AsLossy<R>(PhantomData<R>);

impl<T: Copy + Into<R> + TryFrom<R>, R: Rep> Codec<T> for AsLossy<R> {
    type Repr = R;
    const LOSSY: bool = true;

    #[inline]
    fn encode(value: &T) -> R {
        (*value).into()
    }

    #[inline]
    fn decode(repr: R) -> Option<T> {
        T::try_from(repr).ok()
    }
}

/// The layout that the codec `C` gives to `T`.
#[doc(hidden)]
pub struct Adapted<C, T>(PhantomData<(C, T)>);

impl<C: Codec<T>, T> Adapted<C, T> {
    pub const LAYOUT: &'static Layout = &Layout {
        guard: Some(|raw, format| guard::<C::Repr>(raw, format).and_then(C::decode).is_some()),
        derivation: C::Repr::LAYOUT.derivation,
        ..Layout::new(C::NAME, C::Repr::BITS, Self::FLAGS, &[leaf::<C::Repr>("", b"", seq(0, C::Repr::BITS))])
    };

    pub const FLAGS: Flags = C::Repr::__FLAGS
        .unordered()
        .and(C::__ORDER, true)
        .and(Flags::GUARD, true)
        .and(Flags::CODEC, true)
        .and(Flags::LOSSY, C::LOSSY);

    pub const __NAMES: &'static Names =
        &Names { fields: &[("", C::Repr::__NAMES)], ..Names::new::<C::Repr>(C::NAME, "", 2) };

    /// `LAYOUT`, which a constant that calls this does not evaluate unasked.
    pub const fn layout() -> &'static Layout {
        Self::LAYOUT
    }

    /// [`layout`](Self::layout), for a field that says `order = inherit`.
    pub const fn inheriting_layout() -> &'static Layout {
        const { &Self::LAYOUT.decided() }
    }

    #[inline(always)]
    pub fn __write<P: Position>(value: &T, sink: &mut Sink<'_>) {
        C::encode(value).__write::<P>(sink);
    }

    #[inline(always)]
    pub fn __read<P: Position>(source: &Source<'_>, fault: &mut Fault) -> Option<T> {
        let Some(repr) = C::Repr::__read::<P>(source, fault) else { return fault.in_repr() };
        let Some(value) = C::decode(repr) else { return source.refuse::<P, T>(fault, Reason::REFUSED) };
        Some(value)
    }

    #[inline(always)]
    pub fn __verify<P: Position>(source: &Source<'_>, fault: &mut Fault) -> Option<()> {
        C::Repr::__verify::<P>(source, fault).or_else(|| fault.in_repr())
    }

    #[inline(always)]
    pub fn __clear_parts<P: Position>(change: &Change<'_>, sink: &mut Sink<'_>) {
        // Only the user's code knows what a spare bit means for another value.
        if const { P::SOUGHT.0 == Flags::MAY_HAVE_SPARE_BITS.0 } {
            change.clear_whole::<P>(sink);
        } else {
            change.clear_in::<C::Repr, P>(sink);
        }
    }

    #[inline]
    pub fn admits(value: &T) -> bool {
        let repr = C::encode(value);
        C::__admits_value(value) && repr.__admits() && C::decode(repr).is_some()
    }
}

#[diagnostic::do_not_recommend]
impl<T: Codec> Rep for T {
    const BITS: usize = T::Repr::BITS;
    const LAYOUT: &'static Layout = Adapted::<T, T>::LAYOUT;
    const __FLAGS: Flags = Adapted::<T, T>::FLAGS;
    const __CHECK: () = T::Repr::__CHECK;
    const __NAMES: &'static Names = Adapted::<T, T>::__NAMES;
    type __Fields<B: Copy> = NoFields<B>;
    type __FieldsMut<B> = NoFields<B>;

    #[inline(always)]
    fn __write<P: Position>(&self, sink: &mut Sink<'_>) {
        T::encode(self).__write::<P>(sink);
    }

    #[inline(always)]
    fn __read<P: Position>(source: &Source<'_>, fault: &mut Fault) -> Option<Self> {
        Adapted::<T, T>::__read::<P>(source, fault)
    }

    #[inline(always)]
    fn __verify<P: Position>(source: &Source<'_>, fault: &mut Fault) -> Option<()> {
        Adapted::<T, T>::__verify::<P>(source, fault)
    }

    #[inline(always)]
    fn __clear_parts<P: Position>(change: &Change<'_>, sink: &mut Sink<'_>) {
        Adapted::<T, T>::__clear_parts::<P>(change, sink);
    }

    #[inline]
    fn __admits(&self) -> bool {
        Adapted::<T, T>::admits(self)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Codec<Repr: Pack>> Pack for T {
    type Bytes = <T::Repr as Pack>::Bytes;
}
