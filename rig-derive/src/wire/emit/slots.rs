//! The slot of each field: the extent of what it stores, and the layers around that.

use super::context::{Var, VariantContext};
use super::expr::constant;
use crate::syntax::types::{bare, is_named};
use crate::wire::recursion::{Container, Recursion};
use crate::wire::stored::Conversion;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use rig_rep_core::model::sigma::{ExtentOf, Layer, Presence, SlotTerm};
use syn::Type;

/// The extent and the layers of a binder's slot.
pub fn slot(
    variant: VariantContext<'_>,
    index: usize,
    stand_in: Option<&TokenStream>,
) -> (TokenStream, TokenStream) {
    let SlotTerm { of, layers, .. } = variant.cx.checked.slot(variant.index, index);
    let extent = |of| extent(variant, index, stand_in, of);
    let number = |expr| constant(&variant.lowered.scope, expr);
    let layers = layers.into_iter().map(|term| layer(term.map(&extent, &number)));
    let mut of = extent(of);
    if stand_in.is_none() && !variant.stored(index).is_total && !variant.cx.is_bit_stream() {
        let ty = variant.ty(index);
        of = quote!(__w::as_field::<#ty>(#of));
    }
    (of, quote!(&[#(#layers),*]))
}

/// The type that the constants have in place of a recursive field's.
pub fn stand_in(variant: VariantContext<'_>, Recursion { held, container }: &Recursion) -> TokenStream {
    let held = variant.gated(held);
    let is_sequence = *container != Container::Box;
    quote!(__w::StandIn<#held, #is_sequence>)
}

/// The slot of a recursive binder, without its stand-in.
pub fn real_slot(variant: VariantContext<'_>, index: usize) -> TokenStream {
    let name = &*variant.binder(index).name;
    let (of, layers) = slot(variant, index, None);
    quote!(__w::Slot::new(#name, #of, #layers))
}

/// Whether an `Option` is absent where nothing is left.
pub fn ends_with_input(variant: VariantContext<'_>, index: usize, presence: &Presence) -> TokenStream {
    match presence {
        Presence::When(_) => quote!(false),
        Presence::BytesLeft => quote!(true),
        Presence::Both(_) if variant.term.prefix_of(index).is_some() => quote!(true),
        Presence::Both(_) if variant.binder(index).recursive.is_some() => {
            let real = real_slot(variant, index);
            quote!(const { #real.takes_bytes() })
        }
        Presence::Both(_) => {
            let site = Var::Site.of(index);
            quote!(#site.takes_bytes())
        }
    }
}

/// Whether a binder is an array of bytes that chooses the type's byte order. Its extent cannot tell that
/// those are the same in both orders.
fn chooses_by_bytes(variant: VariantContext<'_>, index: usize) -> bool {
    let ty = variant.field(index).map(|field| bare(&field.ty));
    let is_bytes = matches!(ty, Some(Type::Array(array)) if is_named(&array.elem, "u8"));
    is_bytes && variant.cx.checked.term().is_ordered_by(index)
}

fn extent(
    variant: VariantContext<'_>,
    index: usize,
    stand_in: Option<&TokenStream>,
    of: ExtentOf<'_>,
) -> TokenStream {
    let stored = variant.stored(index);
    let ty = stand_in.cloned().unwrap_or_else(|| variant.ty(index));
    let lifetime = &variant.cx.lifetime;
    let [_, extent_constant, _] = variant.cx.constant_names();
    let whole = quote!(<#ty as __w::Wire<#lifetime>>::#extent_constant);
    let body = quote!(<#ty as __w::Tagged<#lifetime>>::BODY);
    let is_owned = stored.recursion.as_ref().is_some_and(|recursion| recursion.container == Container::Owned);
    let allocates = is_owned || matches!(stored.conversion, Conversion::Boxed);
    let allocating = allocates.then(|| quote!(.allocating_if(true)));
    match (of, &stored.conversion) {
        (ExtentOf::Type | ExtentOf::Untagged, Conversion::Codec { codec, ty: value }) => {
            let codec = variant.codec(codec, value);
            let convert = quote!(<#codec as __w::Convert<#lifetime, #value>>);
            match of {
                ExtentOf::Type if variant.cx.is_bit_stream() => quote!(#whole.converted(#convert::__EXTENT)),
                ExtentOf::Type => quote!(#convert::__EXTENT),
                _ => quote!(#body.lossy_if(#convert::LOSSY)),
            }
        }
        (ExtentOf::Type, Conversion::Magic { .. }) => quote!(#whole.in_any_format()),
        (ExtentOf::Type, Conversion::None) if chooses_by_bytes(variant, index) => {
            quote!(#whole.in_any_format())
        }
        (ExtentOf::Untagged, _) if stand_in.is_none() => quote!(#body #allocating),
        (ExtentOf::Type | ExtentOf::Untagged, _) => quote!(#whole #allocating),
        (ExtentOf::Implied, _) => quote!(#whole.as_index(<#ty as __w::Index>::IS_LOSSY_IMPLIED)),
        (ExtentOf::Prefix, _) => quote!(#whole.as_index(<#ty as __w::Index>::IS_LOSSY_PREFIX)),
        (ExtentOf::Element, _) if stand_in.is_some() => quote!(<#ty>::ELEMENT),
        (ExtentOf::Element, _) => quote!(<#ty as __w::Sequence<#lifetime>>::ELEMENT),
        (ExtentOf::Terminator(name), _) => {
            let terminator = variant.verbatim(name);
            quote!(const { __w::extent_of(&{ #terminator }) })
        }
    }
}

fn layer(layer: Layer<TokenStream, TokenStream>) -> TokenStream {
    let layer = match layer {
        Layer::Endian(endian) => {
            let endian = enum_value("Endian", endian);
            quote!(Endian(#endian))
        }
        Layer::ChosenOrder => quote!(ChosenOrder),
        Layer::ChoosesOrder => quote!(ChoosesOrder),
        Layer::Magic => quote!(Magic),
        Layer::Recursive => quote!(Recursive),
        Layer::Filled(fill, is_ignored) => quote!(Filled(#fill, #is_ignored)),
        Layer::Optional => quote!(Optional),
        Layer::Rest => quote!(Rest),
        Layer::Region(size) => {
            let size = option(size.map(|size| quote!(const { #size })));
            quote!(Region(#size))
        }
        Layer::Narrowed(bits) => {
            let bits = option(bits.map(|bits| quote!(const { #bits })));
            quote!(Narrowed(#bits))
        }
        Layer::Counted(count, element) => {
            let count = option(count.map(|count| quote!(const { #count })));
            quote!(Counted(#count, #element))
        }
        Layer::Terminated(terminator, element) => quote!(Terminated(#terminator, #element)),
        Layer::UpToNext(element) => quote!(UpToNext(#element)),
        Layer::OuterTag => quote!(OuterTag),
        Layer::Aligned(bytes, is_ignored) => {
            let bytes = option(bytes);
            quote!(Aligned(#bytes, #is_ignored))
        }
        Layer::UnpaddedEnd => quote!(UnpaddedEnd),
        Layer::Flag => quote!(Flag),
        Layer::Coefficient(number) => quote!(Coefficient(#number)),
        Layer::Covers(first, last) => quote!(Covers(#first, #last)),
    };
    quote!(__w::Layer::#layer)
}

pub fn option(value: Option<TokenStream>) -> TokenStream {
    value.map_or(quote!(__rt::None), |value| quote!(__rt::Some(#value)))
}

fn enum_value(owner: &str, value: impl std::fmt::Debug) -> TokenStream {
    let owner = format_ident!("{owner}");
    let name = format_ident!("{}", format!("{value:?}"));
    quote!(__rt::#owner::#name)
}
