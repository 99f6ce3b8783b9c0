//! What the names in a Σ term stand for.

use super::{Fixed, Result, Tags, Varint};
use crate::model::number::Opaque;
use crate::model::oracle::Value;
use crate::model::prelude::*;
use crate::model::sigma::Checked;
use std::collections::HashMap;

/// A number, from the values of the fields that it reads and from the parameters. In a catch-all, the raw
/// tag follows the parameters.
pub type External = Rc<dyn Fn(&[&Value], &[i128]) -> i128>;
/// A checksum, from the parameters and one slice of bytes, or the two around it.
pub type Digest = Rc<dyn Fn(&[&[u8]], &[i128]) -> Value>;
/// Whether a value is allowed.
pub type Validate = Rc<dyn Fn(&Value) -> bool>;

/// What one name stands for.
#[derive(Clone)]
#[non_exhaustive]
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
    /// The value that ends a sequence.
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
    /// A name is missing or of the wrong kind, or the value is not one of the type.
    IllTyped,
}

/// The meanings of names, by which the types among them are read and written.
#[derive(Clone, Default)]
pub struct Glossary(HashMap<Opaque, Meaning>);

impl Glossary {
    /// Gives a name its meaning.
    pub fn define(&mut self, name: Opaque, meaning: Meaning) {
        self.0.insert(name, meaning);
    }

    pub(super) fn meaning(&self, name: &Opaque) -> Result<&Meaning> {
        self.0.get(name).ok_or(Refusal::IllTyped)
    }

    pub(super) fn tags(&self, name: &Opaque) -> Result<&Tags> {
        if let Meaning::Tags(tags) = self.meaning(name)? { Ok(tags) } else { Err(Refusal::IllTyped) }
    }
}
