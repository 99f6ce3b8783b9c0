//! `auto`: what it finds, what it pairs, and what it says when there is no way.

mod support;

use fastrand::Rng;
use rig_rep_core::Endian;
use rig_rep_core::model::{
    Definition, Derivation, Environment, Head, Label, Mark, Prog, Rule, Tag, Term, Value, check,
};
use support::*;

fn auto(source: &Term, target: &Term) -> Definition {
    let checked = run(&Prog::to(target.clone()), source);
    assert_eq!(checked.target(), target);
    Definition::new(&checked, &leaves()).unwrap()
}

fn image(source: &str, target: &str, value: Value) -> Value {
    auto(&term(source), &term(target)).embed(&value).unwrap()
}

/// The target's arm for each value of the source, in the order given.
fn arms(source: &str, target: &str, values: impl IntoIterator<Item = Value>) -> Vec<usize> {
    let found = auto(&term(source), &term(target));
    let arm = |value| match found.embed(&value) {
        Ok(Value::Arm(arm, _)) => arm,
        other => panic!("{other:?} is in no arm"),
    };
    values.into_iter().map(arm).collect()
}

fn why(source: &str, target: &str) -> String {
    refusal(&Prog::to(term(target)), &term(source))
}

fn numbers<const N: usize>(all: [u8; N]) -> Value {
    Value::tuple(all.map(Value::from))
}

fn list(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(", ")
}

#[test]
fn the_papers_example_has_the_designed_bytes() {
    let narrow = "Prod(i32 * i32, f32)";
    let wide = "Prod(i64, f32)";
    let target = term(&format!("Sum({narrow}, {narrow}, {narrow}, {narrow}, {wide}, {wide})"));
    let found = auto(&term(SETTINGS), &target);
    let set1 =
        |a: bool, b: bool| Value::arm(0, Value::tuple([a.into(), (-2i32).into(), b.into(), 1.5f32.into()]));
    let set2 = |a: bool| Value::arm(1, Value::tuple([1.5f32.into(), (-3i64).into(), a.into()]));
    let cases =
        [set1(true, true), set1(true, false), set1(false, true), set1(false, false), set2(true), set2(false)];
    for (tag, value) in (0u8..).zip(cases) {
        let size = if tag < 4 { 0xFFFF_FFFE } else { -3i64 };
        assert_eq!(
            found.encode(&value),
            Ok([&[tag][..], &size.to_le_bytes(), &1.5f32.to_le_bytes()].concat())
        );
    }
}

#[test]
fn it_finds_a_way_back_from_any_chain_of_axioms() {
    let mut rng = Rng::with_seed(1);
    let env = leaves();
    let moved = Floor::new("chains that change their term", 50);
    let tried = Floor::new("embeddings tried on values", 40);
    for round in 0..support::rounds(240) {
        let terms = if round % 2 == 0 { Terms::small() } else { Terms::all() };
        let start = terms.term(&mut rng, 3);
        let end = checked(&start, &isomorphism(&mut rng, &start, 16)).target().clone();
        moved.count(end != start);
        for (source, target) in [(&end, &start), (&start, &end)] {
            let found = run(&Prog::to(target.clone()), source);
            assert_eq!(found.target(), target);
            if round % 16 == 0 {
                tried.count(assert_partial_isomorphism(&mut rng, &env, &found, 16));
            }
        }
    }
}

/// A sum of products, with each product as how many `u1`s, `u2`s and `i2`s it has.
fn cases(term: &Term) -> Vec<[usize; 3]> {
    let times = |left: Vec<[usize; 3]>, right: Vec<[usize; 3]>| {
        left.iter().flat_map(|a| right.iter().map(|b| [0, 1, 2].map(|at| a[at] + b[at]))).collect()
    };
    match (term.head(), term.to_string().as_str()) {
        (Head::Zero | Head::Add | Head::Sum, _) => term.children().iter().flat_map(cases).collect(),
        (Head::One | Head::Mul | Head::Prod, _) => {
            term.children().iter().map(cases).fold(vec![[0; 3]], times)
        }
        (_, "bool") => vec![[0; 3]; 2],
        (_, name) => vec![["u1", "u2", "i2"].map(|leaf| usize::from(leaf == name))],
    }
}

