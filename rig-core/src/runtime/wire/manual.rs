//! What a hand-written `Wire` reads from and writes to.

use super::entry::{overlap, require_readable};
use super::error::{Cause, Fault};
use super::out::Out;
use super::traits::NoArgs;
use super::{Wire, WireError};
use crate::Endian;

/// The bytes that are left of a region, for [`Wire::decode_wire`].
///
/// A copy keeps its place, so it serves to look ahead, or to blame an earlier byte.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    bytes: &'a [u8],
    endian: Endian,
    /// The address that errors count from.
    origin: usize,
}

/// Where [`Wire::encode_wire`] writes.
#[derive(Debug)]
pub struct Output<'b> {
    out: Out<'b>,
    endian: Endian,
    is_real: bool,
}

const fn endian(is_big: bool) -> Endian {
    if is_big { Endian::Big } else { Endian::Little }
}

const OVERLAP: &str = "in this byte order, the same bytes can begin two things in the type";

/// Here the byte order is known only at run time.
#[inline(always)]
fn is_sound<'a, T: Wire<'a>>(endian: Endian) -> bool {
    const { require_readable::<T>() };
    match endian {
        Endian::Big => const { overlap::<T>(true).is_none() },
        Endian::Little => const { overlap::<T>(false).is_none() },
    }
}

impl<'a> Input<'a> {
    #[inline]
    pub(super) fn new(bytes: &'a [u8], endian: Endian) -> Self {
        Self { bytes, endian, origin: bytes.as_ptr().addr() }
    }

    #[inline(always)]
    pub(super) fn lend<const BIG: bool, T>(
        bytes: &mut &'a [u8],
        least: usize,
        fault: &mut Fault,
        read: impl FnOnce(&mut Self) -> Result<T, WireError>,
    ) -> Option<T> {
        let mut input = Self::new(bytes, endian(BIG));
        let start = input.origin;
        match read(&mut input) {
            // A loop over elements counts on this to end.
            Ok(_) if bytes.len().saturating_sub(input.bytes.len()) < least => {
                fault.raise(Cause::Custom("it takes fewer bytes than its `EXTENT` says"), bytes)
            }
            Ok(value) => {
                *bytes = input.bytes;
                Some(value)
            }
            Err(error) => {
                *fault = error.into_fault(start..=start + bytes.len());
                None
            }
        }
    }

    /// Reads a value. If that fails, the input stays where it was.
    ///
    /// # Errors
    ///
    /// If the input does not begin with one.
    #[inline(always)]
    pub fn read<T: Wire<'a, Args: NoArgs>>(&mut self) -> Result<T, WireError> {
        self.read_with(NoArgs::NONE)
    }

    /// [`read`](Self::read), for a type with parameters.
    #[inline(always)]
    pub fn read_with<T: Wire<'a>>(&mut self, args: T::Args) -> Result<T, WireError> {
        if !is_sound::<T>(self.endian) {
            return Err(self.error(OVERLAP));
        }
        let (mut rest, fault) = (self.bytes, &mut Fault::none());
        let value = if const { T::EXTENT.inherits } && self.endian == Endian::Big {
            T::__take::<true, true>(&mut rest, args, fault)
        } else {
            T::__take::<false, true>(&mut rest, args, fault)
        };
        let value = value.ok_or_else(|| WireError::new(T::__WIRE_NAMES, fault, self.origin))?;
        self.bytes = rest;
        Ok(value)
    }

    /// Takes the next `len` bytes.
    ///
    /// # Errors
    ///
    /// If there are fewer.
    #[inline]
    pub fn take(&mut self, len: usize) -> Result<&'a [u8], WireError> {
        let fault = &mut Fault::none();
        fault.take(&mut self.bytes, len).ok_or_else(|| WireError::nameless(fault, self.origin))
    }

    /// Has `read` use up the next `len` bytes, as `bytes = len` does.
    ///
    /// # Errors
    ///
    /// If there are fewer, or `read` fails or leaves some.
    #[inline]
    pub fn region<T>(
        &mut self,
        len: usize,
        read: impl FnOnce(&mut Self) -> Result<T, WireError>,
    ) -> Result<T, WireError> {
        let (mut region, fault) = (Self { bytes: self.take(len)?, ..*self }, &mut Fault::none());
        let value = read(&mut region).map_err(WireError::closed)?;
        fault.close(Some(value), region.bytes).ok_or_else(|| WireError::nameless(fault, self.origin))
    }

    /// All that is left of the region, which stays unread.
    #[inline]
    pub const fn remaining(&self) -> &'a [u8] {
        self.bytes
    }

    /// The byte order that values inherit. It starts as that of the field.
    #[inline]
    pub const fn endian(&self) -> Endian {
        self.endian
    }

    /// Changes it, for the rest of this type.
    #[inline]
    pub const fn set_endian(&mut self, endian: Endian) {
        self.endian = endian;
    }

    /// An error that blames the next byte.
    #[cold]
    pub fn error(&self, message: &'static str) -> WireError {
        let fault = &mut Fault::none();
        fault.raise::<()>(Cause::Custom(message), self.bytes);
        WireError::nameless(fault, self.origin)
    }
}

