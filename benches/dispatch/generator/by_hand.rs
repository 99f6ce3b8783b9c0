//! The same work on the bits, as someone would write it without the library.

use crate::layout::{Arm, Layout, Placed, ones};
use crate::member::{Field, Member};
use crate::work::{mixed, pairs};

/// A field of the word in the variable `word`, as a `u64`.
fn number(layout: &Layout, arm: &Arm, placed: &Placed, word: &str) -> String {
    let Placed { field, at, flipped } = *placed;
    let is_offset = layout.key.is_none() && arm.lowest & arm.drawn != 0;
    let lowest = if is_offset { arm.lowest } else { 0 };
    let bits = format!("((({word} - {lowest}) >> {at}) as u64 ^ {flipped})");
    let above = 64 - field.bits();
    match field {
        Field::I(_) => format!("((({bits} << {above}) as i64 >> {above}) as u64)"),
        _ => format!("({bits} & {})", ones(field.bits())),
    }
}

fn numbers(layout: &Layout, arm: usize, word: &str) -> Vec<String> {
    let arm = &layout.arms[arm];
    arm.fields.iter().map(|placed| number(layout, arm, placed, word)).collect()
}

fn key(layout: &Layout, word: &str) -> String {
    layout.key.map_or(word.into(), |(at, bits)| format!("({word} >> {at}) as u32 & {}", ones(bits)))
}

/// The block for one variant, which gives an `Option` of the state.
fn block(layout: &Layout, index: usize) -> String {
    let arm = &layout.arms[index];
    let numbers = numbers(layout, index, "word");
    let mut faults = format!("word & {} != 0", arm.spare);
    for (placed, number) in arm.fields.iter().zip(&numbers) {
        faults += &match placed.field {
            Field::Char => format!(" || char::from_u32({number} as u32).is_none()"),
            Field::OneNan => format!(" || f64::from_bits({number}).is_nan() && {number} != 0x7ff8 << 48"),
            _ => continue,
        };
    }
    format!("if CHECKS && ({faults}) {{ None }} else {{ Some({}) }}", mixed(index, &numbers))
}

/// Bits that are trusted need no test for the last variant.
fn match_on_tag(layout: &Layout) -> String {
    let mut arms = String::new();
    for (index, arm) in layout.arms.iter().enumerate() {
        let block = block(layout, index);
        if index + 1 == layout.arms.len() {
            arms += &format!("key if !CHECKS || matches!(key, {:?}) => {block},\n", arm.keys);
        } else {
            arms += &format!("{:?} => {block},\n", arm.keys);
        }
    }
    format!("match {} {{ {arms} _ => None }}", key(layout, "word"))
}

/// Neighbours with the same number of codes share one comparison and one `match`.
fn match_on_codes(layout: &Layout) -> String {
    let count = |index: usize| layout.arms[index].keys.end() + 1 - layout.arms[index].lowest;
    let mut ranked: Vec<usize> = (0..layout.arms.len()).collect();
    ranked.sort_by_key(|index| layout.arms[*index].lowest);

    let mut code = String::new();
    for group in ranked.chunk_by(|left, right| count(*left) == count(*right)) {
        let last = group[group.len() - 1];
        let lowest = layout.arms[group[0]].lowest;
        let highest = layout.arms[last].keys.end();
        let is_last = ranked.last() == Some(&last);
        let mut arms = String::new();
        for (position, index) in group[..group.len() - 1].iter().enumerate() {
            arms += &format!("{position} => {},\n", block(layout, *index));
        }
        code += &format!(
            "if {is_last} && !CHECKS || word <= {highest} {{
                match (word - {lowest}) / {} {{ {arms} _ => {} }}
            }} else ",
            count(last),
            block(layout, last)
        );
    }
    code + "{ None }"
}

fn match_on_two(member: &Member, layout: &Layout) -> String {
    let mut arms = String::new();
    for (index, (left, right)) in pairs(member).into_iter().enumerate() {
        let numbers = [numbers(layout, left, "left"), numbers(layout, right, "right")].concat();
        let keys = (&layout.arms[left].keys, &layout.arms[right].keys);
        arms += &format!("{keys:?} => {},\n", mixed(index, &numbers));
    }
    format!("match ({}, {}) {{ {arms} _ => !state }}", key(layout, "left"), key(layout, "right"))
}

pub fn functions(member: &Member, layout: &Layout) -> String {
    let Layout { bits, is_big_endian, .. } = *layout;
    let word_bits = bits.next_power_of_two().max(32);
    let window_bits = (bits + 7).next_power_of_two().clamp(64, 128);
    let bytes = layout.bytes();
    let on_one = if layout.key.is_some() { match_on_tag(layout) } else { match_on_codes(layout) };
    let on_two = match_on_two(member, layout);
    format!(
        "type Word = u{word_bits};
        /// It holds an element of a stream, wherever in a byte that starts.
        type Window = u{window_bits};
        const BITS: usize = {bits};
        const BYTES: usize = {bytes};
        const IS_BIG_ENDIAN: bool = {is_big_endian};

        #[inline(always)]
        fn on_bits<const CHECKS: bool>(word: Word, state: u64) -> Option<u64> {{
            {on_one}
        }}

        #[inline(always)]
        fn on_two_words(left: Word, right: Word, state: u64) -> u64 {{
            {on_two}
        }}"
    )
}
