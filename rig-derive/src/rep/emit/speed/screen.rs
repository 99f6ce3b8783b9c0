//! Checking an enum in one test, before its variant is known.
//!
//! A check between the arms and the end of a reader would part them from the `match` that follows. One that
//! is in the arms would keep their branch alive where none follows.

use super::keys::{Constant, Key, MAX_BITS, constant, high_zeros};
use super::small::is_read_early;
use crate::rep::emit::context::{Tree, Word, literal, nodes_of};
use crate::rep::emit::packing::{Checks, Goal, Screen, Unpacker, ranges};
use crate::syntax::attributes::Branches;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use rig_rep_core::model::layout::{Arm, Node, Place, Span};
use rig_rep_core::model::light::{Gather, sort_by_key};

/// The constants that one arm asks for.
type Row<'n> = Vec<Constant<'n>>;

/// The screen of an enum that is a choice, and then at most some constants.
pub fn screen(unpacker: &Unpacker<'_>) -> Option<Screen> {
    let cx = unpacker.generator.cx;
    let tree = unpacker.tree();
    let [Node::Choice { place, arms, direct: true }, tail @ ..] = tree.nodes else { return None };
    let is_checked = unpacker.checks != Checks::None && matches!(unpacker.goal, Goal::Value | Goal::Check);
    if !is_checked || *place != Place::ROOT || !cx.has_fields() {
        return None;
    }

    // An enum that branches in any case checks each arm's constants there, unless it is only checked.
    let word_width = cx.design.bits.known().filter(|bits| *bits <= 64);
    let pays = is_read_early(tree, arms) || (matches!(unpacker.goal, Goal::Check) && word_width.is_some());
    let uses_tables = pays && cx.item.attributes.branches != Branches::Keep && !tree.shape.is_validated();
    if let Some(is_bad) = uses_tables.then(|| is_bad(unpacker, arms, tail, word_width)).flatten() {
        return Some(Screen { is_bad, covers_arms: true });
    }
    let tests = tail.iter().map(|node| differs(unpacker, node)).collect_some()?;
    (!tests.is_empty()).then(|| Screen { is_bad: quote!((#(#tests)||*)), covers_arms: false })
}

/// Whether a constant or padding is wrong.
fn differs(unpacker: &Unpacker<'_>, node: &Node) -> Option<TokenStream> {
    if let Node::Padding { at, ignored: false } = node {
        let at = unpacker.part(at);
        return Some(quote!(!__s.is_zero::<#at>()));
    }
    constant(node).map(|Constant { span, mask, value, .. }| unpacker.differs(span, mask, &value.into()))
}

/// Whether any check of some arms or of the nodes after them fails, if only constants can be wrong. They
/// lie in `word_width` bits, if that is known to be at most a word.
pub fn is_bad<'n>(
    unpacker: &Unpacker<'_>,
    arms: &'n [Arm],
    tail: &'n [Node],
    word_width: Option<u128>,
) -> Option<TokenStream> {
    let tree = unpacker.tree();
    let takes_any_bits = |node: &Node| matches!(node, Node::Flag { .. }) || tree.total_leaf(node).is_some();
    let others = nodes_of(arms).into_iter().filter(|node| !takes_any_bits(node)).collect_vec();
    if !others.iter().all(|node| constant(node).or(high_zeros(tree, node)).is_some()) {
        return None;
    }
    let mut rows = rows(tree, arms, tail)?;
    let by_key = |key: Key<'n>, rows| {
        let (rows, row_of_key) = rows_by_key(&key, rows);
        tests(unpacker, word_width, &read_key(unpacker, &key), &rows, &row_of_key)
    };
    let Some((span, ranges)) = ranges(arms) else { return Some(by_key(Key::of(arms)?, rows)) };

    // One comparison checks consecutive tags, but a table that has room for all their bits needs none.
    let has_only_tags = others.iter().all(|node| node.selects());
    let is_enough = |key: &Key<'_>| !has_only_tags && span.width.is(key.bits.into());
    if let Some(key) = Key::of(arms).filter(|key| key.is_preferred(unpacker.generator.cx) || is_enough(key)) {
        return Some(by_key(key, rows));
    }
    let is_past = is_past_ranges(unpacker, arms)?;
    if has_only_tags {
        let tail = tail.iter().map(|node| differs(unpacker, node)).collect_some()?;
        return Some(quote!((#is_past #(|| #tail)*)));
    }
    if ranges.last()?.last >> MAX_BITS != 0 {
        return Some(by_key(Key::of(arms)?, rows));
    }
    rows.iter_mut().for_each(|row| row.retain(|constant| !constant.is_tag));
    let mut row_of_key = Vec::new();
    for tags in &ranges {
        row_of_key.resize(tags.last as usize + 1, tags.arm);
    }
    let key = Word::of(&span.width).max(Word::U64).get(&unpacker.part(span));
    let tests = tests(unpacker, word_width, &key, &rows, &row_of_key);
    Some(quote!((#is_past || #tests)))
}

/// Whether the tag is no arm's, where theirs are consecutive ranges.
pub fn is_past_ranges(unpacker: &Unpacker<'_>, arms: &[Arm]) -> Option<TokenStream> {
    let (span, ranges) = ranges(arms)?;
    let key = Word::of(&span.width).max(Word::U64).get(&unpacker.part(span));
    let top = literal(ranges.last()?.last);
    Some(quote!((#key > #top)))
}

/// The value of a key, as a `u64`.
pub fn read_key(unpacker: &Unpacker<'_>, key: &Key<'_>) -> TokenStream {
    let tag = Word::of(&key.span.width).max(Word::U64).get(&unpacker.part(key.span));
    let low = key.low;
    let mask = literal(key.mask() >> low);
    quote!(((#tag >> #low) as __rt::u64 & #mask))
}

/// The constants that each arm asks for, with those after the arms.
fn rows<'n>(tree: Tree<'_>, arms: &'n [Arm], tail: &'n [Node]) -> Option<Vec<Row<'n>>> {
    let tail = tail.iter().map(constant).collect_some()?;
    let mut rows = Vec::new();
    for arm in arms {
        let mut row =
            arm.nodes.iter().filter_map(|node| constant(node).or(high_zeros(tree, node))).collect_vec();
        row.extend(&tail);
        rows.push(row);
    }
    Some(rows)
}

/// The rows for a table that has an entry for every value of a key, and the row of each entry.
fn rows_by_key<'n>(key: &Key<'n>, mut rows: Vec<Row<'n>>) -> (Vec<Row<'n>>, Vec<usize>) {
    for tag in rows.iter_mut().flatten().filter(|constant| constant.is_tag) {
        tag.mask &= !key.mask();
        tag.value &= !key.mask();
    }

    // A key of no arm fails a test of its own bits. Most can do so against zeros, which need no table.
    let no_arm = rows.len();
    let mut row_of_key = vec![no_arm; 1 << key.bits];
    for tags in &key.ranges {
        row_of_key[tags.first as usize..=tags.last as usize].fill(tags.arm);
    }
    let own_bits = |value| vec![Constant { span: key.span, mask: key.mask(), value, is_tag: true }];
    if row_of_key[1..].contains(&no_arm) {
        rows.push(own_bits(0));
    }
    if row_of_key[0] == no_arm {
        row_of_key[0] = rows.len();
        rows.push(own_bits(key.mask()));
    }
    (rows, row_of_key)
}

/// Whether some constant is wrong in the row of `key`, which is an expression.
fn tests(
    unpacker: &Unpacker<'_>,
    word_width: Option<u128>,
    key: &TokenStream,
    rows: &[Row<'_>],
    row_of_key: &[usize],
) -> TokenStream {
    let spans =
        rows.iter().flatten().filter(|constant| constant.mask != 0).map_to_vec(|constant| constant.span);
    let tests = match word_width {
        // To test all of a word takes no shift.
        Some(width) => {
            let window = Span { offset: 0.into(), width: width.into(), absolute: true };
            vec![test_of_window(unpacker, &window, rows, row_of_key)]
        }
        _ => windows(spans).iter().map_to_vec(|window| {
            let mut inside = rows.to_vec();
            inside.iter_mut().for_each(|row| row.retain(|constant| holds(window, constant.span)));
            test_of_window(unpacker, window, &inside, row_of_key)
        }),
    };
    quote! {({
        let __row = #key as __rt::usize;
        false #(|| #tests)*
    })}
}

/// The first bit of a span whose place is known, and the bit after its last.
fn ends(span: &Span) -> (u128, u128) {
    let start = span.offset.known().unwrap_or(0);
    (start, start + span.width.known().unwrap_or(0))
}

fn holds(window: &Span, span: &Span) -> bool {
    window.absolute == span.absolute && ends(window).0 <= ends(span).0 && ends(span).1 <= ends(window).1
}

/// A few spans that hold all the constants, each of a machine word where that is enough.
fn windows(mut spans: Vec<&Span>) -> Vec<Span> {
    sort_by_key(&mut spans, |span| ends(span).0);
    let mut windows = Vec::<Span>::new();
    for span in spans {
        let end = ends(span).1;
        match windows.iter_mut().rfind(|window| window.absolute == span.absolute) {
            Some(window) if holds(window, span) => {}
            Some(window) if end - ends(window).0 <= 64 => window.width = (end - ends(window).0).into(),
            _ => windows.push(span.clone()),
        }
    }
    windows
}

/// Whether some constants, which lie in a window, are wrong for the key `__row`.
fn test_of_window(
    unpacker: &Unpacker<'_>,
    window: &Span,
    rows: &[Row<'_>],
    row_of_key: &[usize],
) -> TokenStream {
    let word = Word::of(&window.width).max(Word::U32);
    let whole = unpacker.part(window);
    // Only the compiler knows from which end the bits are counted.
    let table = |bits_of: fn(&Constant<'_>) -> u128| {
        let row = |constants: &Row<'_>| {
            let parts = constants.iter().filter(|constant| bits_of(constant) != 0).map(|constant| {
                let part = unpacker.part(constant.span);
                let bits = literal(bits_of(constant));
                quote!(__rt::bits_within::<#part, #whole>(#bits) as #word)
            });
            quote!(0 #(| #parts)*)
        };
        let mut names = Vec::new();
        let mut definitions = TokenStream::new();
        let mut known = Vec::new();
        for bits in rows.iter().map(row) {
            let text = bits.to_string();
            let index = known.iter().position(|other| *other == text).unwrap_or(known.len());
            let name = format_ident!("__bits{index}");
            if index == known.len() {
                known.push(text);
                definitions.extend(quote!(let #name: #word = #bits;));
            }
            names.push(name);
        }
        let entries = row_of_key.iter().map(|row| &names[*row]);
        quote! {
            (&const {
                #definitions
                [#(#entries),*]
            })[__row]
        }
    };

    let bits = word.get(&whole);
    let mask = table(|constant| constant.mask);
    let has_ones = rows.iter().flatten().any(|constant| constant.value != 0);
    let value = if has_ones { table(|constant| constant.value) } else { quote!(0) };
    quote!(#bits & #mask != #value)
}
