//! A shape as text, for the derives that inline it.
//!
//! It is a list of words in prefix order. What another derive could not name is a numbered slot, which
//! the type's `Leaves` impl fills. A slot that is just a generic parameter says which, so that the
//! other can put its own argument there.

use super::Lowered;
use super::shape::{Adt, Shape, ShapeKind};
use crate::resolve::ask::unique;
use crate::syntax::item::Item;
use crate::syntax::text_of;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::light::Map;
use std::fmt::{Display, Write};

/// Stands for a number or a word that is absent.
pub(super) const NONE: &str = "-";

/// Goes around the number of a character that would end a word, or of itself.
const ESCAPE: char = '`';

/// The text of a word that [`Printer::phrase`] wrote.
pub(super) fn unescaped(word: &str) -> Option<String> {
    let mut text = String::new();
    for (index, piece) in word.split(ESCAPE).enumerate() {
        let is_number = index % 2 == 1;
        if is_number {
            text.push(char::from_u32(piece.parse().ok()?)?);
        } else {
            text += piece;
        }
    }
    Some(text)
}

/// Writes the words that `inline` parses.
struct Printer<'a> {
    item: &'a Item,
    text: String,
    slots: Vec<TokenStream>,
    /// The number of each slot, by the text of its content.
    numbers: Map<String, usize>,
}

impl<'a> Printer<'a> {
    fn run(item: &'a Item, shape: &Shape) -> Self {
        let mut printer = Self { item, text: String::new(), slots: Vec::new(), numbers: Map::new() };
        printer.shape(shape);
        printer
    }

    fn word(&mut self, word: impl Display) {
        // Writing to a string cannot fail.
        let _ = write!(self.text, " {word}");
    }

    /// Text that may have spaces in it, as one word.
    fn phrase(&mut self, text: &str) {
        let mut word = String::new();
        for letter in text.chars() {
            if letter == ESCAPE || letter.is_whitespace() {
                word += &format!("{ESCAPE}{}{ESCAPE}", u32::from(letter));
            } else {
                word.push(letter);
            }
        }
        self.word(word);
    }

    fn optional(&mut self, number: Option<impl Display>) {
        self.word(number.map_or(NONE.into(), |number| number.to_string()));
    }

    /// Writes the slot for `content`, and the parameter that `written` is, if it is one.
    fn slot(&mut self, content: TokenStream, written: &TokenStream) {
        let next = self.slots.len();
        let number = *self.numbers.get_or_insert(content.to_string(), next);
        if number == next {
            self.slots.push(content);
        }
        self.word(number);
        let written = text_of(written);
        self.optional(self.item.parameters().position(|parameter| *parameter == written));
    }

    fn shape(&mut self, shape: &Shape) {
        let ty = &shape.ty;
        match &shape.kind {
            ShapeKind::Unit => self.word("unit"),
            ShapeKind::Never => self.word("never"),
            ShapeKind::Base(base) => self.word(base),
            ShapeKind::Unknown(raw) => self.shape(raw),
            ShapeKind::Phantom | ShapeKind::Skipped => {
                self.word(if matches!(shape.kind, ShapeKind::Phantom) { "phantom" } else { "skip" });
                self.slot(ty.clone(), &quote!());
            }
            ShapeKind::Opaque(leaf) => {
                self.word(if leaf.codec.is_some() { "with" } else { "opaque" });
                self.phrase(&leaf.text);
                self.slot(ty.clone(), ty);
                leaf.codec.iter().for_each(|codec| self.slot(codec.clone(), &quote!()));
            }
            ShapeKind::Tuple(parts) => {
                self.word(format_args!("tuple {}", parts.len()));
                parts.iter().for_each(|part| self.shape(part));
            }
            ShapeKind::Array(element, length) => {
                self.word("array");
                self.optional(length.num.known().map(|length| length as usize));
                if length.num.known().is_none() {
                    let tokens = &length.tokens;
                    self.phrase(&length.num.to_string());
                    self.slot(quote!([(); #tokens]), tokens);
                }
                self.shape(element);
            }
            ShapeKind::Option(some) => {
                self.word("option");
                self.shape(some);
            }
            ShapeKind::Result(arms) => {
                self.word("result");
                arms.iter().for_each(|arm| self.shape(arm));
            }
            ShapeKind::Adt(adt) => {
                if adt.path.is_none() {
                    self.word("inline");
                    self.slot(ty.clone(), &quote!());
                }
                self.adt(adt);
            }
        }
    }

    fn adt(&mut self, adt: &Adt) {
        let Adt { is_enum, is_validated, has_blank, .. } = adt;
        self.word(format_args!("{is_enum} {is_validated} {has_blank} {}", adt.variants.len()));
        for variant in &adt.variants {
            self.word(format_args!("{} {} {}", variant.name, variant.tuple, variant.fields.len()));
            self.optional(variant.rank);
            for field in &variant.fields {
                match &field.member {
                    syn::Member::Named(name) => self.word(name),
                    syn::Member::Unnamed(_) => self.word(NONE),
                }
                self.optional(field.privacy);
                self.word(field.permission as u8);
                self.shape(&field.shape);
            }
        }
    }
}

/// What the slots of the item's published shape hold.
pub fn slots(item: &Item, shape: &Shape) -> Vec<TokenStream> {
    Printer::run(item, shape).slots
}

impl Lowered {
    /// Why no other derive can open the type, if none can.
    pub fn sealed(&self, item: &Item) -> Option<&'static str> {
        if matches!(&self.shape.kind, ShapeKind::Adt(adt) if adt.has_catch_all()) {
            Some("has a catch-all, whose values depend on its own tags")
        } else if item.is_packed {
            Some("is `repr(packed)`, so its fields cannot be borrowed")
        } else {
            None
        }
    }

    /// The definition that other derives are given.
    pub fn published(&self, item: &Item) -> String {
        if let Some(reason) = self.sealed(item) {
            return format!("sealed {reason}");
        }
        let key = unique(&item.name);
        let is_plain = self.is_plain(item);
        let is_const = item.attributes.const_fn.is_some();
        let Printer { text, slots, .. } = Printer::run(item, &self.shape);
        format!("{key} {is_plain} {is_const} {}{text}", slots.len())
    }

    /// Whether the type's layout is just that of its term.
    fn is_plain(&self, item: &Item) -> bool {
        let attributes = &item.attributes;
        let is_reshaped = attributes.target.is_some()
            || attributes.via.is_some()
            || attributes.format().is_some()
            || attributes.padding.is_some();
        let is_tagged = item.has_chosen_tags()
            || attributes.tag_bits.is_some()
            || item.repr.is_some()
            || attributes.untagged.is_some();
        !is_reshaped
            && !is_tagged
            && !self.shape.is_validated()
            && !self.shape.has_word()
            && item.fields().all(|field| !field.attributes.moves_its_bits())
    }
}
