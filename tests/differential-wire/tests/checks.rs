//! What one type must do as the reference does.

use crate::floor::Floor;
use crate::generator::{Case, Feature, PLANNED_DEPTH, REASON, has_varint_cycle};
use crate::subject::{Held, Subject};
use crate::{dumps, streams};
use fastrand::Rng;
use rig_rep::ErrorKind;
use rig_rep::wire::{Extent, Input, WireError};
use rig_rep_core::model::wire::{Glossary, Refusal};
use rig_rep_core::model::{Opaque, Value};
use std::collections::HashSet;

/// How many values of each type are written, and how many of those have their bytes damaged.
const VALUES: usize = 40;
const DAMAGED: usize = 8;
/// Longer bytes are not damaged, since cutting them takes quadratic time.
const MAX_DAMAGED_LEN: usize = 300;
const FLIPS: usize = 64;
/// Few values of a type with one of these are refused for it.
const RARELY_REFUSED: [Feature; 2] = [Feature::OnlyReason, Feature::StrippedBytes];
/// Not zeros, so that a writer which relies on a clean buffer shows.
const DIRT: u8 = 0xa5;

/// Fewer draws than these say nothing of a share. The values of one type tend to hit or miss together.
const ENOUGH_TYPES: usize = 16;
const ENOUGH_VALUES: usize = ENOUGH_TYPES * VALUES;
const ENOUGH_FLIPS: usize = ENOUGH_TYPES * DAMAGED * FLIPS / 2;

/// How often the checks must apply, over all the types.
pub struct Floors {
    pub alone: Floor,
    pub sampled: Floor,
    pub written: Floor,
    pub damaged: Floor,
    pub flips_read: Floor,
    pub flips_wrong: Floor,
    pub other_args: Floor,
    pub planned: Floor,
    pub too_deep: Floor,
    pub reasons: Floor,
}

impl Floors {
    pub fn new() -> Self {
        // Few types bring these, and one type's values may all miss. The usual seed is known to have them.
        let few = VALUES * if crate::types::SEED == 1 { 2 } else { 20 };
        Self {
            alone: Floor::once_drawn(ENOUGH_TYPES, "types that need no outer tag", 50),
            sampled: Floor::once_drawn(ENOUGH_VALUES, "draws that give a value", 50),
            written: Floor::once_drawn(ENOUGH_VALUES, "values that can be written", 40),
            damaged: Floor::once_drawn(ENOUGH_TYPES, "types whose bytes are damaged", 50),
            flips_read: Floor::once_drawn(ENOUGH_FLIPS, "flips that are read", 10),
            flips_wrong: Floor::once_drawn(ENOUGH_FLIPS, "flips that are wrong", 15),
            other_args: Floor::once_drawn(ENOUGH_VALUES, "values that are written with other parameters", 40),
            planned: Floor::once_drawn(few, "values of varint cycles that are deep and long", 5),
            reasons: Floor::once_drawn(few, "values that are refused with a reason", 0),
            too_deep: Floor::once_drawn(few, "values under a `max_depth` that only it refuses", 1),
        }
    }
}

pub struct Trial<'a> {
    glossary: &'a Glossary,
    case: &'a Case,
    subject: &'a Subject,
    floors: &'a Floors,
    name: Opaque,
    args: Vec<i128>,
    rng: Rng,
    /// The refusals that the type has agreed on.
    pub refusals: HashSet<Refusal>,
}

impl<'a> Trial<'a> {
    pub fn new(
        glossary: &'a Glossary,
        case: &'a Case,
        subject: &'a Subject,
        floors: &'a Floors,
        seed: u64,
    ) -> Self {
        let name = Opaque::new(&case.item.name);
        let rng = Rng::with_seed(seed);
        Self { glossary, case, subject, floors, name, args: Vec::new(), rng, refusals: HashSet::new() }
    }

