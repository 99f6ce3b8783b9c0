//! What must hold of each type.

use crate::floors::Floors;
use crate::generator::{Accessor, Case, Kinship, Payload, Step, Suite};
use crate::holders::panics;
use crate::model::arm_of;
use crate::subject::{Setters, Subject};
use crate::types::{SEED, SUBJECTS};
use fastrand::Rng;
use rig_rep::{Error, ErrorKind, Format};
use rig_rep_core::model::{Fact, Num, Opaque, Value};
use std::collections::HashMap;

const SAMPLES: usize = 24;
/// Every bit string is tried for a type of up to this many bits.
pub const EXHAUSTIVE_BITS: usize = 16;
/// Of all those strings, about this many have their error looked into.
const DIAGNOSES: usize = 300;

pub struct Trial<'a> {
    pub suite: &'a Suite,
    pub case: &'a Case,
    pub subject: Subject,
    payloads: Vec<Payload>,
    pub floors: &'a Floors,
    pub rng: Rng,
}

/// The part of a value at a route, if it is in that variant.
pub fn part<'v>(value: &'v mut Value, route: &[Step]) -> Option<&'v mut Value> {
    match (route, value) {
        ([], value) => Some(value),
        ([Step::Arm(wanted), rest @ ..], Value::Arm(arm, payload)) if arm == wanted => part(payload, rest),
        ([Step::Factor(index), rest @ ..], Value::Tuple(parts)) => part(&mut parts[*index], rest),
        _ => None,
    }
}

fn field<'v>(value: &'v mut Value, accessor: &Accessor) -> Option<&'v mut Value> {
    let route = accessor.routes.iter().find(|route| part(value, route).is_some())?;
    part(value, route)
}

/// The words of a derivation, with the variables of each `regroup` numbered as they first appear.
fn renumbered(derivation: &str) -> Vec<String> {
    let mut seen = Vec::new();
    let word = |word| {
        if str::starts_with(word, "regroup") {
            seen.clear();
        }
        let name = word.trim_end_matches(|last: char| !last.is_alphanumeric());
        if !matches!(name.as_bytes(), [b'A'..=b'Z'] | [b'X', b'0'..=b'9', ..]) {
            return word.to_string();
        }
        seen.extend((!seen.contains(&name)).then_some(name));
        format!("{:?}{}", seen.iter().position(|other| *other == name), &word[name.len()..])
    };
    derivation.split_inclusive(|letter: char| !letter.is_alphanumeric()).map(word).collect()
}

/// The reference has `Type` for `opaque(Type~Codec)`. Old releases print another definition's `N` as `N#3`.
fn without_marks(derivation: &str) -> String {
    let derivation = without_opaque(derivation);
    let mut pieces = derivation.split(['~', '#']);
    let first = pieces.next();
    let rest = pieces.map(|piece| piece.trim_start_matches(|letter| !",)];".contains(letter)));
    first.into_iter().chain(rest).collect()
}

/// The text with each `opaque(T)` as `T`.
fn without_opaque(text: &str) -> String {
    let Some((before, after)) = text.split_once("opaque(") else { return text.into() };
    let mut depth = 1;
    let closes = |letter| {
        depth += i32::from(letter == '(') - i32::from(letter == ')');
        depth == 0
    };
    let (inside, after) = after.split_once(closes).expect("its parenthesis is closed");
    format!("{before}{inside}{}", without_opaque(after))
}

impl<'a> Trial<'a> {
    pub fn new(suite: &'a Suite, index: usize, floors: &'a Floors) -> Self {
        Self {
            suite,
            case: &suite.cases[index],
            subject: SUBJECTS[index].expect("the type is in this part")(),
            payloads: suite.cases[index].item.payloads(),
            floors,
            rng: Rng::with_seed(SEED << 20 ^ index as u64),
        }
    }

