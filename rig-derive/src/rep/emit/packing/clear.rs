//! `Rep::__clear_parts`, which keeps spare bits where any part of a value may have changed, as in `update`.
//!
//! It writes no value. It compares what the value packed to before and after, and in the sink `__s` it clears
//! the parts that `__change` has replaced. The same walk finds the bits that a `Writeback` treats apart. A
//! setter knows which part it changes, and uses the cheaper code of `rewrite`.

use super::array::Array;
use super::whole::{own_format, trusted_read};
use super::{Choice, Generator, Goal, Packer, leaf};
use crate::generated::inline;
use crate::rep::emit::context::{Context, Position, Ruled, Word, has_unmarked_catch_all, is_loose, ruled};
use crate::support::gather::GatherTokens;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::Format;
use rig_rep_core::model::layout::{Coding, Node, Role};
use rig_rep_core::shared::flags::Flags;

struct Clearer<'a> {
    packer: Packer<'a>,
    rules: &'a [Ruled],
}

/// The method, unless the item can have no part to find.
pub fn clear_parts(generator: &Generator<'_>) -> Option<TokenStream> {
    let cx = generator.cx;
    let has_loose_bits = cx.ignores_padding() || cx.tree.any(is_loose);
    let body = match cx.target_type().filter(|_| cx.is_converted()) {
        // Bits that only the conversion ignores lie in the target's fields, so the value is one part.
        Some(_) if has_loose_bits => return None,
        Some(target) => {
            let target = &target.ty;
            quote!(__change.clear_in::<#target, __P>(__s);)
        }
        None => {
            let rules = ruled(cx.tree.shape);
            let has_parts = has_loose_bits || !rules.is_empty() || !cx.tree.shape.leaves().is_empty();
            if !has_parts && cx.reset_of_fields().is_none() {
                return None;
            }
            cx.numbers.scope(&|| body(generator, &rules))
        }
    };
    let inline = inline();
    Some(quote! {
        #inline
        fn __clear_parts<__P: __rt::Position>(__change: &__rt::Change<'_>, __s: &mut __rt::Sink<'_>) {
            #body
        }
    })
}

fn body(generator: &Generator<'_>, rules: &[Ruled]) -> TokenStream {
    let cx = generator.cx;
    let packer = generator.packer(cx.values(), Position::parameter());
    let values = cx.tree.any(has_unmarked_catch_all).then(|| both_values(cx, &packer.at));
    let (step, _) = own_format(cx, &packer.at);
    let open = step.map(|step| quote!(let __change = &__change.#step;));
    let clear =
        packer.in_own_format(true, &|inner| Clearer { packer: inner.clone(), rules }.nodes(cx.tree.nodes));

    let reset = cx.reset_of_fields().map(|reset| {
        let reset = cx.numbers.wide(reset);
        let clear = packer.in_own_format(true, &|inner| {
            let at = &inner.at;
            quote!(__s.clear::<#at>(#reset & <#at as __rt::Position>::MASK);)
        });
        quote! {
            if const { __rt::gives_reset::<Self, __P>() } {
                #clear
                return;
            }
        }
    });
    quote! {
        #reset
        #values
        #open
        #clear
    }
}

/// Where no tag marks a catch-all, only the whole value shows whether it is the variant.
fn both_values(cx: &Context<'_>, at: &Position) -> TokenStream {
    let before = trusted_read(cx, at, &quote!(&__change.before));
    let after = trusted_read(cx, at, &quote!(&__change.after));
    quote! {
        let __before = #before;
        let __after = #after;
    }
}

impl Clearer<'_> {
    fn moved(&self, packer: &Packer<'_>, nodes: &[Node]) -> TokenStream {
        Clearer { packer: packer.clone(), rules: self.rules }.nodes(nodes)
    }

    fn nodes(&self, nodes: &[Node]) -> TokenStream {
        nodes.iter().map_to_tokens(|node| self.node(node))
    }

    fn node(&self, node: &Node) -> TokenStream {
        let Some(rule) = self.rules.iter().find(|rule| rule.covers(node)) else { return self.inside(node) };
        let Flags(flag) = rule.flag;
        let wipe = self.packer.wipe([node]);
        let inside = Clearer { packer: self.packer.clone(), rules: &[] }.inside(node);
        quote! {
            if __P::SOUGHT.0 == #flag {
                #wipe
            } else {
                #inside
            }
        }
    }

    /// Whether any part of a node may be sought.
    fn may_be_sought(&self, node: &Node) -> bool {
        let tree = self.packer.values.tree;
        node.any(&mut |node| {
            is_loose(node) || tree.is_nested_type(node) || self.rules.iter().any(|rule| rule.covers(node))
        })
    }

    fn inside(&self, node: &Node) -> TokenStream {
        if !self.may_be_sought(node) {
            return quote!();
        }
        let packer = &self.packer;
        let tree = packer.values.tree;
        let numbers = packer.numbers();
        match node {
            Node::Padding { .. } | Node::Fixed { role: Role::Ignored, .. } => {
                let Flags(flag) = Flags::MAY_HAVE_PADDING;
                let wipe = packer.wipe([node]);
                quote! {
                    if __P::SOUGHT.0 == #flag {
                        #wipe
                    }
                }
            }
            Node::Live(_) | Node::Fixed { .. } | Node::Flag { .. } => quote!(),
            Node::Leaf { place, at, coding: Coding::Plain } => {
                let shape = tree.shape_at(place);
                let word = shape.has_word().then_some(&shape.ty);
                let leaf = packer.moved(packer.part(at));
                let clear = leaf.as_word(word, true, &|inner| leaf::clear_parts(shape, &inner.at));
                let Some((_, arguments)) = word.map(|ty| leaf.at.own_word(ty)) else { return clear };
                in_change(&quote!(extended::#arguments(0)), &clear)
            }
            Node::Frame { at, endian, nodes } => {
                let format = endian.map(Format::of);
                let frame = packer.moved(packer.part(at));
                let clear = frame.pinned(format, true, &|inner| self.moved(inner, nodes));
                let Some((_, arguments)) = format.map(|format| frame.at.pinned(format)) else { return clear };
                in_change(&quote!(pinned::#arguments()), &clear)
            }
            Node::Choice { place, arms, direct } => {
                self.choice(node, Choice::new(tree, place, arms, *direct))
            }
            Node::Array { at, stride, len, nodes, .. } => {
                let array = Array { place: None, at, stride, len, nodes };
                packer.each_element(array, true, &|element, arguments| {
                    let clear = self.moved(element, nodes);
                    quote! {
                        let __change = &__change.element::#arguments(__offset);
                        #clear
                    }
                })
            }
            Node::Scatter { width, pieces, nodes } => {
                let gather = Word::of_pieces(width).gather(&packer.at, pieces, numbers);
                let clear = packer.regathered(node, &|inner| self.moved(inner, nodes));
                in_change(&quote!(gathered(|__s| #gather as __rt::u128)), &clear)
            }
            Node::Leaf { at, .. } | Node::Powers { at, .. } => {
                let at = packer.part(at);
                quote!(__change.clear_whole::<#at>(__s);)
            }
            // Digits share their bits, so a number is one part.
            Node::Number { at, digits, .. } => {
                let spans = digits.iter().flat_map(|digit| [&digit.low, &digit.carry]).chain([at]);
                let parts = spans.map(|span| packer.part(span));
                let wipe = packer.wipe([node]);
                quote! {
                    if #(__change.touches::<#parts>())||* {
                        #wipe
                    }
                }
            }
        }
    }

    /// Another variant has other spare bits.
    fn choice(&self, node: &Node, choice: Choice<'_>) -> TokenStream {
        let selection = self.packer.unpacker(Goal::Field).selection(choice);
        let arm_of = |side: TokenStream, value: TokenStream| {
            let whole = has_unmarked_catch_all(node).then(|| quote!(let __whole = &#value;));
            quote! {{
                let __s = &__change.#side;
                let __e = &mut __rt::Fault::none();
                #whole
                #selection
                __arm
            }}
        };
        let before = arm_of(quote!(before), quote!(__before));
        let after = arm_of(quote!(after), quote!(__after));

        // Variants that are laid out alike may still differ in their rules.
        let groups = match self.rules {
            [] => self.packer.unpacker(Goal::Check).alike(choice),
            _ => choice.singly(),
        };
        let wipe = self.packer.wipe([node]);
        let mut cases = TokenStream::new();
        for members in groups {
            let clear = self.nodes(&choice.arms[members[0]].nodes);
            if !clear.is_empty() {
                let numbers = members.iter().map(|arm| choice.number(*arm));
                cases.extend(quote!(#(#numbers)|* => { #clear }));
            }
        }

        quote! {{
            let __arm = #after;
            if #before != __arm {
                #wipe
            } else {
                match __arm {
                    #cases
                    _ => {}
                }
            }
        }}
    }
}

/// Runs `clear` on the part of the change that the method call `step` gives.
fn in_change(step: &TokenStream, clear: &TokenStream) -> TokenStream {
    quote! {{
        let __change = &__change.#step;
        #clear
    }}
}
