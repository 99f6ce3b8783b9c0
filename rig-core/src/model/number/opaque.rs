//! The names of leaves and constants.

use super::mix;
use crate::model::prelude::*;
use core::fmt;

/// The name of something that only the compiler can look into.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Opaque {
    /// The text that names it.
    pub name: Rc<str>,
    /// Tells apart equal names that are written in different places.
    pub scope: u32,
}

impl Opaque {
    /// A name in scope zero.
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), scope: 0 }
    }

    pub(crate) fn digest(&self) -> u128 {
        self.name.bytes().fold(self.scope.into(), |digest, byte| mix(digest, byte.into()))
    }
}

impl fmt::Display for Opaque {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}
