//! Code that finds which arm of a choice some bits belong to.

use super::{Checks, Goal, Unpacker};
use crate::rep::emit::context::{Values, Word, any_of_variant, literal, live_catch_all, nodes_of};
use crate::rep::emit::packing::Choice;
use crate::rep::emit::packing::lookup::{Candidate, fixed_by_all, groups, lookup, telling};
use crate::rep::emit::packing::ranges::by_ranges;
use crate::rep::lower::shape::ShapeKind;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::Num;
use rig_rep_core::model::layout::{Arm, Node, Place, Role, Span};
use rig_rep_core::model::light::PushAll;
use rig_rep_core::shared::arith::ones;

/// One choice being decided.
struct Selector<'a> {
    unpacker: &'a Unpacker<'a>,
    choice: Choice<'a>,
    /// Whether a miss must be noticed: where the bits are checked, or a catch-all takes it.
    strict: TokenStream,
}

/// How deeply lists nest in the nodes. It is less for each trial inside another.
fn height(nodes: &[Node]) -> usize {
    let mut tallest = 0;
    for node in nodes {
        for list in node.lists() {
            tallest = tallest.max(height(list) + 1);
        }
    }
    tallest
}

/// The span, the mask and the value of a tag that the macro knows.
pub(super) fn known_tag(node: &Node) -> Option<(&Span, u128, u128)> {
    match node {
        Node::Fixed { at, mask, value, role: Role::Tag } => Some((at, *mask, value.known()?)),
        _ => None,
    }
}

/// The arms that a tag can select, with their indices.
fn selectable(arms: &[Arm]) -> impl Iterator<Item = (usize, &Arm)> {
    arms.iter().enumerate().filter(|(_, arm)| (arm.is_live() || arm.is_reserved()) && !arm.catch_all)
}

/// Where an arm's tag lies and its ranges, if it has several. They alone select it in a direct choice.
pub(super) fn several_tags(nodes: &[Node]) -> Option<(&Span, &[[Num; 2]])> {
    match own_tag(nodes)? {
        Node::Fixed { at, role: Role::Tags(ranges), .. } => Some((at, ranges)),
        _ => None,
    }
}

/// The span of the tags that a selection checks in full, in the arms that have one tag.
pub(super) fn key_of(arms: &[Arm]) -> Option<&Span> {
    let mut single = selectable(arms).filter(|(_, arm)| several_tags(&arm.nodes).is_none());
    single.find_map(|(_, arm)| known_tag(own_tag(&arm.nodes)?)).map(|(span, ..)| span)
}

/// The first node that selects an arm. Any others may be tags inside its payload.
fn own_tag(nodes: &[Node]) -> Option<&Node> {
    nodes.iter().find(|node| node.selects())
}

