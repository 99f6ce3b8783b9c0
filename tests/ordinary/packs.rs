//! Values against their bytes.

use rig_rep::Rep;
use std::fmt::Debug;

/// Asserts that the value and the bytes stand for each other.
#[track_caller]
pub fn packs<T: Rep + PartialEq + Debug>(value: T, bytes: &[u8]) {
    assert_eq!(bytes_of(&value), bytes, "{value:?}");
    assert_eq!(T::unpack(bytes), Ok(value));
}

pub fn bytes_of<T: Rep>(value: &T) -> Vec<u8> {
    let mut bytes = vec![0xaa; T::BYTES];
    value.pack_into(&mut bytes).unwrap();
    bytes
}
