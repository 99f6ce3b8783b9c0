//! Logging with `defmt`: errors, packed forms and our own field types.

use crate::runtime::collections::{Element, PackedSlice, PackedSliceMut, SliceError};
use crate::runtime::register::{Lenient, Writeback};
use crate::runtime::value::types::int::{Integer, Limit, Limited};
use crate::runtime::value::types::one_nan::Float;
use crate::runtime::value::{
    Bits, Char8, Const, Error, ErrorKind, Nichable, Niched, OneNan, Pack, Packed, Rep, Unknown, View, ViewMut,
};
use defmt::{Debug2Format, Display2Format, Format, Formatter};

macro_rules! log_as {
    ($($(#[$attribute:meta])* [$($generics:tt)*] $ty:ty = |$value:ident| $shown:expr;)*) => {$(
        $(#[$attribute])*
        impl<$($generics)*> Format for $ty {
            fn format(&self, f: Formatter<'_>) {
                let $value = self;
                defmt::write!(f, "{}", $shown);
            }
        }
    )*};
}

#[cfg(feature = "wire")]
mod wire;

log_as! {
    /// Its message. The names of fields are in flash already, so they cannot be interned.
    [] Error = |error| Display2Format(error);
    [] ErrorKind = |kind| Debug2Format(kind);
    [] SliceError = |error| Display2Format(error);
    #[cfg(feature = "file")]
    [] crate::runtime::collections::file::FileError = |error| Display2Format(error);
    #[cfg(feature = "wire")]
    [] crate::runtime::wire::WireError = |error| Display2Format(error);
    [T: Pack + Format] Packed<T> = |packed| Self::unpack(packed);
    [T: Nichable + Format] Niched<T> = |niched| Self::unpack(niched);
    [T: Pack + Format] Writeback<T> = |word| Self::packed(word);
    [T: Rep + Format] View<'_, T> = |view| Self::unpack(view);
    [T: Rep + Format] ViewMut<'_, T> = |view| Self::unpack(view);
    [T: Rep + Format] Element<'_, T> = |element| Self::unpack(element);
    [T: Rep + Format] PackedSliceMut<'_, T> = |slice| slice.as_slice();
    #[cfg(feature = "alloc")]
    [T: Rep + Format] crate::runtime::collections::PackedVec<T> = |vec| vec.as_slice();
    [] Char8 = |letter| char::from(*letter);
    [F: Float + Format] OneNan<F> = |number| number.get();
    [T: Integer + Format, L: Limit] Limited<T, L> = |number| number.get();
    [T: Integer + Format, const VALUE: i128] Const<T, VALUE> = |number| number.get();
    [E, R: Integer + Format] Unknown<E, R> = |raw| raw.get();
}

/// As a list of its values.
impl<T: Rep + Format> Format for PackedSlice<'_, T> {
    fn format(&self, f: Formatter<'_>) {
        let mut list = Listing::open(f);
        for value in self.iter() {
            list.entry(&value);
        }
        list.close();
    }
}

/// A list whose values are decoded one at a time, and so are in no slice.
struct Listing<'a> {
    f: Formatter<'a>,
    is_empty: bool,
}

impl<'a> Listing<'a> {
    fn open(f: Formatter<'a>) -> Self {
        defmt::write!(f, "[");
        Self { f, is_empty: true }
    }

    fn entry(&mut self, value: &impl Format) {
        if !core::mem::take(&mut self.is_empty) {
            defmt::write!(self.f, ", ");
        }
        defmt::write!(self.f, "{}", value);
    }

    fn close(self) {
        defmt::write!(self.f, "]");
    }
}

/// As its value, or else as `Reserved(word)`.
impl<T: Bits<Word: Format> + Format> Format for Lenient<T> {
    fn format(&self, f: Formatter<'_>) {
        match self.get() {
            Ok(value) => defmt::write!(f, "{}", value),
            Err(word) => defmt::write!(f, "Reserved({})", word),
        }
    }
}
