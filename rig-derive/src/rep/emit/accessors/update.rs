//! `Packed::update` for an enum of few variants.
//!
//! The change runs once the variant is known, and if that stays, only the fields are written back.
//! The optimiser can then drop the loads and stores of those that did not change.

use crate::rep::emit::context::{Position, defined, has_place, nodes_of};
use crate::rep::emit::packing::{Case, Choice, Generator, Goal, Unpacker};
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::layout::{Arm, Node, Place};
use rig_rep_core::model::light::Gather;

/// There is a copy of the change for each variant, up to this many.
const MAX_ARMS: usize = 4;

fn has_data(node: &&Node) -> bool {
    has_place(node, &|_| true)
}

pub fn update(generator: &Generator<'_>) -> Option<TokenStream> {
    let cx = generator.cx;
    let with_data = cx.tree.nodes.iter().filter(has_data).collect_vec();
    let [Node::Choice { place, arms, direct }] = with_data[..] else { return None };
    let has_payload = nodes_of(arms).into_iter().any(|node| has_data(&node));
    let is_worth_it = cx.item.is_enum && *place == Place::ROOT && arms.len() <= MAX_ARMS && has_payload;
    let needs_whole_value = cx.is_converted() || cx.tree.takes_refused_words() || cx.keeps_padding();
    if !is_worth_it || needs_whole_value {
        return None;
    }

    let at = Position(quote!(__rt::InPlace<Self>));
    let choice = Choice { shape: cx.tree.shape, place, arms, direct: *direct };
    let unpacker = generator.trusting(cx.values(), at.clone(), Goal::Value);
    let body = cx.numbers.scope(&|| {
        let live = arms.iter().enumerate().filter(|(_, arm)| arm.is_live());
        let cases = live.map_to_vec(|(index, arm)| update_arm(&unpacker, index, arm));
        let selection = unpacker.selection(choice);
        let dispatch = unpacker.dispatch(choice, cases);
        quote! {
            let __s = &__rt::Source::stored::<#at>(__bytes);
            let __e = &mut __rt::Fault::none();
            #selection
            #dispatch
        }
    });
    Some(quote! {
        #[inline(always)]
        fn __update<__R>(__bytes: &mut [__rt::u8], __change: impl __rt::FnOnce(&mut Self) -> __R) -> __R {
            #body
        }
    })
}

fn update_arm(unpacker: &Unpacker<'_>, index: usize, arm: &Arm) -> Case {
    let Unpacker { values, at, .. } = unpacker;
    let shape = unpacker.tree().shape;
    let nodes = arm.nodes.iter().filter(has_data);
    let (pattern, bind) = values.arm_pattern(shape, &Place::ROOT, index);
    let packer = unpacker.generator.packer(*values, at.clone());
    let read = unpacker.read(nodes.clone());
    let value = values.build_arm(shape, &Place::ROOT, index, &defined(&arm.nodes), unpacker);
    let write = packer.replace(nodes);
    let body = quote! {
        let mut __changed: Self = {
            #read
            #value
        };
        let __result = __change(&mut __changed);
        match &__changed {
            #pattern => {
                let __s = &mut __rt::Sink::stored::<#at>(__bytes);
                #bind
                #write
                __s.finish::<#at>();
            }
            _ => __rt::store(&__changed, __bytes),
        }
        __result
    };
    Case { arms: vec![index], body }
}
