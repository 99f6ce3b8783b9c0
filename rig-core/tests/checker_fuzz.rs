//! The checker on derivations made with no regard for the term.

mod support;

use fastrand::Rng;
use rig_rep_core::Endian;
use rig_rep_core::model::{
    Axiom, Base, Codes, Definition, Derivation, Mark, Num, Opaque, Operator, OracleError, Pattern, Piece,
    Rule, Source, Tag, Term, check,
};
use support::*;

fn number(rng: &mut Rng) -> Num {
    match rng.u8(..12) {
        0 => rng.choice([127, 128, 129, 1 << 47, 1 << 64, u128::MAX - 1, u128::MAX]).unwrap().into(),
        1 => Num::constant(Opaque::new("N")),
        _ => rng.u128(..6).into(),
    }
}

fn term(rng: &mut Rng) -> Term {
    let product = |rng: &mut Rng| Term::prod((0..rng.u8(..2)).map(|_| uint(rng.u8(1..4))));
    let odd_fin = |rng: &mut Rng| Term::fin(Codes { odd: number(rng), shift: number(rng) });
    match rng.u8(..12) {
        0 => uint(rng.choice([0, 1, 128, 129]).unwrap()),
        1 => odd_fin(rng) * odd_fin(rng),
        2 => odd_fin(rng).array(number(rng)),
        3 => {
            let arm = |rng: &mut Rng| {
                (Tag { value: rng.bool().then(|| number(rng)), mark: None }, uint(2) * product(rng))
            };
            Term::tagged(number(rng), rng.bool(), [arm(rng), arm(rng)])
        }
        4 => product(rng),
        5 => Term::sum([product(rng), product(rng)]),
        _ => Terms::small().with_arrays_and_tags().with_leaves().term(rng, 2),
    }
}

fn pattern(rng: &mut Rng, depth: u8) -> Pattern {
    match if depth == 0 { rng.u8(..3) } else { rng.u8(..8) } {
        0 | 1 => Pattern::Var(rng.choice([0, 0, 1, 1, 2, usize::MAX]).unwrap()),
        2 => Terms::small().term(rng, 0).into(),
        3 | 4 => pattern(rng, depth - 1) + pattern(rng, depth - 1),
        5 | 6 => pattern(rng, depth - 1) * pattern(rng, depth - 1),
        _ => rng.choice([Pattern::Sum, Pattern::Prod, Pattern::SumFrom]).unwrap()(vec![pattern(
            rng,
            depth - 1,
        )]),
    }
}

fn pieces(rng: &mut Rng) -> Vec<Piece> {
    let piece = |rng: &mut Rng| {
        let source = match rng.u8(..6) {
            0 => Source::Constant(rng.u128(..3)),
            2 => Source::Copy { index: rng.usize(..5) / 4, from: rng.choice([0, 1, usize::MAX]).unwrap() },
            1 => Source::Tag(number(rng)),
            _ => Source::Factor {
                index: rng.usize(..5) / 4,
                from: rng.choice([0, 0, 0, 1, usize::MAX]).unwrap(),
            },
        };
        Piece { at: number(rng), width: number(rng), source, mark: None }
    };
    (0..rng.u8(..3)).map(|_| piece(rng)).collect()
}

