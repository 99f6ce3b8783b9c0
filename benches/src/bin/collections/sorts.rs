//! Sorting enums with payloads, and searching them, against `Vec`.

use std::cmp::Ordering;
use std::fmt::Debug;
use std::hint::black_box;

use fastrand::Rng;
use rig_rep::prelude::*;

use crate::meter::Meter;
use crate::table::Table;

const VEC: &str = "`Vec`, `sort_unstable`";
const BY_BITS: &str = "`PackedVec`, `sort_packed`";
const SEARCHES: usize = 100_000;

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

/// Its bits are no guide to its `Ord`, so the radix sort is wasted on it.
#[derive(Rep, Clone, Copy, Debug, PartialEq, Eq)]
#[rep(ordered)]
struct Backwards(Event);

impl Ord for Backwards {
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.cmp(&self.0)
    }
}

impl PartialOrd for Backwards {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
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
    let shuffled = samples(LEN, event);
    let few = samples(16, event);
    let mut sorted = shuffled.clone();
    sorted.sort_unstable();
    let from_sorted = |index: fn(usize) -> usize| (0..LEN).map(|place| sorted[index(place)]).collect();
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

/// What it costs that an `ordered` type may have any `Ord`.
pub fn own_order(meter: &Meter) {
    const LEN: usize = 1_000_000;
    let backwards = samples(LEN, |rng| Backwards(event(rng)));
    contest("Sorting a million events whose `Ord` is not their bits'", &[("shuffled", backwards)], meter);
    searches("Searching a million `ordered` events", samples(LEN, event), meter);
}

fn searches(title: &str, shuffled: Vec<Event>, meter: &Meter) {
    let sought = &shuffled[..SEARCHES];
    let mut plain = shuffled.clone();
    plain.sort_unstable();
    let packed = PackedVec::from(&plain[..]);
    let mut table = Table::against("`Vec`", title);
    macro_rules! rows {
        ($($name:literal, $vec:ident, $bytes:expr;)*) => {$(
            table.row($name, $bytes);
            table.cell($name, "`is_sorted`", |_, meter| {
                meter.measure($vec.len(), || black_box(&$vec).is_sorted())
            });
            table.cell($name, "`binary_search`", |_, meter| {
                meter.measure(SEARCHES, || sought.iter().flat_map(|event| $vec.binary_search(event)).max())
            });
        )*};
    }
    rows! {
        "`Vec`", plain, size_of::<Event>() as f64;
        "`PackedVec`", packed, Event::BITS as f64 / 8.0;
    }
    table.run(meter);
}

fn contest<T: Rep + Ord + Copy + Debug>(title: &str, inputs: &[(&str, Vec<T>)], meter: &Meter) {
    type Sort<T> = fn(&mut PackedVec<T>);
    let ours: [(_, Sort<T>); 4] = [
        ("`PackedVec`, `sort_unstable`", PackedVec::sort_unstable),
        ("`PackedVec`, `sort`", PackedVec::sort),
        (BY_BITS, PackedVec::sort_packed),
        ("`PackedVec`, `sort_unstable_by(Ord::cmp)`", |vec| vec.sort_unstable_by(Ord::cmp)),
    ];
    let mut table = Table::against(VEC, title);
    table.row(VEC, size_of::<T>() as f64);
    ours.iter().for_each(|(name, _)| table.row(name, T::BITS as f64 / 8.0));
    for (column, values) in inputs {
        let mut sorted = values.clone();
        let len = values.len();
        sorted.sort_unstable();
        table.cell(VEC, column, move |_, meter| {
            let mut values = values.clone();
            meter.measure(len, || values.sort_unstable())
        });
        for (name, sort) in ours {
            let packed = PackedVec::from(&values[..]);
            let mut sorted = PackedVec::from(&sorted[..]);
            if name == BY_BITS {
                sorted.sort_packed();
            }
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
