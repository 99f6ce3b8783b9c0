//! The hash that sees names and the stream's format.

use rig_rep::int::*;
use rig_rep::prelude::*;
use rig_rep::register::Lenient;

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

#[derive(Rep)]
#[rep(target = u2)]
enum Colour {
    Red,
    Green,
}

#[derive(Rep)]
#[rep(target = u2)]
enum Swapped {
    Green,
    Red,
}

#[test]
fn it_sees_inside_a_lenient() {
    macro_rules! check {
        ($({ $($item:tt)* })*) => {$(
            only_the_schema_differs([check!(Colour, $($item)*), check!(Swapped, $($item)*)]);
        )*};
        ($inner:ty, $($item:tt)*) => {{
            type Field = Lenient<$inner>;
            #[derive(Rep)]
            #[rep(target = u4, word)]
            #[allow(dead_code)]
            struct Outer(Field, u2);
            hashes!($($item)*)[0]
        }};
    }
    check! {
        { struct T(Field); }
        { struct T([Field; 999]); }
        { struct T(Lenient<Outer>, Outer); }
        { struct T(Packed<Field>); }
        { #[rep(via = dense)] struct T([Option<Field>; 5]); }
        { #[rep(via = compact)] enum T { None, Some(Field) } }
        { #[rep(target = u4, pattern(_0[0], 0b11, _0[1]))] struct T(Field); }
    }
}

#[test]
fn it_sees_which_field_is_which_lenient() {
    only_the_schema_differs(hashes! {
        struct T { a: Lenient<Colour>, b: Lenient<Swapped> }
        struct T { a: Lenient<Swapped>, b: Lenient<Colour> }
    });
}

#[test]
fn a_lenient_is_the_word_of_its_type_however_that_is_declared() {
    macro_rules! lenient {
        ($($item:item)*) => {
            [$({
                #[derive(Rep)]
                $item
                <Lenient<T>>::LAYOUT.schema()
            }),*]
        };
    }
    let [little, big, other] = lenient! {
        #[rep(target = u16)] struct T { low: u4, high: u12 }
        #[rep(target = u16, endian = big)] struct T { high: u12, low: u4 }
        #[rep(target = u16, endian = big)] struct T { low: u4, high: u12 }
    };
    assert_eq!(little, big);
    assert_ne!(little, other);
}

/// The number was worked out in Python, by the definition in `fingerprint/mod.rs`.
#[test]
fn that_of_a_lenient_never_changes() {
    assert_eq!(<Lenient<Colour>>::LAYOUT.schema(), 0xbaf9_d35d_c0d6_4eae);
}

/// The numbers are those of commit 7a9a832.
#[test]
fn a_lenient_leaves_the_fingerprint_and_other_schemas_alone() {
    let [lenient, plain, word] = hashes! {
        struct T { c: [Lenient<Colour>; 2], d: u4 }
        struct T { c: [Colour; 2], d: u4 }
        struct T { c: [u2; 2], d: u4 }
    };
    assert_eq!(lenient.0, 0x176e_2d5f_b173_9923);
    assert_eq!(plain.1, 0xd258_674c_d2a4_691a);
    assert_eq!(word.1, 0x4fd5_5cbc_c488_997d);
}

#[cfg(feature = "wire")]
#[test]
fn that_of_a_wire_sees_inside_a_lenient() {
    use rig_rep::{Bits, wire::Wire};

    #[derive(Wire)]
    struct Field<T: Bits>(#[rep(pad_after = 6)] Lenient<T>, #[rep(rest)] Vec<u8>);

    #[derive(Wire)]
    struct Elements<T: Bits>(#[rep(rest)] Vec<[Lenient<T>; 4]>);

    assert_ne!(Field::<Colour>::WIRE_LAYOUT.schema(), Field::<Swapped>::WIRE_LAYOUT.schema());
    assert_ne!(Elements::<Colour>::WIRE_LAYOUT.schema(), Elements::<Swapped>::WIRE_LAYOUT.schema());
}
