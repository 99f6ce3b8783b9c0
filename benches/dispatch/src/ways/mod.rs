//! The loops that are counted. Each member of the family has its own copy of these modules.

mod input;
mod matches;
mod moves;
mod word_matches;
mod word_moves;
