//! Packing a small enum without a branch on its variant.
//!
//! Every arm's code runs, on the value if it is that arm and otherwise on a blank that packs to
//! zeros, and the results are merged. Choosing a reference is a conditional move, where choosing
//! values would come out as a branch. That wins where the variants are shuffled, and loses less
//! where they are not.

use super::small::{blank_arm, is_small};
use crate::rep::emit::context::{Word, nodes_of};
use crate::rep::emit::packing::{Choice, Packer};
use crate::rep::lower::shape::{Shape, ShapeKind};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rig_rep_core::model::Num;
use rig_rep_core::model::layout::{Arm, Coding, Node, Span};
use rig_rep_core::model::light::{Gather, PushAll, sort_by_key};

/// Bits that are merged in a register and stored at once.
struct Cell {
    at: Span,
    /// For a tag, its constant in each arm. A blank's flags are clear, so flags flip bits of that.
    tags: Option<Vec<u128>>,
    /// Each leaf or flag, with its arm and its span within the cell.
    parts: Vec<(usize, Node)>,
}

pub fn write(
    packer: &Packer<'_>,
    choice @ Choice { place, arms, .. }: Choice<'_>,
    plain: &TokenStream,
) -> Option<TokenStream> {
    let is_inside = |node: &Node| node.place().is_none_or(|inner| inner.is_in(place));
    if !is_small(packer.values.tree, arms) || !nodes_of(arms).into_iter().all(is_inside) {
        return None;
    }
    let has_payload = |arm: &usize| arms[*arm].nodes.iter().any(|node| node.place().is_some());
    let filled: Vec<usize> = (0..arms.len()).filter(has_payload).collect_vec();
    let mut cells = leaf_cells(arms)?;
    cells.extend(tag_cells(arms));

    let mut code = TokenStream::new();
    for &arm in &filled {
        code.extend(words_of_arm(packer, choice, &cells, arm)?);
    }
    for (index, Cell { at, tags, .. }) in cells.iter().enumerate() {
        let ty = Word::of(&at.width);
        let at = packer.part(at);
        let words = filled.iter().map(|arm| word_name(*arm, index));
        code.extend(match tags {
            None => ty.set(&at, &quote!(#(#words)|*)),
            Some(tags) => {
                let tags = tags.iter().map_to_vec(|tag| Num::from(*tag));
                let tag = packer.tag(choice, ty, &tags);
                ty.put(&at, &quote!(#tag #(^ #words)*))
            }
        });
    }
    Some(quote! {
        if __rt::IS_TUNED {
            #code
        } else {
            #plain
        }
    })
}

/// The variable for what an arm puts in a cell.
fn word_name(arm: usize, cell: usize) -> Ident {
    format_ident!("__cell{arm}_{cell}")
}

/// The statements that define those variables for one arm. They are zero if the value is another arm.
fn words_of_arm(
    packer: &Packer<'_>,
    Choice { shape, place, .. }: Choice<'_>,
    cells: &[Cell],
    arm: usize,
) -> Option<TokenStream> {
    let values = packer.values;
    let value = values.scrutinee(shape, place);
    let (pattern, bind) = values.arm_pattern(shape, place, arm);
    let blank = blank_arm(values.item, shape, arm)?;
    let names = (0..cells.len()).map(|cell| word_name(arm, cell));
    let words = cells.iter().map(|cell| word_of_arm(packer, cell, arm));
    // A match on this always takes its first arm, so it is never mispredicted.
    let chosen = quote!(__rt::select_unpredictable(__rt::matches!(#value, #pattern), #value, #blank));

    // One reference stands for many fields, which keeps even that match small.
    if let Some(blank) = inlined_struct(shape, arm) {
        let var = values.var(&place.child(arm as u32));
        return Some(quote! {
            let #var = match #chosen {
                #pattern => #var,
                _ => {
                    __rt::cold_path();
                    const { &#blank }
                }
            };
            #bind
            let (#(#names,)*) = (#(#words,)*);
        });
    }

    let zeros = cells.iter().map(|_| quote!(0));
    Some(quote! {
        let (#(#names,)*) = match #chosen {
            #pattern => {
                #bind
                (#(#words,)*)
            }
            _ => {
                __rt::cold_path();
                (#(#zeros,)*)
            }
        };
    })
}

/// What one arm puts in a cell.
fn word_of_arm(packer: &Packer<'_>, cell: &Cell, arm: usize) -> TokenStream {
    let parts = cell.parts.iter().filter(|(owner, _)| *owner == arm).map(|(_, node)| node);
    let ty = Word::of(&cell.at.width);
    let word = packer.word(&cell.at.width, &|inner| inner.write(parts.clone()));
    quote!(#word as #ty)
}

/// The blank of a variant's payload, if that is one inlined struct.
fn inlined_struct(shape: &Shape, arm: usize) -> Option<TokenStream> {
    let ShapeKind::Adt(adt) = &shape.kind else { return None };
    let [only] = &adt.variants[arm].fields[..] else { return None };
    only.shape.blank().filter(|_| matches!(only.shape.kind, ShapeKind::Adt(_)))
}

fn numbered(arms: &[Arm]) -> impl Iterator<Item = (usize, &Node)> {
    arms.iter().enumerate().flat_map(|(index, arm)| arm.nodes.iter().map(move |node| (index, node)))
}

/// The leaves, in cells of those that overlap or that fit a small word together.
fn leaf_cells(arms: &[Arm]) -> Option<Vec<Cell>> {
    let mut leaves = Vec::new();
    for (arm, node) in numbered(arms) {
        if let Node::Leaf { place, at, .. } = node {
            leaves.push((at.offset.known()?, at.width.known()?, arm, place, at));
        }
    }
    sort_by_key(&mut leaves, |leaf| leaf.0);
    let mut cells = Vec::<Cell>::new();
    let mut start = 0;
    let mut end = 0;
    for (offset, width, arm, place, at) in leaves {
        let outgrows_a_word = offset == end && offset + width - start > 32;
        if cells.is_empty() || offset > end || outgrows_a_word {
            cells.push(Cell { at: at.clone(), tags: None, parts: Vec::new() });
            start = offset;
        }
        end = end.max(offset + width);
        let cell = cells.last_mut().filter(|cell| cell.at.absolute == at.absolute && end - start <= 128)?;
        cell.at.width = (end - start).into();
        let at = Span { offset: (offset - start).into(), ..at.clone() };
        cell.parts.push((arm, Node::Leaf { place: place.clone(), at, coding: Coding::Plain }));
    }
    Some(cells)
}

/// The constants and the flags, in a cell for each span.
fn tag_cells(arms: &[Arm]) -> Vec<Cell> {
    let mut cells = Vec::<Cell>::new();
    for (arm, node) in numbered(arms) {
        let (at, bits, flag) = match node {
            Node::Fixed { at, value, .. } => (at, value.known().unwrap_or(0), None),
            Node::Flag { place, at, bit, inverted } => {
                let in_cell = Span { offset: 0.into(), ..at.clone() };
                let flag = Node::Flag { place: place.clone(), at: in_cell, bit: *bit, inverted: false };
                (at, u128::from(*inverted) << bit, Some(flag))
            }
            _ => continue,
        };
        let index = cells.iter().position(|cell| cell.at == *at).unwrap_or_else(|| {
            cells.push(Cell { at: at.clone(), tags: Some(vec![0; arms.len()]), parts: Vec::new() });
            cells.len() - 1
        });
        cells[index].tags.iter_mut().for_each(|tags| tags[arm] |= bits);
        cells[index].parts.push_some(flag.map(|flag| (arm, flag)));
    }
    cells
}
