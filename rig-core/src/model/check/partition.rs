//! Bit patterns: every data bit is placed exactly once, and no word belongs to two arms.

use super::{CheckError, Checker, Condition};
use crate::model::{Fact, Head, Mark, Num, Piece, Placement, Source, Tag, TagTable, Term, prelude::*};
use crate::shared::arith::{Op, ones, shl};

/// The widest word whose arms are told apart by comparing their constants.
const MAX_PATTERN: u128 = 1 << 16;

impl Checker {
    /// `selector` is the tag that tells this arm from others, which the caller checks.
    pub(super) fn placement(
        &mut self,
        product: &Term,
        width: &Num,
        placement: &Placement,
        selector: Option<&Piece>,
    ) -> Result<(), CheckError> {
        let mut slices = vec![Vec::new(); product.children().len()];
        let mut faults = Vec::new();
        for piece in &placement.pieces {
            self.in_range([&piece.at, &piece.width])?;
            let is_narrow = piece.width.known().is_some_and(|width| width <= 128);
            let is_selector = selector.is_some_and(|selector| core::ptr::eq(selector, piece));
            match (&piece.source, piece.source.slice()) {
                (Source::Tags { .. }, _) if !is_selector => {
                    return Err(self.fault("a range of tags needs a sum, in which it picks an arm".into()));
                }
                (_, Some((index, from))) if index < slices.len() => slices[index].push((from, piece)),
                (Source::Constant(value) | Source::Preferred(value), _)
                    if piece.width.known().is_some_and(|w| w <= 128 && *value <= ones(w as usize)) => {}
                (Source::Tag(_) | Source::Tags { own: Some(_), .. }, _) if is_narrow && is_selector => {}
                (Source::Tag(value), _) if is_narrow => {
                    let fits = Num::apply(Op::TagFits, [value.clone(), piece.width.clone()]);
                    self.require(fits, piece.mark, &[value, &piece.width], || {
                        "the tag {i} does not fit in {} bits".into()
                    })?
                }
                (Source::Copy { index, from }, _) if is_narrow && *index < slices.len() => {
                    faults.extend(self.copied(&product.children()[*index], *index, *from, piece).err())
                }
                (Source::HighZeros { index }, _) if piece.width.is(0) && *index < slices.len() => {}
                (Source::Ignored, _) => {}
                _ => {
                    return Err(CheckError::new(
                        "this piece names no factor, or is a constant that does not fit".into(),
                        piece.mark,
                    ));
                }
            }
            let end = piece.at.plus(&piece.width);
            let is_inside = self.require(Num::apply(Op::AtMost, [end.clone(), width.clone()]), piece.mark, &[&piece.at, &end, width], || {
                format!("{} takes bits {{}}..{{}}, but the word has only {{}} bits: move it, or widen the target", describe(product, piece))
            });
            faults.extend(is_inside.err());
        }
        for (index, slices) in slices.iter_mut().enumerate() {
            slices.sort_by_key(|(from, _)| *from);
            faults.extend(self.covered(product, index, slices, placement).err());
        }
        // A field with the wrong range may well run into its neighbours.
        CheckError::all(faults)?;
        self.apart(product, &placement.pieces)
    }

