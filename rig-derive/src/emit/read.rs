//! Code that unpacks. It decides only whether the bits are good: the reason is found elsewhere.

use super::fields::around;
use super::write::word_for;
use super::{Emitter, Failure, Focus, Mode, format_tokens};
use crate::lower::shape::{Kind, Shape};
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::Format;
use rig_rep_core::model::Num;
use rig_rep_core::model::layout::{Arm, Coding, Digit, Node, Place, Powers, Role, Span};

/// The places whose variables a list of nodes defines for the code after it.
pub fn defined<'n>(nodes: impl IntoIterator<Item = &'n Node>) -> Vec<Place> {
    let mut places = Vec::new();
    for node in nodes {
        places.extend(node.place().cloned());
        match node {
            // Cases that were moved outwards define the same things in every arm.
            Node::Choice { place, arms, .. } => places.extend(beside(place, arms)),
            Node::Array { .. } | Node::Powers { .. } => {}
            _ => places.extend(defined(node.lists().into_iter().flatten())),
        }
    }
    places
}

/// What the arms of a choice define apart from its own parts.
pub fn beside(place: &Place, arms: &[Arm]) -> Vec<Place> {
    let outside =
        |arm: &Arm| defined(&arm.nodes).into_iter().filter(|other| !other.is_in(place)).collect::<Vec<_>>();
    // An array may be unrolled in one arm only, and is then built there.
    arms.iter().filter(|arm| arm.is_live()).take(8).map(outside).min_by_key(Vec::len).unwrap_or_default()
}