    pub fn run(&mut self) {
        let facts =
            |extent: Extent| (extent.min(), extent.max(), extent.is_delimited(), extent.is_canonical());
        assert_eq!(facts(self.subject.extent), facts(self.case.extent), "EXTENT");
        let mut written = 0;
        let mut is_damaged = false;
        // Few values have an `Option` that is there but empty.
        let rounds = if self.case.features.contains(&Feature::OptionalBytes) { 10 } else { 1 };
        for _ in 0..rounds * VALUES {
            self.args = self.case.item.sample_args(&mut self.rng);
            let value = self.glossary.sample(&self.name, &self.args, &mut || self.rng.u128(..));
            let Some(value) = self.floors.sampled.keep(value) else { continue };
            let bytes = self.write(&value, &*(self.subject.build)(&value));
            self.meets_limits(&value, bytes.is_some());
            let Some(bytes) = self.floors.written.keep(bytes) else { continue };
            let bytes = &*bytes.leak();
            if has_varint_cycle(&self.case.features) {
                let is_deep = self.glossary.depth(&self.name, &value) >= PLANNED_DEPTH;
                self.floors.planned.count(is_deep && bytes.len() > 127);
            }
            self.reads_back(&value, bytes);
            self.streams(bytes);
            self.dump(bytes);
            written += 1;
            if written <= DAMAGED && bytes.len() <= MAX_DAMAGED_LEN {
                self.cut(&*(self.subject.build)(&value), bytes);
                self.flip(bytes);
                is_damaged |= !bytes.is_empty();
            } else if !bytes.is_empty() {
                let len = self.rng.usize(..bytes.len());
                self.cut_at(len, &*(self.subject.build)(&value), bytes);
            }
        }
        assert!(written > 0, "no value could be written");
        self.floors.damaged.count(is_damaged);
        if RARELY_REFUSED.iter().any(|feature| self.case.features.contains(feature)) {
            self.seeks_refusals();
        }
    }

    /// Draws more values, and tries only those that the reference refuses.
    fn seeks_refusals(&mut self) {
        for _ in 0..4 * VALUES {
            self.args = self.case.item.sample_args(&mut self.rng);
            let value = self.glossary.sample(&self.name, &self.args, &mut || self.rng.u128(..));
            let Some(value) = value else { continue };
            let is_written = self.glossary.write(&self.name, &self.args, &value).is_ok();
            if !is_written {
                self.write(&value, &*(self.subject.build)(&value));
            }
            self.meets_limits(&value, is_written);
        }
    }

    /// Writes a value in each way, and gives its bytes unless it is refused.
    fn write(&mut self, value: &Value, held: &dyn Held) -> Option<Vec<u8>> {
        let args = &self.args;
        let expected = self.glossary.write(&self.name, &self.args, value);
        let found = held.to_wire(args);
        let len = held.wire_len(args);
        assert_eq!(
            found.as_ref().ok(),
            expected.as_ref().ok(),
            "writing {held:?} with {args:?}: {found:?}, not {expected:?}"
        );
        let mut buffer = vec![DIRT; len + 1024];
        let result = held.write(&mut buffer, args);
        match &expected {
            Ok(bytes) => {
                assert_eq!((len, result), (bytes.len(), Ok(bytes.len())), "the length of {held:?}");
                assert_eq!(buffer[..len], *bytes, "writing {held:?} over other bytes");
                assert!(buffer[len..].iter().all(|byte| *byte == DIRT), "{held:?} is written past its end");
                let mut exact = vec![DIRT; len];
                assert_eq!(
                    (held.write(&mut exact, args), &exact),
                    (Ok(len), bytes),
                    "{held:?} with no room to spare"
                );
                self.assert_within_extent(len);
            }
            Err(refusal) => {
                assert_ne!(*refusal, Refusal::IllTyped, "{value:?}");
                assert_eq!(
                    result.map_err(|error| error.needed()),
                    Err(None),
                    "writing {held:?}, which is {refusal:?}"
                );
                self.refusals.insert(*refusal);
            }
        }
        expected.ok()
    }

    /// Where a value's only fault is its depth or a `validate`, each error must say so, also on its bytes.
    fn meets_limits(&mut self, value: &Value, is_written: bool) {
        let is_too_deep =
            !is_written && self.blames(value, Refusal::TooDeep, |error| error.kind() == ErrorKind::Limit);
        if self.case.item.max_depth.is_some() {
            self.floors.too_deep.count(is_too_deep);
        }
        if self.case.features.contains(&Feature::OnlyReason) {
            let is_invalid = !is_written
                && self.blames(value, Refusal::Invalid, |error| error.to_string().contains(REASON));
            self.floors.reasons.count(is_invalid);
        }
    }

