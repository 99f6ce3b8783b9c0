//! The types that say which bits emitted code reads and writes, and the integers that it does so in.

use super::numbers::{Numbers, literal};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use rig_rep_core::Format;
use rig_rep_core::model::Num;
use rig_rep_core::model::layout::{Digit, Piece, Powers, Span};

/// One of the runtime's `Position`s.
#[derive(Clone)]
pub struct Position(pub TokenStream);

impl ToTokens for Position {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.to_tokens(tokens);
    }
}

impl Position {
    /// The type parameter of a function that reads or writes.
    pub fn parameter() -> Self {
        Self(quote!(__P))
    }

    pub fn part(&self, span: &Span, numbers: &Numbers<'_>) -> Self {
        let offset = numbers.numeral(&span.offset);
        let width = numbers.numeral(&span.width);
        Self(if span.absolute {
            quote!(__rt::Abs<#self, #offset, #width>)
        } else {
            quote!(__rt::Seq<#self, #offset, #width>)
        })
    }

    /// The same bits in a format of their own, and the arguments that make a sink or a source for that.
    pub fn pinned(&self, format: Format) -> (Self, TokenStream) {
        let format = format_ident!("{}", format!("{:?}{:?}", format.endian, format.order));
        let arguments = quote!(<#self, __rt::#format>);
        (Self(quote!(__rt::Pinned #arguments)), arguments)
    }

    /// The same bits as the integer of a `ty`, and the arguments that make a sink or a source for that.
    pub fn own_word(&self, ty: &TokenStream) -> (Self, TokenStream) {
        let own = Self(quote!(__rt::OwnWord<#self, #ty>));
        let arguments = quote!(<#self, #own>);
        (own, arguments)
    }

    /// The same bits, checked in full.
    pub fn validated(&self) -> Self {
        Self(quote!(__rt::In<#self, __rt::Validated>))
    }

    /// The same bits, checked without `validate`.
    pub fn unvalidated(&self) -> Self {
        Self(quote!(__rt::In<#self, __rt::Unvalidated>))
    }

    /// An integer that is worked out from these bits.
    pub fn derived(&self, width: &Num, numbers: &Numbers<'_>) -> Self {
        let width = numbers.numeral(width);
        Self(quote!(__rt::Derived<#self, #width>))
    }

    /// The low bits and the whole of the integer of a digit of the number at `number`.
    pub fn digit(&self, digit: &Digit, number: &Span, numbers: &Numbers<'_>) -> (Self, Self) {
        let nums = [&digit.width, &digit.low.offset, &digit.low.width, &number.offset, &number.width];
        let nums = nums.map(|num| numbers.numeral(num));
        (self.part(&digit.low, numbers), Self(quote!(__rt::DigitOf<#self, #(#nums),*>)))
    }

    /// The same for any element of the dense array in these bits.
    pub fn each_digit(&self, powers: &Powers, numbers: &Numbers<'_>) -> (Self, Self) {
        let width = numbers.numeral(&powers.width);
        let low = numbers.numeral(&powers.spill);
        (self.each(&powers.spill, numbers).0, Self(quote!(__rt::EachDigit<#self, #width, #low>)))
    }

    /// The low bits and the whole of the integer of the `ty` whose code these bits are.
    pub fn decoded(&self, ty: &TokenStream) -> (Self, Self) {
        (Self(quote!(__rt::Verbatim<#self, #ty>)), Self(quote!(__rt::Decoded<#self, #ty>)))
    }

    /// Any element of the array in these bits, and the arguments that make a sink or a source for that.
    pub fn each(&self, stride: &Num, numbers: &Numbers<'_>) -> (Self, TokenStream) {
        let stride = numbers.numeral(stride);
        let arguments = quote!(<#self, #stride>);
        (Self(quote!(__rt::Each #arguments)), arguments)
    }

    /// How far element `index` of `array`, whose position is `each`, is from the least significant end.
    pub fn offset(
        array: &Span,
        each: &Self,
        stride: &Num,
        index: &Ident,
        numbers: &Numbers<'_>,
    ) -> TokenStream {
        if array.absolute {
            let stride = numbers.size(stride);
            quote!(#index * #stride)
        } else {
            quote!(<#each>::offset(#index))
        }
    }

    /// The least part that is known to hold all the pieces.
    pub fn around(&self, pieces: &[Piece], numbers: &Numbers<'_>) -> Self {
        let ends = |Piece { at, .. }: &Piece| {
            let start = at.offset.known().filter(|_| at.absolute)?;
            Some((start, start + at.width.known()?))
        };
        let ends = pieces.iter().map(ends).reduce(|a, b| a.zip(b).map(|(a, b)| (a.0.min(b.0), a.1.max(b.1))));
        match ends.flatten() {
            Some((start, end)) => self
                .part(&Span { offset: start.into(), width: (end - start).into(), absolute: true }, numbers),
            None => self.clone(),
        }
    }
}

/// An unsigned integer type.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Word(u8);

impl Word {
    pub const U32: Self = Self(32);

    /// The narrowest that is known to have `width` bits.
    pub fn of(width: &Num) -> Self {
        Self(width.known().unwrap_or(128).clamp(8, 128).next_power_of_two() as u8)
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

    /// The type for an integer of this width that lies in pieces.
    pub fn of_pieces(width: &Num) -> Self {
        Self::of(width).max(Self::U32)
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
        match num.known() {
            Some(known) => {
                literal(known & rig_rep_core::shared::arith::ones(self.0.into())).into_token_stream()
            }
            None => {
                let wide = numbers.wide(num);
                quote!((#wide as #self))
            }
        }
    }
}

impl ToTokens for Word {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let name = self.method("u");
        tokens.extend(quote!(__rt::#name));
    }
}
