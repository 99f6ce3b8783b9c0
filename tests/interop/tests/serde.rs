//! The packed forms through a text format and a binary one.

use crate::types::*;
use rig_rep::int::*;
use rig_rep::{Niched, prelude::*};

#[test]
fn a_packed_value_is_its_bytes() {
    let packed = Big { a: u4::new(1), b: 0x23 }.pack();
    assert_eq!(serde_json::to_string(&packed).unwrap(), "[18,48]");
    assert_eq!(serde_json::from_str::<Packed<Big>>("[18,48]").unwrap(), packed);
    assert_eq!(postcard::to_allocvec(&packed).unwrap(), [2, 0x12, 0x30]);
    assert_eq!(postcard::from_bytes(&[2, 0x12, 0x30]), Ok(packed));
}

#[test]
fn a_vector_is_its_length_and_its_bytes() {
    let vec = PackedVec::from([5, 2, 7].map(u3::new));
    assert_eq!(serde_json::to_string(&vec).unwrap(), "[3,[213,1]]");
    assert_eq!(serde_json::from_str::<PackedVec<u3>>("[3,[213,1]]").unwrap(), vec);
    assert_eq!(postcard::to_allocvec(&vec.as_slice()).unwrap(), [3, 2, 213, 1]);
    assert_eq!(postcard::from_bytes(&[3, 2, 213, 1]), Ok(vec));
}

#[test]
fn a_part_is_written_as_a_vector_of_its_own() {
    let mut vec = PackedVec::from([7, 5, 2, 7, 7].map(u3::new));
    assert_eq!(serde_json::to_string(&vec.slice(1..4)).unwrap(), "[3,[213,1]]");
    assert_eq!(postcard::to_allocvec(&vec.slice_mut(1..4)).unwrap(), [3, 2, 213, 1]);
    let mut bytes = Vec::new();
    ciborium::into_writer(&vec.slice(..2), &mut bytes).unwrap();
    assert_eq!(bytes, through_cbor(&PackedVec::from(vec.slice(..2))).0);
}

