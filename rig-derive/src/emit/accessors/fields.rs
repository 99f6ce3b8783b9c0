//! The getter and the setter of a field.

use super::direct::Sites;
use super::methods::{Access, Method};
use super::source::{open, prelude};
use crate::emit::codec::{Case, Choice, Codec, Failure, Goal, Writer, admission, common};
use crate::emit::context::fields::{Named, Occurrence, around};
use crate::emit::context::{Position, Values, defined};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use rig_rep_core::Format;
use rig_rep_core::model::layout::{Node, Place};
use std::collections::HashSet;

/// The keys and the type equalities that a field's accessors need.
pub fn access(occurrences: &[Occurrence<'_>]) -> Access {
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

pub fn getter<'m>(
    codec: &Codec<'_>,
    field: &Named<'m>,
    access: &'m Access,
    sites: Option<&Sites<'_>>,
    is_total: bool,
) -> Method<'m> {
    let (cx, ty) = (codec.cx, &field.occurrences[0].shape.ty);
    let body = cx.numbers.scope(|| {
        if let Some(sites) = sites {
            return sites.getter(cx, is_total);
        }
        let ((open, at), values) = (open(cx), Values { only: Some(&field.occurrences), ..cx.values() });
        let reader = codec.trusting(values, at, Goal::Field, Failure::impossible());
        let (read, found) = (reader.read(cx.tree.nodes), reader.found(None, &defined(cx.tree.nodes)));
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
pub fn setter<'m>(
    codec: &Codec<'_>,
    name: Ident,
    field: &Named<'m>,
    access: &'m Access,
    sites: Option<&Sites<'_>>,
    is_total: bool,
) -> Method<'m> {
    let (cx, Occurrence { shape, .. }) = (codec.cx, &field.occurrences[0]);
    let body = cx.numbers.scope(|| {
        if let Some(sites) = sites {
            return sites.setter(cx, is_total);
        }
        let (ty, values) = (&cx.item.ty, Values { only: Some(&field.occurrences), ..cx.values() });
        let writer = codec.writer(values, Position(quote!(__rt::InPlace<#ty>)));
        let body = match cx.design.staged.is_none().then(|| overwrite(&writer, cx.tree.nodes)).flatten() {
            Some(write) => {
                let prelude = prelude(cx);
                quote!(#prelude self.0.edit(#[inline(always)] |__s| { #write });)
            }
            None => rebuild(codec, &field.occurrences),
        };
        let result = (!is_total).then(|| quote!(__new.is_none()));
        // The word of a refused value would read as the catch-all.
        let refusal = cx.tree.takes_refused_words().then(|| admission(cx, shape)).flatten();
        let refusal = refusal.map(|admits| quote!(if !{ let __v = &__value; #admits } { return false; }));
        quote!(#refusal let mut __new = __rt::Some(__value); #body #result)
    });
    Method {
        name,
        access,
        value: Some(&shape.ty),
        returns: if is_total { quote!(()) } else { quote!(__rt::bool) },
        body,
    }
}

/// Writes the field over its own bits, if it shares them with nothing.
fn overwrite(writer: &Writer<'_>, nodes: &[Node]) -> Option<TokenStream> {
    let values = writer.values;
    let nodes: Vec<&Node> = nodes.iter().filter(|node| values.matters(node)).collect();
    let is_own = |node: &&Node| !node.any(&mut |node| node.place().is_some_and(|place| !values.wants(place)));
    match &nodes[..] {
        [] => Some(quote!()),
        _ if nodes.iter().all(is_own) => {
            let place = defined(nodes.iter().copied()).into_iter().next()?;
            let field = around(values.only?, &place)?;
            let (ty, var, bind) =
                (&field.shape.ty, values.var(&field.place), values.bind(field.shape, &field.place));
            let value = field.converted(&quote!(__rt::trusted(__new.take())));
            let (wipe, write) = (writer.wipe(nodes.iter().copied())?, writer.write(nodes));
            Some(quote!(let #var: &#ty = &#value; #bind #wipe #write))
        }
        [Node::Choice { place, arms, direct }] if !values.wants(place) => {
            let choice = Choice { shape: values.tree.shape_at(place), place, arms, direct: *direct };
            let reader = writer.codec.trusting(values, writer.at.clone(), Goal::Field, Failure::impossible());
            let case = |members: Vec<usize>| {
                Some(Case { body: overwrite(writer, &arms[members[0]].nodes)?, arms: members })
            };
            let cases = reader.alike(choice).into_iter().map(case).collect::<Option<Vec<_>>>()?;
            Some(common(&cases).unwrap_or_else(|| {
                let (selection, dispatch) = (reader.selection(choice), reader.dispatch(choice, cases));
                quote!({ let __j = { let __s = &__s.source(); #selection __j }; #dispatch })
            }))
        }
        [Node::Frame { at, endian, nodes }] => {
            let mut is_possible = false;
            let write = writer.moved(writer.part(at)).pinned(endian.map(Format::of), true, |inner| {
                overwrite(inner, nodes).inspect(|_| is_possible = true).unwrap_or_default()
            });
            is_possible.then_some(write)
        }
        _ => None,
    }
}

/// Unpacks with the new field in place of the old one, and packs again.
fn rebuild(codec: &Codec<'_>, occurrences: &[Occurrence<'_>]) -> TokenStream {
    let (cx, (open, at)) = (codec.cx, open(codec.cx));
    let reader = codec.trusting(cx.values(), at, Goal::Replace(occurrences), Failure::impossible());
    let (ty, read, value) = (
        &cx.item.ty,
        reader.read(cx.tree.nodes),
        reader.build(cx.tree.shape, &Place::ROOT, &defined(cx.tree.nodes)),
    );
    quote!(let __v: #ty = { #open #read #value }; self.0.replace(&__v);)
}
