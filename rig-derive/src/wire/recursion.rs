//! Refusing a type that contains itself.

use crate::support::report::fail;
use crate::syntax::is_punct;
use crate::syntax::item::Item;
use proc_macro2::{Span, TokenStream, TokenTree};
use rig_rep_core::model::light::Gather;

/// Refuses a type that names the item itself.
pub fn refuse_recursion(item: &Item, ty: TokenStream, span: Span) -> syn::Result<()> {
    let tokens = ty.into_iter().collect_vec();
    for (index, token) in tokens.iter().enumerate() {
        let before = tokens[..index].last();
        let is_in_path = is_punct(before, ':')
            || is_punct(tokens.get(index + 1), ':')
            || (is_punct(before, '<') && is_qualified(&tokens[index..]));
        match token {
            TokenTree::Ident(name) if name == "PhantomData" || name == "Unknown" => break,
            TokenTree::Punct(end) if end.as_char() == ';' => break,
            TokenTree::Ident(name) if *name == item.name && !is_in_path => {
                return fail(
                    span,
                    format!(
                        "`{name}` contains itself, and recursive types are not supported\n\
                         help: keep the inner value as `&[u8]` and read that when it is needed, \
                         or implement `Wire` by hand with a limit on the depth"
                    ),
                );
            }
            TokenTree::Group(group) => refuse_recursion(item, group.stream(), span)?,
            _ => {}
        }
    }
    Ok(())
}

/// Whether the tokens go on as `Name>::..` or `Name as ..`, which names an item of the type and not the type.
fn is_qualified(tokens: &[TokenTree]) -> bool {
    matches!(tokens.get(1), Some(TokenTree::Ident(word)) if word == "as")
        || is_punct(tokens.get(1), '>') && is_punct(tokens.get(2), ':')
}
