//! Formats of varying size, as dependent pairs: the paper's Σ.
//!
//! A [`Sigma`] is a choice of [`Telescope`]s. A telescope is Σ(x₁: A₁). Σ(x₂: A₂(x₁)). …, where the shape of
//! each [`Binder`] may depend on the values before it. Those values are the bytes. Where a later value
//! determines an earlier one, [`check`] finds the [`Iso`] that drops the earlier one from the Rust type. It
//! also turns each binder's clauses into a [`Shape`], from which code and plans are made.
//!
//! A term with a `recursive` binder is a least fixed point μX. Its extent is worked out with a stand-in for
//! X, and [`Checked::cycles`] then proves that the stand-in was right and that each cycle takes a byte.

mod bit_stream;
mod check;
mod clauses;
mod expr;
mod implied;
mod linear;
mod plan;
mod rule;
mod shape;
mod term;
mod whole_type;

pub use crate::shared::framing::{Allowance, Extent, Layer, Operator, Unit, Whole, Width};
pub use check::{Checked, check, check_in};
pub use expr::{Expr, Typing, Use};
pub use implied::{Dropped, Iso};
pub use linear::Linear;
pub use plan::{ExtentOf, Leaves, SlotTerm};
pub use rule::Piece;
pub use shape::{Measure, Presence, Shape};
pub use term::{Binder, Checksum, Choice, Clause, Role, Sigma, Telescope, Until};
