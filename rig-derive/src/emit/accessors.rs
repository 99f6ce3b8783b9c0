//! Getters, setters and tests for the variant, on the packed form.

use super::choice::{Case, common};
use super::fields::{Named, Occurrence, around};
use super::methods::{Access, Method, Methods};
use super::read::defined;
use super::{Emitter, Failure, Focus};
use crate::lower::shape::Kind;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use rig_rep_core::arith::ones;
use rig_rep_core::model::layout::{Arm, Coding, Node, Place};
use std::collections::HashSet;
use syn::ext::IdentExt;

/// A name that no method has yet: getters come first, and a later one gains underscores.
fn claim(mut name: String, taken: &mut HashSet<String>) -> Ident {
    while !taken.insert(name.clone()) {
        name.push('_');
    }
    Ident::new(&name, Span::call_site())
}

fn snake_case(name: &str) -> String {
    let (letters, mut snake): (Vec<char>, _) = (name.chars().collect(), String::new());
    for (index, letter) in letters.iter().enumerate() {
        let (before, after) = (index.checked_sub(1).map(|before| letters[before]), letters.get(index + 1));
        let starts_word = before.is_some_and(|before| {
            before != '_' && (!before.is_uppercase() || after.is_some_and(|after| after.is_lowercase()))
        });
        if letter.is_uppercase() && starts_word {
            snake.push('_');
        }
        snake.extend(letter.to_lowercase());
    }
    snake
}

