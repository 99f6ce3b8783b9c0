//! One bit pattern: every data bit is placed exactly once, inside the word.

use super::{CheckError, Checker};
use crate::model::derivation::{Piece, Placement, Source};
use crate::model::light::sort_by_key;
use crate::model::number::{Fact, Num};
use crate::model::prelude::*;
use crate::model::term::{Head, Mark, Term};
use crate::shared::arith::{Op, ones};

/// A piece that holds bits of a factor, after the lowest of those bits.
type Slice<'a> = (usize, &'a Piece);

impl Checker {
    /// `selector` is the tag that tells this arm from others, which the caller checks.
    pub(super) fn placement(
        &mut self,
        product: &Term,
        width: &Num,
        placement: &Placement,
        selector: Option<&Piece>,
    ) -> Result<(), CheckError> {
        let factors = product.children();
        let mut slices: Vec<Vec<Slice<'_>>> = vec![Vec::new(); factors.len()];
        let mut faults = Vec::new();
        for piece in &placement.pieces {
            self.in_range(&piece.at)?;
            self.in_range(&piece.width)?;
            let is_selector = selector.is_some_and(|selector| core::ptr::eq(selector, piece));
            self.piece(piece, factors.len(), is_selector)?;

            if let Some((index, from)) = piece.source.slice() {
                slices[index].push((from, piece));
            }
            if let Source::Copy { index, from } = piece.source {
                faults.push_some(self.copied(&factors[index], index, from, piece).err());
            }
            faults.push_some(self.inside_word(product, piece, width).err());
        }

        for (index, slices) in slices.iter_mut().enumerate() {
            sort_by_key(slices, |(from, _)| *from);
            faults.push_some(self.covered(&factors[index], index, slices, placement).err());
        }

        // A field with the wrong range may well run into its neighbours.
        CheckError::all(faults)?;
        self.apart(product, placement)
    }

    /// A piece names one of so many `factors`, or has room for its constant.
    fn piece(&mut self, piece: &Piece, factors: usize, is_selector: bool) -> Result<(), CheckError> {
        let narrow_width = piece.width.known().filter(|width| *width <= 128);
        let is_narrow = narrow_width.is_some();
        let is_sound = match &piece.source {
            Source::Tags { .. } if !is_selector => {
                return Err(self.fault("a range of tags needs a sum, in which it picks an arm"));
            }
            Source::Tag(tag) if is_narrow && !is_selector => {
                let fits = Num::apply(Op::TagFits, [tag.clone(), piece.width.clone()]);
                let message = || "the tag {i} does not fit in {} bits".into();
                return self.require(fits, piece.mark, &[tag, &piece.width], &message);
            }
            Source::Tag(_) | Source::Tags { own: Some(_), .. } => is_narrow,
            Source::Tags { own: None, .. } => factors > 0,
            Source::Factor { index, .. } => *index < factors,
            Source::HighZeros { index } => piece.width.is(0) && *index < factors,
            Source::Copy { index, .. } => is_narrow && *index < factors,
            Source::Constant(value) | Source::Preferred(value) => {
                narrow_width.is_some_and(|width| *value <= ones(width as usize))
            }
            Source::Ignored => true,
        };
        if is_sound {
            return Ok(());
        }
        let fact = "this piece names no factor, or is a constant that does not fit";
        Err(CheckError::new(fact.into(), piece.mark))
    }

    fn inside_word(&mut self, product: &Term, piece: &Piece, width: &Num) -> Result<(), CheckError> {
        let end = piece.at.plus(&piece.width);
        self.require(end.at_most(width), piece.mark, &[&piece.at, &end, width], &|| {
            format!(
                "{} takes bits {{}}..{{}}, but the word has only {{}} bits: move it, or widen the target",
                describe(product, piece)
            )
        })
    }

