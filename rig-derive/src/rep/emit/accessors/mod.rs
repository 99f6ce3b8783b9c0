//! Getters, setters, and the variant with its tag and its payload, on the packed form.

mod direct;
mod docs;
mod fields;
mod methods;
mod names;
mod overwrite;
mod payloads;
mod source;
mod stored_tag;
mod tags;
mod types;
mod update;
mod variants;

pub use tags::{known, tagged};
pub use update::update;

use super::context::Context;
use super::context::fields::{Named, named};
use super::packing::Generator;
use crate::syntax::attributes::Permission;
use fields::Accessors;
use methods::{Block, Methods};
use names::{claim, home, is_method_of_packed_form};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use rig_rep_core::model::layout::{Node, Place};
use rig_rep_core::model::light::{PushAll, Set, sort};

/// The type that has the accessors as its methods.
pub fn fields_type(generator: &Generator<'_>) -> TokenStream {
    let cx = generator.cx;
    let fields = stored_fields(cx);
    let mut taken = Set::new();
    for field in &fields {
        taken.insert(field.name.to_string());
    }
    let mut methods = Methods::new(cx);
    let mut setters = Vec::new();
    let mut hidden = Vec::new();
    let mut getters = Set::new();
    let blocks = if cx.is_const() { &[Block::Getters, Block::ConstGetters][..] } else { &[Block::Getters] };
    for field in &fields {
        let accessors = Accessors::new(generator, field);
        let has = |permission| field.occurrences.iter().any(|occurrence| occurrence.permission == permission);
        if !has(Permission::WriteOnly) {
            for block in blocks {
                methods.add(accessors.getter(*block));
            }
            getters.insert(field.name);
            if is_method_of_packed_form(field.name) {
                hidden.push(field);
            }
        }
        let is_guarded = field.occurrences.iter().any(|occurrence| occurrence.is_guarded);
        if !has(Permission::ReadOnly) && !is_guarded {
            let stem = field.name.strip_prefix('_').unwrap_or(field.name);
            setters.push((claim(format!("set_{stem}"), accessors.span, &mut taken), stem, accessors));
        }
    }
    let indices = variants::tests(generator, &mut methods, blocks, &mut taken);
    let note = second_getters(generator, &hidden, blocks, &mut methods, &mut taken);

    // These names are left out where they are taken.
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
    // These claim their names last, so that no other accessor's name depends on them.
    if let Some(indices) = &indices {
        stored_tag::getter(generator, indices, &mut methods, &mut taken);
        payloads::getters(generator, indices, &getters, &mut methods, &mut taken);
    }
    let fields_type = methods.define();
    quote! {
        #fields_type
        #note
    }
}

/// Adds a getter for each field whose first one another method hides. It gives an item that lists them on
/// the type's rustdoc page, where accessors do not show.
fn second_getters<'a>(
    generator: &'a Generator<'a>,
    hidden: &[&'a Named<'a>],
    blocks: &[Block],
    methods: &mut Methods<'_>,
    taken: &mut Set<String>,
) -> Option<TokenStream> {
    if hidden.is_empty() {
        return None;
    }
    let mut note = String::from("# Getters\n\nA packed form has other methods of these fields' names.\n");
    for field in hidden {
        let accessors = Accessors::new(generator, field);
        // The first getter has taken the field's own name, so this one gains an underscore.
        let name = claim(field.name.into(), accessors.span, taken);
        note += &format!("\n- Read `{}` with `{name}()`.", field.name);
        for block in blocks {
            methods.add(accessors.second_getter(*block, name.clone()));
        }
    }

    let head = generator.cx.implement_plainly(&generator.cx.item.ty);
    Some(quote! {
        #[doc = #note]
        #head {}
    })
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
        for node in nodes {
            places.push_some(node.place());
            pending.extend(node.lists());
        }
    }
    sort(&mut places);
    places
}
