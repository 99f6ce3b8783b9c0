//! `ValueRef` and `ValueMut`: the item again, with each field as a view shows it.

use crate::support::located;
use crate::syntax::item::Item;
use crate::thin::lower::{Arm, ArmField};
use crate::thin::pointer::{Ownership, Pointer};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use rig_rep_core::model::light::Gather;
use syn::Lifetime;

#[derive(Clone, Copy, PartialEq)]
pub enum View {
    Ref,
    Mut,
}

impl View {
    pub fn name(self, item: &Item) -> Ident {
        let suffix = if self == Self::Ref { "Ref" } else { "Mut" };
        format_ident!("{}{suffix}", item.name, span = located(item.name.span()))
    }

    /// Its type, where the word is borrowed for `lifetime`.
    pub fn ty(self, item: &Item, lifetime: &TokenStream) -> TokenStream {
        let name = self.name(item);
        let lifetimes = item.generics.lifetimes().map(|declared| &declared.lifetime);
        let parameters = item.parameters();
        quote!(#name<#lifetime, #(#lifetimes,)* #(#parameters,)*>)
    }
}

pub fn views(item: &Item, arms: &[Arm<'_>]) -> TokenStream {
    let mut lifetime = String::from("'view");
    while item.generics.lifetimes().any(|declared| declared.lifetime.to_string() == lifetime) {
        lifetime.push('_');
    }
    let lifetime = &Lifetime::new(&lifetime, Span::call_site());
    let has_pointer = arms.iter().any(|arm| arm.pointer().is_some());
    let [shared, exclusive] = [View::Ref, View::Mut].map(|view| {
        let definition = Definition { item, view, lifetime };
        if has_pointer { definition.of(arms) } else { definition.in_error() }
    });
    quote!(#shared #exclusive)
}

struct Definition<'a> {
    item: &'a Item,
    view: View,
    lifetime: &'a Lifetime,
}

impl Definition<'_> {
    fn of(&self, arms: &[Arm<'_>]) -> TokenStream {
        let Self { item, view, lifetime } = self;
        let method = if *view == View::Ref { "get" } else { "get_mut" };
        let docs = format!(" A `{}` in a `Thin`, as `{method}` shows it.", item.name);
        let allowed = &item.allowed;
        let non_exhaustive = item.is_non_exhaustive.then(|| quote!(#[non_exhaustive]));
        let visibility = &item.visibility;

        let name = view.name(item);
        let parameters = &item.generics.params;
        let head = quote!(#name<#lifetime, #parameters>);
        let clause = &item.generics.where_clause;
        let definition = if item.is_enum {
            let variants = arms.iter().map_to_vec(|arm| self.variant(arm));
            quote!(enum #head #clause { #(#variants),* })
        } else if arms[0].variant.is_tuple {
            let fields = self.fields(&arms[0]);
            quote!(struct #head #fields #clause;)
        } else {
            let fields = self.fields(&arms[0]);
            quote!(struct #head #clause #fields)
        };
        quote! {
            #[doc = #docs]
            #[allow(clippy::all, clippy::pedantic, dead_code, deprecated, missing_docs, unused_parens)]
            #[allow(missing_copy_implementations, missing_debug_implementations)]
            #(#[allow(#allowed)])*
            #non_exhaustive
            #visibility #definition
        }
    }

    /// Without a pointer, a view would not use its lifetime. So it stands for the type in error that the
    /// fallback gives, of which the compiler says nothing.
    fn in_error(&self) -> TokenStream {
        let Self { item, view, lifetime } = self;
        let Item { visibility, ty, krate, .. } = item;
        let name = view.name(item);
        let parameters = &item.generics.params;
        let associated = if *view == View::Ref { quote!(Ref) } else { quote!(Mut) };
        quote! {
            #[allow(dead_code, missing_docs, type_alias_bounds)]
            #visibility type #name<#lifetime, #parameters> =
                <#ty as #krate::thin::Thinnable>::#associated<#lifetime>;
        }
    }

    fn variant(&self, arm: &Arm<'_>) -> TokenStream {
        let non_exhaustive = arm.variant.is_non_exhaustive.then(|| quote!(#[non_exhaustive]));
        let name = &arm.variant.name;
        let fields = (arm.variant.is_tuple || !arm.fields.is_empty()).then(|| self.fields(arm));
        quote!(#non_exhaustive #name #fields)
    }

    fn fields(&self, arm: &Arm<'_>) -> TokenStream {
        let mut fields = Vec::new();
        for field in &arm.fields {
            let docs = &field.field.docs;
            let visibility = &field.field.visibility;
            let member = &field.field.member;
            let name = (!arm.variant.is_tuple).then(|| quote!(#member:));
            let ty = self.field_type(field);
            fields.push(quote!(#(#docs)* #visibility #name #ty));
        }
        if arm.variant.is_tuple { quote!((#(#fields),*)) } else { quote!({ #(#fields),* }) }
    }

    fn field_type(&self, field: &ArmField<'_>) -> TokenStream {
        let Self { item, view, lifetime } = self;
        let krate = &item.krate;
        let ty = &field.field.ty;
        let Some(Pointer { ownership, pointee, is_optional }) = &field.pointer else {
            return if *view == View::Ref {
                quote!(#ty)
            } else {
                quote!(#krate::thin::Field<#lifetime, #ty>)
            };
        };

        let is_unique = matches!(ownership, Ownership::Owned | Ownership::Exclusive);
        let mutability = (is_unique && *view == View::Mut).then(|| quote!(mut));
        let mut borrowed = quote!(&#lifetime #mutability (#pointee));
        if *is_optional {
            borrowed = quote!(::core::option::Option<#borrowed>);
        }
        match ownership {
            Ownership::Owned | Ownership::Counted => borrowed,
            Ownership::Exclusive => quote!(#krate::__private::thin::Naming<#borrowed, #ty>),
            Ownership::Copied => quote!(#krate::__private::thin::Naming<#ty, &#lifetime ()>),
        }
    }
}
