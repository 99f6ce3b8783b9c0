//! Code that writes two narrow integers with one mask.
//!
//! An integer of `arbitrary-int` may have bits set above its width. Two fields that those cannot reach from
//! each other are merged first, and then masked together.

use super::Packer;
use crate::rep::emit::context::Word;
use crate::rep::emit::packing::leaf::Plain;
use crate::rep::lower::shape::ShapeKind;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::layout::{Coding, Node, Place, Span};

/// A leaf that needs a mask.
struct Loose<'a> {
    place: &'a Place,
    at: &'a Span,
    plain: Plain<'a>,
    word: Word,
    offset: u128,
    width: u128,
}

impl Loose<'_> {
    /// Whether the primitive integer of neither reaches the bits of the other, whichever way offsets count.
    fn is_clear_of(&self, other: &Self) -> bool {
        let (first, second) = if self.offset < other.offset { (self, other) } else { (other, self) };
        let is_clear_upwards = first.offset + first.word.bits() <= second.offset;
        let is_clear_downwards =
            first.offset + first.width + second.word.bits() <= second.offset + second.width;
        self.at.absolute == other.at.absolute && is_clear_upwards && (self.at.absolute || is_clear_downwards)
    }
}

impl Packer<'_> {
    pub(super) fn write_in_pairs(&self, nodes: &[&Node]) -> TokenStream {
        let mut statements = Vec::new();
        // Each leaf that has no partner yet, with the index of its statement.
        let mut unpaired = Vec::<(Loose<'_>, usize)>::new();
        for node in nodes {
            if let Some(leaf) = self.loose(node) {
                if let Some(partner) = unpaired.iter().position(|(earlier, _)| earlier.is_clear_of(&leaf)) {
                    let (earlier, index) = unpaired.remove(partner);
                    let earlier = self.arguments(&earlier);
                    let later = self.arguments(&leaf);
                    statements[index] = quote!(__rt::set_pair!(__s, #earlier, #later););
                    continue;
                }
                unpaired.push((leaf, statements.len()));
            }
            statements.push(self.node(node));
        }
        quote!(#(#statements)*)
    }

    fn loose<'n>(&'n self, node: &'n Node) -> Option<Loose<'n>> {
        let Node::Leaf { place, at, coding: Coding::Plain } = node else { return None };
        let shape = self.values.tree.shape_at(place);
        let bits = self.generator.cx.design.bits.known().filter(|bits| *bits <= 64)?;
        let plain = Plain::new(shape, &at.width).filter(|_| matches!(shape.kind, ShapeKind::Base(_)))?;
        let word = plain.loose_word()?;
        let offset = at.offset.known()?;
        let width = at.width.known()?;
        // The highest field of a word loses its stray bits for nothing.
        (offset + width != bits).then_some(Loose { place, at, plain, word, offset, width })
    }

    fn arguments(&self, Loose { place, at, plain, word, .. }: &Loose<'_>) -> TokenStream {
        let method = word.method("set_u");
        let at = self.part(at);
        let var = self.values.var(place);
        let bits = plain.bits(&quote!(*#var));
        quote!(#method, #at, #bits)
    }
}
