//! What the code of `derive(Thin)` names, as `__t`. None of it is promised.

mod codes;
mod facts;

pub use codes::*;
pub use facts::*;
pub use rig_rep_thin::*;

pub use super::{Field, Thinnable};
pub use core::{convert::Into, mem::needs_drop, ops::Drop};

/// A `T`, in a form that also names `Unused`. A view must name each of its parameters, and has no field to
/// spare.
pub type Naming<T, Unused> = <Unused as Names<T>>::This;

pub trait Names<T> {
    type This;
}

impl<T, Unused> Names<T> for Unused {
    type This = T;
}

/// For a word that is in no arm.
#[cold]
#[inline(never)]
pub fn vacant() -> ! {
    panic!("this `Thin` has no value, since an `update` could not unpack it or could not store its result")
}
