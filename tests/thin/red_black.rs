//! A red-black tree whose colours are in its pointers, as in Linux's `rb_node`.

use crate::WORD;
use rig_rep::{Rep, thin::Thin};
use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::mem::take;

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
enum Colour {
    Red,
    Black,
}

#[derive(Thin, Clone, Default)]
enum Tree<K> {
    #[default]
    Leaf,
    Node(Colour, Box<Node<K>>),
}

#[derive(Clone)]
struct Node<K> {
    key: K,
    /// The lesser keys, and the greater.
    children: [Thin<Tree<K>>; 2],
}

fn is_red<K>(tree: &Thin<Tree<K>>) -> bool {
    matches!(tree.get(), TreeRef::Node(Colour::Red, _))
}

fn paint<K>(tree: &mut Thin<Tree<K>>, new: Colour) {
    if let TreeMut::Node(colour, _) = tree.get_mut() {
        colour.set(new);
    }
}

fn children<K>(tree: &mut Thin<Tree<K>>) -> &mut [Thin<Tree<K>>; 2] {
    let TreeMut::Node(_, node) = tree.get_mut() else { panic!("a leaf has no children") };
    &mut node.children
}

/// Makes the child on `side` the root. Each node keeps its colour.
fn rotate<K>(tree: &mut Thin<Tree<K>>, side: usize) {
    let mut child = take(&mut children(tree)[side]);
    children(tree)[side] = take(&mut children(&mut child)[1 - side]);
    children(&mut child)[1 - side] = take(tree);
    *tree = child;
}

/// Okasaki's rule: a red child with a red child becomes a red root with two black children.
fn balance<K>(tree: &mut Thin<Tree<K>>, side: usize) {
    let child = &mut children(tree)[side];
    if !is_red(child) {
        return;
    }
    if is_red(&children(child)[1 - side]) {
        rotate(child, 1 - side);
    }
    if is_red(&children(child)[side]) {
        paint(&mut children(child)[side], Colour::Black);
        rotate(tree, side);
    }
}

fn insert_below<K: Ord>(tree: &mut Thin<Tree<K>>, key: K) -> bool {
    let TreeMut::Node(_, node) = tree.get_mut() else {
        let node = Box::new(Node { key, children: Default::default() });
        tree.update(|tree| *tree = Tree::Node(Colour::Red, node));
        return true;
    };
    let side = match key.cmp(&node.key) {
        Ordering::Less => 0,
        Ordering::Greater => 1,
        Ordering::Equal => return false,
    };
    let is_new = insert_below(&mut node.children[side], key);
    balance(tree, side);
    is_new
}

fn insert<K: Ord>(root: &mut Thin<Tree<K>>, key: K) -> bool {
    let is_new = insert_below(root, key);
    paint(root, Colour::Black);
    is_new
}

/// Lists the keys in order, and gives the number of black nodes that each path has.
fn walk<'a, K>(tree: &'a Thin<Tree<K>>, keys: &mut Vec<&'a K>) -> usize {
    let TreeRef::Node(colour, Node { key, children: [left, right] }) = tree.get() else { return 0 };
    assert!(colour == Colour::Black || !(is_red(left) || is_red(right)), "a red node has a red child");

    let height = walk(left, keys);
    keys.push(key);
    assert_eq!(walk(right, keys), height, "two paths have different numbers of black nodes");
    height + usize::from(colour == Colour::Black)
}

#[track_caller]
fn agree<K: Ord>(tree: &Thin<Tree<K>>, set: &BTreeSet<K>) {
    let mut keys = Vec::new();
    walk(tree, &mut keys);
    assert!(keys.into_iter().eq(set));
}

fn grow<K: Ord + Clone>(keys: impl Iterator<Item = K>) -> (Thin<Tree<K>>, BTreeSet<K>) {
    let mut tree = Thin::default();
    let mut set = BTreeSet::new();
    for key in keys {
        assert_eq!(insert(&mut tree, key.clone()), set.insert(key));
        agree(&tree, &set);
    }
    (tree, set)
}

#[test]
fn a_node_is_its_key_and_two_pointers() {
    assert_eq!(size_of::<Node<usize>>(), 3 * WORD);
    assert_eq!(size_of::<Option<Thin<Tree<String>>>>(), WORD);
}

#[test]
fn it_stays_balanced_whatever_the_order_of_the_keys() {
    let mut rng = fastrand::Rng::with_seed(1);
    grow(0..200_u8);
    grow((0..200_usize).rev());
    grow((0..400).map(|_| rng.u32(..300)));
    grow((0..200).map(|_| rng.u32(..300).to_string()));
}

#[test]
fn a_clone_has_nodes_of_its_own() {
    let (tree, set) = grow(0..50);
    let mut clone = tree.clone();
    for key in 50..100 {
        insert(&mut clone, key);
    }
    agree(&tree, &set);
    drop(tree);
    agree(&clone, &(0..100).collect());
}
