//! Bit streams as users declare them. Expected bits come from H.264, RFC 1951 and the manual.

mod attributes;
mod by_hand;
mod enums;
mod explain;
mod fields;
mod golomb;
mod h264;
mod layouts;
mod sequences;
mod streams;

use core::fmt::Debug;
use rig_rep::wire::{Wire, check_law};

/// The bytes of some ones and zeros, the highest bit of each byte first. Zeros fill the last byte.
fn big(bits: &str) -> Vec<u8> {
    little(bits).into_iter().map(u8::reverse_bits).collect()
}

/// The same, with the lowest bit of each byte first.
fn little(bits: &str) -> Vec<u8> {
    let bits: Vec<_> = bits.bytes().filter(|letter| *letter != b' ').map(|digit| digit - b'0').collect();
    bits.chunks(8).map(|byte| byte.iter().rfold(0, |number, bit| 2 * number + bit)).collect()
}

/// Holds a value against its bytes both ways, also cut short and with too little room, and checks the law
/// around it.
#[track_caller]
fn agrees<T: for<'a> Wire<'a, Args = ()> + Debug + PartialEq>(value: T, bytes: &[u8]) {
    assert_eq!(value.to_wire().as_deref(), Ok(bytes));
    assert_eq!(value.wire_len(), bytes.len());
    assert_eq!(T::from_wire(bytes).as_ref(), Ok(&value));
    assert!(T::EXTENT.min() <= bytes.len() && T::EXTENT.max().is_none_or(|max| bytes.len() <= max));

    let mut dirty = vec![0xff; bytes.len() + 9];
    assert_eq!(value.write_wire(&mut dirty), Ok(bytes.len()));
    assert_eq!(dirty, [bytes, &[0xff; 9]].concat());
    assert_eq!(T::from_wire_prefix(&dirty).map(|(_, rest)| rest.len()), Ok(9));

    for len in 0..bytes.len() {
        let lacking = bytes.len() - len;
        let needed = T::from_wire(&bytes[..len]).unwrap_err().needed();
        assert!(needed.is_some_and(|needed| (1..=lacking).contains(&needed)), "{needed:?} after {len} bytes");
        assert_eq!(value.write_wire(&mut dirty[..len]).unwrap_err().needed(), Some(lacking));
    }
    check_law(&[value], &mut [0; 1 << 14]).unwrap();
}

/// The text of the error for some bytes.
#[track_caller]
fn refusal<T: for<'a> Wire<'a, Args = ()> + Debug>(bytes: &[u8]) -> String {
    T::from_wire(bytes).unwrap_err().to_string()
}
