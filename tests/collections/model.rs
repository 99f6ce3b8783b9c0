//! `PackedVec` against `Vec`.

use crate::floor::Floor;
use crate::types::*;
use fastrand::Rng;
use rig_rep::PackedSlice;
use rig_rep::int::*;
use rig_rep::prelude::*;
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

for_each_type!(acts_like_a_vec);

fn acts_like_a_vec<T: Sample>() {
    let rng = &mut Rng::with_seed(T::BITS as u64);
    let mut packed = PackedVec::<T>::new();
    let mut plain = Vec::new();
    let filled = Floor::new("steps on a vector with elements", 50);
    for step in 0..400 {
        filled.count(!plain.is_empty());
        change(rng, &mut packed, &mut plain);
        assert_eq!((packed.len(), packed.is_empty()), (plain.len(), plain.is_empty()));
        assert_eq!(packed.as_bytes(), stream_of(&plain), "after step {step}");
        assert!(packed.capacity() >= plain.len());
        let index = rng.usize(..plain.len() + 2);
        assert_eq!(packed.get(index).as_ref(), plain.get(index));
        assert_eq!(packed.view(index).map(|view| view.unpack()).as_ref(), plain.get(index));
        assert_eq!((packed.first().as_ref(), packed.last().as_ref()), (plain.first(), plain.last()));
        if step % 8 == 0 {
            let slice = PackedSlice::<T>::from_bytes(packed.as_bytes(), plain.len()).unwrap();
            iterates(rng, packed.iter(), &plain, |value| value);
            iterates(rng, slice.views(), &plain, |view| view.unpack());
            iterates(rng, packed.clone().into_iter(), &plain, |value| value);
            // Built another way, it has other spare bytes.
            let fresh = PackedVec::from(&plain[..]);
            assert_eq!((&packed, hash_of(&packed)), (&fresh, hash_of(&fresh)));
            assert_eq!((slice, hash_of(&slice)), (fresh.as_slice(), hash_of(&fresh)));
            assert_eq!(format!("{packed:?}"), format!("{plain:?}"));
        }
    }
    // Long enough for the narrowest elements to be folded in groups.
    let plain = samples::<T>(rng, 200);
    let packed = PackedVec::from(&plain[..]);
    (0..10).for_each(|_| iterates(rng, packed.iter(), &plain, |value| value));
}

fn change<T: Sample>(rng: &mut Rng, packed: &mut PackedVec<T>, plain: &mut Vec<T>) {
    macro_rules! both {
        ($($call:tt)*) => { assert_eq!(packed.$($call)*, plain.$($call)*) };
    }
    let value = T::sample(rng);
    let gap = rng.usize(..=plain.len());
    let count = rng.usize(..24);
    let [index, other] = [(); 2].map(|()| rng.usize(..plain.len().max(1)));
    let more = samples::<T>(rng, count);
    match rng.u8(..if plain.is_empty() { 15 } else { 22 }) {
        0 | 1 => both!(push(value.clone())),
        2 => both!(pop()),
        3 | 4 => both!(insert(gap, value.clone())),
        5 => both!(extend(more.clone())),
        6 => both!(extend_from_slice(&more)),
        7 => both!(truncate(gap + count)),
        8 => both!(resize(gap + count, value.clone())),
        9 => both!(reverse()),
        10 => packed.shrink_to_fit(),
        11 => packed.reserve(count),
        12 => {
            let mut tail = PackedVec::from(more.clone());
            packed.append(&mut tail);
            plain.extend(more);
            assert!(tail.is_empty());
        }
        13 => assert!(packed.split_off(gap).into_iter().eq(plain.split_off(gap))),
        14 if count < 4 => both!(clear()),
        14 => *packed = packed.clone(),
        15 | 16 => {
            packed.set(index, value.clone());
            plain[index] = value;
        }
        17 => both!(swap(index, other)),
        18 => both!(remove(index)),
        19 => both!(swap_remove(index)),
        20 => {
            let old = packed.update(index, |element| std::mem::replace(element, value.clone()));
            assert_eq!(old, std::mem::replace(&mut plain[index], value));
        }
        _ => {
            let mut first = rng.clone();
            let mut second = rng.clone();
            packed.retain(|element| first.u8(..4) > 0 && *element != value);
            plain.retain(|element| second.u8(..4) > 0 && *element != value);
        }
    }
}

/// Takes some items from both ends, and folds the rest.
fn iterates<T: Sample, I>(rng: &mut Rng, mut ours: I, plain: &[T], value: impl Fn(I::Item) -> T)
where
    I: DoubleEndedIterator + ExactSizeIterator + Clone + Debug,
{
    let mut theirs = plain.iter().cloned();
    for _ in 0..rng.usize(..6) {
        let skipped = if rng.u8(..20) == 0 { usize::MAX } else { rng.usize(..4) };
        match rng.u8(..4) {
            0 => assert_eq!(ours.next().map(&value), theirs.next()),
            1 => assert_eq!(ours.next_back().map(&value), theirs.next_back()),
            2 => assert_eq!(ours.nth(skipped).map(&value), theirs.nth(skipped)),
            _ => assert_eq!(ours.nth_back(skipped).map(&value), theirs.nth_back(skipped)),
        }
        assert_eq!(ours.len(), theirs.len());
    }
    let rest: Vec<T> = theirs.collect();
    let mut folded = Vec::new();
    assert_eq!((ours.clone().count(), ours.clone().last().map(&value).as_ref()), (rest.len(), rest.last()));
    assert_eq!(format!("{ours:?}"), format!("{rest:?}"));
    ours.for_each(|item| folded.push(value(item)));
    assert_eq!(folded, rest);
}

