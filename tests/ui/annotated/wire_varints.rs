//! Varints of integers that their formats do not have.

use rig_rep::wire::*;

fn main() {
    _ = ZigZag::new(1u32).wire_len(); //~? a `ZigZag` has a sign // use a signed integer, or `Leb128`
    _ = ProtoInt::new(1u32).wire_len(); //~? a `ProtoInt` has a sign // use a signed integer, or `Leb128`
    _ = ProtoInt::new(1i128).wire_len(); //~? a `ProtoInt` has at most 64 bits // use `i64`, or `ZigZag`
}
