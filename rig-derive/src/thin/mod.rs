//! `derive(Thin)`: an item is lowered to a term with pointers, which the model seats in a word.

// Each uses only those before it.
mod pointer;

mod lower;

mod design;

mod emit;

use crate::support::report::Report;
use crate::syntax::dialect::Dialect;
use crate::syntax::item::Item;
use crate::syntax::nesting;
use crate::syntax::unfinished::Unfinished;
use proc_macro2::TokenStream;

pub fn expand(input: TokenStream) -> TokenStream {
    nesting::check(&input).and_then(|()| derive(input)).unwrap_or_else(syn::Error::into_compile_error)
}

fn derive(input: TokenStream) -> syn::Result<TokenStream> {
    let mut report = Report::default();
    let item = match Item::parse(input.clone(), Dialect::Thin, &mut report) {
        Ok(item) => item,
        Err(error) => {
            return Unfinished::find(&input, Dialect::Thin)
                .map(|unfinished| emit::fallback(&unfinished.item, &[], &unfinished.failing))
                .ok_or(error);
        }
    };

    let arms = lower::lower(&item, &mut report);
    let design = report.is_clean().then(|| design::design(&item, &arms, &mut report)).flatten();
    Ok(match design {
        Some(design) => emit::emit(&item, &arms, &design, &report),
        None => emit::fallback(&item, &arms, &report.to_tokens()),
    })
}
