//! Symbolic values: a value of some term, written in the parts of the source value.

use super::{Node, Place};
use crate::model::prelude::*;
use crate::model::term::{Head, Term};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Sym {
    /// A value of a type that has none.
    Absurd,
    Leaf(Place),
    /// A value of a base type or a `Fin`, by its bits.
    Const {
        bits: u128,
        padding: bool,
    },
    /// A value of a product, of `1`, or of an array that has been unrolled.
    Tuple(Rc<[Sym]>),
    Inj(usize, Rc<Sym>),
    /// One value for each arm of a sum in the source. Cases move outwards only when a step needs
    /// them to, so a product of sums stays as small as its type.
    Case(Place, Rc<[Sym]>),
    /// An array, by its one element.
    Each(Option<Place>, Rc<Sym>),
    /// A value of a `Fin`, already laid out from bit zero.
    Laid(Rc<[Node]>, Option<Lead>),
}

/// Which arm of which sum the selecting nodes of a value stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Lead {
    /// Tells apart the sums in one term.
    pub(super) sum: u128,
    pub(super) arm: usize,
}

impl Sym {
    /// The source value at `place`.
    pub(super) fn of(term: &Term, place: Place) -> Self {
        let parts =
            || term.children().iter().zip(0..).map(|(child, index)| Self::of(child, place.child(index)));
        match term.head() {
            _ if term.inhabited().is(0) => Self::Absurd,
            Head::One | Head::Mul | Head::Prod => Self::tuple(parts().collect_vec()),
            Head::Add | Head::Sum | Head::Tagged(_) | Head::Ranged(_) => {
                let arms = parts().enumerate().map_to_vec(|(arm, part)| Self::inj(arm, part));
                Self::Case(place, arms.into())
            }
            Head::Array(_) => {
                let element = Self::of(&term.children()[0], place.child(Place::EACH));
                Self::Each(Some(place), element.into())
            }
            Head::Endian(_) => Self::of(&term.children()[0], place),
            Head::Zero | Head::Base(_) | Head::Opaque(_) | Head::Fin(_) => Self::Leaf(place),
        }
    }

    /// The value that `1 ⊑ term` picks.
    pub(super) fn default_of(term: &Term) -> Self {
        let children = term.children();
        match term.head() {
            Head::Base(base) => Self::Const { bits: base.default_bits(), padding: true },
            Head::Fin(_) => Self::Const { bits: 0, padding: true },
            Head::One | Head::Mul | Head::Prod => Self::tuple(children.iter().map_to_vec(Self::default_of)),
            Head::Array(len) if len.is(0) => Self::tuple(Vec::new()),
            Head::Array(_) => Self::Each(None, Self::default_of(&children[0]).into()),
            Head::Endian(_) => Self::default_of(&children[0]),
            Head::Add | Head::Sum | Head::Tagged(_) | Head::Ranged(_) => match term.default_arm() {
                Some(arm) => Self::inj(arm, Self::default_of(&children[arm])),
                None => Self::Absurd,
            },
            Head::Zero | Head::Opaque(_) => Self::Absurd,
        }
    }

    pub(super) fn tuple(parts: Vec<Self>) -> Self {
        if parts.iter().any(Self::is_absurd) { Self::Absurd } else { Self::Tuple(parts.into()) }
    }

    pub(super) fn inj(arm: usize, value: Self) -> Self {
        if value.is_absurd() { value } else { Self::Inj(arm, value.into()) }
    }

    /// A case, moved as far inwards as it can go while staying in one piece.
    pub(super) fn case(place: &Place, arms: Vec<Self>) -> Self {
        let moved = match &arms[..] {
            _ if arms.iter().all(Self::is_absurd) => return Self::Absurd,
            [Self::Inj(index, _), _, ..] => Self::case_in_payload(place, &arms, *index),
            [Self::Tuple(parts), _, ..] => Self::case_in_part(place, &arms, parts),
            _ => None,
        };
        moved.unwrap_or_else(|| Self::Case(place.clone(), arms.into()))
    }

    /// The case inside the injection `index`, if all of its arms are that one.
    fn case_in_payload(place: &Place, arms: &[Self], index: usize) -> Option<Self> {
        let mut payloads = Vec::new();
        for arm in arms {
            match arm {
                Self::Inj(other, payload) if *other == index => payloads.push(Self::clone(payload)),
                _ => return None,
            }
        }
        Some(Self::inj(index, Self::case(place, payloads)))
    }

    /// The case inside a tuple, if its arms differ from the `first` in just one part.
    fn case_in_part(place: &Place, arms: &[Self], first: &[Self]) -> Option<Self> {
        if !arms.iter().all(|arm| matches!(arm, Self::Tuple(_))) {
            return None;
        }
        let mut differing =
            (0..first.len()).filter(|&at| arms.iter().any(|arm| arm.parts()[at] != first[at]));
        let at = differing.next()?;
        if differing.next().is_some() {
            return None;
        }

        let mut parts = first.to_vec();
        parts[at] = Self::case(place, arms.iter().map_to_vec(|arm| arm.parts()[at].clone()));
        Some(Self::tuple(parts))
    }

    pub(super) fn is_absurd(&self) -> bool {
        matches!(self, Self::Absurd)
    }

    /// The parts of a tuple.
    pub(super) fn parts(&self) -> &[Self] {
        match self {
            Self::Tuple(parts) => parts,
            _ => &[],
        }
    }

    pub(super) fn lead(&self) -> Option<Lead> {
        match self {
            Self::Inj(arm, _) => Some(Lead { sum: 0, arm: *arm }),
            Self::Laid(_, lead) => *lead,
            _ => None,
        }
    }

    /// This element of the array at `array`, for one index.
    pub(super) fn at_index(&self, array: &Place, index: u32) -> Self {
        let all = |syms: &[Self]| syms.iter().map_to_vec(|sym| sym.at_index(array, index)).into();
        let moved = |place: &Place| {
            let mut place = place.clone();
            place.redirect(array, index);
            place
        };
        match self {
            Self::Absurd | Self::Const { .. } => self.clone(),
            Self::Leaf(place) => Self::Leaf(moved(place)),
            Self::Tuple(parts) => Self::Tuple(all(parts)),
            Self::Inj(arm, value) => Self::Inj(*arm, value.at_index(array, index).into()),
            Self::Case(place, arms) => Self::Case(moved(place), all(arms)),
            Self::Each(place, element) => {
                Self::Each(place.as_ref().map(moved), element.at_index(array, index).into())
            }
            Self::Laid(nodes, lead) => {
                let mut nodes = nodes.to_vec();
                for node in nodes.iter_mut() {
                    node.redirect(array, index);
                }
                Self::Laid(nodes.into(), *lead)
            }
        }
    }
}
