//! Code that packs.

use super::{Choice, Form, Forms, Generator, leaf};
use crate::rep::emit::context::{Numbers, Position, Values, Word, any_of_variant, variant};
use crate::rep::lower::shape::Kind;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use rig_rep_core::Format;

use rig_rep_core::model::Num;
use rig_rep_core::model::layout::{Coding, Digit, Node, Piece, Place, Powers, Span};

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

    /// Statements that write the nodes, from references in their variables, into bits that hold zeros.
    pub fn write<'n>(&self, nodes: impl IntoIterator<Item = &'n Node>) -> TokenStream {
        nodes.into_iter().map(|node| self.node(node)).collect()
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
            Node::Choice { place, arms, direct } => {
                self.choice(Choice { shape: tree.shape_at(place), place, arms, direct: *direct })
            }
            Node::Array { place, at, stride, len, nodes } => {
                self.array(place.as_ref(), at, stride, len, nodes)
            }
            Node::Frame { at, endian, nodes } => {
                let inner = self.moved(self.part(at));
                inner.pinned(endian.map(Format::of), false, |inner| inner.write(nodes))
            }
            Node::Scatter { width, pieces, nodes } => {
                let word = Word::of_pieces(width);
                let whole = self.word(width, |inner| inner.write(nodes));
                let scatter = self.scatter(word, pieces);
                quote!({ let __word = #whole as #word; #scatter })
            }
            Node::Number { at, bias, digits, .. } => {
                let digits = digits.iter().rev().map(|digit| self.digit(digit, at));
                let at = self.part(at);
                let bias = numbers.wide(bias);
                quote!({ let __number: __rt::u128 = 0; #(#digits)* __s.put_u128::<#at>(__number + #bias); })
            }
            Node::Powers { place, at, powers, nodes } => self.powers(place.as_ref(), at, powers, nodes),
        }
    }

    /// Statements that fill each piece from the integer `__word`.
    pub(super) fn scatter(&self, word: Word, pieces: &[Piece]) -> TokenStream {
        pieces
            .iter()
            .map(|Piece { at, from, .. }| word.set(&self.part(at), &quote!(__word >> #from)))
            .collect()
    }

    /// Runs `write` on these bits in `format`, if there is one. Unless it `keeps` them, they hold zeros.
    pub fn pinned(
        &self,
        format: Option<Format>,
        keeps: bool,
        write: impl FnOnce(&Self) -> TokenStream,
    ) -> TokenStream {
        let Some((at, arguments)) = format.map(|format| self.at.pinned(format)) else { return write(self) };
        let word = in_sink(&quote!(__s.pinned::#arguments(#keeps)), &write(&self.moved(at)));
        quote!({ let __word = #word; __s.end_pinned::#arguments(#keeps, __word); })
    }

    /// Runs `write` on these bits as the integer of `ty`, if there is one. Unless it `keeps` them, they hold zeros.
    pub fn as_word(
        &self,
        ty: Option<&TokenStream>,
        keeps: bool,
        write: impl FnOnce(&Self) -> TokenStream,
    ) -> TokenStream {
        let Some((at, arguments)) = ty.map(|ty| self.at.own_word(ty)) else { return write(self) };
        let open = if keeps { quote!(old_extended) } else { quote!(extended) };
        let word = in_sink(&quote!(__s.#open::#arguments()), &write(&self.moved(at)));
        quote!({ let __word = #word; __s.end_extended::#arguments(__word); })
    }

    /// The integer, of at most 128 bits, that `write` fills.
    pub fn word(&self, width: &Num, write: impl FnOnce(&Self) -> TokenStream) -> TokenStream {
        in_sink(&quote!(__rt::Sink::zero()), &write(&self.moved(self.at.derived(width, self.numbers()))))
    }

    /// Runs `write` on the integer `whole`, puts its low bits at `low`, and gives the rest.
    fn head(
        &self,
        (low, whole): (Position, Position),
        width: Option<&Num>,
        write: impl FnOnce(&Self) -> TokenStream,
    ) -> TokenStream {
        let body = write(&self.moved(whole.clone()));
        if leaf::is_in_word(self.generator.cx, width) {
            let word = in_sink(&quote!(__s.extended::<#low, #whole>()), &body);
            return quote!(({ let __word = #word; __s.end_extended::<#low, #whole>(__word) }));
        }
        quote!(__rt::write_digit::<#low, #whole>(__s, #[inline(always)] |__s| { #body }))
    }

    fn leaf(&self, place: &Place, span: &Span, coding: Coding) -> TokenStream {
        let cx = self.generator.cx;
        let shape = self.values.tree.shape_at(place);
        let var = self.values.var(place);
        let at = self.part(span);
        let is_unknown = matches!(shape.kind, Kind::Unknown(_));
        let value = if is_unknown { quote!(__rt::Unknown::get(*#var)) } else { quote!(*#var) };
        let reference = if is_unknown { quote!(&#value) } else { quote!(#var) };
        match (coding, leaf::Plain::new(shape, &span.width)) {
            (Coding::Plain, Some(plain)) => plain.write(&at, &value),
            (Coding::Plain, None) => {
                self.moved(at).as_word(shape.has_word().then_some(&shape.ty), false, |inner| {
                    leaf::write_as_it_is(cx, shape, &inner.at, &reference)
                })
            }
            (Coding::Rank, _) => quote!(__s.set_u128::<#at>(__rt::rank_of_char(#reference));),
            (Coding::Code | Coding::Key, _) => {
                let set = if coding == Coding::Key { quote!(set_key) } else { quote!(set_code) };
                let stored = shape.stored();
                let width = shape.term().size();
                let head = self.head(at.decoded(&stored), width.as_ref(), |inner| {
                    leaf::write_as_it_is(cx, shape, &inner.at, &reference)
                });
                quote!({ let __word = #head; __s.#set::<#at, #stored>(__word); })
            }
        }
    }

    fn digit(&self, digit: &Digit, number: &Span) -> TokenStream {
        let numbers = self.numbers();
        let carry = (!digit.carry.width.is(0)).then(|| {
            let at = self.part(&digit.carry);
            quote!(let __number = __s.take_low::<#at>(__number);)
        });
        let radix = numbers.wide(&digit.radix);
        let integer = self.at.digit(digit, number, numbers);
        let head = self.head(integer, Some(&digit.width), |inner| inner.write(&digit.nodes));
        quote!(#carry let __number = __number * #radix + #head;)
    }

    /// Binds the variables of element `__index`.
    fn bind_element(&self, array: Option<&Place>) -> Option<TokenStream> {
        let place = array?.child(Place::EACH);
        let array = array?;
        let Kind::Array(element, _) = &self.values.tree.shape_at(array).kind else { return None };
        let array = self.values.var(array);
        let var = self.values.var(&place);
        let parts = self.values.bind(element, &place);
        Some(quote!(let #var = &#array[__index]; #parts))
    }

    fn array(
        &self,
        place: Option<&Place>,
        span: &Span,
        stride: &Num,
        len: &Num,
        nodes: &[Node],
    ) -> TokenStream {
        let at = self.part(span);
        let numbers = self.numbers();
        if let Some((place, Kind::Array(element, _))) =
            place.map(|place| (place, &self.values.tree.shape_at(place).kind))
        {
            if leaf::is_byte_string(element, span, stride, nodes) {
                let var = self.values.var(place);
                return quote!(__rt::ByteString::<#at>::write(#var, __s););
            }
        }
        let (each, arguments) = at.each(stride, numbers);
        let offset = Position::offset(span, &each, stride, &format_ident!("__index"), numbers);
        let word = in_sink(&quote!(__s.element::#arguments(__offset)), &self.moved(each).write(nodes));
        self.each_element(place, len, &offset, &word, &arguments)
    }

    /// The loop that merges each element's `word` into the array, at its `offset`.
    pub(super) fn each_element(
        &self,
        array: Option<&Place>,
        len: &Num,
        offset: &TokenStream,
        word: &TokenStream,
        arguments: &TokenStream,
    ) -> TokenStream {
        let bind = self.bind_element(array);
        let len = self.numbers().size(len);
        quote!({
            let mut __index: __rt::usize = 0;
            while __index < #len { #bind let __offset = #offset; let __word = #word; __s.end_element::#arguments(__offset, __word); __index += 1; }
        })
    }

    fn powers(&self, place: Option<&Place>, span: &Span, powers: &Powers, nodes: &[Node]) -> TokenStream {
        let at = self.part(span);
        let numbers = self.numbers();
        let bind = self.bind_element(place);
        let (_, arguments) = at.each(&powers.spill, numbers);
        let radix = numbers.radix(powers);
        let head = self.head(at.each_digit(powers, numbers), Some(&powers.width), |inner| inner.write(nodes));
        let word =
            in_sink(&quote!(__s.element::#arguments(__index * __radix.spill)), &quote!(__digit = #head;));
        quote!({
            let (__radix, mut __digits) = (&#radix, __rt::Digits::NEW);
            let mut __index = __radix.len;
            while __index > 0 {
                __index -= 1;
                #bind
                let __digit;
                let __word = #word;
                __s.end_element::#arguments(__index * __radix.spill, __word);
                __digits.push::<#at>(__radix, __index, __digit, __s);
            }
        })
    }

    fn choice(&self, choice @ Choice { shape, place, arms, .. }: Choice<'_>) -> TokenStream {
        if let Some(code) = self.by_form(choice) {
            return code;
        }
        let value = self.values.scrutinee(shape, place);
        let arms = arms.iter().enumerate().map(|(index, arm)| {
            let (pattern, bind) = self.values.arm_pattern(shape, place, index);
            let write = self.write(&arm.nodes);
            quote!(#pattern => { #bind #write })
        });
        let plain = quote!(match #value { #(#arms)* });
        (self.generator.strategies.write)(self, choice, &plain).unwrap_or(plain)
    }

    /// Variants of one form share their code, and take their tags from a table.
    fn by_form(&self, choice @ Choice { shape, place, arms, .. }: Choice<'_>) -> Option<TokenStream> {
        let Kind::Adt(adt) = &shape.kind else { return None };
        let own;
        let Forms { key, tags, forms } = match &self.generator.forms {
            Some(forms) if std::ptr::eq(shape, self.generator.cx.tree.shape) => forms,
            _ => {
                own = Forms::new(adt, place, arms)?;
                &own
            }
        };
        let at = self.part(key);
        let value = self.values.scrutinee(shape, place);
        let word = Word::of(&key.width);
        let tags: Vec<Num> = tags.iter().map(|tag| tag.cloned().unwrap_or_else(|| 0.into())).collect();
        let bodies: Vec<TokenStream> =
            forms.iter().map(|form| self.write(form.nodes.iter().copied())).collect();
        if bodies.iter().all(TokenStream::is_empty) {
            // Where the tags are the discriminants, the compiler makes this match a copy.
            let patterns = (0..arms.len()).map(|arm| any_of_variant(adt, arm));
            let tags = tags.iter().map(|tag| word.number(tag, self.numbers()));
            return Some(word.put(&at, &quote!(match #value { #(#patterns => #tags,)* })));
        }
        let cases = forms.iter().zip(bodies).map(|(Form { members, .. }, body)| {
            let places = adt.variants[members[0]].places(&place.child(members[0] as u32));
            let vars: Vec<_> = places.map(|(_, place)| self.values.var(&place)).collect();
            let patterns =
                members.iter().map(|member| variant(adt, *member, vars.iter().map(|var| quote!(#var))));
            let bind = self.values.arm_pattern(shape, place, members[0]).1;
            quote!(#(#patterns)|* => { #bind #body })
        });
        let put = word.put(&at, &self.tag(choice, word, &tags));
        Some(quote!(#put match #value { #(#cases)* }))
    }

    /// Which of `tags` belongs to the arm that the value is. It costs no branch, and a table cannot be
    /// merged into a later `match`.
    pub fn tag(&self, Choice { shape, place, .. }: Choice<'_>, word: Word, tags: &[Num]) -> TokenStream {
        let pattern = |arm| match &shape.kind {
            Kind::Adt(adt) => any_of_variant(adt, arm),
            _ => self.values.arm_pattern(shape, place, arm).0,
        };
        let value = self.values.scrutinee(shape, place);
        let arms = 0..tags.len();
        let patterns = (0..tags.len()).map(pattern);
        let numbers = tags.iter().map(|tag| word.number(tag, self.numbers()));
        if tags.iter().any(|tag| tag.known().is_none()) {
            return quote!((match #value { #(#patterns => #numbers,)* }));
        }
        quote!(({ let __tags: &[#word] = &[#(#numbers),*]; __tags[match #value { #(#patterns => #arms,)* }] }))
    }
}

/// The word that `sink` holds once `body` has written into it.
pub(super) fn in_sink(sink: &TokenStream, body: &TokenStream) -> TokenStream {
    quote!(({ let mut __sink = #sink; { let __s = &mut __sink; #body } __sink.word }))
}
