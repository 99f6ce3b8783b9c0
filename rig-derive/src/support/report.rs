//! Collecting errors, so that all the mistakes in an item are reported at once.

use crate::support::gather::GatherTokens;
use proc_macro2::{Span, TokenStream};
use rig_rep_core::model::{CheckError, Condition, Mark, Num};
use std::fmt::Display;

/// The errors so far, and the spans that the model knows by their marks.
#[derive(Clone, Default)]
pub struct Report {
    errors: Vec<syn::Error>,
    spans: Vec<Span>,
}

impl Report {
    pub fn error(&mut self, span: Span, message: impl Display) {
        self.errors.push(syn::Error::new(span, message));
    }

    /// The value, or else notes the error.
    pub fn ok<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result.map_err(|error| self.errors.push(error)).ok()
    }

    /// Notes an error of the model, at `fallback` if it has no mark.
    pub fn rejected(&mut self, error: &CheckError, fallback: Span) {
        for error in [error].into_iter().chain(error.others()) {
            self.error(self.span(error.mark(), fallback), error);
        }
    }

    /// Fails now, or gives the condition left for rustc to assert, according to what is known.
    pub fn require(
        &mut self,
        test: Num,
        numbers: &[&Num],
        span: Span,
        message: &dyn Fn() -> String,
    ) -> Option<Condition> {
        let decided = Condition::decide(test, Some(self.mark(span)), numbers, message);
        decided.map_err(|error| self.rejected(&error, span)).ok().flatten()
    }

    pub fn mark(&mut self, span: Span) -> Mark {
        self.spans.push(span);
        Mark(self.spans.len() as u32 - 1)
    }

    pub fn span(&self, mark: Option<Mark>, fallback: Span) -> Span {
        mark.and_then(|mark| self.spans.get(mark.0 as usize).copied()).unwrap_or(fallback)
    }

    pub fn is_clean(&self) -> bool {
        self.errors.is_empty()
    }

    pub fn count(&self) -> usize {
        self.errors.len()
    }

    pub fn first(&self) -> Option<&syn::Error> {
        self.errors.first()
    }

    pub fn to_tokens(&self) -> TokenStream {
        self.errors.iter().map_to_tokens(syn::Error::to_compile_error)
    }
}

pub fn fail<T>(span: Span, message: impl Display) -> syn::Result<T> {
    Err(syn::Error::new(span, message))
}
