//! The item as a term, and the model's checked seating of that.

use super::lower::{Arm, ArmField};
use crate::support::report::Report;
use crate::syntax::item::Item;
use crate::syntax::text_of;
use quote::ToTokens;
use rig_rep_core::model::light::Gather;
use rig_rep_core::model::thin::Seating;
use rig_rep_core::model::{Label, Num, Opaque, Stealing, Term};

/// The constants that stand for what only the compiler knows of the word.
pub const WORD_BITS: &str = "word_bits";
pub const IS_SPLIT: &str = "is_split";
pub const WANTS_SPARE: &str = "wants_spare";

pub fn design(item: &Item, arms: &[Arm<'_>], report: &mut Report) -> Option<Seating> {
    let source = Term::sum(arms.iter().map_to_vec(|arm| arm_term(item, arm)));
    let pointers = arms.iter().map_to_vec(|arm| arm.fields.iter().position(|field| field.pointer.is_some()));
    let stealing = Stealing {
        word_bits: Num::constant(Opaque::new(WORD_BITS)),
        is_split: Num::constant(Opaque::new(IS_SPLIT)),
        wants_spare: Num::constant(Opaque::new(WANTS_SPARE)),
        marks: arms.iter().map_to_vec(|arm| {
            report.mark(arm.pointer().map_or(arm.variant.name.span(), |(field, _)| field.type_span()))
        }),
    };
    Seating::of(&source, &pointers, stealing).map_err(|error| report.rejected(&error, item.name.span())).ok()
}

fn arm_term(item: &Item, arm: &Arm<'_>) -> Term {
    let variant = &arm.variant.name;
    let name = if item.is_enum { format!("{}::{variant}", item.name) } else { variant.to_string() };
    let label = Label { field: None, variant: Some(name.into()) };
    Term::prod(arm.fields.iter().map_to_vec(field_term)).labelled(label)
}

/// Each field is a leaf of its own, whose scope is the field's number.
fn field_term(field: &ArmField<'_>) -> Term {
    let name = text_of(&field.field.ty.to_token_stream()).into();
    let leaf = Term::opaque(Opaque { name, scope: field.number as u32 });
    if field.pointer.as_ref().is_some_and(|pointer| pointer.is_optional) { Term::one() + leaf } else { leaf }
}
