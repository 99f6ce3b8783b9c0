//! What the checker gives and what it says, for axioms, rules and well-formed terms.

mod support;

use rig_rep_core::Endian;
use rig_rep_core::model::Axiom::*;
use rig_rep_core::model::Derivation::{Cong, Refl, Trans};
use rig_rep_core::model::Pattern::Var;
use rig_rep_core::model::{
    Base, Codes, Derivation, Head, Label, Mark, Num, Opaque, Operator, OracleError, Pattern, Rule, Tag, Term,
    check,
};
use support::*;

fn by(step: impl Into<Derivation>) -> Derivation {
    step.into()
}

fn abc() -> [fn() -> Term; 3] {
    [|| leaf("A"), || leaf("B"), || leaf("C")]
}

fn flag() -> Term {
    Base::Bool.into()
}

fn tagged<const N: usize>(width: u128, fixed: bool, tags: [i128; N]) -> Term {
    Term::tagged(width.into(), fixed, tags.map(|value| (tag(value), Term::one())))
}

fn with_catch_all(raw: Term) -> Term {
    Term::tagged(4.into(), false, [(tag(1), Term::one()), (catch_all(), raw)])
}

#[track_caller]
fn gives(source: Term, step: impl Into<Derivation>, target: &str) {
    assert_eq!(checked(&source, &step.into()).target().to_string(), target);
}

#[test]
fn the_axioms_are_those_of_a_commutative_rig() {
    let [a, b, c] = abc();
    let zero = Term::zero;
    let one = Term::one;
    let table = [
        (zero() + a(), IdAdd, a()),
        ((a() + b()) + c(), AssocAdd, a() + (b() + c())),
        (a() + b(), CommAdd, b() + a()),
        (one() * a(), IdMul, a()),
        ((a() * b()) * c(), AssocMul, a() * (b() * c())),
        (a() * b(), CommMul, b() * a()),
        (zero() * a(), Absorb(Some(a())), zero()),
        (a() * (b() + c()), Distr, a() * b() + a() * c()),
        (Term::sum([a(), b(), c()]), Sum(None), a() + b() + c()),
        (Term::sum([a() + b(), c()]), Sum(Some(2)), a() + b() + c()),
        (Term::sum([]), Sum(Some(0)), zero()),
        (Term::prod([a(), b(), c()]), Prod(None), a() * b() * c()),
        (Term::prod([]), Prod(Some(0)), one()),
        (flag(), BoolSum, one() + one()),
        (a().array(2.into()), Unroll, Term::prod([a(), a()])),
    ];
    for (left, axiom, right) in table {
        assert_eq!(*checked(&left, &by(axiom.clone())).target(), right);
        assert_eq!(*checked(&right, &by(axiom).sym()).target(), left);
    }
    gives(zero() * a(), Absorb(None), "0");
    gives(a() + b(), (by(IdMul) >> by(CommAdd)).sym(), "1 * (B + A)");
    gives(flag(), by(Rule::Bit).sym().sym(), "bit");
}

