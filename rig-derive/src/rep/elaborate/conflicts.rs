//! Which attributes go together. One function for each rule.

use crate::rep::lower::shape::{Adt, ShapeKind};
use crate::rep::lower::{Lowered, Target};
use crate::support::report::Report;
use crate::syntax::item::{Item, Variant};
use crate::syntax::mentions;
use proc_macro2::Span;
use rig_rep_core::model::Base;
use rig_rep_core::model::light::PushAll;

pub fn check(item: &Item, adt: &Adt, lowered: &Lowered, report: &mut Report) {
    tags_are_for_enums(item, report);
    tag_has_one_width(item, report);
    one_catch_all(item, adt, report);
    placing_needs_a_container(item, lowered, report);
    numbering_has_one_meaning(item, lowered, report);
    patterns_stand_alone(item, adt, report);
    item.refuse_untagged_struct(report);
    untagged_variants_are_words(item, report);
    ranges_are_held(item, report);
    target_type_has_the_format(item, lowered, report);
    const_fn_is_possible(item, lowered, report);
}

/// The first attribute that gives bits by number, and its name.
pub fn placing(item: &Item) -> Option<(Span, &'static str)> {
    if let Some(span) = item.attributes.untagged {
        return Some((span, "untagged"));
    }
    if let Some(pattern) = item.variants.iter().find_map(|variant| variant.attributes.pattern.as_ref()) {
        return Some((pattern.span, "pattern"));
    }
    if let Some(range) = &item.attributes.tag_at {
        return Some((range.low.span, "tag_at"));
    }
    let range = item.fields().find_map(|field| field.attributes.at.as_ref())?;
    Some((range.low.span, "at"))
}

/// Where the type's `tag_bits` or `tag_at` is.
fn tag_attribute(item: &Item) -> Option<Span> {
    let tag_at = item.attributes.tag_at.as_ref().map(|range| &range.low);
    Some(item.attributes.tag_bits.as_ref().or(tag_at)?.span)
}

/// Where a variant is given a tag or a pattern.
fn tag_or_pattern(variant: &Variant) -> Option<Span> {
    let pattern = variant.attributes.pattern.as_ref().map(|pattern| pattern.span);
    variant.attributes.tag_span().or(pattern)
}

/// Without `at`, it is the bit order that places fields, and `numbering` only says how errors count.
fn numbering_has_one_meaning(item: &Item, lowered: &Lowered, report: &mut Report) {
    let attributes = &item.attributes;
    let Some(span) = attributes.counts_down else { return };
    let states_order =
        attributes.is_msb_first() || attributes.order.is_some() || attributes.inherits.is_some();
    let is_derived = attributes.via.is_some()
        || matches!(lowered.target, Some((Target::Term(_) | Target::Type { .. }, _)));
    let parts = item.fields().count() + usize::from(item.is_enum);
    if states_order || is_derived || parts < 2 || placing(item).is_some() {
        return;
    }
    report.error(
        span,
        "`numbering = msb0` calls the highest bit 0, but without an `at` the first field takes the lowest bits\n\
         help: to have it highest, add `order = msb_first`\n\
         help: to have it lowest, remove `numbering`",
    );
}

fn tags_are_for_enums(item: &Item, report: &mut Report) {
    if let (false, Some(span)) = (item.is_enum, tag_attribute(item)) {
        report.error(span, "a struct has no tag: for a fixed value, add a `Const` field");
    }
    if let Some(pattern) = &item.attributes.pattern {
        report.error(pattern.span, "on an enum, `pattern` goes on each variant");
    }
}

