//! Bit patterns on values: `Place` and `Join`.

use super::bits::{Context, Padding, number_of, to_bits};
use super::shape::{Run, Shape};
use super::{BigUint, Environment, OracleError, Result, Value, field, two_to};
use crate::Format;
use crate::model::derivation::{Piece, Placement, Source};
use crate::model::number::Num;
use crate::model::prelude::*;
use crate::model::term::Term;

/// One arm of a `Join`, or the whole of a `Place`.
#[derive(Debug)]
pub(super) struct Word {
    pub(super) factors: Vec<Factor>,
    /// The bits that constants and tags take.
    pub(super) fixed: BigUint,
    /// What those bits hold.
    pub(super) constants: BigUint,
    /// The bits that no piece takes.
    pub(super) gaps: BigUint,
    /// What is written in bits that are not checked against a constant.
    preferred: BigUint,
    tag: Option<Tag>,
}

#[derive(Debug)]
struct Tag {
    at: usize,
    width: usize,
    runs: Vec<Run>,
}

impl Tag {
    fn is_in(&self, word: &BigUint) -> bool {
        self.runs.iter().any(|run| run.has(&field(word, self.at, self.width), self.width))
    }
}

#[derive(Debug)]
pub(super) struct Factor {
    pub(super) shape: Rc<Shape>,
    slices: Vec<Slice>,
    copies: Vec<Slice>,
    /// The bits of the word that it takes.
    pub(super) mask: BigUint,
}

#[derive(Debug)]
struct Slice {
    from: usize,
    at: usize,
    width: usize,
}

impl Factor {
    fn gather(&self, word: &BigUint) -> BigUint {
        self.slices.iter().map(|slice| field(word, slice.at, slice.width) << slice.from).sum()
    }

    fn scatter(&self, raw: &BigUint) -> BigUint {
        let all = self.slices.iter().chain(&self.copies);
        all.map(|slice| field(raw, slice.from, slice.width) << slice.at).sum()
    }

    /// Whether it is plain that any bits are a value of it.
    pub(super) fn is_full(&self) -> bool {
        self.shape.is_full() && self.copies.is_empty()
    }

    fn write(&self, value: &Value, format: Format) -> Result<BigUint> {
        let raw = number_of(&self.shape.write(value, format)?);
        let word = self.scatter(&raw);
        if self.gather(&word) == raw {
            Ok(word)
        } else {
            Err(OracleError::Unmet(format!("a pattern does not keep every bit of {raw:#x}")))
        }
    }

    pub(super) fn read(&self, word: &BigUint, format: Format, padding: Padding) -> Result<Value> {
        let size = self.shape.size.ok_or(OracleError::Refused)?;
        let raw = self.gather(word);
        if self.scatter(&raw) != word & &self.mask {
            return Err(OracleError::Refused);
        }
        self.shape.read(&to_bits(&raw, size)?, format, padding)
    }
}

impl Word {
    pub(super) fn new(
        env: &Environment,
        product: &Term,
        width: usize,
        placement: &Placement,
    ) -> Result<Self> {
        let factor = |shape| Factor { shape, slices: Vec::new(), copies: Vec::new(), mask: BigUint::ZERO };
        let mut word = Self {
            factors: env.shapes(product.children())?.into_iter().map(factor).collect(),
            fixed: BigUint::ZERO,
            constants: BigUint::ZERO,
            gaps: two_to(width) - 1u8,
            preferred: BigUint::ZERO,
            tag: None,
        };
        for piece in &placement.pieces {
            word.add_piece(env, piece)?;
        }
        Ok(word)
    }

    fn add_piece(&mut self, env: &Environment, piece: &Piece) -> Result<()> {
        let at = env.extent(&piece.at)?;
        let width = env.extent(&piece.width)?;
        let mask = (two_to(width) - 1u8) << at;
        self.gaps ^= &self.gaps & &mask;

        let placed = |constant: u128| (BigUint::from(constant) << at) & &mask;
        let slice = |from: usize| env.extent(&Num::from(from as u128)).map(|from| Slice { from, at, width });
        let only = |tag: u128| Run(tag as i128..=tag as i128);
        match &piece.source {
            Source::Factor { index, from } => self.add(*index, slice(*from)?, false)?,
            Source::Copy { index, from } => self.add(*index, slice(*from)?, true)?,
            Source::Ignored | Source::HighZeros { .. } => {}
            Source::Preferred(constant) => self.preferred |= placed(*constant),
            Source::Constant(constant) => {
                self.constants |= placed(*constant);
                self.fixed |= &mask;
            }
            Source::Tag(tag) => {
                let tag = env.number(tag)?;
                self.tag = Some(Tag { at, width, runs: vec![only(tag)] });
                self.constants |= placed(tag);
                self.fixed |= &mask;
            }
            Source::Tags { own: written, ranges } => {
                let mut runs = Vec::new();
                if let Some(tag) = written {
                    let tag = env.number(tag)?;
                    runs.push(only(tag));
                    self.preferred |= placed(tag);
                } else {
                    self.add(0, slice(0)?, false)?;
                }
                for range in ranges.iter() {
                    runs.push(env.run(range)?);
                }
                self.tag = Some(Tag { at, width, runs });
            }
        }
        Ok(())
    }

