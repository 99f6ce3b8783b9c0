//! One line of a dump: its offset, its bytes, its path and its value.

use crate::shared::framing::Whole;
use core::fmt::{Display, Result, Write};
use core::net::IpAddr;
use core::ops::Range;

/// The bytes of one row.
const ROW: usize = 8;
/// The most bytes whose bits are shown one by one.
const MASKED: usize = 3;
/// The width of the column of bytes, which holds those bits, or a row and the dots after it.
const COLUMN: usize = 9 * MASKED - 1;
/// How many bytes of an abridged string are shown in hex, and how many as text.
const ABRIDGED_HEX: usize = 4 * ROW;
const ABRIDGED_TEXT: usize = 64;

/// Some bits of the input.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    /// The offsets of the bytes that they lie in.
    start: usize,
    end: usize,
    /// Whether a byte has only some of its bits among them.
    is_partial: bool,
    /// The bits of each byte, by the remainder of its offset. They mean nothing if there are more bytes.
    masks: [u8; MASKED],
}

impl Spot {
    pub(super) const NOWHERE: Self =
        Self { start: usize::MAX, end: 0, is_partial: false, masks: [0; MASKED] };

    /// Neighbouring bits, which count from the highest of each byte if `is_big`.
    #[inline]
    pub(super) fn of_bits(bits: Range<u64>, is_big: bool) -> Self {
        let start = (bits.start / 8) as usize;
        let end = if bits.is_empty() { start } else { bits.end.div_ceil(8) as usize };
        let is_partial = !bits.is_empty() && (bits.start % 8 != 0 || bits.end % 8 != 0);

        let mut masks = [0; MASKED];
        for bit in bits.take(8 * MASKED) {
            masks[(bit / 8) as usize % MASKED] |= if is_big { 0x80 >> (bit % 8) } else { 1 << (bit % 8) };
        }
        Self { start, end, is_partial, masks }
    }

    /// Adds some bits of one byte.
    #[inline]
    pub(super) fn add(&mut self, offset: usize, mask: u8) {
        self.start = self.start.min(offset);
        self.end = self.end.max(offset + 1);
        self.is_partial |= mask != u8::MAX;
        self.masks[offset % MASKED] |= mask;
    }

    #[inline]
    pub(super) const fn bytes(&self) -> Range<usize> {
        self.start..self.end
    }

    #[inline]
    pub(super) const fn is_nowhere(&self) -> bool {
        self.start > self.end
    }

    /// Whether it is made of whole bytes, which are all that lie between its ends.
    #[inline]
    pub(super) const fn is_whole(&self, len: usize) -> bool {
        !self.is_partial && self.end.wrapping_sub(self.start) == len
    }

    #[inline]
    fn is_masked(&self) -> bool {
        let lacks_bits = |offset: usize| self.masks[offset % MASKED] != u8::MAX;
        self.bytes().len() <= MASKED && self.bytes().any(lacks_bits)
    }
}

/// What some bits mean.
#[derive(Clone, Copy)]
pub(super) enum Value {
    /// No more than the bits show, as for padding.
    Nothing,
    Number(Whole),
    Truth(bool),
    Single(f32),
    Double(f64),
    Char(char),
    Address(IpAddr),
    /// A variant, or other words of the program's own.
    Words(&'static str),
    /// The bytes of the spot.
    Bytes,
    Text,
}

/// Writes lines. After a failure it writes no more.
pub(super) struct Lines<'a, W> {
    out: W,
    input: &'a [u8],
    is_abridged: bool,
    pub(super) count: usize,
    pub(super) result: Result,
}

impl<'a, W: Write> Lines<'a, W> {
    pub(super) const fn new(out: W, input: &'a [u8], is_abridged: bool) -> Self {
        Self { out, input, is_abridged, count: 0, result: Ok(()) }
    }

    pub(super) fn field(&mut self, spot: Spot, path: &dyn Display, value: Value) {
        self.line(|lines| lines.write_field(spot, path, value));
    }

    pub(super) fn error(&mut self, error: &dyn Display) {
        self.line(|lines| write!(lines.out, "error: {error}"));
    }

    fn line(&mut self, write: impl FnOnce(&mut Self) -> Result) {
        let separator = if self.count == 0 { "" } else { "\n" };
        self.result = self.result.and_then(|()| self.out.write_str(separator)).and_then(|()| write(self));
        self.count += 1;
    }

