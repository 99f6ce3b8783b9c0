//! Chosen tags: each fits, and no two arms have the same one.

use super::{CheckError, Checker};
use crate::model::{Fact, Head, Mark, Num, TagRange, TagTable, Term, prelude::*};
use crate::shared::arith::Op;

impl Checker {
    pub(super) fn tags(&mut self, term: &Term, tags: &TagTable) -> Result<(), CheckError> {
        let width = &tags.width;
        self.require(Num::apply(Op::AtMost, [width.clone(), 128.into()]), None, &[width], || {
            "a tag of {} bits is too wide: the most is 128".into()
        })?;
        if tags.ranges.iter().any(|(arm, _)| *arm >= tags.tags.len()) {
            return Err(self.fault("a range of tags belongs to no arm".into()));
        }
        for (index, arm) in term.children().iter().enumerate().filter(|(arm, _)| term.holds_tag(*arm)) {
            let is_second = tags.ranges_of(index).next().is_none() && tags.catch_all() != Some(index);
            if *arm.head() != Head::Mul || is_second {
                return Err(self
                    .fault("a sum may have one catch-all, of the form `R * A` with the tag in `R`".into()));
            }
            self.holds_tag(&arm.children()[0], width, tags.tags[index].mark)?;
        }
        self.distinct_tags(term, tags)
    }

    fn holds_tag(&mut self, raw: &Term, width: &Num, mark: Option<Mark>) -> Result<(), CheckError> {
        let is_as_wide = Num::apply(Op::Equal, [raw.width().clone(), width.clone()]);
        self.require(is_as_wide, mark, &[raw.width(), width], || {
            "the catch-all holds {} bits, but the tag has {}: give it an integer of the tag's width".into()
        })
    }

    /// Every tag fits, and no two are the same. An arm that holds its tag has that as its first factor.
    pub(super) fn distinct_tags(&mut self, sum: &Term, tags: &TagTable) -> Result<(), CheckError> {
        let (all_fit, width, mut faults) = match self.tags_fit(sum, tags) {
            Ok(all_fit) => (all_fit, tags.width.clone(), Vec::new()),
            Err(fault) => (1.into(), 128.into(), vec![fault]),
        };
        let arms: Vec<_> =
            tags.tags.iter().enumerate().filter_map(|(arm, tag)| Some((arm, tag.value.as_ref()?))).collect();
        let stored: Vec<_> = arms
            .iter()
            .map(|(_, value)| Num::apply(Op::Truncate, [Num::clone(value), Num::clone(&width)]))
            .collect();
        // Tags that are cut short may well repeat, which would be the same mistake again.
        let repeat = Num::apply(Op::Repeat, stored.iter().cloned()).times(&all_fit);
        for (position, &(arm, value)) in arms.iter().enumerate().skip(1) {
            let repeats = Num::apply(Op::Equal, [repeat.clone(), (position as u128 + 1).into()]);
            let is_new = self.require(Num::from(1).minus(&repeats), tags.tags[arm].mark, &[value], || {
                let same = stored[..position].iter().position(|other| *other == stored[position]);
                let earlier = same.map_or("an earlier variant".into(), |same| sum.variant_name(arms[same].0));
                format!(
                    "{} has the tag {{i}}, which {earlier} has too: give each its own",
                    sum.variant_name(arm)
                )
            });
            faults.extend(is_new.err());
        }
        for index in (0..tags.ranges.len()).filter(|_| width == tags.width) {
            faults.extend(self.range_is_free(sum, tags, index).err());
        }
        CheckError::all(faults)
    }

    /// Blames the first tag that is too wide, since one fix serves for all. The result is 1 if none is.
    fn tags_fit(&mut self, sum: &Term, tags: &TagTable) -> Result<Num, CheckError> {
        let width = &tags.width;
        let needed = tags.fewest_bits();
        let mut earlier_fit = Num::from(1);
        let own =
            tags.tags.iter().enumerate().filter_map(|(arm, tag)| Some((arm, tag.value.as_ref()?, tag.mark)));
        let ends = tags
            .ranges
            .iter()
            .flat_map(|(arm, range)| [&range.first, &range.last].map(|end| (*arm, end, range.mark)));
        for (arm, value, mark) in own.chain(ends) {
            let fits = Num::apply(Op::TagFits, [value.clone(), width.clone()]);
            if fits.is(1) {
                continue;
            }
            let test = Num::apply(Op::AtMost, [earlier_fit.clone(), fits.clone()]);
            self.require(test, mark, &[value, width, &needed], || {
                format!(
                    "the tag of {} is {{i}}, which does not fit in the {{}}-bit tag\nhelp: choose a smaller one, or make room for all of this enum's tags with `#[rep(tag_bits = {{}})]`; a `target`, a `tag_at` or a catch-all must then be as wide",
                    sum.variant_name(arm)
                )
            })?;
            earlier_fit = earlier_fit.times(&fits);
        }
        Ok(earlier_fit)
    }

    /// A range runs upwards, and has neither an arm's own tag nor one of an earlier range.
    fn range_is_free(&mut self, sum: &Term, tags: &TagTable, index: usize) -> Result<(), CheckError> {
        let (arm, range @ TagRange { first, last, mark }) = &tags.ranges[index];
        let name = sum.variant_name(*arm);
        self.require(Num::apply(Op::Ascends, [first.clone(), last.clone()]), *mark, &[first, last], || {
            "the tags {i}..={i} run backwards: write the lowest first".into()
        })?;
        let own = tags
            .tags
            .iter()
            .enumerate()
            .filter_map(|(arm, tag)| tag.value.as_ref().map(|value| (arm, [value, value])));
        let earlier = tags.ranges[..index].iter().map(|(arm, range)| (*arm, [&range.first, &range.last]));
        for (other, [low, high]) in own.chain(earlier) {
            let meet = Num::apply(Op::Meet, [first, last, low, high, &tags.width].map(Num::clone));
            let later = Num::apply(Op::Max, [first.clone(), low.clone()]);
            self.require(Num::from(1).minus(&meet), *mark, &[&later], || match sum.variant_name(other) {
                _ if other == *arm => format!("{name} is given the tag {{i}} twice: give it once"),
                other => format!("{name} has the tag {{i}}, which {other} has too: give each its own"),
            })?;
        }
        match tags.tags[*arm].value {
            None if tags.ranges_of(*arm).count() > 1 => {
                Err(self.fault(format!("{name} holds its tag, so it has one range")))
            }
            None => self.holds_range(&name, sum.children()[*arm].children().first(), range),
            Some(_) => Ok(()),
        }
    }

    /// The factor that holds an arm's tag runs from the first of its tags to the last.
    fn holds_range(&mut self, name: &str, raw: Option<&Term>, range: &TagRange) -> Result<(), CheckError> {
        let TagRange { first, last, mark } = range;
        let is_exact = match raw.map(Term::head) {
            Some(Head::Opaque(leaf)) => {
                let ends = [(Fact::Least, first), (Fact::Greatest, last)];
                Num::apply(
                    Op::Mul,
                    ends.map(|(fact, end)| Num::apply(Op::Equal, [Num::fact(leaf, fact), end.clone()])),
                )
            }
            _ => 0.into(),
        };
        self.require(is_exact, *mark, &[first, last, first, last], || {
            format!(
                "{name} has the tags {{i}}..={{i}}, so its first field must hold just those\nhelp: make it a `Ranged<T, {{i}}, {{i}}>`, where `T` is an integer as wide as the tag; to drop the raw tag, use `also`"
            )
        })
    }
}
