//! Each spelling that the changelog gives reads and writes the bytes of commit 7a9a832.

use super::comparisons::FromOne;
use super::*;
use rig_rep::{int::*, prelude::*};

/// A struct with these fields takes exactly these bytes, and writes them back.
macro_rules! keeps {
    ($bytes:expr, $($item:tt)*) => {{
        #[derive(Wire, Debug)]
        $($item)*
        assert_eq!(S::from_wire(&$bytes).unwrap().to_wire().unwrap(), $bytes);
    }};
}

#[test]
fn a_spelled_tag_in_a_field_of_the_other_byte_order() {
    #[derive(Rep, Debug)]
    #[rep(endian = big)]
    struct Port(u16);
    #[derive(Wire, Debug)]
    #[rep(endian = little)]
    enum Chunk {
        #[rep(tag = b"fm")]
        Format,
    }
    keeps!(*b"mf", struct S(Port, #[rep(tag = _0.0)] Chunk););
}

#[test]
fn operators_and_casts() {
    keeps!([2], struct S(u8, #[rep(when = _0 == 0)] Option<u8>););
    keeps!([1, 1, 7], struct S(u16, #[rep(bytes = { _0 as u8 })] Vec<u8>););
    keeps!([16, 16], struct S(u8, u8, #[rep(bytes = _0.wrapping_mul(_1))] Vec<u8>););
    keeps!([1, 0, 7], struct S([u8; 2], #[rep(count = u16::from_le_bytes(_0))] Vec<u8>););
}

#[test]
fn numbers_of_fields() {
    #[derive(Rep, Clone, Copy, Debug)]
    #[rep(target = u8)]
    struct Flags {
        on: bool,
        level: u7,
    }
    keeps!(
        [1, 7],
        #[rep(endian = big)]
        struct S(#[rep(order = inherit)] Flags, #[rep(count = _0.on * 128 + _0.level)] Vec<u8>);
    );
    keeps!(
        [0x80, 7],
        #[rep(endian = big)]
        struct S(#[rep(word)] Flags, #[rep(when = _0 == 0x80)] Option<u8>);
    );

    keeps!([1, 7], struct S(#[rep(with = FromOne)] u8, #[rep(count = FromOne::encode(&_0))] Vec<u8>););

    #[derive(Rep, Debug)]
    #[repr(i8)]
    enum Level {
        Low = -1,
        High = 1,
    }
    keeps!([0xff], struct S(Level, #[rep(when = _0 & 0xff < 1)] Option<u8>););

    #[derive(Rep, Debug)]
    #[rep(target = u8)]
    enum K {
        #[rep(tag = 2)]
        A,
        #[rep(tag = 4)]
        B,
    }
    keeps!([4], struct S(K, #[rep(when = _0 & K::B as u8 != 0)] Option<u8>););
}

#[test]
fn tags_and_ends() {
    const MINUS: i8 = -1;
    #[derive(Wire, Debug)]
    enum Named {
        #[rep(tag = MINUS as u8)]
        Only,
    }
    keeps!([0xff, 1], struct S(#[rep(tag = prefix(Leb128<i32>))] Named););

    #[derive(Wire, Debug)]
    #[rep(endian = big)]
    enum Spelled {
        #[rep(tag = b"AB")]
        Only,
    }
    #[derive(Wire, Debug)]
    #[rep(params(k: u16))]
    struct Body(#[rep(tag = k.swap_bytes())] Spelled);
    keeps!(*b"AB", struct S(u16, #[rep(args(_0))] Body););

    type Maybe = Option<u8>;
    keeps!([1, 7], struct S(Maybe););
    keeps!([7, 7, 7, 7, 0x80, 0, 0, 0], struct S(#[rep(until = 1i32 << 7)] Vec<u8>););
}
