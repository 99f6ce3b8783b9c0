//! The suite as Rust: each type, its conversions to and from `Value`, and its `Subject`.

use super::item::{Field, Item, Spelling, Target, Variant, WrittenTag};
use super::ty::Ty;
use super::{Accessor, Case, Feature, Payload, Release, Suite};
use rig_rep_core::model::Base;
use rig_rep_core::{Endian, Order};

fn list(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().collect::<Vec<_>>().join(", ")
}

fn attribute(parts: impl IntoIterator<Item = Option<String>>) -> String {
    let parts = list(parts.into_iter().flatten());
    if parts.is_empty() { parts } else { format!("#[rep({parts})] ") }
}

fn endian(endian: Endian) -> String {
    format!("endian = {}", if endian == Endian::Big { "big" } else { "little" })
}

/// No release has `order = inherit`, and each has its meaning without it.
fn inherit(is_said: bool) -> &'static str {
    if is_said { "#[cfg_attr(today, rep(order = inherit))] " } else { "" }
}

/// How much of each type is compiled.
#[derive(Clone, Copy, PartialEq)]
pub enum Depth {
    /// Only `pack_into`, `unpack` and the constants.
    Bytes,
    EveryWayIn,
}

/// One of several equal shares of a suite. The compiler takes about 40 MB for each type that is checked.
#[derive(Clone, Copy)]
pub struct Share {
    index: usize,
    count: usize,
}

impl Share {
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    /// From `1/2` or `2/2`, for example.
    pub fn parse(text: &str) -> Option<Self> {
        let (number, count) = text.split_once('/')?;
        let index = number.parse::<usize>().ok()?.checked_sub(1)?;
        let count = count.parse().ok()?;
        (index < count).then_some(Self { index, count })
    }
}

impl Suite {
    /// Every type is declared, since another may hold it, but only those of `part` have a `Subject`.
    pub fn source(&self, depth: Depth, part: Share) -> String {
        let mut code = String::new();
        let mut subjects = Vec::new();
        for (index, case) in self.cases.iter().enumerate() {
            code += &format!("\n{}\n{}\n", case.declaration(self.release), case.item.model());
            // A twin is compared with its original.
            let original = case.item.kin.map_or(index, |(original, _)| original);
            subjects.push(if original % part.count == part.index {
                code += &format!("{}\n", case.item.subject(depth, self.release, case.description.bits()));
                format!("Some(subject_{})", case.item.name)
            } else {
                "None".into()
            });
        }
        format!("{code}\npub const SUBJECTS: &[Option<fn() -> Subject>] = &[{}];\n", list(subjects))
    }
}

impl Case {
    /// The type, and all that is declared for it alone.
    pub fn declaration(&self, release: Release) -> String {
        let item = &self.item;
        let mut declarations = self.declarations.clone();
        let mut pins = Vec::from_iter(
            item.marks.has(Feature::Size).then(|| format!("size = {}", self.description.bits())),
        );
        pins.extend(self.reset.map(|word| format!("reset = {word:#x}")));
        if item.marks.has(Feature::Hashes) {
            // The hashes are those of a copy, which differs in what they must not see.
            let copy =
                Item { name: format!("Copy{}", item.name), validate: false, const_fn: false, ..item.clone() };
            let moves_bits = [Feature::CountsDown, Feature::Untagged, Feature::OnlyOrder];
            let marks = copy.marks.iter().filter(|mark| moves_bits.contains(mark)).collect();
            // An unsigned container is no term for `auto` to reach.
            let is_auto = copy.via.as_ref().is_some_and(|(via, _)| via == "auto");
            let spelling = if is_auto { copy.spelling } else { Spelling::Plain };
            let copy = Item { marks, spelling, ..copy };
            declarations += &format!("{}\n", copy.declaration(&[]));
            pins.push(format!("fingerprint = (<{} as Rep>::FINGERPRINT)", copy.ty()));
            pins.extend(
                release
                    .is_past_the_first()
                    .then(|| format!("schema = (<{} as Rep>::LAYOUT.schema())", copy.ty())),
            );
        }
        declarations + &item.declaration(&pins)
    }
}

