//! Chosen tags: each fits, and no two arms have the same one.

use super::{CheckError, Checker};
use crate::model::number::{Fact, Num};
use crate::model::prelude::*;
use crate::model::term::{Head, Mark, TagRange, TagTable, Term};
use crate::shared::arith::Op;

impl Checker {
    pub(super) fn tags(&mut self, sum: &Term, tags: &TagTable) -> Result<(), CheckError> {
        let width = &tags.width;
        self.require(width.at_most(&128.into()), None, &[width], &|| {
            "a tag of {} bits is too wide: the most is 128".into()
        })?;
        if tags.ranges.iter().any(|(arm, _)| *arm >= tags.tags.len()) {
            return Err(self.fault("a range of tags belongs to no arm"));
        }

        for (index, arm) in sum.children().iter().enumerate() {
            if !sum.holds_tag(index) {
                continue;
            }
            let is_second_catch_all = !tags.has_ranges(index) && tags.catch_all() != Some(index);
            if *arm.head() != Head::Mul || is_second_catch_all {
                let fact = "a sum may have one catch-all, of the form `R * A` with the tag in `R`";
                return Err(self.fault(fact));
            }
            self.holds_tag(&arm.children()[0], width, tags.tags[index].mark)?;
        }
        self.distinct_tags(sum, tags)
    }

    fn holds_tag(&mut self, raw: &Term, width: &Num, mark: Option<Mark>) -> Result<(), CheckError> {
        self.require(raw.width().equals(width), mark, &[raw.width(), width], &|| {
            "the catch-all holds {} bits, but the tag has {}: give it an integer of the tag's width".into()
        })
    }

    /// Every tag fits, and no two are the same. An arm that holds its tag has that as its first factor.
    pub(super) fn distinct_tags(&mut self, sum: &Term, tags: &TagTable) -> Result<(), CheckError> {
        let mut faults = Vec::new();
        let mut width = tags.width.clone();
        let all_fit = self.tags_fit(sum, tags).unwrap_or_else(|fault| {
            // The tags are then compared whole, to find the repeats that would remain.
            faults.push(fault);
            width = 128.into();
            1.into()
        });

        self.no_repeats(sum, tags, &width, &all_fit, &mut faults);
        if width == tags.width {
            for index in 0..tags.ranges.len() {
                faults.push_some(self.range_is_free(sum, tags, index).err());
            }
        }
        CheckError::all(faults)
    }

    /// No two arms write the same tag in `width` bits.
    fn no_repeats(
        &mut self,
        sum: &Term,
        tags: &TagTable,
        width: &Num,
        all_fit: &Num,
        faults: &mut Vec<CheckError>,
    ) {
        let written = written_tags(tags);
        let mut stored = Vec::new();
        for &(_, tag) in &written {
            stored.push(Num::apply(Op::Truncate, [tag.clone(), width.clone()]));
        }

        // Tags that are cut short may well repeat, which would be the same mistake again.
        let first_repeat = Num::apply(Op::Repeat, stored.clone()).times(all_fit);
        for (position, &(arm, tag)) in written.iter().enumerate().skip(1) {
            let message = || {
                let name = sum.variant_name(arm);
                let earlier = match stored[..position].iter().position(|other| *other == stored[position]) {
                    Some(same) => sum.variant_name(written[same].0),
                    None => "an earlier variant".into(),
                };
                format!("{name} has the tag {{i}}, which {earlier} has too: give each its own")
            };
            let repeats = first_repeat.equals(&Num::from(position as u128 + 1));
            faults.push_some(self.require(not(&repeats), tags.tags[arm].mark, &[tag], &message).err());
        }
    }

