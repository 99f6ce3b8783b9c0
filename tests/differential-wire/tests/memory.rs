//! The limit on memory, against a count of what each value holds.

use crate::floor::Floor;
use fastrand::Rng;
use rig_rep::{ErrorKind, Rep, wire::*};
use std::fmt::Debug;

include!(concat!(env!("OUT_DIR"), "/memory.rs"));

/// The bytes that a reader holds now, and the most that it has held.
#[derive(Default)]
struct Heap {
    held: usize,
    peak: usize,
}

impl Heap {
    fn allocate<T>(&mut self) {
        self.held += size_of::<T>();
        self.peak = self.peak.max(self.held);
    }
}

trait Drawn: Wire<'static, Args = ()> + Clone + Debug + PartialEq + 'static {
    /// A random value, with what reading it allocates.
    fn draw(rng: &mut Rng, heap: &mut Heap) -> Self;
}

/// One byte on the wire, and far more in memory.
#[derive(Wire, Clone, Debug, PartialEq)]
#[allow(clippy::large_enum_variant)]
enum Sparse {
    Nothing,
    Page([u8; 1000]),
}

/// The same, at a fixed size.
#[derive(Rep, Clone, Debug, PartialEq)]
struct Padded(u8, #[rep(skip)] [[u64; 8]; 8]);

#[derive(Wire, Clone, Debug, PartialEq)]
struct Many<T>(#[rep(count = prefix(u8))] Vec<T>);

#[derive(Wire, Clone, Debug, PartialEq)]
struct Boxed<T>(Box<T>);

#[derive(Wire, Clone, Debug, PartialEq)]
struct Listed<'a, T: Wire<'a, Args = ()>>(#[rep(bytes = prefix(u16))] List<'a, T>);

#[derive(Wire, Clone, Debug, PartialEq)]
struct Both<A, B>(A, B);

#[derive(Clone, Debug, PartialEq)]
struct ByHand<T>(T);

impl<'a, T: Wire<'a, Args = ()>> Wire<'a> for ByHand<T> {
    type Args = ();
    const WIRE_NAME: &'static str = "ByHand";
    const EXTENT: Extent = Extent::new(1, None);

    fn decode_wire(input: &mut Input<'a>, (): ()) -> Result<Self, WireError> {
        input.read().map(Self)
    }

    fn encode_wire(&self, output: &mut Output<'_>, (): ()) -> Result<(), WireError> {
        output.write(&self.0)
    }
}

#[derive(Wire, Debug, PartialEq)]
#[rep(max_memory = BYTES)]
struct Limited<T, const BYTES: u64>(T);

macro_rules! drawn {
    ($([$($generics:tt)*] $ty:ty: |$rng:pat_param, $heap:pat_param| $value:expr;)*) => {$(
        impl<$($generics)*> Drawn for $ty {
            fn draw($rng: &mut Rng, $heap: &mut Heap) -> Self {
                $value
            }
        }
    )*};
}
drawn! {
    [] u16: |rng, _| rng.u16(..);
    [] Sparse: |rng, _| if rng.u8(..40) == 0 { Self::Page([7; 1000]) } else { Self::Nothing };
    [] Padded: |rng, _| Self(rng.u8(..), Default::default());
    [A: Drawn, B: Drawn] Both<A, B>: |rng, heap| Self(A::draw(rng, heap), B::draw(rng, heap));
    [T: Drawn] ByHand<T>: |rng, heap| Self(T::draw(rng, heap));
    [T: Drawn] Boxed<T>: |rng, heap| {
        let inner = T::draw(rng, heap);
        heap.allocate::<T>();
        Self(inner.into())
    };
    [T: Drawn] Many<T>: |rng, heap| {
        let elements = (0..rng.usize(..5)).map(|_| {
            heap.allocate::<T>();
            T::draw(rng, heap)
        });
        Self(elements.collect())
    };
    [T: Drawn] Listed<'static, T>: |rng, heap| {
        let held = heap.held;
        let elements = (0..rng.usize(..4)).map(|_| {
            let element = T::draw(rng, heap);
            heap.held = held;
            element
        });
        Self(List::new(elements.collect::<Vec<_>>().leak()))
    };
}

/// How many values of each type are tried.
const ROUNDS: usize = 200;

/// How many values must fall on each side of their limit.
struct Floors {
    within: Floor,
    past: Floor,
}

/// Writing and reading must refuse just the values that are past the limit.
fn check<T: Drawn, const BYTES: u64>(rng: &mut Rng, floors: &Floors) {
    for _ in 0..ROUNDS {
        let mut heap = Heap::default();
        let value = Limited::<T, BYTES>(T::draw(rng, &mut heap));
        let bytes = &*value.0.to_wire().expect("it is within the default").leak();
        let is_within = heap.peak as u64 <= BYTES + 64 * bytes.len() as u64;
        floors.within.count(is_within);
        floors.past.count(!is_within);
        let expected = if is_within { Ok(true) } else { Err(ErrorKind::Limit) };
        let written = value.to_wire().map(|written| written == bytes);
        let read = Limited::from_wire(bytes).map(|read| read == value);
        let found = [written, read].map(|result| result.map_err(|error| error.kind()));
        assert_eq!(
            found,
            [expected; 2],
            "{} in {bytes:02x?} holds {}",
            std::any::type_name_of_val(&value),
            heap.peak
        );
    }
}

#[test]
fn elements_keep_to_their_limit() {
    let mut rng = Rng::with_seed(crate::types::SEED);
    // A type's values tend to fall on one side, so chance needs many types.
    // The usual seed is known to have both sides.
    let enough = ROUNDS * if crate::types::SEED == 1 { 5 } else { 24 };
    let floors = Floors {
        within: Floor::once_drawn(enough, "values within their limit", 5),
        past: Floor::once_drawn(enough, "values past their limit", 2),
    };
    CHECKS.iter().for_each(|check| check(&mut rng, &floors));
}
