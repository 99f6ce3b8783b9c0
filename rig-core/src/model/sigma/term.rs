//! Σ terms, as they were declared.

use super::{Expr, Use};
use crate::model::number::Opaque;
use crate::model::prelude::*;
use crate::model::term::Mark;
use crate::{Endian, Format};
use core::fmt;

/// A format of varying size.
#[derive(Clone, Debug)]
pub struct Sigma {
    /// The format that it states, if it does not inherit one.
    pub format: Option<Format>,
    /// Its byte order, where that is chosen at run time. It may name the binders of a struct.
    pub order: Option<Clause<Expr>>,
    /// The type of the constant bytes before its tag. Without a tag, they are each arm's first binder.
    pub magic: Option<Opaque>,
    /// How its arms are told apart.
    pub choice: Choice,
    /// Whether the bytes that `align` adds, and those after the end of a value in a slot, may be anything.
    pub ignores_padding: bool,
    /// A constant: the bytes that its elements may take, beyond what the input earns them.
    pub max_memory: Option<Expr>,
    /// A constant: how many recursive binders may lie one inside another.
    pub max_depth: Option<Clause<Expr>>,
    /// The variants of an enum, or a struct as its only arm.
    pub arms: Vec<Telescope>,
}

/// How the arms of a [`Sigma`] are told apart.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Choice {
    /// By what they begin with, where there are several.
    Untagged,
    /// Σ(t: T). Aₜ, where `T` is a sum of fixed size with one arm for each.
    /// A catch-all's raw value is in `T`.
    Tagged(Opaque),
}

/// Fields in order, each of which may depend on those before it.
#[derive(Clone, Debug)]
pub struct Telescope {
    /// The name of the variant or the struct.
    pub name: Rc<str>,
    /// Where to report a fault.
    pub mark: Option<Mark>,
    /// The fields.
    pub binders: Vec<Binder>,
}

/// What a [`Binder`] is in the Rust value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// A plain field.
    Kept,
    /// An index that the value drops.
    Implied,
    /// An index for the next binder alone. It has no field, and is there only if that binder is.
    Prefix,
    /// Padding.
    Spare,
    /// Constant bytes, which have no field.
    Magic,
}

/// An attribute's value, and where to report a fault in it.
#[derive(Clone, Debug)]
pub struct Clause<T> {
    /// The value.
    pub value: T,
    /// The place.
    pub mark: Option<Mark>,
}

/// Where a sequence stops.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Until {
    /// At a constant of fixed size, which is consumed.
    Constant(Opaque),
    /// Where the binder with this index can begin.
    Field(usize),
}

/// A function of the bytes of some binders.
#[derive(Clone, Debug)]
pub struct Checksum {
    /// The function.
    pub function: Opaque,
    /// The first binder that it covers.
    pub first: usize,
    /// The last binder that it covers.
    pub last: usize,
}

/// One field as it was declared. Its clauses are the attributes of the same names, in any combination.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Binder {
    pub name: Rc<str>,
    pub mark: Option<Mark>,
    pub role: Role,
    /// The type that is stored, without an `Option` or an `Implied` around it.
    pub leaf: Opaque,
    /// Whether the leaf is known to be a sequence, which must then be told where it ends.
    pub is_sequence: bool,
    /// Whether the field is an `Option` of the leaf.
    pub is_optional: bool,
    /// Whether the field is in memory alone, so that a reader has its default.
    pub is_skipped: bool,
    pub endian: Option<Endian>,
    /// Its byte order, where that is chosen at run time.
    pub order: Option<Clause<Expr>>,
    /// The leaf closes a cycle: it is a box or a sequence of the X in μX.
    pub recursive: Option<Clause<()>>,
    pub when: Option<Clause<Expr>>,
    pub rest: Option<Clause<()>>,
    pub bytes: Option<Clause<Expr>>,
    pub bits: Option<Clause<Expr>>,
    pub count: Option<Clause<Expr>>,
    pub until: Option<Clause<Until>>,
    pub tag: Option<Clause<Expr>>,
    /// The `i` of a leaf that is a family B(i).
    pub args: Vec<Expr>,
    pub align: Option<Clause<Expr>>,
    /// The padding of `align` may be cut off by the end of the region.
    pub unpadded_end: Option<Clause<()>>,
    /// A constant of fixed size, which takes up what the value leaves of its region.
    pub fill: Option<Clause<Opaque>>,
    pub equals: Option<Clause<Expr>>,
    pub checksum: Option<Clause<Checksum>>,
}

