//! What `Open` takes a type apart into.
//!
//! A struct is a tuple of its fields, and an enum a `Coproduct` of one for each variant. The time to
//! check that grows with the square of its size. So in a long enum, variants with the same types
//! share a tuple, and their index goes beside it.

use super::coproduct;
use super::shape::{Adt, Variant};
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::light::{Gather, Map};

/// Gives each variant its tuple, and counts those.
pub(super) fn share_tuples(variants: &mut [Variant]) -> usize {
    if variants.len() <= coproduct::ARMS {
        for (index, variant) in variants.iter_mut().enumerate() {
            variant.tuple = index;
        }
        return variants.len();
    }

    let mut tuples = Map::new();
    for variant in variants {
        let types = variant.fields.iter().map_to_vec(|field| field.shape.key());
        let next = tuples.len();
        variant.tuple = *tuples.get_or_insert(types, next);
    }
    tuples.len()
}

impl Adt {
    pub fn shares_tuples(&self) -> bool {
        self.tuples < self.variants.len()
    }

    /// The type, with `wrap` before each field's.
    pub fn parts(&self, wrap: &TokenStream) -> TokenStream {
        let mut tuples = Vec::new();
        for variant in &self.variants {
            if variant.tuple == tuples.len() {
                let types = variant.fields.iter().map(|field| &field.shape.ty);
                tuples.push(quote!((#(#wrap #types,)*)));
            }
        }
        let list = if self.is_enum { coproduct::ty(&tuples) } else { tuples.remove(0) };
        if self.shares_tuples() { quote!((__rt::u32, #list)) } else { list }
    }

    fn wrapped(&self, arm: usize, index: &TokenStream, tuple: TokenStream) -> TokenStream {
        let tuple = if self.is_enum {
            coproduct::inject(self.variants[arm].tuple, self.tuples, tuple)
        } else {
            tuple
        };
        if self.shares_tuples() { quote!((#index, #tuple)) } else { tuple }
    }

    /// The parts of a variant with this tuple of values.
    pub fn parts_value(&self, arm: usize, tuple: TokenStream) -> TokenStream {
        let index = arm as u32;
        self.wrapped(arm, &quote!(#index), tuple)
    }

    /// The pattern for a variant's parts. The variants of a tuple divide all indices among them,
    /// so a match needs no arm that could only panic.
    pub fn parts_pattern(&self, arm: usize, tuple: TokenStream) -> TokenStream {
        let is_alike = |other: &Variant| other.tuple == self.variants[arm].tuple;
        let previous = self.variants[..arm].iter().rposition(is_alike);
        let first = previous.map_or(0, |previous| previous + 1) as u32;
        let last = arm as u32;
        let index = match self.variants[arm + 1..].iter().any(is_alike) {
            true if first == last => quote!(#last),
            true => quote!(#first..=#last),
            false => quote!(#first..),
        };
        self.wrapped(arm, &index, tuple)
    }
}
