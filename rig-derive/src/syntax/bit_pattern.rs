//! `pattern(..)`: a word as a manual prints it, most significant bit first.

use super::meta::split;
use super::number::Number;
use super::{is_punct, ungrouped};
use crate::report::{Report, fail};
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;

pub struct BitPattern {
    pub parts: Vec<Part>,
    pub span: Span,
}

pub struct Part {
    pub content: Content,
    pub span: Span,
}

pub enum Content {
    Constant {
        value: u128,
        width: usize,
    },
    /// Bits that are written as zero and may be read as anything.
    Ignored {
        width: usize,
    },
    /// A field, whole or as its bits `from..from + width`.
    Field {
        name: String,
        slice: Option<Slice>,
    },
}

#[derive(Clone, Copy)]
pub struct Slice {
    pub from: usize,
    pub width: usize,
}

impl BitPattern {
    pub fn parse(tokens: TokenStream, span: Span, report: &mut Report) -> Self {
        let parts = split(tokens)
            .into_iter()
            .filter_map(|part| report.ok(parts(&ungrouped(part.into_iter().collect()), span)));
        Self { parts: parts.flatten().collect(), span }
    }
}

/// One entry, which is several parts where it lists slices: `imm[12|10:5]`.
fn parts(tokens: &[TokenTree], whole: Span) -> syn::Result<Vec<Part>> {
    let span = tokens.first().map_or(whole, TokenTree::span);
    let named = |name: &syn::Ident, slice: Option<Slice>| match name.unraw().to_string() {
        name if name == "_" => {
            Part { content: Content::Ignored { width: slice.map_or(1, |slice| slice.width) }, span }
        }
        name => Part { content: Content::Field { name, slice }, span },
    };
    match tokens {
        [TokenTree::Literal(literal)] => {
            Ok(vec![Part { content: constant(&literal.to_string(), span)?, span }])
        }
        [TokenTree::Ident(name)] => Ok(vec![named(name, None)]),
        [TokenTree::Ident(name), TokenTree::Group(slices)] if slices.delimiter() == Delimiter::Bracket => {
            let tokens = ungrouped(slices.stream());
            tokens
                .split(|token| is_punct(Some(token), '|'))
                .map(|tokens| Ok(named(name, Some(slice(tokens, slices.span())?))))
                .collect()
        }
        _ => fail(
            span,
            "expected a constant such as `0b010`, a field, a slice such as `imm[4:0]`, or `_` for a bit to ignore",
        ),
    }
}

fn constant(text: &str, span: Span) -> syn::Result<Content> {
    let digits = text.get(2..).unwrap_or("").replace('_', "");
    let per_digit = match text.get(..2) {
        Some("0b") => 1,
        Some("0o") => 3,
        Some("0x") => 4,
        _ => {
            return fail(
                span,
                format!(
                    "`{text}` does not show its width: write it in binary or hex, with its leading zeros"
                ),
            );
        }
    };
    match u128::from_str_radix(&digits, 1 << per_digit) {
        Ok(value) if digits.len() * per_digit <= 128 => {
            Ok(Content::Constant { value, width: digits.len() * per_digit })
        }
        _ => fail(
            span,
            "a constant is at most 128 bits of digits, with no suffix. For bits to ignore, write `_` or `_[2:0]`",
        ),
    }
}

fn slice(tokens: &[TokenTree], span: Span) -> syn::Result<Slice> {
    let bit = |token: &TokenTree| {
        // An instruction set has thousands of these, and syn is slow to read a literal.
        if let Ok(bit) = token.to_string().parse::<u8>() {
            return Ok(bit.into());
        }
        match Number::size(token.clone().into())?.literal {
            Some(bit) => Ok(bit as usize),
            None => fail(token.span(), "a bit number in a pattern is a literal"),
        }
    };
    match tokens {
        [only] => Ok(Slice { from: bit(only)?, width: 1 }),
        [high, colon, low] if is_punct(Some(colon), ':') => match (bit(high)?, bit(low)?) {
            (high, low) if high >= low => Ok(Slice { from: low, width: high - low + 1 }),
            (low, high) => fail(span, format!("a slice has its high bit first: write `[{high}:{low}]`")),
        },
        _ => fail(span, "expected `[high:low]` or `[bit]`, with both ends included"),
    }
}