#[test]
fn a_misplaced_axiom_names_the_form_and_the_fix() {
    let [a, b, c] = abc();
    let zero = Term::zero;
    let one = Term::one;
    let sum = || Term::sum([a(), b()]);
    let prod = || Term::prod([a(), b()]);
    let table = [
        ((a() + b()) * c(), by(Distr), "A * (B + C)", "the sum is on the left: put `comm_mul` before it"),
        (a() * flag(), by(Distr), "A * (B + C)", "put `refl * bool_sum` before it"),
        (a() * sum(), by(Distr), "A * (B + C)", "put `refl * sum` before it"),
        (a() * b(), by(Distr), "A * (B + C)", ""),
        (a() * b() + a() * c(), by(Distr), "A * (B + C)", "it applies the other way: write `sym(distr)`"),
        (a() * b() + c() * b(), by(Distr).sym(), "A * B + A * C", ""),
        (sum(), by(Distr).sym(), "A * B + A * C", "put `sum` before it"),
        (sum(), by(Distr), "A * (B + C)", ""),
        (sum(), by(CommMul).sym(), "B * A", ""),
        (sum(), by(CommAdd), "A + B", "put `sum` before it"),
        (prod(), by(CommAdd), "A + B", ""),
        (prod(), by(CommMul), "A * B", "put `prod` before it"),
        (a() + zero(), by(IdAdd), "0 + A", "put `comm_add` before it"),
        (a() + one(), by(IdAdd), "0 + A", ""),
        (a() * one(), by(IdMul), "1 * A", "put `comm_mul` before it"),
        (a() * zero(), by(IdMul), "1 * A", ""),
        (a() * zero(), by(Absorb(None)), "0 * 0", "put `comm_mul` before it"),
        (a() * one(), by(Absorb(None)), "0 * 1", ""),
        (zero() * b(), by(Absorb(Some(a()))), "0 * A", ""),
        (zero(), by(Absorb(None)), "0 * A", ""),
        (one(), by(Absorb(None)).sym(), "0", ""),
        (a() + (b() + c()), by(AssocAdd), "A + B + C", "it applies the other way: write `sym(assoc_add)`"),
        (a() * b() * c(), by(AssocMul).sym(), "A * (B * C)", ""),
        (prod(), by(Sum(None)), "Sum(..)", ""),
        (sum(), by(Sum(Some(3))), "Sum(A, B, C)", ""),
        (a(), by(Sum(None)).sym(), "A + B", ""),
        (a() + b(), by(Prod(None)).sym(), "A * B", ""),
        (Base::Bit.into(), by(BoolSum), "bool", ""),
        (prod(), by(Unroll).sym(), "Prod(A, A)", ""),
        (a().array(2.into()), by(Unroll).sym(), "Prod(A, .., A)", ""),
        (prod(), by(Unroll), "[A; n], with a literal n up to 4096", ""),
        (a().array(4097.into()), by(Unroll), "[A; n], with a literal n up to 4096", ""),
        (
            tagged(8, true, [1, 2]),
            by(Sum(None)),
            "Sum(..)",
            "this sum has chosen tags, which no step may change",
        ),
        (sum(), Refl + Refl, "A + B", "put `sum` before it, or write `Sum(..)`"),
        (prod(), Refl * Refl, "A * B", "put `prod` before it, or write `Prod(..)`"),
        (sum(), Cong(Operator::Sum, vec![Refl]), "Sum(A)", "give 2 steps, with `refl` for a part that stays"),
        (sum(), Cong(Operator::Prod, vec![Refl; 2]), "Prod(A, B)", ""),
        (a(), Cong(Operator::Each, vec![Refl]), "[A; n]", ""),
    ];
    for (term, step, form, help) in table {
        let message = check(&term, &step).unwrap_err().to_string();
        let (fact, fix) = message.split_once("\nhelp: ").unwrap_or((&message, ""));
        let wanted = format!("needs a term of the form {form}, but at the start the term is {term}");
        assert_eq!((fact.split_once("` ").unwrap().1, fix), (&*wanted, help));
    }
    fails(&a(), by(Distr).sym(), "`sym(distr)` needs");
    fails(&zero(), by(Absorb(None)).sym(), "write `sym(absorb(A))`");
}

#[test]
fn a_fault_has_its_step_its_position_and_its_mark() {
    let [a, b, c] = abc();
    let inner = || Refl * (by(CommAdd) >> by(CommAdd) >> by(CommAdd) >> by(Distr).at(Mark(2)));
    let term = c() + a() * (a() + b());
    let late = Trans(vec![by(CommAdd), Trans(vec![by(CommAdd).at(Mark(3)), Refl + inner()])]);
    let error = check(&term, &late.at(Mark(1))).unwrap_err();
    assert_eq!((error.steps_done(), error.position(), error.mark()), (2, vec![1, 1], Some(Mark(2))));
    assert_eq!(error.found(), Some(&(b() + a())));
    assert_eq!(
        error.to_string(),
        "`distr` needs a term of the form A * (B + C), but here the term is B + A\n\
         note: that is in part 2 of C + A * (A + B), the term after step 2"
    );
    let early = check(&(a() * (a() + b()) + c()), &(inner() + Refl)).unwrap_err();
    assert_eq!((early.steps_done(), early.position()), (0, vec![0, 1]));
    let after_mark = check(&term, &(by(CommAdd).at(Mark(2)) >> by(BoolSum)).at(Mark(1))).unwrap_err();
    assert_eq!(after_mark.mark(), Some(Mark(1)));
    assert!(after_mark.to_string().ends_with("but after step 1 the term is A * (A + B) + C"));
}

