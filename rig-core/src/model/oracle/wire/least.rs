//! Whether a field is known to take a byte, which decides if it can be left out at the end.

use super::Meaning;
use super::frame::{Frame, expr};
use crate::model::oracle::BigInt;
use crate::model::sigma::{Binder, Choice, Expr, Role, Telescope, Until};

impl Frame<'_> {
    /// Whether a field is absent where nothing is left, whatever its condition.
    pub(super) fn ends_with_input(&self, index: usize) -> bool {
        let binder = &self.binders[index];
        let by_condition =
            |when| !self.names_implied(when) && (self.has_prefix(index) || self.takes_a_byte(binder));
        binder.is_optional && binder.rest.is_some() && expr(&binder.when).is_none_or(by_condition)
    }

    fn takes_a_byte(&self, binder: &Binder) -> bool {
        let is_positive = |size: Option<&Expr>| {
            let constant = size.filter(|size| size.is_constant()).and_then(|size| self.evaluate(size));
            constant.is_some_and(|size| size > BigInt::ZERO)
        };
        // A slot may have no room for its terminator.
        let is_terminated = binder.fill.is_none()
            && matches!(binder.until.as_ref().map(|until| &until.value), Some(Until::Constant(_)));
        let by_type = match self.glossary.meaning(&binder.leaf) {
            Ok(Meaning::Fixed(fixed)) => fixed.width > 0,
            Ok(Meaning::Varint(_)) => true,
            Ok(Meaning::Array(element, 1..)) => {
                self.takes_a_byte(&Binder::new("", Role::Kept, element.clone()))
            }
            Ok(Meaning::Sigma(checked, _)) => {
                let term = checked.term();
                let stores_tag = term.choice != Choice::Untagged && binder.tag.is_none();
                let arm_takes_a_byte = |arm: &Telescope| {
                    let mut always_there = (0..arm.binders.len()).filter(|&index| !arm.may_be_absent(index));
                    always_there.any(|index| self.takes_a_byte(&arm.binders[index]))
                };
                stores_tag || term.arms.iter().all(arm_takes_a_byte)
            }
            _ => false,
        };
        by_type || is_terminated || is_positive(expr(&binder.bytes)) || is_positive(expr(&binder.count))
    }
}
