//! The plain enum of 16 bytes.

use super::list::List;
use std::rc::Rc;

#[derive(Clone)]
pub enum Value {
    Nil,
    Bool(bool),
    Int(i32),
    Float(f64),
    Text(Rc<String>),
    List(Rc<List>),
}

pub enum ValueRef<'a> {
    Nil,
    Bool(bool),
    Int(i32),
    Float(f64),
    Text(&'a String),
    List(&'a List),
}

pub type Word = Value;

impl Value {
    #[inline(always)]
    pub fn new(value: Self) -> Self {
        value
    }

    #[inline(always)]
    pub fn get(&self) -> ValueRef<'_> {
        match self {
            Self::Nil => ValueRef::Nil,
            Self::Bool(bool) => ValueRef::Bool(*bool),
            Self::Int(int) => ValueRef::Int(*int),
            Self::Float(float) => ValueRef::Float(*float),
            Self::Text(text) => ValueRef::Text(text),
            Self::List(list) => ValueRef::List(list),
        }
    }

    #[inline(always)]
    pub fn update<R>(&mut self, change: impl FnOnce(&mut Self) -> R) -> R {
        change(self)
    }
}

#[inline(always)]
pub fn combine<T>(
    left: &Value,
    right: &Value,
    ints: impl Fn(i32, i32) -> Option<T>,
    floats: impl Fn(f64, f64) -> T,
) -> Option<T> {
    use Value::{Float, Int};
    match (left, right) {
        (&Float(left), &Float(right)) => Some(floats(left, right)),
        (&Int(left), &Int(right)) => ints(left, right).or_else(|| Some(floats(left.into(), right.into()))),
        (&Int(left), &Float(right)) => Some(floats(left.into(), right)),
        (&Float(left), &Int(right)) => Some(floats(left, right.into())),
        _ => None,
    }
}

#[inline(always)]
pub fn is_true(value: &Value) -> bool {
    !matches!(value, Value::Nil | Value::Bool(false))
}