    pub fn run(&mut self) {
        self.constants();
        let all = self.all_samples();
        let values: Vec<Value> =
            all.iter().filter(|value| (self.subject.is_admitted)(value)).cloned().collect();
        self.floors.admitted.count(!values.is_empty());
        let packed: Vec<Vec<u8>> = values.iter().map(|value| self.packs(value)).collect();
        let strings = self.strings(&packed);
        for bytes in &strings {
            let expected = self.case.description.decode(bytes);
            self.floors.strings_read.count(expected.is_some());
            self.floors.strings_refused.count(expected.is_none());
            self.unpacks(bytes, expected, true);
        }
        if self.subject.bits <= EXHAUSTIVE_BITS {
            self.every_string();
        }
        self.codes(&packed);
        self.order(&values, &packed);
        self.layout(&values);
        self.setters(&values, &all);
        self.updates(&values);
        self.collections(&values);
        self.refusals(&all);
        self.embedding(&values);
        self.catch_all();
        self.kinship();
        #[cfg(checked)]
        self.hardware(&values);
        #[cfg(checked)]
        self.spare_bits(&values);
        #[cfg(today)]
        self.niches(&values, &strings);
        #[cfg(all(checked, today))]
        self.doubts(&values);
    }

    fn constants(&self) {
        let subject = &self.subject;
        let description = &self.case.description;
        assert_eq!(subject.bits, description.bits(), "BITS");
        assert_eq!(subject.layout.bits(), description.bits(), "LAYOUT.bits()");
        assert_eq!(subject.canonical, !description.traits.loose, "CANONICAL");
        let expected = description.derivation.as_deref().unwrap_or("refl");
        // Normalising again may commute some steps. In an opened type, the derive takes the field that keeps
        // a tag for one like the others, where the reference still sets it apart.
        let may_differ =
            matches!(self.case.item.kin, Some((_, Kinship::Pasted))) || self.case.item.opens_a_range();
        if self.floors.derivations.count(!may_differ) {
            let found = without_marks(subject.layout.derivation());
            assert_eq!(renumbered(&found).concat(), renumbered(expected).concat());
        }
    }

    /// Values, whether or not the user's code admits them.
    pub fn all_samples(&mut self) -> Vec<Value> {
        let definition = self.case.description.definition();
        let rng = &mut self.rng;
        let count = if self.subject.bits > 1000 { 4 } else { SAMPLES.max(2 * self.case.item.variants.len()) };
        (0..count).map_while(|_| definition.sample(&mut || rng.u128(..))).collect()
    }

    /// Random bytes, and packed values with some bits flipped.
    pub fn strings(&mut self, packed: &[Vec<u8>]) -> Vec<Vec<u8>> {
        let len = self.subject.bits.div_ceil(8);
        let mut strings = vec![vec![0; len], vec![0xff; len]];
        strings.extend((0..8).map(|_| (0..len).map(|_| self.rng.u8(..)).collect()));
        let flipped = |bytes: &Vec<u8>, bit: usize| {
            let mut bytes = bytes.clone();
            bytes[bit / 8] ^= 1 << (bit % 8);
            bytes
        };
        for bytes in packed.iter().filter(|_| len > 0) {
            strings.extend((0..4).map(|_| flipped(bytes, self.rng.usize(..len * 8))));
            strings.push(flipped(&flipped(bytes, self.rng.usize(..len * 8)), self.rng.usize(..len * 8)));
        }
        strings.extend(
            packed
                .first()
                .into_iter()
                .flat_map(|bytes| (0..len * 8).step_by(len / 16 + 1).map(|bit| flipped(bytes, bit))),
        );
        strings
    }

    /// Packs a value over a dirty buffer, and unpacks it again.
    fn packs(&self, value: &Value) -> Vec<u8> {
        let expected = self.case.description.encode(value).expect("the reference encodes its own values");
        for codec in &self.subject.bytes {
            let mut buffer = vec![0xa5; expected.len() + 1];
            (codec.pack_into)(value, &mut buffer).unwrap();
            assert_eq!(buffer, [&expected[..], &[0xa5]].concat(), "the bytes of {value:?}");
        }
        for word in &self.subject.words {
            assert_eq!((word.to_bits)(value), self.integer(&expected).0, "to_bits of {value:?}");
        }
        self.unpacks(&expected, Some(value.clone()), true);
        expected
    }

    pub fn format(&self) -> Format {
        self.subject.layout.format()
    }

    /// The bits of a type's integer, from the lowest.
    pub fn bits_of(&self, bytes: &[u8]) -> Vec<bool> {
        let format = self.format();
        let bits = self.subject.bits;
        let bit = |at: usize| {
            bytes[if format.is_big_endian() { bytes.len() - 1 - at / 8 } else { at / 8 }] >> (at % 8) & 1 == 1
        };
        (if format.is_msb_first() { bytes.len() * 8 - bits } else { 0 }..).take(bits).map(bit).collect()
    }

