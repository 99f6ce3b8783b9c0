//! The plan against the oracle, and what must hold of every word.

use crate::sums::{Arm, Outcome, Seat, Sum};
use crate::support::{Floor, define, rounds};
use fastrand::Rng;
use rig_rep_core::model::{Definition, Value};
use rig_rep_core::shared::arith::steal::Pointing;
use std::collections::HashMap;

/// A sum that fits.
struct Seated<'a> {
    sum: &'a Sum,
    seats: Vec<Seat>,
    spare: u128,
    oracle: Definition,
}

impl<'a> Seated<'a> {
    fn of(sum: &'a Sum) -> Option<Self> {
        let Outcome::Seated { seats, spare } = sum.planned() else { return None };
        let oracle = define(&sum.environment(), &sum.term(), sum.rule());
        let seated = Self { sum, seats, spare, oracle };
        seated.check_masks();
        seated.check_spare();
        Some(seated)
    }

    fn check_masks(&self) {
        let Self { sum, seats, .. } = self;
        for (arm, seat) in sum.arms.iter().zip(seats) {
            let masks = [seat.tag_mask, seat.field_mask, seat.address_mask];
            let all = masks.iter().fold(0, |all, mask| all | mask);
            assert_eq!(masks.iter().sum::<u128>(), all, "two masks share a bit in {sum:?}");
            assert_eq!(all >> sum.word_bits, 0, "{sum:?}");
            assert_eq!(seat.field_mask.count_ones(), arm.field_bits(), "{sum:?}");

            // Generated code reads the fields as two runs at most.
            let runs = (seat.field_mask & !(seat.field_mask << 1)).count_ones();
            assert!(runs <= 1 + u32::from(arm.has_pointer()), "{seat:x?} in {sum:?}");
        }
    }

    fn check_spare(&self) {
        let Self { sum, spare, oracle, .. } = self;
        assert_eq!(oracle.spare_word(), Ok((*spare != 0).then(|| (*spare).into())), "{sum:?}");
        assert!(sum.wants_spare || *spare == 0, "{sum:?}");
        assert!(*spare == 0 || self.is_storable(*spare), "{sum:?}");
        for word in [0, *spare] {
            assert_eq!(oracle.project(&Value::fin(word)), Ok(None), "{word:#x} in {sum:?}");
        }
    }

    /// Whether a word keeps clear of the zero that is left for `Option`.
    fn is_storable(&self, word: u128) -> bool {
        word >> if self.sum.is_split { self.sum.word_bits - 32 } else { 0 } != 0
    }

    /// Checks one value, and gives its word.
    fn check_value(&self, value: &Value) -> u128 {
        let Self { sum, seats, spare, oracle } = self;
        let (arm, address, code) = parts(value);
        let word = seats[arm].word(address, code);
        assert_eq!(oracle.embed(value), Ok(Value::fin(word)), "{value:?} in {sum:?}");
        assert_eq!(oracle.project(&Value::fin(word)), Ok(Some(value.clone())), "{sum:?}");
        assert!(self.is_storable(word) && word != *spare, "{value:?} is {word:#x} in {sum:?}");

        let holders: Vec<usize> = (0..seats.len()).filter(|&seat| seats[seat].contains(word)).collect();
        assert_eq!(holders, [arm], "{word:#x} in {sum:?}");
        if sum.arms[arm].has_pointer() {
            let low_zeros = sum.arms[arm].low_zeros;
            let in_place = (word % (1 << sum.pointer_bits)) >> low_zeros << low_zeros;
            assert_eq!(in_place, address, "{word:#x} in {sum:?}");
        }
        word
    }

    fn check_every_word(&self) {
        let values = self.oracle.values(1 << self.sum.word_bits).expect("there are fewer values than words");
        let by_word: HashMap<u128, &Value> =
            values.iter().map(|value| (self.check_value(value), value)).collect();
        assert_eq!(by_word.len(), values.len(), "{:?}", self.sum);
        for word in (0..1 << self.sum.word_bits).filter(|word| !by_word.contains_key(word)) {
            assert_eq!(self.oracle.project(&Value::fin(word)), Ok(None), "{word:#x} in {:?}", self.sum);
        }
    }

