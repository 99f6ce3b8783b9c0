//! WAV files, in both byte orders.

use crate::agree;
use rig_rep::{Endian, Unknown, prelude::*, wire::*};

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
enum Form {
    #[rep(tag = b"RIFF")]
    Riff,
    #[rep(tag = b"RIFX")]
    Rifx,
}

impl From<Form> for Endian {
    fn from(form: Form) -> Self {
        if form == Form::Riff { Self::Little } else { Self::Big }
    }
}

#[derive(Wire, Debug, PartialEq)]
#[rep(endian = form)]
struct Wav<'a> {
    form: Form,
    size: Implied<u32>,
    #[rep(magic = b"WAVE", bytes = size - 4)]
    chunks: Vec<Chunk<'a>>,
}

#[derive(Wire, Clone, Debug, PartialEq)]
struct Chunk<'a> {
    id: Implied<u32>,
    #[rep(tag = id, bytes = prefix(u32), align = 2, unpadded_end)]
    body: Body<'a>,
}

#[derive(Wire, Clone, Debug, PartialEq)]
enum Body<'a> {
    #[rep(tag = b"fmt ")]
    Format(Format<'a>),
    #[rep(tag = b"data")]
    Data(#[rep(rest)] &'a [u8]),
    #[rep(tag = b"LIST")]
    List {
        kind: [u8; 4],
        #[rep(recursive, rest)]
        chunks: Vec<Chunk<'a>>,
    },
    #[rep(tag = b"INAM")]
    Title(#[rep(until = 0u8)] &'a str),
    Other(Unknown<Self, u32>, #[rep(rest)] &'a [u8]),
}

#[derive(Wire, Clone, Debug, PartialEq)]
struct Format<'a> {
    encoding: u16,
    channels: u16,
    rate: u32,
    byte_rate: u32,
    block_align: u16,
    bits: u16,
    #[rep(rest, bytes = prefix(u16))]
    extension: Option<&'a [u8]>,
}

fn wav(form: Form, last: Body<'static>) -> Wav<'static> {
    let format = Format {
        encoding: 1,
        channels: 1,
        rate: 8000,
        byte_rate: 8000,
        block_align: 1,
        bits: 8,
        extension: None,
    };
    let chunks = [Body::Format(format), last].map(|body| Chunk { id: Implied::new(), body });
    Wav { form, size: Implied::new(), chunks: chunks.into() }
}

const FORMAT: &[u8] = b"WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1f\0\0\x40\x1f\0\0\x01\0\x08\0";

/// Python's `wave` writes these bytes, without the padding that an odd size asks for.
#[test]
fn the_last_padding_may_be_missing() {
    let unpadded = [b"RIFF\x27\0\0\0", FORMAT, b"data\x03\0\0\0\x01\x02\x03"].concat();
    let padded = [b"RIFF\x28\0\0\0", FORMAT, b"data\x03\0\0\0\x01\x02\x03\0"].concat();
    let value = wav(Form::Riff, Body::Data(&[1, 2, 3]));

    assert_eq!(
        WireReader::new(&unpadded[..]).read_by(|input| Ok(input.read::<Wav>()? == value)).unwrap(),
        Some(true)
    );
    agree(value, padded.leak());
    assert!(Wav::EXTENT.is_delimited() && !Wav::EXTENT.is_canonical());
    assert!(!Chunk::EXTENT.is_delimited());
}

#[test]
fn rifx_has_its_numbers_the_other_way_round() {
    let title = Chunk { id: Implied::new(), body: Body::Title("ab") };
    let bytes = b"RIFX\0\0\0\x34WAVEfmt \0\0\0\x10\0\x01\0\x01\0\0\x1f\x40\0\0\x1f\x40\0\x01\0\x08\
        LIST\0\0\0\x10INFOINAM\0\0\0\x03ab\0\0";
    agree(wav(Form::Rifx, Body::List { kind: *b"INFO", chunks: vec![title] }), bytes);
}
