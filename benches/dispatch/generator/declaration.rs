//! A member as a user writes it: the enum, and a `match` on its values.

use crate::layout::{Arm, Layout};
use crate::member::{Field, Member, Scheme, Spelling};
use crate::work::{mixed, pairs};
use std::collections::BTreeMap;

const DERIVE: &str = "#[derive(Rep, Debug, PartialEq)]";

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

fn attributes(scheme: Scheme) -> String {
    let attributes = match scheme {
        Scheme::Plain => return String::new(),
        Scheme::Tight => "via = tight".into(),
        Scheme::Word(bits) | Scheme::Patterns(bits) => format!("target = u{bits}"),
        Scheme::ConstWord(bits) => format!("target = u{bits}, const_fn"),
        Scheme::Bytes(bits) => format!("target = [u8; {}]", bits / 8),
        Scheme::BigEndian(bits) => format!("target = [u8; {}], endian = big", bits / 8),
        Scheme::HighTags(bits) => format!("target = u{bits}, tag_at = {}..{bits}", bits - 8),
        Scheme::Compact => "via = compact".into(),
        Scheme::Dense => "via = dense".into(),
        Scheme::Ordered => "ordered".into(),
        Scheme::Paper => "target = Efficient, via = auto".into(),
    };
    format!("#[rep({attributes})]")
}

fn attributes_of_variant(scheme: Scheme, arm: &Arm) -> String {
    let tag = arm.keys.start();
    match scheme {
        Scheme::HighTags(_) => format!("#[rep(tag = {tag})]"),
        Scheme::Patterns(_) => {
            let mut parts = vec![format!("{tag:#09b}")];
            parts.extend((0..arm.fields.len()).map(|index| format!("f{index}")));
            let zeros = "0".repeat(arm.spare.count_ones() as usize);
            parts.extend((arm.spare != 0).then(|| format!("0b{zeros}")));
            format!("#[rep(pattern({}))]", list(parts.into_iter().rev()))
        }
        _ => String::new(),
    }
}

pub fn declaration(member: &Member, layout: &Layout) -> String {
    let mut items = String::new();
    if member.scheme == Scheme::Paper {
        items += "rig_rep::layout! {
            type Narrow = Prod(i32 * i32, f32);
            type Wide = Prod(i64, f32);
            type Efficient = Sum(Narrow, Narrow, Narrow, Narrow, Wide, Wide);
        }\n";
    }

    let mut variants = String::new();
    for (index, (fields, arm)) in member.variants.iter().zip(&layout.arms).enumerate() {
        let named = list(fields.iter().enumerate().map(|(index, field)| format!("f{index}: {}", field.ty())));
        let payload = match member.spelling {
            _ if fields.is_empty() => String::new(),
            Spelling::Tuple => format!("({})", list(fields.iter().map(|field| field.ty()))),
            Spelling::Named => format!("{{ {named} }}"),
            Spelling::Inlined => {
                items += &format!("{DERIVE} pub struct S{index} {{ {named} }}\n");
                format!("(#[rep(inline)] S{index})")
            }
            Spelling::Nested => {
                items += &format!("{DERIVE} #[rep(via = tight)] pub struct S{index} {{ {named} }}\n");
                format!("(S{index})")
            }
        };
        variants += &format!("{} V{index}{payload},\n", attributes_of_variant(member.scheme, arm));
    }
    let attributes = attributes(member.scheme);
    format!("{items}{DERIVE} {attributes} pub enum Value {{\n{variants}}}")
}

/// The pattern for a variant, whose variables start with `prefix`, and each of its fields as a `u64`.
fn opened(member: &Member, arm: usize, prefix: char) -> (String, Vec<String>) {
    let fields = &member.variants[arm];
    let named = list((0..fields.len()).map(|index| format!("f{index}: {prefix}{index}")));
    let payload = match member.spelling {
        _ if fields.is_empty() => String::new(),
        Spelling::Tuple => format!("({})", list((0..fields.len()).map(|index| format!("{prefix}{index}")))),
        Spelling::Named => format!("{{ {named} }}"),
        Spelling::Inlined | Spelling::Nested => format!("(S{arm} {{ {named} }})"),
    };
    let number = |(index, field): (usize, &Field)| {
        let method = match field {
            Field::U(bits) | Field::I(bits) if *bits < 8 || !bits.is_power_of_two() => ".value()",
            Field::F32 | Field::F64 => ".to_bits()",
            Field::OneNan => ".get().to_bits()",
            _ => "",
        };
        format!("({prefix}{index}{method} as u64)")
    };
    (format!("Value::V{arm}{payload}"), fields.iter().enumerate().map(number).collect())
}

/// They are macros, so that each loop has the `match` written in it.
pub fn matches(member: &Member) -> String {
    let mut arms = String::new();
    for arm in 0..member.variants.len() {
        let (pattern, fields) = opened(member, arm, 'a');
        arms += &format!("{pattern} => {},\n", mixed(arm, &fields));
    }

    let mut paired_arms = String::new();
    let mut inner_arms = BTreeMap::<String, String>::new();
    for (index, (left, right)) in pairs(member).into_iter().enumerate() {
        let (left, left_fields) = opened(member, left, 'a');
        let (right, right_fields) = opened(member, right, 'b');
        let work = mixed(index, &[left_fields, right_fields].concat());
        paired_arms += &format!("({left}, {right}) => {work},\n");
        *inner_arms.entry(left).or_default() += &format!("{right} => {work},\n");
    }
    let mut outer_arms = String::new();
    for (left, arms) in inner_arms {
        outer_arms += &format!("{left} => match $right {{ {arms} _ => !state }},\n");
    }

    format!(
        "macro_rules! on_value {{
            ($value:expr, $state:expr) => {{{{
                let state: u64 = $state;
                match $value {{ {arms} }}
            }}}};
        }}

        macro_rules! on_two_values {{
            ($left:expr, $right:expr, $state:expr) => {{{{
                let state: u64 = $state;
                match ($left, $right) {{ {paired_arms} _ => !state }}
            }}}};
        }}

        macro_rules! on_each_in_turn {{
            ($left:expr, $right:expr, $state:expr) => {{{{
                let state: u64 = $state;
                match $left {{ {outer_arms} _ => !state }}
            }}}};
        }}"
    )
}
