//! A field's attributes as the schema sees them. The digests here go into the schema, so they may not change.

use super::text::{Text, mix_number};
use crate::runtime::layout::Layout;
use crate::runtime::value::Rep;
use crate::runtime::value::nested::layout_of;
use crate::shared::framing::{Whole, Width};

/// A part of a field's attributes, as the model's frozen printer gives them. Each constant comes with its
/// spelling.
#[derive(Clone, Copy, Debug)]
pub enum Piece {
    Text(&'static str),
    /// It is a `#` in the text, and its number follows the text.
    Number(Seen, &'static str),
    /// It is a literal with its type.
    Typed(Seen, &'static str),
    /// It is a literal.
    Quoted(Seen, &'static str),
    /// It is its bytes, in the order of the stream.
    Terminator(Seen, &'static str),
}

/// The most bytes that are kept as they are.
const SHORT: usize = 16;

/// What the schema can see of a constant.
#[derive(Clone, Copy, Debug)]
pub enum Seen {
    Integer(Whole, Width),
    Truth(bool),
    /// The first so many of these.
    Bytes([u8; SHORT], usize),
    /// A hash of the value, and the layout of its type if that is derived.
    Digest(u64, Option<&'static Layout>),
    /// One that only its spelling can stand for.
    Hidden,
}

impl Seen {
    pub const fn literal(bits: u128, is_negative: bool) -> Self {
        Self::Integer(Whole::of_bits(bits, is_negative), Width { bits: 128, is_signed: is_negative })
    }

    /// A value of a derived type: the name of its variant, and the name and the value of each field.
    pub const fn derived<T: Rep>(variant: &str, mut fields: &[(&str, Self)]) -> Self {
        let mut digest = Text::after(0).str(variant).finish();
        while let [(name, field), rest @ ..] = fields {
            let Some(value) = field.digest() else { return Self::Hidden };
            // A sum, since the layout pairs names with bits in whatever order they are declared.
            digest = digest.wrapping_add(Text::after(value).str(name).finish());
            fields = rest;
        }
        Self::Digest(digest, Some(layout_of::<T>()))
    }

    pub(crate) const fn bytes(bytes: &[u8]) -> Self {
        if bytes.len() > SHORT {
            return Self::Digest(Text::after(1).bytes(bytes).finish(), None);
        }

        let mut short = [0; SHORT];
        let mut index = 0;
        while index < bytes.len() {
            short[index] = bytes[index];
            index += 1;
        }
        Self::Bytes(short, bytes.len())
    }

    /// A hash of the value alone.
    const fn digest(&self) -> Option<u64> {
        match self {
            Self::Integer(number, _) => Some(mix_number(0, number.bits())),
            Self::Truth(holds) => Some(mix_number(0, *holds as u128)),
            Self::Bytes(bytes, len) => Some(Text::after(1).bytes(bytes.split_at(*len).0).finish()),
            Self::Digest(digest, _) => Some(*digest),
            Self::Hidden => None,
        }
    }
}
