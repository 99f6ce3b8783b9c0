//! The stages of each macro, in order.

use crate::rep::{elaborate, emit, lower};
use crate::resolve::ask::{self, Answer, Answers, Request, Resumed};
use crate::resolve::{Block, Resolved, Scope};
use crate::support::report::Report;
use crate::syntax::dialect::Dialect;
use crate::syntax::item::Item;
use crate::syntax::nesting;
use crate::syntax::unfinished::Unfinished;
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};

pub fn expand(request: Request, input: TokenStream, answers: Answers) -> TokenStream {
    let expanded = nesting::check(&input).and_then(|()| match request {
        Request::Derive => derive(&input, &answers),
        Request::Terms | Request::Program => Ok(block(request, &input, &answers)),
    });
    expanded.unwrap_or_else(syn::Error::into_compile_error)
}

/// Expands an item again, now that its questions are answered.
pub fn resume(tokens: TokenStream) -> TokenStream {
    match ask::resume(tokens) {
        Ok(Resumed::Expand(request, input, answers)) => expand(request, input, answers),
        Ok(Resumed::Found(tokens)) => tokens,
        Err(error) => error.into_compile_error(),
    }
}

fn derive(input: &TokenStream, answers: &Answers) -> syn::Result<TokenStream> {
    let mut report = Report::default();
    let item = match Item::parse(input.clone(), Dialect::Rep, &mut report) {
        Ok(item) => item,
        Err(error) => {
            return Unfinished::find(input, Dialect::Rep)
                .map(|unfinished| emit::fallback(&unfinished.item, &unfinished.failing))
                .ok_or(error);
        }
    };

    // An attribute that was not understood is missing, and every later stage would say so.
    let is_understood = report.is_clean();
    let misread = report.to_tokens();
    let lowered = lower::lower(&item, answers, &mut report);
    if let Some(call) = answers.ask(&item.krate, Request::Derive, input) {
        // The answer may never come. If it does, these errors are shown once all the same.
        let stand_in = emit::stand_in(&item, answers);
        return Ok(quote!(#misread #call #stand_in));
    }

    answers.repeat_failures(item.name.span(), &mut report);
    let design = is_understood.then(|| elaborate::elaborate(&item, &lowered, &mut report)).flatten();
    let code = design.map(|design| emit::emit(&item, &lowered, &design, &mut report));
    let (code, answer) = match report.first() {
        None => (code, lowered.published(&item).into_token_stream()),
        Some(error) => {
            let errors = report.to_tokens();
            let assertions = is_understood.then_some(&lowered.context.assertions);
            (Some(emit::fallback(&item, &quote!(#errors #assertions))), Answer::of_failure(error))
        }
    };

    let published = item.is_published().then(|| ask::publish(&item.visibility, &item.name, &answer));
    Ok(quote!(#code #published))
}

/// A block starts with the path of the crate, in brackets.
fn block(request: Request, input: &TokenStream, answers: &Answers) -> TokenStream {
    let mut tokens = input.clone().into_iter();
    let krate = match tokens.next() {
        Some(TokenTree::Group(path)) => path.stream(),
        _ => quote!(::rig_rep),
    };
    let body: TokenStream = tokens.collect();

    let mut report = Report::default();
    let block = Block::parse(request, body.clone(), &mut report);
    let misread = report.to_tokens();
    Scope::of_block(&block, answers, &mut Resolved::default(), &mut report).check_all();
    if let Some(call) = answers.ask(&krate, request, input) {
        return quote!(#misread #call);
    }

    if let Some(entry) = block.entries.first() {
        answers.repeat_failures(entry.name.span(), &mut report);
    }
    let mut output = TokenStream::new();
    for entry in &block.entries {
        let answer = match report.first() {
            None => Answer::of_block(request, &entry.name, &body, answers),
            Some(error) => Answer::of_failure(error),
        };
        output.extend(ask::publish(&entry.visibility, &entry.name, &answer));
    }
    output.extend(report.to_tokens());
    output
}
