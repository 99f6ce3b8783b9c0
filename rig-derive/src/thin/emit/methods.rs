//! Packing the item into its word, and reading the word as the item or as a view.

use super::checks::before_taking_apart;
use super::context::Context;
use super::layout::{path, pointer_type};
use super::views::View;
use super::wrappers::{unwrapped, wrapped};
use crate::generated::inline;
use crate::thin::lower::{Arm, ArmField};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use rig_rep_core::model::light::Gather;
use syn::Member;

pub fn methods(cx: &Context<'_>) -> TokenStream {
    let Context { item, parameters, clause, layout, word, .. } = cx;
    let ty = &item.ty;
    let inline = inline();
    let before_taking_apart = before_taking_apart(cx);
    let shared = View::Ref.ty(item, &quote!('__view));
    let exclusive = View::Mut.ty(item, &quote!('__view));

    let cases = cx.arms.iter().enumerate().map_to_vec(|(index, arm)| Case::new(cx, index, arm));
    let pack = cases.iter().map_to_vec(Case::pack);
    let pack_like = cases.iter().map_to_vec(Case::pack_like);
    let unpack = dispatch(&cases, Case::unpack);
    let get = dispatch(&cases, Case::get);
    let get_mut = dispatch(&cases, Case::get_mut);
    let lend = dispatch(&cases, Case::lend);
    quote! {
        impl #parameters #layout #clause {
            #inline
            fn pack(__value: #ty) -> __t::Word<Self> {
                #before_taking_apart
                match __value {
                    #(#pack)*
                }
            }

            #inline
            fn unpack(__word: __t::Word<Self>) -> #ty {
                let __bits = __t::Word::bits(&__word);
                let __found = __word.into_found();
                #unpack
            }

            #inline
            fn lend<'__view>(
                __found: __t::Found<&'__view __t::Word<Self>>,
                __bits: __rt::u64,
            ) -> __t::Lent<'__view, #ty> {
                #lend
            }
        }

        #[automatically_derived]
        impl #parameters __t::Thinnable for #ty #clause {
            type Ref<'__view> = #shared where Self: '__view;
            type Mut<'__view> = #exclusive where Self: '__view;
            type __Word = #word;

            #inline
            fn __pack(self) -> #word {
                __Word(__t::Into::into(<#layout>::pack(self)))
            }

            #inline
            fn __unpack(__word: #word) -> Self {
                <#layout>::unpack(__t::Into::into(__word.0))
            }

            #inline
            fn __get<'__view>(__word: &'__view #word) -> #shared {
                let __bits = __t::Word::bits(&__word.0);
                let __found = __t::Word::find(&__word.0);
                #get
            }

            #inline
            fn __get_mut<'__view>(__word: &'__view mut #word) -> #exclusive {
                let __found = __t::Word::find_mut(&mut __word.0);
                #get_mut
            }

            #inline
            fn __lend<'__view>(__word: &'__view #word) -> __t::Lent<'__view, Self> {
                <#layout>::lend(__t::Word::find(&__word.0), __t::Word::bits(&__word.0))
            }

            #inline
            fn __copy_with(__word: &#word, __copy: impl __rt::FnOnce(&Self) -> Self) -> #word {
                #before_taking_apart
                let __found = __t::Word::find(&__word.0);
                let __copied = match __copy(&<#layout>::lend(__found, __t::Word::bits(&__word.0))) {
                    #(#pack_like)*
                };
                __Word(__t::Into::into(__copied))
            }

            #inline
            fn __update<__R>(__word: &mut #word, __change: impl __rt::FnOnce(&mut Self) -> __R) -> __R {
                __t::Word::update(&mut __word.0, <#layout>::unpack, <#layout>::pack, __change)
            }

            #inline
            fn __bits(__word: &#word) -> __rt::u64 {
                __t::Word::bits(&__word.0)
            }
        }
    }
}

/// What `body` gives for the arm of `__found`.
fn dispatch<'a>(cases: &[Case<'a>], body: fn(&Case<'a>) -> TokenStream) -> TokenStream {
    let numbers = 0..cases.len();
    let bodies = cases.iter().map_to_vec(body);
    quote! {
        match __t::Found::arm(&__found) {
            #(#numbers => { #bodies })*
            _ => __t::vacant(),
        }
    }
}

/// The code for one arm.
struct Case<'a> {
    cx: &'a Context<'a>,
    arm: &'a Arm<'a>,
    /// Its path in the tree of arms.
    path: TokenStream,
    plain: Vec<Plain<'a>>,
}

struct Plain<'a> {
    field: &'a ArmField<'a>,
    stored: TokenStream,
    /// The constant for where its code lies.
    place: TokenStream,
}

