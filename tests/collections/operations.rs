//! Sequences of bulk operations, against `Vec`.
//!
//! The `Vec` holds indices into a table of values, so that only the packed side is compiled for each type.

use crate::floor::Floor;
use crate::types::*;
use fastrand::Rng;
use rig_rep::{PackedSlice, PackedSliceMut, prelude::*};
use std::{cmp::Ordering, ops::Range};

/// The arguments of an operation. `value` and `values` are indices into the table.
#[derive(Debug)]
struct Step {
    operation: u8,
    /// What an operation on a slice is done to. The others are done to the whole.
    part: Range<usize>,
    /// These two lie in that.
    range: Range<usize>,
    at: usize,
    value: usize,
    values: Vec<usize>,
    /// Whether the slice is in a buffer that has no spare tail.
    is_borrowed: bool,
}

const SLICE_MOVES: Range<u8> = 0..7;
const SLICE_OPERATIONS: Range<u8> = 0..14;
const MOVES: Range<u8> = 14..21;
const OPERATIONS: Range<u8> = 14..27;

/// Does a step to a slice. `$value` makes a value of an index, and `$index` is its inverse.
macro_rules! on_slice {
    ($slice:ident, $step:ident, $value:ident, $index:ident, |$source:ident| $copy:expr) => {{
        let Step { range, at, .. } = $step;
        let len = $slice.len();
        let numbers = $step.values.iter().cycle().take(len);
        let $source: Vec<_> = numbers.map(|number| $value(*number)).collect();
        // Many values share a key, so that a sort shows whether it is stable.
        let key: &dyn Fn(&_) -> usize = &|element| $index(element) % 3;
        let compare: &dyn Fn(&_, &_) -> Ordering = &|a, b| $index(a).cmp(&$index(b));
        match $step.operation {
            0 => $slice.reverse(),
            1 => $slice.rotate_left(*at),
            2 => $slice.rotate_right(*at),
            3 => $slice.fill($value($step.value)),
            4 | 5 => $slice.copy_within(range.clone(), (*at).min(len - range.len())),
            6 => $copy,
            7 => $slice.copy_from_slice(&$source),
            8 => {
                let mut values = $source.into_iter();
                $slice.fill_with(|| values.next().unwrap());
            }
            9 if len > 0 => $slice.swap(at % len, len - 1),
            9..=11 => $slice.sort_unstable_by(compare),
            12 => $slice.sort_by_key(key),
            _ => {
                $slice.sort_unstable_by(compare);
                let sought = $step.value;
                let point = $slice.partition_point(|element| $index(element) < sought);
                let found = $slice.binary_search_by_key(&sought, |element| $index(element));
                // Of several equal values, either side may find any.
                let missing = found.err().map_or(0, |index| index + 1);
                return vec![point, missing, $slice.is_sorted_by_key(key).into()];
            }
        }
        vec![$slice.contains(&$value($step.value)).into()]
    }};
}

/// The same for a vector.
macro_rules! on_vec {
    ($vec:ident, $step:ident, $value:ident, $index:ident) => {{
        let Step { range, at, values, .. } = $step;
        let value = $value($step.value);
        let mut values = values.iter().cycle().map(|number| $value(*number));
        match $step.operation {
            14 => $vec.insert(*at, value),
            15 if *at < $vec.len() => return vec![$index(&$vec.remove(*at))],
            15 | 16 => $vec.extend_from_within(range.clone()),
            17 => $vec.resize(at + range.end, value),
            18 => {
                let mut first = $vec.split_off(*at);
                first.append($vec);
                assert!($vec.is_empty());
                *$vec = first;
            }
            19 | 20 => {
                let mut drain = $vec.drain(range.clone());
                let taken = [drain.next(), drain.nth_back(1)];
                return taken.iter().flatten().map($index).chain([drain.len()]).collect();
            }
            21 => $vec.resize_with(at + 40, || values.next().unwrap()),
            22 => $vec.retain(|element| $index(element) % 5 != $step.value % 5),
            23 => $vec.retain_mut(|element| {
                let old = std::mem::replace(element, values.next().unwrap());
                $index(&old) % 4 > 0
            }),
            24 => $vec.dedup(),
            25 => $vec.dedup_by_key(|element| $index(element) % 4),
            _ => $vec.dedup_by(|element, last| {
                std::mem::swap(element, last);
                $index(element) % 3 == 0
            }),
        }
        Vec::new()
    }};
}

fn on_plain(vec: &mut Vec<usize>, step: &Step) -> Vec<usize> {
    let value = |index: usize| index;
    let index = |value: &usize| *value;
    if OPERATIONS.contains(&step.operation) {
        return on_vec!(vec, step, value, index);
    }
    let slice = &mut vec[step.part.clone()];
    on_slice!(slice, step, value, index, |source| slice.copy_from_slice(&source))
}

trait Subject {
    /// Does a step, and gives what that returned.
    fn apply(&mut self, step: &Step) -> Vec<usize>;

    fn stream(&self) -> (usize, &[u8]);

    /// Checks that a part is the same as a vector of these values, and has these bytes once it is copied.
    fn check_part(&self, part: Range<usize>, values: &[usize], bytes: &[u8]);
}

struct Table<T> {
    values: Vec<T>,
    vec: PackedVec<T>,
}

