//! Encoding an instruction set without a branch between its commonest forms.
//!
//! The code of each runs, on the value if it has that form and otherwise on a blank that packs to zeros.

use super::small::blank_arm;
use crate::rep::emit::context::{Tree, Word, any_of_variant};
use crate::rep::emit::packing::{Choice, Form, Packer};
use crate::rep::lower::shape::ShapeKind;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::layout::Node;
use rig_rep_core::model::light::Gather;

/// With fewer variants, a jump by form is as good. With more, to test for a form takes a jump itself.
const ARMS: std::ops::RangeInclusive<usize> = 8..=64;
/// How many forms are merged.
const MERGED: usize = 2;

/// `plain` writes the operands of any variant.
pub fn write(
    packer: &Packer<'_>,
    choice @ Choice { shape, place, arms, .. }: Choice<'_>,
    plain: &TokenStream,
) -> Option<TokenStream> {
    let cx = packer.generator.cx;
    let ShapeKind::Adt(adt) = &shape.kind else { return None };
    let all =
        packer.generator.forms.as_ref().filter(|_| choice.is_of_item(cx) && ARMS.contains(&arms.len()))?;
    let bits = &cx.design.bits;
    let fills_a_word = matches!(cx.tree.nodes, [Node::Choice { .. }]) && bits.known()? <= 64;
    if !fills_a_word || cx.is_converted() || all.forms.len() < MERGED {
        return None;
    }
    let forms = all.forms[..MERGED].iter().map_to_vec(first_run);
    let covered: usize = forms.iter().map(|form| form.members.len()).sum();
    let has_blank = |form: &Form<'_>| {
        !form.nodes.is_empty() && form.nodes.iter().all(|node| is_zero_if_blank(cx.tree, node))
    };
    if 5 * covered < 3 * arms.len() || !forms.iter().all(has_blank) {
        return None;
    }

    let value = packer.values.scrutinee(shape, place);
    let word = Word::of(bits);
    let mut tests = Vec::new();
    let mut words = Vec::new();
    for form in &forms {
        let blank = blank_arm(packer.values.item, shape, form.members[0])?;
        let patterns = form.members.iter().map_to_vec(|member| any_of_variant(adt, *member));
        let is_of_form = quote!(__rt::matches!(#value, #(#patterns)|*));
        let operands = packer.word(bits, &|inner| inner.write(form.nodes.iter().copied()));
        let case = packer.form_case(choice, adt, form, &quote!(#operands as #word));
        // A match on this always takes its first arm, so it is never mispredicted.
        words.push(quote! {
            match __rt::select_unpredictable(#is_of_form, #value, #blank) {
                #case
                _ => {
                    __rt::cold_path();
                    0
                }
            }
        });
        tests.push(is_of_form);
    }
    let put = word.put(&packer.at, &quote!(#((#words))|*));
    Some(quote! {
        if __rt::IS_TUNED && (#(#tests)|*) {
            #put
        } else {
            #plain
        }
    })
}

/// The first variants of a form, as far as they follow each other, which one compare tests for.
fn first_run<'n>(Form { members, nodes }: &Form<'n>) -> Form<'n> {
    let run = members.chunk_by(|member, next| member + 1 == *next).next();
    Form { members: run.unwrap_or_default().to_vec(), nodes: nodes.clone() }
}

fn is_zero_if_blank(tree: Tree<'_>, node: &Node) -> bool {
    match node {
        Node::Scatter { nodes, .. } => nodes.iter().all(|node| is_zero_if_blank(tree, node)),
        _ => tree.total_leaf(node).is_some(),
    }
}
