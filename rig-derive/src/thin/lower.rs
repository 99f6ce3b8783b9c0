//! Sorts each variant's fields into its pointer and the others, and refuses what a word cannot hold.

use super::pointer::Pointer;
use crate::support::report::Report;
use crate::syntax::item::{Field, Item, Variant};
use crate::syntax::span_of;
use crate::syntax::types::{bare, has_machine_width, is_sequence, is_unsized, last_segment, shown, wrapped};
use proc_macro2::Span;
use quote::ToTokens;
use rig_rep_core::model::light::Gather;
use syn::{GenericArgument, PathArguments, Type};

/// Why a pointer to a type without a size is refused.
pub const TAKES_TWO_WORDS: &str = "takes two words, since what it points to has no fixed size\n\
     help: point to a sized type, such as a `String`, a `Vec` or a `Box<dyn Trait>`";

const MAY_BE_OWN: &str =
    "\nnote: if this is a type of your own that derives `Rep`, put `#[rep(opaque)]` on the field";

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
            if let Some((guilty, reason)) = refusal(&field, &arm) {
                let is_by_name =
                    field.pointer.is_none() && last_segment(guilty).is_some() && !has_machine_width(guilty);
                let guilty = guilty.to_token_stream();
                let span = span_of(&guilty).unwrap_or(field.field.span);
                let note = if is_by_name { MAY_BE_OWN } else { "" };
                report.error(span, format!("`{}` {reason}{note}", shown(&guilty)));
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
            "`{name}` has no pointer: \
             derive `Rep`, and store it as a `Packed<{name}>` or a `Niched<{name}>`\n\
             note: a pointer must be written out, as `Box<T>`, `Rc<T>`, `Arc<T>`, `&T` or `NonNull<T>`, \
             and not by an alias"
        );
        report.error(name.span(), message);
    }
    arms
}

/// What in a field keeps it from following those that `arm` has so far, and why.
fn refusal<'a>(field: &ArmField<'a>, arm: &Arm<'_>) -> Option<(&'a Type, &'static str)> {
    let Field { ty, attributes, .. } = field.field;
    let Some(pointer) = &field.pointer else {
        return refusal_of_plain(ty).filter(|_| !attributes.opaque && attributes.with.is_none());
    };
    let reason = if arm.pointer().is_some() {
        "is a second pointer, and a word holds only one: put the fields in a struct, and point to that"
    } else if has_no_size(pointer.pointee) {
        TAKES_TWO_WORDS
    } else if attributes.inline.is_some() {
        "is a pointer, which has no fields to lay out: remove `inline`"
    } else {
        return None;
    };
    Some((ty, reason))
}

/// Whether it is written as a type without a size. The compiler finds the others, unless they are generic.
fn has_no_size(ty: &Type) -> bool {
    let in_cell = ["Cell", "RefCell", "Mutex", "RwLock"].iter().find_map(|cell| wrapped(ty, cell));
    is_unsized(ty) || matches!(bare(ty), Type::TraitObject(_)) || in_cell.is_some_and(has_no_size)
}

fn refusal_of_plain(ty: &Type) -> Option<(&Type, &'static str)> {
    let reason = match bare(ty) {
        _ if Pointer::of(ty).is_some() => {
            "is a pointer inside another type: \
             make it a field of its own, with at most one `Option` around it"
        }
        Type::Ptr(_) => {
            "is a raw pointer, which a `Thin` does not take: use a `NonNull`, or an `Option` of one"
        }
        Type::FnPtr(_) => {
            "points to code, whose address may have no free bits: put it behind a `&` or a `Box`"
        }
        _ if wrapped(ty, "Weak").is_some() => {
            "may dangle at an address that has no free bits: put it in a `Box` or an `Rc`"
        }
        _ if wrapped(ty, "Pin").is_some_and(|pinned| Pointer::of(pinned).is_some()) => {
            "is pinned, and a `Thin` lends what it points to without a `Pin`: put it in a `Box` or an `Rc`"
        }
        _ if wrapped(ty, "Thin").is_some() => "takes a whole word: put it in a `Box` or an `Rc`",
        _ if is_sequence(ty) || wrapped(ty, "Cow").is_some() => {
            "takes more than a word: put it in a `Box` or an `Rc`"
        }
        _ if has_machine_width(ty) => {
            "has a different width on different machines: use an integer such as a `u32` or a `u63`"
        }
        _ => return parts(ty)?.into_iter().find_map(refusal_of_plain),
    };
    Some((ty, reason))
}

/// The types inside one that `compact` would open.
pub fn parts(ty: &Type) -> Option<Vec<&Type>> {
    match bare(ty) {
        Type::Tuple(tuple) => Some(tuple.elems.iter().collect_vec()),
        Type::Array(array) => Some(vec![&array.elem]),
        _ => {
            let last = last_segment(ty).filter(|last| last.ident == "Option" || last.ident == "Result")?;
            let PathArguments::AngleBracketed(list) = &last.arguments else { return None };
            let types = list.args.iter().filter_map(|argument| match argument {
                GenericArgument::Type(part) => Some(part),
                _ => None,
            });
            Some(types.collect_vec())
        }
    }
}
