//! What all the generators share: the item, its layout, and how emitted code names their parts.

pub mod fields;
mod header;
mod nodes;
mod numbers;
mod position;
mod rules;
mod steps;
mod tokens;
mod tree;
mod values;
mod word;

pub use header::Header;
pub use nodes::{
    beside, defined, has_place, has_unmarked_catch_all, is_filled_by, is_loose, live_catch_all, nodes_of,
};
pub use numbers::Numbers;
pub use position::Position;
pub use rules::{Ruled, ruled};
pub use steps::Steps;
pub use tokens::{deferred, literal};
pub use tree::{Tree, join};
pub use values::{Builder, Values, any_of_variant, variant};
pub use word::Word;

use crate::rep::elaborate::Design;
use crate::rep::lower::shape::{Shape, ShapeKind};
use crate::rep::lower::{Lowered, Target};
use crate::syntax::item::{Field, Item};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use rig_rep_core::Format;
use rig_rep_core::model::Num;
use rig_rep_core::model::layout::{Locator, Padding, Place};
use syn::ext::IdentExt;

pub struct Context<'a> {
    pub item: &'a Item,
    pub lowered: &'a Lowered,
    pub design: &'a Design,
    pub header: Header,
    pub numbers: Numbers<'a>,
    pub steps: Steps,
    /// The item's own layout.
    pub tree: Tree<'a>,
}

impl<'a> Context<'a> {
    pub fn new(item: &'a Item, lowered: &'a Lowered, design: &'a Design) -> Self {
        let header = Header::new(item, lowered);
        let numbers = Numbers::new(item, lowered, design);
        let tree = Tree::new(&lowered.shape, design.layout.nodes());
        Self { item, lowered, design, header, numbers, steps: Steps::default(), tree }
    }

    /// What diagrams and errors call the type.
    pub fn name(&self) -> String {
        self.item.name.unraw().to_string()
    }

