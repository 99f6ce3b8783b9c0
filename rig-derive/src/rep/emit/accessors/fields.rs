//! The getter and the setters of a field.

use super::direct::Sites;
use super::docs;
use super::methods::{Access, Block, Method, Methods, Owner, home, inferred};
use super::source::Reach;
use crate::generated::gate::gated;
use crate::rep::emit::context::fields::{Named, Occurrence, around, is_always_there};
use crate::rep::emit::context::{Values, defined};
use crate::rep::emit::packing::{Case, Choice, Generator, Goal, Packer, common, require_valid};
use crate::rep::lower::is_inlined;
use crate::rep::lower::shape::{Kind, Shape};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use rig_rep_core::Format;
use rig_rep_core::model::layout::{Node, Place};
use std::collections::HashSet;

/// What the accessors of one field share.
pub struct Accessors<'a> {
    generator: &'a Generator<'a>,
    field: &'a Named<'a>,
    access: Access,
    sites: Option<Sites<'a>>,
    /// Whether every value has the field.
    is_total: bool,
    /// Its type, as the user wrote it where that is in scope.
    ty: TokenStream,
    /// Its type as the derive knows it, which is in error if the user means another by that name.
    meant: TokenStream,
    /// The field's name, where an editor is to go from an accessor.
    pub span: Span,
    docs: TokenStream,
}

