//! The bit patterns of an enum: no word belongs to two arms.

use super::{CheckError, Checker, Condition};
use crate::model::derivation::{Piece, Placement, Source};
use crate::model::number::Num;
use crate::model::prelude::*;
use crate::model::term::{Head, Tag, TagTable, Term};
use crate::shared::arith::{ones, shl};
use crate::shared::disjoint::can_meet;

/// The widest word whose arms are told apart by comparing their constants.
const MAX_PATTERN: u128 = 1 << 16;

/// A use of [`Rule::Join`](crate::model::Rule::Join) on a `Sum` with one arm for each placement.
pub(super) struct Join<'a> {
    pub(super) sum: &'a Term,
    pub(super) width: &'a Num,
    pub(super) arms: &'a [Placement],
    pub(super) catch_all: Option<usize>,
}

impl Checker {
    pub(super) fn join(&mut self, join: &Join<'_>) -> Result<(), CheckError> {
        let mut faults = Vec::new();
        for (index, (product, arm)) in join.sum.children().iter().zip(join.arms).enumerate() {
            if *product.head() != Head::Prod {
                return Err(self.fault(&format!("a pattern places a `Prod`, but this arm is {product:#}")));
            }
            let selector = if join.is_catch_all(index) { None } else { arm.tag() };
            faults.push_some(self.placement(product, join.width, arm, selector).err());
        }
        CheckError::all(faults)?;

        let tag = join.arms.iter().find_map(Placement::tag);
        if !join.catch_all_holds(tag) {
            let fact = "a catch-all's first field must lie where the tag is, or take the whole word";
            return Err(self.fault(fact));
        }

        let Some(tag) = tag else { return self.disjoint(join) };
        match join.tags_at(tag) {
            Some(tags) => self.distinct_tags(join.sum, &tags),
            None => Err(self.fault("the variants must all have their tag in one place")),
        }
    }

    /// Two arms differ in a constant bit, or else in what their fields accept.
    fn disjoint(&mut self, join: &Join<'_>) -> Result<(), CheckError> {
        let constants = join.arms.iter().map_to_vec(constants_of);
        let bits = self.compared_bits(join, &constants)?;

        let mut faults = Vec::new();
        for later in (0..join.arms.len()).filter(|&arm| !join.is_catch_all(arm)) {
            for earlier in 0..later {
                if Some(earlier) == join.catch_all || conflict(&constants[earlier], &constants[later]) {
                    continue;
                }
                let message = join.overlap_message(earlier, later);
                let mark = join.arms[later].mark.or(self.mark);
                let fields_may_differ = !join.is_full(earlier) || !join.is_full(later);
                if bits <= 128 && fields_may_differ {
                    self.conditions.push(Condition::Disjoint { arms: [earlier, later], message, mark });
                } else {
                    let word = witness(&constants[earlier], &constants[later], bits);
                    faults.push(CheckError::new(message.replace("{x}", &word), mark));
                    break;
                }
            }
        }
        CheckError::all(faults)
    }

    /// The width of the words that are compared, or a bound on it.
    fn compared_bits(&mut self, join: &Join<'_>, constants: &[Vec<Limb>]) -> Result<usize, CheckError> {
        let width = join.width;
        let begins_with_field =
            |arm: &Placement| matches!(arm.pieces[..], [Piece { source: Source::Factor { .. }, .. }, ..]);
        match width.known() {
            Some(width) if width <= MAX_PATTERN => Ok(width as usize),
            // Only the fields tell these apart, which the compiler works out in one integer.
            None if join.arms.iter().all(begins_with_field) && constants.iter().all(Vec::is_empty) => {
                let message = "these variants take {} bits, and only words of up to 128 can be told apart \
                    by their fields";
                self.require(width.at_most(&128.into()), None, &[width], &|| message.into())?;
                Ok(128)
            }
            _ => {
                let fact =
                    format!("patterns need a target whose width is a literal, up to {MAX_PATTERN} bits");
                Err(self.fault(&fact))
            }
        }
    }
}

