//! Values at any offset of a `BitSlice`.

use crate::types::*;
use bitvec::prelude::*;
use fastrand::Rng;
use rig_rep::BitSliceError;
use rig_rep::int::*;
use rig_rep::prelude::*;

for_each_type!(is_the_integer_at_any_offset);

fn is_the_integer_at_any_offset<T: Sample>() {
    macro_rules! check {
        ($($store:ident $order:ident $is_msb_first:literal,)*) => {$(
            let rng = &mut Rng::with_seed(11);
            for at in 0..36 {
                let mut expected: Vec<bool> = samples(rng, at + T::BITS + at % 3);
                let value = T::sample(rng);
                let mut bits = BitVec::<$store, $order>::from_iter(&expected);
                let window = &mut expected[at..at + T::BITS];
                window.copy_from_slice(&integer_of(&value));
                if $is_msb_first {
                    window.reverse();
                }
                bits.pack_at(at, &value).unwrap();
                assert_eq!(bits.iter().by_vals().collect::<Vec<_>>(), expected);
                assert_eq!(bits[at / 2..].unpack_at(at - at / 2), Ok(value));
            }
        )*};
    }
    check!(u8 Lsb0 false, u32 Msb0 true,);
}

#[test]
fn each_order_has_the_bytes_of_its_format() {
    let mut bytes = [0_u8; 2];
    bytes.view_bits_mut::<Lsb0>().pack_at(4, &u12::new(0x123)).unwrap();
    assert_eq!(bytes, [0x30, 0x12]);
    bytes.view_bits_mut::<Msb0>().pack_at(4, &Big { a: u4::new(1), b: 0x23 }).unwrap();
    assert_eq!(bytes, [0x31, 0x23]);
}

#[test]
fn short_slices_and_invalid_bits_are_refused() {
    let mut bytes = [0b0110_0000_u8];
    let bits = bytes.view_bits_mut::<Msb0>();
    for at in [7, 9, usize::MAX] {
        let error = BitSliceError::OutOfBounds { at, bits: 2, len: 8 };
        assert_eq!((bits.pack_at(at, &Suit::Spades), bits.unpack_at::<Suit>(at)), (Err(error), Err(error)));
    }
    assert_eq!(bits.unpack_at::<Suit>(1), Err(BitSliceError::Invalid(Suit::unpack(&[3]).unwrap_err())));
    assert_eq!(bytes, [0b0110_0000]);
}
