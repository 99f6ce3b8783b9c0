//! Notes on any number of sequences, for the readers that can allocate.

use crate::runtime::wire::context::{Key, Notes, Reach};
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

/// The lock keeps an `Input` `Send` and `Sync`.
pub(crate) struct Map(Mutex<BTreeMap<Key, Reach>>);

impl Map {
    pub(crate) const fn new() -> Self {
        Self(Mutex::new(BTreeMap::new()))
    }
}

impl Notes for Map {
    fn get(&self, key: &Key) -> Option<Reach> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).get(key).copied()
    }

    fn set(&self, key: Key, reach: Reach) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).insert(key, reach);
    }

    #[inline]
    fn clear(&mut self) {
        let reaches = self.0.get_mut().unwrap_or_else(PoisonError::into_inner);
        if !reaches.is_empty() {
            reaches.clear();
        }
    }
}
