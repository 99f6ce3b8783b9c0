//! Shorter derivations for the same function.

use crate::model::check::{Checked, Proof, Step, check, completed};
use crate::model::derivation::arrange::congruence;
use crate::model::derivation::{Axiom, Derivation, Operator, Rule};
use crate::model::light::Map;
use crate::model::prelude::*;
use crate::model::term::Pattern;

/// How many axioms a step is moved back over in search of its inverse, which bounds the work.
const REACH: usize = 32;

impl Derivation {
    /// The number of axioms and rules in it, as written out.
    pub fn steps(&self) -> usize {
        match self {
            Self::Refl => 0,
            Self::Axiom(_) | Self::Rule(_) => 1,
            Self::Sym(inner) | Self::At(_, inner) => inner.steps(),
            Self::Trans(parts) | Self::Cong(_, parts) => parts.iter().map(Self::steps).sum(),
        }
    }
}

impl Checked {
    /// A derivation of the same function, in no more [steps](Derivation::steps).
    ///
    /// It has no needless `refl`, neighbouring congruences are one, and so are neighbouring
    /// regroupings. A step and its inverse cancel, also where the steps between them only move
    /// the part that they act on, or act inside the parts that they move.
    pub fn normalised(&self) -> Derivation {
        let shortened = |reach| {
            let mut chain = Vec::new();
            extend(&mut chain, self.proof(), reach);
            write(chain)
        };
        let in_place = shortened(0);
        let moved = shortened(REACH);

        // Steps keep their order unless moving them pays, and keeps the terms within their limits.
        let checked = |derivation| check(self.source(), derivation).ok();
        let best = if moved.steps() < in_place.steps() { checked(&moved) } else { None };
        let best = best.or_else(|| checked(&in_place));
        plainly(best.as_ref().unwrap_or(self).proof())
    }
}

/// One step of a chain. No two congruences are neighbours, and none is all `refl`.
enum Move {
    Axiom { axiom: Axiom, reversed: bool, sides: Rc<[Pattern; 2]> },
    Rule(Rule),
    Cong(Operator, Vec<Chain>),
}

type Chain = Vec<Move>;

fn extend(chain: &mut Chain, proof: &Proof, reach: usize) {
    let next = match &proof.step {
        Step::Refl => return,
        Step::Trans(steps) => return steps.iter().for_each(|step| extend(chain, step, reach)),
        Step::Axiom { axiom, reversed, sides } => {
            Move::Axiom { axiom: axiom.clone(), reversed: *reversed, sides: sides.clone() }
        }
        Step::Rule(rule) => Move::Rule(rule.clone()),
        Step::Cong(operator, proofs) => {
            let mut parts = Vec::new();
            for proof in proofs {
                let mut part = Chain::new();
                extend(&mut part, proof, reach);
                parts.push(part);
            }
            Move::Cong(*operator, parts)
        }
    };
    push(chain, next, reach);
}

/// Adds `next` to a chain that is already normal.
fn push(chain: &mut Chain, next: Move, reach: usize) {
    match (chain.last_mut(), next) {
        (_, Move::Cong(_, parts)) if idle(&parts) => {}
        (_, Move::Axiom { sides, .. }) if sides[0] == sides[1] => {}
        (Some(Move::Cong(_, before)), Move::Cong(_, after)) => {
            for (part, more) in before.iter_mut().zip(after) {
                push_all(part, more, reach);
            }
            if idle(before) {
                chain.pop();
            }
        }
        (Some(last @ Move::Axiom { .. }), next) => match fused(last, &next) {
            Some(both) => {
                chain.pop();
                push(chain, both, reach);
            }
            None if reach > 0 => move_back(chain, next, reach - 1),
            None => chain.push(next),
        },
        (_, next) => chain.push(next),
    }
}

fn push_all(chain: &mut Chain, steps: Chain, reach: usize) {
    for step in steps {
        push(chain, step, reach);
    }
}

fn idle(parts: &[Chain]) -> bool {
    parts.iter().all(Vec::is_empty)
}

/// One axiom for two, where they are inverses or one regroups what the other leaves.
fn fused(first: &Move, second: &Move) -> Option<Move> {
    let Move::Axiom { axiom: first, sides: first_sides, .. } = first else { return None };
    let Move::Axiom { axiom: second, sides: second_sides, .. } = second else { return None };
    let [start, middle] = &**first_sides;

    let mut names = Map::new();
    if !align(&second_sides[0], middle, &mut names) {
        return None;
    }
    let end = renamed(&second_sides[1], &names)?;

    let has_regroup = matches!(first, Axiom::Regroup(_)) || matches!(second, Axiom::Regroup(_));
    let are_nests = |additive| [start, middle, &end].iter().all(|side| side.operands(additive).is_some());
    let is_one_regrouping = has_regroup && (are_nests(true) || are_nests(false));
    if *start != end && !is_one_regrouping {
        return None;
    }
    let sides = Rc::new([start.clone(), end]);
    Some(Move::Axiom { axiom: Axiom::Regroup(sides.clone()), reversed: false, sides })
}

