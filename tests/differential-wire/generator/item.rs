//! A random type, and its Σ term. It owes nothing to the derive's lowering.

use super::formula::{Formula, Id};
use super::world::{Ty, World};
use rig_rep_core::model::Opaque;
use rig_rep_core::model::sigma::{Binder, Checksum, Choice, Expr, Role, Sigma, Telescope, Until};
use rig_rep_core::model::wire::Tags;
use rig_rep_core::{Endian, Format};
use std::ops::RangeInclusive;

#[derive(Clone, Default)]
pub struct Item {
    pub name: String,
    pub is_enum: bool,
    pub format: Option<Format>,
    /// Its byte order, where that is chosen at run time.
    pub order: Option<Formula>,
    pub magic: Option<Magic>,
    pub max_depth: Option<i128>,
    pub ignores_padding: bool,
    /// Whether it has `validate`, on its first `u8`.
    pub validates: bool,
    pub validates_by_closure: bool,
    pub gives_reason: bool,
    /// How many of `p` and `q` it takes.
    pub parameters: usize,
    /// The argument for `T`.
    pub generic: Option<String>,
    pub has_const_generic: bool,
    pub tags: Option<Tags>,
    /// Whether its tag is too narrow to be stored in it.
    pub needs_outer_tag: bool,
    /// The bytes that it can begin with, where that was arranged.
    pub first: Option<RangeInclusive<u32>>,
    pub variants: Vec<Variant>,
}

#[derive(Clone, Default)]
pub struct Variant {
    pub is_tuple: bool,
    pub magic: Option<Magic>,
    /// The type of the field that keeps its tag.
    pub raw: Option<String>,
    pub fields: Vec<Field>,
}

#[derive(Clone)]
pub struct Magic {
    pub text: String,
    pub bytes: Vec<u8>,
}

impl Magic {
    /// These bytes, as a byte string.
    pub fn of(bytes: &[u8]) -> Self {
        Self { text: format!("b\"{}\"", bytes.escape_ascii()), bytes: bytes.into() }
    }

    fn binder(&self, world: &mut World) -> Binder {
        Binder::new("magic", Role::Magic, world.magic(&self.bytes))
    }
}

#[derive(Clone)]
pub enum End {
    Constant(Opaque),
    Next,
}

#[derive(Clone)]
pub struct Sum {
    pub function: Opaque,
    pub code: String,
    /// An end that is left out is that of the variant.
    pub first: Option<Id>,
    pub last: Option<Id>,
}

#[derive(Clone)]
pub struct Field {
    pub id: Id,
    pub ty: Ty,
    pub is_implied: bool,
    pub is_optional: bool,
    pub is_sequence: bool,
    /// Whether it holds the next type of a cycle.
    pub is_step: bool,
    pub is_recursive: bool,
    pub endian: Option<Endian>,
    pub order: Option<Formula>,
    pub magic: Option<Magic>,
    pub pad_before: usize,
    pub pad_after: usize,
    pub prefix: Option<Ty>,
    pub when: Option<Formula>,
    pub tag: Option<Formula>,
    pub count: Option<Formula>,
    pub bytes: Option<Formula>,
    pub rest: bool,
    pub until: Option<End>,
    pub args: Vec<Formula>,
    pub align: Option<Formula>,
    pub is_end_unpadded: bool,
    pub fill: Option<Opaque>,
    pub equals: Option<Formula>,
    pub checksum: Option<Sum>,
}

impl Field {
    pub fn new(id: Id, ty: Ty) -> Self {
        Self {
            id,
            ty,
            is_implied: false,
            is_optional: false,
            is_sequence: false,
            is_step: false,
            is_recursive: false,
            endian: None,
            order: None,
            magic: None,
            pad_before: 0,
            pad_after: 0,
            prefix: None,
            when: None,
            tag: None,
            count: None,
            bytes: None,
            rest: false,
            until: None,
            args: Vec::new(),
            align: None,
            is_end_unpadded: false,
            fill: None,
            equals: None,
            checksum: None,
        }
    }
}

impl Variant {
    /// The place among the Rust fields of the one that `validate` looks at.
    pub fn validated(&self) -> Option<usize> {
        let is_byte = |field: &Field| field.ty.text == "u8" && !field.is_implied && !field.is_optional;
        Some(self.fields.iter().position(is_byte)? + usize::from(self.raw.is_some()))
    }

