//! Code that several arms of a choice have in common, which is emitted once before it.

use super::{Goal, Members, Unpacker};
use crate::rep::emit::context::{defined, nodes_of};
use crate::rep::emit::packing::Choice;
use crate::rep::lower::shape::ShapeKind;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rig_rep_core::model::Base;
use rig_rep_core::model::layout::{Arm, Node, Place, Span};
use rig_rep_core::model::light::Map;

/// A field is read before the choice if at least one arm in this many has it.
const SHARE: usize = 5;
/// With a copy of its form's code in more arms than this, a debug build has a huge stack frame.
const MAX_COPIES: usize = 256;

#[derive(Default)]
pub(super) struct Shared<'n> {
    pub code: TokenStream,
    /// The fields that have been read.
    vars: Map<(Base, &'n Span), Ident>,
    /// The arms whose fields a closure reads, each with its whole body.
    pub bodies: Map<usize, TokenStream>,
}

impl Unpacker<'_> {
    /// What the arms of a choice can share. They also define the `others` beside it.
    pub(super) fn shared<'n>(&self, choice: Choice<'n>, others: &[Place]) -> Shared<'n> {
        let mut shared = Shared::default();
        if !matches!(self.goal, Goal::Value) {
            return shared;
        }
        self.share_fields(choice.arms, &mut shared);
        if others.is_empty() && !self.generator.cx.is_const() {
            self.share_forms(choice, &mut shared);
        }
        shared
    }

    /// Reads the fields that many arms have, and that any bits are a value of.
    fn share_fields<'n>(&self, arms: &'n [Arm], shared: &mut Shared<'n>) {
        let enough = (arms.len() / SHARE).max(2);
        let mut counts = Map::new();
        for node in nodes_of(arms) {
            let (Some(key), Some(place)) = (self.tree().total_leaf(node), node.place()) else { continue };
            let count = counts.get_or_insert(key, 0);
            *count += 1;
            if *count == enough {
                let var = self.values.var(place);
                let read = self.read([node]);
                let name = format_ident!("{var}_shared");
                shared.code.extend(quote! {
                    let #name = {
                        #read
                        #var
                    };
                });
                shared.vars.insert(key, name);
            }
        }
    }

    /// The statement that defines a node's variable, if its field has been read already.
    pub(super) fn reuse(&self, shared: &Shared<'_>, node: &Node) -> Option<TokenStream> {
        if shared.vars.is_empty() {
            return None;
        }
        let shared = shared.vars.get(&self.tree().total_leaf(node)?)?;
        let var = self.values.var(node.place()?);
        Some(quote!(let #var = #shared;))
    }

    /// Adds a closure for the fields of each form that holds the user's own types, whose checks are slow to
    /// compile.
    ///
    /// Each variant keeps its own case. A jump by form and then by variant takes a third longer.
    fn share_forms(&self, choice @ Choice { shape, arms, .. }: Choice<'_>, shared: &mut Shared<'_>) {
        let Some(forms) = self.own_forms(choice).filter(|forms| !forms.are_many()) else { return };
        let ShapeKind::Adt(adt) = &shape.kind else { return };
        let in_closure = self.failing(self.failure.in_closure());
        let exit = self.failure.exit();
        let inline = match arms.len() {
            ..=MAX_COPIES => quote!(#[inline(always)]),
            _ => quote!(#[cfg_attr(not(debug_assertions), inline(always))]),
        };
        for members in forms.by_names(adt).unwrap_or_default() {
            let nodes = &arms[members[0]].nodes;
            let holds_nested_type = |node: &Node| node.any(&mut |node| self.tree().is_nested_type(node));
            if members.len() == 1 || !nodes.iter().any(holds_nested_type) {
                continue;
            }

            let inner = in_closure.in_arm(choice, &members);
            let name = format_ident!("__read_form{}", members[0]);
            let read = inner.payload(choice, nodes, shared);
            let Members { vars, fields, values } = inner.members(choice, &members, &defined(nodes));
            // A closure can have an attribute as part of a tuple, but not alone.
            shared.code.extend(quote! {
                let (#name,) = (#inline |__e: &mut __rt::Fault| {
                    #read
                    __rt::Some(#fields)
                },);
            });
            for (member, value) in members.into_iter().zip(values) {
                let body = quote! {
                    let __rt::Some(#vars) = #name(__e) else { #exit };
                    (#value,)
                };
                shared.bodies.insert(member, body);
            }
        }
    }
}
