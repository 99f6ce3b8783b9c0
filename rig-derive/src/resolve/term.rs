//! The syntax of terms, and of the patterns that match them.

use super::scope::Scope;
use crate::support::misspelling::suggest;
use crate::support::report::fail;
use crate::syntax::types::arguments;
use crate::syntax::verbatim::unmask;
use proc_macro2::Span;
use rig_rep_core::model::{Base, Codes, Pattern, Term};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Ident, LitInt, Token, token};

/// Whether a new variable may appear.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Variables {
    Bind,
    Use,
}

/// `(A, B, ..)`.
struct List {
    parts: Vec<Pattern>,
    /// Whether it ends in dots.
    is_open: bool,
    has_comma: bool,
}

impl Scope<'_> {
    /// A term without variables, up to the end of the input.
    /// The term that a pattern without variables is.
    pub(super) fn closed_term(&mut self, input: ParseStream<'_>) -> syn::Result<Term> {
        let span = input.span();
        let pattern = self.term(input, Variables::Use)?;
        if !input.is_empty() {
            return fail(input.span(), "expected `+`, `*` or the end of the term");
        }
        close(&pattern, span)
    }

    pub(super) fn term(&mut self, input: ParseStream<'_>, variables: Variables) -> syn::Result<Pattern> {
        self.nested(input.span(), |scope| {
            let product = |scope: &mut Self| {
                chain::<Token![*], _>(input, || scope.atom(input, variables), |left, right| left * right)
            };
            chain::<Token![+], _>(input, || product(scope), |left, right| left + right)
        })
    }

    fn atom(&mut self, input: ParseStream<'_>, variables: Variables) -> syn::Result<Pattern> {
        let span = input.span();
        if input.peek(LitInt) {
            return match input.parse::<LitInt>()?.base10_digits() {
                "0" => Ok(Term::zero().into()),
                "1" => Ok(Term::one().into()),
                number => fail(
                    span,
                    format!(
                        "the only numbers that are terms are 0 and 1: \
                         for {number} values write `Fin({number})`, and for {number} bits `u{number}`"
                    ),
                ),
            };
        }
        if input.peek(token::Paren) {
            let List { mut parts, is_open, has_comma } = self.list(input, variables)?;
            return Ok(match parts.len() {
                0 if !is_open => Term::one().into(),
                1 if !is_open && !has_comma => parts.remove(0),
                _ if is_open => Pattern::ProdFrom(parts),
                _ => Pattern::Prod(parts),
            });
        }
        if input.peek(token::Bracket) {
            return self.array(input, variables);
        }
        if variables == Variables::Bind && input.parse::<Option<Token![_]>>()?.is_some() {
            self.variables.push(None);
            return Ok(Pattern::Var(self.variables.len() - 1));
        }
        if !input.peek(Ident::peek_any) && !input.peek(Token![::]) {
            return fail(
                span,
                "expected a term, such as `u8`, `1 + 1`, `Prod(bool, f32)` or a name from `layout!`",
            );
        }
        if input.peek(Ident) && input.peek2(token::Paren) {
            return self.applied(&input.parse()?, input, variables);
        }
        self.name(input, variables)
    }

    fn list(&mut self, input: ParseStream<'_>, variables: Variables) -> syn::Result<List> {
        let list;
        syn::parenthesized!(list in input);
        let mut parts = Vec::new();
        let mut has_comma = false;
        while !list.is_empty() {
            if variables == Variables::Bind && list.parse::<Option<Token![..]>>()?.is_some() {
                return Ok(List { parts, is_open: true, has_comma });
            }
            parts.push(self.term(&list, variables)?);
            if !list.is_empty() {
                list.parse::<Token![,]>()?;
                has_comma = true;
            }
        }
        Ok(List { parts, is_open: false, has_comma })
    }

    fn array(&mut self, input: ParseStream<'_>, variables: Variables) -> syn::Result<Pattern> {
        let inner;
        syn::bracketed!(inner in input);
        let span = inner.span();
        let element = self.term(&inner, variables)?;
        inner.parse::<Token![;]>()?;
        if variables == Variables::Bind && inner.parse::<Option<Token![_]>>()?.is_some() {
            return Ok(Pattern::Array(Box::new(element)));
        }
        Ok(close(&element, span)?.array(self.length(&inner)?).into())
    }

    /// A name with parentheses after it.
    fn applied(
        &mut self,
        name: &Ident,
        input: ParseStream<'_>,
        variables: Variables,
    ) -> syn::Result<Pattern> {
        let word = name.to_string();
        if word == "Sum" || word == "Prod" {
            let List { parts, is_open, .. } = self.list(input, variables)?;
            return Ok(match (word == "Sum", is_open) {
                (true, false) => Pattern::Sum(parts),
                (true, true) => Pattern::SumFrom(parts),
                (false, false) => Pattern::Prod(parts),
                (false, true) => Pattern::ProdFrom(parts),
            });
        }
        let inner;
        syn::parenthesized!(inner in input);
        match word.as_str() {
            "opaque" => Ok(self.leaf(unmask(inner.parse()?)).into()),
            "Fin" => {
                let mut codes = Codes::exactly(inner.parse::<LitInt>()?.base10_parse()?);
                if inner.parse::<Option<Token![,]>>()?.is_some() {
                    codes.shift = codes.shift.plus(&self.length(&inner)?);
                }
                Ok(Term::fin(codes).into())
            }
            _ => {
                let help = suggest(&word, &["Sum", "Prod", "Fin", "opaque"]);
                fail(name.span(), format!("`{word}(..)` is no term\n{help}"))
            }
        }
    }

    fn name(&mut self, input: ParseStream<'_>, variables: Variables) -> syn::Result<Pattern> {
        let span = input.span();
        let path = input.parse::<syn::Path>()?;
        let Some(last) = path.segments.last() else { return fail(span, "expected a name") };
        let word = last.ident.to_string();
        if let Some(base) = Base::named(&word).or((word == "bit").then_some(Base::Bit)) {
            return Ok(Term::from(base).into());
        }
        if let Some(ident) = path.get_ident() {
            if let Some(index) = self.variables.iter().position(|bound| bound.as_ref() == Some(ident)) {
                return Ok(Pattern::Var(index));
            }
            if variables == Variables::Bind && is_variable(&word) {
                self.variables.push(Some(ident.clone()));
                return Ok(Pattern::Var(self.variables.len() - 1));
            }
        }

        let arguments = arguments(last);
        let mut argument = |index: usize| {
            let term = self.nested(span, |scope| Ok(scope.read_term(arguments[index].clone())));
            Pattern::from(term.unwrap_or_else(|_| Term::one()))
        };
        match (word.as_str(), arguments.len()) {
            ("Option", 1) => Ok(Pattern::Sum(vec![Term::one().into(), argument(0)])),
            ("Result", 2) => Ok(Pattern::Sum(vec![argument(0), argument(1)])),
            ("Infallible", 0) => Ok(Term::zero().into()),
            ("usize" | "isize", 0) => fail(
                span,
                format!("`{word}` has a different width on different machines: use `u32` or `u64`"),
            ),
            _ => Ok(self.named_term(&path, span)?.into()),
        }
    }
}

