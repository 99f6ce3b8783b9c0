//! The fields by which a type contains itself.

use crate::support::report::fail;
use crate::syntax::is_punct;
use crate::syntax::item::{Field, Item};
use crate::syntax::types::{arguments, bare, is_list, is_sequence, last_segment, wrapped};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;
use rig_rep_core::model::light::Gather;
use syn::Type;

/// What a `recursive` field holds, and how.
pub struct Recursion {
    /// The type in its box, or that of its elements.
    pub held: TokenStream,
    pub container: Container,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Container {
    Box,
    /// A `Vec` or a boxed slice.
    Owned,
    List,
}

impl Recursion {
    /// `ty` is the field's type without its `Option`, and `span` that of the attribute.
    pub fn new(field: &Field, ty: &Type, span: Span) -> syn::Result<Self> {
        let attributes = &field.attributes;
        if attributes.with.is_some() || attributes.opaque || attributes.word.is_some() {
            return fail(
                span,
                "`recursive` must see the box or the sequence, which `with`, `opaque` and `word` hide\n\
                 help: put it on a field of the type that is stored",
            );
        }

        let boxed = wrapped(ty, "Box").map(bare);
        let (held, container) = match (boxed, wrapped(ty, "Vec")) {
            (Some(Type::Slice(slice)), _) => (Some(slice.elem.to_token_stream()), Container::Owned),
            (Some(inner), _) if !is_sequence(ty) => (Some(inner.to_token_stream()), Container::Box),
            (_, Some(element)) => (Some(element.to_token_stream()), Container::Owned),
            _ => {
                let list = last_segment(ty).filter(|_| is_list(ty));
                (list.and_then(|list| arguments(list).into_iter().next()), Container::List)
            }
        };
        match held {
            Some(held) => Ok(Self { held, container }),
            None => fail(
                span,
                "`recursive` needs a field whose type is written as a `Box`, a `Vec` or a `List`\n\
                 help: put it on the field of the cycle that has one of those",
            ),
        }
    }
}

/// Refuses a type that names the item itself, in a field without `recursive`.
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
                        "`{name}` contains itself\n\
                         help: put `#[rep(recursive)]` on this field, which limits how deep it may go"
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
