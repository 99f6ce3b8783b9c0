//! Scans of, and random access to, a million values at a stride of 22 bits.

use std::hint::black_box;

use fastrand::Rng;
use subjects::store::{Bytes, Store, Words};
use subjects::types::Forecast;

use crate::data::samples;
use crate::meter::Meter;
use crate::table::{self, Table};

const LEN: usize = 1 << 20;
/// Enough random indexes that a warming pass touches nearly every cache line.
const PROBES: usize = LEN / 4;

pub fn run(meter: &Meter) {
    let values = samples(LEN);
    let mut table = Table::new("A million forecasts, packed under `dense`");
    let packed = 22.0 / 8.0;
    enter::<Bytes>(&mut table, table::TUNED, &values, packed);
    enter::<Words>(&mut table, table::ORDINARY, &values, packed);
    enter::<subjects::ours::Forecasts>(&mut table, "rig-rep, `PackedVec`", &values, packed);
    enter::<Vec<Forecast>>(&mut table, "`Vec<Forecast>`", &values, size_of::<Forecast>() as f64);
    table.run(meter);
}

/// A number that needs every field.
#[inline]
fn digest(value: Forecast) -> i64 {
    let counts = value.day as u8 + value.month as u8 + value.sky as u8 + value.wind as u8;
    i64::from(counts + value.frost.map_or(2, u8::from)) + i64::from(value.celsius)
}

#[inline(never)]
fn scan(store: &impl Store) -> i64 {
    store.values().map(digest).sum()
}

#[inline(never)]
fn scan_field(store: &impl Store) -> i64 {
    store.temperatures().map(i64::from).sum()
}

#[inline(never)]
fn gather(store: &impl Store, indexes: &[usize]) -> i64 {
    indexes.iter().filter_map(|&index| store.get(index)).map(digest).sum()
}

#[inline(never)]
fn scatter(store: &mut impl Store, indexes: &[usize], values: &[Forecast]) {
    for (&index, &value) in indexes.iter().zip(values) {
        store.set(index, value);
    }
}

fn indexes(pass: usize) -> Vec<usize> {
    let mut rng = Rng::with_seed(pass as u64);
    (0..PROBES).map(|_| rng.usize(..LEN)).collect()
}

fn check<S: Store>(name: &str, values: &[Forecast]) {
    let mut store = S::from_values(values);
    let mut plain = values.to_vec();
    scatter(&mut store, &indexes(0), values);
    scatter(&mut plain, &indexes(0), values);
    assert!(store.values().eq(plain.values()), "{name} holds other values");
    assert!(store.temperatures().eq(plain.temperatures()), "{name} reads another field");
    for index in indexes(1).into_iter().chain([0, LEN - 1, LEN]) {
        assert_eq!(store.get(index), Store::get(&plain, index), "{name} disagrees at {index}");
    }
}

fn enter<'a, S: Store + 'a>(table: &mut Table<'a>, name: &'static str, values: &'a [Forecast], bytes: f64) {
    check::<S>(name, values);
    table.row(name, bytes);
    let store = S::from_values(values);
    table.cell(name, "scan", move |_, meter| meter.measure(LEN, || scan(black_box(&store))));
    let store = S::from_values(values);
    table.cell(name, "scan of one field", move |_, meter| {
        meter.measure(LEN, || scan_field(black_box(&store)))
    });
    let store = S::from_values(values);
    table.cell(name, "random get", move |pass, meter| {
        let indexes = indexes(pass);
        meter.measure(PROBES, || gather(&store, &indexes))
    });
    let mut store = S::from_values(values);
    table.cell(name, "random set", move |pass, meter| {
        let indexes = indexes(pass);
        meter.measure(PROBES, || scatter(black_box(&mut store), &indexes, values))
    });
}
