//! A sum in the bits that its pointers leave free, with each tag as a string of bits.

use super::bits::{Bits, number_of, to_bits};
use super::leaf::Leaf;
use super::shape::{Shape, Structure};
use super::{BigUint, Environment, OracleError, Result, Value, bits_for, two_to};
use crate::model::derivation::Stealing;
use crate::model::prelude::*;
use core::cmp::Reverse;

/// The bits at the top of a split word that are not all zero.
const HIGH_HALF: usize = 32;

/// The digits of a binary fraction, the first of which is a half.
type Tag = Vec<bool>;

#[derive(Debug)]
pub(super) struct SharedWord {
    word_bits: usize,
    /// The width of the widest address.
    address_bits: usize,
    is_split: bool,
    wants_spare: bool,
    arms: Vec<Arm>,
    /// It has none if the arms do not fit.
    tags: Option<Tags>,
}

#[derive(Debug)]
struct Arm {
    pointer: Option<Pointer>,
    /// How many codes its fields have.
    count: BigUint,
}

#[derive(Debug)]
struct Pointer {
    leaf: Leaf,
    is_optional: bool,
}

#[derive(Debug)]
struct Tags {
    /// A float's is empty.
    of_arms: Vec<Tag>,
    of_spare_arm: Option<Tag>,
}

impl Arm {
    fn of(shape: &Shape) -> Result<Self> {
        let Structure::Product(factors) = &shape.structure else { return Err(OracleError::IllTyped) };
        let [first, fields] = &factors[..] else { return Err(OracleError::IllTyped) };
        let Structure::Fin(count) = &fields.structure else { return Err(OracleError::IllTyped) };
        let pointer = match &first.structure {
            Structure::Product(_) => None,
            Structure::Sum(sum) => Some(Pointer::of(&sum.arms[1], true)?),
            _ => Some(Pointer::of(first, false)?),
        };
        Ok(Self { pointer, count: count.clone() })
    }

    fn is_never_null(&self) -> bool {
        self.pointer.as_ref().is_some_and(|pointer| !pointer.is_optional)
    }

    /// The number that the first factor of a value is stored as.
    fn address(&self, first: Value) -> Result<BigUint> {
        let Some(pointer) = &self.pointer else { return Ok(BigUint::ZERO) };
        if !pointer.is_optional {
            return Ok(first.into_bits()?.into());
        }
        match first.into_arm()? {
            (0, _) => Ok(BigUint::ZERO),
            (_, some) => Ok(some.into_bits()?.into()),
        }
    }

    /// The first factor that is stored as `address`, if there is one.
    fn first_factor(&self, address: &BigUint) -> Option<Value> {
        let Some(pointer) = &self.pointer else { return Some(Value::UNIT) };
        if pointer.is_optional && *address == BigUint::ZERO {
            return Some(Value::arm(0, ()));
        }
        let value = pointer.leaf.with_integer(address).ok()?;
        Some(if pointer.is_optional { Value::arm(1, value) } else { value })
    }
}

impl Pointer {
    /// The checker takes any leaf for a pointer, so one that may be null is refused here.
    fn of(shape: &Shape, is_optional: bool) -> Result<Self> {
        match &shape.structure {
            Structure::Leaf(leaf) if leaf.limited().is_some_and(|addresses| !addresses.allows(0)) => {
                Ok(Self { leaf: leaf.clone(), is_optional })
            }
            _ => Err(OracleError::IllTyped),
        }
    }
}

