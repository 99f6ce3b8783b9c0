//! Loops that unpack or pack a small enum and never ask for its variant.

use super::input::{Bytes, bytes_of, packed_of, values_of};
use super::*;
use crate::Trial;
use std::hint::black_box;

pub fn measure(trial: &mut Trial) {
    let bytes = bytes_of(&trial.words);
    let values = values_of(&bytes);
    let packed = packed_of(&bytes);
    let vec: PackedVec<Value> = values_of(&bytes).into_iter().collect();
    let others = || values_of(&bytes_of(&trial.operands)[..bytes.len()]);
    let [first, second, third] = [others(), others(), others()];
    let room = || Vec::with_capacity(values.len());

    assert!(trial.watch("unpack", &bytes[..], first, unpack_each) == values);
    assert!(trial.watch("slice", &bytes[..], second, unpack_slice) == values);
    assert!(trial.watch("packed", &packed[..], third, unpack_packed) == values);
    assert!(trial.watch("push", &bytes[..], room(), unpack_and_push) == values);
    assert!(trial.watch("extend", &vec, room(), |vec, out| out.extend(vec)) == values);
    assert!(trial.watch("lend", &vec, 0, get_and_lend) == values.len());

    let zeros = || vec![[0; BYTES]; values.len()];
    assert!(trial.watch("to_bytes", &values[..], zeros(), pack_each) == bytes);
    assert!(trial.watch("pack_slice", &values[..], zeros(), pack_slice) == bytes);
}

fn unpack_each(all: &[Bytes], out: &mut Vec<Value>) {
    for (bytes, out) in all.iter().zip(out) {
        let Ok(value) = Value::unpack(bytes) else { return };
        *out = value;
    }
}

fn unpack_slice(all: &[Bytes], out: &mut Vec<Value>) {
    rig_rep::unpack_slice(all.as_flattened(), out).expect("the words are valid");
}

fn unpack_packed(all: &[Packed<Value>], out: &mut Vec<Value>) {
    for (packed, out) in all.iter().zip(out) {
        *out = packed.unpack();
    }
}

fn unpack_and_push(all: &[Bytes], out: &mut Vec<Value>) {
    for bytes in all {
        out.push(Value::unpack(bytes).unwrap());
    }
}

/// Lends each value to code that the optimiser cannot see.
fn get_and_lend(vec: &PackedVec<Value>, count: &mut usize) {
    while let Some(value) = vec.get(*count) {
        black_box(&value);
        *count += 1;
    }
}

fn pack_each(values: &[Value], out: &mut Vec<Bytes>) {
    for (value, out) in values.iter().zip(out) {
        *out = value.to_bytes();
    }
}

fn pack_slice(values: &[Value], out: &mut Vec<Bytes>) {
    rig_rep::pack_slice(values, out.as_flattened_mut()).expect("the lengths are equal");
}
