//! The macros of rig-rep. Depend on that crate, not on this one.
//!
//! An item goes through `syntax`, `lower` (to a term), `elaborate` (to a checked derivation) and
//! `emit`. `resolve` reads the terms and programs in its attributes. Where it names another item,
//! `ask` fetches that one's definition and starts again. `wire` has the stages of the second derive.

#![forbid(unsafe_code)]

mod expand;
#[cfg(test)]
mod fuzz;
mod generated;
mod rep;
mod resolve;
mod support;
mod syntax;
#[cfg(feature = "wire")]
mod wire;

use proc_macro::TokenStream;
use resolve::ask::{Answers, Request};

/// Gives a struct or an enum a layout in bits. See the guide in `rig_rep::guide::attributes`.
#[proc_macro_derive(Rep, attributes(rep))]
pub fn derive_rep(input: TokenStream) -> TokenStream {
    expand::expand(Request::Derive, input.into(), Answers::default()).into()
}

/// Gives a struct or an enum a format whose size may vary. See the guide in `rig_rep::guide::wire_reference`.
#[cfg(feature = "wire")]
#[proc_macro_derive(Wire, attributes(rep))]
pub fn derive_wire(input: TokenStream) -> TokenStream {
    wire::expand(input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn layout(input: TokenStream) -> TokenStream {
    expand::expand(Request::Terms, input.into(), Answers::default()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn program(input: TokenStream) -> TokenStream {
    expand::expand(Request::Program, input.into(), Answers::default()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn resume(input: TokenStream) -> TokenStream {
    expand::resume(input.into()).into()
}
