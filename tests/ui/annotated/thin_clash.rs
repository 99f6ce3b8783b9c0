//! A view whose name is taken. The first error says so, and the derive's code then meets the other type.

use rig_rep::thin::Thin;

struct ValueRef(u32);

#[derive(Thin)] //~ the name `ValueRef` is defined multiple times
enum Value { Boxed(Box<u64>) } //~ takes 0 lifetime arguments //~ ambiguous associated type

fn main() {}
