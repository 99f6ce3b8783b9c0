//! Fields as numbers.

mod impls;
mod index;

pub(crate) use impls::{from_raw, to_raw};
pub use index::Index;
pub(crate) use index::require_number;

use crate::shared::framing::{Whole, Width};

/// A type that can be a length, a count, a tag or a flag.
///
/// A [`Rep`](crate::Rep) with an integer target counts as its `to_bits()`. Any other counts as the number in
/// its bits, which is signed if the type is a signed integer or wraps one.
///
/// Implement this and [`Wire`](crate::wire::Wire) to use a varint of your own in
/// [`Implied`](crate::wire::Implied) and `prefix`. Those keep only the number, of which your type may have
/// several forms, so the type around them is not canonical.
///
/// ```
/// use rig_rep::wire::{Number, Wire, WireError};
///
/// /// A number as one ASCII digit.
/// #[derive(Wire)]
/// struct Digit(u8);
///
/// impl Number for Digit {
///     fn to_number(&self) -> Option<i128> {
///         char::from(self.0).to_digit(10).map(i128::from)
///     }
///
///     fn from_number(number: i128) -> Option<Self> {
///         (0..10).contains(&number).then(|| Self(b'0' + number as u8))
///     }
/// }
///
/// #[derive(Wire)]
/// struct Word<'a>(#[rep(bytes = prefix(Digit))] &'a str);
///
/// assert_eq!(Word("spam").to_wire()?, b"4spam");
/// # Ok::<(), WireError>(())
/// ```
pub trait Number: Sized {
    /// False for a float, and for a `Rep` of over 128 bits.
    #[doc(hidden)]
    const __IS_NUMBER: bool = true;
    /// Whether it has several parts, which the format around it puts in order.
    #[doc(hidden)]
    const __FOLLOWS_ORDER: bool = false;
    /// Whether no two values are known to have one number.
    #[doc(hidden)]
    const __HAS_ONE_FORM: bool = false;
    /// Its bits and its sign, if they are known.
    #[doc(hidden)]
    const __WIDTH: Option<Width> = None;

    /// The number, if it is an `i128`.
    fn to_number(&self) -> Option<i128>;

    /// The value that has this number, if one does.
    fn from_number(number: i128) -> Option<Self>;

    /// `to_number`, up to `u128::MAX`. `BIG` matters only to a type that follows the order around it.
    #[doc(hidden)]
    #[inline(always)]
    fn __to_whole<const BIG: bool>(&self) -> Option<Whole> {
        self.to_number().map(Whole::signed)
    }

    /// `from_number`, in the same way.
    #[doc(hidden)]
    #[inline(always)]
    fn __from_whole<const BIG: bool>(number: Whole) -> Option<Self> {
        let number = number.to_i128()?;
        // A `from_number` that truncates would write a wrong length.
        Self::from_number(number).filter(|value| value.to_number() == Some(number))
    }

    /// What `as` gives, if that is not its number.
    #[doc(hidden)]
    #[inline(always)]
    fn __cast(&self) -> Option<Whole> {
        None
    }
}

/// The public methods of `Number`, for a type that has the hidden ones.
macro_rules! by_wholes {
    () => {
        const __HAS_ONE_FORM: bool = true;

        #[inline(always)]
        fn to_number(&self) -> Option<i128> {
            self.__to_whole::<false>()?.to_i128()
        }

        #[inline(always)]
        fn from_number(number: i128) -> Option<Self> {
            Self::__from_whole::<false>(number.into())
        }
    };
}
pub(crate) use by_wholes;
