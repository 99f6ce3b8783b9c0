//! What `cargo check` can already see is wrong with a `Niched`.

use rig_rep::{Niched, View, prelude::*};

#[derive(Rep)]
struct Wide(u128, u8);

#[derive(Rep)]
struct Generic<T>(T);

struct HasWide(Niched<Wide>); //~ `Wide` is not known to fit in the 128 bits // use `Packed`
struct HasWideOption(Niched<Option<u128>>); //~ `Option<u128>` is not known to fit
struct HasWideTuple(Niched<(u64, u64, bool)>); //~ is not known to fit
struct HasGeneric(Niched<Generic<char>>); //~ is not known to fit // a derived struct around it
struct HasArray(Niched<[bool; 3]>); //~ is not known to fit // a derived struct around it

#[derive(Rep)]
#[rep(via = compact)]
enum Shared {
    Missing,
    Present { id: core::num::NonZeroU8 },
}

fn accessors(view: View<'_, Shared>, packed: Packed<Shared>) {
    packed.tag(); //~ no method named `tag`
    packed.as_present(); //~ no method named `as_present`
    view.with_id(core::num::NonZeroU8::MIN); //~ `with_id`
}

fn main() {}
