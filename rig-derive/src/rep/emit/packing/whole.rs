//! The bodies that read, check and write a whole value, in the item's own format.

use super::{Checks, Goal, Packer, Screen, Unpacker};
use crate::rep::emit::context::{Context, Position, defined, has_unmarked_catch_all};
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::layout::{Node, Place};

/// Where the parts of the item lie, if it does not state a format.
fn inherited(cx: &Context<'_>, at: &Position) -> Position {
    if cx.keeps_order() { Position(quote!(__rt::Ascending<#at>)) } else { at.clone() }
}

/// The method that takes a source to the item's bits in its own format, if that needs one, and where they
/// then lie.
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
    /// The body that gives the whole value as an `Option` of a `Wide`.
    pub(super) fn body(&self) -> TokenStream {
        if Node::is_dead(self.tree().nodes) {
            return quote! {
                __e.no_values();
                __rt::None
            };
        }
        self.numbers().scope(&|| {
            let (step, at) = own_format(self.generator.cx, &self.at);
            let open = step.map(|step| {
                quote! {
                    let __outer = __s;
                    let __s = &__s.#step;
                }
            });
            let inner = self.moved(at);
            let read = match (self.generator.strategies.screen)(&inner) {
                Some(screen) => inner.screened(screen),
                None => inner.read(self.tree().nodes),
            };
            let result = inner.result();
            quote! {
                #open
                #read
                #result
            }
        })
    }

    /// The statements that read an enum after its screen. The plain checks only find out why that failed.
    fn screened(&self, Screen { is_bad, covers_arms }: Screen) -> TokenStream {
        let cx = self.generator.cx;
        let nodes = self.tree().nodes;
        if matches!(self.goal, Goal::Check) {
            let checks = self.read(nodes);
            if !covers_arms {
                return checks;
            }
            return quote! {
                if __rt::IS_TUNED {
                    if !#is_bad {
                        return __rt::Some(());
                    }
                    __rt::cold_path();
                }
                #checks
                if __rt::IS_TUNED {
                    return __rt::None;
                }
            };
        }

        let explain = if cx.is_const() || cx.is_converted() {
            Self { goal: Goal::Check, checks: Checks::All, ..self.clone() }.read(nodes)
        } else if own_format(cx, &self.at).0.is_some() {
            quote!(let _ = <Self as __rt::Rep>::__verify::<__P>(__outer, __e);)
        } else {
            quote!(let _ = <Self as __rt::Rep>::__verify::<__P>(__s, __e);)
        };
        let exit = self.failure.exit();
        let screened = Self { checks: Checks::Screened, ..self.clone() };
        let (choice, tail) = nodes.split_at(1);
        let choice = if covers_arms { &screened } else { self }.read(choice);
        let tail = screened.read(tail);
        quote! {
            if const { __rt::IS_TUNED && __P::IS_CHECKED } && #is_bad {
                __rt::cold_path();
                #explain
                #exit
            }
            #choice
            #tail
        }
    }

    /// The end of that body, once the nodes have been read.
    fn result(&self) -> TokenStream {
        if matches!(self.goal, Goal::Check) {
            return quote!(__rt::Some(()));
        }
        let cx = self.generator.cx;
        let tree = self.tree();
        let ty = &tree.shape.ty;
        let value = self.build(tree.shape, &Place::ROOT, &defined(tree.nodes));
        let Some(validate) = cx.item.attributes.validate.as_ref().filter(|_| cx.is_item(tree.shape)) else {
            return quote!(__rt::Some(__rt::Wide::<#ty>(#value)));
        };

        let at = &self.at;
        quote! {
            let __v: #ty = #value;
            if __P::IS_VALIDATED && !(#validate)(&__v) {
                return __s.refuse::<#at, _>(__e, __rt::Reason::REFUSED);
            }
            __rt::Some(__rt::Wide(__v))
        }
    }
}

impl Packer<'_> {
    /// The body that writes the whole value, which `__v` refers to.
    pub(super) fn body(&self) -> TokenStream {
        let tree = self.values.tree;
        self.numbers().scope(&|| {
            let bind = self.values.bind(tree.shape, &Place::ROOT);
            let mut write = self.in_own_format(false, &|inner| inner.write(tree.nodes));
            if self.generator.cx.keeps_padding() {
                write = self.replace_or(&write);
            }
            quote! {
                #bind
                #write
            }
        })
    }

    /// Writes over the old value and keeps its padding, if the position has one. Otherwise it runs `write`.
    fn replace_or(&self, write: &TokenStream) -> TokenStream {
        let cx = self.generator.cx;
        let tree = self.values.tree;
        let at = &self.at;
        let parts = self.moved(Position(quote!(__rt::Parts<#at>)));
        let whole = tree.any(has_unmarked_catch_all).then(|| {
            let value = trusted_read(cx, &parts.at, &quote!(&__s.source()));
            quote!(let __whole = #value;)
        });
        let replace = parts.in_own_format(true, &|inner| inner.replace(tree.nodes));
        let Some(reset) = cx.reset_of_nested_types() else {
            return quote! {
                if __P::REPLACES {
                    #whole
                    #replace
                } else {
                    #write
                }
            };
        };

        // Nested types find their padding where they would find an old value's.
        let reset = cx.numbers.wide(reset);
        let fill = self.in_own_format(false, &|Packer { at, .. }| quote!(__s.set_u128::<#at>(#reset);));
        quote! {
            if __P::REPLACES || const { __rt::starts_from_reset::<Self, __P>() } {
                if !__P::REPLACES {
                    #fill
                }
                #whole
                #replace
            } else {
                #write
            }
        }
    }

    /// Runs `write` on these bits as the item has them. Unless it `keeps` them, they hold zeros.
    pub(super) fn in_own_format(&self, keeps: bool, write: &dyn Fn(&Self) -> TokenStream) -> TokenStream {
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
