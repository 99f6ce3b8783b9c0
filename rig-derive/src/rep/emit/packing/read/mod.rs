//! Code that unpacks. Each check that fails says which it is.

mod array;
mod choice;
mod digits;
mod joined;
mod leaves;
mod select;
mod shared;

pub use choice::{Case, Members, common};

use super::array::{Array, DenseArray};
use super::failure::{Failure, Reason};
use super::{Choice, Generator};
use crate::rep::emit::context::fields::{Occurrence, around};
use crate::rep::emit::context::{Builder, Numbers, Position, Tree, Values, Word, defined, literal};
use crate::rep::lower::shape::Shape;
use crate::support::gather::GatherTokens;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::Format;
use rig_rep_core::model::Num;
use rig_rep_core::model::layout::{Node, Piece, Place, Role, Span};
use rig_rep_core::shared::arith::Op;

/// What the code is for.
#[derive(Clone, Copy)]
pub enum Goal<'a> {
    Value,
    /// It builds nothing, and runs none of the user's code.
    Check,
    /// It reads into `__found` the one field that its `Values` are for.
    Field,
    /// It reads everything, but takes this field from `__new`.
    Replace(&'a [Occurrence<'a>]),
}

/// Which checks the code makes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Checks {
    None,
    /// Those that the mode of `__P` asks for.
    ByMode,
    /// The same, but for a tuned build, in which a screen has made them.
    Screened,
    All,
}

/// Emits the code that reads some nodes.
#[derive(Clone)]
pub struct Unpacker<'a> {
    pub generator: &'a Generator<'a>,
    pub values: Values<'a>,
    /// Where the nodes lie in `__s`.
    pub at: Position,
    pub goal: Goal<'a>,
    pub checks: Checks,
    pub failure: Failure,
}

