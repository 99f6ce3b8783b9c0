//! A byte order that the data chooses.

use crate::{agree, unreadable};
use rig_rep::wire::*;
use rig_rep::{Const, Endian, Rep, int::*};

/// `EI_DATA` in ELF.
#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
enum Data {
    Little = 1,
    Big = 2,
}

impl From<Data> for Endian {
    fn from(data: Data) -> Self {
        if data == Data::Big { Self::Big } else { Self::Little }
    }
}

#[derive(Wire, Clone, Debug, PartialEq)]
struct Pair(u16, u4, u4);

#[derive(Wire, Debug, PartialEq)]
#[rep(magic = b"\x7fE", endian = data)]
struct Whole<'a> {
    len: Implied<u16>,
    data: Data,
    #[rep(endian = big)]
    fixed: u16,
    #[rep(bytes = len)]
    pairs: List<'a, Pair>,
}

const PAIRS: &[Pair] = &[Pair(0x0102, u4::new(3), u4::new(4))];

fn whole(data: Data) -> Whole<'static> {
    Whole { len: Implied::new(), data, fixed: 5, pairs: List::new(PAIRS) }
}

#[test]
fn a_field_orders_the_whole_struct() {
    agree(whole(Data::Big), b"\x7fE\0\x03\x02\0\x05\x01\x02\x34");
    agree(whole(Data::Little), b"\x7fE\x03\0\x01\0\x05\x02\x01\x43");
    assert_eq!(Whole::from_wire(b"\x7fE\0\0\x03\0\0").unwrap_err().path().to_string(), "Whole.data");
    assert_eq!(Whole::from_wire(b"\x7fE").unwrap_err().needed().map(|needed| needed > 0), Some(true));
}

#[test]
fn a_list_follows_when_the_order_is_changed() {
    let mut read = Whole::from_wire(b"\x7fE\0\x03\x02\0\x05\x01\x02\x34").unwrap();
    read.data = Data::Little;
    assert_eq!(read.to_wire(), whole(Data::Little).to_wire());
}

#[derive(Wire, Debug, PartialEq)]
#[rep(untagged)]
enum Sniffed<'a> {
    Whole(Whole<'a>),
    #[rep(magic = b"\x7fF")]
    Other,
}

#[test]
fn it_can_begin_an_untagged_variant() {
    agree(Sniffed::Whole(whole(Data::Big)), b"\x7fE\0\x03\x02\0\x05\x01\x02\x34");
    agree(Sniffed::Other, b"\x7fF");
}

#[derive(Wire, Debug, PartialEq)]
#[rep(params(order: Endian), endian = order, tag_bits = 16)]
enum Command {
    #[rep(tag = 1)]
    Seek(u32),
}

#[derive(Wire, Debug, PartialEq)]
struct Each {
    mark: u8,
    data: Data,
    #[rep(endian = data)]
    len: Implied<u16>,
    plain: u16,
    #[rep(endian = { if mark == b'B' { Endian::Big } else { Endian::Little } }, count = prefix(u16))]
    inner: Vec<u16>,
    #[rep(bytes = len)]
    name: String,
    #[rep(args(data.into()))]
    command: Command,
    #[rep(endian = data, until = 1u16)]
    words: Vec<u16>,
    #[rep(endian = data, equals = len)]
    again: Implied<u16>,
}

#[test]
fn each_field_may_have_its_own() {
    let each = |mark, data| Each {
        mark,
        data,
        len: Implied::new(),
        plain: 7,
        inner: vec![8],
        name: "ab".into(),
        command: Command::Seek(9),
        words: vec![0x100],
        again: Implied::new(),
    };
    agree(each(b'B', Data::Little), b"B\x01\x02\0\x07\0\0\x01\0\x08ab\x01\0\x09\0\0\0\0\x01\x01\0\x02\0");
    agree(each(b'l', Data::Big), b"l\x02\0\x02\x07\0\x01\0\x08\0ab\0\x01\0\0\0\x09\x01\0\0\x01\0\x02");
    unreadable::<Each>(b"l\x02\0", "Each.len at byte 2: the input ends at least 1 byte too soon");
}

#[test]
fn the_schema_sees_what_chooses() {
    #[derive(Wire)]
    #[rep(endian = first)]
    struct First {
        first: Data,
        second: Data,
        number: u16,
    }
    #[derive(Wire)]
    #[rep(endian = second)]
    struct Second {
        first: Data,
        second: Data,
        number: u16,
    }
    #[derive(Wire)]
    struct Neither {
        first: Data,
        second: Data,
        number: u16,
    }

    assert_ne!(First::WIRE_LAYOUT.schema(), Second::WIRE_LAYOUT.schema());
    assert_ne!(First::WIRE_LAYOUT.schema(), Neither::WIRE_LAYOUT.schema());
}

#[test]
fn bytes_choose_without_an_order_of_their_own() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(endian = { if mark == *b"MM" { Endian::Big } else { Endian::Little } })]
    struct Tiff {
        mark: [u8; 2],
        version: u16,
    }

    agree(Tiff { mark: *b"MM", version: 42 }, b"MM\0\x2a");
    agree(Tiff { mark: *b"II", version: 42 }, b"II\x2a\0");
}

#[test]
fn a_cut_variant_is_judged_in_the_chosen_order() {
    #[derive(Wire, Debug)]
    #[rep(untagged, params(order: Endian), endian = order)]
    enum Form {
        Long(Const<u2, 0>, u6, u32),
        Short(Const<u2, 1>, u6, u8),
    }

    // From its top bit on, 0x0d begins a `Long`. From its lowest, it begins a `Short`.
    assert!(Form::from_wire_with(b"\x0d\x80", Endian::Big).unwrap_err().needed().is_some());
    assert!(Form::from_wire_with(b"\x0d\x80", Endian::Little).is_ok());
}
