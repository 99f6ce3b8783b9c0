//! Hand-written layouts that the `unsafe` code could not trust. No word of one can be made.

use rig_rep::__private::thin::*;

const fn seat(tag_mask: u64, tag: u64, field_mask: u64, address_mask: u64, least: u64) -> Seat {
    Seat { tag_mask, tag, field_mask, address_mask, least }
}

/// Makes a word of a layout that has a `Box` and an arm without a pointer.
macro_rules! word {
    ($name:ident: $($seat:expr),*) => {{
        struct $name;
        impl Layout for $name {
            type Arms = ((Box<u64>,), ((),));
            type Store = Narrow;
            const SEATS: &'static [Seat] = &[$($seat),*];
            const VACANT: Option<u64> = None;
        }
        Word::<$name>::new::<Left<Here>>(Box::new(1), 0);
    }};
}

const BOX: Seat = seat(1, 0, 0, !7, 0);
const LOW: Seat = seat(1 << 63, 0, 0, !0 >> 1, 0);
const INT: Seat = seat(1, 1, !1, 0, 0);

fn main() {
    word!(Sound: BOX, INT);
    word!(Missing: BOX); //~? Missing> // each arm needs one seat
    word!(Extra: BOX, seat(3, 1, 0, 0, 0), seat(3, 3, 0, 0, 0)); //~? Extra> // each arm needs one seat
    word!(SameTag: BOX, seat(1, 0, !1, 0, 0)); //~? SameTag> // a word is in two arms
    word!(OtherMask: BOX, seat(2, 2, 0, 0, 0)); //~? OtherMask> // a word is in two arms
    word!(NoTag: BOX, seat(0, 0, !0, 0, 0)); //~? NoTag> // a word is in two arms
    word!(Above: LOW, seat(0, 0, !0, 0, 1 << 63));
    word!(JustInside: LOW, seat(0, 0, !0, 0, !0 >> 1)); //~? JustInside> // a word is in two arms
    word!(StrayTag: BOX, seat(1, 3, 0, 0, 0)); //~? StrayTag> // a tag lies outside its mask
    word!(FieldInTag: BOX, seat(1, 1, !0, 0, 0)); //~? FieldInTag> // a tag shares a bit with the fields
    word!(TagInAddress: seat(9, 0, 0, !7, 0), INT); //~? TagInAddress> // an address shares a bit
    word!(FieldInAddress: seat(1, 0, 8, !7, 0), INT); //~? FieldInAddress> // an address shares a bit
    word!(Unreachable: BOX, seat(1, 1, 2, 0, 4)); //~? Unreachable> // an arm has no word
}
