//! The tags of an enum, and how wide they are.

use super::Elaborator;
use quote::{format_ident, quote};
use rig_rep_core::arith::Op;
use rig_rep_core::model::{Base, Num, Tag, Term};

impl Elaborator<'_> {
    /// Each variant's tag. One that is not given follows the one before, as in Rust.
    pub(super) fn tags(&mut self) -> Vec<Tag> {
        let repr =
            self.item.repr.as_ref().map_or_else(|| format_ident!("isize"), |repr| format_ident!("{repr}"));
        let (repr, mut next) = (quote!(__rt::#repr), Num::from(0));
        let mut tags = Vec::new();
        // Only values decide whether tags repeat: even `line!()` twice is two numbers.
        for ((variant, lowered), scope) in
            self.item.variants.iter().zip(&self.adt.variants).zip((0..u32::MAX).rev())
        {
            let (value, span) = match (&variant.attributes.tag, &variant.discriminant) {
                (Some(tag), _) => (self.num_in(scope, tag, None), tag.span),
                (None, Some(discriminant)) => {
                    (self.num_in(scope, discriminant, Some(&repr)), variant.name.span())
                }
                (None, None) => (next.clone(), variant.name.span()),
            };
            if !lowered.is_catch_all() {
                next = value.plus(&1.into());
            }
            tags.push(Tag {
                value: (!lowered.is_catch_all()).then_some(value),
                mark: Some(self.report.mark(span)),
            });
        }
        tags
    }

    /// The width that the user gave the tag, in so many words or by a catch-all's raw type.
    pub(super) fn given_tag_width(&mut self) -> Option<Num> {
        let given = self.item.attributes.tag_bits.as_ref().map(|bits| self.num(bits));
        given.or_else(|| {
            self.adt.variants.iter().find(|variant| variant.is_catch_all())?.fields[0].shape.term().size()
        })
    }

    pub(super) fn fewest_bits(tags: &[Tag]) -> Num {
        Num::apply(Op::TagWidth, tags.iter().filter_map(|tag| tag.value.clone()))
    }

    /// The item's term, with its tags where any were chosen.
    pub(super) fn tagged_source(&mut self) -> Term {
        let plain = self.lowered.shape.term();
        if !self.item.is_enum || self.item.variants.is_empty() {
            return plain;
        }
        let is_reshaped = self.lowered.via.is_some() || self.lowered.target.is_some();
        // An enum without payloads is its tag, so that fills the container.
        let only_tags = self
            .adt
            .variants
            .iter()
            .all(|variant| variant.fields.len() == usize::from(variant.is_catch_all()));
        let filled = self.container.clone().filter(|(width, _)| {
            only_tags && self.lowered.via.is_none() && width.known().is_some_and(|width| width <= 128)
        });
        let repr =
            self.item.repr.as_ref().and_then(|repr| Base::named(&repr.to_string())).filter(|_| !is_reshaped);
        let fixed = self
            .given_tag_width()
            .or(filled.map(|(width, _)| width))
            .or(repr.map(|repr| (repr.bits() as u128).into()));
        if fixed.is_none() && !self.item.has_chosen_tags() {
            return plain;
        }
        let (tags, paper) = (self.tags(), plain.tag_width());
        let width = match &fixed {
            Some(width) => width.clone(),
            // A program may narrow the tag, so it need only start out wide enough.
            None if is_reshaped => Num::apply(Op::Max, [paper, Self::fewest_bits(&tags)]),
            None => paper,
        };
        Term::tagged(width, fixed.is_some(), tags.into_iter().zip(plain.children().iter().cloned()))
    }
}
