//! Why bytes did not unpack.

#[doc(hidden)]
mod fault;
mod message;
#[doc(hidden)]
mod names;
mod text;

pub use fault::{Fault, Reason};
pub use names::Names;
#[cfg(feature = "wire")]
pub(crate) use text::{decimal, hex};

use super::{Rep, entry};
use crate::runtime::bits::IS_TUNED;
use crate::runtime::layout::display;
use core::{fmt, ops::Range};

/// Bytes that are not the packed form of any value, or a buffer of the wrong length.
///
/// It prints the type, the path to the field, the bits and what they hold. Bits count from the
/// least significant of the whole layout, or from the most where its type has `numbering = msb0`.
///
/// ```
/// use rig_rep::prelude::*;
///
/// #[derive(Rep, Debug)]
/// struct Door { id: u8, is_open: bool }
///
/// let error = Door::unpack(&[7, 2]).unwrap_err();
/// assert_eq!(error.path().to_string(), "Door.is_open");
/// assert_eq!(error.bits(), Some(8..16));
/// assert_eq!(error.found(), Some(2));
/// ```
#[derive(Clone, Copy)]
pub struct Error {
    names: &'static Names,
    fault: Fault,
}

/// What kind of fault an [`Error`] is.
///
/// ```
/// use rig_rep::{ErrorKind, prelude::*};
///
/// #[derive(Rep, Debug)]
/// enum Light { Red, Green }
///
/// assert_eq!(Light::unpack(&[2]).unwrap_err().kind(), ErrorKind::Tag);
/// assert_eq!(Light::unpack(&[]).unwrap_err().kind(), ErrorKind::Length);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The buffer has the wrong length, or a `Wire` does not keep to the length that it was given.
    Length,
    /// No variant has this tag or matches this word.
    Tag,
    /// A constant has another value.
    Constant,
    /// Bits that carry no data are not as packing writes them.
    Padding,
    /// A field holds a number that its type does not have, or a `target` type's value stands for none.
    Value,
    /// A `validate` function or a [`Codec`](crate::Codec) refused the value.
    Refused,
    /// The input of a `Wire` ends too soon, so more bytes may help.
    Incomplete,
    /// A checksum is not that of the bytes which it covers.
    Checksum,
    /// A `Wire` was not written, because it would not read back.
    Unwritable,
    /// A `Wire` is past a limit. Its message says how to raise that.
    Limit,
}

impl Error {
    #[doc(hidden)]
    #[inline(always)]
    pub const fn __new<T: Rep>(fault: &Fault) -> Self {
        // The offsets in a type without values mean nothing.
        let fault =
            if const { T::__FLAGS.is_inhabited() } { *fault } else { Fault::whole(Reason::NO_VALUES, 0) };
        // A large value shares the pointer's place in a `Result`. Seeing that stored, the optimiser would
        // join the value's fields there into one word, even where the error is dropped.
        if const { IS_TUNED && size_of::<T>() > 24 } {
            Self::out_of_line::<T>(fault)
        } else {
            Self { names: T::__NAMES, fault }
        }
    }

    #[cold]
    #[inline(never)]
    const fn out_of_line<T: Rep>(fault: Fault) -> Self {
        Self { names: T::__NAMES, fault }
    }

    #[doc(hidden)]
    #[inline]
    pub const fn __length<T: Rep>(found: usize) -> Self {
        Self { names: T::__NAMES, fault: Fault::whole(Reason::LENGTH, found as u64) }
    }

    /// For a value that is refused, and has no bytes.
    #[doc(hidden)]
    pub const fn __refused<T: Rep>() -> Self {
        Self { names: T::__NAMES, fault: Fault::whole(Reason::REFUSED, 0) }
    }

    /// For bytes that are known not to unpack.
    #[cold]
    pub(crate) fn explain<T: Rep>(bytes: &[u8]) -> Self {
        entry::validate_bytes::<T>(bytes).err().unwrap_or(Self::__refused::<T>())
    }

    /// What kind of fault it is.
    #[inline]
    pub fn kind(&self) -> ErrorKind {
        self.fault.reason.kind()
    }

    /// The type and the way to the field at fault, such as `Packet.header.flags[2]`.
    ///
    /// ```
    /// use rig_rep::prelude::*;
    ///
    /// #[derive(Rep, Debug)]
    /// struct Panel { switches: [bool; 3] }
    ///
    /// let error = Panel::unpack(&[0, 1, 9]).unwrap_err();
    /// assert_eq!(error.path().to_string(), "Panel.switches[2]");
    /// ```
    pub fn path(&self) -> impl fmt::Display + use<> {
        let names = self.names;
        let route = self.fault.route;
        display::from_fn(move |f| f.write_str(names.name).and_then(|()| names.follow(route, f)).map(drop))
    }

    /// The bits at fault, unless the length is. Of more than 64, the highest that hold anything.
    #[inline]
    pub fn bits(&self) -> Option<Range<usize>> {
        let bits = self.bits_from_the_lowest()?;
        let first = self.first_bit();
        Some(first..first.wrapping_add(bits.len()))
    }

    /// The first of those bits, in the type's numbering.
    #[inline]
    fn first_bit(&self) -> usize {
        let Fault { at, bits, reason, .. } = self.fault;
        match at as usize {
            // The slack comes after the last field, and so after the last bit.
            _ if self.names.counts_down && reason == Reason::SLACK => self.names.bits,
            at if self.names.counts_down && bits > 0 => {
                self.names.bits.saturating_sub(at.wrapping_add(bits.into()))
            }
            at => at,
        }
    }

    #[inline]
    pub(crate) fn bits_from_the_lowest(&self) -> Option<Range<usize>> {
        let Fault { at, bits, reason, .. } = self.fault;
        (reason != Reason::LENGTH).then_some(at as usize..(at as usize).wrapping_add(bits.into()))
    }

    /// The number in those bits, unless the length is at fault. For a field that is sliced, coded or
    /// in another byte order, it is the number that the field would hold.
    #[inline]
    pub fn found(&self) -> Option<u64> {
        (self.fault.reason != Reason::LENGTH).then_some(self.fault.found)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Error({:?}: {self})", self.kind())
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        (self.names.name, self.names.bits, self.fault) == (other.names.name, other.names.bits, other.fault)
    }
}

impl Eq for Error {}

impl core::error::Error for Error {}
