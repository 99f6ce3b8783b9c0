//! A tree of tables that leads from a word to the only variant whose constant bits it can have.
//!
//! The macro builds one for a large instruction set, and a constant builds one for an enum that joins other
//! enums. It looks only at bits that tell variants apart, so the variant has yet to check the word.

use super::arith::{bit_len, ones};
use super::disjoint::{Case, compare, partition};

/// In place of a variant, where constant bits leave more than one.
pub const UNSURE: u32 = 0xffff;
/// How many entries to give a [`Builder`].
pub const MAX_ENTRIES: usize = 1 << 14;

/// The first table has at most this many bits of index, and any other at most `INNER_BITS`.
const ROOT_BITS: u32 = 10;
const INNER_BITS: u32 = 8;
const MAX_DEPTH: u32 = 6;

/// The tables. An entry is a variant, or from its low end the shift, the mask and the start of a table.
#[derive(Clone, Copy, Debug)]
pub struct Switch<'a> {
    pub root: Key,
    /// How many more tables a word may lead to.
    pub depth: u32,
    pub entries: &'a [u32],
}

/// Some bits of a word, which a product of `top` bits brings together in those from `low` up.
#[derive(Clone, Copy, Debug)]
pub struct Key {
    pub mask: u64,
    pub by: u64,
    pub low: u32,
    pub top: u32,
}

impl Switch<'_> {
    /// The variant, or what the builder was given for none, or [`UNSURE`].
    #[inline(always)]
    pub const fn variant(&self, word: u64) -> u32 {
        let mut entry = self.entries[self.root.slot(word)];
        let mut depth = 0;
        while depth < self.depth && entry > UNSURE {
            let slot = (entry >> 16) + (word.wrapping_shr(entry) as u32 & entry >> 8 & 0xff);
            entry = self.entries[slot as usize & (self.entries.len() - 1)];
            depth += 1;
        }
        entry
    }

    /// Whether it never gives [`UNSURE`].
    pub const fn is_sure(&self) -> bool {
        let mut entries = self.entries;
        while let [entry, rest @ ..] = entries {
            if *entry == UNSURE {
                return false;
            }
            entries = rest;
        }
        true
    }
}

impl Key {
    /// For two sets of bits, of which `upper` is empty or lies above `lower`. They must fit in 64 bits
    /// when `lower` is put above `upper`.
    const fn new(lower: u64, upper: u64) -> Self {
        let bits = span(lower) + span(upper);
        let top = if end(lower) <= 32 && end(upper) + span(lower) <= 32 { 32 } else { 64 };
        // The shift for `lower` pushes `upper` off the top, and the one for `upper` leaves `lower` below it.
        let for_upper = if upper == 0 { 0 } else { 1 << (top - span(lower) - end(upper)) };
        Self { mask: lower | upper, by: 1 << (top - end(lower)) | for_upper, low: top - bits, top }
    }

    #[inline(always)]
    const fn slot(self, word: u64) -> usize {
        (((word & self.mask).wrapping_mul(self.by) & u64::MAX >> (64 - self.top)) >> self.low) as usize
    }
}

/// Fills the tables, in time that is linear in the number of cases.
pub struct Builder<'a> {
    entries: &'a mut [u32],
    len: usize,
    depth: u32,
    /// The entry for a word of no variant.
    none: u32,
}

/// One of the tables.
#[derive(Clone, Copy)]
struct Table {
    key: Key,
    start: usize,
    depth: u32,
}

