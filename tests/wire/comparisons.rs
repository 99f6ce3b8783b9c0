//! A field stands for its value, however it is stored.

use super::*;
use rig_rep::{Unknown, int::*, prelude::*};

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u8)]
struct Fl {
    on: bool,
    rest: u7,
}

const ON: Fl = Fl { on: true, rest: u7::new(0) };

/// Whether a condition holds after a field with these bytes, in a big-endian type.
macro_rules! holds {
    ({ $($field:tt)* }, $condition:expr, $bytes:expr) => {{
        #[derive(Wire, Debug)]
        #[rep(endian = big)]
        struct Tested { $($field)*, #[rep(when = $condition)] extra: Option<u8> }
        let bytes = [&$bytes[..], &[0]].concat();
        let (value, rest) = Tested::from_wire_prefix(&bytes).unwrap();
        assert_eq!(value.to_wire().unwrap(), bytes[..bytes.len() - rest.len()]);
        value.extra.is_some()
    }};
}

/// Stores one less than the number.
pub struct FromOne;

impl Codec<u8> for FromOne {
    type Repr = u8;

    fn encode(value: &u8) -> u8 {
        value.wrapping_sub(1)
    }

    fn decode(stored: u8) -> Option<u8> {
        Some(stored.wrapping_add(1))
    }
}

#[test]
fn order_and_codecs_play_no_part() {
    const PAIR: [u8; 2] = [1, 2];
    assert!(holds!({ #[rep(word)] fl: Fl }, fl == ON, [0x01]));
    assert!(holds!({ #[rep(order = inherit)] fl: Fl }, fl == ON && fl & 1 != 0 && fl & ON != 0, [0x80]));
    assert!(holds!({ #[rep(endian = little)] fl: Fl }, fl == ON, [0x01]));
    assert!(holds!({ #[rep(endian = little)] pair: [u8; 2] }, pair == PAIR && pair == [1, 2], [1, 2]));
    assert!(holds!({ #[rep(with = FromOne)] n: u8 }, n == 3 && { n } == 3, [2]));

    #[derive(Wire, Debug, PartialEq)]
    struct Counted(#[rep(with = FromOne)] u8, #[rep(count = _0)] Vec<u8>, #[rep(count = { _0 })] Vec<u8>);
    agree(Counted(1, vec![7], vec![8]), &[0, 7, 8]);
}

#[test]
fn a_type_compares_as_it_does_in_rust() {
    #[derive(Rep, Debug, PartialEq, PartialOrd)]
    #[repr(i8)]
    enum Level {
        Low = -1,
        Mid,
        High,
    }
    assert!(holds!({ level: Level }, level < Level::Mid && (level as i8) < 0, [0xff]));
    assert!(!holds!({ level: Level }, level < Level::Mid, [1]));
    assert!(holds!({ x: f32 }, x > 0.5, 1f32.to_be_bytes()));
    assert!(holds!({ #[rep(bytes = 2)] name: String }, name == "ab", b"ab"));
    assert!(holds!({ #[rep(when = true)] n: Option<u8> }, n == Some(3) && n != None, [3]));
}

#[test]
fn a_variant_is_its_tag_in_arithmetic_and_its_discriminant_under_a_cast() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u8)]
    enum K {
        #[rep(tag = 2)]
        A,
        #[rep(tag = 4)]
        B,
    }
    assert!(holds!({ k: K }, k & K::B != 0 && k == K::B && k == 4, [4]));
    assert!(!holds!({ k: K }, k & K::B != 0, [2]));
    assert!(holds!({ k: K }, k as u8 == K::B as u8 && k as usize == 1, [4]));

    #[derive(Rep, Debug)]
    enum Open {
        A = 1,
        B,
    }
    #[derive(Rep, Debug)]
    #[allow(dead_code)]
    enum Caught {
        A,
        Other(Unknown<Self, u16>),
    }
    assert!(holds!({ open: Open }, open >= Open::B, [2]));
    assert!(holds!({ caught: Caught }, caught > 0x100, [1, 1]));
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(endian = big)]
enum F {
    #[rep(tag = b"AB")]
    A(u8),
    #[rep(tag = b"BA")]
    B(u8),
}

#[test]
fn a_list_gives_the_elements_that_it_validated() {
    #[derive(Wire, Clone, Debug, PartialEq)]
    #[rep(params(k: u16))]
    struct E {
        id: u8,
        #[rep(tag = k)]
        x: F,
    }
    #[derive(Wire, Debug, PartialEq)]
    #[rep(endian = big)]
    struct Parent<'a>(u16, #[rep(rest, args(_0))] List<'a, E, u16>);

    let element = E { id: 1, x: F::A(2) };
    assert_eq!(E::from_wire_with(&[1, 2], 0x4142), Ok(element.clone()));
    agree(Parent(0x4142, List::new(&[element])), b"AB\x01\x02");

    // A terminator of one byte follows the order around it too, if it has several fields.
    #[derive(Wire, Clone, Debug, PartialEq)]
    struct Run<'a>(#[rep(until = ON, order = inherit)] &'a [u8]);
    #[derive(Wire, Debug, PartialEq)]
    #[rep(endian = big)]
    struct Runs<'a>(#[rep(rest)] List<'a, Run<'a>>);
    agree(Runs(List::new(&[Run(&[1, 2])])), &[1, 2, 0x80]);
}

#[test]
fn a_field_that_holds_a_string_of_bytes_keeps_their_order() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(endian = big)]
    struct Stated(u16);
    #[derive(Wire, Debug, PartialEq)]
    struct Holders {
        plain: u16,
        array: [u8; 2],
        stated: Implied<Stated>,
        #[rep(tag = plain)]
        a: F,
        #[rep(tag = array)]
        b: F,
        #[rep(tag = stated)]
        c: F,
    }
    let value =
        Holders { plain: 0x4241, array: *b"AB", stated: Implied::new(), a: F::A(1), b: F::A(2), c: F::A(3) };
    agree(value, b"ABABAB\x01\x02\x03");
}

#[test]
fn a_named_tag_has_the_sign_of_its_value() {
    const M: i8 = -1;
    #[derive(Wire, Debug, PartialEq)]
    enum Signed {
        #[rep(tag = M)]
        Minus,
    }
    #[derive(Wire, Debug, PartialEq)]
    struct Outer(#[rep(tag = prefix(Leb128<i32>))] Signed);
    agree(Outer(Signed::Minus), &[0x7f]);
    agree(Signed::Minus, &[0xff]);
}
