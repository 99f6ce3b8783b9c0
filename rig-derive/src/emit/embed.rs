//! `embed` and `project`, for a Rust type as the target.
//!
//! Both go through the bits of the target's term, which the optimiser then removes. Where the
//! target is plain those are the bits of both types. Otherwise they are only a stage, and the
//! target's own layout decides what is stored.

use super::Emitter;
use crate::lower::Target;
use crate::lower::shape::Shape;
use crate::report::Report;
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    fn target_type(&self) -> Option<&Shape> {
        match &self.lowered.target {
            Some((Target::Type { shape, .. }, _)) => Some(shape),
            _ => None,
        }
    }

    /// The bytes that the target's term takes.
    fn stage_bytes(&self) -> Option<TokenStream> {
        let known =
            self.design.bits.known().map(|bits| bits.div_ceil(8) as usize).map(|bytes| quote!(#bytes));
        known.or_else(|| {
            let bits = self.numbered_for(&self.item.concrete()?, || self.size(&self.design.bits));
            Some(quote!((#bits).div_ceil(8)))
        })
    }

    pub(super) fn embedding(&self, report: &mut Report) -> Option<TokenStream> {
        let (shape, ty) = (self.target_type()?, &self.item.ty);
        let Some(bytes) = self.stage_bytes() else {
            report.error(self.lowered.target.as_ref()?.1, "a Rust type as the target needs a size that no generic parameter changes: use a term from `layout!`");
            return None;
        };
        let (target, bits) = (&shape.ty, self.numbered(|| self.size(&self.design.bits)));
        let (stage, write_target, read_target) = match &self.design.staged {
            None => (None, quote!(__rt::Rep::__write(__v, __s, __f)), quote!(__rt::Rep::__read(__s, __f))),
            Some(layout) => {
                let staged = Emitter { shape, nodes: layout.nodes(), ..*self };
                (Some(self.stage(target)), staged.write_value(), staged.read_value())
            }
        };
        let (write, read, explain) = match stage {
            None => {
                (quote!(__rt::Rep::__write), quote!(__rt::Rep::__read), quote!(<Self as __rt::Rep>::LAYOUT))
            }
            Some(_) => {
                (quote!(__Stage::<#ty>::write), quote!(__Stage::<#ty>::read), quote!(__Stage::<#ty>::LAYOUT))
            }
        };
        let head = self.implement(&quote!(__rt::Embed for #ty));
        let frame = quote!(__rt::Frame::new(#bits, __rt::Format::LITTLE, false));
        Some(quote! {
            // An item, since an impl that has parameters cannot work out the length of an array.
            const __ROOM: [__rt::u8; #bytes] = [0; #bytes];
            #stage
            #head {
                type Target = #target;

                #[inline]
                fn embed(&self) -> #target {
                    __rt::trusted(__rt::convert(__ROOM, #frame, |__s, __f| #write(self, __s, __f), |__s, __f| { #read_target }, #explain).ok())
                }

                #[inline]
                fn __project(__v: &#target, __f: __rt::Frame) -> __rt::Result<Self, __rt::Error> {
                    __rt::convert(__ROOM, #frame.judged_as(__f), |__s, __f| { #write_target }, |__s, __f| #read(__s, __f), #explain)
                }
            }
        })
    }

    /// The item laid out as the target's term, and a codec to the target.
    fn stage(&self, target: &TokenStream) -> TokenStream {
        let (ty, name) = (&self.item.ty, self.item.name.to_string());
        let (layout, write, read) = (self.layout(), self.write_value(), self.read_value());
        let (own, codec) = (
            self.implement(&quote!(__Stage<#ty>)),
            self.implement(&quote!(__rt::Codec<#ty> for __Stage<#ty>)),
        );
        quote! {
            struct __Stage<__T>(__T);
            #own {
                const LAYOUT: &'static __rt::Layout = #layout;
                #[inline(always)]
                fn write(__v: &#ty, __s: &mut __rt::BytesMut<'_>, __f: __rt::Frame) { #write }
                #[inline(always)]
                fn read<__S: __rt::Source>(__s: &__S, __f: __rt::Frame) -> __rt::Option<#ty> { #read }
            }
            #codec {
                type Repr = #target;
                const NAME: &'static __rt::str = #name;
                const LOSSY: __rt::bool = !Self::LAYOUT.canonical;
                #[inline]
                fn encode(__v: &#ty) -> #target { __rt::Embed::embed(__v) }
                #[inline]
                fn decode(__t: #target) -> __rt::Option<#ty> { <#ty as __rt::Embed>::project(__t).ok() }
            }
        }
    }

    /// `BITS`, `LAYOUT` and the bodies of `__write` and `__read`, where the target's are used.
    pub(super) fn staged_rep(&self) -> Option<(TokenStream, TokenStream, TokenStream, TokenStream)> {
        let (target, ty) = (&self.target_type().filter(|_| self.design.staged.is_some())?.ty, &self.item.ty);
        Some((
            quote!(<#target as __rt::Rep>::BITS),
            quote!(&__rt::Layout {
                embedding: __rt::Some(__Stage::<#ty>::LAYOUT),
                has_staged_codec: __Stage::<#ty>::LAYOUT.has_codec,
                derivation: __Stage::<#ty>::LAYOUT.derivation,
                ..*__rt::Adapted::<__Stage<#ty>, #ty>::LAYOUT
            }),
            quote!(__rt::Rep::__write(&__rt::Embed::embed(__v), __s, __f);),
            quote!(<#ty as __rt::Embed>::__project(&__rt::Rep::__read(__s, __f)?, __f).ok()),
        ))
    }

    /// In an accessor, makes `__s` and `__f` the bits that the nodes describe.
    pub(super) fn open_source(&self) -> TokenStream {
        if self.design.staged.is_none() {
            return quote!(let (__o, __f) = self.0.open(); let __s = &__o;);
        }
        let (ty, bits) = (&self.item.ty, self.size(&self.design.bits));
        quote! {
            let (mut __b, __f) = (__ROOM, __rt::Frame::new(#bits, __rt::Format::LITTLE, false));
            __Stage::<#ty>::write(&self.0.value(), &mut __rt::BytesMut::new(&mut __b, __f.format), __f);
            let __s = &__rt::Bytes::new(&__b, __f.format);
        }
    }
}
