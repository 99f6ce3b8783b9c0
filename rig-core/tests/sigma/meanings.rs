//! The reference, on bytes from specifications or worked out by hand.

use crate::notation::*;
use rig_rep_core::Format;
use rig_rep_core::model::sigma::{Binder, Sigma, check};
use rig_rep_core::model::wire::{Fixed, Glossary, Meaning, Refusal, Scheme, Tags, Varint};
use rig_rep_core::model::{Base, Environment, Limited, Opaque, Term, Value};
use std::rc::Rc;

const BIG: Option<Format> = Some(Format::BIG);
/// The value of an implied field.
pub const DROPPED: Value = Value::UNIT;

/// The Internet checksum of RFC 1071, for slices of whole words.
fn internet_checksum(slices: &[&[u8]], _: &[i128]) -> Value {
    let sum: u32 = slices.concat().chunks(2).map(|word| u32::from(word[0]) << 8 | u32::from(word[1])).sum();
    (!((sum % 0xffff) as u16)).into()
}

pub fn glossary() -> Glossary {
    let mut glossary = Glossary::default();
    let mut env = Environment::new();
    env.define_limited(Opaque::new("low"), Limited::new(Base::Unsigned(8)).range(0..=127));
    env.define_limited(Opaque::new("high"), Limited::new(Base::Unsigned(8)).range(128..=255));
    let fixed = |name: &str| {
        Fixed::new(&Base::named(name).map_or_else(|| Term::opaque(Opaque::new(name)), Term::from), &env)
            .unwrap()
    };
    let varint = |scheme, bits, is_signed, may_be_padded| {
        Meaning::Varint(Varint { scheme, bits, is_signed, may_be_padded })
    };
    let tags = |width, values: &[_]| {
        Meaning::Tags(Tags {
            width,
            is_signed: false,
            is_spelled: false,
            values: values.to_vec(),
            ranges: Vec::new(),
        })
    };
    // `tag = 1, also(2..=3)`, then `tag = 8..=11`, and then a catch-all.
    let ranged = Tags {
        width: 8,
        is_signed: false,
        is_spelled: false,
        values: vec![Some(1), None, None],
        ranges: vec![(2..=3, 0), (8..=11, 1)],
    };
    let others = [
        ("[u8]", Meaning::Bytes),
        ("[text]", Meaning::Text),
        ("[u16]", Meaning::Sequence(Opaque::new("u16"))),
        ("[low]", Meaning::Sequence(Opaque::new("low"))),
        ("zeros", Meaning::Fixed(Fixed::padding(7, false))),
        ("0x0a0a", Meaning::Terminator(fixed("u16"), 0x0a0au16.into())),
        ("0x0102", Meaning::Terminator(fixed("u16"), 0x0102u16.into())),
        ("zero", Meaning::Terminator(fixed("u8"), 0u8.into())),
        ("MZ", Meaning::Fixed(Fixed::magic(b"MZ"))),
        ("ranged tags", Meaning::Tags(ranged)),
        ("ranged enum", sigma(&choice(None, Some("ranged tags"), &[&[], &[], &[]]))),
        ("sum", Meaning::Checksum(Rc::new(internet_checksum))),
        ("leb", varint(Scheme::Leb128, 32, false, false)),
        ("signed leb", varint(Scheme::Leb128, 32, true, false)),
        ("padded leb", varint(Scheme::Leb128, 32, false, true)),
        ("vlq", varint(Scheme::Vlq, 28, false, false)),
        ("quic", varint(Scheme::Quic, 62, false, false)),
        ("tags", tags(8, &[Some(1), Some(2), None])),
        ("nibbles", tags(4, &[Some(3)])),
        ("enum", sigma(&choice(None, Some("tags"), &[&[], &[kept("a", "u16")], &[data().rest()]]))),
    ];
    let leaves = ["u1", "u4", "u8", "u16", "low", "high"].map(|name| (name, Meaning::Fixed(fixed(name))));
    leaves.into_iter().chain(others).for_each(|(name, meaning)| glossary.define(Opaque::new(name), meaning));
    glossary
}

fn sigma(term: &Sigma) -> Meaning {
    Meaning::Sigma(check(term).unwrap_or_else(|error| panic!("{error}")), None)
}

/// One type in a glossary.
pub struct Type(pub Glossary, pub Opaque);

impl Type {
    fn named(name: &str) -> Self {
        Self(glossary(), Opaque::new(name))
    }

    pub fn of(term: &Sigma) -> Self {
        let mut ty = Self::named("it");
        ty.0.define(ty.1.clone(), sigma(term));
        ty
    }

    pub fn big(binders: &[Binder]) -> Self {
        Self::of(&choice(BIG, None, &[binders]))
    }

    pub fn read(&self, bytes: &[u8]) -> Result<(Value, usize), Refusal> {
        self.0.read(&self.1, &[], bytes)
    }

