//! Terms in the syntax of `target`, and the names of their parts in messages.

use super::{Head, Term};
use crate::model::prelude::*;
use core::fmt::{self, Formatter};

/// How many nodes of a term a message shows.
const SHOWN_NODES: usize = 48;

/// How tightly the operator around a term binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Add,
    Mul,
    Operand,
}

/// The syntax of `target`. The alternate form, `{:#}`, cuts a long term short for a message.
impl fmt::Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut budget = if f.alternate() { SHOWN_NODES } else { usize::MAX };
        write(self, f, Binding::Add, &mut budget)
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl Term {
    /// How to name this factor, the `index`th of its product, in a message.
    pub(crate) fn field_name(&self, index: usize) -> String {
        match &self.label().field {
            Some(name) => format!("`{name}`"),
            None => format!("`_{index}`"),
        }
    }

    /// How to name an arm of this sum in a message.
    pub(crate) fn variant_name(&self, arm: usize) -> String {
        match &self.children()[arm].label().variant {
            Some(name) => format!("`{name}`"),
            None => format!("arm {}", arm + 1),
        }
    }
}

/// Writes the term, giving up with `..` once `budget` nodes are written.
fn write(term: &Term, f: &mut Formatter<'_>, around: Binding, budget: &mut usize) -> fmt::Result {
    let Some(left) = budget.checked_sub(1) else { return f.write_str("..") };
    *budget = left;

    let children = term.children();
    match term.head() {
        Head::Zero => return f.write_str("0"),
        Head::One => return f.write_str("1"),
        Head::Base(base) => return write!(f, "{base}"),
        Head::Opaque(leaf) => return write!(f, "{leaf}"),
        Head::Fin(codes) => return write!(f, "Fin({}, {})", codes.odd, codes.shift),
        Head::Add | Head::Mul => return write_infix(term, f, around, budget),
        Head::Sum => f.write_str("Sum(")?,
        Head::Prod => f.write_str("Prod(")?,
        Head::Tagged(_) | Head::Ranged(_) => write!(f, "Tagged<{}>(", term.tag_width())?,
        Head::Array(_) => f.write_str("[")?,
        Head::Endian(endian) => write!(f, "{endian:?}(")?,
    }
    for (index, child) in children.iter().enumerate() {
        f.write_str(if index > 0 { ", " } else { "" })?;
        let is_spent = *budget == 0;
        write(child, f, Binding::Add, budget)?;
        if is_spent {
            break;
        }
    }
    match term.head() {
        Head::Array(len) => write!(f, "; {len}]"),
        _ => f.write_str(")"),
    }
}

fn write_infix(term: &Term, f: &mut Formatter<'_>, around: Binding, budget: &mut usize) -> fmt::Result {
    let (binding, sign, tighter) = match term.head() {
        Head::Add => (Binding::Add, " + ", Binding::Mul),
        _ => (Binding::Mul, " * ", Binding::Operand),
    };
    let needs_brackets = around > binding;

    f.write_str(if needs_brackets { "(" } else { "" })?;
    write(&term.children()[0], f, binding, budget)?;
    f.write_str(sign)?;
    write(&term.children()[1], f, tighter, budget)?;
    f.write_str(if needs_brackets { ")" } else { "" })
}
