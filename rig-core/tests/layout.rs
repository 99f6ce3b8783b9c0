//! Layouts: their nodes give the oracle's bits, and are as few as they can be.

mod support;
#[path = "layout/writer.rs"]
mod writer;

use fastrand::Rng;
use rig_rep_core::model::layout::{Coding, Layout, Node, Padding, Place, Role, Span};
use rig_rep_core::model::{
    Axiom, Checked, Definition, Derivation, Environment, Num, Opaque, Operator, Piece, Prog, Rule, Source,
    Term,
};
use support::{
    FORMATS, Floor, Terms, catch_all, checked, constant, derivation, factor, fin, isomorphism, join, leaf,
    leaves, piece, place, run, tag, term, uint,
};
use writer::{Bit, Writer, stored};

const ROUNDS: usize = 240;

/// Writes some values by the nodes. The bits must be the oracle's, and it must ignore the same ones.
///
/// It says whether there were values to write.
fn assert_as_oracle(rng: &mut Rng, env: &Environment, checked: &Checked, samples: usize) -> bool {
    let format = rng.choice(FORMATS).unwrap();
    let ignore = rng.bool();
    let layout = Layout::of(checked, if ignore { Padding::Ignore } else { Padding::Check }).unwrap();
    let oracle = Definition::new(checked, env).unwrap().with_format(Some(format)).ignoring_padding(ignore);
    let source = checked.source();
    let target = checked.target();
    // A type that only the compiler finds to be empty keeps the size of its target.
    if source.inhabited().known().is_none() && oracle.values(0).is_some() {
        return false;
    }
    assert_eq!(env.number(layout.bits()), Ok(oracle.bits() as u128), "{source} in {target}");
    for _ in 0..samples {
        let Some(value) = oracle.sample(&mut || rng.u128(..)) else { return false };
        // The harness shows this only if the test fails.
        println!("{value:?} of {source} in {target}, {format:?}, ignoring padding: {ignore}");
        let mut bits = Writer::new(env, source, &value).frame(layout.nodes(), oracle.bits(), format);
        assert_eq!(Ok(stored(&bits, format)), oracle.encode(&value), "{layout:?}");
        let reads_back = |bits: &[Bit]| oracle.decode(&stored(bits, format)).as_ref() == Ok(&value);
        bits.iter_mut().for_each(|bit| bit.set ^= bit.ignored);
        assert!(reads_back(&bits), "the oracle reads a bit that is ignored in {layout:?}");
        if let Some(index) = rng.choice(0..bits.len()).filter(|index| !bits[*index].ignored) {
            bits[index].set ^= true;
            assert!(!reads_back(&bits), "the oracle ignores bit {index} of {layout:?}");
        }
    }
    true
}

/// The nodes of a derivation, once they have been compared with the oracle.
fn nodes(source: &Term, derivation: impl Into<Derivation>) -> Vec<Node> {
    let checked = checked(source, &derivation.into());
    let env = leaves();
    for seed in 0..4 {
        assert_as_oracle(&mut Rng::with_seed(seed), &env, &checked, 3);
    }
    Layout::of(&checked, Padding::Check).unwrap().nodes().to_vec()
}

fn count(nodes: &[Node]) -> usize {
    nodes.iter().map(|node| 1 + node.lists().into_iter().map(count).sum::<usize>()).sum()
}

fn seq(offset: u128, width: u128) -> Span {
    Span { offset: offset.into(), width: width.into(), absolute: false }
}

fn abs(offset: u128, width: u128) -> Span {
    Span { absolute: true, ..seq(offset, width) }
}

fn plain(steps: &[u32], at: Span) -> Node {
    Node::Leaf { place: Place(steps.to_vec()), at, coding: Coding::Plain }
}

fn fixed(at: Span, mask: u128, value: u128, role: Role) -> Node {
    Node::Fixed { at, mask, value: value.into(), role }
}

#[test]
fn random_derivations_give_the_bits_of_the_oracle() {
    let mut rng = Rng::with_seed(1);
    let env = leaves();
    let written = Floor::new("layouts with values", 40);
    for terms in [Terms::small().with_arrays_and_tags(), Terms::all()].iter().cycle().take(ROUNDS) {
        let source = terms.term(&mut rng, 2);
        let steps = derivation(&mut rng, &env, &source, 5);
        written.count(assert_as_oracle(&mut rng, &env, &checked(&source, &steps), 3));
    }
}

