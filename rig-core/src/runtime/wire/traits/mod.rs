//! The traits that `derive(Wire)` implements, and what their provided methods call.
//!
//! A type has either the public methods of [`Wire`], which take an [`Input`] and an [`Output`], or the hidden
//! ones, which take a `Cursor` and an `Out`. Each pair is provided in terms of the other.

mod entry;
mod input;
mod output;
mod place;
#[cfg(feature = "stream")]
mod skim;
#[cfg(feature = "stream")]
mod skim_tree;
mod soundness;
mod start;
mod tagged;
mod wire;

#[cfg(feature = "alloc")]
pub(crate) use entry::append;
#[cfg(feature = "tokio-util")]
pub(crate) use entry::measure;
pub use input::Input;
pub use output::Output;
pub use place::Placed;
pub(crate) use place::{Alone, clear, endian_of};
#[cfg(feature = "stream")]
pub(crate) use skim::is_cut;
#[cfg(feature = "stream")]
pub(crate) use skim_tree::pass_subtree;
pub(crate) use soundness::{OVERLAP, overlap, wire_layout};
pub use start::Start;
pub use tagged::Tagged;
pub use wire::{NoArgs, Wire};
