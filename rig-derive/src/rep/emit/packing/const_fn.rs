//! `const_fn`: the bodies as inherent `const fn`s, and the ways in that call them.

use super::Generator;
use super::admission::{admission, is_refused, require_valid};
use super::methods::reading;
use crate::generated::inline;
use crate::rep::emit::context::Context;
use proc_macro2::TokenStream;
use quote::quote;

pub fn const_fns(generator: &Generator<'_>) -> Option<TokenStream> {
    let cx = Some(generator.cx).filter(|cx| cx.is_const())?;
    let inline = inline();
    let reading = reading();
    let ty = &cx.item.ty;
    let write = generator.write_body();
    let read = generator.read_body();
    let head = cx.implement(ty);
    let has_const_fns = cx.implement(&quote!(__rt::HasConstFns for #ty));
    let variant = generator.variant_fn(&quote!(#[doc(hidden)] #inline pub const fn __const_variant));
    let bytes = bytes_fns(cx);
    let pack = pack_fns(cx);
    let bits = bits_fns(cx);
    let is_valid = admission(cx, cx.tree.shape).unwrap_or(quote!(true));
    Some(quote! {
        #[doc(hidden)]
        #has_const_fns {
            type ConstFns = Self;
        }

        #head {
            #[doc(hidden)]
            #inline
            pub const fn __const_write<__P: __rt::Position>(__v: &Self, __s: &mut __rt::Sink<'_>) {
                #write
            }

            #[doc(hidden)]
            #inline
            pub const fn __const_read_wide #reading -> __rt::Option<__rt::Wide<Self>> {
                #read
            }

            #[doc(hidden)]
            #[inline(always)]
            pub const fn __const_read #reading -> __rt::Option<Self> {
                match Self::__const_read_wide::<__P>(__s, __e) {
                    __rt::Some(__rt::Wide(__v)) => __rt::Some(__v),
                    __rt::None => __rt::None,
                }
            }

            #[doc(hidden)]
            #[inline]
            pub const fn __const_is_valid(__v: &Self) -> __rt::bool {
                #is_valid
            }

            #variant

            #bytes
            #pack
            #bits
        }
    })
}

fn bytes_fns(cx: &Context<'_>) -> TokenStream {
    let inline = inline();
    let len = quote!(<Self as __rt::Rep>::BYTES);
    let stored = quote!(__rt::Stored<Self, __rt::Validated>);
    let unpack = checked_read(&stored, true);
    let narrow = narrowed(&quote!(Self::__const_unpack(__bytes)));
    let refusal = is_refused(cx, cx.tree.shape, &quote!(self)).map(|is_refused| {
        quote! {
            if #is_refused {
                return __rt::Err(__rt::Error::__refused::<Self>());
            }
        }
    });
    quote! {
        /// `Rep::pack_into`, as a `const fn`.
        #[inline]
        pub const fn pack_into(&self, __buffer: &mut [__rt::u8]) -> __rt::Result<(), __rt::Error> {
            let () = <Self as __rt::Rep>::__CHECK;
            if __buffer.len() < #len {
                return __rt::Err(__rt::Error::__length::<Self>(__buffer.len()));
            }
            #refusal
            let __s = &mut __rt::Sink::cleared::<__rt::Storing<Self>>(__buffer.split_at_mut(#len).0);
            Self::__const_write::<__rt::Storing<Self>>(self, __s);
            __s.finish::<__rt::Storing<Self>>();
            __rt::Ok(())
        }

        /// `Rep::unpack`, as a `const fn`.
        #inline
        pub const fn unpack(__bytes: &[__rt::u8]) -> __rt::Result<Self, __rt::Error> {
            #narrow
        }

        #inline
        const fn __const_unpack(__bytes: &[__rt::u8]) -> __rt::Result<__rt::Wide<Self>, __rt::Error> {
            if __bytes.len() != #len {
                return __rt::Err(__rt::Error::__length::<Self>(__bytes.len()));
            }
            let __s = &__rt::Source::stored::<#stored>(__bytes);
            #unpack
        }

        /// `Rep::unpack_prefix`, as a `const fn`.
        #[inline]
        pub const fn unpack_prefix(__bytes: &[__rt::u8]) -> __rt::Result<(Self, &[__rt::u8]), __rt::Error> {
            let __rt::Some((__first, __rest)) = __bytes.split_at_checked(#len) else {
                return __rt::Err(__rt::Error::__length::<Self>(__bytes.len()));
            };
            match Self::unpack(__first) {
                __rt::Ok(__v) => __rt::Ok((__v, __rest)),
                __rt::Err(__e) => __rt::Err(__e),
            }
        }
    }
}

/// The `Result` of reading the value at the outermost position `at` of `__s`.
fn checked_read(at: &TokenStream, has_slack: bool) -> TokenStream {
    quote! {
        __rt::checked_read!(
            Self,
            #at,
            __s,
            #has_slack,
            |__e| Self::__const_read_wide::<#at>(__s, __e),
            Self::__const_read::<__rt::In<#at, __rt::Unvalidated>>(__s, __e)
        )
    }
}

/// A `Result` of a `Wide`, as one of its value.
fn narrowed(result: &TokenStream) -> TokenStream {
    quote! {
        match #result {
            __rt::Ok(__rt::Wide(__v)) => __rt::Ok(__v),
            __rt::Err(__e) => __rt::Err(__e),
        }
    }
}

fn pack_fns(cx: &Context<'_>) -> Option<TokenStream> {
    let bytes = cx.byte_count()?;
    Some(quote! {
        /// `Pack::to_bytes`, as a `const fn`.
        #[inline]
        pub const fn to_bytes(&self) -> [__rt::u8; #bytes] {
            let mut __bytes = [0; #bytes];
            if Self::pack_into(self, &mut __bytes).is_err() {
                __rt::refuse_to_pack()
            }
            __bytes
        }

        /// `Pack::pack`, as a `const fn`.
        #[inline]
        pub const fn pack(&self) -> __rt::Packed<Self> {
            __rt::Packed::__from_fields(__Fields(__rt::Held::__assume(Self::to_bytes(self))))
        }
    })
}

fn bits_fns(cx: &Context<'_>) -> Option<TokenStream> {
    let word = cx.word_type()?;
    let read = checked_read(&quote!(__rt::Raw<Self, __rt::Validated>), false);
    let inline = inline();
    let narrow = narrowed(&quote!(Self::__const_from_bits(__word)));
    let require_valid = require_valid(cx, cx.tree.shape, &quote!(self));
    Some(quote! {
        /// `Bits::to_bits`, as a `const fn`.
        #[inline]
        pub const fn to_bits(&self) -> #word {
            let () = <Self as __rt::Rep>::__CHECK;
            #require_valid
            let __s = &mut __rt::Sink::zero();
            Self::__const_write::<__rt::Raw<Self, __rt::Trusted>>(self, __s);
            __rt::ConstFns::<#word>::wrap(__s.word)
        }

        /// `Bits::from_bits`, as a `const fn`.
        #inline
        pub const fn from_bits(__word: #word) -> __rt::Result<Self, __rt::Error> {
            #narrow
        }

        #inline
        const fn __const_from_bits(__word: #word) -> __rt::Result<__rt::Wide<Self>, __rt::Error> {
            let __s = &__rt::Source::word(__rt::ConstFns::<#word>::value(__word));
            #read
        }
    })
}
