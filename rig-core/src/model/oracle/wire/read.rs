//! From bytes to a value.

use super::arithmetic::is_true;
use super::fixed::run_bits;
use super::frame::{Frame, Setting, expr, measures};
use super::{Glossary, Meaning, Refusal, Result, require, take_bytes};
use crate::model::number::Opaque;
use crate::model::oracle::bits::{number_of, take};
use crate::model::oracle::{BigInt, Value};
use crate::model::prelude::*;
use crate::model::sigma::{Binder, Choice, Expr, Role, Sigma, Until};

impl Glossary {
    /// The value of the type `name` that `bytes` begin with, and how many it takes.
    ///
    /// # Errors
    ///
    /// [`Refusal::Incomplete`] if the bytes end before a fault is found, [`Refusal::TooDeep`] if they nest
    /// past the limit, and otherwise [`Refusal::Wrong`].
    pub fn read(&self, name: &Opaque, args: &[i128], bytes: &[u8]) -> Result<(Value, usize)> {
        let mut rest = bytes;
        let value = self.take(name, &Setting::outermost(args), None, &mut rest)?;
        Ok((value, bytes.len() - rest.len()))
    }

    /// `tag` is that of an enum which stores none.
    fn take(
        &self,
        name: &Opaque,
        setting: &Setting,
        tag: Option<BigInt>,
        input: &mut &[u8],
    ) -> Result<Value> {
        match self.meaning(name)? {
            Meaning::Fixed(fixed) => {
                let bits = run_bits(take_bytes(input, fixed.width / 8)?, setting.format);
                fixed.read(&bits, setting.format, setting.format)
            }
            Meaning::Varint(varint) => varint.read(input),
            Meaning::Sigma(checked, validate) => {
                let setting = self.order_ahead(checked.term(), setting, input)?;
                let value = self.take_arm(checked.term(), &setting, tag, input)?;
                require(validate.as_ref().is_none_or(|validate| validate(&value)), Refusal::Wrong)?;
                Ok(value)
            }
            Meaning::Array(_, len) => {
                self.take_elements(name, setting, input, &mut |_, read| Ok(read == *len))
            }
            Meaning::Text if core::str::from_utf8(input).is_err_and(|error| error.error_len().is_none()) => {
                Err(Refusal::Incomplete)
            }
            _ => self.take_elements(name, setting, input, &mut |input, _| Ok(input.is_empty())),
        }
    }

    /// Elements until `is_over` says so of what is left and of how many there are.
    pub(super) fn take_elements(
        &self,
        name: &Opaque,
        setting: &Setting,
        input: &mut &[u8],
        is_over: &mut dyn FnMut(&[u8], usize) -> Result<bool>,
    ) -> Result<Value> {
        let start = *input;
        let mut elements = Vec::new();
        while !is_over(input, elements.len())? {
            elements.push(self.take_element(name, setting, input)?);
        }
        let is_text = matches!(self.meaning(name)?, Meaning::Text);
        require(!is_text || core::str::from_utf8(&start[..elements.len()]).is_ok(), Refusal::Wrong)?;
        Ok(Value::Tuple(elements))
    }

    fn take_element(&self, sequence: &Opaque, setting: &Setting, input: &mut &[u8]) -> Result<Value> {
        match self.meaning(sequence)? {
            Meaning::Bytes | Meaning::Text => Ok(take_bytes(input, 1)?[0].into()),
            Meaning::Sequence(element) | Meaning::Array(element, _) => {
                self.take(element, setting, None, input)
            }
            _ => Err(Refusal::IllTyped),
        }
    }

    fn take_arm(
        &self,
        term: &Sigma,
        setting: &Setting,
        tag: Option<BigInt>,
        input: &mut &[u8],
    ) -> Result<Value> {
        let Choice::Tagged(tags) = &term.choice else { return self.take_any_arm(term, setting, input) };
        let tags = self.tags(tags)?;
        if let Some(magic) = &term.magic {
            self.take(magic, setting, None, input)?;
        }
        let format = tags.format(term, setting.within(term, None).format);
        let lead = if tag.is_none() { tags.width % 8 } else { 0 };
        let tag = match tag {
            Some(tag) => tag,
            None => {
                let bits = run_bits(take_bytes(&mut { *input }, tags.width.div_ceil(8))?, format);
                take_bytes(input, tags.width / 8)?;
                let tag = take(&mut &bits[..], Some(tags.width), format).or(Err(Refusal::IllTyped))?;
                tags.number(number_of(tag))
            }
        };
        let (arm, raw) = tags.select(&tag).ok_or(Refusal::Wrong)?;
        let setting = setting.within(term, raw.as_ref().and(Some(&tag)));
        Ok(Frame::new(self, term, &term.arms[arm], setting).read(lead, input)?.finish(arm, raw))
    }

