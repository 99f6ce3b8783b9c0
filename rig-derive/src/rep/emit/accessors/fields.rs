//! The getter and the setters of a field.

use super::direct::Sites;
use super::docs;
use super::methods::{Access, Block, Method, Methods, Owner, inferred};
use super::names::home;
use super::overwrite::overwrite;
use super::source::Reach;
use super::types;
use crate::rep::emit::context::fields::{Named, Occurrence, is_always_there};
use crate::rep::emit::context::{Values, defined};
use crate::rep::emit::packing::{Generator, Goal, require_valid};
use crate::rep::lower::is_inlined;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use rig_rep_core::model::layout::Place;
use rig_rep_core::model::light::Set;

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
    let mut access = Access { visibility: occurrences[0].visibility.clone(), ..Access::default() };
    let mut seen = Set::new();
    for (ty, group) in occurrences.iter().flat_map(|occurrence| &occurrence.keys) {
        if seen.insert(format!("{ty} {group}")) {
            let key = format_ident!("__K{}", access.keys.len());
            access.bounds.push(quote!(#ty: __rt::Sees<#group, #key>));
            access.keys.push(key);
        }
    }

    let first = &occurrences[0].shape.ty;
    for other in occurrences.iter().filter(|other| other.needs_cast) {
        let ty = &other.shape.ty;
        if seen.insert(ty.to_string()) {
            access.bounds.push(quote!(for<'__a> #ty: __rt::Same<#first>));
            access.bounds.push(quote!(for<'__a> #first: __rt::Same<#ty>));
        }
    }
    access
}

impl<'a> Accessors<'a> {
    pub fn new(generator: &'a Generator<'a>, field: &'a Named<'a>) -> Self {
        let cx = generator.cx;
        let first = &field.occurrences[0];
        let is_total = is_always_there(cx.tree, &field.occurrences);
        let meant = types::meant(cx, first.shape);
        let sites = Sites::new(generator, field, is_total);
        let ty = types::written(first.shape, first.declared);
        let span = match first.declared {
            Some(declared) if matches!(declared.member, syn::Member::Named(_)) => declared.span,
            _ => Span::call_site(),
        };
        let docs = docs::of_field(cx, &field.occurrences);
        let access = access(&field.occurrences);
        Self { generator, field, access, sites, is_total, ty, meant, span, docs }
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
        self.field.occurrences.iter().all(|occurrence| !occurrence.needs_cast)
    }

    fn optional(&self, ty: TokenStream) -> TokenStream {
        if self.is_total { ty } else { quote!(__rt::Option<#ty>) }
    }

    pub fn getter(&self, block: Block) -> Method<'_> {
        let cx = self.generator.cx;
        let ty = &self.meant;
        let is_const = block == Block::ConstGetters;
        let body = cx.numbers.scope(&|| {
            if let Some(sites) = self.sites.as_ref().filter(|_| !is_const) {
                return sites.getter(cx, ty, self.is_total);
            }
            let (open, at) = self.reach(is_const).open();
            let unpacker = self.generator.trusting(self.values(), at, Goal::Field);
            let read = unpacker.read(cx.tree.nodes);
            let found = unpacker.found(None, &defined(cx.tree.nodes));
            let result = if self.is_total { cx.trusted(&quote!(__found)) } else { quote!(__found) };
            quote! {
                #open
                let mut __found: __rt::Option<#ty> = __rt::None;
                #read
                #found
                #result
            }
        });

        let span = home(self.field.name, self.span);
        let is_raw =
            matches!(self.field.member, syn::Member::Named(name) if name.to_string().starts_with("r#"));
        let name =
            if is_raw { Ident::new_raw(self.field.name, span) } else { Ident::new(self.field.name, span) };
        Method {
            is_const: is_const && self.is_uniform(),
            ..self.method(name, block, self.optional(self.ty.clone()), body)
        }
    }

    /// The getter again, under a name that no other method hides.
    pub fn second_getter(&self, block: Block, name: Ident) -> Method<'_> {
        let docs = &self.docs;
        let note = format!("\n This reads `{0}`, since `{0}()` may call another method.", self.field.name);
        let docs = quote! {
            #docs
            #[doc = #note]
        };
        Method { name, docs, ..self.getter(block) }
    }

    /// The statements that store `value`. For a field that some variants lack, they end in whether it was
    /// there.
    fn store(&self, reach: Reach<'_>, value: &Ident) -> TokenStream {
        let cx = self.generator.cx;
        let ty = &self.meant;
        cx.numbers.scope(&|| {
            if let Some(sites) = self.sites.as_ref().filter(|_| !reach.is_const) {
                return sites.setter(cx, ty, self.is_total, value);
            }
            let first = &self.field.occurrences[0];
            let reference = quote! {({
                let __v: &#ty = &#value;
                __v
            })};
            let refusal = require_valid(cx, first.shape, &reference);

            let packer = self.generator.packer(self.values(), reach.in_place());
            let in_place = if cx.is_converted() { None } else { overwrite(&packer, cx.tree.nodes) };
            let body = match in_place {
                Some(write) => TokenStream::from_iter([reach.prelude(), reach.edit(&write)]),
                None => self.rebuild(reach),
            };
            let was_there = (!self.is_total).then(|| quote!(__new.is_none()));
            quote! {
                #refusal
                let mut __new = __rt::Some::<#ty>(#value);
                #body
                #was_there
            }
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
        quote! {
            let __v: #ty = {
                #open
                #read
                #value
            };
            #replace
        }
    }

    /// Adds `set_x`, and `with_x` if that has a name.
    pub fn add_setters(&self, methods: &mut Methods<'_>, setter: Ident, builder: Option<Ident>) {
        let cx = self.generator.cx;
        let value = &methods.argument.clone();
        let returns = if self.is_total { quote!(()) } else { quote!(__rt::bool) };
        let body = self.store(self.reach(false), value);
        let bound = methods.add(self.method(setter.clone(), Block::Setters, returns, body));

        let Some(name) = builder else { return };
        let keys = &self.access.keys;
        let store = match &bound {
            Some(bound) => quote!(<Self as #bound>::set(&mut __packed, #value)),
            None if keys.is_empty() => quote!(__packed.#setter(#value)),
            None => quote!(__packed.#setter::<#(#keys),*>(#value)),
        };
        self.add_builder(methods, Block::Builders, name.clone(), bound.as_ref(), &store);
        if cx.has_const_builders() {
            // A `const fn` cannot call the setter, so it has a body of its own.
            let store = if bound.is_none() && self.is_uniform() {
                let store = self.store(Reach { is_free: true, ..self.reach(true) }, value);
                quote! {({
                    let __held = &mut __packed.0;
                    #store
                })}
            } else {
                store
            };
            self.add_builder(methods, Block::ConstBuilders, name, bound.as_ref(), &store);
        }
    }

    /// Adds a `with_x` that runs `store` on its copy `__packed`. `bound` is that of the setter, if it has
    /// one.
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
        let body = if self.is_total {
            quote! {
                let mut __packed = *self;
                #store;
                #wrap(__packed)
            }
        } else {
            quote! {
                let mut __packed = *self;
                if #store { __rt::Some(#wrap(__packed)) } else { __rt::None }
            }
        };
        let docs = &self.docs;
        let docs = quote! {
            #docs
            #[must_use = "this returns a changed copy, and leaves the original as it is"]
        };
        let Some(bound) = bound else {
            let is_const = block == Block::ConstBuilders && self.is_uniform();
            methods.add(Method { is_const, docs, ..self.method(name, block, returns, body) });
            return;
        };
        // It calls the setter through that trait, so it needs no impl of its own.
        let Access { visibility, keys, .. } = &self.access;
        let extra = is_inlined(&self.ty).then(|| quote!(__V));
        let argument = methods.argument.clone();
        let argument_type = inferred(&self.ty);
        let can_change = methods.can_change(block);
        let method = quote! {
            #docs
            #[inline]
            #visibility fn #name<#(#keys,)* #extra>(&self, #argument: #argument_type) -> #returns
            where
                #can_change
                Self: #bound
            {
                #body
            }
        };
        methods.push(block, method);
    }
}
