//! Whether each operation's time grows as `Vec`'s does, from one million elements to ten.

use std::hint::black_box;

use rig_rep::int::u37;
use rig_rep::{PackedSlice, PackedVec};

use crate::meter::{Meter, median};
use crate::sorts::samples;

const LENS: [usize; 2] = [1_000_000, 10_000_000];
const ROUNDS: usize = 5;
const SEARCHES: usize = 100_000;

/// The same work on each kind of vector. It gives a number that both must agree on.
struct Job {
    name: &'static str,
    is_on_sorted: bool,
    plain: fn(&mut Vec<u37>) -> usize,
    packed: fn(&mut PackedVec<u37>) -> usize,
}

macro_rules! jobs {
    ($is_on_sorted:literal, |$vec:ident, $len:ident| $($name:literal => $work:expr;)*) => {
        [$(Job {
            name: $name,
            is_on_sorted: $is_on_sorted,
            plain: jobs!(|$vec, $len| $work),
            packed: jobs!(|$vec, $len| $work),
        }),*]
    };
    (|$vec:ident, $len:ident| $work:expr) => {
        |$vec| {
            #[allow(unused_variables)]
            let $len = $vec.len();
            Outcome::number($work)
        }
    };
}

trait Outcome {
    fn number(self) -> usize;
}

impl Outcome for () {
    fn number(self) -> usize {
        0
    }
}

impl Outcome for usize {
    fn number(self) -> usize {
        self
    }
}

fn key(value: &u37) -> u64 {
    value.value().rotate_right(16)
}

fn jobs() -> impl Iterator<Item = Job> {
    const ONE: u37 = u37::new(0x12_3456_789a);
    let on_shuffled = jobs! { false, |vec, len|
        "`sort`" => vec.sort();
        "`sort_unstable`" => vec.sort_unstable();
        "`sort_by_key`" => vec.sort_by_key(key);
        "`sort_by_cached_key`" => vec.sort_by_cached_key(key);
        "`sort_unstable_by_key`" => vec.sort_unstable_by_key(key);
        "`contains`" => usize::from(vec.contains(&ONE));
        "`retain`" => vec.retain(|value| value.value() % 4 > 0);
        "`retain_mut`" => vec.retain_mut(|value| std::mem::replace(value, ONE).value() % 4 > 0);
        "`dedup_by_key`" => vec.dedup_by_key(|value| value.value() % 4);
        "`drain`" => drop(vec.drain(1..len / 2));
        "`insert`" => vec.insert(1, ONE);
        "`remove`" => vec.remove(1).value() as usize;
        "`fill`" => vec.fill(ONE);
        "`fill_with`" => vec.fill_with(|| black_box(ONE));
        "`resize`" => vec.resize(2 * len, ONE);
        "`resize_with`" => vec.resize_with(2 * len, || black_box(ONE));
        "`reverse`" => vec.reverse();
        "`rotate_left`" => vec.rotate_left(len / 3);
        "`copy_within`" => vec.copy_within(..len / 2, 3);
        "`extend_from_within`" => vec.extend_from_within(3..);
        "`split_off`, `append`" => {
            let mut rest = vec.split_off(len / 2 + 1);
            vec.append(&mut rest);
        };
        "`chunks`" => vec.chunks(100).filter(|chunk| chunk.first() < chunk.last()).count();
        "`windows`" => vec.windows(3).filter(|window| window.first() < window.last()).count();
    };
    let on_sorted = jobs! { true, |vec, len|
        "`is_sorted`" => usize::from(vec.is_sorted());
        "`dedup`" => vec.dedup();
        "`binary_search`" => {
            let sought = samples(SEARCHES, |rng| u37::new(rng.u64(..1 << 37)));
            sought.iter().filter_map(|value| vec.binary_search(value).err()).sum::<usize>()
        };
    };
    on_shuffled.into_iter().chain(on_sorted)
}

pub fn run(meter: &Meter) {
    println!("\n### Growth of a vector of `u37`\n");
    println!(
        "Each cell is the cost at ten million over that at one, then both in millions of {}.\n",
        meter.unit()
    );
    println!("| | `Vec` | `PackedVec` |\n| --- | ---: | ---: |");
    let shuffled = LENS.map(|len| samples(len, |rng| u37::new(rng.u64(..1 << 37))));
    let mut sorted = shuffled.clone();
    sorted.iter_mut().for_each(|values| values.sort_unstable());
    let rounds = if meter.is_exact() { 1 } else { ROUNDS };
    for job in jobs() {
        let inputs = if job.is_on_sorted { &sorted } else { &shuffled };
        let costs: Vec<_> =
            (0..rounds).map(|_| inputs.each_ref().map(|values| job.costs(values, meter))).collect();
        let [plain, packed] =
            [0, 1].map(|side| figure(costs.iter().map(|pair| pair.map(|costs| costs[side]))));
        println!("| {} | {plain} | {packed} |", job.name);
    }

    let files = shuffled.map(|values| {
        let mut file = Vec::new();
        PackedVec::from(values).save(&mut file).expect("a `Vec` takes any bytes");
        file
    });
    let cost_of = |open: fn(&[u8]) -> usize| {
        let cost = |file: &Vec<u8>| meter.measure(1_000_000, || open(black_box(file)));
        figure((0..rounds).map(|_| files.each_ref().map(cost)))
    };
    let copy = cost_of(|file| black_box(file.to_vec()).len());
    let load = cost_of(|file| PackedVec::<u37>::load(file).expect("it was saved").len());
    println!("| `load`, against a copy of the bytes | {copy} | {load} |");
    let open = cost_of(|file| PackedSlice::<u37>::open(file).expect("it was saved").len());
    println!("| `PackedSlice::open` | | {open} |");
    let peek = cost_of(|file| PackedSlice::<u37>::open_without_checksum(file).expect("it was saved").len());
    println!("| `PackedSlice::open_without_checksum` | | {peek} |");
}

impl Job {
    /// What it costs on a `Vec` and on a `PackedVec` of `values`.
    fn costs(&self, values: &[u37], meter: &Meter) -> [f64; 2] {
        let mut plain = values.to_vec();
        let mut packed = PackedVec::from(values);
        let mut outcomes = [0; 2];
        let costs = [
            meter.measure(1_000_000, || outcomes[0] = (self.plain)(black_box(&mut plain))),
            meter.measure(1_000_000, || outcomes[1] = (self.packed)(black_box(&mut packed))),
        ];
        assert!(outcomes[0] == outcomes[1] && packed.iter().eq(plain), "{} differs from `Vec`'s", self.name);
        costs
    }
}

fn figure(pairs: impl Iterator<Item = [f64; 2]>) -> String {
    let pairs: Vec<_> = pairs.collect();
    let [small, large] = [0, 1].map(|side| median(pairs.iter().map(|pair| pair[side]).collect()));
    let ratio = median(pairs.iter().map(|[small, large]| large / small).collect());
    format!("{ratio:.1} ({small:.4}, {large:.4})")
}
