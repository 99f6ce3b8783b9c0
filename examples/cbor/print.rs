//! The diagnostic notation of RFC 8949, section 8.

use super::item::{Bytes, Entry, Item, Text};
use std::fmt::{Display, Formatter, Result, Write};

impl Display for Item<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        match self {
            Self::Unsigned(head) => write!(out, "{}", head.get()),
            Self::Negative(head) => write!(out, "{}", -1 - i128::from(head.get())),
            Self::Bytes(bytes) => bytes.fmt(out),
            Self::Text(text) => text.fmt(out),
            Self::Array(_, items) => list(out, "[", items, "]"),
            Self::Map(_, entries) => list(out, "{", entries, "}"),
            Self::Tagged(tag, item) => write!(out, "{}({item})", tag.get()),
            Self::Simple(_, number) => simple(out, number.get().value()),
            Self::WideSimple(number) => simple(out, number.get()),
            Self::Half(bits) => float(out, widen(*bits)),
            Self::Single(number) => float(out, (*number).into()),
            Self::Double(number) => float(out, *number),
            // Without chunks, parentheses would not show which kind of string it is.
            Self::IndefiniteBytes(chunks) if chunks.is_empty() => out.write_str("''_"),
            Self::IndefiniteText(chunks) if chunks.is_empty() => out.write_str("\"\"_"),
            Self::IndefiniteBytes(chunks) => list(out, "(_ ", chunks, ")"),
            Self::IndefiniteText(chunks) => list(out, "(_ ", chunks, ")"),
            Self::IndefiniteArray(items) => list(out, "[_ ", items, "]"),
            Self::IndefiniteMap(entries) => list(out, "{_ ", entries, "}"),
        }
    }
}

impl Display for Entry<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        write!(out, "{}: {}", self.key, self.value)
    }
}

impl Display for Bytes<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        out.write_str("h'")?;
        self.1.iter().try_for_each(|byte| write!(out, "{byte:02x}"))?;
        out.write_char('\'')
    }
}

/// As in JSON, where whatever a terminal might act on is escaped too.
impl Display for Text<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        out.write_char('"')?;
        for character in self.1.chars() {
            let is_printable = character == '\'' || character.escape_debug().len() == 1;
            if matches!(character, '"' | '\\') {
                write!(out, "\\{character}")?;
            } else if is_printable {
                out.write_char(character)?;
            } else {
                character
                    .encode_utf16(&mut [0; 2])
                    .iter()
                    .try_for_each(|unit| write!(out, "\\u{unit:04x}"))?;
            }
        }
        out.write_char('"')
    }
}

fn list(out: &mut Formatter<'_>, open: &str, parts: &[impl Display], close: &str) -> Result {
    out.write_str(open)?;
    for (index, part) in parts.iter().enumerate() {
        out.write_str(if index == 0 { "" } else { ", " })?;
        part.fmt(out)?;
    }
    out.write_str(close)
}

fn simple(out: &mut Formatter<'_>, number: u8) -> Result {
    match number {
        20 => out.write_str("false"),
        21 => out.write_str("true"),
        22 => out.write_str("null"),
        23 => out.write_str("undefined"),
        _ => write!(out, "simple({number})"),
    }
}

fn float(out: &mut Formatter<'_>, number: f64) -> Result {
    match number {
        f64::INFINITY => out.write_str("Infinity"),
        f64::NEG_INFINITY => out.write_str("-Infinity"),
        _ => write!(out, "{number:?}"),
    }
}

/// The number in a float of 16 bits: a sign, 5 bits of exponent and 10 of fraction.
fn widen(bits: u16) -> f64 {
    let exponent = i32::from(bits >> 10 & 0x1f);
    let fraction = f64::from(bits & 0x3ff) / 1024.0;
    let magnitude = match exponent {
        0 => fraction * 2f64.powi(-14),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => (1.0 + fraction) * 2f64.powi(exponent - 15),
    };
    if bits >> 15 == 1 { -magnitude } else { magnitude }
}
