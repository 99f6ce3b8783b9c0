//! The calls that read and write one leaf in its own layout.

use crate::rep::emit::context::{Context, Position, Word};
use crate::rep::lower::shape::{Shape, ShapeKind};
use crate::syntax::mentions;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::{Base, Num};

/// A `bool` or an integer in exactly its own bits, which any bits are a value of.
///
/// Most leaves are. They are converted in place, which spares each an `Option` and its test.
pub struct Plain<'a> {
    ty: &'a TokenStream,
    base: Base,
    word: Word,
}

impl<'a> Plain<'a> {
    pub fn new(shape: &'a Shape, width: &Num) -> Option<Self> {
        let base = match &shape.kind {
            ShapeKind::Unknown(raw) => return Self::new(raw, width),
            ShapeKind::Base(base @ (Base::Unsigned(bits) | Base::Signed(bits)))
                if width.is((*bits).into()) =>
            {
                *base
            }
            ShapeKind::Base(Base::Bool) if width.is(1) => Base::Bool,
            _ => return None,
        };
        Some(Self { ty: &shape.ty, base, word: Word::of(width) })
    }

    /// Whether it is an integer of `arbitrary-int`, which wraps a primitive one.
    fn is_wrapped(&self) -> bool {
        self.base.bits() < 8 || !self.base.bits().is_power_of_two()
    }

    pub fn read(&self, at: &Position) -> TokenStream {
        let ty = self.ty;
        let get = self.word.method(if matches!(self.base, Base::Signed(_)) { "i" } else { "u" });
        match self.base {
            Base::Bool => quote!(__s.#get::<#at>() != 0),
            _ if self.is_wrapped() => quote!(#ty::new(__s.#get::<#at>())),
            _ => quote!(__s.#get::<#at>()),
        }
    }

    /// Writes `value`, which is not a reference.
    pub fn write(&self, at: &Position, value: &TokenStream) -> TokenStream {
        self.word.set(at, &self.bits(value))
    }

    /// Its primitive integer, if that may have further bits set.
    pub fn loose_word(&self) -> Option<Word> {
        (self.is_wrapped() && self.base != Base::Bool).then_some(self.word)
    }

    /// `value` as an unsigned primitive integer.
    pub fn bits(&self, value: &TokenStream) -> TokenStream {
        let ty = self.ty;
        let word = self.word;
        let value = if self.is_wrapped() { quote!(#ty::value(#value)) } else { value.clone() };
        if matches!(self.base, Base::Unsigned(_)) { value } else { quote!(#value as #word) }
    }
}

/// What has the `Rep` items for a leaf.
fn implementor(shape: &Shape) -> TokenStream {
    match &shape.kind {
        ShapeKind::Opaque(leaf) if leaf.codec.is_some() => {
            let codec = &leaf.codec;
            let ty = &leaf.ty;
            quote!(__rt::Adapted::<#codec, #ty>)
        }
        _ => {
            let stored = shape.stored();
            quote!(<#stored as __rt::Rep>)
        }
    }
}

/// A leaf's `Names`.
pub fn names(shape: &Shape) -> TokenStream {
    match &shape.kind {
        ShapeKind::Opaque(leaf) if leaf.codec.is_some() => {
            let implementor = implementor(shape);
            quote!(#implementor::__NAMES)
        }
        _ => {
            let stored = shape.stored();
            quote!(__rt::Names::of::<#stored>())
        }
    }
}

/// The call of one of a leaf's `const fn`s.
pub fn const_call(shape: &Shape, call: &TokenStream) -> TokenStream {
    let stored = shape.stored();
    let owner = quote!(<#stored as __rt::HasConstFns>::ConstFns);
    // Rust 1.85 looks for the function before it has worked out the type of an inlined field.
    if mentions(&stored, &|name| name == "Leaves") {
        quote! {({
            __rt::paired::<#owner, #owner>();
            <#owner>::#call
        })}
    } else {
        quote!(<#owner>::#call)
    }
}

/// The call that `read` gives for the bits of a leaf at `at`, which for a word are an integer of their own.
fn reading(shape: &Shape, at: &Position, read: &dyn Fn(&Position) -> TokenStream) -> TokenStream {
    if !shape.has_word() {
        return read(at);
    }
    let (word, arguments) = at.own_word(&shape.ty);
    let read = read(&word);
    quote! {({
        let __s = &__s.extended::#arguments(0);
        #read
    })}
}

/// Whether a leaf may be a derived type, which gives its value in a `Wide`.
pub fn is_read_wide(cx: &Context<'_>, shape: &Shape) -> bool {
    !cx.is_const() && matches!(&shape.kind, ShapeKind::Opaque(leaf) if leaf.codec.is_none())
}

/// The `Option` of the leaf at `at`, or of a `Wide` of it.
pub fn read(cx: &Context<'_>, shape: &Shape, at: &Position) -> TokenStream {
    reading(shape, at, &|at| {
        if cx.is_const() {
            return const_call(shape, &quote!(__const_read::<#at>(__s, __e)));
        }
        let implementor = implementor(shape);
        let method = if is_read_wide(cx, shape) { quote!(__read_wide) } else { quote!(__read) };
        quote!(#implementor::#method::<#at>(__s, __e))
    })
}

/// An `Option` that is `Some` if the leaf at `at` is well formed.
pub fn verify(cx: &Context<'_>, shape: &Shape, at: &Position) -> TokenStream {
    if cx.is_const() {
        return read(cx, shape, &at.unvalidated());
    }
    let implementor = implementor(shape);
    reading(shape, at, &|at| quote!(#implementor::__verify::<#at>(__s, __e)))
}

/// Writes the leaf that `value` refers to, whether or not it is a word.
pub fn write_as_it_is(cx: &Context<'_>, shape: &Shape, at: &Position, value: &TokenStream) -> TokenStream {
    if cx.is_const() {
        let call = const_call(shape, &quote!(__const_write::<#at>(#value, __s)));
        return quote!(#call;);
    }
    let implementor = implementor(shape);
    quote!(#implementor::__write::<#at>(#value, __s);)
}

/// The statement that clears the sought parts of the leaf at `at`, whether or not it is a word.
pub fn clear_parts(shape: &Shape, at: &Position) -> TokenStream {
    let ShapeKind::Opaque(leaf) = &shape.kind else { return quote!() };
    let ty = &leaf.ty;
    match &leaf.codec {
        Some(codec) => quote!(__rt::Adapted::<#codec, #ty>::__clear_parts::<#at>(__change, __s);),
        None => quote!(__change.clear_in::<#ty, #at>(__s);),
    }
}

/// Whether the code for an integer of this width keeps it in a word. Otherwise it runs in a closure,
/// which the runtime lends a word or bytes to.
pub fn is_in_word(cx: &Context<'_>, width: Option<&Num>) -> bool {
    cx.is_const() || width.and_then(Num::known).is_some_and(|width| width <= 128)
}
