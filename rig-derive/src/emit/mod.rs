//! From a layout to code.
//!
//! In all that is emitted, `__s` is the sink or source, `__f` the current frame, `__n` the table
//! of numbers that only the compiler knows, and `__v1_0` the part of the value at place 1, 0.

mod accessors;
mod admission;
mod blend;
mod checks;
mod choice;
mod describe;
mod docs;
mod eager;
mod embed;
mod fallback;
mod fields;
mod forms;
mod methods;
mod numbers;
mod open;
mod read;
mod select;
mod twins;
mod update;
mod value;
mod warnings;
mod write;

pub use fallback::{fallback, stand_in};

use crate::elaborate::Design;
use crate::lower::shape::Shape;
use crate::lower::{Context, Lowered, Target, assertions};
use crate::report::Report;
use crate::syntax::item::Item;
use fields::Occurrence;
use numbers::Table;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use rig_rep_core::Format;
use rig_rep_core::model::layout::Node;

/// What the emitted code may call.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Traits,
    /// Only `const fn`s.
    Const,
}

/// How emitted code gives up on bad bits.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Failure {
    ReturnNone,
    /// It leaves a block that tests whether the bits belong to an arm. The number tells nested
    /// blocks apart.
    LeaveProbe(usize),
    /// The bits are known to be good.
    Impossible,
}

/// What is done with one field, where that is all the code is for.
#[derive(Clone, Copy)]
enum Focus<'a> {
    Whole,
    /// Only this field is read, into `__found`, or written.
    Only(&'a [Occurrence<'a>]),
    /// Everything is read, but this field is taken from `__new`.
    Replace(&'a [Occurrence<'a>]),
}

#[derive(Clone, Copy)]
struct Emitter<'a> {
    item: &'a Item,
    lowered: &'a Lowered,
    design: &'a Design,
    /// The type that `nodes` lay out: the item, or else its target.
    shape: &'a Shape,
    nodes: &'a [Node],
    table: &'a Table,
    header: &'a Header,
    mode: Mode,
    failure: Failure,
    focus: Focus<'a>,
}

/// The generics that every impl starts with.
struct Header {
    /// Without angle brackets, lifetimes first, each with a comma after it.
    parameters: TokenStream,
    /// Without `where`, each with a comma after it.
    predicates: TokenStream,
    /// The same, without what inlined types add.
    own_parameters: TokenStream,
    own_predicates: TokenStream,
}

/// A span that errors point at, but that lints and name lookup take for the macro's own.
fn located(span: Span) -> Span {
    Span::call_site().located_at(span)
}

