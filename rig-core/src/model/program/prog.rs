//! The syntax tree of a program, and how to build one.

use super::compact::Numbering;
use super::{Clauses, DefId, Rep, library};
use crate::model::check::CheckError;
use crate::model::derivation::{Axiom, Derivation, Operator, Rule};
use crate::model::prelude::*;
use crate::model::search;
use crate::model::term::{Mark, Pattern, Term};
use core::{fmt, ops};

/// A program that finds a [`Rep`] for any term: the paper's `Prog`. Cloning is cheap.
///
/// A step that does not fit its term is an error, except under [`attempt`](Self::attempt),
/// [`repeat`](Self::repeat), [`pre_map`](Self::pre_map) and [`post_map`](Self::post_map), where it
/// is `refl`. Passing a limit is an error everywhere. Outside those four, `prod` and `Prod(..)`
/// take an array of literal length by unrolling it first.
///
/// ```
/// use rig_rep_core::model::{Axiom, Base, Definitions, Prog, Term};
///
/// let spread = Prog::from(Axiom::BoolSum).post_map() >> Axiom::Distr.into();
/// let rep = spread.run(&(Term::from(Base::F32) * Base::Bool.into()), &Definitions::default())?;
/// assert_eq!(rep.target().to_string(), "f32 * 1 + f32 * 1");
/// # Ok::<(), rig_rep_core::model::CheckError>(())
/// ```
#[derive(Clone)]
pub struct Prog(pub(super) Rc<Construct>);

pub(super) type Function = dyn Fn(&Term) -> Result<Rep, CheckError>;

/// The outermost construct of a program.
pub(super) enum Construct {
    Axiom(Axiom),
    Rule(Rule),
    WithTerm(TermStep, Pattern),
    Sym(Prog),
    At(Mark, Prog),
    Chain(Vec<Prog>),
    Cong { operator: Operator, parts: Vec<Prog>, repeat_last: bool },
    Attempt(Prog),
    Repeat(Prog),
    PreMap(Prog),
    PostMap(Prog),
    Match(Vec<(Pattern, Prog)>),
    Param(usize),
    Call(DefId, Vec<Prog>),
    Function(&'static str, Box<Function>),
}

/// A step that takes a term, which may be built from the variables of a match clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TermStep {
    /// `absurd(A)`.
    Absurd,
    /// `point(A)`.
    Point,
    /// `pad_left(A)`.
    PadLeft,
    /// `pad_right(A)`.
    PadRight,
    /// `to(A)`.
    To,
    /// `absorb(A)`.
    Absorb,
}

impl Prog {
    /// The most steps in one run. Looking at a sub-term is one step, and an axiom that applies
    /// counts as a few dozen.
    pub const MAX_STEPS: usize = search::PROGRAM_STEPS;
    /// The deepest nesting of calls, clauses, chains and congruences in one run.
    pub const MAX_DEPTH: usize = 4096;
    /// The most cases that [`to`](Self::to) splits a term into.
    pub const MAX_CASES: usize = search::MAX_CASES;

    fn new(construct: Construct) -> Self {
        Self(Rc::new(construct))
    }

    fn function(name: &'static str, body: impl Fn(&mut Rep) -> Result<(), CheckError> + 'static) -> Self {
        let function = move |term: &Term| {
            let mut rep = Rep::refl(term.clone());
            body(&mut rep).map(|()| rep)
        };
        Self::new(Construct::Function(name, Box::new(function)))
    }

    /// Leaves every term as it is.
    pub fn refl() -> Self {
        Self::new(Construct::Chain(Vec::new()))
    }

    /// A program written in Rust. Its error counts as a step that does not fit.
    pub fn from_fn(function: impl Fn(&Term) -> Result<Rep, CheckError> + 'static) -> Self {
        Self::new(Construct::Function("from_fn", Box::new(move |term| function(term)?.of(term))))
    }

    /// The program that `clauses` define by induction on the term.
    pub fn induction(clauses: impl Clauses + 'static) -> Self {
        Self::from_fn(move |term| clauses.induct(term))
    }

