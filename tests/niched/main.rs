//! `Niched`: its sizes, its niches and its traits, and real types that are packed by hand elsewhere.

mod compilers;
mod niches;
mod traits;