    /// Whether this is the only `fault` of a value that is refused. If so, its errors must be `is_right`.
    fn blames(&mut self, value: &Value, fault: Refusal, is_right: fn(&WireError) -> bool) -> bool {
        let Ok(bytes) = self.glossary.write_despite(fault, &self.name, &self.args, value) else {
            return false;
        };
        let bytes = &*bytes.leak();
        let held = (self.subject.build)(value);
        let errors = [held.to_wire(&self.args).err(), self.read(bytes).map(|(_, error)| error)];
        assert!(
            errors.iter().all(|error| error.as_ref().is_some_and(is_right)),
            "{held:?} in {bytes:02x?} is {fault:?}, but writing and reading give {errors:?}"
        );
        self.streams(bytes);
        true
    }

    fn assert_within_extent(&self, len: usize) {
        let extent = self.subject.extent;
        assert!(
            extent.min() <= len && extent.max().is_none_or(|max| len <= max),
            "{len} is outside {extent:?}"
        );
    }

    /// The law, on the reference. Reading then holds the type to that.
    fn reads_back(&mut self, value: &Value, bytes: &'static [u8]) {
        let (value_read, len) = self
            .glossary
            .read(&self.name, &self.args, bytes)
            .unwrap_or_else(|refusal| panic!("the reference finds its own {bytes:02x?} {refusal:?}"));
        let [read, built] = [&value_read, value].map(self.subject.build);
        assert!(len == bytes.len() && read.equals(&*built), "the reference reads {built:?} back as {read:?}");
        self.read(bytes);
        self.changes_parameters(&value_read, bytes);
        let more = [self.rng.u8(..), 0];
        self.read([bytes, &more].concat().leak());
    }

    /// A `List` keeps the bytes that it was read from, which other parameters may make wrong.
    fn changes_parameters(&mut self, value: &Value, bytes: &'static [u8]) {
        let held = (self.subject.read)(bytes, &self.args).expect("they were read before");
        let original = std::mem::replace(&mut self.args, self.case.item.sample_args(&mut self.rng));
        if !original.is_empty() && self.floors.other_args.count(original != self.args) {
            self.write(value, &*held);
        }
        self.args = original;
    }

    /// Reads bytes in each way, and gives the two refusals if they are refused.
    fn read(&mut self, bytes: &'static [u8]) -> Option<(Refusal, WireError)> {
        let args = &self.args;
        let expected = self.glossary.read(&self.name, args, bytes);
        let found = (self.subject.read_prefix)(bytes, args);
        let whole = (self.subject.read)(bytes, args);
        match (expected, found) {
            (Ok((value, len)), Ok((held, rest))) => {
                let built = (self.subject.build)(&value);
                assert_eq!(format!("{held:?}"), format!("{built:?}"), "reading {bytes:02x?} with {args:?}");
                assert!(
                    held.equals(&*built) && built.equals(&*held),
                    "{held:?} differs from itself when built"
                );
                assert_eq!(rest, &bytes[len..], "the rest of {bytes:02x?}");
                let whole =
                    whole.map(|whole| whole.equals(&*held)).map_err(|error| (error.offset(), error.needed()));
                assert_eq!(
                    whole,
                    if rest.is_empty() { Ok(true) } else { Err((len, None)) },
                    "all of {bytes:02x?}"
                );
                self.assert_within_extent(len);
                let again = self.write(&value, &*held);
                assert!(
                    !self.subject.extent.is_canonical() || again.as_deref() == Some(&bytes[..len]),
                    "{bytes:02x?} are written back as {again:02x?}"
                );
                None
            }
            (Err(refusal @ (Refusal::Incomplete | Refusal::Wrong | Refusal::TooDeep)), Err(error)) => {
                assert!(
                    error.offset() <= bytes.len() && error.needed() != Some(0),
                    "{error}, in {bytes:02x?}"
                );
                assert_eq!(
                    whole.err().map(|whole| whole.to_string()),
                    Some(error.to_string()),
                    "all of {bytes:02x?}"
                );
                self.refusals.insert(refusal);
                Some((refusal, error))
            }
            (expected, found) => {
                panic!("reading {bytes:02x?} with {args:?} gives {found:?}, not {expected:?}")
            }
        }
    }

