//! What the expressions of a `Wire` need of a type: its discriminants and the values of its constants.

use crate::syntax::item::{Item, Variant};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use rig_rep_core::model::light::Gather;
use syn::ext::IdentExt;

/// `Rep::__discriminant`, for an enum without fields. To cast it would need `Copy`, and rule out `Drop`.
pub fn discriminant(item: &Item) -> Option<TokenStream> {
    if !item.is_enum || item.variants.is_empty() || item.fields().next().is_some() {
        return None;
    }
    let repr = item.repr.clone().unwrap_or_else(|| format_ident!("isize"));
    let is_signed = repr != "u128";
    // As in Rust, a variant without a number counts on from the last that has one.
    let mut written = quote!(0u128);
    let mut since_written = 0u128;
    let mut arms = TokenStream::new();
    for variant in &item.variants {
        if let Some(number) = &variant.discriminant {
            written = match number.literal {
                Some(bits) => quote!(#bits),
                None => number.widened(Some(&quote!(__rt::#repr))),
            };
            since_written = 0;
        }
        let name = &variant.name;
        let step = Literal::u128_unsuffixed(since_written);
        arms.extend(quote!(Self::#name { .. } => #written.wrapping_add(#step),));
        since_written += 1;
    }

    Some(quote! {
        __rt::if_wire! {
            #[inline(always)]
            fn __discriminant(&self) -> __rt::Option<__rt::wire::Whole> {
                __rt::Some(__rt::wire::Whole::of_bits(match *self { #arms }, #is_signed))
            }
        }
    })
}

/// Lets the schema see the type's constants. A `const fn` cannot look into a generic field.
pub fn lens(item: &Item) -> Option<TokenStream> {
    if !item.generics.params.is_empty() || item.is_packed {
        return None;
    }
    let ty = &item.ty;
    let arms = item.variants.iter().map(|variant| seen(item, variant));
    Some(quote! {
        __rt::if_wire! {
            impl __rt::wire::Visible for #ty {
                type Lens = __Fields<__rt::wire::Blind>;
            }
            impl __rt::wire::Lens for __Fields<__rt::wire::Blind> {
                const NEW: Self = Self(__rt::wire::Blind);
            }
            impl __Fields<__rt::wire::Blind> {
                #[allow(private_interfaces, unreachable_code, unused)]
                #[doc(hidden)]
                #[inline]
                pub const fn __see(self, __value: &#ty) -> __rt::wire::Seen {
                    use __rt::wire::Otherwise as _;
                    match *__value { #(#arms)* }
                }
            }
        }
    })
}

/// The arm that shows the schema a variant and its stored fields.
fn seen(item: &Item, variant: &Variant) -> TokenStream {
    let ty = &item.name;
    let name = &variant.name;
    let path = if item.is_enum { quote!(#ty::#name) } else { quote!(#ty) };
    let label = if item.is_enum { name.unraw().to_string() } else { String::new() };
    let stored = variant.fields.iter().filter(|field| field.attributes.skip.is_none()).collect_vec();
    let members = stored.iter().map(|field| &field.member);
    let labels = stored.iter().map(|field| &field.name);
    let types = stored.iter().map(|field| &field.ty);
    let values = (0..stored.len()).map_to_vec(|index| format_ident!("__field{index}"));
    quote! {
        #path { #(#members: ref #values,)* .. } => __rt::wire::Seen::derived::<#ty>(
            #label,
            &[#((#labels, __rt::wire::Probe::<#types>::__LENS.__see(#values))),*],
        ),
    }
}
