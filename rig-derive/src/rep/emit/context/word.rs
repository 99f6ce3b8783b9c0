//! The integers that emitted code reads and writes bits in.

use super::numbers::Numbers;
use super::position::Position;
use super::tokens::literal;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use rig_rep_core::model::Num;
use rig_rep_core::model::layout::Piece;
use rig_rep_core::shared::arith::ones;

/// An unsigned integer type.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Word(u8);

impl Word {
    pub const U16: Self = Self(16);
    pub const U32: Self = Self(32);
    pub const U64: Self = Self(64);

    /// The narrowest that is known to have `width` bits.
    pub fn of(width: &Num) -> Self {
        Self(width.known().unwrap_or(128).clamp(8, 128).next_power_of_two() as u8)
    }

    /// The type for an integer of this width that lies in pieces.
    pub fn of_pieces(width: &Num) -> Self {
        Self::of(width).max(Self::U32)
    }

    pub fn bits(self) -> u128 {
        self.0.into()
    }

    /// The name of a source's or a sink's method for it.
    pub fn method(self, prefix: &str) -> Ident {
        format_ident!("{prefix}{}", self.0)
    }

    /// The bits at a position of `__s`.
    pub fn get(self, at: &Position) -> TokenStream {
        let method = self.method("u");
        quote!(__s.#method::<#at>())
    }

    /// The integer that lies in these pieces of a position of `__s`.
    pub fn gather(self, at: &Position, pieces: &[Piece], numbers: &Numbers<'_>) -> TokenStream {
        let parts = pieces.iter().filter(|piece| !piece.is_copy).map(|piece| {
            let bits = self.get(&at.part(&piece.at, numbers));
            let from = piece.from;
            quote!(#bits << #from)
        });
        quote!((#(#parts)|*))
    }

    /// Fills a position of `__s`.
    pub fn set(self, at: &Position, value: &TokenStream) -> TokenStream {
        let method = self.method("set_u");
        quote!(__s.#method::<#at>(#value);)
    }

    /// Sets some bits of a position of `__s`.
    pub fn put(self, at: &Position, value: &TokenStream) -> TokenStream {
        let method = self.method("put_u");
        quote!(__s.#method::<#at>(#value);)
    }

    /// A number of this type.
    pub fn number(self, num: &Num, numbers: &Numbers<'_>) -> TokenStream {
        if let Some(known) = num.known() {
            return literal(known & ones(self.0.into())).into_token_stream();
        }
        let wide = numbers.wide(num);
        quote!((#wide as #self))
    }
}

impl ToTokens for Word {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let name = self.method("u");
        tokens.extend(quote!(__rt::#name));
    }
}
