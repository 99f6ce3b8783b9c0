//! Byte orders that the data or the parameters choose. The number of such an order is zero for little-endian.

use super::arithmetic::is_true;
use super::frame::{Frame, Setting, expr};
use super::{Glossary, Refusal, Result};
use crate::Format;
use crate::model::sigma::{Expr, Sigma};

impl Glossary {
    /// The setting in which a term reads `input`: the one whose byte order its first fields then ask for.
    pub(super) fn order_ahead(&self, term: &Sigma, around: &Setting, input: &[u8]) -> Result<Setting> {
        let (Some(order), Some(arm)) = (expr(&term.order), term.arms.first()) else {
            return Ok(around.clone());
        };
        let end = order.uses().iter().map(|(index, _)| index + 1).max().unwrap_or(0);
        let mut refusal = Refusal::Wrong;
        for format in [Format::LITTLE, Format::BIG] {
            let setting = Setting { format, ..around.clone() };
            let mut frame = Frame::new(self, term, arm, setting.within(term, None));
            match frame.read_up_to(end, 0, &mut { input }) {
                Ok(()) if frame.order(order) == Some(format) => return Ok(setting),
                Ok(()) | Err(Refusal::Wrong) => {}
                Err(other) => refusal = other,
            }
        }
        Err(refusal)
    }
}

impl Frame<'_> {
    fn order(&self, order: &Expr) -> Option<Format> {
        Some(if is_true(&self.evaluate(order)?) { Format::BIG } else { Format::LITTLE })
    }

    /// Takes on the byte order that the term chooses, unless that has no value yet.
    pub(super) fn choose_order(&mut self) -> Option<()> {
        if let Some(order) = expr(&self.term.order) {
            self.setting.format = self.order(order)?;
        }
        Some(())
    }

    /// The format of a binder, unless it is chosen by what has no value.
    pub(super) fn format(&self, index: usize) -> Option<Format> {
        let binder = &self.binders[index];
        match expr(&binder.order) {
            Some(order) => self.order(order),
            None => Some(binder.endian.map_or(self.setting.format, Format::of)),
        }
    }
}
