//! Types as terms of a commutative rig, and layouts as checked derivations between them.
//!
//! A [`Term`] describes a type and a [`Derivation`] claims to embed it in another. Only [`check`]
//! is trusted: it alone makes a [`Checked`], and nothing else can be laid out or run on values.

// Each module imports only from those above it, and by their own paths.

// Maps, sorting and collecting that are quick to compile. The derive uses them too.
#[doc(hidden)]
pub mod light;

// Numbers that only the compiler may know.
mod number;

// Types, as terms.
mod term;

// Claims that one term embeds in another.
mod derivation;

// The judge of those claims.
mod check;

// These five know nothing of each other.
#[doc(hidden)]
pub mod layout;
mod normalise;
mod search;
#[cfg(feature = "wire")]
pub mod sigma;
#[cfg(feature = "thin")]
pub mod thin;

// What `via` says. It calls the search for `auto`.
mod program;

// The reference for tests. It takes terms and proofs from `check` and `sigma`, and works out all else again.
#[cfg(feature = "oracle")]
mod oracle;

pub use check::{CheckError, Checked, Condition, Proof, Step, check};
#[cfg(feature = "thin")]
pub use derivation::Stealing;
pub use derivation::{Axiom, Derivation, Operator, Piece, Placement, Rule, Source};
pub use number::{Codes, Fact, Num, Opaque, Symbol};
#[cfg(feature = "oracle")]
pub use oracle::{BigInt, BigUint, Definition, Environment, Limited, OracleError, Value};
#[cfg(all(feature = "oracle", feature = "wire"))]
#[doc(hidden)]
pub use oracle::{bit_stream, wire};
pub use program::{Clauses, DefId, Definitions, Prog, Rep, TermStep};
pub use term::{Base, Bindings, Head, Label, Mark, Pattern, Tag, TagRange, TagTable, Tags, Term};

/// The parts of the standard prelude that `no_std` takes away, and what stands in for `collect` and `extend`.
mod prelude {
    pub(crate) use super::light::{Gather, PushAll};
    pub(crate) use std::{
        boxed::Box,
        format,
        rc::Rc,
        string::{String, ToString},
        vec,
        vec::Vec,
    };
}
