//! The promise of `aligned`.

use crate::rep::emit::context::Context;
use crate::rep::emit::context::fields::{self, Named};
use crate::support::misspelling::suggest;
use crate::support::report::Report;
use proc_macro2::Ident;
use rig_rep_core::model::light::{Gather, PushAll};
use rig_rep_core::model::{Condition, Num};
use rig_rep_core::shared::arith::Op;
use syn::ext::IdentExt;

/// Keeps the promise of `aligned`: each of those fields is at one offset in every variant.
pub fn aligned(cx: &Context<'_>, conditions: &mut Vec<Condition>, report: &mut Report) {
    if cx.item.attributes.aligned.is_empty() {
        return;
    }
    let fields = fields::named(cx.item, cx.tree);
    for name in &cx.item.attributes.aligned {
        match fields.iter().find(|field| name.unraw() == field.name) {
            Some(field) if fields::is_always_there(cx.tree, &field.occurrences) => {
                aligned_field(cx, name, field, conditions, report)
            }
            Some(_) => report.error(
                name.span(),
                format!("`{name}` is not in every variant, so it cannot be read without the tag"),
            ),
            None => {
                let names = fields.iter().map_to_vec(|field| field.name);
                let help = suggest(&name.to_string(), &names);
                report.error(
                    name.span(),
                    format!("there is no field `{name}` with one type in every variant\n{help}"),
                );
            }
        }
    }
}

fn aligned_field(
    cx: &Context<'_>,
    name: &Ident,
    field: &Named<'_>,
    conditions: &mut Vec<Condition>,
    report: &mut Report,
) {
    let mut offsets = Vec::new();
    let mut places = Vec::new();
    for occurrence in &field.occurrences {
        let variant = match occurrence.arms.first() {
            Some((sum, arm)) => cx.tree.shape_at(sum).arm_name(*arm),
            None => cx.item.name.to_string(),
        };
        for start in cx.locator().starts_of(&occurrence.place) {
            let Some(start) = start else {
                let message = format!(
                    "in `{variant}`, `{name}` is a digit of a larger number and has no offset\n\
                     help: use `via = compact`"
                );
                return report.error(name.span(), message);
            };
            offsets.push(start);
            places.push(format!("bit {{}} in `{variant}`"));
        }
    }

    let is_the_first = |offset: &Num| Num::apply(Op::Equal, [offset.clone(), offsets[0].clone()]);
    let same = Num::apply(Op::Mul, offsets.iter().map(is_the_first));
    let message = || {
        format!(
            "`{name}` is not at one offset: it starts at {}\n\
             help: reorder or pad the fields before it, or use `via = compact`, which aligns it",
            places.join(", ")
        )
    };
    conditions.push_some(report.require(same, &offsets.iter().collect_vec(), name.span(), &message));
}
