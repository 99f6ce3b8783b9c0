use rig_rep::int::*;
use rig_rep::register::Writeback;
use rig_rep::tag::Tagged;
use rig_rep::{Const, Unknown, View, atomic::AtomicPacked, prelude::*};

#[derive(Rep)]
#[rep(target = u2)]
enum Parity { None, Even, Odd }

#[derive(Rep)]
#[rep(target = u8, total)] //~ `parity` refuses the word 0x3 // `Lenient<..>`
struct Partial { parity: Parity, rest: u6 }

#[derive(Rep)]
#[rep(target = u8, total)] //~ its padding refuses // `padding = keep`
struct Gap(#[rep(at = 1)] u7);

#[derive(Rep)]
#[rep(total)] //~ `total` is about the type's integer // `target = u32`
struct NoWord(u8);

#[derive(Rep)]
#[rep(target = u8, total, sise = 8)] //~ did you mean `size`?
struct Misspelt(u8);

fn converts(word: u8) -> u8 {
    Misspelt::from(word).into()
}

#[derive(Rep)]
#[rep(target = u8, reset = 0x03)] //~ `reset` is 0x3, but `parity` refuses that
struct BadReset { parity: Parity, rest: u6 }

#[derive(Rep)]
#[rep(target = u8, reset = 0x100)] //~ does not fit in the 8 bits
struct WideReset(u8);

#[derive(Rep)]
#[rep(target = u8, padding = ignore, reset = 0x01)] //~ would clear some ignored bits // `padding = keep`
struct LostReset(#[rep(at = 1)] u7);

#[derive(Rep)]
#[rep(target = u8, padding = keep)]
struct Status {
    #[rep(read_only)] busy: bool,
    #[rep(write_only)] key: u2,
    #[rep(write_one_to_clear)] done: bool,
    level: u4,
}

#[derive(Rep)]
#[rep(target = u16)]
struct Nested(Status, u8); //~ a flag that writing clears // move that attribute

#[derive(Rep)]
#[rep(target = u16)]
struct Inlined(#[rep(inline)] Status, u8); //~ a flag that writing clears // move that attribute

#[derive(Rep)]
struct Snapshot(Status, u8);

#[derive(Rep)]
struct Loses(Packed<Status>); //~ would lose its padding

#[derive(Rep)]
struct NotAWord(#[rep(word)] Snapshot); //~ `Snapshot` // `target`

struct Handle;

#[derive(Rep)]
struct Skips(u8, #[rep(skip)] Handle); //~ `Handle` // `Default`

#[derive(Rep)]
enum Wide { A = 256, B, C } //~ the tag of `A` is 256 // `#[rep(tag_bits = 9)]`

#[derive(Rep)]
enum Twice {
    #[rep(also(4..=6))] A, //~ `A` has the tag 5, which `B` has too
    #[rep(tag = 5)] B,
}

#[derive(Rep)]
enum Ranges {
    #[rep(tag = 4..=6)] A(Ranged<u8, 4, 7>), //~ must hold just those // `Ranged<T, 4, 6>`
}

#[derive(Rep)]
enum Unordered { #[rep(tag = b"RIFF")] A } //~ `endian`

#[derive(Rep)]
#[rep(untagged)]
enum Overlapping {
    Low(Ranged<u8, 0, 9>),
    High(Ranged<u8, 9, 20>), //~ overlap // 0x9
}

#[derive(Rep)]
#[rep(target = u8, pattern("10xx_rrrr"))] //~ a pattern is not a string // `pattern(0b10, _[1:0], rd)`
struct Quoted { r: u4 }

#[derive(Rep)]
enum Float { A, Other(Unknown<Self, f64>) } //~ raw value is an integer

#[derive(Rep)]
struct Empty {
    fine: u8,
    level: Ranged<u8, 9, 3>, //~ from 9 to 3 is empty
}

#[derive(Rep)]
struct Magic {
    magic: Const<u4, 16>, //~ does not fit
}

#[derive(Rep)]
struct Record { length: u8, big: [u8; 8] }

fn accessors(mut status: Packed<Status>, mut view: View<Record>, record: Record) {
    status.key(); //~ no method named `key`
    Writeback::new(status).set_busy(true); //~ no method named `set_busy`
    status.set_level(u4::new(1)); //~ `rig_rep::register::Writeback::new(packed)`
    status.with_level(u4::new(1)); //~ `rig_rep::register::Writeback::new(packed)`
    view.set_length(1); //~ `ViewMut`
    record.tag(); //~ `tag`
}

fn reserved(_: rig_rep::register::Lenient<Record>) {} //~ `Record` has no integer as its target // `#[rep(target = u2)]`

type Shared = AtomicPacked<Record>;
static SHARED: Option<Shared> = None; //~ no atomic integer // 64 bits

#[derive(Rep)]
#[rep(target = u8)]
struct Pending(#[rep(write_zero_to_clear)] bool, u7);

#[derive(Rep)]
#[rep(target = [u8; 1])]
struct InBytes(Pending); //~ a type inside this register has a flag that writing clears

#[derive(Rep)]
#[rep(target = [u16; 1])]
struct InWords(#[rep(at = 0)] Pending); //~ a type inside this register has a flag

#[derive(Rep)]
#[rep(target = u8)]
struct InLenient(rig_rep::register::Lenient<Pending>); //~ a type inside this register has a flag

#[derive(Rep)]
#[rep(target = Pending)]
struct StoredAsOne(bool, u7); //~ a type inside this register has a flag

#[derive(Rep)]
#[rep(target = u2)]
enum Three {
    A,
    B,
    C,
}

#[derive(Rep)]
#[rep(target = u2)]
struct NeverOnes(#[rep(write_zero_to_clear)] Three); //~ is left alone by writing ones

#[derive(Rep)]
#[rep(target = u8, reset = 1, validate = Self::is_even)] //~ only a `const fn` can ask it
struct Unasked(u8);

impl Unasked {
    fn is_even(&self) -> bool {
        self.0 % 2 == 0
    }
}

fn main() {}

#[derive(Rep)]
#[rep(target = u8)]
struct Habits {
    #[rep(bits = 3)] level: u3, //~ as wide as its type
    #[rep(default = 3)] rate: u3, //~ `reset = 0x..`
    #[rep(access = RO)] busy: bool, //~ `read_only`
}

#[derive(Rep)]
#[rep(target = u8)]
enum Aliased {
    #[rep(pattern(0x10), also(0x11))] Stop, //~ remove `also` // `_(0b..)`
}

#[derive(Rep)]
#[rep(target = u8)] //~ takes 9 bits // `Unknown<Self, ..>`
enum Open { Nop, Other(u8) }

#[derive(Rep)]
#[rep(target = u8)] //~ takes 9 bits // add `untagged`
enum Groups { Low(u8), High(u8) }

#[derive(Rep)]
enum Mode { Input, Output }

#[derive(Rep)]
#[rep(target = u32)] //~ `Mode` takes 8 // a `target` such as `u2`
struct Port([Mode; 16]);

#[derive(Rep)]
#[rep(target = u8, padding = keep, reset = 0x01)]
struct Spare(#[rep(at = 1)] u7);

#[derive(Rep)]
struct Saved(Packed<Spare>); //~ would lose its padding // store the plain type
