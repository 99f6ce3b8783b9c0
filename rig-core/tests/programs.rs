//! The interpreter: modes, maps, definitions, errors and limits.

mod support;

use fastrand::Rng;
use rig_rep_core::model::Axiom::*;
use rig_rep_core::model::Pattern::Var;
use rig_rep_core::model::{
    Axiom, Base, CheckError, Clauses, Definitions, Mark, Operator, Prog, Rep, Rule, Term, TermStep,
};
use support::*;

fn by(axiom: Axiom) -> Prog {
    axiom.into()
}

fn after(program: &Prog, source: &str) -> String {
    run(program, &term(source)).target().to_string()
}

/// A call of a definition whose body may use that call.
fn recursive(definitions: &mut Definitions, name: &str, body: impl FnOnce(Prog) -> Prog) -> Prog {
    let id = definitions.declare(name);
    definitions.define(id, body(Prog::call(id, Vec::new())));
    Prog::call(id, Vec::new())
}

#[test]
fn a_derivation_runs_as_the_checker_reads_it() {
    let mut rng = Rng::with_seed(1);
    let env = leaves();
    let moved = Floor::new("derivations that change their term", 50);
    for _ in 0..support::rounds(80) {
        let source = Terms::all().term(&mut rng, 3);
        let steps = derivation(&mut rng, &env, &source, 8);
        let program = Prog::from(steps.clone());
        let expected = checked(&source, &steps);
        moved.count(*expected.target() != source);
        assert_eq!(run(&program, &source).target(), expected.target());
        assert_eq!(run(&program.attempt(), &source).target(), expected.target(), "{source} by {steps}");
    }
}

#[test]
fn what_a_program_emits_can_be_reversed() {
    let rep = (by(Sum(None)) >> (by(Absorb(None)) + Prog::refl() + by(Prod(None))))
        .run(&term("Sum(0 * u8, 1 + 1, Prod(u1 * u2, u3))"), &Definitions::default())
        .unwrap();
    assert_eq!(checked(rep.target(), &rep.derivation().clone().sym()).target(), rep.source());
}

#[test]
fn a_step_that_does_not_fit_is_an_error_or_else_refl() {
    let steps = [
        by(Distr),
        Rule::Bit.into(),
        by(CommAdd) + by(CommAdd),
        Prog::matching(Vec::new()),
        Prog::to(uint(1)),
    ];
    for step in steps {
        refusal(&step, &term("u8 * u8"));
        for lenient in [Prog::attempt, Prog::repeat, Prog::pre_map, Prog::post_map] {
            assert_eq!(after(&lenient(step.clone()), "u8 * u8"), "u8 * u8");
        }
    }
    assert_eq!(after(&(by(CommMul) >> by(Distr) >> by(IdMul)).attempt(), "u8 * 1"), "u8");
}

#[test]
fn an_error_counts_the_users_steps_and_marks_the_guilty_one() {
    let program =
        Prog::refl() >> by(Prod(None)).at(Mark(1)) >> by(Distr).at(Mark(2)) >> by(CommMul).at(Mark(3));
    let error = program.run(&term("[1 + u8; 3] "), &Definitions::default()).unwrap_err();
    assert_eq!((error.mark(), error.steps_done()), (Some(Mark(3)), 3));
    assert!(error.to_string().contains("`comm_mul` needs a term of the form A * B, but after step 3"));

    let mut definitions = Definitions::default();
    let twice = recursive(&mut definitions, "twice", |_| by(IdMul) >> by(IdMul).at(Mark(4)));
    let program = by(CommMul) >> by(CommMul) >> twice;
    let error = program.run(&term("1 * u8"), &definitions).unwrap_err();
    assert_eq!(error.mark(), Some(Mark(4)));
    assert!(error.to_string().ends_with("after step 1 the term is u8\nnote: this is in the program `twice`"));
    assert_eq!(run_with(&program.attempt(), &term("1 * u8"), &definitions).target(), &uint(8));

    let clauses = Prog::refl() >> Prog::matching(vec![(Var(0) + Var(1), Prog::refl())]);
    assert!(refusal(&clauses, &uint(8)).contains("the form A + B, but after step 1 the term is u8"));
}

#[test]
fn sym_reaches_the_axioms_and_refuses_the_rest() {
    let forwards = by(Distr) >> (by(CommMul) + by(IdMul));
    assert_eq!(after(&forwards.clone().sym(), "u1 * 1 + u2"), "1 * (u1 + u2)");
    assert_eq!(after(&(by(CommAdd) >> by(AssocMul)).sym().post_map(), "[u1 + u2; 2]"), "[u2 + u1; 2]");
    for embedding in [Rule::Bit.into(), Prog::with_term(TermStep::PadLeft, uint(8).into())] {
        assert!(refusal(&embedding.sym().attempt(), &uint(8)).contains("is an embedding"));
    }
    for chooser in [forwards.clone().repeat(), forwards.post_map(), Prog::tight(), Prog::to(uint(8))] {
        assert!(refusal(&chooser.sym().attempt(), &uint(8)).contains("has no inverse"));
    }
}

