//! How a hash knows the parts of a value.

use super::modular::{PRIME, Salt, mix, variable};
use crate::runtime::layout::node::{Path, Text};

/// What fields and variants are known by.
#[derive(Clone, Copy)]
pub(super) enum Key {
    Position,
    Name,
    /// The same, with each `Lenient` as a plain word.
    #[cfg_attr(not(feature = "file"), expect(dead_code))]
    NameOutsideLenient,
}

/// The place of a factor, an arm or an element, by its index.
pub(super) const fn step(place: u64, index: usize) -> u64 {
    variable(Salt::Step, place, &[index as u128])
}

impl Key {
    /// The place that a node's `name` and `path` lead to.
    pub(super) const fn follow(self, place: u64, name: Text, path: Path) -> u64 {
        match self {
            Self::Position => by_path(place, path.as_bytes()),
            Self::Name | Self::NameOutsideLenient => by_name(place, name.as_bytes()),
        }
    }

    /// The number that stands for an arm.
    pub(super) const fn arm(self, index: usize, name: Text) -> u128 {
        let mut start = name.len;
        let name = name.as_bytes();
        if matches!(self, Self::Position) {
            return index as u128;
        }
        while start > 0 && name[start - 1] != b'.' {
            start -= 1;
        }
        by_name(0, name.split_at(start).1) as u128
    }
}

const fn by_path(mut place: u64, mut path: &[u8]) -> u64 {
    let mut index = 0;
    let mut shift = 0;
    while let [byte, rest @ ..] = path {
        index |= (*byte as usize & 0x7f) << shift;
        shift += 7;
        path = rest;
        if *byte < 0x80 {
            place = step(place, index);
            index = 0;
            shift = 0;
        }
    }
    place
}

/// Takes a step for each word and each index of a name such as `Move.path[2].0`.
const fn by_name(mut place: u64, mut name: &[u8]) -> u64 {
    while let [first, rest @ ..] = name {
        if matches!(first, b'.' | b'[' | b']') {
            name = rest;
        } else if first.is_ascii_digit() {
            let mut index = 0;
            while let [digit @ b'0'..=b'9', rest @ ..] = name {
                index = index * 10 + (*digit - b'0') as usize;
                name = rest;
            }
            place = step(place, index);
        } else {
            place = mix(Salt::Name as u64, place);
            while let [byte, rest @ ..] = name {
                if matches!(byte, b'.' | b'[') {
                    break;
                }
                place = mix(place, *byte as u64);
                name = rest;
            }
            place %= PRIME;
        }
    }
    place
}
