//! A hash map and a hash set that are a `Vec`, beside a table of positions that serves every type.

use core::borrow::Borrow;
use core::hash::{Hash, Hasher};
use std::{vec, vec::Vec};

/// A hash map that keeps its entries in the order in which their keys first came.
pub struct Map<K, V> {
    entries: Vec<(K, V)>,
    table: Table,
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K, V> Map<K, V> {
    /// An empty map.
    pub fn new() -> Self {
        Self { entries: Vec::new(), table: Table { slots: Vec::new() } }
    }

    /// How many keys it has.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether it has no key.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The keys and their values, oldest first.
    pub fn entries(&self) -> &[(K, V)] {
        &self.entries
    }

    /// The keys and their values, oldest first.
    pub fn into_entries(self) -> Vec<(K, V)> {
        self.entries
    }

    /// The keys and their values, least key first.
    pub fn into_sorted(mut self) -> Vec<(K, V)>
    where
        K: Ord,
    {
        super::sort::sort_by(&mut self.entries, &|(left, _), (right, _)| left.cmp(right));
        self.entries
    }

    /// Calls `change` on each value.
    pub fn change_values(&mut self, change: &dyn Fn(&mut V)) {
        for (_, value) in &mut self.entries {
            change(value);
        }
    }
}

impl<K: Hash + Eq, V> Map<K, V> {
    fn position<Q: Eq + ?Sized>(&self, hash: u64, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        let entries = &*self.entries;
        self.table.find(hash, &|position| *entries[position].0.borrow() == *key)
    }

    /// Adds an entry for a key that has none, and gives its position.
    fn push(&mut self, hash: u64, key: K, value: V) -> usize {
        let position = self.entries.len();
        self.table.add(hash, position);
        self.entries.push((key, value));
        position
    }

    /// The value of `key`.
    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        let position = self.position(hash_of(key), key)?;
        Some(&self.entries[position].1)
    }

    /// Whether `key` has a value.
    pub fn contains_key(&self, key: &K) -> bool {
        self.position(hash_of(key), key).is_some()
    }

    /// The value of `key`.
    pub fn get_mut(&mut self, key: &K) -> Option<&mut V> {
        let position = self.position(hash_of(key), key)?;
        Some(&mut self.entries[position].1)
    }

    /// The value of `key`, which is `fresh` if it had none.
    pub fn get_or_insert(&mut self, key: K, fresh: V) -> &mut V {
        let hash = hash_of(&key);
        let position = match self.position(hash, &key) {
            Some(position) => position,
            None => self.push(hash, key, fresh),
        };
        &mut self.entries[position].1
    }

    /// The value of `key`, which `make` makes if it had none.
    pub fn get_or_make(&mut self, key: K, make: impl FnOnce(&K) -> V) -> &mut V {
        let hash = hash_of(&key);
        let position = match self.position(hash, &key) {
            Some(position) => position,
            None => {
                let value = make(&key);
                self.push(hash, key, value)
            }
        };
        &mut self.entries[position].1
    }

    /// Sets the value of `key`, and says whether the key is new.
    pub fn insert(&mut self, key: K, value: V) -> bool {
        let hash = hash_of(&key);
        let known = self.position(hash, &key);
        match known {
            Some(position) => self.entries[position].1 = value,
            None => _ = self.push(hash, key, value),
        }
        known.is_none()
    }
}

/// A hash set that keeps its members in the order in which they first came.
pub struct Set<K>(Map<K, ()>);

impl<K> Default for Set<K> {
    fn default() -> Self {
        Self(Map::new())
    }
}

impl<K: Hash + Eq> Set<K> {
    /// An empty set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether it has no member.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Adds `member`, and says whether it is new.
    pub fn insert(&mut self, member: K) -> bool {
        self.0.insert(member, ())
    }

    /// Whether `member` is one.
    pub fn contains<Q: Hash + Eq + ?Sized>(&self, member: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.0.position(hash_of(member), member).is_some()
    }

