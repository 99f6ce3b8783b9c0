//! The quick body of a setter, which writes a field over its own bits and leaves the rest alone.

use crate::rep::emit::context::fields::around;
use crate::rep::emit::context::{defined, has_place};
use crate::rep::emit::packing::{Case, Choice, Goal, Packer, common};
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::Format;
use rig_rep_core::model::layout::Node;
use rig_rep_core::model::light::Gather;
use std::cell::Cell;

/// Writes the packer's one field from `__new`, if it shares its bits with nothing.
pub fn overwrite(packer: &Packer<'_>, nodes: &[Node]) -> Option<TokenStream> {
    let values = packer.values;
    let nodes: Vec<&Node> = nodes.iter().filter(|node| values.matters(node)).collect_vec();
    let holds_another_field = |node: &&Node| has_place(node, &|place| !values.wants(place));
    match &nodes[..] {
        [] => Some(quote!()),
        _ if !nodes.iter().any(holds_another_field) => whole_nodes(packer, nodes),
        [Node::Choice { place, arms, direct }] if !values.wants(place) => {
            in_its_arm(packer, Choice::new(values.tree, place, arms, *direct))
        }
        [Node::Frame { at, endian, nodes }] => {
            let is_possible = Cell::new(false);
            let write = packer.moved(packer.part(at)).pinned(endian.map(Format::of), true, &|inner| {
                let write = overwrite(inner, nodes);
                is_possible.set(write.is_some());
                write.unwrap_or_default()
            });
            is_possible.get().then_some(write)
        }
        _ => None,
    }
}

/// The same where the nodes hold the field and nothing else.
fn whole_nodes(packer: &Packer<'_>, nodes: Vec<&Node>) -> Option<TokenStream> {
    let values = packer.values;
    let place = defined(nodes.iter().copied()).into_iter().next()?;
    let field = around(values.only?, &place)?;
    let ty = &field.shape.ty;
    let var = values.var(&field.place);
    let bind = values.bind(field.shape, &field.place);
    let value = field.converted(&packer.generator.cx.trusted(&quote!(__new.take())));
    let write = packer.replace(nodes);
    Some(quote! {
        let #var: &#ty = &#value;
        #bind
        #write
    })
}

/// The same in whichever arm of a choice the bits are.
fn in_its_arm(packer: &Packer<'_>, choice: Choice<'_>) -> Option<TokenStream> {
    let unpacker = packer.unpacker(Goal::Field);
    let mut cases = Vec::new();
    for members in unpacker.alike(choice) {
        let body = overwrite(packer, &choice.arms[members[0]].nodes)?;
        cases.push(Case { body, arms: members });
    }
    if let Some(body) = common(&cases) {
        return Some(body);
    }

    let selection = unpacker.selection(choice);
    let dispatch = unpacker.dispatch(choice, cases);
    Some(quote! {{
        let __arm = {
            let __s = &__s.source();
            #selection
            __arm
        };
        #dispatch
    }})
}
