//! For an instruction set: one table lookup and one mask compare, where nested switches would
//! mispredict at each level.

use crate::rep::emit::context::literal;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};
use rig_rep_core::model::layout::runs_of_ones;
use rig_rep_core::model::light::{Gather, Map, sort};
use rig_rep_core::shared::arith::ones;
use rig_rep_core::shared::disjoint::Case;
use rig_rep_core::shared::switch::{Builder, Key, MAX_ENTRIES, Switch};

/// Fewer arms than this are told apart as quickly by tests.
const MIN_ARMS: usize = 8;
/// The table has at most this many bits of index, so that it stays in the first-level cache.
const MAX_KEY_BITS: u32 = 12;
/// How much work the search for a multiplier may do, counted in table entries.
const SEARCH_BUDGET: usize = 200_000;

/// An arm, with the bits of the key that it fixes.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub index: usize,
    pub mask: u128,
    pub value: u128,
}

/// The bits that all the candidates fix, and not all to the same value.
pub fn telling(candidates: &[Candidate]) -> u128 {
    let mut differing = 0;
    for candidate in candidates {
        differing |= candidate.value ^ candidates[0].value;
    }
    differing & fixed_by_all(candidates)
}

pub fn fixed_by_all(candidates: &[Candidate]) -> u128 {
    candidates.iter().fold(u128::MAX, |fixed, candidate| fixed & candidate.mask)
}

/// The candidates, by what they have in these bits, least first.
pub fn groups(candidates: &[Candidate], bits: u128) -> Vec<(u128, Vec<Candidate>)> {
    let mut groups = Map::new();
    for candidate in candidates {
        groups.get_or_insert(candidate.value & bits, Vec::new()).push(*candidate);
    }
    groups.into_sorted()
}

