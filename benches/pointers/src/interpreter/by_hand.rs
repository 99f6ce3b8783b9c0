//! The usual NaN box, with a tag in the top 16 bits. It folds NaNs, but checks no address and leaves no
//! niche.

#![allow(unsafe_code)]

use super::list::List;
use std::rc::Rc;

const INT: u64 = 0xfff9 << 48;
const NIL: u64 = 0xfffa << 48;
const FALSE: u64 = NIL + 2;
const TRUE: u64 = NIL + 3;
const TEXT: u64 = 0xfffb << 48;
const LIST: u64 = 0xfffc << 48;
const PAYLOAD: u64 = (1 << 48) - 1;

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

/// From `TEXT` up, it owns one count of the `Rc` at its payload.
pub struct Word(u64);

impl Word {
    #[inline(always)]
    pub fn new(value: Value) -> Self {
        Self(match value {
            Value::Nil => NIL,
            Value::Bool(bool) => FALSE | u64::from(bool),
            Value::Int(int) => INT | u64::from(int as u32),
            Value::Float(float) if float.is_nan() => {
                std::hint::cold_path();
                0x7ff8 << 48
            }
            Value::Float(float) => float.to_bits(),
            Value::Text(text) => TEXT | Rc::into_raw(text) as u64,
            Value::List(list) => LIST | Rc::into_raw(list) as u64,
        })
    }

    #[inline(always)]
    fn pointer<T>(&self) -> *const T {
        (self.0 & PAYLOAD) as *const T
    }

    #[inline(always)]
    fn as_float(&self) -> Option<f64> {
        (self.0 < INT).then(|| f64::from_bits(self.0))
    }

    #[inline(always)]
    fn as_int(&self) -> Option<i32> {
        (self.0 >> 48 == INT >> 48).then_some(self.0 as i32)
    }

    #[inline(always)]
    pub fn get(&self) -> ValueRef<'_> {
        match self.0 & !PAYLOAD {
            INT => ValueRef::Int(self.0 as i32),
            NIL if self.0 == NIL => ValueRef::Nil,
            NIL => ValueRef::Bool(self.0 == TRUE),
            // SAFETY: The word's count keeps the string alive.
            TEXT => ValueRef::Text(unsafe { &*self.pointer() }),
            // SAFETY: The word's count keeps the list alive.
            LIST => ValueRef::List(unsafe { &*self.pointer() }),
            _ => ValueRef::Float(f64::from_bits(self.0)),
        }
    }

    /// A panic in `change` leaves `nil`.
    #[inline(always)]
    pub fn update<R>(&mut self, change: impl FnOnce(&mut Value) -> R) -> R {
        let word = std::mem::ManuallyDrop::new(std::mem::replace(self, Self(NIL)));
        let mut value = match word.get() {
            ValueRef::Nil => Value::Nil,
            ValueRef::Bool(bool) => Value::Bool(bool),
            ValueRef::Int(int) => Value::Int(int),
            ValueRef::Float(float) => Value::Float(float),
            // SAFETY: This takes over the count of a word that is not dropped.
            ValueRef::Text(_) => Value::Text(unsafe { Rc::from_raw(word.pointer()) }),
            // SAFETY: As for a string.
            ValueRef::List(_) => Value::List(unsafe { Rc::from_raw(word.pointer()) }),
        };
        let result = change(&mut value);
        std::mem::forget(std::mem::replace(self, Self::new(value)));
        result
    }
}

impl Clone for Word {
    #[inline(always)]
    fn clone(&self) -> Self {
        if self.0 >= LIST {
            // SAFETY: The word owns a count of this `Rc`.
            unsafe { Rc::<List>::increment_strong_count(self.pointer()) };
        } else if self.0 >= TEXT {
            // SAFETY: As for a list.
            unsafe { Rc::<String>::increment_strong_count(self.pointer()) };
        }
        Self(self.0)
    }
}

impl Drop for Word {
    #[inline(always)]
    fn drop(&mut self) {
        #[inline(never)]
        fn release(word: u64) {
            if word >= LIST {
                // SAFETY: The word owned a count of this `Rc`, and is gone.
                unsafe { Rc::decrement_strong_count((word & PAYLOAD) as *const List) };
            } else {
                // SAFETY: As for a list.
                unsafe { Rc::decrement_strong_count((word & PAYLOAD) as *const String) };
            }
        }

        if self.0 >= TEXT {
            release(self.0);
        }
    }
}


#[inline(always)]
pub fn combine<T>(
    left: &Word,
    right: &Word,
    ints: impl Fn(i32, i32) -> Option<T>,
    floats: impl Fn(f64, f64) -> T,
) -> Option<T> {
    if let (Some(left), Some(right)) = (left.as_float(), right.as_float()) {
        return Some(floats(left, right));
    }
    if let Some(result) = left.as_int().zip(right.as_int()).and_then(|(left, right)| ints(left, right)) {
        return Some(result);
    }
    let widened = |word: &Word| word.as_float().or_else(|| word.as_int().map(f64::from));
    Some(floats(widened(left)?, widened(right)?))
}

#[inline(always)]
pub fn is_true(word: &Word) -> bool {
    word.0 != NIL && word.0 != FALSE
}
