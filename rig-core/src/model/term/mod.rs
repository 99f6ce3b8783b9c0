//! Terms of the rig: the paper's `TyCon`.

mod base;
mod mark;
mod pattern;
mod print;
mod size;
mod tags;

pub use base::Base;
pub use mark::Mark;
pub use pattern::{Bindings, Pattern};
pub use tags::{Tag, TagRange, TagTable, Tags};

use crate::Endian;
use crate::model::number::{Codes, Num, Opaque};
use crate::model::prelude::*;
use core::cell::OnceCell;
use core::ops;
use size::Measure;

/// A description of a type. Terms share their parts, so cloning is cheap.
///
/// Equality looks at structure and not at [labels](Label).
#[derive(Clone)]
pub struct Term(Rc<Node>);

#[derive(Clone)]
struct Node {
    head: Head,
    children: Vec<Term>,
    label: Label,
    /// What the head says of tags, in one form.
    tags: Option<Rc<TagTable>>,
    nodes: usize,
    depth: usize,
    measure: OnceCell<Measure>,
}

/// The outermost constructor of a [`Term`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Head {
    /// The type with no value.
    Zero,
    /// The type with one value.
    One,
    /// A base type.
    Base(Base),
    /// A generator of the free rig: a type that keeps its own layout.
    Opaque(Opaque),
    /// The numbers below a count, in the fewest bits.
    Fin(Codes),
    /// `A + B`.
    Add,
    /// `A × B`.
    Mul,
    /// A sum of any number of arms under one tag.
    Sum,
    /// A product of any number of factors.
    Prod,
    /// A sum with chosen tags. No axiom reshapes it.
    Tagged(Rc<Tags>),
    /// A product of this many copies of the one child.
    Array(Num),
    /// The one child, whole bytes stored in this byte order and its usual bit order.
    Endian(Endian),
    /// As [`Self::Tagged`], where some arm has a range of tags.
    Ranged(Rc<TagTable>),
}

/// The names that a term has in the user's source, for `auto` to pair by and errors to quote.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Label {
    /// The field that holds it.
    pub field: Option<Rc<str>>,
    /// The variant that it is the payload of.
    pub variant: Option<Rc<str>>,
}

impl Term {
    /// The most nodes that the checker and programs accept in a term.
    pub const MAX_NODES: usize = 100_000;
    /// The deepest nesting that the checker and programs accept in a term.
    pub const MAX_DEPTH: usize = 512;

    /// A term from its parts. The caller gives `head` as many children as it takes.
    pub(crate) fn new(head: Head, children: Vec<Self>) -> Self {
        let mut nodes = 1usize;
        let mut depth = 0;
        for child in &children {
            nodes = nodes.saturating_add(child.0.nodes);
            depth = depth.max(child.0.depth + 1);
        }

        let tags = match &head {
            Head::Tagged(tags) => Some(Rc::new(Tags::clone(tags).into())),
            Head::Ranged(table) => Some(table.clone()),
            _ => None,
        };

        let label = Label::default();
        Self(Rc::new(Node { head, tags, children, label, nodes, depth, measure: OnceCell::new() }))
    }

    /// `0`.
    pub fn zero() -> Self {
        Self::new(Head::Zero, Vec::new())
    }

    /// `1`.
    pub fn one() -> Self {
        Self::new(Head::One, Vec::new())
    }

    /// A leaf that keeps its own layout.
    pub fn opaque(leaf: Opaque) -> Self {
        Self::new(Head::Opaque(leaf), Vec::new())
    }

    /// `Fin(codes)`.
    pub fn fin(codes: Codes) -> Self {
        Self::new(Head::Fin(codes), Vec::new())
    }

    /// `Sum(arms..)`.
    pub fn sum(arms: impl IntoIterator<Item = Self>) -> Self {
        Self::new(Head::Sum, arms.into_iter().collect_vec())
    }

    /// `Prod(factors..)`.
    pub fn prod(factors: impl IntoIterator<Item = Self>) -> Self {
        Self::new(Head::Prod, factors.into_iter().collect_vec())
    }

    /// `[self; len]`.
    pub fn array(self, len: Num) -> Self {
        Self::new(Head::Array(len), vec![self])
    }

    /// A sum whose arms have these tags, in `width` bits.
    pub fn tagged(width: Num, fixed: bool, arms: impl IntoIterator<Item = (Tag, Self)>) -> Self {
        let mut tags = Vec::new();
        let mut terms = Vec::new();
        for (tag, term) in arms {
            tags.push(tag);
            terms.push(term);
        }
        Self::new(Head::Tagged(Rc::new(Tags { width, fixed, tags })), terms)
    }

    /// The same, where arms may have ranges of tags.
    pub fn with_tags(table: TagTable, arms: Vec<Self>) -> Self {
        if table.ranges.is_empty() {
            Self::tagged(table.width, table.fixed, table.tags.into_iter().zip(arms))
        } else {
            Self::new(Head::Ranged(Rc::new(table)), arms)
        }
    }

    /// The same term under other names.
    pub fn labelled(mut self, label: Label) -> Self {
        if self.0.label != label {
            Rc::make_mut(&mut self.0).label = label;
        }
        self
    }

    /// The same head and label over other children, as many as before.
    pub(crate) fn with_children(&self, children: Vec<Self>) -> Self {
        Self::new(self.head().clone(), children).labelled(self.label().clone())
    }

    /// The outermost constructor.
    pub fn head(&self) -> &Head {
        &self.0.head
    }

    /// The arms, factors or element.
    pub fn children(&self) -> &[Self] {
        &self.0.children
    }

    /// The tags, if it is a sum with chosen ones.
    pub(crate) fn tags(&self) -> Option<&TagTable> {
        self.0.tags.as_deref()
    }

    /// The names that it has.
    pub fn label(&self) -> &Label {
        &self.0.label
    }

    /// Whether it is past [`Self::MAX_NODES`] or [`Self::MAX_DEPTH`].
    pub fn is_too_large(&self) -> bool {
        self.0.nodes > Self::MAX_NODES || self.0.depth > Self::MAX_DEPTH
    }

    /// The number of constructors in it, as written out.
    pub fn nodes(&self) -> usize {
        self.0.nodes
    }

    /// Whether an arm of this sum has its tag in its first factor.
    pub(crate) fn holds_tag(&self, arm: usize) -> bool {
        self.tags().is_some_and(|tags| tags.tags[arm].value.is_none())
    }

    /// What follows the tag in an arm of a sum: the arm, less a catch-all's raw tag.
    pub(crate) fn payload(&self, arm: usize) -> &Self {
        let whole = &self.children()[arm];
        if self.holds_tag(arm) { whole.children().get(1).unwrap_or(whole) } else { whole }
    }
}

impl From<Base> for Term {
    fn from(base: Base) -> Self {
        Self::new(Head::Base(base), Vec::new())
    }
}

impl ops::Add for Term {
    type Output = Self;

    fn add(self, right: Self) -> Self {
        Self::new(Head::Add, vec![self, right])
    }
}

impl ops::Mul for Term {
    type Output = Self;

    fn mul(self, right: Self) -> Self {
        Self::new(Head::Mul, vec![self, right])
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        if Rc::ptr_eq(&self.0, &other.0) {
            return true;
        }
        self.nodes() == other.nodes() && self.head() == other.head() && self.children() == other.children()
    }
}

impl Eq for Term {}
