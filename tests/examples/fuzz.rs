//! Random bytes into `unpack`, for every type of every example.

use crate::floor::Floor;
use crate::{can, compact::*, dns, ipv4, register, riscv, settings};
use rig_rep::layout::{Content, Variant};
use rig_rep::{ErrorKind, prelude::*};

const ROUNDS: usize = 3000;

/// Whether the bytes hold what the variant's parts say that they must.
fn describes<T: Rep>(variant: Variant, bytes: &[u8]) -> bool {
    let byte = |index: usize| {
        bytes[if T::LAYOUT.format().is_big_endian() { bytes.len() - 1 - index } else { index }]
    };
    variant.parts().all(|part| {
        let value =
            || part.bits().rfold(0, |value, bit| 2 * value + u128::from(byte(bit / 8) >> (bit % 8) & 1));
        match part.content() {
            Content::Tag(fixed) | Content::Constant(fixed) => value() == fixed,
            Content::Padding => value() == 0 || !T::CANONICAL,
            Content::Number { first, last } => (first..=last).contains(&value()),
            Content::Choice => part.inside().any(|inner| describes::<T>(inner, bytes)),
            _ => true,
        }
    })
}

/// Walks from `start`, which is valid, so that most tries are near misses. Gives the refusals.
fn fuzz<T: Pack>(start: &[u8]) -> usize {
    let mut rng = fastrand::Rng::with_seed(T::BITS as u64);
    let mut valid = start.to_vec();
    let accepted = Floor::new(&format!("damaged bytes that unpack as {}", T::LAYOUT.name()), 3);
    let mut refusals = 0;
    valid.resize(T::BYTES, 0);
    for _ in 0..ROUNDS {
        let mut bytes = valid.clone();
        let at = rng.usize(..T::BYTES);
        match rng.u8(..8) {
            0 => rng.fill(&mut bytes),
            1 => bytes[at..].fill(if rng.bool() { 0xff } else { 0 }),
            2 | 3 => bytes[at] = rng.u8(..),
            _ => bytes[at] ^= 1 << rng.u8(..8),
        }
        let unpacked = T::unpack(&bytes);
        accepted.count(unpacked.is_ok());
        match unpacked {
            Ok(value) => {
                assert!(!T::CANONICAL || value.pack().as_bytes() == bytes, "{bytes:x?}");
                assert!(T::LAYOUT.variants().any(|variant| describes::<T>(variant, &bytes)), "{bytes:x?}");
                valid = bytes;
            }
            Err(error) => {
                refusals += 1;
                let text = error.to_string();
                let path = error.path().to_string();
                assert!(path.starts_with(T::LAYOUT.name()) && text.starts_with(&path), "{text}");
                // None of these types has a check of its own, so the layout must explain the fault.
                assert!(!matches!(error.kind(), ErrorKind::Length | ErrorKind::Refused), "{text}");
                assert!(
                    error.bits().is_some_and(|bits| !bits.is_empty() && bits.end <= 8 * T::BYTES),
                    "{text}"
                );
            }
        }
    }
    for variant in T::LAYOUT.variants() {
        assert_eq!(variant.parts().map(|part| part.bits().len()).sum::<usize>(), T::BITS, "{variant:?}");
    }
    for len in [0, T::BYTES - 1, T::BYTES + 1] {
        assert_eq!(T::unpack(&vec![0; len]).err().map(|error| error.kind()), Some(ErrorKind::Length));
    }
    refusals
}

/// For types that refuse some bytes, each with its first byte if zeros are not valid.
macro_rules! partial {
    ($($ty:ty $(= $start:literal)?),* $(,)?) => {$(
        assert!(fuzz::<$ty>(&[$($start)?]) > 0, "{} refused nothing", stringify!($ty));
    )*};
}

#[test]
fn settings_unpack_or_say_why_not() {
    use settings::*;
    partial!(Set1, Set2, Plain, Flat, Aligned, Settings);
}

#[test]
fn compact_shapes_unpack_or_say_why_not() {
    partial!(Edge = 1, Side, Piece, Board, Colour, Cell, Key, Answers);
    partial!(CompactEdge, CompactBoard, CompactCell, CompactKey, CompactAnswers);
    partial!(DenseEdge, DenseBoard, DenseCell, DenseKey, DenseAnswers);
}

#[test]
fn formats_unpack_or_say_why_not() {
    partial!(ipv4::Ipv4 = 0x45, riscv::Instr = 0x13, riscv::Compressed = 0x01);
    partial!(register::Gain, can::CanId, dns::Opcode);
    assert_eq!([fuzz::<dns::Header>(&[]), fuzz::<riscv::Parcel>(&[])], [0, 0]);
    assert_eq!(
        [fuzz::<register::Control>(&[]), fuzz::<register::Status>(&[]), fuzz::<register::Sample>(&[])],
        [0; 3]
    );
}
