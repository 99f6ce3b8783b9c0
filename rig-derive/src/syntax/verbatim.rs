//! Keeps the expressions inside types away from syn.
//!
//! Without its feature `full`, which is slow to build, syn reads only some expressions, and any
//! other crate in a build can turn that feature on. So that the same programs compile either way,
//! array lengths and const arguments are masked as macro calls, which syn does not look into.

use super::is_punct;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use rig_rep_core::model::light::Gather;
use syn::visit_mut::VisitMut;
use syn::{DeriveInput, Expr, Type};

const MASK: &str = "__verbatim";

pub fn parse_item(tokens: TokenStream) -> syn::Result<DeriveInput> {
    parse(tokens, Unmask::visit_derive_input_mut)
}

pub fn parse_type(tokens: TokenStream) -> syn::Result<Type> {
    parse(tokens, Unmask::visit_type_mut)
}

fn parse<T: syn::parse::Parse>(tokens: TokenStream, restore: fn(&mut Unmask, &mut T)) -> syn::Result<T> {
    syn::parse2(tokens.clone()).or_else(|_| {
        let mut parsed = syn::parse2(mask(tokens))?;
        restore(&mut Unmask, &mut parsed);
        Ok(parsed)
    })
}

struct Unmask;

impl VisitMut for Unmask {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        *expr = Expr::Verbatim(unmask(expr.to_token_stream()));
    }
}

/// The same brackets around other tokens.
pub fn refilled(group: &Group, tokens: TokenStream) -> TokenTree {
    let mut refilled = Group::new(group.delimiter(), tokens);
    refilled.set_span(group.span());
    refilled.into()
}

/// The tokens with each array length and const argument inside a macro call.
pub fn mask(tokens: TokenStream) -> TokenStream {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect_vec();
    let mut masked = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let follows = |symbols: &str| symbols.chars().any(|symbol| is_punct(tokens[..index].last(), symbol));
        masked.push(match token {
            // An attribute and a macro's arguments stay as they are.
            TokenTree::Group(group) if !follows("#!") => {
                // The braces that end an item may follow the last comma of its `where` clause.
                let may_be_argument = follows("<,=") && index + 1 < tokens.len();
                mask_group(group, may_be_argument)
            }
            _ => token.clone(),
        });
    }
    masked.into_iter().collect()
}

fn mask_group(group: &Group, may_be_argument: bool) -> TokenTree {
    let inner: Vec<TokenTree> = group.stream().into_iter().collect_vec();
    let expression_start = match group.delimiter() {
        Delimiter::Bracket => inner.iter().position(|token| is_punct(Some(token), ';')).map(|at| at + 1),
        Delimiter::Brace if may_be_argument => Some(0),
        _ => None,
    };
    let (plain, expression) = inner.split_at(expression_start.unwrap_or(inner.len()));

    let plain = mask(plain.iter().cloned().collect());
    let name = Ident::new(MASK, Span::call_site());
    match expression {
        [] | [TokenTree::Ident(_) | TokenTree::Literal(_)] => refilled(group, quote!(#plain #(#expression)*)),
        _ => refilled(group, quote!(#plain #name!(#(#expression)*))),
    }
}

/// Undoes [`mask`].
pub fn unmask(tokens: TokenStream) -> TokenStream {
    let mut tokens = tokens.into_iter();
    let mut plain = TokenStream::new();
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Ident(name) if name == MASK => {
                if let Some(TokenTree::Group(expression)) = tokens.nth(1) {
                    plain.extend(unmask(expression.stream()));
                }
            }
            TokenTree::Group(group) => plain.extend([refilled(&group, unmask(group.stream()))]),
            token => plain.extend([token]),
        }
    }
    plain
}