/// The keys and the type equalities that a field's accessors need.
fn access(occurrences: &[Occurrence<'_>]) -> Access {
    let (first, mut seen) = (&occurrences[0].shape.ty, HashSet::new());
    let keys = occurrences
        .iter()
        .flat_map(|occurrence| &occurrence.keys)
        .filter(|(ty, group)| seen.insert(format!("{ty} {group}")));
    let (names, mut bounds): (Vec<_>, Vec<_>) = keys
        .enumerate()
        .map(|(index, (ty, group))| {
            let key = format_ident!("__K{index}");
            (key.clone(), quote!(#ty: __rt::Sees<#group, #key>))
        })
        .unzip();
    let others = occurrences
        .iter()
        .filter(|other| other.needs_cast)
        .map(|other| &other.shape.ty)
        .filter(|ty| seen.insert(ty.to_string()));
    bounds.extend(
        others.map(|ty| quote!(for<'__a> #ty: __rt::Same<#first>, for<'__a> #first: __rt::Same<#ty>)),
    );
    Access { visibility: occurrences[0].visibility.clone(), keys: names, bounds }
}

impl Emitter<'_> {
    pub(super) fn accessors(&self) -> TokenStream {
        let this = Emitter { failure: Failure::Impossible, ..*self };
        let mut fields = if Node::is_dead(self.nodes) { Vec::new() } else { self.fields() };
        let places: Vec<&Place> = self.all_places();
        fields.iter_mut().for_each(|field| {
            field.occurrences.retain(|own| {
                places
                    .get(places.partition_point(|place| **place < own.place))
                    .is_some_and(|place| place.is_in(&own.place))
            })
        });
        fields.retain(|field| !field.occurrences.is_empty());
        let mut taken: HashSet<String> = fields.iter().map(|field| field.name.into()).collect();
        let mut methods = Methods::default();
        for field in &fields {
            let (access, is_total) =
                (access(&field.occurrences), self.is_always_there(&field.occurrences, 0));
            self.add_method(&mut methods, this.getter(field, &access, is_total));
            if !field.occurrences.iter().any(|occurrence| occurrence.is_guarded) {
                let name =
                    claim(format!("set_{}", field.name.strip_prefix('_').unwrap_or(field.name)), &mut taken);
                self.add_method(&mut methods, this.setter(name, field, &access, is_total));
            }
        }
        this.variant_tests(&mut methods, &mut taken);
        self.fields_type(methods)
    }

    /// The places that have nodes, in order.
    fn all_places(&self) -> Vec<&Place> {
        let (mut places, mut pending) = (Vec::new(), vec![self.nodes]);
        while let Some(nodes) = pending.pop() {
            places.extend(nodes.iter().filter_map(Node::place));
            pending.extend(nodes.iter().flat_map(Node::lists));
        }
        places.sort_unstable();
        places
    }

    /// The span of a field that is one plain leaf of the outermost frame, which most are.
    fn simple(&self, field: &Named<'_>) -> Option<(Ident, TokenStream)> {
        let [Occurrence { place: own, shape, arm: None, .. }] = &field.occurrences[..] else { return None };
        let is_plain = matches!(&shape.kind, Kind::Base(_))
            || matches!(&shape.kind, Kind::Opaque(leaf) if leaf.codec.is_none());
        self.nodes.iter().find_map(|node| match node {
            Node::Leaf { place, at, coding: Coding::Plain }
                if place == own && is_plain && self.design.staged.is_none() =>
            {
                let (offset, width) = (self.size(&at.offset), self.size(&at.width));
                Some((format_ident!("{}", if at.absolute { "abs" } else { "seq" }), quote!(#offset, #width)))
            }
            _ => None,
        })
    }

    fn getter<'m>(&self, field: &Named<'m>, access: &'m Access, is_total: bool) -> Method<'m> {
        let this = Emitter { focus: Focus::Only(&field.occurrences), ..*self };
        let ty = &field.occurrences[0].shape.ty;
        let body = self.numbered(|| {
            if let Some((method, span)) = self.simple(field) {
                return quote!(self.0.#method(#span));
            }
            let (open, read, found) =
                (self.open_source(), this.read(self.nodes), this.found(None, &defined(self.nodes)));
            let result = if is_total { quote!(__rt::trusted(__found)) } else { quote!(__found) };
            quote!(#open let mut __found: __rt::Option<#ty> = __rt::None; #read #found #result)
        });
        let name = match field.member {
            syn::Member::Named(name) if name.to_string().starts_with("r#") => {
                Ident::new_raw(field.name, Span::call_site())
            }
            _ => Ident::new(field.name, Span::call_site()),
        };
        let returns = if is_total { ty.clone() } else { quote!(__rt::Option<#ty>) };
        Method { name, access, value: None, returns, body }
    }

    /// For a field that some variants lack, it says whether the value was stored.
    fn setter<'m>(&self, name: Ident, field: &Named<'m>, access: &'m Access, is_total: bool) -> Method<'m> {
        let ty = &field.occurrences[0].shape.ty;
        let body = self.numbered(|| {
            if let Some((method, span)) = self.simple(field) {
                let method = format_ident!("set_{method}");
                return quote!(self.0.#method(#span, &__value););
            }
            let this = Emitter { focus: Focus::Only(&field.occurrences), ..*self };
            let body =
                match this.overwrite(self.nodes, &field.occurrences).filter(|_| self.design.staged.is_none())
                {
                    Some(write) => quote!(self.0.edit(#[inline(always)] |__s, __f| { #write });),
                    None => self.rebuild(&field.occurrences),
                };
            let result = (!is_total).then(|| quote!(__new.is_none()));
            // The word of a refused value would read as the catch-all.
            let refusal = self.admission(field.occurrences[0].shape).filter(|_| self.takes_refused_words());
            let refusal = refusal.map(|admits| quote!(if !{ let __v = &__value; #admits } { return false; }));
            quote!(#refusal let mut __new = __rt::Some(__value); #body #result)
        });
        Method {
            name,
            access,
            value: Some(ty),
            returns: if is_total { quote!(()) } else { quote!(__rt::bool) },
            body,
        }
    }

    /// Writes the field over its own bits, if it shares them with nothing.
    fn overwrite(&self, nodes: &[Node], occurrences: &[Occurrence<'_>]) -> Option<TokenStream> {
        let nodes: Vec<&Node> = nodes.iter().filter(|node| self.matters(node)).collect();
        let is_own =
            |node: &&Node| !node.any(&mut |node| node.place().is_some_and(|place| !self.wants(place)));
        match &nodes[..] {
            [] => Some(quote!()),
            _ if nodes.iter().all(is_own) => {
                let place = defined(nodes.iter().copied()).into_iter().next()?;
                let field = around(occurrences, &place)?;
                let (ty, var, bind) =
                    (&field.shape.ty, self.var(&field.place), self.bind(field.shape, &field.place));
                let value = field.converted(&quote!(__rt::trusted(__new.take())));
                let (wipe, write) =
                    (self.wipe(nodes.iter().copied())?, nodes.iter().map(|node| self.write_node(node)));
                Some(quote!(let #var: &#ty = &#value; #bind #wipe #(#write)*))
            }
            [Node::Choice { place, arms, direct }] if !self.wants(place) => {
                let case = |members: Vec<usize>| {
                    let body = self.overwrite(&arms[members[0]].nodes, occurrences)?;
                    Some(Case { arms: members, body: quote!({ #body }) })
                };
                let cases = self.alike(place, arms).into_iter().map(case).collect::<Option<Vec<_>>>()?;
                Some(common(&cases).unwrap_or_else(|| {
                    let (index, dispatch) = (self.select(arms, *direct).index, self.dispatch(arms, cases));
                    quote!({ let __j = #index; #dispatch })
                }))
            }
            [Node::Frame { at, endian, nodes }] => {
                Some(self.in_sink_frame(at, *endian, &self.overwrite(nodes, occurrences)?))
            }
            _ => None,
        }
    }

    /// Clears every bit that the nodes account for.
    pub(super) fn wipe<'n>(&self, nodes: impl IntoIterator<Item = &'n Node>) -> Option<TokenStream> {
        let mut code = TokenStream::new();
        for node in nodes {
            let (spans, mask) = match node {
                Node::Live(_) => continue,
                // The arms all take the same bits, but the numbers of one without values mean nothing.
                Node::Choice { arms, .. } => {
                    code.extend(
                        self.wipe(
                            &arms
                                .iter()
                                .find(|Arm { nodes, .. }| !matches!(nodes[..], [Node::Live(_), ..]))?
                                .nodes,
                        )?,
                    );
                    continue;
                }
                Node::Flag { at, bit, .. } => (vec![at], Some(1 << bit)),
                Node::Fixed { at, mask, .. } => {
                    (vec![at], at.width.known().map(|width| mask & ones(width as usize)))
                }
                Node::Leaf { at, .. }
                | Node::Padding { at, .. }
                | Node::Array { at, .. }
                | Node::Frame { at, .. }
                | Node::Powers { at, .. } => (vec![at], None),
                Node::Scatter { pieces, .. } => (pieces.iter().map(|piece| &piece.at).collect(), None),
                Node::Number { at, digits, .. } => {
                    (digits.iter().flat_map(|digit| [&digit.low, &digit.carry]).chain([at]).collect(), None)
                }
            };
            for frame in spans.into_iter().map(|span| self.frame(span)) {
                code.extend(mask.map_or_else(
                    || quote!(__s.wipe(#frame);),
                    |mask: u128| quote!(__s.merge(#frame, #mask, 0);),
                ));
            }
        }
        Some(code)
    }

    /// Unpacks with the new field in place of the old one, and packs again.
    fn rebuild(&self, occurrences: &[Occurrence<'_>]) -> TokenStream {
        let this = Emitter { focus: Focus::Replace(occurrences), ..*self };
        let (ty, open, read) = (&self.item.ty, self.open_source(), this.read(self.nodes));
        let value = this.build(self.shape, &Place::ROOT, &defined(self.nodes));
        quote!(let __v: #ty = { #open #read #value }; self.0.replace(&__v);)
    }

    fn variant_tests(&self, methods: &mut Methods, taken: &mut HashSet<String>) {
        let (Kind::Adt(adt), true) = (&self.shape.kind, self.item.is_enum) else { return };
        let body = self.numbered(|| {
            self.variant_index(self.nodes).map_or_else(TokenStream::new, |index| {
                let open = self.open_source();
                quote!(#open #index)
            })
        });
        if body.is_empty() {
            return;
        }
        let (which, returns) = (claim("__variant".into(), taken), quote!(__rt::u32));
        self.add_method(
            methods,
            Method { name: which.clone(), access: &Access::default(), value: None, returns, body },
        );
        for (arm, variant) in adt.variants.iter().enumerate() {
            let name = claim(format!("is_{}", snake_case(&variant.name.unraw().to_string())), taken);
            let index = if variant.is_catch_all() { adt.variants.len() } else { arm } as u32;
            methods
                .getters
                .extend(quote!(#[inline] pub fn #name(&self) -> __rt::bool { self.#which() == #index }));
        }
    }

    fn variant_index(&self, nodes: &[Node]) -> Option<TokenStream> {
        let is_root = |node: &Node| matches!(node, Node::Choice { place, .. } if *place == Place::ROOT);
        match nodes.iter().find(|node| node.any(&mut |node| is_root(node)))? {
            node @ Node::Choice { arms, direct, .. } if is_root(node) => {
                Some(self.select(arms, *direct).index)
            }
            Node::Frame { at, endian: None, nodes } => {
                let (frame, index) = (self.frame(at), self.variant_index(nodes)?);
                Some(quote!({ let __f = #frame; #index }))
            }
            _ => {
                let Kind::Adt(adt) = &self.shape.kind else { return None };
                let arms = adt.variants.iter().zip(0u32..).map(|(variant, arm)| {
                    let pattern = Self::variant(adt, arm as usize, variant.fields.iter().map(|_| quote!(_)));
                    quote!(#pattern => #arm,)
                });
                Some(quote!(match self.0.value() { #(#arms)* }))
            }
        }
    }

    /// `Known`, which keeps a catch-all from holding another variant's code.
    pub(super) fn catch_all(&self) -> Option<TokenStream> {
        let Kind::Adt(adt) = &self.shape.kind else { return None };
        let raw = Self::stored(&adt.variants.iter().find(|variant| variant.is_catch_all())?.fields[0].shape);
        let ty = &self.item.ty;
        let mut choice = None;
        self.nodes.iter().any(|node| {
            node.any(&mut |node| {
                choice =
                    matches!(node, Node::Choice { place, .. } if *place == Place::ROOT).then(|| node.clone());
                choice.is_some()
            })
        });
        let Node::Choice { arms, direct, .. } = choice? else { return None };
        let body = self.numbered(|| {
            if direct {
                let tags = self.design.tags.iter().map(|tag| self.wide(tag));
                return quote!(false #(|| __x == __rt::slice(#tags, 0, <#raw as __rt::Rep>::BITS))*);
            }
            let (index, miss) = (self.select(&arms, direct).index, arms.len() as u32);
            quote!(let (__s, __f) = (&__rt::Word(__x), __rt::Frame::raw(<#ty as __rt::Rep>::LAYOUT, true)); (#index) != #miss)
        });
        let head = self.implement(&quote!(__rt::Known<#raw> for #ty));
        Some(quote!(#[doc(hidden)] #head { #[inline] fn is_known(__x: __rt::u128) -> __rt::bool { #body } }))
    }
}