    /// Tries some values, and the words that differ from theirs in one bit.
    fn check_samples(&self, rng: &mut Rng, neighbours: &Floor) {
        for _ in 0..6 {
            let Some(value) = self.oracle.sample(&mut || rng.u128(..)) else { return };
            let neighbour = self.check_value(&value) ^ 1 << rng.u32(..self.sum.word_bits);
            if let Some(other) = neighbours.keep(self.oracle.project(&Value::fin(neighbour)).unwrap()) {
                assert_eq!(self.check_value(&other), neighbour, "{:?}", self.sum);
            }
        }
    }
}

/// The arm of a value, its address, and the code of its fields.
fn parts(value: &Value) -> (usize, u128, u128) {
    let Value::Arm(arm, payload) = value else { panic!("{value:?} is in no arm") };
    let Value::Tuple(pair) = &**payload else { panic!("{value:?} has no pair") };
    let [first, Value::Fin(code)] = &pair[..] else { panic!("{value:?} has no code") };
    let pointer = if let Value::Arm(_, some) = first { some } else { first };
    let address = if let Value::Bits(address) = pointer { *address } else { 0 };
    (*arm, address, code.try_into().unwrap())
}

/// Every sum of up to `most_arms` arms, from a range of arms that suits a word of four bits.
pub fn tiny_sums(most_arms: usize) -> Vec<Sum> {
    let mut sums = Vec::new();
    for pointer_bits in 2..=4 {
        let plain = [0, 1, 2, 3, 8, 12, 15, 16];
        let mut arms = Vec::from(plain.map(|count| Arm { pointing: Pointing::Never, low_zeros: 0, count }));
        for pointing in [Pointing::Always, Pointing::Optionally] {
            for low_zeros in 0..pointer_bits {
                arms.extend([1, 2, 3].map(|count| Arm { pointing, low_zeros, count }));
            }
        }

        let mut lists = vec![Vec::new()];
        for _ in 0..most_arms {
            lists = lists
                .iter()
                .flat_map(|list| arms.iter().map(move |arm| [&list[..], &[*arm]].concat()))
                .collect();
            for (arms, wants_spare) in lists.iter().flat_map(|arms| [(arms, false), (arms, true)]) {
                sums.push(Sum {
                    word_bits: 4,
                    pointer_bits,
                    is_split: false,
                    wants_spare,
                    arms: arms.clone(),
                });
            }
        }
    }
    sums
}

#[test]
fn every_word_of_every_tiny_sum_agrees() {
    let fitting = Floor::new("tiny sums that fit", 20);
    for sum in tiny_sums(2) {
        fitting.keep(Seated::of(&sum)).inspect(Seated::check_every_word);
    }
}

#[test]
fn every_word_of_small_sums_agrees() {
    let rng = &mut Rng::with_seed(1);
    let fitting = Floor::new("small sums that fit", 25);
    for _ in 0..rounds(300) {
        let word_bits = rng.u32(1..=7);
        let sum = Sum::random(rng, word_bits, false);
        fitting.keep(Seated::of(&sum)).inspect(Seated::check_every_word);
    }
}

fn sample_words(word_bits: u32, is_split: bool) {
    let rng = &mut Rng::with_seed(u64::from(word_bits) + u64::from(is_split));
    let fitting = Floor::new("sums that fit", 30);
    let neighbours = Floor::new("neighbours that are values", 30);
    let floats = Floor::new("sums with a float", 3);
    let split_fields = Floor::new("sums with fields on both sides of an address", 10);
    let null_spares = (!is_split).then(|| Floor::new("spare words with a null address", 2));
    for _ in 0..rounds(200) {
        let sum = Sum::random(rng, word_bits, is_split);
        let Some(seated) = fitting.keep(Seated::of(&sum)) else { continue };
        seated.check_samples(rng, &neighbours);

        let is_around = |seat: &Seat| seat.field_mask & 1 == 1 && seat.field_mask > seat.address_mask;
        let with_pointers = || seated.seats.iter().filter(|seat| seat.address_mask != 0);
        floats.count(sum.float().is_some());
        split_fields.count(with_pointers().any(is_around));
        if let Some(null_spares) = &null_spares {
            null_spares.count(seated.spare != 0 && with_pointers().any(|seat| seat.contains(seated.spare)));
        }
    }
}

#[test]
fn words_of_16_bits_agree() {
    sample_words(16, false);
}

#[test]
fn words_of_32_bits_agree() {
    sample_words(32, false);
}

#[test]
fn words_of_64_bits_agree() {
    sample_words(64, false);
}

#[test]
fn split_words_agree() {
    sample_words(64, true);
}