impl Emitter<'_> {
    /// Reads the whole value, as an `Option`.
    pub(super) fn read_value(&self) -> TokenStream {
        if Node::is_dead(self.nodes) {
            return quote!(__rt::None);
        }
        self.numbered(|| {
            let pin = self
                .item
                .attributes
                .format()
                .map(|format| self.pin_source(&quote!(__f), format))
                .or_else(|| self.keep_order());
            let (ty, read, value) = (
                &self.shape.ty,
                self.read(self.nodes),
                self.build(self.shape, &Place::ROOT, &defined(self.nodes)),
            );
            let is_item = std::ptr::eq(self.shape, &self.lowered.shape);
            let validate =
                self.item.attributes.validate.as_ref().filter(|_| is_item).map(
                    |validate| quote!(if __f.is_validated() && !(#validate)(&__v) { return __rt::None; }),
                );
            quote!(#pin #read let __v: #ty = #value; #validate __rt::Some(__v))
        })
    }

    fn pin_source(&self, frame: &TokenStream, format: Format) -> TokenStream {
        let format = format_tokens(format);
        let pinned = if self.mode == Mode::Const {
            quote!(__s.pinned(#frame, #format))
        } else {
            quote!(__rt::Swap::new(&*__s, #frame, #format))
        };
        quote!(let (__o, __f) = #pinned; let __s = &__o;)
    }

    /// Whether the value at `place` is needed.
    pub(super) fn wants(&self, place: &Place) -> bool {
        match self.focus {
            Focus::Only(fields) => around(fields, place).is_some(),
            _ => true,
        }
    }

    /// Whether a node has anything to do with what is needed.
    pub(super) fn matters(&self, node: &Node) -> bool {
        !matches!(self.focus, Focus::Only(_))
            || node.any(&mut |node| node.place().is_some_and(|place| self.wants(place)))
    }

    /// Statements that check the nodes and define their variables.
    pub(super) fn read<'n>(&self, nodes: impl IntoIterator<Item = &'n Node>) -> TokenStream {
        nodes.into_iter().filter(|node| self.matters(node)).map(|node| self.read_node(node)).collect()
    }

    pub(super) fn check(&self, is_bad: &TokenStream) -> TokenStream {
        let fail = self.fail();
        quote!(if __f.checked && #is_bad { #fail; })
    }

    /// Whether fixed bits differ from their value.
    pub(super) fn differs(&self, at: &Span, mask: u128, value: &Num) -> TokenStream {
        let (frame, value) = (self.frame(at), self.wide(value));
        quote!(__s.get(#frame) & #mask != #value)
    }

    fn read_node(&self, node: &Node) -> TokenStream {
        match node {
            Node::Live(live) if live.is(0) => {
                let fail = self.fail();
                quote!(#fail;)
            }
            // A leaf that has no values refuses every read by itself.
            Node::Live(_) | Node::Padding { ignored: true, .. } | Node::Fixed { role: Role::Ignored, .. } => {
                quote!()
            }
            Node::Fixed { at, mask, value, .. } => self.check(&self.differs(at, *mask, value)),
            Node::Padding { at, .. } => {
                let frame = self.frame(at);
                self.check(&quote!(!__s.is_zero(#frame)))
            }
            Node::Leaf { place, at, coding } => self.read_leaf(place, &self.frame(at), *coding),
            Node::Flag { place, at, bit, inverted } => {
                let (var, frame) = (self.var(place), self.frame(at));
                quote!(let #var = (__s.get(#frame) >> #bit & 1 == 1) != #inverted;)
            }
            Node::Choice { place, arms, direct } => self.read_choice(place, arms, *direct),
            Node::Array { place, at, stride, len, nodes } => {
                let element = self.element_frame(at, stride);
                self.read_array(place.as_ref(), at, len, None, &quote!(let __f = #element;), nodes)
            }
            Node::Frame { at, endian, nodes } => {
                let frame = self.frame(at);
                self.scoped(
                    &endian.map_or_else(
                        || quote!(let __f = #frame;),
                        |endian| self.pin_source(&frame, Format::of(endian)),
                    ),
                    nodes,
                )
            }
            Node::Scatter { width, pieces, nodes } => {
                let pieces = pieces
                    .iter()
                    .map(|piece| (self.frame(&piece.at), piece.from))
                    .map(|(frame, from)| quote!(__s.get(#frame) << #from));
                self.scoped(&self.enter_word(width, &quote!(0 #(| #pieces)*)), nodes)
            }
            Node::Number { at, bias, digits, .. } => {
                let limit = digits.first().map(|digit| self.wide(&digit.limit));
                let (frame, bias, digits) =
                    (self.frame(at), self.wide(bias), digits.iter().map(|digit| self.read_digit(digit)));
                quote!(let mut __x = __rt::Number::new(__s.get(#frame).wrapping_sub(#bias), #limit); #(#digits)*)
            }
            Node::Powers { place, at, powers, nodes } => {
                let enter = self.enter_digit(&powers.width, &quote!(__r.low(__f, __i)));
                self.read_array(place.as_ref(), at, &powers.len, Some(powers), &enter, nodes)
            }
        }
    }

    /// Reads nodes after `enter` has changed `__s` or `__f`, which are then restored.
    fn scoped(&self, enter: &TokenStream, nodes: &[Node]) -> TokenStream {
        if Node::is_dead(nodes) || nodes.iter().any(|node| self.matters(node)) {
            let (read, vars) = (
                self.read(nodes),
                defined(nodes)
                    .iter()
                    .filter(|place| self.wants(place))
                    .map(|place| self.var(place))
                    .collect::<Vec<_>>(),
            );
            return quote!(let (#(#vars,)*) = { #enter #read (#(#vars,)*) };);
        }
        quote!()
    }

    /// Makes `__s` the integer `word`.
    fn enter_word(&self, width: &Num, word: &TokenStream) -> TokenStream {
        let (ty, width) = (word_for(width), self.size(width));
        match self.mode {
            Mode::Traits => quote!(let (__s, __f) = (&__rt::Word((#word) as #ty), __f.fresh(#width));),
            Mode::Const => Self::enter_const_word(word, &quote!(__f.fresh(#width))),
        }
    }

    pub(super) fn enter_const_word(word: &TokenStream, frame: &TokenStream) -> TokenStream {
        quote!(let (__w, __f) = (#word, #frame); let __b = __rt::bytes_of(__w, __f); let __s = &__rt::Bytes::new(&__b, __f.format);)
    }

    /// Makes `__s` the integer whose low bits lie at `low` and whose rest is `__d`.
    fn enter_digit(&self, width: &Num, low: &TokenStream) -> TokenStream {
        if self.mode == Mode::Const {
            return self.enter_word(width, &quote!(__s.get(#low) | __rt::shl(__d, #low.bits)));
        }
        let width = self.size(width);
        quote!(let (__s, __f) = (&__rt::Spill::new(&*__s, #low, __d), __f.fresh(#width));)
    }

    fn read_digit(&self, digit: &Digit) -> TokenStream {
        let (radix, limit) = (self.wide(&digit.radix), self.wide(&digit.limit));
        let carry = (!digit.carry.width.is(0)).then(|| {
            let (frame, width) = (self.frame(&digit.carry), self.size(&digit.carry.width));
            quote!(__x.carry(__s.get(#frame), #width);)
        });
        let (check, inner) = (
            self.check(&quote!(!__x.is_below(#limit))),
            self.scoped(&self.enter_digit(&digit.width, &self.frame(&digit.low)), &digit.nodes),
        );
        quote!(#check let __d = __x.take(#radix, #limit); #carry #inner)
    }

    fn read_leaf(&self, place: &Place, frame: &TokenStream, coding: Coding) -> TokenStream {
        let (shape, var, fail) = (self.shape_at(place), self.var(place), self.fail());
        let (ty, stored) = (&shape.ty, Self::stored(shape));
        let twin = || quote!(<<#stored as __rt::Twinned>::Twin>::__const_read);
        let read = match (coding, self.mode) {
            (Coding::Rank, _) => quote!(__rt::char_of_rank(__s.get(#frame), __f.checked)),
            (Coding::Plain, Mode::Traits) => quote!(<#stored as __rt::Rep>::__read(__s, #frame)),
            (Coding::Code, Mode::Traits) => quote!(__rt::read_code::<#stored, _>(__s, #frame)),
            (Coding::Plain, Mode::Const) => {
                let twin = twin();
                quote!(#twin(__s, #frame))
            }
            (Coding::Code, Mode::Const) => {
                let (twin, enter) = (
                    twin(),
                    Self::enter_const_word(
                        &quote!(__w),
                        &quote!(__rt::Frame::stored(<#stored as __rt::Rep>::LAYOUT, false).judged_as(__f)),
                    ),
                );
                quote!((match <#stored as __rt::Rep>::__CODES.decode(__s.get(#frame), __f.checked) {
                    __rt::Some(__w) => { #enter #twin(__s, __f) }
                    __rt::None => __rt::None,
                }))
            }
        };
        let convert = match &shape.kind {
            Kind::Unknown(_) => Some(quote!(let #var: #ty = __rt::Unknown::__assume(#var);)),
            Kind::Opaque(leaf) => leaf.codec.as_ref().map(|codec| quote!(let __rt::Some(#var) = <#codec as __rt::Codec<#ty>>::decode(#var) else { #fail };)),
            _ => None,
        };
        quote!(let __rt::Some(#var) = #read else { #fail }; #convert)
    }

    /// `enter` moves from the array's frame to element `__i`, whose digit is `__d` if it has one.
    fn read_array(
        &self,
        place: Option<&Place>,
        at: &Span,
        len: &Num,
        powers: Option<&Powers>,
        enter: &TokenStream,
        nodes: &[Node],
    ) -> TokenStream {
        let (frame, len, fail) = (self.frame(at), self.size(len), self.fail());
        let start = powers
            .map(|powers| self.radix(powers))
            .map(|radix| quote!(let (__r, mut __g) = (&#radix, __rt::Digits::NEW);));
        let end = powers.map(|_| self.check(&quote!(!__g.valid)));
        let digit = powers.map_or(quote!(0u128), |_| {
            quote!({
                if __r.starts_block(__i) {
                    let (__l, __x) = __r.block(__f, __i);
                    __g.start(__s.get(__l), __x);
                }
                __g.pull(__r, __i)
            })
        });
        let each = |body: TokenStream| quote!(let mut __i: __rt::usize = 0; while __i < #len { { let __d = #digit; #body } __i += 1; });
        let Some((place, shape @ Shape { kind: Kind::Array(element, length), .. })) =
            place.map(|place| (place, self.shape_at(place)))
        else {
            let read = self.read(nodes);
            let each = each(quote!(#enter #read));
            return quote!({ let __f = #frame; #start #each #end });
        };
        let inner = Emitter {
            failure: if self.mode == Mode::Const { self.failure } else { Failure::ReturnNone },
            ..*self
        };
        let (var, ty, read) = (self.var(place), &shape.ty, inner.read(nodes));
        let value =
            (!Node::is_dead(nodes)).then(|| inner.build(element, &place.child(Place::EACH), &defined(nodes)));
        let array = match (self.mode, value) {
            (Mode::Traits, None) => {
                quote!(let __rt::Some(__a) = __rt::read_array(__f.checked, |_| (), |()| __rt::None) else { #fail };)
            }
            (Mode::Traits, Some(value)) => quote! {
                let __a = __rt::read_array(__f.checked, #[inline(always)] |__i| (__i, #digit), #[inline(always)] |(__i, __d)| { #enter #read __rt::Some(#value) });
                let __rt::Some(__a) = __a else { #fail };
            },
            (Mode::Const, _) if length.num.is(0) => quote!(let __a: #ty = [];),
            // Its elements have no values, so it has one only if it is empty.
            (Mode::Const, None) => quote!(let __rt::Some(&__a) = <[_]>::first_chunk(&[]) else { #fail };),
            // Without closures, an array starts as copies of something: its first element, if it has one.
            (Mode::Const, Some(value)) => {
                let (count, each) = (&length.tokens, each(quote!(#enter #read __a[__i] = #value;)));
                let mut copies = quote!([{ let (__i, __d, __f) = (0usize, 0u128, __f.unchecked()); #enter #read #value }; #count]);
                if length.num.known().is_none() {
                    copies = quote!(match <[_]>::first_chunk(&[]) { __rt::Some(&__a) => __a, __rt::None => #copies });
                }
                quote!(let mut __a: #ty = #copies; #each)
            }
        };
        quote!(let #var: #ty = { let __f = #frame; #start #array #end __a };)
    }
}
