//! `derive(Wire)`: an item is lowered to a Σ term, which the model checks, and code is emitted from the
//! result.

// Each uses only those before it.
mod expr;
mod lifetime;
mod magic;
mod recursion;

mod stored;
mod tags;

mod lower;

mod bit_stream;

mod emit;

use crate::support::report::Report;
use crate::syntax::dialect::Dialect;
use crate::syntax::item::Item;
use crate::syntax::nesting;
use crate::syntax::unfinished::Unfinished;
use proc_macro2::TokenStream;
use rig_rep_core::model::sigma;

pub fn expand(input: TokenStream) -> TokenStream {
    nesting::check(&input).and_then(|()| derive(input)).unwrap_or_else(syn::Error::into_compile_error)
}

fn derive(input: TokenStream) -> syn::Result<TokenStream> {
    let mut report = Report::default();
    let item = match Item::parse(input.clone(), Dialect::Wire, &mut report) {
        Ok(item) => item,
        Err(error) => {
            return Unfinished::find(&input, Dialect::Wire)
                .map(|unfinished| emit::fallback(&unfinished.item, &unfinished.failing))
                .ok_or(error);
        }
    };
    let (mut term, lowered) = lower::lower(&item, &mut report);
    bit_stream::refuse_unsuited(&item, &mut report);
    bit_stream::mark_orders(&item, &mut term, &lowered, &mut report);

    // An attribute that was not understood is missing, and the checker would say so.
    if report.is_clean() {
        match sigma::check_in(&term, bit_stream::unit(&item)) {
            Ok(checked) => return Ok(emit::emit(&item, &lowered, &checked, &report)),
            Err(error) => report.rejected(&error, bit_stream::blamed(&item)),
        }
    }
    Ok(emit::fallback(&item, &report.to_tokens()))
}
