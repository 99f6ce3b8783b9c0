//! Reading fields before the variant is known, so that little or nothing is left to branch on.

use super::small::{blank_arm, is_small, lone_range};
use crate::rep::emit::context::{Word, defined, literal};
use crate::rep::emit::packing::{Checks, Choice, Goal, Unpacker};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use rig_rep_core::model::layout::{Arm, Node, Role, Span};
use rig_rep_core::shared::arith::ones;

/// For a small choice whose tags are ranges: one test of all that can be wrong, then every arm's
/// fields, and only then the variant, which the compiler can often choose without a branch.
pub fn read(
    unpacker: &Unpacker<'_>,
    choice @ Choice { shape, place, arms, direct }: Choice<'_>,
    selection: &TokenStream,
    dispatch: &TokenStream,
) -> Option<TokenStream> {
    let tree = unpacker.tree();
    let (key, ranges) =
        ranges(arms).filter(|_| is_small(tree, arms) || lone_range(tree, choice).is_some())?;
    let mut spare = Vec::new();
    let mut cases = Vec::new();
    let mut start = 0;
    let is_early = |node: &&Node| {
        tree.total_leaf(node).is_some() || matches!(node, Node::Flag { .. } | Node::Number { .. })
    };
    let image = through_image(unpacker, choice, &ranges).filter(|_| {
        arms.iter().flat_map(|arm| &arm.nodes).all(|node| node.place().is_none() || is_early(&node))
    });
    for &(index, last) in &ranges {
        let nodes = &arms[index].nodes;
        let first = literal(start);
        let end = literal(last);
        for node in nodes.iter().filter(|node| !node.selects()) {
            let (at, mask, value) = match node {
                Node::Fixed { role: Role::Ignored, .. } | Node::Padding { ignored: true, .. } => continue,
                Node::Fixed { role: Role::Tags(_), .. } => return None,
                Node::Fixed { at, mask, value, .. } => (unpacker.part(at), *mask, value.known()?),
                Node::Padding { at, .. } => (
                    unpacker.part(at),
                    u128::MAX,
                    at.width.known().filter(|width| *width <= 128).and(Some(0))?,
                ),
                _ => continue,
            };
            spare.push(
                quote!(__rt::only_if(__rt::matches!(__key, #first..=#end), __s.u128::<#at>() & #mask ^ #value)),
            );
        }
        let inner = unpacker.in_arm(choice, &[index]);
        let late = inner.read(nodes.iter().filter(|node| node.place().is_some() && !is_early(node)));
        let value = unpacker.values.build_arm(shape, place, index, &defined(nodes), &inner);
        cases.push((end, quote!({ #late #value })));
        start = last + 1;
    }
    let (top, otherwise) = cases.pop()?;
    // The plain checks then find which one failed.
    let check = unpacker.check(&quote!((__key > #top || 0 #(| #spare)* != 0)), || {
        let plain = Unpacker { goal: Goal::Check, checks: Checks::All, ..unpacker.clone() };
        let node = Node::Choice { place: place.clone(), arms: arms.to_vec(), direct };
        let checks = unpacker.failure.is_reported().then(|| plain.read([&node]));
        let exit = unpacker.failure.exit();
        quote!({ __rt::cold_path(); #checks #exit })
    });
    let early = Unpacker { checks: Checks::None, ..unpacker.clone() }
        .read(arms.iter().flat_map(|arm| &arm.nodes).filter(is_early));
    let key = Word::of(&key.width).max(Word::U32).get(&unpacker.part(key));
    let cases = cases.iter().map(|(end, body)| quote!(if __key <= #end #body else));
    Some(quote! {
        if __rt::IS_TUNED { let __key = #key; #check #early #image (#(#cases)* #otherwise,) } else { #selection #dispatch }
    })
}

/// Where every arm has fields, lays each arm's out as rustc does, chooses between those images,
/// and has the arms read their fields back. The arms then store the same bits in the same
/// places, and the branch between them folds away. Gives the choice, and each arm's reads.
fn through_image(
    unpacker: &Unpacker<'_>,
    Choice { shape, place, arms, .. }: Choice<'_>,
    ranges: &[(usize, u128)],
) -> Option<TokenStream> {
    let mut choose = TokenStream::new();
    let mut reads = TokenStream::new();
    let ty = &shape.ty;
    let whole = unpacker.values.var(place);
    for (position, &(arm, last)) in ranges.iter().enumerate().rev() {
        let vars: Vec<_> = defined(&arms[arm].nodes).iter().map(|place| unpacker.values.var(place)).collect();
        let blank = blank_arm(unpacker.values.item, shape, arm)
            .filter(|_| !vars.is_empty() && !unpacker.generator.cx.is_const())?;
        let slots = vars.iter().map(|var| format_ident!("{var}_slot")).collect::<Vec<_>>();
        let (pattern, bind) = unpacker.values.arm_pattern(shape, place, arm);
        let last = literal(last);
        let own = quote!(__rt::Image::<#ty>::EMPTY #(.with(#slots, &#vars))*);
        let zeros = vars.iter().map(|_| 0usize);
        let image = if position + 1 == ranges.len() { own } else { quote!(#own.or(__key <= #last, __image)) };
        choose.extend(quote! {
                let (#(#slots,)*) = { let #whole = #blank; match #whole { #pattern => { #bind (#(__rt::Image::slot(#whole, #vars),)*) } _ => (#(#zeros,)*) } };
                let __image = #image;
            });
        let is_checked = unpacker.is_checked();
        reads.extend(quote!(#(let #vars = __image.field(#slots, #vars, #is_checked);)*));
    }
    Some(quote!(#choose #reads))
}

/// The span of the arms' tags, and each arm with its highest tag, if they are consecutive ranges
/// from zero. A tag that leaves low bits to its payload is a range.
fn ranges(arms: &[Arm]) -> Option<(&Span, Vec<(usize, u128)>)> {
    let mut key = None;
    let mut ranges = Vec::new();
    for (index, arm) in arms.iter().enumerate() {
        let (at, first, last) = match arm.nodes.iter().filter(|node| node.selects()).collect::<Vec<_>>()[..] {
            [Node::Fixed { at, mask, value, role: Role::Tag }] => {
                let first = value.known()?;
                let free = ones(at.width.known()? as usize) & !mask;
                (free & free.wrapping_add(1) == 0).then_some((at, first, first | free))?
            }
            [Node::Number { at, bias, digits, .. }] => {
                let first = bias.known()?;
                let count = digits.first()?.limit.known()?;
                (at, first, first.checked_add(count.checked_sub(1)?)?)
            }
            _ => return None,
        };
        ranges.push((*key.get_or_insert(at) == at).then_some((first, last, index))?);
    }
    let mut next = Some(0);
    ranges.sort_unstable();
    let follows = |(first, last, index): (u128, u128, usize)| {
        (std::mem::replace(&mut next, last.checked_add(1)) == Some(first)).then_some((index, last))
    };
    Some((key?, ranges.into_iter().map(follows).collect::<Option<_>>()?))
}
