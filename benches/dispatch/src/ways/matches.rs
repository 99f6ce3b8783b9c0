//! Each way to a value that a `match` then takes apart, beside the same loop on the bits.

use super::input::{Bytes, bytes_of, on_checked_bytes, packed_of, values_of, word_at, word_of};
use super::*;
use crate::Trial;
use rig_rep::{Niched, View};

pub fn measure(trial: &mut Trial) {
    let bytes = bytes_of(&trial.words);
    check_refusals(&bytes);

    let packed = packed_of(&bytes);
    let by_hand = trial.count(&bytes[..], trusted_by_hand);
    trial.compare("packed", &packed[..], through_packed, by_hand);
    trial.compare("call", &packed[..], through_call, by_hand);

    let words: Vec<Word> = bytes.iter().map(word_of).collect();
    let niched: Vec<_> = packed.iter().copied().map(Niched::from).collect();
    let by_hand = trial.count(&words[..], aligned_by_hand);
    trial.compare("niched", &niched[..], through_niched, by_hand);

    let by_hand = trial.count(&bytes[..], checked_by_hand);
    trial.compare("unpack", &bytes[..], through_unpack, by_hand);
    trial.compare("new view", &bytes[..], through_new_view, by_hand);

    let slices: Vec<&[u8]> = bytes.iter().map(|bytes| &bytes[..]).collect();
    let views: Vec<_> = slices.iter().map(|bytes| View::new(bytes).expect("the words are valid")).collect();
    let by_hand = trial.count(&slices[..], borrowed_by_hand);
    trial.compare("view", &views[..], through_view, by_hand);

    let vec: PackedVec<Value> = values_of(&bytes).into_iter().collect();
    let stream = [vec.as_bytes(), &[0; size_of::<Window>()]].concat();
    let indices: Vec<usize> = (0..vec.len()).rev().collect();
    let by_hand = trial.count((&stream[..], &indices[..]), indexed_by_hand);
    trial.compare("get", (&vec, &indices[..]), through_get, by_hand);

    let by_hand = trial.count((&stream[..], vec.len()), scanned_by_hand);
    trial.compare("for", &vec, through_for, by_hand);
    trial.compare("fold", &vec, through_fold, by_hand);

    let operands = bytes_of(&trial.operands);
    let by_hand = trial.count(operands.as_chunks().0, two_by_hand);
    trial.compare("two", packed_of(&operands).as_chunks().0, through_two, by_hand);
    trial.compare("in turn", packed_of(&operands).as_chunks().0, through_each_in_turn, by_hand);
}

/// With any one bit flipped, both sides must refuse the bytes or make the same of them.
fn check_refusals(all: &[Bytes]) {
    for valid in &all[..256] {
        for bit in 0..BYTES * 8 {
            let mut bytes = *valid;
            bytes[bit / 8] ^= 1 << (bit % 8);
            let expected = checked_by_hand(&[bytes]);
            assert_eq!(through_unpack(&[bytes]), expected, "`unpack` of {bytes:02x?}");
            assert_eq!(through_new_view(&[bytes]), expected, "a view of {bytes:02x?}");
        }
    }
}

fn trusted_by_hand(all: &[Bytes]) -> Option<u64> {
    let mut state = 0;
    for bytes in all {
        state = on_bits::<false>(word_of(bytes), state)?;
    }
    Some(state)
}

fn through_packed(all: &[Packed<Value>]) -> Option<u64> {
    let mut state = 0;
    for packed in all {
        state = on_value!(packed.unpack(), state);
    }
    Some(state)
}

/// The `match` is in a function of its own, as an interpreter's often is.
fn through_call(all: &[Packed<Value>]) -> Option<u64> {
    fn execute(value: Value, state: u64) -> u64 {
        on_value!(value, state)
    }

    let mut state = 0;
    for packed in all {
        state = execute(packed.unpack(), state);
    }
    Some(state)
}

fn aligned_by_hand(words: &[Word]) -> Option<u64> {
    let mut state = 0;
    for word in words {
        state = on_bits::<false>(*word, state)?;
    }
    Some(state)
}

fn through_niched(all: &[Niched<Value>]) -> Option<u64> {
    let mut state = 0;
    for niched in all {
        state = on_value!(niched.unpack(), state);
    }
    Some(state)
}

fn checked_by_hand(all: &[Bytes]) -> Option<u64> {
    let mut state = 0;
    for bytes in all {
        state = on_checked_bytes(bytes, state)?;
    }
    Some(state)
}

fn through_unpack(all: &[Bytes]) -> Option<u64> {
    let mut state = 0;
    for bytes in all {
        state = on_value!(Value::unpack(bytes).ok()?, state);
    }
    Some(state)
}

fn through_new_view(all: &[Bytes]) -> Option<u64> {
    let mut state = 0;
    for bytes in all {
        state = on_value!(View::<Value>::new(bytes).ok()?.unpack(), state);
    }
    Some(state)
}

fn borrowed_by_hand(all: &[&[u8]]) -> Option<u64> {
    let mut state = 0;
    for bytes in all {
        state = on_bits::<false>(word_of(bytes.first_chunk()?), state)?;
    }
    Some(state)
}

fn through_view(all: &[View<'_, Value>]) -> Option<u64> {
    let mut state = 0;
    for view in all {
        state = on_value!(view.unpack(), state);
    }
    Some(state)
}

fn indexed_by_hand((stream, indices): (&[u8], &[usize])) -> Option<u64> {
    let mut state = 0;
    for index in indices {
        state = on_bits::<false>(word_at(stream, *index)?, state)?;
    }
    Some(state)
}

fn through_get((vec, indices): (&PackedVec<Value>, &[usize])) -> Option<u64> {
    let mut state = 0;
    for index in indices {
        state = on_value!(vec.get(*index)?, state);
    }
    Some(state)
}

fn scanned_by_hand((stream, len): (&[u8], usize)) -> Option<u64> {
    if BITS == BYTES * 8 {
        return trusted_by_hand(&stream.as_chunks().0[..len]);
    }
    let mut state = 0;
    for index in 0..len {
        state = on_bits::<false>(word_at(stream, index)?, state)?;
    }
    Some(state)
}

fn through_for(vec: &PackedVec<Value>) -> Option<u64> {
    let mut state = 0;
    for value in vec {
        state = on_value!(value, state);
    }
    Some(state)
}

fn through_fold(vec: &PackedVec<Value>) -> Option<u64> {
    Some(vec.iter().fold(0, |state, value| on_value!(value, state)))
}

fn two_by_hand(pairs: &[[Bytes; 2]]) -> Option<u64> {
    let mut state = 0;
    for [left, right] in pairs {
        state = on_two_words(word_of(left), word_of(right), state);
    }
    Some(state)
}

fn through_two(pairs: &[[Packed<Value>; 2]]) -> Option<u64> {
    let mut state = 0;
    for [left, right] in pairs {
        state = on_two_values!(left.unpack(), right.unpack(), state);
    }
    Some(state)
}

fn through_each_in_turn(pairs: &[[Packed<Value>; 2]]) -> Option<u64> {
    let mut state = 0;
    for [left, right] in pairs {
        state = on_each_in_turn!(left.unpack(), right.unpack(), state);
    }
    Some(state)
}
