//! The checker on bit patterns.

mod support;

use fastrand::Rng;
use rig_rep_core::model::{
    Base, Condition, Derivation, Environment, Label, Limited, Mark, Num, Opaque, OracleError, Piece, Rule,
    Source, Term, check,
};
use support::*;

fn field(name: &str, term: Term) -> Term {
    term.labelled(Label { field: Some(name.into()), variant: None })
}

fn variant<const N: usize>(name: &str, fields: [Term; N]) -> Term {
    Term::prod(fields).labelled(Label { field: None, variant: Some(name.into()) })
}

fn units(count: usize) -> Term {
    Term::sum(vec![Term::prod([]); count])
}

fn tag_at(bits: std::ops::Range<u128>, value: u128) -> Piece {
    piece(bits, Source::Tag(value.into()))
}

#[test]
fn every_bit_of_a_field_is_placed_once() {
    let imm = Term::prod([field("imm", uint(8))]);
    let whole = || factor(0..8, 0, 0);
    let table = [
        (vec![], "bits 0..8 of `imm` are not placed"),
        (vec![factor(0..7, 0, 1)], "bits 0..1 of `imm` are not placed"),
        (vec![factor(0..3, 0, 0), factor(3..6, 0, 5)], "bits 3..5 of `imm` are not placed"),
        (vec![factor(0..3, 0, 0), factor(3..6, 0, 3)], "bits 6..8 of `imm` are not placed"),
        (vec![factor(8..12, 0, 4), factor(0..5, 0, 0)], "bit 4 of `imm` is placed twice"),
        (vec![factor(0..7, 0, 0)], "`imm` is 8 bits wide but is given 7"),
        (vec![factor(0..9, 0, 0)], "`imm` is 8 bits wide but is given 9"),
        (vec![factor(0..4, 0, 0), factor(4..9, 0, 4)], "`imm` is 8 bits wide, but its slices need 9"),
        (vec![factor(9..17, 0, 0)], "`imm` takes bits 9..17, but the word has only 16 bits"),
        (vec![constant(7..9, 0), whole()], "`imm` (bits 0..8) and a constant (bits 7..9) overlap"),
        (
            vec![whole(), tag_at(8..12, 0), piece(11..13, Source::Ignored)],
            "the tag (bits 8..12) and an ignored range",
        ),
        (vec![whole(), factor(8..9, 1, 0)], "names no factor"),
        (vec![whole(), constant(8..10, 4)], "a constant that does not fit"),
        (vec![whole(), tag_at(8..10, 4)], "the tag 4 does not fit in 2 bits"),
        (vec![whole(), piece(8..10, Source::Preferred(4))], "a constant that does not fit"),
        (vec![whole(), piece(8..12, Source::Copy { index: 0, from: 5 })], "but this copy needs 9"),
        (vec![whole(), piece(7..9, Source::Copy { index: 0, from: 0 })], "the copy of `imm`"),
        (vec![piece(0..8, Source::Copy { index: 0, from: 0 })], "bits 0..8 of `imm` are not placed"),
        (vec![Piece { at: u128::MAX.into(), ..whole() }], "is too large for a size"),
    ];
    for (pieces, message) in table {
        fails(&imm, place(16, pieces), message);
    }
    fails(&Term::prod([]), place(200, [constant(0..129, 0)]), "does not fit");
    fails(&Term::prod([]), place(200, [tag_at(0..129, 0)]), "does not fit");
    checked(&Term::prod([]), &place(256, [constant(0..128, u128::MAX), tag_at(128..256, 1)]).into());
    let long = Term::prod([uint(8).array(17.into())]);
    fails(
        &long,
        place(136, [factor(0..8, 0, 0), factor(8..136, 0, 8)]),
        "only a field of up to 128 can be sliced",
    );
    checked(&long, &place(136, [factor(0..136, 0, 0), constant(5..5, 0)]).into());
}

#[test]
fn a_fault_is_reported_at_its_piece() {
    let marked = |piece| Piece { mark: Some(Mark(7)), ..piece };
    let mark = |pieces: Vec<Piece>| {
        check(&Term::prod([uint(4)]), &Derivation::from(place(8, pieces)).at(Mark(1))).unwrap_err().mark()
    };
    assert_eq!(mark(vec![marked(factor(0..3, 0, 0))]), Some(Mark(7)));
    assert_eq!(mark(vec![marked(constant(3..4, 0)), factor(0..4, 0, 0)]), Some(Mark(7)));
    assert_eq!(mark(vec![marked(constant(3..4, 0))]), Some(Mark(1)));
}

