//! Random structs and enums.

use super::fields::{Field, Fields};
use super::types::Draft;
use super::{Case, Suite, is_lucky};
use fastrand::Rng;
use rig_rep_core::model::Opaque;
use rig_rep_core::model::bit_stream::{Datum, Meaning, Validate};
use rig_rep_core::model::sigma::{Binder, Choice, Sigma, Telescope, Unit, check_in};
use rig_rep_core::{Endian, Format};
use std::collections::BTreeSet;
use std::rc::Rc;

struct Variant {
    attribute: String,
    binders: Vec<Binder>,
    fields: Vec<Field>,
}

/// The part of an item that differs between a struct and the two kinds of enum.
struct Body {
    attributes: Vec<String>,
    choice: Choice,
    magic: Option<Opaque>,
    variants: Vec<Variant>,
    is_enum: bool,
    validate: Option<Validate>,
}

impl Body {
    fn untagged(attributes: Vec<String>, variants: Vec<Variant>, is_enum: bool) -> Self {
        Self { attributes, choice: Choice::Untagged, magic: None, variants, is_enum, validate: None }
    }
}

/// A variant that has what `begin` adds, and then up to `most` other fields with those that they depend on.
fn variant(draft: &mut Draft<'_>, most: usize, begin: impl FnOnce(&mut Fields<'_, '_>)) -> Variant {
    let len = draft.rng.usize(most / 3..=most);
    let mut fields = Fields::new(draft);
    begin(&mut fields);
    (0..len).for_each(|_| fields.add_any());
    Variant { attribute: String::new(), binders: fields.binders, fields: fields.fields }
}

fn a_struct(draft: &mut Draft<'_>) -> Body {
    // With a first field that is always there, the type can be an element.
    let only = variant(draft, 5, |fields| {
        let ty = fields.draft.scalar();
        fields.plain(&ty);
    });
    let last = only.fields.iter().rposition(|field| field.is_number).filter(|_| draft.tries("validate", 4));
    let validate = last.map(|last| -> Validate {
        Rc::new(move |datum| {
            let Datum::Arm(_, fields) = datum else { return false };
            matches!(fields[last], Datum::Number(number) if is_lucky(number))
        })
    });
    let attribute = last.map(|last| {
        format!(
            "validate = |value: &Self| value.{}.to_number().is_some_and(is_lucky)",
            only.fields[last].name
        )
    });
    Body { validate, ..Body::untagged(Vec::from_iter(attribute), vec![only], false) }
}

fn tagged(draft: &mut Draft<'_>, name: &str) -> Body {
    draft.has("tags");
    let width = draft.rng.usize(2..11);
    let mut numbers = [0, 1, 2, 3];
    draft.rng.shuffle(&mut numbers);
    let mut tags = Vec::from_iter(numbers[..draft.rng.usize(2..=3)].iter().copied().map(Some));
    tags.extend(draft.tries("catch-all", 3).then_some(None));

    let mut variants = Vec::new();
    for tag in &tags {
        let mut variant = variant(draft, 2, |_| ());
        match tag {
            Some(tag) => variant.attribute = format!("#[rep(tag = {tag})] "),
            None => {
                let declaration = format!("raw: Unknown<Self, u{width}>");
                let raw = Field { name: "raw".into(), declaration, build: "number".into(), is_number: false };
                variant.fields.insert(0, raw);
            }
        }
        variants.push(variant);
    }

    let mut attributes = vec![format!("tag_bits = {width}")];
    let magic = draft.tries("magic before a tag", 5).then(|| {
        attributes.push("magic = [0xc5]".into());
        draft.define("magic of a tag", Meaning::Magic(vec![0xc5]))
    });
    let choice = Choice::Tagged(draft.define(&format!("tags of {name}"), Meaning::Tags(width, tags)));
    Body { attributes, choice, magic, variants, is_enum: true, validate: None }
}

