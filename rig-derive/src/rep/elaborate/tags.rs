//! The tags of an enum, and how wide they are.

use super::Elaborator;
use crate::rep::lower::shape;
use crate::syntax;
use quote::{format_ident, quote};
use rig_rep_core::model::layout::{Arm, Layout, Node, Place, Role};
use rig_rep_core::model::{Base, Num, Tag, TagRange, TagTable, Term};
use rig_rep_core::shared::arith::{Op, ones};

impl Elaborator<'_> {
    /// Each variant's tags, still without a width. One that is not given follows the one before, as in Rust.
    pub(super) fn tags(&mut self) -> TagTable {
        let repr =
            self.item.repr.as_ref().map_or_else(|| format_ident!("isize"), |repr| format_ident!("{repr}"));
        let repr = quote!(__rt::#repr);
        let mut next = Num::from(0);
        let mut tags = TagTable { width: 0.into(), fixed: false, tags: Vec::new(), ranges: Vec::new() };
        for (arm, variant) in self.item.variants.iter().enumerate() {
            // Only values decide whether tags repeat: even `line!()` twice is two numbers.
            let scope = u32::MAX - 1 - arm as u32;
            let lowered = &self.adt.variants[arm];
            let attributes = &variant.attributes;
            for range in attributes.range.iter().chain(&attributes.also) {
                tags.ranges.push((arm, self.tag_range(scope, range)));
            }

            let (value, span) = match (&attributes.range, &attributes.tag, &variant.discriminant) {
                (Some(range), ..) => (self.num_in(scope, &range.last, None), variant.fields[0].span),
                (_, Some(tag), _) => (self.num_in(scope, tag, None), tag.span),
                (.., Some(discriminant)) => {
                    (self.num_in(scope, discriminant, Some(&repr)), variant.name.span())
                }
                _ => (next.clone(), variant.name.span()),
            };
            if !lowered.is_catch_all() {
                next = value.plus(&1.into());
            }
            tags.tags.push(Tag {
                value: (!lowered.holds_tag()).then_some(value),
                mark: Some(self.report.mark(span)),
            });
        }
        tags
    }

    fn tag_range(&mut self, scope: u32, range: &syntax::tags::TagRange) -> TagRange {
        let [first, last] = [&range.first, &range.last].map(|end| self.num_in(scope, end, None));
        TagRange { first, last, mark: Some(self.report.mark(range.first.span)) }
    }

    /// The width that the user gave the tag: in so many words, in bytes, or by the type of a raw value.
    pub(super) fn given_tag_width(&mut self) -> Option<Num> {
        let given = self.item.attributes.tag_bits.as_ref().map(|bits| self.num(bits));
        let spelled = self.item.spelled_bits.map(|bits| Num::from(bits as u128));
        if let (Some(given), Some(spelled), Some(bits)) = (&given, &spelled, &self.item.attributes.tag_bits) {
            self.require(Op::Equal, [given, spelled], bits.span, &|| {
                "`tag_bits` is {}, but the tags are strings of {} bits: remove it".into()
            });
        }

        let variants = &self.adt.variants;
        let catch_all = variants.iter().find(|variant| variant.is_catch_all());
        let with_range = variants.iter().find(|variant| variant.holds_range && !variant.is_catch_all());
        let raw_width = |holder: Option<&shape::Variant>| holder?.fields[0].shape.term().size();
        given.or(spelled).or_else(|| raw_width(catch_all)).or_else(|| raw_width(with_range))
    }

    /// The item's term, with its tags where any were chosen.
    pub(super) fn tagged_source(&mut self) -> Term {
        let plain = self.lowered.shape.term();
        if !self.item.is_enum || self.item.variants.is_empty() {
            return plain;
        }
        let is_reshaped = self.lowered.via.is_some() || self.lowered.target.is_some();
        let repr = self.item.repr.as_ref().and_then(|repr| Base::named(&repr.to_string()));
        let repr_width = repr.filter(|_| !is_reshaped).map(|repr| Num::from(repr.bits() as u128));
        let fixed = self.given_tag_width().or(self.width_of_lone_tag()).or(repr_width);

        let tags = self.tags();
        let plain_width = plain.tag_width();
        let width = match &fixed {
            Some(width) => width.clone(),
            // A program may narrow the tag, so it need only start out wide enough.
            None if is_reshaped => Num::apply(Op::Max, [plain_width, tags.fewest_bits()]),
            None => plain_width,
        };
        let tags = self.declared_tags.insert(TagTable { width, fixed: fixed.is_some(), ..tags });
        if fixed.is_none() && !self.item.has_chosen_tags() {
            return plain;
        }
        Term::with_tags(tags.clone(), plain.children().to_vec())
    }

    /// An enum without payloads is its tag, so that fills the container.
    fn width_of_lone_tag(&self) -> Option<Num> {
        let (width, _) = self.container.as_ref()?;
        let is_lone =
            self.adt.variants.iter().all(|variant| variant.fields.len() == usize::from(variant.holds_tag()));
        let fits = width.known().is_some_and(|width| width <= 128);
        (is_lone && fits && self.lowered.via.is_none()).then(|| width.clone())
    }

    /// Whether each variant is stored under the tag that it is declared with. A derivation may do otherwise.
    pub(super) fn stores(&self, tags: &TagTable, layout: &Layout) -> bool {
        if self.derivation.is_none() {
            return true;
        }
        layout.nodes().iter().any(|node| match node {
            Node::Choice { place, arms, direct: true } if *place == Place::ROOT => {
                arms.iter().zip(&tags.tags).all(|(arm, tag)| stores_tag(arm, tag))
            }
            _ => false,
        })
    }
}

/// Whether the arm of a layout has this tag, or has no values.
fn stores_tag(arm: &Arm, tag: &Tag) -> bool {
    let is_the_tag = |node: &Node| match (node, &tag.value) {
        (Node::Fixed { at, mask, value, role: Role::Tag }, Some(declared)) => {
            let is_whole = at.width.known().is_none_or(|width| *mask == ones(width as usize));
            is_whole && *value == Num::apply(Op::Truncate, [declared.clone(), at.width.clone()])
        }
        _ => matches!(node, Node::Fixed { role: Role::Tags(_), .. }),
    };
    !arm.is_live() || arm.nodes.iter().any(is_the_tag)
}
