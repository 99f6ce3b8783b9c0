//! Code that writes a known part over bits which hold a value already, as a setter does.
//!
//! It keeps spare bits by not touching them, so it needs no old value and packs nothing twice. That works
//! only where the caller knows which part has changed. Where it does not, `clear` finds out.

use super::array::Array;
use super::write::in_sink;
use super::{Choice, Goal, Packer, leaf};
use crate::rep::emit::context::{Position, Word};
use crate::support::gather::GatherTokens;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::Format;
use rig_rep_core::model::layout::{Coding, Node, Place, Span};

impl Packer<'_> {
    /// Statements that write the nodes in place of another value's. Where the type keeps its padding, that
    /// stays.
    pub fn replace<'n>(&self, nodes: impl IntoIterator<Item = &'n Node> + Clone) -> TokenStream {
        if self.generator.cx.keeps_padding() {
            nodes.into_iter().map_to_tokens(|node| self.rewrite(node))
        } else {
            self.afresh(nodes)
        }
    }

    fn afresh<'n>(&self, nodes: impl IntoIterator<Item = &'n Node> + Clone) -> TokenStream {
        let wipe = self.wipe(nodes.clone());
        let write = self.write(nodes);
        quote! {
            #wipe
            #write
        }
    }

    /// The same for one node, where every choice around it has kept its arm.
    fn rewrite(&self, node: &Node) -> TokenStream {
        let tree = self.values.tree;
        match node {
            Node::Live(_) | Node::Padding { .. } | Node::Fixed { .. } | Node::Array { place: None, .. } => {
                quote!()
            }
            Node::Leaf { place, at, coding: Coding::Plain } if tree.is_nested_type(node) => {
                self.rewrite_nested_type(place, at)
            }
            Node::Frame { at, endian, nodes } => {
                self.moved(self.part(at)).pinned(endian.map(Format::of), true, &|inner| inner.replace(nodes))
            }
            Node::Choice { place, arms, direct } => {
                self.rewrite_choice(Choice::new(tree, place, arms, *direct))
            }
            Node::Array { place, at, stride, len, nodes } => {
                let array = Array { place: place.as_ref(), at, stride, len, nodes };
                self.each_element(array, true, &|element, _| element.replace(nodes))
            }
            Node::Scatter { nodes, .. } => self.regathered(node, &|inner| inner.replace(nodes)),
            _ => self.afresh([node]),
        }
    }

    /// The type itself decides whether its padding stays.
    fn rewrite_nested_type(&self, place: &Place, span: &Span) -> TokenStream {
        let shape = self.values.tree.shape_at(place);
        let var = self.values.var(place);
        let stored = shape.stored();
        let word = shape.has_word().then_some(&shape.ty);
        self.moved(self.part(span)).as_word(word, true, &|Packer { at, .. }| {
            let replacing = Position(quote!(__rt::Replacing<#at, #stored>));
            let write = leaf::write_as_it_is(self.generator.cx, shape, &replacing, &quote!(#var));
            quote! {
                __s.vacate::<#at, #stored>();
                #write
            }
        })
    }

    /// Runs `change` on the integer that a [`Node::Scatter`] holds, and puts its pieces back.
    pub(super) fn regathered(&self, node: &Node, change: &dyn Fn(&Self) -> TokenStream) -> TokenStream {
        let Node::Scatter { width, pieces, .. } = node else { return quote!() };
        let numbers = self.numbers();
        let word = Word::of_pieces(width);
        let old = word.gather(&self.at, pieces, numbers);
        let old = quote! {
            __rt::Sink::word({
                let __s = &__s.source();
                #old
            } as __rt::u128)
        };
        let new = in_sink(&old, &change(&self.moved(self.at.derived(width, numbers))));
        let wipe = self.wipe([node]);
        let scatter = self.scatter(word, pieces);
        quote! {{
            let __word = #new as #word;
            #wipe
            #scatter
        }}
    }

    /// Another variant has other padding, which starts as packing writes it.
    fn rewrite_choice(&self, choice @ Choice { shape, place, arms, .. }: Choice<'_>) -> TokenStream {
        let selection = self.unpacker(Goal::Field).selection(choice);
        let value = self.values.scrutinee(shape, place);
        let cases = arms.iter().enumerate().map(|(index, arm)| {
            let (pattern, bind) = self.values.arm_pattern(shape, place, index);
            let number = choice.number(index);
            let replace = self.replace(&arm.nodes);
            let afresh = self.afresh(&arm.nodes);
            quote! {
                #pattern => {
                    #bind
                    if __arm == #number { #replace } else { #afresh }
                }
            }
        });
        quote! {{
            let __arm = {
                let __s = &__s.source();
                let __e = &mut __rt::Fault::none();
                #selection
                __arm
            };
            match #value {
                #(#cases)*
            }
        }}
    }
}
