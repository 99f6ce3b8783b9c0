//! Registers and instruction sets: words, tags, flags, and padding that is kept.

use crate::checks::{Trial, part};
use crate::generator::{Feature, Spelling, Step, tag_width};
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
        let (own, item, bits) = (&self.subject.hardware, &self.case.item, self.subject.bits);
        if let (Some(found), Some(word)) = (&own.reset, self.case.reset) {
            assert_eq!(*found, item.bytes_of(word, bits), "RESET");
        }
        for value in values {
            if let (Some(words), Spelling::Words(width)) = (own.words, item.spelling) {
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
            if let Some(tag) = own.tag {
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
                    (Some(own @ ..0), _) => (own as u128, tag_width(item).min(8)),
                    (own, _) => (own.unwrap() as u128, 8),
                };
                assert_eq!((tag(value) ^ expected) << (128 - width), 0, "the tag of {value:?}");
            }
            if let Some(writeback) = own.writeback {
                let (mut cleared, fields) = (value.clone(), &item.variants[0].fields);
                for (index, _) in
                    fields.iter().enumerate().filter(|(_, field)| field.access == Some(Feature::Clears))
                {
                    *part(&mut cleared, &[Step::Factor(index)][..usize::from(fields.len() > 1)]).unwrap() =
                        Value::Bits(0);
                }
                assert_eq!(
                    writeback(value),
                    item.word_of(&self.encode(&cleared), bits),
                    "writing {value:?} back"
                );
            }
        }
    }

    /// Flips every bit of `old` that plays no part, and requires that a change to `new` leaves those flipped.
    pub fn keeps_padding(&self, old: &Value, new: &Value, change: &dyn Fn(&[u8]) -> Vec<u8>) {
        let (item, description) = (&self.case.item, &self.case.description);
        if !item.marks.has(Feature::KeepsPadding) || self.subject.bits > 80 {
            return;
        }
        let (mut before, mut after) = (self.encode(old), self.encode(new));
        for bit in 0..before.len() * 8 {
            before[bit / 8] ^= 1 << (bit % 8);
            let is_padding = description.decode(&before).as_ref() == Some(old);
            (if is_padding { &mut after } else { &mut before })[bit / 8] ^= 1 << (bit % 8);
        }
        let found = change(&before);
        assert_eq!(description.decode(&found).as_ref(), Some(new), "changing {before:02x?}");
        // A nested type keeps only its own padding, and a code has none of its own.
        let is_coded = description
            .derivation
            .as_ref()
            .is_some_and(|steps| steps.contains("code") || steps.contains("rank"));
        if has_one_shape(old, new)
            && !item.contents().loose
            && !is_coded
            && !self.case.features.has(Feature::Also)
        {
            assert_eq!(found, after, "the padding of {before:02x?}, on the way to {new:?}");
        }
    }
}