    /// The integer of a type of up to 128 bits, and whether the slack is zero.
    pub fn integer(&self, bytes: &[u8]) -> (u128, bool) {
        let integer = self.bits_of(bytes).iter().rfold(0, |number, bit| number << 1 | u128::from(*bit));
        (integer, integer.count_ones() == bytes.iter().map(|byte| byte.count_ones()).sum::<u32>())
    }

    /// The bytes that have this integer, and zeros as their slack.
    pub fn bytes_of(&self, integer: u128) -> Vec<u8> {
        let len = self.subject.bits.div_ceil(8);
        let slack_below = if self.format().is_msb_first() { len * 8 - self.subject.bits } else { 0 };
        let mut bytes = (integer << slack_below).to_le_bytes()[..len].to_vec();
        if self.format().is_big_endian() {
            bytes.reverse();
        }
        bytes
    }

    /// `decoded` is what the layout alone makes of the bytes.
    fn unpacks(&self, bytes: &[u8], decoded: Option<Value>, in_depth: bool) {
        let is_well_formed = decoded.is_some();
        let traits = self.case.description.traits;
        let is_admitted = self.subject.is_admitted;
        let mut expected = decoded.filter(|value| !traits.guarded || is_admitted(value));
        let mut results: Vec<_> = self.subject.bytes.iter().map(|codec| (codec.unpack)(bytes)).collect();
        // The reference does not run the user's code, so it cannot say what a catch-all takes from
        // that. Whatever is read must be admitted, and keep the law.
        if traits.absorbing && is_well_formed && expected.is_none() {
            expected = results[0].clone().ok().filter(is_admitted);
            assert!(expected.is_some() || self.may_refuse_a_word(), "no catch-all took {bytes:02x?}");
        }
        // Nor can it say what a target's `validate` makes of padding that only this type ignores.
        let item = &self.case.item;
        if item.ignores_padding
            && item.validated_target().is_some()
            && results[0].as_ref().is_err_and(|error| error.kind() == ErrorKind::Refused)
        {
            expected = expected.filter(|value| self.encode(value) == bytes);
        }
        let integer = (!self.subject.words.is_empty() && in_depth).then(|| self.integer(bytes));
        if let Some((integer, true)) = integer {
            results.extend(self.subject.words.iter().map(|word| (word.from_bits)(integer)));
        }
        for (way, result) in results.iter().enumerate() {
            assert!(
                result.as_ref().ok() == expected.as_ref(),
                "{bytes:02x?} (way {way}) unpack as {result:?}, not {expected:?}"
            );
            if let (Err(error), true) = (result, in_depth) {
                self.is_diagnosed(error, is_well_formed, bytes);
            }
        }
        if let (Some(value), true) = (expected, in_depth) {
            if self.subject.canonical {
                let mut again = vec![0; bytes.len()];
                (self.subject.bytes[0].pack_into)(&value, &mut again).unwrap();
                assert_eq!(again, bytes, "the law, at {value:?}");
            }
            self.getters(bytes, value);
        }
    }

    fn may_refuse_a_word(&self) -> bool {
        !self.case.item.takes_words() || self.case.item.validate
    }

    fn is_diagnosed(&self, error: &Error, is_well_formed: bool, bytes: &[u8]) {
        let text = error.to_string();
        let path = error.path().to_string();
        let kind = error.kind();
        let context = format!("{error:?}, for {bytes:02x?}");
        // Past a conversion, either the embedding or a part's own code may be the first to refuse.
        let description = &self.case.description;
        let may_be_either = description.traits.guarded && description.traits.converted;
        assert!(kind != ErrorKind::Length && (kind == ErrorKind::Refused || !is_well_formed), "{context}");
        assert!(kind != ErrorKind::Refused || is_well_formed || may_be_either, "{context}");
        assert!(
            text.starts_with(&path) && path.split(['.', '[']).next() == Some(&self.case.item.name),
            "{context}"
        );
        assert!(
            !path.contains("..")
                && !path.contains(".[")
                && !path.ends_with('.')
                && !path.contains("4294967295"),
            "{context}"
        );
        let bits = error.bits().expect("the length is right");
        let is_slack = text.contains("after the last field");
        assert!(bits.end <= if is_slack { bytes.len() * 8 } else { self.subject.bits }, "{context}");
        assert!(!bits.is_empty() || text.contains("no values") || kind == ErrorKind::Refused, "{context}");
    }

