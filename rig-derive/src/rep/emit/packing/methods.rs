//! The methods of `Rep` that read, check and write a whole value, and those that find its variant.

use super::{Choice, Generator, Goal};
use crate::generated::inline;
use crate::rep::emit::context::{Position, any_of_variant, live_catch_all};
use crate::rep::lower::shape::ShapeKind;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::layout::Place;

/// The parameters of a function that reads.
pub(super) fn reading() -> TokenStream {
    quote!(<__P: __rt::Position>(__s: &__rt::Source<'_>, __e: &mut __rt::Fault))
}

/// `__write`, `__read_wide` and the methods beside them. Under `const_fn` they call the `const fn`s.
pub fn methods(generator: &Generator<'_>) -> TokenStream {
    let cx = generator.cx;
    let reading = reading();
    let inline = inline();
    let write =
        if cx.is_const() { quote!(Self::__const_write::<__P>(__v, __s)) } else { generator.write_body() };
    let read =
        if cx.is_const() { quote!(Self::__const_read_wide::<__P>(__s, __e)) } else { generator.read_body() };
    let variant = if cx.is_const() { None } else { generator.variant_fn(&quote!(#inline fn __variant)) };
    let is_unknown = variant.as_ref().and_then(|_| generator.unknown_fn());

    // Without fields there is nothing to build, and reading is as quick.
    let verify = cx.has_fields().then(|| {
        let verify = generator.checking(Goal::Check).body();
        quote! {
            #inline
            fn __verify #reading -> __rt::Option<()> {
                #verify
            }
        }
    });

    quote! {
        #inline
        fn __write<__P: __rt::Position>(&self, __s: &mut __rt::Sink<'_>) {
            let __v = self;
            #write
        }

        #inline
        fn __read_wide #reading -> __rt::Option<__rt::Wide<Self>> {
            #read
        }

        #verify
        #variant
        #is_unknown
    }
}

impl Generator<'_> {
    pub(super) fn read_body(&self) -> TokenStream {
        self.checking(Goal::Value).body()
    }

    pub(super) fn write_body(&self) -> TokenStream {
        self.packer(self.cx.values(), Position::parameter()).body()
    }

    /// Whether the item's variant is found by a function of its own, which all code that reads it shares.
    pub fn has_variant_fn(&self) -> bool {
        self.cx.item.is_enum && self.cx.has_fields() && self.cx.tree.root_choice().is_some()
    }

    /// Whether that function is `Rep::__variant`, which the runtime calls for an accessor.
    pub fn can_ask_variant(&self) -> bool {
        self.has_variant_fn() && !self.cx.is_const() && !self.cx.is_converted()
    }

    /// That function. `head` is all of it up to its name.
    pub(super) fn variant_fn(&self, head: &TokenStream) -> Option<TokenStream> {
        let (arms, direct) = self.cx.tree.root_choice().filter(|_| self.has_variant_fn())?;
        let choice = Choice { shape: self.cx.tree.shape, place: &Place::ROOT, arms, direct };
        let unpacker = self.checking(Goal::Value);
        let index = self.cx.numbers.scope(&|| {
            let shortcut = unpacker.shortcut(choice);
            let index = unpacker.index(choice);
            quote! {
                #shortcut
                #index
            }
        });
        Some(quote! {
            #head<__P: __rt::Position>(__s: &__rt::Source<'_>, __best: &mut __rt::Fault) -> __rt::u32 {
                #index
            }
        })
    }

    /// `Rep::__is_unknown`, if the item has a catch-all that no tag marks.
    ///
    /// It is the test that `selection` makes on `__whole`, for the accessors whose bodies are the runtime's.
    /// The others cannot call it, since they may be `const fn`s or work on a converted type's scratch bytes.
    fn unknown_fn(&self) -> Option<TokenStream> {
        let tree = self.cx.tree;
        let ShapeKind::Adt(adt) = &tree.shape.kind else { return None };
        let (arms, _) = tree.root_choice().filter(|(_, direct)| !direct)?;
        let pattern = any_of_variant(adt, live_catch_all(arms)?);
        let inline = inline();
        Some(quote! {
            #inline
            fn __is_unknown<__P: __rt::Position>(__s: &__rt::Source<'_>) -> __rt::bool {
                __rt::matches!(<Self as __rt::Rep>::__get::<__P>(__s), #pattern)
            }
        })
    }
}