    /// The variables for a whole value of the item.
    pub fn values(&self) -> Values<'a> {
        Values { item: self.item, tree: self.tree, only: None }
    }

    /// `impl<..> #head where ..`.
    pub fn implement(&self, head: &TokenStream) -> TokenStream {
        let Header { parameters, predicates, .. } = &self.header;
        quote!(impl<#parameters> #head where #predicates)
    }

    /// The same without what inlined types add, which an inherent impl could not fix.
    pub fn implement_plainly(&self, head: &TokenStream) -> TokenStream {
        let Header { own_parameters, own_predicates, .. } = &self.header;
        quote!(impl<#own_parameters> #head where #own_predicates)
    }

    /// Whether the emitted code may call only `const fn`s.
    pub fn is_const(&self) -> bool {
        self.item.attributes.const_fn.is_some()
    }

    /// The value in an `Option` that is sure to have one.
    pub fn trusted(&self, option: &TokenStream) -> TokenStream {
        if self.is_const() { quote!(__rt::const_trusted(#option)) } else { quote!(__rt::trusted(#option)) }
    }

    /// Whether it has a catch-all that takes the words which the other variants refuse, and inherits its
    /// format. Which words those are must not depend on the parent.
    pub fn keeps_order(&self) -> bool {
        self.item.attributes.format().is_none()
            && self.item.attributes.word.is_none()
            && self.tree.takes_refused_words()
    }

    /// The format that it has where it is not nested.
    pub fn format(&self) -> Format {
        self.item.attributes.format().unwrap_or(Format::LITTLE)
    }

    /// Where its nodes and fields lie in that format.
    pub fn locator(&self) -> Locator<'a> {
        Locator::new(&self.design.layout, &self.design.bits, self.format())
    }

    /// So many bits from `lowest` up, as decode errors write them: `3` or `1..4`, by the item's `numbering`.
    pub fn bit_numbers(&self, lowest: u128, width: u128) -> Option<String> {
        let first = self.design.number_of(self.item, lowest, width)?;
        Some(if width == 1 { first.to_string() } else { format!("{first}..{}", first + width) })
    }

    pub fn keeps_padding(&self) -> bool {
        self.item.attributes.keeps_padding.is_some()
    }

    /// Each of the item's own fields, as it was written, with its shape and its place.
    pub fn own_fields(&self) -> Vec<(&'a Field, &'a Shape, Place)> {
        let ShapeKind::Adt(adt) = &self.tree.shape.kind else { return Vec::new() };
        let mut fields = Vec::new();
        for (arm, (declared, lowered)) in self.item.variants.iter().zip(&adt.variants).enumerate() {
            let places = lowered.places(&adt.payload(&Place::ROOT, arm));
            for (field, (lowered, place)) in declared.fields.iter().zip(places) {
                fields.push((field, &lowered.shape, place));
            }
        }
        fields
    }

    /// Whether this is the item's own shape, and not that of a part or of its target.
    pub fn is_item(&self, shape: &Shape) -> bool {
        std::ptr::eq(shape, self.tree.shape)
    }

    pub fn has_fields(&self) -> bool {
        self.item.fields().next().is_some()
    }

    /// Whether it is stored as its target, in whose layout its nodes play no part.
    pub fn is_converted(&self) -> bool {
        self.design.conversion.is_some()
    }

    pub fn ignores_padding(&self) -> bool {
        self.item.attributes.padding == Some(Padding::Ignore)
    }

    /// Its `reset`, if that has bits for every field. An enum's has only those of one variant.
    pub fn reset_of_fields(&self) -> Option<&'a Num> {
        self.design.reset.as_ref().filter(|_| !self.item.is_enum)
    }

    /// Its `reset`, if that may give padding to nested types.
    pub fn reset_of_nested_types(&self) -> Option<&'a Num> {
        let may_apply = self.keeps_padding() && !self.tree.shape.leaves().is_empty();
        self.design.reset.as_ref().filter(|reset| may_apply && !reset.is(0))
    }

    /// Whether some field is a flag that writing clears.
    pub fn has_flags(&self) -> bool {
        self.item.fields().any(|field| field.attributes.flag.is_some())
    }

    /// Whether a `Packed` has `with_x` methods of its own, for constants.
    pub fn has_const_builders(&self) -> bool {
        self.is_const() && !self.has_flags()
    }

    /// Whether a type that was inlined has such a field.
    pub fn inlines_flags(&self) -> bool {
        let mut found = false;
        self.tree.shape.walk(&mut |part| {
            if let ShapeKind::Adt(adt) = &part.kind {
                found |= !self.is_item(part) && adt.fields().any(|field| field.permission.is_flag());
            }
        });
        found
    }

    pub fn target_type(&self) -> Option<&'a Shape> {
        match &self.lowered.target {
            Some((Target::Type { shape, .. }, _)) => Some(shape),
            _ => None,
        }
    }

    /// `T::BYTES` as the length of an array, where stable Rust allows that.
    pub fn byte_count(&self) -> Option<TokenStream> {
        if let Some(bits) = self.design.bits.known().filter(|_| !self.is_converted()) {
            return Some((bits.div_ceil(8) as usize).into_token_stream());
        }
        let concrete = self.item.concrete();
        if let Some((Target::Bytes(len), _)) = &self.lowered.target {
            if self.item.parameters().any(|name| *name == len.text()) {
                return Some(len.tokens.clone());
            }
            if concrete.is_none() && !self.item.is_generic_in(&len.tokens) {
                let len = len.widened(None);
                return Some(quote!(#len as __rt::usize));
            }
        }
        concrete.map(|ty| quote!(<#ty as __rt::Rep>::BYTES))
    }

    pub fn word_type(&self) -> Option<&TokenStream> {
        match &self.lowered.target {
            Some((Target::Word(_, word), _)) => Some(word),
            _ => None,
        }
    }
}
