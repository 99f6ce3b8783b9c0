//! Code that unpacks. Each check that fails says which it is.

mod array;
mod choice;
mod select;
mod shared;

pub use choice::{Case, Members, common};

use super::failure::{Failure, Nested, Reason};
use super::{Choice, Generator, leaf};
use crate::rep::emit::context::fields::{Occurrence, around};
use crate::rep::emit::context::{Builder, Numbers, Position, Tree, Values, Word, defined, literal};
use crate::rep::lower::shape::{Kind, Shape};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use rig_rep_core::Format;
use rig_rep_core::model::Num;
use rig_rep_core::model::layout::{Coding, Digit, Node, Piece, Place, Role, Span};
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
    All,
}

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
            Checks::All => quote!(true),
        }
    }

    /// The statement that runs the block `fail` where the bits are checked and `is_bad`.
    pub fn check(&self, is_bad: &TokenStream, fail: impl FnOnce() -> TokenStream) -> TokenStream {
        let mode = match self.checks {
            Checks::None => return quote!(),
            Checks::ByMode => quote!(__P::IS_CHECKED &&),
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

    /// The same for a leaf, whose own names the path goes on in.
    fn fail_in(&self, place: &Place, blame: &TokenStream) -> TokenStream {
        let shape = self.tree().shape_at(place);
        let name = || self.tree().name(place);
        let names = || leaf::names(shape);
        self.failure.block(
            self.generator,
            Some(&name),
            Some(Nested { key: shape.key(), names: &names }),
            blame,
        )
    }

    /// Statements that check the nodes and define their variables.
    pub fn read<'n>(&self, nodes: impl IntoIterator<Item = &'n Node>) -> TokenStream {
        nodes.into_iter().filter(|node| self.values.matters(node)).map(|node| self.node(node)).collect()
    }

    fn node(&self, node: &Node) -> TokenStream {
        let numbers = self.numbers();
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
                let is_own = self.is_among(at, ranges);
                self.check(&quote!(!#is_own), || self.refuse(None, &self.part(at), Reason::Tag))
            }
            Node::Fixed { at, mask, value, role } => self.fixed(at, *mask, value, role),
            Node::Padding { at, .. } => {
                let at = self.part(at);
                self.check(&quote!(!__s.is_zero::<#at>()), || self.refuse(None, &at, Reason::Padding))
            }
            Node::Leaf { place, at, coding } => self.leaf(place, at, *coding),
            Node::Flag { place, .. } if !self.wants(place) => quote!(),
            Node::Flag { place, at, bit, inverted } => {
                let var = self.values.var(place);
                let bits = Word::of(&at.width).get(&self.part(at));
                quote!(let #var = (#bits >> #bit & 1 == 1) != #inverted;)
            }
            Node::Choice { place, arms, direct } => {
                self.choice(Choice { shape: self.tree().shape_at(place), place, arms, direct: *direct })
            }
            Node::Array { place, at, stride, len, nodes } => {
                self.array(place.as_ref(), at, stride, len, nodes)
            }
            Node::Powers { place, at, powers, nodes } => self.powers(place.as_ref(), at, powers, nodes),
            Node::Frame { at, endian: None, nodes } => self.moved(self.part(at)).read(nodes),
            Node::Frame { at, endian: Some(endian), nodes } => {
                let (at, arguments) = self.part(at).pinned(Format::of(*endian));
                self.scoped(&quote!(&__s.pinned::#arguments()), &self.moved(at).read(nodes), &defined(nodes))
            }
            Node::Scatter { width, pieces, nodes } => self.gather(width, pieces, nodes),
            Node::Number { at, bias, digits, .. } => {
                let limit = digits.first().map(|digit| numbers.wide(&digit.limit));
                let number = at;
                let at = self.part(at);
                let bias = numbers.wide(bias);
                // A lone digit is the range of codes of an arm.
                let reason = if digits.len() == 1 { Reason::Tag } else { Reason::PastCodes };
                let digits = digits.iter().map(|digit| self.digit(digit, number, reason));
                quote!(let mut __number = __rt::Number::new(__s.above::<#at>(#bias), #limit); #(#digits)*)
            }
        }
    }

    /// Reads an integer that lies in pieces, and checks those that repeat others.
    fn gather(&self, width: &Num, pieces: &[Piece], nodes: &[Node]) -> TokenStream {
        let word = Word::of_pieces(width);
        let numbers = self.numbers();
        let (own, copies) = pieces.split_at(pieces.partition_point(|piece| !piece.is_copy));
        let whole = word.gather(&self.at, own, numbers);
        let places = defined(nodes);
        let checks = copies.iter().map(|Piece { from, at, .. }| {
            let mask = word.number(&Num::apply(Op::Truncate, [u128::MAX.into(), at.width.clone()]), numbers);
            let bits = word.get(&self.part(at));
            let at = self.part(at);
            self.check(&quote!(#bits != #whole >> #from & #mask), || {
                self.refuse(places.first(), &at, Reason::Copy)
            })
        });
        let inner = self.moved(self.at.around(own, numbers).derived(width, numbers)).read(nodes);
        let read = self.scoped(&quote!(&__rt::Source::word(#whole as __rt::u128)), &inner, &places);
        quote!(#(#checks)* #read)
    }

    /// Whether the tag in a span is in one of these ranges.
    fn is_among(&self, at: &Span, ranges: &[[Num; 2]]) -> TokenStream {
        let tests = ranges.iter().map(|range| among(&quote!(__tag), range, &at.width, self.numbers()));
        let tag = Word::of(&at.width).get(&self.part(at));
        quote!(({ let __tag = #tag; #(#tests)||* }))
    }

    /// Whether fixed bits differ from their value.
    fn differs(&self, at: &Span, mask: u128, value: &Num) -> TokenStream {
        let word = Word::of(&at.width);
        let numbers = self.numbers();
        let bits = word.get(&self.part(at));
        let mask = word.number(&mask.into(), numbers);
        let value = word.number(value, numbers);
        quote!(#bits & #mask != #value)
    }

    fn fixed(&self, span: &Span, mask: u128, value: &Num, role: &Role) -> TokenStream {
        self.check(&self.differs(span, mask, value), || {
            let (at, reason) = match role {
                Role::Tag => return self.refuse(None, &self.part(span), Reason::Tag),
                Role::Constant => (self.part(span), Reason::Constant),
                _ => (self.part(span), if value.is(0) { Reason::Padding } else { Reason::Default }),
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
        quote!(let #vars = { let __s = #source; #inner #vars };)
    }

    /// The same in the integer `whole`, whose low bits lie at `low` and whose rest is `__digit`.
    fn in_digit(
        &self,
        (low, whole): (Position, Position),
        width: Option<&Num>,
        places: &[Place],
        read: impl FnOnce(&Self) -> TokenStream,
    ) -> TokenStream {
        if leaf::is_in_word(self.generator.cx, width) {
            return self.scoped(
                &quote!(&__s.extended::<#low, #whole>(__digit)),
                &read(&self.moved(whole.clone())),
                places,
            );
        }
        let inner = read(&Self { failure: self.failure.in_closure(), ..self.moved(whole.clone()) });
        if inner.is_empty() {
            return quote!();
        }
        let vars = self.variables(places);
        let exit = self.failure.exit();
        quote! {
            let __rt::Some(#vars) = __rt::read_digit::<#low, #whole, _>(__s, __digit, #[inline(always)] |__s| { #inner __rt::Some(#vars) }) else { #exit };
        }
    }

    fn digit(&self, digit: &Digit, number: &Span, reason: Reason) -> TokenStream {
        let numbers = self.numbers();
        let radix = numbers.wide(&digit.radix);
        let limit = numbers.wide(&digit.limit);
        let carry = (!digit.carry.width.is(0)).then(|| {
            let at = self.part(&digit.carry);
            let width = numbers.size(&digit.carry.width);
            quote!(__number.carry(__s.u128::<#at>(), #width);)
        });
        let check =
            self.check(&quote!(!__number.is_below(#limit)), || self.refuse(None, &self.part(number), reason));
        let integer = self.at.digit(digit, number, numbers);
        let inner = self
            .in_digit(integer, Some(&digit.width), &defined(&digit.nodes), |inner| inner.read(&digit.nodes));
        quote!(#check let __digit = __number.take(#radix, #limit); #carry #inner)
    }

    fn leaf(&self, place: &Place, span: &Span, coding: Coding) -> TokenStream {
        let shape = self.tree().shape_at(place);
        let at = self.part(span);
        let is_checked = self.is_checked();
        let var = if self.wants(place) { self.values.var(place) } else { format_ident!("_") };
        match coding {
            Coding::Plain => self.moved(at).own_layout(place, leaf::Plain::new(shape, &span.width)),
            Coding::Rank => {
                let fail = self.fail_in(place, &blame(&at, Reason::Limit));
                quote!(let __rt::Some(#var) = __rt::char_of_rank(__s.u128::<#at>(), #is_checked) else #fail;)
            }
            Coding::Code | Coding::Key => {
                let get = if coding == Coding::Key { quote!(key) } else { quote!(code) };
                let stored = shape.stored();
                let fail = self.fail_in(place, &blame(&at, Reason::PastCodes));
                let width = shape.term().size();
                let places = std::slice::from_ref(place);
                let inner = self.in_digit(at.decoded(&stored), width.as_ref(), places, |inner| {
                    inner.own_layout(place, None)
                });
                let vars = self.variables(places);
                quote! {
                    let #vars = { let __rt::Some(__digit) = __s.#get::<#at, #stored>(#is_checked) else #fail; #inner #vars };
                }
            }
        }
    }

    /// Reads the leaf that takes all of this unpacker's bits.
    fn own_layout(&self, place: &Place, plain: Option<leaf::Plain<'_>>) -> TokenStream {
        let cx = self.generator.cx;
        let shape = self.tree().shape_at(place);
        let var = self.values.var(place);
        let fail = || self.fail_in(place, &quote!());
        let read = match (plain, self.wants(place)) {
            (Some(_), false) => return quote!(),
            (None, false) => {
                let verify = leaf::verify(cx, shape, &self.at);
                let fail = fail();
                return quote!(let __rt::Some(_) = #verify else #fail;);
            }
            (Some(plain), true) => {
                let read = plain.read(&self.at);
                quote!(let #var = #read;)
            }
            (None, true) => {
                let read = leaf::read(cx, shape, &self.at);
                let fail = fail();
                quote!(let __rt::Some(#var) = #read else #fail;)
            }
        };
        let ty = &shape.ty;
        let convert = matches!(shape.kind, Kind::Unknown(_))
            .then(|| quote!(let #var: #ty = __rt::Unknown::__assume(#var);));
        quote!(#read #convert)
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
            Checks::ByMode => quote!(__P::IS_VALIDATED &&),
            Checks::All => quote!(),
        };
        let fail = self.refuse(None, &self.at, Reason::Refused);
        quote!(if #mode !#admits #fail)
    }
}
