//! Which stored bit, or which bit of a digit, each bit of a part is.

use super::modular::{PRIME, Salt, mix, variable};
use crate::runtime::layout::descent::{Inner, Link};

/// An integer, by how it is made from the one around it.
#[derive(Clone, Copy)]
pub(super) enum BitMap<'a> {
    Memory,
    /// Its bits that are not stored in `outer` are those of a digit that is known by `salt`, or else zeros.
    Inner {
        outer: &'a BitMap<'a>,
        inner: &'a Inner,
        salt: Option<u64>,
    },
}

impl<'a> BitMap<'a> {
    /// The map of the integer that some nodes inside this one lie in.
    pub(super) const fn enter(&'a self, inner: &'a Inner, salt: Option<u64>) -> Self {
        match inner.link {
            Link::Same => *self,
            _ => Self::Inner { outer: self, inner, salt },
        }
    }

    /// The variable of a bit.
    pub(super) const fn variable(&self, bit: usize) -> u64 {
        let Self::Inner { outer, inner, salt } = *self else {
            return mix(Salt::Stored as u64, bit as u64) % PRIME;
        };
        match (inner.stretch_from(bit), salt) {
            (Some(stored), _) => outer.variable(stored.at),
            (None, Some(salt)) => variable(Salt::Digit, salt, &[(bit - inner.at.bits) as u128]),
            (None, None) => 0,
        }
    }
}
