//! Functions whose release assembly `.ci/check-asm` reads. It finds them by their `pub fn` lines.

pub mod clean;
pub mod faulty;
