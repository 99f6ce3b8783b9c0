//! Random derivations that hold.

use super::{Terms, checked, placements::pattern};
use fastrand::Rng;
use rig_rep_core::Endian;
use rig_rep_core::model::{
    Axiom, Base, Definition, Derivation, Environment, Head, Operator, Pattern, Rule, Term, check,
};

/// Steps that would make a term larger than this are passed over.
const MAX_NODES: usize = 120;

/// A chain of `steps` axioms, each used in either direction and at any depth.
pub fn isomorphism(rng: &mut Rng, source: &Term, steps: usize) -> Derivation {
    chain(rng, source, steps, &|rng, term| axioms(rng, term), &|_, _| true)
}

/// A chain of `steps` axioms and rules whose conditions hold in `env`.
pub fn derivation(rng: &mut Rng, env: &Environment, source: &Term, steps: usize) -> Derivation {
    let propose =
        |rng: &mut Rng, term: &Term| if rng.bool() { axioms(rng, term) } else { rules(rng, env, term) };
    chain(rng, source, steps, &propose, &|term, step| {
        Definition::new(&checked(term, step), env).unwrap().conditions().is_ok()
    })
}

/// Turns `term` into one `Fin` by the rules on codes, unless it has tags or a byte order in it.
pub fn numbered(rng: &mut Rng, term: &Term) -> Option<Derivation> {
    let last = match term.head() {
        Head::Fin(_) => return Some(Derivation::Refl),
        Head::Tagged(_) | Head::Ranged(_) | Head::Endian(_) => return None,
        Head::Add | Head::Sum => Rule::AddCodes,
        Head::Mul | Head::Prod | Head::Array(_) => rng.choice([Rule::ShiftCodes, Rule::MulCodes])?,
        _ => return Some(rng.choice([Rule::Code, Rule::Rank])?.into()),
    };
    let parts = term.children().iter().map(|child| numbered(rng, child)).collect::<Option<_>>()?;
    Some(Derivation::Cong(Operator::of(term)?, parts) >> last.into())
}

type Propose<'a> = &'a dyn Fn(&mut Rng, &Term) -> Vec<Derivation>;

fn chain(
    rng: &mut Rng,
    source: &Term,
    steps: usize,
    propose: Propose,
    keep: &dyn Fn(&Term, &Derivation) -> bool,
) -> Derivation {
    let mut term = source.clone();
    let mut chain = Vec::new();
    for _ in 0..steps {
        let step = somewhere(rng, &term, propose);
        let Ok(next) = check(&term, &step) else { continue };
        if next.target().nodes() <= MAX_NODES.max(term.nodes()) && keep(&term, &step) {
            term = next.target().clone();
            chain.push(step);
        }
    }
    Derivation::Trans(chain)
}

fn somewhere(rng: &mut Rng, term: &Term, propose: Propose) -> Derivation {
    let children = term.children();
    if let Some(operator) = Operator::of(term).filter(|_| !children.is_empty() && rng.bool()) {
        let mut parts = vec![Derivation::Refl; children.len()];
        let index = rng.usize(..children.len());
        parts[index] = somewhere(rng, &children[index], propose);
        return Derivation::Cong(operator, parts);
    }
    let mut steps = propose(rng, term);
    rng.shuffle(&mut steps);
    steps.into_iter().find(|step| check(term, step).is_ok()).unwrap_or(Derivation::Refl)
}

fn axioms(rng: &mut Rng, term: &Term) -> Vec<Derivation> {
    use Axiom::*;
    let both = [AssocAdd, CommAdd, AssocMul, CommMul, Distr, Sum(None), Prod(None), BoolSum, Unroll];
    let mut steps: Vec<Derivation> = both.map(Derivation::from).into();
    steps.extend(steps.clone().into_iter().map(Derivation::sym));
    steps.extend([IdAdd, IdMul, Absorb(None)].map(Derivation::from));
    // These apply to most terms and make them larger, so they are offered one at a time.
    let arity = Some(rng.usize(..3));
    let growing = [IdAdd, IdMul, Absorb(Some(Terms::small().term(rng, 1))), Sum(arity), Prod(arity)];
    steps.extend(rng.choice(growing).map(|axiom| Derivation::from(axiom).sym()));
    steps.extend(regrouping(rng, term));
    steps
}