impl<'a> Unpacker<'a> {
    pub fn tree(&self) -> Tree<'a> {
        self.values.tree
    }

    pub fn numbers(&self) -> &'a Numbers<'a> {
        &self.generator.cx.numbers
    }

    pub fn part(&self, span: &Span) -> Position {
        self.at.part(span, self.numbers())
    }

    pub fn moved(&self, at: Position) -> Self {
        Self { at, ..self.clone() }
    }

    /// The same, with another way to give up.
    fn failing(&self, failure: Failure) -> Self {
        Self { failure, ..self.clone() }
    }

    /// Whether the value at `place` is built.
    pub fn wants(&self, place: &Place) -> bool {
        !matches!(self.goal, Goal::Check) && self.values.wants(place)
    }

    /// The value at `place`, from the variables of its parts.
    pub fn build(&self, shape: &Shape, place: &Place, defined: &[Place]) -> TokenStream {
        self.values.build(shape, place, defined, self)
    }

    /// Whether the bits are checked, as an expression.
    pub fn is_checked(&self) -> TokenStream {
        match self.checks {
            Checks::None => quote!(false),
            Checks::ByMode => quote!(__P::IS_CHECKED),
            Checks::Screened => quote!(__P::IS_UNSCREENED),
            Checks::All => quote!(true),
        }
    }

    /// The statement that runs the block `fail` where the bits are checked and `is_bad`.
    pub fn check(&self, is_bad: &TokenStream, fail: &dyn Fn() -> TokenStream) -> TokenStream {
        let mode = match self.checks {
            Checks::None => return quote!(),
            Checks::ByMode => quote!(__P::IS_CHECKED &&),
            Checks::Screened => quote!(__P::IS_UNSCREENED &&),
            Checks::All => quote!(),
        };
        let fail = fail();
        quote!(if #mode #is_bad #fail)
    }

    /// The block that blames some bits for one of the runtime's `Reason`s, and leaves.
    fn refuse(&self, place: Option<&Place>, at: &Position, reason: Reason) -> TokenStream {
        if reason == Reason::Tag && self.failure.is_trial() {
            // The bits are only another arm's.
            let exit = self.failure.exit();
            return quote!({ #exit });
        }
        self.fail(place, &blame(at, reason))
    }

    fn fail(&self, place: Option<&Place>, blame: &TokenStream) -> TokenStream {
        let name = place.map(|place| || self.tree().name(place));
        self.failure.block(self.generator, name.as_ref().map(|name| name as _), None, blame)
    }

    /// Statements that check the nodes and define their variables.
    pub fn read<'n>(&self, nodes: impl IntoIterator<Item = &'n Node>) -> TokenStream {
        nodes.into_iter().filter(|node| self.values.matters(node)).map_to_tokens(|node| self.node(node))
    }

    fn node(&self, node: &Node) -> TokenStream {
        match node {
            Node::Live(live) if live.is(0) => {
                let fail = self.fail(None, &quote!(__e.no_values();));
                // The condition keeps the compiler from calling what follows unreachable.
                quote!(if true #fail)
            }
            // A leaf that has no values refuses every read by itself.
            Node::Live(_) | Node::Padding { ignored: true, .. } | Node::Fixed { role: Role::Ignored, .. } => {
                quote!()
            }

            Node::Fixed { at, role: Role::Tags(ranges), .. } => {
                let is_listed = self.is_among(at, ranges);
                self.check(&quote!(!#is_listed), &|| self.refuse(None, &self.part(at), Reason::Tag))
            }
            Node::Fixed { at, mask, value, role } => self.fixed(at, *mask, value, role),
            Node::Padding { at, .. } => {
                let at = self.part(at);
                self.check(&quote!(!__s.is_zero::<#at>()), &|| self.refuse(None, &at, Reason::Padding))
            }
            Node::Leaf { place, at, coding } => self.leaf(place, at, *coding),
            Node::Flag { place, .. } if !self.wants(place) => quote!(),
            Node::Flag { place, at, bit, inverted } => {
                let var = self.values.var(place);
                let bits = Word::of(&at.width).get(&self.part(at));
                quote!(let #var = (#bits >> #bit & 1 == 1) != #inverted;)
            }
            Node::Choice { place, arms, direct } => {
                self.choice(Choice::new(self.tree(), place, arms, *direct))
            }
            Node::Array { place, at, stride, len, nodes } => {
                self.array(Array { place: place.as_ref(), at, stride, len, nodes })
            }
            Node::Powers { place, at, powers, nodes } => {
                self.dense_array(DenseArray { place: place.as_ref(), at, powers, nodes })
            }
            Node::Frame { at, endian: None, nodes } => self.moved(self.part(at)).read(nodes),
            Node::Frame { at, endian: Some(endian), nodes } => {
                let (at, arguments) = self.part(at).pinned(Format::of(*endian));
                self.scoped(&quote!(&__s.pinned::#arguments()), &self.moved(at).read(nodes), &defined(nodes))
            }
            Node::Scatter { width, pieces, nodes } => self.gather(width, pieces, nodes),
            Node::Number { at, bias, digits, .. } => self.number(at, bias, digits),
        }
    }

    /// Reads an integer that lies in pieces, and checks those that repeat others.
    fn gather(&self, width: &Num, pieces: &[Piece], nodes: &[Node]) -> TokenStream {
        let word = Word::of_pieces(width);
        let numbers = self.numbers();
        let (originals, copies) = pieces.split_at(pieces.partition_point(|piece| !piece.is_copy));
        let whole = word.gather(&self.at, originals, numbers);
        let places = defined(nodes);
        let checks = copies.iter().map(|Piece { from, at, .. }| {
            let mask = word.number(&Num::apply(Op::Truncate, [u128::MAX.into(), at.width.clone()]), numbers);
            let bits = word.get(&self.part(at));
            let at = self.part(at);
            self.check(&quote!(#bits != #whole >> #from & #mask), &|| {
                self.refuse(places.first(), &at, Reason::Copy)
            })
        });
        let inner = self.moved(self.at.around(originals, numbers).derived(width, numbers)).read(nodes);
        let read = self.scoped(&quote!(&__rt::Source::word(#whole as __rt::u128)), &inner, &places);
        quote! {
            #(#checks)*
            #read
        }
    }

    /// Whether the tag in a span is in one of these ranges.
    fn is_among(&self, at: &Span, ranges: &[[Num; 2]]) -> TokenStream {
        let tests = ranges.iter().map(|range| among(&quote!(__tag), range, &at.width, self.numbers()));
        let tag = Word::of(&at.width).get(&self.part(at));
        quote! {({
            let __tag = #tag;
            #(#tests)||*
        })}
    }

    /// Whether fixed bits differ from their value.
    pub fn differs(&self, at: &Span, mask: u128, value: &Num) -> TokenStream {
        let word = Word::of(&at.width);
        let numbers = self.numbers();
        let bits = word.get(&self.part(at));
        let mask = word.number(&mask.into(), numbers);
        let value = word.number(value, numbers);
        quote!(#bits & #mask != #value)
    }

    fn fixed(&self, span: &Span, mask: u128, value: &Num, role: &Role) -> TokenStream {
        self.check(&self.differs(span, mask, value), &|| {
            let at = self.part(span);
            let reason = match role {
                Role::Tag => return self.refuse(None, &at, Reason::Tag),
                Role::Constant => Reason::Constant,
                _ if value.is(0) => Reason::Padding,
                _ => Reason::Default,
            };
            let value = self.numbers().wide(value);
            self.fail(None, &quote!(__s.blame_run::<#at>(__e, #reason, #mask, #value);))
        })
    }

    /// The tuple of the variables that are built, of those for some places.
    fn variables(&self, places: &[Place]) -> TokenStream {
        let vars = places.iter().filter(|place| self.wants(place)).map(|place| self.values.var(place));
        quote!((#(#vars,)*))
    }

    /// Runs `inner`, which defines the variables for `places`, with another source.
    fn scoped(&self, source: &TokenStream, inner: &TokenStream, places: &[Place]) -> TokenStream {
        if inner.is_empty() {
            return quote!();
        }
        let vars = self.variables(places);
        quote! {
            let #vars = {
                let __s = #source;
                #inner
                #vars
            };
        }
    }
}

/// Whether a stored tag of this width is in an inclusive range, which may wrap around.
fn among(tag: &TokenStream, [first, last]: &[Num; 2], width: &Num, numbers: &Numbers<'_>) -> TokenStream {
    match (first.known(), last.known()) {
        (Some(first), Some(last)) if first <= last && width.known().is_some() => {
            let first = literal(first);
            let last = literal(last);
            quote!(__rt::matches!(#tag, #first..=#last))
        }
        _ => {
            let first = numbers.wide(first);
            let last = numbers.wide(last);
            let width = numbers.size(width);
            quote!(__rt::is_among(#tag as __rt::u128, #first, #last, #width))
        }
    }
}

fn blame(at: &Position, reason: Reason) -> TokenStream {
    quote!(__s.blame::<#at>(__e, #reason);)
}

impl Builder for Unpacker<'_> {
    fn substitute(&self, shape: &Shape, place: &Place) -> Option<TokenStream> {
        let Goal::Replace(fields) = self.goal else { return None };
        let field = around(fields, place)
            .filter(|field| field.place == *place && std::ptr::eq(field.shape, shape))?;
        Some(field.converted(&self.generator.cx.trusted(&quote!(__new.take()))))
    }

    fn validation(&self, admits: &TokenStream) -> TokenStream {
        let mode = match self.checks {
            Checks::None => return quote!(),
            Checks::ByMode | Checks::Screened => quote!(__P::IS_VALIDATED &&),
            Checks::All => quote!(),
        };
        let fail = self.refuse(None, &self.at, Reason::Refused);
        quote!(if #mode !#admits #fail)
    }
}
