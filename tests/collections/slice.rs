//! `PackedSlice` on bytes that may be anything.

use crate::floor::Floor;
use crate::types::*;
use fastrand::Rng;
use rig_rep::int::*;
use rig_rep::prelude::*;
use rig_rep::{PackedSlice, SliceError};
use std::convert::Infallible;

/// What opening must give: each element is moved to bytes of its own, a bit at a time, and unpacked.
fn expected<T: Rep>(bytes: &[u8], len: usize) -> Result<Vec<T>, SliceError> {
    let format = T::LAYOUT.format();
    let size = (len * T::BITS).div_ceil(8);
    if bytes.len() != size {
        return Err(SliceError::Length { expected: size, found: bytes.len() });
    }
    let big = format.is_big_endian();
    let bit = |at: usize| bytes[at / 8] >> if big { 7 - at % 8 } else { at % 8 } & 1;
    let slack = if format.is_msb_first() { T::BYTES * 8 - T::BITS } else { 0 };
    let values = (0..len).map(|index| {
        let mut record = vec![0; T::BYTES];
        for rank in 0..T::BITS {
            let at = index * T::BITS + if big { T::BITS - 1 - rank } else { rank };
            record[(slack + rank) / 8] |= bit(at) << ((slack + rank) % 8);
        }
        if big {
            record.reverse();
        }
        T::unpack(&record).map_err(|error| SliceError::Element { index, error })
    });
    let values = values.collect::<Result<_, _>>()?;
    if (len * T::BITS..size * 8).any(|at| bit(at) == 1) { Err(SliceError::TrailingBits) } else { Ok(values) }
}

for_each_type!(opens_exactly_the_valid_streams);

fn opens_exactly_the_valid_streams<T: Sample>() {
    let rng = &mut Rng::with_seed(4);
    let valid = Floor::new("damaged streams that open", 4);
    let invalid = Floor::new("damaged streams that are refused", 4);
    for _ in 0..200 {
        let mut len = rng.usize(..12);
        let mut bytes = stream_of(&samples::<T>(rng, len));
        match rng.u8(..10) {
            0 => rng.fill(&mut bytes),
            1 => bytes.resize(rng.usize(..bytes.len() + 3), 0),
            2 => len = rng.usize(..len + 3),
            _ if bytes.is_empty() => {}
            _ => (0..rng.u8(1..4)).for_each(|_| {
                let at = rng.usize(..bytes.len());
                bytes[at] ^= 1 << rng.u8(..8);
            }),
        }
        let opened = PackedSlice::<T>::from_bytes(&bytes, len);
        assert_eq!(opened.map(|slice| slice.iter().collect()), expected::<T>(&bytes, len), "{bytes:02x?}");
        invalid.count(opened.is_err());
        let Some(slice) = valid.keep(opened.ok()) else { continue };
        // Ignored padding is in the borrowed bytes, and makes no difference.
        let repacked: PackedVec<T> = slice.iter().collect();
        assert_eq!(slice.as_bytes(), bytes);
        assert_eq!((slice, hash_of(&slice)), (repacked.as_slice(), hash_of(&repacked)));
        assert_eq!(PackedVec::from_bytes(&bytes, len), Ok(repacked));
    }
}

#[test]
fn errors_say_what_is_wrong() {
    let open = |bytes: &[u8], len| PackedSlice::<Suit>::from_bytes(bytes, len).unwrap_err();
    let bad = open(&[0, 0b11_00], 6);
    assert_eq!(bad.index(), Some(5));
    assert!(bad.to_string().starts_with("element 5: Suit"), "{bad}");
    assert_eq!(open(&[0, 0], 4).to_string(), "the elements take 1 byte, but the buffer has 2");
    assert_eq!(open(&[0b01_00_00], 2), SliceError::TrailingBits);
    // Twice this wraps to zero.
    let len = usize::MAX / 2 + 1;
    assert_eq!(open(&[], len), SliceError::Overflow { len });
}

#[test]
fn any_number_of_empty_elements_opens_at_once() {
    let units = PackedVec::<()>::from_bytes(&[], usize::MAX).unwrap();
    assert_eq!((units.len(), units.iter().nth(usize::MAX - 1)), (usize::MAX, Some(())));
    assert_eq!(PackedSlice::<Infallible>::from_bytes(&[], 0), Ok(PackedSlice::default()));
    assert_eq!(PackedSlice::<Infallible>::from_bytes(&[], usize::MAX).unwrap_err().index(), Some(0));
}

#[test]
fn ignored_padding_is_all_that_equality_ignores() {
    let open = |bytes| PackedSlice::<Loose>::from_bytes(bytes, 1).unwrap();
    assert_eq!(open(&[0b11011]), open(&[0b01010]));
    assert_ne!(open(&[0b11011]), open(&[0b11001]));
    assert_ne!(hash_of(&open(&[0b11011])), hash_of(&open(&[0b11001])));
    assert_eq!(open(&[0b11011]).first(), Some(Loose { a: u3::new(5) }));
}
