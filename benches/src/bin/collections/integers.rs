//! Get, set and scan of narrow integers, against sux's `BitFieldVec` through its safe methods.

use std::hint::black_box;

use fastrand::Rng;
use rig_rep::PackedVec;
use rig_rep::int::{u11, u37};
use sux::bits::{BitFieldVec, BitFieldVecU};
use sux::traits::TryIntoUnaligned;
use sux::traits::value_traits::slices::{SliceByValue, SliceByValueMut};

use crate::meter::Meter;
use crate::table::Table;

const LEN: usize = 1 << 20;
const PROBES: usize = LEN / 4;
const SUX: &str = "sux, `BitFieldVec`";

/// Each side checks the index, and that a value fits the width.
trait Integers {
    fn of(bits: usize, values: &[u64]) -> Self;

    fn at(&self, index: usize) -> u64;
}

trait Editable: Integers {
    fn put(&mut self, index: usize, value: u64);

    fn values(&self) -> impl Iterator<Item = u64>;
}

macro_rules! ours {
    ($($int:ident)*) => {$(
        impl Integers for PackedVec<$int> {
            fn of(_: usize, values: &[u64]) -> Self {
                values.iter().map(|&value| $int::from_u64(value)).collect()
            }

            #[inline]
            fn at(&self, index: usize) -> u64 {
                self.get(index).expect("the index is in bounds").into()
            }
        }

        impl Editable for PackedVec<$int> {
            #[inline]
            fn put(&mut self, index: usize, value: u64) {
                self.set(index, $int::from_u64(value));
            }

            #[inline]
            fn values(&self) -> impl Iterator<Item = u64> {
                self.iter().map(u64::from)
            }
        }
    )*};
}
ours!(u11 u37);

type Sux = BitFieldVec<Vec<u64>>;
/// It reads with one unaligned load, and cannot be changed.
type UnalignedSux = BitFieldVecU<Box<[u64]>>;

impl Integers for Sux {
    fn of(bits: usize, values: &[u64]) -> Self {
        let mut vec = Self::with_capacity(bits, values.len());
        vec.extend(values.iter().copied());
        vec
    }

    #[inline]
    fn at(&self, index: usize) -> u64 {
        self.index_value(index)
    }
}

impl Editable for Sux {
    #[inline]
    fn put(&mut self, index: usize, value: u64) {
        self.set_value(index, value);
    }

    #[inline]
    fn values(&self) -> impl Iterator<Item = u64> {
        self.iter()
    }
}

impl Integers for UnalignedSux {
    fn of(bits: usize, values: &[u64]) -> Self {
        Sux::of(bits, values).into_padded().try_into_unaligned().expect("the width allows it")
    }

    #[inline]
    fn at(&self, index: usize) -> u64 {
        self.index_value(index)
    }
}

pub fn run(meter: &Meter) {
    contest::<PackedVec<u11>>(11, meter);
    contest::<PackedVec<u37>>(37, meter);
}

fn contest<Ours: Editable>(bits: usize, meter: &Meter) {
    let mut rng = Rng::with_seed(1);
    let values: Vec<_> = (0..LEN).map(|_| rng.u64(..1 << bits)).collect();
    let title = format!("A million integers of {bits} bits");
    let mut contest = Contest { table: Table::against(SUX, &title), bits, values: &values };
    contest.edits::<Sux>(SUX);
    contest.reads::<UnalignedSux>("sux, `BitFieldVecU`");
    contest.edits::<Ours>("rig-rep, `PackedVec`");
    contest.table.run(meter);
}

#[inline(never)]
fn gather(store: &impl Integers, indices: impl Iterator<Item = usize>) -> u64 {
    indices.map(|index| store.at(index)).sum()
}

#[inline(never)]
fn scatter(store: &mut impl Editable, indices: impl Iterator<Item = usize>, values: &[u64]) {
    for (index, &value) in indices.zip(values) {
        store.put(index, value);
    }
}

#[inline(never)]
fn scan(store: &impl Editable) -> u64 {
    store.values().sum()
}

#[inline(never)]
fn scan_by_next(store: &impl Editable) -> u64 {
    let mut sum = 0;
    for value in store.values() {
        sum += value;
    }
    sum
}

fn random(pass: usize) -> Vec<usize> {
    let mut rng = Rng::with_seed(pass as u64);
    (0..PROBES).map(|_| rng.usize(..LEN)).collect()
}

struct Contest<'a> {
    table: Table<'a>,
    bits: usize,
    values: &'a [u64],
}

impl<'a> Contest<'a> {
    fn cell<S: Integers + 'a>(
        &mut self,
        (name, column): (&'static str, &str),
        mut pass: impl FnMut(&mut S, usize, &Meter) -> f64 + 'a,
    ) {
        let mut store = S::of(black_box(self.bits), self.values);
        self.table.cell(name, column, move |number, meter| pass(black_box(&mut store), number, meter));
    }

    fn reads<S: Integers + 'a>(&mut self, name: &'static str) {
        let store = S::of(self.bits, self.values);
        assert!((0..LEN).all(|index| store.at(index) == self.values[index]), "{name} reads other values");
        self.table.row(name, self.bits as f64 / 8.0);
        self.cell((name, "random get"), |store: &mut S, pass, meter| {
            let indices = random(pass);
            meter.measure(PROBES, || gather(store, indices.iter().copied()))
        });
        self.cell((name, "get in order"), |store: &mut S, _, meter| {
            meter.measure(LEN, || gather(store, 0..black_box(LEN)))
        });
    }

    fn edits<S: Editable + 'a>(&mut self, name: &'static str) {
        let values = self.values;
        let mut store = S::of(self.bits, values);
        let mut plain = values.to_vec();
        scatter(&mut store, random(0).into_iter(), values);
        random(0).into_iter().zip(values).for_each(|(index, value)| plain[index] = *value);
        assert!(store.values().eq(plain.iter().copied()), "{name} writes other values");
        assert_eq!([scan(&store), scan_by_next(&store)], [plain.iter().sum::<u64>(); 2]);

        self.reads::<S>(name);
        self.cell((name, "random set"), move |store: &mut S, pass, meter| {
            let indices = random(pass);
            meter.measure(PROBES, || scatter(store, indices.iter().copied(), values))
        });
        self.cell((name, "set in order"), move |store: &mut S, _, meter| {
            meter.measure(LEN, || scatter(store, 0..black_box(LEN), values))
        });
        self.cell((name, "scan by `sum`"), |store: &mut S, _, meter| meter.measure(LEN, || scan(store)));
        self.cell((name, "scan by `for`"), |store: &mut S, _, meter| {
            meter.measure(LEN, || scan_by_next(store))
        });
    }
}
