//! What a field's own attributes do to it, where fields follow in order.

use super::Elaborator;
use crate::syntax::item::Field;
use rig_rep_core::model::light::Gather;
use rig_rep_core::model::{Codes, Derivation, Operator, Rule, Term};

impl Elaborator<'_> {
    /// Gives each field its byte order and the padding around it.
    pub(super) fn prepare_fields(&mut self) -> Derivation {
        if !self.item.fields().any(|field| field.attributes.moves_its_bits()) {
            return Derivation::Refl;
        }
        let mut arms = Vec::new();
        for (variant, lowered) in self.item.variants.iter().zip(&self.adt.variants) {
            let mut steps = variant.fields.iter().map_to_vec(|field| self.prepare(field));
            arms.push(if lowered.holds_tag() { steps.remove(0) * product(steps) } else { product(steps) });
        }
        if self.item.is_enum { Derivation::Cong(Operator::Sum, arms) } else { arms.remove(0) }
    }

    fn prepare(&mut self, field: &Field) -> Derivation {
        let mut step = self.field_endian(field);
        let mut zeros = |bits| Term::fin(Codes::of_width(self.num(bits)));
        if let Some(bits) = &field.attributes.pad_before {
            step = step >> Derivation::pad_left(zeros(bits));
        }
        if let Some(bits) = &field.attributes.pad_after {
            step = step >> Derivation::pad_right(zeros(bits));
        }
        step
    }

    pub(super) fn field_endian(&mut self, field: &Field) -> Derivation {
        field.attributes.endian.map_or(Derivation::Refl, |endian| {
            Derivation::from(Rule::Endian(endian.value)).at(self.report.mark(endian.span))
        })
    }
}

/// The congruence on a variant's fields, of which a lone one is its own term.
pub(super) fn product(mut steps: Vec<Derivation>) -> Derivation {
    match steps.len() {
        0 => Derivation::Refl,
        1 => steps.remove(0),
        _ => Derivation::Cong(Operator::Prod, steps),
    }
}