impl Unpacker<'_> {
    /// Statements that make `__arm` the index of the arm, or the number of arms if it is none but a
    /// catch-all. Where the arms are tried in turn, `__best` is then the best reason against them.
    pub fn selection(&self, choice @ Choice { shape, arms, direct, .. }: Choice<'_>) -> TokenStream {
        let cx = self.generator.cx;
        let is_root = choice.is_of_item(cx);
        let best = (!direct).then(|| quote!(let __best = &mut __rt::Fault::none();));
        let mut index = if is_root && self.generator.has_variant_fn() {
            let ty = &cx.item.ty;
            let fault = if direct { quote!(__e) } else { quote!(__best) };
            let at = if matches!(self.goal, Goal::Check) { self.at.unvalidated() } else { self.at.clone() };
            let function = if cx.is_const() {
                quote!(<#ty>::__const_variant)
            } else {
                quote!(<#ty as __rt::Rep>::__variant)
            };
            quote!(#function::<#at>(__s, #fault))
        } else {
            self.index(choice)
        };
        let reads_one_field = matches!(self.goal, Goal::Field | Goal::Replace(_));
        if reads_one_field && !direct {
            // A catch-all for whole words also takes those whose fields are refused.
            if let (ShapeKind::Adt(adt), Some(catch_all)) = (&shape.kind, live_catch_all(arms)) {
                let pattern = any_of_variant(adt, catch_all);
                let miss = arms.len() as u32;
                index = quote!(if let #pattern = __whole { #miss } else { #index });
            }
        }
        let root_arm = is_root.then(|| quote!(let __root_arm = __arm;));
        quote! {
            #best
            let __arm: __rt::u32 = #index;
            #root_arm
        }
    }

    /// The expression for that index.
    pub(in crate::rep::emit::packing) fn index(
        &self,
        choice @ Choice { arms, .. }: Choice<'_>,
    ) -> TokenStream {
        let strict = if choice.has_catch_all() { quote!(true) } else { self.is_checked() };
        let is_by_ranges = choice.direct && !choice.has_catch_all() && arms.iter().all(Arm::is_live);
        if let Some((key, index)) = by_ranges(arms, &strict).filter(|_| is_by_ranges) {
            let bits = Word::of(&key.width).max(Word::U32).get(&self.part(key));
            return quote! {{
                let __key = #bits;
                #index
            }};
        }

        let key = key_of(arms);
        let width = key.and_then(|key| key.width.known()).unwrap_or(128);
        // An arm with several tags is tested first, which leaves the others their switch or their table.
        let mut candidates = Vec::new();
        let mut ranged = TokenStream::new();
        for (index, arm) in selectable(arms) {
            match several_tags(&arm.nodes) {
                Some((at, ranges)) if choice.direct => {
                    let is_listed = self.is_among(at, ranges);
                    let index = literal(index as u128);
                    ranged.extend(quote!(if #is_listed { #index } else));
                }
                _ => candidates.push(candidate(index, arm, key, width)),
            }
        }
        let tests = || Selector { unpacker: self, choice, strict: strict.clone() }.tree(&candidates, 0);
        let index = lookup(&candidates, width, arms.len(), &strict, &tests).unwrap_or_else(tests);
        let load = key.map(|key| {
            // LLVM takes a key for the discriminant or the index that has its type. That turns an enum
            // without fields into arithmetic, but it would merge the arms of any other, which a `match` then
            // cannot join.
            let has_fields = nodes_of(arms).iter().any(|node| node.place().is_some());
            let word = match width {
                ..=8 if has_fields => Word::U16,
                ..=8 => Word::of(&key.width),
                _ => Word::of(&key.width).max(Word::U32),
            };
            let bits = word.get(&self.part(key));
            quote!(let __key = #bits;)
        });
        quote! {
            #ranged {
                #load
                #index
            }
        }
    }
}

/// An arm, with what its tags fix of a key of so many bits.
fn candidate(index: usize, arm: &Arm, key: Option<&Span>, width: u128) -> Candidate {
    let mut candidate = Candidate { index, mask: 0, value: 0 };
    for (span, mask, value) in arm.nodes.iter().filter_map(known_tag) {
        if Some(span) == key {
            candidate.mask |= mask & ones(width as usize);
            candidate.value |= value;
        }
    }
    candidate
}

impl Selector<'_> {
    fn miss(&self) -> proc_macro2::Literal {
        literal(self.choice.arms.len() as u128)
    }

    /// Switches on the bits that tell the candidates apart. `decided` bits are known to match.
    fn tree(&self, candidates: &[Candidate], decided: u128) -> TokenStream {
        let bits = if candidates.len() > 1 { telling(candidates) } else { 0 };
        if bits == 0 {
            return self.chain(candidates, decided);
        }
        // Taking in the bits that all agree on spares each case a test of its own.
        let fixed = fixed_by_all(candidates) & !decided;
        let is_one_run = (fixed >> fixed.trailing_zeros()).wrapping_add(1).is_power_of_two();
        let bits = if is_one_run { fixed } else { bits };
        let low = bits.trailing_zeros();
        let miss = self.miss();
        let cases = groups(candidates, bits).into_iter().map(|(value, group)| {
            let value = literal(value >> low);
            let inner = self.tree(&group, decided | bits);
            quote!(#value => #inner,)
        });
        let mask = literal(bits >> low);
        quote! {
            match __key >> #low & #mask {
                #(#cases)*
                _ => #miss
            }
        }
    }

    /// Tests each candidate in turn.
    fn chain(&self, candidates: &[Candidate], decided: u128) -> TokenStream {
        // Reading the last would refuse it as well, but with no regard for the others' reasons.
        let tries_last =
            candidates.len() > 1 && self.unpacker.failure.is_reported() && !self.choice.has_catch_all();
        let strict = &self.strict;
        let mut cases = TokenStream::new();
        let mut otherwise = self.miss();
        for (position, candidate) in candidates.iter().enumerate() {
            let is_last = position + 1 == candidates.len();
            let arm = literal(candidate.index as u128);
            let tests = self.tests(candidate, decided, !is_last || tries_last);
            if tests.is_empty() {
                otherwise = arm;
                break;
            }
            let test = if is_last { quote!(!#strict || (#(#tests)&&*)) } else { quote!(#(#tests)&&*) };
            cases.extend(quote!(_ if #test => #arm,));
        }

        if cases.is_empty() {
            return quote!(#otherwise);
        }
        quote! {
            match () {
                #cases
                _ => #otherwise
            }
        }
    }

    /// What must hold for the bits to be a candidate's. If no tag says, they are tried only if it `may_try`.
    fn tests(
        &self,
        &Candidate { index, mask, value }: &Candidate,
        decided: u128,
        may_try: bool,
    ) -> Vec<TokenStream> {
        let mut tests = Vec::new();
        let undecided = mask & !decided;
        if undecided != 0 {
            let expected = literal(value & undecided);
            let undecided = literal(undecided);
            tests.push(quote!(__key & #undecided == #expected));
        }

        let nodes = &self.choice.arms[index].nodes;
        if !self.choice.direct {
            tests.push_some(may_try.then(|| self.unpacker.trial(self.choice, index)));
        } else if self.choice.has_catch_all() {
            // A wrong tag inside a payload is an error, and leaves the arm's own tag from the catch-all.
            tests.push_some(own_tag(nodes).and_then(|node| self.selector(node, mask != 0)));
        } else {
            tests.push_all(nodes.iter().filter_map(|node| self.selector(node, mask != 0)));
        }
        tests
    }

    /// The test for a tag or a range of codes, unless the key has covered it.
    fn selector(&self, node: &Node, has_key: bool) -> Option<TokenStream> {
        let unpacker = self.unpacker;
        let numbers = self.unpacker.numbers();
        match node {
            Node::Fixed { at, mask, value, role: Role::Tag } if !has_key || value.known().is_none() => {
                let differs = unpacker.differs(at, *mask, value);
                Some(quote!(!(#differs)))
            }
            Node::Number { at, bias, digits, selects: true } => {
                let at = unpacker.part(at);
                let bias = numbers.wide(bias);
                let limit = numbers.wide(&digits.first()?.limit);
                Some(quote!((__s.above::<#at>(#bias) < #limit)))
            }
            _ => None,
        }
    }
}

impl Unpacker<'_> {
    /// Whether the bits are well formed for an arm. The checker has proved that at most one arm's are.
    pub(super) fn trial(&self, choice: Choice<'_>, index: usize) -> TokenStream {
        let arms = choice.arms;
        let label = syn::Lifetime::new(
            &format!("'__trial{}", height(&arms[index].nodes)),
            proc_macro2::Span::call_site(),
        );
        let at = &self.at;
        let is_untagged =
            self.generator.cx.item.attributes.untagged.is_some() && *choice.place == Place::ROOT;
        let prefer = if is_untagged { quote!(prefer_untagged) } else { quote!(prefer) };
        let keep = self.failure.is_reported().then(|| quote!(__best.#prefer::<#at>(__e);));
        let failure = self.in_arm(choice, &[index]).failure.trial(quote!(break #label false));
        let values = Values { only: None, ..self.values };
        let check = Unpacker { values, goal: Goal::Check, checks: Checks::All, failure, ..self.clone() }
            .read(&arms[index].nodes);
        let is_well_formed = quote! {({
            let __e = &mut __rt::Fault::none();
            (#label: { #check true }) || { #keep false }
        })};
        // An arm that has no values takes no room, so its fields would lie on other bits.
        let [Node::Live(live), ..] = &arms[index].nodes[..] else { return is_well_formed };
        let live = self.numbers().numeral(live);
        quote!((<#live as __rt::Numeral>::VALUE != 0 && #is_well_formed))
    }
}
