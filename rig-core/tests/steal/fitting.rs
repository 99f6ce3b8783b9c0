//! Which sums fit, against Kraft's inequality, and the numbers in the error for the others.

use crate::seats::tiny_sums;
use crate::sums::{Arm, Outcome, Sum};
use crate::support::{Floor, Kraft, rounds};
use fastrand::Rng;
use rig_rep_core::model::{Definition, check};
use rig_rep_core::shared::arith::steal::{Pointing, fits};

fn random_sums(seed: u64, count: usize) -> impl Iterator<Item = Sum> {
    let mut rng = Rng::with_seed(seed);
    let words = [(6, false), (16, false), (32, false), (64, false), (64, true)];
    let words = words.into_iter().cycle().take(rounds(count));
    words.map(move |(word_bits, is_split)| Sum::random(&mut rng, word_bits, is_split))
}

/// Whether some number of further bits makes the arms fit. None does if there are more arms than words.
fn can_be_helped(kraft: &Kraft) -> bool {
    kraft.with_more_bits(u32::MAX).fits()
}

#[test]
fn a_sum_fits_exactly_when_kraft_allows_it() {
    let full = Floor::new("sums that are exactly full", 1);
    let refused = Floor::new("sums that do not fit", 20);
    for sum in tiny_sums(3).into_iter().chain(random_sums(1, 5000)) {
        let slack = sum.kraft(sum.float()).slack();
        assert_eq!(fits(&sum.input()), slack.is_some(), "{sum:?}");
        full.count(slack == Some(0));
        refused.count(slack.is_none());
    }
}

#[test]
fn a_sum_with_a_word_to_spare_gets_one() {
    let roomy = Floor::new("sums with room that want a spare word", 10);
    for sum in random_sums(2, 3000) {
        let slack = sum.kraft(sum.float()).slack();
        if roomy.count(sum.wants_spare && slack > Some(0)) {
            assert!(matches!(sum.planned(), Outcome::Seated { spare: 1.., .. }), "{sum:?}");
        }
    }
}

#[test]
fn the_bits_that_an_error_asks_for_are_just_enough() {
    let refused = Floor::new("sums that more bits would help", 20);
    let lost_floats = Floor::new("floats that leave too few words", 1);
    for sum in tiny_sums(2).into_iter().chain(random_sums(3, 5000)) {
        let float = sum.float().filter(|&float| can_be_helped(&sum.kraft(Some(float))));
        let kraft = sum.kraft(float);
        let Outcome::Misfit { guilty, needed, free } = sum.planned() else {
            assert!(sum.kraft(sum.float()).fits(), "{sum:?}");
            refused.count(false);
            continue;
        };
        if !refused.count(can_be_helped(&kraft)) {
            continue;
        }
        lost_floats.count(float != sum.float());

        assert_eq!(free, sum.word_bits - sum.varying_bits(&sum.arms[guilty]), "{sum:?}");
        assert!(needed > free && needed >= sum.arms[guilty].field_bits(), "{sum:?}");
        assert!(kraft.with_more_bits(needed - free).fits(), "{needed} bits are too few for {sum:?}");
        assert!(!kraft.with_more_bits(needed - free - 1).fits(), "{needed} bits are too many for {sum:?}");

        let bits = |arm: usize| sum.arms[arm].field_bits() + sum.varying_bits(&sum.arms[arm]);
        let tagged = (0..sum.arms.len()).filter(|arm| Some(*arm) != float);
        assert_eq!(tagged.rev().max_by_key(|arm| bits(*arm)), Some(guilty), "{sum:?}");
    }
}

/// The checker's message, whether it gives that at once or leaves a condition.
fn message(sum: &Sum) -> Option<String> {
    match check(&sum.term(), &sum.rule().into()) {
        Ok(checked) => {
            let definition = Definition::new(&checked, &sum.environment()).unwrap();
            definition.conditions().err().map(|error| error.to_string())
        }
        Err(error) => Some(error.to_string()),
    }
}

#[test]
fn the_checker_says_what_the_plan_found() {
    let refused = Floor::new("sums that do not fit", 20);
    for sum in random_sums(4, 300).filter(|sum| sum.arms.len() < 20) {
        let outcome = sum.planned();
        refused.count(matches!(outcome, Outcome::Misfit { .. }));
        let Outcome::Misfit { guilty, needed, free } = outcome else {
            assert_eq!(message(&sum), None, "{sum:?}");
            continue;
        };

        let fields = sum.arms[guilty].field_bits();
        let shares = format!("{fields} for its fields and {} for a tag", needed - fields);
        let wanted = if sum.arms[guilty].has_pointer() {
            [format!("needs {needed} bits beside its pointer, {shares}"), format!("leaves {free}\n")]
        } else {
            [format!("needs {needed} bits, {shares}"), format!("the word has {free}\n")]
        };
        let message = message(&sum).unwrap_or_else(|| panic!("the checker accepts {sum:?}"));
        assert!(wanted.iter().all(|part| message.contains(part)), "{message}\nlacks {wanted:?}");
    }
}

const POINTER: Arm = Arm { pointing: Pointing::Always, low_zeros: 3, count: 1 };

/// The codes of a `OneNan<f64>`.
const FLOAT: Arm = Arm { count: 0xfff1 << 48, ..plain(0) };

const fn plain(bits: u32) -> Arm {
    Arm { pointing: Pointing::Never, low_zeros: 0, count: 1 << bits }
}

/// Each is from the manual, with a change that is one too many.
#[test]
fn the_manuals_cases_fit() {
    let optional = Arm { pointing: Pointing::Optionally, ..POINTER };
    let cases = [
        (64, vec![POINTER; 7], POINTER, Arm { count: 2, ..POINTER }),
        (64, [vec![POINTER; 7], vec![plain(32); 200]].concat(), plain(32), POINTER),
        (64, vec![plain(63), POINTER, POINTER, POINTER], POINTER, Arm { count: 2, ..POINTER }),
        (64, vec![], Arm { count: 8, ..POINTER }, Arm { count: 9, ..POINTER }),
        (64, vec![], Arm { count: 4, ..optional }, Arm { count: 5, ..optional }),
        (48, [vec![FLOAT], vec![POINTER; 119]].concat(), POINTER, Arm { count: 2, ..POINTER }),
        (48, vec![FLOAT, POINTER], plain(50), plain(51)),
    ];
    for (pointer_bits, arms, last, too_large) in cases {
        for (last, should_fit) in [(last, true), (too_large, false)] {
            let arms = [&arms[..], &[last]].concat();
            let sum = Sum { word_bits: 64, pointer_bits, is_split: false, wants_spare: true, arms };
            assert_eq!(fits(&sum.input()), should_fit, "{sum:?}");
        }
    }
}