impl Join<'_> {
    fn is_catch_all(&self, arm: usize) -> bool {
        self.catch_all == Some(arm)
    }

    /// Whether the first factor of the catch-all, if there is one, lies on the tag or else on the whole word.
    fn catch_all_holds(&self, tag: Option<&Piece>) -> bool {
        let Some(catch_all) = self.catch_all else { return true };
        let at = tag.map_or(0.into(), |tag| tag.at.clone());
        let width = tag.map_or(self.width, |tag| &tag.width);
        let first_factor = Source::Factor { index: 0, from: 0 };
        let holds = |piece: &Piece| piece.source == first_factor && piece.at == at && piece.width == *width;
        self.arms.get(catch_all).is_some_and(|arm| arm.pieces.iter().any(holds))
    }

    /// The arms' tags, if each lies where `first` does.
    fn tags_at(&self, first: &Piece) -> Option<TagTable> {
        let mut tags = Vec::new();
        let mut ranges = Vec::new();
        for (index, arm) in self.arms.iter().enumerate() {
            if self.is_catch_all(index) {
                tags.push(Tag { value: None, mark: arm.mark });
                continue;
            }
            let piece = arm.tag().filter(|piece| piece.at == first.at && piece.width == first.width)?;
            let (written, accepted) = piece.source.tags()?;
            if written.is_none() && accepted.is_empty() {
                return None;
            }
            tags.push(Tag { value: written.cloned(), mark: piece.mark });
            ranges.push_all(accepted.iter().map(|range| (index, range.clone())));
        }
        Some(TagTable { width: first.width.clone(), fixed: true, tags, ranges })
    }

    /// Whether it is plain that an arm accepts every word that has its constants.
    fn is_full(&self, arm: usize) -> bool {
        let has_copy = self.arms[arm].pieces.iter().any(|piece| matches!(piece.source, Source::Copy { .. }));
        !has_copy && accepts_any_bits(&self.sum.children()[arm])
    }

    /// It has a hole for the word.
    /// The derive cuts it at the first " and ", to keep one half for each variant.
    fn overlap_message(&self, earlier: usize, later: usize) -> String {
        format!(
            "variants {} and {} overlap: the word {{x}} would decode as both. Make a constant differ, or \
             narrow a field's type",
            self.sum.variant_name(earlier),
            self.sum.variant_name(later)
        )
    }
}

fn accepts_any_bits(term: &Term) -> bool {
    match term.head() {
        Head::Base(base) => base.is_full(),
        Head::One | Head::Mul | Head::Prod | Head::Array(_) | Head::Endian(_) => {
            term.children().iter().all(accepts_any_bits)
        }
        _ => false,
    }
}

/// The constant bits in one 128-bit limb of a word.
#[derive(Clone, Copy, Default)]
struct Limb {
    mask: u128,
    value: u128,
}

/// The constants at known offsets, lowest limb first.
fn constants_of(placement: &Placement) -> Vec<Limb> {
    let mut limbs = Vec::new();
    for piece in &placement.pieces {
        let Source::Constant(value) = piece.source else { continue };
        let Some(at) = piece.at.known() else { continue };
        let Some(width) = piece.width.known() else { continue };

        let limb = at as usize / 128;
        let shift = at as usize % 128;
        let spanned = (shift + width as usize).div_ceil(128).max(1);
        limbs.resize(limbs.len().max(limb + spanned), Limb::default());

        let mask = ones(width as usize);
        limbs[limb].mask |= shl(mask, shift);
        limbs[limb].value |= shl(value, shift);
        if spanned > 1 {
            limbs[limb + 1].mask |= mask >> (128 - shift);
            limbs[limb + 1].value |= value >> (128 - shift);
        }
    }
    limbs
}

/// Whether two arms differ in a constant bit. It runs for every pair of variants in an unoptimised macro, so
/// it uses no iterators.
fn conflict(mut earlier: &[Limb], mut later: &[Limb]) -> bool {
    while let ([limb, earlier_rest @ ..], [other, later_rest @ ..]) = (earlier, later) {
        if !can_meet(limb.mask, limb.value, other.mask, other.value) {
            return true;
        }
        earlier = earlier_rest;
        later = later_rest;
    }
    false
}

/// A word of so many bits with the constants of both arms, in hex.
fn witness(earlier: &[Limb], later: &[Limb], bits: usize) -> String {
    let value = |limbs: &[Limb], index: usize| limbs.get(index).map_or(0, |limb| limb.value);
    let mut word = String::from("0x");
    for digit in (0..bits.div_ceil(4)).rev() {
        let limb = value(earlier, digit / 32) | value(later, digit / 32);
        word += &format!("{:x}", (limb >> (digit % 32 * 4)) & 0xf);
    }
    word
}
