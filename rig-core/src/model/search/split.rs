//! Multiplying out: one factor of a case at a time, and first those that the other side lacks.

use super::bounds::{Degrees, degrees};
use super::form::{copies, field_names};
use super::pairing::Pairing;
use super::tree::{Id, Tree, numbered};
use super::{Form, Found, MAX_CASES, STEPS_PER_PART, Search, Stop};
use crate::model::derivation::arrange::{congruence, distribute, product_of, regroup};
use crate::model::derivation::{Axiom, Derivation, Operator};
use crate::model::light::Set;
use crate::model::prelude::*;
use crate::model::term::Pattern::Var;
use crate::model::term::{Head, Term};

/// The child indices that lead from a case, through products and arrays, to a `bool` or a sum.
type Path = Vec<usize>;

/// What the cases of one side hold that the other side need not split.
struct Offer {
    /// By signature, the most of each sum that one value holds.
    sums: Degrees,
    fields: Set<u128>,
}

impl Search {
    /// Splits the unpaired cases of one side, if any can be. The side with fewer cases goes first.
    pub(super) fn split(&mut self, pairing: &mut Pairing) -> Found<bool> {
        let mut sides = pairing.sides();
        let [(_, from), (_, to)] = &sides;
        if from.len() > to.len() {
            sides.reverse();
        }
        let offers = sides.iter().map_to_vec(|(tree, cases)| Offer::new(&tree.forms(cases)));

        for surplus_only in [true, false] {
            for ((tree, cases), offer) in sides.iter_mut().zip(offers.iter().rev()) {
                self.spend(4 * nodes(tree, cases))?;
                let choose = |&id: &Id| Some((id, offer.choose(tree.form(id), surplus_only)?));
                let chosen = cases.iter().filter_map(choose).collect_vec();
                if !chosen.is_empty() {
                    return self.split_all(tree, cases.len(), &chosen).map(|()| true);
                }
            }
        }
        Ok(false)
    }

    fn split_all(&mut self, tree: &mut Tree, mut cases: usize, chosen: &[(Id, Path)]) -> Found<()> {
        let mut size = nodes(tree, &tree.operands());
        for (id, path) in chosen {
            let made: Vec<Id> = split(tree, *id, path).collect_vec();
            let added = nodes(tree, &made);
            self.spend(STEPS_PER_PART * (added + 4 * made.len()) / 2)?;
            cases = cases + made.len() - 1;
            size = (size + added).saturating_sub(tree.form(*id).term.nodes());
            if !path.is_empty() && (cases > MAX_CASES || size + tree.len() > Term::MAX_NODES) {
                return Err(Stop::Limit);
            }
        }
        Ok(())
    }
}

fn nodes(tree: &Tree, ids: &[Id]) -> usize {
    ids.iter().map(|&id| tree.form(id).term.nodes()).sum()
}

/// Whether it is a `bool` or a sum.
fn is_choice(form: &Form) -> bool {
    form.splits && !form.is_product() && copies(&form.term).is_none()
}

impl Offer {
    fn new(cases: &[Form]) -> Self {
        let sums = degrees(cases, &|form| is_choice(form).then_some(form.signature));
        Self { sums, fields: field_names(cases) }
    }

    /// The first factor of `case` that is surplus: there is no field of its name on offer, and
    /// there are too few sums like it. Failing that, one with no such field, or else any.
    fn choose(&self, case: &Form, surplus_only: bool) -> Option<Path> {
        let mut choices = Vec::new();
        self.choices(case, Choice { path: Vec::new(), signature: 0, copies: 1, named: false }, &mut choices);
        let mut held = Degrees::new();
        for choice in &choices {
            let count = held.get_or_insert(choice.signature, 0);
            *count = count.saturating_add(choice.copies);
        }
        let surplus = |choice: &Choice| held.get(&choice.signature) > self.sums.get(&choice.signature);
        let position = if surplus_only {
            choices.iter().position(|choice| !choice.named && surplus(choice))?
        } else {
            choices.iter().position(|choice| !choice.named).unwrap_or(0)
        };
        choices.into_iter().nth(position).map(|choice| choice.path)
    }

    fn choices(&self, form: &Form, mut here: Choice, found: &mut Vec<Choice>) {
        here.named |= form.field().is_some_and(|name| self.fields.contains(&name));
        if is_choice(form) {
            return found.push(Choice { signature: form.signature, ..here });
        }
        if !form.splits {
            return;
        }
        here.copies = here.copies.saturating_mul(copies(&form.term).unwrap_or(1) as u128);
        for (index, child) in form.children.iter().enumerate() {
            if child.splits {
                let mut path = here.path.clone();
                path.push(index);
                self.choices(child, Choice { path, ..here }, found);
            }
        }
    }
}

/// A `bool` or a sum among the factors of a case.
struct Choice {
    path: Path,
    signature: u128,
    /// How many times the arrays around it repeat it.
    copies: u128,
    /// Whether it is in a field whose name the other side has.
    named: bool,
}

/// Opens the case `id` into one for each arm of the factor at `path`, with the arm in its place.
fn split(cases: &mut Tree, id: Id, path: &[usize]) -> core::ops::Range<Id> {
    let mut tree = Tree::new(cases.form(id));
    let chosen = path.iter().fold(Tree::ROOT, |id, index| tree.unfold(id).start + index);
    let (expose, sum) = match tree.form(chosen) {
        sum if sum.is_sum() => (Derivation::Refl, sum.clone()),
        _ => (Axiom::BoolSum.into(), Form::new(&(Term::one() + Term::one()))),
    };
    if path.is_empty() {
        return cases.open(id, expose, sum.head().clone(), sum.arms());
    }

    let factors = tree.forms(&tree.operands());
    let (nest, variables) = numbered(&tree);
    let at = variables[chosen];
    let others = || (0..factors.len()).filter(move |&index| index != at);

    let mut forms = Vec::new();
    let mut back = Vec::new();
    for arm in sum.arms() {
        let is_unit = *arm.head() == Head::One;
        let kept = || (0..factors.len()).filter(|&index| index != at || !is_unit);
        let factor = |index: usize| if index == at { arm.without_variant() } else { factors[index].clone() };
        let mut case = Form::product(kept().map_to_vec(factor));
        case.label.variant.clone_from(&arm.label.variant);
        forms.push(case);
        let last = if is_unit { Term::one().into() } else { Var(at) };
        back.push(regroup(product_of(others()) * last, product_of(kept())));
    }

    let step = tree.opening(Tree::ROOT)
        >> regroup(nest, product_of(others()) * Var(at))
        >> congruence(Operator::Mul, vec![Derivation::Refl, expose])
        >> distribute(&sum.term)
        >> congruence(if *sum.head() == Head::Add { Operator::Add } else { Operator::Sum }, back);
    cases.open(id, step, sum.head().clone(), forms)
}