#[test]
fn what_a_leaf_publishes_decides_its_placement() {
    let holds = |name, pieces: Vec<Piece>| {
        define(&leaves(), &Term::prod([leaf(name)]), place(8, pieces)).conditions().is_ok()
    };
    assert!(holds("Offset", vec![factor(0..4, 0, 1)]));
    assert!(holds("Offset", vec![factor(0..2, 0, 0), factor(2..5, 0, 2)]));
    assert!(!holds("Offset", vec![factor(0..3, 0, 2)]));
    assert!(!holds("Three", vec![factor(0..1, 0, 1)]));
    assert!(!holds("Three", vec![factor(0..3, 0, 0)]));
    fails(&Term::prod([leaf("Offset")]), place(8, [factor(0..0, 0, 0), factor(0..4, 0, 1)]), "not placed");
    let at_n = || Piece { at: Num::constant(Opaque::new("N")), ..factor(0..2, 0, 0) };
    assert!(holds("Three", vec![constant(0..2, 0), at_n(), constant(4..8, 0)]));
    assert!(!holds("Three", vec![constant(0..1, 0), constant(3..8, 0), at_n()]));
}

#[test]
fn overlapping_variants_are_named_with_a_word_of_both() {
    let sum = Term::sum([variant("A", [uint(4)]), variant("B", [uint(8)]), variant("C", [uint(12)])]);
    let arms = [
        vec![constant(0..4, 3), factor(4..8, 0, 0), constant(8..16, 0x02)],
        vec![constant(0..8, 0x13), factor(8..16, 0, 0)],
        vec![constant(0..4, 3), factor(4..16, 0, 0)],
    ];
    let error = check(&sum, &join(16, None, arms).into()).unwrap_err();
    assert!(
        error.to_string().starts_with("variants `A` and `B` overlap: the word 0x0213 would decode as both")
    );
    let [other] = error.others() else { panic!("{error:?}") };
    assert!(other.to_string().starts_with("variants `A` and `C` overlap: the word 0x0203"));
    let unplaced = check(&sum, &join(16, None, [vec![], vec![], vec![]]).into()).unwrap_err();
    assert_eq!(unplaced.others().len(), 2);
    let whole = || vec![factor(0..8, 0, 0)];
    fails(
        &Term::sum(vec![Term::prod([uint(4).array(2.into())]); 2]),
        join(8, None, [whole(), whole()]),
        "0x00",
    );
}

#[test]
fn constants_tell_arms_apart_in_any_limb() {
    for at in [0, 119, 120, 124, 128, 250, 256, 300] {
        let arm = |value| vec![constant(at..at + 8, value)];
        for bit in 0..8 {
            checked(&units(2), &join(400, None, [arm(0xA5), arm(0xA5 ^ 1 << bit)]).into());
            let one_bit = vec![constant(at + bit..at + bit + 1, !0xA5 >> bit & 1)];
            checked(&units(2), &join(400, None, [arm(0xA5), one_bit]).into());
        }
        let word = rig_rep_core::model::BigUint::from(0x1A5u16) << at;
        let beside = vec![constant(at + 8..at + 9, 1)];
        fails(&units(2), join(400, None, [arm(0xA5), beside]), &format!("the word {word:#0102x} would"));
    }
    // These differ only in the one bit that reaches the second limb.
    let long = |value| vec![constant(1..129, value)];
    checked(&units(2), &join(400, None, [long(0), long(1 << 127)]).into());
}

#[test]
fn fields_may_tell_arms_apart() {
    let mut env = Environment::new();
    env.define_limited(Opaque::new("Rs"), Limited::new(Base::Unsigned(5)).excluding(0));
    let sum = Term::sum([variant("Jr", [uint(5)]), variant("Mv", [uint(5), leaf("Rs")])]);
    let rule = |width, rs| {
        join(
            width,
            None,
            [vec![constant(0..5, rs), factor(5..10, 0, 0)], vec![factor(0..5, 1, 0), factor(5..10, 0, 0)]],
        )
    };
    let proof = checked(&sum, &Derivation::from(rule(128, 0)).at(Mark(4)));
    let disjoint = |condition: &Condition| {
        matches!(condition, Condition::Disjoint { arms: [0, 1], mark: Some(Mark(4)), .. })
    };
    assert!(proof.conditions().iter().any(disjoint));
    assert_eq!(define(&env, &sum, rule(16, 0)).conditions(), Ok(()));
    let both = OracleError::Unmet("two arms accept the word 0x9".into());
    assert_eq!(define(&env, &sum, rule(16, 9)).conditions(), Err(both));
    fails(&sum, rule(129, 0), "variants `Jr` and `Mv` overlap");
}

