//! What the built-in functions do to values.

use super::list::List;
use super::value::{Value, ValueRef, Word, combine};
use std::fmt;
use std::rc::Rc;

/// Shows a value as `print` does.
pub struct Shown<'a>(pub &'a Word);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.get() {
            ValueRef::Nil => f.write_str("nil"),
            ValueRef::Bool(bool) => write!(f, "{bool}"),
            ValueRef::Int(int) => write!(f, "{int}"),
            ValueRef::Float(float) => write!(f, "{float:?}"),
            ValueRef::Text(text) => f.write_str(text),
            ValueRef::List(list) => {
                f.write_str("(")?;
                for (index, item) in list.items().iter().enumerate() {
                    write!(f, "{}{}", if index == 0 { "" } else { " " }, Shown(item))?;
                }
                f.write_str(")")
            }
        }
    }
}

#[cold]
fn mismatch(wanted: &str, found: &[&Word]) -> String {
    let quoted = |word: &&Word| match word.get() {
        ValueRef::Text(text) => format!("{text:?}"),
        _ => Shown(word).to_string(),
    };
    let found: Vec<_> = found.iter().map(quoted).collect();
    format!("expected {wanted}, but found {}", found.join(" and "))
}

/// Where `ints` gives nothing, as on overflow, the result is a float.
#[inline(always)]
pub fn arithmetic(
    left: &Word,
    right: &Word,
    ints: impl Fn(i32, i32) -> Option<i32>,
    floats: impl Fn(f64, f64) -> f64,
) -> Result<Word, String> {
    let ints = |left, right| Some(Word::new(Value::Int(ints(left, right)?)));
    let floats = |left, right| Word::new(Value::Float(floats(left, right).into()));
    combine(left, right, ints, floats).ok_or_else(|| mismatch("two numbers", &[left, right]))
}

#[inline(always)]
pub fn less(left: &Word, right: &Word) -> Result<Word, String> {
    match combine(left, right, |left, right| Some(left < right), |left, right| left < right) {
        Some(is_less) => Ok(Word::new(Value::Bool(is_less))),
        None => Err(mismatch("two numbers", &[left, right])),
    }
}

pub fn are_equal(left: &Word, right: &Word) -> bool {
    match (left.get(), right.get()) {
        (ValueRef::Nil, ValueRef::Nil) => true,
        (ValueRef::Bool(left), ValueRef::Bool(right)) => left == right,
        (ValueRef::Text(left), ValueRef::Text(right)) => left == right,
        (ValueRef::List(left), ValueRef::List(right)) => {
            let mut pairs = left.items().iter().zip(right.items());
            left.items().len() == right.items().len() && pairs.all(|(left, right)| are_equal(left, right))
        }
        _ => {
            combine(left, right, |left, right| Some(left == right), |left, right| left == right) == Some(true)
        }
    }
}

pub fn join(left: &Word, right: &Word) -> Word {
    Word::new(Value::Text(Rc::new(format!("{}{}", Shown(left), Shown(right)))))
}

pub fn list(items: impl Iterator<Item = Word>) -> Result<Word, String> {
    let mut list = List::default();
    for item in items {
        list.push(item)?;
    }
    Ok(Word::new(Value::List(Rc::new(list))))
}

pub fn len(word: &Word) -> Result<Word, String> {
    let len = match word.get() {
        ValueRef::Text(text) => text.chars().count(),
        ValueRef::List(list) => list.items().len(),
        _ => return Err(mismatch("a list or a string", &[word])),
    };
    Ok(Word::new(i32::try_from(len).map_or_else(|_| Value::Float((len as f64).into()), Value::Int)))
}

/// The item at an index, or `nil` if there is none.
pub fn at(list: &Word, index: &Word) -> Result<Word, String> {
    let (ValueRef::List(items), ValueRef::Int(position)) = (list.get(), index.get()) else {
        return Err(mismatch("a list and an integer", &[list, index]));
    };
    let item = usize::try_from(position).ok().and_then(|position| items.items().get(position));
    Ok(item.cloned().unwrap_or_else(|| Word::new(Value::Nil)))
}

/// Appends to a list, which is copied first if another value shares it.
pub fn push(list: &mut Word, item: Word) -> Result<(), String> {
    let pushed = list.update(|value| match value {
        Value::List(list) => Some(Rc::make_mut(list).push(item)),
        _ => None,
    });
    pushed.unwrap_or_else(|| Err(mismatch("a list", &[list])))
}
