//! The interpreter's values. Each takes 8 bytes, and owns what it has on the heap.

use super::list::List;
use rig_rep::{OneNan, thin::Thin};
use std::rc::Rc;

/// The derive also defines `ValueRef`, which has the same variants, to match on.
#[derive(Thin, Clone)]
#[rep(address_bits = 48)] // A float leaves only its NaNs to the others, and those have no room for 64 bits.
pub enum Value {
    Nil,
    Bool(bool),
    Int(i32),
    Float(OneNan<f64>),
    Text(Rc<String>),
    List(Rc<List>),
}

pub type Word = Thin<Value>;

/// What `ints` makes of two integers. If either is a float, or that gives nothing, what `floats` makes of
/// them.
#[inline(always)]
pub fn combine<T>(
    left: &Word,
    right: &Word,
    ints: impl Fn(i32, i32) -> Option<T>,
    floats: impl Fn(f64, f64) -> T,
) -> Option<T> {
    use ValueRef::{Float, Int};
    // A `match` on the pair would find both variants in full before it looked at either.
    match left.get() {
        Float(left) => match right.get() {
            Float(right) => Some(floats(left.get(), right.get())),
            Int(right) => Some(floats(left.get(), right.into())),
            _ => None,
        },
        Int(left) => match right.get() {
            Int(right) => ints(left, right).or_else(|| Some(floats(left.into(), right.into()))),
            Float(right) => Some(floats(left.into(), right.get())),
            _ => None,
        },
        _ => None,
    }
}

#[inline(always)]
pub fn is_true(word: &Word) -> bool {
    !matches!(word.get(), ValueRef::Nil | ValueRef::Bool(false))
}
