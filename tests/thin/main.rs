//! Values that share a word with their pointer, as users declare them. These also run on 32-bit targets.

#![forbid(unsafe_code)]
// A pointer in one word cannot point to a `str`, a slice or a `dyn Trait` directly.
#![allow(clippy::box_collection, clippy::redundant_allocation)]

mod big_integer;
mod fields;
mod fits;
mod generics;
mod io_error;
mod names;
mod red_black;
mod refusals;
mod stack;
mod traits;
mod views;

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

/// The bytes of a pointer.
const WORD: usize = size_of::<usize>();

/// It leaves a pointer three free bits on any target.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(align(8))]
struct Eight(u64);

/// Counts the drops of the values that it hands out.
#[derive(Default)]
struct Drops(Rc<Cell<usize>>);

#[derive(Clone, Debug)]
#[repr(align(8))]
struct Counted(Rc<Cell<usize>>);

impl Drops {
    fn counted(&self) -> Counted {
        Counted(self.0.clone())
    }

    fn count(&self) -> usize {
        self.0.get()
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        self.0.set(self.0.get() + 1);
    }
}

/// Requires that `job` panics with a message that contains `wanted`.
#[track_caller]
fn panics<R>(wanted: &str, job: impl FnOnce() -> R) {
    let Err(payload) = catch_unwind(AssertUnwindSafe(job)) else { panic!("there was no panic") };
    let message = payload.downcast_ref::<String>().map(String::as_str);
    let message = message.or(payload.downcast_ref::<&str>().copied()).unwrap();
    assert!(message.contains(wanted), "the panic was: {message}");
}
