//! The types as Rust.

use super::formula::{Formula, Id};
use super::item::{End, Field, Item, Magic, Variant};
use super::{REASON, Suite};
use rig_rep_core::{Endian, Format};

fn attribute(entries: impl IntoIterator<Item = Option<String>>) -> String {
    let entries: Vec<_> = entries.into_iter().flatten().collect();
    if entries.is_empty() { String::new() } else { format!("#[rep({})] ", entries.join(", ")) }
}

fn endian(endian: Endian) -> String {
    format!("endian = {endian:?}").to_lowercase()
}

fn magic(magic: &Option<Magic>) -> Option<String> {
    magic.as_ref().map(|magic| format!("magic = {}", magic.text))
}

impl Variant {
    /// What attributes call the Rust field at this place.
    fn name_at(&self, place: usize) -> String {
        format!("{}{place}", if self.is_tuple { "_" } else { "f" })
    }

    /// What patterns call it.
    fn member(&self, place: usize) -> String {
        if self.is_tuple { place.to_string() } else { self.name_at(place) }
    }

    fn place(&self, id: Id) -> usize {
        usize::from(self.raw.is_some())
            + self.fields.iter().position(|field| field.id == id).expect("it is in the variant")
    }

    fn attributes(&self, field: &Field) -> String {
        let name = |id: Id| self.name_at(self.place(id));
        let text = |formula: &Formula| {
            formula.text(&|atom| match (atom, &field.prefix) {
                (Formula::Field(id), _) => name(*id),
                (Formula::Prefix, Some(prefix)) => format!("prefix({})", prefix.text),
                _ => self.name_at(0),
            })
        };
        let clause = |key: &str, formula: &Option<Formula>| {
            formula.as_ref().map(|formula| format!("{key} = {}", text(formula)))
        };
        let args: Vec<_> = field.args.iter().map(text).collect();
        attribute([
            field.ty.attribute.map(String::from),
            field.endian.map(endian),
            clause("endian", &field.order),
            magic(&field.magic),
            field.is_recursive.then(|| "recursive".into()),
            (field.pad_before > 0).then(|| format!("pad_before = {}", field.pad_before)),
            (field.pad_after > 0).then(|| format!("pad_after = {}", field.pad_after)),
            clause("when", &field.when),
            field.rest.then(|| "rest".into()),
            clause("tag", &field.tag),
            clause("count", &field.count),
            clause("bytes", &field.bytes),
            clause("align", &field.align),
            field.is_end_unpadded.then(|| "unpadded_end".into()),
            clause("equals", &field.equals),
            field.fill.as_ref().map(|fill| format!("fill = {fill}")),
            field.until.as_ref().map(|until| match until {
                End::Constant(constant) => format!("until = {constant}"),
                End::Next => format!("until = {}", self.name_at(self.place(field.id) + 1)),
            }),
            (!args.is_empty()).then(|| format!("args({})", args.join(", "))),
            field.checksum.as_ref().map(|sum| {
                let last = sum.last.map(|last| format!("={}", name(last))).unwrap_or_default();
                format!("checksum({}, {}..{last})", sum.code, sum.first.map(name).unwrap_or_default())
            }),
        ])
    }

    fn declaration(&self) -> String {
        let raw = self.raw.iter().map(|raw| (String::new(), raw.clone()));
        let fields = self.fields.iter().map(|field| {
            let ty = match &field.ty.text {
                text if field.is_implied => format!("Implied<{text}>"),
                text if field.is_optional => format!("Option<{text}>"),
                text => text.clone(),
            };
            (self.attributes(field), ty)
        });
        let line = |(place, (attributes, ty)): (usize, (String, String))| {
            let name = if self.is_tuple { String::new() } else { format!("{}: ", self.name_at(place)) };
            format!("    {attributes}{name}{ty},\n")
        };
        let lines: String = raw.chain(fields).enumerate().map(line).collect();
        if self.is_tuple { format!("(\n{lines})") } else { format!(" {{\n{lines}}}") }
    }
}

impl Item {
    fn path(&self, arm: usize) -> String {
        if self.is_enum { format!("Self::V{arm}") } else { "Self".into() }
    }

    fn tag(&self, arm: usize) -> Option<String> {
        let tags = self.tags.as_ref()?;
        let ranges = tags.ranges.iter().filter(|(_, owner)| *owner == arm);
        let ranges: Vec<_> =
            ranges
                .map(|(range, _)| {
                    if range.start() == range.end() {
                        range.start().to_string()
                    } else {
                        format!("{range:?}")
                    }
                })
                .collect();
        let Some(tag) = tags.values[arm] else { return Some(format!("tag = {}", ranges.first()?)) };
        if !ranges.is_empty() {
            return Some(format!("tag = {tag}, also({})", ranges.join(", ")));
        }
        if !tags.is_spelled {
            return Some(format!("tag = {tag}"));
        }
        let mut bytes = tag.to_le_bytes()[..tags.width / 8].to_vec();
        if self.format.is_none_or(Format::is_big_endian) {
            bytes.reverse();
        }
        Some(format!("tag = b\"{}\"", bytes.escape_ascii()))
    }