    pub(super) fn has_tag(&self) -> bool {
        self.tag.is_some()
    }

    fn add(&mut self, index: usize, slice: Slice, is_copy: bool) -> Result<()> {
        let factor = self.factors.get_mut(index).ok_or(OracleError::IllTyped)?;
        factor.mask |= (two_to(slice.width) - 1u8) << slice.at;
        let list = if is_copy { &mut factor.copies } else { &mut factor.slices };
        list.push(slice);
        Ok(())
    }

    pub(super) fn write(&self, value: Value, format: Format) -> Result<BigUint> {
        let mut parts = self.factors.iter().zip(value.into_tuple()?);
        parts.try_fold(&self.constants | &self.preferred, |word, (factor, part)| {
            Ok(word | factor.write(&part, format)?)
        })
    }

    pub(super) fn read(&self, word: &BigUint, format: Format, padding: Padding) -> Result<Value> {
        if word & &self.fixed != self.constants || self.tag.as_ref().is_some_and(|tag| !tag.is_in(word)) {
            return Err(OracleError::Refused);
        }
        padding.accept(word & &self.gaps == BigUint::ZERO)?;
        let parts = self.factors.iter().map(|factor| factor.read(word, format, padding));
        parts.collect::<Result<_>>().map(Value::Tuple)
    }
}

#[derive(Debug)]
pub(super) struct Join {
    pub(super) arms: Vec<Word>,
    pub(super) catch_all: Option<usize>,
}

impl Join {
    /// The arms but for the catch-all.
    pub(super) fn others(&self) -> impl Iterator<Item = (usize, &Word)> {
        self.arms.iter().enumerate().filter(|(arm, _)| Some(*arm) != self.catch_all)
    }

    /// Which words a whole-word catch-all may hold must not depend on where the type is nested.
    pub(super) fn format(&self, context: Context) -> Format {
        let whole_word = self.catch_all.is_some() && self.arms.iter().all(|arm| arm.tag.is_none());
        if whole_word { context.standalone } else { context.ambient }
    }

    /// Whether `word` belongs to an arm other than the catch-all.
    fn is_taken(&self, word: &BigUint, format: Format, padding: Padding) -> bool {
        self.others().any(|(_, arm)| match &arm.tag {
            Some(tag) => tag.is_in(word),
            None => arm.read(word, format, padding).and_then(Value::settled).is_ok(),
        })
    }

    pub(super) fn write(&self, value: Value, context: Context) -> Result<BigUint> {
        let (arm, payload) = value.into_arm()?;
        let format = self.format(context);
        let word = self.arms.get(arm).ok_or(OracleError::IllTyped)?.write(payload, format)?;
        let taken = self.catch_all == Some(arm) && self.is_taken(&word, format, context.padding);
        if taken { Err(OracleError::Taken) } else { Ok(word) }
    }

    pub(super) fn read(&self, word: &BigUint, context: Context, padding: Padding) -> Result<Value> {
        let format = self.format(context);
        let catch_all = self.catch_all.filter(|_| !self.is_taken(word, format, padding));
        // An arm with an invalid loose leaf is the last resort: that leaf may yet prove to be padding.
        let mut doubtful = None;
        for arm in self.others().map(|(arm, _)| arm).chain(catch_all) {
            match self.arms[arm].read(word, format, padding) {
                Ok(payload) if payload.clone().settled().is_ok() => return Ok(Value::arm(arm, payload)),
                Ok(payload) => doubtful = doubtful.or(Some(Value::arm(arm, payload))),
                Err(OracleError::Refused) => {}
                Err(error) => return Err(error),
            }
        }
        doubtful.ok_or(OracleError::Refused)
    }
}
