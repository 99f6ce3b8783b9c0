//! What the names in a term stand for.

use super::leaf::{Leaf, Source};
use super::shape::{Run, Shape, Structure, Sum};
use super::{BigUint, Limited, OracleError, Result, Value, field};
use crate::Format;
use crate::model::number::{Codes, Num, Opaque, Symbol};
use crate::model::prelude::*;
use crate::model::term::{Base, Head, TagRange, Term};
use core::cell::RefCell;
use std::collections::HashMap;

/// The most bits in a type, and the most elements in an array.
const MAX_SIZE: usize = 1 << 24;

/// The definitions of opaque leaves and the values of constants.
///
/// Its methods fail with [`OracleError::Undefined`] on a name that it lacks, and with
/// [`OracleError::TooLarge`] on a term of more than 2²⁴ bits.
#[derive(Clone, Debug, Default)]
pub struct Environment {
    pub(super) leaves: HashMap<Opaque, Leaf>,
    constants: HashMap<Opaque, u128>,
}

impl Environment {
    /// An environment with no names, which serves for terms that have none.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes `name` an integer type with fewer values.
    pub fn define_limited(&mut self, name: Opaque, limited: Limited) {
        self.leaves.insert(name, Source::Limited(limited).into());
    }

    /// Makes `name` a type with the one value [`Value::UNIT`], stored as these bits of `base`.
    pub fn define_fixed(&mut self, name: Opaque, base: Base, bits: u128) {
        self.leaves.insert(name, Source::Fixed(base.bits(), field(&bits.into(), 0, base.bits())).into());
    }

    /// Gives a symbolic constant its value, in two's complement.
    pub fn set_constant(&mut self, name: Opaque, value: u128) {
        self.constants.insert(name, value);
    }

    /// States the integers that a leaf's codes run between, in place of the tightest pair.
    ///
    /// For a leaf of more than 128 bits, `last` is the top 128 bits and `first` is not used.
    pub fn set_span(&mut self, name: &Opaque, first: u128, last: u128) -> Result<()> {
        let leaf = self.leaves.get_mut(name).ok_or_else(|| OracleError::Undefined(name.clone()))?;
        leaf.stated_span = Some((first, last));
        Ok(())
    }

    /// The value of a number.
    pub fn number(&self, number: &Num) -> Result<u128> {
        let failure = RefCell::new(None);
        let value = number.evaluate(&|symbol| {
            let found = match symbol {
                Symbol::Constant(name) => {
                    self.constants.get(name).copied().ok_or_else(|| OracleError::Undefined(name.clone()))
                }
                Symbol::Fact(name, fact) => self.leaf(name).and_then(|leaf| leaf.fact(*fact)),
                _ => Err(OracleError::IllTyped),
            };
            found.unwrap_or_else(|error| {
                failure.borrow_mut().get_or_insert(error);
                0
            })
        });
        failure.into_inner().map_or(Ok(value), Err)
    }

    /// The paper's `size` in bits, with none for ⊥.
    pub fn size(&self, term: &Term) -> Result<Option<usize>> {
        Ok(self.shape(term)?.size)
    }

    /// Whether `value` is a value of `term`.
    pub fn is_value(&self, term: &Term, value: &Value) -> Result<bool> {
        Ok(self.shape(term)?.holds(value, Format::LITTLE))
    }

    /// The value that `1 ⊑ term` picks: zero, `true`, `'a'` and the first inhabited arm.
    ///
    /// There is none if that would take a value of `0`, of an opaque leaf or of a catch-all.
    pub fn default_value(&self, term: &Term) -> Result<Option<Value>> {
        Ok(self.shape(term)?.default_value())
    }

    /// Every value of `term`, or none if there are more than `limit`.
    pub fn values(&self, term: &Term, limit: usize) -> Result<Option<Vec<Value>>> {
        Ok(self.shape(term)?.values(limit, Format::LITTLE))
    }

    /// A value of `term` chosen by `random`, often at the edges of its leaves, if it has any.
    pub fn sample(&self, term: &Term, random: &mut dyn FnMut() -> u128) -> Result<Option<Value>> {
        Ok(self.shape(term)?.sample_where(random, Format::LITTLE, &|_| true))
    }

    fn leaf(&self, name: &Opaque) -> Result<&Leaf> {
        self.leaves.get(name).ok_or_else(|| OracleError::Undefined(name.clone()))
    }

    /// A width, an offset or a length.
    pub(super) fn extent(&self, number: &Num) -> Result<usize> {
        usize::try_from(self.number(number)?).ok().filter(|n| *n <= MAX_SIZE).ok_or(OracleError::TooLarge)
    }

    pub(super) fn run(&self, range: &TagRange) -> Result<Run> {
        Ok(Run(self.number(&range.first)? as i128..=self.number(&range.last)? as i128))
    }

    pub(super) fn count(&self, codes: &Codes) -> Result<BigUint> {
        Ok(BigUint::from(self.number(&codes.odd)?) << self.extent(&codes.shift)?)
    }

    pub(super) fn shapes(&self, terms: &[Term]) -> Result<Vec<Rc<Shape>>> {
        terms.iter().map(|term| self.shape(term)).collect()
    }

    pub(super) fn shape(&self, term: &Term) -> Result<Rc<Shape>> {
        if term.is_too_large() {
            return Err(OracleError::TooLarge);
        }
        let mut children = self.shapes(term.children())?;
        let shape = Shape::new(match term.head() {
            Head::Base(base) => Structure::Base(*base),
            Head::Fin(codes) => Structure::Fin(self.count(codes)?),
            Head::Opaque(name) => Structure::Leaf(self.leaf(name)?.clone()),
            Head::One | Head::Mul | Head::Prod => Structure::Product(children),
            Head::Array(len) => Structure::Product(vec![children.remove(0); self.extent(len)?]),
            Head::Endian(endian) => Structure::Endian(*endian, children.remove(0)),
            Head::Zero | Head::Add | Head::Sum => {
                let mut tag_width = 8;
                while children.len() > 1 << tag_width {
                    tag_width += 8;
                }
                let tags = (0..children.len()).map(|arm| Some(arm.into())).collect();
                Structure::Sum(Sum { tag_width, tags, arms: children, ranges: Vec::new() })
            }
            Head::Tagged(_) | Head::Ranged(_) => {
                let chosen = term.tags().expect("the head has tags");
                let tag_width = self.extent(&chosen.width)?;
                let stored = |value: &Num| Ok(field(&self.number(value)?.into(), 0, tag_width));
                let tags = chosen.tags.iter().map(|tag| tag.value.as_ref().map(stored).transpose());
                let ranges = chosen.ranges.iter().map(|(arm, range)| Ok((*arm, self.run(range)?)));
                let tags = tags.collect::<Result<_>>()?;
                let ranges = ranges.collect::<Result<_>>()?;
                Structure::Sum(Sum { tag_width, tags, arms: children, ranges })
            }
        });
        if shape.size > Some(MAX_SIZE) { Err(OracleError::TooLarge) } else { Ok(Rc::new(shape)) }
    }
}
