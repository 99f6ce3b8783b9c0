//! `pattern`, `at` and `tag_at`, as placements for the checker.

use super::Elaborator;
use crate::lower::shape;
use crate::report::suggest;
use crate::syntax::bit_pattern::{BitPattern, Content};
use crate::syntax::item::Variant;
use crate::syntax::number::BitRange;
use rig_rep_core::arith::Op;
use rig_rep_core::model::{
    Base, Definitions, Derivation, Head, Num, Operator, Pattern, Piece, Placement, Prog, Rule, Source, Tag,
    Term,
};

/// The lowest bit and the width.
type Bits = (Num, Num);

impl Elaborator<'_> {
    pub(super) fn placed(&mut self) -> Option<(Term, Derivation)> {
        let (width, span) = self.container.clone()?;
        let has_patterns = self.item.variants.iter().any(|variant| variant.attributes.pattern.is_some());
        let tags = if self.item.is_enum && !has_patterns { self.tags() } else { Vec::new() };
        let tag_bits = (!tags.is_empty()).then(|| self.tag_bits(&tags));
        if tag_bits.as_ref().is_some_and(|(_, width)| width.known().is_none()) {
            self.report.error(
                span,
                "among numbered bits, the tag's width must be a literal: give it with `tag_bits` or `tag_at`",
            );
            return None;
        }
        let (mut steps, mut placements) = (Vec::new(), Vec::new());
        for (arm, (variant, lowered)) in self.item.variants.iter().zip(&self.adt.variants).enumerate() {
            let (step, widths) = self.as_tight_product(variant, lowered)?;
            let mut pieces = Vec::new();
            let own_tag = tags.get(arm).and_then(|tag| Some((Source::Tag(tag.value.clone()?), tag.mark)));
            let raw = lowered.is_catch_all().then(|| {
                (Source::Factor { index: 0, from: 0 }, Some(self.report.mark(variant.fields[0].span)))
            });
            if let Some((source, mark)) = own_tag.or(raw) {
                let (at, width) = tag_bits.clone().unwrap_or((0.into(), width.clone()));
                pieces.push(Piece { at, width, source, mark });
            }
            match &variant.attributes.pattern {
                Some(pattern) => pieces = self.pattern(pattern, variant, &widths, &width),
                None => self.numbered(
                    variant,
                    usize::from(lowered.is_catch_all()),
                    &widths,
                    tag_bits.as_ref(),
                    &mut pieces,
                ),
            }
            steps.push(step);
            placements.push(Placement { pieces, mark: Some(self.report.mark(variant.name.span())) });
        }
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

    /// Makes a variant a `Prod` of its fields, each as narrow as `tight` makes it, with their widths.
    fn as_tight_product(
        &mut self,
        variant: &Variant,
        lowered: &shape::Variant,
    ) -> Option<(Derivation, Vec<Num>)> {
        let (mut steps, mut widths) = (Vec::new(), Vec::new());
        for (field, term) in variant.fields.iter().zip(lowered.field_terms()) {
            let (step, term) = match term.head() {
                Head::Base(Base::Bool) => (Rule::Bit.into(), Base::Bit.into()),
                Head::Base(_) | Head::Opaque(_) => (Derivation::Refl, term),
                _ => self
                    .ok(Prog::tight().run(&term, &Definitions::default()), field.span)
                    .map(|rep| (rep.derivation().clone(), rep.target().clone()))?,
            };
            steps.push(step >> self.own_endian(field));
            widths.push(term.size().unwrap_or_else(|| 0.into()));
        }
        let vars = |range: std::ops::Range<usize>| range.map(Pattern::Var).collect::<Vec<_>>();
        let product = |mut vars: Vec<Pattern>| match vars.len() {
            0 => Term::one().into(),
            1 => vars.remove(0),
            _ => Pattern::Prod(vars),
        };
        let count = steps.len();
        let regroup = match lowered.is_catch_all() {
            true => {
                Derivation::regroup(Pattern::Var(0) * product(vars(1..count)), Pattern::Prod(vars(0..count)))
            }
            false if count < 2 => Derivation::regroup(product(vars(0..count)), Pattern::Prod(vars(0..count))),
            false => Derivation::Refl,
        };
        let narrow = if steps.iter().all(|step| matches!(step, Derivation::Refl)) {
            Derivation::Refl
        } else {
            Derivation::Cong(Operator::Prod, steps)
        };
        Some((regroup >> narrow, widths))
    }

    /// The pieces of a pattern, which lists them from the top down.
    fn pattern(
        &mut self,
        pattern: &BitPattern,
        variant: &Variant,
        widths: &[Num],
        width: &Num,
    ) -> Vec<Piece> {
        let (mut pieces, mut at, mut whole) = (Vec::new(), Num::from(0), true);
        for part in pattern.parts.iter().rev() {
            let bits = |bits: usize| Num::from(bits as u128);
            let (source, width) = match &part.content {
                Content::Constant { value, width } => (Source::Constant(*value), bits(*width)),
                Content::Ignored { width } => (Source::Ignored, bits(*width)),
                Content::Field { name, slice } => {
                    match (variant.fields.iter().position(|field| field.name == *name), slice) {
                        (Some(index), Some(slice)) => {
                            (Source::Factor { index, from: slice.from }, bits(slice.width))
                        }
                        (Some(index), None) if widths[index].known().is_some() => {
                            (Source::Factor { index, from: 0 }, widths[index].clone())
                        }
                        (found, _) => {
                            let names: Vec<_> =
                                variant.fields.iter().map(|field| field.name.as_str()).collect();
                            let message = match found {
                                Some(_) => format!(
                                    "the derive cannot see how wide `{name}` is: write it with its bits, as in `{name}[2:0]` if it has 3"
                                ),
                                None if names.is_empty() => format!(
                                    "`{}` has no fields, so its pattern is all constants",
                                    variant.name
                                ),
                                None => format!(
                                    "`{}` has no field `{name}`\n{}",
                                    variant.name,
                                    suggest(name, &names)
                                ),
                            };
                            self.report.error(part.span, message);
                            whole = false;
                            continue;
                        }
                    }
                }
            };
            let next = at.plus(&width);
            pieces.push(Piece { at, width, source, mark: Some(self.report.mark(part.span)) });
            at = next;
        }
        if whole {
            self.require(Op::Equal, [&at, width], pattern.span, || {
                format!("the pattern of `{}` has {{}} bits, but the target has {{}}\nhelp: a constant is as wide as its digits, and a slice includes both ends", variant.name)
            });
        }
        pieces
    }

    /// Turns a distance from the first field's end into a bit number, or back.
    fn flipped(&self, offset: &Num, width: &Num) -> Num {
        match &self.container {
            Some((total, _)) if self.item.attributes.is_msb_first() => total.minus(&offset.plus(width)),
            _ => offset.clone(),
        }
    }

    fn range(&mut self, range: &BitRange, natural: &Num) -> Bits {
        let low = self.num(&range.low);
        let end =
            range.high.as_ref().map(|(high, inclusive)| self.num(high).plus(&u128::from(*inclusive).into()));
        let width = end.map_or_else(|| natural.clone(), |end| end.minus(&low));
        (low, width)
    }

    /// Where the tag lies: where `tag_at` says, or else first.
    fn tag_bits(&mut self, tags: &[Tag]) -> Bits {
        let width = self.given_tag_width().unwrap_or_else(|| Self::fewest_bits(tags));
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
        widths: &[Num],
        tag: Option<&Bits>,
        pieces: &mut Vec<Piece>,
    ) {
        let (mut next, tag) = (Num::from(0), tag.map(|(at, width)| (self.flipped(at, width), width)));
        for (index, field) in variant.fields.iter().enumerate().skip(first) {
            let mut pad = |bits: &Option<_>| bits.as_ref().map_or(0.into(), |bits| self.num(bits));
            let (before, after) = (pad(&field.attributes.pad_before), pad(&field.attributes.pad_after));
            let (at, width) = match &field.attributes.at {
                Some(range) => self.range(range, &widths[index]),
                None => {
                    let step_over = |start: Num, width: &Num| match &tag {
                        Some((at, bits)) => {
                            let clear = Num::apply(Op::Apart, [&start, width, at, *bits].map(Num::clone));
                            start.plus(&Num::from(1).minus(&clear).times(&at.plus(bits).minus(&start)))
                        }
                        None => start,
                    };
                    let start = step_over(step_over(next.clone(), &before).plus(&before), &widths[index]);
                    if let Some((total, _)) = self.container.clone() {
                        self.require(Op::AtMost, [&start.plus(&widths[index]), &total], field.span, || {
                            format!("with `{}` the fields need {{}} bits, but the target has only {{}}: widen it, or move a field with `at`", field.name)
                        });
                    }
                    (self.flipped(&start, &widths[index]), widths[index].clone())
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