#[test]
fn congruences_repeat_their_last_part_and_arrays_unroll_only_when_asked() {
    let rest = Prog::cong(Operator::Prod, vec![Prog::refl(), by(BoolSum)], true);
    assert_eq!(after(&rest, "[bool; 3]"), "Prod(bool, 1 + 1, 1 + 1)");
    assert_eq!(after(&rest, "Prod(bool)"), "Prod(bool)");
    assert!(refusal(&rest, &term("Prod()")).contains("the form Prod(A)"));
    assert_eq!(after(&by(Prod(None)), "[u8; 3]"), "u8 * u8 * u8");
    assert_eq!(after(&(by(Prod(None)) >> by(BoolSum)).post_map(), "[bool; 20000]"), "[1 + 1; 20000]");
}

#[test]
fn maps_differ_in_order_and_spare_a_raw_tag() {
    let step = by(BoolSum) >> by(Distr);
    assert_eq!(after(&step.clone().pre_map(), "u8 * bool"), "u8 * (1 + 1)");
    assert_eq!(after(&step.post_map(), "u8 * bool"), "u8 * 1 + u8 * 1");
    let open =
        |payload| Term::tagged(8.into(), true, [(tag(1), Term::one()), (catch_all(), uint(8) * payload)]);
    let program = (by(CommMul) >> Rule::Widen(Base::Unsigned(9)).into()).post_map();
    assert_eq!(run(&program, &open(uint(8))).target(), &open(uint(9)));
}

#[test]
fn clauses_bind_terms_and_arguments_close_over_them() {
    let mut definitions = Definitions::default();
    let on_left = definitions.declare("on_left");
    definitions.define(on_left, Prog::matching(vec![(Var(0) * Var(1), Prog::param(0) * Prog::refl())]));
    let pad = Prog::call(on_left, vec![Prog::with_term(TermStep::PadRight, Var(0))]);
    let program = Prog::matching(vec![(Var(1) * Var(0), pad)]);
    assert_eq!(run_with(&program, &term("u1 * u2"), &definitions).target(), &term("(u1 * u2) * u2"));

    let same = Prog::matching(vec![(Var(0), by(BoolSum)), (Var(2), Prog::refl())]);
    let outer = Prog::matching(vec![(Var(0) * Var(1), Prog::refl() * same)]);
    assert_eq!([after(&outer, "bool * bool"), after(&outer, "u8 * bool")], ["bool * (1 + 1)", "u8 * bool"]);
    assert!(refusal(&Prog::with_term(TermStep::Point, Var(0)), &Term::one()).contains("not a whole term"));
    assert!(refusal(&Prog::param(0), &Term::one()).contains("has no argument"));
}

#[test]
fn flatten_sums_goes_past_the_papers_single_pass() {
    let source = "Sum(u1, Sum(u2, u3, u4))";
    let expand = by(Sum(None)).post_map();
    let collapse = by(Sum(None)).sym().pre_map();
    let paper = expand.clone() >> by(AssocAdd).sym().post_map() >> collapse.clone();
    assert_eq!(after(&paper, source), "Sum(u1, Sum(u2, u3), u4)");
    assert_eq!(after(&Prog::flatten_sums(), source), "Sum(u1, u2, u3, u4)");
    assert_eq!(
        after(&Prog::flatten_prods(), "Prod(u1, u2 * [u3 * Prod(u4); 2])"),
        "Prod(u1, u2, [Prod(u3, u4); 2])"
    );

    let mut definitions = Definitions::default();
    let leftwards = recursive(&mut definitions, "leftwards", |again| {
        let rotate = by(AssocAdd).sym() >> (again + Prog::refl());
        Prog::matching(vec![(Var(0) + (Var(1) + Var(2)), rotate)])
    });
    let by_hand = expand >> leftwards.post_map() >> collapse;
    let mut rng = Rng::with_seed(2);
    let env = leaves();
    let flattened = Floor::new("terms with sums to flatten", 40);
    let tried = Floor::new("terms tried on values", 30);
    for _ in 0..support::rounds(60) {
        let source = Terms::all().term(&mut rng, 4);
        let ours = run(&Prog::flatten_sums(), &source);
        flattened.count(*ours.target() != source);
        let theirs = run_with(&by_hand, &source, &definitions);
        tried.count(assert_same_function(&mut rng, &env, &ours, &theirs));
    }
}

