//! Dependent pairs: the checker's rules, and what the terms mean to the reference.

#[path = "sigma/arithmetic.rs"]
mod arithmetic;
#[path = "sigma/extents.rs"]
mod extents;
#[path = "sigma/meanings.rs"]
mod meanings;
#[path = "sigma/notation.rs"]
mod notation;
#[path = "sigma/rules.rs"]
mod rules;
