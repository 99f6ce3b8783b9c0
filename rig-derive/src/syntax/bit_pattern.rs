//! `pattern(..)`: a word as a manual prints it, most significant bit first.

use super::meta::split;
use super::number::Number;
use super::{is_punct, ungrouped};
use crate::support::report::{Report, fail};
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;

pub struct BitPattern {
    pub parts: Vec<PatternPart>,
    pub span: Span,
}

/// A run of bits in a pattern.
pub struct PatternPart {
    pub content: Content,
    pub span: Span,
}

pub enum Content {
    Constant {
        value: u128,
        width: usize,
    },
    /// Bits that are written as `value` and may be read as anything.
    Ignored {
        value: u128,
        width: usize,
    },
    /// A field or a part of one, whole or as its bits `from..from + width`.
    Field {
        /// With a dot between the steps of a path.
        name: String,
        /// Those steps as they are written.
        path: Vec<TokenTree>,
        slice: Option<Slice>,
        is_copy: bool,
    },
}

#[derive(Clone, Copy)]
pub struct Slice {
    pub from: usize,
    pub width: usize,
}

impl BitPattern {
    pub fn parse(tokens: TokenStream, span: Span, report: &mut Report) -> Self {
        let mut parts = Vec::new();
        for entry in split(tokens) {
            let entry = ungrouped(entry.into_iter().collect());
            parts.extend(report.ok(parts_of(&entry, span)).unwrap_or_default());
        }
        Self { parts, span }
    }

    /// Whether it names a part of the field or the part at `path`.
    pub fn opens(&self, path: &str) -> bool {
        self.parts
            .iter()
            .any(|part| matches!(&part.content, Content::Field { name, .. } if is_inside(path, name)))
    }
}

/// Whether the path `inner` goes on from `outer`.
pub fn is_inside(outer: &str, inner: &str) -> bool {
    inner.strip_prefix(outer).is_some_and(|rest| rest.starts_with('.'))
}

const SYNTAX: &str = "help: a pattern lists its parts from the top bit down, \
    as in `pattern(0b10, _[1:0], rd)`: \
     a constant in binary or hex, a field, a slice such as `imm[4:0]`, or `_` for a bit to ignore";

/// One entry, which is several parts where it lists slices: `imm[12|10:5]`.
fn parts_of(tokens: &[TokenTree], whole: Span) -> syn::Result<Vec<PatternPart>> {
    let span = tokens.first().map_or(whole, TokenTree::span);
    let one = |content| Ok(vec![PatternPart { content, span }]);
    match tokens {
        [TokenTree::Literal(literal)] if literal.to_string().ends_with(['"', '#']) => {
            fail(span, format!("a pattern is not a string\n{SYNTAX}"))
        }
        [TokenTree::Literal(literal)] => {
            let (value, width) = constant(&literal.to_string(), span)?;
            one(Content::Constant { value, width })
        }
        [TokenTree::Ident(name), TokenTree::Group(inner)] if inner.delimiter() == Delimiter::Parenthesis => {
            match (name.to_string().as_str(), &ungrouped(inner.stream())[..]) {
                ("_", [TokenTree::Literal(literal)]) => {
                    let (value, width) = constant(&literal.to_string(), literal.span())?;
                    one(Content::Ignored { value, width })
                }
                ("copy", inner @ [TokenTree::Ident(name), ..]) if name != "_" => {
                    slices(inner, name.span(), true)
                }
                _ => fail(
                    span,
                    "expected `_(0b11)` for ignored bits that are written as ones, \
                     or `copy(rm)` for a field that is stored again",
                ),
            }
        }
        _ => slices(tokens, span, false),
    }
}

/// A path or `_`, and any slices after it.
fn slices(tokens: &[TokenTree], span: Span, is_copy: bool) -> syn::Result<Vec<PatternPart>> {
    let (path, slices) = match tokens {
        [path @ .., TokenTree::Group(list)] if list.delimiter() == Delimiter::Bracket => {
            let mut slices = Vec::new();
            for tokens in ungrouped(list.stream()).split(|token| is_punct(Some(token), '|')) {
                slices.push(Some(slice(tokens, list.span())?));
            }
            (path, slices)
        }
        path => (path, vec![None]),
    };
    let Some((name, path)) = named_path(path) else {
        return fail(span, format!("this is no part of a pattern\n{SYNTAX}"));
    };

    let mut parts = Vec::new();
    for slice in slices {
        let content = if name == "_" {
            Content::Ignored { value: 0, width: slice.map_or(1, |slice| slice.width) }
        } else {
            Content::Field { name: name.clone(), path: path.clone(), slice, is_copy }
        };
        parts.push(PatternPart { content, span });
    }
    Ok(parts)
}

/// The name of a path such as `pair.0.low`, and the token of each step.
fn named_path(tokens: &[TokenTree]) -> Option<(String, Vec<TokenTree>)> {
    let mut names = Vec::new();
    let mut steps = Vec::new();
    for step in tokens.split(|token| is_punct(Some(token), '.')) {
        names.push(match step {
            [TokenTree::Ident(name)] => name.unraw().to_string(),
            // The compiler reads the `0.1` of `pair.0.1` as one number.
            [TokenTree::Literal(number)] if !steps.is_empty() => {
                format!("_{}", number.to_string().replace('.', "._"))
            }
            _ => return None,
        });
        steps.extend_from_slice(step);
    }
    Some((names.join("."), steps))
}

/// Its value and its width.
fn constant(text: &str, span: Span) -> syn::Result<(u128, usize)> {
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
        Ok(value) if digits.len() * per_digit <= 128 => Ok((value, digits.len() * per_digit)),
        _ => fail(
            span,
            "a constant is at most 128 bits of digits, with no suffix. For bits to ignore, \
             write `_` or `_[2:0]`",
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
