//! What a hand-written `BitWire` reads from and writes to.

use super::cursor::{BitCursor, Loaded};
use super::out::BitOut;
use super::traits::BitWire;
use crate::runtime::wire::context::{Checked, Cursor, Mode, Window};
#[cfg(feature = "explain_by_hand")]
use crate::runtime::wire::context::{Point, journal};
use crate::runtime::wire::error::{Cause, Fault, Names, WireError};
use crate::runtime::wire::layout::WireLayout;
use crate::runtime::wire::traits::NoArgs;
use crate::shared::format::Endian;
use crate::shared::framing::Whole;

/// The layout of a `T`, which a constant that calls this does not evaluate unasked.
pub(super) const fn bit_layout<'a, T: BitWire<'a>>() -> &'static WireLayout {
    T::__BIT_LAYOUT
}

/// Why a `T` cannot be in a stream of this order, if it cannot.
const fn misfit<'a, T: BitWire<'a>>(is_big: bool) -> Option<&'static str> {
    let () = T::__SOUND;
    let extent = T::BIT_EXTENT;
    assert!(extent.flaw.is_none(), "the elements of this type may take no bits, or all that are left");

    if matches!(extent.stream_format(), Some(format) if format.is_big_endian() != is_big) {
        Some("it holds a bit stream in the other order")
    } else if extent.awaits_proof && bit_layout::<T>().overlap(is_big).is_some() {
        Some("in this order, the same bits can begin two things in the type")
    } else {
        None
    }
}

/// The same, for an order that is known only at run time.
#[inline(always)]
fn misfit_in<'a, T: BitWire<'a>>(is_big: bool) -> Option<&'static str> {
    if is_big { const { misfit::<T>(true) } } else { const { misfit::<T>(false) } }
}

/// The bits that are left of a bit stream, for [`BitWire::decode_bits`].
///
/// A copy keeps its place, so it serves to look ahead, or to blame an earlier bit.
///
/// ```
/// use rig_rep::wire::{BitInput, WireError};
///
/// /// A number whose width is in the four bits before it.
/// fn sized(input: &mut BitInput<'_>) -> Result<u64, WireError> {
///     let width = input.read_bits(4)?;
///     input.read_bits(width as u32)
/// }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct BitInput<'a> {
    window: Window<'a>,
    loaded: Loaded,
    is_big: bool,
    /// Whether what is read goes into the journal of `explain`.
    #[cfg(feature = "explain_by_hand")]
    is_traced: bool,
}

impl<'a> BitInput<'a> {
    /// Has a hand-written type read from the cursor. It must take `least` bits.
    #[inline(always)]
    pub(super) fn lend<const BIG: bool, M: Mode, T>(
        cursor: &mut BitCursor<'a, M>,
        least: usize,
        read: impl FnOnce(&mut Self) -> Result<T, WireError>,
    ) -> Option<T> {
        let memory = if M::CHECKS { cursor.bytes.window.memory } else { usize::MAX };
        let window = Window { memory, progress: None, ..cursor.bytes.window };
        let mut input = Self {
            window,
            loaded: cursor.loaded,
            is_big: BIG,
            #[cfg(feature = "explain_by_hand")]
            is_traced: cursor.bytes.mode.is_heard(),
        };

        match read(&mut input) {
            // A loop over elements counts on this to end.
            Ok(_) if cursor.remaining().saturating_sub(input.remaining()) < least as u64 => {
                cursor.fail(Cause::Custom("it takes fewer bits than its `BIT_EXTENT` says"))
            }
            Ok(value) => {
                cursor.bytes.window = Window { progress: cursor.bytes.window.progress, ..input.window };
                cursor.loaded = input.loaded;
                Some(value)
            }
            Err(error) => {
                let end = cursor.bytes.here() + cursor.rest().len();
                cursor.bytes.fault = error.into_fault(cursor.here()..=end);
                None
            }
        }
    }

    #[inline(always)]
    const fn cursor(&self) -> BitCursor<'a, Checked> {
        BitCursor { bytes: Cursor::new(self.window), loaded: self.loaded }
    }

    /// Runs a reader of this crate, and moves on if it succeeds.
    #[inline(always)]
    fn run<T>(
        &mut self,
        names: &'static Names,
        _number: impl FnOnce(&T) -> Option<Whole>,
        read: impl FnOnce(&mut BitCursor<'a, Checked>) -> Option<T>,
    ) -> Result<T, WireError> {
        let cursor = &mut self.cursor();
        let value = read(cursor).ok_or_else(|| cursor.bytes.error(names))?;
        #[cfg(feature = "explain_by_hand")]
        if self.is_traced {
            let start = Point { rest: self.window.rest, loaded: self.loaded.len, is_big: Some(self.is_big) };
            let end = Point { rest: cursor.rest(), loaded: cursor.loaded.len, ..start };
            journal::note(start, end, names, _number(&value));
        }
        self.window = cursor.bytes.window;
        self.loaded = cursor.loaded;
        Ok(value)
    }

    /// Reads a value. If that fails, the input stays where it was.
    ///
    /// # Errors
    ///
    /// If the input does not begin with one.
    #[inline(always)]
    pub fn read<T: BitWire<'a, Args: NoArgs>>(&mut self) -> Result<T, WireError> {
        self.read_with(NoArgs::NONE)
    }

    /// [`read`](Self::read), for a type with parameters.
    #[inline(always)]
    pub fn read_with<T: BitWire<'a>>(&mut self, args: T::Args) -> Result<T, WireError> {
        let is_big = self.is_big;
        if let Some(message) = misfit_in::<T>(is_big) {
            return Err(self.error(message));
        }
        self.run(
            T::__WIRE_NAMES,
            T::__number_in_bits,
            #[inline(always)]
            |cursor| {
                if is_big { T::__take::<true, _>(cursor, args) } else { T::__take::<false, _>(cursor, args) }
            },
        )
    }

    /// Reads an unsigned number of `width` bits, as `bits = width` does for a `u64`.
    ///
    /// # Errors
    ///
    /// If fewer bits are left, or `width` is over 64.
    #[inline]
    pub fn read_bits(&mut self, width: u32) -> Result<u64, WireError> {
        let is_big = self.is_big;
        let number = self.run(
            Names::NAMELESS,
            |bits| Some(Whole::unsigned(*bits)),
            |cursor| match is_big {
                _ if width > u64::BITS => cursor.fail(Cause::WIDTH),
                true => cursor.take::<true>(width),
                false => cursor.take::<false>(width),
            },
        );
        Ok(number? as u64)
    }

    /// How many bits are left of the region, with those that fill the last byte. Of a `WireReader`, it is
    /// what has arrived so far.
    #[inline]
    pub const fn remaining(&self) -> u64 {
        self.cursor().remaining()
    }

    /// The order of the stream. In a big-endian one, the highest bit of a byte comes first.
    #[inline]
    pub const fn endian(&self) -> Endian {
        if self.is_big { Endian::Big } else { Endian::Little }
    }

    /// An error that blames the byte that has the next bit.
    #[inline]
    pub fn error(&self, message: &'static str) -> WireError {
        let cursor = &mut self.cursor();
        cursor.fail::<()>(Cause::Custom(message));
        cursor.bytes.error(Names::NAMELESS)
    }
}

