//! Reads another type's published shape into this derive's scope.

use super::pairing::SLOT;
use super::published::{NONE, unescaped};
use super::shape::{Adt, Field, Leaf, Length, Shape, ShapeKind, Variant};
use super::types::Nested;
use super::{Lowerer, coproduct};
use crate::syntax::attributes::Permission;
use crate::syntax::types::arguments;
use crate::syntax::{mentions, text_of, ungrouped, unqualified};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use rig_rep_core::model::light::Gather;
use rig_rep_core::model::{Base, Opaque};
use std::rc::Rc;
use std::str::{FromStr, SplitWhitespace};
use syn::ext::IdentExt;
use syn::{Ident, Member, PathSegment, Type};

const PARAMETER: &str = "__L";

/// Whether the tokens mention a parameter that stands for something in an inlined type.
pub fn is_inlined(tokens: &TokenStream) -> bool {
    mentions(tokens, &|name| name.to_string().starts_with(PARAMETER))
}

/// Parses the words of one published shape.
struct Inliner<'r, 'a> {
    lowerer: &'r mut Lowerer<'a>,
    words: SplitWhitespace<'r>,
    /// The type as the item names it.
    ty: TokenStream,
    span: Span,
    /// Its generic arguments.
    arguments: Vec<TokenStream>,
    /// Tells this type's leaves from others of the same name.
    scope: u32,
    /// Those that have been met.
    slots: Vec<Option<Filled>>,
}

#[derive(Clone)]
struct Filled {
    /// What the slot must match.
    pattern: TokenStream,
    /// What names its content here.
    name: TokenStream,
}

/// What a slot holds.
#[derive(Clone, Copy, PartialEq)]
enum Content {
    Type,
    Phantom,
    Length,
}

