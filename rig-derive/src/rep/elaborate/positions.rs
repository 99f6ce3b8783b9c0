//! `pattern`, `untagged`, `at` and `tag_at`, as placements for the checker.

use super::Elaborator;
use super::patterns::{Factor, leave_out_high_zeros};
use crate::rep::lower::shape;
use crate::syntax::item::Variant;
use crate::syntax::number::BitRange;
use rig_rep_core::model::{
    Condition, Derivation, Num, Operator, Piece, Placement, Rule, Source, TagTable, Term,
};
use rig_rep_core::shared::arith::Op;

/// The lowest bit and the width.
type Bits = (Num, Num);

impl Elaborator<'_> {
    pub(super) fn placed(&mut self) -> Option<(Term, Derivation)> {
        let mut steps = Vec::new();
        let mut factors = Vec::new();
        for (variant, lowered) in self.item.variants.iter().zip(&self.adt.variants) {
            let (step, own) = self.as_tight_product(variant, lowered)?;
            steps.push(step);
            factors.push(own);
        }
        if let (Some(span), None) = (self.item.attributes.untagged, &self.container) {
            let widths = || factors.iter().map(|own| &own[0].width);
            let width = widths().find(|width| width.known().is_some()).or(widths().next());
            self.container = Some((width.cloned().unwrap_or_else(|| 0.into()), span));
        }
        let (width, span) = self.container.clone()?;
        let has_patterns = self.item.variants.iter().any(|variant| variant.attributes.pattern.is_some());
        let has_tags = self.item.is_enum
            && !steps.is_empty()
            && !has_patterns
            && self.item.attributes.untagged.is_none();
        let tags = has_tags.then(|| self.tags());
        let tag_bits = tags.as_ref().map(|tags| self.tag_bits(tags));
        if tag_bits.as_ref().is_some_and(|(_, width)| width.known().is_none()) {
            self.report.error(
                span,
                "among numbered bits, the tag's width must be a literal: give it with `tag_bits` or `tag_at`",
            );
            return None;
        }
        let mut placements = Vec::new();
        for (arm, (variant, lowered)) in self.item.variants.iter().zip(&self.adt.variants).enumerate() {
            let mut pieces = match (&variant.attributes.pattern, tags.as_ref().zip(tag_bits.as_ref())) {
                (Some(pattern), _) => self.pattern(pattern, variant, &factors[arm], &width),
                (None, None) if self.item.is_enum => {
                    vec![self.whole_word(variant, lowered, &factors[arm][0], &width)]
                }
                (None, tags) => {
                    let mut pieces = Vec::from_iter(tags.map(|(tags, bits)| self.tag_piece(tags, arm, bits)));
                    let first = usize::from(lowered.holds_tag());
                    self.numbered(variant, first, &factors[arm], tag_bits.as_ref(), &mut pieces);
                    pieces
                }
            };
            leave_out_high_zeros(&factors[arm], &mut pieces);
            placements.push(Placement { pieces, mark: Some(self.report.mark(variant.name.span())) });
        }
        self.declared_tags = tags.zip(tag_bits).map(|(tags, (_, width))| TagTable { width, ..tags });
        let derivation = match (self.item.is_enum, steps.is_empty()) {
            (true, true) => Derivation::Refl,
            (true, false) => {
                let catch_all = self.adt.variants.iter().position(shape::Variant::is_catch_all);
                Derivation::Cong(Operator::Sum, steps)
                    >> Rule::Join { width, arms: placements.into(), catch_all }.into()
            }
            (false, _) => steps.remove(0) >> Rule::Place(width, placements.remove(0).into()).into(),
        };
        self.report.is_clean().then(|| (self.lowered.shape.term(), derivation))
    }

    fn tag_piece(&mut self, tags: &TagTable, arm: usize, (at, width): &Bits) -> Piece {
        let own = tags.tags[arm].value.clone();
        let mark = tags.tags[arm].mark;
        let ranges: Vec<_> = tags.ranges_of(arm).cloned().collect();
        let (source, mark) = match (own, ranges.is_empty()) {
            (Some(own), true) => (Source::Tag(own), mark),
            (None, true) => (
                Source::Factor { index: 0, from: 0 },
                Some(self.report.mark(self.item.variants[arm].fields[0].span)),
            ),
            (own, false) => (Source::Tags { own, ranges: ranges.into() }, mark),
        };
        Piece { at: at.clone(), width: width.clone(), source, mark }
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
                    "the field of `{name}` takes {{}} bits, but each variant of this `untagged` enum is the whole word of {{}}\nhelp: give the field's type that width, or place it with a `pattern`"
                )
            });
            let fills = self.ok(fills, span).flatten();
            self.conditions.extend(fills);
        }
        Piece { at: 0.into(), width: width.clone(), source: Source::Factor { index: 0, from: 0 }, mark }
    }

    /// Turns a distance from the first field's end into a bit number, or back.
    fn flipped(&self, offset: &Num, width: &Num) -> Num {
        match &self.container {
            Some((total, _)) if self.item.attributes.is_msb_first() || self.item.attributes.counts_down => {
                total.minus(&offset.plus(width))
            }
            _ => offset.clone(),
        }
    }

    fn range(&mut self, range: &BitRange, natural: &Num) -> Bits {
        let low = self.num(&range.low);
        let end =
            range.high.as_ref().map(|(high, inclusive)| self.num(high).plus(&u128::from(*inclusive).into()));
        let width = end.map_or_else(|| natural.clone(), |end| end.minus(&low));
        if !self.item.attributes.counts_down {
            return (low, width);
        }
        let end = low.plus(&width);
        if let Some((total, _)) = self.container.clone() {
            self.require_that(
                Num::apply(Op::AtMost, [end.clone(), total.clone()]),
                &[&low, &end, &total],
                range.low.span,
                || {
                    "this takes bits {}..{}, but the word has only {} bits: move it, or widen the target"
                        .into()
                },
            );
        }
        (self.flipped(&low, &width), width)
    }

    /// Where the tag lies: where `tag_at` says, or else first.
    fn tag_bits(&mut self, tags: &TagTable) -> Bits {
        let width = self.given_tag_width().unwrap_or_else(|| tags.fewest_bits());
        match &self.item.attributes.tag_at {
            Some(range) => self.range(range, &width),
            None => (self.flipped(&0.into(), &width), width),
        }
    }

    /// The pieces of the fields from `first` on. One without `at` follows the one before it, and
    /// steps over the tag if it would run into it.
    fn numbered(
        &mut self,
        variant: &Variant,
        first: usize,
        factors: &[Factor],
        tag: Option<&Bits>,
        pieces: &mut Vec<Piece>,
    ) {
        let mut next = Num::from(0);
        let tag = tag.map(|(at, width)| (self.flipped(at, width), width));
        for (index, field) in variant.fields.iter().enumerate().skip(first) {
            let mut pad = |bits: &Option<_>| bits.as_ref().map_or(0.into(), |bits| self.num(bits));
            let before = pad(&field.attributes.pad_before);
            let after = pad(&field.attributes.pad_after);
            let (at, width) = match &field.attributes.at {
                Some(range) => self.range(range, &factors[index].width),
                None => {
                    let step_over = |start: Num, width: &Num| match &tag {
                        Some((at, bits)) => {
                            let clear = Num::apply(Op::Apart, [&start, width, at, *bits].map(Num::clone));
                            start.plus(&Num::from(1).minus(&clear).times(&at.plus(bits).minus(&start)))
                        }
                        None => start,
                    };
                    let start =
                        step_over(step_over(next.clone(), &before).plus(&before), &factors[index].width);
                    if let Some((total, _)) = self.container.clone() {
                        self.require(Op::AtMost, [&start.plus(&factors[index].width), &total], field.span, || {
                            format!("with `{}` the fields need {{}} bits, but the target has only {{}}: widen it, or move a field with `at`", field.name)
                        });
                    }
                    (self.flipped(&start, &factors[index].width), factors[index].width.clone())
                }
            };
            next = self.flipped(&at, &width).plus(&width).plus(&after);
            let span = field.attributes.at.as_ref().map_or(field.span, |range| range.low.span);
            pieces.push(Piece {
                at,
                width,
                source: Source::Factor { index, from: 0 },
                mark: Some(self.report.mark(span)),
            });
        }
    }
}
