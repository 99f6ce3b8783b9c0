//! What lengths and conditions may be made of.

use super::*;
use rig_rep::{ErrorKind, Unknown, int::*, prelude::*};

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u4)]
enum Kind {
    Bare,
    Data,
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u8)]
struct Header {
    kind: Kind,
    len: u4,
}

#[test]
fn plain_fields_take_any_operator_and_are_checked_on_writing() {
    const SPARE: usize = 1;
    #[derive(Wire, Debug, PartialEq)]
    struct Sized<'a> {
        header: Header,
        size: u8,
        #[rep(bytes = (header.len + 3) & !3)]
        rounded: &'a [u8],
        #[rep(count = (6 << size) / 4 % 5 - SPARE as usize)]
        shifted: &'a [u8],
        #[rep(when = header.kind == Kind::Data && size > 0 || matches!(size, 9))]
        extra: Option<u8>,
        #[rep(bytes = if extra.is_some() { 1 } else { 0 })]
        last: &'a [u8],
    }
    let header = Header { kind: Kind::Data, len: u4::new(1) };
    let value = |shifted, extra, last| Sized { header, size: 1, rounded: b"abcd", shifted, extra, last };
    agree(value(b"xy", Some(7), b"z"), b"\x11\x01abcdxy\x07z");
    unwritable(
        value(b"x", Some(7), b"z"),
        "Sized.shifted at byte 6: it has 1 element, but is declared with 2",
    );
    unwritable(value(b"xy", None, b""), "Sized.extra at byte 8: it is `None`, but its condition holds");
    let overflow = unreadable::<Sized>(
        b"\0\xff",
        "Sized.shifted at byte 1: an expression in its attributes overflows or divides by zero",
    );
    assert_eq!((overflow.kind(), overflow.needed()), (ErrorKind::Length, None));
}

#[test]
fn the_right_of_a_condition_runs_only_if_the_left_allows() {
    #[derive(Wire, Debug, PartialEq)]
    struct Guarded<'a> {
        #[rep(bytes = prefix(u8))]
        name: &'a [u8],
        #[rep(when = !name.is_empty() && name[0] == b'+')]
        plus: Option<u8>,
        #[rep(when = name == b"+")]
        alone: Option<u8>,
    }
    agree(Guarded { name: b"", plus: None, alone: None }, &[0]);
    agree(Guarded { name: b"+", plus: Some(1), alone: Some(2) }, b"\x01+\x01\x02");
}

#[test]
fn an_expression_is_solved_for_its_index() {
    const UNIT: u8 = 3;
    #[derive(Rep, Clone, Copy, Debug, PartialEq)]
    struct Offset(i8);
    #[derive(Wire, Debug, PartialEq)]
    struct Solved<'a> {
        start: Offset,
        end: Implied<Offset>,
        left: Implied<u8>,
        #[rep(bytes = end - start)]
        span: &'a [u8],
        #[rep(bytes = 30 - (left + 1) * UNIT)]
        falling: &'a [u8],
    }
    let value = |span, falling| Solved {
        start: Offset(-3),
        end: Implied::new(),
        left: Implied::new(),
        span,
        falling,
    };
    agree(value(b"ab", b"xyz"), b"\xfd\xff\x08abxyz");
    unwritable(value(b"", b"xy"), "Solved.falling at byte 2: `left` cannot describe 2 bytes");
    unwritable(value(b"", &[0; 30]), "Solved.falling at byte 2: `left` cannot describe 30 bytes");
    unwritable(value(&[0; 131], b""), "Solved.span at byte 1: `end` cannot describe 131 bytes");
}

#[test]
fn a_catch_all_can_size_its_own_payload() {
    #[derive(Wire, Debug, PartialEq)]
    enum Push<'a> {
        Nothing,
        Bytes(Unknown<Self, u8>, #[rep(bytes = _0)] &'a [u8]),
    }
    agree(vec![Push::Nothing, Push::Bytes(Unknown::new(2).unwrap(), b"ab")], b"\0\x02ab");
}

#[test]
fn a_huge_length_is_an_error_and_takes_no_memory() {
    #[derive(Wire, Debug)]
    #[allow(dead_code)]
    struct Huge(#[rep(count = prefix(u32))] Vec<[u64; 64]>, #[rep(count = prefix(u128))] Vec<Leb128<u8>>);
    let error = Huge::from_wire(&[0xff; 5]).unwrap_err();
    assert_eq!(error.needed(), Some((u32::MAX as usize).saturating_mul(512) - 1));
    let bytes = [&[0; 4][..], &[0xff; 16]].concat();
    assert_eq!(Huge::from_wire(&bytes).unwrap_err().kind(), ErrorKind::Length);
}