impl<T> From<T> for Clause<T> {
    fn from(value: T) -> Self {
        Self { value, mark: None }
    }
}

impl Binder {
    /// A binder without clauses.
    pub fn new(name: &str, role: Role, leaf: Opaque) -> Self {
        Self {
            name: name.into(),
            mark: None,
            role,
            leaf,
            is_sequence: false,
            is_optional: false,
            is_skipped: false,
            endian: None,
            order: None,
            recursive: None,
            when: None,
            rest: None,
            bytes: None,
            bits: None,
            count: None,
            until: None,
            tag: None,
            args: Vec::new(),
            align: None,
            unpadded_end: None,
            fill: None,
            equals: None,
            checksum: None,
        }
    }

    /// The expressions in its clauses that give numbers.
    fn numbers(&self) -> impl Iterator<Item = &Expr> {
        let clauses =
            [&self.when, &self.tag, &self.count, &self.bytes, &self.bits, &self.align, &self.equals];
        clauses.into_iter().flatten().map(|clause| &clause.value)
    }

    /// Those that give values.
    fn values(&self) -> impl Iterator<Item = &Expr> {
        self.args.iter().chain(self.order.as_ref().map(|order| &order.value))
    }

    /// The expressions in its clauses.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        self.numbers().chain(self.values())
    }

    /// Calls `visit` on each use of another binder.
    pub fn visit_uses(&self, visit: &mut dyn FnMut(usize, Option<Mark>, Use)) {
        for number in self.numbers() {
            number.visit_uses(Use::Number, visit);
        }
        for value in self.values() {
            value.visit_uses(Use::Value, visit);
        }
    }

    /// Whether the value drops it.
    pub fn is_index(&self) -> bool {
        matches!(self.role, Role::Implied | Role::Prefix)
    }
}

impl Sigma {
    /// A choice of these arms, which states nothing else.
    pub fn new(choice: Choice, arms: Vec<Telescope>) -> Self {
        Self {
            format: None,
            order: None,
            magic: None,
            choice,
            ignores_padding: false,
            max_memory: None,
            max_depth: None,
            arms,
        }
    }

    /// Whether some binder closes a cycle.
    pub fn is_recursive(&self) -> bool {
        self.arms.iter().flat_map(|arm| &arm.binders).any(|binder| binder.recursive.is_some())
    }

    /// Whether its byte order is chosen by this binder of its first arm.
    pub fn is_ordered_by(&self, index: usize) -> bool {
        self.order.as_ref().is_some_and(|order| order.value.reads(index))
    }
}

impl Telescope {
    /// Whether a binder may be absent: it is optional, or the prefix of one that is.
    pub fn may_be_absent(&self, index: usize) -> bool {
        let owner = index + usize::from(self.binders[index].role == Role::Prefix);
        self.binders.get(owner).is_some_and(|binder| binder.is_optional)
    }

    /// The prefix of a binder, if it has one.
    pub fn prefix_of(&self, index: usize) -> Option<usize> {
        index.checked_sub(1).filter(|before| self.binders[*before].role == Role::Prefix)
    }
}

/// As `Σ(len: u8). Σ(data: [u8] | bytes = len). 1`.
impl fmt::Display for Telescope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, binder) in self.binders.iter().enumerate() {
            let clauses = self.written_rule(index);
            let name = if binder.role == Role::Prefix { "prefix" } else { &binder.name };
            let bar = if clauses.is_empty() { "" } else { " | " };
            write!(f, "Σ({name}: {}{bar}{clauses}). ", binder.leaf)?;
        }
        f.write_str("1")
    }
}
