//! The bodies that read, check and write a whole value, and the methods of `Rep` that have them.

use super::{Choice, Generator, Goal, Packer, Unpacker};
use crate::rep::emit::context::{
    Context, Position, any_of_variant, defined, has_unmarked_catch_all, live_catch_all,
};
use crate::rep::lower::shape::Kind;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::layout::{Node, Place};

/// In a debug build, inlining would only make stack frames and the build large.
pub(super) fn inline() -> TokenStream {
    quote!(#[cfg_attr(debug_assertions, inline)] #[cfg_attr(not(debug_assertions), inline(always))])
}

/// The parameters of a function that reads.
pub(super) fn reading() -> TokenStream {
    quote!(<__P: __rt::Position>(__s: &__rt::Source<'_>, __e: &mut __rt::Fault))
}

/// Where the parts of the item lie, if it does not state a format.
fn inherited(cx: &Context<'_>, at: &Position) -> Position {
    if cx.keeps_order() { Position(quote!(__rt::Ascending<#at>)) } else { at.clone() }
}

/// The method that takes a source to the item's bits in its own format, if that needs one, and where they then lie.
pub(super) fn own_format(cx: &Context<'_>, at: &Position) -> (Option<TokenStream>, Position) {
    match cx.item.attributes.format() {
        _ if cx.item.attributes.word.is_some() => {
            let (at, arguments) = at.own_word(&cx.item.ty);
            (Some(quote!(extended::#arguments(0))), at)
        }
        Some(format) => {
            let (at, arguments) = at.pinned(format);
            (Some(quote!(pinned::#arguments())), at)
        }
        None => (None, inherited(cx, at)),
    }
}

impl Unpacker<'_> {
    /// The statements that read all of the nodes, and the unpacker for what is built from them.
    fn whole(&self) -> (TokenStream, Self) {
        let (step, at) = own_format(self.generator.cx, &self.at);
        let source = step.map(|step| quote!(let __s = &__s.#step;));
        let inner = self.moved(at);
        let read = inner.read(self.tree().nodes);
        (quote!(#source #read), inner)
    }

    /// The body that gives the whole value as an `Option`.
    pub(super) fn body(&self) -> TokenStream {
        let cx = self.generator.cx;
        let tree = self.tree();
        if Node::is_dead(tree.nodes) {
            return quote!(__e.no_values(); __rt::None);
        }
        cx.numbers.scope(|| {
            let ty = &tree.shape.ty;
let (read, inner) = self.whole();
            if matches!(self.goal, Goal::Check) {
                return quote!(#read __rt::Some(()));
            }
            let value = inner.build(tree.shape, &Place::ROOT, &defined(tree.nodes));
let at = &inner.at;
            match cx.item.attributes.validate.as_ref().filter(|_| std::ptr::eq(tree.shape, cx.tree.shape)) {
                Some(validate) => quote! {
                    #read
                    let __v: #ty = #value;
                    if __P::IS_VALIDATED && !(#validate)(&__v) { return __s.refuse::<#at, _>(__e, __rt::Reason::REFUSED); }
                    __rt::Some(__v)
                },
                None => quote!(#read __rt::Some::<#ty>(#value)),
            }
        })
    }
}

impl Packer<'_> {
    /// The body that writes the whole value, which `__v` refers to.
    pub(super) fn body(&self) -> TokenStream {
        let cx = self.generator.cx;
        let tree = self.values.tree;
        cx.numbers.scope(|| {
            let bind = self.values.bind(tree.shape, &Place::ROOT);
            let write = self.in_own_format(false, |inner| inner.write(tree.nodes));
            if !cx.keeps_padding() {
                return quote!(#bind #write);
            }
            let at = &self.at;
            let parts = self.moved(Position(quote!(__rt::Parts<#at>)));
            let whole = tree.any(has_unmarked_catch_all).then(|| {
                let value = trusted_read(cx, &parts.at, &quote!(&__s.source()));
                quote!(let __whole = #value;)
            });
            let replace = parts.in_own_format(true, |inner| inner.replace(tree.nodes));
            let Some(reset) = cx.reset_of_nested_types() else {
                return quote!(#bind if __P::REPLACES { #whole #replace } else { #write });
            };
            // Nested types find their padding where they would find an old value's.
            let reset = cx.numbers.wide(reset);
            let fill = self.in_own_format(false, |Packer { at, .. }| quote!(__s.set_u128::<#at>(#reset);));
            quote! {
                #bind
                if __P::REPLACES || const { __rt::starts_from_reset::<Self, __P>() } {
                    if !__P::REPLACES { #fill }
                    #whole
                    #replace
                } else {
                    #write
                }
            }
        })
    }

    /// Runs `write` on these bits as the item has them. Unless it `keeps` them, they hold zeros.
    pub(super) fn in_own_format(&self, keeps: bool, write: impl FnOnce(&Self) -> TokenStream) -> TokenStream {
        let cx = self.generator.cx;
        match cx.item.attributes.word {
            Some(_) => self.as_word(Some(&cx.item.ty), keeps, write),
            None => self.moved(inherited(cx, &self.at)).pinned(cx.item.attributes.format(), keeps, write),
        }
    }
}

/// The expression for the item at a position of a source whose bits are valid. A `const fn` can use it.
pub fn trusted_read(cx: &Context<'_>, at: &Position, source: &TokenStream) -> TokenStream {
    let ty = &cx.item.ty;
    let read = if cx.is_const() { quote!(<#ty>::__const_read) } else { quote!(<#ty as __rt::Rep>::__read) };
    cx.trusted(&quote!(#read::<#at>(#source, &mut __rt::Fault::none())))
}

impl Generator<'_> {
    /// Whether the item's variant is found by a function of its own, which all the code that reads it shares.
    pub fn has_variant_fn(&self) -> bool {
        self.cx.item.is_enum && self.cx.has_fields() && self.cx.tree.root_choice().is_some()
    }

    /// Whether that function is `Rep::__variant`, which the runtime calls for an accessor.
    pub fn can_ask_variant(&self) -> bool {
        self.has_variant_fn() && !self.cx.is_const() && !self.cx.is_converted()
    }

    /// The signature, after its name, and the body of that function.
    pub(super) fn variant_fn(&self) -> Option<TokenStream> {
        let (arms, direct) = self.cx.tree.root_choice().filter(|_| self.has_variant_fn())?;
        let choice = Choice { shape: self.cx.tree.shape, place: &Place::ROOT, arms, direct };
        let index = self.cx.numbers.scope(|| self.checking(Goal::Value).index(choice));
        Some(
            quote!(<__P: __rt::Position>(__s: &__rt::Source<'_>, __best: &mut __rt::Fault) -> __rt::u32 { #index }),
        )
    }

    /// `__is_unknown`, if the item has a catch-all that no tag marks.
    fn unknown_fn(&self) -> Option<TokenStream> {
        let tree = self.cx.tree;
        let inline = inline();
        let (Kind::Adt(adt), Some((arms, false))) = (&tree.shape.kind, tree.root_choice()) else {
            return None;
        };
        let pattern = any_of_variant(adt, live_catch_all(arms)?);
        Some(quote! {
            #inline fn __is_unknown<__P: __rt::Position>(__s: &__rt::Source<'_>) -> __rt::bool {
                __rt::matches!(<Self as __rt::Rep>::__get::<__P>(__s), #pattern)
            }
        })
    }

    pub(super) fn read_body(&self) -> TokenStream {
        self.checking(Goal::Value).body()
    }

    pub(super) fn write_body(&self) -> TokenStream {
        self.packer(self.cx.values(), Position::parameter()).body()
    }
}

/// `__write`, `__read` and the methods beside them. Under `const_fn` they call the `const fn`s.
pub fn methods(generator: &Generator<'_>) -> TokenStream {
    let cx = generator.cx;
    let reading = reading();
    let inline = inline();
    let (write, read, variant) = if cx.is_const() {
        (quote!(Self::__const_write::<__P>(__v, __s)), quote!(Self::__const_read::<__P>(__s, __e)), None)
    } else {
        (
            generator.write_body(),
            generator.read_body(),
            generator.variant_fn().map(|rest| {
                let unknown = generator.unknown_fn();
                quote!(#inline fn __variant #rest #unknown)
            }),
        )
    };
    // Without fields there is nothing to build, and reading is as quick.
    let verify = cx.has_fields().then(|| {
        let verify = generator.checking(Goal::Check).body();
        quote!(#inline fn __verify #reading -> __rt::Option<()> { #verify })
    });
    quote! {
        #inline fn __write<__P: __rt::Position>(&self, __s: &mut __rt::Sink<'_>) { let __v = self; #write }
        #inline fn __read #reading -> __rt::Option<Self> { #read }
        #verify #variant
    }
}
