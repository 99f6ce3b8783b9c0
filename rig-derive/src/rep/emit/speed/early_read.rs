//! Reading fields before the variant is known, so that little or nothing is left to branch on.

use super::small::{blank_arm, is_small, lone_range};
use crate::rep::emit::context::{Word, defined, literal, nodes_of};
use crate::rep::emit::packing::{Checks, Choice, Goal, Unpacker};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use rig_rep_core::model::layout::{Arm, Node, Role, Span};
use rig_rep_core::model::light::{Gather, sort};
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
    if !is_small(tree, arms) && lone_range(tree, choice).is_none() {
        return None;
    }
    let (key, ranges) = ranges(arms)?;
    let is_early = |node: &Node| {
        tree.total_leaf(node).is_some() || matches!(node, Node::Flag { .. } | Node::Number { .. })
    };
    let is_late = |node: &Node| node.place().is_some() && !is_early(node);
    let has_late = nodes_of(arms).into_iter().any(is_late);
    let image = if has_late { None } else { through_image(unpacker, choice, &ranges) };

    let mut wrong_bits = Vec::new();
    let mut cases = Vec::new();
    for range in &ranges {
        let nodes = &arms[range.arm].nodes;
        wrong_bits.extend(wrong_spare_bits(unpacker, nodes, range)?);
        let inner = unpacker.in_arm(choice, &[range.arm]);
        let late = inner.read(nodes.iter().filter(|node| is_late(node)));
        let value = unpacker.values.build_arm(shape, place, range.arm, &defined(nodes), &inner);
        let body = quote! {{
            #late
            #value
        }};
        cases.push((literal(range.last), body));
    }
    let (top, otherwise) = cases.pop()?;

    // The plain checks then find which one failed.
    let check = unpacker.check(&quote!((__key > #top || 0 #(| #wrong_bits)* != 0)), &|| {
        let plain = Unpacker { goal: Goal::Check, checks: Checks::All, ..unpacker.clone() };
        let node = Node::Choice { place: place.clone(), arms: arms.to_vec(), direct };
        let checks = unpacker.failure.is_reported().then(|| plain.read([&node]));
        let exit = unpacker.failure.exit();
        quote! {{
            __rt::cold_path();
            #checks
            #exit
        }}
    });
    let trusting = Unpacker { checks: Checks::None, ..unpacker.clone() };
    let early = trusting.read(nodes_of(arms).into_iter().filter(|node| is_early(node)));
    let key = Word::of(&key.width).max(Word::U32).get(&unpacker.part(key));
    let cases = cases.iter().map(|(last, body)| quote!(if __key <= #last #body else));
    Some(quote! {
        if __rt::IS_TUNED {
            let __key = #key;
            #check
            #early
            #image
            (#(#cases)* #otherwise,)
        } else {
            #selection
            #dispatch
        }
    })
}

/// The tags of one arm.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Tags {
    first: u128,
    last: u128,
    arm: usize,
}

/// For each constant and padding of an arm, an integer that is zero unless the key is the arm's and those
/// bits are wrong.
fn wrong_spare_bits(unpacker: &Unpacker<'_>, nodes: &[Node], tags: &Tags) -> Option<Vec<TokenStream>> {
    let first = literal(tags.first);
    let last = literal(tags.last);
    let mut integers = Vec::new();
    for node in nodes.iter().filter(|node| !node.selects()) {
        let (span, mask, value) = match node {
            Node::Fixed { role: Role::Ignored, .. } | Node::Padding { ignored: true, .. } => continue,
            Node::Fixed { at, mask, value, .. } => (at, *mask, value.known()?),
            Node::Padding { at, .. } if at.width.known()? <= 128 => (at, u128::MAX, 0),
            Node::Padding { .. } => return None,
            _ => continue,
        };
        let at = unpacker.part(span);
        integers.push(quote! {
            __rt::only_if(__rt::matches!(__key, #first..=#last), __s.u128::<#at>() & #mask ^ #value)
        });
    }
    Some(integers)
}

/// Where every arm has fields, lays each arm's out as rustc does, chooses between those images,
/// and has the arms read their fields back. The arms then store the same bits in the same
/// places, and the branch between them folds away. Gives the choice, and each arm's reads.
fn through_image(
    unpacker: &Unpacker<'_>,
    Choice { shape, place, arms, .. }: Choice<'_>,
    ranges: &[Tags],
) -> Option<TokenStream> {
    if unpacker.generator.cx.is_const() {
        return None;
    }
    let values = unpacker.values;
    let ty = &shape.ty;
    let whole = values.var(place);
    let is_checked = unpacker.is_checked();
    let mut choose = TokenStream::new();
    let mut reads = TokenStream::new();
    for &Tags { arm, last, .. } in ranges.iter().rev() {
        let vars = defined(&arms[arm].nodes).iter().map_to_vec(|place| values.var(place));
        let blank = blank_arm(values.item, shape, arm).filter(|_| !vars.is_empty())?;
        let slots = vars.iter().map_to_vec(|var| format_ident!("{var}_slot"));
        let (pattern, bind) = values.arm_pattern(shape, place, arm);
        let zeros = vars.iter().map(|_| 0usize);
        let last = literal(last);
        let or_higher_arms = (!choose.is_empty()).then(|| quote!(.or(__key <= #last, __image)));
        choose.extend(quote! {
            let (#(#slots,)*) = {
                let #whole = #blank;
                match #whole {
                    #pattern => {
                        #bind
                        (#(__rt::Image::slot(#whole, #vars),)*)
                    }
                    _ => (#(#zeros,)*)
                }
            };
            let __image = __rt::Image::<#ty>::EMPTY #(.with(#slots, &#vars))* #or_higher_arms;
        });
        reads.extend(quote!(#(let #vars = __image.field(#slots, #vars, #is_checked);)*));
    }
    Some(quote! {
        #choose
        #reads
    })
}

/// The span of the arms' tags and the tags of each, in order, if they are consecutive ranges from zero.
fn ranges(arms: &[Arm]) -> Option<(&Span, Vec<Tags>)> {
    let mut key = None;
    let mut ranges = Vec::new();
    for (index, arm) in arms.iter().enumerate() {
        let (at, tags) = tags_of(index, &arm.nodes)?;
        if *key.get_or_insert(at) != at {
            return None;
        }
        ranges.push(tags);
    }

    sort(&mut ranges);
    let mut next = Some(0);
    for tags in &ranges {
        if next != Some(tags.first) {
            return None;
        }
        next = tags.last.checked_add(1);
    }
    Some((key?, ranges))
}

/// Where an arm's tags lie, if they are one range. A tag that leaves low bits to its payload is a range.
fn tags_of(arm: usize, nodes: &[Node]) -> Option<(&Span, Tags)> {
    let selectors = nodes.iter().filter(|node| node.selects()).collect_vec();
    match selectors[..] {
        [Node::Fixed { at, mask, value, role: Role::Tag }] => {
            let first = value.known()?;
            let free = ones(at.width.known()? as usize) & !mask;
            let are_lowest = free & free.wrapping_add(1) == 0;
            are_lowest.then_some((at, Tags { first, last: first | free, arm }))
        }
        [Node::Number { at, bias, digits, .. }] => {
            let first = bias.known()?;
            let count = digits.first()?.limit.known()?;
            let last = first.checked_add(count.checked_sub(1)?)?;
            Some((at, Tags { first, last, arm }))
        }
        _ => None,
    }
}