/// The keys and the type equalities that a field's accessors need.
fn access(occurrences: &[Occurrence<'_>]) -> Access {
    let first = &occurrences[0].shape.ty;
    let mut seen = HashSet::new();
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

/// Whether an array's length in it is an expression, which may need brackets that the user's tokens lack.
fn has_worked_length(shape: &Shape) -> bool {
    let mut found = false;
    shape.walk(&mut |part| {
        found |= matches!(&part.kind, Kind::Array(_, length) if length.tokens.clone().into_iter().count() > 1)
    });
    found
}

impl<'a> Accessors<'a> {
    pub fn new(generator: &'a Generator<'a>, field: &'a Named<'a>) -> Self {
        let cx = generator.cx;
        let first = &field.occurrences[0];
        let is_total = is_always_there(cx.tree, &field.occurrences);
        let is_gated =
            matches!(first.shape.kind, Kind::Opaque(_)) || cx.lowered.context.assertions.is_empty();
        let meant = if is_gated { first.shape.ty.clone() } else { gated(&first.shape.ty) };
        let sites = Sites::new(generator, field, is_total);
        Self {
            docs: docs::of_field(cx, &field.occurrences, sites.as_ref().and_then(Sites::only)),
            ty: first
                .declared
                .filter(|_| !has_worked_length(first.shape))
                .map_or_else(|| first.shape.ty.clone(), |own| own.ty.to_token_stream()),
            span: first
                .declared
                .filter(|own| matches!(own.member, syn::Member::Named(_)))
                .map_or_else(Span::call_site, |own| own.span),
            meant,
            access: access(&field.occurrences),
            generator,
            field,
            sites,
            is_total,
        }
    }

    fn reach(&self, is_const: bool) -> Reach<'a> {
        Reach { cx: self.generator.cx, is_const, is_free: false }
    }

    fn values(&self) -> Values<'a> {
        Values { only: Some(&self.field.occurrences), ..self.generator.cx.values() }
    }

    fn method(&self, name: Ident, block: Block, returns: TokenStream, body: TokenStream) -> Method<'_> {
        let value =
            matches!(block, Block::Setters | Block::Builders | Block::ConstBuilders).then_some(&self.ty);
        Method {
            name,
            docs: self.docs.clone(),
            access: &self.access,
            block,
            is_const: false,
            value,
            returns,
            body,
        }
    }

    /// Whether it has one type. To convert between spellings takes a trait, which a `const fn` cannot call.
    fn is_uniform(&self) -> bool {
        self.field.occurrences.iter().all(|own| !own.needs_cast)
    }

    fn optional(&self, ty: TokenStream) -> TokenStream {
        if self.is_total { ty } else { quote!(__rt::Option<#ty>) }
    }

    pub fn getter(&self, block: Block) -> Method<'_> {
        let cx = self.generator.cx;
        let ty = &self.meant;
        let is_const = block == Block::ConstGetters;
        let body = cx.numbers.scope(|| {
            if let Some(sites) = self.sites.as_ref().filter(|_| !is_const) {
                return sites.getter(cx, ty, self.is_total);
            }
            let (open, at) = self.reach(is_const).open();
            let unpacker = self.generator.trusting(self.values(), at, Goal::Field);
            let read = unpacker.read(cx.tree.nodes);
            let found = unpacker.found(None, &defined(cx.tree.nodes));
            let result = if self.is_total { cx.trusted(&quote!(__found)) } else { quote!(__found) };
            quote!(#open let mut __found: __rt::Option<#ty> = __rt::None; #read #found #result)
        });
        let name = match self.field.member {
            syn::Member::Named(name) if name.to_string().starts_with("r#") => {
                Ident::new_raw(self.field.name, home(self.field.name, self.span))
            }
            _ => Ident::new(self.field.name, home(self.field.name, self.span)),
        };
        Method {
            is_const: is_const && self.is_uniform(),
            ..self.method(name, block, self.optional(self.ty.clone()), body)
        }
    }

    /// The statements that store `value`. For a field that some variants lack, they end in whether it was there.
    fn store(&self, reach: Reach<'_>, value: &Ident) -> TokenStream {
        let cx = self.generator.cx;
        let ty = &self.meant;
        cx.numbers.scope(|| {
            if let Some(sites) = self.sites.as_ref().filter(|_| !reach.is_const) {
                return sites.setter(cx, ty, self.is_total, value);
            }
            let first = &self.field.occurrences[0];
            let refusal = require_valid(cx, first.shape, &quote!(({ let __v: &#ty = &#value; __v })));
            let packer = self.generator.packer(self.values(), reach.in_place());
            let body = match (!cx.is_converted()).then(|| overwrite(&packer, cx.tree.nodes)).flatten() {
                Some(write) => [reach.prelude(), reach.edit(&write)].into_iter().collect(),
                None => self.rebuild(reach),
            };
            let result = (!self.is_total).then(|| quote!(__new.is_none()));
            quote!(#refusal let mut __new = __rt::Some::<#ty>(#value); #body #result)
        })
    }

    /// Unpacks with the new field in place of the old one, and packs again.
    fn rebuild(&self, reach: Reach<'_>) -> TokenStream {
        let cx = self.generator.cx;
        let (open, at) = reach.open();
        let unpacker = self.generator.trusting(cx.values(), at, Goal::Replace(&self.field.occurrences));
        let ty = &cx.item.ty;
        let read = unpacker.read(cx.tree.nodes);
        let replace = reach.replace();
        let value = unpacker.build(cx.tree.shape, &Place::ROOT, &defined(cx.tree.nodes));
        quote!(let __v: #ty = { #open #read #value }; #replace)
    }

    /// Adds `set_x`, and `with_x` if that has a name.
    pub fn add_setters(&self, methods: &mut Methods<'_>, setter: Ident, builder: Option<Ident>) {
        let cx = self.generator.cx;
        let value = &methods.argument.clone();
        let returns = if self.is_total { quote!(()) } else { quote!(__rt::bool) };
        let bound = methods.add(self.method(
            setter.clone(),
            Block::Setters,
            returns,
            self.store(self.reach(false), value),
        ));
        let Some(name) = builder else { return };
        let keys = &self.access.keys;
        let store = match &bound {
            Some(bound) => quote!(<Self as #bound>::set(&mut __packed, #value)),
            None if keys.is_empty() => quote!(__packed.#setter(#value)),
            None => quote!(__packed.#setter::<#(#keys),*>(#value)),
        };
        self.add_builder(methods, Block::Builders, name.clone(), bound.as_ref(), &store);
        if cx.has_const_builders() {
            let store = match bound.is_none() && self.is_uniform() {
                true => {
                    let store = self.store(Reach { is_free: true, ..self.reach(true) }, value);
                    quote!(({ let __held = &mut __packed.0; #store }))
                }
                false => store,
            };
            self.add_builder(methods, Block::ConstBuilders, name, bound.as_ref(), &store);
        }
    }

    /// Adds a `with_x` that runs `store` on its copy `__packed`. `bound` is that of the setter, if it has one.
    fn add_builder(
        &self,
        methods: &mut Methods<'_>,
        block: Block,
        name: Ident,
        bound: Option<&TokenStream>,
        store: &TokenStream,
    ) {
        let Owner { ty, wrap } = methods.owner(block);
        let returns = self.optional(ty);
        let body = match self.is_total {
            true => quote!(let mut __packed = *self; #store; #wrap(__packed)),
            false => {
                quote!(let mut __packed = *self; if #store { __rt::Some(#wrap(__packed)) } else { __rt::None })
            }
        };
        let docs = &self.docs;
        let docs =
            quote!(#docs #[must_use = "this returns a changed copy, and leaves the original as it is"]);
        let Some(bound) = bound else {
            let is_const = block == Block::ConstBuilders && self.is_uniform();
            methods.add(Method { is_const, docs, ..self.method(name, block, returns, body) });
            return;
        };
        let Access { visibility, keys, .. } = &self.access;
        let extra = is_inlined(&self.ty).then(|| quote!(__V));
        let argument = methods.argument.clone();
        let argument_type = inferred(&self.ty);
        let can_change = methods.can_change(block);
        methods.push(
            block,
            quote! {
                #docs
                #[inline]
                #visibility fn #name<#(#keys,)* #extra>(&self, #argument: #argument_type) -> #returns
                where #can_change Self: #bound { #body }
            },
        );
    }
}

/// Writes the field over its own bits, if it shares them with nothing.
fn overwrite(packer: &Packer<'_>, nodes: &[Node]) -> Option<TokenStream> {
    let values = packer.values;
    let nodes: Vec<&Node> = nodes.iter().filter(|node| values.matters(node)).collect();
    let is_own = |node: &&Node| !node.any(&mut |node| node.place().is_some_and(|place| !values.wants(place)));
    match &nodes[..] {
        [] => Some(quote!()),
        _ if nodes.iter().all(is_own) => {
            let place = defined(nodes.iter().copied()).into_iter().next()?;
            let field = around(values.only?, &place)?;
            let ty = &field.shape.ty;
            let var = values.var(&field.place);
            let bind = values.bind(field.shape, &field.place);
            let value = field.converted(&packer.generator.cx.trusted(&quote!(__new.take())));
            let write = packer.replace(nodes);
            Some(quote!(let #var: &#ty = &#value; #bind #write))
        }
        [Node::Choice { place, arms, direct }] if !values.wants(place) => {
            let choice = Choice { shape: values.tree.shape_at(place), place, arms, direct: *direct };
            let unpacker = packer.generator.trusting(values, packer.at.clone(), Goal::Field);
            let case = |members: Vec<usize>| {
                Some(Case { body: overwrite(packer, &arms[members[0]].nodes)?, arms: members })
            };
            let cases = unpacker.alike(choice).into_iter().map(case).collect::<Option<Vec<_>>>()?;
            Some(common(&cases).unwrap_or_else(|| {
                let selection = unpacker.selection(choice);
                let dispatch = unpacker.dispatch(choice, cases);
                quote!({ let __arm = { let __s = &__s.source(); #selection __arm }; #dispatch })
            }))
        }
        [Node::Frame { at, endian, nodes }] => {
            let mut is_possible = false;
            let write = packer.moved(packer.part(at)).pinned(endian.map(Format::of), true, |inner| {
                overwrite(inner, nodes).inspect(|_| is_possible = true).unwrap_or_default()
            });
            is_possible.then_some(write)
        }
        _ => None,
    }
}
