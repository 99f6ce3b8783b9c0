//! The pages of the manual whose snippets need other crates. Their doc tests run here.

#[doc = include_str!("../../docs/wire_streams.md")]
pub mod wire_streams {}

#[doc = include_str!("../../docs/wire_derives.md")]
pub mod wire_derives {}
