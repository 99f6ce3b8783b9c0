//! Saving and opening files.

use crate::types::*;
use rig_rep::collections::file::{self, FileError};
use rig_rep::{PackedSlice, PackedSliceMut, SliceError, int::*, prelude::*};
use std::io::{self, BufWriter, ErrorKind, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

fn saved<T: Rep>(slice: PackedSlice<'_, T>) -> Vec<u8> {
    let mut file = Vec::new();
    slice.save(&mut file).unwrap();
    file
}

fn suits() -> Vec<u8> {
    saved(PackedVec::from([Suit::Spades, Suit::Hearts, Suit::Clubs, Suit::Hearts, Suit::Spades]).as_slice())
}

/// The error of each way in that verifies, which must all agree.
#[track_caller]
fn refusal<T: Sample>(file: &[u8]) -> FileError {
    let error = PackedVec::<T>::load_bytes(file).unwrap_err();
    assert_eq!(PackedSlice::<T>::open(file), Err(error));
    assert_eq!(PackedSliceMut::<T>::edit(&mut file.to_vec(), |_| ()), Err(error));
    let from_reader = PackedVec::<T>::load(file).unwrap_err();
    assert_eq!(from_reader.kind() == ErrorKind::UnexpectedEof, matches!(error, FileError::CutShort { .. }));
    assert_eq!(from_reader.downcast::<FileError>().unwrap(), error);
    error
}

/// Changes part of a header, and makes its checksum fit.
fn forged(mut file: Vec<u8>, at: usize, bytes: &[u8]) -> Vec<u8> {
    file[at..at + bytes.len()].copy_from_slice(bytes);
    let checksum = crc32fast::hash(&file[..36]);
    file[36..40].copy_from_slice(&checksum.to_le_bytes());
    file
}

/// The bytes are Python's, from the manual's table:
///
/// ```python
/// body = bytes.fromhex("2361458907")
/// head = b"\x89RIGREP\n" + struct.pack("<IIQQI", 1, 12, 3, 0x7c83470a3a617321, zlib.crc32(body))
/// print((head + struct.pack("<I", zlib.crc32(head)) + body).hex(" "))
/// ```
#[test]
fn the_bytes_never_change() {
    const FILE: [u8; 45] = [
        0x89, 0x52, 0x49, 0x47, 0x52, 0x45, 0x50, 0x0a, 0x01, 0x00, 0x00, 0x00, 0x0c, 0x00, 0x00, 0x00, 0x03,
        0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x21, 0x73, 0x61, 0x3a, 0x0a, 0x47, 0x83, 0x7c, 0x25, 0xcb,
        0xad, 0xc1, 0xf2, 0x46, 0x04, 0x4c, 0x23, 0x61, 0x45, 0x89, 0x07,
    ];
    let vec = PackedVec::from([0x123, 0x456, 0x789].map(u12::new));
    assert_eq!(saved(vec.as_slice()), FILE);
    assert_eq!(PackedVec::load_bytes(&FILE), Ok(vec));
}

#[test]
fn any_part_is_saved_as_a_stream_of_its_own() {
    fn check<T: Sample>() {
        let plain = samples::<T>(&mut fastrand::Rng::with_seed(10), 2000);
        let all = PackedVec::from(&plain[..]);
        for range in [0..0, 0..2000, 0..5, 3..4, 1..1998] {
            let part = all.slice(range.clone());
            let copy = PackedVec::from(&plain[range]);
            let file = saved(part);
            let mut buffer = vec![0xff; part.saved_len() + 1];
            assert_eq!((&file[40..], file::verify(&file)), (copy.as_bytes(), Ok(())));
            assert_eq!(part.save_into(&mut buffer), Ok(file.len()));
            assert_eq!(buffer.split_last(), Some((&0xff, &file[..])));

            let opened = PackedSlice::<T>::open(&file).unwrap();
            assert!(opened == part && opened.as_bytes().as_ptr() == file[40..].as_ptr());
            assert!(
                PackedVec::load_bytes(&file).unwrap() == copy && PackedVec::load(&file[..]).unwrap() == copy
            );
        }
    }
    check::<()>();
    check::<u27>();
    check::<BigOdd>();
}

#[test]
fn a_short_buffer_is_left_untouched() {
    let mut buffer = [7; 40];
    let error = PackedVec::from([1_u8]).save_into(&mut buffer);
    assert_eq!((error, buffer), (Err(SliceError::Length { expected: 41, found: 40 }), [7; 40]));
}

#[test]
fn any_flipped_bit_is_reported_as_damage() {
    for bit in 0..suits().len() * 8 {
        let mut file = suits();
        file[bit / 8] ^= 1 << (bit % 8);
        let expected = if bit < 320 { FileError::DamagedHeader } else { FileError::DamagedElements };
        assert_eq!((refusal::<Suit>(&file), file::verify(&file)), (expected, Err(expected)));
        // Without the checksum, only damage that leaves a valid stream goes unseen.
        let is_valid = bit >= 320 && PackedSlice::<Suit>::from_bytes(&file[40..], 5).is_ok();
        assert_eq!(PackedSlice::<Suit>::open_without_checksum(&file).err(), (!is_valid).then_some(expected));
    }
}

#[test]
fn a_wrong_length_says_how_long_the_file_should_be() {
    let file = suits();
    for len in 0..file.len() {
        let expected = FileError::CutShort { expected: if len < 40 { 40 } else { 42 }, found: len as u64 };
        assert_eq!(
            (refusal::<Suit>(&file[..len]), PackedSlice::<Suit>::open_without_checksum(&file[..len])),
            (expected, Err(expected))
        );
    }
    let twice = file.repeat(2);
    assert_eq!(PackedSlice::<Suit>::open(&twice), Err(FileError::TrailingBytes { expected: 42, found: 84 }));

    // A reader stops at the end of each.
    let mut reader = &twice[..];
    let both = [(); 2].map(|()| PackedVec::<Suit>::load(&mut reader).unwrap().len());
    assert_eq!((both, reader.len()), ([5, 5], 0));
}

#[test]
fn errors_say_which_it_is() {
    let says = |error: FileError, text: &str| assert!(error.to_string().contains(text), "{error}");
    says(refusal::<Suit>(b"GIF89a"), "not a file of packed values");
    says(refusal::<Suit>(&[0; 100]), "not a file of packed values");
    says(refusal::<Suit>(&forged(suits(), 8, &[2])), "version 2");
    says(refusal::<Suit>(&forged(suits(), 8, &[0])), "damaged");
    says(refusal::<Suit>(&suits()[..41]), "cut short: it needs 42 bytes, but has 41");
    says(refusal::<u3>(&suits()), "another type: its elements have 2 bits");
    let same_width = FileError::OtherType {
        expected_bits: 2,
        found_bits: 2,
        expected_schema: u2::LAYOUT.schema(),
        found_schema: Suit::LAYOUT.schema(),
    };
    assert_eq!(
        (refusal::<u2>(&suits()), PackedSlice::<u2>::open_without_checksum(&suits())),
        (same_width, Err(same_width))
    );
}

#[test]
fn a_refused_value_is_not_mistaken_for_damage() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(validate = Self::is_even)]
    struct Even(u8);

    impl Even {
        fn is_even(&self) -> bool {
            self.0 & 1 == 0
        }
    }

    // It has the schema of a `u8`, as if `validate` had been added since.
    let file = saved(PackedVec::from([2_u8, 3]).as_slice());
    for error in
        [PackedSlice::<Even>::open(&file), PackedSlice::open_without_checksum(&file)].map(Result::unwrap_err)
    {
        assert!(matches!(error, FileError::Invalid(error) if error.index() == Some(1)), "{error}");
    }
}

