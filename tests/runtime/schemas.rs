//! The hash that sees names and the stream's format.

use rig_rep::int::*;
use rig_rep::prelude::*;

/// Declares each item in a scope of its own, and gives its fingerprint and its schema.
macro_rules! hashes {
    ($($item:item)*) => {
        [$({
            #[derive(Rep)]
            $item
            (T::FINGERPRINT, const { T::LAYOUT.schema() })
        }),*]
    };
}

#[track_caller]
fn only_the_schema_differs([old, new]: [(u64, u64); 2]) {
    assert_eq!(old.0, new.0, "the fingerprints");
    assert_ne!(old.1, new.1, "the schemas");
}

#[derive(Rep)]
struct Point {
    x: u8,
    y: u8,
}

#[derive(Rep)]
struct Transposed {
    y: u8,
    x: u8,
}

#[test]
fn it_sees_names_that_trade_places() {
    only_the_schema_differs(hashes! { enum T { Red = 1, Green = 2 } enum T { Green = 1, Red = 2 } });
    only_the_schema_differs(hashes! { struct T { low: u8, high: u8 } struct T { high: u8, low: u8 } });
    only_the_schema_differs(hashes! { struct T([Option<Point>; 99]); struct T([Option<Transposed>; 99]); });
    only_the_schema_differs(hashes! {
        #[rep(via = dense)] struct T { a: Option<u2>, b: Option<u2> }
        #[rep(via = dense)] struct T { b: Option<u2>, a: Option<u2> }
    });
    only_the_schema_differs(hashes! {
        #[rep(target = u8)] enum T { A { on: bool, up: bool }, B }
        #[rep(target = u8)] enum T { A { up: bool, on: bool }, B }
    });
}

#[test]
fn it_sees_the_format_of_a_stream() {
    #[derive(Rep)]
    #[rep(order = msb_first)]
    struct Little(u4);
    #[derive(Rep)]
    #[rep(endian = big)]
    struct Big(u4);
    assert_eq!(PackedVec::from([1, 2].map(u4::new).map(Little)).as_bytes(), [0x21]);
    assert_eq!(PackedVec::from([1, 2].map(u4::new).map(Big)).as_bytes(), [0x12]);
    only_the_schema_differs([
        (Little::FINGERPRINT, Little::LAYOUT.schema()),
        (Big::FINGERPRINT, Big::LAYOUT.schema()),
    ]);
}

#[test]
fn it_sees_what_the_fingerprint_does() {
    let mut schemas = hashes! {
        struct T { a: u8 }
        struct T { a: i8 }
        struct T { a: NonZero<u8> }
        struct T { #[rep(pad_after = 1)] a: u7 }
        struct T { #[rep(pad_before = 1)] a: u7 }
        #[rep(padding = ignore)] struct T { #[rep(pad_before = 1)] a: u7 }
    }
    .map(|(_, schema)| schema);
    schemas.sort_unstable();
    assert!(schemas.windows(2).all(|pair| pair[0] != pair[1]));
}

#[test]
fn an_edit_that_leaves_each_name_its_bits_keeps_it() {
    for [old, new] in [
        hashes! { enum T { Red = 1, Green = 2 } enum T { Green = 2, Red = 1 } },
        hashes! {
            struct T { a: u4, b: u12 }
            #[rep(target = u16)] struct T { #[rep(at = 4)] b: u12, #[rep(at = 0)] a: u4 }
        },
        hashes! { struct T { at: Point } struct T { #[rep(inline)] at: Point } },
    ] {
        assert_eq!(old.1, new.1);
    }
}
