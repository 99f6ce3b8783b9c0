//! Numbers in attributes and types: literals, or constant expressions that only rustc evaluates.

use super::verbatim::{mask, refilled};
use super::{is_punct, span_of, text_of, ungrouped};
use crate::support::located;
use crate::support::report::fail;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::quote_spanned;
use rig_rep_core::model::light::Gather;
use rig_rep_core::shared::arith::MAX_BITS;
use syn::Lit;
use syn::parse::Parser;

#[derive(Clone)]
pub struct Number {
    pub tokens: TokenStream,
    /// The value in two's complement, if it is a literal.
    pub literal: Option<u128>,
    pub span: Span,
}

impl Number {
    pub fn new(tokens: TokenStream) -> Self {
        // A fragment that is the whole number needs no brackets.
        if let [TokenTree::Group(whole)] = &tokens.clone().into_iter().collect_vec()[..] {
            if whole.delimiter() == Delimiter::None {
                return Self::new(whole.stream());
            }
        }

        let literal = literal(&tokens);
        let span = span_of(&tokens).unwrap_or_else(Span::call_site);
        let tokens = if literal.is_some() { tokens } else { parenthesised(tokens) };
        Self { tokens, literal, span }
    }

    /// A number in an attribute. The compiler judges an expression, unless it is plainly none.
    pub fn parse(tokens: TokenStream) -> syn::Result<Self> {
        let number = Self::new(tokens);
        let may_be_number = match &ungrouped(number.tokens.clone())[..] {
            [TokenTree::Literal(lone)] => matches!(Lit::new(lone.clone()), Lit::Char(_)),
            [TokenTree::Ident(lone)] => lone != "true" && lone != "false",
            // Only the generic arguments of a path can end an expression with punctuation.
            [.., TokenTree::Punct(last)] => last.as_char() == '>',
            tokens => !tokens.is_empty(),
        };
        if number.literal.is_some() || may_be_number {
            return Ok(number);
        }
        fail(
            number.span,
            "expected an integer of up to 128 bits, or a constant expression such as `BASE + 1`",
        )
    }

    /// A width, offset or length.
    pub fn size(tokens: TokenStream) -> syn::Result<Self> {
        Self::parse(tokens)?.within_limit()
    }

    pub fn within_limit(self) -> syn::Result<Self> {
        match self.literal {
            Some(literal) if literal > MAX_BITS => {
                fail(self.span, format!("expected a number from 0 to {MAX_BITS}"))
            }
            _ => Ok(self),
        }
    }

    /// Whether it is written with a minus sign in front.
    pub fn is_negative(&self) -> bool {
        self.text().trim_start_matches('(').starts_with('-')
    }

    pub fn text(&self) -> String {
        text_of(&self.tokens)
    }

    /// The value as a `u128`, after it is typed as `ty` if that is given.
    pub fn widened(&self, ty: Option<&TokenStream>) -> TokenStream {
        widened(&self.tokens, ty)
    }

    /// The operands, if it is paths and literals with `|` between them.
    pub fn alternatives(&self) -> Option<Vec<Self>> {
        let tokens = ungrouped(self.tokens.clone());
        let is_plain = |token: &TokenTree| {
            matches!(token, TokenTree::Ident(_) | TokenTree::Literal(_)) || is_punct(Some(token), ':')
        };
        let operand = |tokens: &[TokenTree]| {
            let is_operand = !tokens.is_empty() && tokens.iter().all(is_plain);
            is_operand.then(|| Self::new(tokens.iter().cloned().collect()))
        };
        let operands: Option<Vec<_>> =
            tokens.split(|token| is_punct(Some(token), '|')).map(operand).collect_some();
        operands.filter(|operands| operands.len() > 1)
    }
}

/// An expression as a `u128`, after it is typed as `ty` if that is given.
pub fn widened(tokens: &TokenStream, ty: Option<&TokenStream>) -> TokenStream {
    let span = span_of(tokens).map_or_else(Span::call_site, located);
    quote_spanned!(span=> (__rt::number!([#ty] #tokens)))
}

/// Whether a `macro_rules!` fragment is an expression with an operator, and no type or statement.
fn is_operation(fragment: &TokenStream) -> bool {
    let tokens: Vec<TokenTree> = fragment.clone().into_iter().collect_vec();
    let is_operator = |token: &TokenTree| match token {
        TokenTree::Punct(punct) => "+-*/%^!&|<>=".contains(punct.as_char()),
        token => matches!(token, TokenTree::Ident(word) if word == "as"),
    };
    let is_statement =
        is_punct(tokens.last(), ';') || matches!(&tokens[..], [TokenTree::Ident(word), ..] if word == "let");
    tokens.iter().any(is_operator)
        && !is_statement
        && syn::Type::without_plus.parse2(mask(fragment.clone())).is_err()
}

/// Shows the grouping of the operands that come from `macro_rules!`. The compiler ignores their
/// invisible brackets in a derive's output, and would read `$a * 2` as `1 + 1 * 2`.
pub fn parenthesised(tokens: TokenStream) -> TokenStream {
    let mut shown = Vec::new();
    for token in tokens {
        // An attribute is no expression, though it may have operators.
        let is_attribute = is_punct(shown.last(), '#');
        shown.push(match &token {
            TokenTree::Group(group) if !is_attribute => with_visible_grouping(group),
            _ => token,
        });
    }
    shown.into_iter().collect()
}

fn with_visible_grouping(group: &Group) -> TokenTree {
    let inner = parenthesised(group.stream());
    if group.delimiter() != Delimiter::None || !is_operation(&group.stream()) {
        return refilled(group, inner);
    }
    let mut visible = Group::new(Delimiter::Parenthesis, inner);
    visible.set_span(located(group.span()));
    visible.into()
}

fn literal(tokens: &TokenStream) -> Option<u128> {
    match &ungrouped(tokens.clone())[..] {
        [TokenTree::Literal(token)] => match Lit::new(token.clone()) {
            Lit::Int(int) => {
                int.base10_parse().ok().or_else(|| int.base10_parse::<i128>().ok().map(|int| int as u128))
            }
            Lit::Byte(byte) => Some(byte.value().into()),
            _ => None,
        },
        [TokenTree::Group(group)] if group.delimiter() != Delimiter::Bracket => literal(&group.stream()),
        [sign, magnitude] if is_punct(Some(sign), '-') => {
            literal(&magnitude.clone().into()).map(u128::wrapping_neg)
        }
        _ => None,
    }
}
