//! Terms with what the search keeps asking about them worked out once.

use super::digest::{PRIME, digest_head, digest_name, power};
use crate::model::check::MAX_UNROLL;
use crate::model::light::Set;
use crate::model::number::mix;
use crate::model::prelude::*;
use crate::model::term::{Base, Head, Label, Term};
use core::ops::Deref;

/// What a derivation may do. Each allows all that the one before does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Leeway {
    Isomorphic,
    Pad,
    Widen,
}

/// A term under a label, which is cheap to change.
#[derive(Clone)]
pub(super) struct Form {
    facts: Rc<Facts>,
    pub(super) label: Label,
}

pub(super) struct Facts {
    pub(super) term: Term,
    pub(super) children: Vec<Form>,
    /// The term as a polynomial in its leaves, at one pseudo-random point. Isomorphic terms agree
    /// on it. A chance agreement can only lose a derivation, since each one is checked.
    pub(super) signature: u128,
    /// A digest of the structure.
    pub(super) shape: u128,
    /// A digest of the labels below the root, if there are any.
    pub(super) names: Option<u128>,
    /// Whether the axioms can take it apart into cases.
    pub(super) splits: bool,
    /// A Bloom filter of the leaves that it holds: integers in the low half, and the rest above.
    leaves: u128,
}

impl Deref for Form {
    type Target = Facts;

    fn deref(&self) -> &Facts {
        &self.facts
    }
}

impl Form {
    pub(super) fn new(term: &Term) -> Self {
        Self::over(term.clone(), term.children().iter().map_to_vec(Self::new))
    }

    pub(super) fn joined(head: Head, children: Vec<Self>) -> Self {
        Self::over(Term::new(head, children.iter().map_to_vec(|child| child.term.clone())), children)
    }

    /// The `Prod` of `factors`, or the factor if there is just one.
    pub(super) fn product(mut factors: Vec<Self>) -> Self {
        if factors.len() == 1 { factors.remove(0) } else { Self::joined(Head::Prod, factors) }
    }

    fn over(term: Term, children: Vec<Self>) -> Self {
        let head = digest_head(term.head());
        let mut shape = head;
        let mut names = 0;
        let mut named = false;
        let mut leaves = 0;
        let mut splits = false;
        for child in &children {
            shape = mix(shape, child.shape);
            names = mix(names, child.all_names().unwrap_or(0));
            named |= child.all_names().is_some();
            leaves |= child.leaves;
            splits |= child.splits;
        }

        let signature = signature(&term, head, &children);
        let splits = match term.head() {
            Head::Base(Base::Bool) | Head::Add | Head::Sum => true,
            Head::Mul | Head::Prod => splits,
            _ => splits && copies(&term).is_some_and(|copies| copies > 0),
        };
        if signature == 0 || matches!(term.head(), Head::Array(len) if len.is(0)) {
            leaves = 0;
        } else if is_leaf(&term) {
            let bits: u128 = 1 << (head % 64) | 1 << (head >> 6 & 63) | 1 << (head >> 12 & 63);
            leaves = if integer(&term).is_some() { bits } else { bits << 64 };
        }

        let label = term.label().clone();
        let names = named.then_some(names);
        Self { facts: Rc::new(Facts { term, children, signature, shape, names, splits, leaves }), label }
    }

    pub(super) fn head(&self) -> &Head {
        self.term.head()
    }

    pub(super) fn is_sum(&self) -> bool {
        matches!(self.head(), Head::Add | Head::Sum)
    }

    pub(super) fn is_product(&self) -> bool {
        matches!(self.head(), Head::One | Head::Mul | Head::Prod)
    }

    /// Whether the axioms make it `0`.
    pub(super) fn is_zero(&self) -> bool {
        self.signature == 0
    }

    /// Whether the two are equal, and no names ask for parts to move.
    pub(super) fn is_same(&self, other: &Self) -> bool {
        let names_agree = self.names.is_none() || other.names.is_none() || self.names == other.names;
        self.shape == other.shape && names_agree
    }

