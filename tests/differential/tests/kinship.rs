//! Hashes are equal for twins that mean the same, and differ wherever the bits do.

use crate::checks::Trial;
use crate::generator::{Description, Kinship, Names};
use crate::types::SUBJECTS;
use rig_rep_core::model::Value;

impl Trial<'_> {
    pub fn kinship(&mut self) {
        let fingerprint = self.subject.fingerprint;
        if let Some((index, kinship)) = self.case.item.kin {
            let original = Trial::new(self.suite, index, self.floors).subject;
            // An alias hides its parts from a program, so writing it out may change the bits.
            let is_same = match kinship {
                Kinship::Pasted | Kinship::Renamed => true,
                Kinship::Unaliased => self.suite.cases[index].hides_nothing(),
                Kinship::Changed => false,
            };
            self.floors.twins.count(is_same);
            assert!(
                !is_same || fingerprint == original.fingerprint,
                "as {kinship:?} from T{index}, it has another fingerprint"
            );
            self.schema(kinship, index, original.schema);
        }
        for (other, subject) in self.suite.cases.iter().zip(SUBJECTS) {
            let Some(subject) = subject else { continue };
            // A hash cannot tell a number that takes no bits from `()`.
            let traits = other.description.traits.and(self.case.description.traits);
            let is_visible = self.subject.bits > 0 && !traits.lossy && !traits.settled;
            if subject().fingerprint == fingerprint && is_visible && !std::ptr::eq(&**other, self.case) {
                assert!(
                    self.agrees_with(&other.description),
                    "it has the fingerprint of {}, but other bits",
                    other.item.name
                );
            }
        }
    }

    /// A schema stays with the names and their bits, and changes with either.
    fn schema(&mut self, kinship: Kinship, index: usize, original: Option<u64>) {
        let (Some(schema), Some(original)) = (self.subject.schema, original) else { return };
        let other = &self.suite.cases[index];
        match kinship {
            Kinship::Pasted => assert_eq!(schema, original, "the schema of T{index}"),
            Kinship::Renamed if self.case.item.is_enum && !self.all_samples().is_empty() => {
                assert_ne!(schema, original)
            }
            Kinship::Changed if schema == original => {
                // Values list fields by position, so they are compared by their names.
                for value in self.all_samples() {
                    let read = other.description.decode(&self.case.description.encode(&value).unwrap());
                    let numbers = read.map(|read| Names::of(other, &read).numbers);
                    assert_eq!(
                        numbers,
                        Some(Names::of(self.case, &value).numbers),
                        "it has the schema of T{index}"
                    );
                }
            }
            _ => {}
        }
    }

    /// Whether both make the same of this type's packed values, and of strings near those.
    fn agrees_with(&mut self, other: &Description) -> bool {
        let description = &self.case.description;
        let mut strings: Vec<Vec<u8>> =
            self.all_samples().iter().map(|value| description.encode(value).unwrap()).collect();
        strings.extend(self.strings(&strings));
        let is_alike = |bytes: &Vec<u8>| match (description.decode(bytes), other.decode(bytes)) {
            (Some(ours), Some(other)) => {
                let ours = facts(&ours);
                let other = facts(&other);
                ours.len() == other.len() && ours.iter().zip(other).all(|(ours, other)| means(ours, other))
            }
            (ours, other) => ours.is_none() && other.is_none(),
        };
        description.bits() == other.bits() && strings.iter().all(is_alike)
    }
}

/// The numbers and the arms of a value, in order. Parts with one value leave no trace in the bits.
fn facts(value: &Value) -> Vec<&Value> {
    match value {
        Value::Tuple(parts) => parts.iter().flat_map(facts).collect(),
        Value::Arm(_, payload) => [vec![value], facts(payload)].concat(),
        _ => vec![value],
    }
}

/// A `bool` is a sum with `true` first.
fn means(ours: &Value, other: &Value) -> bool {
    match (ours, other) {
        (Value::Arm(ours, _), Value::Arm(other, _)) => ours == other,
        (Value::Arm(arm, _), Value::Bits(bit)) | (Value::Bits(bit), Value::Arm(arm, _)) => {
            *arm as u128 ^ bit == 1
        }
        _ => ours == other,
    }
}
