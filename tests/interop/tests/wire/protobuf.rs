//! The varints of Protocol Buffers, against prost.

use prost::encoding::{int32, int64, sint32, sint64, uint64};
use rig_rep::wire::*;
use std::fmt::Debug;

/// Requires that the varint has the bytes that prost gives a field, after its key.
#[track_caller]
fn agree<V, N>(encode: fn(u32, &N, &mut Vec<u8>), number: N)
where
    V: for<'a> Wire<'a, Args = ()> + From<N> + PartialEq + Debug,
{
    let mut field = Vec::new();
    encode(1, &number, &mut field);
    let varint = V::from(number);
    assert_eq!(varint.to_wire().unwrap(), field[1..]);
    assert_eq!(V::from_wire(&field[1..]), Ok(varint));
}

#[test]
fn each_integer_type_has_the_bytes_of_prost() {
    let mut random = fastrand::Rng::with_seed(1);
    let powers = (0..64).flat_map(|shift| [1i64 << shift, -1 << shift]);
    let edges = powers.flat_map(|power| [power.wrapping_sub(1), power, power.wrapping_add(1)]);
    for number in edges.chain((0..2000).map(|_| random.i64(..) >> random.u32(..64))) {
        agree::<ProtoInt<i32>, _>(int32::encode, number as i32);
        agree::<ProtoInt<i64>, _>(int64::encode, number);
        agree::<ZigZag<i32>, _>(sint32::encode, number as i32);
        agree::<ZigZag<i64>, _>(sint64::encode, number);
        agree::<Leb128<u64>, _>(uint64::encode, number as u64);
    }
}