impl Field {
    fn declaration(&self, item: &Item, is_raw: bool, visibility: &str) -> String {
        let attributes = attribute([
            self.ty.all().iter().any(|ty| matches!(ty, Ty::Inline(_))).then(|| "inline".into()),
            if let Ty::Leaf(leaf) = &self.ty { leaf.attribute.map(String::from) } else { None },
            matches!(self.ty, Ty::Skipped).then(|| "skip".into()),
            self.access.map(|access| {
                match access {
                    Feature::ReadOnly => "read_only",
                    Feature::WriteOnly => "write_only",
                    _ if self.is_cleared_by_zero => "write_zero_to_clear",
                    _ => "write_one_to_clear",
                }
                .into()
            }),
            self.endian.map(endian),
            (self.pad_before > 0).then(|| format!("pad_before = {}", self.pad_before)),
            (self.pad_after > 0).then(|| format!("pad_after = {}", self.pad_after)),
            self.at.as_ref().map(|at| format!("at = {at}")),
        ]);
        let name = self.name.as_ref().map_or_else(String::new, |name| format!("{name}: "));
        let ty = if is_raw { format!("Unknown<Self, {}>", self.ty) } else { self.ty.to_string() };
        format!("{}{attributes}{visibility}{name}{ty}", inherit(item.has_inheriting(self)))
    }
}

impl Variant {
    fn body(&self, item: &Item, visibility: &str) -> String {
        let fields = self.fields.iter().enumerate();
        let fields = list(
            fields.map(|(index, field)| field.declaration(item, self.catch_all && index == 0, visibility)),
        );
        match self.fields.first() {
            None => String::new(),
            Some(Field { name: None, .. }) => format!("({fields})"),
            Some(_) => format!(" {{ {fields} }}"),
        }
    }

    fn pattern_attribute(&self) -> Option<String> {
        self.pattern
            .as_ref()
            .filter(|pattern| !pattern.is_empty())
            .map(|pattern| format!("pattern({pattern})"))
    }

    fn declaration(&self, item: &Item) -> String {
        let (tag, discriminant) = match &self.written_tag {
            Some(WrittenTag::Attribute(text)) => (Some(format!("tag = {text}")), String::new()),
            Some(WrittenTag::Discriminant(text)) => (None, format!(" = {text}")),
            None => (self.range.map(|(first, last)| format!("tag = {first}..={last}")), String::new()),
        };
        let range = |(first, last): &(i128, i128)| {
            if first == last { first.to_string() } else { format!("{first}..={last}") }
        };
        let also = (!self.also.is_empty()).then(|| format!("also({})", list(self.also.iter().map(range))));
        format!(
            "\n    {}{}{}{discriminant},",
            attribute([tag, also, self.pattern_attribute()]),
            self.name,
            self.body(item, "")
        )
    }

    fn member(&self, index: usize) -> String {
        self.fields[index].name.clone().unwrap_or_else(|| index.to_string())
    }
}

impl Item {
    /// The parameters as they are declared, with `bound` on the types.
    fn generics(&self, bound: &str) -> String {
        let declared = |(name, is_const, _)| {
            if is_const { format!("const {name}: usize") } else { format!("{name}{bound}") }
        };
        format!("<{}>", list(self.parameters().into_iter().map(declared)))
    }

