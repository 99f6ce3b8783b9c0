//! `PackedVec` against `Vec` and against sux.
//!
//! It is a program of its own, since its ten million elements take longer than all the other workloads.

#[path = "../../meter.rs"]
mod meter;
#[path = "../../table.rs"]
#[allow(dead_code)]
mod table;

mod growth;
#[cfg(feature = "peers")]
mod integers;
mod sorts;

use std::process::ExitCode;

use crate::meter::Meter;

type Workload = fn(&Meter);

const WORKLOADS: &[(&str, Workload)] = &[
    #[cfg(feature = "peers")]
    ("sux", integers::run),
    ("sort", sorts::ordered),
    ("patterns", sorts::patterns),
    ("own_order", sorts::own_order),
    ("growth", growth::run),
];

fn main() -> Result<ExitCode, String> {
    let args: Vec<_> = std::env::args().skip(1).collect();
    let chosen: Vec<_> = args.iter().map(String::as_str).filter(|arg| *arg != "--instructions").collect();
    let names: Vec<_> = WORKLOADS.iter().map(|(name, _)| *name).collect();
    if let Some(unknown) = chosen.iter().find(|name| !names.contains(name)) {
        return Err(format!("`{unknown}` is neither `--instructions` nor one of {}", names.join(", ")));
    }
    meter::with_meter(chosen.len() < args.len(), &args, |meter| {
        println!("Each cell is the ratio to the first row, then {} per element.", meter.unit());
        for (name, workload) in WORKLOADS {
            if chosen.is_empty() || chosen.contains(name) {
                workload(meter);
            }
        }
    })
}
