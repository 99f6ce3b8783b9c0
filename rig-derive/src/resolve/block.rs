//! The definitions in a `layout!` or a `program!`, with their bodies still as tokens.

use super::keywords::{built_in_steps, is_built_in_term};
use crate::resolve::ask::Request;
use crate::support::report::{Report, fail};
use crate::syntax::is_punct;
use proc_macro2::TokenStream;
use rig_rep_core::model::light::{Gather, PushAll};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Ident, Token, Visibility, token};

pub struct Block {
    pub request: Request,
    pub entries: Vec<Definition>,
}

pub struct Definition {
    pub visibility: Visibility,
    pub name: Ident,
    pub parameters: Vec<Ident>,
    /// None if the definition is malformed. Its name is still published, so that uses add no errors.
    pub body: Option<TokenStream>,
}

impl Block {
    pub fn parse(request: Request, tokens: TokenStream, report: &mut Report) -> Self {
        let tokens = tokens.into_iter().collect_vec();
        let mut entries = Vec::<Definition>::new();
        for tokens in tokens.split(|token| is_punct(Some(token), ';')).filter(|tokens| !tokens.is_empty()) {
            let parser = |input: ParseStream<'_>| Definition::parse(request, input, report);
            let entry = parser.parse2(tokens.iter().cloned().collect());
            match report.ok(entry) {
                Some(entry) if entries.iter().any(|earlier| earlier.name == entry.name) => {
                    report.error(entry.name.span(), format!("`{}` is defined twice: rename one", entry.name));
                }
                entry => entries.push_some(entry),
            }
        }
        Self { request, entries }
    }
}

impl Definition {
    fn parse(request: Request, input: ParseStream<'_>, report: &mut Report) -> syn::Result<Self> {
        let attributes = Attribute::parse_outer(input)?;
        for attribute in attributes.iter().filter(|attribute| !attribute.path().is_ident("doc")) {
            report.error(
                attribute.bracket_token.span.join(),
                "a definition takes only doc comments: put this attribute on the whole macro call",
            );
        }

        let visibility = input.parse()?;
        let keyword = input.parse::<Option<Token![type]>>()?;
        let name = input.parse::<Ident>().or_else(|error| fail(error.span(), form(request)))?;
        let mut entry = Self { visibility, name, parameters: Vec::new(), body: None };

        let word = entry.name.to_string();
        let is_taken = match request {
            Request::Terms => is_built_in_term(&word),
            _ => built_in_steps().any(|step| step == word),
        };
        if is_taken {
            report.error(
                entry.name.span(),
                format!("`{word}` is built in, and cannot be defined again: choose another name"),
            );
        }
        if keyword.is_some() != (request == Request::Terms) {
            report.error(entry.name.span(), form(request));
        }

        let body = entry.rest(request, input);
        entry.body = report.ok(body);
        input.parse::<TokenStream>().map(|_| entry)
    }

    /// Reads what follows the name, and gives the body.
    fn rest(&mut self, request: Request, input: ParseStream<'_>) -> syn::Result<TokenStream> {
        if request == Request::Program && input.peek(token::Paren) {
            let list;
            syn::parenthesized!(list in input);
            for parameter in Punctuated::<Ident, Token![,]>::parse_terminated.parse2(list.parse()?)? {
                if self.parameters.contains(&parameter) {
                    return fail(parameter.span(), format!("`{parameter}` is a parameter twice: rename one"));
                }
                self.parameters.push(parameter);
            }
        }
        if input.parse::<Option<Token![=]>>()?.is_none() || input.is_empty() {
            return fail(self.name.span(), form(request));
        }
        input.parse()
    }
}

fn form(request: Request) -> &'static str {
    match request {
        Request::Terms => "a definition in `layout!` has the form `type Name = term;`",
        _ => "a definition in `program!` has the form `name = steps;` or `name(parameter, ..) = steps;`",
    }
}
