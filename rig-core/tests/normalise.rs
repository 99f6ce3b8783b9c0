//! Normal forms of derivations, and how they print.

mod support;

use fastrand::Rng;
use rig_rep_core::model::Axiom::*;
use rig_rep_core::model::Derivation::{Cong, Refl};
use rig_rep_core::model::Pattern::{self, Var};
use rig_rep_core::model::{Axiom, Base, Derivation, Mark, Operator, Prog, Rule};
use support::*;

fn by(axiom: Axiom) -> Derivation {
    axiom.into()
}

fn normal(source: &str, derivation: Derivation) -> String {
    checked(&term(source), &derivation).normalised().to_string()
}

#[test]
fn the_papers_example_is_one_swap() {
    assert_eq!(normal("u1 * u2", (by(IdMul).sym() * Refl) >> by(CommMul) >> (Refl * by(IdMul))), "comm_mul");
}

#[test]
fn inverses_cancel_and_neighbours_fuse() {
    assert_eq!(normal("u1 * u2", by(CommMul) >> (Refl * Refl) >> by(CommMul)), "refl");
    assert_eq!(normal("bool * u2", by(CommMul) >> (Refl * by(BoolSum)) >> by(CommMul)), "bool_sum * refl");
    assert_eq!(normal("1 * bool", by(IdMul) >> by(BoolSum) >> by(IdMul).sym()), "refl * bool_sum");
    assert_eq!(normal("bool * bool", (by(BoolSum) * Refl) >> (Refl * by(BoolSum))), "bool_sum * bool_sum");
    assert_eq!(normal("bool * u2", by(CommMul) >> (Refl * by(BoolSum))), "comm_mul >> refl * bool_sum");
    assert_eq!(
        normal("bool", by(BoolSum) >> by(CommAdd) >> by(BoolSum).sym()),
        "bool_sum >> comm_add >> sym(bool_sum)"
    );
    let flat = Derivation::regroup(Var(0) * Var(1), Pattern::Prod(vec![Var(0), Var(1)]));
    assert_eq!(normal("u1 * u2", by(CommMul) >> flat), "regroup(A * B => Prod(B, A))");
}

#[test]
fn it_keeps_the_function_and_never_lengthens() {
    let mut rng = Rng::with_seed(1);
    let env = leaves();
    let shortened = Floor::new("derivations that get shorter", 40);
    let tried = Floor::new("derivations tried on values", 40);
    for round in 0..support::rounds(80) {
        let source = if round % 2 == 0 { Terms::small() } else { Terms::all() }.term(&mut rng, 2);
        let steps = match round % 3 {
            0 => derivation(&mut rng, &env, &source, 20),
            _ => isomorphism(&mut rng, &source, 20),
        };
        let before = checked(&source, &steps);
        let normal = before.normalised();
        shortened.count(normal.steps() < steps.steps());
        assert!(normal.steps() <= steps.steps(), "{steps} became {normal}");
        tried.count(assert_same_function(&mut rng, &env, &before, &checked(&source, &normal)));
    }
}

#[test]
fn any_isomorphism_cancels_its_inverse() {
    let mut rng = Rng::with_seed(2);
    let stepping = Floor::new("isomorphisms with a step", 50);
    for _ in 0..support::rounds(40) {
        let source = Terms::small().term(&mut rng, 2);
        let rep = Prog::from(isomorphism(&mut rng, &source, 12)).run(&source, &Default::default()).unwrap();
        stepping.count(rep.derivation().steps() > 0);
        let both = rep.derivation().clone() >> rep.derivation().clone().sym();
        assert_eq!(checked(&source, &both).normalised(), Refl, "{source} by {}", rep.derivation());
    }
}

#[test]
fn derivations_print_as_via() {
    let add = || by(CommAdd);
    let mul = || by(CommMul);
    let widen = || Derivation::from(Rule::Widen(Base::Signed(64)));
    for (derivation, text) in [
        ((add() + mul() * Refl) >> add(), "comm_add + comm_mul * refl >> comm_add"),
        ((add() + Refl) * (mul() >> mul()).at(Mark(0)), "(comm_add + refl) * (comm_mul >> comm_mul)"),
        (Refl * Refl * (Refl * Refl), "refl * refl * (refl * refl)"),
        (by(Sum(Some(3))) >> by(Prod(Some(3))).sym(), "sum >> sym(prod(3))"),
        (
            by(Absorb(Some(uint(8)))).sym() >> Rule::Absurd(term("1 + u8")).into(),
            "sym(absorb(u8)) >> absurd(1 + u8)",
        ),
        (Cong(Operator::Sum, vec![Refl, widen(), widen(), widen()]), "Sum(refl, widen(i64), ..)"),
        (Cong(Operator::Prod, vec![Refl, Refl]), "Prod(refl, refl)"),
        (Cong(Operator::Each, vec![Rule::Retag(Some(4.into())).into()]), "each(retag(4))"),
    ] {
        assert_eq!(derivation.to_string(), text);
    }
    assert_eq!(normal("u1 + u2 + u3", by(Sum(Some(3))).sym()), "sym(sum)");
    assert_eq!(normal("u1 + u2 + u3", by(Sum(Some(2))).sym()), "sym(sum(2))");
}
