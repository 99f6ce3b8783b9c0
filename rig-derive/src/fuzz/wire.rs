//! `derive(Wire)`, on sound items with a token or two changed.

use super::{factor, mutate::mutate, on_a_compilers_stack};
use crate::syntax::mentions;
use crate::wire::expand;
use fastrand::Rng;
use proc_macro2::TokenStream;
use std::panic::{AssertUnwindSafe, catch_unwind};

const SOUND: &[&str] = &[
    "#[rep(endian = big, schema = 1)] struct A<'a> { ihl: Implied<u4>,
     #[rep(pad_before = 3)] on: Implied<bool>, total: Implied<u16>,
        #[rep(checksum(sum, ..=options))] crc: Implied<u16>, #[rep(bytes = 4 * ihl - 20)] options: &'a [u8],
        #[rep(when = !on, bytes = total - (ihl << 2), align = 4)] data: Option<List<'a, B>> }",
    "#[rep(endian = little, tag_bits = 16, params(v: u8, w: bool), validate = f)] enum B<T, const N: usize> {
        #[rep(tag = b\"ab\")] A(#[rep(until = 0u8)] String, [bool; N]), B(#[rep(count = prefix(u8) + 1,
        args(v, w))] Vec<T>),
        C(Unknown<Self, u16>, #[rep(bytes = _0 & !3, with = As<u8>)] T, #[rep(rest)] Option<Box<T>>) }",
    "#[rep(untagged, padding = ignore)] enum C<'a> { A { h: Header,
     #[rep(tag = h.kind as usize, when = h.len() > K::<1>::X || -h.0 != 1)] b: Option<D> },
        B { #[rep(until = end)] list: List<'a, u8>,
        #[rep(endian = big, pad_after = N)] end: (bool, u7), #[rep(word)] w: [Flags; 2],
        #[rep(skip)] s: String } }",
    "#[rep(max_memory = 1 << 30, params(p: u8))] struct D { n: u8, h: Header, points: [Point; 2],
     #[rep(until = 1u8 << 7)] a: Vec<u8>,
        #[rep(args(Cx { n, m: (n - 1).min(p) as u16 }, &a[1..]))] b: E,
        #[rep(count = { let n = h.len; f(n) } + TABLE[!n as usize])] c: Vec<u8>,
        #[rep(when = if let Some(n) = h.x { n > 0 } else { matches!(n,
        1) } && a.iter().any(|n| *n == 0))] d: Option<u8> }",
    "#[rep(magic = b\"RIFF\", endian = h.mark, validate = |e| e.check())] struct E<'a> {
        len: Implied<u16>, h: Header,
        #[rep(equals = !len)] copy: Implied<u16>,
        #[rep(magic = [1, 2], bytes = len, align = h.unit)] a: &'a [u8],
        #[rep(with = Utf16, bytes = h.size * 2, until = 0u16, fill = 0u16)] name: String,
        #[rep(endian = { order(h.kind) }, count = prefix(u16))] b: List<'a, u32>,
        #[rep(rest)] c: Option<&'a str>, #[rep(magic = END)] end: (),
        #[rep(checksum(f, a..=c))] sum: Implied<u8> }",
    "#[rep(magic = SIGNATURE, max_depth = 4 * N, params(o: Endian), endian = o)] enum F<'a, T> {
        #[rep(tag = 1, also(2, 4..=6), magic = b\"x\")] A(#[rep(bytes = 8, fill = b' ')] &'a str, T),
        #[rep(tag = 8..=11)] B(Ranged<u8, 8, 11>,
        #[rep(recursive, count = _0 - 8, args(o))] List<'a, Self, Endian>),
        #[rep(tag = 12)] C { kind: u8,
        #[rep(recursive, when = kind > 0, tag = kind, args(o))] next: Option<Box<F<'a, T>>> },
        D(Unknown<Self, u8>, #[rep(recursive, bytes = prefix(Leb128<u32>))] Vec<G>) }",
    "#[rep(untagged)] enum G { #[rep(magic = b\"i\")] A(#[rep(with = Decimal, until = b'e')] i64),
        #[rep(magic = b\"l\")] B { #[rep(recursive, until = end)] items: Vec<G>, end: Const<u8, 101> } }",
];

/// Whether the derive accepts an item. Either way, Rust without `unsafe` must come out.
fn accepts(item: TokenStream) -> bool {
    let output = catch_unwind(AssertUnwindSafe(|| expand(item.clone())))
        .unwrap_or_else(|_| panic!("the input was: {item}"));
    assert!(!mentions(&output, &|word| word == "unsafe"));
    !mentions(&output, &|word| word == "compile_error")
}

#[test]
fn changed_items() {
    on_a_compilers_stack(|| {
        let sound: Vec<TokenStream> = SOUND.iter().map(|text| text.parse().unwrap()).collect();
        for item in &sound {
            assert!(accepts(item.clone()), "{}", expand(item.clone()));
            syn::parse2::<syn::File>(expand(item.clone())).unwrap();
        }
        let cases = 150 * SOUND.len() as u64 * factor();
        let case = |seed| {
            accepts(mutate(&mut Rng::with_seed(seed), sound[seed as usize % sound.len()].clone(), false))
        };
        let accepted = (0..cases).filter(|seed| case(*seed)).count() as u64;
        assert!((cases / 20..cases - cases / 20).contains(&accepted), "{accepted} of {cases} were accepted");
    });
}

#[test]
fn a_long_expression_is_refused() {
    on_a_compilers_stack(|| {
        for operation in ["n + ", "- ", "! "] {
            let item = format!(
                "struct A {{ n: Implied<u8>, #[rep(bytes = {} n)] a: Vec<u8> }}",
                operation.repeat(50_000)
            );
            assert!(!accepts(item.parse().unwrap()));
        }
    });
}
