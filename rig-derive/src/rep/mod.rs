//! The stages of `derive(Rep)`. Each imports only from those before it.

pub mod lower;

pub mod elaborate;

pub mod emit;
