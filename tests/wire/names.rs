//! Which names an expression sees. Those that it may not name are among the compile errors.

use super::*;

#[derive(Clone, Copy, PartialEq)]
struct Cx {
    v: u8,
}

#[derive(Wire, Debug, PartialEq)]
#[rep(params(cx: Cx))]
struct Body<'a>(#[rep(bytes = cx.v)] &'a [u8]);

#[test]
fn a_struct_can_be_an_argument() {
    #[derive(Wire, Debug, PartialEq)]
    struct Outer<'a> {
        v: u8,
        #[rep(args(Cx { v }))]
        short: Body<'a>,
        #[rep(args(Cx { v: v + 1 }))]
        long: Body<'a>,
    }
    agree(Outer { v: 1, short: Body(b"a"), long: Body(b"bc") }, b"\x01abc");
}

#[test]
fn code_may_bind_the_name_of_a_field() {
    #[derive(Wire, Debug, PartialEq)]
    struct Shadows<'a> {
        n: u8,
        #[rep(when = n > 0)]
        m: Option<u8>,
        #[rep(bytes = { let n = n + 1; let later = n; later })]
        by_let: &'a [u8],
        #[rep(bytes = match m { Some(n) if n > 2 => n, _ => n })]
        by_arm: &'a [u8],
        #[rep(bytes = if let Some(n) = m { n } else { n })]
        by_condition: &'a [u8],
        #[rep(bytes = m.map_or(n, |n| n.saturating_sub(2)))]
        by_closure: &'a [u8],
        #[rep(bytes = { let mut sum = 0; for n in 0..n { sum += n } sum })]
        by_loop: &'a [u8],
        #[rep(when = matches!(m, Some(later) if later > n))]
        later: Option<u8>,
    }
    let value = Shadows {
        n: 1,
        m: Some(3),
        by_let: b"ab",
        by_arm: b"cde",
        by_condition: b"fgh",
        by_closure: b"i",
        by_loop: b"",
        later: Some(b'j'),
    };
    agree(value, b"\x01\x03abcdefghij");
}

#[test]
fn a_field_may_be_named_like_a_function() {
    fn size(code: u8) -> u8 {
        code / 2
    }
    fn widen<T: From<U>, U>(number: U) -> T {
        number.into()
    }
    #[derive(Wire, Debug, PartialEq)]
    struct Called<'a> {
        size: u8,
        #[rep(bytes = size(size))]
        plain: &'a [u8],
        #[rep(bytes = { size(size) }, align = 1)]
        braced: &'a [u8],
        #[rep(bytes = widen::<u32, u8>(size), align = 1)]
        generic: &'a [u8],
    }
    agree(Called { size: 2, plain: b"a", braced: b"b", generic: b"cd" }, b"\x02abcd");
}

#[test]
fn in_braces_a_field_has_its_own_type() {
    #[derive(Wire, Debug, PartialEq)]
    enum Uncopied {
        Off,
        On,
    }
    #[derive(Wire, Debug, PartialEq)]
    struct Own(Uncopied, #[rep(when = { _0 == Uncopied::On } && matches!(_0, Uncopied::On))] Option<u8>);
    agree(Own(Uncopied::On, Some(7)), &[1, 7]);
    agree(Own(Uncopied::Off, None), &[0]);
}

#[test]
fn a_skipped_field_may_be_an_option() {
    #[derive(Wire, Debug, PartialEq)]
    struct Cached {
        id: u8,
        #[rep(skip)]
        text: Option<String>,
        #[rep(skip)]
        number: Option<u8>,
    }
    agree(Cached { id: 7, text: None, number: None }, &[7]);
}
