//! From a layout to code.
//!
//! In all that is emitted, `__s` is the sink or source, `__P` the position of the whole value in it, `__e`
//! the fault, `__numbers` the table of numbers that only the compiler knows, and `__v1_0` the part of the value
//! at place 1, 0.

// Each uses only those before it.
mod context;

mod packing;

mod speed;

mod accessors;
mod checks;
mod describe;
mod editor;
mod fallback;
#[cfg(feature = "wire")]
mod in_expressions;
mod open;
mod words;

pub use fallback::{fallback, stand_in};

use crate::generated::{anonymous, gate};
use crate::rep::elaborate::Design;
use crate::rep::lower::Lowered;
use crate::support::report::Report;
use crate::syntax::item::Item;
use context::Context;
use packing::Generator;
use proc_macro2::TokenStream;
use quote::quote;

pub fn emit(item: &Item, lowered: &Lowered, design: &Design, report: &mut Report) -> TokenStream {
    let cx = &Context::new(item, lowered, design);
    let generator = Generator::new(cx, speed::STRATEGIES);
    let (generic_checks, checks) = checks::conditions(cx, report);
    let others = [
        pack(cx),
        Some(words::words(cx)),
        editor::mentions(cx.item),
        accessors::known(&generator),
        accessors::tagged(cx),
        Some(accessors::fields_type(&generator)),
        packing::embedding(&generator, || describe::flags(cx), report),
        packing::const_fns(&generator),
        open::openings(cx),
        #[cfg(feature = "wire")]
        in_expressions::lens(item),
        #[cfg(feature = "wire")]
        crate::generated::skipped(item),
    ];
    // Last, since it holds the tables that the rest have filled.
    let rep = rep(&generator, &generic_checks);
    let assertions = &lowered.context.assertions;
    let assertions = (!assertions.is_empty()).then(|| gate::define(assertions));
    anonymous(item, &quote!(#assertions #rep #checks #(#others)*))
}

fn rep(generator: &Generator<'_>, checks: &TokenStream) -> TokenStream {
    let cx = generator.cx;
    let ty = &generator.cx.item.ty;
    let (constants, methods) = packing::converted_items(generator).unwrap_or_else(|| {
        let bits = cx.numbers.scope(|| cx.numbers.bits());
        let flags = describe::flags(cx);
        (
            quote!(const BITS: __rt::usize = #bits; const __FLAGS: __rt::Flags = #flags;),
            packing::methods(generator),
        )
    });
    #[cfg(feature = "wire")]
    let methods =
        TokenStream::from_iter([methods, in_expressions::discriminant(cx.item).unwrap_or_default()]);
    let update = accessors::update(generator);
    let admits = packing::admits(cx);
    let clear_parts = packing::clear_parts(generator);
    let head = cx.implement(&quote!(__rt::Rep for #ty));
    let docs = describe::docs(cx);
    let description = describe::description(cx);
    let tags = describe::tags(cx);
    let walks = describe::walks(cx);
    let numbers = cx.numbers.table();
    let names = cx.steps.table(&cx.name());
    let checks = (!checks.is_empty()).then(|| quote!(const __CHECK: () = { #checks };));
    quote! {
        #docs
        #[automatically_derived]
        #head {
            #constants #description #tags #walks #numbers #names #checks
            type __Fields<__B: __rt::Copy> = __Fields<__B>;
            type __FieldsMut<__B> = __Fields<__B>;
            #methods #admits #update #clear_parts
        }
    }
}

fn pack(cx: &Context<'_>) -> Option<TokenStream> {
    let ty = &cx.item.ty;
    let bytes = cx.byte_count()?;
    let head = match cx.item.concrete() {
        // Rust 1.85 cannot work out the length under the bounds for inlined types, and this needs none.
        Some(_) => cx.implement_plainly(&quote!(__rt::Pack for #ty)),
        None => cx.implement(&quote!(__rt::Pack for #ty)),
    };
    Some(quote!(#head { type Bytes = [__rt::u8; #bytes]; }))
}
