//! What a library makes of each type, as text that another library's must equal.

use crate::checks::Trial;
use crate::floors::Floors;
use crate::generator::Suite;
use rig_rep_core::model::Value;
use std::collections::HashSet;
use std::error::Error;
use std::fmt::Write;

/// The names of the types that hold a `Lenient`, at any depth.
/// Their schema has changed since the second release.
fn holders_of_lenient(suite: &Suite) -> HashSet<&str> {
    let mut holders = HashSet::new();
    for case in &suite.cases {
        let declaration = case.declaration(suite.release);
        let mut words = declaration.split(|letter: char| !letter.is_alphanumeric());
        if words.any(|word| word == "Lenient" || holders.contains(word)) {
            holders.insert(&*case.item.name);
        }
    }
    holders
}

fn bytes_of(trial: &mut Trial, values: &[Value], text: &mut String) -> Result<(), Box<dyn Error>> {
    let name = &trial.case.item.name;
    let way = trial.subject.bytes[0];
    let mut packed = vec![vec![0; trial.subject.bits.div_ceil(8)]; values.len()];
    for (value, bytes) in values.iter().zip(&mut packed) {
        (way.pack_into)(value, bytes)?;
        writeln!(text, "{name}: {value:?} packs to {bytes:02x?}")?;
    }
    let can_refuse = trial.suite.release.survives_refusal_by(trial.case.description.traits);
    let others = can_refuse.then(|| trial.strings(&packed));
    for bytes in packed.into_iter().chain(others.into_iter().flatten()) {
        let unpacked = (way.unpack)(&bytes).map_err(|error| error.kind());
        writeln!(text, "{name}: {bytes:02x?} unpack as {unpacked:?}")?;
    }
    Ok(())
}

fn transcript() -> Result<String, Box<dyn Error>> {
    let suite = crate::suite();
    let holders_of_lenient = holders_of_lenient(&suite);
    let floors = Floors::new();
    let mut text = String::new();
    for (index, case) in suite.cases.iter().enumerate() {
        let name = &*case.item.name;
        let mut trial = Trial::new(&suite, index, &floors);
        let mut values = trial.all_samples();
        values.retain(trial.subject.is_admitted);
        floors.admitted.count(!values.is_empty());
        let subject = &trial.subject;
        let keeps_schema = !holders_of_lenient.contains(name);
        let schema = subject.schema.filter(|_| keeps_schema);
        let facts = (subject.bits, subject.canonical, subject.fingerprint, schema);
        writeln!(text, "{name}: {facts:x?} {}", case.declaration(suite.release).replace('\n', " "))?;
        bytes_of(&mut trial, &values, &mut text)?;
        #[cfg(stored)]
        for form in crate::types::FORMS[index] {
            text += &form.transcribe(name, &values, keeps_schema);
        }
    }
    #[cfg(stored)]
    text.extend(crate::stored::fields::transcribe());
    Ok(text)
}

#[test]
fn the_transcript_is_written() {
    crate::on_a_large_stack(|| std::fs::write(env!("RIG_TRANSCRIPT"), transcript().unwrap()).unwrap());
}
