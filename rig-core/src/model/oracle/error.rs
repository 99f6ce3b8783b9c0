//! Why the oracle has no answer.

use crate::model::number::Opaque;
use crate::model::prelude::*;
use core::fmt;

/// Why a value could not be embedded, projected, encoded or decoded.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OracleError {
    /// The bytes are not those of any value.
    Refused,
    /// The input is not a value of the term.
    IllTyped,
    /// A pattern's catch-all holds a tag or a word that another arm has.
    Taken,
    /// The environment does not define this leaf or constant.
    Undefined(Opaque),
    /// Something that the layout relies on is not so.
    Unmet(String),
    /// The type is too large for plain arithmetic or plain search.
    TooLarge,
}

impl fmt::Display for OracleError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Refused => f.write_str("no value has these bits"),
            Self::IllTyped => f.write_str("this is not a value of the term"),
            Self::Taken => f.write_str("the catch-all holds a code that belongs to another arm"),
            Self::Undefined(name) => write!(f, "`{name}` is not defined: add it to the environment"),
            Self::Unmet(what) => f.write_str(what),
            Self::TooLarge => f.write_str("the type is too large for the reference implementation"),
        }
    }
}

impl core::error::Error for OracleError {}