fn tag_has_one_width(item: &Item, report: &mut Report) {
    let attributes = &item.attributes;
    let has_range = attributes.tag_at.as_ref().is_some_and(|range| range.high.is_some());
    if let Some(bits) = attributes.tag_bits.as_ref().filter(|_| has_range) {
        report.error(bits.span, "the range in `tag_at` gives the tag's width already: remove `tag_bits`");
    }

    let sets_width = attributes.ordered.is_none()
        && attributes.target.is_none()
        && attributes.via.is_none()
        && attributes.tag_bits.is_none();
    if let Some(repr) = item.repr.as_ref().filter(|repr| sets_width && (*repr == "usize" || *repr == "isize"))
    {
        report.error(
            repr.span(),
            format!("`{repr}` has a different width on different machines: give the tag one with `tag_bits`"),
        );
    }
}

fn one_catch_all(item: &Item, adt: &Adt, report: &mut Report) {
    let catch_alls = item.variants.iter().zip(&adt.variants).filter(|(_, lowered)| lowered.is_catch_all());
    for (index, (variant, lowered)) in catch_alls.enumerate() {
        let name = &variant.name;
        let raw = &variant.fields[0];
        if index > 0 {
            report.error(
                name.span(),
                format!("`{name}` is a second catch-all, and only one can take what the others leave"),
            );
        }
        if let Some(span) = tag_or_pattern(variant) {
            report.error(
                span,
                format!("`{name}` is the catch-all, which takes what the others leave: remove this"),
            );
        }
        if raw.attributes.moves_its_bits() {
            report.error(
                raw.span,
                "a catch-all's raw value lies where the tag does: remove the attributes that move it",
            );
        }
        let ShapeKind::Unknown(integer) = &lowered.fields[0].shape.kind else { continue };
        if !matches!(
            integer.kind,
            ShapeKind::Base(Base::Unsigned(_) | Base::Signed(_)) | ShapeKind::Opaque(_)
        ) {
            report.error(raw.span, "a catch-all's raw value is an integer, as in `Unknown<Self, u8>`");
        }
    }
}

fn placing_needs_a_container(item: &Item, lowered: &Lowered, report: &mut Report) {
    let Some((span, name)) = placing(item) else { return };
    let is_in_error = lowered.target.is_none() && item.attributes.target.is_some();
    // Untagged variants are as wide as their fields.
    let needs_none = name == "untagged" && lowered.target.is_none();
    let has_container = lowered.target.as_ref().is_some_and(|(target, _)| target.is_container());
    if !is_in_error && !needs_none && !has_container {
        report.error(
            span,
            format!(
                "`{name}` numbers the bits of a container: add `#[rep(target = u32)]`, \
             or another integer or `[u8; N]`, to the type"
            ),
        );
    }
    if let Some((_, via)) = &lowered.via {
        report.error(
            *via,
            format!("`{name}` says where every bit goes, which leaves `via` nothing to decide: remove one"),
        );
    }
}

fn patterns_stand_alone(item: &Item, adt: &Adt, report: &mut Report) {
    if !matches!(placing(item), Some((_, "pattern"))) {
        return;
    }
    let mut redundant =
        |span, what: &str| report.error(span, format!("`pattern` says where every bit goes: remove {what}"));
    if let Some(span) = tag_attribute(item) {
        redundant(span, "this, and write each tag as a constant in its pattern");
    }
    for attributes in item.variants.iter().map(|variant| &variant.attributes) {
        let has_tag = attributes.tag.is_some() || attributes.range.is_some();
        let what =
            if has_tag { "`tag`" } else { "`also`, and write `_(0b..)` for bits that may be anything" };
        if let Some(span) = attributes.tag_span() {
            redundant(span, what);
        }
    }
    for attributes in item.fields().map(|field| &field.attributes) {
        let numbers = [
            attributes.at.as_ref().map(|range| &range.low),
            attributes.pad_before.as_ref(),
            attributes.pad_after.as_ref(),
        ];
        numbers.into_iter().flatten().for_each(|number| redundant(number.span, "this attribute"));
    }

    for (variant, lowered) in item.variants.iter().zip(&adt.variants) {
        let name = &variant.name;
        if lowered.is_catch_all() && variant.fields.len() > 1 {
            report.error(
                variant.fields[1].span,
                "among patterns, a catch-all holds the whole word and has no room for another field",
            );
        } else if !lowered.is_catch_all() && variant.attributes.pattern.is_none() {
            report.error(
                name.span(),
                format!(
                    "`{name}` has no `pattern`, but another variant has: give it one, \
                     or make it the catch-all with a field `Unknown<Self, ..>`"
                ),
            );
        }
    }
}

