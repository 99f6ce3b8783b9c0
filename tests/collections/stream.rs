//! The bytes of the stream, worked out from its definition. They never change.

use crate::types::*;
use rig_rep::PackedSlice;
use rig_rep::int::*;
use rig_rep::prelude::*;

#[track_caller]
fn is<T: Sample, const N: usize>(values: [T; N], bytes: &[u8]) {
    assert_eq!(PackedVec::from(values.clone()).as_bytes(), bytes);
    assert_eq!(PackedSlice::<T>::from_bytes(bytes, N).unwrap().iter().collect::<Vec<_>>(), values);
}

#[test]
fn little_endian_elements_are_one_little_endian_integer() {
    is([(), ()], &[]);
    is([1, 0, 1, 1, 0, 0, 0, 0, 1].map(u1::new), &[0b0000_1101, 0b1]);
    // 0b111_010_101
    is([5, 2, 7].map(u3::new), &[0b1101_0101, 0b1]);
    // 0x789_456_123
    is([0x123, 0x456, 0x789].map(u12::new), &[0x23, 0x61, 0x45, 0x89, 0x07]);
    // Bits 0 and 64, then 65 and 66.
    is([u65::new(1 << 64 | 1), u65::new(3)], &[1, 0, 0, 0, 0, 0, 0, 0, 0b111, 0, 0, 0, 0, 0, 0, 0, 0]);
}

#[test]
fn big_endian_elements_run_from_the_top_of_byte_0() {
    let big = |a, b| Big { a: u4::new(a), b };
    is([big(1, 0x23), big(4, 0x56), big(7, 0x89)], &[0x12, 0x34, 0x56, 0x78, 0x90]);
    // 10 100000001, then 01 000000011, then two spare bits.
    let odd = |suit, b| BigOdd { suit, b: u9::new(b) };
    is([odd(Suit::Spades, 0x101), odd(Suit::Hearts, 3)], &[0b1010_0000, 0b0010_1000, 0b0000_1100]);
}

#[test]
fn order_places_fields_within_an_element_and_no_more() {
    // Each is 0b101_00000001 = 0x501, and 0x501 << 11 | 0x501 = 0x280d01.
    is([(); 2].map(|()| MsbFirst { a: u3::new(5), b: 1 }), &[0x01, 0x0d, 0x28]);
    // Each is 00000001 101.
    is([(); 2].map(|()| BigLsbFirst { a: u3::new(5), b: 1 }), &[0b0000_0001, 0b1010_0000, 0b0011_0100]);
}

#[test]
fn whole_bytes_are_the_packed_bytes_in_sequence() {
    is([0x0102_u16, 0x0304], &[2, 1, 4, 3]);
    let whole = |a, b| BigWhole { a: u4::new(a), b: u20::new(b) };
    is([whole(1, 0x23456), whole(7, 0x89abc)], &[0x12, 0x34, 0x56, 0x78, 0x9a, 0xbc]);
}

#[test]
fn elements_over_128_bits_follow_the_same_rule() {
    // 133 bits: `a.a` is bits 1..4 and `b` is bits 5..133. The second has bits 134 and 138.
    let wide = |a, b| LooseWide { a: Loose { a: u3::new(a) }, b };
    let mut bytes = [0; 34];
    bytes[0] = 0b1110;
    bytes[16] = 0b0101_0000;
    bytes[17] = 0b100;
    is([wide(7, 1 << 127), wide(1, 1)], &bytes);

    // 131 bits: the bytes of `a` from its lowest, then `b`. The second starts 3 bits into byte 16.
    let pinned = |a, b| PinnedWide { a, b: u3::new(b) };
    let mut bytes = [0; 33];
    bytes[0] = 0xab;
    bytes[16] = 0b1011_1111;
    bytes[17] = 0b1110_0000;
    bytes[32] = 0b0000_0100;
    is([pinned(0xab, 5), pinned(0xff, 1)], &bytes);
}
