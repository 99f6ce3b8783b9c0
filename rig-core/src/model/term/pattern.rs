//! Terms with holes: the two sides of an axiom, and the clauses of a program.

use super::{Head, Term};
use crate::model::number::Opaque;
use crate::model::prelude::*;
use core::{fmt, ops};

/// A term with numbered variables in it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pattern {
    /// Any term. Where a variable repeats, the terms are equal.
    Var(usize),
    /// Exactly this term.
    Exact(Term),
    /// `A + B`.
    Add(Box<[Pattern; 2]>),
    /// `A × B`.
    Mul(Box<[Pattern; 2]>),
    /// A `Sum` of just these arms.
    Sum(Vec<Pattern>),
    /// A `Prod` of just these factors.
    Prod(Vec<Pattern>),
    /// A `Sum` that starts with these arms: `Sum(A, ..)`.
    SumFrom(Vec<Pattern>),
    /// A `Prod` that starts with these factors: `Prod(A, ..)`.
    ProdFrom(Vec<Pattern>),
    /// An array of any length: `[A; _]`.
    Array(Box<Pattern>),
}

/// The term that each variable stands for, by its number.
pub type Bindings = Vec<Option<Term>>;

impl Pattern {
    /// The sub-patterns.
    pub fn children(&self) -> &[Self] {
        match self {
            Self::Var(_) | Self::Exact(_) => &[],
            Self::Add(pair) | Self::Mul(pair) => &**pair,
            Self::Sum(all) | Self::Prod(all) | Self::SumFrom(all) | Self::ProdFrom(all) => all,
            Self::Array(element) => core::slice::from_ref(element),
        }
    }

    /// Whether `term` has this form, adding what the variables stand for to `bindings`.
    pub fn bind(&self, term: &Term, bindings: &mut Bindings) -> bool {
        let patterns = self.children();
        let terms = term.children();
        let fits = match (self, term.head()) {
            (Self::Var(index), _) => {
                if bindings.len() <= *index {
                    bindings.resize(index + 1, None);
                }
                return bindings[*index].get_or_insert_with(|| term.clone()) == term;
            }
            (Self::Exact(exact), _) => return exact == term,
            (Self::Add(_), Head::Add) | (Self::Mul(_), Head::Mul) | (Self::Array(_), Head::Array(_)) => true,
            (Self::Sum(_), Head::Sum) | (Self::Prod(_), Head::Prod) => patterns.len() == terms.len(),
            (Self::SumFrom(_), Head::Sum) | (Self::ProdFrom(_), Head::Prod) => patterns.len() <= terms.len(),
            _ => false,
        };
        fits && patterns.iter().zip(terms).all(|(pattern, term)| pattern.bind(term, bindings))
    }

    /// The term that this stands for, unless a variable is unbound or a length is left open.
    pub fn build(&self, bindings: &Bindings) -> Option<Term> {
        let head = match self {
            Self::Var(index) => return bindings.get(*index)?.clone(),
            Self::Exact(term) => return Some(term.clone()),
            Self::Add(_) => Head::Add,
            Self::Mul(_) => Head::Mul,
            Self::Sum(_) => Head::Sum,
            Self::Prod(_) => Head::Prod,
            Self::SumFrom(_) | Self::ProdFrom(_) | Self::Array(_) => return None,
        };
        let children = self.children().iter().map(|child| child.build(bindings));
        Some(Term::new(head, children.collect_some()?))
    }

    /// The variables in order, if all else is `+`, `Sum` and `0`, or all else `×`, `Prod` and `1`.
    pub(crate) fn operands(&self, additive: bool) -> Option<Vec<usize>> {
        let unit = if additive { Head::Zero } else { Head::One };
        let mut found = Vec::new();
        let mut pending = vec![self];
        while let Some(pattern) = pending.pop() {
            match (pattern, additive) {
                (Self::Var(index), _) => found.push(*index),
                (Self::Exact(term), _) if *term.head() == unit => {}
                (Self::Add(_) | Self::Sum(_), true) | (Self::Mul(_) | Self::Prod(_), false) => {
                    pending.extend(pattern.children().iter().rev());
                }
                _ => return None,
            }
        }
        Some(found)
    }

    /// A term that prints as this pattern does.
    fn picture(&self) -> Term {
        let named = |name: &str| Term::opaque(Opaque::new(name));
        let mut children = self.children().iter().map(Self::picture);
        match self {
            Self::Var(index @ 0..26) => named(&char::from(b'A' + *index as u8).to_string()),
            Self::Var(index) => named(&format!("X{index}")),
            Self::Exact(term) => term.clone(),
            Self::Add(_) => Term::new(Head::Add, children.collect_vec()),
            Self::Mul(_) => Term::new(Head::Mul, children.collect_vec()),
            Self::Sum(_) => Term::sum(children),
            Self::Prod(_) => Term::prod(children),
            Self::SumFrom(_) => Term::sum(children.chain([named("..")])),
            Self::ProdFrom(_) => Term::prod(children.chain([named("..")])),
            Self::Array(_) => named(&format!("[{}; _]", children.next().unwrap_or_else(Term::one))),
        }
    }
}

impl From<Term> for Pattern {
    fn from(term: Term) -> Self {
        Self::Exact(term)
    }
}

impl ops::Add for Pattern {
    type Output = Self;

    fn add(self, right: Self) -> Self {
        Self::Add(Box::new([self, right]))
    }
}

impl ops::Mul for Pattern {
    type Output = Self;

    fn mul(self, right: Self) -> Self {
        Self::Mul(Box::new([self, right]))
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.picture().fmt(f)
    }
}
