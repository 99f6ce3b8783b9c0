//! What a bit stream says of itself: its extent, its diagram and its schema.

use rig_rep::{int::*, wire::*};
use std::collections::BTreeSet;

#[derive(Wire)]
#[rep(bit_stream, endian = big)]
struct Header {
    level: u4,
    has_id: Implied<bool>,
    #[rep(when = has_id)]
    id: Option<ExpGolomb<u8>>,
    #[rep(bits = level)]
    size: u16,
    kind: u4,
}

#[test]
fn the_extent_is_in_bytes_outside_and_in_bits_inside() {
    let range = |extent: Extent| (extent.min(), extent.max());
    assert_eq!(range(Header::BIT_EXTENT), (4 + 1 + 4, Some(4 + 1 + 17 + 16 + 4)));
    assert_eq!(range(Header::EXTENT), (2, Some(6)));
    assert!(Header::EXTENT.is_delimited() && Header::EXTENT.is_canonical());
}

#[test]
fn the_diagram_gives_a_line_to_each_field_that_varies() {
    let expected = "\
Header: 2 to 6 bytes, a bit stream, big-endian

 0                   1                   2                   3
 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1
+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
| level |a|
+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
~               id: ExpGolomb<u8>, when = has_id                ~
+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
~                    size: u16, bits = level                    ~
+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
| kind  |
+-+-+-+-+
 a  has_id";
    assert_eq!(Header::WIRE_LAYOUT.to_string(), expected);
}

/// The schema of a struct with these attributes and fields.
macro_rules! schema {
    ([$($attributes:tt)*] $($fields:tt)*) => {{
        #[derive(Wire)]
        #[rep($($attributes)*)]
        struct Subject($($fields)*);
        Subject::WIRE_LAYOUT.schema()
    }};
}

#[test]
fn the_schema_sees_whatever_moves_a_bit() {
    const FIVE: u8 = 5;
    let schemas = [
        schema!([endian = big] u8, u8),
        schema!([bit_stream, endian = big] u8, u8),
        schema!([bit_stream, endian = little] u8, u8),
        schema!([bit_stream, endian = big] u8, ExpGolomb<u8>),
        schema!([bit_stream, endian = big] u8, ExpGolomb<i8>),
        schema!([bit_stream, endian = big] u8, ByteBoundary),
        schema!([bit_stream, endian = big] u8, #[rep(bits = _0)] u8),
        schema!([bit_stream, endian = big] u8, #[rep(bits = 4)] u8),
        schema!([bit_stream, endian = big] u8, #[rep(bits = 5)] u8),
        schema!([bit_stream, endian = big] u8, #[rep(until = u3::new(0))] Vec<u8>),
        schema!([bit_stream, endian = big] u8, #[rep(until = u3::new(1))] Vec<u8>),
        schema!([bit_stream, endian = big] u8, #[rep(until = u4::new(1))] Vec<u8>),
        schema!([bit_stream, endian = big] u8, #[rep(until = u9::new(1))] Vec<u8>),
        schema!([bit_stream, endian = big] u8, #[rep(until = u9::new(257))] Vec<u8>),
        schema!([bit_stream, endian = big] u8, #[rep(until = false)] Vec<u8>),
        schema!([bit_stream, endian = big] u8, #[rep(until = true)] Vec<u8>),
    ];
    assert_eq!(BTreeSet::from(schemas).len(), schemas.len(), "{schemas:x?}");
    assert_eq!(schema!([bit_stream, endian = big] u8, #[rep(bits = FIVE)] u8), schemas[8]);
}
