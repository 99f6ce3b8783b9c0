//! What the hash of a format sees.

use super::*;
use rig_rep::{Rep, Unknown, int::*};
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

#[derive(Wire)]
#[rep(params(version: u8))]
struct Entry(#[rep(when = version > 1)] Option<u8>);

#[derive(Wire)]
#[allow(dead_code)]
enum Either {
    A(u8),
    B(u16),
}

#[derive(Rep, Clone, Copy, PartialEq)]
#[rep(target = u4)]
enum Kind {
    Bare,
    Data,
}

#[derive(Rep, Clone, Copy, PartialEq)]
#[rep(target = u8)]
struct Flags {
    kind: Kind,
    level: u4,
}

#[test]
fn it_sees_the_value_of_each_constant() {
    macro_rules! given {
        ($ty:ty = $($value:expr),+; $item:tt) => {{
            let all = [$({
                const V: $ty = $value;
                schemas!($item)[0]
            }),+];
            assert_eq!(all.iter().collect::<HashSet<_>>().len(), all.len(), "{}", stringify!($item));
        }};
    }
    const fn flags(kind: Kind, level: u8) -> Flags {
        Flags { kind, level: u4::new(level) }
    }
    given!(u8 = 1, 2; { struct S { v: u8, #[rep(when = v >= V)] a: Option<u8> } });
    given!(u8 = 1, 2; { struct S(#[rep(until = V)] Vec<u8>); });
    given!(u8 = 1, 2; { struct S(#[rep(args(V))] Entry); });
    given!(u8 = 1, 2; { struct S(u8, #[rep(count = _0.saturating_sub(V))] Vec<u8>); });
    given!(u4 = u4::new(1), u4::new(2); { struct S(u8, #[rep(when = _0 == V)] Option<u8>); });
    given!([u8; 2] = *b"ab", *b"ba"; { struct S([u8; 2], #[rep(when = _0 == V)] Option<u8>); });
    given!([u8; 2] = [1, 2], [2, 1]; { struct S(u8, #[rep(count = V[_0 as usize])] Vec<u8>); });
    given!(Kind = Kind::Bare, Kind::Data; { struct S(Kind, u4, #[rep(when = _0 == V)] Option<u8>); });
    given!(Flags = flags(Kind::Bare, 1), flags(Kind::Data, 1), flags(Kind::Bare, 2);
        { struct S(#[rep(until = V)] Vec<u8>); });
}

#[test]
fn it_does_not_see_how_a_constant_is_spelled() {
    const ZERO: u8 = 0;
    const DATA: Kind = Kind::Data;
    let pairs = schemas! {
        { struct S(#[rep(until = 0u8)] Vec<u8>); }
        { struct S(#[rep(until = 0x00u8)] Vec<u8>); }
        { struct S(#[rep(until = b"\0")] Vec<u8>); }
        { struct S(#[rep(until = ZERO)] Vec<u8>); }
        { struct S(#[rep(until = b"\r\n")] Vec<u8>); }
        { struct S(#[rep(until = 0x0a0du16)] Vec<u8>); }
        { struct S(#[rep(args(0))] Entry); }
        { struct S(#[rep(args(ZERO))] Entry); }
        { struct S(u8, #[rep(when = _0 > 0)] Option<u8>); }
        { struct S(u8, #[rep(when = _0 > ZERO)] Option<u8>); }
        { struct S(Kind, u4, #[rep(when = _0 == Kind::Data)] Option<u8>); }
        { struct S(Kind, u4, #[rep(when = _0 == DATA)] Option<u8>); }
    };
    for (index, pair) in pairs.chunks(2).enumerate() {
        assert_eq!(pair[0], pair[1], "pair {index}");
    }
}

#[test]
fn it_sees_orders_and_widths() {
    #[derive(Rep)]
    #[rep(target = u8)]
    struct Swapped {
        level: u4,
        kind: Kind,
    }
    #[derive(Rep)]
    #[rep(target = u16, endian = big, word)]
    struct Word(u8, u8);
    #[derive(Rep)]
    #[rep(endian = big)]
    struct Port(u16);
    let pairs = schemas! {
        { #[rep(params(a: u8, b: u8))] struct S(#[rep(count = a - b)] Vec<u8>); }
        { #[rep(params(b: u8, a: u8))] struct S(#[rep(count = a - b)] Vec<u8>); }
        { struct S(#[rep(word)] Flags); }
        { struct S(#[rep(word)] Swapped); }
        { struct S(#[rep(until = 1u16, endian = big)] Vec<Port>); }
        { struct S(#[rep(until = 1u16)] Vec<Port>); }
        { struct S(#[rep(endian = big)] Word); }
        { struct S(Word); }
        { struct S(u8, #[rep(count = !_0)] Vec<u8>); }
        { struct S(u8, #[rep(count = _0 == 0)] Vec<u8>); }
        { struct S(u8, #[rep(count = _0 ^ !1u8)] Vec<u8>); }
        { struct S(u8, #[rep(count = _0 ^ !1u16)] Vec<u8>); }
        { struct S([Either; 2]); }
        { struct S([Either; 3]); }
    };
    for (index, pair) in pairs.chunks(2).enumerate() {
        assert_ne!(pair[0], pair[1], "pair {index}");
    }
}

#[test]
fn released_hashes_stay() {
    let found = schemas! {
        { struct S(#[rep(until = b"\r\n")] String); }
        { struct S(#[rep(until = 0u8)] Vec<u8>); }
        { struct S { n: u8, #[rep(bytes = (n as usize + 3) & !3, align = 4)] a: Vec<u8> } }
        { struct S { #[rep(pad_after = 7)] f: Implied<bool>, #[rep(when = !f)] a: Option<u8> } }
        { struct S { n: i8, on: u8, #[rep(when = -n < -3 && (on != 0 || n == b'a'))] a: Option<u8> } }
        { struct S {
            n: u8,
            #[rep(when = n > 1)] m: Option<u8>,
            #[rep(count = m.unwrap_or(0) * 2)] a: Vec<u8>
        } }
        { struct S { pair: [u8; 2], #[rep(bytes = pair[1] - 2, tag = prefix(u8))] a: Either } }
        { struct S { n: u8, #[rep(count = { n.count_ones() + 1 })] a: Vec<u8> } }
        { struct S { n: u8, #[rep(when = matches!(n, 1 | 2), bytes = n.min(4))] a: Option<Vec<u8>> } }
        { struct S {
            n: u8,
            #[rep(args(n))] a: Entry,
            #[rep(args(n + 1))] b: Entry,
            #[rep(args(3))] c: Entry
        } }
    };
    // As commit 7a9a832 gives them.
    let released = [
        0xe866384ddd9a6005,
        0xc8899651928d4a4d,
        0xfd9d656ddd1a45c5,
        0x53c37fa27be19f7e,
        0x32f0b203be616ddc,
        0xe019b96f85a08557,
        0xc62cbcaf4a740e17,
        0xb098ab8d59af23a8,
        0x9b76bc3d1c2d4fbc,
        0x61b3810876ead0e3,
    ];
    assert_eq!(found, released);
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