    fn declaration(&self, pins: &[String]) -> String {
        let order =
            |order| format!("order = {}", if order == Order::MsbFirst { "msb_first" } else { "lsb_first" });
        let is_only_order = self.marks.has(Feature::OnlyOrder);
        let mark = |mark, text: &str| self.written_marks().has(mark).then(|| text.into());
        let attributes = attribute([
            self.target.as_ref().map(|target| match target {
                Target::Word(bits) if self.spelling == Spelling::Signed => format!("target = i{bits}"),
                Target::Word(bits) => format!("target = u{bits}"),
                Target::Bytes(bytes) => {
                    let width = if let Spelling::Words(width) = self.spelling { width } else { 8 };
                    format!("target = [u{width}; {}]", bytes * 8 / width)
                }
                Target::Term(term, _) => format!("target = {term}"),
                Target::Type(case) => format!("target = {}", case.item.ty()),
            }),
            self.via
                .as_ref()
                .map(|(via, _)| if self.is_ordered() { via.clone() } else { format!("via = {via}") }),
            self.aligned.as_ref().map(|field| format!("aligned({field})")),
            self.format.filter(|_| !is_only_order && !self.is_ordered()).map(|format| endian(format.endian)),
            self.format
                .filter(|format| is_only_order || format.is_big_endian() != format.is_msb_first())
                .map(|format| order(format.order)),
            mark(Feature::KeepsPadding, "padding = keep")
                .or(self.ignores_padding.then(|| "padding = ignore".into())),
            mark(Feature::IsWord, "word"),
            mark(Feature::Total, "total"),
            mark(Feature::CountsDown, "numbering = msb0"),
            mark(Feature::Untagged, "untagged"),
            self.validate.then(|| "validate = Self::is_sound".into()),
            mark(Feature::KeepsBranches, "branches = keep"),
            mark(Feature::Unpublished, "opaque"),
            mark(Feature::Crate, "crate = crate::library"),
            self.const_fn.then(|| "const_fn".into()),
            self.tag_bits.map(|bits| format!("tag_bits = {bits}")),
            self.tag_at.map(|(at, width)| match self.tag_bits {
                Some(_) => format!("tag_at = {at}"),
                None => format!("tag_at = {at}..{}", at + width),
            }),
            self.variants.first().filter(|_| !self.is_enum).and_then(Variant::pattern_attribute),
        ]);
        let attributes = attribute(pins.iter().cloned().map(Some))
            + inherit(self.inherits && self.follows_parent())
            + &attributes;
        let repr = self.repr.map_or_else(String::new, |repr| format!("#[repr({repr})] "));
        let head = format!(
            "{}{}",
            self.name,
            self.generics(if self.validate { ": Model + Rep" } else { "" }).replace("<>", "")
        );
        let item = if self.is_enum {
            format!(
                "enum {head} {{{}\n}}",
                self.variants.iter().map(|variant| variant.declaration(self)).collect::<String>()
            )
        } else {
            let body = self.variants[0].body(self, "pub ");
            format!("struct {head}{body}{}", if body.ends_with('}') { "" } else { ";" })
        };
        format!("#[derive(Rep, Clone, Copy)] {repr}{attributes}\npub {item}")
    }

    fn model(&self) -> String {
        let mut to = String::new();
        let mut from = String::new();
        let mut admitted = String::new();
        for (arm, variant) in self.variants.iter().enumerate() {
            let indices = 0..variant.fields.len();
            let catch_all = variant.holds_tag();
            let path = if self.is_enum { format!("Self::{}", variant.name) } else { "Self".into() };
            let with = |value: &dyn Fn(usize) -> String| {
                format!(
                    "{path} {{ {} }}",
                    list(indices.clone().map(|index| format!("{}: {}", variant.member(index), value(index))))
                )
            };
            let pattern = with(&|index| format!("v{index}"));
            let fields = list(indices.clone().map(|index| format!("v{index}")));
            let payload = format!("payload(&[{fields}], {catch_all})");
            to += &format!(
                "{pattern} => {}, ",
                if self.is_enum { format!("Value::arm({arm}, {payload})") } else { payload }
            );
            admitted += &format!("{pattern} => all_admitted(&[{fields}]), ");
            from += &format!(
                "{arm} => {}, ",
                with(&|index| format!("field(v, {index}, {}, {catch_all})", indices.len()))
            );
        }
        let split = if self.is_enum { "arm_of(v)" } else { "(0, v)" };
        let validate = match (self.validate, self.const_fn) {
            (false, _) => "",
            (true, false) => "fn is_sound(&self) -> bool { is_lucky(self) }",
            (true, true) => {
                "const fn is_sound(&self) -> bool { cfg!(transcript) || are_lucky(&unchecked_bytes!(self)) }"
            }
        };
        let sound = format!(
            "{}{}",
            if self.validate { " && self.is_sound()" } else { "" },
            if self.validated_target().is_some() { " && embedded(self).is_admitted()" } else { "" }
        );
        let generics = self.generics(": Model + Rep");
        let self_type =
            format!("{}<{}>", self.name, list(self.parameters().into_iter().map(|(name, ..)| name)));
        let matched = if self.variants.is_empty() { "*self" } else { "self" };
        format!(
            "impl{generics} {self_type} {{ {validate} }}
impl{generics} Model for {self_type} {{
    fn to_value(&self) -> Value {{ match {matched} {{ {to}}} }}
    fn from_value(v: &Value) -> Self {{ let (arm, v) = {split}; match arm {{ {from}_ => ill_typed() }} }}
    fn is_admitted(&self) -> bool {{ (match {matched} {{ {admitted}}}){sound} }}
}}"
        )
    }

