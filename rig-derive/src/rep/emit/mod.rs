//! From a layout to code.
//!
//! `cx` is always the [`Context`]. Emitted names start with `__`, which keeps them apart from the user's.
//! These pass from one generator's code to another's:
//!
//! | name | what it holds |
//! | --- | --- |
//! | `__rt` | The runtime's support for generated code |
//! | `__s` | The sink or the source of the bits |
//! | `__P` | The position of the whole value in those |
//! | `__e` | The fault, which becomes an error |
//! | `__v`, `__v_1_0` | The value, and its part at place 1, 0 |
//! | `__numbers` | The table of numbers that only the compiler knows |
//! | `__arm`, `__root_arm` | Which arm the bits are, of the innermost choice and of the item's own |
//! | `__whole` | The whole stored value, where only that shows whether it is the catch-all |

// Each module uses only those before it.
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
    let items = quote! {
        #assertions
        #rep
        #checks
        #(#others)*
    };
    anonymous(item, &items)
}

fn rep(generator: &Generator<'_>, checks: &TokenStream) -> TokenStream {
    let cx = generator.cx;
    let ty = &cx.item.ty;
    let (constants, methods) =
        packing::converted_items(generator).unwrap_or_else(|| (constants(cx), packing::methods(generator)));
    #[cfg(feature = "wire")]
    let discriminant = in_expressions::discriminant(cx.item);
    #[cfg(not(feature = "wire"))]
    let discriminant = TokenStream::new();
    let update = accessors::update(generator);
    let admits = packing::admits(cx);
    let clear_parts = packing::clear_parts(generator);
    let head = cx.implement(&quote!(__rt::Rep for #ty));
    let docs = describe::docs(cx);
    let description = describe::description(cx);
    let tags = describe::tags(cx);
    let walks = describe::walks(cx);
    // Last, since all the above add to these tables.
    let numbers = cx.numbers.table();
    let names = cx.steps.table(&cx.name());
    let checks = (!checks.is_empty()).then(|| quote!(const __CHECK: () = { #checks };));
    quote! {
        #docs

        #[automatically_derived]
        #head {
            #constants
            #description
            #tags
            #walks
            #numbers
            #names
            #checks

            type __Fields<__B: __rt::Copy> = __Fields<__B>;
            type __FieldsMut<__B> = __Fields<__B>;

            #methods
            #discriminant
            #admits
            #update
            #clear_parts
        }
    }
}

/// The width and the flags of a type that is stored in its own layout.
fn constants(cx: &Context<'_>) -> TokenStream {
    let bits = cx.numbers.scope(&|| cx.numbers.bits());
    let flags = describe::flags(cx);
    quote! {
        const BITS: __rt::usize = #bits;
        const __FLAGS: __rt::Flags = #flags;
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
    Some(quote! {
        #head {
            type Bytes = [__rt::u8; #bytes];
        }
    })
}
