//! The packed forms, the collections and the checked ways to pack.

use crate::checks::Trial;
use rig_rep::ErrorKind;
use rig_rep_core::model::Value;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// A collection is tried on this many values, which start at every place within a byte.
const ELEMENTS: usize = 9;

pub fn panics<R>(work: impl FnOnce() -> R) -> bool {
    catch_unwind(AssertUnwindSafe(work)).is_err()
}

impl Trial<'_> {
    pub fn encode(&self, value: &Value) -> Vec<u8> {
        self.case.description.encode(value).unwrap()
    }

    /// `Packed::update` from each value to another, and `Packed::unpack`.
    pub fn updates(&self, values: &[Value]) {
        let Some(update) = self.subject.update else { return };
        for (old, new) in values.iter().zip(values.iter().rev()).chain(values.iter().zip(values)) {
            assert_eq!(
                update(old, new),
                (old.clone(), self.encode(new), new.clone()),
                "updating {old:?} to {new:?}"
            );
        }
    }

    /// The stream of a `PackedVec`, by the manual.
    fn stream(&self, values: &[Value]) -> Vec<u8> {
        let is_big = self.subject.layout.format().is_big_endian();
        let mut bits = Vec::new();
        for value in values {
            let element = self.bits_of(&self.encode(value));
            if is_big { bits.extend(element.into_iter().rev()) } else { bits.extend(element) }
        }
        let byte = |bits: &[bool]| {
            (0..).zip(bits).map(|(at, bit)| u8::from(*bit) << if is_big { 7 - at } else { at }).sum()
        };
        bits.chunks(8).map(byte).collect()
    }

    pub fn collections(&self, values: &[Value]) {
        let Some(collect) = self.subject.collections else { return };
        if !self.floors.collections.count(values.len() >= 2) {
            return;
        }
        let values = &values[..values.len().min(ELEMENTS)];
        let found = collect(values);
        let mut edited = values.to_vec();
        edited[0] = values[1].clone();
        edited.insert(1, values[0].clone());
        edited.reverse();
        assert_eq!(found.pushed, self.stream(values), "the stream of {values:?}");
        assert_eq!(found.edited, self.stream(&edited), "the stream of {edited:?}");
        assert_eq!(found.records, values.iter().flat_map(|value| self.encode(value)).collect::<Vec<_>>());
        assert!(
            found.read_back.iter().all(|read| read == values),
            "{values:?} came back as {:?}",
            found.read_back
        );
    }

    /// The law for values that the user's code refuses, beside those that it admits.
    pub fn refusals(&self, values: &[Value]) {
        let traits = self.case.description.traits;
        if traits.guarded {
            self.floors.refusals.count(!values.iter().all(self.subject.is_admitted));
        }
        for value in values {
            let is_admitted = (self.subject.is_admitted)(value);
            if let Some(try_pack) = self.subject.try_pack {
                let expected = if is_admitted { Ok(self.encode(value)) } else { Err(ErrorKind::Refused) };
                let found = try_pack(value).map_err(|error| error.kind());
                // Through a target type, the error cannot always tell whose code refused.
                let is_vague = traits.converted && found == Err(ErrorKind::Value) && !is_admitted;
                assert!(found == expected || is_vague, "checked packing of {value:?} gave {found:?}");
            }
            // What only a `Codec` refuses is packed all the same.
            if is_admitted || traits.picky {
                continue;
            }
            for way in &self.subject.bytes {
                let mut bytes = vec![0xa5; self.subject.bits.div_ceil(8)];
                let is_refused =
                    catch_unwind(AssertUnwindSafe(|| (way.pack_into)(value, &mut bytes).is_err()));
                assert!(
                    is_refused.unwrap_or(true) && bytes.iter().all(|byte| *byte == 0xa5),
                    "{value:?} was packed"
                );
            }
            assert!(
                self.subject.words.iter().all(|word| panics(|| (word.to_bits)(value))),
                "{value:?} has a word"
            );
            let admitted = values.iter().find(|value| (self.subject.is_admitted)(value));
            if let (Some(update), Some(old)) = (self.subject.update, admitted) {
                assert!(panics(|| update(old, value)), "an update stored {value:?}");
            }
        }
    }
}
