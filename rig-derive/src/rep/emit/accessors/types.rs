//! How an accessor names the type of a field.

use crate::generated::gate::gated;
use crate::rep::emit::context::Context;
use crate::rep::lower::shape::{Shape, ShapeKind};
use crate::syntax::item::Field;
use proc_macro2::TokenStream;
use quote::ToTokens;

/// The type as the user wrote it, where that is in scope.
pub fn written(shape: &Shape, declared: Option<&Field>) -> TokenStream {
    match declared {
        Some(declared) if !has_worked_length(shape) => declared.ty.to_token_stream(),
        _ => shape.ty.clone(),
    }
}

/// The type as the derive knows it, which is in error if the user means another by that name.
pub fn meant(cx: &Context<'_>, shape: &Shape) -> TokenStream {
    let is_gated = matches!(shape.kind, ShapeKind::Opaque(_)) || cx.lowered.context.assertions.is_empty();
    if is_gated { shape.ty.clone() } else { gated(&shape.ty) }
}

/// Whether an array's length in it is an expression, which may need brackets that the user's tokens lack.
fn has_worked_length(shape: &Shape) -> bool {
    let mut found = false;
    shape.walk(&mut |part| {
        if let ShapeKind::Array(_, length) = &part.kind {
            found |= length.tokens.clone().into_iter().count() > 1;
        }
    });
    found
}
