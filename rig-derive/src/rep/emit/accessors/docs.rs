//! What an editor shows of an accessor: the field's own docs, and its bits.

use crate::rep::emit::context::Context;
use crate::rep::emit::context::fields::Occurrence;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::Num;
use rig_rep_core::model::layout::{Coding, Node, Place, Span};

/// The lowest bit and the width of a run, where the macro knows both.
type Run = Option<(u128, u128)>;

/// `span` is where the field lies in every variant, if it is known to have one.
pub fn of_field(cx: &Context<'_>, occurrences: &[Occurrence<'_>], span: Option<&Span>) -> TokenStream {
    let frame = (&Num::from(0), &cx.design.bits);
    let mut runs = Vec::new();
    match (span, occurrences) {
        (Some(span), _) => runs.push(run(cx, span, frame)),
        (None, [only]) if !cx.is_converted() => find(cx, cx.tree.nodes, &only.place, frame, &mut runs),
        _ => {}
    }
    let own = occurrences
        .iter()
        .filter_map(|own| own.declared)
        .map(|field| &field.docs)
        .find(|docs| !docs.is_empty());
    let own = own.into_iter().flatten();
    let bits = runs.into_iter().collect::<Option<_>>().and_then(|runs| in_words(cx, runs)).into_iter();
    quote!(#(#own)* #(#[doc = #bits])*)
}

fn run(cx: &Context<'_>, span: &Span, frame: (&Num, &Num)) -> Run {
    span.lowest_bit(frame, cx.item.attributes.is_msb_first()).known().zip(span.width.known())
}

/// Adds the runs that the part at `place` takes.
fn find(cx: &Context<'_>, nodes: &[Node], place: &Place, frame: (&Num, &Num), runs: &mut Vec<Run>) {
    let is_own = |node: &Node| node.place().is_some_and(|own| own.is_in(place));
    for node in nodes.iter().filter(|node| node.any(&mut |node| is_own(node))) {
        match node {
            Node::Leaf { at, coding: Coding::Plain, .. }
            | Node::Array { at, .. }
            | Node::Frame { at, endian: Some(_), .. } => runs.push(run(cx, at, frame)),
            Node::Scatter { pieces, .. } => runs.extend(pieces.iter().map(|piece| run(cx, &piece.at, frame))),
            Node::Frame { at, nodes, .. } => {
                let start = at.lowest_bit(frame, cx.item.attributes.is_msb_first());
                find(cx, nodes, place, (&start, &at.width), runs);
            }
            Node::Choice { arms, .. } if !is_own(node) => {
                arms.iter().for_each(|arm| find(cx, &arm.nodes, place, frame, runs))
            }
            _ => runs.push(None),
        }
    }
}

fn in_words(cx: &Context<'_>, mut runs: Vec<(u128, u128)>) -> Option<String> {
    runs.sort_unstable();
    runs.dedup();
    runs.dedup_by(|next, run| {
        let touches = run.0 + run.1 == next.0;
        run.1 += if touches { next.1 } else { 0 };
        touches
    });
    let text = |&(lowest, width): &(u128, u128)| {
        let first = cx.design.number_of(cx.item, lowest, width)?;
        Some(if width == 1 {
            first.to_string()
        } else {
            format!("{first}..={}", (first + width).checked_sub(1)?)
        })
    };
    let noun = match runs[..] {
        [] => return None,
        [(_, 1)] => "Bit",
        _ => "Bits",
    };
    Some(format!("\n {noun} {}.", runs.iter().map(text).collect::<Option<Vec<_>>>()?.join(", ")))
}
