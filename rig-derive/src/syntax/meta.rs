//! The items of `#[rep(..)]`, before they mean anything.

use super::{is_punct, span_of, ungrouped};
use crate::support::misspelling::suggest;
use crate::support::report::{Report, fail};
use proc_macro2::{Delimiter, Ident, Spacing, Span, TokenStream, TokenTree};
use rig_rep_core::Endian;
use rig_rep_core::model::light::{Gather, PushAll};
use syn::{Attribute, Meta};

/// `name`, `name = value` or `name(value)`.
pub struct Entry {
    pub name: Ident,
    pub key: String,
    form: Form,
    value: TokenStream,
}

#[derive(PartialEq)]
enum Form {
    Word,
    Value,
    List,
}

/// The values that are types or paths, where a comma between `<` and `>` does not end them.
const TYPED: [&str; 3] = ["target", "with", "validate"];

/// The entries of all the `rep` attributes, each once.
pub fn entries(attributes: &[Attribute], report: &mut Report) -> Vec<Entry> {
    let mut entries = Vec::<Entry>::new();
    for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("rep")) {
        let Meta::List(list) = &attribute.meta else {
            report.error(
                attribute.bracket_token.span.join(),
                "`rep` takes a list, as in `#[rep(target = u32)]`",
            );
            continue;
        };
        for tokens in split(list.tokens.clone()) {
            match report.ok(Entry::parse(tokens)) {
                Some(entry) if entries.iter().any(|earlier| earlier.key == entry.key) => {
                    report.error(entry.span(), format!("`{}` is given twice: remove one", entry.key));
                }
                entry => entries.push_some(entry),
            }
        }
    }
    entries
}

/// The entry that has this name.
#[cfg(feature = "wire")]
pub fn find<'a>(entries: &'a [Entry], key: &str) -> Option<&'a Entry> {
    entries.iter().find(|entry| entry.key == key)
}

/// Splits at commas. No part is empty.
pub fn split(tokens: TokenStream) -> Vec<Vec<TokenTree>> {
    let mut parts = Vec::new();
    let mut part = Vec::new();
    let mut depth = 0usize;
    for token in tokens {
        let counts_angles = depth > 0 || continues_a_type(&part);
        match &token {
            TokenTree::Punct(punct) if punct.as_char() == ',' && depth == 0 => {
                parts.push(std::mem::take(&mut part));
                continue;
            }
            TokenTree::Punct(punct) if counts_angles && punct.as_char() == '<' => depth += 1,
            TokenTree::Punct(punct) if counts_angles && punct.as_char() == '>' => {
                depth = depth.saturating_sub(1)
            }
            _ => {}
        }
        part.push(token);
    }
    parts.push(part);
    parts.retain(|part| !part.is_empty());
    parts
}

/// Whether a `<` after these tokens of an entry would open generic arguments.
fn continues_a_type(entry: &[TokenTree]) -> bool {
    let is_typed =
        matches!(entry.first(), Some(TokenTree::Ident(name)) if TYPED.iter().any(|key| name == key));
    let is_closure = is_punct(entry.get(2), '|');
    let is_turbofish = is_punct(entry.last(), ':') && is_punct(entry.iter().nth_back(1), ':');
    (is_typed && !is_closure) || is_turbofish
}

/// The name of a second entry, where a value runs on into one.
fn run_on(tokens: &[TokenTree]) -> Option<&Ident> {
    // Between angle brackets, `=` binds an associated type.
    let end = tokens.iter().position(|token| is_punct(Some(token), '<')).unwrap_or(tokens.len());
    tokens[..end].windows(3).find_map(|window| match window {
        [_, TokenTree::Ident(name), TokenTree::Punct(sign)]
            if sign.as_char() == '=' && sign.spacing() == Spacing::Alone =>
        {
            Some(name)
        }
        _ => None,
    })
}

impl Entry {
    fn parse(mut tokens: Vec<TokenTree>) -> syn::Result<Self> {
        // A whole entry, or its name, may come from a `macro_rules!` fragment.
        let head = ungrouped(tokens.remove(0).into());
        tokens.splice(0..0, head);
        let Some((TokenTree::Ident(name), rest)) = tokens.split_first() else {
            return fail(
                tokens.first().map_or_else(Span::call_site, TokenTree::span),
                "expected the name of an attribute",
            );
        };

        let (form, value) = match rest {
            [] => (Form::Word, TokenStream::new()),
            [TokenTree::Group(list)] if list.delimiter() == Delimiter::Parenthesis => {
                (Form::List, list.stream())
            }
            [_, value @ ..] if is_punct(rest.first(), '=') => (Form::Value, value.iter().cloned().collect()),
            [other, ..] => {
                return fail(other.span(), format!("expected `=`, `(..)` or a comma after `{name}`"));
            }
        };
        if let Some(next) = run_on(rest).filter(|_| form == Form::Value) {
            return fail(next.span(), format!("expected a comma before `{next}`"));
        }
        Ok(Self { key: name.to_string(), name: name.clone(), form, value })
    }

    pub fn span(&self) -> Span {
        self.name.span()
    }

    /// For an entry that is just its name.
    pub fn word(&self) -> syn::Result<Span> {
        if self.form == Form::Word {
            Ok(self.span())
        } else {
            fail(self.span(), format!("`{}` takes no value", self.key))
        }
    }

    pub fn value(&self, example: &str) -> syn::Result<TokenStream> {
        if self.form == Form::Value && span_of(&self.value).is_some() {
            return Ok(self.value.clone());
        }
        fail(self.span(), format!("`{0}` needs a value, as in `{0} = {example}`", self.key))
    }

    pub fn list(&self, example: &str) -> syn::Result<TokenStream> {
        if self.form == Form::List {
            return Ok(self.value.clone());
        }
        fail(self.span(), format!("`{0}` needs a list, as in `{0}({example})`", self.key))
    }

    /// For a value that is one of a few words.
    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> syn::Result<T> {
        let words = choices.iter().map_to_vec(|(word, _)| *word);
        Ok(choices[self.position_among(&words)?].1)
    }

    /// For a value that is a byte order.
    pub fn endian(&self) -> syn::Result<Endian> {
        self.choice(&[("big", Endian::Big), ("little", Endian::Little)])
    }

    fn position_among(&self, words: &[&str]) -> syn::Result<usize> {
        let value = self.value(words[0])?;
        let word = super::text_of(&value);
        if let Some(position) = words.iter().position(|known| *known == word) {
            return Ok(position);
        }
        let help = suggest(word.trim_matches('"'), words);
        fail(
            span_of(&value).unwrap_or(self.span()),
            format!("`{word}` is no value of `{}`\n{help}", self.key),
        )
    }
}
