//! minicbor has no tree of its own. This is one that borrows its strings as ours does, and has the same limit
//! on its depth. It leaves out the indefinite lengths and the widths.

use formats::Digest;
use minicbor::data::{Int, Tag, Type};
use minicbor::encode::write::Cursor;
use minicbor::{Decoder, Encoder};

pub enum Tree<'a> {
    Integer(Int),
    Bytes(&'a [u8]),
    Text(&'a str),
    Array(Vec<Self>),
    Map(Vec<(Self, Self)>),
    Tagged(Tag, Box<Self>),
    Bool(bool),
    Null,
    Float(f64),
}

/// The room to make for the elements that a head claims.
fn room(count: u64) -> usize {
    count.min(64) as usize
}

impl<'a> Tree<'a> {
    pub fn read(bytes: &'a [u8]) -> Option<Self> {
        let decoder = &mut Decoder::new(bytes);
        Self::decode(decoder, 128).filter(|_| decoder.position() == bytes.len())
    }

    fn decode(decoder: &mut Decoder<'a>, levels: u8) -> Option<Self> {
        Some(match decoder.datatype().ok()? {
            Type::Bytes => Self::Bytes(decoder.bytes().ok()?),
            Type::String => Self::Text(decoder.str().ok()?),
            Type::Array => {
                let levels = levels.checked_sub(1)?;
                let count = decoder.array().ok()??;
                let mut trees = Vec::with_capacity(room(count));
                for _ in 0..count {
                    trees.push(Self::decode(decoder, levels)?);
                }
                Self::Array(trees)
            }
            Type::Map => {
                let levels = levels.checked_sub(1)?;
                let count = decoder.map().ok()??;
                let mut entries = Vec::with_capacity(room(count));
                for _ in 0..count {
                    entries.push((Self::decode(decoder, levels)?, Self::decode(decoder, levels)?));
                }
                Self::Map(entries)
            }
            Type::Tag => {
                Self::Tagged(decoder.tag().ok()?, Self::decode(decoder, levels.checked_sub(1)?)?.into())
            }
            Type::Bool => Self::Bool(decoder.bool().ok()?),
            Type::Null => decoder.null().map(|()| Self::Null).ok()?,
            Type::F16 | Type::F32 | Type::F64 => Self::Float(decoder.f64().ok()?),
            _ => Self::Integer(decoder.int().ok()?),
        })
    }

    pub fn write(&self, buffer: &mut [u8]) -> Option<usize> {
        let encoder = &mut Encoder::new(Cursor::new(buffer));
        self.encode(encoder)?;
        Some(encoder.writer().position())
    }

    fn encode(&self, encoder: &mut Encoder<Cursor<&mut [u8]>>) -> Option<()> {
        match self {
            Self::Integer(number) => encoder.int(*number).ok().map(drop),
            Self::Bytes(bytes) => encoder.bytes(bytes).ok().map(drop),
            Self::Text(text) => encoder.str(text).ok().map(drop),
            Self::Array(trees) => {
                encoder.array(trees.len() as u64).ok()?;
                trees.iter().try_for_each(|tree| tree.encode(encoder))
            }
            Self::Map(entries) => {
                encoder.map(entries.len() as u64).ok()?;
                entries
                    .iter()
                    .try_for_each(|(key, value)| key.encode(encoder).and_then(|()| value.encode(encoder)))
            }
            Self::Tagged(tag, tree) => tree.encode(encoder.tag(*tag).ok()?),
            Self::Bool(holds) => encoder.bool(*holds).ok().map(drop),
            Self::Null => encoder.null().ok().map(drop),
            Self::Float(number) => encoder.f64(*number).ok().map(drop),
        }
    }

    pub fn add_to(&self, digest: &mut Digest) {
        match self {
            Self::Integer(number) => _ = digest.add(i128::from(*number) as u32),
            Self::Bytes(bytes) => _ = digest.bytes(bytes),
            Self::Text(text) => _ = digest.bytes(text.as_bytes()),
            Self::Array(trees) => trees.iter().for_each(|tree| tree.add_to(digest)),
            Self::Map(entries) => entries.iter().for_each(|(key, value)| {
                key.add_to(digest);
                value.add_to(digest);
            }),
            Self::Tagged(tag, tree) => tree.add_to(digest.add(tag.as_u64() as u32)),
            Self::Bool(holds) => _ = digest.add(20 + u8::from(*holds)),
            Self::Null => _ = digest.add(22u8),
            Self::Float(number) => _ = digest.add(number.to_bits() as u32),
        }
    }
}
