//! Ranges in attributes, of bits or of tags.

use super::number::Number;
use super::{is_punct, ungrouped};
use crate::support::report::fail;
use proc_macro2::{TokenStream, TokenTree};
use rig_rep_core::model::light::Gather;

/// `low`, `low..end` or `low..=high`.
pub struct BitRange {
    pub low: Number,
    /// The other bound, and whether it is included.
    pub high: Option<(Number, bool)>,
}

impl BitRange {
    /// Its width, if both ends are literals.
    pub fn literal_width(&self) -> Option<u128> {
        let (high, inclusive) = self.high.as_ref()?;
        Some(high.literal? + u128::from(*inclusive) - self.low.literal?)
    }

    pub fn parse(tokens: TokenStream) -> syn::Result<Self> {
        let parts = ungrouped(tokens.clone());
        if let ([high, colon, low], true) = (&parts[..], is_punct(parts.get(1), ':')) {
            return fail(
                colon.span(),
                format!("outside a pattern, bits are a Rust range: write `{low}..={high}`"),
            );
        }

        let ends = split_range(tokens.clone(), "a range of bits needs both ends, as in `0..3`")?;
        let Some((low, high, inclusive)) = ends else {
            return Ok(Self { low: Number::size(tokens)?, high: None });
        };
        let low = Number::size(low)?;
        let high = Number::size(high)?;
        match (low.literal, high.literal) {
            (Some(from), Some(to)) if from > to => fail(
                low.span,
                format!("this range runs backwards: write the low bit first, as in `{to}..={from}`"),
            ),
            _ => Ok(Self { low, high: Some((high, inclusive)) }),
        }
    }
}

/// The ends of `a..b` or `a..=b`, and whether the second is included. `half_open` is the error for a
/// missing end.
pub fn split_range(
    tokens: TokenStream,
    half_open: &str,
) -> syn::Result<Option<(TokenStream, TokenStream, bool)>> {
    let mut tokens: Vec<TokenTree> = tokens.into_iter().collect_vec();
    if let [whole] = &tokens[..] {
        tokens = ungrouped(whole.clone().into());
    }

    let is_dots = |&at: &usize| is_punct(tokens.get(at), '.') && is_punct(tokens.get(at + 1), '.');
    let Some(dots) = (0..tokens.len()).find(is_dots) else { return Ok(None) };
    let inclusive = is_punct(tokens.get(dots + 2), '=');
    let low = &tokens[..dots];
    let high = &tokens[dots + 2 + usize::from(inclusive)..];
    if low.is_empty() || high.is_empty() {
        return fail(tokens[dots].span(), half_open);
    }
    Ok(Some((low.iter().cloned().collect(), high.iter().cloned().collect(), inclusive)))
}
