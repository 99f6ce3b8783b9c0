//! Types in which every word is a value.

use crate::runtime::bits::{Source, Trusted};
use crate::runtime::value::admission::clears_padding;
use crate::runtime::value::int::Integer;
use crate::runtime::value::positions::Raw;
use crate::runtime::value::{Bits, Pack, Packed};

/// A type in which every word is a value. `#[rep(total)]` proves that, and implements this.
///
/// Such a type also converts to and from its word with `From`, and has [`Packed::from_word`].
///
/// ```
/// use rig_rep::{int::u7, prelude::*, register::Total};
///
/// #[derive(Rep, Debug, PartialEq)]
/// #[rep(target = u8, total)]
/// struct Pin { number: u7, is_output: bool }
///
/// let pin = Pin::from_word(0x85);
/// assert_eq!(pin, Pin { number: u7::new(5), is_output: true });
/// assert_eq!(u8::from(pin), 0x85);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not known to have a value for every word",
    note = "add `#[rep(total)]` to it, or use `from_bits`, which returns a `Result`"
)]
pub trait Total: Bits + Pack {
    /// The value that has these bits.
    #[inline]
    fn from_word(word: Self::Word) -> Self {
        let () = Self::__CHECK;
        Self::__get_wide::<Raw<Self, Trusted>>(&Source::word(word.__value())).0
    }
}

impl<T: Total> Packed<T> {
    /// [`from_bits`](Self::from_bits), for a type in which every word is a value.
    ///
    /// ```
    /// use rig_rep::{int::u7, prelude::*};
    ///
    /// #[derive(Rep, Debug, PartialEq)]
    /// #[rep(target = u8, total)]
    /// struct Pin { number: u7, is_output: bool }
    ///
    /// assert_eq!(Packed::<Pin>::from_word(0x85).number(), u7::new(5));
    /// ```
    #[inline]
    pub fn from_word(word: T::Word) -> Self {
        let () = T::__CHECK;
        if const { clears_padding::<T>() } {
            Self::of_valid(&<T as Total>::from_word(word))
        } else {
            Self::of_valid_word(&word.__value())
        }
    }
}