    /// The slices of a factor take each of its bits once, but for those at its ends that are always zero.
    fn covered(
        &mut self,
        factor: &Term,
        index: usize,
        slices: &[Slice<'_>],
        placement: &Placement,
    ) -> Result<(), CheckError> {
        let name = || factor.field_name(index);
        let missing = || {
            format!(
                "bits {{}}..{{}} of {} are not placed: add a slice for them, or use a type that lacks \
                 them, such as a narrower integer or a `Multiple`",
                name()
            )
        };
        let repeated = || {
            format!(
                "bit {{}} of {} is placed twice: remove it from one of the slices, or write `copy(..)` \
                 around the one that repeats it",
                name()
            )
        };

        // Each slice starts where the one before it ends.
        let mut end = Num::from(0);
        for (position, (from, piece)) in slices.iter().enumerate() {
            let from = Num::from(*from as u128);
            let latest = match factor.head() {
                Head::Opaque(leaf) if position == 0 => Num::fact(leaf, Fact::LowZeros),
                _ => end.clone(),
            };
            self.require(end.at_most(&from), piece.mark, &[&from], &repeated)?;
            self.require(from.at_most(&latest), piece.mark, &[&latest, &from], &missing)?;
            end = from.plus(&piece.width);
        }

        // The last ends where the factor does.
        let width = factor.width();
        let mark = slices.last().and_then(|(_, piece)| piece.mark).or(placement.mark);
        if placement.has_high_zeros(index) {
            return self.fits(factor, index, &end, mark);
        }
        if let [(0, _)] = slices {
            return self.require(end.equals(width), mark, &[width, &end], &|| other_width(factor, index));
        }
        self.require(width.at_most(&end), mark, &[&end, width], &missing)?;
        self.require(end.at_most(width), mark, &[width, &end], &|| {
            format!("{} is {{}} bits wide, but its slices need {{}}: lower the highest one", name())
        })?;
        self.require(end.at_most(&128.into()), mark, &[&end], &|| {
            let name = name();
            format!("{name} is {{}} bits wide, and only a field of up to 128 can be sliced: place it whole")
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
        let is_one_integer = placed.at_most(width).times(&width.at_most(&128.into()));
        self.require(is_one_integer, mark, &[width, placed], &|| {
            format!(
                "{name} is {{}} bits wide but is given {{}}: change the range, or use a type of that width"
            )
        })?;

        // A negative value has its sign extended, and so is past any limit.
        let limit = Num::from(ones(bits as usize));
        let least = Num::fact(leaf, Fact::Least);
        let greatest = Num::fact(leaf, Fact::Greatest);
        let is_within = least.at_most(&limit).times(&greatest.at_most(&limit));
        let loses_nothing = Num::apply(Op::Max, [width.at_most(placed), is_within]);
        self.require(loses_nothing, mark, &[placed, &limit], &|| {
            format!(
                "{name} is given {{}} bits, which hold 0 to {{}}, but it has other values: widen the \
                 range, or tighten its limits\n\
                 help: for negative values, limit a signed integer of that width, as in `Ranged<i12, ..>`"
            )
        })
    }

    /// A copy is of bits that the factor has, and the factor fits in one integer.
    fn copied(&mut self, factor: &Term, index: usize, from: usize, piece: &Piece) -> Result<(), CheckError> {
        let name = || factor.field_name(index);
        let width = factor.width();
        let end = piece.width.plus(&Num::from(from as u128));
        self.require(end.at_most(width), piece.mark, &[width, &end], &|| {
            format!("{} is {{}} bits wide, but this copy needs {{}}: lower its slice", name())
        })?;
        self.require(width.at_most(&128.into()), piece.mark, &[width], &|| {
            format!("{} is {{}} bits wide, and only a field of up to 128 can be copied", name())
        })
    }

    /// No two pieces share a bit.
    fn apart(&mut self, product: &Term, placement: &Placement) -> Result<(), CheckError> {
        let pieces = placement.upwards();
        for (index, low) in pieces.iter().enumerate() {
            let low_end = low.at.plus(&low.width);
            for high in &pieces[index + 1..] {
                // Known offsets are sorted, so the first one that is clear of `low` clears the rest.
                if low_end.known().zip(high.at.known()).is_some_and(|(end, at)| end <= at) {
                    break;
                }
                let high_end = high.at.plus(&high.width);
                let test =
                    Num::apply(Op::Apart, [&low.at, &low.width, &high.at, &high.width].map(Num::clone));
                self.require(test, high.mark, &[&low.at, &low_end, &high.at, &high_end], &|| {
                    let low = describe(product, low);
                    let high = describe(product, high);
                    format!("{low} (bits {{}}..{{}}) and {high} (bits {{}}..{{}}) overlap: move one of them")
                })?;
            }
        }
        Ok(())
    }
}

/// The message for a factor that is placed whole, in a range of another width.
fn other_width(factor: &Term, index: usize) -> String {
    let name = factor.field_name(index);
    let fix = match factor.head() {
        Head::Opaque(_) => "give its type that width, as with a `target`",
        _ => "use a type of that width",
    };
    format!(
        "{name} is {{}} bits wide but is given {{}}: change the range (`a..b` leaves out `b`, and `[a:b]` \
         includes both), or {fix}"
    )
}

fn describe(product: &Term, piece: &Piece) -> String {
    let name = |index: usize| product.children()[index].field_name(index);
    match piece.source {
        Source::Factor { index, .. } | Source::HighZeros { index } => name(index),
        Source::Constant(_) => "a constant".into(),
        Source::Copy { index, .. } => format!("the copy of {}", name(index)),
        Source::Tag(_) | Source::Tags { .. } => "the tag".into(),
        Source::Ignored | Source::Preferred(_) => "an ignored range".into(),
    }
}
