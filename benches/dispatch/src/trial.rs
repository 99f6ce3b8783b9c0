//! The input of one member's loops, and what they cost.

use crate::Member;
use crate::callgrind::{Callgrind, Counts};
use fastrand::Rng;
use std::hint::black_box;

/// How many steps each loop takes.
const STEPS: usize = 4096;
/// Operands are mostly the variants that a `match` on two values has arms for, which are the first.
const OPERAND_VARIANTS: usize = 4;

pub struct Trial<'a> {
    callgrind: &'a mut Callgrind,
    /// Valid words, with their variants in random order.
    pub words: Vec<u128>,
    /// Two more for each step.
    pub operands: Vec<u128>,
    /// Each way to a `match`, with its instructions for a step and those of the same loop by hand.
    pub matches: Vec<(&'static str, f64, f64)>,
    /// Each loop without a `match`.
    pub moves: Vec<(&'static str, Counts)>,
}

/// The state that a loop ends in, and its instructions for each step.
#[derive(Clone, Copy)]
pub struct Outcome {
    state: u64,
    instructions: f64,
}

impl<'a> Trial<'a> {
    pub fn new(member: &Member, callgrind: &'a mut Callgrind) -> Self {
        let mut rng = Rng::with_seed(1);
        let mut draw = |variants: usize| {
            let (lowest, drawn) = member.draws[rng.usize(..variants.min(member.draws.len()))];
            lowest + (rng.u128(..) & drawn)
        };
        let words = (0..STEPS).map(|_| draw(usize::MAX)).collect();
        let operands = (0..2 * STEPS).map(|_| draw(OPERAND_VARIANTS)).collect();
        Self { callgrind, words, operands, matches: Vec::new(), moves: Vec::new() }
    }

    pub fn count<I: Copy>(&mut self, input: I, run: fn(I) -> Option<u64>) -> Outcome {
        let mut state = None;
        let counts = self.callgrind.count(STEPS, &mut || state = black_box(run)(input));
        Outcome { state: state.expect("the words are valid"), instructions: counts.instructions }
    }

    pub fn compare<I: Copy>(
        &mut self,
        way: &'static str,
        input: I,
        run: fn(I) -> Option<u64>,
        by_hand: Outcome,
    ) {
        let ours = self.count(input, run);
        assert_eq!(ours.state, by_hand.state, "`{way}` and the `match` on the bits disagree");
        self.matches.push((way, ours.instructions, by_hand.instructions));
    }

    /// Runs a loop that should not branch on the variant, and gives back its output.
    pub fn watch<I: Copy, O>(&mut self, way: &'static str, input: I, mut out: O, run: fn(I, &mut O)) -> O {
        let counts = self.callgrind.count(STEPS, &mut || black_box(run)(input, &mut out));
        self.moves.push((way, counts));
        out
    }
}
