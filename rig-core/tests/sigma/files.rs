//! Magic, slots, computed fields, footers, alignment and chosen byte orders: each rule, and each meaning.

use crate::extents::{BACKWARDS, bounds, extent, of, takes};
use crate::meanings::{DROPPED, Type, fields, list, option};
use crate::notation::*;
use rig_rep_core::model::sigma::{Binder, Expr, Iso, Sigma, check};
use rig_rep_core::model::wire::{Conversion, Refusal};
use rig_rep_core::model::{Opaque, Value};
use rig_rep_core::{Endian, Format};

/// Asserts that some rule refuses a term, whether or not it needs the leaves.
#[track_caller]
fn refuses_term(term: &Sigma, wanted: &str) {
    assert_refused(check(term).and_then(|checked| checked.extent(&Named)), wanted);
}

#[track_caller]
fn refuses(binders: &[Binder], wanted: &str) {
    refuses_term(&record(binders), wanted);
}

fn len() -> Binder {
    implied("len", "u8")
}

fn ordered_by(order: Expr, term: Sigma) -> Sigma {
    Sigma { order: Some(order.into()), ..term }
}

fn ignoring_padding(term: Sigma) -> Sigma {
    Sigma { ignores_padding: true, ..term }
}

#[test]
fn magic_is_whole_bytes_that_come_first() {
    takes(&[magic("MZ"), of("u4"), of("u4"), magic("MZ")], 5, 5);
    refuses(&[magic("unit")], "has no bytes");
    refuses(&[of("u4"), magic("MZ"), of("u4")], "would begin 4 bits into a byte");
    refuses(&[magic("MZ"), data().count(at(0))], "depends on padding");
    refuses_term(&choice(BACKWARDS, None, &[&[magic("MZ"), of("u8")]]), "puts the first of some fields last");

    takes(&[of("signed enum")], 3, 5);
    refuses(&[of("u8"), of("signed enum").tag(at(0))], "comes before its tag");
}

#[test]
fn magic_is_in_stream_order_and_has_no_field() {
    let binders = [magic("MZ"), of("u16")];
    Type::big(&binders).frames(fields([0x102u16.into()]), b"MZ\x01\x02");
    Type::of(&record(&binders)).frames(fields([0x102u16.into()]), b"MZ\x02\x01");
    Type::big(&binders).finds_wrong(b"ZM\x01\x02");

    let tagged = choice(None, Some("tags"), &[&[], &[magic("MZ")], &[]]);
    let signed = Type::of(&Sigma { magic: Some(Opaque::new("MZ")), ..tagged });
    signed.frames(Value::arm(1, ()), b"MZ\x02MZ");
    signed.finds_wrong(b"\x02MZMZ");
}

#[test]
fn a_slot_has_a_size_that_the_value_does_not_tell() {
    takes(&[of("u8").bytes(4).fill("zero")], 4, 4);
    takes(&[of("u8"), data().bytes(at(0)).until("zero").fill("zero")], 1, None);
    refuses(&[data().count(2).fill("zero")], "nothing says how large");
    refuses(&[len(), data().bytes(at(0)).fill("zero")], "fits a slot of any size");
    refuses(&[prefix("u8"), data().bytes(at(0)).fill("zero")], "fits a slot of any size");
    refuses(&[len().fill("zero"), data().count(at(0))], "one number that is always there");
    refuses(&[of("u16").bytes(1).fill("zero")], "at least 2 bytes");
}

#[test]
fn a_fill_can_be_told_from_data() {
    takes(&[of("[u16]").bytes(5).fill("zero"), of("[u16]").bytes(4).fill("u16")], 9, 9);
    takes(&[of("[varint]").bytes(4).until("zero").fill("u16")], 4, 4);
    refuses(&[data().bytes(4).fill("u4")], "a constant of 4 bits");
    refuses(&[data().bytes(4).fill("unit")], "a constant of 0 bits");
    refuses(&[data().bytes(4).fill("u16")], "which a fill of 2 does not divide");
    refuses(&[of("[varint]").bytes(4).fill("zero")], "its fill could be data");
    refuses(&[of("open").bytes(4).fill("zero")], "its fill could be data");
    refuses_term(
        &choice(BACKWARDS, None, &[&[data().bytes(4).count(1).fill("u16")]]),
        "cannot inherit an `order`",
    );
}

#[test]
fn a_value_ends_before_the_fill_of_its_slot() {
    let stripped = Type::big(&[data().bytes(4).fill("zero")]);
    stripped.frames(fields([list(b"a\0b")]), b"a\0b\0");
    stripped.frames(fields([Value::UNIT]), &[0; 4]);
    assert_eq!(stripped.write(fields([list(b"a\0")])), Err(Refusal::EndsInFill));
    assert_eq!(stripped.write(fields([list(b"abcde")])), Err(Refusal::TooLong));

    let terminated = [data().bytes(4).until("zero").fill("zero")];
    Type::big(&terminated).frames(fields([list(b"me")]), b"me\0\0");
    Type::big(&terminated).frames(fields([list(b"root")]), b"root");
    Type::big(&terminated).finds_wrong(b"me\0t");
    assert_eq!(
        Type::of(&ignoring_padding(record(&terminated))).read(b"me\0t"),
        Ok((fields([list(b"me")]), 4))
    );

    // The fill repeats from the start of the slot, and not from the end of the value.
    Type::big(&[of("u8").bytes(4).fill("0x0102")]).frames(fields([9u8.into()]), &[9, 2, 1, 2]);
}