    /// The slices of a factor take each of its bits once, but for those at its ends that are always zero.
    fn covered(
        &mut self,
        product: &Term,
        index: usize,
        slices: &[(usize, &Piece)],
        placement: &Placement,
    ) -> Result<(), CheckError> {
        let factor = &product.children()[index];
        let name = || factor.field_name(index);
        let missing = || {
            format!(
                "bits {{}}..{{}} of {} are not placed: add a slice for them, or use a type that lacks them, such as a narrower integer or a `Multiple`",
                name()
            )
        };
        let mut next = Num::from(0);
        for (position, (from, piece)) in slices.iter().enumerate() {
            let from = Num::from(*from as u128);
            let skippable = match factor.head() {
                Head::Opaque(leaf) if position == 0 => Num::fact(leaf, Fact::LowZeros),
                _ => next.clone(),
            };
            self.require(Num::apply(Op::AtMost, [next.clone(), from.clone()]), piece.mark, &[&from], || {
                format!("bit {{}} of {} is placed twice: remove it from one of the slices, or write `copy(..)` around the one that repeats it", name())
            })?;
            self.require(
                Num::apply(Op::AtMost, [from.clone(), skippable.clone()]),
                piece.mark,
                &[&skippable, &from],
                missing,
            )?;
            next = from.plus(&piece.width);
        }
        let width = factor.width();
        let mark = slices.last().and_then(|(_, piece)| piece.mark).or(placement.mark);
        if placement.has_high_zeros(index) {
            return self.fits(factor, index, &next, mark);
        }
        if let [(0, _)] = slices {
            return self.require(Num::apply(Op::Equal, [next.clone(), width.clone()]), mark, &[width, &next], || {
                let fix = match factor.head() {
                    Head::Opaque(_) => "give its type that width, as with a `target`",
                    _ => "use a type of that width",
                };
                format!("{} is {{}} bits wide but is given {{}}: change the range (`a..b` leaves out `b`, and `[a:b]` includes both), or {fix}", name())
            });
        }
        self.require(Num::apply(Op::AtMost, [width.clone(), next.clone()]), mark, &[&next, width], missing)?;
        self.require(Num::apply(Op::AtMost, [next.clone(), width.clone()]), mark, &[width, &next], || {
            format!("{} is {{}} bits wide, but its slices need {{}}: lower the highest one", name())
        })?;
        self.require(Num::apply(Op::AtMost, [next.clone(), 128.into()]), mark, &[&next], || {
            format!(
                "{} is {{}} bits wide, and only a field of up to 128 can be sliced: place it whole",
                name()
            )
        })
    }

    /// Every value of a factor lies in its lowest `placed` bits, and the factor fits in one integer.
    fn fits(
        &mut self,
        factor: &Term,
        index: usize,
        placed: &Num,
        mark: Option<Mark>,
    ) -> Result<(), CheckError> {
        let name = factor.field_name(index);
        let (Head::Opaque(leaf), Some(bits @ ..=128)) = (factor.head(), placed.known()) else {
            return Err(CheckError::new(format!("{name} has no limits that keep its top bits zero"), mark));
        };
        let width = factor.width();
        let at_most = |low: &Num, high: &Num| Num::apply(Op::AtMost, [low.clone(), high.clone()]);
        let is_one_integer = at_most(placed, width).times(&at_most(width, &128.into()));
        self.require(is_one_integer, mark, &[width, placed], || {
            format!(
                "{name} is {{}} bits wide but is given {{}}: change the range, or use a type of that width"
            )
        })?;

        // A negative value has its sign extended, and so is past any limit.
        let limit = Num::from(ones(bits as usize));
        let least = Num::fact(leaf, Fact::Least);
        let greatest = Num::fact(leaf, Fact::Greatest);
        let is_within = at_most(&least, &limit).times(&at_most(&greatest, &limit));
        self.require(Num::apply(Op::Max, [at_most(width, placed), is_within]), mark, &[placed, &limit], || {
            format!(
                "{name} is given {{}} bits, which hold 0 to {{}}, but it has other values: widen the range, or tighten its limits\nhelp: for negative values, limit a signed integer of that width, as in `Ranged<i12, ..>`"
            )
        })
    }

    /// A copy is of bits that the factor has, and the factor fits in one integer.
    fn copied(&mut self, factor: &Term, index: usize, from: usize, piece: &Piece) -> Result<(), CheckError> {
        let width = factor.width();
        let end = piece.width.plus(&(from as u128).into());
        self.require(
            Num::apply(Op::AtMost, [end.clone(), width.clone()]),
            piece.mark,
            &[width, &end],
            || {
                format!(
                    "{} is {{}} bits wide, but this copy needs {{}}: lower its slice",
                    factor.field_name(index)
                )
            },
        )?;
        self.require(Num::apply(Op::AtMost, [width.clone(), 128.into()]), piece.mark, &[width], || {
            format!(
                "{} is {{}} bits wide, and only a field of up to 128 can be copied",
                factor.field_name(index)
            )
        })
    }

