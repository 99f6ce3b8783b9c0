//! Faster code for some enums, which spends instructions to avoid branches on the variant.
//!
//! The plain code is always emitted beside it, for the targets and builds where that does not pay.

mod all_variants;
mod common_forms;
mod early_read;
mod form_write;
mod keys;
mod merged_write;
mod range_write;
mod screen;
mod small;

use super::packing::{Choice, Packer, Strategies, Unpacker};
use crate::syntax::attributes::Branches;
use proc_macro2::TokenStream;

pub const STRATEGIES: Strategies = Strategies { read, write, write_forms, screen: screen::screen };

fn read(
    unpacker: &Unpacker<'_>,
    choice: Choice<'_>,
    selection: &TokenStream,
    dispatch: &TokenStream,
) -> Option<TokenStream> {
    if unpacker.generator.cx.item.attributes.branches == Branches::Keep {
        return None;
    }
    early_read::read(unpacker, choice, selection, dispatch)
        .or_else(|| common_forms::read(unpacker, choice, selection, dispatch))
}

fn write(packer: &Packer<'_>, choice: Choice<'_>, plain: &TokenStream) -> Option<TokenStream> {
    let cx = packer.generator.cx;
    if cx.item.attributes.branches == Branches::Keep || cx.is_const() {
        return None;
    }
    merged_write::write(packer, choice, plain).or_else(|| range_write::write(packer, choice, plain))
}

fn write_forms(packer: &Packer<'_>, choice: Choice<'_>, plain: &TokenStream) -> Option<TokenStream> {
    let cx = packer.generator.cx;
    if cx.item.attributes.branches == Branches::Keep || cx.is_const() {
        return None;
    }
    form_write::write(packer, choice, plain)
}
