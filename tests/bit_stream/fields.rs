//! Fields of fixed size, options, widths, parameters and `validate`, and bit streams among bytes.

use crate::{agrees, big, little, refusal};
use rig_rep::{As, Const, ErrorKind, int::*, prelude::*, wire::*};

/// The header of a block with dynamic codes, from section 3.2.7 of RFC 1951.
#[derive(Wire, Debug, PartialEq)]
#[rep(bit_stream, endian = little)]
struct DynamicBlock {
    is_final: bool,
    kind: Const<u2, 2>,
    literals_minus257: u5,
    distances_minus1: u5,
    #[rep(count = prefix(u4) + 4)]
    code_lengths: Vec<u3>,
}

#[test]
fn deflate_takes_the_lowest_bit_first() {
    let block = DynamicBlock {
        is_final: true,
        kind: Const::new(),
        literals_minus257: u5::new(1),
        distances_minus1: u5::new(6),
        code_lengths: [1, 2, 3, 4, 6].map(u3::new).to_vec(),
    };
    agrees(block, &little("1 01 10000 01100 1000 100 010 110 001 011"));
}

#[test]
fn a_stored_block_goes_on_at_the_next_byte() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream)]
    struct Stored {
        is_final: bool,
        kind: Const<u2, 0>,
        boundary: ByteBoundary,
        len: Implied<u16>,
        complement: u16,
        #[rep(count = len)]
        text: String,
    }

    let text = "hi".into();
    let kind = Const::new();
    let block =
        Stored { is_final: true, kind, boundary: ByteBoundary, len: Implied::new(), complement: !2, text };
    agrees(block, b"\x01\x02\0\xfd\xffhi");
    assert_eq!(
        refusal::<Stored>(b"\x09\0\0\xff\xff"),
        "Stored.boundary at byte 0: the rest of the byte must be zero"
    );
    assert_eq!(refusal::<Stored>(b"\x01\x01\0\xfe\xff\xff"), "Stored.text at byte 5: the text is not UTF-8");
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(bit_stream)]
struct Inner {
    has_level: Implied<bool>,
    #[rep(when = has_level)]
    level: Option<Ranged<u3, 1, 6>>,
}

fn inner(level: Option<u8>) -> Inner {
    Inner { has_level: Implied::new(), level: level.map(|level| Ranged::new(u3::new(level)).unwrap()) }
}

#[test]
fn only_the_outermost_stream_is_padded_and_the_order_is_inherited() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, endian = big)]
    struct Outer(Inner, Box<Inner>, [Inner; 2]);

    #[derive(Wire, Debug, PartialEq)]
    #[rep(endian = big)]
    struct Bytes {
        first: Inner,
        #[rep(endian = little)]
        second: Inner,
        #[rep(bytes = prefix(u8))]
        others: Vec<Inner>,
    }

    let outer = Outer(inner(None), inner(Some(1)).into(), [inner(Some(6)), inner(Some(3))]);
    agrees(outer, &big("0 1001 1110 1011"));
    let error = "Outer.2[1].level at byte 1: it holds 0x7, but must be from 1 to 6";
    assert_eq!(refusal::<Outer>(&big("0 1001 1110 1111")), error);

    let bytes =
        Bytes { first: inner(Some(1)), second: inner(Some(1)), others: vec![inner(None), inner(Some(4))] };
    agrees(bytes, &[0x90, 0x03, 2, 0x00, 0xc0]);
}

#[test]
fn the_last_byte_ends_in_zeros_unless_padding_is_ignored() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, endian = big)]
    struct Checked(u9);

    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, endian = big, padding = ignore)]
    struct Ignored(#[rep(pad_before = 2)] u3);

    assert_eq!(refusal::<Checked>(&[0, 1]), "Checked at byte 1: the rest of the byte must be zero");
    assert_eq!(Checked::from_wire(&[0, 1]).unwrap_err().kind(), ErrorKind::Padding);
    assert_eq!(Ignored::from_wire(&[0b11_010_111]), Ok(Ignored(u3::new(2))));
    agrees(Ignored(u3::new(2)), &big("00 010"));
    assert_eq!([Checked::EXTENT.is_canonical(), Ignored::EXTENT.is_canonical()], [true, false]);
}