    /// No two pieces share a bit.
    fn apart(&mut self, product: &Term, pieces: &[Piece]) -> Result<(), CheckError> {
        let mut pieces: Vec<&Piece> = pieces.iter().filter(|piece| !piece.width.is(0)).collect();
        pieces.sort_by_key(|piece| piece.at.known());
        for (index, a) in pieces.iter().enumerate() {
            let end = a.at.plus(&a.width);
            for b in &pieces[index + 1..] {
                // Known offsets are sorted, so the first one that is clear of `a` clears the rest.
                if end.known().zip(b.at.known()).is_some_and(|(end, at)| end <= at) {
                    break;
                }
                let test = Num::apply(Op::Apart, [&a.at, &a.width, &b.at, &b.width].map(Num::clone));
                self.require(test, b.mark, &[&a.at, &end, &b.at, &b.at.plus(&b.width)], || {
                    let a = describe(product, a);
                    let b = describe(product, b);
                    format!("{a} (bits {{}}..{{}}) and {b} (bits {{}}..{{}}) overlap: move one of them")
                })?;
            }
        }
        Ok(())
    }

    pub(super) fn join(
        &mut self,
        sum: &Term,
        width: &Num,
        arms: &[Placement],
        catch_all: Option<usize>,
    ) -> Result<(), CheckError> {
        let mut faults = Vec::new();
        for (index, (product, arm)) in sum.children().iter().zip(arms).enumerate() {
            if *product.head() != Head::Prod {
                return Err(self.fault(format!("a pattern places a `Prod`, but this arm is {product:#}")));
            }
            faults.extend(
                self.placement(product, width, arm, arm.tag().filter(|_| catch_all != Some(index))).err(),
            );
        }
        CheckError::all(faults)?;
        let tag = arms.iter().find_map(Placement::tag);
        if let Some(arm) = catch_all {
            let (at, width) = tag.map_or((0.into(), width), |tag| (tag.at.clone(), &tag.width));
            let holds = |piece: &Piece| {
                piece.source == Source::Factor { index: 0, from: 0 }
                    && piece.at == at
                    && piece.width == *width
            };
            if !arms.get(arm).is_some_and(|arm| arm.pieces.iter().any(holds)) {
                return Err(self.fault(
                    "a catch-all's first field must lie where the tag is, or take the whole word".into(),
                ));
            }
        }
        let Some(first) = tag else { return self.disjoint(sum, width, arms, catch_all) };
        let mut tags =
            TagTable { width: first.width.clone(), fixed: true, tags: Vec::new(), ranges: Vec::new() };
        for (index, arm) in arms.iter().enumerate() {
            let piece = arm.tag().filter(|own| own.at == first.at && own.width == first.width);
            tags.tags.push(match piece.and_then(|piece| Some((piece.source.tags()?, piece.mark))) {
                _ if catch_all == Some(index) => Tag { value: None, mark: arm.mark },
                Some(((own, ranges), mark)) if own.is_some() || !ranges.is_empty() => {
                    tags.ranges.extend(ranges.iter().map(|range| (index, range.clone())));
                    Tag { value: own.cloned(), mark }
                }
                _ => return Err(self.fault("the variants must all have their tag in one place".into())),
            });
        }
        self.distinct_tags(sum, &tags)
    }

