//! Decodes and executes RISC-V code through derived enums, against a `match` on the bits.
//!
//! It is a package of its own, since its 806 instructions are slow to compile.

#[path = "../../subjects/src/types/instr.rs"]
mod instr;
#[path = "../../src/meter.rs"]
mod meter;
#[path = "../../src/table.rs"]
#[allow(dead_code)]
mod table;

mod by_hand;
mod contest;
mod derived;
#[cfg(has_vectors)]
#[allow(dead_code, non_camel_case_types, clippy::all)]
mod generated {
    include!(concat!(env!("OUT_DIR"), "/generated.rs"));
}
mod hart;
mod operands;
mod programs;

use std::process::ExitCode;

use crate::contest::{Contest, Emulator};
use crate::meter::Meter;
use crate::programs::Program;

const USAGE: &str = "\
usage: RIG_REP_VECTORS=/FOLDER cargo run --release --manifest-path benches/Cargo.toml -p emulator \
[-- --instructions]";

/// The emulator with this `step`, which is inlined into a loop of its own.
macro_rules! emulator {
    ($name:literal, $step:path, $decoded:ty) => {
        Emulator {
            name: $name,
            run: |code, state| {
                hart::run(
                    code,
                    state,
                    #[inline(always)]
                    |hart, word| $step(hart, word),
                )
            },
            bytes: size_of::<$decoded>(),
        }
    };
}

fn main() -> ExitCode {
    run(&std::env::args().skip(1).collect::<Vec<_>>()).unwrap_or_else(|message| {
        eprintln!("error: {message}\n\n{USAGE}");
        ExitCode::FAILURE
    })
}

fn run(args: &[String]) -> Result<ExitCode, String> {
    if let Some(unknown) = args.iter().find(|arg| *arg != "--instructions") {
        return Err(format!("`{unknown}` is no option"));
    }
    if cfg!(not(has_vectors)) {
        return Err("this needs rv64.tsv and rv64-all.tsv, which are not in the repository".into());
    }
    let programs = [
        Program::compiled(),
        Program::library()?,
        #[cfg(has_vectors)]
        Program::of_all(generated::ENCODINGS),
    ];
    meter::with_meter(!args.is_empty(), args, |meter| {
        println!("Each cell is the ratio to the first row, then {} per emulated instruction.", meter.unit());
        rv64im(&programs[..2], meter);
        #[cfg(has_vectors)]
        all(&programs, meter);
    })
}

fn rv64im(programs: &[Program], meter: &Meter) {
    let emulators = &[
        emulator!("a `match` on the bits", by_hand::step, u32),
        emulator!("one enum", derived::step, instr::Instr),
        emulator!("one enum, through `map_err`", derived::step_by_map_err, instr::Instr),
        #[cfg(has_vectors)]
        emulator!("an enum for each extension", generated::i_and_m::step, generated::i_and_m::Instr),
        #[cfg(has_vectors)]
        emulator!("the same, with `#[repr(u8)]`", generated::with_repr::step, generated::with_repr::Instr),
    ];
    Contest { title: "RV64IM", emulators, programs, encodings: &instr::Instr::ENCODINGS }.run(meter);
}

#[cfg(has_vectors)]
fn all(programs: &[Program], meter: &Meter) {
    use generated::{ENCODINGS, by_extension, flat, on_bits};

    let emulators = &[
        emulator!("a `match` on the bits", on_bits::step, u32),
        emulator!("one enum", flat::step, flat::Instr),
        emulator!("an enum for each extension", by_extension::step, by_extension::Instr),
    ];
    let title = &format!("All {} instructions", ENCODINGS.len());
    Contest { title, emulators, programs, encodings: ENCODINGS }.run(meter);
}
