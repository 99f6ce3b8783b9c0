//! The types that say which bits emitted code reads and writes.

use super::numbers::Numbers;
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
        let word = Self(quote!(__rt::OwnWord<#self, #ty>));
        let arguments = quote!(<#self, #word>);
        (word, arguments)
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
        let Some((start, end)) = ends(pieces) else { return self.clone() };
        self.part(&Span { offset: start.into(), width: (end - start).into(), absolute: true }, numbers)
    }
}

/// The lowest bit of any piece and the bit after the highest, if those are known in every format.
fn ends(pieces: &[Piece]) -> Option<(u128, u128)> {
    let mut start = u128::MAX;
    let mut end = 0;
    for Piece { at, .. } in pieces {
        let offset = at.offset.known().filter(|_| at.absolute)?;
        start = start.min(offset);
        end = end.max(offset + at.width.known()?);
    }
    (start <= end).then_some((start, end))
}
