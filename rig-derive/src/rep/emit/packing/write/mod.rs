//! Code that packs.

mod array;
mod choice;
mod pairs;

use super::array::{Array, DenseArray};
use super::{Choice, Generator, Goal, Unpacker, leaf};
use crate::rep::emit::context::{Numbers, Position, Values, Word};
use crate::rep::lower::shape::ShapeKind;
use crate::support::gather::GatherTokens;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::Format;
use rig_rep_core::model::Num;
use rig_rep_core::model::layout::{Coding, Digit, Node, Piece, Place, Span};
use rig_rep_core::model::light::Gather;

/// Emits the code that writes some nodes.
#[derive(Clone)]
pub struct Packer<'a> {
    pub generator: &'a Generator<'a>,
    pub values: Values<'a>,
    /// Where the nodes lie in `__s`.
    pub at: Position,
}

impl<'a> Packer<'a> {
    pub fn numbers(&self) -> &'a Numbers<'a> {
        &self.generator.cx.numbers
    }

    pub fn part(&self, span: &Span) -> Position {
        self.at.part(span, self.numbers())
    }

    pub fn moved(&self, at: Position) -> Self {
        Self { at, ..*self }
    }

    /// Reads the same bits, where they hold a valid value already.
    pub fn unpacker(&self, goal: Goal<'a>) -> Unpacker<'a> {
        self.generator.trusting(self.values, self.at.clone(), goal)
    }

    /// Statements that write the nodes, from references in their variables, into bits that hold zeros.
    pub fn write<'n>(&self, nodes: impl IntoIterator<Item = &'n Node>) -> TokenStream {
        self.write_in_pairs(&nodes.into_iter().collect_vec())
    }

