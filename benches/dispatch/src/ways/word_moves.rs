//! The same kind of loop through the integer of a small enum that has one.

use super::input::{bytes_of, values_of};
use super::*;
use crate::Trial;

pub fn measure(trial: &mut Trial) {
    let words: Vec<Word> = trial.words.iter().map(|word| *word as Word).collect();
    let values = values_of(&bytes_of(&trial.words));
    assert!(trial.watch("from_bits", &words[..], Vec::new(), collect) == values);

    let sum = words.iter().copied().fold(0, Word::wrapping_add);
    assert!(trial.watch("to_bits", &values[..], 0, add_up) == sum);
}

fn collect(words: &[Word], out: &mut Vec<Value>) {
    *out = words.iter().map(|word| Value::from_bits(*word).unwrap()).collect();
}

fn add_up(values: &[Value], sum: &mut Word) {
    *sum = values.iter().map(|value| value.to_bits()).fold(0, Word::wrapping_add);
}
