//! A bound on how deeply input nests, so that nothing that recurses on it can exhaust the stack.

use crate::support::report::fail;
use proc_macro2::{TokenStream, TokenTree};

/// The most levels of brackets, generic arguments and prefix operators, roughly counted.
const MAX_NESTING: usize = 128;
/// How many other tokens count as one level: a chain of operators nests too, but costs less.
const LEVEL: usize = 32;

pub fn check(tokens: &TokenStream) -> syn::Result<()> {
    within(tokens.clone(), 0)
}

fn within(tokens: TokenStream, outer: usize) -> syn::Result<()> {
    // The depth inside each `<` that is open, which a comma goes back to.
    let mut depth = outer;
    let mut angles = Vec::new();
    let mut before = None;
    for token in tokens {
        let symbol = match &token {
            TokenTree::Punct(punct) => Some(punct.as_char()),
            _ => None,
        };
        match (before, symbol) {
            (_, Some(',' | ';' | '#')) => depth = angles.last().copied().unwrap_or(outer),
            // Nothing closes a shift.
            (Some('<'), Some('<')) => {
                depth += LEVEL;
                angles.pop();
            }
            (_, Some('<')) => {
                depth += LEVEL;
                angles.push(depth);
            }
            (Some('-' | '='), Some('>')) => {}
            (_, Some('>')) => depth = angles.pop().map_or(depth, |inside| inside - LEVEL),
            (_, Some('&' | '-' | '!' | '|' | '=' | '.')) | (Some(_), Some('*')) => depth += LEVEL,
            _ if matches!(&token, TokenTree::Ident(word) if word == "const" || word == "mut") => {
                depth += LEVEL
            }
            _ => {}
        }
        depth += 1;
        before = symbol;
        if depth > MAX_NESTING * LEVEL {
            return too_deep(&token);
        }
        if let TokenTree::Group(group) = token {
            within(group.stream(), depth + LEVEL)?;
        }
    }
    Ok(())
}

fn too_deep(token: &TokenTree) -> syn::Result<()> {
    let help = "give a part of it a name, with `type`, `const`, `layout!` or `program!`";
    fail(token.span(), format!("this is past the limit of {MAX_NESTING} levels of nesting\nhelp: {help}"))
}
