//! What the hash of a format sees.

use super::*;
use rig_rep::{Unknown, int::*};
use std::collections::HashSet;

macro_rules! schemas {
    ($({ $($item:tt)* })*) => {
        [$({
            #[derive(Wire)]
            #[allow(dead_code)]
            $($item)*
            const { S::WIRE_LAYOUT.schema() }
        }),*]
    };
}

#[test]
fn every_change_of_meaning_changes_it() {
    let all = schemas! {
        { struct S { n: Implied<u16>, #[rep(bytes = n)] a: Vec<u16> } }
        { struct S { n: Implied<u16>, #[rep(count = n)] a: Vec<u16> } }
        { struct S { n: Implied<u16>, #[rep(bytes = n - 2)] a: Vec<u16> } }
        { struct S { n: Implied<u16>, #[rep(bytes = n - 4)] a: Vec<u16> } }
        { struct S { n: Implied<u16>, #[rep(bytes = n)] b: Vec<u16> } }
        { struct S { n: Implied<u16>, #[rep(bytes = n)] a: Vec<i16> } }
        { struct S { n: Implied<u32>, #[rep(bytes = n)] a: Vec<u16> } }
        { struct S { n: Implied<u16>, #[rep(bytes = n, endian = big)] a: Vec<u16> } }
        { struct S { n: Implied<u16>, #[rep(bytes = n, align = 4)] a: Vec<u16> } }
        { #[rep(endian = big)] struct S { n: Implied<u16>, #[rep(bytes = n)] a: Vec<u16> } }
        { struct S(#[rep(until = 0u8)] Vec<u8>); }
        { struct S(#[rep(until = 1u8)] Vec<u8>); }
        { struct S(#[rep(until = 1u8)] String); }
        { struct S(Leb128<u32>); }
        { struct S(Leb128<i32>); }
        { struct S(Vlq<u32>); }
        { struct S(AnyWidth<Vlq<u32>>); }
        { enum S { A(u8), B } }
        { enum S { B, A(u8) } }
        { enum S { A(u8), B, C(Unknown<Self, u8>) } }
        { #[rep(tag_bits = 16)] enum S { A(u8), B } }
    };
    assert_eq!(all.iter().collect::<HashSet<_>>().len(), all.len(), "{all:x?}");
}

#[test]
fn how_a_format_is_held_in_memory_does_not() {
    const TWO: usize = 2;
    let [first, others @ ..] = schemas! {
        { struct S { n: Implied<u16>, #[rep(bytes = n - 2)] a: Vec<u8> } }
        { struct S { n: u16, #[rep(bytes = (n) - TWO)] a: Box<[u8]> } }
        { struct S<'a> { n: u16, #[rep(bytes = n - 0x2)] a: &'a [u8] } }
    };
    assert_eq!(others, [first; 2]);
    let [a, b] = schemas! {
        { enum S { #[rep(tag = 1)] A(u8), #[rep(tag = 2)] B } }
        { enum S { #[rep(tag = 2)] B, #[rep(tag = 1)] A(u8) } }
    };
    assert_eq!(a, b);
}

/// The hash is promised. This has every part that goes into it, and fails to build if that changes.
#[derive(Wire)]
#[rep(endian = big, params(version: u8), schema = 0xfc47547f02773652)]
#[allow(dead_code)]
enum Pinned<'a> {
    Bits(bool, #[rep(pad_after = 3)] u4, #[rep(endian = little)] u16),
    Varints(Leb128<i32>, Vlq<u28>, AnyWidth<QuicInt>),
    Sized {
        len: Implied<u8>,
        #[rep(count = 2 * len + 1, align = 4)]
        text: &'a str,
        #[rep(when = version > 1, until = 0u8)]
        name: Option<&'a [u8]>,
        #[rep(checksum(crc32fast::hash, len..=name))]
        crc: Implied<u32>,
    },
    Other(Unknown<Self, u8>, #[rep(rest)] List<'a, super::by_hand::Compact>),
}
