//! What a [Σ term](crate::model::sigma) over bits means: a plain reader and writer to test code against.
//!
//! It takes only the term from the checker, and works on one `bool` at a time. A value can be written just if
//! its bits read back as that value, so the writer has no checks of its own.

mod leaf;
mod read;
mod scope;
mod write;

pub use leaf::{Code, Leaf};

use crate::model::number::Opaque;
use crate::model::prelude::*;
use crate::model::sigma::Checked;
use std::collections::HashMap;

/// A value in a bit stream.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(clippy::exhaustive_enums, reason = "tests take it apart")]
pub enum Datum {
    /// That of an implied field, or of a boundary.
    Nothing,
    /// An integer, or 1 for `true`.
    Number(i128),
    /// A sequence or an array.
    List(Vec<Datum>),
    /// An arm, with a catch-all's tag and then the fields, but no prefix, padding or magic.
    Arm(usize, Vec<Datum>),
    /// An optional field.
    Optional(Option<Box<Datum>>),
}

/// Whether a value is allowed.
pub type Validate = Rc<dyn Fn(&Datum) -> bool>;

/// What one name stands for.
#[derive(Clone)]
#[non_exhaustive]
pub enum Meaning {
    /// A number.
    Leaf(Leaf),
    /// Zeros up to the next byte.
    Boundary,
    /// Eight bits for each of these.
    Magic(Vec<u8>),
    /// A sequence of the type with this name.
    Sequence(Opaque),
    /// So many values of the type with this name.
    Array(Opaque, usize),
    /// A type that is a term itself.
    Sigma(Rc<Checked>, Option<Validate>),
    /// The tags of a choice: their width, and that of each arm, or none for the catch-all.
    Tags(usize, Vec<Option<i128>>),
    /// The number that ends a sequence, in so many bits.
    Terminator(usize, i128),
    /// In an expression, the parameter at this position.
    Parameter(usize),
}

/// The meanings of names, by which the types among them are read and written.
#[derive(Clone, Default)]
pub struct Lexicon(HashMap<Opaque, Meaning>);

impl Lexicon {
    /// Gives a name its meaning.
    pub fn define(&mut self, name: Opaque, meaning: Meaning) {
        self.0.insert(name, meaning);
    }

    /// A name that is missing or of the wrong kind is a fault in a test, so those who ask panic.
    fn meaning(&self, name: &Opaque) -> &Meaning {
        &self.0[name]
    }

    fn tags(&self, name: &Opaque) -> (Leaf, &[Option<i128>]) {
        let Meaning::Tags(width, tags) = self.meaning(name) else { panic!("`{name}` names no tags") };
        (Leaf::integer(*width, false), tags)
    }

    fn terminator(&self, name: &Opaque) -> Leaf {
        let Meaning::Terminator(width, number) = self.meaning(name) else { panic!("`{name}` ends nothing") };
        Leaf { range: *number..=*number, ..Leaf::integer(*width, false) }
    }

    /// Whether the outermost type is big-endian, and whether it ignores the bits after its end.
    fn outermost(&self, name: &Opaque) -> (bool, bool) {
        let Meaning::Sigma(checked, _) = self.meaning(name) else { panic!("`{name}` is no term") };
        let term = checked.term();
        (term.format.is_some_and(|format| format.is_big_endian()), term.ignores_padding)
    }
}

/// The bits of some bytes, in the order of a stream.
fn bits_of(bytes: &[u8], is_big: bool) -> Vec<bool> {
    let bit = |index: usize| bytes[index / 8] >> (if is_big { 7 - index % 8 } else { index % 8 }) & 1 == 1;
    (0..8 * bytes.len()).map_to_vec(bit)
}

/// The inverse, with zeros after the last bit.
fn bytes_of(bits: &[bool], is_big: bool) -> Vec<u8> {
    let mut bytes = vec![0; bits.len().div_ceil(8)];
    for (index, bit) in bits.iter().enumerate() {
        bytes[index / 8] |= u8::from(*bit) << if is_big { 7 - index % 8 } else { index % 8 };
    }
    bytes
}
