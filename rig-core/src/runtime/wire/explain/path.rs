//! The way to the field that is being read, in a fixed room however deep that is.

use core::fmt::{Display, Formatter, Result};

/// How many of the outermost steps are shown, and how many of the innermost.
const FIRST: usize = 4;
const LAST: usize = 16;

#[derive(Clone, Copy)]
pub(super) enum Step {
    /// As an error's path has it, with its dot.
    Label(&'static str),
    /// The length or the count before the field that has this label.
    Prefix(&'static str),
    /// The way to a part of a `Rep`, which has no dot before it.
    Part(&'static str),
    /// Something that is no field.
    Remark(&'static str),
    Index(usize),
}

impl Step {
    pub(super) const NONE: Self = Self::Label("");
}

impl Display for Step {
    #[inline]
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match *self {
            Self::Label(label) => f.write_str(label),
            Self::Prefix(label) => write!(f, "{label}.(prefix)"),
            Self::Part(name) if name.is_empty() || name.starts_with(['.', '[']) => f.write_str(name),
            Self::Part(name) => write!(f, ".{name}"),
            Self::Remark(remark) => write!(f, ".({remark})"),
            Self::Index(index) => write!(f, "[{index}]"),
        }
    }
}

/// The steps past the first ones lie in a ring. Whoever adds a step keeps the one that it replaced.
pub(super) struct Path {
    root: &'static str,
    steps: [Step; FIRST + LAST],
    depth: usize,
}

impl Path {
    #[inline]
    pub(super) const fn new(root: &'static str) -> Self {
        Self { root, steps: [Step::NONE; FIRST + LAST], depth: 0 }
    }

    #[inline]
    const fn position(depth: usize) -> usize {
        if depth < FIRST { depth } else { FIRST + (depth - FIRST) % LAST }
    }

    /// Adds a step, and gives what to [`pop`](Self::pop) it with.
    #[inline]
    pub(super) const fn push(&mut self, step: Step) -> Step {
        self.depth += 1;
        core::mem::replace(&mut self.steps[Self::position(self.depth - 1)], step)
    }

    /// Takes the last step off, and gives it.
    #[inline]
    pub(super) const fn pop(&mut self, replaced: Step) -> Step {
        self.depth -= 1;
        core::mem::replace(&mut self.steps[Self::position(self.depth)], replaced)
    }
}

impl Display for Path {
    #[inline]
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(self.root)?;
        for step in &self.steps[..self.depth.min(FIRST)] {
            step.fmt(f)?;
        }

        let resumed = self.depth.saturating_sub(LAST).max(FIRST);
        if resumed > FIRST {
            f.write_str(".(...)")?;
        }
        (resumed..self.depth).try_for_each(|depth| self.steps[Self::position(depth)].fmt(f))
    }
}

/// A further step, which lives on the stack. The nesting of a `Rep` is bounded by its type.
pub(super) struct Trail<'t> {
    pub(super) before: &'t dyn Display,
    pub(super) step: Step,
}

impl Display for Trail<'_> {
    #[inline]
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        self.before.fmt(f)?;
        self.step.fmt(f)
    }
}