impl SharedWord {
    pub(super) fn new(env: &Environment, sum: &Shape, stealing: &Stealing) -> Result<Self> {
        let Structure::Sum(sum) = &sum.structure else { return Err(OracleError::IllTyped) };
        let arms = sum.arms.iter().map(|arm| Arm::of(arm)).collect::<Result<Vec<_>>>()?;
        let widths = arms.iter().filter_map(|arm| arm.pointer.as_ref()?.leaf.size());
        let mut word = Self {
            word_bits: env.extent(&stealing.word_bits)?,
            address_bits: widths.max().unwrap_or(0),
            is_split: env.number(&stealing.is_split)? != 0,
            wants_spare: env.number(&stealing.wants_spare)? != 0,
            arms,
            tags: None,
        };

        let shortest = |has_spare_arm| {
            (0..=word.word_bits).find_map(|length| word.tags_of_length(length, has_spare_arm))
        };
        if word.address_bits <= word.word_bits {
            word.tags = word.wants_spare.then(|| shortest(true)).flatten().or_else(|| shortest(false));
        }
        Ok(word)
    }

    /// How many words there are.
    pub(super) fn count(&self) -> BigUint {
        two_to(self.word_bits)
    }

    /// The places of the word's bits, in the order in which tags take them.
    fn order(&self) -> impl Iterator<Item = usize> {
        (self.address_bits..self.word_bits).rev().chain(0..self.address_bits)
    }

    /// The places that an arm is free to use, in that order.
    fn free(&self, arm: usize) -> Vec<usize> {
        let begins = self.arms[arm].pointer.as_ref().map(|pointer| pointer.leaf.low_zeros());
        let is_free = |place: &usize| *place >= self.address_bits || Some(*place) != begins;
        self.order().take_while(is_free).collect()
    }

    fn float(&self) -> Option<usize> {
        let takes_every_bit = |arm: &Arm| &arm.count * 2u8 > self.count();
        let is_float = |arm: &Arm| arm.pointer.is_none() && takes_every_bit(arm) && arm.count < self.count();
        self.arms.iter().position(is_float)
    }

    /// The tags, if the arms fit when none is longer than `longest`.
    fn tags_of_length(&self, longest: usize, has_spare_arm: bool) -> Option<Tags> {
        let mut lengths = Vec::new();
        for (index, arm) in self.arms.iter().enumerate() {
            lengths.push(self.free(index).len().checked_sub(bits_for(&arm.count))?.min(longest));
        }
        lengths.extend(has_spare_arm.then_some(longest));

        let float = self.float();
        let anchor = self.arms.iter().position(Arm::is_never_null).filter(|_| !self.is_split);
        let turn = |index: usize| match self.arms.get(index) {
            Some(arm) if arm.pointer.is_some() => 0,
            None => 1,
            Some(arm) if arm.count <= two_to(8) => 2,
            Some(_) => 3,
        };
        let mut queue: Vec<usize> = (0..lengths.len()).collect();
        queue.retain(|&index| Some(index) != anchor && Some(index) != float);
        queue.sort_by_key(|&index| (Reverse(lengths[index]), turn(index)));

        let mut tags = vec![Tag::new(); lengths.len()];
        let mut last = match anchor {
            Some(anchor) => {
                tags[anchor] = vec![false; lengths[anchor]];
                tags[anchor].clone()
            }
            None if self.is_split => vec![false; longest.min(HIGH_HALF)],
            None => vec![false; longest],
        };
        for index in queue {
            last = tag_after(&last, lengths[index])?;
            tags[index] = last.clone();
        }

        if float.is_some_and(|float| self.highest_word(&last) + &self.arms[float].count >= self.count()) {
            return None;
        }
        let of_spare_arm = if has_spare_arm { tags.pop() } else { None };
        Some(Tags { of_arms: tags, of_spare_arm })
    }

    /// The highest word that agrees with `tag` in the bits above the addresses.
    fn highest_word(&self, tag: &Tag) -> BigUint {
        let mut word = Bits::repeat(true, self.word_bits);
        for (place, digit) in (self.address_bits..self.word_bits).rev().zip(tag) {
            word.set(place, *digit);
        }
        number_of(&word)
    }

    fn tags(&self) -> Result<&Tags> {
        self.tags.as_ref().ok_or_else(|| OracleError::Unmet("the arms do not fit in their word".into()))
    }