/// Whether two patterns differ only in their variables, noting what each of `from` is in `to`.
fn align(from: &Pattern, to: &Pattern, names: &mut Map<usize, usize>) -> bool {
    match (from, to) {
        (Pattern::Var(from), Pattern::Var(to)) => names.get_or_insert(*from, *to) == to,
        (Pattern::Exact(_), _) => from == to,
        _ => {
            core::mem::discriminant(from) == core::mem::discriminant(to)
                && from.children().len() == to.children().len()
                && from.children().iter().zip(to.children()).all(|(from, to)| align(from, to, names))
        }
    }
}

fn renamed(pattern: &Pattern, names: &Map<usize, usize>) -> Option<Pattern> {
    let all = |parts: &[Pattern]| parts.iter().map(|part| renamed(part, names)).collect_some();
    Some(match pattern {
        Pattern::Var(index) => Pattern::Var(*names.get(index)?),
        Pattern::Add(pair) => renamed(&pair[0], names)? + renamed(&pair[1], names)?,
        Pattern::Mul(pair) => renamed(&pair[0], names)? * renamed(&pair[1], names)?,
        Pattern::Sum(arms) => Pattern::Sum(all(arms)?),
        Pattern::Prod(factors) => Pattern::Prod(all(factors)?),
        _ => pattern.clone(),
    })
}

/// Moves what `next` does inside the variables of the last axiom to before that axiom, which
/// treats them as wholes and so cannot tell.
fn move_back(chain: &mut Chain, next: Move, reach: usize) {
    let Some(Move::Axiom { axiom, sides, .. }) = chain.last() else { return chain.push(next) };
    // `distr` copies its first variable, and a step inside one copy cannot be moved.
    let copied = (*axiom == Axiom::Distr).then_some(0);
    let sides = sides.clone();
    let mut rest = vec![next];
    let mut inside = Map::new();
    take(&sides[1], &mut rest, &mut |variable, steps| {
        if Some(variable) != copied && !steps.is_empty() {
            inside.insert(variable, core::mem::take(steps));
        }
    });

    if !inside.is_empty() {
        let axiom = chain.pop();
        push_all(chain, wrap(&sides[0], &mut inside), reach);
        if let Some(axiom) = axiom {
            push(chain, axiom, 0);
        }
    }
    push_all(chain, rest, 0);
}

/// Offers `each` the steps at the start of `chain` that act inside one variable of `pattern`.
fn take(pattern: &Pattern, chain: &mut Chain, each: &mut dyn FnMut(usize, &mut Chain)) {
    if let Pattern::Var(variable) = pattern {
        return each(*variable, chain);
    }
    if let Some(Move::Cong(_, parts)) = chain.first_mut() {
        for (child, part) in pattern.children().iter().zip(parts.iter_mut()) {
            take(child, part, each);
        }
        if idle(parts) {
            chain.remove(0);
        }
    }
}

/// The steps for each variable, under the congruences that lead to it in `pattern`.
fn wrap(pattern: &Pattern, inside: &mut Map<usize, Chain>) -> Chain {
    let operator = match pattern {
        Pattern::Var(variable) => return inside.get_mut(variable).map(core::mem::take).unwrap_or_default(),
        Pattern::Add(_) => Operator::Add,
        Pattern::Mul(_) => Operator::Mul,
        Pattern::Sum(_) => Operator::Sum,
        Pattern::Prod(_) => Operator::Prod,
        _ => return Vec::new(),
    };
    let parts = pattern.children().iter().map_to_vec(|child| wrap(child, inside));
    if idle(&parts) { Vec::new() } else { vec![Move::Cong(operator, parts)] }
}

fn write(chain: Chain) -> Derivation {
    let mut derivation = Derivation::Refl;
    for next in chain {
        let step = match next {
            Move::Axiom { axiom, reversed: false, .. } => axiom.into(),
            Move::Axiom { axiom, reversed: true, .. } => Derivation::from(axiom).sym(),
            Move::Rule(rule) => rule.into(),
            Move::Cong(operator, parts) => Derivation::Cong(operator, parts.into_iter().map_to_vec(write)),
        };
        derivation = derivation >> step;
    }
    derivation
}

/// The derivation of a proof, without the arity of a `sym(sum)` or `sym(prod)` that takes all it can.
fn plainly(proof: &Proof) -> Derivation {
    match &proof.step {
        Step::Refl => Derivation::Refl,
        Step::Rule(rule) => rule.clone().into(),
        Step::Trans(steps) => steps.iter().fold(Derivation::Refl, |done, step| done >> plainly(step)),
        Step::Cong(operator, parts) => congruence(*operator, parts.iter().map_to_vec(plainly)),
        Step::Axiom { axiom, reversed: false, .. } => axiom.clone().into(),
        Step::Axiom { axiom, .. } => {
            let mut bare = [Axiom::Sum(None), Axiom::Prod(None)].into_iter();
            let bare = bare.find(|bare| completed(&proof.source, bare, true) == *axiom);
            Derivation::from(bare.unwrap_or_else(|| axiom.clone())).sym()
        }
    }
}
