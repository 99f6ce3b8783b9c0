//! What the stages of both derives use.

pub mod report;
