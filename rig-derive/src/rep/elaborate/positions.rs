//! `pattern`, `untagged`, `at` and `tag_at`, as placements for the checker.

use super::Elaborator;
use super::factors::Factor;
use crate::rep::lower::shape;
use crate::syntax::item::{Field, Variant};
use crate::syntax::range::BitRange;
use rig_rep_core::model::light::{Gather, PushAll};
use rig_rep_core::model::{
    Condition, Derivation, Num, Operator, Piece, Placement, Rule, Source, TagTable, Term,
};
use rig_rep_core::shared::arith::Op;

/// A run of bits in the container.
struct Run {
    /// The lowest.
    at: Num,
    width: Num,
}

/// An enum's tags, and where they lie.
struct PlacedTag {
    table: TagTable,
    bits: Run,
}

/// The width of an `untagged` enum without a target: that of a variant's field, and a literal if any is one.
fn untagged_width(variants: &[Vec<Factor>]) -> Num {
    let known = variants.iter().find(|factors| factors[0].width.known().is_some());
    known.or(variants.first()).map_or_else(|| 0.into(), |factors| factors[0].width.clone())
}

/// Where so many bits start that would start at `start`: there, or after the tag if they would run into it.
/// The numbers may be symbols, so the choice is made by arithmetic.
fn stepped_over(tag: Option<&Run>, start: Num, width: &Num) -> Num {
    let Some(tag) = tag else { return start };
    let is_clear = Num::apply(Op::Apart, [&start, width, &tag.at, &tag.width].map(Num::clone));
    let collides = Num::from(1).minus(&is_clear);
    let step = tag.at.plus(&tag.width).minus(&start);
    start.plus(&collides.times(&step))
}