#[test]
fn regrouping_names_each_variable_once_under_one_operator() {
    let [a, b, _] = abc();
    let zero = || Pattern::from(Term::zero());
    let one = || Pattern::from(Term::one());
    gives(
        a() + b(),
        Derivation::regroup(Var(1) + Var(0), Pattern::Sum(vec![Var(0), zero(), Var(1)])),
        "Sum(B, 0, A)",
    );
    gives(a() * Term::one(), Derivation::regroup(Var(0) * one(), Var(0)), "A");
    let far = || Var(Term::MAX_NODES);
    for (from, to) in [
        (Var(0) * Var(1), Var(0)),
        (Var(0) * Var(1), Var(0) + Var(1)),
        (Var(0) * Var(0), Var(0) * Var(0)),
        (Var(0), Var(0) * zero()),
        (Var(0), Var(0) + one()),
        (far(), far()),
    ] {
        fails(&(a() * a()), Derivation::regroup(from, to), "`regroup` cannot turn");
    }
}

#[test]
fn each_rule_needs_its_source_and_goes_one_way() {
    let word = || Term::sum([Term::prod([])]);
    let table = [
        (Term::one(), Rule::Absurd(flag()), "`absurd` needs the term 0"),
        (flag(), Rule::Point(flag()), "use `pad_left` or `pad_right`"),
        (uint(8), Rule::Widen(Base::Unsigned(8)), "`widen` needs an integer type whose values all fit in u8"),
        (uint(8), Rule::Widen(Base::Signed(8)), "all fit in i8"),
        (int(8), Rule::Widen(Base::Unsigned(16)), "all fit in u16"),
        (uint(1), Rule::Bit, "`bit` needs the term bool"),
        (flag(), Rule::Retag(None), "`retag` needs a sum"),
        (word(), Rule::Code, "`code` needs 0, 1 or a leaf"),
        (fin(2) + flag(), Rule::AddCodes, "`add_codes` needs a sum of `Fin`s"),
        (fin(2) * fin(2), Rule::AddCodes, "`add_codes` needs a sum of `Fin`s"),
        (fin(2) + fin(2), Rule::MulCodes, "`mul_codes` needs a product or array of `Fin`s"),
        (word(), place(8, []), "`pattern` needs a term of the form Prod(..)"),
        (word(), join(8, None, [vec![], vec![]]), "`pattern` needs a `Sum` of 2 arms"),
    ];
    for (term, rule, message) in table {
        fails(&term, rule.clone(), message);
        fails(&term, by(rule).sym(), "is an embedding and has no inverse");
    }
    fails(&(flag() * flag()), (Refl * (by(BoolSum).sym() >> by(Rule::Bit))).sym(), "has no inverse");
}

#[test]
fn the_rules_on_codes_count_them() {
    let table = [
        (Term::zero(), Rule::Code, 0),
        (Term::one(), Rule::Rank, 1),
        (Base::Char.into(), Rule::Code, 0x11_0000),
        (Base::Char.into(), Rule::Rank, 0x11_0000 - 0x800),
        (fin(3) + fin(4), Rule::AddCodes, 3 + 4),
        (fin(3) * fin(5), Rule::MulCodes, 3 * 5),
        (fin(3).array(4.into()), Rule::MulCodes, 3 * 3 * 3 * 3),
        // All but the top part take whole bits.
        (fin(3) * fin(5), Rule::ShiftCodes, 5 << 2),
        (fin(3).array(4.into()), Rule::ShiftCodes, 3 << 6),
    ];
    for (term, rule, codes) in table {
        assert_eq!(*checked(&term, &by(rule)).target(), fin(codes), "{term}");
    }
}

#[test]
fn only_the_tags_of_a_plain_sum_may_be_dropped() {
    gives(tagged(8, true, [0, 1]), Rule::Untag, "Sum(1, 1)");
    for chosen in [tagged(8, true, [1, 0]), tagged(8, true, [0, 2]), tagged(4, true, [0, 1])] {
        fails(&chosen, Rule::Untag, "`untag` needs a sum whose chosen tags are 0, 1, 2");
    }
}

