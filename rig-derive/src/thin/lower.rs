//! Sorts each variant's fields into its pointer and the others, and refuses what a word cannot hold.

use super::pointer::Pointer;
use crate::support::report::Report;
use crate::syntax::item::{Field, Item, Variant};
use crate::syntax::span_of;
use crate::syntax::types::{bare, is_sequence, is_unsized, shown, wrapped};
use proc_macro2::Span;
use quote::ToTokens;
use rig_rep_core::model::light::Gather;
use syn::Type;

pub struct Arm<'a> {
    pub variant: &'a Variant,
    /// In the order in which they are written.
    pub fields: Vec<ArmField<'a>>,
}

pub struct ArmField<'a> {
    pub field: &'a Field,
    /// Its number among the fields of all variants.
    pub number: usize,
    /// Without this it is *plain*, and is stored as bits.
    pub pointer: Option<Pointer<'a>>,
}

impl<'a> Arm<'a> {
    pub fn pointer(&self) -> Option<(&ArmField<'a>, &Pointer<'a>)> {
        self.fields.iter().find_map(|field| Some((field, field.pointer.as_ref()?)))
    }

    pub fn plain(&self) -> Vec<&ArmField<'a>> {
        self.fields.iter().filter(|field| field.pointer.is_none()).collect_vec()
    }
}

impl ArmField<'_> {
    pub fn type_span(&self) -> Span {
        span_of(&self.field.ty.to_token_stream()).unwrap_or(self.field.span)
    }
}

pub fn lower<'a>(item: &'a Item, report: &mut Report) -> Vec<Arm<'a>> {
    let mut arms = Vec::new();
    let mut number = 0;
    for variant in &item.variants {
        let mut arm = Arm { variant, fields: Vec::new() };
        for field in &variant.fields {
            let is_plain = field.attributes.opaque || field.attributes.with.is_some();
            let field = ArmField { field, number, pointer: Pointer::of(&field.ty).filter(|_| !is_plain) };
            if let Some(reason) = refusal(&field, &arm) {
                let ty = shown(&field.field.ty.to_token_stream());
                report.error(field.type_span(), format!("`{ty}` {reason}"));
            }
            arm.fields.push(field);
            number += 1;
        }
        arms.push(arm);
    }

    if item.is_packed {
        report.error(item.name.span(), "a thin type's fields must be aligned: remove `repr(packed)`");
    }
    if report.is_clean() && arms.iter().all(|arm| arm.pointer().is_none()) {
        let name = &item.name;
        let message = format!(
            "`{name}` has no pointer: derive `Rep`, and store it as a `Packed<{name}>` or a `Niched<{name}>`\n\
             note: a pointer must be written out, as `Box<..>`, `Rc<..>`, `Arc<..>`, `&..` or `NonNull<..>`, and \
             not by an alias"
        );
        report.error(name.span(), message);
    }
    arms
}

/// Why a field cannot follow those that `arm` has so far.
fn refusal(field: &ArmField<'_>, arm: &Arm<'_>) -> Option<&'static str> {
    let attributes = &field.field.attributes;
    let Some(pointer) = &field.pointer else {
        return refusal_of_plain(&field.field.ty).filter(|_| !attributes.opaque && attributes.with.is_none());
    };
    if arm.pointer().is_some() {
        Some("is a second pointer, and a word holds only one: put the fields in a struct, and point to that")
    } else if is_unsized(pointer.pointee) || matches!(bare(pointer.pointee), Type::TraitObject(_)) {
        Some(
            "takes two words, since what it points to has no fixed size\n\
             help: point to a sized type, such as a `String`, a `Vec` or a `Box<dyn Trait>`",
        )
    } else if attributes.inline.is_some() {
        Some("is a pointer, which has no fields to lay out: remove `inline`")
    } else {
        None
    }
}

fn refusal_of_plain(ty: &Type) -> Option<&'static str> {
    let ty = wrapped(ty, "Option").unwrap_or(ty);
    if matches!(bare(ty), Type::Ptr(_)) {
        Some("is a raw pointer, which a `Thin` does not take: use a `NonNull`, or an `Option` of one")
    } else if is_sequence(ty) {
        Some("takes more than a word: put it in a `Box` or an `Rc`")
    } else if holds_pointer(ty) {
        Some(
            "has a pointer inside it: make the pointer a field of its own, with at most one `Option` around it",
        )
    } else if wrapped(ty, "Thin").is_some() {
        Some("takes a whole word: put it in a `Box` or an `Rc`")
    } else {
        None
    }
}

fn holds_pointer(ty: &Type) -> bool {
    match bare(ty) {
        Type::Tuple(tuple) => tuple.elems.iter().any(holds_pointer),
        Type::Array(array) => holds_pointer(&array.elem),
        _ => Pointer::of(ty).is_some() || wrapped(ty, "Option").is_some_and(holds_pointer),
    }
}
