//! Getters, setters and tests for the variant, on the packed form.

mod direct;
mod fields;
mod methods;
mod source;
mod update;
mod variants;

pub use update::update;
pub use variants::known;

use super::codec::Codec;
use super::context::fields::{is_always_there, named};
use direct::Sites;
use fields::{access, getter, setter};
use methods::{Methods, add_method, claim, define};
use proc_macro2::TokenStream;
use rig_rep_core::model::layout::{Node, Place};
use std::collections::HashSet;

/// The type that has the accessors as its methods.
pub fn fields_type(codec: &Codec<'_>) -> TokenStream {
    let cx = codec.cx;
    let mut fields = if Node::is_dead(cx.tree.nodes) { Vec::new() } else { named(cx.item, cx.tree) };
    let places = if fields.is_empty() { Vec::new() } else { all_places(cx.tree.nodes) };
    fields.iter_mut().for_each(|field| {
        field.occurrences.retain(|own| {
            places
                .get(places.partition_point(|place| **place < own.place))
                .is_some_and(|place| place.is_in(&own.place))
        })
    });
    fields.retain(|field| !field.occurrences.is_empty());
    let mut taken: HashSet<String> = fields.iter().map(|field| field.name.into()).collect();
    let mut methods = Methods::default();
    for field in &fields {
        let (access, is_total) =
            (access(&field.occurrences), is_always_there(cx.tree, &field.occurrences, 0));
        let sites = Sites::new(codec, field, is_total);
        add_method(cx, &mut methods, getter(codec, field, &access, sites.as_ref(), is_total));
        if !field.occurrences.iter().any(|occurrence| occurrence.is_guarded) {
            let name =
                claim(format!("set_{}", field.name.strip_prefix('_').unwrap_or(field.name)), &mut taken);
            add_method(cx, &mut methods, setter(codec, name, field, &access, sites.as_ref(), is_total));
        }
    }
    variants::tests(codec, &mut methods, &mut taken);
    define(cx, methods)
}

/// The places that have nodes, in order.
fn all_places(nodes: &[Node]) -> Vec<&Place> {
    let (mut places, mut pending) = (Vec::new(), vec![nodes]);
    while let Some(nodes) = pending.pop() {
        places.extend(nodes.iter().filter_map(Node::place));
        pending.extend(nodes.iter().flat_map(Node::lists));
    }
    places.sort_unstable();
    places
}
