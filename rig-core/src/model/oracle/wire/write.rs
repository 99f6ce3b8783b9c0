//! From a value to bytes.

use super::arithmetic::is_true;
use super::fixed::run_bytes;
use super::frame::{Frame, Setting, expr, is_field, measures};
use super::{Glossary, Meaning, Refusal, Result, require};
use crate::model::number::Opaque;
use crate::model::oracle::bits::{Bits, to_bits};
use crate::model::oracle::{BigInt, Value};
use crate::model::prelude::*;
use crate::model::sigma::{Choice, Expr, Role, Sigma};

/// A value's bytes, and what else an index may say of it.
#[derive(Clone, Default)]
pub(super) struct Written {
    bytes: Vec<u8>,
    /// Where each element of a sequence starts.
    starts: Vec<usize>,
    tag: BigInt,
}

impl From<Vec<u8>> for Written {
    fn from(bytes: Vec<u8>) -> Self {
        Self { bytes, ..Self::default() }
    }
}

impl Glossary {
    /// The bytes of a value of the type `name`.
    ///
    /// # Errors
    ///
    /// The first reason why no bytes would read back as the value.
    pub fn write(&self, name: &Opaque, args: &[i128], value: &Value) -> Result<Vec<u8>> {
        Ok(self.put(name, &Setting::outermost(args), true, value)?.bytes)
    }

    /// The bytes that it would have if no type had a `validate`, for [`Refusal::Invalid`], or a limit on its
    /// depth, for [`Refusal::TooDeep`].
    ///
    /// # Errors
    ///
    /// The first other reason to refuse the value.
    pub fn write_despite(
        &self,
        refusal: Refusal,
        name: &Opaque,
        args: &[i128],
        value: &Value,
    ) -> Result<Vec<u8>> {
        let setting = Setting { overlooked: Some(refusal), ..Setting::outermost(args) };
        Ok(self.put(name, &setting, true, value)?.bytes)
    }

    pub(super) fn put(
        &self,
        name: &Opaque,
        setting: &Setting,
        stores_tag: bool,
        value: &Value,
    ) -> Result<Written> {
        match (self.meaning(name)?, value) {
            (Meaning::Fixed(fixed), _) => Ok(fixed.bytes(value, setting.format)?.into()),
            (Meaning::Varint(varint), _) => Ok(varint.write(value).ok_or(Refusal::IllTyped)?.into()),
            (Meaning::Sigma(checked, validate), Value::Arm(arm, fields)) => {
                setting
                    .require(validate.as_ref().is_none_or(|validate| validate(value)), Refusal::Invalid)?;
                let Value::Tuple(fields) = &**fields else { return Err(Refusal::IllTyped) };
                self.put_arm(checked.term(), *arm, setting, stores_tag, fields)
            }
            (sequence, Value::Tuple(elements)) => {
                let mut written = Written::default();
                for element in elements {
                    written.starts.push(written.bytes.len());
                    match (sequence, element) {
                        (Meaning::Sequence(name) | Meaning::Array(name, _), _) => {
                            written.bytes.extend(self.put(name, setting, true, element)?.bytes)
                        }
                        (Meaning::Bytes | Meaning::Text, Value::Bits(byte @ ..256)) => {
                            written.bytes.push(*byte as u8)
                        }
                        _ => return Err(Refusal::IllTyped),
                    }
                }
                Ok(written)
            }
            _ => Err(Refusal::IllTyped),
        }
    }

    fn put_arm(
        &self,
        term: &Sigma,
        arm: usize,
        setting: &Setting,
        stores_tag: bool,
        fields: &[Value],
    ) -> Result<Written> {
        let telescope = term.arms.get(arm).ok_or(Refusal::IllTyped)?;
        let frame =
            |raw, fields| Frame::new(self, term, telescope, setting.within(term, raw)).holding(fields);
        let Choice::Tagged(tags) = &term.choice else {
            return Ok(frame(None, fields)?.write(&Bits::new(), fields)?.into());
        };
        let tags = self.tags(tags)?;
        let (tag, fields) = match (tags.values[arm], fields) {
            (Some(tag), _) => (tag.into(), fields),
            (None, [Value::Bits(raw), fields @ ..]) => (tags.number((*raw).into()), fields),
            _ => return Err(Refusal::IllTyped),
        };
        let bits =
            tags.bits(&tag).and_then(|bits| to_bits(&bits, tags.width).ok()).ok_or(Refusal::IllTyped)?;
        let frame = frame(tags.values[arm].is_none().then_some(&tag), fields)?;
        let magic = match &term.magic {
            Some(magic) => self.put(magic, setting, true, &Value::UNIT)?.bytes,
            None => Vec::new(),
        };

        let bytes = match (stores_tag, tags.width % 8) {
            (false, _) => frame.write(&Bits::new(), fields)?,
            (true, 0) => {
                let format = tags.format(term, frame.setting.format);
                [run_bytes(vec![bits], format), frame.write(&Bits::new(), fields)?].concat()
            }
            (true, _) => frame.write(&bits, fields)?,
        };
        Ok(Written { tag, ..[magic, bytes].concat().into() })
    }
}