#[test]
fn reps_compose_and_match() {
    struct Unflag;
    impl Clauses for Unflag {
        fn otherwise(&self, term: &Term) -> Result<Rep, CheckError> {
            by(BoolSum).attempt().run(term, &Definitions::default())
        }

        fn sum(&self, arms: &[Term]) -> Result<Rep, CheckError> {
            arms.iter().map(|arm| self.induct(arm)).collect::<Result<Vec<_>, _>>().map(Rep::sum)
        }
    }
    let swap = || Rep::new(term("u1 * u2"), CommMul.into()).unwrap();
    let rep = Rep::sum([swap() + swap(), Rep::prod([swap() * swap()]), Rep::refl(term("bool"))]);
    let rep = by(Sum(None)).apply(rep.matching(&Unflag).unwrap(), &Definitions::default()).unwrap();
    assert_eq!(
        rep.check().unwrap().target(),
        &term("(u2 * u1 + u2 * u1) + Prod((u2 * u1) * (u2 * u1)) + (1 + 1)")
    );
    assert!(refusal(&Prog::from_fn(move |_| Ok(swap())), &uint(8)).contains("starts from u1 * u2"));
}

fn large() -> Term {
    let fields = || Term::prod(["bool", "Sum(1, u8)", "u16", "[u16; 20000]", "bool * i32"].map(term));
    Term::sum(
        (0..1000).map(|_| fields()).chain([Term::prod((0..40).flat_map(|_| fields().children().to_vec()))]),
    )
}

#[test]
fn real_use_is_within_the_limits() {
    on_macro_stack(|| {
        let spread =
            by(BoolSum).post_map() >> (by(CommMul) >> by(Distr)).post_map() >> by(Distr).post_map().repeat();
        for program in [
            spread,
            Prog::flatten_sums(),
            Prog::flatten_prods(),
            Prog::tight(),
            Prog::compact(),
            Prog::dense(),
        ] {
            run(&program, &large());
        }
        let mut definitions = Definitions::default();
        let mirror = recursive(&mut definitions, "mirror", |mirror| {
            let both = (mirror.clone().at(Mark(0)) * mirror.at(Mark(1))).at(Mark(2)) >> by(CommMul);
            Prog::matching(vec![(Var(0) * Var(1), both.at(Mark(3))), (Var(0), Prog::refl())])
        });
        let factors = || (0..=Term::MAX_DEPTH).map(|at| uint(1 + at as u8 % 128));
        let left = factors().reduce(|a, b| a * b).unwrap();
        let right = factors().reduce(|a, b| b * a).unwrap();
        let mirrored = run_with(&mirror, &left, &definitions);
        assert_eq!(mirrored.target(), &right);
        assert_eq!(mirrored.normalised().steps(), Term::MAX_DEPTH);
        for program in [Prog::compact(), Prog::tight(), by(CommMul).post_map()] {
            run(&program, &left);
        }
    });
}

#[test]
fn a_program_that_never_ends_is_named() {
    type Body = fn(Prog) -> Prog;
    let bodies: [Body; 12] = [
        |again| again,
        |again| by(CommMul) >> again,
        |again| again.post_map(),
        |again| Prog::matching(vec![(Var(0), again.attempt() >> Prog::refl())]),
        |again| Prog::with_term(TermStep::PadLeft, uint(8).into()) >> again,
        |again| by(IdMul).sym() >> (Prog::refl() * again),
        |_| by(CommMul).repeat(),
        |_| by(CommMul).post_map().repeat(),
        |_| by(IdMul).sym().pre_map(),
        |_| (Prog::refl().post_map() >> by(AssocMul) >> by(CommMul)).repeat(),
        |_| (Prog::tight() >> by(CommMul)).repeat(),
        |_| Prog::matching(vec![(Var(0) * Var(1), Prog::with_term(TermStep::To, Var(1) * Var(0)))]).repeat(),
    ];
    on_macro_stack(move || {
        for source in [term("u8 * u16"), large() * uint(8)] {
            for (index, body) in bodies.into_iter().enumerate() {
                let mut definitions = Definitions::default();
                let program = recursive(&mut definitions, "forever", body).attempt();
                let message = program.run(&source, &definitions).map(drop).unwrap_err().to_string();
                let limited = message.contains("does not end within") || message.contains("past the limit");
                assert!(limited && message.contains("the program `forever`"), "{index}: {message}");
            }
        }
    });
}

#[test]
fn an_attempt_forgives_a_functions_misfit_but_not_its_limit() {
    let running =
        |inner: Prog, on: Term| Prog::from_fn(move |_| inner.run(&on, &Definitions::default())).attempt();
    assert_eq!(after(&running(by(Distr), uint(8)), "u8"), "u8");
    let too_large = Term::prod(vec![uint(1); Term::MAX_NODES]);
    let error = refusal(&running(by(CommMul), too_large * uint(1)), &uint(8));
    assert!(error.to_string().contains(&Term::MAX_NODES.to_string()), "{error}");
}
