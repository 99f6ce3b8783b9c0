//! What lets other derives inline this type.

use super::{Emitter, Header};
use crate::lower::shape::{Adt, Kind};
use crate::lower::{coproduct, slots};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

impl Emitter<'_> {
    pub(super) fn openings(&self) -> Option<TokenStream> {
        let Kind::Adt(adt) = &self.shape.kind else { return None };
        if !self.item.is_published() || self.lowered.sealed(self.item).is_some() {
            return None;
        }
        let (ty, Header { parameters, predicates, .. }) = (&self.item.ty, self.header);
        let (refs, parts) = (adt.parts(&quote!(&'__a)), adt.parts(&quote!()));
        let (split, join) = conversions(adt);
        let admits = self
            .item
            .attributes
            .validate
            .as_ref()
            .map(|validate| quote!((&self) -> __rt::bool { (#validate)(self) }));
        let own = admits.as_ref().map(|admits| quote!(#[inline] fn admits #admits));
        let twins = self.item.attributes.const_fn.map(|_| {
            let (head, admits) = (self.implement(ty), admits.as_ref().map(|admits| quote!(#[doc(hidden)] pub const fn __const_admits #admits)));
            quote!(#head {
                #[doc(hidden)] #[inline(always)] pub const fn __const_split<'__a>(&'__a self) -> #refs { #split }
                #[doc(hidden)] #[inline(always)] pub const fn __const_join(__p: #parts) -> Self { #join }
                #admits
            })
        });
        let slots = slots(self.item, self.shape);
        let leaves = (!slots.is_empty()).then(|| {
            let list = coproduct::ty(&slots);
            quote!(#[doc(hidden)] impl<#parameters __X, __Asker> __rt::Leaves<__Asker> for #ty where #predicates #list: __rt::Itself<#ty, This = __X> { type All = __X; })
        });
        let keys = self.keys(adt);
        let blank = adt.has_blank.then(|| {
            let (head, value) = (
                self.implement(&quote!(__rt::Blank for #ty)),
                Self::variant(adt, 0, adt.fields().filter_map(|field| field.shape.blank())),
            );
            quote!(#[doc(hidden)] #head { const BLANK: Self = #value; })
        });
        Some(quote! {
            #[doc(hidden)]
            impl<'__a, #parameters __Asker> __rt::Open<'__a, #refs, #parts, __Asker> for #ty where #predicates {
                #[inline(always)] fn split(&'__a self) -> #refs { #split }
                #[inline(always)] fn join(__p: #parts) -> Self { #join }
                #own
            }
            #twins #leaves #keys #blank
        })
    }

    /// For each visibility that the fields have short of `pub`, a type that is just as visible.
    fn keys(&self, adt: &Adt) -> TokenStream {
        let (ty, mut groups) = (&self.item.ty, 0);
        let firsts = adt.fields().zip(self.item.fields()).filter(|(field, _)| {
            let is_new = field.privacy == Some(groups);
            groups += usize::from(is_new);
            is_new
        });
        let key = |(group, (_, field)): (usize, (_, &crate::syntax::item::Field))| {
            let (name, visibility) = (format_ident!("__PrivateField{group}"), &field.visibility);
            let head = self.implement(&quote!(__rt::Sees<#group, #name> for #ty));
            quote!(#visibility enum #name {} #[doc(hidden)] #head {})
        };
        firsts.enumerate().map(key).collect()
    }
}

/// The bodies of `split` and `join`.
fn conversions(adt: &Adt) -> (TokenStream, TokenStream) {
    let (mut split, mut join) = (TokenStream::new(), TokenStream::new());
    for (arm, variant) in adt.variants.iter().enumerate() {
        let vars: Vec<_> = (0..variant.fields.len()).map(|index| format_ident!("__v{index}")).collect();
        let (own, tuple) =
            (Emitter::variant(adt, arm, vars.iter().map(|var| quote!(#var))), quote!((#(#vars,)*)));
        let (parts, pattern) = (adt.parts_value(arm, tuple.clone()), adt.parts_pattern(arm, tuple));
        split.extend(quote!(#own => #parts,));
        join.extend(quote!(#pattern => #own,));
    }
    (
        if adt.variants.is_empty() { quote!(match *self {}) } else { quote!(match self { #split }) },
        quote!(match __p { #join }),
    )
}
