//! What a hand-written `Wire` reads from and writes to.

use super::cursor::{Checked, Cursor, Mode, Window};
use super::entry::{overlap, require_readable};
use super::error::{Cause, Fault, Names};
use super::out::Out;
use super::traits::NoArgs;
use super::{Wire, WireError};
use crate::shared::format::Endian;

/// The bytes that are left of a region, for [`Wire::decode_wire`].
///
/// A copy keeps its place, so it serves to look ahead, or to blame an earlier byte.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    window: Window<'a>,
    endian: Endian,
    source: Source,
}

/// Whose bytes an [`Input`] has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Source {
    /// Those of a field or a region, whose limit on memory is shared with the type around it.
    Part,
    /// Those of a stream so far. Each value that is read from them has its own limit.
    #[cfg_attr(not(feature = "std"), allow(dead_code))]
    Stream { is_open: bool },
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

/// Reads a value, once a stream has all of it.
#[inline(always)]
fn take_whole<'a, T: Wire<'a>, const BIG: bool>(
    cursor: &mut Cursor<'a, Checked>,
    args: T::Args,
) -> Option<T> {
    #[cfg(feature = "std")]
    if super::skim::is_cut::<T, BIG>(cursor, args) {
        return None;
    }
    cursor.window.progress = None;
    T::__take::<BIG, _>(cursor, args)
}

impl<'a> Input<'a> {
    /// The bytes that a stream has given.
    #[cfg(feature = "std")]
    pub(super) const fn of_stream(window: Window<'a>, is_open: bool) -> Self {
        Self { window, endian: Endian::Little, source: Source::Stream { is_open } }
    }

    /// Has a hand-written type read from the cursor. It must take `least` bytes.
    #[inline(always)]
    pub(super) fn lend<const BIG: bool, M: Mode, T>(
        cursor: &mut Cursor<'a, M>,
        least: usize,
        read: impl FnOnce(&mut Self) -> Result<T, WireError>,
    ) -> Option<T> {
        let start = cursor.here();
        let available = cursor.rest().len();
        let memory = if M::CHECKS { cursor.window.memory } else { usize::MAX };
        let window = Window { memory, ..cursor.window };
        let mut input = Self { window, endian: endian(BIG), source: Source::Part };
        match read(&mut input) {
            // A loop over elements counts on this to end.
            Ok(_) if available.saturating_sub(input.remaining().len()) < least => {
                cursor.fail(Cause::Custom("it takes fewer bytes than its `EXTENT` says"))
            }
            Ok(value) => {
                cursor.window = input.window;
                Some(value)
            }
            Err(error) => {
                cursor.fault = error.into_fault(start..=start + available);
                None
            }
        }
    }

    /// Runs a reader of this crate, and moves on if it succeeds.
    #[inline(always)]
    fn run<T>(
        &mut self,
        names: &'static Names,
        read: impl FnOnce(&mut Cursor<'a, Checked>) -> Option<T>,
    ) -> Result<T, WireError> {
        let cursor = &mut Cursor::new(self.window);
        let value = read(cursor).ok_or_else(|| cursor.error(names))?;
        self.window = Window { progress: self.window.progress, ..cursor.window };
        Ok(value)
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
        if self.source != Source::Part {
            self.window.memory = const { T::EXTENT.memory }.limit(self.remaining().len());
        }
        #[cfg(feature = "std")]
        if self.source == (Source::Stream { is_open: true }) && const { !T::EXTENT.is_delimited() } {
            return self.run(T::__WIRE_NAMES, |cursor| cursor.fail(Cause::Unended));
        }
        let is_big = self.endian == Endian::Big;
        self.run(
            T::__WIRE_NAMES,
            #[inline(always)]
            |cursor| {
                if const { T::EXTENT.inherits } && is_big {
                    take_whole::<T, true>(cursor, args)
                } else {
                    take_whole::<T, false>(cursor, args)
                }
            },
        )
    }

    /// Takes the next `len` bytes.
    ///
    /// # Errors
    ///
    /// If there are fewer.
    #[inline]
    pub fn take(&mut self, len: usize) -> Result<&'a [u8], WireError> {
        self.run(Names::NAMELESS, |cursor| cursor.take(len))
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
        let window = Window { rest: self.take(len)?, ..self.window };
        let source =
            if self.source == Source::Part { Source::Part } else { Source::Stream { is_open: false } };
        let mut region = Self { window, source, ..*self };
        let value = read(&mut region).map_err(WireError::closed)?;
        self.window.memory = region.window.memory;
        region.run(Names::NAMELESS, |cursor| cursor.close(Some(value)))
    }

    /// All that is left of the region, which stays unread. Of a stream, it is what has arrived so far.
    #[inline]
    pub const fn remaining(&self) -> &'a [u8] {
        self.window.rest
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
        fault.raise::<()>(Cause::Custom(message), self.remaining());
        WireError::new(Names::NAMELESS, fault, self.window.origin)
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
        let mut output = Output { out: Out { bytes: out.bytes, ..*out }, endian: endian(BIG), is_real: REAL };
        let result = write(&mut output);
        out.at = output.out.at;
        out.memory = output.out.memory;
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
        let out = &mut self.out;
        let fault = &mut Fault::none();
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
        WireError::new(Names::NAMELESS, fault, 0)
    }
}
