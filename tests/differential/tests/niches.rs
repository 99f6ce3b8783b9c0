//! `Niched`: that a type has a niche just when the reference leaves one, and that no value is lost to it.

use crate::checks::{EXHAUSTIVE_BITS, Trial};
use crate::generator::Feature;
use crate::model::Model;
use crate::subject::{Subject, Update, ok};
use rig_rep::{Nichable, Niched, Pack, Packed};
use rig_rep_core::model::Value;
use std::cmp::Ordering;

/// How a `Niched` compares two values, and the bytes of the `Packed` that the first converts to.
type Compare = fn(&Value, &Value) -> (Ordering, Vec<u8>);

#[derive(Default)]
pub struct Niches {
    /// For a type that is narrow enough, its niche if it has one.
    found: Option<Option<u128>>,
    /// The size of the `Option`.
    size: Option<usize>,
    compare: Option<Compare>,
    update: Option<Update>,
}

/// Picks `Niched<T>` where that builds, and else `Packed<T>`, which has the same accessors.
pub struct Pick<const HAS_NICHE: bool>;

pub trait FormOf<T> {
    type Form;
}

impl<T: Nichable> FormOf<T> for Pick<true> {
    type Form = Niched<T>;
}

impl<T: Pack> FormOf<T> for Pick<false> {
    type Form = Packed<T>;
}

macro_rules! niched {
    ($ty:ty) => {
        <Pick<{ rig_rep::__private::niche_of::<$ty>().is_some() }> as FormOf<$ty>>::Form
    };
}

/// An [`Update`] of a `$form`.
macro_rules! update_through {
    ($ty:ty, $form:ty) => {
        |old, new| {
            let mut form = <$form>::from(<$ty>::from_value(old));
            let given = form.update(|value| std::mem::replace(value, Model::from_value(new)));
            (given.to_value(), Packed::<$ty>::from(form).as_bytes().to_vec(), form.unpack().to_value())
        }
    };
}

pub(crate) use {niched, update_through};

/// The bytes of `changed`, with the slack that a `Packed` of `original` has. That is no part of the integer.
pub fn with_slack_of<T: Pack>(original: &[u8], changed: Packed<T>) -> Vec<u8> {
    let format = T::LAYOUT.format();
    let used = T::BITS % 8;
    let mut bytes = changed.as_bytes().to_vec();
    if used > 0 {
        let last = if format.is_big_endian() == format.is_msb_first() { T::BYTES - 1 } else { 0 };
        let slack = if format.is_msb_first() { 0xff >> used } else { 0xff << used };
        bytes[last] |= ok(Packed::<T>::from_bytes(original)).as_bytes()[last] & slack;
    }
    bytes
}

impl Subject {
    pub fn niche<T: Nichable>(mut self) -> Self {
        self.niches.found = Some(rig_rep::__private::niche_of::<T>());
        self
    }

    pub fn niched<T: Pack + Model, Form: From<T> + Into<Packed<T>> + Ord>(mut self) -> Self {
        self.niches.size = Some(size_of::<Option<Form>>());
        self.niches.compare = Some(|first, second| {
            let [first, second] = [first, second].map(|value| Form::from(T::from_value(value)));
            (first.cmp(&second), first.into().as_bytes().to_vec())
        });
        self
    }

    pub fn niched_update(mut self, update: Update) -> Self {
        self.niches.update = Some(update);
        self
    }
}

impl Trial<'_> {
    /// `strings` are some bytes of the type's length.
    pub fn niches(&self, values: &[Value], strings: &[Vec<u8>]) {
        let Some(found) = self.subject.niches.found else { return };
        let bits = self.subject.bits;
        let room = bits.max(8).next_power_of_two();
        self.floors.searched_niches.count(bits == room);
        if self.floors.exact_niches.count(self.case.shows_every_niche()) && !self.can_hold(0) {
            assert_eq!(found, Some(0), "zero is no value");
        }

        let Some(niche) = found else {
            assert_eq!(bits, room, "bits that do not fill the integer leave a niche");
            return self.has_no_niche(strings);
        };
        assert!(niche.checked_shr(room as u32).unwrap_or(0) == 0, "the niche {niche:#x} does not fit");
        assert!(!self.can_hold(niche), "the niche {niche:#x} is a value");
        assert!(self.subject.niches.size.is_none_or(|size| size == room / 8), "the size of an `Option`");
        self.niched_values(values);
    }

    /// Whether a `Packed` may hold this word, by the reference and leaving the user's code aside.
    fn can_hold(&self, word: u128) -> bool {
        if word.checked_shr(self.subject.bits as u32).unwrap_or(0) != 0 {
            return false;
        }
        let bytes = self.bytes_of(word);
        let Some(value) = self.case.description.decode(&bytes) else { return false };
        self.case.item.marks.has(Feature::KeepsPadding) || self.encode(&value) == bytes
    }

    fn has_no_niche(&self, strings: &[Vec<u8>]) {
        let bits = self.subject.bits;
        if !self.case.shows_every_niche() {
            return;
        }
        let words: Vec<u128> = match bits {
            ..=EXHAUSTIVE_BITS => (0..1 << bits).collect(),
            _ => strings.iter().map(|bytes| self.integer(bytes).0).collect(),
        };
        let missed = words.into_iter().find(|word| !self.can_hold(*word));
        assert_eq!(missed, None, "a niche was not found");
    }

    fn niched_values(&self, values: &[Value]) {
        let Some(compare) = self.subject.niches.compare else { return };
        let integer = |value| self.integer(&self.encode(value)).0;
        for (old, new) in values.iter().zip(values.iter().rev()).chain(values.iter().zip(values)) {
            let expected = (integer(old).cmp(&integer(new)), self.encode(old));
            assert_eq!(compare(old, new), expected, "comparing {old:?} with {new:?}");
            if let Some(update) = self.subject.niches.update {
                let expected = (old.clone(), self.encode(new), new.clone());
                assert_eq!(update(old, new), expected, "updating a `Niched` from {old:?} to {new:?}");
            }
        }
    }
}