#[test]
fn random_isomorphisms_give_the_bits_of_the_oracle() {
    let mut rng = Rng::with_seed(2);
    let env = Environment::new();
    let terms = Terms::small().with_arrays_and_tags();
    let written = Floor::new("layouts with values", 40);
    for _ in 0..ROUNDS {
        let source = terms.term(&mut rng, 3);
        let steps = isomorphism(&mut rng, &source, 8);
        written.count(assert_as_oracle(&mut rng, &env, &checked(&source, &steps), 3));
    }
}

#[test]
fn tight_compact_and_dense_give_the_bits_of_the_oracle() {
    let mut rng = Rng::with_seed(3);
    let env = leaves();
    let terms = Terms { tagged: false, ..Terms::all() };
    let written = Floor::new("layouts with values", 40);
    for program in [Prog::tight(), Prog::compact(), Prog::dense()].iter().cycle().take(ROUNDS / 4) {
        let source = terms.term(&mut rng, 2);
        written.count(assert_as_oracle(&mut rng, &env, &run(program, &source), 3));
    }
}

#[test]
fn numbers_past_128_bits_carry_and_go_in_blocks() {
    let mut rng = Rng::with_seed(4);
    let env = leaves();
    for source in ["Prod(NonZeroU128, char, NonZeroU64, Three)", "[Sum(u1, u1, u1); 90]", "[Three; 90]"] {
        assert!(assert_as_oracle(&mut rng, &env, &run(&Prog::dense(), &term(source)), 3));
    }
}

#[test]
fn a_bool_that_picks_between_two_tags_is_a_bit_of_the_tag() {
    let flag = |at, bit, inverted| Node::Flag { place: Place::ROOT, at, bit, inverted };
    let source = term("bool");
    let split = || Derivation::from(Axiom::BoolSum);
    let rest = || fixed(seq(0, 8), 0xfe, 0, Role::Tag);
    assert_eq!(nodes(&source, split()), [rest(), flag(seq(0, 8), 0, true)]);
    assert_eq!(nodes(&source, split() >> Axiom::CommAdd.into()), [rest(), flag(seq(0, 8), 0, false)]);

    let words = |yes, no| {
        let empty = Derivation::from(Axiom::Prod(Some(0))).sym();
        let arms = join(4, None, [vec![constant(0..4, yes)], vec![constant(0..4, no)]]);
        let products = (empty.clone() + empty) >> Derivation::from(Axiom::Sum(None)).sym();
        nodes(&source, split() >> products >> arms.into())
    };
    assert_eq!(
        words(0b1101, 0b1001),
        [fixed(abs(0, 4), 0b1011, 0b1001, Role::Tag), flag(abs(0, 4), 2, false)]
    );
    assert!(matches!(words(0b1101, 0b1011)[..], [Node::Choice { .. }]));
    // A sum of two units is no `bool`.
    assert!(matches!(nodes(&term("1 + 1"), Derivation::Refl)[..], [Node::Choice { direct: true, .. }]));
}

#[test]
fn what_every_arm_has_is_outside_the_choice() {
    let laid = nodes(&term("u8 * (u4 + i4)"), Axiom::Distr);
    let [shared, Node::Choice { arms, direct: true, .. }] = &laid[..] else { panic!("{laid:?}") };
    assert_eq!(*shared, plain(&[0], seq(8, 8)));
    for (arm, index) in arms.iter().zip(0..) {
        assert_eq!(
            arm.nodes,
            [fixed(seq(0, 8), 0xff, index.into(), Role::Tag), plain(&[1, index], seq(16, 4))]
        );
    }
}

#[test]
fn the_arms_of_a_join_stay_whole() {
    let arm = |code| vec![constant(0..2, code), factor(2..6, 0, 0), piece(7..8, Source::Ignored)];
    let laid = nodes(&term("Sum(Prod(u4), Prod(i4))"), join(8, None, [arm(1), arm(2)]));
    let [Node::Choice { arms, .. }] = &laid[..] else { panic!("{laid:?}") };
    let word = |mask, value, role| fixed(abs(0, 8), mask, value, role);
    let padding = word(0x40, 0, Role::Padding);
    let ignored = word(0x80, 0, Role::Ignored);
    assert_eq!(arms[1].nodes, [word(3, 2, Role::Tag), padding, ignored, plain(&[1, 0], abs(2, 4))]);
}

#[test]
fn the_constants_of_a_word_are_one_mask_up_to_128_bits() {
    let word = |width| {
        let pieces = [constant(0..2, 1), factor(2..6, 0, 0), constant(6..128, 3)];
        nodes(&term("Prod(u4)"), place(width, pieces))
    };
    assert_eq!(word(128), [fixed(abs(0, 128), !0x3c, 0xc1, Role::Constant), plain(&[0], abs(2, 4))]);
    assert_eq!(word(129).len(), 4);
}

