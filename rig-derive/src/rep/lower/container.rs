//! The targets that are containers: integers, and arrays of them.

use super::Target;
use crate::syntax::number::Number;
use crate::syntax::text_of;
use crate::syntax::types::{bare, last_segment};
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use rig_rep_core::model::Base;
use syn::Type;

/// The container that `ty` is, if it is one. Only an array's length can be at fault.
pub(super) fn container(ty: &Type) -> Option<syn::Result<Target>> {
    let Type::Array(array) = bare(ty) else {
        let (word, bits) = integer(ty)?;
        return Some(Ok(Target::Word(bits, path_of(word))));
    };
    let (word, bits) = integer(&array.elem)?;
    Some(Number::size(array.len.to_token_stream()).map(|len| match word {
        Base::Unsigned(8) => Target::Bytes(len),
        _ => Target::Words(bits, path_of(word), len),
    }))
}

/// The integer type that `ty` names, and its width.
fn integer(ty: &Type) -> Option<(Base, u8)> {
    match Base::named(&last_segment(ty)?.ident.to_string())? {
        base @ (Base::Unsigned(bits) | Base::Signed(bits)) => Some((base, bits)),
        _ => None,
    }
}

fn path_of(integer: Base) -> TokenStream {
    let name = format_ident!("{integer}");
    quote!(__rt::#name)
}

impl Target {
    /// Whether it is a container that `auto` can take for a term: a signed integer, or an array of words.
    pub fn names_a_term_too(&self) -> bool {
        match self {
            Self::Word(bits, word) => text_of(word) == text_of(&path_of(Base::Signed(*bits))),
            Self::Words(..) => true,
            Self::Bytes(_) | Self::Term(_) | Self::Type { .. } => false,
        }
    }
}
