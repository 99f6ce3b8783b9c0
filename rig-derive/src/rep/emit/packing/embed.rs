//! `embed` and `project`, for a Rust type as the target.
//!
//! Both go through the bits of the target's term, which the optimiser then removes. Where the
//! target is plain those are the bits of both types. Otherwise they are only scratch, and the
//! target's own layout decides what is stored.

use super::failure::Nested;
use super::methods::reading;
use super::{Failure, Generator, Goal};
use crate::generated::inline;
use crate::rep::emit::context::{Context, Position, Tree, Values};
use crate::rep::lower::shape::Shape;
use crate::support::report::Report;
use proc_macro2::TokenStream;
use quote::quote;

/// The bytes that the target's term takes.
fn scratch_bytes(cx: &Context<'_>) -> Option<TokenStream> {
    if let Some(bits) = cx.design.bits.known() {
        let bytes = bits.div_ceil(8) as usize;
        return Some(quote!(#bytes));
    }
    let bits = cx.numbers.scope_of(&cx.item.concrete()?, &|| cx.numbers.size(&cx.design.bits));
    Some(quote!((#bits).div_ceil(8)))
}

/// The position of the target's term in those bytes, in a mode.
fn scratch_position(cx: &Context<'_>, mode: &TokenStream) -> Position {
    let bits = cx.numbers.numeral(&cx.design.bits);
    Position(quote!(__rt::Scratch<#bits, #mode>))
}

/// `flags` gives those of the item as the target's term.
pub fn embedding(
    generator: &Generator<'_>,
    flags: impl FnOnce() -> TokenStream,
    report: &mut Report,
) -> Option<TokenStream> {
    let cx = generator.cx;
    let shape = cx.target_type()?;
    let ty = &cx.item.ty;
    let Some(bytes) = scratch_bytes(cx) else {
        let (_, span) = cx.lowered.target.as_ref()?;
        report.error(
            *span,
            "a Rust type as the target needs a size that no generic parameter changes: use a term from `layout!`",
        );
        return None;
    };
    let target = &shape.ty;
    let trusted = scratch_position(cx, &quote!(__rt::Trusted));
    let at = scratch_position(cx, &quote!(__M));

    let conversion = cx.is_converted().then(|| conversion(generator, target, &flags()));
    let as_term = if cx.is_converted() { quote!(__Conversion::<#ty>) } else { quote!(<#ty as __rt::Rep>) };
    let (write_target, read_target) = target_bodies(generator, shape, &trusted);
    let head = cx.implement(&quote!(__rt::Embed for #ty));
    Some(quote! {
        // A type of its own, since an impl that has parameters cannot work out the length of an array.
        struct __Room([__rt::u8; #bytes]);

        impl __Room {
            const ZEROS: Self = Self([0; #bytes]);

            #[inline(always)]
            fn bytes(&mut self) -> &mut [__rt::u8] {
                &mut self.0
            }
        }

        #conversion

        #head {
            type Target = #target;

            #[inline]
            fn __embed(&self) -> #target {
                let __e = &mut __rt::Fault::none();
                __rt::trusted(__rt::convert(
                    { __Room::ZEROS }.bytes(),
                    |__s| #as_term::__write::<#trusted>(self, __s),
                    |__s| { #read_target }
                )).0
            }

            #[inline]
            fn __project<__M: __rt::Mode>(__v: &#target, __e: &mut __rt::Fault) -> __rt::Option<Self> {
                __rt::convert(
                    { __Room::ZEROS }.bytes(),
                    |__s| { #write_target },
                    |__s| __rt::Some(#as_term::__read_wide::<#at>(__s, __e)?.0)
                )
            }
        }
    })
}

/// The bodies that write the target as its term, and that read it back.
fn target_bodies<'a>(
    generator: &Generator<'a>,
    target: &'a Shape,
    at: &Position,
) -> (TokenStream, TokenStream) {
    let cx = generator.cx;
    let Some(layout) = &cx.design.conversion else {
        let ty = &target.ty;
        let write = quote!(<#ty as __rt::Rep>::__write::<#at>(__v, __s));
        let read = quote!(<#ty as __rt::Rep>::__read_wide::<#at>(__s, __e));
        return (write, read);
    };
    let values = Values { tree: Tree::new(target, layout.nodes()), ..cx.values() };
    let mut unpacker = generator.trusting(values, at.clone(), Goal::Value);
    unpacker.failure = Failure::silent(quote!(return __rt::None));
    (generator.packer(values, at.clone()).body(), unpacker.body())
}

/// The item laid out as the target's term, and a codec to the target.
fn conversion(generator: &Generator<'_>, target: &TokenStream, flags: &TokenStream) -> TokenStream {
    let cx = generator.cx;
    let inline = inline();
    let reading = reading();
    let ty = &cx.item.ty;
    let name = cx.name();
    let write = generator.write_body();
    let read = generator.read_body();
    let bits = cx.numbers.scope(&|| cx.numbers.size(&cx.design.bits));
    let inherent = cx.implement(&quote!(__Conversion<#ty>));
    let as_codec = cx.implement(&quote!(__rt::Codec<#ty> for __Conversion<#ty>));
    quote! {
        struct __Conversion<__T>(__T);
        #inherent {
            const FLAGS: __rt::Flags = #flags;
            const LAYOUT: &'static __rt::Layout = &__rt::decoded::<#ty>(#bits, Self::FLAGS);
            #inline
            fn __write<__P: __rt::Position>(__v: &#ty, __s: &mut __rt::Sink<'_>) {
                #write
            }

            #inline
            fn __read_wide #reading -> __rt::Option<__rt::Wide<#ty>> {
                #read
            }
        }

        #as_codec {
            type Repr = #target;
            const NAME: &'static __rt::str = #name;
            const LOSSY: __rt::bool = Self::FLAGS.has(__rt::Flags::LOSSY);

            #[inline]
            fn encode(__v: &#ty) -> #target {
                __rt::Embed::__embed(__v)
            }

            #[inline]
            fn decode(__target: #target) -> __rt::Option<#ty> {
                <#ty as __rt::Embed>::project(__target).ok()
            }
        }
    }
}

/// The constants and the methods of `Rep`, where the target's are used.
pub fn converted_items(generator: &Generator<'_>) -> Option<(TokenStream, TokenStream)> {
    let cx = generator.cx;
    let inline = inline();
    let reading = reading();
    let target = &cx.target_type().filter(|_| cx.is_converted())?.ty;
    let ty = &cx.item.ty;
    let nested = Nested { key: String::new(), names: &|| quote!(<#target as __rt::Rep>::__NAMES) };
    let fail = Failure::reported().block(generator, None, Some(nested), &quote!());
    let variant = generator.variant_fn(&quote!(#inline fn __variant));
    let decided = cx.item.attributes.inherits.map(|_| quote!(.decided()));
    let constants = quote! {
        const BITS: __rt::usize = <#target as __rt::Rep>::BITS;
        const __FLAGS: __rt::Flags = __rt::Adapted::<__Conversion<#ty>, #ty>::FLAGS
            #decided
            .and(__rt::Flags::TARGET_CODEC, __Conversion::<#ty>::FLAGS.has(__rt::Flags::CODEC))
            .and(__rt::Flags::VALIDATES, __Conversion::<#ty>::FLAGS.has(__rt::Flags::VALIDATES))
            .and(__rt::Flags::SKIPS, __Conversion::<#ty>::FLAGS.has(__rt::Flags::SKIPS))
            .and(__rt::Flags::COUNTS_DOWN, __Conversion::<#ty>::FLAGS.has(__rt::Flags::COUNTS_DOWN));
        const LAYOUT: &'static __rt::Layout = &__rt::Layout {
            embedding: __rt::Some(__Conversion::<#ty>::LAYOUT),
            flags: Self::__FLAGS,
            derivation: __Conversion::<#ty>::LAYOUT.derivation,
            ..*__rt::Adapted::<__Conversion<#ty>, #ty>::LAYOUT
        };
    };
    let methods = quote! {
        #inline
        fn __write<__P: __rt::Position>(&self, __s: &mut __rt::Sink<'_>) {
            <#target as __rt::Rep>::__write::<__P>(&__rt::Embed::__embed(self), __s);
        }

        #inline
        fn __read #reading -> __rt::Option<Self> {
            let __rt::Some(__target) = <#target as __rt::Rep>::__read::<__P>(__s, __e) else #fail;
            <#ty as __rt::Embed>::__project::<__rt::ModeOf<__P>>(&__target, __e).or_else(|| {
                let __reason = __e.of_target();
                __s.refuse::<__P, _>(__e, __reason)
            })
        }

        #inline
        fn __verify #reading -> __rt::Option<()> {
            let __rt::Some(()) = <#target as __rt::Rep>::__verify::<__P>(__s, __e) else #fail;
            __rt::Some(())
        }

        #variant
    };
    Some((constants, methods))
}

/// For an accessor of a converted type: the statements that make `__s` the bits that its nodes describe, and
/// their position.
pub fn scratch_source(cx: &Context<'_>, value: &TokenStream) -> (TokenStream, Position) {
    let ty = &cx.item.ty;
    let at = scratch_position(cx, &quote!(__rt::Trusted));
    let source = quote! {
        let mut __room = __Room::ZEROS;
        let __room = __room.bytes();
        __Conversion::<#ty>::__write::<#at>(&#value, &mut __rt::Sink::bytes(__room));
        let __s = &__rt::Source::bytes(__room);
    };
    (source, at)
}
