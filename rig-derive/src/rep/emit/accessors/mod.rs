//! Getters, setters and tests for the variant, on the packed form.

mod direct;
mod docs;
mod fields;
mod methods;
mod overwrite;
mod source;
mod tags;
mod update;
mod variants;

pub use tags::{known, tagged};
pub use update::update;

use super::context::Context;
use super::context::fields::{Named, named};
use super::packing::Generator;
use crate::syntax::attributes::Permission;
use fields::Accessors;
use methods::{Block, Methods, claim, home};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use rig_rep_core::model::layout::{Node, Place};
use std::collections::HashSet;

/// The type that has the accessors as its methods.
pub fn fields_type(generator: &Generator<'_>) -> TokenStream {
    let cx = generator.cx;
    let fields = stored_fields(cx);
    let mut taken: HashSet<String> = fields.iter().map(|field| field.name.into()).collect();
    let mut methods = Methods::new(cx);
    let mut setters = Vec::new();
    let blocks = if cx.is_const() { &[Block::Getters, Block::ConstGetters][..] } else { &[Block::Getters] };
    for field in &fields {
        let accessors = Accessors::new(generator, field);
        let has = |permission| field.occurrences.iter().any(|occurrence| occurrence.permission == permission);
        if !has(Permission::WriteOnly) {
            for block in blocks {
                methods.add(accessors.getter(*block));
            }
        }
        let is_guarded = field.occurrences.iter().any(|occurrence| occurrence.is_guarded);
        if !has(Permission::ReadOnly) && !is_guarded {
            let stem = field.name.strip_prefix('_').unwrap_or(field.name);
            setters.push((claim(format!("set_{stem}"), accessors.span, &mut taken), stem, accessors));
        }
    }
    variants::tests(generator, &mut methods, blocks, &mut taken);
    // These names come last, and are left out where they are taken.
    let has_owner = cx.byte_count().is_some();
    for (setter, stem, accessors) in setters {
        let name = format!("with_{stem}");
        let builder =
            (has_owner && taken.insert(name.clone())).then(|| Ident::new(&name, home(&name, accessors.span)));
        accessors.add_setters(&mut methods, setter, builder);
    }
    if let Some(method) = const_to_bits(cx).filter(|_| !taken.contains("to_bits")) {
        methods.push(Block::ConstGetters, method);
    }
    methods.define()
}

/// The named fields, without the occurrences in variants that have no values.
fn stored_fields<'a>(cx: &Context<'a>) -> Vec<Named<'a>> {
    let mut fields = if Node::is_dead(cx.tree.nodes) { Vec::new() } else { named(cx.item, cx.tree) };
    if fields.is_empty() {
        return fields;
    }
    let places = all_places(cx.tree.nodes);
    let has_nodes = |field: &Place| {
        let next = places.get(places.partition_point(|place| *place < field));
        next.is_some_and(|place| place.is_in(field))
    };
    for field in &mut fields {
        field.occurrences.retain(|occurrence| has_nodes(&occurrence.place));
    }
    fields.retain(|field| !field.occurrences.is_empty());
    fields
}

fn const_to_bits(cx: &Context<'_>) -> Option<TokenStream> {
    let word = cx.word_type().filter(|_| cx.is_const())?;
    Some(quote! {
        /// `Packed::to_bits`, as a `const fn`.
        #[inline]
        pub const fn to_bits(&self) -> #word {
            __rt::ConstFns::<#word>::wrap(self.0.word())
        }
    })
}

/// The places that have nodes, in order.
fn all_places(nodes: &[Node]) -> Vec<&Place> {
    let mut places = Vec::new();
    let mut pending = vec![nodes];
    while let Some(nodes) = pending.pop() {
        places.extend(nodes.iter().filter_map(Node::place));
        pending.extend(nodes.iter().flat_map(Node::lists));
    }
    places.sort_unstable();
    places
}