    /// One program for each child. With `repeat_last`, the last is for all remaining children, of
    /// which there may be none.
    pub fn cong(operator: Operator, parts: Vec<Self>, repeat_last: bool) -> Self {
        Self::new(Construct::Cong { operator, repeat_last: repeat_last && !parts.is_empty(), parts })
    }

    /// `step`, with the term that `term` stands for under the enclosing match clauses.
    pub fn with_term(step: TermStep, term: Pattern) -> Self {
        Self::new(Construct::WithTerm(step, term))
    }

    /// The program of the first clause whose pattern the term has. It does not fit if there is
    /// none. Variables are numbered per definition, and an inner match sees the outer bindings.
    pub fn matching(clauses: Vec<(Pattern, Self)>) -> Self {
        Self::new(Construct::Match(clauses))
    }

    /// The argument at `index` of the definition that this is in.
    pub fn param(index: usize) -> Self {
        Self::new(Construct::Param(index))
    }

    /// Runs a definition. The arguments see the caller's bindings and parameters.
    pub fn call(definition: DefId, arguments: Vec<Self>) -> Self {
        Self::new(Construct::Call(definition, arguments))
    }

    /// Right to left, through chains, congruences, calls and `attempt`, down to the axioms.
    /// Anything else has no inverse, and is an error when it is reached.
    pub fn sym(self) -> Self {
        Self::new(Construct::Sym(self))
    }

    /// The same program, with faults reported at `mark`.
    pub fn at(self, mark: Mark) -> Self {
        Self::new(Construct::At(mark, self))
    }

    /// The same program, skipping each step that does not fit.
    pub fn attempt(self) -> Self {
        Self::new(Construct::Attempt(self))
    }

    /// Attempts the program again and again, until one round leaves the term as it was.
    pub fn repeat(self) -> Self {
        Self::new(Construct::Repeat(self))
    }

    /// Attempts the program on the term, and then likewise on each child of the result.
    pub fn pre_map(self) -> Self {
        Self::new(Construct::PreMap(self))
    }

    /// Attempts the program on every sub-term, children first.
    pub fn post_map(self) -> Self {
        Self::new(Construct::PostMap(self))
    }

    /// Makes one `Sum` of each nest of sums, keeping the order. A sum of one arm becomes that arm.
    pub fn flatten_sums() -> Self {
        Self::function("flatten_sums", |rep| library::flatten(rep, Operator::Sum))
    }

    /// Makes one `Prod` of each nest of products, keeping the order. Arrays stay arrays.
    pub fn flatten_prods() -> Self {
        Self::function("flatten_prods", |rep| library::flatten(rep, Operator::Prod))
    }

    /// Keeps the order, with each `bool` in one bit and each tag in the fewest. A tag whose width
    /// the user chose keeps that width.
    pub fn tight() -> Self {
        Self::function("tight", library::tight)
    }

    /// Numbers the values with shifts, masks, additions and comparisons alone.
    ///
    /// Directly nested products become one. Then, from the leaves up, a leaf takes [`Rule::Code`],
    /// a sum [`Rule::AddCodes`], and a product or array [`Rule::ShiftCodes`]. A `Fin` stays. A sum
    /// with chosen tags keeps them, in the fewest bits, and each payload is numbered by itself; such
    /// a sum is an error anywhere but at the root, and a field's own byte order is one everywhere.
    pub fn compact() -> Self {
        Self::compact_aligned(&[])
    }

    /// Like [`compact`](Self::compact), with [`Rule::Rank`] for leaves and [`Rule::MulCodes`] for
    /// products and arrays.
    pub fn dense() -> Self {
        Self::dense_aligned(&[])
    }

    /// Numbers the values in their order, with [`Rule::Ordered`] on each part from the leaves up.
    pub fn ordered() -> Self {
        Self::function("ordered", super::compact::ordered)
    }

