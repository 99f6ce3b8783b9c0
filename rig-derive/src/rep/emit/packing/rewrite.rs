//! Code that writes over bits which hold a value already.

use super::write::in_sink;
use super::{Choice, Failure, Goal, Packer, leaf};
use crate::rep::emit::context::{Position, Word, literal};
use crate::rep::lower::shape::Kind;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use rig_rep_core::Format;
use rig_rep_core::model::layout::{Arm, Coding, Node};
use rig_rep_core::shared::arith::ones;

impl Packer<'_> {
    /// Statements that write the nodes in place of another value's. Where the type keeps its padding, that stays.
    pub fn replace<'n>(&self, nodes: impl IntoIterator<Item = &'n Node> + Clone) -> TokenStream {
        if self.generator.cx.keeps_padding() {
            nodes.into_iter().map(|node| self.rewrite(node)).collect()
        } else {
            self.afresh(nodes)
        }
    }

    fn afresh<'n>(&self, nodes: impl IntoIterator<Item = &'n Node> + Clone) -> TokenStream {
        let wipe = self.wipe(nodes.clone());
        let write = self.write(nodes);
        quote!(#wipe #write)
    }

    /// The same for one node, where every choice around it has kept its arm.
    fn rewrite(&self, node: &Node) -> TokenStream {
        let cx = self.generator.cx;
        let tree = self.values.tree;
        let numbers = self.numbers();
        match node {
            Node::Live(_) | Node::Padding { .. } | Node::Fixed { .. } | Node::Array { place: None, .. } => {
                quote!()
            }
            Node::Leaf { place, at, coding: Coding::Plain }
                if matches!(tree.shape_at(place).kind, Kind::Opaque(_)) =>
            {
                let shape = tree.shape_at(place);
                let var = self.values.var(place);
                self.moved(self.part(at)).as_word(
                    shape.has_word().then_some(&shape.ty),
                    true,
                    |Packer { at, .. }| {
                        let stored = shape.stored();
                        let write = leaf::write_as_it_is(
                            cx,
                            shape,
                            &Position(quote!(__rt::Replacing<#at, #stored>)),
                            &quote!(#var),
                        );
                        quote!(__s.vacate::<#at, #stored>(); #write)
                    },
                )
            }
            Node::Frame { at, endian, nodes } => {
                self.moved(self.part(at)).pinned(endian.map(Format::of), true, |inner| inner.replace(nodes))
            }
            Node::Choice { place, arms, direct } => {
                self.rewrite_choice(Choice { shape: tree.shape_at(place), place, arms, direct: *direct })
            }
            Node::Array { place, at, stride, len, nodes } => {
                let (each, arguments) = self.part(at).each(stride, numbers);
                let offset = Position::offset(at, &each, stride, &format_ident!("__index"), numbers);
                let word =
                    in_sink(&quote!(__s.old_element::#arguments(__offset)), &self.moved(each).replace(nodes));
                self.each_element(place.as_ref(), len, &offset, &word, &arguments)
            }
            Node::Scatter { nodes, .. } => self.regathered(node, |inner| inner.replace(nodes)),
            _ => self.afresh([node]),
        }
    }

    /// Runs `change` on the integer that a [`Node::Scatter`] holds, and puts its pieces back.
    pub(super) fn regathered(&self, node: &Node, change: impl FnOnce(&Self) -> TokenStream) -> TokenStream {
        let Node::Scatter { width, pieces, .. } = node else { return quote!() };
        let numbers = self.numbers();
        let word = Word::of_pieces(width);
        let old = word.gather(&self.at, pieces, numbers);
        let old = quote!(__rt::Sink::word({ let __s = &__s.source(); #old } as __rt::u128));
        let new = in_sink(&old, &change(&self.moved(self.at.derived(width, numbers))));
        let wipe = self.wipe([node]);
        let scatter = self.scatter(word, pieces);
        quote!({ let __word = #new as #word; #wipe #scatter })
    }

    /// Another variant has other padding, which starts as packing writes it.
    fn rewrite_choice(&self, choice @ Choice { shape, place, arms, .. }: Choice<'_>) -> TokenStream {
        let unpacker = self.generator.trusting(
            self.values,
            self.at.clone(),
            Goal::Field,
            Failure::impossible(self.generator.cx),
        );
        let cases = arms.iter().enumerate().map(|(index, arm)| {
            let (pattern, bind) = self.values.arm_pattern(shape, place, index);
            let own = literal(if arm.catch_all { arms.len() } else { index } as u128);
            let same = self.replace(&arm.nodes);
            let other = self.afresh(&arm.nodes);
            quote!(#pattern => { #bind if __arm == #own { #same } else { #other } })
        });
        let selection = unpacker.selection(choice);
        let value = self.values.scrutinee(shape, place);
        quote!({
            let __arm = { let (__s, __e) = (&__s.source(), &mut __rt::Fault::none()); #selection __arm };
            match #value { #(#cases)* }
        })
    }

    /// Clears every bit that the nodes account for.
    pub fn wipe<'n>(&self, nodes: impl IntoIterator<Item = &'n Node>) -> TokenStream {
        let mut code = TokenStream::new();
        for node in nodes {
            let (spans, mask) = match node {
                Node::Live(_) | Node::Fixed { mask: 0, .. } => continue,
                Node::Choice { arms, .. } => {
                    code.extend(self.wipe_choice(arms));
                    continue;
                }
                Node::Flag { at, bit, .. } => (vec![at], Some(1 << bit)),
                Node::Fixed { at, mask, .. } => {
                    (vec![at], at.width.known().map(|width| mask & ones(width as usize)))
                }
                Node::Leaf { at, .. }
                | Node::Padding { at, .. }
                | Node::Array { at, .. }
                | Node::Frame { at, .. }
                | Node::Powers { at, .. } => (vec![at], None),
                Node::Scatter { pieces, .. } => (pieces.iter().map(|piece| &piece.at).collect(), None),
                Node::Number { at, digits, .. } => {
                    (digits.iter().flat_map(|digit| [&digit.low, &digit.carry]).chain([at]).collect(), None)
                }
            };
            for frame in spans.into_iter().map(|span| self.part(span)) {
                code.extend(mask.map_or_else(
                    || quote!(__s.wipe::<#frame>();),
                    |mask: u128| quote!(__s.clear::<#frame>(#mask);),
                ));
            }
        }
        code
    }

    /// The arms all take the same bits, but the numbers of one without values mean nothing.
    fn wipe_choice(&self, arms: &[Arm]) -> TokenStream {
        if let Some(arm) = arms.iter().find(|arm| !matches!(arm.nodes[..], [Node::Live(_), ..])) {
            return self.wipe(&arm.nodes);
        }
        let cases = arms.iter().filter_map(|arm| {
            let [Node::Live(live), nodes @ ..] = &arm.nodes[..] else { return None };
            let live = self.numbers().numeral(live);
            let wipe = self.wipe(nodes);
            Some(quote!(if <#live as __rt::Numeral>::VALUE != 0 { #wipe } else))
        });
        quote!(#(#cases)* {})
    }
}
