//! Guessing which known word a misspelt one stands for.

use rig_rep_core::model::light::Gather;

/// The known word that `word` is probably a misspelling of.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    let mut nearest = None;
    let mut too_many = (word.len() / 3).max(1) + 1;
    for candidate in known {
        let edits = distance(word.as_bytes(), candidate.to_lowercase().as_bytes());
        if edits < too_many {
            nearest = Some(candidate);
            too_many = edits;
        }
    }
    nearest
}

/// A help line with the nearest known word, or else with all of them.
pub fn suggest(word: &str, known: &[&str]) -> String {
    match nearest(word, known.iter().copied()) {
        Some(known) => format!("help: did you mean `{known}`?"),
        None => format!("help: the choices are `{}`", known.join("`, `")),
    }
}

/// Edits between two words, where swapping neighbours is one edit.
fn distance(a: &[u8], b: &[u8]) -> usize {
    // `rows[i][j]` is the distance between the first `i` letters of `a` and the first `j` of `b`.
    let mut rows = vec![(0..=b.len()).collect_vec()];
    for i in 1..=a.len() {
        let mut row = vec![i];
        for j in 1..=b.len() {
            let replace = rows[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            let remove = rows[i - 1][j] + 1;
            let insert = row[j - 1] + 1;
            let is_swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
            let swap = if is_swapped { rows[i - 2][j - 2] + 1 } else { replace };
            row.push(replace.min(swap).min(remove).min(insert));
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}
