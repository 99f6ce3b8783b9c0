//! What a library makes of each type, as text that another library's must equal.

use crate::checks::Trial;
use std::fmt::Write;

#[test]
fn the_transcript_is_written() -> Result<(), Box<dyn std::error::Error>> {
    let (suite, mut text) = (crate::suite(), String::new());
    for (index, case) in suite.cases.iter().enumerate() {
        let mut trial = Trial::new(&suite, index);
        let (mut values, name) = (trial.all_samples(), &case.item.name);
        values.retain(trial.subject.is_admitted);
        let subject = &trial.subject;
        let (way, len) = (subject.bytes[0], subject.bits.div_ceil(8));
        let facts = (subject.bits, subject.canonical, subject.fingerprint, subject.schema);
        writeln!(text, "{name}: {facts:x?} {}", case.declaration(suite.release).replace('\n', " "))?;
        let mut packed = vec![vec![0; len]; values.len()];
        for (value, bytes) in values.iter().zip(&mut packed) {
            (way.pack_into)(value, bytes)?;
            writeln!(text, "{name}: {value:?} packs to {bytes:02x?}")?;
        }
        let others =
            suite.release.survives_refusal_by(case.description.traits).then(|| trial.strings(&packed));
        for bytes in packed.into_iter().chain(others.into_iter().flatten()) {
            writeln!(
                text,
                "{name}: {bytes:02x?} unpack as {:?}",
                (way.unpack)(&bytes).map_err(|error| error.kind())
            )?;
        }
    }
    Ok(std::fs::write(env!("RIG_TRANSCRIPT"), text)?)
}
