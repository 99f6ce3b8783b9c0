//! Derivations: untrusted claims that one term embeds in another.

pub(super) mod arrange;
mod placement;
mod print;
#[cfg(feature = "thin")]
pub(super) mod stealing;

pub use placement::{Piece, Placement, Source};
#[cfg(feature = "thin")]
pub use stealing::Stealing;

use crate::Endian;
use crate::model::number::Num;
use crate::model::prelude::*;
use crate::model::term::{Base, Head, Mark, Pattern, Term};
use core::ops;

/// A proof that a term embeds in another, to be judged by [`check`](crate::model::check()).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Derivation {
    /// `A ≅ A`.
    Refl,
    /// An isomorphism, left to right.
    Axiom(Axiom),
    /// A step that cannot be reversed.
    Rule(Rule),
    /// An isomorphism, right to left.
    Sym(Box<Derivation>),
    /// Each step after the one before.
    Trans(Vec<Derivation>),
    /// Congruence: one derivation for each child.
    Cong(Operator, Vec<Derivation>),
    /// The same derivation, with faults reported at the mark.
    At(Mark, Box<Derivation>),
}

/// What a congruence looks under.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operator {
    /// `d + e`.
    Add,
    /// `d * e`.
    Mul,
    /// `Sum(d, ..)`, with or without chosen tags.
    Sum,
    /// `Prod(d, ..)`.
    Prod,
    /// `each(d)`: every element of an array, or the inside of a field with its own byte order.
    Each,
}

/// The isomorphisms. An argument says what the term alone cannot when the axiom is reversed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Axiom {
    /// `0 + A ≅ A`.
    IdAdd,
    /// `(A + B) + C ≅ A + (B + C)`.
    AssocAdd,
    /// `A + B ≅ B + A`.
    CommAdd,
    /// `1 × A ≅ A`.
    IdMul,
    /// `(A × B) × C ≅ A × (B × C)`.
    AssocMul,
    /// `A × B ≅ B × A`.
    CommMul,
    /// `0 × A ≅ 0`, for this `A`.
    Absorb(Option<Term>),
    /// `A × (B + C) ≅ A × B + A × C`.
    Distr,
    /// `Sum(A, .., Z) ≅ (A + ..) + Z`, for this many arms or else as many as there are.
    Sum(Option<usize>),
    /// `Prod(A, .., Z) ≅ (A × ..) × Z`, for this many factors or else as many as there are.
    Prod(Option<usize>),
    /// `bool ≅ 1 + 1`, with `true` on the left.
    BoolSum,
    /// `[A; n] ≅ Prod(A, .., A)`.
    Unroll,
    /// Any chain of the identity, associativity, commutativity and n-ary axioms of one operator,
    /// in one step: both sides name each variable once.
    Regroup(Rc<[Pattern; 2]>),
}

/// The steps that go one way.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// `0 ⊑ A`.
    Absurd(Term),
    /// `1 ⊑ A`, at the default value.
    Point(Term),
    /// An integer in a wider integer type, keeping its value.
    Widen(Base),
    /// `bool` in one bit.
    Bit,
    /// A sum under a tag of this width, or else the narrowest. Its tags keep their values.
    Retag(Option<Num>),
    /// A sum whose chosen tags are those of a plain `Sum`, in value and width, as that `Sum`.
    Untag,
    /// A term of whole bytes, stored in this byte order.
    Endian(Endian),
    /// `0`, `1` or a leaf as `Fin` of its codes: its bits, counted from its lowest value.
    Code,
    /// Like `Code`, but `char` skips the surrogates.
    Rank,
    /// A sum of `Fin`s as the `Fin` of their total.
    AddCodes,
    /// A product or array of `Fin`s as one `Fin`, by shifts.
    ShiftCodes,
    /// A product or array of `Fin`s as one `Fin`, by multiplication.
    MulCodes,
    /// A `Prod` as a word of this width: each factor splits into bit ranges, between constants.
    Place(Num, Rc<Placement>),
    /// A `Sum` of `Prod`s as a word: one placement for each arm, with disjoint images.
    Join {
        /// The width of the word.
        width: Num,
        /// The placements.
        arms: Rc<[Placement]>,
        /// The arm whose first factor holds a tag, or else a whole word, that no other arm has.
        catch_all: Option<usize>,
    },
    /// `0`, `1`, a leaf, or a sum, product or array of `Fin`s,
    /// as one `Fin` that counts in the order of its values.
    Ordered,
    /// A `Sum` whose arms are each `P * Fin`, as one word that is never zero.
    ///
    /// `P` is `1`, a pointer, or `1 +` a pointer. A pointer is an opaque leaf whose values are the nonzero
    /// multiples of its alignment. It keeps its bits, and the tag and the `Fin` take those that are always
    /// zero.
    #[cfg(feature = "thin")]
    Steal(Rc<Stealing>),
}

impl Derivation {
    /// `sym(self)`.
    pub fn sym(self) -> Self {
        Self::Sym(Box::new(self))
    }

    /// The same derivation, with faults reported at `mark`.
    pub fn at(self, mark: Mark) -> Self {
        Self::At(mark, Box::new(self))
    }

    /// [`Axiom::Regroup`] from one arrangement to another.
    pub fn regroup(from: Pattern, to: Pattern) -> Self {
        Axiom::Regroup(Rc::new([from, to])).into()
    }

    /// `A ⊑ B × A`, derived as the paper derives it.
    pub fn pad_left(padding: Term) -> Self {
        Self::from(Axiom::IdMul).sym() >> (Self::from(Rule::Point(padding)) * Self::Refl)
    }

    /// `A ⊑ A × B`, derived as the paper derives it.
    pub fn pad_right(padding: Term) -> Self {
        Self::from(Axiom::IdMul).sym() >> Axiom::CommMul.into() >> (Self::Refl * Rule::Point(padding).into())
    }
}

impl From<Axiom> for Derivation {
    fn from(axiom: Axiom) -> Self {
        Self::Axiom(axiom)
    }
}

impl From<Rule> for Derivation {
    fn from(rule: Rule) -> Self {
        Self::Rule(rule)
    }
}

impl ops::Shr for Derivation {
    type Output = Self;

    fn shr(self, next: Self) -> Self {
        match (self, next) {
            (Self::Refl, only) | (only, Self::Refl) => only,
            (Self::Trans(mut steps), next) => {
                steps.push(next);
                Self::Trans(steps)
            }
            (first, next) => Self::Trans(vec![first, next]),
        }
    }
}

impl ops::Add for Derivation {
    type Output = Self;

    fn add(self, right: Self) -> Self {
        Self::Cong(Operator::Add, vec![self, right])
    }
}

impl ops::Mul for Derivation {
    type Output = Self;

    fn mul(self, right: Self) -> Self {
        Self::Cong(Operator::Mul, vec![self, right])
    }
}

impl Operator {
    /// The congruence that looks under `term`, if it has children to look at.
    pub fn of(term: &Term) -> Option<Self> {
        match term.head() {
            Head::Add => Some(Self::Add),
            Head::Mul => Some(Self::Mul),
            Head::Sum | Head::Tagged(_) | Head::Ranged(_) => Some(Self::Sum),
            Head::Prod => Some(Self::Prod),
            Head::Array(_) | Head::Endian(_) => Some(Self::Each),
            Head::Zero | Head::One | Head::Base(_) | Head::Opaque(_) | Head::Fin(_) => None,
        }
    }
}
