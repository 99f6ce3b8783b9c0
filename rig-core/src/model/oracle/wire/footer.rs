//! The size of the fields after one that takes the rest.

use super::frame::{Frame, expr};
use super::{Meaning, Refusal, Result};
use crate::model::number::Opaque;
use crate::model::sigma::{Binder, Choice, Expr};

impl Frame<'_> {
    /// How many bytes a binder must leave for those after it.
    pub(super) fn footer(&self, index: usize) -> Result<usize> {
        if self.binders[index].rest.is_none() {
            return Ok(0);
        }
        Ok(self.bits_of_all(&self.binders[index + 1..]).ok_or(Refusal::IllTyped)? / 8)
    }

    fn bits_of_all(&self, binders: &[Binder]) -> Option<usize> {
        binders.iter().map(|binder| self.bits_of_binder(binder)).sum()
    }

    fn constant(&self, size: &Expr) -> Option<usize> {
        self.evaluate(Some(size).filter(|size| size.is_constant())?)?.try_into().ok()
    }

    /// Its width, if that is always the same.
    fn bits_of_binder(&self, binder: &Binder) -> Option<usize> {
        let region = expr(&binder.bytes).and_then(|bytes| self.constant(bytes));
        let bits = match (region, expr(&binder.count)) {
            (Some(bytes), _) => 8 * bytes,
            (None, Some(count)) => match self.constant(count)? {
                0 => 0,
                count => count * self.bits_of_element(&binder.leaf)?,
            },
            (None, None) if binder.recursive.is_some() => return None,
            (None, None) => self.bits_of_type(&binder.leaf, binder.tag.is_none())?,
        };
        let align = expr(&binder.align).map_or(Some(1), |align| Some(8 * self.constant(align)?))?;
        let padded = bits.checked_next_multiple_of(align)?;
        let may_vary = binder.unpadded_end.is_some() && padded != bits;
        (!may_vary).then_some(padded).filter(|bits| !binder.is_optional || *bits == 0)
    }

    fn bits_of_element(&self, sequence: &Opaque) -> Option<usize> {
        match self.glossary.meaning(sequence).ok()? {
            Meaning::Sequence(element) => self.bits_of_type(element, true),
            _ => Some(8),
        }
    }

    fn bits_of_type(&self, name: &Opaque, stores_tag: bool) -> Option<usize> {
        match self.glossary.meaning(name).ok()? {
            Meaning::Fixed(fixed) => Some(fixed.width),
            Meaning::Varint(varint) => (varint.widths(&0.into()) == [1]).then_some(8),
            Meaning::Array(element, len) => Some(len * self.bits_of_type(element, true)?),
            Meaning::Sigma(checked, _) => {
                let term = checked.term();
                let magic = term.magic.as_ref().map_or(Some(0), |magic| self.bits_of_type(magic, true))?;
                let tag = match &term.choice {
                    Choice::Tagged(tags) if stores_tag => self.glossary.tags(tags).ok()?.width,
                    _ => 0,
                };
                let mut arms = term.arms.iter().map(|arm| self.bits_of_all(&arm.binders));
                let first = arms.next()??;
                arms.all(|bits| bits == Some(first)).then_some(magic + tag + first)
            }
            _ => None,
        }
    }
}