#[test]
fn what_a_codec_would_not_load_is_not_saved() {
    /// It encodes numbers that it does not decode.
    #[derive(Debug)]
    struct Percent(u8);

    impl Codec for Percent {
        type Repr = u8;

        fn encode(value: &Self) -> u8 {
            value.0
        }

        fn decode(number: u8) -> Option<Self> {
            (number <= 100).then_some(Self(number))
        }
    }

    let shares = PackedVec::from([Percent(7), Percent(101)]);
    let mut file = Vec::new();
    assert_eq!(shares.save(&mut file).unwrap_err().kind(), std::io::ErrorKind::InvalidInput);
    assert_eq!(shares.save_into(&mut [0; 42]).unwrap_err().index(), Some(1));
    assert!(file.is_empty());

    shares.slice(..1).save(&mut file).unwrap();
    let edited = PackedSliceMut::edit(&mut file, |mut shares| shares.set(0, Percent(101)));
    assert!(matches!(edited, Err(FileError::Invalid(_))), "{edited:?}");
}

#[test]
fn a_claimed_length_allocates_nothing() {
    let claiming = |len: u64| refusal::<Suit>(&forged(suits(), 16, &len.to_le_bytes()));
    let len = usize::MAX as u64 / 2;
    assert_eq!(claiming(len), FileError::CutShort { expected: 40 + len.div_ceil(4), found: 42 });
    assert_eq!(claiming(u64::MAX), FileError::TooLarge { len: u64::MAX });
}

#[test]
fn an_error_of_the_stream_is_passed_on() {
    struct Broken;

    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(ErrorKind::ConnectionReset.into())
        }
    }

    let error = PackedVec::<Suit>::load(suits()[..41].chain(Broken)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::ConnectionReset);
    assert_eq!(PackedVec::from([1_u8]).save(&mut [0; 40][..]).unwrap_err().kind(), ErrorKind::WriteZero);
}

#[test]
fn a_buffer_does_not_hide_an_error_of_its_writer() {
    for room in 0..42 {
        let mut full = vec![0; room];
        let error = PackedVec::from([1_u8, 2]).save(BufWriter::new(&mut full[..])).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::WriteZero);
    }
}

#[test]
fn ignored_padding_is_cleared_by_loading() {
    let file = saved(PackedSlice::<Loose>::from_bytes(&[31], 1).unwrap());
    assert_eq!(PackedVec::<Loose>::load(&file[..]).unwrap().as_bytes(), [0b1110]);
}

#[test]
fn an_edit_leaves_a_good_checksum_even_if_it_panics() {
    let mut file = suits();
    assert_eq!(
        PackedSliceMut::<Suit>::edit(&mut file, |mut suits| suits.update(4, |suit| *suit = Suit::Clubs)),
        Ok(())
    );
    let fill = |mut suits: PackedSliceMut<'_, Suit>| (2..=5).for_each(|index| suits.swap(0, index));
    catch_unwind(AssertUnwindSafe(|| PackedSliceMut::edit(&mut file, fill))).unwrap_err();
    let expected = [Suit::Clubs, Suit::Hearts, Suit::Spades, Suit::Clubs, Suit::Hearts];
    assert_eq!(PackedVec::load_bytes(&file), Ok(expected.into()));
}