    fn node(&self, node: &Node) -> TokenStream {
        let numbers = self.numbers();
        let tree = self.values.tree;
        match node {
            Node::Padding { .. } | Node::Live(_) => quote!(),
            Node::Fixed { value, .. } if value.is(0) => quote!(),
            Node::Fixed { at, value, .. } => {
                let word = Word::of(&at.width);
                word.put(&self.part(at), &word.number(value, numbers))
            }
            Node::Leaf { place, at, coding } => self.leaf(place, at, *coding),
            Node::Flag { place, at, bit, inverted } => {
                let var = self.values.scrutinee(tree.shape_at(place), place);
                let word = Word::of(&at.width);
                word.put(&self.part(at), &quote!(((*#var != #inverted) as #word) << #bit))
            }
            Node::Choice { place, arms, direct } => self.choice(Choice::new(tree, place, arms, *direct)),
            Node::Array { place, at, stride, len, nodes } => {
                self.array(Array { place: place.as_ref(), at, stride, len, nodes })
            }
            Node::Frame { at, endian, nodes } => {
                let inner = self.moved(self.part(at));
                inner.pinned(endian.map(Format::of), false, &|inner| inner.write(nodes))
            }
            Node::Scatter { width, pieces, nodes } => {
                let word = Word::of_pieces(width);
                let whole = self.word(width, &|inner| inner.write(nodes));
                let scatter = self.scatter(word, pieces);
                quote! {{
                    let __word = #whole as #word;
                    #scatter
                }}
            }
            Node::Number { at, bias, digits, .. } => {
                let digits = digits.iter().rev().map(|digit| self.digit(digit, at));
                let at = self.part(at);
                let bias = numbers.wide(bias);
                quote! {{
                    let __number: __rt::u128 = 0;
                    #(#digits)*
                    __s.put_u128::<#at>(__number + #bias);
                }}
            }
            Node::Powers { place, at, powers, nodes } => {
                self.dense_array(DenseArray { place: place.as_ref(), at, powers, nodes })
            }
        }
    }

    /// Statements that fill each piece from the integer `__word`.
    pub(super) fn scatter(&self, word: Word, pieces: &[Piece]) -> TokenStream {
        pieces
            .iter()
            .map_to_tokens(|Piece { at, from, .. }| word.set(&self.part(at), &quote!(__word >> #from)))
    }

    /// Runs `write` on these bits in `format`, if there is one. Unless it `keeps` them, they hold zeros.
    pub fn pinned(
        &self,
        format: Option<Format>,
        keeps: bool,
        write: &dyn Fn(&Self) -> TokenStream,
    ) -> TokenStream {
        let Some((at, arguments)) = format.map(|format| self.at.pinned(format)) else { return write(self) };
        let word = in_sink(&quote!(__s.pinned::#arguments(#keeps)), &write(&self.moved(at)));
        quote! {{
            let __word = #word;
            __s.end_pinned::#arguments(#keeps, __word);
        }}
    }

    /// Runs `write` on these bits as the integer of `ty`, if there is one. Unless it `keeps` them, they hold
    /// zeros.
    pub fn as_word(
        &self,
        ty: Option<&TokenStream>,
        keeps: bool,
        write: &dyn Fn(&Self) -> TokenStream,
    ) -> TokenStream {
        let Some((at, arguments)) = ty.map(|ty| self.at.own_word(ty)) else { return write(self) };
        let open = if keeps { quote!(old_extended) } else { quote!(extended) };
        let word = in_sink(&quote!(__s.#open::#arguments()), &write(&self.moved(at)));
        quote! {{
            let __word = #word;
            __s.end_extended::#arguments(__word);
        }}
    }

    /// The integer, of at most 128 bits, that `write` fills.
    pub fn word(&self, width: &Num, write: &dyn Fn(&Self) -> TokenStream) -> TokenStream {
        in_sink(&quote!(__rt::Sink::zero()), &write(&self.moved(self.at.derived(width, self.numbers()))))
    }

    /// Runs `write` on the integer `whole`, puts its low bits at `low`, and gives the rest.
    fn head(
        &self,
        (low, whole): (Position, Position),
        width: Option<&Num>,
        write: &dyn Fn(&Self) -> TokenStream,
    ) -> TokenStream {
        let body = write(&self.moved(whole.clone()));
        if leaf::is_in_word(self.generator.cx, width) {
            let word = in_sink(&quote!(__s.extended::<#low, #whole>()), &body);
            return quote! {({
                let __word = #word;
                __s.end_extended::<#low, #whole>(__word)
            })};
        }
        quote!(__rt::write_digit::<#low, #whole>(__s, #[inline(always)] |__s| { #body }))
    }

    fn leaf(&self, place: &Place, span: &Span, coding: Coding) -> TokenStream {
        let cx = self.generator.cx;
        let shape = self.values.tree.shape_at(place);
        let var = self.values.var(place);
        let at = self.part(span);
        let is_unknown = matches!(shape.kind, ShapeKind::Unknown(_));
        let value = if is_unknown { quote!(__rt::Unknown::get(*#var)) } else { quote!(*#var) };
        let reference = if is_unknown { quote!(&#value) } else { quote!(#var) };
        match (coding, leaf::Plain::new(shape, &span.width)) {
            (Coding::Plain, Some(plain)) => plain.write(&at, &value),
            (Coding::Plain, None) => {
                self.moved(at).as_word(shape.has_word().then_some(&shape.ty), false, &|inner| {
                    leaf::write_as_it_is(cx, shape, &inner.at, &reference)
                })
            }
            (Coding::Rank, _) => quote!(__s.set_u128::<#at>(__rt::rank_of_char(#reference));),
            (Coding::Code | Coding::Key, _) => {
                let set = if coding == Coding::Key { quote!(set_key) } else { quote!(set_code) };
                let stored = shape.stored();
                let width = shape.term().size();
                let head = self.head(at.decoded(&stored), width.as_ref(), &|inner| {
                    leaf::write_as_it_is(cx, shape, &inner.at, &reference)
                });
                quote! {{
                    let __word = #head;
                    __s.#set::<#at, #stored>(__word);
                }}
            }
        }
    }

    /// Statements that add one digit to `__number`, which holds those above it.
    fn digit(&self, digit: &Digit, number: &Span) -> TokenStream {
        let numbers = self.numbers();
        let carry = (!digit.carry.width.is(0)).then(|| {
            let at = self.part(&digit.carry);
            quote!(let __number = __s.take_low::<#at>(__number);)
        });
        let radix = numbers.wide(&digit.radix);
        let integer = self.at.digit(digit, number, numbers);
        let head = self.head(integer, Some(&digit.width), &|inner| inner.write(&digit.nodes));
        quote! {
            #carry
            let __number = __number * #radix + #head;
        }
    }
}

/// The word that `sink` holds once `body` has written into it.
pub(super) fn in_sink(sink: &TokenStream, body: &TokenStream) -> TokenStream {
    quote! {({
        let mut __sink = #sink;
        {
            let __s = &mut __sink;
            #body
        }
        __sink.word
    })}
}