#[test]
fn gaps_are_found_between_pieces_whose_place_or_width_is_not_known() {
    let source = Term::prod([leaf("Three"), leaf("Never") + Term::one(), uint(1)]);
    let n = Opaque::new("N");
    let whole = |index: usize, at: Num| {
        let width = source.children()[index].size().unwrap();
        Piece { at, width, source: Source::Factor { index, from: 0 }, mark: None }
    };
    let after_known = [factor(0..1, 2, 0), whole(0, Num::constant(n.clone())), whole(1, 6.into())];
    nodes(&source, place(24, after_known));
    for first in [1.into(), Num::constant(n)] {
        nodes(&source, place(24, [whole(0, first), whole(1, 6.into()), factor(20..21, 2, 0)]));
        nodes(&source, place(24, [whole(0, 20.into()), whole(1, 6.into()), factor(2..3, 2, 0)]));
    }
}

#[test]
fn padding_that_touches_is_one_node() {
    let padded = Derivation::pad_right(term("Prod(u3, [u2; 4], u5)")) >> Derivation::pad_left(uint(2));
    let zeros = |at| Node::Padding { at, ignored: false };
    assert_eq!(nodes(&uint(4), padded), [zeros(seq(0, 2)), plain(&[], seq(2, 4)), zeros(seq(6, 16))]);
}

#[test]
fn an_arm_without_values_keeps_its_tag_from_the_catch_all() {
    let arms = [(tag(1), uint(2)), (tag(5), Term::zero()), (catch_all(), uint(3) * Term::one())];
    let by_tags = nodes(&Term::tagged(3.into(), true, arms), Derivation::Refl);
    let tagged = |value: u128| vec![piece(0..3, Source::Tag(value.into()))];
    let words = join(3, Some(2), [tagged(1), tagged(5), vec![factor(0..3, 0, 0)]]);
    let by_words = nodes(&term("Sum(Prod(), Prod(0), Prod(u3))"), Derivation::Trans(vec![words.into()]));
    for (laid, at) in [(by_tags, seq(0, 3)), (by_words, abs(0, 3))] {
        let [Node::Choice { arms, direct: true, .. }] = &laid[..] else { panic!("{laid:?}") };
        let kinds: Vec<_> =
            arms.iter().map(|arm| (arm.is_live(), arm.is_reserved(), arm.catch_all)).collect();
        assert_eq!(kinds, [(true, false, false), (false, true, false), (true, false, true)]);
        assert_eq!(arms[1].nodes, [Node::Live(0.into()), fixed(at, 7, 5, Role::Tag)]);
    }
}

#[test]
fn a_type_without_values_is_dead_and_takes_no_bits() {
    let layout = Layout::of(&checked(&Term::zero(), &Rule::Absurd(uint(8)).into()), Padding::Check).unwrap();
    assert!(layout.bits().is(0) && Node::is_dead(layout.nodes()));
    for empty in ["0", "u8 * 0", "[0; 2]"] {
        assert_eq!(nodes(&term(empty), Derivation::Refl), [Node::Live(0.into())]);
    }
    let laid = nodes(&term("Sum(0, u1, u2)"), Derivation::Refl);
    let [Node::Choice { arms, .. }] = &laid[..] else { panic!("{laid:?}") };
    assert!(!arms[0].is_live() && !arms[0].is_reserved());
}

#[test]
fn a_product_of_sums_grows_with_its_type_and_not_with_its_cases() {
    let mut rng = Rng::with_seed(5);
    let env = Environment::new();
    for program in [Prog::refl(), Prog::tight(), Prog::compact(), Prog::dense()] {
        let laid = |sums| run(&program, &Term::prod(vec![term("Sum(1, u2, bool)"); sums]));
        let size = |sums| count(Layout::of(&laid(sums), Padding::Check).unwrap().nodes());
        assert!(size(40) <= 20 * size(2));
        assert!(assert_as_oracle(&mut rng, &env, &laid(40), 1));
    }
}

#[test]
fn a_case_moves_back_in_when_it_is_factored_out() {
    let source = term("u8 * (u4 + i4)");
    let there_and_back = Derivation::from(Axiom::Distr) >> Derivation::from(Axiom::Distr).sym();
    assert_eq!(nodes(&source, there_and_back), nodes(&source, Derivation::Refl));
}

