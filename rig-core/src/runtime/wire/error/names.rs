//! The names that an error prints. They are all that an error links of a type.
//!
//! A route is the way to a field, as a number. Each type on the way adds a step, in as few bits as its fields
//! need.

use crate::runtime::value::error::decimal;
use crate::shared::arith::bit_len;
use core::fmt;

/// How a path shows a field, and the names of that field's type.
pub type Step = (&'static str, &'static Names);

/// A type's name, and the steps to its fields. Step `k + 1` is `fields[k]`.
#[derive(Debug)]
pub struct Names {
    pub(crate) name: &'static str,
    fields: Fields,
    /// The bits of one step.
    width: u8,
    /// The bits of its longest route.
    depth: u8,
    pub(super) interior: Interior,
}

/// The steps from a type.
#[derive(Clone, Copy, Debug)]
enum Fields {
    Listed(&'static [Step]),
    /// They are those of the names that this gives. A constant cannot refer to itself, but a function can.
    Later(fn() -> &'static Names),
}

/// How a path goes on inside a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Interior {
    /// Each step is a field.
    Fields,
    /// Its one step takes an index.
    Sequence,
    /// A `Rep`, whose own error has the rest of the path.
    Fixed,
    /// It does not know what it reads, so the rest of the path starts afresh.
    Manual,
}

impl Names {
    /// Those of an error that a hand-written type raises itself.
    pub(crate) const NAMELESS: &Self = &Self::new("", &[]);
    /// The bits of a route, but for one that an element's step may take, and one that marks a cut.
    pub(crate) const ROUTE_BITS: u32 = u64::BITS - 2;

    /// Those of a type that has these fields.
    pub const fn new(name: &'static str, fields: &'static [Step]) -> Self {
        let mut deepest = 0;
        let mut rest = fields;
        while let [(_, inner), after @ ..] = rest {
            if inner.depth > deepest {
                deepest = inner.depth;
            }
            rest = after;
        }

        let width = bit_len(fields.len() as u128) as u8;
        let depth = width.saturating_add(deepest);
        Self { name, fields: Fields::Listed(fields), width, depth, interior: Interior::Fields }
    }

    /// Those of a recursive field, whose routes may be of any length.
    pub(crate) const fn later(names: fn() -> &'static Self) -> Self {
        Self { fields: Fields::Later(names), depth: u8::MAX, ..Self::new("", &[]) }
    }

    /// The names that these stand for.
    pub(super) fn resolved(&'static self) -> &'static Self {
        if let Fields::Later(names) = self.fields { names() } else { self }
    }

    const fn steps(&self) -> &'static [Step] {
        if let Fields::Listed(steps) = self.fields { steps } else { &[] }
    }

    /// Whether they are those of a hand-written type.
    pub(crate) const fn is_manual(&self) -> bool {
        matches!(self.interior, Interior::Manual)
    }

    /// Whether some path from it is too long for one route.
    pub(crate) const fn is_deep(&self) -> bool {
        self.depth as u32 > Self::ROUTE_BITS
    }

    /// The names behind a step.
    pub(crate) const fn behind(&self, step: u32) -> &'static Self {
        self.steps()[step as usize - 1].1
    }

    /// How a path shows the field at this position.
    #[inline]
    pub(crate) fn label(&self, position: usize) -> Option<&'static str> {
        Some(self.steps().get(position)?.0)
    }

    /// The bits that a step takes in a route.
    pub(crate) const fn step_width(&self) -> u32 {
        self.width as u32
    }

    pub(crate) const fn sequence(name: &'static str, element: &'static [Step; 1]) -> Self {
        Self { interior: Interior::Sequence, ..Self::new(name, element) }
    }

    pub(crate) const fn fixed(name: &'static str) -> Self {
        Self { interior: Interior::Fixed, ..Self::new(name, &[]) }
    }

    pub(crate) const fn manual(name: &'static str) -> Self {
        Self { interior: Interior::Manual, ..Self::new(name, &[]) }
    }

    /// Takes the first step off a route.
    #[inline(never)]
    fn step(&self, route: &mut u64) -> Option<Step> {
        let mask = !u32::MAX.wrapping_shl(self.width.into());
        let step = *route as u32 & mask;
        *route >>= self.width;
        let (label, inner) = self.steps().get((step as usize).wrapping_sub(1))?;
        Some((label, inner.resolved()))
    }

    /// How many sequences lie on a route.
    #[inline(never)]
    pub(super) fn sequences(&self, mut route: u64) -> usize {
        let mut names = self;
        let mut count = 0;
        while let Some((_, inner)) = names.step(&mut route) {
            count += usize::from(names.interior == Interior::Sequence);
            names = inner;
        }
        count
    }

    /// Writes the steps of a route, and gives the innermost type on it. Its sequences have the `indices` from
    /// the position `next` on, which may have wrapped below zero.
    pub(super) fn follow(
        &'static self,
        mut route: u64,
        indices: &[u32],
        mut next: usize,
        out: &mut fmt::Formatter<'_>,
    ) -> Result<&'static Self, fmt::Error> {
        let mut names = self;
        while let Some((label, inner)) = names.step(&mut route) {
            let is_element = names.interior == Interior::Sequence;
            match indices.get(next) {
                Some(index @ 1..) if is_element => {
                    decimal(out, "[", *index as usize - 1)?;
                    out.write_str("]")?;
                }
                _ => out.write_str(label)?,
            }
            next = next.wrapping_add(is_element.into());
            names = inner;
        }
        Ok(names)
    }
}
