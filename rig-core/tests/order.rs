//! `Rule::Ordered`, and which derivations the checker finds to keep order.

mod support;

use fastrand::Rng;
use rig_rep_core::model::{
    Axiom, Base, Codes, Definitions, Derivation, Environment, Prog, Rule, Term, Value,
};
use std::cmp::Ordering;
use support::*;

fn ordered(term: &Term) -> Derivation {
    Prog::ordered().run(term, &Definitions::default()).unwrap().derivation().clone()
}

/// The order of `derive(Ord)`, on a term whose leaves are `Fin`s.
fn compare(a: &Value, b: &Value) -> Ordering {
    match (a, b) {
        (Value::Fin(a), Value::Fin(b)) => a.cmp(b),
        (Value::Arm(first, a), Value::Arm(second, b)) => first.cmp(second).then_with(|| compare(a, b)),
        (Value::Tuple(a), Value::Tuple(b)) => {
            a.iter().zip(b).map(|(a, b)| compare(a, b)).find(|found| found.is_ne()).unwrap_or(Ordering::Equal)
        }
        _ => unreachable!("the values are of one term"),
    }
}

fn random_term(rng: &mut Rng, depth: usize) -> Term {
    let odd = rng.choice([0, 1, 1, 3, 5, 255, u64::MAX as u128, u128::MAX, (1 << 127) + 1]).unwrap();
    let shift = rng.choice([0, 0, 1, 3, 64, 127, 128, 200]).unwrap();
    let count = rng.usize(..4);
    match rng.u8(..if depth == 0 { 1 } else { 6 }) {
        0 => Term::fin(Codes { odd: odd.into(), shift: if odd == 0 { 0 } else { shift }.into() }),
        1 => random_term(rng, depth - 1).array((count as u128).into()),
        2 | 3 => Term::sum((0..count).map(|_| random_term(rng, depth - 1))),
        _ => Term::prod((0..count).map(|_| random_term(rng, depth - 1))),
    }
}

#[test]
fn codes_grow_with_the_values_at_any_size() {
    let mut rng = Rng::with_seed(1);
    let env = Environment::new();
    let tried = Floor::new("embeddings tried on values", 40);
    let compared = Floor::new("terms with two values to compare", 25);
    for _ in 0..rounds(400) {
        let term = random_term(&mut rng, 3);
        let proof = checked(&term, &ordered(&term));
        proof.keeps_order().unwrap();
        tried.count(assert_partial_isomorphism(&mut rng, &env, &proof, 4));
        let numbered = define(&env, &term, ordered(&term));
        let mut all = values(&mut rng, &env, &term, 8);
        all.sort_by(compare);
        compared.count(all.first() != all.last());
        for pair in all.windows(2) {
            let [first, second] = [0, 1].map(|index| numbered.embed(&pair[index]).unwrap());
            assert_eq!(compare(&first, &second), compare(&pair[0], &pair[1]), "{pair:?} of {term}");
        }
    }
}

#[test]
fn a_sum_has_just_its_codes_and_a_product_ends_with_its_first_spare_ones() {
    let table = [
        (fin(3) + fin(4), 3 + 4),
        (fin(3) * fin(5), 3 << 3),
        (Term::prod([fin(4), fin(5), fin(3)]), (3 * 8 + 5) << 2),
        (fin(3).array(4.into()), 3 << 6),
        (Base::NonZeroSigned(8).into(), 255),
    ];
    for (term, codes) in table {
        assert_eq!(*checked(&term, &Rule::Ordered.into()).target(), fin(codes), "{term}");
    }
}

#[test]
fn steps_that_may_reorder_values_are_refused() {
    let sum = fin(3) + fin(4);
    let pair = fin(3) * fin(4);
    let then_ordered = |axiom: Axiom| Derivation::from(axiom) >> Rule::Ordered.into();
    let table = [
        (sum.clone(), Rule::AddCodes.into(), "`add_codes` may change the order"),
        (sum.clone(), then_ordered(Axiom::CommAdd), "`comm_add` may change the order"),
        (pair.clone(), then_ordered(Axiom::CommMul), "`comm_mul` may change the order"),
        (pair.clone(), Rule::ShiftCodes.into(), "`shift_codes` may change the order"),
        (int(8), Rule::Code.into(), "`code` may change the order"),
        (Base::Bool.into(), Axiom::BoolSum.into(), "`bool_sum` may change the order"),
        (int(8) * fin(2), Derivation::Refl, "the bits of i8 need not compare"),
    ];
    for (term, steps, wanted) in table {
        let error = checked(&term, &steps).keeps_order().unwrap_err().to_string();
        assert!(error.contains(wanted), "{error}");
    }
    checked(&sum, &(ordered(&sum) >> Derivation::pad_right(fin(4)))).keeps_order().unwrap();
}