    /// Two arms differ in a constant bit, or else in what their fields accept.
    fn disjoint(
        &mut self,
        sum: &Term,
        width: &Num,
        arms: &[Placement],
        catch_all: Option<usize>,
    ) -> Result<(), CheckError> {
        let constants: Vec<_> = arms.iter().map(Placement::constants).collect();
        let digits = match width.known() {
            Some(width) if width <= MAX_PATTERN => width.div_ceil(4) as usize,
            // Only the fields tell these apart, which the compiler works out in one integer.
            None if arms
                .iter()
                .all(|arm| matches!(&arm.pieces[..], [Piece { source: Source::Factor { .. }, .. }, ..]))
                && constants.iter().all(Vec::is_empty) =>
            {
                self.require(Num::apply(Op::AtMost, [width.clone(), 128.into()]), None, &[width], || {
                    "these variants take {} bits, and only words of up to 128 can be told apart by their fields".into()
                })?;
                32
            }
            _ => {
                return Err(self.fault(format!(
                    "patterns need a target whose width is a literal, up to {MAX_PATTERN} bits"
                )));
            }
        };
        let is_full = |arm: usize| {
            sum.children()[arm].accepts_any_bits()
                && !arms[arm].pieces.iter().any(|piece| matches!(piece.source, Source::Copy { .. }))
        };
        let mut faults = Vec::new();
        for later in (0..arms.len()).filter(|&arm| Some(arm) != catch_all) {
            for earlier in 0..later {
                if Some(earlier) == catch_all || conflict(&constants[earlier], &constants[later]) {
                    continue;
                }
                let names = format!("{} and {}", sum.variant_name(earlier), sum.variant_name(later));
                let message = format!(
                    "variants {names} overlap: the word {{x}} would decode as both. Make a constant differ, or narrow a field's type"
                );
                let mark = arms[later].mark.or(self.mark);
                if digits <= 32 && !(is_full(earlier) && is_full(later)) {
                    self.conditions.push(Condition::Disjoint { arms: [earlier, later], message, mark });
                } else {
                    let word = witness(&constants[earlier], &constants[later], digits);
                    faults.push(CheckError::new(message.replace("{x}", &word), mark));
                    break;
                }
            }
        }
        CheckError::all(faults)
    }
}

/// The constant bits in one 128-bit limb of a word.
#[derive(Clone, Copy, Default)]
pub(crate) struct Limb {
    pub(crate) mask: u128,
    pub(crate) value: u128,
}

impl Placement {
    /// The constants at known offsets, lowest limb first.
    pub(crate) fn constants(&self) -> Vec<Limb> {
        let mut limbs = Vec::new();
        for piece in &self.pieces {
            let (Source::Constant(value), Some(at), Some(width)) =
                (&piece.source, piece.at.known(), piece.width.known())
            else {
                continue;
            };
            let limb = at as usize / 128;
            let at = at as usize % 128;
            let mask = ones(width as usize);
            let spanned = (at + width as usize).div_ceil(128).max(1);
            limbs.resize(limbs.len().max(limb + spanned), Limb::default());
            limbs[limb].mask |= shl(mask, at);
            limbs[limb].value |= shl(*value, at);
            if spanned > 1 {
                limbs[limb + 1].mask |= mask >> (128 - at);
                limbs[limb + 1].value |= value >> (128 - at);
            }
        }
        limbs
    }
}

/// Runs for every pair of variants in an unoptimised macro, hence no iterators.
fn conflict(mut a: &[Limb], mut b: &[Limb]) -> bool {
    while let ([x, xs @ ..], [y, ys @ ..]) = (a, b) {
        if x.mask & y.mask & (x.value ^ y.value) != 0 {
            return true;
        }
        a = xs;
        b = ys;
    }
    false
}

/// A word with the constants of both arms, in hex.
fn witness(a: &[Limb], b: &[Limb], digits: usize) -> String {
    let limb = |limbs: &[Limb], index: usize| limbs.get(index).map_or(0, |limb| limb.value);
    let digit = |at: usize| format!("{:x}", ((limb(a, at / 32) | limb(b, at / 32)) >> (at % 32 * 4)) & 0xf);
    format!("0x{}", (0..digits).rev().map(digit).collect::<String>())
}

fn describe(product: &Term, piece: &Piece) -> String {
    match piece.source {
        Source::Factor { index, .. } | Source::HighZeros { index } => {
            product.children()[index].field_name(index)
        }
        Source::Constant(_) => "a constant".into(),
        Source::Copy { index, .. } => format!("the copy of {}", product.children()[index].field_name(index)),
        Source::Tag(_) | Source::Tags { .. } => "the tag".into(),
        Source::Ignored | Source::Preferred(_) => "an ignored range".into(),
    }
}

impl Term {
    fn accepts_any_bits(&self) -> bool {
        match self.head() {
            Head::Base(base) => base.is_full(),
            Head::One | Head::Mul | Head::Prod | Head::Array(_) | Head::Endian(_) => {
                self.children().iter().all(Self::accepts_any_bits)
            }
            _ => false,
        }
    }
}