/// Every string of `len` bytes from `alphabet`.
pub fn strings(alphabet: &[u8], len: u32) -> impl Iterator<Item = Vec<u8>> {
    let digit = move |number: usize, place| alphabet[number / alphabet.len().pow(place) % alphabet.len()];
    (0..alphabet.len().pow(len)).map(move |number| (0..len).map(|place| digit(number, place)).collect())
}

#[test]
fn a_slot_is_canonical_just_where_the_checker_says() {
    let contents = [
        data(),
        data().until("zero"),
        data().until("0x0102"),
        data().count(1),
        of("[u16]"),
        of("[u16]").until("0x0102"),
        of("u8"),
    ];
    let mut accepted = 0;
    for content in contents {
        for (fill, ignores_padding) in [("zero", false), ("zero", true), ("0x0102", false), ("0x0102", true)]
        {
            let term = Sigma {
                ignores_padding,
                ..choice(Some(Format::BIG), None, &[&[content.clone().bytes(5).fill(fill)]])
            };
            let Ok(extent) = extent(&term) else { continue };
            accepted += 1;
            let slot = Type::of(&term);
            let mut is_canonical = true;
            for bytes in strings(&[0, 1, 2], 5) {
                let Ok((value, _)) = slot.read(&bytes) else { continue };
                let written = slot.write(value.clone());
                let written =
                    written.unwrap_or_else(|refusal| panic!("{bytes:?} is {refusal:?} in {}", term.arms[0]));
                assert_eq!(slot.read(&written), Ok((value, 5)));
                is_canonical &= written == bytes;
            }
            assert_eq!(extent.is_canonical(), is_canonical, "{}", term.arms[0]);
        }
    }
    // Only bytes that are stripped of a wide fill are refused.
    assert_eq!(accepted, 7 * 4 - 2);
}

#[test]
fn a_computed_field_is_implied_and_determines_nothing() {
    let copy = || implied("copy", "u8").equals(at(0));
    let checked = check(&record(&[len(), copy(), data().bytes(at(0))])).unwrap();
    let order: Vec<_> = checked.dropped(0).iter().map(|dropped| (dropped.index, dropped.iso)).collect();
    assert_eq!(order, [(0, Iso::Region), (1, Iso::Equal)]);

    refuses(&[of("u8"), of("u8").equals(at(0))], "have it computed and verified");
    refuses(&[of("u8"), copy().checksum(0, 0)], "`checksum` and `equals` both");
    refuses(&[len().checksum(2, 2), copy(), of("u8")], "which is computed after `copy`");
    refuses(&[of("u8"), copy(), data().bytes(at(1))], "determined twice, by its `equals`");
    refuses(&[len(), copy()], "`len` is implied, but nothing determines it");
    refuses(&[copy()], "has not been read by then");
}

#[test]
fn a_computed_field_is_verified() {
    // RFC 1951, section 3.2.4.
    let complement = implied("nlen", "u16").equals(not(at(0)));
    let block = Type::of(&record(&[implied("len", "u16"), complement, data().bytes(at(0))]));
    block.frames(fields([DROPPED, DROPPED, list(b"hi")]), b"\x02\0\xfd\xffhi");
    block.finds_wrong(b"\x02\0\xfd\xfehi");

    let doubled = Type::big(&[of("u8"), implied("twice", "u8").equals(op(2, "*", at(0)))]);
    doubled.frames(fields([127u8.into(), DROPPED]), &[127, 254]);
    assert_eq!(doubled.write(fields([128u8.into(), DROPPED])), Err(Refusal::Unfit));
}

#[test]
fn a_footer_has_one_size() {
    takes(&[data().rest(), magic("MZ"), of("u4"), of("u4"), data().bytes(3)], 6, None);
    for footer in [of("varint"), of("u8").optional().when(1.into()), data().until("zero"), data().rest()] {
        refuses(&[data().rest(), footer], "comes after it");
    }
    refuses(&[data().until_field(1), of("u8").optional().rest(), of("u8")], "no footer can follow");
}

#[test]
fn the_rest_leaves_out_its_footer() {
    let binders = [of("[u16]").optional().rest(), magic("MZ"), of("u8")];
    let archive = Type::big(&binders);
    archive.stores(fields([option(Some(list(&[0x4d5au16]))), 2u8.into()]), b"MZMZ\x02");
    archive.stores(fields([option(None), 2u8.into()]), b"MZ\x02");
    archive.finds_wrong(b"?MZ\x02");
    archive.finds_wrong(b"MZ");
}