/// Whether each case can have a place of its own, by Kuhn's algorithm. A `u1` widens to either.
fn embeds(cases: &[[usize; 3]], places: &[[usize; 3]]) -> bool {
    fn seat(
        case: usize,
        fits: &dyn Fn(usize, usize) -> bool,
        seen: &mut [bool],
        taken: &mut [Option<usize>],
    ) -> bool {
        (0..taken.len()).any(|place| {
            let free = fits(case, place)
                && !std::mem::replace(&mut seen[place], true)
                && taken[place].is_none_or(|other| seat(other, fits, seen, taken));
            if free {
                taken[place] = Some(case);
            }
            free
        })
    }
    let fits = |case: usize, place: usize| {
        let a = cases[case];
        let b = places[place];
        a[1] <= b[1] && a[2] <= b[2] && a.iter().sum::<usize>() <= b.iter().sum()
    };
    let mut taken = vec![None; places.len()];
    (0..cases.len()).all(|case| seat(case, &fits, &mut vec![false; places.len()], &mut taken))
}

#[test]
fn it_finds_an_embedding_just_when_the_normal_forms_have_one() {
    let mut rng = Rng::with_seed(2);
    let env = Environment::new();
    let small = Floor::new("pairs with few cases", 60);
    let embedded = Floor::new("pairs that embed", 20);
    let refused = Floor::new("pairs that do not embed", 20);
    let tried = Floor::new("embeddings tried on values", 15);
    for _ in 0..support::rounds(300) {
        let source = Terms::small().term(&mut rng, 2);
        let target = Terms::small().term(&mut rng, 3);
        let from = cases(&source);
        let to = cases(&target);
        if !small.count(from.len().max(to.len()) <= 200) {
            continue;
        }
        let has_embedding = embeds(&from, &to);
        embedded.count(has_embedding);
        refused.count(!has_embedding);
        if has_embedding {
            tried.count(assert_partial_isomorphism(&mut rng, &env, &run(&Prog::to(target), &source), 4));
        } else {
            assert!(refusal(&Prog::to(target), &source).contains("has no place"));
        }
    }
}

#[test]
fn fields_pair_by_name_and_else_in_order() {
    for (source, target, expected) in [
        ("Prod(a: u8, b: u8, c: u8)", "Prod(c: u8, a: u8, b: u8)", [3, 1, 2]),
        ("Prod(a: u8, b: u8, c: u8)", "Prod(x: u8, y: u8, a: u8)", [2, 3, 1]),
        ("Prod(a: u8, b: u8, c: u8)", "Prod(u8, u8, u8)", [1, 2, 3]),
        ("Prod(a: u8, b: u8, c: u8)", "Prod(u8, a: u16, u8)", [2, 1, 3]),
        ("Prod(u8, u16, u8)", "Prod(u16, u8, u8)", [2, 1, 3]),
        ("Prod(u8, u16, u32)", "Prod(u64, u16, u32)", [1, 2, 3]),
        ("Prod(u8, u16, u16)", "Prod(u32, u32, u9)", [2, 3, 1]),
        ("[u8; 3]", "Prod(u8, u8, u8)", [1, 2, 3]),
    ] {
        assert_eq!(image(source, target, numbers([1, 2, 3])), numbers(expected), "{source} to {target}");
    }
    let nested = || Value::tuple([numbers([1, 2]), 3u8.into()]);
    assert_eq!(image("Prod([u8; 2], u8)", "Prod(u8, u8, u8)", nested()), numbers([1, 2, 3]));
    assert_eq!(
        image("Prod(p: Prod(x: u8, y: u8), z: u8)", "Prod(z: u8, y: u8, x: u8)", nested()),
        numbers([3, 2, 1])
    );
    let inner_x = image("Prod(p: Prod(x: u8, y: u8), x: u8)", "Prod(x: u8, q: Prod(y: u8, x: u8))", nested());
    assert_eq!(inner_x, Value::tuple([3u8.into(), numbers([2, 1])]));
}