    /// The places of the code of an arm's fields, ascending.
    fn field_places(&self, arm: usize, tag: &Tag) -> Vec<usize> {
        let bits = bits_for(&self.arms[arm].count);
        let mut left = self.free(arm).split_off(tag.len());
        left.sort_unstable();

        let above_address = left.iter().filter(|place| **place >= self.address_bits).count();
        let skipped = match self.arms[arm].pointer {
            None if self.address_bits == self.word_bits => left.len() - bits,
            Some(_) if above_address >= bits => left.len() - above_address,
            _ => 0,
        };
        left[skipped..][..bits].to_vec()
    }

    /// The word that has only this tag.
    fn tagged(&self, tag: &Tag) -> BigUint {
        self.order().zip(tag).filter(|(_, digit)| **digit).map(|(place, _)| two_to(place)).sum()
    }

    fn word(&self, arm: usize, address: &BigUint, code: &BigUint) -> Result<BigUint> {
        let tag = &self.tags()?.of_arms[arm];
        if self.float() == Some(arm) {
            return Ok(self.count() - 1u8 - code);
        }
        let mut word = to_bits(&(self.tagged(tag) + address), self.word_bits)?;
        for (bit, place) in self.field_places(arm, tag).into_iter().enumerate() {
            word.set(place, code.bit(bit as u64));
        }
        Ok(number_of(&word))
    }

    pub(super) fn write(&self, value: Value) -> Result<BigUint> {
        let (arm, payload) = value.into_arm()?;
        let [first, code] = payload.into_pair()?;
        let address = self.arms.get(arm).ok_or(OracleError::IllTyped)?.address(first)?;
        self.word(arm, &address, &code.into_fin()?)
    }

    /// It asks every arm, so that a word in two of them is an error.
    pub(super) fn read(&self, word: &BigUint) -> Result<Value> {
        let mut values = Vec::new();
        for arm in 0..self.arms.len() {
            values.extend(self.read_as(arm, word)?);
        }
        match &values[..] {
            [] => Err(OracleError::Refused),
            [value] => Ok(value.clone()),
            _ => Err(OracleError::Unmet(format!("two arms accept the word {word:#x}"))),
        }
    }

    fn read_as(&self, arm: usize, word: &BigUint) -> Result<Option<Value>> {
        let mut bits = to_bits(word, self.word_bits)?;
        let code = if self.float() == Some(arm) {
            self.count() - 1u8 - word
        } else {
            let places = self.field_places(arm, &self.tags()?.of_arms[arm]);
            number_of(&places.into_iter().map(|place| bits[place]).collect::<Bits>())
        };
        for place in self.free(arm) {
            bits.set(place, false);
        }
        let address = number_of(&bits);

        if code >= self.arms[arm].count || self.word(arm, &address, &code)? != *word {
            return Ok(None);
        }
        let first = self.arms[arm].first_factor(&address);
        Ok(first.map(|first| Value::arm(arm, Value::pair(first, Value::Fin(code)))))
    }

    pub(super) fn spare_word(&self) -> Result<Option<BigUint>> {
        if let Some(tag) = &self.tags()?.of_spare_arm {
            return Ok(Some(self.tagged(tag)));
        }
        for (index, arm) in self.arms.iter().enumerate() {
            let all_ones = two_to(bits_for(&arm.count)) - 1u8;
            if self.wants_spare && arm.is_never_null() {
                let word = self.word(index, &BigUint::ZERO, &all_ones)?;
                if word != BigUint::ZERO {
                    return Ok(Some(word));
                }
            }
        }
        Ok(None)
    }
}

/// The least tag of this length that is above every word that starts with `last`, if there is one.
fn tag_after(last: &Tag, length: usize) -> Option<Tag> {
    let mut tag = last.clone();
    tag.resize(length, true);
    let carry_ends = tag.iter().rposition(|digit| !digit)?;
    tag[carry_ends] = true;
    tag[carry_ends + 1..].fill(false);
    Some(tag)
}
