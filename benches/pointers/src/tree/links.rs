//! A link as a plain struct, and as a thin one.

use super::{Link, Node};
use rig_rep::thin::Thin;

#[derive(Default)]
pub struct PlainLink {
    to: Option<Box<Node<Self>>>,
    is_red: bool,
}

impl Link for PlainLink {
    #[inline]
    fn new(node: Box<Node<Self>>, is_red: bool) -> Self {
        Self { to: Some(node), is_red }
    }

    #[inline]
    fn node(&self) -> Option<&Node<Self>> {
        self.to.as_deref()
    }

    #[inline]
    fn node_mut(&mut self) -> Option<&mut Node<Self>> {
        self.to.as_deref_mut()
    }

    #[inline]
    fn is_red(&self) -> bool {
        self.is_red
    }

    #[inline]
    fn set_red(&mut self, is_red: bool) {
        self.is_red = is_red;
    }

    #[inline]
    fn into_node(self) -> Option<Box<Node<Self>>> {
        self.to
    }
}

#[derive(Thin, Default)]
pub struct Coloured {
    to: Option<Box<Node<ThinLink>>>,
    is_red: bool,
}

pub type ThinLink = Thin<Coloured>;

impl Link for ThinLink {
    #[inline]
    fn new(node: Box<Node<Self>>, is_red: bool) -> Self {
        Thin::new(Coloured { to: Some(node), is_red })
    }

    #[inline]
    fn node(&self) -> Option<&Node<Self>> {
        self.get().to
    }

    #[inline]
    fn node_mut(&mut self) -> Option<&mut Node<Self>> {
        self.get_mut().to
    }

    #[inline]
    fn is_red(&self) -> bool {
        self.get().is_red
    }

    #[inline]
    fn set_red(&mut self, is_red: bool) {
        self.get_mut().is_red.set(is_red);
    }

    #[inline]
    fn into_node(self) -> Option<Box<Node<Self>>> {
        self.into_inner().to
    }
}
