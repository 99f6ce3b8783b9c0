//! Named programs.

use super::Prog;
use crate::model::prelude::*;

/// Named programs, which may call each other and themselves.
#[derive(Clone, Debug, Default)]
pub struct Definitions(Vec<(String, Option<Prog>)>);

/// One of the [`Definitions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DefId(usize);

impl Definitions {
    /// Makes a program callable before it is defined. Errors quote `name`.
    pub fn declare(&mut self, name: &str) -> DefId {
        self.0.push((name.into(), None));
        DefId(self.0.len() - 1)
    }

    /// Gives a declared program its body.
    ///
    /// # Panics
    ///
    /// It may if `id` was declared in other definitions.
    pub fn define(&mut self, id: DefId, body: Prog) {
        self.0[id.0].1 = Some(body);
    }

    pub(super) fn name(&self, id: DefId) -> &str {
        self.0.get(id.0).map_or("?", |(name, _)| name)
    }

    pub(super) fn body(&self, id: DefId) -> Option<&Prog> {
        self.0.get(id.0)?.1.as_ref()
    }
}
