//! The tree of tables, against testing each case's mask.

#[path = "support/floor.rs"]
mod floor;

use fastrand::Rng;
use floor::Floor;
use rig_rep_core::shared::disjoint::Case;
use rig_rep_core::shared::switch::{Builder, MAX_ENTRIES, UNSURE};

/// Splits a word on runs of its free bits until there are `count`, which are therefore disjoint.
fn disjoint_cases(rng: &mut Rng, bits: u32, count: usize, variants: usize) -> Vec<Case> {
    let mut cases = vec![Case::BLANK];
    for _ in 0..4 * count {
        let which = rng.usize(..cases.len());
        let width = rng.u32(1..5);
        let low = rng.u32(..=bits - width);
        let run = ((1 << width) - 1) << low;
        if cases.len() < count && cases[which].mask & run == 0 {
            let Case { mask, value, .. } = cases.swap_remove(which);
            for number in (0..1 << width).filter(|number| *number < 2 || rng.bool()).collect::<Vec<u128>>() {
                cases.push(Case {
                    mask: mask | run,
                    value: value | number << low,
                    variant: rng.usize(..variants),
                });
            }
        }
    }
    cases
}

#[test]
fn a_word_of_any_case_leads_to_its_variant() {
    let sure = Floor::new("switches that are always sure", 30);
    let unsure = Floor::new("switches that are not", 10);
    let deep = Floor::new("switches with three levels", 10);
    let mut rng = Rng::with_seed(0);
    for _ in 0..400 {
        let bits = rng.choice([9, 16, 32, 33, 64]).unwrap();
        let count = rng.choice([2, 5, 30, 300]).unwrap();
        let variants = rng.choice([2, 5, 300]).unwrap();
        let mut cases = disjoint_cases(&mut rng, bits, count, variants);
        if rng.u8(..4) == 0 {
            // Only the values of their fields could tell this from the case that it is made of.
            cases.push(Case { variant: rng.usize(..variants), ..*rng.choice(&cases).unwrap() });
        }

        let room = rng.choice([1 << 10, MAX_ENTRIES]).unwrap();
        let mut entries = vec![0; room];
        let Some(switch) = Builder::switch(&mut cases.clone(), variants, &mut entries) else {
            assert!(cases.iter().all(|case| case.variant == cases[0].variant), "{cases:x?} has no switch");
            continue;
        };
        let is_sure = sure.count(switch.is_sure());
        unsure.count(!is_sure);
        deep.count(switch.depth >= 2);
        for case in cases.repeat(8) {
            let word = case.value as u64 | rng.u64(..) & !case.mask as u64;
            let found = switch.variant(word);
            assert!(
                found as usize == case.variant || (found == UNSURE && !is_sure),
                "{word:#x} gives {found}"
            );

            let found = switch.variant(rng.u64(..));
            assert!(found as usize <= variants || (found == UNSURE && !is_sure));
        }
    }
}
