//! The constants of `Rep` that walk a layout, for types where that may take long.
//!
//! The compiler stops a long evaluation unless the constant allows it, and it heeds only the constants of the
//! crate that it is compiling. So these repeat the trait's defaults there.

use crate::rep::emit::context::Context;
use proc_macro2::TokenStream;
use quote::quote;

/// A walk over this many nodes is far from the compiler's limit.
const FEW_NODES: usize = 64;

pub fn walks(cx: &Context<'_>) -> TokenStream {
    let mut nodes = 0;
    let is_large = cx.tree.any(|_| {
        nodes += 1;
        nodes > FEW_NODES
    });
    let mut constants = TokenStream::new();
    // A hash reads nested types in full, where codes stop at their summaries.
    if is_large || !cx.tree.shape.leaves().is_empty() {
        constants.extend(quote! { const FINGERPRINT: __rt::u64 = __rt::fingerprint_of::<Self>(); });
    }
    if is_large {
        constants.extend(quote! { const __CODES: __rt::Codes = __rt::codes_of::<Self>(); });
    }
    if is_large && cx.item.attributes.ordered.is_some() {
        constants.extend(quote! { const __KEYS: __rt::Keys = __rt::keys_of::<Self>(); });
    }
    constants
}
