//! Refusing what `auto` had to guess, at the field that it guessed for.

use super::Elaborator;
use crate::rep::lower::shape::{Field, ShapeKind};
use crate::rep::lower::spelled;
use crate::syntax::item;
use proc_macro2::Span;
use rig_rep_core::model::light::Set;
use rig_rep_core::model::{CheckError, Label, Rep};
use syn::ext::IdentExt;

impl<'a> Elaborator<'a> {
    /// `rep` is what the whole of `via` came to with those guesses.
    pub(super) fn nothing_is_guessed(
        &mut self,
        guesses: &[(Vec<Label>, CheckError)],
        rep: &Rep,
        span: Span,
    ) -> Option<()> {
        if guesses.is_empty() {
            return Some(());
        }
        let steps = spelled(&self.ok(rep.check(), span)?.normalised());
        // It may be long, so it is given once.
        let mut paste = format!("write `via = {steps}`");
        // Each element of a field, and each case that it is in, makes the same guess.
        let mut seen = Set::new();
        for (labels, error) in guesses {
            let field = self.field_at(labels);
            let innermost = labels.iter().rev().find_map(|label| label.field.as_deref());
            if !seen.insert((field.map(std::ptr::from_ref), innermost)) {
                continue;
            }
            let span = field.map_or_else(|| self.report.span(error.mark(), span), |field| field.span);
            self.report.error(span, format!("{error}\nhelp: or, to put it in the first of those, {paste}"));
            paste = "write the `via` that the first of these errors gives".into();
        }
        None
    }

    /// The item's own field that `labels` lead to or into.
    fn field_at(&self, labels: &[Label]) -> Option<&'a item::Field> {
        let outermost =
            labels.iter().find_map(|label| label.variant.as_deref()).filter(|_| self.item.is_enum);
        let name = labels.iter().find_map(|label| label.field.as_deref())?;
        let mut variants = self.item.variants.iter().zip(&self.adt.variants);
        let (variant, lowered) = variants
            .find(|(variant, _)| outermost.is_none_or(|outermost| variant.name.unraw() == outermost))?;

        let named = lowered.fields.iter().position(|field| field.name == name);
        let index = named.or_else(|| lowered.fields.iter().position(|field| inlines(field, name)))?;
        variant.fields.get(index)
    }
}

/// Whether a type that `field` inlines has a field of this name.
fn inlines(field: &Field, name: &str) -> bool {
    let mut found = false;
    field.shape.walk(&mut |shape| {
        found |= matches!(&shape.kind, ShapeKind::Adt(adt) if adt.fields().any(|inner| inner.name == name));
    });
    found
}