    /// A quick test that every form which fits in `target` passes.
    pub(super) fn may_fit(&self, target: &Self, leeway: Leeway) -> bool {
        let source = &*self.facts;
        let target = &*target.facts;
        match leeway {
            Leeway::Isomorphic => source.signature == target.signature,
            Leeway::Pad => source.leaves & !target.leaves == 0,
            Leeway::Widen => (source.leaves & !target.leaves) >> 64 == 0,
        }
    }

    /// A digest of all that the search can see.
    pub(super) fn digest(&self) -> u128 {
        mix(self.shape, self.all_names().unwrap_or(0))
    }

    /// A digest of the labels, the root's too, if there are any.
    pub(super) fn all_names(&self) -> Option<u128> {
        match (self.field(), self.variant(), self.names) {
            (None, None, below) => below,
            (field, variant, below) => {
                let labels = mix(mix(0, field.unwrap_or(0)), variant.unwrap_or(0));
                Some(mix(labels, below.unwrap_or(0)))
            }
        }
    }

    pub(super) fn field(&self) -> Option<u128> {
        self.label.field.as_deref().map(digest_name)
    }

    pub(super) fn variant(&self) -> Option<u128> {
        self.label.variant.as_deref().map(digest_name)
    }

    pub(super) fn without_field(&self) -> Self {
        Self { facts: self.facts.clone(), label: Label { field: None, ..self.label.clone() } }
    }

    pub(super) fn without_variant(&self) -> Self {
        Self { facts: self.facts.clone(), label: Label { variant: None, ..self.label.clone() } }
    }

    /// The arms of a sum. One that is not a product is still the field that the sum was.
    pub(super) fn arms(&self) -> Vec<Self> {
        let mut arms = self.children.clone();
        for arm in arms.iter_mut().filter(|arm| !arm.is_product() && arm.label.field.is_none()) {
            arm.label.field.clone_from(&self.label.field);
        }
        arms
    }

    /// Calls `each` with every field, through nested products.
    pub(super) fn named_factors(&self, each: &mut dyn FnMut(&Self)) {
        if self.label.field.is_some() {
            each(self);
        }
        if self.is_product() && self.names.is_some() {
            for child in &self.children {
                child.named_factors(each);
            }
        }
    }
}

/// The names of the fields of all these forms, through nested products.
pub(super) fn field_names(forms: &[Form]) -> Set<u128> {
    let mut names = Set::new();
    for form in forms {
        form.named_factors(&mut |factor| {
            if let Some(name) = factor.field() {
                names.insert(name);
            }
        });
    }
    names
}

/// [`Facts::signature`], given the digest of the term's head.
fn signature(term: &Term, head: u128, children: &[Form]) -> u128 {
    let parts = children.iter().map(|child| child.signature);
    match (term.head(), copies(term)) {
        (Head::Base(Base::Bool), _) => 2,
        (Head::Zero | Head::Add | Head::Sum, _) => parts.fold(0, |sum, arm| (sum + arm) % PRIME),
        (Head::One | Head::Mul | Head::Prod, _) => parts.fold(1, |product, factor| product * factor % PRIME),
        (_, Some(copies)) => power(children[0].signature, copies),
        // What the axioms cannot open is a variable, whose value is never zero.
        _ => parts.fold(head, mix) % (PRIME - 1) + 1,
    }
}

/// The length of an array that `unroll` takes.
pub(super) fn copies(term: &Term) -> Option<usize> {
    match term.head() {
        Head::Array(len) => len.known().filter(|len| *len <= MAX_UNROLL).map(|len| len as usize),
        _ => None,
    }
}

/// Whether it is a generator of the rig with nothing inside.
pub(super) fn is_leaf(term: &Term) -> bool {
    matches!(term.head(), Head::Base(_) | Head::Opaque(_) | Head::Fin(_))
        && *term.head() != Head::Base(Base::Bool)
}

/// The type, if it is an integer that can be widened.
pub(super) fn integer(term: &Term) -> Option<Base> {
    match term.head() {
        Head::Base(base @ (Base::Unsigned(_) | Base::Signed(_))) => Some(*base),
        _ => None,
    }
}
