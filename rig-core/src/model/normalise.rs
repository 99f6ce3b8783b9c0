//! Shorter derivations for the same function.

use super::arrange::congruence;
use super::{
    Axiom, Checked, Derivation, Operator, Pattern, Proof, Rule, Step, check, check::completed, prelude::*,
};
use std::collections::BTreeMap;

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
        let [in_place, moved] = [0, REACH].map(|reach| {
            let mut chain = Vec::new();
            extend(&mut chain, self.proof(), reach);
            write(chain)
        });
        // Steps keep their order unless moving them pays, and keeps the terms within their limits.
        let candidates =
            if moved.steps() < in_place.steps() { vec![moved, in_place] } else { vec![in_place] };
        let checked = candidates.iter().find_map(|candidate| check(self.source(), candidate).ok());
        plainly(checked.as_ref().unwrap_or(self).proof())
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
            let mut parts: Vec<Chain> = proofs.iter().map(|_| Vec::new()).collect();
            parts.iter_mut().zip(proofs).for_each(|(part, proof)| extend(part, proof, reach));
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
                more.into_iter().for_each(|next| push(part, next, reach));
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

fn idle(parts: &[Chain]) -> bool {
    parts.iter().all(Vec::is_empty)
}

/// One axiom for two, where they are inverses or one regroups what the other leaves.
fn fused(first: &Move, second: &Move) -> Option<Move> {
    let (Move::Axiom { axiom: a, sides: before, .. }, Move::Axiom { axiom: b, sides: after, .. }) =
        (first, second)
    else {
        return None;
    };
    let mut names = BTreeMap::new();
    let sides =
        [before[0].clone(), align(&after[0], &before[1], &mut names).then(|| renamed(&after[1], &names))??];
    let regroups =
        |additive| [&before[0], &before[1], &sides[1]].iter().all(|side| side.operands(additive).is_some());
    let regrouping = matches!((a, b), (Axiom::Regroup(_), _) | (_, Axiom::Regroup(_)));
    (sides[0] == sides[1] || (regrouping && (regroups(true) || regroups(false)))).then(|| {
        let sides = Rc::new(sides);
        Move::Axiom { axiom: Axiom::Regroup(sides.clone()), reversed: false, sides }
    })
}

/// Whether two patterns differ only in their variables, noting what each of `own` is in `other`.
fn align(own: &Pattern, other: &Pattern, names: &mut BTreeMap<usize, usize>) -> bool {
    match (own, other) {
        (Pattern::Var(own), Pattern::Var(other)) => names.entry(*own).or_insert(*other) == other,
        (Pattern::Exact(_), _) => own == other,
        _ => {
            core::mem::discriminant(own) == core::mem::discriminant(other)
                && own.children().len() == other.children().len()
                && own.children().iter().zip(other.children()).all(|(own, other)| align(own, other, names))
        }
    }
}

fn renamed(pattern: &Pattern, names: &BTreeMap<usize, usize>) -> Option<Pattern> {
    let all = |parts: &[Pattern]| parts.iter().map(|part| renamed(part, names)).collect::<Option<_>>();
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
    let mut inside = BTreeMap::new();
    take(&sides[1], &mut rest, &mut |variable, steps| {
        if Some(variable) != copied && !steps.is_empty() {
            inside.insert(variable, core::mem::take(steps));
        }
    });
    if !inside.is_empty() {
        let axiom = chain.pop();
        wrap(&sides[0], &mut inside).into_iter().for_each(|step| push(chain, step, reach));
        axiom.into_iter().for_each(|axiom| push(chain, axiom, 0));
    }
    rest.into_iter().for_each(|step| push(chain, step, 0));
}

/// Offers `each` the steps at the start of `chain` that act inside one variable of `pattern`.
fn take(pattern: &Pattern, chain: &mut Chain, each: &mut dyn FnMut(usize, &mut Chain)) {
    if let Pattern::Var(variable) = pattern {
        return each(*variable, chain);
    }
    if let Some(Move::Cong(_, parts)) = chain.first_mut() {
        pattern.children().iter().zip(parts.iter_mut()).for_each(|(pattern, part)| take(pattern, part, each));
        if idle(parts) {
            chain.remove(0);
        }
    }
}

/// The steps for each variable, under the congruences that lead to it in `pattern`.
fn wrap(pattern: &Pattern, inside: &mut BTreeMap<usize, Chain>) -> Chain {
    let operator = match pattern {
        Pattern::Var(variable) => return inside.remove(variable).unwrap_or_default(),
        Pattern::Add(_) => Operator::Add,
        Pattern::Mul(_) => Operator::Mul,
        Pattern::Sum(_) => Operator::Sum,
        Pattern::Prod(_) => Operator::Prod,
        _ => return Vec::new(),
    };
    let parts: Vec<_> = pattern.children().iter().map(|child| wrap(child, inside)).collect();
    if idle(&parts) { Vec::new() } else { vec![Move::Cong(operator, parts)] }
}

fn write(chain: Chain) -> Derivation {
    chain.into_iter().fold(Derivation::Refl, |done, next| {
        done >> match next {
            Move::Axiom { axiom, reversed: false, .. } => axiom.into(),
            Move::Axiom { axiom, .. } => Derivation::from(axiom).sym(),
            Move::Rule(rule) => rule.into(),
            Move::Cong(operator, parts) => Derivation::Cong(operator, parts.into_iter().map(write).collect()),
        }
    })
}

/// The derivation of a proof, without the arity of a `sym(sum)` or `sym(prod)` that takes all it can.
fn plainly(proof: &Proof) -> Derivation {
    match &proof.step {
        Step::Refl => Derivation::Refl,
        Step::Rule(rule) => rule.clone().into(),
        Step::Trans(steps) => steps.iter().fold(Derivation::Refl, |done, step| done >> plainly(step)),
        Step::Cong(operator, parts) => congruence(*operator, parts.iter().map(plainly).collect()),
        Step::Axiom { axiom, reversed: false, .. } => axiom.clone().into(),
        Step::Axiom { axiom, .. } => {
            let mut bare = [Axiom::Sum(None), Axiom::Prod(None)].into_iter();
            let bare = bare.find(|bare| completed(&proof.source, bare, true) == *axiom);
            Derivation::from(bare.unwrap_or_else(|| axiom.clone())).sym()
        }
    }
}
