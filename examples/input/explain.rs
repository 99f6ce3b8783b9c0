//! What the examples print for `--explain`.

use rig_rep::wire::{Wire, explain};
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

/// Prints each field that a `T` reads from the bytes. It fails if they are no `T`, and the dump then ends
/// with the error.
pub fn print<'a, T: Wire<'a, Args = ()>>(bytes: &'a Result<Vec<u8>, String>) -> ExitCode {
    let bytes = match bytes {
        Ok(bytes) => bytes,
        Err(error) => {
            eprintln!("error: {error}");
            return ExitCode::FAILURE;
        }
    };

    // A reader such as `head` may leave early.
    let mut out = BufWriter::new(io::stdout().lock());
    let is_printed = writeln!(out, "{}", explain::<T>(bytes)).and_then(|()| out.flush()).is_ok();
    if is_printed && T::from_wire(bytes).is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
