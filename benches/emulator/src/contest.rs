//! Measures some emulators against the first, once they have all agreed with it.

use std::hint::black_box;

use fastrand::Rng;

use crate::hart::{End, State, Stop};
use crate::meter::Meter;
use crate::operands::{imm_b, imm_i, imm_j};
use crate::programs::{Program, any_word, start};
use crate::table::Table;

/// How many words of each instruction are tried alone, and then again with each bit flipped.
const SAMPLES: usize = 4;

#[derive(Clone, Copy)]
pub struct Emulator {
    pub name: &'static str,
    pub run: fn(&[u32], &mut State) -> End,
    /// The size of a decoded instruction.
    pub bytes: usize,
}

pub struct Contest<'a> {
    pub title: &'a str,
    pub emulators: &'a [Emulator],
    pub programs: &'a [Program],
    /// The mask and the value of each instruction's constant bits.
    pub encodings: &'a [(u32, u32)],
}

impl Contest<'_> {
    pub fn run(&self, meter: &Meter) {
        // Callgrind would take minutes over this.
        if !meter.is_exact() {
            self.check_single_words();
        }
        let mut table = Table::against(self.emulators[0].name, self.title);
        for program in self.programs {
            for pass in 0..program.passes.len() {
                let (end, state) = self.agreed(&program.passes[pass], &start(pass), program.name);
                assert_eq!(end.stop, Stop::Call, "{} stops early", program.name);
                program.check_result(&state);
            }
            for emulator in self.emulators {
                table.cell(emulator.name, program.name, move |pass, meter| {
                    let code = &program.passes[pass % program.passes.len()];
                    let mut state = start(pass);
                    let mut retired = 0;
                    let cost =
                        meter.measure(1, || retired = black_box(emulator.run)(code, &mut state).retired);
                    cost / retired as f64
                });
            }
        }
        for emulator in self.emulators {
            table.row(emulator.name, emulator.bytes as f64);
        }
        table.run(meter);
    }

    /// The end that every emulator comes to.
    fn agreed(&self, code: &[u32], before: &State, what: &str) -> (End, State) {
        let outcome = |emulator: &Emulator| {
            let mut state = before.clone();
            ((emulator.run)(code, &mut state), state)
        };
        let expected = outcome(&self.emulators[0]);
        for emulator in &self.emulators[1..] {
            assert!(outcome(emulator) == expected, "{} disagrees about {what}", emulator.name);
        }
        expected
    }

    /// All must make the same checks, and refuse just the words that are no instruction.
    fn check_single_words(&self) {
        let mut rng = Rng::with_seed(1);
        let before = start(0);
        for encoding in self.encodings.repeat(SAMPLES) {
            let valid = any_word(encoding, &mut rng);
            for word in (0..32).map(|bit| valid ^ 1 << bit).chain([valid]) {
                if may_jump_to_itself(word) {
                    continue;
                }
                let (end, _) = self.agreed(&[word], &before, &format!("{word:#010x}"));
                let is_listed = self.encodings.iter().any(|(mask, value)| word & mask == *value);
                assert_eq!(end.stop != Stop::Illegal, is_listed, "{word:#010x}");
            }
        }
    }
}

/// Whether a program of this word alone may never end. A register is either zero or random.
fn may_jump_to_itself(word: u32) -> bool {
    let offset = match word & 0x7f {
        0x63 => imm_b(word),
        0x67 => imm_i(word),
        0x6f => imm_j(word),
        _ => return false,
    };
    (-4..4).contains(&offset)
}
