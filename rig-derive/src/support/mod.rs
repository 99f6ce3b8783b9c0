//! What the stages of both derives use.

pub mod gather;
pub mod misspelling;
pub mod report;

use proc_macro2::Span;

/// A span that errors point at, but that lints and name lookup take for the macro's own.
pub fn located(span: Span) -> Span {
    Span::call_site().located_at(span)
}
