//! Declarations that derive all three, and have each of our field types.

use crate::defmt::sends;
use crate::floor::Floor;
use arbitrary::{Arbitrary, Unstructured};
use defmt::Format;
use rig_rep::register::Lenient;
use rig_rep::{Char8, Const, Niched, OneNan, Unknown, int::*, prelude::*, wire::*};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::fmt::Debug;

#[derive(Rep, Arbitrary, Format, Serialize, Deserialize, Clone, Copy, Debug, PartialEq)]
#[rep(target = u8)]
enum Protocol {
    #[rep(tag = 6)]
    Tcp,
    #[rep(tag = 17)]
    Udp,
    Other(Unknown<Self, u8>),
}

/// RFC 791.
#[derive(Wire, Arbitrary, Format, Serialize, Deserialize, Debug, PartialEq)]
#[rep(endian = big)]
struct Ipv4 {
    version: Const<u4, 4>,
    ihl: Implied<Ranged<u4, 5, 15>>,
    dscp: u6,
    ecn: u2,
    total_len: Implied<u16>,
    id: u16,
    flags: u3,
    fragment: u13,
    ttl: NonZero<u8>,
    protocol: Protocol,
    sum: u16,
    addresses: [[u8; 4]; 2],
    #[rep(count = ihl - 5)]
    options: Vec<u32>,
    #[rep(bytes = total_len - 4 * ihl)]
    payload: Vec<u8>,
}

#[derive(Rep, Arbitrary, Format, Serialize, Deserialize, Clone, Copy, Debug, PartialEq)]
#[rep(target = u8)]
enum Speed {
    Slow = 1,
    Fast = 200,
}

#[derive(Wire, Arbitrary, Format, Serialize, Deserialize, Debug, PartialEq)]
enum Item {
    Groups(Leb128<u28>, Leb128<i20>, Vlq<NonZero<u14>>),
    Protobuf { small: ZigZag<i32>, plain: ProtoInt<i64> },
    Quic(QuicInt, AnyWidth<QuicInt>, AnyWidth<ZigZag<i9>>),
    Bits(i3, Multiple<u5, 4>, Char8, Lenient<Speed>),
    Packed(Packed<Speed>, Niched<Speed>),
    Section(Implied<AnyWidth<Leb128<u32>>>, #[rep(bytes = _0)] String),
    Flagged(Implied<bool>, u7, #[rep(when = _0)] Option<Box<u24>>),
}

/// Requires that each format gives back an equal value, with the same bytes on the wire.
#[track_caller]
fn survives<T>(value: &T)
where
    T: for<'a> Wire<'a, Args = ()> + Serialize + DeserializeOwned + PartialEq + Debug,
{
    let mut cbor = Vec::new();
    ciborium::into_writer(value, &mut cbor).unwrap();
    let copies: [T; 4] = [
        serde_json::from_str(&serde_json::to_string(value).unwrap()).unwrap(),
        serde_norway::from_str(&serde_norway::to_string(value).unwrap()).unwrap(),
        ciborium::from_reader(&cbor[..]).unwrap(),
        postcard::from_bytes(&postcard::to_allocvec(value).unwrap()).unwrap(),
    ];
    for copy in copies {
        assert_eq!(copy, *value);
        assert_eq!(copy.to_wire(), value.to_wire());
    }
}

fn drawn<T: for<'a> Arbitrary<'a>>(count: usize) -> impl Iterator<Item = T> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..count).map(move |_| {
        let bytes: Vec<u8> = (0..200).map(|_| random.u8(..)).collect();
        T::arbitrary(&mut Unstructured::new(&bytes)).unwrap()
    })
}

const PACKET: &[u8] =
    b"\x46\xb9\x00\x1a\x12\x34\x41\x23\x40\x84\xab\xcd\x0a\0\0\x01\x0a\0\0\x02\x94\x04\0\0hi";