fn junk(rng: &mut Rng, depth: u8) -> Derivation {
    use {Axiom::*, Rule::*};
    let parts = |rng: &mut Rng| (0..rng.u8(1..4)).map(|_| junk(rng, depth - 1)).collect();
    let arity = rng.choice([None, None, Some(0), Some(1), Some(2), Some(usize::MAX)]).unwrap();
    let operators = [Operator::Add, Operator::Mul, Operator::Sum, Operator::Prod, Operator::Each];
    match rng.u8(..if depth == 0 { 13 } else { 20 }) {
        0 | 1 => {
            rng.choice([IdAdd, AssocAdd, CommAdd, IdMul, AssocMul, CommMul, Distr, BoolSum]).unwrap().into()
        }
        2 => rng.choice([Unroll, Absorb(None), Sum(arity), Prod(arity)]).unwrap().into(),
        3 => Derivation::from(Absorb(Some(term(rng)))).sym(),
        4 => Derivation::regroup(pattern(rng, 2), pattern(rng, 2)),
        5 => rng.choice([Absurd, Point]).unwrap()(term(rng)).into(),
        6 | 7 => rng.choice([Bit, Code, Rank, AddCodes, ShiftCodes, MulCodes, Retag(None)]).unwrap().into(),
        8 => Retag(Some(number(rng))).into(),
        9 => if rng.bool() { Widen(Base::Signed(rng.u8(..))) } else { Endian(self::Endian::Big) }.into(),
        10 => Place(number(rng), placement(pieces(rng)).into()).into(),
        11 => {
            let arms = [pieces(rng), pieces(rng)].map(placement).into();
            Join { width: number(rng), arms, catch_all: rng.bool().then(|| rng.usize(..3)) }.into()
        }
        12 => Derivation::Refl,
        13 | 14 => junk(rng, depth - 1).sym(),
        15 => Derivation::Trans(parts(rng)),
        16 => junk(rng, depth - 1).at(Mark(0)),
        _ => Derivation::Cong(rng.choice(operators).unwrap(), parts(rng)),
    }
}

#[test]
fn junk_is_refused_or_is_a_partial_isomorphism() {
    let mut rng = Rng::with_seed(1);
    let env = leaves();
    let accepted = Floor::new("accepted derivations", 5);
    let defined = Floor::new("proofs whose conditions hold", 50);
    let tried = Floor::new("embeddings tried on values", 40);
    for _ in 0..support::rounds(6000) {
        let source = term(&mut rng);
        let steps = junk(&mut rng, 2);
        let verdict = check(&source, &steps);
        accepted.count(verdict.is_ok());
        match verdict {
            Err(error) => assert!(!error.to_string().contains("{}"), "{error}"),
            Ok(proof) => {
                check(proof.target(), &Derivation::Refl).unwrap();
                let conditions = Definition::new(&proof, &env).and_then(|pair| pair.conditions());
                defined.count(conditions.is_ok());
                match conditions {
                    Ok(()) => {
                        tried.count(assert_partial_isomorphism(&mut rng, &env, &proof, 4));
                    }
                    Err(OracleError::Unmet(_)) => assert!(!proof.conditions().is_empty(), "{proof:?}"),
                    Err(error) => assert_eq!(error, OracleError::TooLarge),
                }
            }
        }
    }
}

#[test]
fn a_wrong_step_is_found_where_it_was_put() {
    let mut rng = Rng::with_seed(2);
    let env = leaves();
    let nested = Floor::new("wrong steps below the root", 25);
    for round in 0..support::rounds(100) {
        let source = Terms::all().term(&mut rng, 3);
        let Derivation::Trans(mut steps) = derivation(&mut rng, &env, &source, round % 4) else {
            unreachable!()
        };
        let done = steps.len();
        let term = checked(&source, &Derivation::Trans(steps.clone())).target().clone();
        let mut path = Vec::new();
        let mut found = &term;
        while let Some(index) = rng.choice(0..found.children().len()).filter(|_| rng.u8(..4) > 0) {
            path.push((found, index));
            found = &found.children()[index];
        }
        nested.count(!path.is_empty());
        // No type widens to one bit.
        let mut wrong = Derivation::from(Rule::Widen(Base::Unsigned(1))).at(Mark(9));
        for (parent, index) in path.iter().rev() {
            let mut parts = vec![Derivation::Refl; parent.children().len()];
            parts[*index] = Derivation::Trans(vec![Derivation::Refl, wrong]);
            wrong = Derivation::Cong(Operator::of(parent).unwrap(), parts);
        }
        steps.extend([wrong, junk(&mut rng, 1)]);
        let error = check(&source, &Derivation::Trans(steps)).unwrap_err();
        assert_eq!((error.steps_done(), error.found(), error.mark()), (done, Some(found), Some(Mark(9))));
        assert_eq!(error.position(), path.iter().map(|(_, index)| *index).collect::<Vec<_>>());
    }
}
