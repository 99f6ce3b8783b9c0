//! Accessors as methods of the type's `__Fields`.

use crate::emit::context::{Context, Header};
use crate::lower::is_inlined;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use std::collections::HashSet;

/// A name that no method has yet: getters come first, and a later one gains underscores.
pub fn claim(mut name: String, taken: &mut HashSet<String>) -> Ident {
    while !taken.insert(name.clone()) {
        name.push('_');
    }
    Ident::new(&name, Span::call_site())
}

/// What an accessor needs of its caller.
#[derive(Default)]
pub struct Access {
    pub visibility: TokenStream,
    /// Parameters for the caller to infer.
    pub keys: Vec<Ident>,
    pub bounds: Vec<TokenStream>,
}

pub struct Method<'a> {
    pub name: Ident,
    pub access: &'a Access,
    /// The type of a setter's `__value`.
    pub value: Option<&'a TokenStream>,
    pub returns: TokenStream,
    pub body: TokenStream,
}

/// The methods so far.
#[derive(Default)]
pub struct Methods {
    pub getters: TokenStream,
    setters: TokenStream,
    impls: TokenStream,
    count: usize,
}

pub fn add_method(cx: &Context<'_>, methods: &mut Methods, method: Method<'_>) {
    let Method { name, access: Access { visibility, keys, bounds }, value, returns, body } = method;
    let receiver = |value: Option<&TokenStream>| {
        value.map_or_else(|| quote!(&self), |value| quote!(&mut self, __value: #value))
    };
    let (arguments, list) =
        (receiver(value), if value.is_some() { &mut methods.setters } else { &mut methods.getters });
    if cx.lowered.context.parameters.is_empty() {
        let (generics, clause) = (
            (!keys.is_empty()).then(|| quote!(<#(#keys),*>)),
            (!bounds.is_empty()).then(|| quote!(where #(#bounds),*)),
        );
        return list.extend(
            quote!(#[inline] #visibility fn #name #generics(#arguments) -> #returns #clause { #body }),
        );
    }
    // Calling a method counts as naming its impl's parameters, and these may stand for another
    // module's private types. So they stay on a trait's impl, behind a method without them.
    let (ty, Header { parameters, predicates, .. }, index) = (&cx.item.ty, &cx.header, methods.count);
    let own = value.unwrap_or(&returns);
    let is_inferred = is_inlined(own);
    let (outer, extra) = if is_inferred { (quote!(__V), quote!(__V,)) } else { (own.clone(), quote!()) };
    let (of, store, function, call, outer_returns) = match value {
        Some(_) => (quote!(Set), quote!(StoreMut), quote!(set), quote!(self, __value), &returns),
        None => (quote!(Get), quote!(Store), quote!(get), quote!(self), &outer),
    };
    let result = value.map(|_| quote!(, #returns));
    let (bound, outer_arguments) =
        (quote!(__rt::#of<#index, (#(#keys,)*), #outer #result>), receiver(value.map(|_| &outer)));
    list.extend(quote! {
            #[inline] #visibility fn #name<#(#keys,)* #extra>(#outer_arguments) -> #outer_returns where Self: #bound { <Self as #bound>::#function(#call) }
        });
    methods.impls.extend(quote! {
            impl<#parameters #(#keys,)* __S: __rt::#store> __rt::#of<#index, (#(#keys,)*), #own #result> for __Fields<__rt::Held<#ty, __S>>
            where #predicates #(#bounds,)* {
                #[inline(always)] fn #function(#arguments) -> #returns { #body }
            }
        });
    methods.count += 1;
}

pub fn define(cx: &Context<'_>, Methods { getters, setters, impls, .. }: Methods) -> TokenStream {
    let (ty, header) = (&cx.item.ty, &cx.header);
    let (parameters, predicates) = if cx.lowered.context.parameters.is_empty() {
        (&header.parameters, &header.predicates)
    } else {
        (&header.own_parameters, &header.own_predicates)
    };
    let block = |store: TokenStream, methods: TokenStream| {
        (!methods.is_empty()).then(|| quote!(#[allow(dead_code)] impl<#parameters __S: __rt::#store> __Fields<__rt::Held<#ty, __S>> where #predicates { #methods }))
    };
    let (getters, setters) = (block(quote!(Store), getters), block(quote!(StoreMut), setters));
    quote! {
        #[doc(hidden)]
        #[repr(transparent)]
        pub struct __Fields<__B>(__B);
        impl<__B: __rt::Copy> __rt::Copy for __Fields<__B> {}
        impl<__B: __rt::Copy> __rt::Clone for __Fields<__B> {
            #[inline(always)]
            fn clone(&self) -> Self { *self }
        }
        impl<__B: __rt::Copy> __rt::Wrapper<__B> for __Fields<__B> {
            #[inline(always)]
            fn __wrap(__b: __B) -> Self { Self(__b) }
            #[inline(always)]
            fn __held(&self) -> &__B { &self.0 }
            #[inline(always)]
            fn __held_mut(&mut self) -> &mut __B { &mut self.0 }
        }
        #getters
        #setters
        #impls
    }
}