/// A capital letter with any digits, or a name in lower case.
fn is_variable(word: &str) -> bool {
    let mut letters = word.chars();
    letters.next().is_some_and(|first| first.is_lowercase() || letters.all(|rest| rest.is_ascii_digit()))
}

/// The term that a pattern without variables is.
pub(super) fn close(pattern: &Pattern, span: Span) -> syn::Result<Term> {
    match pattern.build(&Vec::new()) {
        Some(term) if term.is_too_large() => fail(
            span,
            format!("this term is past the limit of {} nodes or {} levels", Term::MAX_NODES, Term::MAX_DEPTH),
        ),
        Some(term) => Ok(term),
        None => fail(span, "a variable cannot be used here: write the term out"),
    }
}

/// Operands with the operator `Op` between them, joined from the left.
pub(super) fn chain<Op: syn::parse::Parse + token::Token, T>(
    input: ParseStream<'_>,
    mut operand: impl FnMut() -> syn::Result<T>,
    mut join: impl FnMut(T, T) -> T,
) -> syn::Result<T> {
    let mut left = operand()?;
    for _ in 0..Term::MAX_DEPTH {
        if input.parse::<Option<Op>>()?.is_none() {
            return Ok(left);
        }
        left = join(left, operand()?);
    }
    fail(input.span(), format!("more than {} operands in a row: group them in parentheses", Term::MAX_DEPTH))
}