    /// [`compact`](Self::compact), with each of these fields at one offset in all variants.
    ///
    /// The root sum becomes the product of the fields, in the order given, and the sum of what is
    /// left of each variant. Under chosen tags, each payload becomes a plain `Prod` of the fields
    /// and the rest, each numbered by itself. A field is looked for through nested products, and
    /// the outermost of that name is taken. A struct needs no aligning.
    pub fn compact_aligned(fields: &[&str]) -> Self {
        Self::function(Numbering::COMPACT.name, Numbering::COMPACT.aligning(fields))
    }

    /// [`dense`](Self::dense), with fields taken out as by [`compact_aligned`](Self::compact_aligned).
    pub fn dense_aligned(fields: &[&str]) -> Self {
        Self::function(Numbering::DENSE.name, Numbering::DENSE.aligning(fields))
    }

    /// Finds a derivation that ends in exactly `target`: `auto`.
    ///
    /// It finds every isomorphism that the names allow, and embeddings that pad, widen integers or
    /// leave cases of the target unused. It widens only where padding will not do. What goes where
    /// is settled by these rules, in this order:
    ///
    /// 1. Fields of one [name](crate::model::Label) on both sides are paired, from the outside in, and so
    ///    are variants. It is an error if they do not fit.
    /// 2. Nested products count as one. Factors of one type are paired in the order of declaration,
    ///    and then isomorphic ones. Each other factor takes the first of the target's that it fits
    ///    and that leaves room for the rest. Padding is what remains, so it comes on the right.
    ///    If that fails, the arrays left over are unrolled and the factors are paired afresh.
    /// 3. Each other variant likewise takes the first of the target's that it can, keeping to those
    ///    that have its fields' names if all can.
    /// 4. Where parts do not fit whole, isomorphic ones are set aside and the rest is split into
    ///    cases, one `bool` or sum at a time: first those that the other side has no field or
    ///    counterpart for, the first field outermost and `true` before `false`.
    ///
    /// It is an error if these rules have to guess between named fields: if a field has no namesake,
    /// and also fits in another field of the target that is left as padding, or its variant in an unused one
    /// with other fields. A target without names leaves nothing to guess.
    ///
    /// A sum with chosen tags goes arm by arm to one with the same tags, which may be a plain `Sum`.
    /// The search gives up with an error past [`MAX_CASES`](Self::MAX_CASES).
    pub fn to(target: Term) -> Self {
        Self::with_term(TermStep::To, target.into())
    }
}

impl From<Axiom> for Prog {
    fn from(axiom: Axiom) -> Self {
        Self::new(Construct::Axiom(axiom))
    }
}

impl From<Rule> for Prog {
    fn from(rule: Rule) -> Self {
        Self::new(Construct::Rule(rule))
    }
}

impl From<Derivation> for Prog {
    fn from(derivation: Derivation) -> Self {
        let all = |parts: Vec<Derivation>| parts.into_iter().map_to_vec(Self::from);
        match derivation {
            Derivation::Refl => Self::refl(),
            Derivation::Axiom(axiom) => axiom.into(),
            Derivation::Rule(rule) => rule.into(),
            Derivation::Sym(inner) => Self::from(*inner).sym(),
            Derivation::Trans(steps) => Self::new(Construct::Chain(all(steps))),
            Derivation::Cong(operator, parts) => Self::cong(operator, all(parts), false),
            Derivation::At(mark, inner) => Self::from(*inner).at(mark),
        }
    }
}

impl ops::Shr for Prog {
    type Output = Self;

    fn shr(mut self, next: Self) -> Self {
        match Rc::get_mut(&mut self.0) {
            // The empty chain is a `refl` that the user wrote, and errors count it as a step.
            Some(Construct::Chain(steps)) if !steps.is_empty() => {
                steps.push(next);
                self
            }
            _ => Self::new(Construct::Chain(vec![self, next])),
        }
    }
}

impl ops::Add for Prog {
    type Output = Self;

    fn add(self, right: Self) -> Self {
        Self::cong(Operator::Add, vec![self, right], false)
    }
}

impl ops::Mul for Prog {
    type Output = Self;

    fn mul(self, right: Self) -> Self {
        Self::cong(Operator::Mul, vec![self, right], false)
    }
}

impl fmt::Debug for Prog {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Prog").finish_non_exhaustive()
    }
}
