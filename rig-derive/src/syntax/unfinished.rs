//! An item with a field that is still being typed. The compiler has said so, and the derive adds nothing.

use super::dialect::Dialect;
use super::is_punct;
use super::item::Item;
use super::verbatim::{mask, refilled};
use crate::support::report::Report;
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::quote;
use rig_rep_core::model::light::Gather;

pub struct Unfinished {
    /// The item without its fields.
    pub item: Item,
    /// A statement that is in error without a message, since the compiler asks nothing of a broken list
    /// of fields.
    pub failing: TokenStream,
}

fn braces(token: &TokenTree) -> Option<&Group> {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => Some(group),
        _ => None,
    }
}

/// A missing comma does not count: the compiler supplies it and goes on.
fn is_broken(fields: &Group) -> bool {
    let fields = refilled(fields, mask(fields.stream()));
    syn::parse2::<syn::FieldsNamed>(fields.into()).is_err_and(|error| error.to_string() != "expected `,`")
}

impl Unfinished {
    pub fn find(tokens: &TokenStream, dialect: Dialect) -> Option<Self> {
        let tokens = tokens.clone().into_iter().collect_vec();
        let (body, head) = tokens.split_last()?;
        let body = braces(body)?;
        let item = Item::parse(quote!(#(#head)* {}), dialect, &mut Report::default()).ok()?;
        let name = &item.name;
        let path = if item.is_enum {
            let variant = broken_variant(body)?;
            quote!(#name::#variant)
        } else {
            is_broken(body).then(|| quote!(#name))?
        };
        Some(Self { failing: quote!(let _ = #path { __unfinished: () };), item })
    }
}

/// The first variant in an enum's braces whose fields are broken.
fn broken_variant(body: &Group) -> Option<Ident> {
    let tokens = body.stream().into_iter().collect_vec();
    for variant in tokens.split(|token| is_punct(Some(token), ',')) {
        // What follows a `=` is a discriminant, whose braces hold no fields.
        let declaration = variant.split(|token| is_punct(Some(token), '=')).next()?;
        if let [.., TokenTree::Ident(name), fields] = declaration {
            if braces(fields).is_some_and(is_broken) {
                return Some(name.clone());
            }
        }
    }
    None
}
