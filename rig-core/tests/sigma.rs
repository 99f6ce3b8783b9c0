//! Dependent pairs: the checker's rules, and what the terms mean to the reference.

#[path = "sigma/arithmetic.rs"]
mod arithmetic;
#[path = "sigma/cycles.rs"]
mod cycles;
#[path = "sigma/extents.rs"]
mod extents;
#[path = "sigma/files.rs"]
mod files;
#[path = "support/floor.rs"]
mod floor;
#[path = "sigma/meanings.rs"]
mod meanings;
#[path = "sigma/notation.rs"]
mod notation;
#[path = "sigma/rules.rs"]
mod rules;