#[test]
fn views_have_the_getters_under_every_program() {
    macro_rules! check {
        ($($ty:ident)*) => {$(
            let plain: Vec<$ty> = samples(&mut Rng::with_seed(1), 100);
            let packed = PackedVec::from(&plain[..]);
            for (view, value) in packed.views().zip(plain) {
                let expected = match value {
                    $ty::Key { time, key, .. } => (time, Some(key), None, false),
                    $ty::Play { time, bet, .. } => (time, None, Some(bet), false),
                    $ty::Idle { time } => (time, None, None, true),
                };
                assert_eq!((view.time(), view.key(), view.bet(), view.is_idle()), expected);
            }
        )*};
    }
    check!(Plain FlatSums FlatProds Tight Compact Dense);
}

#[test]
fn views_have_the_getters_in_every_format() {
    macro_rules! check {
        ($($ty:ident)*) => {$(
            let plain: Vec<$ty> = samples(&mut Rng::with_seed(2), 100);
            let packed = PackedVec::from(&plain[..]);
            let mut read = Vec::new();
            packed.views().for_each(|view| read.push((view.a(), view.fields().b())));
            assert_eq!(read, plain.iter().map(|value| (value.a.clone(), value.b)).collect::<Vec<_>>());
        )*};
    }
    check! {
        Big BigWhole Big77 BigWide Pinned PinnedWide MsbFirst MsbFirstWide BigLsbFirst
        Wide DenseWide LooseWide
    }
}

#[test]
fn an_index_past_the_end_panics_and_changes_nothing() {
    let calls: [fn(&mut PackedVec<u3>); 7] = [
        |vec| vec.set(2, u3::new(0)),
        |vec| vec.update(2, |_| ()),
        |vec| vec.swap(0, 2),
        |vec| _ = vec.remove(2),
        |vec| _ = vec.swap_remove(2),
        |vec| vec.insert(3, u3::new(0)),
        |vec| _ = vec.split_off(3),
    ];
    for call in calls {
        let mut vec = PackedVec::from([u3::new(5), u3::new(6)]);
        let panic = catch_unwind(AssertUnwindSafe(|| call(&mut vec))).unwrap_err();
        assert!(panic.downcast_ref::<String>().unwrap().contains("the len is 2"));
        assert_eq!((vec.len(), vec.as_bytes()), (2, &[0b110_101][..]));
    }
}

#[test]
fn a_panic_in_retain_keeps_what_was_not_judged() {
    let mut vec: PackedVec<u3> = (0..8).map(u3::new).collect();
    let keep = |value: &u3| if value.value() == 5 { panic!() } else { value.value() & 1 == 0 };
    catch_unwind(AssertUnwindSafe(|| vec.retain(keep))).unwrap_err();
    assert_eq!(vec, [0, 2, 4, 5, 6, 7].map(u3::new).into());
}

#[test]
fn vectors_that_differ_only_in_length_differ() {
    let [one, two] = [1, 2].map(|len| PackedVec::from(vec![u3::new(0); len]));
    assert_eq!(one.as_bytes(), two.as_bytes());
    assert!(one != two && one.as_slice() != two.as_slice());
    assert!(hash_of(&one) != hash_of(&two) && hash_of(&one.as_slice()) != hash_of(&two.as_slice()));
}

#[test]
fn a_size_that_overflows_is_refused() {
    let mut vec = PackedVec::from([u12::new(1)]);
    // The last would wrap to a few bits.
    for additional in [usize::MAX, usize::MAX / 12, usize::MAX / 12 + 2] {
        assert!(vec.try_reserve(additional).is_err());
        assert!(catch_unwind(|| PackedVec::<u12>::with_capacity(additional)).is_err());
    }
    assert!(vec.try_reserve(100).is_ok() && vec.capacity() >= 101);

    let mut units = PackedVec::new();
    units.resize(usize::MAX, ());
    assert_eq!((units.len(), units.last(), units.as_bytes()), (usize::MAX, Some(()), &[][..]));
    assert!(units.try_reserve(1).is_err());
    assert!(catch_unwind(move || units.push(())).is_err());
}

for_each_type!(takes_its_bits_and_a_constant);

fn takes_its_bits_and_a_constant<T: Sample>() {
    const LEN: usize = 1500;
    let values = samples::<T>(&mut Rng::with_seed(3), LEN);
    let is_snug = |vec: &PackedVec<T>, len| vec.capacity() >= len && (vec.capacity() - len) * T::BITS < 8;

    let mut reserved = PackedVec::with_capacity(LEN);
    let capacity = reserved.capacity();
    assert!(is_snug(&reserved, LEN));
    reserved.push(values[0].clone());
    let start = reserved.as_bytes().as_ptr();
    values[1..].iter().for_each(|value| reserved.push(value.clone()));
    assert_eq!((reserved.capacity(), reserved.as_bytes().as_ptr()), (capacity, start));

    let mut collected: PackedVec<T> = values.into_iter().filter(|_| true).collect();
    assert!(is_snug(&collected, LEN) && is_snug(&collected.clone(), LEN));
    assert_eq!(collected.as_bytes().len(), (LEN * T::BITS).div_ceil(8));
    collected.truncate(10);
    collected.shrink_to_fit();
    assert!(is_snug(&collected, 10));
}