    fn write_field(&mut self, spot: Spot, path: &dyn Display, value: Value) -> Result {
        let bytes = self.input.get(spot.bytes()).unwrap_or_default();
        let in_hex = self.first(bytes, ABRIDGED_HEX);
        let mut rows = in_hex.chunks(ROW);
        let first_row = rows.next().unwrap_or_default();

        self.write_offset(spot.start)?;
        let width = if spot.is_masked() { self.write_bits(spot)? } else { self.write_hex(first_row)? };
        write!(self.out, "{:padding$}  {path}", "", padding = COLUMN - width)?;
        self.write_value(value, bytes, spot)?;

        for (offset, row) in (spot.start + ROW..).step_by(ROW).zip(rows) {
            self.out.write_str("\n")?;
            self.write_offset(offset)?;
            self.write_hex(row)?;
        }
        self.out.write_str(if in_hex.len() < bytes.len() { " .." } else { "" })
    }

    /// As many of the bytes as are shown.
    fn first<'b>(&self, bytes: &'b [u8], limit: usize) -> &'b [u8] {
        if self.is_abridged { bytes.get(..limit).unwrap_or(bytes) } else { bytes }
    }

    /// It is in decimal, as in an error.
    fn write_offset(&mut self, offset: usize) -> Result {
        let digits = self.input.len().checked_ilog10().unwrap_or(0) as usize + 1;
        write!(self.out, "{offset:digits$}  ")
    }

    /// It gives the width that it wrote, as the next one does.
    fn write_hex(&mut self, row: &[u8]) -> core::result::Result<usize, core::fmt::Error> {
        for (index, byte) in row.iter().enumerate() {
            write!(self.out, "{}{byte:02x}", if index == 0 { "" } else { " " })?;
        }
        Ok((3 * row.len()).saturating_sub(1))
    }

    fn write_bits(&mut self, spot: Spot) -> core::result::Result<usize, core::fmt::Error> {
        for offset in spot.bytes() {
            self.out.write_str(if offset == spot.start { "" } else { " " })?;
            let byte = self.input.get(offset).copied().unwrap_or(0);
            for bit in (0..8).rev() {
                let is_inside = spot.masks[offset % MASKED] >> bit & 1 == 1;
                self.out.write_char(if is_inside { char::from(b'0' + (byte >> bit & 1)) } else { '.' })?;
            }
        }
        Ok(9 * spot.bytes().len() - 1)
    }

    /// The data goes through `Debug` or `escape_ascii`, which escape every control character, also those that
    /// turn the direction of text.
    fn write_value(&mut self, value: Value, bytes: &[u8], spot: Spot) -> Result {
        let shown = self.first(bytes, ABRIDGED_TEXT);
        let out = &mut self.out;
        match value {
            Value::Nothing => return Ok(()),
            Value::Bytes | Value::Text if spot.is_partial => return Ok(()),
            Value::Number(number) if spot.is_whole(4) && is_code(bytes) => {
                return write!(out, " = {number} (b\"{}\")", bytes.escape_ascii());
            }
            Value::Number(number) => return write!(out, " = {number}"),
            Value::Truth(holds) => return write!(out, " = {holds}"),
            Value::Single(float) => return write!(out, " = {float:?}"),
            Value::Double(float) => return write!(out, " = {float:?}"),
            Value::Char(character) => return write!(out, " = {character:?}"),
            Value::Address(address) => return write!(out, " = {address}"),
            Value::Words(words) => return write!(out, " = {words}"),
            Value::Text => {
                write!(out, " = {:?}", shown.utf8_chunks().next().map_or("", |text| text.valid()))?
            }
            Value::Bytes if is_legible(shown) => write!(out, " = b\"{}\"", shown.escape_ascii())?,
            Value::Bytes if bytes.len() == 1 => return out.write_str(" = 1 byte"),
            Value::Bytes => return write!(out, " = {} bytes", bytes.len()),
        }
        if shown.len() < bytes.len() { write!(out, ".. ({} bytes)", bytes.len()) } else { Ok(()) }
    }
}

/// Whether a number is likely to be meant as letters, as the kinds of chunks are.
#[inline]
fn is_code(bytes: &[u8]) -> bool {
    bytes.iter().all(|byte| byte.is_ascii_alphanumeric() || *byte == b' ')
}

/// Whether bytes are better shown as ASCII. Zeros may fill the end of a slot.
#[inline]
fn is_legible(bytes: &[u8]) -> bool {
    let len = bytes.iter().rposition(|byte| *byte != 0).map_or(bytes.len(), |last| last + 1);
    let text = &bytes[..len];
    let is_printable = |byte: &u8| byte.is_ascii_graphic() || b" \t\r\n".contains(byte);
    // One letter before several zeros is more likely a number.
    text.iter().all(is_printable) && (text.len() > 1 || bytes.len() <= 1)
}
