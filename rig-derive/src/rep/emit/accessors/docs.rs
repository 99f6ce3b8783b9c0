//! What an editor shows of an accessor: the field's own docs, and its bits.

use crate::rep::emit::context::Context;
use crate::rep::emit::context::fields::Occurrence;
use proc_macro2::TokenStream;
use quote::quote;

pub fn of_field(cx: &Context<'_>, occurrences: &[Occurrence<'_>]) -> TokenStream {
    let mut declared = occurrences.iter().filter_map(|occurrence| occurrence.declared);
    let written = declared.find(|field| !field.docs.is_empty()).map_or(&[][..], |field| &field.docs);
    let bits = bits(cx, occurrences).map(|sentence| quote!(#[doc = #sentence]));
    quote! {
        #(#written)*
        #bits
    }
}

/// The sentence that gives a field's bits, if they are known and the same in every variant.
fn bits(cx: &Context<'_>, occurrences: &[Occurrence<'_>]) -> Option<String> {
    if cx.is_converted() {
        return None;
    }
    let locator = cx.locator();
    let (first, others) = occurrences.split_first()?;
    let mut ranges = locator.bits_of(&first.place)?;
    for other in others {
        if locator.bits_of(&other.place)? != ranges {
            return None;
        }
    }

    let noun = match &ranges[..] {
        [] => return None,
        [only] if only.end - only.start == 1 => "Bit",
        _ => "Bits",
    };
    if cx.item.attributes.counts_down.is_some() {
        ranges.reverse();
    }
    let mut numbers = Vec::new();
    for range in ranges {
        numbers.push(cx.bit_numbers(range.start, range.end - range.start)?);
    }
    Some(format!("\n {noun} {}.", numbers.join(", ")))
}
