//! What is emitted for a bit stream beyond the code of any `Wire`, which names its runtime as `__w`.
//!
//! No index of a bit stream measures a size, so all are solved before anything is written. Nothing then has
//! to move, as it would by some bits behind an Exp-Golomb code that grew.

use super::context::{Context, Var, VariantContext, lifetime, measure};
use super::expr::Held;
use crate::generated::gate::gated;
use crate::support::gather::GatherTokens;
use crate::syntax::item::Item;
use crate::wire::bit_stream::unit;
use crate::wire::stored::Conversion;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rig_rep_core::model::sigma::{Dropped, Iso, Shape, Unit};

impl Context<'_> {
    pub fn is_bit_stream(&self) -> bool {
        self.checked.unit() == Unit::Bit
    }

    /// What the trait calls the type's name, its extent and its layout. Users import both traits by glob.
    pub fn constant_names(&self) -> [Ident; 3] {
        let names = match self.checked.unit() {
            Unit::Byte => ["WIRE_NAME", "EXTENT", "WIRE_LAYOUT"],
            Unit::Bit => ["BIT_NAME", "BIT_EXTENT", "__BIT_LAYOUT"],
        };
        names.map(|name| format_ident!("{name}"))
    }
}

impl VariantContext<'_> {
    /// The type whose constants a binder's descriptor takes.
    pub fn described(self, index: usize) -> TokenStream {
        let ty = self.ty(index);
        if self.cx.is_bit_stream() { quote!(__w::Described<#ty>) } else { ty }
    }
}

/// Gives the code of a bit stream its `__w`, and adds the impls by which the outermost one is whole bytes.
pub fn scoped(cx: &Context<'_>, code: TokenStream) -> TokenStream {
    if !cx.is_bit_stream() {
        return code;
    }

    let lifetime = &cx.lifetime;
    let ignores_padding = cx.checked.term().ignores_padding;
    let wire = cx.implement(&quote!(__bytes::Wire<#lifetime>));
    let tagged = cx.lowered.tags.as_ref().map(|_| {
        let head = cx.implement(&quote!(__bytes::Tagged<#lifetime>));
        quote! {
            #head {
                __w::tagged_in_whole_bytes!(__bytes, __w, #lifetime, #ignores_padding);
            }
        }
    });
    quote! {
        use __rt::{bit_stream as __w, wire as __bytes};
        #code

        #[automatically_derived]
        #wire {
            __w::in_whole_bytes!(__bytes, __w, #lifetime, #ignores_padding);
        }

        #tagged
    }
}

/// The variable for what was found of the payload that determines an index.
fn found(index: usize) -> Ident {
    format_ident!("__found{index}")
}

/// Binds the number of each index of a variant that is about to be written.
pub fn solved(variant: VariantContext<'_>) -> Option<TokenStream> {
    let solve = |dropped: &Dropped| {
        let [site, number] = [Var::Site, Var::Number].map(|var| var.of(dropped.index));
        if let Some(equals) = &variant.binder(dropped.index).equals {
            let computed = variant.number(&equals.value, Held::References);
            return quote!(let #number = #computed;);
        }

        let Some(linear) = &dropped.measure else { return quote!() };
        let found = found(dropped.index);
        let measured = measured(variant, dropped);
        let coefficient = variant.number(&linear.coefficient, Held::References);
        let offset = variant.number(&linear.offset, Held::References);
        quote! {
            let #found = #measured;
            let #number = #site.solve(#found, #coefficient, #offset);
        }
    };
    variant.cx.is_bit_stream().then(|| variant.cx.checked.dropped(variant.index).iter().map_to_tokens(solve))
}

/// Whether the payload of an index is there, or its tag or its count, as an `Option<Whole>`.
fn measured(variant: VariantContext<'_>, Dropped { by, iso, .. }: &Dropped) -> TokenStream {
    let value = Var::Value.of(*by);
    let ty = variant.written_ty(*by);
    let whole = |number: TokenStream| quote!(__rt::Some(__w::Whole::signed(#number as __rt::i128)));

    let measured = match (iso, variant.shape(*by).content()) {
        (Iso::Option, _) => return whole(quote!(#value.is_some())),
        (_, Shape::Tagged(tag)) => {
            variant.respelled(*by, tag, Held::References, quote!(__w::Tag::<#ty, false>::number(__stored)))
        }
        _ => whole(quote!(<#ty as __w::Sequence<'_>>::count(__stored))),
    };
    let stored = if variant.binder(*by).is_optional { quote!(#value) } else { quote!(__rt::Some(#value)) };
    let site = Var::Site.of(*by);
    let converted = match &variant.stored(*by).conversion {
        Conversion::Boxed => quote!(let __stored = &**__stored;),
        Conversion::Codec { codec, ty } => {
            let codec = variant.codec(codec, ty);
            quote!(let __stored = &#site.encode::<#codec, _, __REAL>(__stored, __out, __fault)?;)
        }
        _ => quote!(),
    };
    quote! {
        match #stored {
            __rt::Some(__stored) => {
                #converted
                #measured
            }
            __rt::None => __rt::Some(__w::Whole::ZERO),
        }
    }
}

/// Binds `__stored` to an index that has been [solved].
pub fn rebuilt(variant: VariantContext<'_>, index: usize, implied: &TokenStream) -> Option<TokenStream> {
    let mut all = variant.cx.checked.dropped(variant.index).iter();
    let dropped = all.find(|dropped| dropped.index == index).filter(|_| variant.cx.is_bit_stream())?;

    let [site, number] = [Var::Site, Var::Number].map(|var| var.of(index));
    let payload_site = Var::Site.of(dropped.by);
    let ty = variant.ty(index);
    let measure = measure(dropped.iso);
    let found = found(index);
    if dropped.iso == Iso::Equal {
        return Some(quote!(let __stored = &#site.equal::<#ty>((#implied, #number), __out, __fault)?;));
    }
    Some(quote! {
        let __index = #site.rebuilt::<#ty>((#implied, #number), (#measure, #found), __out, __fault);
        let __stored = &#payload_site.blame(__index, __fault)?;
    })
}

/// What is emitted beside the errors of a bit stream, so that the bit streams around it do not add more.
pub fn fallback(item: &Item) -> Option<TokenStream> {
    if cfg!(not(feature = "bit_stream")) || unit(item) == Unit::Byte {
        return None;
    }

    let (lifetime, generics) = lifetime(item);
    let ty = &item.ty;
    let clause = &item.generics.where_clause;
    let any = gated(&quote!(()));
    Some(quote! {
        impl<#generics> __rt::bit_stream::Wire<#lifetime> for #ty #clause {
            type Args = #any;
            const BIT_NAME: &'static __rt::str = "";
            const BIT_EXTENT: __w::Extent = <#any as __w::Wire>::EXTENT;
            __rt::bit_stream::by_hidden_methods!(#lifetime);
        }
    })
}