/// Each is a source, a target, the field that is guessed for, where it is put, and where else it fits.
const GUESSES: &[[&str; 5]] = &[
    ["baud: u8", "Prod(timeout: u8, speed: u8)", "baud", "timeout", "speed"],
    ["baud: u8", "Prod(timeout: u32, speed: u8)", "baud", "speed", "timeout"],
    ["Prod(a: u8, b: u16)", "Prod(x: u8, y: u16, z: u8)", "a", "x", "z"],
    ["a: [u8; 2]", "Prod(x: u8, y: u8, z: u8)", "a", "x", "z"],
    ["Sum(A = 1, B = Prod(a: u8))", "Sum(B = Prod(x: u8, y: u8), A = 1)", "a", "x", "y"],
    ["a: u8", "Sum(A = Prod(x: u8), B = Prod(y: u8))", "a", "A { x }", "B { y }"],
    ["p: [Prod(a: u8); 2]", "p: [Prod(x: u8, y: u8); 2]", "p.a", "x", "y"],
    ["p: Sum(1, Prod(u8, u8))", "Sum(1, Prod(x: u8, y: u8, z: u8))", "p", "x", "z"],
    ["p: Prod(x: u8)", "Prod(from: Prod(x: u8), to: Prod(x: u8))", "p.x", "from.x", "to.x"],
    // Here the flags go into a sum, case by case.
    ["Prod(a: u8, bool, bool)", "Prod(x: u8, y: u8, Sum(1, 1, 1, 1))", "a", "x", "y"],
    ["Prod(a: u8, bool, bool)", "Prod(x: u9, y: u9, Sum(1, 1, 1, 1))", "a", "x", "y"],
    ["Prod(a: u8, f32, bool, bool)", "Prod(f32, x: Prod(u9), y: Prod(u9), Sum(1, 1, 1, 1))", "a", "x", "y"],
];

#[test]
fn it_refuses_to_guess_between_named_fields() {
    for [source, target, field, place, rival] in GUESSES {
        let message = why(source, target);
        let places = format!("both `{place}` and `{rival}`");
        assert!(
            message.contains(&format!("field `{field}`")) && message.contains(&places),
            "{source}: {message}"
        );
        assert_eq!(refusal(&Prog::to(term(target)).attempt(), &term(source)), message);
    }
}

#[test]
fn what_names_types_or_positions_settle_is_no_guess() {
    for (source, target) in [
        ("a: u8", "Prod(x: u8, a: u8)"),
        ("a: u16", "Prod(x: u8, y: u16)"),
        ("Prod(a: u8, b: u8)", "Prod(x: u8, y: u8)"),
        ("u8", "Prod(x: u8, y: u8)"),
        ("a: u8", "Prod(u8, u8)"),
        ("a: u8", "Prod(x: Prod(u8, u8))"),
        ("Prod(a: u8, b: 1)", "Prod(a: u8, x: u8, y: u8)"),
        ("a: Three", "Prod(x: Three, y: Sum(1, Three))"),
        ("Prod(x: u8)", "Prod(x: u8, p: Prod(x: u8))"),
        ("a: u8", "Sum(A = Prod(x: u8), B = Prod(x: u8))"),
        ("Prod(id: u8, a: u8)", "Sum(A = Prod(id: u8, x: u8), B = Prod(y: u8, z: u8))"),
        ("Sum(A = Prod(a: u8))", "Sum(B = Prod(y: u8), A = Prod(x: u8))"),
        // The search tries `A` in `X`, where it would guess, before it finds that `B` needs that.
        ("Sum(A = Prod(a: u8), B = Prod(b: u8, c: u8))", "Sum(X = Prod(x: u8, y: u8), Y = Prod(z: u8))"),
        ("Prod(a: u8, b: u8, bool, bool)", "Prod(x: u8, y: u9, Sum(1, 1, 1, 1))"),
    ] {
        auto(&term(source), &term(target));
    }
}