impl Plain<'_> {
    /// Its value in `__bits`.
    fn read(&self) -> TokenStream {
        let Self { field, stored, place } = self;
        unwrapped(field, quote!(#place.read::<#stored>(__bits)))
    }
}

fn binding(field: &ArmField<'_>) -> Ident {
    format_ident!("__field{}", field.number)
}

impl<'a> Case<'a> {
    fn new(cx: &'a Context<'a>, index: usize, arm: &'a Arm<'a>) -> Self {
        let layout = &cx.layout;
        let mut plain = Vec::new();
        for (field, offset) in arm.plain().into_iter().zip(&cx.seating.seats()[index].offsets) {
            let stored = cx.stored(field);
            let offset = cx.number(offset);
            let seat = quote!(<#layout as __t::Layout>::SEATS[#index]);
            let place = quote!((const { __t::Place::of::<#stored>(#seat, #offset) }));
            plain.push(Plain { field, stored, place });
        }
        Self { cx, arm, path: path(index, cx.arms.len()), plain }
    }

    /// The path of the variant, in the item or in one of its views.
    fn constructor(&self, ty: &Ident) -> TokenStream {
        let variant = &self.arm.variant.name;
        if self.cx.item.is_enum { quote!(#ty::#variant) } else { quote!(#ty) }
    }

    fn pointer_member(&self) -> Option<&Member> {
        self.arm.pointer().map(|(field, _)| &field.field.member)
    }

    /// The plain fields in a struct expression, each with a comma after it.
    fn plain_fields(&self, value: &dyn Fn(&Plain<'_>) -> TokenStream) -> TokenStream {
        let members = self.plain.iter().map(|plain| &plain.field.field.member);
        let values = self.plain.iter().map(value);
        quote!(#(#members: #values,)*)
    }

    /// The variant of `ty`, whose pointer is `__pointer`.
    fn variant(&self, ty: &Ident, value: &dyn Fn(&Plain<'_>) -> TokenStream) -> TokenStream {
        let constructor = self.constructor(ty);
        let plain = self.plain_fields(value);
        let pointer = self.pointer_member().map(|member| quote!(#member: __pointer));
        quote!(#constructor { #plain #pointer })
    }

    /// The pattern that takes the variant apart, and the bits of its plain fields after that.
    fn taken_apart(&self) -> (TokenStream, TokenStream) {
        let pattern = self.variant(&self.cx.item.name, &|plain| binding(plain.field).into_token_stream());
        let bits = self.plain.iter().map_to_vec(|Plain { field, stored, place }| {
            let value = wrapped(self.cx, field, binding(field).into_token_stream());
            quote!(#place.bits::<#stored>(&#value))
        });
        (pattern, quote!(0 #(| #bits)*))
    }

    /// The pointer after that.
    fn pointer_value(&self) -> TokenStream {
        if self.arm.pointer().is_some() { quote!(__pointer) } else { quote!(()) }
    }

    fn pack(&self) -> TokenStream {
        let layout = &self.cx.layout;
        let path = &self.path;
        let (pattern, fields) = self.taken_apart();
        let pointer = self.pointer_value();
        quote!(#pattern => __t::Word::<#layout>::new::<#path>(#pointer, #fields),)
    }

    /// Packs a value that is likely to be a copy of the one in `__found`.
    fn pack_like(&self) -> TokenStream {
        let path = &self.path;
        let (pattern, fields) = self.taken_apart();
        let pointer = self.pointer_value();
        quote!(#pattern => __found.new_like::<#path>(#pointer, #fields),)
    }

    /// The pointer is taken first, so that it is dropped if a codec panics.
    fn unpack(&self) -> TokenStream {
        let path = &self.path;
        let value = self.variant(&self.cx.item.name, &|plain| plain.read());
        quote! {
            let __pointer = __found.into_pointer::<#path>();
            #value
        }
    }

    fn get(&self) -> TokenStream {
        let path = &self.path;
        let view = self.variant(&View::Ref.name(self.cx.item), &|plain| plain.read());
        quote! {
            let __pointer = __found.get::<#path>();
            #view
        }
    }

    fn get_mut(&self) -> TokenStream {
        let path = &self.path;
        let field = |plain: &Plain<'_>| {
            let Plain { field, stored, place } = plain;
            let read = plain.read();
            let value = wrapped(self.cx, field, quote!(__value));
            quote! {
                __t::Field::__new(
                    __fields,
                    |__bits| #read,
                    |__bits, __value| #place.replace::<#stored>(__bits, &#value),
                )
            }
        };
        let view = self.variant(&View::Mut.name(self.cx.item), &field);
        quote! {
            let (__pointer, __fields) = __found.get_mut::<#path>();
            #view
        }
    }

    fn lend(&self) -> TokenStream {
        let path = &self.path;
        let constructor = self.constructor(&self.cx.item.name);
        let plain = self.plain_fields(&|plain| plain.read());
        let Some(member) = self.pointer_member() else {
            return quote!(__t::Lent::new(#constructor { #plain }));
        };
        let pointer = pointer_type(self.arm);
        let ty = &self.cx.item.ty;
        quote!(__t::lend!(__found, #path, #ty, #constructor { #plain }, #member: #pointer))
    }
}