impl<'a> Builder<'a> {
    /// The switch among `cases`, if a bit that they all fix tells some apart. Its length is a power of two,
    /// and so must that of `entries` be. Variants are below `none`.
    pub const fn switch(cases: &mut [Case], none: usize, entries: &'a mut [u32]) -> Option<Switch<'a>> {
        let (telling, is_mixed) = compare(cases);
        if telling as u64 == 0 || !is_mixed || none >= UNSURE as usize {
            return None;
        }
        let root = root_key(cases, telling as u64);
        let mut builder = Self { entries, len: 0, depth: 0, none: none as u32 };
        if builder.table(cases, root, 0).is_none() {
            return None;
        }
        let entries = builder.entries.split_at(builder.len.next_power_of_two()).0;
        Some(Switch { root, depth: builder.depth, entries })
    }

    /// Adds a table for `cases`, and gives its start, if there is room.
    const fn table(&mut self, cases: &mut [Case], key: Key, depth: u32) -> Option<usize> {
        let start = self.len;
        let end = start + key.slot(u64::MAX) + 1;
        if end > self.entries.len() || depth > MAX_DEPTH {
            return None;
        }
        self.len = end;
        if depth > self.depth {
            self.depth = depth;
        }
        let table = Table { key, start, depth };
        self.set(table, 0, 0, self.none);
        self.fill(cases, table);
        Some(start)
    }

    /// Splits the cases by each bit of the table's key that they all fix, and gives each group its entry.
    const fn fill(&mut self, mut cases: &mut [Case], table: Table) {
        loop {
            let (telling, is_mixed) = compare(cases);
            let bits = telling as u64 & table.key.mask;
            if bits == 0 {
                let entry =
                    if is_mixed { self.inner(cases, telling as u64, table) } else { cases[0].variant as u32 };
                return self.set(table, fixed_by_all(cases), cases[0].value as u64, entry);
            }
            // Only the smaller half takes a call, since a constant has a small stack.
            let (smaller, larger) = partition(cases, 1 << bits.trailing_zeros());
            self.fill(smaller, table);
            cases = larger;
        }
    }

    /// The entry for a table inside `outer`, on some of the bits that tell these cases apart.
    const fn inner(&mut self, cases: &mut [Case], telling: u64, outer: Table) -> u32 {
        if telling == 0 {
            return UNSURE;
        }
        let bits = densest(telling, width_for(cases));
        let shift = bits.trailing_zeros();
        match self.table(cases, Key::new(bits, 0), outer.depth + 1) {
            Some(start) => (start as u32) << 16 | ((bits >> shift) as u32) << 8 | shift,
            None => UNSURE,
        }
    }

    /// Sets the entry of every word that has `value` in the bits `mask`.
    const fn set(&mut self, Table { key, start, .. }: Table, mask: u64, value: u64, entry: u32) {
        let free = key.mask & !mask;
        let mut subset = free;
        loop {
            self.entries[start + key.slot(value & mask | subset)] = entry;
            if subset == 0 {
                return;
            }
            subset = (subset - 1) & free;
        }
    }
}

/// The opcode, and with it the field that most often tells apart the variants that share one.
const fn root_key(cases: &mut [Case], telling: u64) -> Key {
    let opcode = densest(telling, width_for(cases));
    let mut votes = [0; 64];
    vote(cases, opcode, &mut votes);

    let mut most = 0;
    let mut bit = 0;
    while bit < 64 {
        most = if votes[bit] > most { votes[bit] } else { most };
        bit += 1;
    }
    let mut popular = 0;
    while bit > 0 {
        bit -= 1;
        popular = popular << 1 | (2 * votes[bit] > most) as u64;
    }

    let room = ROOT_BITS - span(opcode);
    let above = densest(popular & !(ones(end(opcode) as usize) as u64), room);
    let below = densest(popular & ones(opcode.trailing_zeros() as usize) as u64, room);
    let (lower, upper) =
        if below.count_ones() > above.count_ones() { (below, opcode) } else { (opcode, above) };
    if end(upper) + span(lower) <= 64 { Key::new(lower, upper) } else { Key::new(opcode, 0) }
}

/// Gives a vote to each bit that tells apart the variants of one opcode.
const fn vote(cases: &mut [Case], opcode: u64, votes: &mut [u32; 64]) {
    let (telling, true) = compare(cases) else { return };
    let mut telling = telling as u64;
    if telling & opcode != 0 {
        let (smaller, larger) = partition(cases, 1 << (telling & opcode).trailing_zeros());
        vote(smaller, opcode, votes);
        return vote(larger, opcode, votes);
    }
    while telling != 0 {
        votes[telling.trailing_zeros() as usize] += 1;
        telling &= telling - 1;
    }
}

const fn fixed_by_all(mut cases: &[Case]) -> u64 {
    let mut fixed = u64::MAX;
    while let [case, rest @ ..] = cases {
        fixed &= case.mask as u64;
        cases = rest;
    }
    fixed
}

/// The widest index that leaves a table no more than 16 entries for each case.
const fn width_for(cases: &[Case]) -> u32 {
    let width = bit_len(cases.len() as u128) as u32 + 3;
    if width < INNER_BITS { width } else { INNER_BITS }
}

/// The most of `bits` that lie within `width` neighbouring places.
const fn densest(mut bits: u64, width: u32) -> u64 {
    let mut best = 0u64;
    while bits != 0 {
        let window = bits & ((1 << width) - 1) << bits.trailing_zeros();
        if window.count_ones() > best.count_ones() {
            best = window;
        }
        bits &= bits - 1;
    }
    best
}

/// The place after the highest of `bits`.
const fn end(bits: u64) -> u32 {
    64 - bits.leading_zeros()
}

/// The number of places from the lowest of `bits` to the highest.
const fn span(bits: u64) -> u32 {
    if bits == 0 { 0 } else { end(bits) - bits.trailing_zeros() }
}
