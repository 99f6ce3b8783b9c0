//! The promises of `size`, `fingerprint` and `schema`.

use super::panic;
use crate::rep::emit::context::Context;
use crate::rep::lower::shape::ShapeKind;
use crate::support::report::Report;
use crate::syntax::number::Number;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::light::PushAll;
use rig_rep_core::model::{Base, Condition, Num};
use rig_rep_core::shared::arith::Op;

pub fn size_is_pinned(cx: &Context<'_>, conditions: &mut Vec<Condition>, report: &mut Report) {
    let Some((pinned, span)) = &cx.design.pinned_size else { return };
    let bits = &cx.design.stored_bits;
    let message = || {
        let help = if is_meant_as_nan_box(cx, pinned) {
            "a float uses all its bits: to keep the other variants in its NaNs, make it a `OneNan` and use \
             `via = compact`"
        } else {
            "undo the change, or update `size` and migrate what was stored"
        };
        format!("`{}` takes {{}} bits, but `size` pins it at {{}}\nhelp: {help}", cx.name())
    };
    let same = Num::apply(Op::Equal, [bits.clone(), pinned.clone()]);
    conditions.push_some(report.require(same, &[bits, pinned], *span, &message));
}

/// A float beside other variants, in just its own width, can only be meant as a NaN box.
fn is_meant_as_nan_box(cx: &Context<'_>, size: &Num) -> bool {
    let mut has_such_a_float = false;
    cx.tree.shape.walk(&mut |part| {
        if let ShapeKind::Base(float @ (Base::F32 | Base::F64)) = part.kind {
            has_such_a_float |= size.is(float.bits() as u128);
        }
    });
    has_such_a_float && cx.item.variants.len() > 1
}

pub fn hashes_are_pinned(cx: &Context<'_>, ty: &TokenStream) -> Vec<TokenStream> {
    let mut assertions = Vec::new();
    if let Some(pinned) = &cx.item.attributes.fingerprint {
        assertions.push(hash_is_pinned(cx, "fingerprint", pinned, &quote!(<#ty as __rt::Rep>::FINGERPRINT)));
    }
    if let Some(pinned) = &cx.item.attributes.schema {
        assertions.push(hash_is_pinned(cx, "schema", pinned, &quote!(<#ty as __rt::Rep>::LAYOUT.schema())));
    }
    assertions
}

fn hash_is_pinned(cx: &Context<'_>, hash: &str, pinned: &Number, found: &TokenStream) -> TokenStream {
    let name = cx.name();
    let message = format!(
        "the {hash} of `{name}` is {{x}}, but it is pinned at {{x}}\n\
         help: undo the change, or update `{hash}` and migrate what was stored"
    );
    let panic = panic(pinned.span, &message, &[quote!(__found), quote!(__pinned)]);
    let value = pinned.literal.map_or_else(|| pinned.widened(None), |value| quote!(#value));
    quote! {{
        let __found = #found as __rt::u128;
        let __pinned = #value;
        if __found != __pinned {
            #panic
        }
    }}
}
