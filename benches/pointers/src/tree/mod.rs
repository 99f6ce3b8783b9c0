//! A left-leaning red-black tree of integers, written once for every kind of link.

mod by_hand;
mod links;

pub use by_hand::ByHand;
pub use links::{PlainLink, ThinLink};

use std::cmp::Ordering;
use std::mem;

pub struct Node<L> {
    key: u64,
    left: L,
    right: L,
}

/// A node's owner, and its colour. The default is empty and black.
pub trait Link: Default {
    fn new(node: Box<Node<Self>>, is_red: bool) -> Self;
    fn node(&self) -> Option<&Node<Self>>;
    fn node_mut(&mut self) -> Option<&mut Node<Self>>;
    fn is_red(&self) -> bool;
    fn set_red(&mut self, is_red: bool);
    fn into_node(self) -> Option<Box<Node<Self>>>;
}

#[derive(Default)]
pub struct Tree<L>(L);

impl<L: Link> Tree<L> {
    pub fn of(keys: &[u64]) -> Self {
        let mut tree = Self::default();
        for &key in keys {
            insert(&mut tree.0, key);
            tree.0.set_red(false);
        }
        tree
    }

    pub fn contains(&self, key: u64) -> bool {
        let mut link = &self.0;
        while let Some(node) = link.node() {
            link = match key.cmp(&node.key) {
                Ordering::Less => &node.left,
                Ordering::Equal => return true,
                Ordering::Greater => &node.right,
            };
        }
        false
    }

    /// Visits each key and its colour, in order.
    pub fn walk(&self, visit: &mut impl FnMut(u64, bool)) {
        walk(&self.0, visit);
    }
}

fn walk<L: Link>(link: &L, visit: &mut impl FnMut(u64, bool)) {
    if let Some(node) = link.node() {
        walk(&node.left, visit);
        visit(node.key, link.is_red());
        walk(&node.right, visit);
    }
}

fn insert<L: Link>(link: &mut L, key: u64) {
    let Some(node) = link.node_mut() else {
        *link = L::new(Box::new(Node { key, left: L::default(), right: L::default() }), true);
        return;
    };
    match key.cmp(&node.key) {
        Ordering::Less => insert(&mut node.left, key),
        Ordering::Equal => return,
        Ordering::Greater => insert(&mut node.right, key),
    }

    if node.right.is_red() && !node.left.is_red() {
        rotate(link, |node| &mut node.right, |node| &mut node.left);
    }
    let Some(node) = link.node() else { return };
    if node.left.is_red() && node.left.node().is_some_and(|left| left.left.is_red()) {
        rotate(link, |node| &mut node.left, |node| &mut node.right);
    }
    let Some(node) = link.node_mut() else { return };
    if node.left.is_red() && node.right.is_red() {
        node.left.set_red(false);
        node.right.set_red(false);
        link.set_red(true);
    }
}

/// Lifts the child that `rising` gives, and hangs its parent on the side that `sinking` gives.
#[inline(always)]
fn rotate<L: Link>(link: &mut L, rising: fn(&mut Node<L>) -> &mut L, sinking: fn(&mut Node<L>) -> &mut L) {
    let is_red = link.is_red();
    let mut parent = mem::take(link).into_node().expect("it has a child");
    let mut child = mem::take(rising(&mut parent)).into_node().expect("a red link has a node");
    *rising(&mut parent) = mem::take(sinking(&mut child));
    *sinking(&mut child) = L::new(parent, true);
    *link = L::new(child, is_red);
}

/// So many random keys.
pub fn keys(count: usize, seed: u64) -> Vec<u64> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..count).map(|_| rng.u64(..)).collect()
}
