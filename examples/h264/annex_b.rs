//! The start codes that part NAL units in a file, and the escapes that keep them out of the units.

const START_CODE: [u8; 3] = [0, 0, 1];
/// It follows two zeros that would else begin a start code, or look like an escape.
const ESCAPE: u8 = 3;

/// Where the unit after the next start code begins.
fn after_start_code(file: &[u8], from: usize) -> Option<usize> {
    let found = file[from..].windows(START_CODE.len()).position(|bytes| bytes == START_CODE)?;
    Some(from + found + START_CODE.len())
}

/// Each NAL unit with its offset. No unit ends in a zero, so those before a start code are padding.
pub fn units(file: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let mut next = after_start_code(file, 0);
    std::iter::from_fn(move || {
        let start = next?;
        next = after_start_code(file, start);
        let padded = &file[start..next.map_or(file.len(), |next| next - START_CODE.len())];
        let len = padded.iter().rposition(|byte| *byte != 0).map_or(0, |last| last + 1);
        Some((start, &padded[..len]))
    })
}

/// A NAL unit without its escapes.
pub fn unescape(unit: &[u8]) -> Vec<u8> {
    let is_escape = |index: usize| unit[..=index].ends_with(&[0, 0, ESCAPE]);
    (0..unit.len()).filter(|index| !is_escape(*index)).map(|index| unit[index]).collect()
}

/// The same with them.
pub fn escape(plain: &[u8]) -> Vec<u8> {
    let mut unit = Vec::with_capacity(plain.len());
    for byte in plain {
        if *byte <= ESCAPE && unit.ends_with(&[0, 0]) {
            unit.push(ESCAPE);
        }
        unit.push(*byte);
    }
    unit
}