#[test]
fn input_is_validated() {
    for (json, cause) in
        [("[3]", "no variant"), ("[]", "length 0"), ("[1,1,1]", "length 3"), ("[256]", "256")]
    {
        let error = serde_json::from_str::<Packed<Suit>>(json).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    for (json, cause) in [
        ("[2,[12]]", "element 1: Suit"),
        ("[1,[4]]", "after the last element"),
        ("[5,[0]]", "take 2 bytes"),
        ("[1]", "length 1"),
    ] {
        let error = serde_json::from_str::<PackedVec<Suit>>(json).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    assert!(postcard::from_bytes::<Packed<Suit>>(&[1, 3]).is_err());
    assert!(postcard::from_bytes::<PackedVec<Suit>>(&[2, 1, 12]).is_err());
}

#[test]
fn a_claimed_length_allocates_nothing() {
    for len in [usize::MAX / 4, usize::MAX] {
        assert!(serde_json::from_str::<PackedVec<Suit>>(&format!("[{len},[0]]")).is_err());
    }
}

#[test]
fn ignored_padding_is_cleared_on_the_way_in() {
    assert_eq!(serde_json::from_str::<Packed<Loose>>("[31]").unwrap().as_bytes(), [0b1110]);
    assert_eq!(serde_json::from_str::<PackedVec<Loose>>("[1,[31]]").unwrap().as_bytes(), [0b1110]);
}

#[test]
fn a_niched_value_is_the_bytes_of_its_packed_form() {
    #[derive(Rep)]
    #[rep(target = u24, padding = keep)]
    struct Kept(#[rep(at = 0)] u4);

    let niched = Niched::new(&Big { a: u4::new(1), b: 0x23 });
    assert_eq!(serde_json::to_string(&niched).unwrap(), "[18,48]");
    assert_eq!(serde_json::from_str::<Niched<Big>>("[18,48]").unwrap(), niched);
    assert_eq!(postcard::to_allocvec(&niched).unwrap(), [2, 0x12, 0x30]);
    assert_eq!(postcard::from_bytes(&[2, 0x12, 0x30]), Ok(niched));
    assert_eq!(through_cbor(&Niched::new(&Some(0x0102_u16))), (vec![0x43, 1, 2, 1], Some(0x0102).into()));

    for json in ["[]", "[3]", "[0,0]"] {
        let error = serde_json::from_str::<Niched<Suit>>(json).unwrap_err();
        assert_eq!(error.to_string(), serde_json::from_str::<Packed<Suit>>(json).unwrap_err().to_string());
    }
    assert_eq!(format!("{:b}", serde_json::from_str::<Niched<Loose>>("[31]").unwrap()), "1110");
    assert_eq!(serde_json::from_str::<Niched<Kept>>("[1,2,3]").unwrap().to_bits(), u24::new(0x03_0201));
}

fn through_cbor<T: serde::Serialize + serde::de::DeserializeOwned>(value: &T) -> (Vec<u8>, T) {
    let mut bytes = Vec::new();
    ciborium::into_writer(value, &mut bytes).unwrap();
    let back = ciborium::from_reader(&bytes[..]).unwrap();
    (bytes, back)
}

#[test]
fn cbor_takes_any_size() {
    fn comes_back<const N: usize>() {
        let packed = [7u8; N].pack();
        let (bytes, back) = through_cbor(&packed);
        // RFC 8949: a byte string with a length of two bytes.
        assert_eq!(bytes[..4], [0x59, (N >> 8) as u8, N as u8, 7]);
        assert_eq!(back, packed);
    }
    comes_back::<4096>();
    comes_back::<4097>();
    let vec: PackedVec<u16> = (0..5000).collect();
    assert_eq!(through_cbor(&vec).1, vec);
}

#[test]
fn yaml_has_lists_of_numbers() {
    let packed = Big { a: u4::new(1), b: 0x23 }.pack();
    let vec = PackedVec::from([5, 2, 7].map(u3::new));
    assert_eq!(serde_norway::to_string(&packed).unwrap(), "- 18\n- 48\n");
    assert_eq!(serde_norway::from_str::<Packed<Big>>("[18, 48]").unwrap(), packed);
    assert_eq!(serde_norway::to_string(&vec).unwrap(), "- 3\n- - 213\n  - 1\n");
    assert_eq!(serde_norway::from_str::<PackedVec<u3>>("[3, [213, 1]]").unwrap(), vec);
    assert!(serde_norway::from_str::<Packed<Suit>>("[3]").is_err());
}

#[test]
fn bytes_that_a_text_format_wrote_as_a_string_load() {
    // The base64 is from RFC 4648.
    for json in [r#""foob""#, r#""Zm9vYg==""#] {
        assert_eq!(serde_json::from_str::<Packed<[u8; 4]>>(json).unwrap().as_bytes(), b"foob");
        assert_eq!(
            serde_json::from_str::<PackedVec<u16>>(&format!("[2,{json}]")).unwrap().as_bytes(),
            b"foob"
        );
    }
    assert!(serde_json::from_str::<Packed<[u8; 4]>>(r#""Zm9vYmE=""#).is_err());
}

#[test]
fn serde_derives_alongside() {
    #[derive(serde::Serialize, Rep, serde::Deserialize, Debug, PartialEq)]
    #[serde(rename_all = "UPPERCASE")]
    #[rep(endian = big)]
    struct Record {
        #[serde(default)]
        #[rep(pad_after = 8)]
        id: u16,
    }
    let record: Record = serde_json::from_str(r#"{"ID": 258}"#).unwrap();
    assert_eq!(record.to_bytes(), [1, 2, 0]);
    assert_eq!(Record::unpack(&[1, 2, 0]), Ok(record));
}

#[test]
fn what_a_codec_would_not_load_is_not_serialised() {
    /// It encodes what it never decodes.
    struct OneWay;

    impl Codec for OneWay {
        type Repr = u8;

        fn encode(_: &Self) -> u8 {
            0
        }

        fn decode(_: u8) -> Option<Self> {
            None
        }
    }

    assert!(serde_json::to_string(&OneWay.pack()).is_err());
    assert!(serde_json::to_string(&PackedVec::from([OneWay])).is_err());
}
