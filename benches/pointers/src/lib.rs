//! An interpreter and a red-black tree, each with its pointers held in three ways.

#[path = "../../../examples/interpreter/compile.rs"]
pub mod compile;
#[path = "../../../examples/interpreter/program.rs"]
pub mod program;
#[path = "../../../examples/interpreter/read.rs"]
mod read;

pub mod interpreter;
pub mod tree;

pub const BY_HAND: &str = "hand-written `unsafe`";
pub const THIN: &str = "`Thin`";
pub const PLAIN: &str = "the plain type";
