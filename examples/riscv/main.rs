//! Disassembles RV64IM and the compressed integer instructions.

mod code;
#[path = "../input/explain.rs"]
mod explain;
#[path = "../input/mod.rs"]
mod input;
mod listing;
mod print;
mod types;

use code::Code;
use listing::{binary, hex, word};
use rig_rep::{prelude::*, wire::List};
use std::process::ExitCode;
use types::{Compressed, Instr};

const USAGE: &str = "usage: riscv [WORD... | --hex FILE | --binary FILE | --explain FILE | --layout]
Disassembles hex words, from standard input if none are given, or raw little-endian code.
`--explain` prints each field of raw code.";

const SAMPLE: &str = "
    4781 c599 00053703 97ba 0521 15fd f9fd  # adds up the a1 numbers at a0
    02c78533 8082                           # and returns the sum times a2
";

/// Whether an argument is an unknown option or a path, and so was not meant as a hex word.
fn is_option_or_path(argument: &str) -> bool {
    argument.starts_with('-') || argument.contains(['.', '/'])
}

fn disassemble_argument(text: &str) -> Result<String, String> {
    word(text).map_err(|cause| format!("`{text}`: {cause}"))
}

fn main() -> ExitCode {
    let arguments = input::arguments();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let results = match arguments[..] {
        ["-h" | "--help"] => Ok(vec![Ok(USAGE.into())]),
        ["--layout"] => Ok(vec![Ok(format!("{}\n\n{}", Instr::LAYOUT, Compressed::LAYOUT))]),
        ["--binary", path] => input::read(path).and_then(binary),
        ["--explain", path] => return explain::print::<List<Code>>(&input::read(path)),
        ["--hex", path] => input::text(Some(path), SAMPLE).map(hex),
        [] => input::text(None, SAMPLE).map(hex),
        _ if arguments.iter().copied().any(is_option_or_path) => Err(USAGE.into()),
        _ => Ok(arguments.into_iter().map(disassemble_argument).collect()),
    };
    input::report(results)
}
