//! A generic thin type is judged for each set of arguments that it is used with.

use rig_rep::{Rep, int::u2, thin::Thin};

#[derive(Thin)]
struct Levelled<T>(Box<T>, u2); //~ `Levelled` needs 2 bits beside its pointer // leaves 1

#[derive(Thin)]
enum Small<const N: usize> {
    Spilled(Box<u64>),
    Inline([u8; N]), //~ `Small::Inline` needs 65 bits, 64 for its fields
}

#[derive(Rep)]
struct Handle;

impl Drop for Handle {
    fn drop(&mut self) {}
}

#[derive(Thin)]
struct Marked<M>(Box<u64>, M); //~ `M` has a destructor

fn main() {
    Thin::new(Levelled(Box::new(1_u32), u2::new(1))).get();
    Thin::new(Levelled(Box::new(1_u16), u2::new(1))).get();
    Thin::new(Small::Inline([0; 7])).get_mut();
    Thin::new(Small::Inline([0; 8])).get_mut();
    Thin::new(Marked(Box::new(1), true));
    Thin::new(Marked(Box::new(1), Handle));
}