/// The expression for the index of the arm of `__key`, if a table is the best way to it. It is `miss` for a
/// key of no arm, where the expression `strict` holds. `tests` gives the same without a table.
pub fn lookup(
    candidates: &[Candidate],
    width: u128,
    miss: usize,
    strict: &TokenStream,
    tests: &dyn Fn() -> TokenStream,
) -> Option<TokenStream> {
    if candidates.len() < MIN_ARMS || !(9..=64).contains(&width) || miss > usize::from(u16::MAX) {
        return None;
    }
    // One run of bits that tells them all apart is a tag, which a `match` handles as well.
    let fixed = fixed_by_all(candidates);
    let is_tag = |(low, len): &(u32, u32)| {
        let run = ones(*len as usize) << low;
        (run == candidates[0].mask || *len <= 8) && groups(candidates, run).len() == candidates.len()
    };
    if runs_of_ones(fixed).iter().any(is_tag) {
        return None;
    }
    let mut key = 0;
    separate(candidates, &mut key)?;

    let word_bits = if width <= 32 { 32 } else { 64 };
    if key.count_ones() <= MAX_KEY_BITS {
        let arm = by_hash(candidates, key, word_bits, miss);
        return Some(compared(&arm, candidates, word_bits, miss, strict));
    }

    // These tables are too large for a microcontroller.
    let index = compared(&by_switch(candidates, miss)?, candidates, word_bits, miss, strict);
    let tests = tests();
    Some(quote!(if __rt::IS_TUNED { #index } else { #tests }))
}

/// The expression for the only arm that `__key` can be, from one table over the bits `key`.
fn by_hash(candidates: &[Candidate], key: u128, word_bits: u32, miss: usize) -> TokenStream {
    let (hash, arms) = table(candidates, key, word_bits);
    let slot = hash.tokens();
    let arms = if miss <= usize::from(u8::MAX) {
        let bytes: Vec<u8> = arms.iter().map_to_vec(|arm| *arm as u8);
        Literal::byte_string(&bytes).into_token_stream()
    } else {
        let arms = arms.iter().map(|arm| Literal::u16_suffixed(*arm as u16));
        quote!((&[#(#arms),*]))
    };
    quote!(#arms[(#slot) as __rt::usize])
}

/// The same from a tree of tables, if that has room for them all.
fn by_switch(candidates: &[Candidate], miss: usize) -> Option<TokenStream> {
    let case = |&Candidate { index, mask, value }| Case { mask, value, variant: index };
    let mut cases = candidates.iter().map_to_vec(case);
    let mut entries = vec![0; MAX_ENTRIES];
    let Switch { root, depth, entries } =
        Builder::switch(&mut cases, miss, &mut entries).filter(Switch::is_sure)?;
    let Key { mask, by, low, top } = root;
    Some(quote! {
        __rt::Switch {
            root: __rt::Key { mask: #mask, by: #by, low: #low, top: #top },
            depth: #depth,
            entries: &[#(#entries),*],
        }
        .variant(__key as __rt::u64)
    })
}

/// The expression for `arm`, or for `miss` if `__key` lacks the constant bits of that.
fn compared(
    arm: &TokenStream,
    candidates: &[Candidate],
    word_bits: u32,
    miss: usize,
    strict: &TokenStream,
) -> TokenStream {
    // Padded to a power of two, so that masking the index proves it in bounds. No key matches the padding.
    let count = miss.next_power_of_two();
    let mut masks = vec![literal(0); count];
    let mut values = vec![literal(1); count];
    for candidate in candidates {
        masks[candidate.index] = literal(candidate.mask);
        values[candidate.index] = literal(candidate.value);
    }

    let word = if word_bits == 32 { quote!(__rt::u32) } else { quote!(__rt::u64) };
    let last = count - 1;
    let miss = literal(miss as u128);
    quote! {{
        const __FIXED: &[(#word, #word); #count] = &[#((#masks, #values)),*];
        let __arm = #arm as __rt::usize & #last;
        if #strict && __key & __FIXED[__arm].0 != __FIXED[__arm].1 {
            __rt::cold_path();
            #miss
        } else {
            __arm as __rt::u32
        }
    }}
}

/// A hash of the bits `key`, and the arm in each of its slots.
fn table(candidates: &[Candidate], key: u128, word_bits: u32) -> (Hash, Vec<usize>) {
    let mut keys = Vec::new();
    for candidate in candidates {
        for free in subsets(key & !candidate.mask) {
            keys.push(((candidate.value & key | free) as u64, candidate.index));
        }
    }
    let hash = Hash::find(key as u64, word_bits, &keys);

    // A word that belongs to no arm may land on any, since the compare then refuses it.
    let mut arms = vec![candidates[0].index; 1 << key.count_ones()];
    for (key, arm) in keys {
        arms[hash.of(key)] = arm;
    }
    (hash, arms)
}

/// Adds to `key` few enough bits to tell all the candidates apart, unless constants cannot.
fn separate(candidates: &[Candidate], key: &mut u128) -> Option<()> {
    if candidates.len() < 2 {
        return Some(());
    }
    let mut bits = Some(telling(candidates)).filter(|bits| *bits != 0)?;
    let parts = groups(candidates, bits);
    let distinct = |bits: u128| {
        let mut values: Vec<u128> = parts.iter().map_to_vec(|(value, _)| value & bits);
        sort(&mut values);
        values.windows(2).all(|pair| pair[0] != pair[1])
    };
    for bit in (0..64).map(|bit| 1 << bit).filter(|bit| *key & bit == 0) {
        if bits & bit != 0 && distinct(bits & !bit) {
            bits &= !bit;
        }
    }
    *key |= bits;
    for (_, part) in &parts {
        separate(part, key)?;
    }
    Some(())
}

fn subsets(bits: u128) -> impl Iterator<Item = u128> {
    std::iter::successors(Some(bits), move |subset| subset.checked_sub(1).map(|below| below & bits))
}

/// From the key's bits to a slot of the table.
enum Hash {
    /// The top bits of a product.
    Multiply { key: u64, by: u64, word_bits: u32 },
    /// The runs of the key, side by side.
    Gather(Vec<(u32, u32)>),
}

impl Hash {
    fn find(key: u64, word_bits: u32, keys: &[(u64, usize)]) -> Self {
        let runs = runs_of_ones(key.into());
        let mut seed = 0u64;
        let mut spent = 0;
        let mut slots = vec![(0, 0); 1 << key.count_ones()];
        while runs.len() > 2 && spent < SEARCH_BUDGET {
            // A multiplier with few ones moves each run whole, so those are the likely ones.
            let mut by = 0;
            for _ in &runs {
                seed = seed.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(0x1405_7b7e_f767_814f);
                by |= 1 << ((seed >> 33) % u64::from(word_bits));
            }
            let hash = Self::Multiply { key, by, word_bits };
            let round = spent + 1;
            // Each slot notes the round that last filled it, so none need be emptied.
            let has_room = |&(key, arm): &(u64, usize)| {
                spent += 1;
                let (filled_in, held) = std::mem::replace(&mut slots[hash.of(key)], (round, arm));
                filled_in != round || held == arm
            };
            if keys.iter().all(has_room) {
                return hash;
            }
        }
        Self::Gather(runs)
    }

    fn of(&self, word: u64) -> usize {
        match self {
            Self::Multiply { key, by, word_bits } => {
                (word.wrapping_mul(*by) << (64 - word_bits) >> (64 - key.count_ones())) as usize
            }
            Self::Gather(runs) => {
                let mut slot = 0;
                for (low, len) in runs.iter().rev() {
                    slot = slot << len | word >> low & ((1 << len) - 1);
                }
                slot as usize
            }
        }
    }

    fn tokens(&self) -> TokenStream {
        match self {
            Self::Multiply { key, by, word_bits } => {
                let shift = word_bits - key.count_ones();
                let key = literal((*key).into());
                let by = literal((*by).into());
                quote!((__key & #key).wrapping_mul(#by) >> #shift)
            }
            Self::Gather(runs) => runs.iter().rev().fold(quote!(0), |slot, (low, len)| {
                let mask = literal((1 << len) - 1);
                quote!((#slot) << #len | __key >> #low & #mask)
            }),
        }
    }
}
