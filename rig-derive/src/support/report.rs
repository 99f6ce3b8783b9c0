//! Collecting errors, so that all the mistakes in an item are reported at once.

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
        message: impl FnOnce() -> String,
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
        self.errors.iter().map(syn::Error::to_compile_error).collect()
    }
}

pub fn fail<T>(span: Span, message: impl Display) -> syn::Result<T> {
    Err(syn::Error::new(span, message))
}

/// The known word that `word` is probably a misspelling of.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    let scored =
        known.into_iter().map(|known| (distance(word.as_bytes(), known.to_lowercase().as_bytes()), known));
    scored
        .filter(|(distance, _)| *distance <= (word.len() / 3).max(1))
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, known)| known)
}

/// A help line with the nearest known word, or else with all of them.
pub fn suggest(word: &str, known: &[&str]) -> String {
    match nearest(word, known.iter().copied()) {
        Some(known) => format!("help: did you mean `{known}`?"),
        None => format!("help: the choices are `{}`", known.join("`, `")),
    }
}

/// Edits between two words, where swapping neighbours is one edit.
fn distance(a: &[u8], b: &[u8]) -> usize {
    let mut rows = vec![(0..=b.len()).collect::<Vec<_>>()];
    for i in 1..=a.len() {
        let mut row = vec![i];
        for j in 1..=b.len() {
            let replace = rows[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            let swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
            let swap = if swapped { rows[i - 2][j - 2] + 1 } else { replace };
            row.push(replace.min(swap).min(rows[i - 1][j] + 1).min(row[j - 1] + 1));
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}
