//! The getter of a variant's payload, for the variants whose fields have no getters of their own.

use super::direct::{method_at, span_among};
use super::methods::{Access, Block, Methods};
use super::names::{claim, claim_for_variant};
use super::source::Reach;
use super::types;
use super::variants::{Index, Indices, number};
use crate::rep::emit::context::fields::is_stored;
use crate::rep::emit::context::{defined, has_place};
use crate::rep::emit::packing::{Generator, Goal};
use crate::rep::lower::shape::{Adt, Shape, ShapeKind, Variant};
use crate::syntax::attributes::Permission;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use rig_rep_core::model::layout::{Digit, Node, Place};
use rig_rep_core::model::light::{Gather, Map, Set};
use syn::Member;

/// Some fields of one variant.
pub struct Payload<'a> {
    pub generator: &'a Generator<'a>,
    pub adt: &'a Adt,
    pub arm: usize,
    /// Their indices.
    pub fields: &'a [usize],
}

/// A field, and where it is in the value.
type PlacedField<'a> = (&'a Shape, &'a Place);

/// Adds `as_foo` for each variant `Foo` that needs it. `getters` are the fields that have one.
pub fn getters(
    generator: &Generator<'_>,
    indices: &Indices,
    getters: &Set<&str>,
    methods: &mut Methods<'_>,
    taken: &mut Set<String>,
) {
    let tree = generator.cx.tree;
    let ShapeKind::Adt(adt) = &tree.shape.kind else { return };
    let Some(arms) = tree.variant_arms() else { return };

    // Variants of one form share a body, since an instruction set has hundreds.
    let mut first_of_form = (0..arms.len()).collect_vec();
    for form in generator.forms.iter().flat_map(|forms| &forms.forms) {
        for &member in &form.members {
            first_of_form[member] = form.members[0];
        }
    }

    let mut groups = Map::new();
    for (arm, variant) in adt.variants.iter().enumerate() {
        let fields = readable_fields(variant);
        let lacks_getter = |&index: &usize| {
            let field = &variant.fields[index];
            matches!(field.member, Member::Unnamed(_)) || !getters.contains(&field.name.as_str())
        };
        if arms[arm].is_live() && fields.iter().any(lacks_getter) {
            let name = claim_for_variant("as", &variant.name, taken);
            groups.get_or_insert((first_of_form[arm], fields), Vec::new()).push((arm, name));
        }
    }

    for ((_, fields), members) in groups.into_sorted() {
        let payload = Payload { generator, adt, arm: members[0].0, fields: &fields };
        let is_shared = members.len() > 1;
        let helper = is_shared.then(|| claim(format!("__payload{}", payload.arm), Span::call_site(), taken));
        for (block, index) in indices {
            // Only an enum without fields has none.
            let Some(index) = index else { continue };
            let Some(helper) = &helper else {
                payload.add_getter(methods, *block, &members[0].1, index);
                continue;
            };
            payload.add_helper(methods, *block, helper, index);
            for (arm, name) in &members {
                let number = number(adt, *arm);
                let member = Payload { arm: *arm, ..payload };
                methods.push(*block, member.method(*block, name, &quote!(Self::#helper(self, #number))));
            }
        }
    }
}

/// The indices of the fields that could have a getter.
fn readable_fields(variant: &Variant) -> Vec<usize> {
    let is_readable = |&index: &usize| {
        let field = &variant.fields[index];
        is_stored(&field.shape) && field.permission != Permission::WriteOnly
    };
    (0..variant.fields.len()).filter(is_readable).collect_vec()
}

/// One part alone, or else the tuple of them.
fn one_or_tuple(parts: &[TokenStream]) -> TokenStream {
    if let [only] = parts { only.clone() } else { quote!((#(#parts),*)) }
}

impl Payload<'_> {
    fn ty(&self) -> TokenStream {
        let declared = &self.generator.cx.item.variants[self.arm].fields;
        let lowered = &self.adt.variants[self.arm].fields;
        let written = |&index: &usize| types::written(&lowered[index].shape, Some(&declared[index]));
        one_or_tuple(&self.fields.iter().map_to_vec(written))
    }

    /// The expression that reads the fields from bits which are this variant.
    pub fn read(&self, reach: Reach<'_>) -> TokenStream {
        let cx = self.generator.cx;
        let all = self.adt.variants[self.arm].places(&Place::ROOT.child(self.arm as u32)).collect_vec();
        let fields = self.fields.iter().map_to_vec(|&index| (&all[index].0.shape, &all[index].1));
        let is_wanted = |place: &Place| fields.iter().any(|(_, field)| place.is_in(field));
        let nodes = in_variant(cx.tree.nodes, self.arm, &is_wanted);
        cx.numbers.scope(&|| {
            self.read_directly(reach, &fields, &nodes).unwrap_or_else(|| self.unpack(reach, &fields, &nodes))
        })
    }

    /// The same by the runtime's methods, which are quicker to compile, if each field is a plain leaf.
    fn read_directly(
        &self,
        reach: Reach<'_>,
        fields: &[PlacedField<'_>],
        nodes: &[Node],
    ) -> Option<TokenStream> {
        let cx = self.generator.cx;
        if reach.is_const || cx.is_converted() {
            return None;
        }
        let held = reach.held();
        let mut values = Vec::new();
        for (shape, place) in fields {
            let method = method_at(cx, "", &types::meant(cx, shape), span_among(nodes, place, shape)?);
            values.push(quote!(#held.#method()));
        }
        Some(one_or_tuple(&values))
    }

    fn unpack(&self, reach: Reach<'_>, fields: &[PlacedField<'_>], nodes: &[Node]) -> TokenStream {
        let cx = self.generator.cx;
        let (source, at) = reach.source();
        let unpacker = self.generator.trusting(cx.values(), at, Goal::Value);
        let read = unpacker.read(nodes);
        let defined = defined(nodes);
        let ty = one_or_tuple(&fields.iter().map_to_vec(|(shape, _)| types::meant(cx, shape)));
        let value =
            one_or_tuple(&fields.iter().map_to_vec(|(shape, place)| unpacker.build(shape, place, &defined)));
        quote! {{
            let __e = &mut __rt::Fault::none();
            #source
            #read
            let __payload: #ty = #value;
            __payload
        }}
    }

    /// The same for a method of `block`, which may have to call a body that is out of line. It `is_free`
    /// if it has `__packed` and `__held` in place of `self`.
    fn read_in(&self, methods: &mut Methods<'_>, block: Block, is_free: bool) -> TokenStream {
        let reach = Reach { cx: self.generator.cx, is_const: block == Block::ConstGetters, is_free };
        if !methods.are_out_of_line() {
            return self.read(reach);
        }
        let body = self.read(Reach { is_free: false, ..reach });
        let bound = methods.implement(&Access::default(), None, &self.ty(), &body);
        let fields = if is_free { quote!(__packed) } else { quote!(self) };
        quote!(<Self as #bound>::get(#fields))
    }

    /// Adds the getter of a variant that shares no body.
    fn add_getter(&self, methods: &mut Methods<'_>, block: Block, name: &Ident, index: &Index) {
        let test = index.is(self.adt, self.arm);
        let read = self.read_in(methods, block, false);
        methods.push(
            block,
            self.method(block, name, &quote!(if #test { __rt::Some(#read) } else { __rt::None })),
        );
    }

    /// Adds the body for all variants of its form, which is given the number of one. It takes no `self`, so
    /// that an editor does not offer it.
    fn add_helper(&self, methods: &mut Methods<'_>, block: Block, name: &Ident, index: &Index) {
        let ty = self.ty();
        let constness = (block == Block::ConstGetters).then(|| quote!(const));
        let index = index.of(&quote!(__packed));
        let read = self.read_in(methods, block, true);
        let function = quote! {
            #[inline]
            #constness fn #name(__packed: &Self, __wanted: __rt::u32) -> __rt::Option<#ty> {
                let __held = &__packed.0;
                if #index == __wanted { __rt::Some(#read) } else { __rt::None }
            }
        };
        methods.push(block, function);
    }

    fn method(&self, block: Block, name: &Ident, body: &TokenStream) -> TokenStream {
        let ty = self.ty();
        let constness = (block == Block::ConstGetters).then(|| quote!(const));
        quote! {
            #[inline]
            pub #constness fn #name(&self) -> __rt::Option<#ty> {
                #body
            }
        }
    }
}

/// The nodes for the wanted parts of one variant, in whatever is around the item's own choice.
fn in_variant(nodes: &[Node], arm: usize, is_wanted: &dyn Fn(&Place) -> bool) -> Vec<Node> {
    let inside = |nodes: &[Node]| in_variant(nodes, arm, is_wanted);
    let mut kept = Vec::new();
    for node in nodes {
        match node {
            Node::Choice { place, arms, .. } if *place == Place::ROOT => {
                kept.extend(arms[arm].nodes.iter().filter(|node| has_place(node, is_wanted)).cloned());
            }
            Node::Frame { at, endian, nodes } => {
                kept.push(Node::Frame { at: at.clone(), endian: *endian, nodes: inside(nodes) });
            }
            Node::Scatter { width, pieces, nodes } => {
                kept.push(Node::Scatter {
                    width: width.clone(),
                    pieces: pieces.clone(),
                    nodes: inside(nodes),
                });
            }
            Node::Number { at, bias, digits, selects } => {
                let digits =
                    digits.iter().map_to_vec(|digit| Digit { nodes: inside(&digit.nodes), ..digit.clone() });
                kept.push(Node::Number { at: at.clone(), bias: bias.clone(), digits, selects: *selects });
            }
            // Every field lies in the choice.
            _ => {}
        }
    }
    kept
}