impl Lowerer<'_> {
    /// The shape of `ty`, and whether its layout is just that of its term.
    pub(super) fn instantiate(
        &mut self,
        definition: &str,
        ty: &Type,
        last: &PathSegment,
    ) -> Option<(Shape, bool)> {
        let name = &last.ident;
        let span = last.ident.span();
        if let Some(reason) = definition.strip_prefix("sealed ") {
            self.report.error(
                span,
                format!(
                    "`{name}` {reason}, and cannot be opened: use it as an ordinary field, without `inline`"
                ),
            );
            return None;
        }

        let mut words = definition.split_whitespace();
        let key = words.next()?;
        let is_plain = words.next()? == "true";
        let is_const = words.next()? == "true";
        if self.item.attributes.const_fn.is_some() && !is_const {
            self.report.error(
                span,
                format!(
                    "what a `const_fn` type inlines or targets must be `const_fn` too: \
                     add `#[rep(const_fn)]` to `{name}`"
                ),
            );
        }

        let key = format!("{key}{}", text_of(&last.arguments.to_token_stream()));
        if let Some(shape) = self.inlined.get(&key) {
            return Some((shape.clone(), is_plain));
        }

        let slots = vec![None; words.next()?.parse().ok()?];
        let ty = ty.to_token_stream();
        let scope = self.inlined.len() as u32 + 1;
        let mut inliner =
            Inliner { lowerer: self, words, ty: ty.clone(), span, arguments: arguments(last), scope, slots };
        let shape = inliner.adt(ty.clone());
        let patterns = inliner.slots.into_iter().flatten().map_to_vec(|slot| slot.pattern);
        let Some(shape) = shape else {
            self.report.error(
                span,
                format!("`{name}` was derived by another version of rig-rep: use one version for both"),
            );
            return None;
        };

        if !patterns.is_empty() && self.item.attributes.const_fn.is_none() {
            let list = coproduct::ty(&patterns);
            let asker = &self.item.ty;
            self.context.predicates.push(quote!(#ty: __rt::Leaves<#asker, All = #list>));
        }
        self.inlined.insert(key, shape.clone());
        Some((shape, is_plain))
    }

    /// A scope of its own for each leaf of each inlined type.
    fn scope_of(&mut self, inlined: u32, slots: usize) -> u32 {
        let next = self.scopes.len() as u32 + 1;
        *self.scopes.get_or_insert((inlined, slots), next)
    }
}

impl Inliner<'_, '_> {
    fn parse<T: FromStr>(&mut self) -> Option<T> {
        self.words.next()?.parse().ok()
    }

    fn optional(&mut self) -> Option<Option<usize>> {
        self.words.next().map(|word| word.parse().ok())
    }

    fn phrase(&mut self) -> Option<String> {
        unescaped(self.words.next()?)
    }

    /// Always raw, since a name from a crate of another edition may be a keyword here.
    fn ident(&self, word: &str) -> Ident {
        Ident::new_raw(word.trim_start_matches("r#"), self.span)
    }

    /// Reads a slot: its number, and our argument for it if it is a generic parameter.
    fn slot(&mut self) -> Option<(usize, Option<TokenStream>)> {
        let number = self.parse().filter(|number| *number < self.slots.len())?;
        let parameter = self.optional()?;
        let argument = parameter.and_then(|parameter| self.arguments.get(parameter).cloned());
        Some((number, argument))
    }

    /// Names what a slot holds: as `known` if that is given, or else by a new parameter.
    fn fill(&mut self, slot: usize, content: Content, known: Option<TokenStream>) -> TokenStream {
        if let Some(filled) = &self.slots[slot] {
            return filled.name.clone();
        }
        let ty = &self.ty;
        let held = coproduct::project(slot, self.slots.len(), quote!(<#ty as __rt::Leaves<()>>::All));
        let is_const = self.lowerer.item.attributes.const_fn.is_some();
        let name = match known {
            Some(known) => {
                // Without `const_fn`, the bound on `Leaves` checks this.
                if is_const && content == Content::Type {
                    self.require_paired(held, &known);
                }
                known
            }
            None if is_const && content == Content::Length => quote!({ <#held as __rt::Length>::LEN }),
            None if is_const => held,
            None => self.new_parameter(content),
        };

        let pattern = if content == Content::Length { quote!([(); #name]) } else { name.clone() };
        self.slots[slot] = Some(Filled { pattern, name: name.clone() });
        name
    }

    /// Has the compiler check that what a slot holds is the type that is `known` here.
    fn require_paired(&mut self, held: TokenStream, known: &TokenStream) {
        let blamed = held.into_iter().map(|mut token| {
            token.set_span(token.span().located_at(self.span));
            token
        });
        self.lowerer.context.paired_leaves.extend(quote! {
            let () = __rt::paired::<#(#blamed)*, #known>();
        });
    }

    /// Adds a parameter to the impls, and gives the content of a slot in terms of it.
    fn new_parameter(&mut self, content: Content) -> TokenStream {
        let parameters = &mut self.lowerer.context.parameters;
        let name = format_ident!("{PARAMETER}{}", parameters.len());
        parameters.push(match content {
            Content::Type => quote!(#name),
            Content::Phantom => quote!(#name: ?__rt::Sized),
            Content::Length => quote!(const #name: __rt::usize),
        });
        if content == Content::Phantom { quote!(__rt::PhantomData<#name>) } else { quote!(#name) }
    }

    fn shape(&mut self) -> Option<Shape> {
        let (ty, kind) = match self.words.next()? {
            "unit" => (quote!(()), ShapeKind::Unit),
            "never" => (quote!(__rt::Infallible), ShapeKind::Never),
            "phantom" => {
                let (slot, _) = self.slot()?;
                (self.fill(slot, Content::Phantom, None), ShapeKind::Phantom)
            }
            "skip" => {
                let (slot, _) = self.slot()?;
                let ty = self.fill(slot, Content::Type, None);
                self.lowerer.context.predicates.push(quote!(#ty: __rt::Skipped));
                (ty, ShapeKind::Skipped)
            }
            word @ ("opaque" | "with") => return self.leaf(word == "with"),
            "tuple" => {
                let parts = (0..self.parse()?).map(|_: usize| self.shape()).collect_some()?;
                let types = parts.iter().map(|part| &part.ty);
                (quote!((#(#types,)*)), ShapeKind::Tuple(parts))
            }
            "array" => {
                let length = self.length()?;
                let element = self.shape()?;
                let ty = &element.ty;
                let tokens = &length.tokens;
                (quote!([#ty; #tokens]), ShapeKind::Array(Box::new(element), length))
            }
            "option" => {
                let some = self.shape()?;
                let ty = &some.ty;
                (quote!(__rt::Option<#ty>), ShapeKind::Option(Box::new(some)))
            }
            "result" => {
                let arms = [self.shape()?, self.shape()?];
                let types = arms.iter().map(|arm| &arm.ty);
                (quote!(__rt::Result<#(#types),*>), ShapeKind::Result(Box::new(arms)))
            }
            "inline" => {
                let (slot, _) = self.slot()?;
                let ty = self.fill(slot, Content::Type, None);
                return self.adt(ty);
            }
            word => {
                let base = Base::named(word)?;
                let name = format_ident!("{word}");
                (quote!(__rt::#name), ShapeKind::Base(base))
            }
        };
        Some(Shape { ty, kind })
    }

    fn length(&mut self) -> Option<Length> {
        if let Some(known) = self.optional()? {
            return Some(Length { num: (known as u128).into(), tokens: quote!(#known) });
        }
        let text = self.phrase()?;
        let (slot, argument) = self.slot()?;
        let argument = argument.map(unbraced);
        let tokens = self.fill(slot, Content::Length, argument.clone());
        if argument.is_some() {
            return Some(self.lowerer.length(tokens));
        }
        let name = Opaque { name: format!("{text}{SLOT}{slot}").into(), scope: self.scope };
        Some(self.lowerer.named_length(name, tokens))
    }

    fn leaf(&mut self, has_codec: bool) -> Option<Shape> {
        let text = self.phrase()?;
        let (slot, argument) = self.slot()?;
        let codec_slot = if has_codec { Some(self.slot()?.0) } else { None };
        if let (Some(argument), None) = (&argument, codec_slot) {
            self.fill(slot, Content::Type, Some(argument.clone()));
            return Some(self.lowerer.argument(argument, Nested::Opaque));
        }

        let name = unqualified(&text);
        let shared = self.lowerer.shared_leaves.get(&name).cloned();
        let first = shared.clone().flatten();
        let ty = self.fill(slot, Content::Type, first.as_ref().map(|leaf| leaf.ty.clone()));
        let codec = codec_slot
            .map(|slot| self.fill(slot, Content::Type, first.as_ref().and_then(|leaf| leaf.codec.clone())));

        // The name shows in messages, and the slots in the scope keep equal names apart.
        let slots = slot * (self.slots.len() + 1) + codec_slot.map_or(0, |slot| slot + 1);
        let scope = if shared.is_some() { 0 } else { self.lowerer.scope_of(self.scope, slots) };
        let leaf = first.unwrap_or_else(|| {
            Rc::new(Leaf {
                name: Opaque { name: name.as_str().into(), scope },
                text,
                ty: ty.clone(),
                codec,
                is_word: false,
                span: self.span,
            })
        });
        if shared.is_some() {
            self.lowerer.shared_leaves.insert(name, Some(leaf.clone()));
        }
        Some(Shape { ty, kind: ShapeKind::Opaque(leaf) })
    }

    fn knows_ranks(&mut self, variants: &[Variant]) -> bool {
        let Some(unknown) = variants.iter().find(|variant| variant.rank.is_none()) else { return true };
        let message = format!(
            "the discriminant of `{}` is no literal, so the order of an inlined enum's \
             variants is not known\n\
             help: add `#[rep(ordered)]` to that enum, and remove `inline`",
            unknown.name.unraw()
        );
        self.lowerer.report.error(self.span, message);
        false
    }

    fn adt(&mut self, ty: TokenStream) -> Option<Shape> {
        let is_enum = self.parse()?;
        let is_validated = self.parse()?;
        let has_blank = self.parse::<bool>()? && !is_inlined(&ty);
        let mut variants = Vec::new();
        for _ in 0..self.parse::<usize>()? {
            variants.push(self.variant()?);
        }

        let item = self.lowerer.item;
        let tuples = variants.iter().map(|variant| variant.tuple + 1).max().unwrap_or(0);
        let is_ranked = is_enum && item.attributes.ordered.is_some() && self.knows_ranks(&variants);
        let adt = Adt { is_ranked, path: None, is_enum, is_validated, has_blank, variants, tuples };

        if item.attributes.const_fn.is_none() && self.lowerer.seen.insert(format!("open {ty}")) {
            let refs = adt.parts(&quote!(&'__b));
            let parts = adt.parts(&quote!());
            let asker = &item.ty;
            let bound = quote!(#ty: for<'__b> __rt::Open<'__b, #refs, #parts, #asker>);
            self.lowerer.context.predicates.push(bound);
        }
        Some(Shape { ty, kind: ShapeKind::Adt(adt.into()) })
    }

    fn variant(&mut self) -> Option<Variant> {
        let name = self.words.next()?;
        let tuple = self.parse()?;
        let count = self.parse()?;
        let rank = self.words.next()?.parse().ok();
        let mut fields = Vec::new();
        for index in 0..count {
            fields.push(self.field(index)?);
        }
        Some(Variant { name: self.ident(name), tuple, holds_range: false, rank, fields })
    }

    fn field(&mut self, index: usize) -> Option<Field> {
        let (member, name) = match self.words.next()? {
            NONE => (index.into(), format!("_{index}")),
            word => (Member::Named(self.ident(word)), word.trim_start_matches("r#").into()),
        };
        let privacy = self.optional()?;
        let permission = *Permission::ALL.get(self.parse::<usize>()?)?;
        Some(Field { member, name, privacy, permission, shape: self.shape()? })
    }
}

/// A const argument without the braces that only an argument needs.
fn unbraced(argument: TokenStream) -> TokenStream {
    match &ungrouped(argument.clone())[..] {
        [TokenTree::Group(block)] if !block.stream().into_iter().any(|token| token.to_string() == ";") => {
            block.stream()
        }
        _ => argument,
    }
}