/// Its variants begin with one, two and three bits of a prefix code. The last two share theirs, and differ in
/// the range of the next field.
fn untagged(draft: &mut Draft<'_>) -> Body {
    draft.has("untagged");
    let width = draft.rng.usize(2..10);
    let split = draft.rng.i128(1..(1 << width) - 1);
    let heads = [
        (&[0][..], None),
        (&[1, 0], None),
        (&[1, 1, 0], Some(0..=split - 1)),
        (&[1, 1, 0], Some(split..=split + 1)),
    ];
    let variants = heads.map(|(bits, range)| {
        variant(draft, 1, |fields| {
            for bit in bits {
                let ty = fields.draft.constant(1, *bit);
                fields.plain(&ty);
            }
            if let Some(range) = range {
                let ty = fields.draft.ranged(width, range);
                fields.plain(&ty);
            }
        })
    });
    Body::untagged(vec!["untagged".into()], variants.into(), true)
}

/// The declaration, and the impl that builds the type from a `Datum`.
fn source(name: &str, Body { attributes, variants, is_enum, .. }: &Body) -> String {
    let mut declared = String::new();
    let mut built = String::new();
    for (arm, Variant { attribute, fields, .. }) in variants.iter().enumerate() {
        let lines: String = fields.iter().map(|field| format!("        {},\n", field.declaration)).collect();
        declared += &if *is_enum { format!("    {attribute}V{arm} {{\n{lines}    }},\n") } else { lines };

        let path = if *is_enum { format!("Self::V{arm}") } else { "Self".into() };
        let member = |(index, field): (usize, &Field)| {
            format!("{}: part(&fields[{index}], {})?, ", field.name, field.build)
        };
        let members: String = fields.iter().enumerate().map(member).collect();
        built += &format!("            Datum::Arm({arm}, fields) => Some({path} {{ {members}}}),\n");
    }

    let keyword = if *is_enum { "enum" } else { "struct" };
    let attributes = attributes.join(", ");
    format!(
        "#[derive(Wire, Debug)]
#[rep({attributes})]
pub {keyword} {name} {{
{declared}}}

impl Build for {name} {{
    fn build(datum: &Datum) -> Option<Self> {{
        match datum {{
{built}            _ => None,
        }}
    }}
}}

"
    )
}

/// A new type, whose name has its meaning until the next one is proposed.
pub fn propose(suite: &mut Suite, rng: &mut Rng) -> Case {
    let name = format!("T{}", suite.cases.len());
    let (endian, feature) = [
        (Some(Endian::Big), "big-endian"),
        (Some(Endian::Little), "little-endian"),
        (None, "inherited order"),
    ][rng.usize(..3)];
    let features = BTreeSet::from([feature]);
    let mut draft =
        Draft { suite, rng, features, endian, has_parameter: false, ignores_padding: false, depth: 1 };
    draft.has_parameter = draft.tries("parameter", 4);
    draft.ignores_padding = draft.tries("ignored padding", 6);

    let mut body = match draft.rng.u8(..7) {
        0 => untagged(&mut draft),
        1 | 2 => tagged(&mut draft, &name),
        _ => a_struct(&mut draft),
    };
    body.attributes.push("bit_stream".into());
    body.attributes.extend(endian.map(|endian| format!("endian = {endian:?}").to_lowercase()));
    body.attributes.extend(draft.has_parameter.then(|| "params(p: u8)".into()));
    body.attributes.extend(draft.ignores_padding.then(|| "padding = ignore".into()));
    let source = source(&name, &body);

    let Body { choice, magic, variants, validate, .. } = body;
    let is_tagged = choice != Choice::Untagged && magic.is_none();
    let telescope = |variant: Variant| Telescope { name: "".into(), mark: None, binders: variant.binders };
    let term = Sigma {
        format: endian.map(Format::of),
        magic,
        ignores_padding: draft.ignores_padding,
        ..Sigma::new(choice, variants.into_iter().map(telescope).collect())
    };
    let checked = check_in(&term, Unit::Bit).unwrap_or_else(|error| panic!("{error}\n{source}"));

    let name = draft.define(&name, Meaning::Sigma(checked.into(), validate));
    let Draft { features, has_parameter, depth, .. } = draft;
    Case { name, source, has_parameter, features, endian, is_tagged, depth }
}
