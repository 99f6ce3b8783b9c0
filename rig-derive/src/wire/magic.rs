//! The type that stands for the bytes of `magic`.

use crate::support::located;
use crate::support::report::fail;
use crate::syntax::item::Item;
use crate::syntax::meta::Entry;
use crate::syntax::number::parenthesised;
use crate::syntax::{span_of, text_of, ungrouped};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};
use syn::Lit;

pub struct Magic {
    /// A `Rep` whose one value is the bytes.
    pub ty: TokenStream,
    /// That of the helper type in it.
    pub definition: TokenStream,
    /// The bytes as they were written.
    pub text: String,
    pub span: Span,
}

impl Magic {
    /// `serial` tells its helper type from the item's others.
    pub fn new(item: &Item, entry: &Entry, serial: usize) -> syn::Result<Self> {
        let bytes = parenthesised(entry.value("b\"RIFF\"")?);
        let span = span_of(&bytes).unwrap_or(entry.span());
        refuse_other_literals(&bytes)?;
        if !item.is_closed(&bytes) {
            return fail(
                span,
                "`magic` cannot depend on the type's generic parameters\n\
                 help: use a field of type `Const<u32, ..>`, or check a plain field in `validate`",
            );
        }

        let name = format_ident!("__Magic{serial}");
        // An array, a reference to one and a slice all have this method.
        let slice = quote_spanned!(located(span)=> (#bytes).split_at(0).1);
        let definition = quote! {
            struct #name;

            impl __w::Signature for #name {
                const BYTES: &'static [__rt::u8] = #slice;
            }
        };
        let ty = quote!(__w::Magic<#name, { <#name as __w::Signature>::BYTES.len() }>);
        Ok(Self { ty, definition, text: text_of(&bytes), span })
    }
}

fn refuse_other_literals(bytes: &TokenStream) -> syn::Result<()> {
    let [TokenTree::Literal(literal)] = &ungrouped(bytes.clone())[..] else { return Ok(()) };
    let help = match Lit::new(literal.clone()) {
        Lit::ByteStr(_) => return Ok(()),
        Lit::Str(_) => format!("write `b{literal}`"),
        _ => "write the bytes in their order, as in `[0xca, 0xfe]`, or use a field of type `Const<u16, ..>`"
            .into(),
    };
    fail(literal.span(), format!("`magic` is a string of bytes\nhelp: {help}"))
}