impl Frame<'_> {
    /// The binders that are fields.
    fn fields(&self) -> Vec<usize> {
        (0..self.binders.len()).filter(|index| is_field(&self.binders[*index])).collect()
    }

    /// The same frame with its plain fields, and the byte order that they choose.
    fn holding(mut self, fields: &[Value]) -> Result<Self> {
        require(fields.len() == self.fields().len(), Refusal::IllTyped)?;
        for (index, value) in self.fields().into_iter().zip(fields) {
            self.values[index] = (self.binders[index].role == Role::Kept).then(|| value.clone());
        }
        self.choose_order().ok_or(Refusal::Contradicts)?;
        Ok(self)
    }

    /// The bytes of an arm, whose first run begins with `lead`.
    fn write(mut self, lead: &Bits, fields: &[Value]) -> Result<Vec<u8>> {
        let mut widths = vec![0; self.binders.len()];
        for (index, value) in self.fields().into_iter().zip(fields) {
            if let (Role::Implied, Value::Bits(width)) = (self.binders[index].role, value) {
                widths[index] = *width as usize;
            }
        }

        let is_payload =
            |index: usize| self.binders[index].role == Role::Kept && self.packed(index).is_none();
        let payloads: Vec<_> = (0..self.binders.len()).filter(|index| is_payload(*index)).collect();
        let mut contents = vec![Vec::new(); self.binders.len()];
        for index in payloads {
            contents[index] = self.write_field(index, &widths)?;
        }
        for (index, binder) in self.binders.iter().enumerate() {
            if let Some(equals) = expr(&binder.equals) {
                let number = self.evaluate(equals).ok_or(Refusal::Unfit)?;
                self.values[index] =
                    Some(self.with_number(index, &number, widths[index]).ok_or(Refusal::Unfit)?);
            }
        }

        // No checksum covers itself through others, so each round settles at least one more.
        let mut bytes = self.assemble(lead, &contents)?;
        for _ in self.binders.iter().filter(|binder| binder.checksum.is_some()) {
            self.checksums(&bytes)?.into_iter().for_each(|(index, sum)| self.values[index] = Some(sum));
            bytes = self.assemble(lead, &contents)?;
        }
        for (index, binder) in self.binders.iter().enumerate() {
            let is_found_by_bytes = binder.is_optional && binder.when.is_none();
            let is_empty = self.spans[index].is_empty() && !self.has_prefix(index);
            require(!(is_found_by_bytes && is_empty && self.present(index).is_some()), Refusal::EmptySome)?;
        }
        Ok(bytes)
    }

    /// What a binder stores, without its `Option`.
    fn present(&self, index: usize) -> Option<&Value> {
        match (self.binders[index].is_optional, self.values[index].as_ref()?) {
            (false, value) => Some(value),
            (true, Value::Arm(1, value)) => Some(value),
            (true, _) => None,
        }
    }

    /// The bytes of a plain field. This settles the indices that it determines.
    fn write_field(&mut self, index: usize, widths: &[usize]) -> Result<Vec<u8>> {
        let binder = &self.binders[index];
        let value = self.present(index).cloned();
        match expr(&binder.when) {
            Some(when) if value.is_none() && self.ends_with_input(index) => {
                require(self.evaluate(when).is_some(), Refusal::Contradicts)?
            }
            Some(when) => self.settle_flag(when, value.is_some())?,
            None => {}
        }
        let Some(value) = value else {
            for measure in measures(binder).into_iter().flatten() {
                if self.unknown(measure).is_some_and(|unknown| self.binders[unknown].role == Role::Implied) {
                    self.settle(measure, BigInt::ZERO, widths)?;
                }
            }
            return Ok(Vec::new());
        };

        self.has_room_for(index)?;
        let value = self.glossary.to_stored(&binder.leaf, value).ok_or(Refusal::Inconvertible)?;
        let setting = self.setting_of(index).ok_or(Refusal::Contradicts)?;
        let Written { mut bytes, starts, tag } =
            self.glossary.put(&binder.leaf, &setting, binder.tag.is_none(), &value)?;
        if let Some(terminator) = self.terminator(index)? {
            if self.slot_size(index)? != Some(bytes.len()) {
                bytes.extend(&terminator);
            }
            let ends_early = starts.iter().any(|start| bytes[*start..].starts_with(&terminator));
            require(!ends_early, Refusal::HoldsTerminator)?;
        }
        self.fill_slot(index, &mut bytes, starts.last().copied())?;
        let tag =
            self.held_alias(index, &tag).or_else(|| self.respelled(index, tag)).ok_or(Refusal::IllTyped)?;
        let found = [tag, starts.len().into(), bytes.len().into()];
        for (measure, found) in measures(binder).into_iter().zip(found) {
            if let Some(measure) = measure {
                self.settle(measure, found, widths)?;
            }
        }
        bytes.resize(bytes.len() + self.slack(index, bytes.len()).ok_or(Refusal::Contradicts)?, 0);
        Ok(bytes)
    }

    /// The outer tag of a binder, if that is known already and stands for the same value as `tag`.
    fn held_alias(&self, index: usize, tag: &BigInt) -> Option<BigInt> {
        let held = self.evaluate(expr(&self.binders[index].tag)?)?;
        let tags = self.tags_of(index)?;
        (tags.select(&self.respelled(index, held.clone())?)? == tags.select(tag)?).then_some(held)
    }

    /// The binder in an expression that has no value yet.
    fn unknown(&self, expr: &Expr) -> Option<usize> {
        expr.uses().into_iter().map(|(index, _)| index).find(|index| self.values[*index].is_none())
    }

    fn settle_flag(&mut self, when: &Expr, is_there: bool) -> Result<()> {
        let agrees = |guess| self.evaluate_at(when, guess).is_some_and(|number| is_true(&number) == is_there);
        let Some(flag) = self.unknown(when) else { return require(agrees(None), Refusal::Contradicts) };
        let number = (0..2).find(|number| agrees(Some((flag, *number)))).ok_or(Refusal::Unfit)?;
        self.values[flag] = Some(self.with_number(flag, &number.into(), 0).ok_or(Refusal::Unfit)?);
        Ok(())
    }

    /// Makes `measure` come to `found`, by the index that it introduces if there is one.
    fn settle(&mut self, measure: &Expr, found: BigInt, widths: &[usize]) -> Result<()> {
        let Some(index) = self.unknown(measure) else {
            return require(self.evaluate(measure) == Some(found), Refusal::Contradicts);
        };
        // Two points fix a line. Evaluating it again refuses a division that left a remainder.
        let at = |number| self.evaluate_at(measure, Some((index, number))).ok_or(Refusal::Unfit);
        let offset = at(0)?;
        let slope = at(1)? - at(0)?;
        require(is_true(&slope), Refusal::Unfit)?;
        self.values[index] = self.with_number(index, &((&found - offset) / slope), widths[index]);
        require(self.evaluate(measure) == Some(found), Refusal::Unfit)
    }

    /// Lays out the binders. One of fixed size that has no value, such as a pending checksum, is zeros.
    fn assemble(&mut self, lead: &Bits, contents: &[Vec<u8>]) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut index = 0;
        let mut lead = lead.clone();
        while let Some(binder) = self.binders.get(index) {
            let start = bytes.len();
            let ambient = self.setting.format;
            let run = self.run(index, start, lead.len());
            if run.is_empty() {
                match &self.values[index] {
                    Some(value) if binder.is_index() => {
                        let setting = self.setting_of(index).ok_or(Refusal::Contradicts)?;
                        bytes.extend(self.glossary.put(&binder.leaf, &setting, true, value)?.bytes);
                    }
                    _ => bytes.extend(&contents[index]),
                }
                self.spans[index] = start..bytes.len();
            }
            let mut fields = vec![core::mem::take(&mut lead)];
            for (index, fixed) in &run {
                let format = self.format(*index).ok_or(Refusal::IllTyped)?;
                fields.push(match &self.values[*index] {
                    Some(value) => fixed.write(value, format, ambient)?,
                    None if self.binders[*index].role == Role::Magic => {
                        fixed.write(&Value::UNIT, format, ambient)?
                    }
                    None => Bits::repeat(false, fixed.width),
                });
            }
            bytes.extend(run_bytes(fields, ambient));
            index += run.len().max(1);
        }
        Ok(bytes)
    }
}
