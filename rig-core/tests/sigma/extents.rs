//! The rules that need the leaves' sizes, and the extents of the terms that keep them.

use crate::notation::*;
use rig_rep_core::model::sigma::{Binder, Expr, Extent, Sigma, check};
use rig_rep_core::model::{CheckError, Opaque};
use rig_rep_core::{Endian, Format, Order};

pub const BACKWARDS: Option<Format> = Some(Format { endian: Endian::Big, order: Order::LsbFirst });

pub fn extent(term: &Sigma) -> Result<Extent, CheckError> {
    check(term).unwrap_or_else(|error| panic!("{error}")).extent(&Named)
}

#[track_caller]
pub fn bounds(term: &Sigma) -> (usize, Option<usize>) {
    let extent = extent(term).unwrap_or_else(|error| panic!("{error}"));
    (extent.min(), extent.max())
}

#[track_caller]
pub fn takes(binders: &[Binder], min: usize, max: impl Into<Option<usize>>) {
    assert_eq!(bounds(&record(binders)), (min, max.into()));
}

#[track_caller]
fn refuses(binders: &[Binder], wanted: &str) {
    assert_refused(extent(&record(binders)), wanted);
}

pub fn of(leaf: &str) -> Binder {
    kept("field", leaf)
}

#[test]
fn runs_are_whole_bytes() {
    takes(&[of("u3"), of("u13"), of("varint"), of("u4"), padding("u4")], 4, 8);
    refuses(&[of("u3"), of("u4")], "take 7 bits");
    refuses(&[of("u4"), of("varint"), of("u4")], "takes 4 bits");
    refuses(&[of("u4").optional().rest()], "with these attributes it must be whole bytes");
}

#[test]
fn a_byte_order_needs_bytes_of_its_own() {
    let big = |leaf| of(leaf).with(|binder| binder.endian = Some(Endian::Big));
    takes(&[of("u4"), of("u4"), big("u16"), of("big u16")], 5, 5);
    for binders in [
        [of("u4"), big("u16"), of("u4")],
        [of("u4"), of("big u16"), of("u4")],
        [of("u8"), big("u12"), of("u4")],
    ] {
        refuses(&binders, "has a byte order of its own");
    }
}

#[test]
fn a_backwards_order_passes_only_to_fixed_sizes() {
    let term = |binder: Binder| choice(BACKWARDS, None, &[&[of("u16"), binder]]);
    let words = of("[u16]").rest();
    assert_eq!(bounds(&term(data().until("u8"))), (3, None));
    assert_eq!(bounds(&term(words.clone().with(|binder| binder.endian = Some(Endian::Big)))), (2, None));
    assert_refused(extent(&term(words)), "cannot inherit an `order`");
    assert_refused(extent(&term(data().until("u16"))), "cannot inherit an `order`");
}

#[test]
fn what_takes_the_rest_comes_last() {
    let is_delimited = |binders: &[Binder]| extent(&record(binders)).unwrap().is_delimited();
    assert!(!is_delimited(&[of("u8"), of("open"), of("unit")]));
    assert!(!is_delimited(&[of("u8").optional().rest()]));
    assert!(is_delimited(&[of("open").bytes(3).align(4), of("u8")]));
    for open in [of("open"), data().rest(), of("u8").optional().rest()] {
        refuses(&[open, of("varint")], "comes after it");
    }
    refuses(&[of("open"), of("u8")], "comes after it");
    refuses(&[data().rest().align(4)], "could not tell its zeros from data");
}

#[test]
fn an_element_delimits_itself_in_whole_bytes() {
    takes(&[of("[varint]").count(3)], 3, 15);
    refuses(&[of("[open]").count(3)], "the first would take them all");
    refuses(&[of("[maybe empty]").count(3)], "may take no bytes");
    refuses(&[of("[u12]").count(2)], "not whole bytes");
}

#[test]
fn constant_sizes_are_possible() {
    takes(&[of("varint").bytes(Expr::Constant(Opaque::new("5"))).align(4)], 8, 8);
    takes(&[of("u8"), of("varint").bytes(at(0)).align(2).optional().when(at(0))], 1, 7);
    refuses(&[data().bytes(-1)], "negative or too large");
    refuses(&[data().count(op(i128::MAX, "+", 1))], "negative or too large");
    refuses(&[of("u8").align(0)], "an alignment that no field can have");
    refuses(&[of("u16").bytes(1)], "at least 2 bytes");
    refuses(&[of("varint").bytes(6)], "at most 5 bytes");
}

#[test]
fn a_terminator_can_be_found() {
    takes(&[data().until("u16")], 2, None);
    takes(&[of("[varint]").until("u8")], 1, None);
    refuses(&[data().until("u4")], "a constant of 4 bits");
    refuses(&[data().until("unit")], "a constant of 0 bits");
    refuses(&[of("[varint]").until("u16")], "may be as short as 1");
}

#[test]
fn an_index_can_be_worked_out() {
    let flagged = |flag, filler| [implied("flag", flag), of(filler), of("u16").optional().when(at(0))];
    takes(&flagged("u1", "u7"), 1, 3);
    refuses(&flagged("u2", "u6"), "more values than two");
    let scaled =
        |factor| [implied("len", "u8"), data().bytes(op(Expr::Constant(Opaque::new(factor)), "*", at(0)))];
    assert_eq!(bounds(&record(&scaled("2"))).0, 1);
    refuses(&scaled("0"), "multiplied by zero");
    refuses(&[implied("len", "u8"), data().bytes(op(at(0), "-", at(0)))], "multiplied by zero");
}

#[test]
fn a_checksum_covers_whole_bytes() {
    let sum = |leaf, first, last| implied("sum", leaf).checksum(first, last);
    takes(&[of("u4"), of("u4"), sum("u4", 0, 1), of("u4")], 2, 2);
    takes(&[of("u8"), sum("u16", 0, 2), of("u8")], 4, 4);
    refuses(&[of("u8"), sum("varint", 0, 0)], "needs a fixed size");
    refuses(&[of("u4"), of("u4"), sum("u8", 1, 1)], "byte boundaries");
    refuses(&[of("u4"), of("u4"), sum("u8", 0, 0)], "byte boundaries");
    refuses(&[of("u4"), sum("u8", 0, 2), of("u4")], "its bytes to itself");
    assert_refused(extent(&choice(BACKWARDS, None, &[&[of("u8"), sum("u8", 0, 0)]])), "byte boundaries");
}

#[test]
fn a_narrow_tag_shares_a_byte_or_lies_elsewhere() {
    takes(&[of("enum")], 1, 3);
    takes(&[of("shared enum")], 1, 2);
    takes(&[implied("kind", "u4"), of("u4"), of("narrow enum").tag(at(0))], 1, 3);
    refuses(&[of("narrow enum")], "does not fill a byte");
    refuses(&[of("u8"), of("shared enum").tag(at(0))], "cannot lie elsewhere");
    let shared = |format, other: &[Binder]| extent(&choice(format, Some("u4"), &[&[of("u4")], other]));
    assert_refused(shared(None, &[]), "nothing to fill the rest of that byte");
    assert_refused(shared(None, &[of("u8")]), "the tag and `field` take 12 bits");
    assert_refused(shared(BACKWARDS, &[of("u4")]), "would put after the fields");
}

#[test]
fn one_lossy_leaf_makes_a_type_lossy() {
    let is_canonical =
        |leaf| extent(&choice(None, Some("u8"), &[&[], &[of(leaf).count(2)]])).unwrap().is_canonical();
    assert_eq!([is_canonical("[varint]"), is_canonical("[lossy]")], [true, false]);
}