    pub fn declaration(&self) -> String {
        let order = self.format.filter(|format| *format != Format::of(format.endian));
        let name_of = |atom: &Formula| match atom {
            Formula::Field(id) => self.variants[0].name_at(self.variants[0].place(*id)),
            _ => unreachable!("an order names only fields"),
        };
        let attributes = attribute([
            self.format.map(|format| endian(format.endian)),
            order
                .map(|format| format!("order = {}_first", if format.is_msb_first() { "msb" } else { "lsb" })),
            self.order.as_ref().map(|order| format!("endian = {}", order.text(&name_of))),
            magic(&self.magic),
            self.max_depth.map(|levels| format!("max_depth = {levels}")),
            self.ignores_padding.then(|| "padding = ignore".into()),
            self.validates.then(|| {
                format!(
                    "validate = {}",
                    if self.validates_by_closure { "|value| value.is_allowed()" } else { "Self::is_allowed" }
                )
            }),
            (self.parameters > 0)
                .then(|| format!("params({})", ["p: u8", "q: u8"][..self.parameters].join(", "))),
            self.tags
                .as_ref()
                .filter(|tags| tags.width != 8)
                .map(|tags| format!("tag_bits = {}", tags.width)),
            (self.is_enum && self.tags.is_none()).then(|| "untagged".into()),
        ]);
        let name = self.with_generics("T", "const N: usize");
        let variant = |(arm, variant): (usize, &Variant)| {
            format!("{}V{arm}{},\n", attribute([self.tag(arm), magic(&variant.magic)]), variant.declaration())
        };
        let item = match &self.variants[..] {
            [only] if !self.is_enum => {
                format!("struct {name}{}{}", only.declaration(), if only.is_tuple { ";" } else { "" })
            }
            all => format!("enum {name} {{\n{}}}", all.iter().enumerate().map(variant).collect::<String>()),
        };
        format!("#[derive(Wire, Clone, Debug, PartialEq)]\n{attributes}\npub {item}\n")
    }

    fn validator(&self) -> String {
        let arm = |(arm, variant): (usize, &Variant)| {
            Some(format!(
                "{} {{ {}: byte, .. }} => is_lucky(*byte), ",
                self.path(arm),
                variant.member(variant.validated()?)
            ))
        };
        let arms: String = self.variants.iter().enumerate().filter_map(arm).collect();
        let declared = self.with_generics("T", "const N: usize");
        let name = self.with_generics("T", "N");
        let generics = &declared[self.name.len()..];
        let (verdict, ending) = if self.gives_reason {
            ("Result<(), &'static str>", format!(".then_some(()).ok_or({REASON:?})"))
        } else {
            ("bool", String::new())
        };
        format!(
            "impl{generics} {name} {{
                fn is_allowed(&self) -> {verdict} {{
                    (match self {{ {arms}_ => true }}){ending}
                }}
            }}\n"
        )
    }

    fn builder(&self, ty: &str) -> String {
        let arm = |(arm, variant): (usize, &Variant)| {
            let places = 0..variant.fields.len() + usize::from(variant.raw.is_some());
            let fields: String = places
                .map(|place| format!("{}: Build::build(&fields[{place}]), ", variant.member(place)))
                .collect();
            format!("{arm} => {} {{ {fields}}},\n", self.path(arm))
        };
        let arms: String = self.variants.iter().enumerate().map(arm).collect();
        format!(
            "impl Build for {ty} {{
                fn build(value: &Value) -> Self {{
                    let (arm, fields) = fields_of(value);
                    match arm {{
                        {arms}_ => unreachable!(),
                    }}
                }}
            }}\n"
        )
    }
}

impl Suite {
    /// The types, and `SUBJECTS`, which has an entry for each.
    /// A transcript has no use for streams, which are slow to compile.
    pub fn source(&self) -> String {
        let mut source = String::new();
        let mut subjects = String::new();
        for item in self.cases.iter().map(|case| &case.item) {
            let ty = item.ty().text.replace("'a", "'static");
            source += &(item.declaration() + &item.builder(&ty));
            source.extend(item.validates.then(|| item.validator()));
            subjects += &if item.needs_outer_tag {
                "None,\n".into()
            } else {
                let borrowing = item.ty().text.replace("'a", "'_");
                let streamed = format!(
                    "|input, args| Ok(format!(\"{{:?}}\", input.read_with::<{borrowing}>(Args::of(args))?))"
                );
                format!("Some(Subject::of::<{ty}>(#[cfg(not(transcript))] {streamed})),\n")
            };
        }
        format!("{source}pub const SUBJECTS: &[Option<Subject>] = &[\n{subjects}];\n")
    }
}