fn on_part<T: Sample>(mut slice: PackedSliceMut<'_, T>, table: &[T], step: &Step) -> Vec<usize> {
    let value = |index: usize| table[index].clone();
    let index = |value: &T| table.iter().position(|listed| listed == value).unwrap();
    on_slice!(slice, step, value, index, |source| {
        let mut shifted = PackedVec::from(&table[..step.value]);
        shifted.extend_from_packed(PackedVec::from(&source[..]).as_slice());
        slice.copy_from_packed(shifted.slice(step.value..));
    })
}

impl<T: Sample> Subject for Table<T> {
    fn apply(&mut self, step: &Step) -> Vec<usize> {
        let Self { values: table, vec } = self;
        if OPERATIONS.contains(&step.operation) {
            let value = |index: usize| table[index].clone();
            let index = |value: &T| table.iter().position(|listed| listed == value).unwrap();
            return on_vec!(vec, step, value, index);
        } else if !step.is_borrowed {
            return on_part(vec.slice_mut(step.part.clone()), table, step);
        }
        let mut bytes = vec.as_bytes().to_vec();
        let mut all = PackedSliceMut::from_bytes(&mut bytes, vec.len()).unwrap();
        let outcome = on_part(all.slice_mut(step.part.clone()), table, step);
        *vec = PackedVec::from_bytes(&bytes, vec.len()).unwrap();
        outcome
    }

    fn stream(&self) -> (usize, &[u8]) {
        (self.vec.len(), self.vec.as_bytes())
    }

    fn check_part(&self, part: Range<usize>, values: &[usize], bytes: &[u8]) {
        let part: PackedSlice<'_, T> = self.vec.slice(part);
        let mut copy: PackedVec<T> = values.iter().map(|index| self.values[*index].clone()).collect();
        assert!(part == copy.as_slice() && hash_of(&part) == hash_of(&copy));
        assert_eq!(PackedVec::from(part).as_bytes(), bytes);
        assert!(part.try_as_bytes().is_none_or(|borrowed| borrowed == bytes));
        assert!(part.iter().eq(&copy) && part.last() == copy.last());
        if let (Some(&last), 2..) = (values.last(), self.values.len()) {
            copy.set(values.len() - 1, self.values[usize::from(last == 0)].clone());
            assert!(part != copy.as_slice());
        }
    }
}

/// The integers of the table's values, and whether they are big-endian.
struct Format(Vec<Vec<bool>>, bool);

impl Format {
    fn stream(&self, values: &[usize]) -> Vec<u8> {
        stream_of_integers(values.iter().map(|index| &self.0[*index][..]), self.1)
    }
}

fn within(rng: &mut Rng, len: usize) -> Range<usize> {
    // Most ends are near those of the whole, so that the range is long.
    let slack = if rng.u8(..3) == 0 { len } else { len.min(9) };
    let a = rng.usize(..=slack);
    let b = len - rng.usize(..=slack);
    a.min(b)..a.max(b)
}

fn run(subject: &mut dyn Subject, format: &Format) {
    let count = format.0.len();
    let bits = format.0[0].len();
    let rng = &mut Rng::with_seed(bits as u64);
    let mut plain = Vec::new();
    let short = Floor::new("short steps that are taken as drawn", 40);
    let long = Floor::once_drawn(1, "long steps that are taken as drawn", 40);
    for number in 0..330 {
        // The last steps move enough bits to take several blocks, and to rotate by exchanges.
        let is_long = number >= 300 && bits > 2;
        let (least, kinds) = match is_long {
            true => (70_000 / bits, [SLICE_MOVES, MOVES]),
            false => (rng.usize(..12), [SLICE_OPERATIONS, OPERATIONS]),
        };
        let kind = kinds[rng.usize(..2)].clone();
        let operation = rng.u8(kind);
        let len = plain.len();
        let part = if OPERATIONS.contains(&operation) { 0..len } else { within(rng, len) };
        let step = Step {
            operation,
            range: within(rng, part.len()),
            at: rng.usize(..=part.len()),
            part,
            value: rng.usize(..count),
            values: (0..61).map(|_| rng.usize(..count)).collect(),
            is_borrowed: rng.bool(),
        };
        // A vector of the wrong length is resized instead.
        let taken = if is_long { &long } else { &short };
        let step = if taken.count((least..=2 * least + 150).contains(&len)) {
            step
        } else {
            Step { operation: 21, at: least, ..step }
        };
        assert_eq!(subject.apply(&step), on_plain(&mut plain, &step), "{step:?}");
        assert!(subject.stream() == (plain.len(), &format.stream(&plain)), "after {step:?}");
        if !is_long || number % 10 == 0 {
            let part = within(rng, plain.len());
            subject.check_part(part.clone(), &plain[part.clone()], &format.stream(&plain[part]));
        }
    }
}

fn act_as_on_a_vec<T: Sample>() {
    let rng = &mut Rng::with_seed(5);
    let mut values = Vec::new();
    for value in samples::<T>(rng, 20) {
        if !values.contains(&value) {
            values.push(value);
        }
    }
    let format = Format(values.iter().map(integer_of).collect(), T::LAYOUT.format().is_big_endian());
    run(&mut Table { values, vec: PackedVec::new() }, &format);
}

for_each_type!(act_as_on_a_vec:
    no_bits (), bits_1 u1, bits_7 Card, bits_18 u18, bits_24 BigWhole, bits_37 u37, bits_123 u123,
    big_odd BigOdd, big_77 Big77, big_wide BigWide, wide Wide, array [u16; 11], loose Loose,
    newtype Metres, compact Compact);