/// Where [`BitWire::encode_bits`] writes.
///
/// ```
/// use rig_rep::wire::{BitOutput, WireError};
///
/// /// A number after its width, which takes four bits.
/// fn sized(number: u64, output: &mut BitOutput<'_>) -> Result<(), WireError> {
///     let width = u64::BITS - number.leading_zeros();
///     output.write_bits(width.into(), 4)?; // It fails if the width is over 15.
///     output.write_bits(number, width)
/// }
/// ```
#[derive(Debug)]
pub struct BitOutput<'b> {
    out: BitOut<'b>,
    is_big: bool,
    /// Whether the bits are written, and not only counted.
    is_real: bool,
}

impl BitOutput<'_> {
    /// Has a hand-written type write to `out`.
    #[inline(always)]
    pub(super) fn lend<const BIG: bool, const REAL: bool>(
        out: &mut BitOut<'_>,
        fault: &mut Fault,
        write: impl FnOnce(&mut BitOutput<'_>) -> Result<(), WireError>,
    ) -> Option<()> {
        let start = out.at;
        let mut output = BitOutput { out: out.fork(), is_big: BIG, is_real: REAL };
        let result = write(&mut output);
        let reached = output.out.counter();
        out.join(&reached);
        result.map_err(|error| *fault = error.into_fault(start..=usize::MAX)).ok()
    }

    /// Adds a value.
    ///
    /// # Errors
    ///
    /// If it would not read back, or the output is full.
    #[inline(always)]
    pub fn write<'a, T: BitWire<'a, Args: NoArgs>>(&mut self, value: &T) -> Result<(), WireError> {
        self.write_with(value, NoArgs::NONE)
    }

    /// [`write`](Self::write), for a type with parameters.
    #[inline(always)]
    pub fn write_with<'a, T: BitWire<'a>>(&mut self, value: &T, args: T::Args) -> Result<(), WireError> {
        if let Some(message) = misfit_in::<T>(self.is_big) {
            return Err(self.error(message));
        }

        let out = &mut self.out;
        let fault = &mut Fault::none();
        let written = match (self.is_big, self.is_real) {
            (true, true) => value.__put::<true, true>(out, args, fault),
            (false, true) => value.__put::<false, true>(out, args, fault),
            (true, false) => value.__put::<true, false>(out, args, fault),
            (false, false) => value.__put::<false, false>(out, args, fault),
        };
        written.ok_or_else(|| WireError::new(T::__WIRE_NAMES, fault, 0))
    }

    /// Adds an unsigned number in `width` bits, as `bits = width` does for a `u64`.
    ///
    /// # Errors
    ///
    /// If it does not fit in them, `width` is over 64, or the output is full.
    #[inline]
    pub fn write_bits(&mut self, number: u64, width: u32) -> Result<(), WireError> {
        let number = u128::from(number);
        let out = &mut self.out;
        let fault = &mut Fault::none();
        let written = match (self.is_big, self.is_real) {
            _ if width > u64::BITS => out.fail(Cause::WIDTH, fault),
            _ if number >> width != 0 => out.fail(Cause::TOO_WIDE, fault),
            (true, true) => out.push::<true, true>(number, width, fault),
            (false, true) => out.push::<false, true>(number, width, fault),
            (_, false) => out.push::<false, false>(number, width, fault),
        };
        written.ok_or_else(|| WireError::new(Names::NAMELESS, fault, 0))
    }

    /// The order of the stream. In a big-endian one, the highest bit of a byte comes first.
    #[inline]
    pub const fn endian(&self) -> Endian {
        if self.is_big { Endian::Big } else { Endian::Little }
    }

    /// An error that blames the byte that the next bit goes in.
    #[inline]
    pub fn error(&self, message: &'static str) -> WireError {
        let fault = &mut Fault::none();
        self.out.fail::<()>(Cause::Custom(message), fault);
        WireError::new(Names::NAMELESS, fault, 0)
    }
}
