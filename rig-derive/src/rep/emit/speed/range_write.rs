//! Packing an `Option`, or an enum like it, whose payload is a range of codes, without a branch.
//!
//! The payload's number is worked out in any case, from blanks if there is none.

use super::small::lone_range;
use crate::rep::emit::context::{Word, defined};
use crate::rep::emit::packing::{Choice, Packer};
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::layout::Node;
use rig_rep_core::model::light::Gather;

pub fn write(
    packer: &Packer<'_>,
    choice @ Choice { shape, place, arms, .. }: Choice<'_>,
    plain: &TokenStream,
) -> Option<TokenStream> {
    let values = packer.values;
    let arm = lone_range(values.tree, choice)?;
    let mut number = arms[arm].nodes[0].clone();
    let Node::Number { at, digits, .. } = &mut number else { return None };
    let span = at.clone();
    let word = Word::of(&at.width);
    if span.width.known()? > 64 || !digits[0].low.width.is(0) || !digits[0].carry.width.is(0) {
        return None;
    }
    // The number is worked out in an integer of its own.
    at.offset = 0.into();
    digits[0].low.offset = 0.into();
    let tags = arms.iter().map(|arm| match &arm.nodes[0] {
        Node::Fixed { at, value, .. } => (*at == span).then(|| value.clone()),
        _ => Some(0.into()),
    });
    let places = defined([&number]);
    let tags = tags.collect_some()?;
    let blanks = places.iter().map(|place| values.tree.shape_at(place).blank()).collect_some()?;
    let vars = places.iter().map_to_vec(|place| values.var(place));
    let value = values.scrutinee(shape, place);
    let (pattern, bind) = values.arm_pattern(shape, place, arm);
    let code = packer.word(&span.width, &|inner| inner.write([&number]));
    let tag = packer.tag(choice, word, &tags);
    let is_payload = quote!(__rt::matches!(#value, #pattern));
    let chosen = quote!(__rt::select_unpredictable(#is_payload, __code as #word, #tag));
    let put = word.put(&packer.part(&span), &chosen);

    Some(quote! {
        if __rt::IS_TUNED {
            let (#(#vars,)*) = match #value {
                #pattern => {
                    #bind
                    (#(#vars,)*)
                }
                _ => (#(const { &#blanks },)*)
            };
            let __code = #code;
            #put
        } else {
            #plain
        }
    })
}
