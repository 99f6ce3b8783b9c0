//! Values in a slot, whose rest a constant fills.

use super::frame::{Frame, expr};
use super::{Meaning, Refusal, Result, require};
use crate::model::number::Opaque;
use crate::model::oracle::Value;
use crate::model::prelude::*;
use crate::model::sigma::Until;

/// Whether `bytes`, which lie at `offset` in a slot, are those of a fill that repeats from its start.
fn is_fill(bytes: &[u8], offset: usize, fill: &[u8]) -> bool {
    bytes.iter().zip(offset..).all(|(byte, at)| *byte == fill[at % fill.len()])
}

impl Frame<'_> {
    /// Whether nothing but the fill says where a binder ends.
    fn is_ended_by_fill(&self, index: usize) -> bool {
        let binder = &self.binders[index];
        let meaning = self.glossary.meaning(&binder.leaf);
        let is_sequence = matches!(meaning, Ok(Meaning::Bytes | Meaning::Text | Meaning::Sequence(_)));
        is_sequence && binder.count.is_none() && binder.until.is_none()
    }

    /// The bytes of a binder's terminator, if it ends at a constant.
    pub(super) fn terminator(&self, index: usize) -> Result<Option<Vec<u8>>> {
        match self.binders[index].until.as_ref().map(|until| &until.value) {
            Some(Until::Constant(name)) => self.constant_bytes(index, name).map(Some),
            _ => Ok(None),
        }
    }

    /// The value at the start of `slot`, which `fill` takes the rest of.
    pub(super) fn read_slot(&self, index: usize, fill: &Opaque, slot: &[u8]) -> Result<Value> {
        let fill = self.constant_bytes(index, fill)?;
        let is_all_fill = |rest: &[u8]| is_fill(rest, slot.len() - rest.len(), &fill);
        let setting = self.setting_of(index).ok_or(Refusal::Wrong)?;
        let mut rest = slot;
        let mut elements_until = |is_over: &dyn Fn(&[u8]) -> bool| {
            let leaf = &self.binders[index].leaf;
            self.glossary.take_elements(leaf, &setting, &mut rest, &mut |rest, _| Ok(is_over(rest)))
        };

        let value = if let Some(terminator) = self.terminator(index)? {
            let value = elements_until(&|rest| rest.is_empty() || rest.starts_with(&terminator))?;
            rest = rest.strip_prefix(&terminator[..]).unwrap_or(rest);
            value
        } else if self.is_ended_by_fill(index) {
            elements_until(&is_all_fill)?
        } else {
            self.read_content(index, &mut rest)?
        };
        require(self.term.ignores_padding || is_all_fill(rest), Refusal::Wrong)?;
        Ok(value)
    }

    /// The size of a binder's slot, if it has one.
    pub(super) fn slot_size(&self, index: usize) -> Result<Option<usize>> {
        let binder = &self.binders[index];
        let Some(bytes) = expr(&binder.bytes).filter(|_| binder.fill.is_some()) else { return Ok(None) };
        let size = self.evaluate(bytes).and_then(|size| size.try_into().ok());
        size.map(Some).ok_or(Refusal::Contradicts)
    }

    /// Fills up the bytes of a value in a slot. Its last element, if it has any, starts at `last`.
    pub(super) fn fill_slot(&self, index: usize, bytes: &mut Vec<u8>, last: Option<usize>) -> Result<()> {
        let (Some(fill), Some(size)) = (&self.binders[index].fill, self.slot_size(index)?) else {
            return Ok(());
        };
        let fill = self.constant_bytes(index, &fill.value)?;
        require(bytes.len() <= size, Refusal::TooLong)?;
        let ends_in_fill = last.is_some_and(|last| is_fill(&bytes[last..], last, &fill));
        require(!(ends_in_fill && self.is_ended_by_fill(index)), Refusal::EndsInFill)?;
        bytes.extend((bytes.len()..size).map(|at| fill[at % fill.len()]));
        Ok(())
    }
}
