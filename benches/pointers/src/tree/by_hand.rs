//! A link with its colour in the lowest bit of a raw pointer. It leaves no niche.

#![allow(unsafe_code)]

use super::{Link, Node};
use std::mem::ManuallyDrop;
use std::ptr;

/// Without its lowest bit, it is null or comes from a `Box`, which it owns.
pub struct ByHand(*mut Node<Self>);

impl ByHand {
    #[inline]
    fn pointer(&self) -> *mut Node<Self> {
        self.0.map_addr(|address| address & !1)
    }
}

impl Default for ByHand {
    #[inline]
    fn default() -> Self {
        Self(ptr::null_mut())
    }
}

impl Link for ByHand {
    #[inline]
    fn new(node: Box<Node<Self>>, is_red: bool) -> Self {
        Self(Box::into_raw(node).map_addr(|address| address | usize::from(is_red)))
    }

    #[inline]
    fn node(&self) -> Option<&Node<Self>> {
        // SAFETY: The link owns the node, and is borrowed.
        unsafe { self.pointer().as_ref() }
    }

    #[inline]
    fn node_mut(&mut self) -> Option<&mut Node<Self>> {
        // SAFETY: The link owns the node, and is borrowed exclusively.
        unsafe { self.pointer().as_mut() }
    }

    #[inline]
    fn is_red(&self) -> bool {
        self.0.addr() & 1 == 1
    }

    #[inline]
    fn set_red(&mut self, is_red: bool) {
        self.0 = self.0.map_addr(|address| address & !1 | usize::from(is_red));
    }

    #[inline]
    fn into_node(self) -> Option<Box<Node<Self>>> {
        let node = ManuallyDrop::new(self).pointer();
        // SAFETY: The link owned the node, and is not dropped.
        (!node.is_null()).then(|| unsafe { Box::from_raw(node) })
    }
}

impl Drop for ByHand {
    #[inline]
    fn drop(&mut self) {
        #[inline(never)]
        fn release(node: *mut Node<ByHand>) {
            // SAFETY: The link owned the node, and is gone.
            drop(unsafe { Box::from_raw(node) });
        }

        if !self.pointer().is_null() {
            release(self.pointer());
        }
    }
}
