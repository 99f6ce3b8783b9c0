//! Accessors as methods of the type's `__Fields`.
//!
//! In their impls `__S` is where the bits are stored, and `__H` which packed form holds them.

use crate::rep::emit::context::{Context, Header};
use crate::rep::lower::is_inlined;
use crate::syntax::mentions;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use rig_rep_core::model::light::Map;

/// A type, or `__V` for the caller to infer if it mentions what only an impl can name.
pub fn inferred(ty: &TokenStream) -> TokenStream {
    if is_inlined(ty) { quote!(__V) } else { ty.clone() }
}

/// What an accessor needs of its caller.
#[derive(Default)]
pub struct Access {
    pub visibility: TokenStream,
    /// Parameters for the caller to infer.
    pub keys: Vec<Ident>,
    pub bounds: Vec<TokenStream>,
}

/// The packed forms that have a method.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Block {
    /// All of them, or under `const_fn` all but `Packed`.
    Getters,
    /// `Packed`, under `const_fn`.
    ConstGetters,
    Setters,
    /// Those that own their bits and have the setters, except where the next has them.
    Builders,
    /// `Packed`, under `const_fn`.
    ConstBuilders,
}

/// What a `with_x` returns.
pub struct Owner {
    pub ty: TokenStream,
    /// The function that makes one of its `__Fields`.
    pub wrap: TokenStream,
}

pub struct Method<'a> {
    pub name: Ident,
    pub docs: TokenStream,
    pub access: &'a Access,
    pub block: Block,
    pub is_const: bool,
    /// The type of a setter's argument.
    pub value: Option<&'a TokenStream>,
    pub returns: TokenStream,
    pub body: TokenStream,
}

/// The methods so far.
pub struct Methods<'a> {
    cx: &'a Context<'a>,
    /// What a setter calls its argument.
    pub argument: Ident,
    blocks: Map<Block, TokenStream>,
    impls: TokenStream,
    count: usize,
}

impl<'a> Methods<'a> {
    pub fn new(cx: &'a Context<'a>) -> Self {
        // A constant of the user's by that name would make the argument a pattern. A function of ours hides
        // it, unless the fields' types need it.
        let has_value = |tokens: &TokenStream| mentions(tokens, &|name| name == "value");
        let mut is_taken = has_value(&cx.header.own_parameters) || has_value(&cx.header.own_predicates);
        for field in cx.item.fields() {
            is_taken |= has_value(&field.ty.to_token_stream())
                || field.attributes.with.as_ref().is_some_and(has_value);
        }
        let argument = Ident::new(if is_taken { "__value" } else { "value" }, Span::call_site());
        Self { cx, argument, blocks: Map::new(), impls: quote!(), count: 0 }
    }

    pub fn push(&mut self, block: Block, method: TokenStream) {
        self.blocks.get_or_make(block, |_| quote!()).extend(method);
    }

