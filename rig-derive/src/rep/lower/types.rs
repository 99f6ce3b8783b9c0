//! The types of the item's own fields.

use super::Lowerer;
use super::shape::{Leaf, Length, Shape, ShapeKind};
use crate::resolve::ask::Answer;
use crate::syntax::item::Field;
use crate::syntax::number::Number;
use crate::syntax::types::{
    arguments, bare, has_machine_width, is_sequence, last_segment, macro_path, plain_path, shown,
};
use crate::syntax::verbatim::parse_type;
use crate::syntax::{span_of, text_of, unqualified};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use rig_rep_core::model::light::Gather;
use rig_rep_core::model::{Base, Num, Opaque};
use std::rc::Rc;
use syn::ext::IdentExt;
use syn::{Ident, Path, Type};

/// Whether the derived types in a field are opened.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Nested {
    Opaque,
    Inline,
    /// They stay closed, and are stored as their integers.
    Word,
}

/// Why a type can have no layout, and what to use instead.
fn refusal(ty: &Type) -> Option<String> {
    const ELSEWHERE: &str = "points to data elsewhere, which cannot be packed: \
         store the value itself, or an index\n\
         note: to keep a pointer and a tag in one word of memory, derive `rig_rep::thin::Thin`";
    const GROWS: &str =
        "has no fixed size: use an array, with a length field beside it if it is not always full";
    const VARIES: &str = "has no fixed size, which `Rep` needs: use an array, \
         or derive `rig_rep::wire::Wire` in its place\n\
         note: `Wire` is for formats of varying size, and needs the feature `wire`";
    let last = match bare(ty) {
        ty if is_sequence(ty) && !matches!(ty, Type::Path(_)) => return Some(VARIES.into()),
        Type::Reference(_) | Type::Ptr(_) | Type::FnPtr(_) => return Some(ELSEWHERE.into()),
        Type::TraitObject(_) => return Some(GROWS.into()),
        ty => last_segment(ty)?,
    };
    let reason = match (last.ident.to_string().as_str(), last.arguments.is_none()) {
        _ if has_machine_width(ty) => {
            return Some(
                "has a different width on different machines: use a 32-bit or 64-bit integer".into(),
            );
        }
        ("List", _) => return None,
        _ if is_sequence(ty) => VARIES,
        ("Box" | "Rc" | "Arc" | "Cow", false) => ELSEWHERE,
        ("VecDeque" | "HashMap" | "HashSet" | "BTreeMap" | "BTreeSet", false) => GROWS,
        _ => return None,
    };
    Some(format!(
        "{reason}\nnote: if this `{}` is another type, put `#[rep(opaque)]` on the field",
        last.ident
    ))
}

