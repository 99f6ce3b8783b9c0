//! Reads and writes H.264's sequence parameter sets, against deku and h264-reader.

#[allow(dead_code)]
#[path = "../../../tests/bit_stream/h264/example.rs"]
mod example;
#[path = "../../src/meter.rs"]
mod meter;
#[allow(dead_code)]
#[path = "../../../tests/bit_stream/h264/syntax.rs"]
mod syntax;
#[allow(dead_code)]
#[path = "../../src/table.rs"]
mod table;

mod contest;
#[cfg(feature = "peers")]
mod in_deku;
#[cfg(feature = "peers")]
mod in_h264_reader;
mod ours;

use std::process::ExitCode;
use std::{env, fs, path::Path};

use crate::contest::{Contest, POOL};
use crate::meter::Meter;
use crate::table::OURS;

const USAGE: &str = "\
usage: [RIG_REP_VECTORS=/FOLDER] cargo run --release --manifest-path benches/Cargo.toml -p sps \
[-- --instructions]";

fn main() -> ExitCode {
    run(&env::args().skip(1).collect::<Vec<_>>()).unwrap_or_else(|message| {
        eprintln!("error: {message}\n\n{USAGE}");
        ExitCode::FAILURE
    })
}

fn run(args: &[String]) -> Result<ExitCode, String> {
    if let Some(unknown) = args.iter().find(|arg| *arg != "--instructions") {
        return Err(format!("`{unknown}` is no option"));
    }

    let rng = &mut fastrand::Rng::with_seed(0);
    let random: Vec<_> = (0..POOL).map(|_| syntax::sample(rng).bytes).collect();
    let rows = env::var_os("RIG_REP_VECTORS").map(|folder| rows(folder.as_ref())).transpose()?;
    let real = rows.map(|rows| Vec::from_iter((0..POOL).map(|_| rows[rng.usize(..rows.len())].clone())));

    meter::with_meter(!args.is_empty(), args, |meter| {
        println!("Each cell is the ratio to {OURS}, then {} per set.", meter.unit());
        if let Some(real) = &real {
            compare("Sets from x264", real, meter);
        }
        compare("Random sets, with every branch of the syntax", &random, meter);
    })
}

/// The sets in the table of vectors, without their escapes.
fn rows(folder: &Path) -> Result<Vec<Vec<u8>>, String> {
    let path = folder.join("h264-sps.tsv");
    let text =
        fs::read_to_string(&path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    let set = |line: &str| {
        let hex = line.split('\t').nth(1)?;
        let bytes = (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(hex.get(at..at + 2)?, 16).ok());
        Some(example::annex_b::unescape(&bytes.collect::<Option<Vec<u8>>>()?))
    };
    let sets: Option<Vec<_>> = text.lines().skip(1).map(set).collect();
    sets.filter(|sets| !sets.is_empty()).ok_or_else(|| format!("{} is no table of sets", path.display()))
}

fn compare(title: &str, sets: &[Vec<u8>], meter: &Meter) {
    let mut contest = Contest::new(title, sets);
    contest.enter::<example::sps::Sps>(OURS);
    #[cfg(feature = "peers")]
    {
        contest.enter::<in_h264_reader::Unit>("h264-reader");
        contest.enter::<in_deku::Sps>("deku");
    }
    contest.table.run(meter);
}