#[test]
fn an_alignment_may_be_a_plain_field() {
    let binders = [of("u8"), of("u16").align(at(0))];
    takes(&binders, 3, None);
    refuses(&[len(), data().bytes(at(0)).align(at(0))], "has no value when `data` is aligned");

    let aligned = Type::big(&binders);
    aligned.frames(fields([3u8.into(), 7u16.into()]), &[3, 0, 7, 0]);
    aligned.finds_wrong(&[0, 0, 7]);
    assert_eq!(aligned.write(fields([0u8.into(), 7u16.into()])), Err(Refusal::Contradicts));
}

#[test]
fn what_chooses_the_order_of_a_type_is_read_first() {
    let by = |index, binders: &[Binder]| ordered_by(at(index), record(binders));
    let big = || of("u16").with(|binder| binder.endian = Some(Endian::Big));
    assert_eq!(bounds(&by(1, &[of("u16"), of("u8"), of("varint")])), (4, Some(8)));
    assert_eq!(bounds(&by(0, &[big(), of("u16")])), (4, Some(4)));

    refuses_term(&by(1, &[of("varint"), of("u8")]), "what lies before it varies in size");
    refuses_term(&by(0, &[of("u4"), of("u4")]), "where a field of a few bits lies");
    refuses_term(&by(0, &[of("u16")]), "in the order that it chooses");
    let skipped = of("u8").with(|binder| binder.is_skipped = true);
    for chooser in [len(), skipped, of("u8").optional().rest(), of("u8").bytes(1), data().until("zero")] {
        refuses_term(&by(0, &[chooser]), "must be a plain field that is always there");
    }
    for choice in [choice(None, Some("u8"), &[&[of("u8")]]), choice(None, None, &[&[of("u8")], &[]])] {
        refuses_term(&ordered_by(at(0), choice), "chosen before its variant is known");
    }
    refuses_term(&ordered_by(at(0), choice(BACKWARDS, None, &[&[of("u8")]])), "remove `order`");
}

#[test]
fn a_field_in_a_chosen_order_has_its_bytes_to_itself() {
    takes(&[of("u8"), of("u16").order(at(0))], 3, 3);
    refuses(&[of("u8"), of("u12").order(at(0)), of("u4")], "it must be whole bytes");
    refuses(&[len(), data().bytes(at(0)), of("u16").order(at(0))], "no value to pass on");
    refuses(&[of("u8"), data().until_field(2).order(at(0)), of("u8")], "byte orders that are known");
    refuses(&[of("u8"), data().until_field(2), of("u8").order(at(0))], "byte orders that are known");
}

#[test]
fn the_data_chooses_a_byte_order() {
    // As in pcapng, a length comes before what says how to read it.
    let block =
        Type::of(&ordered_by(at(1), record(&[implied("len", "u16"), of("u8"), of("[u16]").count(at(0))])));
    block.frames(fields([DROPPED, 0u8.into(), list(&[0x102u16])]), &[1, 0, 0, 2, 1]);
    block.frames(fields([DROPPED, 1u8.into(), list(&[0x102u16])]), &[0, 1, 1, 1, 2]);

    let mixed = Type::big(&[of("u8"), of("u16").order(at(0)), of("u16")]);
    mixed.frames(fields([0u8.into(), 0x102u16.into(), 0x304u16.into()]), &[0, 2, 1, 3, 4]);
}

#[test]
fn a_variant_may_have_several_tags() {
    let term = choice(None, Some("ranged tags"), &[&[], &[], &[]]);
    let item = Type::of(&term);
    assert_eq!(item.read(&[3]), Ok((Value::arm(0, ()), 1)));
    item.frames(Value::arm(0, ()), &[1]);
    item.frames(Value::arm(1, list(&[11u8])), &[11]);
    item.frames(Value::arm(2, list(&[12u8])), &[12]);

    let held = Type::big(&[of("u8"), of("ranged enum").tag(at(0))]);
    held.frames(fields([3u8.into(), Value::arm(0, ())]), &[3]);
    assert_eq!(held.write(fields([4u8.into(), Value::arm(0, ())])), Err(Refusal::Contradicts));
    assert_eq!(held.write(fields([8u8.into(), Value::arm(1, list(&[9u8]))])), Err(Refusal::Contradicts));
}

#[test]
fn a_conversion_lies_inside_an_option_and_outside_a_count() {
    let unary = Conversion {
        to_stored: |value| {
            if let Value::Bits(len @ ..4) = value { Some(list(&vec![b'|'; *len as usize])) } else { None }
        },
        from_stored: |stored| {
            (0..4).find(|len| *stored == list(&vec![b'|'; *len])).map(|len| Value::Bits(len as u128))
        },
    };
    let mut tally = Type::big(&[prefix("u8"), data().optional().rest().count(at(0))]);
    tally.0.convert(Opaque::new("[u8]"), unary);
    tally.stores(fields([option(Some(2u8.into()))]), b"\x02||");
    tally.stores(fields([option(None)]), b"");
    tally.finds_wrong(b"\x02|x");
    assert_eq!(tally.write(fields([option(Some(4u8.into()))])), Err(Refusal::Inconvertible));
}
