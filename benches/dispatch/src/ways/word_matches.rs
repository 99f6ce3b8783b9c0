//! A `match` on what `from_bits` gives, for a member whose target is an integer.

use super::*;
use crate::Trial;

pub fn measure(trial: &mut Trial) {
    let words: Vec<Word> = trial.words.iter().map(|word| *word as Word).collect();
    let by_hand = trial.count(&words[..], by_hand);
    trial.compare("from_bits", &words[..], |words| through_from_bits(words).ok(), by_hand);
}

fn by_hand(words: &[Word]) -> Option<u64> {
    let mut state = 0;
    for word in words {
        state = on_bits::<true>(*word, state)?;
    }
    Some(state)
}

#[inline(never)]
fn through_from_bits(words: &[Word]) -> Result<u64, rig_rep::Error> {
    let mut state = 0;
    for word in words {
        state = on_value!(Value::from_bits(*word)?, state);
    }
    Ok(state)
}
