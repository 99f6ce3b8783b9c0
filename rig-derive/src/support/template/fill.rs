//! Makes tokens of a template and its values.

use super::parse::{Element, parsed};
use proc_macro2::{Group, Ident, Literal, Punct, Span, TokenStream, TokenTree};
use quote::ToTokens;
use rig_rep_core::model::light::Gather;

/// The tokens of `template`, with one of `values` in each hole.
pub fn fill(span: Option<Span>, template: &'static str, values: &[&dyn ToTokens]) -> TokenStream {
    let mut tokens = TokenStream::new();
    append(&mut tokens, &parsed(template), span.unwrap_or_else(Span::call_site), values);
    // This hands the last tokens to the compiler now. Otherwise each use of the result would copy and send
    // them.
    tokens.extend(None::<TokenStream>);
    tokens
}

fn append(tokens: &mut TokenStream, mut elements: &[Element], span: Span, values: &[&dyn ToTokens]) {
    loop {
        // Unoptimised, one `extend` for all up to a hole is much faster than one for each token.
        if !matches!(elements, [] | [Element::Hole(_), ..]) {
            tokens.extend(std::iter::from_fn(|| {
                let [element, later @ ..] = elements else { return None };
                let token = token(element, span, values)?;
                elements = later;
                Some(token)
            }));
        }
        let [Element::Hole(hole), later @ ..] = elements else { return };
        values[*hole].to_tokens(tokens);
        elements = later;
    }
}

/// The token for anything but a hole.
fn token(element: &Element, span: Span, values: &[&dyn ToTokens]) -> Option<TokenTree> {
    let mut token = match element {
        Element::Hole(_) => return None,
        Element::Word(word) => return Some(TokenTree::Ident(Ident::new(word, span))),
        Element::RawWord(word) => return Some(TokenTree::Ident(Ident::new_raw(word, span))),
        Element::Punct(sign, spacing) => TokenTree::Punct(Punct::new(*sign, *spacing)),
        Element::Digit(digit) => TokenTree::Literal(Literal::u8_unsuffixed(*digit)),
        Element::Literal(text) => TokenTree::Literal(text.parse().expect("the compiler has read it")),
        Element::Group(delimiter, elements) => {
            let mut inner = TokenStream::new();
            append(&mut inner, elements, span, values);
            TokenTree::Group(Group::new(*delimiter, inner))
        }
    };
    token.set_span(span);
    Some(token)
}

/// A repetition over an iterator, which it uses up.
pub trait RepeatEach: Iterator<Item: ToTokens> + Sized {
    /// The items, with the token `between` between them and the token `after` after each. Either may be
    /// empty.
    fn repeated(self, between: &'static str, after: &'static str) -> TokenStream {
        self.collect_vec().repeated(between, after)
    }
}

impl<I: Iterator<Item: ToTokens>> RepeatEach for I {}

/// A repetition over a slice, an array or a `Vec`, which it borrows.
pub trait RepeatSlice {
    fn repeated(&self, between: &'static str, after: &'static str) -> TokenStream;
}

impl<T: ToTokens> RepeatSlice for [T] {
    fn repeated(&self, between: &'static str, after: &'static str) -> TokenStream {
        repeated(self.len(), &|index| &self[index], between, after)
    }
}

fn repeated<'a>(
    count: usize,
    item: &dyn Fn(usize) -> &'a dyn ToTokens,
    between: &'static str,
    after: &'static str,
) -> TokenStream {
    let between = parsed(between);
    let after = parsed(after);
    let span = Span::call_site();
    let mut tokens = TokenStream::new();
    for index in 0..count {
        if index > 0 {
            append(&mut tokens, &between, span, &[]);
        }
        item(index).to_tokens(&mut tokens);
        append(&mut tokens, &after, span, &[]);
    }
    tokens
}