    fn subject(&self, depth: Depth, release: Release, bits: usize) -> String {
        let mut code = format!("Subject::of::<{}>()", self.ty());
        let is_nichable = release.has_niched() && self.has_packed_form() && bits <= 128;
        if is_nichable && depth == Depth::EveryWayIn {
            code += ".niche::<T>()";
        }
        if release.is_past_the_first() {
            code += ".schema(T::LAYOUT.schema())";
        }
        // A twin is there for its bytes and its hashes.
        if self.kin.is_none() && depth == Depth::EveryWayIn {
            let features = [
                Some(".collections::<T>()".into()),
                (self.has_packed_form() && !self.has_flags()).then(|| ".packed::<T>()".into()),
                (release.is_past_the_first() && !self.has_flags()).then(|| ".views::<T>()".into()),
                release.is_past_the_first().then(|| ".checked::<T>()".into()),
                (self.const_fn && self.has_packed_form()).then(|| ".twins(const_pack!(T))".into()),
                matches!(self.target, Some(Target::Word(_))).then(|| ".word::<T>()".into()),
                matches!(self.target, Some(Target::Type(_))).then(|| ".embedding::<T>()".into()),
                self.const_fn.then(|| ".twins(const_fns!(T))".into()),
                (self.const_fn && matches!(self.target, Some(Target::Word(_))))
                    .then(|| ".word_twins(const_word!(T))".into()),
                self.catch_all().map(|arm| format!(".catch_all::<T, {}>()", self.variants[arm].fields[0].ty)),
                self.marks.has(Feature::Total).then(|| ".total::<T>()".into()),
                self.marks.has(Feature::Reset).then(|| ".reset(T::RESET.as_bytes())".into()),
                matches!(self.spelling, Spelling::Words(_)).then(|| ".words::<T>()".into()),
                (self.shows_tags() && release.is_past_the_first()).then(|| ".tag::<T>()".into()),
                self.withholds().then(|| ".writeback::<T>()".into()),
                is_nichable.then(|| ".niched::<T, niched!(T)>()".into()),
                (is_nichable && !self.has_flags())
                    .then(|| ".niched_update(update_through!(T, niched!(T)))".into()),
                Some(self.accessor_calls(release, is_nichable)),
            ];
            code.extend(features.into_iter().flatten());
        }
        format!("fn subject_{}() -> Subject {{ type T = {}; {code} }}", self.name, self.ty())
    }

    /// Whether it is a register whose `Writeback` differs from it, in plain fields of its own.
    fn withholds(&self) -> bool {
        let is_withheld = |field: &&Field| matches!(field.access, Some(Feature::WriteOnly | Feature::Clears));
        let is_plain =
            |field: &Field| matches!(field.ty, Ty::Base(Base::Bool | Base::Unsigned(_) | Base::Signed(_)));
        let is_register = matches!(self.target, Some(Target::Word(_))) && !self.is_enum && self.via.is_none();
        is_register
            && self.fields().any(|field| is_withheld(&field))
            && self.fields().filter(is_withheld).all(is_plain)
            && !self.fields().any(|field| field.ty.traits().write_only)
    }

    /// Whether it is sure to store the tags that it declares.
    fn shows_tags(&self) -> bool {
        let is_declared = self.via.is_none()
            && !self.has_patterns()
            && (self.target.is_none() || self.container().is_some());
        self.is_enum && is_declared && !self.term(super::ty::Seen::Own).inhabited().is(0)
    }

