//! The code that the emulators run.

use std::path::Path;
use std::{env, fs};

use fastrand::Rng;

use crate::hart::State;

/// A pass over shuffled code has this many instructions. Passes go round several, so that the branch
/// predictor cannot learn them.
const SHUFFLED: usize = 32_768;
const PASSES: usize = 16;

const ECALL: u32 = 0x73;
const EBREAK: u32 = 0x10_0073;
const A0: usize = 10;

/// What `guest/build` prints: the result of the same C, compiled for the host.
const NATIVE_RESULT: u64 = 0x731a_fd62_85a7_d5e4;

pub struct Program {
    pub name: &'static str,
    /// Each runs from its first word to an `ecall`.
    pub passes: Vec<Vec<u32>>,
    /// What the first pass leaves in `a0`, if another tool has said.
    result: Option<u64>,
}

impl Program {
    pub fn compiled() -> Self {
        let code = include_str!("../guest/program.hex").split_whitespace().map(hexadecimal).collect();
        Self { name: "a running program", passes: vec![code], result: Some(NATIVE_RESULT) }
    }

    /// The instructions of `rv64.tsv`, most of which come from the C and C++ libraries.
    pub fn library() -> Result<Self, String> {
        let words = words_of("rv64.tsv")?;
        Ok(Self::shuffled("library code, shuffled", |rng| words[rng.usize(..words.len())]))
    }

    /// Each of these masks and values equally often, with random operands.
    #[cfg(has_vectors)]
    pub fn of_all(encodings: &[(u32, u32)]) -> Self {
        Self::shuffled("every instruction, shuffled", |rng| {
            any_word(encodings[rng.usize(..encodings.len())], rng)
        })
    }

    fn shuffled(name: &'static str, draw: impl Fn(&mut Rng) -> u32) -> Self {
        let mut rng = Rng::with_seed(24);
        let mut pass = || {
            let mut code = Vec::new();
            while code.len() < SHUFFLED {
                push_falling_through(&mut code, draw(&mut rng));
            }
            code.push(ECALL);
            code
        };
        Self { name, passes: (0..PASSES).map(|_| pass()).collect(), result: None }
    }

    pub fn check_result(&self, state: &State) {
        assert!(self.result.is_none_or(|result| result == state.registers[A0]), "{} goes wrong", self.name);
    }
}

/// The state before a pass. The compiled program takes its seed from `a0`, so each pass has other data.
pub fn start(pass: usize) -> Box<State> {
    let mut state = Box::new(State::ZERO);
    let mut rng = Rng::with_seed(pass as u64);
    state.registers[1..].fill_with(|| rng.u64(..));
    state.registers[A0] = pass as u64 + 1;
    state
}

/// A word with these constant bits.
pub fn any_word((mask, value): (u32, u32), rng: &mut Rng) -> u32 {
    value | rng.u32(..) & !mask
}

/// Adds an instruction, so changed that the next one to run is the one after it.
fn push_falling_through(code: &mut Vec<u32>, word: u32) {
    const AUIPC_RA: u32 = 0x97;
    match word & 0x7f {
        // A branch or `jal` gets the offset 4.
        0x63 => code.push(word & 0x01ff_f07f | 4 << 7),
        0x6f => code.push(word & 0xfff | 4 << 20),
        // `jalr` goes to 8 bytes after an `auipc`, as in a far call.
        0x67 => code.extend([AUIPC_RA, word & 0x7fff | 1 << 15 | 8 << 20]),
        _ if word == ECALL || word == EBREAK => {}
        _ => code.push(word),
    }
}

/// The first column of one of the vectors.
fn words_of(name: &str) -> Result<Vec<u32>, String> {
    let folder =
        env::var_os("RIG_REP_VECTORS").ok_or(format!("RIG_REP_VECTORS must name the folder of {name}"))?;
    let path = Path::new(&folder).join(name);
    let table =
        fs::read_to_string(&path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    Ok(table.lines().skip(1).filter_map(|row| row.split('\t').next()).map(hexadecimal).collect())
}

fn hexadecimal(word: &str) -> u32 {
    u32::from_str_radix(word, 16).unwrap_or_else(|_| panic!("`{word}` is no instruction"))
}
