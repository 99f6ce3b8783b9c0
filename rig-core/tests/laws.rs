//! The laws, on random terms and random derivations.

mod support;

use fastrand::Rng;
use rig_rep_core::model::{
    Definition, Derivation, Environment, Head, OracleError, Proof, Rule, Step, Term, Value, check,
};
use std::collections::{BTreeSet, HashSet};
use support::{
    FORMATS, Floor, Terms, assert_partial_isomorphism, checked, define, derivation, isomorphism, leaves,
    values,
};

fn names(proof: &Proof, seen: &mut BTreeSet<String>) {
    match &proof.step {
        Step::Axiom { axiom, reversed, .. } => {
            seen.insert(format!("{}{}", if *reversed { "sym " } else { "" }, axiom.name()));
        }
        Step::Rule(rule) => {
            seen.insert(if let Rule::Join { .. } = rule { "join" } else { rule.name() }.into());
        }
        Step::Trans(parts) => parts.iter().for_each(|part| names(part, seen)),
        Step::Cong(operator, parts) => {
            seen.insert(format!("{operator:?}"));
            parts.iter().for_each(|part| names(part, seen));
        }
        _ => {}
    }
}

#[test]
fn every_derivation_is_a_partial_isomorphism() {
    let mut rng = Rng::with_seed(1);
    let env = leaves();
    let mut seen = BTreeSet::new();
    let tried = Floor::new("embeddings tried on values", 40);
    for round in 0..900 {
        let (terms, most) =
            if round % 3 == 0 { (Terms::all(), 12) } else { (Terms::small().with_arrays_and_tags(), 64) };
        let source = terms.term(&mut rng, 1 + round % 4 / 2);
        let proof = checked(&source, &derivation(&mut rng, &env, &source, 1 + round % 10));
        names(proof.proof(), &mut seen);
        tried.count(assert_partial_isomorphism(&mut rng, &env, &proof, most));
    }
    let axioms =
        "id_add assoc_add comm_add id_mul assoc_mul comm_mul absorb distr sum prod bool_sum unroll regroup";
    let others = "absurd point widen bit retag endian code rank add_codes shift_codes mul_codes pattern join \
                  Add Mul Sum Prod Each";
    let both_ways = axioms.split(' ').flat_map(|name| [name.into(), format!("sym {name}")]);
    let wanted: BTreeSet<String> = both_ways.chain(others.split(' ').map(String::from)).collect();
    assert_eq!(wanted.difference(&seen).collect::<Vec<_>>(), [""; 0], "steps that were never tried");
}

#[test]
fn isomorphisms_are_bijections_and_sym_is_the_inverse() {
    let mut rng = Rng::with_seed(2);
    let env = Environment::new();
    let listed = Floor::new("terms with few values", 40);
    let inhabited = Floor::new("bijections of several values", 40);
    let inverted = Floor::new("isomorphisms with an inverse", 50);
    for _ in 0..support::rounds(80) {
        let source = Terms::small().with_arrays_and_tags().term(&mut rng, 3);
        let Some(all) = listed.keep(env.values(&source, 100).unwrap()) else { continue };
        inhabited.count(all.len() > 1);
        let there = isomorphism(&mut rng, &source, 12);
        let target = checked(&source, &there).target().clone();
        let pair = define(&env, &source, there.clone());
        let images: HashSet<Value> = all.iter().map(|value| pair.embed(value).unwrap()).collect();
        assert_eq!(images.len(), all.len(), "{source} to {target}");
        assert_eq!(images, env.values(&target, 1000).unwrap().unwrap().into_iter().collect());
        let back = spelled_out(checked(&source, &there).proof()).sym();
        // An empty product does not say what it is an array of.
        let Some(inverse) = inverted.keep(check(&target, &back).ok()) else { continue };
        assert_eq!(*inverse.target(), source);
        let inverse = Definition::new(&inverse, &env).unwrap();
        for image in images {
            assert_eq!(inverse.embed(&image).ok(), pair.project(&image).unwrap());
        }
    }
}

/// The derivation of a proof, with the arguments that the checker filled in.
fn spelled_out(proof: &Proof) -> Derivation {
    match &proof.step {
        Step::Axiom { axiom, reversed: false, .. } => axiom.clone().into(),
        Step::Axiom { axiom, .. } => Derivation::from(axiom.clone()).sym(),
        Step::Trans(steps) => Derivation::Trans(steps.iter().map(spelled_out).collect()),
        Step::Cong(operator, parts) => Derivation::Cong(*operator, parts.iter().map(spelled_out).collect()),
        _ => Derivation::Refl,
    }
}