    /// The arms are disjoint in their first runs or fields, so the one that gets past those is the arm.
    fn take_any_arm(&self, term: &Sigma, setting: &Setting, input: &mut &[u8]) -> Result<Value> {
        let mut refusal = Refusal::Wrong;
        for (arm, telescope) in term.arms.iter().enumerate() {
            let frame = Frame::new(self, term, telescope, setting.within(term, None));
            let head = if term.arms.len() == 1 || telescope.binders.is_empty() {
                Ok(0)
            } else {
                frame.clone().step(0, 0, 0, &mut { *input })
            };
            match head {
                Ok(_) => return Ok(frame.read(0, input)?.finish(arm, None)),
                Err(Refusal::Wrong) => {}
                Err(other) => refusal = other,
            }
        }
        Err(refusal)
    }
}

impl Frame<'_> {
    /// Reads every binder. A tag has the first `lead` bits.
    fn read(mut self, lead: usize, input: &mut &[u8]) -> Result<Self> {
        let whole = *input;
        self.read_up_to(self.binders.len(), lead, input)?;
        for (index, binder) in self.binders.iter().enumerate() {
            if let Some(equals) = expr(&binder.equals) {
                require(self.evaluate(equals) == self.evaluate(&Expr::field(index)), Refusal::Wrong)?;
            }
        }
        for (index, sum) in self.checksums(whole)? {
            require(self.values[index] == Some(sum), Refusal::Wrong)?;
        }
        Ok(self)
    }

    /// Reads at least the binders before `end`.
    pub(super) fn read_up_to(&mut self, end: usize, lead: usize, input: &mut &[u8]) -> Result<()> {
        let len = input.len();
        let mut index = 0;
        while index < end {
            index = self.step(index, len - input.len(), if index == 0 { lead } else { 0 }, input)?;
        }
        Ok(())
    }

    /// Reads a run or one field, which is at the byte `start`, and gives the binder after it.
    fn step(&mut self, first: usize, start: usize, lead: usize, input: &mut &[u8]) -> Result<usize> {
        let run = self.run(first, start, lead);
        let ambient = self.setting.format;
        let Some(&(last, _)) = run.last() else { return self.read_before_footer(first, start, input) };
        let bits = run_bits(take_bytes(input, self.spans[last].end - start)?, ambient);
        let mut left = &bits[..];
        let mut next = |width| take(&mut left, Some(width), ambient).or(Err(Refusal::IllTyped));
        next(lead)?;
        for (index, fixed) in run {
            let format = self.format(index).ok_or(Refusal::IllTyped)?;
            self.values[index] = Some(fixed.read(next(fixed.width)?, format, ambient)?);
        }
        Ok(last + 1)
    }

    /// Reads a field, which cannot see the bytes of its footer. A footer assumes that the input is complete.
    fn read_before_footer(&mut self, first: usize, start: usize, input: &mut &[u8]) -> Result<usize> {
        let footer = self.footer(self.owner(first))?;
        let len = input.len().checked_sub(footer).ok_or(Refusal::Wrong)?;
        let mut visible = &input[..len];
        match self.read_field(first, start, &mut visible) {
            Err(Refusal::Incomplete) if footer > 0 => Err(Refusal::Wrong),
            next => take_bytes(input, len - visible.len()).and(next),
        }
    }

    /// Reads a field with the prefix before it, unless a run had that.
    fn read_field(&mut self, first: usize, start: usize, input: &mut &[u8]) -> Result<usize> {
        let owner = self.owner(first);
        let end = start + input.len();
        let binder = &self.binders[owner];
        let may_be_there = match expr(&binder.when) {
            Some(when) => is_true(&self.evaluate(when).ok_or(Refusal::Wrong)?),
            None => true,
        };
        if !may_be_there || input.is_empty() && self.ends_with_input(owner) {
            // Where it is absent for want of bytes, more could bring what its index announces.
            let refusal = if may_be_there { Refusal::Incomplete } else { Refusal::Wrong };
            self.measures_nothing(binder, refusal)?;
            self.spans[first..=owner].fill(start..start);
            self.values[owner] = Some(Value::arm(0, ()));
            return Ok(owner + 1);
        }
        for index in first..=owner {
            let start = end - input.len();
            self.has_room_for(index)?;
            let stored = self.read_region(index, input)?;
            let value = self.glossary.to_field(&self.binders[index].leaf, stored).ok_or(Refusal::Wrong)?;
            let slack = self.slack(index, end - input.len() - start).ok_or(Refusal::Wrong)?;
            let may_lack = self.binders[index].unpadded_end.is_some();
            let zeros = take_bytes(input, if may_lack { slack.min(input.len()) } else { slack })?;
            require(self.term.ignores_padding || zeros.iter().all(|byte| *byte == 0), Refusal::Wrong)?;
            self.spans[index] = start..end - input.len();
            self.values[index] =
                Some(if self.binders[index].is_optional { Value::arm(1, value) } else { value });
        }
        require(binder.rest.is_none() || input.is_empty(), Refusal::Wrong)?;
        Ok(owner + 1)
    }

    /// Each implied index of an absent field says that there is nothing, or else this is the `refusal`.
    fn measures_nothing(&self, binder: &Binder, refusal: Refusal) -> Result<()> {
        for measure in measures(binder).into_iter().flatten() {
            let has_prefix =
                measure.uses().iter().any(|(index, _)| self.binders[*index].role == Role::Prefix);
            if self.names_implied(measure) && !has_prefix {
                require(self.evaluate(measure) == Some(BigInt::ZERO), refusal)?;
            }
        }
        Ok(())
    }

    fn size(&self, expr: &Expr) -> Result<usize> {
        let size = self.evaluate(expr).filter(|size| *size >= BigInt::ZERO).ok_or(Refusal::Wrong)?;
        Ok(size.try_into().unwrap_or(usize::MAX))
    }

    fn read_region(&self, index: usize, input: &mut &[u8]) -> Result<Value> {
        let Some(bytes) = expr(&self.binders[index].bytes) else { return self.read_content(index, input) };
        let mut region = take_bytes(input, self.size(bytes)?)?;
        let content = match &self.binders[index].fill {
            Some(fill) => self.read_slot(index, &fill.value, core::mem::take(&mut region)),
            None => self.read_content(index, &mut region),
        };
        match content {
            // No more input can extend a region.
            Err(Refusal::Incomplete) => Err(Refusal::Wrong),
            Ok(_) if !region.is_empty() => Err(Refusal::Wrong),
            result => result,
        }
    }

    pub(super) fn read_content(&self, index: usize, input: &mut &[u8]) -> Result<Value> {
        let binder = &self.binders[index];
        let glossary = self.glossary;
        let leaf = &binder.leaf;
        let setting = &self.setting_of(index).ok_or(Refusal::Wrong)?;
        if let Some(count) = expr(&binder.count) {
            let count = self.size(count)?;
            return glossary.take_elements(leaf, setting, input, &mut |_, read| Ok(read == count));
        }
        match binder.until.as_ref().map(|until| &until.value) {
            Some(Until::Constant(name)) => {
                let terminator = self.constant_bytes(index, name)?;
                let value = glossary.take_elements(leaf, setting, input, &mut |rest, _| {
                    require(rest.len() >= terminator.len(), Refusal::Incomplete)?;
                    Ok(rest.starts_with(&terminator))
                })?;
                take_bytes(input, terminator.len()).and(Ok(value))
            }
            // The two are disjoint, so the sequence is over where no element can be read.
            Some(Until::Field(end)) => {
                let mut is_over = |rest: &[u8], _| match glossary.take_element(leaf, setting, &mut { rest }) {
                    Err(Refusal::Incomplete) => Ok(self.clone().step(*end, 0, 0, &mut { rest }).is_ok()),
                    element => Ok(element.is_err()),
                };
                glossary.take_elements(leaf, setting, input, &mut is_over)
            }
            None => {
                let number = |tag| self.respelled(index, self.evaluate(tag)?);
                let tag = expr(&binder.tag).map(|tag| number(tag).ok_or(Refusal::Wrong)).transpose()?;
                glossary.take(leaf, setting, tag, input)
            }
        }
    }
}
