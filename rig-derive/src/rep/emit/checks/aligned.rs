//! The promise of `aligned`.

use crate::rep::emit::context::Context;
use crate::rep::emit::context::fields::{self, Named};
use crate::support::misspelling::suggest;
use crate::support::report::Report;
use proc_macro2::Ident;
use rig_rep_core::model::layout::{Node, Place, Span};
use rig_rep_core::model::{Condition, Num};
use rig_rep_core::shared::arith::Op;
use syn::ext::IdentExt;

/// Every bit that the field at `place` may start at, or none where it is part of a number.
fn starts(
    cx: &Context<'_>,
    nodes: &[Node],
    place: &Place,
    frame: (&Num, &Num),
    found: &mut Vec<Option<Num>>,
) {
    let holds = |node: &Node| node.place().is_some_and(|own| own.is_in(place));
    let Some(node) = nodes.iter().find(|node| node.any(&mut |node| holds(node))) else { return };
    let start = |span: &Span| span.lowest_bit(frame, cx.item.attributes.is_msb_first());
    match node {
        Node::Choice { arms, .. } if !holds(node) => {
            arms.iter().for_each(|arm| starts(cx, &arm.nodes, place, frame, found))
        }
        Node::Choice { arms, .. } => {
            let tag = arms.iter().flat_map(|arm| &arm.nodes).find_map(|node| match node {
                Node::Fixed { at, .. } | Node::Number { at, .. } => Some(start(at)),
                _ => None,
            });
            found.push(tag);
        }
        Node::Frame { at, endian: None, nodes } => starts(cx, nodes, place, (&start(at), &at.width), found),
        Node::Flag { at, bit, .. } => found.push(Some(start(at).plus(&u128::from(*bit).into()))),
        Node::Leaf { at, .. } | Node::Array { at, .. } | Node::Frame { at, .. } | Node::Powers { at, .. } => {
            found.push(Some(start(at)))
        }
        Node::Scatter { pieces, .. } => found.push(pieces.first().map(|piece| start(&piece.at))),
        Node::Number { at, .. } => {
            found.push((!node.any(&mut |node| node.place().is_some() && !holds(node))).then(|| start(at)))
        }
        _ => {}
    }
}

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
                let help =
                    suggest(&name.to_string(), &fields.iter().map(|field| field.name).collect::<Vec<_>>());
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
        let mut found = Vec::new();
        let variant = occurrence.arms.first().map(|(sum, arm)| cx.tree.shape_at(sum).arm_name(*arm));
        starts(cx, cx.tree.nodes, &occurrence.place, (&0.into(), &cx.design.bits), &mut found);
        let variant = variant.unwrap_or_else(|| cx.item.name.to_string());
        for start in found {
            let Some(start) = start else {
                return report.error(name.span(), format!("in `{variant}`, `{name}` is a digit of a larger number and has no offset\nhelp: use `via = compact`"));
            };
            offsets.push(start);
            places.push(format!("bit {{}} in `{variant}`"));
        }
    }
    let same = Num::apply(
        Op::Mul,
        offsets.iter().map(|offset| Num::apply(Op::Equal, [offset.clone(), offsets[0].clone()])),
    );
    let message = || {
        format!(
            "`{name}` is not at one offset: it starts at {}\nhelp: reorder or pad the fields before it, or use `via = compact`, which aligns it",
            places.join(", ")
        )
    };
    conditions.extend(report.require(same, &offsets.iter().collect::<Vec<_>>(), name.span(), message));
}