#[test]
fn bytes_round_trip_in_every_format() {
    let mut rng = Rng::with_seed(3);
    let env = leaves();
    let inhabited = Floor::new("terms with values", 40);
    let flipped = Floor::new("values with a bit to flip", 50);
    let accepted = Floor::new("flips that give another value", 20);
    let refused = Floor::new("flips that are refused", 20);
    for round in 0..support::rounds(80) {
        let source = Terms::all().term(&mut rng, 2);
        let steps = derivation(&mut rng, &env, &source, round % 6);
        let strict = define(&env, &source, steps).with_format(Some(FORMATS[round % 4]));
        let lenient = strict.clone().ignoring_padding(true);
        let samples = values(&mut rng, &env, &source, 4);
        inhabited.count(!samples.is_empty());
        for value in samples {
            let mut bytes = strict.encode(&value).unwrap();
            assert_eq!(bytes.len(), strict.bits().div_ceil(8));
            assert_eq!(strict.decode(&bytes).as_ref(), Ok(&value), "{source}");
            assert_eq!(lenient.decode(&bytes).as_ref(), Ok(&value), "{source}");
            let Some(bit) = flipped.keep(rng.choice(0..bytes.len() * 8)) else { continue };
            bytes[bit / 8] ^= 1 << (bit % 8);
            let decoded = strict.decode(&bytes);
            accepted.count(decoded.is_ok());
            refused.count(decoded.is_err());
            match decoded {
                Ok(other) => assert_eq!(strict.encode(&other), Ok(bytes), "{source}"),
                Err(error) => assert_eq!(error, OracleError::Refused, "{source}"),
            }
        }
    }
}

#[test]
fn a_small_type_accepts_one_byte_for_each_value() {
    let mut rng = Rng::with_seed(4);
    let env = Environment::new();
    let one_byte = Floor::new("types of one byte", 10);
    for round in 0..500 {
        let source = Terms::small().with_arrays_and_tags().term(&mut rng, 2);
        let steps = derivation(&mut rng, &env, &source, 5);
        let small = define(&env, &source, steps).with_format(Some(FORMATS[round % 4]));
        if one_byte.count((1..=8).contains(&small.bits())) {
            let decoded: Vec<Value> = (0..=255).filter_map(|byte| small.decode(&[byte]).ok()).collect();
            let all = small.values(10_000).unwrap();
            assert_eq!(decoded.len(), all.len(), "{source}");
            assert_eq!(HashSet::<&Value>::from_iter(&decoded), HashSet::from_iter(&all), "{source}");
        }
    }
}

/// Whether the term alone shows which of its parts are empty. If not, it may have a default and not know.
fn is_settled(env: &Environment, term: &Term) -> bool {
    let is_empty = env.size(term).unwrap().is_none();
    let hides_count = matches!(term.head(), Head::Fin(codes) if codes.odd.known().is_none());
    term.inhabited().is(0) == is_empty
        && !hides_count
        && term.children().iter().all(|part| is_settled(env, part))
}

#[test]
fn a_term_knows_its_size_and_whether_it_has_a_default() {
    let mut rng = Rng::with_seed(5);
    let env = leaves();
    let defaulted = Floor::new("terms with a default", 20);
    let plain = Floor::new("other terms that plainly have none", 30);
    for round in 0..support::rounds(300) {
        let source = Terms::all().term(&mut rng, 3);
        let term = checked(&source, &derivation(&mut rng, &env, &source, round % 2)).target().clone();
        let size = env.size(&term).unwrap();
        assert_eq!(env.number(term.inhabited()), Ok(size.is_some().into()), "{term}");
        let claimed = term.size().map_or(0, |bits| env.number(&bits).unwrap());
        assert_eq!(claimed, size.unwrap_or(0) as u128, "{term}");
        if defaulted.count(term.has_default()) {
            let default = env.default_value(&term).unwrap().unwrap();
            assert_eq!(env.is_value(&term, &default), Ok(true), "{term}");
        } else if plain.count(is_settled(&env, &term)) {
            assert_eq!(env.default_value(&term), Ok(None), "{term}");
        }
    }
}

#[test]
fn nothing_with_a_value_embeds_in_an_empty_term() {
    let mut rng = Rng::with_seed(6);
    let env = Environment::new();
    let empties = [Term::zero(), Term::sum([]), Term::zero() * Term::one(), Term::zero().array(2.into())];
    let inhabited = Floor::new("sources with values", 40);
    for _ in 0..support::rounds(120) {
        let source = Terms::small().with_arrays_and_tags().term(&mut rng, 2);
        let steps = derivation(&mut rng, &env, &source, 8);
        let target = checked(&source, &steps).target().clone();
        if inhabited.count(env.size(&source).unwrap().is_some()) {
            assert!(env.size(&target).unwrap().is_some(), "{source} in {target}");
        }
        let empty = rng.choice(&empties).unwrap().clone();
        assert!(check(&source, &(steps.clone() >> Derivation::pad_left(empty))).is_err());
        assert!(check(&source, &(steps >> Derivation::from(Rule::Absurd(target)).sym())).is_err());
    }
}

#[test]
fn a_value_of_another_term_is_an_error() {
    let mut rng = Rng::with_seed(7);
    let env = leaves();
    let inhabited = Floor::new("other terms with values", 40);
    let refused = Floor::new("values that do not fit", 50);
    for _ in 0..support::rounds(80) {
        let source = Terms::all().term(&mut rng, 2);
        let other = Terms::all().term(&mut rng, 2);
        let proof = checked(&source, &derivation(&mut rng, &env, &source, 3));
        let pair = Definition::new(&proof, &env).unwrap();
        let samples = values(&mut rng, &env, &other, 3);
        inhabited.count(!samples.is_empty());
        for value in samples {
            let fits = |term| env.is_value(term, &value).unwrap();
            assert_eq!(pair.encode(&value).err(), (!fits(&source)).then_some(OracleError::IllTyped));
            assert_eq!(pair.project(&value).err(), (!fits(proof.target())).then_some(OracleError::IllTyped));
            refused.count(!fits(&source));
        }
    }
}