    pub fn write(&self, value: Value) -> Result<Vec<u8>, Refusal> {
        self.0.write(&self.1, &[], &value)
    }

    #[track_caller]
    pub fn stores(&self, value: Value, bytes: &[u8]) {
        assert_eq!(self.write(value.clone()).as_deref(), Ok(bytes));
        assert_eq!(self.read(bytes), Ok((value, bytes.len())));
    }

    /// The same, for a type that finds its own end.
    #[track_caller]
    pub fn frames(&self, value: Value, bytes: &[u8]) {
        assert_eq!(self.read(&[bytes, &[0xff]].concat()), Ok((value.clone(), bytes.len())));
        (0..bytes.len())
            .for_each(|len| assert_eq!(self.read(&bytes[..len]), Err(Refusal::Incomplete), "at {len}"));
        self.stores(value, bytes);
    }

    #[track_caller]
    pub fn finds_wrong(&self, bytes: &[u8]) {
        assert_eq!(self.read(bytes), Err(Refusal::Wrong));
    }
}

pub fn list<T: Into<Value> + Copy>(elements: &[T]) -> Value {
    Value::tuple(elements.iter().map(|element| (*element).into()))
}

pub fn fields<const N: usize>(fields: [Value; N]) -> Value {
    Value::arm(0, Value::tuple(fields))
}

pub fn option(value: Option<Value>) -> Value {
    value.map_or(Value::arm(0, ()), |value| Value::arm(1, value))
}

#[test]
fn varints_are_those_of_their_specifications() {
    // DWARF's examples.
    Type::named("leb").frames(12857u32.into(), &[0xb9, 0x64]);
    Type::named("signed leb").frames(127i32.into(), &[0xff, 0]);
    Type::named("signed leb").frames((-128i32).into(), &[0x80, 0x7f]);
    // Those of Standard MIDI Files.
    Type::named("vlq").frames(0x2000u32.into(), &[0xc0, 0]);
    Type::named("vlq").frames(0x0fff_ffffu32.into(), &[0xff, 0xff, 0xff, 0x7f]);
    // RFC 9000, appendix A.1.
    Type::named("quic")
        .frames(151_288_809_941_952_652u64.into(), &[0xc2, 0x19, 0x7c, 0x5e, 0xff, 0x14, 0xe8, 0x8c]);
    Type::named("quic").frames(15293u64.into(), &[0x7b, 0xbd]);
    Type::named("quic").finds_wrong(&[0x40, 0x25]);

    Type::named("padded leb").frames(list(&[3u8, 2]), &[0x83, 0]);
    Type::named("leb").finds_wrong(&[0x83, 0]);
    Type::named("leb").finds_wrong(&[0xff, 0xff, 0xff, 0xff, 0x10]);
    Type::named("padded leb").finds_wrong(&[0x80; 5]);
}

#[test]
fn a_list_determines_its_count() {
    let binders = [implied("n", "u4"), kept("a", "u4"), kept("words", "[u16]").count(at(0))];
    let value = |words: &[u16]| fields([DROPPED, 7u8.into(), list(words)]);
    Type::big(&binders).frames(value(&[1, 0x203]), &[0x27, 0, 1, 2, 3]);
    Type::of(&record(&binders)).frames(value(&[1, 0x203]), &[0x72, 1, 0, 3, 2]);
    assert_eq!(Type::big(&binders).write(value(&[0; 16])), Err(Refusal::Unfit));
}

#[test]
fn regions_determine_their_lengths_in_turn() {
    let header = op(4, "*", at(0));
    let options = data().bytes(op(header.clone(), "-", 4));
    let payload = data().bytes(op(at(1), "-", header));
    let packet = Type::big(&[implied("words", "u8"), implied("total", "u8"), options, payload]);
    let value = |options: &[u8]| fields([DROPPED, DROPPED, list(options), list(b"z")]);
    packet.frames(value(b"abcd"), b"\x02\x09abcdz");
    assert_eq!(packet.write(value(b"abc")), Err(Refusal::Unfit));
    packet.finds_wrong(&[0, 0]);
}

#[test]
fn a_region_is_used_up_and_cannot_grow() {
    let boxed = Type::big(&[prefix("u8"), kept("word", "u16").bytes(at(0)).align(3)]);
    boxed.frames(fields([5u16.into()]), &[2, 0, 5, 0]);
    for bytes in [&[1, 0][..], &[3, 0, 5, 0], &[2, 0, 5, 1]] {
        boxed.finds_wrong(bytes);
    }
}

#[test]
fn an_option_determines_its_flag() {
    let note = data().optional().when(op(at(0), "==", 0)).count(at(2));
    let noted = Type::big(&[implied("is_bare", "u1"), padding("zeros"), implied("n", "u8"), note]);
    noted.frames(fields([DROPPED, DROPPED, option(Some(list(b"hi")))]), b"\0\x02hi");
    noted.frames(fields([DROPPED, DROPPED, option(None)]), &[0x80, 0]);
    noted.finds_wrong(&[0x80, 1]);
    noted.finds_wrong(&[0x81, 0]);
}