    /// What a block's methods ask of the packed form. The compiler shows our message only if the method asks,
    /// and not its impl.
    pub fn can_change(&self, block: Block) -> TokenStream {
        let outgoing = self.cx.has_flags().then(|| quote!(__H: __rt::IsOutgoing,));
        match block {
            Block::Getters | Block::ConstGetters | Block::ConstBuilders => quote!(),
            Block::Setters => quote!(__S: __rt::StoreMut, #outgoing),
            Block::Builders => quote!(#outgoing),
        }
    }

    pub fn owner(&self, block: Block) -> Owner {
        let ty = &self.cx.item.ty;
        match block {
            Block::ConstBuilders => {
                Owner { ty: quote!(__rt::Packed<#ty>), wrap: quote!(__rt::Packed::__from_fields) }
            }
            _ if self.cx.has_const_builders() => {
                let holder = quote!(<__rt::Other<__H> as __rt::Owner<#ty, __S>>);
                Owner { ty: quote!(#holder::Form), wrap: quote!(#holder::form) }
            }
            _ => Owner { ty: quote!(__H::Form), wrap: quote!(__H::form) },
        }
    }

    /// Whether bodies go in [impls of traits](Self::implement).
    pub fn are_out_of_line(&self) -> bool {
        !self.cx.lowered.context.parameters.is_empty()
    }

    /// Adds a method. If its body is out of line, the result is the bound that a caller needs.
    pub fn add(&mut self, method: Method<'_>) -> Option<TokenStream> {
        if self.are_out_of_line() {
            return Some(self.add_out_of_line(method));
        }
        let Method { name, docs, access, block, is_const, value, returns, body } = method;
        let Access { visibility, keys, bounds } = access;
        let constness = is_const.then(|| quote!(const));
        let generics = (!keys.is_empty()).then(|| quote!(<#(#keys),*>));
        let parameters = self.parameters(block, value);
        let can_change = self.can_change(block);
        let has_bounds = !bounds.is_empty() || !can_change.is_empty();
        let clause = has_bounds.then(|| quote!(where #can_change #(#bounds),*));
        let method = quote! {
            #docs
            #[inline]
            #visibility #constness fn #name #generics(#parameters) -> #returns #clause {
                #body
            }
        };
        self.push(block, method);
        None
    }

    /// Adds a method that calls its body through a trait, and gives that trait.
    fn add_out_of_line(&mut self, method: Method<'_>) -> TokenStream {
        let Method { name, docs, access, block, value, returns, body, .. } = method;
        let Access { visibility, keys, .. } = access;
        let bound = self.implement(access, value, &returns, &body);

        let field_type = value.unwrap_or(&returns);
        let extra = is_inlined(field_type).then(|| quote!(__V));
        let field_type = inferred(field_type);
        let parameters = self.parameters(block, value.map(|_| &field_type));
        let returns = if value.is_some() { &returns } else { &field_type };
        let can_change = self.can_change(block);
        let argument = &self.argument;
        let call = if value.is_some() { quote!(set(self, #argument)) } else { quote!(get(self)) };
        let method = quote! {
            #docs
            #[inline]
            #visibility fn #name<#(#keys,)* #extra>(#parameters) -> #returns
            where
                #can_change
                Self: #bound
            {
                <Self as #bound>::#call
            }
        };
        self.push(block, method);
        bound
    }

    /// The parameters of a method of a block. `value` is the type of its argument, if it has one.
    fn parameters(&self, block: Block, value: Option<&TokenStream>) -> TokenStream {
        let argument = &self.argument;
        match (block, value) {
            (Block::Setters, Some(value)) => quote!(&mut self, #argument: #value),
            (_, Some(value)) => quote!(&self, #argument: #value),
            (_, None) => quote!(&self),
        }
    }

    /// Puts a body in a trait's impl, and gives that trait as a method without the impl's parameters names
    /// it.
    ///
    /// Calling a method counts as naming its impl's parameters, and these may stand for another module's
    /// private types.
    pub fn implement(
        &mut self,
        access: &Access,
        value: Option<&TokenStream>,
        returns: &TokenStream,
        body: &TokenStream,
    ) -> TokenStream {
        let ty = &self.cx.item.ty;
        let Header { parameters, predicates, .. } = &self.cx.header;
        let Access { keys, bounds, .. } = access;
        let index = self.count;
        let argument = &self.argument;
        let accessor = if value.is_some() { quote!(Set) } else { quote!(Get) };
        let store = if value.is_some() { quote!(StoreMut) } else { quote!(Store) };
        let signature = match value {
            Some(value) => quote!(set(&mut self, #argument: #value)),
            None => quote!(get(&self)),
        };
        let field_type = value.unwrap_or(returns);
        let result = value.map(|_| quote!(, #returns));
        self.impls.extend(quote! {
            impl<#parameters #(#keys,)* __S: __rt::#store, __H>
                __rt::#accessor<#index, (#(#keys,)*), #field_type #result>
                for __Fields<__rt::Held<#ty, __S, __H>>
            where
                #predicates
                #(#bounds,)*
            {
                #[inline(always)]
                #[allow(unreachable_code)]
                fn #signature -> #returns {
                    #body
                }
            }
        });
        self.count += 1;

        let field_type = inferred(field_type);
        quote!(__rt::#accessor<#index, (#(#keys,)*), #field_type #result>)
    }

    /// The head of a block's impl.
    fn head(&self, block: Block) -> TokenStream {
        let cx = self.cx;
        let ty = &self.cx.item.ty;
        let header = &self.cx.header;
        let is_out_of_line = self.are_out_of_line();
        let parameters = if is_out_of_line { &header.own_parameters } else { &header.parameters };
        let predicates = if is_out_of_line { &header.own_predicates } else { &header.predicates };
        let bytes = quote!(<#ty as __rt::Pack>::Bytes);
        let owned = quote!(__S: __rt::StoreMut + __rt::Copy);
        let mut bound = None;
        let (more, store) = match block {
            Block::Getters if cx.is_const() => (quote!(__S: __rt::Store, __H), quote!(__S, __rt::Other<__H>)),
            Block::Getters | Block::Setters => (quote!(__S: __rt::Store, __H), quote!(__S, __H)),
            Block::ConstGetters => (quote!(const __N: __rt::usize), quote!([__rt::u8; __N], __rt::InPacked)),
            Block::Builders if cx.has_const_builders() => {
                bound = Some(quote!(__rt::Other<__H>: __rt::Owner<#ty, __S>));
                (quote!(#owned, __H), quote!(__S, __rt::Other<__H>))
            }
            Block::Builders => (quote!(#owned, __H: __rt::Owner<#ty, __S>), quote!(__S, __H)),
            Block::ConstBuilders => (quote!(), quote!(#bytes, __rt::InPacked)),
        };
        quote!(impl<#parameters #more> __Fields<__rt::Held<#ty, #store>> where #predicates #bound)
    }

    pub fn define(mut self) -> TokenStream {
        let has_setters = self.blocks.contains_key(&Block::Setters);
        let blocks = std::mem::take(&mut self.blocks).into_sorted();
        let blocks = blocks.iter().map(|(block, methods)| {
            let head = self.head(*block);
            // Rust 1.85 calls the code after reading an empty type unreachable.
            quote! {
                #[allow(dead_code, unreachable_code)]
                #head {
                    #methods
                }
            }
        });
        let argument = &self.argument;
        let impls = &self.impls;
        let mut methods = quote! {
            #(#blocks)*
            #impls
        };
        if has_setters {
            methods = quote! {
                const _: () = {
                    #[allow(dead_code)]
                    fn #argument() {}

                    #methods
                };
            };
        }

        quote! {
            #[doc(hidden)]
            #[repr(transparent)]
            pub struct __Fields<__B>(__B);

            impl<__B: __rt::Copy> __rt::Copy for __Fields<__B> {}

            impl<__B: __rt::Copy> __rt::Clone for __Fields<__B> {
                #[inline(always)]
                fn clone(&self) -> Self { *self }
            }

            impl<__B> __rt::Wrapper<__B> for __Fields<__B> {
                #[inline(always)]
                fn __wrap(__held: __B) -> Self { Self(__held) }
                #[inline(always)]
                fn __held(&self) -> &__B { &self.0 }
                #[inline(always)]
                fn __held_mut(&mut self) -> &mut __B { &mut self.0 }
            }
            #methods
        }
    }
}
