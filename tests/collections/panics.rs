//! What panics, and what is left afterwards.

use rig_rep::{int::*, prelude::*};
use std::cell::Cell;
use std::ops::Bound::{Excluded, Included, Unbounded};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

fn panics<R>(work: impl FnOnce() -> R) -> bool {
    catch_unwind(AssertUnwindSafe(work)).is_err()
}

#[test]
fn arguments_are_refused_where_a_vec_refuses_them() {
    let plain: Vec<_> = (0..4).map(u3::new).collect();
    macro_rules! check {
        ($vec:ident => $($call:expr),*) => {$({
            let mut ours = PackedVec::from(&plain[..]);
            let mut theirs = plain.clone();
            let ours_panics = {
                let $vec = &mut ours;
                panics(|| _ = $call)
            };
            let theirs_panics = {
                let $vec = &mut theirs;
                panics(|| _ = $call)
            };
            assert_eq!((ours_panics, Vec::from_iter(ours)), (theirs_panics, theirs), "{}", stringify!($call));
        })*};
    }
    let numbers = [0, 2, 4, 5, usize::MAX];
    let bounds =
        || numbers.into_iter().flat_map(|number| [Included(number), Excluded(number)]).chain([Unbounded]);
    for range in bounds().flat_map(|start| bounds().map(move |end| (start, end))) {
        check!(vec => vec.drain(range), vec.extend_from_within(range), vec.copy_within(range, 1));
        let mut packed = PackedVec::from(&plain[..]);
        assert_eq!(panics(|| packed.slice(range).len()), plain.get(range).is_none());
        assert_eq!(panics(|| packed.slice_mut(range).len()), plain.get(range).is_none());
    }
    for number in numbers {
        check!(vec => vec.rotate_left(number), vec.rotate_right(number), vec.copy_within(..0, number));
        check!(vec => vec.split_at(number), vec.chunks(number), vec.chunks_exact(number));
        check!(vec => vec.rchunks(number), vec.windows(number), vec.copy_from_slice(&plain[..number.min(4)]));
    }
}

#[test]
fn a_mutable_split_inside_a_byte_is_refused() {
    let mut vec = PackedVec::from([u3::new(0); 40]);
    let panic = catch_unwind(AssertUnwindSafe(|| _ = vec.split_at_mut(4))).unwrap_err();
    assert!(panic.downcast_ref::<String>().unwrap().starts_with("element 4 starts inside a byte"));
    assert!(panics(|| vec.split_at_mut(41).0.len()) && panics(|| vec.parts_mut(0).len()));
    assert!(panics(|| vec.chunks_mut(0).len()) && panics(|| vec.chunks_mut(12).len()));
    // Its first cut is at a boundary, but its second is not.
    assert!(panics(|| vec.slice_mut(3..).chunks_mut(5).len()));
    assert!(panics(|| vec.slice_mut(..3).set(3, u3::new(1))));
}

thread_local! {
    /// How many more calls of the user's code succeed.
    static FUSE: Cell<usize> = const { Cell::new(usize::MAX) };
}

fn burn() {
    // This unwinds without printing.
    FUSE.set(FUSE.get().checked_sub(1).unwrap_or_else(|| resume_unwind(Box::new(()))));
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Touchy(u16);

impl Codec for Touchy {
    type Repr = u11;

    fn encode(value: &Self) -> u11 {
        burn();
        u11::new(value.0)
    }

    fn decode(raw: u11) -> Option<Self> {
        burn();
        Some(Self(raw.value()))
    }
}

#[test]
fn a_panic_in_a_closure_or_a_codec_loses_no_value() {
    fn key(value: &Touchy) -> u16 {
        burn();
        value.0
    }
    // Only the odd values may be removed.
    let calls: [fn(&mut PackedVec<Touchy>); 8] = [
        |vec| vec.sort_unstable_by_key(key),
        |vec| vec.sort_by_key(key),
        |vec| vec.retain(|value| key(value) % 2 == 0),
        |vec| vec.retain_mut(|value| key(value) % 2 == 0),
        |vec| vec.dedup_by(|value, _| key(value) % 2 == 1),
        |vec| vec.resize(70, Touchy(1)),
        |vec| vec.resize_with(70, || Touchy(key(&Touchy(1)))),
        |vec| vec.insert(3, Touchy(1)),
    ];
    let shuffled: PackedVec<_> = (0..60).map(|number| Touchy(number * 37 % 60)).collect();
    for call in calls {
        for fuse in (0..).map(|step| step + step * step / 16) {
            let mut vec = shuffled.clone();
            FUSE.set(fuse);
            let has_panicked = panics(|| call(&mut vec));
            FUSE.set(usize::MAX);
            assert_eq!(PackedVec::from_bytes(vec.as_bytes(), vec.len()).as_ref(), Ok(&vec));
            let mut even: Vec<_> = vec.iter().map(|value| value.0).filter(|value| value % 2 == 0).collect();
            even.sort();
            assert!(even.into_iter().eq((0..60).step_by(2)), "after {fuse} calls");
            if !has_panicked {
                assert!(fuse > 0);
                break;
            }
        }
    }
}

#[test]
fn a_drain_that_is_forgotten_removes_nothing() {
    let mut vec: PackedVec<_> = (0..8).map(u3::new).collect();
    let mut drain = vec.drain(2..5);
    assert_eq!((drain.next(), drain.as_slice().len()), (Some(u3::new(2)), 2));
    std::mem::forget(drain);
    assert!(vec.iter().eq((0..8).map(u3::new)));
}
