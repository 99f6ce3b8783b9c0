//! Decoding an instruction set without a branch on its commonest forms: each is built, and one is kept.

use crate::rep::emit::context::{Tree, defined};
use crate::rep::emit::packing::{Checks, Choice, Failure, Form, Goal, Members, Unpacker};
use crate::rep::lower::shape::Kind;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use rig_rep_core::model::layout::{Coding, Node};
use std::collections::HashSet;

/// With fewer variants than this, a jump to each is as good.
const MIN_ARMS: usize = 8;
/// Each form has a table with an entry for every variant.
const MAX_ARMS: usize = 256;
/// How many of the commonest forms are all built, and then chosen among without a branch.
const BUILT_AHEAD: usize = 4;

pub fn read(
    unpacker: &Unpacker<'_>,
    choice @ Choice { shape, arms, .. }: Choice<'_>,
    selection: &TokenStream,
    dispatch: &TokenStream,
) -> Option<TokenStream> {
    let is_own = matches!(&shape.kind, Kind::Adt(adt) if adt.path.is_some()) && !shape.is_validated();
    let applies = is_own
        && !unpacker.generator.cx.is_const()
        && matches!(unpacker.goal, Goal::Value)
        && (MIN_ARMS..=MAX_ARMS).contains(&arms.len());
    let all = unpacker.generator.forms.as_ref().filter(|forms| applies && forms.are_tags_known())?;
    let commonest = |may_nest: bool| {
        let forms = all.forms.iter().filter(|form| !arms[form.members[0]].catch_all);
        let forms =
            forms.filter_map(|form| Some((form, nested_types(unpacker.tree(), form.nodes.iter().copied())?)));
        let forms: Vec<_> =
            forms.filter(|(_, nested)| may_nest || nested.is_empty()).take(BUILT_AHEAD).collect();
        let covered: usize = forms.iter().map(|(form, _)| form.members.len()).sum();
        (covered * 3 >= arms.len() * 2 && forms.iter().any(|(form, _)| !form.nodes.is_empty()))
            .then_some(forms)
    };
    let forms = commonest(false).or_else(|| commonest(true))?;
    let trusting = Unpacker {
        checks: Checks::None,
        failure: Failure::silent(unpacker.failure.exit().clone()),
        ..unpacker.clone()
    };
    let mut items = TokenStream::new();
    let mut tests = TokenStream::new();
    let mut choices = Vec::new();
    let mut form_of = vec![u8::MAX; arms.len()];
    for (index, (form, nested)) in (0u8..).zip(&forms) {
        form.members.iter().for_each(|member| form_of[*member] = index);
        let (item, value) = read_form(&trusting, choice, index.into(), form);
        let choice = quote!(__rt::prefer(__form == #index, #value, __chosen));
        items.extend(item);
        if nested.is_empty() {
            choices.push(quote!(let __chosen = #choice;));
            continue;
        }
        let mut seen = HashSet::new();
        let nested = nested.iter().filter(|ty| seen.insert(ty.to_string()));
        let is_total = quote!(#(__rt::is_total::<#nested>())&&*);
        tests.extend(quote!(&& (#is_total || __form != #index)));
        choices.push(quote!(let __chosen = if #is_total { #choice } else { __chosen };));
    }
    let count = forms.len() as u8;
    let exit = unpacker.failure.exit();
    let ty = &shape.ty;
    let form_of = Literal::byte_string(&form_of);
    let choices = choices.iter().rev();
    Some(quote!({
        #selection
        #items
        let __form = match #form_of.get(__arm as __rt::usize) { __rt::Some(__form) => *__form, __rt::None => #count };
        if __rt::IS_TUNED && __rt::fits_a_register::<#ty>() && __form < #count #tests {
            let __chosen = __rt::None;
            #(#choices)*
            (__rt::trusted(__chosen),)
        } else {
            let __rt::Some(__v) = __rt::as_a_whole(#[inline(always)] || __rt::Some(#dispatch)) else { #exit };
            __v
        }
    }))
}

/// Only what cannot fail, and runs none of the user's code, may be read on the off chance. This gives the
/// types that the compiler must find to be so, unless the nodes are known not to be.
fn nested_types<'n>(tree: Tree<'_>, nodes: impl IntoIterator<Item = &'n Node>) -> Option<Vec<TokenStream>> {
    let mut types = Vec::new();
    for node in nodes {
        match node {
            Node::Live(_) => {}
            _ if node.has_copy() => return None,
            Node::Scatter { nodes, .. } | Node::Frame { nodes, .. } => {
                types.extend(nested_types(tree, nodes)?)
            }
            _ if tree.total_leaf(node).is_some() => {}
            Node::Leaf { place, coding: Coding::Plain, .. } => match &tree.shape_at(place).kind {
                Kind::Opaque(leaf) if leaf.codec.is_none() => types.push(leaf.ty.clone()),
                _ => return None,
            },
            _ => return None,
        }
    }
    Some(types)
}

/// A field-less enum of the form's variants, and the expression for variant `__arm` if it is one.
/// They have the same discriminants, so the compiler makes a match from one to the other a copy.
fn read_form(
    unpacker: &Unpacker<'_>,
    choice: Choice<'_>,
    index: usize,
    Form { members, nodes }: &Form<'_>,
) -> (TokenStream, TokenStream) {
    let name = format_ident!("__Form{index}");
    let constant = format_ident!("__FORM{index}");
    let read = unpacker.read(nodes.iter().copied());
    let Members { vars, fields, values } = unpacker.members(choice, members, &defined(nodes.iter().copied()));
    let (names, numbers): (Vec<_>, Vec<_>) =
        members.iter().map(|member| (format_ident!("V{member}"), Literal::usize_unsuffixed(*member))).unzip();
    let count = choice.arms.len();
    let table = (0..count).map(|arm| &names[members.binary_search(&arm).unwrap_or(0)]);
    let item = quote!(enum #name { #(#names = #numbers),* } const #constant: &[#name; #count] = &[#(#name::#table),*];);
    (
        item,
        quote!({ #read let #vars = #fields; match #constant[__arm as __rt::usize] { #(#name::#names => #values,)* } }),
    )
}