fn regrouping(rng: &mut Rng, term: &Term) -> Option<Derivation> {
    let additive = matches!(term.head(), Head::Add | Head::Sum);
    let mut count = 0;
    let from = outline(term, additive, &mut count);
    let mut operands: Vec<Pattern> = (0..count).map(Pattern::Var).collect();
    operands.extend((rng.u8(..4) == 0).then(|| if additive { Term::zero() } else { Term::one() }.into()));
    rng.shuffle(&mut operands);
    while operands.len() > 2 && rng.bool() {
        let a = operands.pop()?;
        let b = operands.pop()?;
        operands.insert(0, if additive { a + b } else { a * b });
    }
    let to = if additive { Pattern::Sum(operands) } else { Pattern::Prod(operands) };
    let step = if rng.bool() { Derivation::regroup(from, to) } else { Derivation::regroup(to, from).sym() };
    (count > 1).then_some(step)
}

/// The sums, or the products, at the top of `term`, with a variable for each operand.
fn outline(term: &Term, additive: bool, count: &mut usize) -> Pattern {
    let mut parts =
        || term.children().iter().map(|child| outline(child, additive, count)).collect::<Vec<_>>();
    match (term.head(), additive) {
        (Head::Zero, true) | (Head::One, false) => term.clone().into(),
        (Head::Add, true) => Pattern::Add(parts().try_into().unwrap()),
        (Head::Mul, false) => Pattern::Mul(parts().try_into().unwrap()),
        (Head::Sum, true) => Pattern::Sum(parts()),
        (Head::Prod, false) => Pattern::Prod(parts()),
        _ => Pattern::Var(std::mem::replace(count, *count + 1)),
    }
}

fn rules(rng: &mut Rng, env: &Environment, term: &Term) -> Vec<Derivation> {
    let mut small = || Terms::small().with_arrays_and_tags().term(rng, 1);
    let absurd = small();
    let point = small();
    let padding = small();
    let wider = match term.head() {
        Head::Base(base) => (base.bits() as u8).saturating_add(rng.u8(1..4)),
        _ => 1,
    };
    let rules = [
        Rule::Absurd(absurd),
        Rule::Point(point),
        Rule::Widen(Base::Unsigned(wider)),
        Rule::Widen(Base::Signed(wider)),
        Rule::Bit,
        Rule::Retag(None),
        Rule::Retag(Some(rng.u128(..6).into())),
    ];
    let mut steps: Vec<Derivation> = rules.map(Derivation::from).into();
    steps.extend(numbered(rng, term));
    steps.push(match rng.u8(..4) {
        0 => Derivation::pad_left(padding),
        1 => Derivation::pad_right(padding),
        // The derive gives a field its byte order before any pattern places it.
        _ if has_fin(term) => Derivation::Refl,
        _ => Rule::Endian(if rng.bool() { Endian::Big } else { Endian::Little }).into(),
    });
    match term.head() {
        Head::Prod => steps.push(pattern(rng, env, term).into()),
        Head::Sum => {
            let wrap = |arm: &Term| match arm.head() {
                Head::Prod => Derivation::Refl,
                _ => Derivation::from(Axiom::Prod(Some(1))).sym(),
            };
            let products = Derivation::Cong(Operator::Sum, term.children().iter().map(wrap).collect());
            let rule = pattern(rng, env, checked(term, &products).target());
            steps.push(products >> rule.into());
        }
        _ => {}
    }
    steps
}

fn has_fin(term: &Term) -> bool {
    matches!(term.head(), Head::Fin(_)) || term.children().iter().any(has_fin)
}