#[test]
fn too_many_cases_are_refused() {
    // Each swap visits the 100 cases of the sum.
    let swapped = |times| {
        let swaps = Derivation::Trans(vec![Axiom::CommAdd.into(); times]);
        let steps = Derivation::from(Axiom::Sum(None)) >> swaps;
        Layout::of(&checked(&Term::sum(vec![Term::one(); 100]), &steps), Padding::Check)
    };
    assert!(swapped(10).is_ok());
    assert!(swapped(4001).is_err_and(|error| error.to_string().contains("too many cases")));
}

#[test]
fn an_array_that_was_rolled_up_cannot_be_dense() {
    let rolled = |rule: Rule| Derivation::from(Axiom::Unroll).sym() >> rule.into();
    let source = Term::prod(vec![fin(3); 3]);
    nodes(&source, rolled(Rule::ShiftCodes));
    let error = Layout::of(&checked(&source, &rolled(Rule::MulCodes)), Padding::Check).unwrap_err();
    assert!(error.to_string().contains("cannot be dense"), "{error}");
}

#[test]
fn nodes_say_which_parts_of_the_value_they_hold() {
    let laid = nodes(&term("Prod(u1, [u2 + u3; 2])"), Derivation::Refl);
    assert_eq!(
        laid.iter().map(Node::place).collect::<Vec<_>>(),
        [Some(&Place(vec![0])), Some(&Place(vec![1]))]
    );
    let inner = Place(vec![1, Place::EACH, 1]);
    let holds = |node: &Node| node.any(&mut |node| node.place() == Some(&inner));
    assert_eq!(laid.iter().map(holds).collect::<Vec<_>>(), [false, true]);
    assert!(inner.is_in(&Place(vec![1])) && !inner.is_in(&Place(vec![0])));
}

#[test]
fn the_outermost_arms_share_their_padding() {
    let laid = nodes(&term("u4 + i4"), Derivation::pad_right(uint(3)) + Derivation::pad_right(uint(3)));
    let [Node::Padding { at, .. }, Node::Choice { .. }] = &laid[..] else { panic!("{laid:?}") };
    assert_eq!(*at, seq(12, 3));
}

#[test]
fn a_case_moves_back_under_a_tag_that_its_arms_share() {
    let source = term("u1 + u2 + u3");
    let there_and_back = Derivation::from(Axiom::AssocAdd) >> Derivation::from(Axiom::AssocAdd).sym();
    assert_eq!(nodes(&source, there_and_back), nodes(&source, Derivation::Refl));
}

#[test]
fn an_empty_array_of_padding_has_no_node() {
    let padded = Derivation::pad_left(leaf("Three").array(0.into()));
    assert_eq!(nodes(&uint(4), padded), [plain(&[], seq(0, 4))]);
}

#[test]
fn constants_go_through_the_steps_that_leaves_do() {
    let by = |rule: Rule| Derivation::from(rule);
    for step in [Derivation::Refl, by(Rule::Bit), by(Rule::Code), Axiom::BoolSum.into()] {
        nodes(&term("1 + 1"), Derivation::from(Axiom::BoolSum).sym() >> step.clone());
        nodes(&Term::one(), by(Rule::Point(term("bool"))) >> step);
    }
    for padding in ["char", "NonZeroU8", "u3"] {
        for step in [Derivation::Refl, by(Rule::Code), by(Rule::Rank)] {
            nodes(&Term::one(), by(Rule::Point(term(padding))) >> step);
        }
    }
}

#[test]
fn an_unrolled_array_gives_each_element_its_own_place() {
    for element in ["u2", "Sum(1, u1, [u2; 2])", "Prod(bool, Sum(1, 1, u1), [Three; 2])"].map(term) {
        for program in [Prog::refl(), Prog::compact(), Prog::dense()] {
            let each = program.run(&element, &Default::default()).unwrap().derivation().clone();
            let unrolled = Derivation::Cong(Operator::Each, vec![each]) >> Axiom::Unroll.into();
            nodes(&element.clone().array(3.into()), unrolled);
        }
    }
}

#[test]
fn the_digits_of_a_number_are_inside_it() {
    let laid = nodes(&(fin(3) * fin(5)), Rule::MulCodes);
    let [number @ Node::Number { selects: false, .. }] = &laid[..] else { panic!("{laid:?}") };
    assert_eq!(number.lists(), [[plain(&[0], abs(0, 2))], [plain(&[1], abs(0, 3))]]);
    // Powers of two need no arithmetic.
    let fields = nodes(&(fin(4) * fin(8)), Rule::MulCodes);
    assert_eq!(fields, [plain(&[0], abs(0, 2)), plain(&[1], abs(2, 3))]);
    assert!(matches!(nodes(&fin(4).array(3.into()), Rule::MulCodes)[..], [Node::Array { .. }]));
}

