//! A whole type: its derivation, its format and its rule for padding.

use super::bits::{Bits, Context, Padding, Slice, bytes_of, join, number_of, take};
use super::extremes::FORMATS;
use super::leaf::{Derived, End, Leaf, Score, Scored, Source};
use super::morphism::Morphism;
use super::order::Keys;
use super::shape::{Shape, Structure};
use super::{Environment, OracleError, Result, Value};
use crate::Format;
use crate::model::check::{Checked, Condition};
use crate::model::number::Opaque;
use crate::model::prelude::*;
use crate::shared::arith::Message;
use core::cell::OnceCell;

/// A type with its layout, which acts on [`Value`]s: the reference for generated code.
///
/// Where a [condition](Checked::conditions) on numbers fails, every method that takes a value or
/// bytes fails with [`OracleError::Unmet`].
///
/// ```
/// use rig_rep_core::model::{Axiom, Base, Definition, Environment, Value, check};
///
/// let checked = check(&Base::Bool.into(), &Axiom::BoolSum.into())?;
/// let flag = Definition::new(&checked, &Environment::new())?;
/// assert_eq!(flag.embed(&true.into())?, Value::arm(0, ()));
/// assert_eq!(flag.encode(&false.into())?, [1]);
/// assert!(flag.decode(&[2]).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Definition {
    source: Rc<Shape>,
    target: Rc<Shape>,
    morphism: Rc<Morphism>,
    /// The message of the first condition on numbers that fails.
    unmet: Option<String>,
    stated: Option<Format>,
    is_word: bool,
    has_order: bool,
    padding: Padding,
    /// By end, and then by format.
    extremes: Box<[[OnceCell<Option<Value>>; 4]; 2]>,
}

impl Definition {
    /// A type that states no format and checks its padding.
    ///
    /// # Errors
    ///
    /// If `env` lacks a name, or the checker's count of codes is not the oracle's.
    pub fn new(checked: &Checked, env: &Environment) -> Result<Self> {
        let mut unmet = None;
        for condition in checked.conditions() {
            let Condition::Holds { test, message, numbers, .. } = condition else { continue };
            if env.number(test)? == 0 {
                let numbers = numbers.iter().map(|number| env.number(number)).collect::<Result<Vec<_>>>()?;
                unmet = Some(Message::new(message, &numbers).as_str().into());
                break;
            }
        }
        Ok(Self {
            source: env.shape(checked.source())?,
            target: env.shape(checked.target())?,
            morphism: Rc::new(Morphism::new(env, checked.proof())?),
            unmet,
            stated: None,
            is_word: false,
            has_order: false,
            padding: Padding::Checked,
            extremes: Box::default(),
        })
    }

    /// The same type, stating its format or else inheriting one.
    pub fn with_format(self, stated: Option<Format>) -> Self {
        Self { stated, extremes: Box::default(), ..self }
    }

    /// The same type, with `word` or without.
    pub fn with_word(self, is_word: bool) -> Self {
        Self { is_word, ..self }
    }

    /// The same type, where an `ordered` one may hold it or not. It must be one number, or keep order itself.
    pub fn with_order(self, has_order: bool) -> Self {
        Self { has_order, ..self }
    }

    /// The same type, with `padding = ignore` or without.
    pub fn ignoring_padding(self, ignore: bool) -> Self {
        let padding = if ignore { Padding::Ignored } else { Padding::Checked };
        Self { padding, extremes: Box::default(), ..self }
    }

    /// `BITS`: the size of the target, or zero for a type with no values.
    pub fn bits(&self) -> usize {
        self.size().unwrap_or(0)
    }

    /// Whether the checker's conditions hold, with no word in two arms of a pattern.
    ///
    /// # Errors
    ///
    /// [`OracleError::Unmet`] with the one that fails, or [`OracleError::TooLarge`] if two arms
    /// can only be told apart by trying more than 16 bits.
    pub fn conditions(&self) -> Result<()> {
        match self.morphism.overlap(self.context(self.format())?)? {
            Some(word) => Err(OracleError::Unmet(format!("two arms accept the word {word:#x}"))),
            None => Ok(()),
        }
    }

    /// The word beside zero that is left without a value, if the derivation ends in a
    /// [`Rule::Steal`](crate::model::Rule::Steal) that wants one and has room for it.
    ///
    /// # Errors
    ///
    /// [`OracleError::Unmet`], if the arms do not fit.
    #[cfg(feature = "thin")]
    pub fn spare_word(&self) -> Result<Option<super::BigUint>> {
        self.morphism.spare_word()
    }

    /// The paper's `f`: the value of the target that stands for a value of the source.
    ///
    /// # Errors
    ///
    /// [`OracleError::IllTyped`] or [`OracleError::Taken`], for what is no value of the type.
    pub fn embed(&self, value: &Value) -> Result<Value> {
        if !self.source.holds(value, self.format()) {
            return Err(OracleError::IllTyped);
        }
        self.morphism.embed(value.clone(), self.context(self.format())?)
    }

