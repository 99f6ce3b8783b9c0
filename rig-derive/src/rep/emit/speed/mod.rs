//! Faster code for some enums, which spends instructions to avoid branches on the variant.
//!
//! The plain code is always emitted beside it, for the targets and builds where that does not pay.

mod common_forms;
mod early_read;
mod merged_write;
mod range_write;
mod small;

use super::codec::Strategies;
use crate::syntax::attributes::Branches;

pub const STRATEGIES: Strategies = Strategies {
    read: |reader, choice, selection, dispatch| {
        let applies = reader.codec.cx.item.attributes.branches == Branches::Avoid;
        applies.then(|| {
            early_read::read(reader, choice, selection, dispatch)
                .or_else(|| common_forms::read(reader, choice, selection, dispatch))
        })?
    },
    write: |writer, choice, plain| {
        let cx = writer.codec.cx;
        (cx.item.attributes.branches == Branches::Avoid && !cx.is_const()).then(|| {
            merged_write::write(writer, choice, plain).or_else(|| range_write::write(writer, choice, plain))
        })?
    },
};
