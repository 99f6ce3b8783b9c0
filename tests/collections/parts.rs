//! Parts of a collection: sub-slices, chunks, and splits that threads can change.

use crate::types::*;
use rig_rep::{PackedSlice, PackedSliceMut, int::*, prelude::*};
use std::panic::catch_unwind;

fn numbers(len: u16) -> (PackedVec<u11>, Vec<u11>) {
    let plain: Vec<_> = (0..len).map(|number| u11::new(2047 - number)).collect();
    (PackedVec::from(&plain[..]), plain)
}

fn values<'a>(parts: impl Iterator<Item = PackedSlice<'a, u11>>) -> Vec<Vec<u11>> {
    parts.map(Vec::from_iter).collect()
}

#[test]
fn a_part_has_bytes_only_if_it_shares_none() {
    let (packed, plain) = numbers(21);
    for (start, end) in (0..=21).flat_map(|end| (0..=end).map(move |start| (start, end))) {
        let part = packed.slice(start..).slice(..end - start);
        let has_own = start == end || start % 8 == 0 && (end % 8 == 0 || end == 21);
        assert_eq!(part.try_as_bytes(), has_own.then_some(&stream_of(&plain[start..end])[..]));
    }
    // It does not depend on what the neighbours hold.
    let zeros = PackedVec::from([u11::new(0); 3]);
    let panic = catch_unwind(|| zeros.slice(..2).as_bytes()).unwrap_err();
    assert!(panic.downcast_ref::<String>().unwrap().contains("shares a byte with other elements"));
}

#[test]
fn every_part_at_every_offset_reads_and_writes_only_its_own_bits() {
    fn check<T: Sample>() {
        let rng = &mut fastrand::Rng::with_seed(9);
        for (start, end) in (0..=11).flat_map(|end| (0..=end).map(move |start| (start, end))) {
            let mut plain = samples::<T>(rng, 11);
            let mut bytes = stream_of(&plain);
            let mut all = PackedSliceMut::<T>::from_bytes(&mut bytes, 11).unwrap();
            let mut part = all.slice_mut(start..end);
            assert_eq!(Vec::from_iter(&part), plain[start..end]);
            assert_eq!(part.get(end - start), None);
            for (index, value) in plain[start..end].iter_mut().enumerate() {
                assert_eq!(part.view(index).unwrap().unpack(), *value);
                *value = T::sample(rng);
                part.try_update(index, |element| *element = value.clone()).unwrap();
            }
            assert_eq!(bytes, stream_of(&plain));
        }
    }
    check::<u3>();
    check::<u20>();
    check::<BigOdd>();
    check::<Pinned>();
    check::<u59>();
    check::<BigWide>();
}

#[test]
fn chunks_and_windows_are_those_of_a_slice() {
    let (packed, plain) = numbers(23);
    for (start, size) in
        [0, 3, 23].into_iter().flat_map(|start| [1, 4, 5, 20, usize::MAX].map(|size| (start, size)))
    {
        let ours = packed.slice(start..);
        let theirs = &plain[start..];
        macro_rules! check {
            ($($method:ident)*) => {$(
                assert_eq!(values(ours.$method(size)), Vec::from_iter(theirs.$method(size)));
                assert_eq!(ours.$method(size).len(), theirs.$method(size).len());
                let rest = Vec::from_iter(theirs.$method(size).skip(1).rev().step_by(2));
                assert_eq!(values(ours.$method(size).skip(1).rev().step_by(2)), rest);
            )*};
        }
        check!(chunks chunks_exact rchunks windows);
        assert_eq!(
            Vec::from_iter(ours.chunks_exact(size).remainder()),
            theirs.chunks_exact(size).remainder()
        );
        let belong = |a: &u11, b: &u11| a > b && usize::from(b.value()) % size != 0;
        assert_eq!(values(ours.chunk_by(belong)), Vec::from_iter(theirs.chunk_by(belong)));
    }
}

#[test]
fn splits_are_those_of_a_slice() {
    let (packed, plain) = numbers(13);
    let (left, right) = packed.split_at(5);
    assert_eq!(values([left, right].into_iter()), [&plain[..5], &plain[5..]]);
    assert!(packed.split_at_checked(13).is_some() && packed.split_at_checked(14).is_none());
    assert_eq!(right.split_first(), Some((plain[5], packed.slice(6..))));
    assert_eq!(left.split_last(), Some((plain[4], packed.slice(..=3))));
    assert_eq!((left.slice(5..).split_first(), left.slice(..0).split_last()), (None, None));
}

#[test]
fn threads_change_all_parts_at_once() {
    let (mut packed, mut plain) = numbers(1003);
    std::thread::scope(|scope| {
        for (start, mut part) in packed.parts_mut(4) {
            plain[start..start + part.len()].sort();
            scope.spawn(move || part.sort_unstable());
        }
    });
    assert_eq!(Vec::from_iter(&packed), plain);
}

#[test]
fn any_slice_splits_into_any_number_of_near_equal_parts() {
    let (mut packed, plain) = numbers(90);
    for (start, end) in (0..9).flat_map(|start| [0, 1, 7, 30, 81].map(|len| (start, start + len))) {
        for count in [1, 2, 3, 5, 40] {
            let mut slice = packed.slice_mut(start..end);
            let mut next = 0;
            assert_eq!(slice.parts_mut(count).len(), count);
            for (first, part) in slice.parts_mut(count) {
                assert_eq!((first, &Vec::from_iter(&part)[..]), (next, &plain[start + next..][..part.len()]));
                assert!(part.len().abs_diff((end - start) / count) <= 8, "{start}..{end} in {count}");
                next += part.len();
            }
            assert_eq!(next, end - start);
        }
    }
}

#[test]
fn mutable_halves_and_chunks_meet_at_byte_boundaries() {
    let (mut packed, mut plain) = numbers(30);
    let mut part = packed.slice_mut(3..);
    let cuts: Vec<_> = (0..40).filter(|mid| part.split_at_mut_checked(*mid).is_some()).collect();
    assert_eq!(cuts, [0, 5, 13, 21, 27]);
    let (mut left, mut right) = part.split_at_mut(13);
    left.copy_from_packed(right.slice(1..));
    right.reverse();
    plain.copy_within(17.., 3);
    plain[16..].reverse();
    assert_eq!(Vec::from_iter(&packed), plain);

    packed.chunks_mut(8).rev().enumerate().for_each(|(count, mut chunk)| chunk.rotate_left(count + 1));
    plain.chunks_mut(8).rev().enumerate().for_each(|(count, chunk)| chunk.rotate_left(count + 1));
    assert_eq!(values(packed.chunks_mut(16).map(PackedSlice::from)), Vec::from_iter(plain.chunks(16)));
}

#[test]
fn any_number_of_empty_elements_is_moved_at_once() {
    let mut units = PackedVec::<()>::from_bytes(&[], usize::MAX - 9).unwrap();
    units.reverse();
    units.rotate_left(5);
    units.fill(());
    units.sort();
    units.extend_from_within(..9);
    assert_eq!(units.drain(4..).len(), usize::MAX - 4);
    assert_eq!(units.len(), 4);
}
