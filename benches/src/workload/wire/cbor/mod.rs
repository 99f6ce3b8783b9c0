//! CBOR documents, read into a tree of any items and written from it.

#[path = "../../../../../examples/cbor/item.rs"]
mod item;
mod with_minicbor;

use ciborium::Value;
use fastrand::Rng;
use formats::Digest;
use rig_rep::wire::Wire;

use self::item::{Bytes, Item, Text};
use self::with_minicbor::Tree;
use super::{Contest, ROOM, encode, leak};
use crate::meter::Meter;
use crate::table::{OURS, Table};

const DOCUMENTS: usize = 4096;
const MINICBOR: &str = "minicbor";

pub fn run(meter: &Meter) {
    let mut rng = Rng::with_seed(0);
    let documents = std::iter::repeat_with(|| record(&mut rng, 3));
    let fitting = documents.filter(|document| write_ciborium(document, &mut [0; ROOM]).is_some());
    let messages = leak(fitting.take(DOCUMENTS).map(|document| encode(&document, write_ciborium)));

    let table = Table::against(MINICBOR, "CBOR");
    let mut contest = Contest { table, ..Contest::new("", messages) };
    contest.reader(MINICBOR, |bytes| Some(digest(&Tree::read(bytes)?, Tree::add_to)));
    contest.writer(MINICBOR, |index| Tree::read(&messages[index]).expect("it was read before"), Tree::write);
    contest.reader(OURS, |bytes| Some(digest(&Item::from_wire(bytes).ok()?, add_item)));
    contest.writer(
        OURS,
        |index| Item::from_wire(&messages[index]).expect("it was read before"),
        |item, buffer| item.write_wire(buffer).ok(),
    );
    contest.reader("ciborium", |bytes| Some(digest(&read_ciborium(bytes)?, add_value)));
    contest.writer(
        "ciborium",
        |index| read_ciborium(&messages[index]).expect("it was read before"),
        write_ciborium,
    );
    contest.table.run(meter);
}

fn read_ciborium(bytes: &[u8]) -> Option<Value> {
    ciborium::from_reader(bytes).ok()
}

fn write_ciborium(value: &Value, mut buffer: &mut [u8]) -> Option<usize> {
    let room = buffer.len();
    ciborium::into_writer(value, &mut buffer).ok()?;
    Some(room - buffer.len())
}

fn digest<T>(tree: &T, add: impl Fn(&T, &mut Digest)) -> Digest {
    let mut digest = Digest::default();
    add(tree, &mut digest);
    digest
}

fn add_item(item: &Item, digest: &mut Digest) {
    match item {
        Item::Unsigned(head) => _ = digest.add(head.get() as u32),
        Item::Negative(head) => _ = digest.add(!head.get() as u32),
        Item::Bytes(Bytes(_, bytes)) => _ = digest.bytes(bytes),
        Item::Text(Text(_, text)) => _ = digest.bytes(text.as_bytes()),
        Item::Array(_, items) => items.iter().for_each(|item| add_item(item, digest)),
        Item::Map(_, entries) => entries.iter().for_each(|entry| {
            add_item(&entry.key, digest);
            add_item(&entry.value, digest);
        }),
        Item::Tagged(tag, item) => add_item(item, digest.add(tag.get() as u32)),
        Item::Simple(_, number) => _ = digest.add(number.get().value()),
        Item::Double(number) => _ = digest.add(number.to_bits() as u32),
        _ => unreachable!("no document has one"),
    }
}

fn add_value(value: &Value, digest: &mut Digest) {
    match value {
        Value::Integer(number) => _ = digest.add(i128::from(*number) as u32),
        Value::Bytes(bytes) => _ = digest.bytes(bytes),
        Value::Text(text) => _ = digest.bytes(text.as_bytes()),
        Value::Array(values) => values.iter().for_each(|value| add_value(value, digest)),
        Value::Map(entries) => entries.iter().for_each(|(key, value)| {
            add_value(key, digest);
            add_value(value, digest);
        }),
        Value::Tag(tag, value) => add_value(value, digest.add(*tag as u32)),
        Value::Bool(holds) => _ = digest.add(20 + u8::from(*holds)),
        Value::Null => _ = digest.add(22u8),
        Value::Float(number) => _ = digest.add(number.to_bits() as u32),
        _ => unreachable!("no document has one"),
    }
}

fn text(rng: &mut Rng, most: u8) -> Value {
    Value::Text((0..rng.u8(2..most)).map(|_| rng.lowercase()).collect())
}

/// A map with text as its keys, as an API sends it.
fn record(rng: &mut Rng, levels: u8) -> Value {
    Value::Map((0..rng.u8(3..10)).map(|_| (text(rng, 12), member(rng, levels))).collect())
}

fn member(rng: &mut Rng, levels: u8) -> Value {
    match rng.u8(..if levels == 0 { 80 } else { 100 }) {
        0..25 => (rng.u64(..) >> rng.u8(24..64)).into(),
        25..30 => rng.i32(-1000..0).into(),
        30..55 => text(rng, 40),
        55..60 => Value::Bytes((0..rng.u8(4..33)).map(|_| rng.u8(..)).collect()),
        60..68 => rng.bool().into(),
        68..71 => Value::Null,
        71..77 => (rng.f64() * 180.1).into(),
        77..80 => Value::Tag(1, Value::from(rng.u32(1 << 30..)).into()),
        80..90 => Value::Array((0..rng.u8(..9)).map(|_| member(rng, levels - 1)).collect()),
        _ => record(rng, levels - 1),
    }
}
