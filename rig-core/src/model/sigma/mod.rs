//! Formats of varying size, as dependent pairs: the paper's Σ.
//!
//! A [`Sigma`] is a choice of [`Telescope`]s. A telescope is Σ(x₁: A₁). Σ(x₂: A₂(x₁)). …, where the shape of
//! each [`Binder`] may depend on the values before it. Those values are the bytes. Where a later value
//! determines an earlier one, [`check`] finds the [`Iso`] that drops the earlier one from the Rust type.

mod check;
mod expr;
mod plan;
mod shapes;
mod term;

pub use crate::framing::{Extent, Operator};
pub use check::{Checked, Dropped, Iso, check};
pub use expr::{Expr, Linear};
pub use plan::Leaves;
pub use term::{Binder, Checksum, Choice, Clause, Role, Sigma, Telescope, Until};
