//! Where the attributes for words and registers may stand. One function for each rule.

use crate::rep::lower::shape::{Adt, ShapeKind};
use crate::rep::lower::{Lowered, Target};
use crate::support::report::Report;
use crate::syntax::item::Item;
use rig_rep_core::model::Base;

pub fn check(item: &Item, adt: &Adt, lowered: &Lowered, report: &mut Report) {
    words_need_an_integer(item, lowered, report);
    target_type_has_the_bits(item, lowered, report);
    flags_can_be_withheld(item, adt, report);
}

fn words_need_an_integer(item: &Item, lowered: &Lowered, report: &mut Report) {
    let is_in_error = lowered.target.is_none() && item.attributes.target.is_some();
    if is_in_error || matches!(lowered.target, Some((Target::Word(..), _))) {
        return;
    }
    let flag =
        item.fields().find_map(|field| Some((field.attributes.flag?, field.attributes.permission.name())));
    if let Some((span, name)) = item.attributes.of_a_word().or(flag) {
        report.error(
            span,
            format!(
                "`{name}` is about the type's integer, but it has none: give it `target = u32`, \
             or another integer"
            ),
        );
    }
}

fn target_type_has_the_bits(item: &Item, lowered: &Lowered, report: &mut Report) {
    let Some((Target::Type { .. }, _)) = lowered.target else { return };
    let words = item.fields().filter_map(|field| Some((field.attributes.word?, "word")));
    for (span, name) in words.chain(item.attributes.keeps_padding.map(|span| (span, "padding = keep"))) {
        report.error(span, format!("this type takes its target's bytes: state `{name}` on the target"));
    }
}

fn flags_can_be_withheld(item: &Item, adt: &Adt, report: &mut Report) {
    for (field, lowered) in item.fields().zip(adt.fields()) {
        let Some(span) = field.attributes.flag else { continue };
        let name = field.attributes.permission.name();
        let mut has_zero = true;
        lowered.shape.walk(&mut |part| {
            has_zero &= match &part.kind {
                ShapeKind::Base(base) => matches!(base, Base::Bool | Base::Unsigned(_)),
                kind => matches!(kind, ShapeKind::Opaque(_) | ShapeKind::Array(..) | ShapeKind::Tuple(_)),
            }
        });
        if item.is_enum || item.attributes.via.is_some() || item.attributes.ordered.is_some() {
            report.error(
                span,
                format!(
                    "`{name}` needs a field with bits of its own in every word: \
                 use a struct without `via` or `ordered`"
                ),
            );
        } else if !has_zero || field.attributes.inline.is_some() {
            report.error(
                span,
                format!(
                    "a field that is `{name}` is a `bool`, an unsigned integer, \
                 a type of your own that is not inlined, or an array of those"
                ),
            );
        }
    }
}
