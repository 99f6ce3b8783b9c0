//! Sorting enums with payloads, against `Vec::sort_unstable` with a derived `Ord`.

use std::fmt::Debug;

use fastrand::Rng;
use rig_rep::prelude::*;

use crate::meter::Meter;
use crate::table::Table;

const VEC: &str = "`Vec`, `sort_unstable`";

/// 34 bits.
#[derive(Rep, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[rep(ordered)]
pub enum Event {
    Key { code: char, shift: bool },
    Click { x: i16, y: i16 },
    Scroll(i32),
    Timer { id: u8, after: Option<u16> },
}

/// 97 bits, so it is sorted as 128-bit integers.
#[derive(Rep, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[rep(ordered)]
enum Order {
    Limit { price: i32, id: u64 },
    Market { is_buy: bool, id: u64 },
    Cancel(u64),
}

pub fn event(rng: &mut Rng) -> Event {
    match rng.u8(..4) {
        0 => Event::Key { code: rng.char(..), shift: rng.bool() },
        1 => Event::Click { x: rng.i16(..), y: rng.i16(..) },
        2 => Event::Scroll(rng.i32(..)),
        _ => Event::Timer { id: rng.u8(..), after: rng.bool().then(|| rng.u16(..)) },
    }
}

fn order(rng: &mut Rng) -> Order {
    match (rng.u8(..3), rng.u64(..)) {
        (0, id) => Order::Limit { price: rng.i32(9000..11000), id },
        (1, id) => Order::Market { is_buy: rng.bool(), id },
        (_, id) => Order::Cancel(id),
    }
}

pub fn samples<T>(len: usize, sample: impl Fn(&mut Rng) -> T) -> Vec<T> {
    let mut rng = Rng::with_seed(1);
    (0..len).map(|_| sample(&mut rng)).collect()
}

pub fn ordered(meter: &Meter) {
    const LEN: usize = 10_000_000;
    contest("Sorting ten million `ordered` events", &[("shuffled", samples(LEN, event))], meter);
    contest("Sorting ten million `ordered` orders", &[("shuffled", samples(LEN, order))], meter);
}

/// Inputs on which a careless quicksort takes quadratic time, or a radix sort does needless work.
pub fn patterns(meter: &Meter) {
    const LEN: usize = 1_000_000;
    let (shuffled, few) = (samples(LEN, event), samples(16, event));
    let mut sorted = shuffled.clone();
    sorted.sort_unstable();
    let from_sorted = |index: fn(usize) -> usize| (0..LEN).map(|own| sorted[index(own)]).collect();
    let inputs = [
        ("shuffled", shuffled),
        ("sorted", from_sorted(|index| index)),
        ("reversed", from_sorted(|index| LEN - 1 - index)),
        ("up, then down", from_sorted(|index| 2 * index.min(LEN - 1 - index))),
        ("a thousand runs", from_sorted(|index| index % 1000 * 1000 + index / 1000)),
        ("16 values", samples(LEN, |rng| few[rng.usize(..few.len())])),
    ];
    contest("Sorting a million `ordered` events", &inputs, meter);
}

fn contest<T: Rep + Ord + Copy + Debug>(title: &str, inputs: &[(&str, Vec<T>)], meter: &Meter) {
    type Sort<T> = fn(&mut PackedVec<T>);
    let ours: [(_, Sort<T>); 2] = [
        ("`PackedVec`, `sort_unstable`", PackedVec::sort_unstable),
        ("`PackedVec`, `sort_unstable_by(Ord::cmp)`", |vec| vec.sort_unstable_by(Ord::cmp)),
    ];
    let mut table = Table::against(VEC, title);
    table.row(VEC, size_of::<T>() as f64);
    ours.iter().for_each(|(name, _)| table.row(name, T::BITS as f64 / 8.0));
    for (column, values) in inputs {
        let (mut sorted, len) = (values.clone(), values.len());
        sorted.sort_unstable();
        table.cell(VEC, column, move |_, meter| {
            let mut values = values.clone();
            meter.measure(len, || values.sort_unstable())
        });
        for (name, sort) in ours {
            let (packed, sorted) = (PackedVec::from(&values[..]), PackedVec::from(&sorted[..]));
            table.cell(name, column, move |_, meter| {
                let mut packed = packed.clone();
                let cost = meter.measure(len, || sort(&mut packed));
                assert!(packed == sorted, "{name} gives another order");
                cost
            });
        }
    }
    table.run(meter);
}
