//! Code that several arms of a choice have in common, which is emitted once before it.

use super::{Goal, Members, Unpacker};
use crate::rep::emit::context::defined;
use crate::rep::emit::packing::Choice;
use crate::rep::lower::shape::Kind;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rig_rep_core::model::Base;
use rig_rep_core::model::layout::{Arm, Node, Span};
use std::collections::HashMap;

/// A field is read before the choice if at least one arm in this many has it.
const SHARE: usize = 5;

#[derive(Default)]
pub(super) struct Shared<'n> {
    pub code: TokenStream,
    /// The fields that have been read.
    vars: HashMap<(Base, &'n Span), Ident>,
    /// The arms whose fields a closure reads, each with its whole body.
    pub bodies: HashMap<usize, TokenStream>,
}

impl Unpacker<'_> {
    /// Reads the fields that many arms have, and that any bits are a value of.
    pub(super) fn shared<'n>(&self, arms: &'n [Arm]) -> Shared<'n> {
        let mut shared = Shared::default();
        let mut counts = HashMap::<_, usize>::new();
        let nodes = arms.iter().flat_map(|arm| &arm.nodes).filter(|_| matches!(self.goal, Goal::Value));
        for (node, key) in nodes.filter_map(|node| Some((node, self.tree().total_leaf(node)?))) {
            let count = counts.entry(key).or_default();
            *count += 1;
            if let (true, Some(place)) = (*count == (arms.len() / SHARE).max(2), node.place()) {
                let var = self.values.var(place);
                let read = self.read([node]);
                let name = format_ident!("{var}_shared");
                shared.code.extend(quote!(let #name = { #read #var };));
                shared.vars.insert(key, name);
            }
        }
        shared
    }

    pub(super) fn reuse(&self, shared: &Shared<'_>, node: &Node) -> Option<TokenStream> {
        let shared = shared.vars.get(&self.tree().total_leaf(node).filter(|_| !shared.vars.is_empty())?)?;
        let var = self.values.var(node.place()?);
        Some(quote!(let #var = #shared;))
    }

    /// Adds a closure for the fields of each form that holds the user's own types, whose checks are slow to compile.
    ///
    /// Each variant keeps its own case. A jump by form and then by variant takes a third longer.
    pub(super) fn share_forms(
        &self,
        choice @ Choice { shape, arms, .. }: Choice<'_>,
        shared: &mut Shared<'_>,
    ) {
        let applies = matches!(self.goal, Goal::Value) && !self.generator.cx.is_const();
        let forms = self.own_forms(choice).filter(|forms| applies && !forms.are_many());
        let (Some(forms), Kind::Adt(adt)) = (forms, &shape.kind) else { return };
        let is_nested = |node: &Node| {
            node.place().is_some_and(|place| matches!(self.tree().shape_at(place).kind, Kind::Opaque(_)))
        };
        let in_closure = Self { failure: self.failure.in_closure(), ..self.clone() };
        let exit = self.failure.exit();
        for members in forms.by_names(adt).into_iter().flatten().filter(|members| members.len() > 1) {
            let nodes = &arms[members[0]].nodes;
            if !nodes.iter().any(|node| node.any(&mut |node| is_nested(node))) {
                continue;
            }
            let inner = in_closure.in_arm(choice, &members);
            let name = format_ident!("__read_form{}", members[0]);
            let read = inner.payload(choice, nodes, shared);
            let Members { vars, fields, values } = inner.members(choice, &members, &defined(nodes));
            // A closure can have an attribute as part of a tuple, but not alone.
            shared.code.extend(quote! {
                let (#name,) = (#[inline(always)] |__e: &mut __rt::Fault| { #read __rt::Some(#fields) },);
            });
            let body = |value| quote!(let __rt::Some(#vars) = #name(__e) else { #exit }; (#value,));
            shared.bodies.extend(members.into_iter().zip(values.into_iter().map(body)));
        }
    }
}
