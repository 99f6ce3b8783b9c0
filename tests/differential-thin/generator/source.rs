//! The types as Rust, each with its impl of `Subject`.

use super::feature::Kind;
use super::item::{Item, Member, Variant};
use super::plain::Parameter;

pub fn of(items: &[Item]) -> String {
    let mut source = String::new();
    let mut cases = String::new();
    for (index, item) in items.iter().enumerate() {
        let writer = Writer { item, name: format!("T{index}") };
        source += &writer.declaration();
        source += &writer.subject();
        cases += &writer.case();
    }
    format!("{source}pub const CASES: &[Case] = &[\n{cases}];\n")
}

struct Writer<'a> {
    item: &'a Item,
    name: String,
}

/// The items with a comma after each.
fn listed(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().map(|item| item + ", ").collect()
}

fn member_name(variant: &Variant, index: usize) -> String {
    if variant.is_named { format!("field{index}") } else { index.to_string() }
}

impl Writer<'_> {
    /// The type's name, and what `shown` gives for each parameter.
    fn ty(&self, lifetime: &str, shown: fn(Parameter) -> String) -> String {
        let lifetime = self.item.has_lifetime().then(|| lifetime.to_owned());
        let list = listed(lifetime.into_iter().chain(self.item.parameters().into_iter().map(shown)));
        if list.is_empty() { self.name.clone() } else { format!("{}<{list}>", self.name) }
    }

    fn instance(&self, lifetime: &str) -> String {
        self.ty(lifetime, |parameter| parameter.argument)
    }

    fn declaration(&self) -> String {
        let item = self.item;
        let clone = if item.is_clone() { ", Clone" } else { "" };
        let copy = if item.is_copy() { ", Copy" } else { "" };
        let attribute = item.stated_address_bits.map(|bits| format!("#[rep(address_bits = {bits})]\n"));

        // A recursive type must say that its fields are `Rep`s, since it names a `Thin` of itself.
        let head = if item.is_recursive() && !item.has_clause {
            self.ty("'a", |parameter| parameter.declaration + if parameter.is_rep { ": Rep" } else { "" })
        } else {
            self.ty("'a", |parameter| parameter.declaration)
        };
        let bounded = item.parameters().into_iter().filter(|parameter| parameter.is_rep && item.has_clause);
        let bounds = listed(bounded.map(|parameter| format!("{}: Rep", parameter.name)));
        let clause = if bounds.is_empty() { bounds } else { format!("where {bounds}") };

        let first = &item.variants[0];
        let body = if item.is_enum {
            let variant = |(index, variant)| format!("    V{index}{},\n", self.members(variant));
            format!(
                "enum {head} {clause}{{\n{}}}",
                item.variants.iter().enumerate().map(variant).collect::<String>()
            )
        } else if first.is_named {
            format!("struct {head} {clause}{}", self.members(first))
        } else {
            format!("struct {head}{} {clause};", self.members(first))
        };
        let attribute = attribute.unwrap_or_default();
        format!(
            "#[derive(Thin, Debug, PartialEq, Eq, PartialOrd, Ord, Hash{clone}{copy})]\n{attribute}{body}\n"
        )
    }

    fn members(&self, variant: &Variant) -> String {
        let itself =
            if self.item.names_self { "Self".into() } else { self.ty("'a", |parameter| parameter.name) };
        let members = listed(variant.members.iter().enumerate().map(|(index, member)| {
            let name = if variant.is_named { member_name(variant, index) + ": " } else { String::new() };
            match member {
                Member::Pointer(pointer) => name + &pointer.text(&itself),
                Member::Plain(plain, _) => {
                    let attribute = plain.attribute.map(|attribute| format!("#[rep({attribute})] "));
                    attribute.unwrap_or_default() + &name + &plain.text
                }
            }
        }));
        match (variant.is_named, members.is_empty()) {
            (true, _) => format!(" {{ {members}}}"),
            (false, true) => members,
            (false, false) => format!("({members})"),
        }
    }

    /// A variant of the type or of its view with this suffix, where `value` gives each field.
    fn variant(&self, suffix: &str, arm: usize, value: fn(usize) -> String) -> String {
        let variant = &self.item.variants[arm];
        let path = if self.item.is_enum { format!("::V{arm}") } else { String::new() };
        let member = |index| format!("{}: {}", member_name(variant, index), value(index));
        format!("{}{suffix}{path} {{ {}}}", self.name, listed((0..variant.members.len()).map(member)))
    }

    /// The arms of a `match`, which bind the fields as `f0`, `f1` and so on. A variant may have none.
    fn arms(&self, suffix: &str, body: impl Fn(usize, &Variant) -> Option<String>) -> String {
        let mut arms = String::new();
        for (arm, variant) in self.item.variants.iter().enumerate() {
            let pattern = self.variant(suffix, arm, |index| format!("f{index}"));
            arms.extend(body(arm, variant).map(|body| format!("\n            {pattern} => {body},")));
        }
        arms
    }

    fn see(&self, suffix: &str) -> String {
        self.arms(suffix, |arm, variant| {
            let fields = listed((0..variant.members.len()).map(|index| format!("f{index}")));
            Some(format!("see_variant({arm}, &[{fields}], by)"))
        })
    }

    /// `assign` gives the statement that changes a plain field.
    fn change(&self, suffix: &str, assign: fn(usize) -> String) -> String {
        self.arms(suffix, |_, variant| {
            let mut cases = String::new();
            for (index, member) in variant.members.iter().enumerate() {
                match member {
                    Member::Plain(..) => cases += &format!("{index} => {}, ", assign(index)),
                    Member::Pointer(pointer) if matches!(pointer.kind, Kind::Box | Kind::Exclusive) => {
                        cases += &format!("{index} => f{index}.touch(), ");
                    }
                    Member::Pointer(_) => {}
                }
            }
            let len = variant.members.len();
            (len > 0).then(|| format!("match maker.rng.usize(..{len}) {{ {cases}_ => {{}} }}"))
        })
    }

    fn subject(&self) -> String {
        let item = self.item;
        let ty = self.instance("'a");
        let cloning = if item.is_clone() { "Some(Cloning::NEW)" } else { "None" };
        let sending = if item.is_send_and_sync() { "Some(Sending::NEW)" } else { "None" };
        let copy = if item.is_copy() {
            format!("const _: () = is_copy::<Thin<{}>>();", self.instance("'_"))
        } else {
            String::new()
        };

        // Variants without fields are drawn less, so that they do not crowd out the others.
        let arms = 0..item.variants.len();
        let with_fields: Vec<usize> =
            arms.clone().filter(|&arm| !item.variants[arm].members.is_empty()).collect();
        let len = arms.len();
        let make =
            |arm| format!("\n            {arm} => {},", self.variant("", arm, |_| "maker.make()".into()));
        let make: String = arms.map(make).collect();

        let [see, see_ref, see_mut] = ["", "Ref", "Mut"].map(|suffix| self.see(suffix));
        let change = self.change("", |index| format!("*f{index} = maker.make_checked(check)"));
        let change_view = self.change("Mut", |index| format!("f{index}.set(maker.make())"));
        let take = self.arms("", |_, variant| {
            let index = variant.pointer_index()?;
            variant.pointer()?.is_optional.then(|| format!("Some(Box::new(f{index}.take()))"))
        });
        format!(
            "{copy}
impl<'a> Subject<'a> for {ty} {{
    const CLONING: Option<Cloning<Self>> = {cloning};
    const SENDING: Option<Sending<Self>> = {sending};

    fn make(maker: &mut Maker<'a>) -> Self {{
        match maker.variant({len}, &{with_fields:?}) {{{make}
            _ => unreachable!(),
        }}
    }}
    fn see(&self, by: By) -> Value {{
        match self {{{see}
        }}
    }}
    fn see_ref<'v>(view: &Self::Ref<'v>, by: By) -> Value where Self: 'v {{
        match view {{{see_ref}
        }}
    }}
    fn see_mut<'v>(view: &Self::Mut<'v>, by: By) -> Value where Self: 'v {{
        match view {{{see_mut}
        }}
    }}
    fn change(&mut self, maker: &mut Maker<'a>, check: fn(&Maker<'a>)) {{
        match self {{{change}
            _ => {{}}
        }}
    }}
    fn change_view<'v>(view: &mut Self::Mut<'v>, maker: &mut Maker<'a>) where Self: 'v {{
        match view {{{change_view}
            _ => {{}}
        }}
    }}
    fn take_pointer(&mut self) -> Option<Box<dyn See + 'a>> {{
        match self {{{take}
            _ => None,
        }}
    }}
}}

"
        )
    }

    fn case(&self) -> String {
        let item = self.item;
        let spare_word = item.definition().spare_word().expect("what Kraft allows, the oracle can seat");
        let spare_word = spare_word.map(|word| u64::try_from(word).expect("a word has at most 64 bits"));
        format!(
            "    Case {{
        declaration: {declaration:?},
        seed: {seed},
        is_long: {is_long},
        address_bits: {address_bits},
        spare_word: {spare_word:?},
        word_bytes: {word_bytes},
        sizes: [size_of::<Thin<{ty}>>(), size_of::<Option<Thin<{ty}>>>()],
        tables: |_| Tables::of::<{ty}>(),
    }},\n",
            declaration = self.declaration(),
            seed = item.seed,
            is_long = item.variants.len() == 256,
            word_bytes = item.word_bits() / 8,
            address_bits = item.address_bits(),
            ty = self.instance("'_"),
        )
    }
}
