//! The struct or enum that is derived for. A struct is read as its one variant.

use super::attributes::{FieldAttributes, TypeAttributes, VariantAttributes};
use super::dialect::Dialect;
use super::number::{Number, parenthesised};
use super::range::BitRange;
use super::tags::TagReader;
use super::verbatim::{parse_item, refilled};
use super::{is_punct, mentions, span_of, ungrouped};
use crate::support::gather::GatherTokens;
use crate::support::report::Report;
use proc_macro2::{Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use rig_rep_core::Endian;
use rig_rep_core::model::Base;
use syn::ext::IdentExt;
use syn::{Attribute, Data, DeriveInput, GenericParam, Generics, Ident, Member, Meta, Type, Visibility};

pub struct Item {
    pub name: Ident,
    pub visibility: Visibility,
    pub generics: Generics,
    /// The name with its generic arguments.
    pub ty: TokenStream,
    pub is_enum: bool,
    pub variants: Vec<Variant>,
    pub attributes: TypeAttributes,
    /// The width of the tags, if some are strings of bytes.
    pub spelled_bits: Option<usize>,
    pub krate: TokenStream,
    /// The integer in `#[repr(..)]`.
    pub repr: Option<Ident>,
    /// `#[repr(packed)]`, whose fields cannot be borrowed.
    pub is_packed: bool,
    #[cfg(feature = "thin")]
    pub is_non_exhaustive: bool,
    /// What the item allows, which generated code allows too, since it repeats the item's tokens.
    pub allowed: Vec<TokenStream>,
}

pub struct Variant {
    pub name: Ident,
    pub fields: Vec<Field>,
    pub attributes: VariantAttributes,
    pub discriminant: Option<Number>,
    #[cfg(feature = "thin")]
    pub is_non_exhaustive: bool,
    /// Whether its fields are in parentheses, even if there are none.
    #[cfg(feature = "thin")]
    pub is_tuple: bool,
}

pub struct Field {
    pub member: Member,
    /// Without `r#`, or `_0` and so on.
    pub name: String,
    pub span: Span,
    pub visibility: Visibility,
    pub ty: Type,
    pub docs: Vec<Attribute>,
    pub attributes: FieldAttributes,
}

impl Item {
    pub fn parse(tokens: TokenStream, dialect: Dialect, report: &mut Report) -> syn::Result<Self> {
        let (input, ty) = parse_without_self(parenthesised(tokens))?;
        let name = input.ident;
        let mut attributes = TypeAttributes::parse(&input.attrs, dialect, report);
        // As a pointer, which a `const fn` cannot call, a wrong signature is one error at the path.
        if let (Some(path), None) = (&mut attributes.validate, attributes.const_fn) {
            *path = quote! {{
                let __validate: fn(&#ty) -> __rt::bool = #path;
                __validate
            }};
        }

        let is_enum = !matches!(input.data, Data::Struct(_));
        let mut tags = tag_reader(&attributes, dialect);
        let mut variants = Vec::new();
        match input.data {
            Data::Struct(data) => variants.push(Variant {
                name: name.clone(),
                #[cfg(feature = "thin")]
                is_tuple: matches!(data.fields, syn::Fields::Unnamed(_)),
                fields: fields(data.fields, dialect, report),
                attributes: VariantAttributes { pattern: attributes.pattern.take(), ..Default::default() },
                discriminant: None,
                #[cfg(feature = "thin")]
                is_non_exhaustive: false,
            }),
            Data::Enum(data) => {
                for variant in data.variants {
                    variants.push(Variant::parse(variant, dialect, &mut tags, report));
                }
            }
            Data::Union(data) => report.error(
                data.union_token.span,
                "a union does not know which field it holds, so it has no layout: use an enum",
            ),
        }
        variants.iter_mut().for_each(Variant::inline_what_its_pattern_opens);

        let repr = repr_words(&input.attrs);
        Ok(Self {
            krate: attributes.krate.take().unwrap_or_else(|| quote!(::rig_rep)),
            spelled_bits: tags.width.filter(|_| tags.is_spelled),
            repr: repr.iter().find(|word| is_integer(word)).cloned(),
            is_packed: repr.iter().any(|word| word == "packed"),
            #[cfg(feature = "thin")]
            is_non_exhaustive: is_non_exhaustive(&input.attrs),
            allowed: lists(&input.attrs, &["allow", "expect"]),
            visibility: input.vis,
            generics: input.generics,
            name,
            ty,
            is_enum,
            variants,
            attributes,
        })
    }

    /// The fields of all variants. The box saves compiling a `flat_map` again for each search of them.
    pub fn fields(&self) -> Box<dyn Iterator<Item = &Field> + '_> {
        Box::new(self.variants.iter().flat_map(|variant| &variant.fields))
    }

    /// Whether it is a tuple struct with one field.
    pub fn is_newtype(&self) -> bool {
        !self.is_enum && matches!(self.variants[0].fields[..], [Field { member: Member::Unnamed(_), .. }])
    }

    /// Whether other items can ask for its shape.
    pub fn is_published(&self) -> bool {
        !self.attributes.opaque
    }

    pub fn refuse_untagged_struct(&self, report: &mut Report) {
        if let Some(span) = self.attributes.untagged.filter(|_| !self.is_enum) {
            report.error(span, "`untagged` is about variants, which a struct does not have: remove it");
        }
    }

    pub fn has_chosen_tags(&self) -> bool {
        self.variants
            .iter()
            .any(|variant| variant.discriminant.is_some() || variant.attributes.tag_span().is_some())
    }

    /// What to add to a discriminant so that it compares as an `i128` does.
    pub fn discriminant_bias(&self) -> u128 {
        u128::from(self.repr.as_ref().is_some_and(|repr| repr == "u128")) << 127
    }

    /// Each variant's discriminant with that bias, where literals give it.
    pub fn discriminants(&self) -> impl Iterator<Item = Option<u128>> {
        self.variants.iter().scan(Some(0u128), |next, variant| {
            let discriminant = variant.discriminant.as_ref().map_or(*next, |written| written.literal);
            *next = discriminant.map(|number| number.wrapping_add(1));
            Some(discriminant.map(|number| number.wrapping_add(self.discriminant_bias())))
        })
    }

    /// The names of the type and const parameters.
    pub fn parameters(&self) -> impl Iterator<Item = &Ident> {
        self.generics.params.iter().filter_map(|parameter| match parameter {
            GenericParam::Type(parameter) => Some(&parameter.ident),
            GenericParam::Const(parameter) => Some(&parameter.ident),
            GenericParam::Lifetime(_) => None,
        })
    }

    pub fn is_generic_in(&self, tokens: &TokenStream) -> bool {
        self.parameters().next().is_some()
            && mentions(tokens, &|ident| self.parameters().any(|parameter| parameter == ident))
    }

    /// Whether an item outside any impl can use the tokens: they name no parameter, nor a lifetime's.
    pub fn is_closed(&self, tokens: &TokenStream) -> bool {
        let is_lifetime =
            |name: &Ident| self.generics.lifetimes().any(|declared| declared.lifetime.ident == *name);
        self.generics.params.is_empty() || !(self.is_generic_in(tokens) || mentions(tokens, &is_lifetime))
    }

    /// The type as an item outside any impl can name it, unless it has type or const parameters.
    pub fn concrete(&self) -> Option<TokenStream> {
        let name = &self.name;
        let lifetimes = self.generics.lifetimes().map(|_| quote!('static));
        self.parameters().next().is_none().then(|| {
            if self.generics.params.is_empty() { quote!(#name) } else { quote!(#name<#(#lifetimes),*>) }
        })
    }
}

impl Variant {
    /// For `a | b` as a tag: where it is, and a constant for whether it may be meant as several. Flags
    /// are combined that way too, so names or a discriminant must share a bit.
    pub fn may_mean_several_tags(&self) -> Option<(Span, TokenStream)> {
        let tag = self.attributes.tag.as_ref().or(self.discriminant.as_ref())?;
        let operands = tag.alternatives().filter(|_| self.attributes.pattern.is_none())?;
        if self.attributes.tag.is_some() && operands.iter().all(|operand| operand.literal.is_some()) {
            return Some((tag.span, quote!(true)));
        }
        let operands = operands.iter().map(|operand| operand.widened(None));
        Some((tag.span, quote!(__rt::share_a_bit(&[#(#operands),*]))))
    }

    fn inline_what_its_pattern_opens(&mut self) {
        let Some(pattern) = &self.attributes.pattern else { return };
        for Field { name, attributes, span, .. } in &mut self.fields {
            let stays_closed = attributes.opaque || attributes.with.is_some() || attributes.word.is_some();
            if pattern.opens(name) && !stays_closed {
                attributes.inline = Some(*span);
            }
        }
    }

    fn parse(variant: syn::Variant, dialect: Dialect, tags: &mut TagReader, report: &mut Report) -> Self {
        Self {
            attributes: VariantAttributes::parse(&variant.attrs, dialect, tags, report),
            #[cfg(feature = "thin")]
            is_tuple: matches!(variant.fields, syn::Fields::Unnamed(_)),
            fields: fields(variant.fields, dialect, report),
            discriminant: variant.discriminant.map(|(_, value)| Number::new(value.into_token_stream())),
            #[cfg(feature = "thin")]
            is_non_exhaustive: is_non_exhaustive(&variant.attrs),
            name: variant.ident,
        }
    }
}

impl Field {
    fn parse(index: usize, field: syn::Field, dialect: Dialect, report: &mut Report) -> Self {
        let span = match &field.ident {
            Some(ident) => ident.span(),
            None => span_of(&field.ty.to_token_stream()).unwrap_or_else(Span::call_site),
        };
        let name =
            field.ident.as_ref().map_or_else(|| format!("_{index}"), |ident| ident.unraw().to_string());
        if name == "_" {
            report.error(
                span,
                "a field needs a name: for spare bits, put `pad_before` or `pad_after` on its neighbour",
            );
        }
        let member = match field.ident {
            // Generated code is of the edition that made this a keyword.
            Some(ident) if ident == "gen" => Member::Named(Ident::new_raw("gen", span)),
            Some(ident) => Member::Named(ident),
            None => index.into(),
        };

        let attributes = FieldAttributes::parse(&field.attrs, dialect, report);
        let mut docs = field.attrs;
        docs.retain(|attribute| {
            attribute.path().is_ident("doc") && attribute.meta.require_name_value().is_ok()
        });
        Self { member, name, span, visibility: field.vis, ty: field.ty, docs, attributes }
    }
}

fn fields(written: syn::Fields, dialect: Dialect, report: &mut Report) -> Vec<Field> {
    let mut fields = Vec::new();
    for field in written {
        fields.push(Field::parse(fields.len(), field, dialect, report));
    }
    fields
}

fn tag_reader(attributes: &TypeAttributes, dialect: Dialect) -> TagReader {
    let tag_bits = attributes.tag_bits.as_ref().and_then(|bits| bits.literal);
    let tag_at = attributes.tag_at.as_ref().and_then(BitRange::literal_width);
    // A `Wire` keeps a tag's bytes in order by itself, unless it is a bit stream or has an order of bits.
    let is_in_bytes = attributes.wire.iter().all(|entry| entry.key != "bit_stream");
    let keeps_bytes = dialect == Dialect::Wire && is_in_bytes && attributes.format().is_none();
    TagReader {
        endian: attributes.endian.map(|endian| endian.value).or(keeps_bytes.then_some(Endian::Big)),
        width: tag_bits.or(tag_at).map(|bits| bits as usize),
        is_spelled: false,
    }
}

/// What is in the parentheses of each attribute that has one of these names.
fn lists(attributes: &[Attribute], names: &[&str]) -> Vec<TokenStream> {
    let mut lists = Vec::new();
    for attribute in attributes {
        match &attribute.meta {
            Meta::List(list) if names.iter().any(|name| list.path.is_ident(name)) => {
                lists.push(list.tokens.clone())
            }
            _ => {}
        }
    }
    lists
}

#[cfg(feature = "thin")]
fn is_non_exhaustive(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|attribute| attribute.path().is_ident("non_exhaustive"))
}

fn repr_words(attributes: &[Attribute]) -> Vec<Ident> {
    let mut words = Vec::new();
    for token in ungrouped(lists(attributes, &["repr"]).into_iter().collect_tokens()) {
        if let TokenTree::Ident(word) = token {
            words.push(word);
        }
    }
    words
}

fn is_integer(word: &Ident) -> bool {
    word == "usize" || word == "isize" || Base::named(&word.to_string()).is_some()
}

/// The item, and its name with its generic arguments. That stands for each `Self` in it, since the generated
/// code is not all inside impls for this type.
fn parse_without_self(tokens: TokenStream) -> syn::Result<(DeriveInput, TokenStream)> {
    let mut input = parse_item(tokens.clone()).map_err(|error| {
        // An item that the compiler took has an expression in syntax that is newer than syn.
        let message = "the derive cannot read this: if it is a valid expression, name it as a `const`";
        syn::Error::new(error.span(), message)
    })?;
    let name = &input.ident;
    let (_, arguments, _) = input.generics.split_for_impl();
    let ty = quote!(#name #arguments);
    if tokens.to_string().contains("Self") {
        input = parse_item(replace_self(tokens, &ty))?;
    }
    Ok((input, ty))
}

fn replace_self(tokens: TokenStream, ty: &TokenStream) -> TokenStream {
    let mut tokens = tokens.into_iter().peekable();
    let mut replaced = TokenStream::new();
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Ident(ident) if ident == "Self" => {
                let next = tokens.peek();
                let is_joint =
                    matches!(next, Some(TokenTree::Punct(sign)) if sign.spacing() == Spacing::Joint);
                let starts_path = is_joint && is_punct(next, ':');
                replaced.extend(if starts_path { quote!(<#ty>) } else { ty.clone() });
            }
            TokenTree::Group(group) => replaced.extend([refilled(&group, replace_self(group.stream(), ty))]),
            token => replaced.extend([token]),
        }
    }
    replaced
}
