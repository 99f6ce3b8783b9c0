//! Whether a type fits its container, and the padding that fills the rest.

use super::Elaborator;
use crate::syntax::item::Variant;
use proc_macro2::Span;
use rig_rep_core::model::light::Gather;
use rig_rep_core::model::{Codes, Definitions, Derivation, Fact, Num, Prog, Rep, Rule, Term};
use rig_rep_core::shared::arith::Op;

/// The most nested types whose widths a message lists.
const MAX_LISTED: usize = 8;

impl Elaborator<'_> {
    /// Pads what a derivation ends in to the container's width. A struct without `via` must not need that.
    pub(super) fn fill(&mut self, rep: &Rep) -> Derivation {
        let term = rep.target();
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
        let other = self.other_way_to_fit(rep, &size, &width);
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

    /// What may make a type fit its target, as a clause of advice. `rep` has brought it to `size` bits.
    fn other_way_to_fit(&self, rep: &Rep, size: &Num, width: &Num) -> String {
        if self.item.attributes.ordered.is_some() {
            return "narrow a field".into();
        }
        if self.adt.has_catch_all() {
            return "narrow the integer in the catch-all".into();
        }
        let advice = match self.program_to_try(rep, size, width) {
            Some(program) => format!("try `via = {program}`"),
            None if self.item.fields().next().is_none() => "use fewer or smaller tags".into(),
            None => "narrow a field".into(),
        };

        let variants = &self.item.variants;
        let has_one_field = |variant: &Variant| variant.fields.len() == 1;
        let with_one_field = variants.iter().filter(|variant| has_one_field(variant)).count();
        match with_one_field {
            2.. if with_one_field == variants.len() => {
                advice + "; if each variant's field is the whole word, add `untagged`"
            }
            1 if variants.len() > 1 && variants.last().is_some_and(has_one_field) => {
                advice + "; if the last variant is for all other words, give it a field `Unknown<Self, ..>`"
            }
            _ => advice,
        }
    }

    /// The first of `compact` and `dense` that fits, or that may fit and has not been tried.
    fn program_to_try(&self, rep: &Rep, size: &Num, width: &Num) -> Option<&'static str> {
        // Neither takes a field with its own byte order.
        if self.item.fields().any(|field| field.attributes.endian.is_some()) {
            return None;
        }
        let has_dense = uses(rep.derivation(), &|rule| matches!(rule, Rule::Rank | Rule::MulCodes));
        let has_compact = has_dense || uses(rep.derivation(), &|rule| matches!(rule, Rule::Code));

        // They are run only for a type that is sure to be refused, so that no sound one pays for it.
        let room = width.known().filter(|width| size.known().is_some_and(|size| size > *width));
        let aligned = self.lowered.resolved.aligned.iter().map_to_vec(String::as_str);
        let candidates = [
            ("compact", Prog::compact_aligned(&aligned), has_compact),
            ("dense", Prog::dense_aligned(&aligned), has_dense),
        ];
        for (name, program, is_tried) in candidates {
            let mut may_fit = !is_tried;
            if let Some(room) = room {
                let Ok(other) = program.run(rep.source(), &Definitions::default()) else { continue };
                if let Some(bits) = other.target().size().and_then(|size| size.known()) {
                    may_fit = bits <= room;
                }
            }
            if may_fit {
                return Some(name);
            }
        }
        None
    }
}

/// Whether a derivation has a rule that is `wanted`.
fn uses(derivation: &Derivation, wanted: &dyn Fn(&Rule) -> bool) -> bool {
    match derivation {
        Derivation::Rule(rule) => wanted(rule),
        Derivation::Sym(inner) | Derivation::At(_, inner) => uses(inner, wanted),
        Derivation::Trans(steps) | Derivation::Cong(_, steps) => steps.iter().any(|step| uses(step, wanted)),
        _ => false,
    }
}
