//! Lists of any length as trees of the runtime's eight-armed `Coproduct`.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

pub(super) const ARMS: usize = 8;

/// How many of `count` items each arm at the top holds.
fn per_arm(count: usize) -> usize {
    let mut size = 1;
    while size * ARMS < count {
        size *= ARMS;
    }
    size
}

pub fn ty(items: &[TokenStream]) -> TokenStream {
    match per_arm(items.len()) {
        1 => quote!(__rt::Coproduct<#(#items),*>),
        size => {
            let arms = items.chunks(size).map(ty);
            quote!(__rt::Coproduct<#(#arms),*>)
        }
    }
}

/// The arms that lead to an item, outermost first.
fn route(mut index: usize, mut count: usize) -> Vec<Ident> {
    let mut route = Vec::new();
    loop {
        let size = per_arm(count);
        route.push(format_ident!("V{}", index / size));
        if size == 1 {
            return route;
        }
        let in_earlier_arms = index / size * size;
        count = size.min(count - in_earlier_arms);
        index -= in_earlier_arms;
    }
}

/// The expression or pattern that has `inner` as the `index`th of `count`.
pub fn inject(index: usize, count: usize, inner: TokenStream) -> TokenStream {
    route(index, count).iter().rev().fold(inner, |inner, arm| quote!(__rt::Coproduct::#arm(#inner)))
}

/// The `index`th of the `count` types in `list`.
pub fn project(index: usize, count: usize, list: TokenStream) -> TokenStream {
    route(index, count).iter().fold(list, |list, arm| quote!(<#list as __rt::Slots>::#arm))
}