impl Header {
    fn new(item: &Item, lowered: &Lowered) -> Self {
        let own = item.generics.split_for_impl().0.into_token_stream().into_iter().collect::<Vec<_>>();
        let mut parameters: TokenStream =
            own.get(1..own.len().saturating_sub(1)).unwrap_or(&[]).iter().cloned().collect();
        if !item.generics.params.empty_or_trailing() {
            parameters.extend(quote!(,));
        }
        let written = item.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let bounds = lowered.leaves().into_iter().map(|leaf| {
            let (ty, span) = (&leaf.ty, located(leaf.span));
            match &leaf.codec {
                Some(codec) => quote_spanned!(span=> #codec: __rt::Codec<#ty>),
                None => quote_spanned!(span=> #ty: __rt::Rep),
            }
        });
        let (inlined, own): (Vec<_>, Vec<_>) = bounds.partition(crate::lower::is_inlined);
        let own = own.iter().filter(|bound| item.is_generic_in(bound));
        let (own_predicates, Context { parameters: more, predicates: opened, .. }) =
            (quote!(#(#written,)* #(#own,)*), &lowered.context);
        Self {
            parameters: quote!(#parameters #(#more,)*),
            predicates: quote!(#own_predicates #(#opened,)* #(#inlined,)*),
            own_parameters: parameters,
            own_predicates,
        }
    }
}

pub fn emit(item: &Item, lowered: &Lowered, design: &Design, report: &mut Report) -> TokenStream {
    let (table, header) = (&Table::default(), &Header::new(item, lowered));
    let (shape, nodes) = (&lowered.shape, design.layout.nodes());
    let emitter = Emitter {
        item,
        lowered,
        design,
        shape,
        nodes,
        table,
        header,
        mode: Mode::Traits,
        failure: Failure::ReturnNone,
        focus: Focus::Whole,
    };
    let (generic_checks, checks) = emitter.checks(report);
    let others = [
        Some(emitter.pack_and_bits()),
        emitter.catch_all(),
        Some(emitter.accessors()),
        emitter.embedding(report),
        emitter.twins(),
        emitter.openings(),
    ];
    let (surprises, warnings) = emitter.warnings();
    // Last, since it holds the table of numbers that the rest have filled.
    let rep = emitter.rep(&generic_checks);
    let questions = &lowered.context.assertions;
    let gate = (!questions.is_empty()).then(|| assertions::define(questions));
    anonymous(item, &quote!(#gate #rep #checks #(#others)* #surprises), &warnings)
}

/// Keeps the helpers out of the user's scope, and the user's names out of ours.
/// The `warnings` stand apart, where only the user can allow what is deprecated.
fn anonymous(item: &Item, code: &TokenStream, warnings: &TokenStream) -> TokenStream {
    let (krate, allowed) = (&item.krate, &item.allowed);
    quote! {
        #[allow(clippy::all, clippy::pedantic)]
        #(#[allow(#allowed)])*
        const _: () = {
            use #krate::__private::{self as __rt, Sink as _, Source as _};
            #[allow(deprecated)]
            const _: () = { #code };
            #warnings
        };
    }
}

fn format_tokens(format: Format) -> TokenStream {
    let (endian, order) = (
        format_ident!("{}", format!("{:?}", format.endian)),
        format_ident!("{}", format!("{:?}", format.order)),
    );
    quote!(__rt::Format { endian: __rt::Endian::#endian, order: __rt::Order::#order })
}

impl Emitter<'_> {
    /// `impl<..> #head where ..`.
    fn implement(&self, head: &TokenStream) -> TokenStream {
        let Header { parameters, predicates, .. } = self.header;
        quote!(impl<#parameters> #head where #predicates)
    }

    fn rep(&self, checks: &TokenStream) -> TokenStream {
        let ty = &self.item.ty;
        let (bits, layout, write, read) = self.staged_rep().unwrap_or_else(|| {
            let bits = self.numbered(|| self.bits());
            (bits, self.layout(), self.write_value(), self.read_value())
        });
        let (update, admits) = (self.update(), self.admits());
        let (head, docs, numbers) = (self.implement(&quote!(__rt::Rep for #ty)), self.docs(), self.numbers());
        quote! {
            #docs
            #[automatically_derived]
            #head {
                const BITS: __rt::usize = #bits;
                const LAYOUT: &'static __rt::Layout = #layout;
                #numbers
                const __CHECK: () = { #checks };
                type __Fields<__B: __rt::Copy> = __Fields<__B>;

                #[inline(always)]
                fn __write<__S: __rt::Sink>(&self, __s: &mut __S, __f: __rt::Frame) {
                    let __v = self;
                    #write
                }

                #[inline(always)]
                fn __read<__S: __rt::Source>(__s: &__S, __f: __rt::Frame) -> __rt::Option<Self> {
                    #read
                }

                #admits
                #update
            }
        }
    }

    /// `T::BYTES` as the length of an array, where stable Rust allows that.
    fn byte_count(&self) -> Option<TokenStream> {
        match (self.design.bits.known().filter(|_| self.design.staged.is_none()), &self.lowered.target) {
            (Some(bits), _) => Some((bits.div_ceil(8) as usize).into_token_stream()),
            (None, Some((Target::Bytes(len), _)))
                if self.item.parameters().any(|name| *name == len.text()) =>
            {
                Some(len.tokens.clone())
            }
            (None, Some((Target::Bytes(len), _)))
                if self.item.concrete().is_none() && !self.item.is_generic_in(&len.tokens) =>
            {
                let len = len.widened(None);
                Some(quote!(#len as __rt::usize))
            }
            (None, _) => self.item.concrete().map(|ty| quote!(<#ty as __rt::Rep>::BYTES)),
        }
    }

    fn word_type(&self) -> Option<&TokenStream> {
        match &self.lowered.target {
            Some((Target::Word(_, word), _)) => Some(word),
            _ => None,
        }
    }

    fn pack_and_bits(&self) -> TokenStream {
        let ty = &self.item.ty;
        let pack = self.byte_count().map(|bytes| {
            let head = self.implement(&quote!(__rt::Pack for #ty));
            quote!(#head { type Bytes = [__rt::u8; #bytes]; })
        });
        let bits = self.word_type().map(|word| {
            let head = self.implement(&quote!(__rt::Bits for #ty));
            quote!(#head { type Word = #word; })
        });
        quote!(#pack #bits)
    }
}