#[test]
fn a_guess_takes_fields_in_order() {
    let program = Prog::to(term("Prod(timeout: u8, speed: u8)"));
    let (rep, guesses) = program.run_guessing(&term("baud: u8"), &Default::default()).unwrap();
    let found = Definition::new(&rep.check().unwrap(), &leaves()).unwrap();
    assert_eq!(found.embed(&7u8.into()), Ok(numbers([7, 0])));
    assert_eq!(guesses.len(), 1);
}

#[test]
fn padding_is_on_the_right_and_comes_before_widening() {
    assert_eq!(image("u8", "Prod(u8, u8, u8)", 7u8.into()), numbers([7, 0, 0]));
    assert_eq!(image("u8", "Prod(u16, u8)", 7u8.into()), numbers([0, 7]));
    assert_eq!(image("u8", "Sum(u16, u8 * u8)", 7u8.into()), Value::arm(1, numbers([7, 0])));
    assert_eq!(image("i8", "i16", (-2i8).into()), (-2i16).into());
    assert_eq!(image("[u8; N]", "[u16; N]", numbers([1, 2])), numbers([1, 2]));
    assert_eq!(image("a: u8", "Prod(b: u8, a: u8)", 7u8.into()), numbers([0, 7]));
}

#[test]
fn variants_pair_by_name_and_else_take_the_first_place_they_can() {
    let each = || (0..3).map(|arm| Value::arm(arm, 1u8));
    assert_eq!(arms("Sum(A = u8, B = u8, C = u8)", "Sum(C = u8, A = u8, B = u8)", each()), [1, 2, 0]);
    assert_eq!(arms("Sum(A = u8, B = u8, C = u8)", "Sum(X = u8, Y = u8, Z = u8, A = u8)", each()), [3, 0, 1]);
    assert_eq!(arms("Sum(u8, u8, u16)", "Sum(u8 * u16, f32, u8 * u8, u8)", each()), [2, 3, 0]);
    assert_eq!(arms("Sum(a: u8, b: u8, c: u8)", "Sum(b: u8, c: u8, a: u8)", each()), [2, 0, 1]);
    let options = [Value::arm(0, Value::arm(0, ())), Value::arm(0, Value::arm(1, 1u8)), Value::arm(1, ())];
    assert_eq!(arms("Sum(Sum(1, u8), 1)", "Sum(1, Sum(1, u8))", options.clone()), [1, 1, 0]);
    assert_eq!(arms("Sum(Sum(1, u8), 1)", "Sum(1, 1, u8)", options), [0, 2, 1]);
}

#[test]
fn the_first_fields_cases_are_outermost() {
    let pairs = [true, false]
        .into_iter()
        .flat_map(|a| (0..3).map(move |b| Value::tuple([a.into(), Value::arm(b, ())])));
    assert_eq!(arms("bool * Sum(1, 1, 1)", "Sum(1, 1, 1, 1, 1, 1)", pairs.clone()), [0, 1, 2, 3, 4, 5]);
    assert_eq!(arms("bool * Sum(1, 1, 1)", "Sum(bool, bool, bool)", pairs), [0, 1, 2, 0, 1, 2]);
    let flags = || Value::tuple([true.into(), false.into()]);
    assert_eq!(image("Prod(a: bool, b: bool)", "Sum(bool, bool)", flags()), Value::arm(0, false));
    assert_eq!(image("Prod(a: bool, b: bool)", "Sum(a: bool, a: bool)", flags()), Value::arm(1, true));
    assert_eq!(image("[bool; 2]", "Sum(1, 1, 1, 1)", flags()), Value::arm(1, ()));
}