    /// The fields of a `Variants`, from the packed form `p`.
    fn variant_calls(&self, release: Release) -> String {
        if !self.is_enum || self.term(super::ty::Seen::Own).inhabited().is(0) {
            return String::new();
        }
        let name = |arm: usize| self.variants[arm].name.to_lowercase();
        let tests = list((0..self.variants.len()).map(|arm| format!("p.is_{}()", name(arm))));
        if !release.has_niched() {
            return format!("tests: vec![{tests}],");
        }

        let payload = |Payload { arm, routes }: Payload| {
            let fields = list((0..routes.len()).map(|index| format!("v{index}")));
            let values = list((0..routes.len()).map(|index| format!("v{index}.to_value()")));
            format!("p.as_{}().map(|({fields})| vec![{values}])", name(arm))
        };
        let payloads = list(self.payloads().into_iter().map(payload));
        format!("tests: vec![{tests}], payloads: vec![{payloads}], tags: tags_of!(p),")
    }

    fn accessor_calls(&self, release: Release, is_nichable: bool) -> String {
        let accessors = self.accessors();
        let getter = |Accessor { name, is_total, has_getter, .. }: &Accessor| match (has_getter, is_total) {
            (false, _) => "None".into(),
            (_, true) => format!("always(p.{name}())"),
            (_, false) => format!("sometimes(p.{name}())"),
        };
        let getters = list(accessors.iter().map(getter));
        let variants = self.variant_calls(release);
        let setters = |is_by_value: bool| {
            let setter = |(index, Accessor { name, is_total, .. }): (usize, &Accessor)| {
                let call = format!("{}(Model::from_value(v))", name.trim_start_matches('_'));
                match (is_by_value, is_total) {
                    (false, true) => format!("{index} => {{ let () = p.set_{call}; true }} "),
                    (false, false) => format!("{index} => p.set_{call}, "),
                    (true, true) => format!("{index} => {{ p = p.with_{call}; true }} "),
                    (true, false) => format!("{index} => p.with_{call}.map(|new| p = new).is_some(), "),
                }
            };
            accessors
                .iter()
                .enumerate()
                .filter(|(_, accessor)| accessor.has_setter)
                .map(setter)
                .collect::<String>()
        };
        let holders = [
            self.has_packed_form().then_some("ok(Packed::<T>::from_bytes(b))"),
            is_nichable.then_some("<niched!(T)>::from(ok(Packed::<T>::from_bytes(b)))"),
            Some("ok(View::<T>::new(b))"),
            Some("{ vec = after_one::<T>(b); vec.view(1).unwrap() }"),
        ];
        let get = |holder| {
            format!(
                ".getters(|b| {{
                    let vec: PackedVec<T>;
                    let p = {holder};
                    (Vec::from([{getters}]), Variants {{ {variants} ..Variants::default() }})
                }})"
            )
        };
        let get: String = holders.into_iter().flatten().map(get).collect();
        if setters(false).is_empty() || self.has_flags() {
            return get;
        }
        let set = |holder, is_by_value, bytes| {
            format!(
                ".setters(|b, i, v| {{
                    let bytes = &mut b.to_vec();
                    let mut p = ok({holder});
                    (match i {{ {}_ => ill_typed() }}, {bytes})
                }})",
                setters(is_by_value)
            )
        };
        let own_bytes = "p.as_bytes().to_vec()";
        let mut calls = get + &set("Packed::<T>::from_bytes(bytes)", false, own_bytes);
        // Each type has one of the two further ways, which halves what they cost to compile.
        let is_by_value = self.fields().count() % 2 == 1;
        if release.is_past_the_first() {
            let holder =
                if is_by_value { "Packed::<T>::from_bytes(bytes)" } else { "ViewMut::<T>::new(bytes)" };
            calls += &set(holder, is_by_value, own_bytes);
        }
        if is_nichable {
            let holder = "Packed::<T>::from_bytes(bytes).map(<niched!(T)>::from)";
            calls += &set(holder, !is_by_value, "with_slack_of::<T>(b, p.into())");
        }
        calls
    }
}
