//! The numbers by which the search knows names, heads and polynomials.

use crate::model::number::{Num, mix};
use crate::model::prelude::*;
use crate::model::term::{Head, Tag};

/// A safe prime far from any power of two, so that no count of cases wraps to a small one.
pub(super) const PRIME: u128 = 0xb7e1_5162_8aed_3273;

/// `base` to this power, modulo [`PRIME`].
pub(super) fn power(base: u128, exponent: usize) -> u128 {
    (0..usize::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
        let square = power * power % PRIME;
        if exponent >> bit & 1 == 1 { square * base % PRIME } else { square }
    })
}

pub(super) fn digest_name(name: &str) -> u128 {
    name.as_bytes().chunks(16).fold(name.len() as u128, |digest, chunk| {
        let mut word = [0; 16];
        word[..chunk.len()].copy_from_slice(chunk);
        mix(digest, u128::from_le_bytes(word))
    })
}

pub(super) fn digest_head(head: &Head) -> u128 {
    let tags = |tags: &[Tag], width: &Num| {
        tags.iter().map(|tag| tag.value.as_ref().map_or(0, Num::digest)).fold(width.digest(), mix)
    };
    let (kind, detail) = match head {
        Head::Zero => (0, 0),
        Head::One => (1, 0),
        Head::Add => (2, 0),
        Head::Mul => (3, 0),
        Head::Sum => (4, 0),
        Head::Prod => (5, 0),
        Head::Base(base) => (6, digest_name(&base.to_string())),
        Head::Opaque(leaf) => (7, leaf.digest()),
        Head::Fin(codes) => (8, mix(codes.odd.digest(), codes.shift.digest())),
        Head::Array(len) => (9, len.digest()),
        Head::Endian(endian) => (10, *endian as u128),
        Head::Tagged(table) => (11, tags(&table.tags, &table.width)),
        Head::Ranged(table) => (12, tags(&table.tags, &table.width)),
    };
    mix(mix(0, kind), detail)
}
