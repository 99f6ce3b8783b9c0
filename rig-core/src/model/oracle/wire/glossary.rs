//! What the names in a Σ term stand for.

use super::{Fixed, Result, Tags, Varint};
use crate::model::number::Opaque;
use crate::model::oracle::Value;
use crate::model::prelude::*;
use crate::model::sigma::Checked;
use std::collections::HashMap;

/// A number, from the values of the fields that it reads and from the parameters. In an arm that keeps its
/// tag, that follows the parameters.
pub type External = Rc<dyn Fn(&[&Value], &[i128]) -> i128>;
/// A checksum, from the parameters and one slice of bytes, or the two around it.
pub type Digest = Rc<dyn Fn(&[&[u8]], &[i128]) -> Value>;
/// Whether a value is allowed.
pub type Validate = Rc<dyn Fn(&Value) -> bool>;

/// How a field's value differs from what is stored. Each way gives nothing for a value that it refuses.
#[derive(Clone, Copy, Debug)]
pub struct Conversion {
    /// What is stored for a value.
    pub to_stored: fn(&Value) -> Option<Value>,
    /// The value that a stored one stands for.
    pub from_stored: fn(&Value) -> Option<Value>,
}

/// What one name stands for.
#[derive(Clone)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "a glossary has few entries")]
pub enum Meaning {
    /// A type of fixed size.
    Fixed(Fixed),
    /// An integer of varying size.
    Varint(Varint),
    /// A sequence of bytes.
    Bytes,
    /// A sequence of bytes that is UTF-8.
    Text,
    /// A sequence of the type with this name.
    Sequence(Opaque),
    /// So many values of the type with this name.
    Array(Opaque, usize),
    /// A type that is a term itself.
    Sigma(Checked, Option<Validate>),
    /// The tags of a choice.
    Tags(Tags),
    /// The value that ends a sequence or fills a slot.
    Terminator(Fixed, Value),
    /// A constant in an expression.
    Constant(i128),
    /// A parameter or other code in an expression.
    External(External),
    /// The function of a checksum.
    Checksum(Digest),
}

/// Why bytes cannot be read, or a value cannot be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Refusal {
    /// The input ended before any fault was found.
    Incomplete,
    /// The bytes are those of no value.
    Wrong,
    /// No value of an implied index describes the data.
    Unfit,
    /// The data disagrees with a plain field, a parameter or a constant.
    Contradicts,
    /// A sequence would end early when it is read.
    HoldsTerminator,
    /// An `Option` that is there while bytes are left holds a value of no bytes.
    EmptySome,
    /// A `validate` refuses the value that is to be written.
    Invalid,
    /// A value does not fit its slot.
    TooLong,
    /// The last element of a sequence would be read as the fill of its slot.
    EndsInFill,
    /// A conversion has nothing to store for the value.
    Inconvertible,
    /// Too many recursive fields lie one inside another, in the bytes or in the value.
    TooDeep,
    /// A name is missing or of the wrong kind, or the value is not one of the type.
    IllTyped,
}

/// The meanings of names, by which the types among them are read and written.
#[derive(Clone, Default)]
pub struct Glossary {
    meanings: HashMap<Opaque, Meaning>,
    conversions: HashMap<Opaque, Conversion>,
}

impl Glossary {
    /// Gives a name its meaning.
    pub fn define(&mut self, name: Opaque, meaning: Meaning) {
        self.meanings.insert(name, meaning);
    }

    /// Converts each field whose leaf has this name, which must be a type of varying size.
    pub fn convert(&mut self, name: Opaque, conversion: Conversion) {
        self.conversions.insert(name, conversion);
    }

    pub(super) fn to_stored(&self, leaf: &Opaque, value: Value) -> Option<Value> {
        let Some(conversion) = self.conversions.get(leaf) else { return Some(value) };
        (conversion.to_stored)(&value)
    }

    pub(super) fn to_field(&self, leaf: &Opaque, stored: Value) -> Option<Value> {
        let Some(conversion) = self.conversions.get(leaf) else { return Some(stored) };
        (conversion.from_stored)(&stored)
    }

    pub(super) fn meaning(&self, name: &Opaque) -> Result<&Meaning> {
        self.meanings.get(name).ok_or(Refusal::IllTyped)
    }

    pub(super) fn tags(&self, name: &Opaque) -> Result<&Tags> {
        if let Meaning::Tags(tags) = self.meaning(name)? { Ok(tags) } else { Err(Refusal::IllTyped) }
    }
}
