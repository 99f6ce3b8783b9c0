//! What the rule refuses, and that no term makes it panic.

use crate::sums::{addresses, stealing};
use crate::support::{Floor, Terms, checked, define, fails, fin, leaf, leaves, rounds, uint};
use fastrand::Rng;
use rig_rep_core::model::layout::{Layout, Padding};
use rig_rep_core::model::thin::Seating;
use rig_rep_core::model::{
    Base, Codes, Definition, Derivation, Environment, Limited, Opaque, OracleError, Rule, Stealing, Term,
    check,
};

fn steal(stealing: Stealing) -> Derivation {
    Rule::Steal(stealing.into()).into()
}

fn in_64_bits() -> Derivation {
    steal(stealing(64, 0, 0))
}

fn with_pointer(mut env: Environment, bits: u32) -> Environment {
    env.define_limited(Opaque::new("Pointer"), addresses(bits, 3));
    env
}

fn one_pointer() -> Term {
    Term::sum([leaf("Pointer") * fin(1)])
}

#[test]
fn each_arm_must_be_a_pointer_and_a_code() {
    let pointer = || leaf("Pointer");
    let arms = [
        pointer(),
        fin(2),
        fin(2) * pointer(),
        pointer() * pointer(),
        pointer() * uint(1),
        uint(8) * fin(2),
        Term::zero() * fin(2),
        Term::prod([pointer(), fin(2)]),
        (pointer() + Term::one()) * fin(2),
        (pointer() + pointer()) * fin(2),
        (Term::one() + Term::one()) * fin(2),
        (Term::one() + (Term::one() + pointer())) * fin(2),
        (pointer() * pointer()) * fin(2),
    ];
    for arm in arms {
        fails(&Term::sum([pointer() * fin(1), arm]), in_64_bits(), "a `Sum` of arms `P * Fin`");
    }
    for term in [Term::sum([]), pointer() * fin(1), pointer() * fin(1) + pointer() * fin(1)] {
        fails(&term, in_64_bits(), "a `Sum` of arms `P * Fin`");
    }
}

#[test]
fn the_arms_and_the_word_have_limits() {
    let units = |count| Term::sum(vec![Term::one() * fin(1); count]);
    checked(&units(256), &in_64_bits());
    fails(&units(257), in_64_bits(), "there are 257 variants, and the limit for a thin value is 256");
    fails(&units(1), steal(stealing(65, 0, 0)), "a word of 65 bits is past the limit of 64");
}

#[test]
fn an_address_must_lie_in_the_word_or_in_its_low_half() {
    for (pointer_bits, word_bits, is_split, wanted) in [
        (32, 16, 0, "an address has 32 bits, but the word holds only 16"),
        (33, 64, 1, "an address has 33 bits, but the word holds only 32"),
    ] {
        let env = with_pointer(Environment::new(), pointer_bits);
        let definition = define(&env, &one_pointer(), steal(stealing(word_bits, is_split, 0)));
        assert_eq!(definition.conditions(), Err(OracleError::Unmet(wanted.into())));
    }
}

#[test]
fn a_word_does_not_lead_back_to_a_pointer_or_on_to_bytes() {
    fails(&fin(1 << 64), in_64_bits().sym(), "steal");
    let error = Layout::of(&checked(&one_pointer(), &in_64_bits()), Padding::Check)
        .expect_err("a pointer has no layout");
    assert!(error.to_string().contains("a pointer has no bytes"), "{error}");
}

#[test]
fn the_oracle_takes_no_leaf_that_may_be_null_for_a_pointer() {
    let mut env = Environment::new();
    env.define_limited(Opaque::new("Pointer"), Limited::new(Base::Unsigned(64)).step(8));
    let definition = Definition::new(&checked(&one_pointer(), &in_64_bits()), &env);
    assert_eq!(definition.err(), Some(OracleError::IllTyped));
}

#[test]
fn a_seating_needs_to_know_each_arms_pointer() {
    let sum = Term::sum([Term::prod([uint(1), leaf("Pointer")]), Term::prod([uint(7)])]);
    assert!(Seating::of(&sum, &[Some(1), None], stealing(64, 0, 0)).is_ok());
    for pointers in [&[Some(1)][..], &[Some(1), None, None], &[Some(2), None], &[Some(0), None]] {
        assert!(Seating::of(&sum, pointers, stealing(64, 0, 0)).is_err(), "{pointers:?}");
    }
}

fn wild_number(rng: &mut Rng, usual: u128) -> u128 {
    let wild = [0, 1, 2, 31, 32, 33, 63, 65, 127, 128, 129, 1 << 32, 1 << 48, 1 << 64, u128::MAX];
    if rng.u8(..5) == 0 { rng.choice(wild).unwrap() } else { usual }
}

fn wild_stealing(rng: &mut Rng) -> Stealing {
    let [is_split, wants_spare] = [rng.u128(..2), rng.u128(..2)].map(|flag| wild_number(rng, flag));
    stealing(wild_number(rng, 64), is_split, wants_spare)
}

fn wild_pointer(rng: &mut Rng) -> Term {
    match rng.u8(..20) {
        0 => Terms::all().term(rng, 1),
        1 => leaf(rng.choice(["Never", "Offset", "Magic", "Long"]).unwrap()),
        2..8 => leaf("Pointer"),
        8..12 => Term::one() + leaf("Pointer"),
        _ => Term::one(),
    }
}

#[test]
fn no_term_makes_the_checker_panic() {
    let rng = &mut Rng::with_seed(1);
    let accepted = Floor::new("wild sums that the checker accepts", 20);
    let env = with_pointer(leaves(), 32);
    for _ in 0..rounds(2000) {
        let mut arms = Vec::new();
        for _ in 0..rng.usize(..5) {
            let codes = Codes { odd: wild_number(rng, 1).into(), shift: wild_number(rng, 2).into() };
            let is_wild = rng.u8(..30) == 0;
            arms.push(if is_wild { Terms::all().term(rng, 2) } else { wild_pointer(rng) * Term::fin(codes) });
        }
        if let Some(checked) = accepted.keep(check(&Term::sum(arms), &steal(wild_stealing(rng))).ok()) {
            // This runs the plan on the numbers that only the environment has.
            _ = Definition::new(&checked, &env);
        }
    }
}

#[test]
fn no_term_makes_a_seating_panic() {
    let rng = &mut Rng::with_seed(2);
    let accepted = Floor::new("wild sums that are seated", 3);
    for _ in 0..rounds(2000) {
        let mut arms = Vec::new();
        let mut pointers = Vec::new();
        for _ in 0..rng.usize(..4) {
            let mut factors: Vec<Term> = (0..rng.usize(..3)).map(|_| Terms::all().term(rng, 0)).collect();
            let pointer = rng.bool().then(|| rng.usize(..=factors.len()));
            if let Some(pointer) = pointer {
                factors.insert(pointer, wild_pointer(rng));
            }
            arms.push(if rng.u8(..20) == 0 { Terms::all().term(rng, 2) } else { Term::prod(factors) });
            pointers.push(if rng.u8(..20) == 0 { Some(rng.usize(..5)) } else { pointer });
        }
        let source = if rng.u8(..20) == 0 { Terms::all().term(rng, 2) } else { Term::sum(arms) };
        accepted.count(Seating::of(&source, &pointers, wild_stealing(rng)).is_ok());
    }
}