    fn every_string(&mut self) {
        let description = &self.case.description;
        let bits = self.subject.bits;
        // Where each value has one string, encoding the values is quicker than decoding the strings.
        let values = description.definition().values(1 << bits).filter(|_| self.subject.canonical);
        let mut table: Option<HashMap<Vec<u8>, Value>> = values.map(|values| {
            values.into_iter().map(|value| (description.encode(&value).unwrap(), value)).collect()
        });
        for integer in 0..1 << bits {
            let bytes = self.bytes_of(integer);
            let expected =
                table.as_mut().map_or_else(|| description.decode(&bytes), |table| table.remove(&bytes));
            let in_depth = self.rng.usize(..1 << bits) < DIAGNOSES;
            self.unpacks(&bytes, expected, in_depth);
        }
    }

    /// The bytes of an `ordered` type compare as its values do.
    fn order(&self, values: &[Value], packed: &[Vec<u8>]) {
        if !self.case.item.is_ordered() {
            return;
        }
        self.floors.orders.count(values.iter().any(|value| *value != values[0]));
        let all = || values.iter().zip(packed);
        for ((a, first), (b, second)) in all().flat_map(|a| all().map(move |b| (a, b))) {
            assert_eq!(first.cmp(second), self.case.item.compare(a, b), "the order of {a:?} and {b:?}");
        }
    }

    /// The codes that it would take as a leaf under `compact`.
    fn codes(&self, packed: &[Vec<u8>]) {
        let description = &self.case.description;
        let codes = self.subject.codes;
        for bytes in packed.iter().filter(|_| self.subject.bits <= 128) {
            let integer = self.integer(bytes).0;
            assert_eq!(codes.decode(codes.encode(integer), true), Some(integer), "the code of {bytes:02x?}");
        }
        let is_known = description.whole.is_some() && !description.traits.roomy && self.subject.bits <= 300;
        if self.floors.codes.count(is_known) {
            let name = Opaque::new(&self.case.item.ty().replace(' ', ""));
            let expected = [Fact::CodesOdd, Fact::CodesShift, Fact::LowZeros]
                .map(|fact| self.suite.env.number(&Num::fact(&name, fact)).unwrap());
            assert_eq!(
                [codes.count.odd, codes.count.shift as u128, codes.low_zeros as u128],
                expected,
                "codes"
            );
        }
    }

    fn getters(&self, bytes: &[u8], mut value: Value) {
        for (fields, variants) in self.subject.getters.iter().map(|getters| getters(bytes)) {
            for (accessor, found) in
                self.case.accessors.iter().zip(fields).filter(|(accessor, _)| accessor.has_getter)
            {
                assert_eq!(
                    found,
                    field(&mut value, accessor).cloned(),
                    "`{}` of {bytes:02x?}",
                    accessor.name
                );
            }
            for (arm, found) in variants.tests.into_iter().enumerate() {
                assert_eq!(found, arm_of(&value).0 == arm, "the test for variant {arm} on {bytes:02x?}");
            }
            for (payload, found) in self.payloads.iter().zip(variants.payloads) {
                let expected = payload.routes.iter().map(|route| part(&mut value, route).cloned()).collect();
                assert_eq!(found, expected, "the payload of variant {} in {bytes:02x?}", payload.arm);
            }
            let [stored, plain] = variants.tags;
            assert_eq!(stored, plain, "the tag in {bytes:02x?}");
        }
    }

