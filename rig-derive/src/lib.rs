//! The macros of rig-rep. Depend on that crate, not on this one.
//!
//! Each module imports only from those above it, and the derives not from each other.
//!
//! | module | job |
//! | --- | --- |
//! | `support` | Collects errors, and suggests spellings |
//! | `syntax` | Reads an item and its attributes |
//! | `generated` | Has the pieces of code that several derives emit |
//! | `resolve` | Reads terms and programs, and asks for the definitions of other items |
//! | `rep` | Lowers an item to a term, elaborates a checked derivation and emits `derive(Rep)` |
//! | `wire` | Lowers an item to a Σ term and emits `derive(Wire)` |
//! | `thin` | Lowers an item to a term with pointers and emits `derive(Thin)` |
//! | `expand` | Runs the stages of `derive(Rep)`, `layout!` and `program!` |

#![forbid(unsafe_code)]

#[cfg(test)]
mod docs_tests;
mod expand;
#[cfg(test)]
mod fuzz;
mod generated;
mod rep;
mod resolve;
mod support;
mod syntax;
#[cfg(feature = "thin")]
mod thin;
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

/// Lets a struct or an enum share one word with its pointer. See the guide in `rig_rep::guide::thin`.
#[cfg(feature = "thin")]
#[proc_macro_derive(Thin, attributes(rep))]
pub fn derive_thin(input: TokenStream) -> TokenStream {
    thin::expand(input.into()).into()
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
