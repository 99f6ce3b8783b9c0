//! What a library makes of each type, as text that another library's must equal.
//!
//! Equal transcripts have the same bytes, so each library has read just what the other wrote.

use crate::floor::Floor;
use crate::generator::{Case, Suite};
use crate::subject::Subject;
use crate::types::{SEED, SUBJECTS};
use fastrand::Rng;
use rig_rep_core::model::Opaque;

/// How many values of each type are written, and how many times the bytes of each are damaged.
const VALUES: usize = 40;
const DAMAGES: usize = 4;

/// The same bytes, cut short or with a bit flipped.
fn damaged(bytes: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    let at = rng.usize(..bytes.len());
    if rng.u8(..4) == 0 {
        bytes.truncate(at);
    } else {
        bytes[at] ^= 1 << rng.u8(..8);
    }
    bytes
}

/// Errors may change, so only a refusal is noted.
fn reading(subject: &Subject, bytes: Vec<u8>, args: &[i128]) -> String {
    let bytes = &*bytes.leak();
    let read = (subject.read_prefix)(bytes, args).ok();
    format!("{bytes:02x?} with {args:?} read as {:?}", read.map(|(value, rest)| (value, rest.len())))
}

fn lines_of(suite: &Suite, case: &Case, subject: &Subject, mut rng: Rng, floor: &Floor) -> Vec<String> {
    let extent = subject.extent;
    let keeps_schema = !suite.with_another_schema().contains(&*case.item.name);
    let schema = keeps_schema.then(|| subject.layout.schema());
    let facts = (extent.min(), extent.max(), extent.is_delimited(), extent.is_canonical(), schema);
    let mut lines = vec![format!("{facts:x?} {}", case.item.declaration().replace('\n', " "))];
    let name = Opaque::new(&case.item.name);
    for _ in 0..VALUES {
        let args = case.item.sample_args(&mut rng);
        let Some(value) = suite.world.glossary.sample(&name, &args, &mut || rng.u128(..)) else {
            floor.count(false);
            continue;
        };
        // Neither library may change the later values, whatever it writes.
        let mut rng = rng.fork();
        let value = (subject.build)(&value);
        let written = value.to_wire(&args).ok();
        lines.push(format!("{value:?} with {args:?} is written as {written:02x?}"));
        let Some(bytes) = floor.keep(written) else { continue };
        let damages = if bytes.is_empty() { 0 } else { DAMAGES };
        lines.extend((0..damages).map(|_| reading(subject, damaged(&bytes, &mut rng), &args)));
        lines.push(reading(subject, bytes, &args));
    }
    lines
}

#[test]
fn the_transcript_is_written() -> std::io::Result<()> {
    let suite = crate::suite();
    let mut text = String::new();
    let written = Floor::once_drawn(16 * VALUES, "draws that are written", 40);
    for (index, (case, subject)) in suite.cases.iter().zip(SUBJECTS).enumerate() {
        let Some(subject) = subject else { continue };
        let lines = lines_of(&suite, case, subject, Rng::with_seed(SEED << 32 | index as u64), &written);
        text.extend(lines.iter().map(|line| format!("{}: {line}\n", case.item.name)));
    }
    std::fs::write(env!("RIG_TRANSCRIPT"), text)
}
