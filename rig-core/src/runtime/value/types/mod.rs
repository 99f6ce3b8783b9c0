//! The types that have a layout without a derive.

mod array;
mod const_fns;
mod constant;
pub mod int;
mod integers;
mod limited;
pub(crate) mod one_nan;
mod scalar;
mod sum;
mod tuple;
mod unknown;

pub use const_fns::{Blank, ConstFns, HasConstFns};
pub(crate) use const_fns::{for_each_integer, through_const_fns};
pub use constant::Const;
pub use one_nan::OneNan;
pub use scalar::Char8;
pub use unknown::{Known, Unknown};