#[test]
fn tags_lie_in_one_place_and_a_catch_all_lies_there_too() {
    let two = |first, second| join(8, None, [vec![first], vec![second]]);
    fails(&units(2), two(tag_at(0..2, 0), tag_at(1..3, 1)), "their tag in one place");
    fails(&units(2), two(tag_at(0..2, 0), tag_at(0..3, 1)), "their tag in one place");
    fails(&units(2), two(constant(0..2, 0), tag_at(0..2, 1)), "their tag in one place");
    fails(&units(2), two(tag_at(0..2, 1), tag_at(0..2, 1)), "arm 2 has the tag 1");
    fails(&units(2), two(tag_at(0..2, 1), tag_at(0..2, 4)), "does not fit in the 2-bit tag");
    fails(&Term::sum([uint(1)]), join(8, None, [vec![]]), "a pattern places a `Prod`, but this arm is u1");
    let sum = Term::sum([Term::prod([]), Term::prod([uint(2), uint(2)])]);
    let rule = |known, arm, raw: [Piece; 2]| join(8, Some(arm), [vec![known], raw.into()]);
    let in_order = || [factor(2..4, 0, 0), factor(4..6, 1, 0)];
    checked(&sum, &rule(tag_at(2..4, 1), 1, in_order()).into());
    for wrong in [
        rule(tag_at(0..2, 1), 1, in_order()),
        rule(tag_at(2..5, 1), 1, in_order()),
        rule(tag_at(4..6, 1), 1, in_order()),
        rule(tag_at(2..4, 1), 2, in_order()),
        rule(constant(2..4, 1), 1, in_order()),
    ] {
        fails(&sum, wrong, "a catch-all's first field must lie where the tag is");
    }
    for width in [Num::constant(Opaque::new("N")), ((1 << 16) + 1).into()] {
        let rule = Rule::Join { width, arms: [placement([])].into(), catch_all: None };
        fails(&units(1), rule, "whose width is a literal, up to 65536 bits");
    }
    checked(&units(1), &join(1 << 16, None, [vec![]]).into());
}

#[test]
fn whatever_pattern_is_accepted_is_unambiguous() {
    let mut rng = Rng::with_seed(1);
    let env = leaves();
    let accepted = Floor::new("accepted patterns", 10);
    let disjoint = Floor::new("patterns whose arms are apart", 30);
    let overlapping = Floor::new("patterns that only their conditions refuse", 10);
    let tried = Floor::new("embeddings tried on values", 40);
    for _ in 0..2500 {
        let arm = |rng: &mut Rng| {
            let (term, width) =
                rng.choice([(uint(2), 2), (fin(3), 2), (leaf("Sparse"), 3), (leaf("Magic"), 3)]).unwrap();
            let at = rng.u128(..3);
            let constant_at = rng.u128(..5);
            (
                Term::prod([term]),
                vec![factor(at..at + width, 0, 0), constant(constant_at..constant_at + 1, rng.u128(..2))],
            )
        };
        let (terms, arms): (Vec<_>, Vec<_>) = [arm(&mut rng), arm(&mut rng)].into_iter().unzip();
        let sum = Term::sum(terms.clone());
        let rule = join(5, None, arms.clone());
        let Some(proof) = accepted.keep(check(&sum, &rule.clone().into()).ok()) else { continue };
        let [a, b] = [0, 1].map(|arm| define(&env, &terms[arm], place(5, arms[arm].clone())));
        let apart = (0..32).all(|word| a.decode(&[word]).is_err() || b.decode(&[word]).is_err());
        assert_eq!(define(&env, &sum, rule).conditions().is_ok(), apart, "{proof:?}");
        assert!(
            apart
                || proof.conditions().iter().any(|condition| matches!(condition, Condition::Disjoint { .. }))
        );
        if apart {
            tried.count(assert_partial_isomorphism(&mut rng, &env, &proof, 32));
        }
        disjoint.count(apart);
        overlapping.count(!apart);
    }
}

#[test]
fn the_fix_for_a_wrong_width_depends_on_the_kind_of_field() {
    fails(&Term::prod([uint(4)]), place(8, [factor(0..3, 0, 0)]), "use a type of that width");
    let conditions =
        define(&leaves(), &Term::prod([leaf("Three")]), place(8, [factor(0..3, 0, 0)])).conditions();
    assert!(conditions.is_err_and(|error| error.to_string().contains("as with a `target`")));
}

#[test]
fn a_test_that_is_not_known_is_left_for_later_whatever_its_message_shows() {
    let decided = Condition::decide(Num::constant(Opaque::new("N")), None, &[&3.into()], || "{}".into());
    assert!(matches!(decided, Ok(Some(Condition::Holds { .. }))));
}
