//! Registers and instruction sets: words, tags, flags, and padding that is kept.

use crate::checks::{Trial, part};
use crate::generator::{Feature, MAX_PADDED_BITS, Spelling, Step, tag_width};
use crate::holders::panics;
use crate::model::{Model, arm_of, integer};
use crate::subject::{Subject, Unpacked, Word, ok, unpacked};
use rig_rep::register::{Lenient, Total, Words, Writeback};
use rig_rep::{Bits, Pack, Packed, tag::Tagged};
use rig_rep_core::model::Value;

/// A value's words, and what those read back as.
type ThroughWords = fn(&Value) -> (Value, Unpacked);

#[derive(Default)]
pub struct Hardware {
    reset: Option<Vec<u8>>,
    words: Option<ThroughWords>,
    tag: Option<fn(&Value) -> u128>,
    writeback: Option<fn(&Value) -> u128>,
}

impl<T: Bits<Word: Model>> Model for Lenient<T> {
    fn to_value(&self) -> Value {
        self.to_bits().to_value()
    }

    fn from_value(value: &Value) -> Self {
        Self::from_bits(Model::from_value(value))
    }
}

#[allow(dead_code, reason = "a small suite may use only some")]
impl Subject {
    pub fn total<T: Total<Word: Model + From<T>> + From<T::Word> + Model>(self) -> Self {
        self.word_twins(Word {
            to_bits: |value| integer(T::Word::from(T::from_value(value))),
            from_bits: |word| {
                let word: T::Word = Model::from_value(&Value::Bits(word));
                let packed = Packed::<T>::from_word(word);
                assert_eq!(packed.as_bytes(), ok(Packed::<T>::from_bits(word)).as_bytes());
                Ok(T::from(word).to_value())
            },
        })
    }

    pub fn reset(mut self, bytes: &[u8]) -> Self {
        self.hardware.reset = Some(bytes.into());
        self
    }

    pub fn words<T: Words<Words: Model> + Model>(mut self) -> Self {
        self.hardware.words = Some(|value| {
            let words = T::from_value(value).to_words();
            (words.to_value(), unpacked(T::from_words(words)))
        });
        self
    }

    pub fn tag<T: Tagged + Model>(mut self) -> Self {
        self.hardware.tag = Some(|value| integer(T::from_value(value).tag()));
        self
    }

    pub fn writeback<T: Bits + Pack + Model>(mut self) -> Self {
        self.hardware.writeback =
            Some(|value| integer(Writeback::new(T::from_value(value).pack()).to_bits()));
        self
    }
}

/// Whether two values are in the same variants throughout.
fn has_one_shape(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Arm(arm, old), Value::Arm(same, new)) => arm == same && has_one_shape(old, new),
        (Value::Tuple(old), Value::Tuple(new)) => {
            old.iter().zip(new).all(|(old, new)| has_one_shape(old, new))
        }
        _ => true,
    }
}

