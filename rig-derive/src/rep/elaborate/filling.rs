//! Whether a type fits its container, and the padding that fills the rest.

use super::Elaborator;
use crate::syntax::item::Variant;
use proc_macro2::Span;
use rig_rep_core::model::light::Gather;
use rig_rep_core::model::{Codes, Derivation, Fact, Num, Term};
use rig_rep_core::shared::arith::Op;

/// The most nested types whose widths a message lists.
const MAX_LISTED: usize = 8;

impl Elaborator<'_> {
    /// Pads a term to the container's width. A struct without `via` must not need that.
    pub(super) fn fill(&mut self, term: &Term) -> Derivation {
        let (Some((width, span)), Some(size)) = (self.container.clone(), term.size()) else {
            return Derivation::Refl;
        };
        if self.lowered.resolved.target.as_ref() == Some(term) {
            return Derivation::Refl;
        }
        if self.lowered.via.is_none() && self.item.attributes.ordered.is_none() && !self.item.is_enum {
            self.require_exact_fit(&size, &width, span);
            return Derivation::Refl;
        }

        let name = &self.item.name;
        let other = self.other_way_to_fit();
        self.require(Op::AtMost, [&size, &width], span, &|| {
            format!(
                "`{name}` takes {{}} bits, but the target has only {{}}\nhelp: widen the target, or {other}"
            )
        });
        let spare = width.minus(&size);
        if spare.is(0) { Derivation::Refl } else { Derivation::pad_right(Term::fin(Codes::of_width(spare))) }
    }

    fn require_exact_fit(&mut self, size: &Num, width: &Num, span: Span) {
        // A nested enum without a `target` takes 8 bits, which is the usual surprise.
        let mut nested = self.lowered.shape.leaves();
        nested.truncate(MAX_LISTED);
        let widths: Vec<Num> = nested.iter().map_to_vec(|leaf| Num::fact(&leaf.name, Fact::Bits));
        let mut numbers = vec![size, width];
        numbers.extend(&widths);

        let name = &self.item.name;
        let test = Num::apply(Op::Equal, [size.clone(), width.clone()]);
        self.require_that(test, &numbers, span, &|| {
            let mut message = format!("the fields of `{name}` take {{}} bits, but the target has {{}}");
            let listed = nested.iter().map_to_vec(|leaf| format!("`{}` takes {{}}", leaf.text));
            if !listed.is_empty() {
                let listed = listed.join(", ");
                message += &format!(
                    "\n\
                     note: {listed}; an enum takes whole bytes unless it has a `target` such as `u2`"
                );
            }
            message
                + "\n\
                 help: change a field's width or the target, or mark spare bits with `pad_before`, \
                 `pad_after` or `at`"
        });
    }

    /// What may make a type fit its target, as a clause of advice.
    fn other_way_to_fit(&self) -> &'static str {
        if self.item.attributes.ordered.is_some() {
            return "narrow a field";
        }
        if self.adt.has_catch_all() {
            return "narrow the integer in the catch-all";
        }
        let variants = &self.item.variants;
        let has_one_field = |variant: &Variant| variant.fields.len() == 1;
        let with_one_field = variants.iter().filter(|variant| has_one_field(variant)).count();
        match with_one_field {
            2.. if with_one_field == variants.len() => {
                "try `via = compact`; if each variant's field is the whole word, add `untagged`"
            }
            1 if variants.len() > 1 && variants.last().is_some_and(has_one_field) => {
                "try `via = compact`; if the last variant is for all other words, \
                 give it a field `Unknown<Self, ..>`"
            }
            _ => "try `via = compact`",
        }
    }
}