    /// The paper's `g`: the value of the source that a value of the target stands for, if any.
    ///
    /// It checks all padding, except for a pattern's ignored bits.
    ///
    /// # Errors
    ///
    /// [`OracleError::IllTyped`], for what is no value of the target.
    pub fn project(&self, value: &Value) -> Result<Option<Value>> {
        if !self.target.holds(value, self.format()) {
            return Err(OracleError::IllTyped);
        }
        match self.morphism.project(value.clone(), self.context(self.format())?) {
            Err(OracleError::Refused) => Ok(None),
            result => result.map(Some),
        }
    }

    /// The bytes of a value of the source.
    ///
    /// # Errors
    ///
    /// As [`embed`](Self::embed).
    pub fn encode(&self, value: &Value) -> Result<Vec<u8>> {
        let format = self.format();
        let integer = self.target.write(&self.embed(value)?, format)?;
        let mut bytes = bytes_of(&join(vec![integer], self.bits().next_multiple_of(8), format));
        if format.is_big_endian() {
            bytes.reverse();
        }
        Ok(bytes)
    }

    /// The value of the source that has these bytes.
    ///
    /// # Errors
    ///
    /// [`OracleError::Refused`] if there is none, or the bytes are too few or too many.
    pub fn decode(&self, bytes: &[u8]) -> Result<Value> {
        if bytes.len() != self.bits().div_ceil(8) {
            return Err(OracleError::Refused);
        }
        let format = self.format();
        let mut bytes = bytes.to_vec();
        if format.is_big_endian() {
            bytes.reverse();
        }
        let mut slack = Slice::from_slice(&bytes);
        let integer = take(&mut slack, self.size(), format)?;
        self.padding.accept(slack.not_any())?;
        self.read(integer, format)
    }

    /// Every value of the type, or none if its source has more than `limit`.
    pub fn values(&self, limit: usize) -> Option<Vec<Value>> {
        let mut values = self.source.values(limit, self.format())?;
        values.retain(|value| self.can_build(value));
        Some(values)
    }

    /// A value of the type chosen by `random`, often at the edges of its leaves, if it has any.
    pub fn sample(&self, random: &mut dyn FnMut() -> u128) -> Option<Value> {
        self.source.sample_where(random, self.format(), &|value| self.can_build(value))
    }

    fn can_build(&self, value: &Value) -> bool {
        self.embed(value) != Err(OracleError::Taken)
    }

    fn format(&self) -> Format {
        self.stated.unwrap_or(Format::LITTLE)
    }

    fn context(&self, ambient: Format) -> Result<Context> {
        match &self.unmet {
            Some(message) => Err(OracleError::Unmet(message.clone())),
            None => Ok(Context { ambient, standalone: self.format(), padding: self.padding }),
        }
    }
}

impl Derived for Definition {
    fn size(&self) -> Option<usize> {
        self.source.size.and(self.target.size)
    }

    fn write(&self, value: &Value, format: Format) -> Result<Bits> {
        self.target.write(&self.morphism.embed(value.clone(), self.context(format)?)?, format)
    }

    fn read(&self, bits: &Slice, format: Format) -> Result<Value> {
        let context = self.context(format)?;
        self.morphism.project(self.target.read(bits, format, self.padding)?, context)?.settled()
    }

    fn stated_format(&self) -> Option<Format> {
        self.stated
    }

    fn is_word(&self) -> bool {
        self.is_word
    }

    fn has_order(&self) -> bool {
        self.has_order
    }

    fn keys(&self) -> Option<Keys> {
        match &self.target.structure {
            Structure::Base(base) => Some(Keys::of_base(*base)),
            Structure::Leaf(leaf) => leaf.keys(),
            _ => None,
        }
    }

    fn holds(&self, value: &Value, format: Format) -> bool {
        self.source.holds(value, format)
    }

    fn values(&self, limit: usize) -> Option<Vec<Value>> {
        Self::values(self, limit)
    }

    fn sample(&self, random: &mut dyn FnMut() -> u128) -> Option<Value> {
        Self::sample(self, random)
    }

    fn only_leaf(&self) -> Option<&Leaf> {
        self.target.only_leaf()
    }

    fn extreme(&self, end: End, format: Format) -> Option<&Value> {
        let slot = FORMATS.iter().position(|known| *known == format)?;
        let search = || {
            let score = |value: &Value| {
                if !self.source.holds(value, format) {
                    return None;
                }
                Some(number_of(&self.write(value, format).ok()?))
            };
            let is_numbered_in_order = self.has_order && self.keys().is_none();
            if is_numbered_in_order {
                end.in_order(&self.source)
            } else {
                end.value_in(&self.source, format, &score)
            }
        };
        self.extremes[end as usize][slot].get_or_init(search).as_ref()
    }

    fn best(&self, end: End, score: Score) -> Option<Scored> {
        end.search(&self.source, score)
    }
}

impl Environment {
    /// Makes `name` a type with a layout of its own. Its values are those of the source term.
    pub fn define(&mut self, name: Opaque, definition: Definition) {
        self.leaves.insert(name, Source::Derived(Box::new(definition)).into());
    }
}
