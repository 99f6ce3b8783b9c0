//! Code that clears the bits of some nodes.

use super::Packer;
use crate::support::gather::GatherTokens;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::layout::{Arm, Node, Span};
use rig_rep_core::shared::arith::ones;

impl Packer<'_> {
    /// Clears every bit that the nodes account for.
    pub fn wipe<'n>(&self, nodes: impl IntoIterator<Item = &'n Node>) -> TokenStream {
        nodes.into_iter().map_to_tokens(|node| self.wipe_node(node))
    }

    fn wipe_node(&self, node: &Node) -> TokenStream {
        match node {
            Node::Live(_) | Node::Fixed { mask: 0, .. } => quote!(),
            Node::Choice { arms, .. } => self.wipe_choice(arms),
            Node::Flag { at, bit, .. } => self.wipe_mask(at, 1 << bit),
            Node::Fixed { at, mask, .. } => match at.width.known() {
                Some(width) => self.wipe_mask(at, mask & ones(width as usize)),
                None => self.wipe_span(at),
            },
            Node::Leaf { at, .. }
            | Node::Padding { at, .. }
            | Node::Array { at, .. }
            | Node::Frame { at, .. }
            | Node::Powers { at, .. } => self.wipe_span(at),
            Node::Scatter { pieces, .. } => pieces.iter().map_to_tokens(|piece| self.wipe_span(&piece.at)),
            Node::Number { at, digits, .. } => {
                let mut code = TokenStream::new();
                for digit in digits {
                    code.extend(self.wipe_span(&digit.low));
                    code.extend(self.wipe_span(&digit.carry));
                }
                code.extend(self.wipe_span(at));
                code
            }
        }
    }

    fn wipe_span(&self, span: &Span) -> TokenStream {
        let at = self.part(span);
        quote!(__s.wipe::<#at>();)
    }

    fn wipe_mask(&self, span: &Span, mask: u128) -> TokenStream {
        let at = self.part(span);
        quote!(__s.clear::<#at>(#mask);)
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