#[test]
fn what_matches_is_not_multiplied_out() {
    let forwards = list(40, |at| format!("Sum(1, u{})", at + 1));
    let backwards = list(40, |at| format!("Sum(1, u{})", 40 - at));
    let steps =
        |source: String, target: String| run(&Prog::to(term(&target)), &term(&source)).normalised().steps();
    assert_eq!(steps(format!("Prod({forwards})"), format!("Prod({backwards})")), 1);
    assert!(
        steps(format!("Prod({forwards}, bool)"), format!("Sum(Prod({backwards}), Prod({forwards}))")) < 10
    );
    assert!(steps(format!("Sum(Prod({forwards}), bool)"), format!("Sum(1, 1, 1, Prod({backwards}))")) < 10);
    let same = |option: &str| format!("Prod({})", list(40, |_| option.into()));
    assert_eq!(steps(same("Sum(1, u8)"), same("Sum(1, u16)")), 40);
    assert_eq!(steps("[u8; 20000]".into(), "[u16; 20000]".into()), 1);
}

#[test]
fn wide_and_deep_terms_are_in_reach() {
    on_macro_stack(|| {
        let reaches = |source: String, target: String| run(&Prog::to(term(&target)), &term(&source));
        let variant = |at: usize| format!("V{at} = Prod(a: u8, b: L{at}, c: bool)");
        let source = format!("Sum({})", list(1000, variant));
        reaches(source.clone(), format!("Sum({})", list(1000, |at| variant(999 - at))));
        reaches(
            source.clone(),
            format!("Sum({})", list(1000, |at| format!("Prod(L{}, bool, u16)", 999 - at))),
        );
        reaches(source, format!("Sum({})", list(2000, |at| format!("u8 * L{}", at / 2))));
        let halves =
            |first: &str, second: &str| format!("Sum({})", list(1000, |at| [first, second][at / 500].into()));
        reaches(halves("1", "u8"), halves("u8 * u8", "1"));
        reaches("[bool; 10]".into(), format!("Sum({})", list(1024, |_| "1".into())));
        let deep = |leaf: Term| (0..250).fold(leaf, |inner, _| Term::sum([Term::one(), inner * uint(1)]));
        run(&Prog::to(deep(uint(16))), &deep(uint(8)));
        run(&Prog::to(deep(term("Prod(a: u8, b: u8)"))), &deep(term("Prod(b: u8)")));
        reaches("a: [u8; 2000]".into(), "Prod(x: [u8; 4000], y: [f32; 4000])".into());
    });
}

#[test]
fn giving_up_is_an_error_even_under_attempt() {
    let target = term(&format!("Sum({})", list(8192, |_| "1".into())));
    let message = refusal(&Prog::to(target).attempt(), &term("[bool; 13]"));
    assert!(message.contains("gave up") && message.contains("4096 cases"), "{message}");
    // This has a derivation, with one step for each of 3^20 values.
    assert!(why("[Sum(1, 1, 1); 20]", "[bool; 40]").contains("gave up"));
    assert_eq!(run(&Prog::to(uint(1)).attempt(), &uint(8)).target(), &uint(8));
}

#[test]
fn chosen_tags_stay() {
    let tagged = |tags: [i128; 2], width: u128, second: &str| {
        let marked = |value| Tag { mark: Some(Mark(second.len() as u32)), ..tag(value) };
        Term::tagged(width.into(), false, tags.map(marked).into_iter().zip([Term::one(), term(second)]))
    };
    let bytes = |source: &Term, target: &Term| auto(source, target).encode(&Value::arm(1, 7u8)).unwrap();
    assert_eq!(bytes(&tagged([3, 5], 8, "u8"), &tagged([3, 5], 8, "u16")), [5, 7, 0]);
    assert_eq!(bytes(&tagged([3, 5], 8, "u8"), &tagged([3, 5], 16, "u8")), [5, 0, 7]);
    assert_eq!(bytes(&tagged([0, 1], 8, "u8"), &term("Sum(1, u16, 1)")), [1, 7, 0]);
    assert_eq!(bytes(&term("Sum(1, u8)"), &tagged([0, 1], 16, "u8")), [1, 0, 7]);
    for (source, target) in [
        (tagged([3, 5], 8, "u8"), term("Sum(1, u8)")),
        (tagged([0, 1], 4, "u8"), term("Sum(1, u8)")),
        (tagged([3, 5], 8, "u8"), tagged([5, 3], 8, "u8")),
    ] {
        assert!(refusal(&Prog::to(target), &source).contains("discriminants stay"), "{source}");
        assert!(check(&source, &Rule::Untag.into()).is_err());
    }
    let open =
        |payload| Term::tagged(3.into(), true, [(tag(1), Term::one()), (catch_all(), uint(3) * payload)]);
    auto(&open(uint(1)), &open(uint(2)));
    let big = |bits| checked(&uint(bits), &Derivation::from(Rule::Endian(Endian::Big))).target().clone();
    assert_eq!(auto(&big(8), &big(16)).encode(&7u8.into()), Ok(vec![0, 7]));
    assert_eq!(auto(&uint(8), &big(16)).encode(&7u8.into()), Ok(vec![0, 7]));
}

