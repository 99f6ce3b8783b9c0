//! Formats of varying size, as users declare them.

// For the types of `paths`, which nest 35 deep.
#![recursion_limit = "256"]

mod arithmetic;
mod arrays;
mod by_hand;
mod comparisons;
mod conversions;
mod design;
mod enums;
mod explain;
mod expressions;
mod fields;
#[path = "../../rig-core/tests/support/floor.rs"]
mod floor;
mod footers;
mod generics;
mod magic;
mod memory;
mod names;
mod orders;
mod paths;
mod protocols;
mod recursion;
mod schemas;
mod sequences;
mod slots;
mod stream;
mod upgrades;
mod varints;

use rig_rep::ErrorKind;
use rig_rep::wire::*;
use std::fmt::Debug;

/// Requires that the value and the bytes stand for each other, and that the law holds around them.
#[track_caller]
fn agree<'a, T: Wire<'a, Args = ()> + PartialEq + Debug>(value: T, bytes: &'a [u8]) {
    assert_eq!(value.to_wire().as_deref(), Ok(bytes));
    assert_eq!(T::from_wire(bytes).as_ref(), Ok(&value));
    assert_eq!(T::from_wire(bytes).unwrap().to_wire().as_deref(), Ok(bytes));
    check_law(&[value], vec![0; 1 << 15].leak()).unwrap();
}

#[track_caller]
fn unreadable<'a, T: Wire<'a, Args = ()> + Debug>(bytes: &'a [u8], message: &str) -> WireError {
    let error = T::from_wire(bytes).unwrap_err();
    assert_eq!(error.to_string(), message);
    error
}

#[track_caller]
fn unwritable<'a, T: Wire<'a, Args = ()>>(value: T, message: &str) {
    let error = value.to_wire().unwrap_err();
    assert_eq!((error.to_string().as_str(), error.needed()), (message, None));
}

/// Does all that a program may do with what it read, on a stack of 2 MiB.
fn survives<T: Wire<'static, Args = ()> + Clone + Debug + PartialEq>(
    bytes: Vec<u8>,
) -> Result<(), ErrorKind> {
    let work = || {
        let bytes = &*bytes.leak();
        let value = T::from_wire(bytes).map_err(|error| error.kind())?;
        assert!(format!("{value:#?}").len() > 128);
        assert!(value.clone() == value);
        assert!(value.to_wire().unwrap() == bytes);
        Ok(())
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap()
}

/// Requires that the type takes 128 levels and no more, given the bytes for some number of them.
#[track_caller]
fn reaches_the_limit<T: Wire<'static, Args = ()> + Clone + Debug + PartialEq>(
    nested: impl Fn(usize) -> Vec<u8>,
) {
    assert_eq!(survives::<T>(nested(128)), Ok(()));
    assert_eq!(survives::<T>(nested(129)), Err(ErrorKind::Limit));
}
