//! Times every contestant on every workload, and prints Markdown tables.

mod data;
mod meter;
mod table;
mod workload;

use std::process::ExitCode;

use workload::WORKLOADS;

const USAGE: &str = "\
usage: cargo run --release --manifest-path benches/Cargo.toml -- [--instructions] [FILTER]...

  FILTER          run only the workloads whose names contain it
  --instructions  count instructions with valgrind, in place of time

Before the `--`, `--no-default-features` leaves out the other crates.";

fn main() -> ExitCode {
    match run(&std::env::args().skip(1).collect::<Vec<_>>()) {
        Ok(code) => code,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}

fn run(args: &[String]) -> Result<ExitCode, String> {
    let names = Vec::from_iter(WORKLOADS.iter().map(|(name, _)| *name));
    let usage = format!("{USAGE}\nThe workloads are: {}.", names.join(", "));
    let mut filters = Vec::new();
    let mut instructions = false;
    for arg in args.iter().map(String::as_str) {
        match arg {
            "--instructions" => instructions = true,
            "--help" | "-h" => {
                println!("{usage}");
                return Ok(ExitCode::SUCCESS);
            }
            _ if WORKLOADS.iter().any(|(name, _)| name.contains(arg)) => filters.push(arg),
            _ => {
                return Err(format!("`{arg}` is neither an option nor part of a workload's name\n\n{usage}"));
            }
        }
    }
    meter::with_meter(instructions, args, |meter| {
        println!("Each cell is the ratio to the first row, then {} per element.", meter.unit());
        for (name, workload) in WORKLOADS {
            if filters.is_empty() || filters.iter().any(|filter| name.contains(filter)) {
                workload(meter);
            }
        }
    })
}
