//! Types as terms of a commutative rig, and layouts as checked derivations between them.
//!
//! A [`Term`] describes a type and a [`Derivation`] claims to embed it in another. Only [`check`]
//! is trusted: it alone makes a [`Checked`], and nothing else can be laid out or run on values.

mod arrange;
mod base;
mod check;
mod derivation;
mod digest;
#[doc(hidden)]
pub mod layout;
mod mark;
mod normalise;
mod num;
mod opaque;
#[cfg(feature = "oracle")]
mod oracle;
mod pattern;
mod placement;
mod print;
mod program;
mod search;
#[cfg(feature = "wire")]
pub mod sigma;
mod tags;
mod term;

pub use base::Base;
pub use check::{CheckError, Checked, Condition, Proof, Step, check};
pub use derivation::{Axiom, Derivation, Operator, Rule};
pub use mark::Mark;
pub use num::{Codes, Fact, Num, Symbol};
pub use opaque::Opaque;
#[cfg(all(feature = "oracle", feature = "wire"))]
#[doc(hidden)]
pub use oracle::wire;
#[cfg(feature = "oracle")]
pub use oracle::{BigInt, BigUint, Definition, Environment, Limited, OracleError, Value};
pub use pattern::{Bindings, Pattern};
pub use placement::{Piece, Placement, Source};
pub use program::{Clauses, DefId, Definitions, Prog, Rep, TermStep};
pub use tags::{Tag, TagRange, TagTable, Tags};
pub use term::{Head, Label, Term};

/// The parts of the standard prelude that `no_std` takes away.
mod prelude {
    pub(crate) use std::{
        boxed::Box,
        format,
        rc::Rc,
        string::{String, ToString},
        vec,
        vec::Vec,
    };
}