#[test]
fn an_option_of_the_rest_is_there_while_bytes_are() {
    let prefixed = Type::big(&[prefix("u8"), data().optional().rest().bytes(at(0))]);
    let empty = || fields([option(Some(Value::UNIT))]);
    prefixed.stores(fields([option(None)]), &[]);
    prefixed.stores(empty(), &[0]);
    assert_eq!(Type::big(&[data().optional().rest()]).write(empty()), Err(Refusal::EmptySome));
    let announced = Type::big(&[implied("n", "u8"), data().optional().rest().bytes(at(0))]);
    assert_eq!(announced.read(&[2]), Err(Refusal::Incomplete));
}

#[test]
fn a_variant_determines_its_tag() {
    let chunk = Type::big(&[
        implied("len", "u8"),
        implied("kind", "u8"),
        kept("body", "enum").tag(at(1)).bytes(at(0)),
    ]);
    let value =
        |arm, body: &[Value]| fields([DROPPED, DROPPED, Value::arm(arm, Value::tuple(body.to_vec()))]);
    chunk.frames(value(0, &[]), &[0, 1]);
    chunk.frames(value(1, &[0x102u16.into()]), &[2, 2, 1, 2]);
    chunk.frames(value(2, &[9u8.into(), list(b"x")]), b"\x01\x09x");

    let shared = Type::of(&choice(BIG, Some("nibbles"), &[&[kept("flags", "u4")]]));
    shared.frames(fields([2u8.into()]), &[0x32]);
    shared.finds_wrong(&[0x23]);
}

#[test]
fn bytes_determine_their_checksum() {
    // RFC 1071, section 3: these words add up to 0xddf2.
    let words = [0x00, 0x01, 0xf2, 0x03, 0xf4, 0xf5, 0xf6, 0xf7];
    let around = Type::big(&[data().count(2), implied("sum", "u16").checksum(0, 2), data().count(6)]);
    let value = fields([list(&words[..2]), DROPPED, list(&words[2..])]);
    around.frames(value, &[&words[..2], &[0x22, 0x0d], &words[2..]].concat());
    around.finds_wrong(&[&words[..2], &[0x22, 0x0e], &words[2..]].concat());

    let nested = Type::big(&[
        implied("outer", "u16").checksum(1, 1),
        implied("inner", "u16").checksum(2, 2),
        kept("word", "u16"),
    ]);
    nested.frames(fields([DROPPED, DROPPED, 0x1234u16.into()]), &[0x12, 0x34, 0xed, 0xcb, 0x12, 0x34]);
}

#[test]
fn a_plain_index_is_checked_against_its_data() {
    let table = Type::big(&[kept("size", "u8"), data().bytes(op(1, "<<", at(0)))]);
    table.frames(fields([1u8.into(), list(b"ab")]), b"\x01ab");
    assert_eq!(table.write(fields([2u8.into(), list(b"ab")])), Err(Refusal::Contradicts));
    table.finds_wrong(&[128]);
}

#[test]
fn an_implied_varint_keeps_its_width() {
    let section = Type::big(&[implied("len", "padded leb"), data().bytes(at(0))]);
    section.frames(fields([3u8.into(), list(b"a")]), b"\x81\x80\0a");
    section.frames(fields([DROPPED, list(&[7u8; 128])]), &[&[0x80, 1][..], &[7; 128]].concat());
}

#[test]
fn a_sequence_does_not_hold_its_terminator() {
    let paragraph = Type::big(&[kept("text", "[text]").until("0x0a0a")]);
    paragraph.frames(fields([list("\né".as_bytes())]), "\né\n\n".as_bytes());
    paragraph.finds_wrong(b"\xc3\n\n");
    assert_eq!(Type::named("[text]").read(b"\xc3"), Err(Refusal::Incomplete));
    for text in [&b"a\n\nb"[..], b"a\n"] {
        assert_eq!(paragraph.write(fields([list(text)])), Err(Refusal::HoldsTerminator));
    }
}

#[test]
fn disjoint_beginnings_need_no_index() {
    let run = Type::big(&[kept("run", "[low]").until_field(1), kept("end", "high")]);
    run.frames(fields([list(&[1u8, 2]), 0xf7u8.into()]), &[1, 2, 0xf7]);
    let either = Type::of(&choice(BIG, None, &[&[kept("a", "high"), kept("b", "u8")], &[kept("a", "low")]]));
    either.frames(fields([0x81u8.into(), 200u8.into()]), &[0x81, 200]);
    either.frames(Value::arm(1, list(&[5u8])), &[5]);
}
