//! The pointers, and what they point to, which records each time that it is made, cloned or dropped.

use crate::ledger::{Event, burn_fuse, record};
use crate::subject::{By, Make, Maker, See, Subject};
use rig_rep::thin::{Thin, Thinnable};
use rig_rep_core::model::Value;
use std::fmt;
use std::ptr::{self, NonNull};
use std::rc::Rc;
use std::sync::Arc;

macro_rules! alignments {
    ($($name:ident $bytes:literal)*) => {$(
        #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(align($bytes))]
        pub struct $name;
    )*};
}
alignments! {
    Align1 1 Align2 2 Align4 4 Align8 8 Align16 16 Align32 32 Align64 64 Align128 128 Align256 256
    Align512 512 Align1024 1024 Align2048 2048 Align4096 4096
}

pub trait Pointee<'a>: Make<'a> + See + 'a {
    fn id(&self) -> u32;
}

/// Changes a pointee, through a pointer that allows that.
pub trait Touch {
    fn touch(&mut self);
}

/// A pointee with the alignment of `A`.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Counted<A, Tail> {
    touches: u8,
    id: [u8; 4],
    tail: Tail,
    alignment: [A; 0],
}

/// A pointee without bytes. All have the number zero.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Empty<A>([A; 0]);

/// A tail that is larger than a page.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Large([u8; 5000]);

/// The tail that makes a type recursive.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Child<T: Thinnable>(Option<Thin<T>>);

impl<'a, A, Tail: Make<'a>> Make<'a> for Counted<A, Tail> {
    fn make(maker: &mut Maker<'a>) -> Self {
        let tail = maker.make();
        maker.last_id += 1;
        record(Event::Made(maker.last_id));
        Self { touches: 0, id: maker.last_id.to_le_bytes(), tail, alignment: [] }
    }
}

impl<'a, A: 'a, Tail: Make<'a> + See + 'a> Pointee<'a> for Counted<A, Tail> {
    fn id(&self) -> u32 {
        u32::from_le_bytes(self.id)
    }
}

impl<A, Tail: See> See for Counted<A, Tail> {
    fn see(&self, by: By) -> Value {
        Value::tuple([u32::from_le_bytes(self.id).into(), self.touches.into(), self.tail.see(by)])
    }
}

impl<A, Tail> Touch for Counted<A, Tail> {
    fn touch(&mut self) {
        self.touches = self.touches.wrapping_add(1);
    }
}

impl<A, Tail: Clone> Clone for Counted<A, Tail> {
    /// The tail comes first, so that a panic here has something to drop.
    fn clone(&self) -> Self {
        let tail = self.tail.clone();
        burn_fuse();
        record(Event::Cloned(u32::from_le_bytes(self.id)));
        Self { touches: self.touches, id: self.id, tail, alignment: [] }
    }
}

impl<A, Tail> Drop for Counted<A, Tail> {
    fn drop(&mut self) {
        record(Event::Dropped(u32::from_le_bytes(self.id)));
        burn_fuse();
    }
}

impl<A> Make<'_> for Empty<A> {
    fn make(_: &mut Maker<'_>) -> Self {
        record(Event::Made(0));
        Self([])
    }
}

impl<'a, A: 'a> Pointee<'a> for Empty<A> {
    fn id(&self) -> u32 {
        0
    }
}

impl<A> See for Empty<A> {
    fn see(&self, _: By) -> Value {
        Value::UNIT
    }
}

impl<A> Touch for Empty<A> {
    fn touch(&mut self) {}
}

impl<A> Clone for Empty<A> {
    fn clone(&self) -> Self {
        burn_fuse();
        record(Event::Cloned(0));
        Self([])
    }
}

impl<A> Drop for Empty<A> {
    fn drop(&mut self) {
        record(Event::Dropped(0));
        burn_fuse();
    }
}

impl Large {
    fn ends(&self) -> (u8, u8) {
        let [first, .., last] = self.0;
        (first, last)
    }
}

impl Make<'_> for Large {
    fn make(maker: &mut Maker<'_>) -> Self {
        Self([maker.rng.u8(..); 5000])
    }
}

