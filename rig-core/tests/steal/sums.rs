//! Sums with pointers: random ones, and each as a term, as the plan's input and as Kraft sees it.

use crate::support::{Demand, Kraft, fin};
use fastrand::Rng;
use rig_rep_core::model::{Base, Environment, Limited, Opaque, Rule, Stealing, Term};
use rig_rep_core::shared::arith::steal::Pointing;
use rig_rep_core::shared::arith::{Count, Plan};

#[derive(Clone, Debug)]
pub struct Sum {
    pub word_bits: u32,
    /// The width of each pointer.
    pub pointer_bits: u32,
    pub is_split: bool,
    pub wants_spare: bool,
    pub arms: Vec<Arm>,
}

#[derive(Clone, Copy, Debug)]
pub struct Arm {
    pub pointing: Pointing,
    /// Fewer than the bits of a pointer.
    pub low_zeros: u32,
    /// How many codes its fields have.
    pub count: u128,
}

/// The plan's outputs, read as its documentation says.
#[derive(Debug)]
pub enum Outcome {
    Seated { seats: Vec<Seat>, spare: u128 },
    Misfit { guilty: usize, needed: u32, free: u32 },
}

#[derive(Clone, Copy, Debug)]
pub struct Seat {
    pub tag_mask: u128,
    pub tag: u128,
    pub field_mask: u128,
    pub address_mask: u128,
    pub least: u128,
}

impl Arm {
    pub fn has_pointer(&self) -> bool {
        self.pointing != Pointing::Never
    }

    pub fn field_bits(&self) -> u32 {
        self.count.next_power_of_two().ilog2()
    }
}

impl Sum {
    /// A sum that fits, or nearly fits, more often than not.
    pub fn random(rng: &mut Rng, word_bits: u32, is_split: bool) -> Self {
        let widest = if is_split { word_bits - 32 } else { word_bits };
        let pointer_bits = if rng.bool() { widest } else { rng.u32(widest.div_ceil(3)..=widest) };
        let mut sum = Self { word_bits, pointer_bits, is_split, wants_spare: rng.bool(), arms: Vec::new() };

        let float_gap = (rng.u8(..4) == 0).then(|| rng.u32(pointer_bits.saturating_sub(2)..word_bits));
        let most_arms = if word_bits > 8 && rng.u8(..40) == 0 { 255 } else { 7 };
        let mut tag_lengths = vec![float_gap.map_or(0, |gap| word_bits - gap)];
        for _ in 0..rng.usize(..most_arms) {
            let split = rng.usize(..tag_lengths.len());
            tag_lengths[split] += 1;
            tag_lengths.push(tag_lengths[split]);
        }

        let slack = rng.choice([0..=0, 0..=0, -1..=1, 0..=2, 0..=word_bits as i32]).unwrap();
        for length in tag_lengths {
            let room = length.saturating_add_signed(rng.i32(slack.clone()));
            sum.arms.push(sum.random_arm(rng, room));
        }
        if let Some(gap) = float_gap {
            let unused = if rng.bool() { 1 << gap } else { rng.u128(1 << gap..2 << gap) };
            sum.arms.push(Arm { pointing: Pointing::Never, low_zeros: 0, count: (1 << word_bits) - unused });
        }
        rng.shuffle(&mut sum.arms);
        sum
    }

    /// An arm that leaves `room` bits for its tag, if it can.
    fn random_arm(&self, rng: &mut Rng, room: u32) -> Arm {
        let pointing = rng.choice([Pointing::Never, Pointing::Always, Pointing::Optionally]).unwrap();
        let above = self.word_bits - self.pointer_bits;
        let least_zeros = room.saturating_sub(above).min(self.pointer_bits - 1);
        let low_zeros = rng.u32(least_zeros..self.pointer_bits.min(least_zeros + 5));
        let free = if pointing == Pointing::Never { self.word_bits } else { above + low_zeros };

        let full = 1u128 << free.saturating_sub(room);
        let count = match rng.u8(..30) {
            0 => 0,
            1..10 => rng.u128(full / 2 + 1..=full),
            _ => full,
        };
        Arm { pointing, low_zeros, count }
    }

    pub fn address_bits(&self) -> u32 {
        if self.arms.iter().any(Arm::has_pointer) { self.pointer_bits } else { 0 }
    }