    /// Reads bytes that arrive in random pieces. A value must come as soon as its last byte has.
    fn streams(&mut self, bytes: &[u8]) {
        let expected = self.glossary.read(&self.name, &self.args, bytes);
        let whole =
            expected.as_ref().ok().map(|(value, len)| (format!("{:?}", (self.subject.build)(value)), *len));
        let is_delimited = self.subject.extent.is_delimited();
        let read = |input: &mut Input<'_>| (self.subject.streamed)(input, &self.args);
        let found = streams::read_in_pieces(bytes, is_delimited, &mut self.rng, read);
        assert_eq!(found, whole, "streaming {bytes:02x?} with {:?}", self.args);
    }

    /// Cuts the input and the buffer short, at every length.
    fn cut(&mut self, held: &dyn Held, bytes: &'static [u8]) {
        (0..bytes.len()).for_each(|len| self.cut_at(len, held, bytes));
    }

    fn cut_at(&mut self, len: usize, held: &dyn Held, bytes: &'static [u8]) {
        let missing = bytes.len() - len;
        let short = &bytes[..len];
        let result = held.write(&mut vec![DIRT; len], &self.args).map_err(|error| error.needed());
        assert_eq!(result, Err(Some(missing)), "writing {held:?} into {len} bytes");
        let refused = self.read(short);
        let is_incomplete = matches!(refused, Some((Refusal::Incomplete, _)));
        // What takes the rest is over where the input is, so it may be a value, or be wrong.
        assert!(
            is_incomplete || !self.subject.extent.is_delimited(),
            "{short:02x?} of {bytes:02x?} gives {refused:?}"
        );
        if let Some((_, error)) = refused {
            let is_right = error.needed().map_or(!is_incomplete, |needed| needed <= missing);
            assert!(is_right, "{short:02x?} lacks {missing} bytes of {bytes:02x?}, but: {error}");
        }
    }

    fn dump(&self, bytes: &'static [u8]) {
        let error = (self.subject.read)(bytes, &self.args).err();
        dumps::check(&(self.subject.dump)(bytes, &self.args), bytes, error);
    }

    /// Flips one bit at a time, or now and then two.
    fn flip(&mut self, bytes: &[u8]) {
        let mut bits: Vec<_> = (0..8 * bytes.len()).collect();
        self.rng.shuffle(&mut bits);
        for &bit in bits.iter().take(FLIPS) {
            let flipped = bytes.to_vec().leak();
            for bit in [bit].into_iter().chain((self.rng.u8(..4) == 0).then(|| self.rng.usize(..bits.len())))
            {
                flipped[bit / 8] ^= 1 << (bit % 8);
            }
            if self.rng.u8(..8) == 0 {
                self.streams(flipped);
                self.dump(flipped);
                self.dump(&flipped[..bit / 8]);
            }
            let refused = self.read(flipped);
            self.floors.flips_read.count(refused.is_none());
            self.floors.flips_wrong.count(matches!(refused, Some((Refusal::Wrong, _))));
            if let Some((Refusal::Wrong, error)) = refused {
                self.gives_up(flipped, error);
            }
        }
    }

    /// A reader may ask for more bytes before it sees a fault, but not for ever.
    fn gives_up(&self, wrong: &[u8], mut error: WireError) {
        let mut bytes = wrong.to_vec();
        for _ in 0..4 {
            let Some(needed @ ..4096) = error.needed().filter(|_| self.subject.extent.is_delimited()) else {
                return;
            };
            bytes.resize(bytes.len() + needed, 0);
            error = (self.subject.read_prefix)(bytes.clone().leak(), &self.args)
                .expect_err("more bytes cannot fix wrong ones");
        }
        panic!("{wrong:02x?} are wrong, but even with more: {error}");
    }
}
