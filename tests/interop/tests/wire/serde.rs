//! The forms that serde gives the field types of `wire`, and what it refuses.

use rig_rep::{Const, int::*, wire::*};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::fmt::Debug;

#[track_caller]
fn is_stored_as<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, json: &str, postcard: &[u8]) {
    assert_eq!(serde_json::to_string(&value).unwrap(), json);
    assert_eq!(postcard::to_allocvec(&value).unwrap(), postcard);
    assert_eq!(serde_json::from_str::<T>(json).unwrap(), value);
    assert_eq!(postcard::from_bytes::<T>(postcard).unwrap(), value);
}

#[track_caller]
fn refuses<T: DeserializeOwned + Debug>(json: &str, cause: &str) {
    let error = serde_json::from_str::<T>(json).unwrap_err().to_string();
    assert!(error.contains(cause), "{error}");
}

#[test]
fn a_varint_is_its_number() {
    is_stored_as(Leb128::new(200u8), "200", &[200]);
    is_stored_as(Vlq::new(u7::new(100)), "100", &[100]);
    is_stored_as(ZigZag::new(-2i8), "-2", &[0xfe]);
    is_stored_as(ProtoInt::new(-2i8), "-2", &[0xfe]);
    is_stored_as(QuicInt::from(37), "37", &[37]);

    refuses::<Leb128<u7>>("128", "128");
    refuses::<ZigZag<NonZero<i8>>>("0", "must");
    refuses::<QuicInt>("4611686018427387904", "below 2 to the power of 62");
}