#[test]
fn a_rep_has_the_bits_that_it_would_have_on_a_byte() {
    #[derive(Rep, Clone, Debug, PartialEq)]
    #[rep(endian = little)]
    struct Swapped(u16);

    #[derive(Rep, Clone, Debug, PartialEq)]
    struct Parts(u2, u3);

    type Flag = bool;

    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, endian = big)]
    struct Mixed {
        flag: Flag,
        swapped: Swapped,
        parts: Parts,
        tagged: Option<u2>,
        flags: [bool; 3],
        #[rep(with = As<u32>)]
        address: core::net::Ipv4Addr,
        #[rep(skip)]
        cache: u32,
        signed: i5,
        wide: u128,
        #[rep(when = flag)]
        last: Option<bool>,
    }

    let mixed = Mixed {
        flag: true,
        swapped: Swapped(0x0180),
        parts: Parts(u2::new(1), u3::new(6)),
        tagged: Some(u2::new(2)),
        flags: [true, false, false],
        address: 9.into(),
        cache: 0,
        signed: i5::new(-2),
        wide: 5 << 100 | 3,
        last: Some(true),
    };
    let bits = format!("1 10000000 00000001 01 110 1 10 100 {:032b} 11110 {:0128b} 1", 9, 5u128 << 100 | 3);
    agrees(mixed, &big(&bits));
}

#[test]
fn a_rep_of_any_size_starts_at_any_bit() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream)]
    struct Long(u3, [u7; 19], bool);

    #[derive(Wire, Debug, PartialEq)]
    #[rep(endian = big)]
    struct Big(Long);

    let long = || Long(u3::new(7), core::array::from_fn(|index| u7::new(5 * index as u8)), true);
    let highest_first: Vec<_> = (0..19).map(|index| format!("{:07b}", 5 * index)).collect();
    let lowest_first: String = highest_first.iter().flat_map(|digits| digits.chars().rev()).collect();
    agrees(Big(long()), &big(&format!("111{}1", highest_first.concat())));
    agrees(long(), &little(&format!("111{lowest_first}1")));
}

/// The `RECT` of an SWF file.
#[derive(Wire, Debug, PartialEq)]
#[rep(bit_stream, endian = big)]
struct Rect {
    width: u5,
    #[rep(bits = width)]
    left: i16,
    #[rep(bits = width)]
    right: i16,
}

#[test]
fn bits_gives_an_integer_its_width() {
    let rect = |width, left, right| Rect { width: u5::new(width), left, right };
    agrees(rect(4, -8, 7), &big("00100 1000 0111"));
    agrees(rect(0, 0, 0), &big("00000"));

    let unwritable = |rect: Rect| rect.to_wire().unwrap_err().to_string();
    assert_eq!(unwritable(rect(4, 0, 8)), "Rect.right at byte 1: the number does not fit in its width");
    assert_eq!(unwritable(rect(0, -1, 0)), "Rect.left at byte 0: the number does not fit in its width");
    let too_wide = "Rect.left at byte 0: its width is negative, or more than its type holds";
    assert_eq!(unwritable(rect(17, 0, 0)), too_wide);
    assert_eq!(refusal::<Rect>(&[0xff; 9]), too_wide);
}

#[test]
fn an_implied_count_can_have_a_width_and_give_one() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, endian = big, params(count_width: u8))]
    struct Table {
        #[rep(bits = count_width)]
        len: Implied<u32>,
        #[rep(count = len, bits = len + 1)]
        entries: Vec<u64>,
    }

    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, endian = big)]
    struct Sized(u2, #[rep(args(_0.value() + 1))] Table);

    let table = |entries: &[u64]| Table { len: Implied::new(), entries: entries.to_vec() };
    agrees(Sized(u2::new(1), table(&[5, 2])), &big("01 10 101 010"));
    assert_eq!(table(&[1]).to_wire_with(3).unwrap(), big("001 01"));
    assert_eq!(
        table(&[0; 4]).to_wire_with(2).unwrap_err().to_string(),
        "Table.len at byte 0: the number does not fit in its width"
    );
}

#[test]
fn plain_fields_and_validate_are_checked_both_ways() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, validate = |span: &Self| span.from <= span.to)]
    struct Span {
        from: u3,
        to: u3,
    }

    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, endian = big)]
    struct Track {
        version: u9,
        #[rep(when = version > 1)]
        span: Option<Span>,
    }

    let track = |version, from, to| Track {
        version: u9::new(version),
        span: Some(Span { from: u3::new(from), to: u3::new(to) }),
    };
    agrees(track(2, 1, 2), &big("000000010 001 010"));

    let refused = "Track.span at byte 1: its `validate` or its `Codec` refuses the value";
    assert_eq!(track(2, 2, 1).to_wire().unwrap_err().to_string(), refused);
    assert_eq!(refusal::<Track>(&big("000000010 010 001")), refused);
    assert_eq!(
        track(1, 1, 2).to_wire().unwrap_err().to_string(),
        "Track.span at byte 1: it is `Some`, but its condition does not hold"
    );
}
