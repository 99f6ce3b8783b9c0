//! A list of values.

use super::value::{ValueRef, Word};

/// Printing, comparing and dropping a list all recurse, so lists nest no deeper than this.
const MAX_DEPTH: u16 = 200;

#[derive(Clone, Default)]
pub struct List {
    items: Vec<Word>,
    /// How deep the lists inside it nest.
    depth: u16,
}

impl List {
    pub fn items(&self) -> &[Word] {
        &self.items
    }

    pub fn push(&mut self, item: Word) -> Result<(), String> {
        if let ValueRef::List(inner) = item.get() {
            if inner.depth == MAX_DEPTH {
                return Err(format!("lists nest more than {MAX_DEPTH} deep"));
            }
            self.depth = self.depth.max(inner.depth + 1);
        }
        self.items.push(item);
        Ok(())
    }
}