    /// Each setter against unpack, change, pack. The new field is taken from any of `donors`.
    fn setters(&self, values: &[Value], donors: &[Value]) {
        let encode = |value: &Value| self.case.description.encode(value).unwrap();
        let mut stores = Vec::new();
        for (index, accessor) in
            self.case.accessors.iter().enumerate().filter(|(_, accessor)| accessor.has_setter)
        {
            let mut has_stored = false;
            let new_of = |donor: &Value| {
                Some((field(&mut donor.clone(), accessor)?.clone(), (self.subject.is_admitted)(donor)))
            };
            let news: Vec<(Value, bool)> = donors.iter().filter_map(new_of).collect();
            for (value, (new, is_sure)) in values.iter().zip(news.iter().rev().cycle()) {
                let mut changed = value.clone();
                let is_there = field(&mut changed, accessor).map(|field| *field = new.clone()).is_some();
                if !(self.subject.is_admitted)(&changed) {
                    let is_stored = |setters: &Setters| !panics(|| setters(&encode(value), index, new));
                    let may_be_stored = self.case.description.traits.picky;
                    assert!(
                        may_be_stored || !self.subject.setters.iter().any(is_stored),
                        "{changed:?} was stored"
                    );
                    continue;
                }
                // Where the variant lacks the field, a refused one may be a panic or `false`.
                if !is_there && !is_sure {
                    continue;
                }
                for setters in &self.subject.setters {
                    has_stored |= is_there;
                    let found = setters(&encode(value), index, new);
                    assert_eq!(
                        found,
                        (is_there, encode(&changed)),
                        "setting `{}` of {value:?} to {new:?}",
                        accessor.name
                    );
                    #[cfg(checked)]
                    self.keeps_padding(value, &changed, &|bytes| setters(bytes, index, new).1);
                }
            }
            stores.push(has_stored);
        }
        if !stores.is_empty() && !self.subject.setters.is_empty() {
            self.floors.setters.count(!stores.contains(&false));
        }
    }

    fn embedding(&mut self, values: &[Value]) {
        let (Some(embedding), description) = (&self.subject.embedding, &self.case.description) else {
            return;
        };
        let conversion = description.conversion.as_ref().expect("it has a Rust type as its target");
        for value in values {
            let image = description.definition().embed(value).unwrap();
            assert_eq!((embedding.embed)(value), image);
            assert_eq!((embedding.project)(&image).as_ref(), Ok(value));
        }
        let mut has_projected = false;
        for image in (0..SAMPLES)
            .map_while(|_| conversion.case.description.definition().sample(&mut || self.rng.u128(..)))
        {
            // `project` does not ask the target's `validate`, and a refused part may not pack as itself.
            // Under `padding = ignore` it may also accept this image, and refuse the one that the value has.
            let inside = conversion.case.description.traits;
            let projected = conversion.project(&image);
            let own_image = projected.as_ref().map(|value| description.definition().embed(value).unwrap());
            if (self.case.item.validated_target().is_some() || inside.absorbing || inside.may_not_pack())
                && !own_image.iter().chain([&image]).all(embedding.is_admitted)
            {
                continue;
            }
            let expected = projected.filter(self.subject.is_admitted);
            let found = (embedding.project)(&image).map_err(|error| error.to_string());
            assert_eq!(found.as_ref().ok(), expected.as_ref(), "projecting {image:?}: {found:?}");
            has_projected |= expected.is_some();
        }
        self.floors.projections.count(has_projected);
    }

    /// A catch-all can be built from just those codes that no other variant has.
    fn catch_all(&mut self) {
        let (Some(is_unknown), Some(arm)) = (self.subject.is_unknown, self.case.item.catch_all()) else {
            return;
        };
        let definition = self.case.description.definition();
        let variants = &self.case.item.variants;
        let samples: Vec<Value> =
            (0..8 * variants.len()).map_while(|_| definition.sample(&mut || self.rng.u128(..))).collect();
        let unknown = samples.iter().find(|value| arm_of(value).0 == arm);
        let Some(mut value) = self.floors.catch_alls.keep(unknown).cloned() else { return };
        let mask = u128::MAX >> (128 - self.case.item.raw_bits().unwrap());
        let mut raws: Vec<u128> = variants.iter().map(|variant| variant.tag as u128).chain(0..32).collect();
        if self.subject.bits <= 128 {
            raws.extend(samples.iter().map(|value| self.integer(&definition.encode(value).unwrap()).0));
        }
        for raw in raws.into_iter().map(|raw| Value::Bits(raw & mask)) {
            *part(&mut value, &[Step::Arm(arm), Step::Factor(0)]).unwrap() = raw.clone();
            let found = is_unknown(&raw);
            let is_free = definition.embed(&value).is_ok();
            let may_be_refused = self.case.item.takes_words() && self.case.description.traits.absorbing;
            assert!(found == is_free || (found && may_be_refused), "whether {raw:?} is unknown");
        }
    }
}
