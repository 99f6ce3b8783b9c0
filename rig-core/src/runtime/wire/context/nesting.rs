//! How deep a reader or a writer is in recursive fields.

use crate::runtime::wire::error::Cause;
use crate::shared::framing::Depth;

/// The stack that each allowed level may take, which comes to 1.5 MiB by default. A level takes far less,
/// unless its type is large and the build is not optimised.
const STACK_PER_LEVEL: u64 = 12 << 10;
/// The levels' worth of stack that is kept for the next level, and for the frames around the first.
const SPARE_LEVELS: u64 = 4;

/// The recursive fields that lie around a place.
#[derive(Clone, Copy, Debug)]
pub struct Nesting {
    pub(crate) depth: u32,
    /// Where the stack was at the outermost of them that was checked, or zero if none was.
    stack: u32,
}

/// The low bits of an address near the top of the stack. They are not zero.
#[inline(never)]
fn stack_address() -> u32 {
    // Miri gives each variable an address that has nothing to do with a stack.
    if cfg!(miri) {
        return 1;
    }
    let local = 0u8;
    (&raw const local).addr() as u32 | 1
}

impl Nesting {
    /// That of a place at this depth, in bytes that have been checked.
    pub(crate) const fn at(depth: u32) -> Self {
        Self { depth, stack: 0 }
    }

    /// That inside one more field.
    #[inline(always)]
    pub(crate) fn deeper(self, limit: Depth) -> Result<Self, Cause> {
        if self.depth >= limit.0 {
            return Err(Cause::DEPTH);
        }

        let here = stack_address();
        let stack = if self.stack == 0 { here } else { self.stack };
        let used = u64::from((stack.wrapping_sub(here) as i32).unsigned_abs());
        let allowed = u64::from(limit.0.max(Depth::DEFAULT.0)) * STACK_PER_LEVEL;
        let levels = u64::from(self.depth);
        if used * (levels + SPARE_LEVELS) > allowed * levels {
            return Err(Cause::STACK);
        }
        Ok(Self { depth: self.depth + 1, stack })
    }
}
