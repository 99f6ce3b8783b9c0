//! The chosen tags of a sum.

use super::Mark;
use crate::model::number::Num;
use crate::model::prelude::*;
use crate::shared::arith::Op;

/// The tags of a [`Head::Tagged`](super::Head::Tagged).
/// Equality looks at what is stored: the width and the values.
#[derive(Clone, Debug, Eq)]
pub struct Tags {
    /// The width of the tag.
    pub width: Num,
    /// Whether the user chose the width, so that programs leave it alone.
    pub fixed: bool,
    /// One for each arm.
    pub tags: Vec<Tag>,
}

/// [`Tags`], where arms may also have ranges of tags. Equality does not look at `fixed`.
#[derive(Clone, Debug, Eq)]
pub struct TagTable {
    /// The bits that a tag takes.
    pub width: Num,
    /// Whether the width was chosen, and so must stay.
    pub fixed: bool,
    /// One for each arm.
    pub tags: Vec<Tag>,
    /// The runs of tags that arms have beside their own, or in place of one.
    pub ranges: Vec<(usize, TagRange)>,
}

/// The tags from `first` to `last`, in two's complement.
///
/// An arm with a tag of its own is also read from these. An arm without one has the form `R * A`, where the
/// values of `R` are just these tags.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TagRange {
    /// The lowest.
    pub first: Num,
    /// The highest.
    pub last: Num,
    /// Where to report a fault.
    pub mark: Option<Mark>,
}

/// The tag of one arm. Equality does not look at the mark.
#[derive(Clone, Debug, Eq)]
pub struct Tag {
    /// The value in two's complement, or none for the catch-all. That arm is `R × A`, where `R`
    /// is stored as the tag and holds only values that no other arm has.
    pub value: Option<Num>,
    /// Where to report a fault.
    pub mark: Option<Mark>,
}

impl Tags {
    /// The index of the catch-all arm.
    pub fn catch_all(&self) -> Option<usize> {
        self.tags.iter().position(|tag| tag.value.is_none())
    }
}

impl From<Tags> for TagTable {
    fn from(Tags { width, fixed, tags }: Tags) -> Self {
        Self { width, fixed, tags, ranges: Vec::new() }
    }
}

impl TagTable {
    /// The index of the catch-all arm.
    pub fn catch_all(&self) -> Option<usize> {
        (0..self.tags.len()).find(|&arm| self.tags[arm].value.is_none() && !self.has_ranges(arm))
    }

    pub(crate) fn has_ranges(&self, arm: usize) -> bool {
        self.ranges_of(arm).next().is_some()
    }

    /// The ranges of one arm.
    pub fn ranges_of(&self, arm: usize) -> impl Iterator<Item = &TagRange> {
        self.ranges.iter().filter(move |(owner, _)| *owner == arm).map(|(_, range)| range)
    }

    /// Whether some arm has its tag in its first factor.
    pub(crate) fn are_held(&self) -> bool {
        self.tags.iter().any(|tag| tag.value.is_none())
    }

    /// The fewest bits that hold them all.
    pub fn fewest_bits(&self) -> Num {
        let mut values = Vec::new();
        for tag in &self.tags {
            values.push_some(tag.value.clone());
        }
        for (_, range) in &self.ranges {
            values.push(range.first.clone());
            values.push(range.last.clone());
        }
        Num::apply(Op::TagWidth, values)
    }

    /// Whether each arm's tag is known to be its index.
    pub(crate) fn are_indices(&self) -> bool {
        let is_index = |(arm, tag): (u128, &Tag)| tag.value.as_ref().is_some_and(|value| value.is(arm));
        self.ranges.is_empty() && (0..).zip(&self.tags).all(is_index)
    }
}

impl PartialEq for Tags {
    fn eq(&self, other: &Self) -> bool {
        self.width == other.width && self.tags == other.tags
    }
}

impl PartialEq for TagTable {
    fn eq(&self, other: &Self) -> bool {
        self.width == other.width && self.tags == other.tags && self.ranges == other.ranges
    }
}

impl PartialEq for Tag {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}
