//! A `pattern` as the pieces of a variant's factors.

use super::Elaborator;
use super::factors::Factor;
use crate::support::misspelling::suggest;
use crate::syntax::bit_pattern::{BitPattern, Content, Slice, is_inside};
use crate::syntax::item::Variant;
use rig_rep_core::model::light::Gather;
use rig_rep_core::model::{Num, Piece, Source};
use rig_rep_core::shared::arith::Op;

impl Elaborator<'_> {
    /// The pieces of a pattern, which lists them from the top down.
    pub(super) fn pattern(
        &mut self,
        pattern: &BitPattern,
        variant: &Variant,
        factors: &[Factor],
        width: &Num,
    ) -> Vec<Piece> {
        let mut pieces = Vec::new();
        let mut at = Num::from(0);
        let mut is_complete = true;
        for part in pattern.parts.iter().rev() {
            let bits = |bits: usize| Num::from(bits as u128);
            let (source, width) = match &part.content {
                Content::Constant { value, width } => (Source::Constant(*value), bits(*width)),
                Content::Ignored { value: 0, width } => (Source::Ignored, bits(*width)),
                Content::Ignored { value, width } => (Source::Preferred(*value), bits(*width)),
                Content::Field { name, slice, is_copy, .. } => {
                    match bits_of(name, *slice, variant, factors) {
                        Ok((index, from, width)) if *is_copy => (Source::Copy { index, from }, width),
                        Ok((index, from, width)) => (Source::Factor { index, from }, width),
                        Err(message) => {
                            self.report.error(part.span, message);
                            is_complete = false;
                            continue;
                        }
                    }
                }
            };
            let next = at.plus(&width);
            pieces.push(Piece { at, width, source, mark: Some(self.report.mark(part.span)) });
            at = next;
        }
        if is_complete {
            self.require(Op::Equal, [&at, width], pattern.span, &|| {
                let name = &variant.name;
                format!(
                    "the pattern of `{name}` has {{}} bits, but the target has {{}}\n\
                     help: a constant is as wide as its digits, and a slice includes both ends"
                )
            });
        }
        pieces
    }
}

/// The factor with this name, and the lowest and the number of its bits that are meant.
fn bits_of(
    name: &str,
    slice: Option<Slice>,
    variant: &Variant,
    factors: &[Factor],
) -> Result<(usize, usize, Num), String> {
    let Some(index) = factors.iter().position(|factor| factor.name == name) else {
        return Err(no_such_factor(name, variant, factors));
    };
    let width = &factors[index].width;
    match slice {
        Some(slice) => Ok((index, slice.from, (slice.width as u128).into())),
        None if width.known().is_some() => Ok((index, 0, width.clone())),
        None => Err(format!(
            "the derive cannot see how wide `{name}` is: write it with its bits, \
             as in `{name}[2:0]` if it has 3"
        )),
    }
}

/// The message for a name in a pattern that no factor has.
fn no_such_factor(name: &str, variant: &Variant, factors: &[Factor]) -> String {
    let names: Vec<&str> = factors.iter().map_to_vec(|factor| factor.name.as_str());
    if names.is_empty() {
        format!("`{}` has no fields, so its pattern is all constants", variant.name)
    } else if names.iter().any(|inner| is_inside(name, inner)) {
        format!("the pattern also names parts of `{name}`: place it whole, or else each of its parts")
    } else if let Some(closed) = names.iter().find(|outer| is_inside(outer, name)) {
        format!(
            "the pattern cannot look into `{closed}`\n\
             help: a path goes through tuples, a field that is a struct, \
             and the fields that the struct marks `inline`"
        )
    } else {
        format!("`{}` has no field `{name}`\n{}", variant.name, suggest(name, &names))
    }
}
