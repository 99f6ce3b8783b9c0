//! How many recursive fields lie one inside another.

use super::frame::{Frame, expr, is_field};
use super::{Glossary, Meaning, Refusal, Result};
use crate::model::number::Opaque;
use crate::model::oracle::Value;
use crate::model::sigma::Binder;

const DEFAULT_LIMIT: usize = 128;

impl Glossary {
    /// The most recursive fields that lie one inside another in a value of the type `name`.
    pub fn depth(&self, name: &Opaque, value: &Value) -> usize {
        let of_field = |(binder, value): (&Binder, &Value)| {
            let levels = usize::from(binder.recursive.is_some());
            match (binder.is_optional, value) {
                (true, Value::Arm(0, _)) => 0,
                (true, Value::Arm(_, value)) => levels + self.depth(&binder.leaf, value),
                _ => levels + self.depth(&binder.leaf, value),
            }
        };
        let deepest = match (self.meaning(name), value) {
            (Ok(Meaning::Sequence(element) | Meaning::Array(element, _)), Value::Tuple(elements)) => {
                elements.iter().map(|value| self.depth(element, value)).max()
            }
            (Ok(Meaning::Sigma(checked, _)), Value::Arm(arm, fields)) => {
                let (Some(arm), Value::Tuple(fields)) = (checked.term().arms.get(*arm), &**fields) else {
                    return 0;
                };
                // A raw tag comes first and has no binder, so the two are paired from the end.
                let binders = arm.binders.iter().rev().filter(|binder| is_field(binder));
                binders.zip(fields.iter().rev()).map(of_field).max()
            }
            _ => None,
        };
        deepest.unwrap_or(0)
    }
}

impl Frame<'_> {
    /// The deepest level at which a recursive field of this term may lie. Those of all types count.
    pub(super) fn max_depth(&self) -> usize {
        let stated = expr(&self.term.max_depth).and_then(|levels| self.evaluate(levels)?.try_into().ok());
        stated.unwrap_or(DEFAULT_LIMIT)
    }

    /// Refuses a binder that is there, if it lies too deep.
    pub(super) fn has_room_for(&self, index: usize) -> Result<()> {
        let has_room = self.binders[index].recursive.is_none() || self.setting.depth < self.max_depth();
        self.setting.require(has_room, Refusal::TooDeep)
    }
}