impl Elaborator<'_> {
    /// For an item whose bits are given by number.
    pub(super) fn placed(&mut self) -> Option<(Term, Derivation)> {
        let mut steps = Vec::new();
        let mut factors = Vec::new();
        for (variant, lowered) in self.item.variants.iter().zip(&self.adt.variants) {
            let (step, of_variant) = self.as_tight_product(variant, lowered)?;
            steps.push(step);
            factors.push(of_variant);
        }

        if let (Some(span), None) = (self.item.attributes.untagged, &self.container) {
            self.container = Some((untagged_width(&factors), span));
        }
        let (width, span) = self.container.clone()?;
        let tag = self.has_tags().then(|| self.placed_tag());
        if tag.as_ref().is_some_and(|tag| tag.bits.width.known().is_none()) {
            self.report.error(
                span,
                "among numbered bits, the tag's width must be a literal: give it with `tag_bits` or `tag_at`",
            );
            return None;
        }

        let mut placements = Vec::new();
        for (arm, factors) in factors.iter().enumerate() {
            placements.push(self.placement(arm, factors, tag.as_ref(), &width));
        }
        self.declared_tags = tag.map(|tag| TagTable { width: tag.bits.width, ..tag.table });

        let derivation = if !self.item.is_enum {
            steps.remove(0) >> Rule::Place(width, placements.remove(0).into()).into()
        } else if steps.is_empty() {
            Derivation::Refl
        } else {
            let catch_all = self.adt.variants.iter().position(shape::Variant::is_catch_all);
            let join = Rule::Join { width, arms: placements.into(), catch_all };
            Derivation::Cong(Operator::Sum, steps) >> join.into()
        };
        self.report.is_clean().then(|| (self.lowered.shape.term(), derivation))
    }

    /// Whether a tag tells the variants apart, and not their patterns or their fields.
    fn has_tags(&self) -> bool {
        let variants = &self.item.variants;
        self.item.is_enum
            && !variants.is_empty()
            && variants.iter().all(|variant| variant.attributes.pattern.is_none())
            && self.item.attributes.untagged.is_none()
    }

    /// Where the bits of one variant go, in a word of this width.
    fn placement(
        &mut self,
        arm: usize,
        factors: &[Factor],
        tag: Option<&PlacedTag>,
        width: &Num,
    ) -> Placement {
        let variant = &self.item.variants[arm];
        let lowered = &self.adt.variants[arm];
        let mut pieces = match (&variant.attributes.pattern, tag) {
            (Some(pattern), _) => self.pattern(pattern, variant, factors, width),
            (None, None) if self.item.is_enum => vec![self.whole_word(variant, lowered, &factors[0], width)],
            (None, _) => {
                let mut pieces = Vec::from_iter(tag.map(|tag| self.tag_piece(tag, arm)));
                let first = usize::from(lowered.holds_tag());
                pieces.extend(self.numbered(variant, first, factors, tag.map(|tag| &tag.bits)));
                pieces
            }
        };
        self.leave_out_high_zeros(factors, &mut pieces);
        Placement { pieces, mark: Some(self.report.mark(variant.name.span())) }
    }

    fn tag_piece(&mut self, tag: &PlacedTag, arm: usize) -> Piece {
        let mut mark = tag.table.tags[arm].mark;
        let ranges = tag.table.ranges_of(arm).cloned().collect_vec();
        let source = match tag.table.tags[arm].value.clone() {
            written if !ranges.is_empty() => Source::Tags { own: written, ranges: ranges.into() },
            Some(written) => Source::Tag(written),
            None => {
                mark = Some(self.report.mark(self.item.variants[arm].fields[0].span));
                Source::Factor { index: 0, from: 0 }
            }
        };
        Piece { at: tag.bits.at.clone(), width: tag.bits.width.clone(), source, mark }
    }

    /// The one field of a variant that is `untagged`, or of the catch-all among patterns.
    fn whole_word(
        &mut self,
        variant: &Variant,
        lowered: &shape::Variant,
        field: &Factor,
        width: &Num,
    ) -> Piece {
        let span = variant.fields[0].span;
        let name = &variant.name;
        // With the piece's own mark, this is the only error there.
        let mark = Some(self.report.mark(span));
        if !lowered.is_catch_all() {
            let test = Num::apply(Op::Equal, [field.width.clone(), width.clone()]);
            let fills = Condition::decide(test, mark, &[&field.width, width], || {
                format!(
                    "the field of `{name}` takes {{}} bits, \
                     but each variant of this `untagged` enum is the whole word of {{}}\n\
                     help: give the field's type that width, or place it with a `pattern`"
                )
            });
            let fills = self.ok(fills, span).flatten();
            self.conditions.push_some(fills);
        }
        Piece { at: 0.into(), width: width.clone(), source: Source::Factor { index: 0, from: 0 }, mark }
    }

    /// Turns a distance from the first field's end into a bit number, or back.
    fn flipped(&self, offset: &Num, width: &Num) -> Num {
        match &self.container {
            Some((total, _))
                if self.item.attributes.is_msb_first() || self.item.attributes.counts_down.is_some() =>
            {
                total.minus(&offset.plus(width))
            }
            _ => offset.clone(),
        }
    }

    /// The bits that a range gives. With only its start, they are as many as `natural`.
    fn range(&mut self, range: &BitRange, natural: &Num) -> Run {
        let low = self.num(&range.low);
        let width = match &range.high {
            Some((high, is_included)) => self.num(high).plus(&u128::from(*is_included).into()).minus(&low),
            None => natural.clone(),
        };
        if self.item.attributes.counts_down.is_none() {
            return Run { at: low, width };
        }

        let end = low.plus(&width);
        if let Some((total, _)) = self.container.clone() {
            let is_inside = Num::apply(Op::AtMost, [end.clone(), total.clone()]);
            self.require_that(is_inside, &[&low, &end, &total], range.low.span, &|| {
                "this takes bits {}..{}, but the word has only {} bits: move it, or widen the target".into()
            });
        }
        Run { at: self.flipped(&low, &width), width }
    }

    /// The tag lies where `tag_at` says, or else first.
    fn placed_tag(&mut self) -> PlacedTag {
        let table = self.tags();
        let width = self.given_tag_width().unwrap_or_else(|| table.fewest_bits());
        let bits = match &self.item.attributes.tag_at {
            Some(range) => self.range(range, &width),
            None => Run { at: self.flipped(&0.into(), &width), width },
        };
        PlacedTag { table, bits }
    }

    /// The pieces of the fields from `first` on. One without `at` follows the one before it, and
    /// steps over the tag if it would run into it.
    fn numbered(
        &mut self,
        variant: &Variant,
        first: usize,
        factors: &[Factor],
        tag: Option<&Run>,
    ) -> Vec<Piece> {
        // These two count from the first field's end.
        let tag = tag.map(|tag| Run { at: self.flipped(&tag.at, &tag.width), width: tag.width.clone() });
        let mut next = Num::from(0);

        let mut pieces = Vec::new();
        for (index, field) in variant.fields.iter().enumerate().skip(first) {
            let attributes = &field.attributes;
            let before = attributes.pad_before.as_ref().map_or(0.into(), |bits| self.num(bits));
            let after = attributes.pad_after.as_ref().map_or(0.into(), |bits| self.num(bits));
            let natural = &factors[index].width;
            let Run { at, width } = match &attributes.at {
                Some(range) => self.range(range, natural),
                None => {
                    let padded = stepped_over(tag.as_ref(), next, &before).plus(&before);
                    let start = stepped_over(tag.as_ref(), padded, natural);
                    self.require_room(field, &start.plus(natural));
                    Run { at: self.flipped(&start, natural), width: natural.clone() }
                }
            };
            next = self.flipped(&at, &width).plus(&width).plus(&after);

            let span = attributes.at.as_ref().map_or(field.span, |range| range.low.span);
            let mark = Some(self.report.mark(span));
            pieces.push(Piece { at, width, source: Source::Factor { index, from: 0 }, mark });
        }
        pieces
    }

    /// For a field without `at`, which ends so far from the first field's end.
    fn require_room(&mut self, field: &Field, end: &Num) {
        let Some((total, _)) = self.container.clone() else { return };
        let name = &field.name;
        self.require(Op::AtMost, [end, &total], field.span, &|| {
            format!(
                "with `{name}` the fields need {{}} bits, but the target has only {{}}: widen it, \
                 or move a field with `at`"
            )
        });
    }
}
