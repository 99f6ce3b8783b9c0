//! What a hand-written `Wire` reads from.

use super::place::endian_of;
use super::soundness::{OVERLAP, is_sound};
use super::{NoArgs, Wire};
use crate::runtime::wire::context::{Checked, Cursor, Mode, Window};
#[cfg(feature = "explain_by_hand")]
use crate::runtime::wire::context::{Point, journal};
use crate::runtime::wire::error::{Cause, Fault, Names, WireError};
use crate::shared::format::Endian;
use crate::shared::framing::Whole;

/// The bytes that are left of a region, for [`Wire::decode_wire`].
///
/// A copy keeps its place, so it serves to look ahead, or to blame an earlier byte.
///
/// ```
/// use rig_rep::Endian;
/// use rig_rep::wire::{Extent, Input, Output, Wire, WireError};
///
/// /// The start of a TIFF file: `II` or `MM`, and then a number in the byte order that they name.
/// #[derive(Debug, PartialEq)]
/// struct Magic(Endian, u16);
///
/// impl<'a> Wire<'a> for Magic {
///     type Args = ();
///     const WIRE_NAME: &'static str = "Magic";
///     const EXTENT: Extent = Extent::new(4, Some(4));
///
///     fn decode_wire(input: &mut Input<'a>, (): ()) -> Result<Self, WireError> {
///         let start = *input;
///         let endian = match input.take(2)? {
///             b"II" => Endian::Little,
///             b"MM" => Endian::Big,
///             _ => return Err(start.error("it names no byte order")),
///         };
///         input.set_endian(endian);
///         Ok(Self(endian, input.read()?))
///     }
///
///     fn encode_wire(&self, output: &mut Output<'_>, (): ()) -> Result<(), WireError> {
///         output.write_bytes(if self.0 == Endian::Big { b"MM" } else { b"II" })?;
///         output.set_endian(self.0);
///         output.write(&self.1)
///     }
/// }
///
/// assert_eq!(Magic::from_wire(b"MM\0\x2a")?, Magic(Endian::Big, 42));
/// assert_eq!(Magic(Endian::Little, 42).to_wire()?, b"II\x2a\0");
/// # Ok::<(), WireError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    window: Window<'a>,
    endian: Endian,
    source: Source,
    /// Whether what is read goes into the journal of `explain`.
    #[cfg(feature = "explain_by_hand")]
    is_traced: bool,
}

/// Whose bytes an [`Input`] has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Source {
    /// Those of a field or a region, whose limit on memory is shared with the type around it.
    Field,
    /// Those of a stream so far. Each value that is read from them has its own limit.
    #[cfg_attr(not(feature = "stream"), allow(dead_code))]
    Stream { is_open: bool },
}

/// Reads a value, once a stream has all of it.
#[inline(always)]
fn take_whole<'a, T: Wire<'a>, const BIG: bool>(
    cursor: &mut Cursor<'a, Checked>,
    args: T::Args,
) -> Option<T> {
    #[cfg(feature = "stream")]
    if super::is_cut::<T, BIG>(cursor, args) {
        return None;
    }
    cursor.window.progress = None;
    T::__take::<BIG, _>(cursor, args)
}

impl<'a> Input<'a> {
    /// The bytes that a stream has given.
    #[cfg(feature = "stream")]
    pub(crate) const fn of_stream(window: Window<'a>, is_open: bool) -> Self {
        Self {
            window,
            endian: Endian::Little,
            source: Source::Stream { is_open },
            #[cfg(feature = "explain_by_hand")]
            is_traced: false,
        }
    }

    /// Has a hand-written type read from the cursor. It must take `least` bytes.
    #[inline(always)]
    pub(crate) fn lend<const BIG: bool, M: Mode, T>(
        cursor: &mut Cursor<'a, M>,
        least: usize,
        read: impl FnOnce(&mut Self) -> Result<T, WireError>,
    ) -> Option<T> {
        let start = cursor.here();
        let available = cursor.rest().len();
        let memory = if M::CHECKS { cursor.window.memory } else { usize::MAX };
        let window = Window { memory, ..cursor.window };
        let mut input = Self {
            window,
            endian: endian_of(BIG),
            source: Source::Field,
            #[cfg(feature = "explain_by_hand")]
            is_traced: cursor.mode.is_heard(),
        };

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
        _number: impl FnOnce(&T) -> Option<Whole>,
        read: impl FnOnce(&mut Cursor<'a, Checked>) -> Option<T>,
    ) -> Result<T, WireError> {
        let cursor = &mut Cursor::new(self.window);
        let value = read(cursor).ok_or_else(|| cursor.error(names))?;
        #[cfg(feature = "explain_by_hand")]
        if self.is_traced {
            let [start, end] = [self.remaining(), cursor.rest()].map(Point::of_bytes);
            journal::note(start, end, names, _number(&value));
        }
        self.window = Window { progress: self.window.progress, ..cursor.window };
        Ok(value)
    }

    /// Reads a value. If that fails, the input stays where it was.
    ///
    /// ```
    /// use rig_rep::wire::{Leb128, WireReader};
    ///
    /// let mut reader = WireReader::new(&[0xb9, 0x64][..]);
    /// let number = reader.read_by(|input| input.read::<Leb128<u32>>())?;
    /// assert_eq!(number, Some(Leb128::new(12857)));
    /// # Ok::<(), std::io::Error>(())
    /// ```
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

        if self.source != Source::Field {
            self.window.memory = const { T::EXTENT.memory }.limit(self.remaining().len());
        }
        #[cfg(feature = "stream")]
        if self.source == (Source::Stream { is_open: true }) && const { !T::EXTENT.is_delimited() } {
            return self.run(T::__WIRE_NAMES, T::__number, |cursor| cursor.fail(Cause::Unended));
        }

        let is_big = self.endian == Endian::Big;
        self.run(
            T::__WIRE_NAMES,
            T::__number,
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
        self.run(Names::NAMELESS, |_| None, |cursor| cursor.take(len))
    }

    /// Has `read` use up the next `len` bytes, as `bytes = len` does.
    ///
    /// ```
    /// use rig_rep::wire::{Input, WireError, WireReader};
    ///
    /// fn counted_text(input: &mut Input<'_>) -> Result<String, WireError> {
    ///     let len = input.read::<u8>()?;
    ///     input.region(len.into(), |region| region.read())
    /// }
    ///
    /// let mut reader = WireReader::new(&b"\x03www\x07example"[..]);
    /// assert_eq!(reader.read_by(counted_text)?.as_deref(), Some("www"));
    /// # Ok::<(), std::io::Error>(())
    /// ```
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
        let source = match self.source {
            Source::Field => Source::Field,
            Source::Stream { .. } => Source::Stream { is_open: false },
        };
        let mut region = Self { window, source, ..*self };

        let value = read(&mut region).map_err(WireError::closed)?;
        self.window.memory = region.window.memory;
        region.run(Names::NAMELESS, |_| None, |cursor| cursor.close(Some(value)))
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