#[test]
fn a_varint_of_any_width_names_its_width() {
    type Padded = AnyWidth<Leb128<u16>>;
    let five = Leb128::new(5);
    is_stored_as(Padded::with_width(five, 3).unwrap(), r#"{"value":5,"width":3}"#, &[5, 3]);
    assert_eq!(serde_json::from_str::<Padded>(r#"{"width":2,"value":5}"#).unwrap().width(), 2);
    assert_eq!(serde_json::from_str::<Padded>(r#"{"value":300}"#).unwrap().width(), 2);

    refuses::<Padded>(r#"{"value":300,"width":1}"#, "no form whose width is 1");
    refuses::<Padded>(r#"{"value":5,"width":4}"#, "no form whose width is 4");
    refuses::<AnyWidth<QuicInt>>(r#"{"value":5,"width":3}"#, "no form whose width is 3");
    refuses::<Padded>(r#"{"width":2}"#, "missing field `value`");
    refuses::<Padded>(r#"{"value":5,"value":6}"#, "duplicate field `value`");
    refuses::<Padded>(r#"{"value":5,"wide":2}"#, "unknown field `wide`");
}

#[test]
fn an_implied_field_is_none_and_takes_no_number() {
    type Padded = Implied<AnyWidth<Leb128<u16>>>;
    is_stored_as(Implied::<u8>::new(), "null", &[0]);
    is_stored_as(Padded::new(), "null", &[0]);
    is_stored_as(Padded::with_width(2).unwrap(), r#"{"width":2}"#, &[1, 2]);

    refuses::<Implied<u8>>("2", "leave it out");
    refuses::<Padded>("2", "width");
    refuses::<Padded>(r#"{"width":4}"#, "no form whose width is 4");
    refuses::<Padded>(r#"{"width":0}"#, "no form whose width is 0");
    refuses::<Padded>(r#"{"value":2}"#, "unknown field `value`");
}

#[test]
fn the_forms_pass_through_serdes_own_buffering() {
    #[derive(Wire, Serialize, Deserialize, Debug, PartialEq)]
    #[serde(tag = "type")]
    enum Frame {
        Data {
            stream: AnyWidth<QuicInt>,
            len: Implied<u8>,
            #[rep(bytes = len)]
            text: String,
        },
    }
    let json = r#"{"stream":{"value":37,"width":2},"text":"hi","type":"Data"}"#;
    assert_eq!(serde_json::from_str::<Frame>(json).unwrap().to_wire().unwrap(), b"\0\x40\x25\x02hi");
}

#[test]
fn a_list_has_the_form_of_a_vec() {
    // It is not `Clone`.
    #[derive(Wire, Serialize, Deserialize, Debug, PartialEq)]
    #[rep(params(version: u8))]
    struct Entry(Leb128<u32>, #[rep(when = version >= 2)] Option<u8>);

    let entries = [Entry(Leb128::new(300), Some(7)), Entry(Leb128::new(1), Some(8))];
    let read = List::<Entry, u8>::from_wire_with(&[0xac, 2, 7, 1, 8], 2).unwrap();
    for list in [read, List::new(&entries)] {
        assert_eq!(serde_json::to_string(&list).unwrap(), "[[300,7],[1,8]]");
        let stored = postcard::to_allocvec(&list).unwrap();
        assert_eq!(postcard::from_bytes::<Vec<Entry>>(&stored).unwrap(), entries);
        let mut cbor = Vec::new();
        ciborium::into_writer(&list, &mut cbor).unwrap();
        assert_eq!(ciborium::from_reader::<Vec<Entry>, _>(&cbor[..]).unwrap(), entries);
    }
}

#[derive(Wire, Serialize, Deserialize, Debug, PartialEq)]
#[rep(endian = big)]
struct Samples<'a>(
    #[rep(rest)]
    #[serde(borrow, with = "list_as_bytes")]
    List<'a, NonZero<u16>>,
);

#[test]
fn a_list_as_bytes_keeps_its_byte_order_and_is_validated() {
    let read = Samples::from_wire(&[1, 2]).unwrap();
    let elements = [NonZero::new(0x102).unwrap()];
    let built = Samples(List::new(&elements));
    assert_eq!(postcard::to_allocvec(&read).unwrap(), [1, 2, 1, 2]);
    assert_eq!(postcard::to_allocvec(&built).unwrap(), [0, 2, 2, 1]);
    assert_eq!(postcard::from_bytes::<Samples>(&[1, 2, 1, 2]).unwrap(), built);
    assert_eq!(postcard::from_bytes::<Samples>(&[0, 2, 2, 1]).unwrap(), built);

    assert!(postcard::from_bytes::<Samples>(&[0, 2, 0, 0]).is_err());
    assert!(postcard::from_bytes::<Samples>(&[0, 3, 2, 1, 1]).is_err());
}

#[test]
fn a_built_list_as_bytes_may_be_long_but_must_be_writable() {
    for len in [128, 129, 5000] {
        let elements: Vec<_> = (1..=len).filter_map(NonZero::new).collect();
        let samples = Samples(List::new(&elements));
        assert_eq!(
            postcard::from_bytes::<Samples>(&postcard::to_allocvec(&samples).unwrap()).unwrap(),
            samples
        );
    }

    #[derive(Wire)]
    struct Name<'a>(#[rep(until = 0u8)] &'a str);
    #[derive(Serialize)]
    struct Names<'a>(#[serde(with = "list_as_bytes")] List<'a, Name<'a>>);
    let error = serde_json::to_string(&Names(List::new(&[Name("a\0b")]))).unwrap_err();
    assert!(error.to_string().contains("holds its own terminator"), "{error}");
}

#[test]
fn a_list_as_bytes_may_have_elements_that_only_one_byte_order_tells_apart() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(untagged)]
    enum Code {
        Short(Const<u8, 1>),
        Long(Const<u16, 0x0201>),
    }
    #[derive(Wire, Serialize, Deserialize, Debug, PartialEq)]
    #[rep(endian = big)]
    struct Codes<'a>(
        #[rep(rest)]
        #[serde(borrow, with = "list_as_bytes")]
        List<'a, Code>,
    );

    let elements = [Code::Long(Const::new()), Code::Short(Const::new())];
    let codes = Codes(List::new(&elements));
    let stored = postcard::to_allocvec(&codes).unwrap();
    assert_eq!(stored, [1, 3, 2, 1, 1]);
    assert_eq!(postcard::from_bytes::<Codes>(&stored).unwrap(), codes);
    assert!(postcard::from_bytes::<Codes>(&[0, 2, 1, 2]).is_err());
}
