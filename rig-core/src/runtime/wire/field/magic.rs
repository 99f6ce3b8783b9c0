//! The constant bytes of `magic`.

use super::Site;
use crate::runtime::bits::{Position, Sink, Source};
use crate::runtime::layout::Layout;
use crate::runtime::layout::node::{Node, Role, seq};
use crate::runtime::value::error::Reason;
use crate::runtime::value::packed::holder::NoFields;
use crate::runtime::value::{Rep, error};
use crate::runtime::wire::context::{Cursor, Mode};
use crate::runtime::wire::error::{Cause, Wording};
use crate::runtime::wire::traits::Wire;
use crate::shared::flags::Flags;
use core::marker::PhantomData;

/// Some constant bytes, as a type.
pub trait Signature {
    const BYTES: &'static [u8];
}

/// The `N` bytes of `S`. It has no field, and is a `Rep` so that it packs with those beside it.
#[derive(Debug)]
pub struct Magic<S, const N: usize>(PhantomData<S>);

impl<S: Signature, const N: usize> Magic<S, N> {
    pub const NEW: Self = Self(PhantomData);

    const ARRAY: [u8; N] = *S::BYTES.first_chunk().unwrap();
    const NODES: [Node; N] = {
        let mut nodes = [Node::Live(true); N];
        let mut index = 0;
        while index < N {
            let value = S::BYTES[index] as u128;
            nodes[index] = Node::Fixed { at: seq(8 * index, 8), mask: 0xff, value, role: Role::Constant };
            index += 1;
        }
        nodes
    };
}

impl<S: Signature, const N: usize> Signature for Magic<S, N> {
    const BYTES: &'static [u8] = S::BYTES;
}

impl<S: Signature, const N: usize> Rep for Magic<S, N> {
    const BITS: usize = 8 * N;
    const __FLAGS: Flags = Flags::NONE;
    const LAYOUT: &'static Layout = &Layout::new("magic", 8 * N, Flags::NONE, &Self::NODES);
    const __NAMES: &'static error::Names = &error::Names::new::<Self>("magic", "", 0);
    type __Fields<B: Copy> = NoFields<B>;
    type __FieldsMut<B> = NoFields<B>;

    #[inline(always)]
    fn __write<P: Position>(&self, sink: &mut Sink<'_>) {
        Self::ARRAY.__write::<P>(sink);
    }

    #[inline(always)]
    fn __read<P: Position>(source: &Source<'_>, fault: &mut error::Fault) -> Option<Self> {
        if P::IS_CHECKED && <[u8; N]>::__read::<P>(source, fault)? != Self::ARRAY {
            return source.refuse::<P, _>(fault, Reason::ONLY_VALUE);
        }
        Some(Self::NEW)
    }
}

impl<'a, W: Wire<'a>, const ARM: usize, const INDEX: usize, const OUTER: bool, const BIG: bool>
    Site<'a, W, ARM, INDEX, OUTER, BIG>
{
    /// Reads magic bytes, and says in the error what they should have been.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_magic<T: Rep + Signature, M: Mode>(&self, cursor: &mut Cursor<'a, M>) -> Option<T> {
        let run = self.step(cursor)?;
        let found = run.get(Self::START..Self::END)?;
        if M::CHECKS && found != <T as Signature>::BYTES {
            let wording = const { &Wording::magic(<T as Signature>::BYTES) };
            return self.refuse(Cause::Rare(wording, 0, 0), found.as_ptr().addr(), cursor);
        }
        self.load(run, cursor)
    }
}
