//! The ways to store values of a random type.

use super::formats::{Format, Outcome};
use super::{line, released};
use crate::model::Model;
use rig_rep::collections::{PackedSlice, PackedSliceMut, PackedVec, file};
use rig_rep::{Pack, Packed, Rep};
use rig_rep_core::model::Value;
use std::ops::Range;

/// Where a file's header has the schema, and the checksum that covers it.
const SCHEMA_IN_FILE: [Range<usize>; 2] = [24..32, 36..40];

/// A way to store values, behind function pointers so that the checks are compiled once.
pub struct Form {
    holder: &'static str,
    format: &'static str,
    schema_at: &'static [Range<usize>],
    write: fn(&[Value]) -> Outcome<Vec<u8>>,
    read: fn(&[u8]) -> Outcome<Vec<Value>>,
}

impl Form {
    pub const fn file<T: Rep + Model>() -> Self {
        Self { holder: "vec", format: "file", schema_at: &SCHEMA_IN_FILE, write: save::<T>, read: open::<T> }
    }

    pub const fn vec<T: Rep + Model, F: Format>() -> Self {
        Self {
            holder: "vec",
            format: F::NAME,
            schema_at: &[],
            write: |values| F::write(&vec_of::<T>(values)),
            read: |bytes| Ok(values_of(F::read::<PackedVec<T>>(bytes)?.as_slice())),
        }
    }

    /// A slice that may start within a byte, which is read as a vector.
    pub const fn slice<T: Rep + Model, F: Format>() -> Self {
        Self {
            holder: "slice",
            write: |values| {
                let first = &values[..values.len().min(1)];
                let mut vec = vec_of::<T>(&[first, values].concat());
                let bytes = F::write(&vec.slice(first.len()..))?;
                assert_eq!(F::write(&vec.slice_mut(first.len()..))?, bytes, "a mutable slice");
                Ok(bytes)
            },
            ..Self::vec::<T, F>()
        }
    }

    pub const fn packed<T: Pack + Model, F: Format>() -> Self {
        Self {
            holder: "packed",
            format: F::NAME,
            schema_at: &[],
            write: |values| F::write(&Vec::from_iter(values.iter().map(|value| T::from_value(value).pack()))),
            read: |bytes| Ok(F::read::<Vec<Packed<T>>>(bytes)?.iter().map(Model::to_value).collect()),
        }
    }

    /// Reads what the release stored, and gives the line for what this library stores.
    pub fn transcribe(&self, type_name: &str, values: &[Value], keeps_schema: bool) -> String {
        let name = format!("{type_name}.{}.{}", self.holder, self.format);
        let mut written = (self.write)(values).unwrap_or_else(|error| panic!("writing {name}: {error}"));
        let read = (self.read)(&released(&name, &written));
        assert_eq!(read.as_deref().map_err(ToString::to_string), Ok(values), "reading the release's {name}");
        if !keeps_schema {
            self.schema_at.iter().for_each(|range| written[range.clone()].fill(0));
        }
        line(&name, &written)
    }
}

fn vec_of<T: Rep + Model>(values: &[Value]) -> PackedVec<T> {
    let mut vec = PackedVec::new();
    for value in values {
        vec.push(T::from_value(value));
    }
    vec
}

fn values_of<T: Rep + Model>(slice: PackedSlice<'_, T>) -> Vec<Value> {
    let mut values = Vec::new();
    while let Some(value) = slice.get(values.len()) {
        values.push(value.to_value());
    }
    values
}

fn save<T: Rep + Model>(values: &[Value]) -> Outcome<Vec<u8>> {
    let vec = vec_of::<T>(values);
    let mut bytes = Vec::new();
    vec.save(&mut bytes)?;
    let mut buffer = vec![0xa5; vec.saved_len()];
    vec.save_into(&mut buffer)?;
    assert_eq!(buffer, bytes, "`save_into` against `save`");
    Ok(bytes)
}

/// The values of a file, which are the same by each way in, and after an edit that changes nothing.
fn open<T: Rep + Model>(bytes: &[u8]) -> Outcome<Vec<Value>> {
    file::verify(bytes)?;
    let values = values_of(PackedSlice::<T>::open(bytes)?);
    assert_eq!(values_of(PackedVec::<T>::load(bytes)?.as_slice()), values, "`load`");
    let mut edited = bytes.to_vec();
    assert_eq!(
        PackedSliceMut::<T>::edit(&mut edited, |slice| values_of(slice.as_slice()))?,
        values,
        "`edit`"
    );
    for file in [bytes, &edited] {
        assert_eq!(values_of(PackedVec::<T>::load_bytes(file)?.as_slice()), values, "`load_bytes`");
    }
    Ok(values)
}
