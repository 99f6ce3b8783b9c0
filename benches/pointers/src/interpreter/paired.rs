//! The example's value, with its arithmetic written as one `match` on two views.

#[path = "../../../../examples/interpreter/value.rs"]
#[allow(dead_code)]
mod example;

use super::list;
pub use example::{Value, ValueRef, Word, is_true};

#[inline(always)]
pub fn combine<T>(
    left: &Word,
    right: &Word,
    ints: impl Fn(i32, i32) -> Option<T>,
    floats: impl Fn(f64, f64) -> T,
) -> Option<T> {
    use ValueRef::{Float, Int};
    match (left.get(), right.get()) {
        (Float(left), Float(right)) => Some(floats(left.get(), right.get())),
        (Int(left), Int(right)) => ints(left, right).or_else(|| Some(floats(left.into(), right.into()))),
        (Int(left), Float(right)) => Some(floats(left.into(), right.get())),
        (Float(left), Int(right)) => Some(floats(left.get(), right.into())),
        _ => None,
    }
}
