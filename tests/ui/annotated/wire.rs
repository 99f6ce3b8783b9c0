//! The rules of a `Wire` that depend on its fields' types. Each mistake gives one error.

use rig_rep::{Const, int::*, prelude::*, wire::*};

struct Plain;

#[derive(Wire)]
struct Greedy<'a>(#[rep(rest)] &'a [u8]);

#[derive(Wire)]
struct Lacking<'a> {
    plain: Plain, //~ `Plain` cannot be read from bytes // add `#[derive(Wire)]`
    #[rep(rest)]
    wide: &'a [u16], //~ `&'static [u16]` cannot be read from bytes // `List<T>`
}

#[derive(Wire)]
struct NoSequence {
    #[rep(count = 2)]
    number: u32, //~ `u32` is not a sequence // use `bytes`
}

#[derive(Wire)]
struct NoEnum {
    #[rep(tag = prefix(u8))]
    number: u32, //~ `u32` is not an enum with tags
}

#[derive(Wire)]
struct NoNumber<'a> {
    #[rep(bytes = 1)]
    name: Greedy<'a>, //~ is not a number
    #[rep(bytes = name)]
    data: &'a [u8],
}

#[derive(Wire)]
struct Unflagged {
    length: Option<Leb128<u8>>, //~ nothing says when this `Option< // Leb128<u8>>` is there // `#[rep(when = ..)]`
}

#[derive(Wire)]
struct Ragged {
    a: u4,
    b: bool, //~ the fields from `a` to `b` take 5 bits // `pad_before = 3`
    c: Leb128<u8>,
}

#[derive(Wire)]
struct NotLast<'a> {
    greedy: Greedy<'a>, //~ `greedy` takes all that is left, but `after` comes after it
    after: u8,
}

#[derive(Wire)]
struct GreedyElements<'a> {
    #[rep(count = 2)]
    list: List<'a, Greedy<'a>>, //~ `list` has elements that read to the end of their region
}

#[derive(Wire)]
struct EmptyElements(#[rep(rest)] Vec<()>); //~ has elements that may take no bytes

#[derive(Wire)]
struct BitElements(#[rep(rest)] Vec<u4>); //~ not whole bytes // `#[rep(bit_stream)]`

#[derive(Wire)]
struct WideFlag {
    flag: Implied<u8>, //~ `flag` says whether an `Option` is there, but has more values than two
    #[rep(when = flag)]
    value: Option<u8>,
}

const ZERO: u8 = 0;

#[derive(Wire)]
struct Unsolvable<'a> {
    len: Implied<u8>, //~ `len` is multiplied by zero
    #[rep(bytes = ZERO * len)]
    data: &'a [u8],
}

#[derive(Wire)]
struct TooSmall(#[rep(bytes = 3)] u32); //~ takes at least 4 bytes, but `bytes` gives it 3

#[derive(Wire)]
struct Misaligned(u4, #[rep(endian = big)] u16, u4); //~ has a byte order of its own, but takes 16 bits from bit 4

#[derive(Wire)]
#[rep(untagged, endian = big)]
enum Overlapping {
    Magic(Const<u16, 0x0102>),
    Small(Ranged<u8, 1, 9>), //~ variants `Magic` and `Small` overlap: both can begin with the bytes 0x1 0x2
}

#[derive(Wire)]
#[rep(untagged)]
enum OneOrder {
    Low(Const<u4, 1>, u4),
    Byte(Const<u8, 0x10>),
}

#[derive(Wire)]
struct Inheriting(#[rep(rest)] Vec<OneOrder>);

#[derive(Wire)]
#[rep(endian = big)]
struct OtherOrder(Inheriting); //~ both can begin with the byte 0x10 // `OneOrder` is read as big-endian

#[derive(Wire)]
struct Unending<'a> {
    #[rep(until = end)]
    text: &'a [u8], //~ `text` runs up to `end`, but both that and an element can begin with the byte 0xa
    end: Const<u8, 10>,
}

#[derive(Wire)]
#[rep(tag_bits = 4)]
enum Nibble {
    A(u4),
    B, //~ `B` has a tag of 4 bits, and nothing to fill the rest of that byte
}

#[derive(Wire)]
#[rep(tag_bits = 4)]
enum Outside {
    A(u8),
}

#[derive(Wire)]
struct Alone(Outside); //~ is an enum whose tag does not fill a byte

#[derive(Wire)]
#[rep(schema = 1)] //~ the schema of `Pinned` is 0x // pinned at 0x1
struct Pinned(u8);

#[derive(Wire)]
#[rep(params(version: u8))]
struct Versioned(#[rep(when = version > 1)] Option<u8>);

#[derive(Wire)]
struct Forgot {
    entry: Versioned, //~ this type takes parameters, `u8`, but is given none // `#[rep(args(..))]`
}

#[derive(Wire)]
struct Generic<T>(T, u8); //~ `_0` takes all that is left

#[derive(Wire)]
struct Instance<'a>(Generic<Greedy<'a>>);

type Maybe = Option<u8>;

#[derive(Wire)]
struct Aliased(#[rep(rest)] Maybe); //~ is an `Option` by another name // write its type as `Option<..>` // remove `rest`

#[derive(Wire)]
enum Several {
    #[rep(tag = 5 | 6 | 7)] //~ gives one tag, but it could mean several // parentheses
    A,
    #[rep(tag = (8 | 16))]
    B,
}

#[derive(Rep)]
#[rep(endian = big)]
struct Port(u16);

#[derive(Wire)]
struct Unheeded(#[rep(endian = little)] Port); //~ this `endian` has no effect

#[derive(Wire)]
struct UnheededInside(#[rep(endian = little, count = 2)] Vec<OtherBig>); //~ this `endian` has no effect

#[derive(Wire)]
#[rep(endian = big)]
struct OtherBig(u16, #[rep(endian = little, bytes = prefix(u16))] Port);

#[derive(Wire)]
struct NotANumber(u8, #[rep(when = !_0)] Option<u8>); //~ here it stands as a condition // `n == 0` // `!n != 0`

#[derive(Wire)]
struct NoOneWidth(u8, u16, #[rep(count = !(_0 | _1))] Vec<u8>); //~ mixes `u8` and `u16` // cast the operand

#[derive(Rep)]
struct Cached {
    id: u8,
    #[rep(skip)]
    len: u8,
}

#[derive(Wire)]
struct SkippedMember(Cached, #[rep(count = _0.id + _0.len)] Vec<u8>); //~ this member has `skip`

#[derive(Wire)]
struct Parts([u8; 2], #[rep(count = _0)] Vec<u8>); //~ its number would depend on the order around it

#[derive(Wire)]
struct NoElement([Plain; 2]); //~ `Plain` cannot be read from bytes

#[derive(Wire)]
#[rep(max_memory = -1)]
struct NoMemory(u8); //~ `max_memory` is negative or too large

fn main() {
    let _ = Parts::from_wire(&[]);
    let _ = Lacking::from_wire(&[]).map(|value| value.to_wire());
    let _ = (NotLast::from_wire(&[]), Overlapping::from_wire(&[]), u8::BITS, <u8 as Rep>::BYTES);
}
