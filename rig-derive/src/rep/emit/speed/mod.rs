//! Faster code for some enums, which spends instructions to avoid branches on the variant.
//!
//! The plain code is always emitted beside it, for the targets and builds where that does not pay.

mod common_forms;
mod early_read;
mod merged_write;
mod range_write;
mod small;

use super::packing::Strategies;
use crate::syntax::attributes::Branches;

pub const STRATEGIES: Strategies = Strategies {
    read: |unpacker, choice, selection, dispatch| {
        let applies = unpacker.generator.cx.item.attributes.branches == Branches::Avoid;
        applies.then(|| {
            early_read::read(unpacker, choice, selection, dispatch)
                .or_else(|| common_forms::read(unpacker, choice, selection, dispatch))
        })?
    },
    write: |packer, choice, plain| {
        let cx = packer.generator.cx;
        (cx.item.attributes.branches == Branches::Avoid && !cx.is_const()).then(|| {
            merged_write::write(packer, choice, plain).or_else(|| range_write::write(packer, choice, plain))
        })?
    },
};
