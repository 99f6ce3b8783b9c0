//! Mistakes in the attributes for files, and in recursive types. Each gives one error.

use rig_rep::wire::convert::Utf16;
use rig_rep::{Const, Endian, int::*, prelude::*, wire::*};

#[derive(Wire)]
struct Greedy<'a>(#[rep(rest)] &'a [u8]);

#[derive(Wire)]
struct FillWithoutSize<'a>(#[rep(until = 0u8, fill = 0u8)] &'a str); //~ nothing says how large // add `bytes = ..`

#[derive(Wire)]
struct FillOfImplied<'a>(#[rep(bytes = prefix(u8), fill = 0u8)] &'a str); //~ fits a slot of any size

#[derive(Wire)]
struct UntypedFill<'a>(#[rep(bytes = 4, fill = 0)] &'a str); //~ how wide the fill is // `0u8`

#[derive(Wire)]
struct WideFill<'a>(#[rep(bytes = 4, fill = 0u16)] &'a str); //~ a fill of 2 does not divide

#[derive(Wire)]
struct FillLikeData<'a>(#[rep(bytes = 4, fill = 0u8)] Greedy<'a>); //~ its fill could be data // `until` or `count`

#[derive(Wire)]
struct SlotTooSmall(#[rep(bytes = 2, fill = 0u8)] u32); //~ takes at least 4 bytes

#[derive(Wire)]
#[rep(magic = "RIFF")] //~ a string of bytes // `b"RIFF"`
struct TextMagic;

#[derive(Wire)]
#[rep(magic = 0xcafeu16)] //~ a string of bytes // `Const<u16, ..>`
struct NumberMagic;

#[derive(Wire)]
#[rep(magic = b"")] //~ has no bytes
struct EmptyMagic;

#[derive(Wire)]
struct MagicInAByte {
    high: u4,
    #[rep(magic = b"x")] //~ would begin 4 bits into a byte
    low: u4,
}

#[derive(Wire)]
struct MagicOfOption(#[rep(magic = b"x", rest)] Option<u8>); //~ could always be there // type `()`

#[derive(Wire)]
enum MagicOrTag {
    #[rep(magic = b"a")] //~ take the place of the variant's tag // `untagged`
    A,
}

#[derive(Wire)]
#[rep(untagged)]
enum MagicOverlaps {
    #[rep(magic = b"GIF")]
    Any,
    #[rep(magic = b"GIF89a")]
    New, //~ variants `Any` and `New` overlap // 0x47 0x49 0x46
}

#[derive(Wire)]
#[rep(magic = b"x")]
enum Marked {
    A,
}

#[derive(Wire)]
struct TagBeforeMagic(#[rep(tag = prefix(u8))] Marked); //~ `magic` comes before its tag

#[derive(Wire)]
struct PlainEquals(u8, #[rep(equals = _0)] u8); //~ is a plain field // `Implied<..>`

#[derive(Wire)]
struct EqualsLater(#[rep(equals = _1)] Implied<u8>, u8); //~ has not been read by then

#[derive(Wire)]
struct EqualsAndLength<'a>(u8, #[rep(equals = _0)] Implied<u8>, #[rep(bytes = _1)] &'a [u8]); //~ determined twice, by its `equals`

#[derive(Wire)]
struct FooterVaries<'a> {
    #[rep(rest)]
    data: &'a [u8], //~ `end` comes after it // always have the same size
    end: Leb128<u32>,
}

#[derive(Wire)]
struct FooterIsSought {
    #[rep(until = end)]
    numbers: Vec<NonZero<u8>>,
    #[rep(rest)]
    end: Option<Const<u8, 0>>, //~ no footer can follow
    last: u8,
}

#[derive(Wire)]
struct AlignedByImplied<'a>(Implied<u8>, #[rep(bytes = _0, align = _0)] &'a [u8]); //~ has no value when `_1` is aligned

#[derive(Wire)]
enum RangeWithoutField {
    #[rep(tag = 1..=3)] //~ `Ranged<u8, 1, 3>`
    A,
}

#[derive(Wire)]
enum AlsoOverlaps {
    #[rep(tag = 1, also(2))] //~ `A` has the tag 2, which `B` has too
    A,
    #[rep(tag = 2)]
    B,
}

#[derive(Rep, Clone)]
enum Data {
    Little,
    Big,
}

impl From<Data> for Endian {
    fn from(_: Data) -> Self {
        Self::Big
    }
}

#[derive(Wire)]
#[rep(endian = bog)] //~ `bog` is no value of `endian` // `big`
struct Slip(u16);

#[derive(Wire)]
struct NoOrder(u8, #[rep(endian = _0)] u16); //~ a `u8` does not say which byte order // `From<u8>`

#[derive(Wire)]
struct OrderOfBits(Data, #[rep(endian = _0)] u4, #[rep(opaque)] bool); //~ must be whole bytes

#[derive(Wire)]
#[rep(endian = data)]
struct OrderAfterText<'a> {
    #[rep(until = 0u8)]
    name: &'a str,
    data: Data, //~ what lies before it varies in size // each later field
}

#[derive(Wire)]
#[rep(endian = { if mark == 1 { Endian::Big } else { Endian::Little } })]
struct OrderOfItself {
    mark: u16, //~ cannot be read in the order that it chooses
}

#[derive(Wire)]
#[rep(endian = { if is_big { Endian::Big } else { Endian::Little } })]
struct OrderInAByte {
    is_big: bool, //~ where a field of a few bits lies
    spare: u7,
}

#[derive(Wire)]
#[rep(untagged, params(order: Endian), endian = order)]
enum OverlapsAsBig {
    Word(Const<u16, 0x0100>),
    Byte(Const<u8, 1>), //~ overlap
}

#[derive(Wire)]
#[rep(endian = _0)]
struct Choosing(Data, u16);

#[derive(Wire)]
struct Overruled(#[rep(endian = big)] Choosing); //~ chooses its own byte order

#[derive(Wire)]
struct ConvertedBits<'a>(#[rep(with = rig_rep::As<u4>)] Implied<u4>, #[rep(bytes = _0)] &'a [u8]); //~ must be stored as whole bytes

#[derive(Wire)]
struct NoConversion(#[rep(with = Utf16, rest)] u32); //~ `Utf16` does not say how to store a `u32` // `Convert<'_, u32>`

#[derive(Wire)]
#[rep(validate = |_| 1u8)] //~ cannot answer with a `u8` // `Result<(), &'static str>`
struct NoVerdict;

#[derive(Wire)]
struct Unmarked(u8, #[rep(count = _0)] Vec<Unmarked>); //~ contains itself // `#[rep(recursive)]`

#[derive(Wire)]
struct NoContainer(#[rep(recursive)] u8); //~ a `Box`, a `Vec` or a `List`

#[derive(Wire)]
struct LeftRecursive {
    #[rep(recursive, count = 2)]
    halves: Vec<LeftRecursive>, //~ without taking a byte // put a tag
    value: u8,
}

#[derive(Wire)]
#[rep(params(kind: u8))]
struct TagFromOutside(#[rep(tag = kind, args(kind))] Unwrapping);

#[derive(Wire)]
#[rep(params(kind: u8))]
enum Unwrapping {
    Leaf(u8),
    Again(#[rep(recursive, args(kind))] Box<TagFromOutside>), //~ without taking a byte
}

#[derive(Wire)]
struct Unended<'a> {
    more: u8,
    #[rep(recursive, when = more > 0)]
    next: Option<Box<Unended<'a>>>, //~ holds a type that takes all that is left // `rest`
    #[rep(rest)]
    text: &'a str,
}

#[derive(Wire)]
struct ElementsTakeAll(u8, #[rep(recursive, rest)] Vec<ElementsTakeAll>); //~ the first would take them all

#[derive(Wire)]
struct EndLikeAnElement {
    kind: u8,
    #[rep(recursive, until = end)]
    children: Vec<EndLikeAnElement>, //~ both that and an element can begin with
    end: Const<u8, 0>,
}

#[derive(Wire)]
#[rep(max_depth = 4)] //~ but it has none
struct Flat(u8);

#[derive(Wire)]
#[rep(max_depth = 0)] //~ from 1 to 100,000
struct NoDepth(#[rep(recursive, count = prefix(u8))] Vec<NoDepth>);

#[derive(Wire)]
#[rep(schema = 0)] //~ its schema cannot see // pin the type that the field holds
struct Blind(#[rep(recursive, count = prefix(u8))] Vec<Seeing>);

#[derive(Wire)]
enum Spelled {
    #[rep(tag = b"ab")]
    A,
}

#[derive(Wire)]
struct TagOfNoOrder(u16, #[rep(tag = _0 & 0x7f7f)] Spelled); //~ a different number in each byte order

#[derive(Wire)]
struct Unaligned(#[rep(unpadded_end)] u8); //~ add `align = ..`

#[derive(Wire, Clone)]
struct Walking<'a> {
    #[rep(recursive, count = prefix(u8))]
    children: List<'a, Walking<'a>>,
    #[rep(count = children.len())] //~ cannot name a recursive `List` // use a `Vec`
    flags: &'a [u8],
}

#[derive(Wire)]
struct Seeing(Blind);

fn main() {}