#[test]
fn padding_needs_a_value_that_the_model_can_name() {
    for empty in [Term::zero(), fin(0), Term::sum([]), flag() * Term::zero(), Term::zero().array(1.into())] {
        fails(&Term::one(), Rule::Point(empty), "has no values");
    }
    let raw_first = Term::tagged(1.into(), true, [(catch_all(), uint(1) * Term::one())]);
    for unknown in [leaf("A"), leaf("A") + flag(), raw_first] {
        fails(&Term::one(), Rule::Point(unknown), "whose values are not known here");
    }
    gives(flag(), Derivation::pad_left(leaf("A").array(0.into())), "[A; 0] * bool");
    gives(flag(), Derivation::pad_right(fin(3) + leaf("A")), "bool * (Fin(3, 0) + A)");
    gives(Term::one(), Rule::Point(with_catch_all(uint(4) * flag())), "Tagged<4>(1, u4 * bool)");
}

#[test]
fn retagging_narrows_only_a_width_that_nobody_chose() {
    let retag = |term: Term, width: Option<u128>| match checked(&term, &by(Rule::Retag(width.map(Num::from))))
        .target()
        .head()
    {
        Head::Tagged(tags) => (tags.width.known().unwrap(), tags.fixed),
        other => panic!("{other:?}"),
    };
    assert_eq!(retag(Term::sum(vec![flag(); 5]), None), (3, false));
    assert_eq!(retag(flag() + flag(), Some(4)), (4, true));
    assert_eq!(retag(tagged(8, false, [-2, 5]), None), (4, false));
    assert_eq!(retag(tagged(8, true, [1, 2]), None), (8, true));
    assert_eq!(retag(with_catch_all(uint(4) * flag()), None), (4, false));
    fails(
        &Term::sum(vec![flag(); 3]),
        Rule::Retag(Some(1.into())),
        "the tag of arm 3 is 2, which does not fit in the 1-bit tag",
    );
}

#[test]
fn an_ill_formed_term_is_refused_wherever_it_comes_in() {
    let two_catch_alls = Term::tagged(1.into(), true, vec![(catch_all(), uint(1) * flag()); 2]);
    let table = [
        (uint(0), "widths go from 1 to 128"),
        (flag() * int(129), "`i129` is no integer type"),
        (Term::fin(Codes { odd: 6.into(), shift: 0.into() }), "must start with an odd number"),
        (tagged(129, true, [0]), "a tag of 129 bits is too wide"),
        (tagged(8, true, [255, 256]), "the tag of arm 2 is 256, which does not fit in the 8-bit tag"),
        (tagged(8, true, [-129]), "the tag of arm 1 is -129"),
        (tagged(8, true, [3, 3]), "arm 2 has the tag 3, which arm 1 has too"),
        (tagged(8, true, [255, 0, -1, 7]), "arm 3 has the tag -1, which arm 1 has too"),
        (with_catch_all(uint(4)), "one catch-all, of the form `R * A`"),
        (two_catch_alls, "one catch-all"),
        (with_catch_all(uint(3) * flag()), "the catch-all holds 3 bits, but the tag has 4"),
        (flag().array(u128::MAX.into()), "is too large for a size"),
        (uint(2).array((1 << 48).into()), "562949953421312 is too large for a size"),
        (Term::fin(Codes::of_width(u128::MAX.into())), "is too large for a size"),
    ];
    for (term, message) in table {
        fails(&term, Refl, message);
        fails(&Term::zero(), Rule::Absurd(term.clone()), message);
        fails(&Term::zero(), by(Absorb(Some(term))).sym(), message);
    }
    fails(&Term::one(), Rule::Point(Term::prod([uint(0)])), "no integer type");
    fails(&uint(8), Rule::Widen(Base::Unsigned(129)), "no integer type");
    gives(tagged(128, true, [i128::MIN, i128::MAX]), Refl, "Tagged<128>(1, 1)");
}