    /// Its binders, and the byte order of `item` in terms of those.
    fn telescope(&self, item: &Item, world: &mut World) -> (Telescope, Option<Expr>) {
        let of_type = item.magic.iter().filter(|_| item.tags.is_none());
        let mut binders: Vec<_> = of_type.chain(&self.magic).map(|magic| magic.binder(world)).collect();
        let mut places = Vec::new();
        let padding = |bits: usize, world: &mut World| {
            (bits > 0).then(|| Binder::new("padding", Role::Spare, world.padding(bits, item.ignores_padding)))
        };
        for field in &self.fields {
            let binder = |role: Role, ty: &Ty| {
                let mut binder = Binder::new(&format!("f{}", field.id), role, ty.leaf.clone());
                binder.endian = field.endian;
                binder
            };
            binders.extend(field.magic.as_ref().map(|magic| magic.binder(world)));
            binders.extend(padding(field.pad_before, world));
            binders.extend(field.prefix.as_ref().map(|prefix| binder(Role::Prefix, prefix)));
            places.push(binders.len());
            binders.push(binder(if field.is_implied { Role::Implied } else { Role::Kept }, &field.ty));
            binders.extend(padding(field.pad_after, world));
        }
        let position =
            |id: Id| self.fields.iter().position(|field| field.id == id).expect("it is in the variant");
        let place = |id: Id| places[position(id)];
        let end = binders.len().saturating_sub(1);
        for (field, &index) in self.fields.iter().zip(&places) {
            let binder = &mut binders[index];
            let clause = |formula: &Option<Formula>| {
                formula.as_ref().map(|formula| formula.expr(index, &place).into())
            };
            binder.is_optional = field.is_optional;
            binder.is_sequence = field.is_sequence;
            [binder.when, binder.tag, binder.count, binder.bytes, binder.align] =
                [&field.when, &field.tag, &field.count, &field.bytes, &field.align].map(clause);
            binder.order = clause(&field.order);
            binder.equals = clause(&field.equals);
            binder.fill = field.fill.clone().map(Into::into);
            binder.recursive = field.is_recursive.then(|| ().into());
            binder.unpadded_end = field.is_end_unpadded.then(|| ().into());
            binder.rest = field.rest.then(|| ().into());
            binder.args = field.args.iter().map(|arg| arg.expr(index, &place)).collect();
            binder.until = field.until.clone().map(|until| match until {
                End::Constant(name) => Until::Constant(name).into(),
                End::Next => Until::Field(places[position(field.id) + 1]).into(),
            });
            binder.checksum = field.checksum.clone().map(|Sum { function, first, last, .. }| {
                let with_prefix =
                    |id: Id| place(id) - usize::from(self.fields[position(id)].prefix.is_some());
                Checksum { function, first: first.map_or(0, with_prefix), last: last.map_or(end, place) }
                    .into()
            });
            if field.prefix.is_some() {
                binders[index - 1].order = clause(&field.order);
            }
        }
        let order = item.order.as_ref().map(|order| order.expr(0, &place));
        (Telescope { name: "".into(), mark: None, binders }, order)
    }
}

impl Item {
    pub fn tags_name(&self) -> String {
        format!("tags of {}", self.name)
    }

    pub fn term(&self, world: &mut World) -> Sigma {
        let (arms, orders): (Vec<_>, Vec<_>) =
            self.variants.iter().map(|variant| variant.telescope(self, world)).unzip();
        let choice = if self.tags.is_some() {
            Choice::Tagged(Opaque::new(&self.tags_name()))
        } else {
            Choice::Untagged
        };
        let before_tag = self.magic.as_ref().filter(|_| self.tags.is_some());
        Sigma {
            format: self.format,
            order: orders.into_iter().flatten().next().map(Into::into),
            magic: before_tag.map(|magic| world.magic(&magic.bytes)),
            ignores_padding: self.ignores_padding,
            max_depth: self.max_depth.map(|levels| Expr::from(levels).into()),
            ..Sigma::new(choice, arms)
        }
    }

    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.variants.iter().flat_map(|variant| &variant.fields)
    }

    pub fn is_in_cycle(&self) -> bool {
        self.fields().any(|field| field.is_step)
    }

    pub fn borrows(&self) -> bool {
        self.fields().any(|field| field.ty.text.contains("'a"))
    }

    /// Its name with its generics, which are `T` and `N` or the arguments for those.
    pub fn with_generics(&self, ty: &str, constant: &str) -> String {
        let generics = [
            self.borrows().then_some("'a"),
            self.generic.as_ref().and(Some(ty)),
            self.has_const_generic.then_some(constant),
        ];
        let generics: Vec<_> = generics.into_iter().flatten().collect();
        if generics.is_empty() {
            self.name.clone()
        } else {
            format!("{}<{}>", self.name, generics.join(", "))
        }
    }

    pub fn ty(&self) -> Ty {
        let text = self.with_generics(self.generic.as_deref().unwrap_or_default(), "2");
        Ty::named(&self.name, None).spelled(&text)
    }
}
