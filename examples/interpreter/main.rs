//! An interpreter for a small Lisp, whose values take 8 bytes: floats, and strings and lists on the heap.
//!
//! `value.rs` is the part to read. The rest is what any interpreter would have.

#![forbid(unsafe_code)]

mod builtins;
mod compile;
mod list;
mod machine;
mod program;
mod read;
mod value;

use std::process::ExitCode;
use std::{env, fs, io, path::PathBuf};

const SAMPLE: &str = include_str!("sample.lisp");

const USAGE: &str = "usage: interpreter [FILE]
Runs the program in a UTF-8 file, or else this sample, which shows all of the language.";

fn run(arguments: &[PathBuf]) -> Result<(), String> {
    let source = match arguments {
        [] => {
            println!("Each value takes {} bytes.", size_of::<value::Word>());
            SAMPLE.into()
        }
        [flag] if flag.as_os_str() == "--help" || flag.as_os_str() == "-h" => {
            println!("{USAGE}\n\n{SAMPLE}");
            return Ok(());
        }
        [path] => {
            fs::read_to_string(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?
        }
        _ => return Err(USAGE.into()),
    };
    machine::run(&compile::compile(&source)?, &mut io::stdout())
}

fn main() -> ExitCode {
    let arguments: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    match run(&arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            // A message may quote the program, which must not control the terminal.
            eprintln!(
                "error: {}",
                error.replace(|letter: char| letter.is_control() && letter != '\n', "\u{fffd}")
            );
            ExitCode::FAILURE
        }
    }
}