#[test]
fn congruence_keeps_what_makes_a_term_well_formed() {
    let each = |step: Derivation| Cong(Operator::Each, vec![step]);
    let named = |term: Term| term.labelled(Label { field: Some("port".into()), variant: None });
    fails(&named(uint(12)), Rule::Endian(Endian::Big), "`port` has its own `endian` but is 12 bits wide");
    fails(&flag(), by(Rule::Endian(Endian::Big)) >> each(by(Rule::Bit)), "is 1 bits wide");
    gives(uint(1).array((1 << 48).into()), Refl, "[u1; 281474976710656]");
    fails(&Term::one().array((1 << 48).into()), each(by(Rule::Point(flag()))), "is too large for a size");
    let sum = || with_catch_all(uint(4) * uint(4));
    let arm = |step| Cong(Operator::Sum, vec![Refl, step]);
    gives(sum(), arm(Refl * by(Rule::Code)), "Tagged<4>(1, u4 * Fin(1, 4))");
    gives(sum(), arm(Refl), "Tagged<4>(1, u4 * u4)");
    fails(&sum(), arm(by(CommMul)), "a catch-all keeps its tag");
    fails(&sum(), arm(by(Rule::Code) * Refl), "a catch-all keeps its tag");
    let renamed = checked(&(named(flag()) * flag()), &(by(Rule::Bit) * Refl));
    assert_eq!(renamed.target().children()[0].label().field.as_deref(), Some("port"));
}

#[test]
fn what_is_not_known_becomes_a_condition() {
    let n = Tag { value: Some(Num::constant(Opaque::new("N"))), mark: None };
    let sum = Term::tagged(2.into(), true, [(tag(1), Term::one()), (n, Term::one())]);
    for (value, fault) in [(2, None), (1, Some("arm 2 has the tag 1")), (4, Some("the tag of arm 2 is 4"))] {
        let mut env = leaves();
        env.set_constant(Opaque::new("N"), value);
        match (define(&env, &sum, Refl).conditions(), fault) {
            (Err(OracleError::Unmet(message)), Some(fault)) => {
                assert!(message.starts_with(fault), "{message}")
            }
            (result, _) => assert_eq!((result, fault), (Ok(()), None)),
        }
    }
    assert!(checked(&tagged(2, true, [1, 2]), &Refl).conditions().is_empty());
}

#[test]
fn terms_are_limited_in_nodes_and_depth() {
    let vast = (0..200).fold(flag(), |term, _| term.clone() * term);
    let deep = |depth| (0..depth).fold(flag(), |term, _| Term::prod([term]));
    let arms = |count| Term::sum(vec![Term::one(); count]);
    let table = [
        (vast.clone(), Refl),
        (Term::one(), by(Rule::Point(vast.clone()))),
        (Term::one(), by(Absorb(Some(vast)))),
        (deep(Term::MAX_DEPTH), by(IdMul).sym()),
        (arms(Term::MAX_DEPTH + 1), by(Sum(None))),
        (flag(), by(Prod(Some(Term::MAX_DEPTH + 1))).sym()),
        (arms(30).array(4096.into()), by(Unroll)),
    ];
    for (term, step) in table {
        assert!(check(&term, &step).err().unwrap().to_string().contains("past the limit"));
    }
    for arity in [None, Some(Term::MAX_DEPTH)] {
        assert!(check(&arms(Term::MAX_DEPTH), &by(Sum(arity))).is_ok());
    }
}

#[test]
fn an_opaque_leaf_has_the_codes_that_it_publishes() {
    for rule in [Rule::Code, Rule::Rank] {
        let Head::Fin(codes) = checked(&leaf("Three"), &rule.into()).target().head().clone() else {
            panic!()
        };
        assert_eq!([&codes.odd, &codes.shift].map(|number| leaves().number(number)), [Ok(3), Ok(0)]);
    }
}

#[test]
fn a_term_past_the_limit_is_refused_wherever_it_comes_from() {
    let large = Term::prod(vec![uint(1); Term::MAX_NODES]);
    let limit = Term::MAX_NODES.to_string();
    fails(&large, Refl, &limit);
    fails(&Term::one(), Rule::Point(large), &limit);
    // It has no default either, but nothing may walk so large a term to find that out.
    fails(&Term::one(), Rule::Point(Term::prod(vec![leaf("Three"); Term::MAX_NODES])), &limit);
}