fn untagged_variants_are_words(item: &Item, report: &mut Report) {
    if !item.is_enum || item.attributes.untagged.is_none() {
        return;
    }
    let mut redundant = Vec::from_iter(tag_attribute(item));
    for variant in &item.variants {
        redundant.push_some(tag_or_pattern(variant));
        let [only] = &variant.fields[..] else {
            let name = &variant.name;
            let count = variant.fields.len();
            report.error(
                name.span(),
                format!(
                    "in an `untagged` enum a variant is one field that takes the whole word, \
                     but `{name}` has {count}\n\
                     help: move them into a struct, or use a `Const` for a fixed word"
                ),
            );
            continue;
        };
        redundant.push_some(only.attributes.pad_before.as_ref().map(|bits| bits.span));
        redundant.push_some(only.attributes.pad_after.as_ref().map(|bits| bits.span));
        redundant.push_some(only.attributes.at.as_ref().map(|range| range.low.span));
    }
    for span in redundant {
        report.error(span, "in an `untagged` enum each variant's field is the whole word: remove this");
    }
}

fn ranges_are_held(item: &Item, report: &mut Report) {
    for variant in &item.variants {
        let Some(range) = &variant.attributes.range else { continue };
        let name = &variant.name;
        let first = range.first.text();
        let last = range.last.text();
        match (variant.fields.first(), variant.attributes.also.first()) {
            (None, _) => report.error(
                range.first.span,
                format!(
                    "`{name}` has a range of tags, but no field to keep its tag in\n\
                     help: add a first field such as `Ranged<u8, {first}, {last}>`, \
                     or give it one tag and put the others in `also(..)`"
                ),
            ),
            (Some(_), Some(also)) => report.error(
                also.first.span,
                format!(
                    "`{name}` keeps its tag in a field, which these would not fit in: \
                 give them another variant"
                ),
            ),
            (Some(raw), None) if raw.attributes.moves_its_bits() => report
                .error(raw.span, "this field lies where the tag does: remove the attributes that move it"),
            _ => {}
        }
    }
}

fn target_type_has_the_format(item: &Item, lowered: &Lowered, report: &mut Report) {
    let Some((Target::Type { .. }, _)) = lowered.target else { return };
    let spans =
        [item.attributes.endian.map(|given| given.span), item.attributes.order.map(|given| given.span)];
    for span in spans.into_iter().flatten() {
        report.error(span, "this type takes its target's bytes: state `endian` and `order` on the target");
    }
}

fn const_fn_is_possible(item: &Item, lowered: &Lowered, report: &mut Report) {
    let Some(span) = item.attributes.const_fn else { return };
    if let Some((Target::Type { is_plain: false, .. }, _)) = lowered.target {
        report.error(
            span,
            "`const_fn` needs a target type without layout attributes of its own: move them here",
        );
    }

    let mut skips = false;
    lowered.shape.walk(&mut |shape| skips |= matches!(shape.kind, ShapeKind::Skipped));
    if skips {
        report.error(
            span,
            "a `const fn` cannot call `Default::default`, which a field with `skip` needs: remove `const_fn`",
        );
    }

    for leaf in lowered.shape.leaves() {
        let is_parameter =
            item.generics.type_params().any(|parameter| mentions(&leaf.ty, &|name| *name == parameter.ident));
        if leaf.codec.is_some() || is_parameter {
            let what = if is_parameter { "a generic field" } else { "a `Codec`" };
            report.error(
                leaf.span,
                format!("a `const fn` cannot call a trait's methods, which {what} needs: remove `const_fn`"),
            );
        }
    }
}