#[test]
fn a_piece_that_turns_out_to_have_no_width_starts_no_gap() {
    let mut env = Environment::new();
    env.define(Opaque::new("Unit"), support::define(&env, &Term::one(), Derivation::Refl));
    let empty = Piece { width: leaf("Unit").size().unwrap(), ..factor(1..1, 0, 0) };
    let word = checked(&term("Prod(Unit, u4)"), &place(8, [empty, factor(0..4, 1, 0)]).into());
    assert!(assert_as_oracle(&mut Rng::with_seed(6), &env, &word, 3));
}

#[test]
fn tags_of_different_sums_do_not_make_a_choice_direct() {
    // The left factor is padding in one arm and data in the other, so their first tags differ in place.
    let padded = (Derivation::from(Rule::Point(term("1 + 1"))) * Derivation::Refl) + Derivation::Refl;
    let codes = || (Derivation::from(Rule::Code) + Rule::Code.into()) >> Rule::AddCodes.into();
    let steps = padded >> Derivation::from(Axiom::Distr).sym() >> (codes() * codes());
    let laid = nodes(&term("1 * 1 + (1 + 1) * 1"), steps >> Rule::ShiftCodes.into());
    assert!(matches!(laid[..], [Node::Choice { direct: false, .. }]), "{laid:?}");
}

#[test]
fn redirecting_changes_only_the_step_after_the_outer_place() {
    for (before, after) in [(&[1, 0, 2][..], &[1, 7, 2][..]), (&[1], &[1]), (&[0, 0], &[0, 0])] {
        let mut node = plain(before, seq(0, 1));
        node.redirect(&Place(vec![1]), 7);
        assert_eq!(node, plain(after, seq(0, 1)));
    }
}

#[test]
fn a_factor_of_no_bits_needs_no_piece_and_has_no_node() {
    assert_eq!(nodes(&term("Prod(1, u4)"), place(4, [factor(0..4, 1, 0)])), [plain(&[1], abs(0, 4))]);
}

#[test]
fn a_fin_that_is_padding_is_zeros() {
    assert_eq!(nodes(&Term::one(), Rule::Point(fin(5))), [Node::Padding { at: abs(0, 3), ignored: false }]);
}

#[test]
fn codes_that_double_at_each_step_meet_the_limit() {
    let code = || Derivation::from(Rule::Code);
    let arm = |swap: Derivation| (Derivation::Refl * code()) >> swap >> Rule::ShiftCodes.into();
    let mut source = uint(1);
    let mut steps = code();
    for _ in 0..40 {
        source = source * (uint(1) + uint(1));
        let arms = arm(Derivation::Refl) + arm(Axiom::CommMul.into());
        steps = (steps * Derivation::Refl) >> Axiom::Distr.into() >> arms >> Rule::AddCodes.into();
    }
    let error = Layout::of(&checked(&source, &steps), Padding::Check).unwrap_err();
    assert!(error.to_string().contains("too many cases"), "{error}");
}

#[test]
fn a_reserved_tag_lies_where_the_raw_value_does_and_not_with_the_payload() {
    let tagged = |value: u128| vec![piece(4..7, Source::Tag(value.into()))];
    let words = join(7, Some(1), [tagged(5), vec![factor(0..4, 1, 0), factor(4..7, 0, 0)]]);
    let laid = nodes(&term("Sum(Prod(0), Prod(u3, u4))"), words);
    let [Node::Choice { arms, .. }] = &laid[..] else { panic!("{laid:?}") };
    assert_eq!(arms[0].nodes, [Node::Live(0.into()), fixed(abs(4, 3), 7, 5, Role::Tag)]);
}

#[test]
fn a_sum_of_arms_without_values_is_no_choice() {
    let laid = nodes(&term("Sum(Sum(0, 0), u1, u2)"), Derivation::Refl);
    let [Node::Choice { arms, .. }] = &laid[..] else { panic!("{laid:?}") };
    assert_eq!(arms[0].nodes, [Node::Live(0.into())]);
}

#[test]
fn a_gap_between_known_pieces_is_known_beside_a_piece_that_is_not() {
    let three = Piece { width: leaf("Three").size().unwrap(), ..factor(6..6, 0, 0) };
    let laid = nodes(&term("Prod(Three, u1)"), place(8, [factor(2..3, 1, 0), three]));
    assert_eq!(laid[0], fixed(abs(0, 8), 0b11, 0, Role::Padding));
}
