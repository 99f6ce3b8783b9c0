//! The names that an error prints. They are all that an error links of a type.

use crate::arith::bit_len;
use crate::runtime::error::decimal;
use core::fmt;

/// A type's name, and the steps to its fields. Step `k + 1` is `fields[k]`.
#[derive(Debug)]
pub struct Names {
    pub(super) name: &'static str,
    fields: &'static [(&'static str, &'static Names)],
    width: u8,
    pub(super) kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Fields,
    /// Its one step takes an index.
    Sequence,
    /// A `Rep`, whose own error has the rest of the path.
    Fixed,
    /// It does not know what it reads, so the rest of the path starts afresh.
    Manual,
}

impl Names {
    pub const fn new(name: &'static str, fields: &'static [(&'static str, &'static Self)]) -> Self {
        Self { name, fields, width: Self::width(fields.len()) as u8, kind: Kind::Fields }
    }

    /// The bits that a step takes in a route.
    pub(crate) const fn width(steps: usize) -> u32 {
        bit_len(steps as u128) as u32
    }

    pub(crate) const fn sequence(
        name: &'static str,
        element: &'static [(&'static str, &'static Self); 1],
    ) -> Self {
        Self { kind: Kind::Sequence, ..Self::new(name, element) }
    }

    pub(crate) const fn fixed(name: &'static str) -> Self {
        Self { kind: Kind::Fixed, ..Self::new(name, &[]) }
    }

    pub(crate) const fn manual(name: &'static str) -> Self {
        Self { kind: Kind::Manual, ..Self::new(name, &[]) }
    }

    /// Writes the steps of a route, and gives the innermost type on it.
    pub(super) fn follow(
        &'static self,
        mut route: u64,
        indices: &mut &[u32],
        out: &mut fmt::Formatter<'_>,
    ) -> Result<&'static Self, fmt::Error> {
        let mut names = self;
        loop {
            let step = route as u32 & !u32::MAX.wrapping_shl(names.width.into());
            let Some((label, inner)) = names.fields.get((step as usize).wrapping_sub(1)) else {
                return Ok(names);
            };
            match (names.kind, *indices) {
                (Kind::Sequence, [index, rest @ ..]) => {
                    *indices = rest;
                    decimal(out, "[", *index as usize)?;
                    out.write_str("]")?;
                }
                _ => out.write_str(label)?,
            }
            (route, names) = (route >> names.width, inner);
        }
    }
}