    /// The bits of an arm's address that may be set.
    pub fn varying_bits(&self, arm: &Arm) -> u32 {
        if arm.has_pointer() { self.pointer_bits - arm.low_zeros } else { 0 }
    }

    pub fn float(&self) -> Option<usize> {
        self.arms.iter().position(|arm| {
            !arm.has_pointer() && arm.field_bits() == self.word_bits && !arm.count.is_power_of_two()
        })
    }

    /// `float` is the arm that has no tag.
    pub fn kraft(&self, float: Option<usize>) -> Kraft {
        let mut arms = self.arms.clone();
        let float = float.map(|float| arms.remove(float).count);
        let demand = |arm: &Arm| Demand {
            bits: arm.field_bits() + self.varying_bits(arm),
            is_never_null: arm.pointing == Pointing::Always,
        };
        Kraft {
            word_bits: self.word_bits,
            address_bits: self.address_bits(),
            is_split: self.is_split,
            float,
            arms: arms.iter().map(demand).collect(),
        }
    }

    pub fn term(&self) -> Term {
        Term::sum(self.arms.iter().map(|arm| {
            let leaf = Term::opaque(pointer_name(arm));
            let first = match arm.pointing {
                Pointing::Never => Term::one(),
                Pointing::Always => leaf,
                Pointing::Optionally => Term::one() + leaf,
            };
            first * fin(arm.count)
        }))
    }

    pub fn rule(&self) -> Rule {
        Rule::Steal(stealing(self.word_bits.into(), self.is_split.into(), self.wants_spare.into()).into())
    }

    pub fn environment(&self) -> Environment {
        let mut env = Environment::new();
        for arm in &self.arms {
            env.define_limited(pointer_name(arm), addresses(self.pointer_bits, arm.low_zeros));
        }
        env
    }

    pub fn input(&self) -> Vec<u128> {
        let counts = self.arms.iter().map(|arm| Count::new(arm.count, 0));
        let mut input: Vec<u128> = counts.flat_map(|count| [count.odd, count.shift as u128]).collect();
        input.extend(self.arms.iter().flat_map(|arm| [arm.pointing as u128, arm.low_zeros.into()]));
        input.extend([self.word_bits, self.address_bits()].map(u128::from));
        input.extend([self.is_split, self.wants_spare].map(u128::from));
        input
    }

    pub fn planned(&self) -> Outcome {
        let (of_whole, of_arm) = Plan::Steal.outputs();
        let mut out = vec![0; of_whole + of_arm * self.arms.len()];
        Plan::Steal.fill(&self.input(), &mut out);

        let [_, _, guilty, needed, free, spare, ref seats @ ..] = out[..] else { unreachable!() };
        if let Some(guilty) = guilty.checked_sub(1) {
            return Outcome::Misfit { guilty: guilty as usize, needed: needed as u32, free: free as u32 };
        }
        let seat = |numbers: &[u128]| {
            let [tag_mask, tag, field_mask, address_mask, least] = numbers.try_into().unwrap();
            Seat { tag_mask, tag, field_mask, address_mask, least }
        };
        Outcome::Seated { seats: seats.chunks(of_arm).map(seat).collect(), spare }
    }
}

impl Seat {
    pub fn contains(&self, word: u128) -> bool {
        word & self.tag_mask == self.tag && word >= self.least
    }

    pub fn word(&self, address: u128, code: u128) -> u128 {
        let places = (0..128).filter(|place| self.field_mask >> place & 1 == 1);
        let fields: u128 = places.enumerate().map(|(bit, place)| (code >> bit & 1) << place).sum();
        let inverted = if self.least == 0 { 0 } else { self.field_mask };
        self.tag | (fields ^ inverted) | (address & self.address_mask)
    }
}

fn pointer_name(arm: &Arm) -> Opaque {
    Opaque::new(&format!("Aligned{}", 1u128 << arm.low_zeros))
}

/// The values of a pointer.
pub fn addresses(bits: u32, low_zeros: u32) -> Limited {
    Limited::new(Base::Unsigned(bits as u8)).step(1 << low_zeros).excluding(0)
}

pub fn stealing(word_bits: u128, is_split: u128, wants_spare: u128) -> Stealing {
    Stealing {
        word_bits: word_bits.into(),
        is_split: is_split.into(),
        wants_spare: wants_spare.into(),
        marks: Vec::new(),
    }
}