impl Lowerer<'_> {
    pub(super) fn field(&mut self, field: &Field, may_catch_all: bool) -> Shape {
        let attributes = &field.attributes;
        let nested = match (attributes.inline, attributes.word) {
            (Some(_), _) => Nested::Inline,
            (_, Some(_)) => Nested::Word,
            _ => Nested::Opaque,
        };
        if attributes.skip.is_some() {
            return Shape { ty: self.gate_skipped(field.ty.to_token_stream()), kind: ShapeKind::Skipped };
        }
        if attributes.opaque || attributes.with.is_some() {
            return self.leaf(field.ty.to_token_stream(), attributes.with.clone(), nested);
        }

        let Some(path) = plain_path(&field.ty) else { return self.ty(&field.ty, nested) };
        let unknown = path.segments.last().filter(|last| last.ident == "Unknown");
        match &unknown.map(arguments).unwrap_or_default()[..] {
            [_, raw] if may_catch_all => self.catch_all(&field.ty, path, raw),
            [_, _] => self
                .refuse(&field.ty, "makes a catch-all, so it must be the first field of an enum's variant"),
            _ => self.ty(&field.ty, nested),
        }
    }

    /// The shape of a field that is `written` as `Unknown<Self, raw>`.
    fn catch_all(&mut self, written: &Type, path: &Path, raw: &TokenStream) -> Shape {
        let shape = self.argument(raw, Nested::Opaque);
        let item = &self.item.ty;
        let ty = quote!(__rt::Unknown<#item, #raw>);
        if self.item.is_closed(&ty) {
            self.recognise(&written.to_token_stream(), &ty);
            if matches!(shape.kind, ShapeKind::Opaque(_)) {
                self.require_raw_tag(raw);
            }
        } else {
            self.known(path, &[quote!(()), quote!(())]);
        }
        Shape { ty: self.gate_known(ty), kind: ShapeKind::Unknown(Box::new(shape)) }
    }

    /// The shape of a generic argument.
    pub(super) fn argument(&mut self, tokens: &TokenStream, nested: Nested) -> Shape {
        match parse_type(tokens.clone()) {
            Ok(ty) => self.ty(&ty, nested),
            Err(_) => self.refuse(
                tokens,
                "stands where a type belongs\n\
                 note: if the type around it is your own, put `#[rep(opaque)]` on the field",
            ),
        }
    }

    /// Types that are known by name go by their full path from here on.
    fn ty(&mut self, ty: &Type, nested: Nested) -> Shape {
        let is_parameter = plain_path(ty)
            .and_then(|path| path.segments.first())
            .is_some_and(|first| self.item.parameters().any(|name| *name == first.ident));
        if is_parameter && nested == Nested::Inline {
            return self
                .refuse(ty, "is not known until the type is used, so it cannot be inlined: remove `inline`");
        }
        if is_parameter {
            return self.leaf(ty.to_token_stream(), None, nested);
        }

        match bare(ty) {
            Type::Tuple(tuple) if tuple.elems.is_empty() => Shape { ty: quote!(()), kind: ShapeKind::Unit },
            Type::Tuple(tuple) => {
                let parts = tuple.elems.iter().map_to_vec(|part| self.ty(part, nested));
                let types = parts.iter().map(|part| &part.ty);
                Shape { ty: quote!((#(#types,)*)), kind: ShapeKind::Tuple(parts) }
            }
            Type::Array(array) => {
                let element = self.ty(&array.elem, nested);
                let length = self.length(array.len.to_token_stream());
                let part = &element.ty;
                let len = &length.tokens;
                Shape { ty: quote!([#part; #len]), kind: ShapeKind::Array(Box::new(element), length) }
            }
            _ => match (refusal(ty), plain_path(ty)) {
                (Some(reason), _) => self.refuse(ty, &reason),
                (None, Some(path)) => self
                    .named(ty, path, nested)
                    .unwrap_or_else(|| self.leaf(ty.to_token_stream(), None, nested)),
                (None, None) if nested == Nested::Inline => {
                    self.refuse(ty, "cannot be inlined: write the type's own name")
                }
                (None, None) => self.leaf(ty.to_token_stream(), None, nested),
            },
        }
    }

    fn refuse(&mut self, ty: &dyn ToTokens, reason: &str) -> Shape {
        let ty = ty.to_token_stream();
        let span = span_of(&ty).unwrap_or_else(Span::call_site);
        self.report.error(span, format!("`{}` {reason}", shown(&ty)));
        Shape { ty: quote!(()), kind: ShapeKind::Unit }
    }

    /// The shape of a type with a path, unless it is an opaque leaf.
    fn named(&mut self, ty: &Type, path: &Path, nested: Nested) -> Option<Shape> {
        let last = path.segments.last()?;
        let name = last.ident.to_string();
        let arguments = arguments(last);
        let (kind, parts) = match (name.as_str(), &arguments[..]) {
            ("PhantomData", [_]) => (ShapeKind::Phantom, arguments),
            ("Infallible", []) => (ShapeKind::Never, arguments),
            ("Option", [written]) => {
                let some = self.argument(written, nested);
                let part = some.ty.clone();
                (ShapeKind::Option(Box::new(some)), vec![part])
            }
            ("Result", [ok, err]) => {
                let arms = [self.argument(ok, nested), self.argument(err, nested)];
                let parts = arms.iter().map_to_vec(|arm| arm.ty.clone());
                (ShapeKind::Result(Box::new(arms)), parts)
            }
            _ => match Base::named(&name).filter(|_| arguments.is_empty()) {
                Some(base) => (ShapeKind::Base(base), arguments),
                None if nested != Nested::Inline => return None,
                None => return self.opened(ty, path),
            },
        };
        let meant = self.known(path, &parts);
        Some(Shape { ty: self.gate_known(meant), kind })
    }

    /// The shape of a derived type that is inlined, once its definition is known.
    fn opened(&mut self, ty: &Type, path: &Path) -> Option<Shape> {
        match self.answers.get(&macro_path(path), None)? {
            Answer::Type(definition) => {
                let (shape, _) = self.instantiate(definition, ty, path.segments.last()?)?;
                Some(Shape { ty: ty.to_token_stream(), ..shape })
            }
            Answer::Block { .. } => Some(self.refuse(ty, "is not a type that derives `Rep`")),
            Answer::Failed(_) => None,
        }
    }

    /// The type that the path's last name stands for, with these arguments. The name alone is
    /// checked, since the arguments may be generic.
    fn known(&mut self, path: &Path, arguments: &[TokenStream]) -> TokenStream {
        let written = macro_path(path);
        let last = path.segments.last().map(|last| &last.ident);
        let span = last.map_or_else(Span::call_site, Ident::span);
        let name = last.map(|last| Ident::new(&last.unraw().to_string(), Span::call_site()));
        if self.seen.insert(format!("known {written} {}", arguments.len())) {
            // With the name's span, an error covers just the path.
            let units = arguments.iter().map(|_| quote_spanned!(span=> ()));
            let units = (!arguments.is_empty()).then(|| quote_spanned!(span=> <#(#units),*>));
            self.recognise(&quote!(#written #units), &quote!(__rt::#name #units));
        }
        if arguments.is_empty() { quote!(__rt::#name) } else { quote!(__rt::#name <#(#arguments),*>) }
    }

    pub(super) fn length(&mut self, tokens: TokenStream) -> Length {
        let number =
            self.report.ok(Number::new(tokens).within_limit()).unwrap_or_else(|| Number::new(quote!(0)));
        match number.literal {
            Some(literal) => Length { num: literal.into(), tokens: number.tokens },
            None => self.named_length(Opaque::new(&number.text()), number.tokens),
        }
    }

    pub(super) fn named_length(&mut self, name: Opaque, tokens: TokenStream) -> Length {
        let is_new = self.context.lengths.insert(name.clone(), tokens.clone());
        let shared = self.shared_lengths.get(&name).cloned();
        if let Some(shared) = shared.as_ref().filter(|_| is_new) {
            self.context.paired_lengths.push((name.clone(), shared.clone()));
        }
        Length { num: Num::constant(shared.unwrap_or(name)), tokens }
    }

    fn leaf(&mut self, ty: TokenStream, codec: Option<TokenStream>, nested: Nested) -> Shape {
        let is_word = nested == Nested::Word;
        let span = codec.as_ref().and_then(span_of).or_else(|| span_of(&ty)).unwrap_or_else(Span::call_site);
        let text = match &codec {
            Some(codec) => format!("{}~{}", text_of(&ty), text_of(codec)),
            None => text_of(&ty),
        };

        let (ty, codec) = self.gate_leaf(ty, codec, is_word);
        let leaf = match self.shared_leaves.get(&unqualified(&text)) {
            Some(Some(shared)) if shared.text == text => Rc::new(Leaf { is_word, ..Leaf::clone(shared) }),
            shared => {
                // Only the leaf that a shared name stands for may go by it.
                let name = Opaque { name: text.as_str().into(), scope: shared.map_or(0, |_| u32::MAX) };
                Rc::new(Leaf { name, text, ty: ty.clone(), codec, is_word, span })
            }
        };
        Shape { ty, kind: ShapeKind::Opaque(leaf) }
    }
}