    /// Blames the first tag that is too wide, since one fix serves for all. The result is 1 if none is.
    fn tags_fit(&mut self, sum: &Term, tags: &TagTable) -> Result<Num, CheckError> {
        let mut values = Vec::new();
        for (arm, tag) in written_tags(tags) {
            values.push((arm, tag, tags.tags[arm].mark));
        }
        for (arm, range) in &tags.ranges {
            values.push((*arm, &range.first, range.mark));
            values.push((*arm, &range.last, range.mark));
        }

        let width = &tags.width;
        let needed = tags.fewest_bits();
        let mut earlier_fit = Num::from(1);
        for (arm, value, mark) in values {
            let fits = Num::apply(Op::TagFits, [value.clone(), width.clone()]);
            if fits.is(1) {
                continue;
            }
            self.require(earlier_fit.at_most(&fits), mark, &[value, width, &needed], &|| {
                format!(
                    "the tag of {} is {{i}}, which does not fit in the {{}}-bit tag\n\
                     help: choose a smaller one, or make room for all of this enum's tags with \
                     `#[rep(tag_bits = {{}})]`; a `target`, a `tag_at` or a catch-all must then be as wide",
                    sum.variant_name(arm)
                )
            })?;
            earlier_fit = earlier_fit.times(&fits);
        }
        Ok(earlier_fit)
    }

    /// A range runs upwards, and has neither an arm's own tag nor one of an earlier range.
    fn range_is_free(&mut self, sum: &Term, tags: &TagTable, index: usize) -> Result<(), CheckError> {
        let (arm, range) = &tags.ranges[index];
        let TagRange { first, last, mark } = range;
        let name = sum.variant_name(*arm);
        self.require(Num::apply(Op::Ascends, [first.clone(), last.clone()]), *mark, &[first, last], &|| {
            "the tags {i}..={i} run backwards: write the lowest first".into()
        })?;

        let mut taken = Vec::new();
        for (owner, tag) in written_tags(tags) {
            taken.push((owner, tag, tag));
        }
        for (owner, earlier) in &tags.ranges[..index] {
            taken.push((*owner, &earlier.first, &earlier.last));
        }
        for (owner, low, high) in taken {
            let meet = Num::apply(Op::Meet, [first, last, low, high, &tags.width].map(Num::clone));
            let common = Num::apply(Op::Max, [first.clone(), low.clone()]);
            self.require(not(&meet), *mark, &[&common], &|| {
                if owner == *arm {
                    return format!("{name} is given the tag {{i}} twice: give it once");
                }
                let owner = sum.variant_name(owner);
                format!("{name} has the tag {{i}}, which {owner} has too: give each its own")
            })?;
        }

        if tags.tags[*arm].value.is_some() {
            Ok(())
        } else if tags.ranges_of(*arm).count() > 1 {
            Err(self.fault(&format!("{name} holds its tag, so it has one range")))
        } else {
            self.holds_range(&name, sum.children()[*arm].children().first(), range)
        }
    }

    /// The factor that holds an arm's tag runs from the first of its tags to the last.
    fn holds_range(&mut self, name: &str, raw: Option<&Term>, range: &TagRange) -> Result<(), CheckError> {
        let TagRange { first, last, mark } = range;
        let is_exact = match raw.map(Term::head) {
            Some(Head::Opaque(leaf)) => {
                let starts_there = Num::fact(leaf, Fact::Least).equals(first);
                let ends_there = Num::fact(leaf, Fact::Greatest).equals(last);
                starts_there.times(&ends_there)
            }
            _ => 0.into(),
        };
        self.require(is_exact, *mark, &[first, last, first, last], &|| {
            format!(
                "{name} has the tags {{i}}..={{i}}, so its first field must hold just those\n\
                 help: make it a `Ranged<T, {{i}}, {{i}}>`, where `T` is an integer as wide as the tag; to \
                 drop the raw tag, use `also`"
            )
        })
    }
}

/// Each arm that writes a constant tag, with that tag.
fn written_tags(tags: &TagTable) -> Vec<(usize, &Num)> {
    tags.tags.iter().enumerate().filter_map(|(arm, tag)| Some((arm, tag.value.as_ref()?))).collect_vec()
}

fn not(test: &Num) -> Num {
    Num::from(1).minus(test)
}