impl Output<'_> {
    #[inline(always)]
    pub(super) fn lend<const BIG: bool, const REAL: bool>(
        out: &mut Out<'_>,
        fault: &mut Fault,
        write: impl FnOnce(&mut Output<'_>) -> Result<(), WireError>,
    ) -> Option<()> {
        let start = out.at;
        let mut output =
            Output { out: Out { bytes: out.bytes, at: start }, endian: endian(BIG), is_real: REAL };
        let result = write(&mut output);
        out.at = output.out.at;
        result.map_err(|error| *fault = error.into_fault(start..=usize::MAX)).ok()
    }

    /// Adds a value.
    ///
    /// # Errors
    ///
    /// If it would not read back, or the output is full.
    #[inline(always)]
    pub fn write<'a, T: Wire<'a, Args: NoArgs>>(&mut self, value: &T) -> Result<(), WireError> {
        self.write_with(value, NoArgs::NONE)
    }

    /// [`write`](Self::write), for a type with parameters.
    #[inline(always)]
    pub fn write_with<'a, T: Wire<'a>>(&mut self, value: &T, args: T::Args) -> Result<(), WireError> {
        if !is_sound::<T>(self.endian) {
            return Err(self.error(OVERLAP));
        }
        let (out, fault) = (&mut self.out, &mut Fault::none());
        let written = match (const { T::EXTENT.inherits } && self.endian == Endian::Big, self.is_real) {
            (true, true) => value.__put::<true, true>(out, args, fault),
            (false, true) => value.__put::<false, true>(out, args, fault),
            (true, false) => value.__put::<true, false>(out, args, fault),
            (false, false) => value.__put::<false, false>(out, args, fault),
        };
        written.ok_or_else(|| WireError::new(T::__WIRE_NAMES, fault, 0))
    }

    /// Adds bytes as they are.
    ///
    /// # Errors
    ///
    /// If the output is full.
    #[inline]
    pub fn write_bytes(&mut self, bytes: &[u8]) -> Result<(), WireError> {
        self.write(&bytes)
    }

    /// The byte order that values inherit. It starts as that of the field.
    #[inline]
    pub const fn endian(&self) -> Endian {
        self.endian
    }

    /// Changes it, for the rest of this type.
    #[inline]
    pub const fn set_endian(&mut self, endian: Endian) {
        self.endian = endian;
    }

    /// An error that blames the next byte.
    #[cold]
    pub fn error(&self, message: &'static str) -> WireError {
        let fault = &mut Fault::none();
        fault.raise_at::<()>(Cause::Custom(message), self.out.at);
        WireError::nameless(fault, 0)
    }
}