impl See for Large {
    fn see(&self, by: By) -> Value {
        self.ends().see(by)
    }
}

impl fmt::Debug for Large {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.ends().fmt(f)
    }
}

impl<'a, T: Subject<'a>> Make<'a> for Child<T> {
    fn make(maker: &mut Maker<'a>) -> Self {
        if maker.depth == 4 || maker.rng.u8(..5) == 0 {
            return Self(None);
        }
        let mut inner =
            Maker { depth: maker.depth + 1, wants_refused: false, has_refused: false, ..maker.clone() };
        inner.rng = maker.rng.fork();
        let child = T::make(&mut inner);
        maker.last_id = inner.last_id;
        Self((!inner.has_refused).then(|| Thin::new(child)))
    }
}

impl<'a, T: Subject<'a>> See for Child<T> {
    fn see(&self, by: By) -> Value {
        self.0.as_ref().map_or(Value::UNIT, |child| child.peek().see(by))
    }
}

fn see_pointer<P: See>(pointee: &P, owners: usize, by: By) -> Value {
    match by {
        By::Address => Value::Bits(ptr::from_ref(pointee).addr() as u128),
        By::Contents => pointee.see(by),
        By::ContentsAndCounts => Value::tuple([Value::Bits(owners as u128), pointee.see(by)]),
    }
}

macro_rules! owners {
    ($($pointer:ident $count:expr),*) => {$(
        impl<'a, P: Pointee<'a>> Make<'a> for $pointer<P> {
            fn make(maker: &mut Maker<'a>) -> Self {
                let pointer = Self::new(maker.make());
                maker.note_address::<P>(&*pointer);
                pointer
            }
        }

        impl<P: See> See for $pointer<P> {
            fn see(&self, by: By) -> Value {
                see_pointer::<P>(self, $count(self), by)
            }
        }
    )*};
}
owners!(Box |_| 1, Rc Rc::strong_count, Arc Arc::strong_count);

impl<'a, P: Pointee<'a>> Make<'a> for &'a mut P {
    fn make(maker: &mut Maker<'a>) -> Self {
        let pointee = maker.arena.alloc(maker.make::<P>());
        record(Event::Lent(pointee.id()));
        maker.note_address::<P>(pointee);
        pointee
    }
}

impl<'a, P: Pointee<'a>> Make<'a> for &'a P {
    fn make(maker: &mut Maker<'a>) -> Self {
        maker.make::<&mut P>()
    }
}

impl<P: See> See for &P {
    fn see(&self, by: By) -> Value {
        see_pointer::<P>(self, 0, by)
    }
}

impl<P: See> See for &mut P {
    fn see(&self, by: By) -> Value {
        see_pointer::<P>(self, 0, by)
    }
}

/// Nothing may follow it, so it has any address: also those at the ends of the range, which no heap gives.
impl<P> Make<'_> for NonNull<P> {
    fn make(maker: &mut Maker<'_>) -> Self {
        let mut address = maker.number(maker.address_bits) as usize & !(align_of::<P>() - 1);
        if maker.wants_refused {
            let strays = (0..align_of::<P>().ilog2()).chain(maker.address_bits..usize::BITS);
            address |= maker.rng.choice(Vec::from_iter(strays)).map_or(0, |stray| 1 << stray);
        }
        let pointer = Self::new(ptr::without_provenance_mut(address)).unwrap_or(Self::dangling());
        maker.note_address::<P>(pointer.as_ptr());
        pointer
    }
}

impl<P> See for NonNull<P> {
    fn see(&self, _: By) -> Value {
        Value::Bits(self.addr().get() as u128)
    }
}

impl<P: Touch> Touch for Box<P> {
    fn touch(&mut self) {
        P::touch(self);
    }
}

impl<P: Touch> Touch for &mut P {
    fn touch(&mut self) {
        P::touch(self);
    }
}

impl<P: Touch> Touch for Option<P> {
    fn touch(&mut self) {
        self.iter_mut().for_each(P::touch);
    }
}
