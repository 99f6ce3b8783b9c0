//! Decoding an instruction set without a branch on its commonest forms: each is built, and one is kept.
//!
//! A `match` on the value would pay for all those forms and then branch after all. So this is for slices of
//! values, unless the type says `branches = avoid`.

use crate::rep::emit::context::{Tree, defined};
use crate::rep::emit::packing::{Checks, Choice, Failure, Form, Goal, Members, Unpacker};
use crate::rep::lower::shape::ShapeKind;
use crate::syntax::attributes::Branches;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use rig_rep_core::model::layout::{Arm, Coding, Node};
use rig_rep_core::model::light::{Gather, Set};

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
    let is_item = matches!(&shape.kind, ShapeKind::Adt(adt) if adt.path.is_some());
    let applies = is_item
        && !shape.is_validated()
        && !unpacker.generator.cx.is_const()
        && matches!(unpacker.goal, Goal::Value)
        && (MIN_ARMS..=MAX_ARMS).contains(&arms.len());
    let all = unpacker.generator.forms.as_ref().filter(|forms| applies && forms.are_tags_known())?;
    let tree = unpacker.tree();
    let forms =
        commonest(tree, arms, &all.forms, false).or_else(|| commonest(tree, arms, &all.forms, true))?;

    let exit = unpacker.failure.exit();
    let trusting =
        Unpacker { checks: Checks::None, failure: Failure::silent(exit.clone()), ..unpacker.clone() };
    let mut items = TokenStream::new();
    let mut conditions = TokenStream::new();
    let mut choices = Vec::new();
    let mut form_of_arm = vec![u8::MAX; arms.len()];
    for (index, Common { form, nested }) in (0u8..).zip(&forms) {
        for member in &form.members {
            form_of_arm[*member] = index;
        }
        let (item, value) = read_form(&trusting, choice, index.into(), form);
        items.extend(item);
        let preferred = quote!(__rt::prefer(__form == #index, #value, __chosen));
        if nested.is_empty() {
            choices.push(quote!(let __chosen = #preferred;));
            continue;
        }

        let mut seen = Set::new();
        let nested = nested.iter().filter(|ty| seen.insert(ty.to_string()));
        let is_total = quote!(#(__rt::is_total::<#nested>())&&*);
        conditions.extend(quote!(&& (#is_total || __form != #index)));
        choices.push(quote!(let __chosen = if #is_total { #preferred } else { __chosen };));
    }

    let count = forms.len() as u8;
    let ty = &shape.ty;
    let form_of_arm = Literal::byte_string(&form_of_arm);
    let choices = choices.iter().rev();
    let at = &unpacker.at;
    let is_wanted = match unpacker.generator.cx.item.attributes.branches {
        Branches::Avoid => quote!(true),
        _ => quote!(<#at as __rt::Position>::IS_BULK),
    };
    Some(quote! {{
        #selection
        #items
        '__built: {
            if const { __rt::IS_TUNED && #is_wanted && __rt::fits_a_register::<#ty>() } {
                let __form = match #form_of_arm.get(__arm as __rt::usize) {
                    __rt::Some(__form) => *__form,
                    __rt::None => #count
                };
                if __form < #count #conditions {
                    let __chosen = __rt::None;
                    #(#choices)*
                    break '__built (__rt::trusted(__chosen),);
                }
            }
            #dispatch
        }
    }})
}

/// A form that is built ahead.
struct Common<'a> {
    form: &'a Form<'a>,
    /// The types in it that must turn out to take any bits.
    nested: Vec<TokenStream>,
}

/// The commonest forms that can be built ahead, if they have fields and cover two thirds of the variants.
fn commonest<'a>(
    tree: Tree<'_>,
    arms: &[Arm],
    forms: &'a [Form<'a>],
    may_nest: bool,
) -> Option<Vec<Common<'a>>> {
    let mut commonest = Vec::new();
    let mut covered = 0;
    for form in forms.iter().filter(|form| !arms[form.members[0]].catch_all) {
        if commonest.len() == BUILT_AHEAD {
            break;
        }
        let Some(nested) = nested_types(tree, form.nodes.iter().copied()) else { continue };
        if may_nest || nested.is_empty() {
            covered += form.members.len();
            commonest.push(Common { form, nested });
        }
    }
    let has_fields = commonest.iter().any(|common| !common.form.nodes.is_empty());
    (has_fields && covered * 3 >= arms.len() * 2).then_some(commonest)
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
                ShapeKind::Opaque(leaf) if leaf.codec.is_none() => types.push(leaf.ty.clone()),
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
    let names = members.iter().map_to_vec(|member| format_ident!("V{member}"));
    let numbers = members.iter().map(|member| Literal::usize_unsuffixed(*member));
    let count = choice.arms.len();
    // The value is thrown away for an arm of another form, so any member will do there.
    let table = (0..count).map(|arm| &names[members.binary_search(&arm).unwrap_or(0)]);

    let items = quote! {
        enum #name {
            #(#names = #numbers),*
        }
        const #constant: &[#name; #count] = &[#(#name::#table),*];
    };
    let value = quote! {{
        #read
        let #vars = #fields;
        match #constant[__arm as __rt::usize] {
            #(#name::#names => #values,)*
        }
    }};
    (items, value)
}