#[test]
fn a_refusal_says_why() {
    let options = list(40, |_| "Sum(1, u8)".into());
    for (source, target, reason) in [
        ("bool * bool", "Sum(1, 1, 1)", "the source has 4 values, but the target has only 3"),
        ("Prod(u128, bool)", "u128", "the source has about 2^129.00 values"),
        ("Prod(a: u8, b: f32)", "Prod(u8, u64)", "field `b` (f32) has no place"),
        ("Prod(a: u8, b: u16)", "Prod(a: u16, b: u8)", "field `b` (u16) has no place in u8"),
        (
            "Sum(A = 1, B = Prod(x: u8, y: char))",
            "Sum(u64, u64 * u64)",
            "field `y` of variant `B` (char) has no place",
        ),
        ("Sum(A = u16, B = u8)", "Sum(A = u8, B = u16)", "variant `A` (u16) has no place in u8"),
        ("Sum(A = u8, B = u8, C = u8)", "Sum(u64, u64)", "variant `C` (u8) has no place"),
        ("Prod(a: u8)", "Prod(a: u8, b: Three)", "nothing fills the target's field `b` (Three)"),
        (
            &format!("Prod({options}, bool, x: f32)"),
            &format!("Sum(Prod({options}), Prod({options}))"),
            "field `x` (f32)",
        ),
        ("u8", "0 * u8", "the source has 256 values, but the target has only 0"),
    ] {
        let message = why(source, target);
        assert!(message.contains(reason), "{message}");
    }
}

/// The same term, with a few names that often meet.
fn named(rng: &mut Rng, term: &Term) -> Term {
    let mut parts: Vec<_> = term.children().iter().map(|child| named(rng, child)).collect();
    let renamed = match term.head() {
        Head::Add => parts.remove(0) + parts.remove(0),
        Head::Mul => parts.remove(0) * parts.remove(0),
        Head::Sum => Term::sum(parts),
        Head::Prod => Term::prod(parts),
        _ => term.clone(),
    };
    let mut name =
        || rng.choice([None, None, None, Some("a"), Some("b"), Some("c")]).flatten().map(Into::into);
    renamed.labelled(Label { field: name(), variant: name() })
}

#[test]
fn whatever_the_names_and_leaves_it_finds_only_what_holds() {
    let mut rng = Rng::with_seed(3);
    let embedded = Floor::new("named pairs that embed", 20);
    for round in 0..support::rounds(300) {
        let terms = if round % 2 == 0 { Terms::small().with_arrays_and_tags() } else { Terms::all() };
        let source = terms.term(&mut rng, 3);
        let extra = terms.term(&mut rng, 2);
        let target = match round % 3 {
            0 => source.clone() * extra,
            1 => extra + source.clone(),
            _ => extra,
        };
        let target = checked(&target, &isomorphism(&mut rng, &target, 4)).target().clone();
        let source = named(&mut rng, &source);
        let target = named(&mut rng, &target);
        let outcome = Prog::to(target.clone()).run_guessing(&source, &Default::default());
        embedded.count(outcome.is_ok());
        match outcome {
            Ok((rep, _)) => assert_eq!(checked(&source, rep.derivation()).target(), &target),
            Err(error) => assert!(error.to_string().contains("finds no way"), "{error}"),
        }
    }
}