#[test]
fn a_packet_is_its_fields_in_json() {
    let json = concat!(
        r#"{"version":4,"ihl":null,"dscp":46,"ecn":1,"total_len":null,"id":4660,"flags":2,"fragment":291,"#,
        r#""ttl":64,"protocol":{"Other":132},"sum":43981,"addresses":[[10,0,0,1],[10,0,0,2]],"#,
        r#""options":[2483290112],"payload":[104,105]}"#,
    );
    assert_eq!(serde_json::to_string(&Ipv4::from_wire(PACKET).unwrap()).unwrap(), json);

    let without_lengths = json.replace(r#""ihl":null,"#, "").replace(r#""total_len":null,"#, "");
    assert_eq!(serde_json::from_str::<Ipv4>(&without_lengths).unwrap().to_wire().unwrap(), PACKET);
}

#[test]
fn a_packet_sends_its_fields_to_defmt() {
    sends(&Ipv4::from_wire(PACKET).unwrap(), &[&[46], &[0x34, 0x12], &[0x23, 0x01], &[132], b"hi"]);
}

#[test]
fn arbitrary_packets_keep_the_law_and_survive_serde() {
    let fitting = Floor::new("packets whose options fit", 90);
    for packet in drawn::<Ipv4>(200) {
        survives(&packet);
        fitting.count(packet.options.len() <= 10);
        if packet.options.len() <= 10 {
            check_law(&[packet], &mut [0; 4096]).unwrap();
        }
    }
}

#[test]
fn arbitrary_items_keep_the_law_and_survive_serde() {
    let known = Floor::new("lenient fields that hold a value", 25);
    let reserved = Floor::new("lenient fields that hold a reserved word", 25);
    for item in drawn::<Item>(700) {
        survives(&item);
        if let Item::Bits(.., speed) = &item {
            known.count(speed.get().is_ok());
            reserved.count(speed.get().is_err());
        }
        check_law(&[item], &mut [0; 4096]).unwrap();
    }
}

#[test]
fn the_width_of_a_padded_length_survives_serde() {
    let bytes = b"\x05\x82\x80\x00hi";
    let section = Item::from_wire(bytes).unwrap();
    assert_eq!(section.to_wire().unwrap(), bytes);
    assert_eq!(serde_json::to_string(&section).unwrap(), r#"{"Section":[{"width":3},"hi"]}"#);
    survives(&section);
}

#[test]
fn varints_send_their_numbers_to_defmt() {
    let groups = Item::from_wire(b"\x00\xb9\x64\x7e\xc0\x00").unwrap();
    sends(&groups, &[&12857u32.to_le_bytes(), &(-2i32).to_le_bytes(), &0x2000u16.to_le_bytes()]);
    let protobuf = Item::Protobuf { small: ZigZag::new(-500), plain: ProtoInt::new(-7) };
    sends(&protobuf, &[&(-500i32).to_le_bytes(), &(-7i64).to_le_bytes()]);
    let quic = Item::from_wire(b"\x02\x7b\xbd\x40\x25\x03").unwrap();
    sends(&quic, &[&15293u64.to_le_bytes(), &37u64.to_le_bytes(), &(-2i16).to_le_bytes()]);
}

#[derive(Wire, Arbitrary, Format, Serialize, Deserialize, Debug, PartialEq)]
#[rep(endian = big)]
struct Borrowing<'a> {
    count: Implied<u8>,
    gain: OneNan<f32>,
    #[rep(count = count)]
    #[serde(borrow, with = "rig_rep::wire::list_as_bytes")]
    samples: List<'a, u16>,
    #[rep(rest)]
    name: &'a str,
}

#[test]
fn a_type_that_borrows_has_all_three() {
    let bytes = b"\x02\x3f\xc0\0\0\x12\x34\x56\x78left";
    let read = Borrowing::from_wire(bytes).unwrap();
    sends(&read, &[&1.5f32.to_le_bytes(), &[0x34, 0x12], &[0x78, 0x56], b"left"]);

    let stored = postcard::to_allocvec(&read).unwrap();
    assert_eq!(postcard::from_bytes::<Borrowing>(&stored).unwrap().to_wire().unwrap(), bytes);

    let lists = Floor::new("values with a list", 25);
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let bytes: Vec<u8> = (0..200).map(|_| random.u8(..)).collect();
        let value = Borrowing::arbitrary(&mut Unstructured::new(&bytes)).unwrap();
        lists.count(!value.samples.is_empty());
        let stored = postcard::to_allocvec(&value).unwrap();
        assert_eq!(postcard::from_bytes::<Borrowing>(&stored).unwrap(), value);
    }
}

#[derive(Wire, Arbitrary, Format, Serialize, Deserialize, Debug, PartialEq)]
#[rep(bit_stream, endian = big)]
struct Slice {
    id: ExpGolomb<Ranged<u8, 0, 31>>,
    count: Implied<ExpGolomb<u32>>,
    #[rep(count = count)]
    offsets: Vec<ExpGolomb<i16>>,
    boundary: ByteBoundary,
    level: u8,
}

#[test]
fn a_bit_stream_has_all_three() {
    // By tables 9-2 and 9-3 of H.264, these are 3, 2, -1 and 2.
    let bytes = [0b0010_0011, 0b0110_0100, 9];
    let slice = Slice::from_wire(&bytes).unwrap();
    let json = r#"{"id":3,"count":null,"offsets":[-1,2],"boundary":null,"level":9}"#;
    assert_eq!(serde_json::to_string(&slice).unwrap(), json);
    let terse: Slice = serde_json::from_str(r#"{"id":3,"offsets":[-1,2],"level":9}"#).unwrap();
    assert_eq!(terse.to_wire().unwrap(), bytes);
    assert!(serde_json::from_str::<Slice>(&json.replace(":3", ":32")).is_err());
    sends(&slice, &[&[3], &[0xff, 0xff], &[2, 0], &[9]]);

    for slice in drawn::<Slice>(100) {
        survives(&slice);
        check_law(&[slice], &mut [0; 4096]).unwrap();
    }
}

#[test]
fn recursive_types_have_all_three() {
    #[derive(Wire, Arbitrary, Format, Serialize, Deserialize, Debug, PartialEq)]
    #[defmt(bound())]
    struct Node(ZigZag<i16>, Implied<u8>, #[rep(recursive, count = _1)] Vec<Node>);
    #[derive(Wire, Format, Serialize)]
    #[defmt(bound())]
    struct Borrowed<'a>(ZigZag<i16>, Implied<u8>, #[rep(recursive, count = _1)] List<'a, Borrowed<'a>>);

    let bytes = [1, 2, 2, 0, 3, 0];
    let json = serde_json::to_string(&Borrowed::from_wire(&bytes).unwrap()).unwrap();
    assert_eq!(json, "[-1,null,[[1,null,[]],[-2,null,[]]]]");
    assert_eq!(serde_json::from_str::<Node>(&json).unwrap().to_wire().unwrap(), bytes);
    sends(&Borrowed::from_wire(&bytes).unwrap(), &[&[0xff, 0xff], &[1, 0], &[0xfe, 0xff]]);

    for node in drawn::<Node>(50) {
        survives(&node);
    }
}
