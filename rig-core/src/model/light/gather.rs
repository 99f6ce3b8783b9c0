//! `collect` and `extend` for a `Vec`, as plain loops.

// A `for` loop would compile an `into_iter` for each iterator too.
#![allow(clippy::while_let_on_iterator)]

use std::vec::Vec;

/// `collect`, into a `Vec`.
pub trait Gather: Iterator + Sized {
    /// The items.
    fn collect_vec(mut self) -> Vec<Self::Item> {
        let mut all = Vec::new();
        while let Some(item) = self.next() {
            all.push(item);
        }
        all
    }

    /// What `convert` makes of each item.
    fn map_to_vec<T>(mut self, mut convert: impl FnMut(Self::Item) -> T) -> Vec<T> {
        let mut all = Vec::new();
        while let Some(item) = self.next() {
            all.push(convert(item));
        }
        all
    }

    /// What the items hold, unless one is `None`.
    fn collect_some<T>(mut self) -> Option<Vec<T>>
    where
        Self: Iterator<Item = Option<T>>,
    {
        let mut all = Vec::new();
        while let Some(item) = self.next() {
            all.push(item?);
        }
        Some(all)
    }

    /// What the items hold, or the first error.
    fn collect_ok<T, E>(mut self) -> Result<Vec<T>, E>
    where
        Self: Iterator<Item = Result<T, E>>,
    {
        let mut all = Vec::new();
        while let Some(item) = self.next() {
            all.push(item?);
        }
        Ok(all)
    }
}

impl<I: Iterator> Gather for I {}

/// `extend`, from anything but another `Vec`, which `extend` moves at once.
pub trait PushAll<T> {
    /// Pushes each of `items`.
    fn push_all(&mut self, items: impl IntoIterator<Item = T>);

    /// Pushes `item`, if there is one.
    fn push_some(&mut self, item: Option<T>);
}

impl<T> PushAll<T> for Vec<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }

    fn push_some(&mut self, item: Option<T>) {
        if let Some(item) = item {
            self.push(item);
        }
    }
}
