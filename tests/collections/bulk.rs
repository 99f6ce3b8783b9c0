//! Slices of values to bytes, and back.

use crate::types::*;
use fastrand::Rng;
use rig_rep::{Const, SliceError, pack_slice, unpack_slice};

for_each_type!(does_what_one_call_per_value_does);

fn does_what_one_call_per_value_does<T: Sample>() {
    let rng = &mut Rng::with_seed(5);
    for len in [0, 1, 63, 64, 65, 128, 200] {
        let values = samples::<T>(rng, len);
        let before = samples::<T>(rng, len);
        let size = len * T::BYTES;
        let mut bytes = vec![0xaa; size + 2];
        pack_slice(&values, &mut bytes).unwrap();
        assert_eq!(bytes.split_off(size), [0xaa; 2]);
        assert_eq!(bytes, values.iter().flat_map(bytes_of).collect::<Vec<_>>());

        // Whole at first, then with more and more damage.
        for _ in 0..5 {
            let mut read = before.clone();
            let mut expected = before.clone();
            let result = expected.iter_mut().enumerate().try_for_each(|(index, value)| {
                let record = &bytes[index * T::BYTES..][..T::BYTES];
                T::unpack(record)
                    .map(|read| *value = read)
                    .map_err(|error| SliceError::Element { index, error })
            });
            assert_eq!((unpack_slice(&bytes, &mut read), read), (result, expected));
            if size > 0 {
                bytes[rng.usize(..size)] = 0xff;
            }
        }
    }
}

#[test]
fn a_wrong_length_changes_nothing() {
    let mut values = [1_u16, 2];
    let mut bytes = [9; 3];
    assert_eq!(pack_slice(&values, &mut bytes), Err(SliceError::Length { expected: 4, found: 3 }));
    assert_eq!(unpack_slice(&[0; 3], &mut values), Err(SliceError::Length { expected: 4, found: 3 }));
    assert_eq!(unpack_slice(&[0; 6], &mut values), Err(SliceError::Length { expected: 4, found: 6 }));
    assert_eq!((values, bytes), ([1, 2], [9; 3]));
}

#[test]
fn a_size_that_overflows_is_refused() {
    // Constants take no memory, so a slice of them can be this long.
    const LEN: usize = usize::MAX / 2 + 1;
    let mut values = [Const::<u16, 7>::new(); LEN];
    assert_eq!(pack_slice(&values, &mut []), Err(SliceError::Overflow { len: LEN }));
    assert_eq!(unpack_slice(&[], &mut values), Err(SliceError::Overflow { len: LEN }));
}