impl Trial<'_> {
    pub fn hardware(&self, values: &[Value]) {
        let hardware = &self.subject.hardware;
        let item = &self.case.item;
        let bits = self.subject.bits;
        if let (Some(found), Some(word)) = (&hardware.reset, self.case.reset) {
            assert_eq!(*found, item.bytes_of(word, bits), "RESET");
        }
        let mut has_written_back = false;
        for value in values {
            if let (Some(words), Spelling::Words(width)) = (hardware.words, item.spelling) {
                let number = |bits: &[bool]| {
                    Value::Bits(bits.iter().rfold(0, |word, bit| word << 1 | u128::from(*bit)))
                };
                let mut expected: Vec<_> =
                    self.bits_of(&self.encode(value)).chunks(width).map(number).collect();
                if self.format().is_msb_first() {
                    expected.reverse();
                }
                assert_eq!(
                    words(value),
                    (Value::Tuple(expected), Ok(value.clone())),
                    "the words of {value:?}"
                );
            }
            if let Some(tag) = hardware.tag {
                let arm = arm_of(value).0;
                let (expected, width) = match (
                    item.variants[arm].own_tag(),
                    part(
                        &mut value.clone(),
                        &[Step::Arm(arm), Step::Factor(0)][..1 + usize::from(item.variants[arm].holds_tag())],
                    ),
                ) {
                    (None, Some(Value::Bits(raw))) => (*raw, item.raw_bits().unwrap()),
                    // A negative constant by name may come back as its stored bits.
                    (Some(tag @ ..0), _) => (tag as u128, tag_width(item).min(8)),
                    (tag, _) => (tag.unwrap() as u128, 8),
                };
                assert_eq!((tag(value) ^ expected) << (128 - width), 0, "the tag of {value:?}");
            }
            if let Some(writeback) = hardware.writeback {
                let cleared = self.at_rest(value);
                if !(self.subject.is_admitted)(&cleared) {
                    assert!(panics(|| writeback(value)), "{cleared:?} is refused, but was written back");
                    continue;
                }
                assert_eq!(
                    writeback(value),
                    item.word_of(&self.encode(&cleared), bits),
                    "writing {value:?} back"
                );
                has_written_back = true;
            }
        }
        if hardware.writeback.is_some() {
            self.floors.writebacks.count(has_written_back);
        }
    }

    /// A register's value as a `Writeback` starts with it.
    fn at_rest(&self, value: &Value) -> Value {
        let item = &self.case.item;
        let description = &self.case.description;
        let fields = &item.variants[0].fields;
        let mut reset =
            self.case.reset.and_then(|word| description.decode(&item.bytes_of(word, self.subject.bits)));
        let mut value = value.clone();
        for (index, field) in fields.iter().enumerate() {
            let route = &[Step::Factor(index)][..usize::from(fields.len() > 1)];
            *part(&mut value, route).unwrap() = match (field.access, &mut reset) {
                (Some(Feature::Clears), _) if field.is_cleared_by_zero => field.ty.all_ones(),
                (Some(Feature::WriteOnly), Some(reset)) => part(reset, route).unwrap().clone(),
                (Some(Feature::Clears | Feature::WriteOnly), _) => Value::Bits(0),
                _ => continue,
            };
        }
        value
    }

    /// A type whose integer is another in some parent must be refused there.
    #[cfg(today)]
    pub fn doubts(&self, values: &[Value]) {
        use rig_rep::{Endian, Format, Order};

        let item = &self.case.item;
        let description = &self.case.description;
        let says_nothing = item.follows_parent() && !item.inherits && !item.takes_words();
        if self.subject.words.is_empty() || !says_nothing {
            return;
        }
        let backwards = [
            Format { endian: Endian::Big, order: Order::LsbFirst },
            Format { endian: Endian::Little, order: Order::MsbFirst },
        ];
        for format in backwards.into_iter().chain([Format::BIG]) {
            let stated = crate::generator::Item { format: Some(format), ..item.clone() };
            let nested = description.definition().clone().with_format(Some(format));
            let differs = |value: &Value| {
                let word = item.word_of(&self.encode(value), self.subject.bits);
                nested.encode(value).is_ok_and(|bytes| stated.word_of(&bytes, self.subject.bits) != word)
            };
            if let Some(value) = values.iter().find(|value| differs(value)) {
                assert!(
                    panics(|| (self.subject.require_clear_order)(format)),
                    "{value:?} differs under {format:?}"
                );
            }
        }
    }

    /// The bytes of `old` with every bit flipped that plays no part, and those of `new` with the same bits
    /// flipped.
    fn with_spare_bits(&self, old: &Value, new: &Value) -> [Vec<u8>; 2] {
        let mut before = self.encode(old);
        let mut after = self.encode(new);
        for bit in 0..before.len() * 8 {
            before[bit / 8] ^= 1 << (bit % 8);
            let is_spare = self.case.description.decode(&before).as_ref() == Some(old);
            (if is_spare { &mut after } else { &mut before })[bit / 8] ^= 1 << (bit % 8);
        }
        [before, after]
    }

    /// An `update` in a view leaves such bits flipped, in each part that keeps its variant.
    pub fn spare_bits(&self, values: &[Value]) {
        let traits = self.case.description.traits;
        let Some(update) = self.subject.update_in_place.filter(|_| traits.loose && self.subject.bits <= 200)
        else {
            return;
        };
        let mut has_updated = false;
        let mut has_compared = false;
        for (old, new) in values.iter().zip(values.iter().rev()).take(8) {
            let [before, after] = self.with_spare_bits(old, new);
            // The reference does not run the user's code, which may refuse those bytes or read them
            // otherwise.
            if (self.subject.bytes[0].unpack)(&before).as_ref() != Ok(old) {
                continue;
            }
            let has_spare_bits = before != self.encode(old);
            has_updated |= has_spare_bits;
            assert_eq!(update(&before, old), before, "an update that changes nothing");
            let found = update(&before, new);
            assert_eq!(self.case.description.decode(&found).as_ref(), Some(new), "updating {before:02x?}");
            if has_one_shape(old, new) && self.case.updates_keep_spare_bits() {
                assert_eq!(found, after, "the spare bits of {before:02x?}, on the way to {new:?}");
                has_compared |= has_spare_bits;
            }
        }
        self.floors.spare_bits.count(has_updated);
        if self.case.updates_keep_spare_bits() {
            self.floors.kept_bits.count(has_compared);
        }
    }

    /// Requires that a setter's change to `new` leaves the padding of `old` as it is.
    pub fn keeps_padding(&self, old: &Value, new: &Value, change: &dyn Fn(&[u8]) -> Vec<u8>) {
        let item = &self.case.item;
        let description = &self.case.description;
        if !item.marks.has(Feature::KeepsPadding) || self.subject.bits > MAX_PADDED_BITS {
            return;
        }
        let [before, after] = self.with_spare_bits(old, new);
        let found = change(&before);
        assert_eq!(description.decode(&found).as_ref(), Some(new), "changing {before:02x?}");
        if self.case.setters_keep_padding() && has_one_shape(old, new) {
            self.floors.kept_padding.count(before != self.encode(old));
            assert_eq!(found, after, "the padding of {before:02x?}, on the way to {new:?}");
        }
    }
}