    /// The members, oldest first.
    pub fn iter(&self) -> impl Iterator<Item = &K> {
        self.0.entries.iter().map(|(member, ())| member)
    }
}

/// The positions of a map's entries, each with its key's hash, in the first free slot from that hash's own.
struct Table {
    /// A power of two of them, if any, and at least half are free.
    slots: Vec<Option<(u64, usize)>>,
}

impl Table {
    fn find(&self, hash: u64, has_key: &dyn Fn(usize) -> bool) -> Option<usize> {
        let slots = &*self.slots;
        let mask = slots.len().checked_sub(1)?;
        let mut slot = hash as usize & mask;
        while let Some((found, position)) = slots[slot] {
            if found == hash && has_key(position) {
                return Some(position);
            }
            slot = (slot + 1) & mask;
        }
        None
    }

    /// Notes the newest entry, whose position is also the count of the others.
    fn add(&mut self, hash: u64, position: usize) {
        if 2 * position >= self.slots.len() {
            let more = vec![None; (2 * self.slots.len()).max(8)];
            for slot in core::mem::replace(&mut self.slots, more) {
                let Some((hash, position)) = slot else { continue };
                self.place(hash, position);
            }
        }
        self.place(hash, position);
    }

    fn place(&mut self, hash: u64, position: usize) {
        let slots = &mut *self.slots;
        let mask = slots.len() - 1;
        let mut slot = hash as usize & mask;
        while slots[slot].is_some() {
            slot = (slot + 1) & mask;
        }
        slots[slot] = Some((hash, position));
    }
}

fn hash_of<K: Hash + ?Sized>(key: &K) -> u64 {
    let mut hasher = Folding(0);
    key.hash(&mut hasher);
    hasher.finish()
}

/// A hasher that is quick even unoptimised. Keys come from the user's own source, so it needs no secret.
struct Folding(u64);

impl Hasher for Folding {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, mut bytes: &[u8]) {
        while let [byte, rest @ ..] = bytes {
            self.write_u64(*byte as u64);
            bytes = rest;
        }
    }

    fn write_u64(&mut self, word: u64) {
        const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
        // The high half of the product brings every bit of the word down to those that choose a slot.
        let product = (self.0 ^ word ^ ODD) as u128 * ODD as u128;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn write_u128(&mut self, word: u128) {
        self.write_u64(word as u64);
        self.write_u64((word >> 64) as u64);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use core::cell::Cell;
    use std::collections::BTreeMap;

    #[test]
    fn agrees_with_the_standard_map() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut map = Map::new();
        let mut expected = BTreeMap::new();
        for value in 0..5000 {
            let key = random.u128(..64) << random.u32(..120);
            assert_eq!(map.get(&key), expected.get(&key));
            if random.bool() {
                assert_eq!(map.insert(key, value), expected.insert(key, value).is_none());
            } else {
                assert_eq!(map.get_or_insert(key, value), expected.entry(key).or_insert(value));
            }
        }
        assert_eq!(map.into_sorted(), Vec::from_iter(expected));
    }

    #[test]
    fn tells_apart_keys_of_one_hash() {
        let mut table = Table { slots: Vec::new() };
        (0..20).for_each(|position| table.add(u64::MAX, position));

        let asked = Cell::new(0);
        let refuse = |_| {
            asked.set(asked.get() + 1);
            false
        };
        assert_eq!(table.find(u64::MAX, &refuse), None);
        assert_eq!(asked.get(), 20);
        assert_eq!(table.find(u64::MAX, &|position| position == 13), Some(13));
    }

    /// Tags and masks often differ only in a few high bits, and a long run of full slots is a long search.
    #[test]
    fn spreads_keys_that_differ_in_few_bits() {
        for shift in 0..=118 {
            let mut set = Set::new();
            (0..1000_u128).for_each(|key| _ = set.insert(key << shift));
            let longest_run = set.0.table.slots.split(Option::is_none).map(<[_]>::len).max().unwrap();
            assert!(longest_run < 100, "{longest_run} slots in a row at a shift of {shift}");
        }
    }
}
