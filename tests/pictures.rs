//! Inspecting and drawing layouts. Expectations are worked out from each type's definition.

use core::convert::Infallible;
use core::num::{NonZeroU8, NonZeroU64, NonZeroU128};
use core::ops::Range;
use rig_rep::int::*;
use rig_rep::layout::{Content, Content::*, Variant};
use rig_rep::{Const, Layout, Unknown, prelude::*};

#[derive(Rep)]
#[rep(target = u16)]
enum Command {
    Stop,
    Move { x: i7, y: i7 },
    Paint { colour: u4, blink: bool },
}

#[derive(Rep)]
#[rep(via = compact)]
struct Small(#[rep(inline)] Command);

#[derive(Rep)]
#[rep(target = u3)]
struct Tiny {
    on: bool,
    level: u2,
}

#[derive(Rep)]
enum Six {
    A,
    B,
    C,
    D,
    E,
    F,
}

#[derive(Rep)]
#[rep(target = u16)]
enum Instr {
    #[rep(pattern(0b10, offset[5|2:1], rd, _[1:0], offset[4:3], 0b01))]
    Jump {
        rd: u5,
        offset: Multiple<i6, 2>,
    },
    #[rep(pattern(0x7ff, 0b0, rd[2:0]))]
    Clear {
        rd: NonZero<u3>,
    },
    Other(Unknown<Self, u16>),
}

#[derive(Rep)]
#[rep(endian = little)]
struct Little {
    low: u4,
    high: u12,
    word: u16,
}

#[derive(Rep)]
struct Point {
    x: u4,
    y: u4,
}

#[derive(Rep)]
#[rep(endian = big)]
struct Packet {
    version: Const<u4, 4>,
    #[rep(pad_after = 1, order = inherit)]
    tiny: Tiny,
    #[rep(order = inherit)]
    command: Command,
    little: Little,
    points: [Point; 3],
    maybe: Option<u8>,
}

#[derive(Rep)]
#[rep(via = dense)]
struct Dense {
    five: Ranged<u3, 0, 4>,
    on: bool,
    count: NonZeroU8,
    answers: [Option<bool>; 5],
}

#[derive(Rep)]
#[rep(via = compact)]
struct Coded {
    point: Point,
    count: NonZeroU8,
    six: Option<Six>,
}

#[derive(Rep)]
#[rep(target = Sum(Prod(u8, u16), Prod(u8, u16), Prod(u8, u8)))]
enum Shared {
    A { on: bool, id: u8, x: u16 },
    B { id: u8, x: u8 },
}

#[track_caller]
fn has(variant: Variant, expected: &[(Range<usize>, &str, Content)]) {
    let found: Vec<_> =
        variant.parts().map(|part| (part.bits(), part.name().to_string(), part.content())).collect();
    let found: Vec<_> = found.iter().map(|(bits, name, content)| (bits.clone(), &**name, *content)).collect();
    assert_eq!(found, expected);
}

fn variant<T: Rep>(name: &str) -> Variant {
    T::LAYOUT.variants().find(|variant| variant.name() == name).unwrap()
}

fn inside<T: Rep>(field: &str) -> Vec<Variant> {
    variant::<T>("").parts().find(|part| part.name().to_string() == field).unwrap().inside().collect()
}

#[test]
fn variants_have_tags_fields_and_padding() {
    let names = |layout: &Layout| layout.variants().map(|variant| variant.name()).collect::<Vec<_>>();
    assert_eq!(names(Command::LAYOUT), ["Stop", "Move", "Paint"]);
    assert_eq!(names(<Result<Infallible, u8>>::LAYOUT), ["Err"]);
    assert_eq!((names(Infallible::LAYOUT), names(<()>::LAYOUT)), (vec![], vec![""]));
    has(variant::<Command>("Stop"), &[(0..2, "", Tag(0)), (2..16, "", Padding)]);
    has(variant::<Command>("Move"), &[(0..2, "", Tag(1)), (2..9, "x", Field), (9..16, "y", Field)]);
    // `on` is true at tag 0 and false at tag 1.
    has(
        variant::<Shared>("A"),
        &[(0..1, "on", Inverted), (1..8, "", Tag(0)), (8..16, "id", Field), (16..32, "x", Field)],
    );
}

#[test]
fn patterns_have_slices() {
    let jump = variant::<Instr>("Jump");
    has(
        jump,
        &[
            (0..2, "", Tag(1)),
            (2..4, "offset", Field),
            (4..6, "", Ignored),
            (6..11, "rd", Field),
            (11..13, "offset", Field),
            (13..14, "offset", Field),
            (14..16, "", Tag(2)),
        ],
    );
    assert_eq!(jump.parts().filter_map(|part| part.slice()).collect::<Vec<_>>(), [3..5, 1..3, 5..6]);
}

#[test]
fn nested_types_follow_the_format() {
    // `little` is bytes 3 to 6, and its `high` has the top of the first and all of the second.
    let packet = variant::<Packet>("");
    has(
        packet,
        &[
            (92..96, "version", Constant(4)),
            (91..92, "tiny.on", Field),
            (89..91, "tiny.level", Field),
            (88..89, "", Padding),
            (72..88, "command", Choice),
            (68..72, "little.high", Field),
            (64..68, "little.low", Field),
            (56..64, "little.high", Field),
            (40..56, "little.word", Field),
            (16..40, "points", Array { len: 3 }),
            (0..16, "maybe", Choice),
        ],
    );
    assert_eq!(packet.parts().filter_map(|part| part.slice()).collect::<Vec<_>>(), [0..4, 4..12]);
    let swapped = packet.parts().filter(|part| part.is_swapped());
    assert_eq!(
        swapped.map(|part| (part.bits(), part.type_name())).collect::<Vec<_>>(),
        [(40..56, Some("u16"))]
    );

    has(
        inside::<Packet>("command")[1],
        &[(86..88, "command", Tag(1)), (79..86, "command.Move.x", Field), (72..79, "command.Move.y", Field)],
    );
    has(inside::<Packet>("maybe")[1], &[(8..16, "", Tag(1)), (0..8, "maybe.Some", Field)]);
    let last = inside::<Packet>("points")[0].parts().last().unwrap();
    assert_eq!((last.bits(), last.name().to_string()), (16..20, "points[2].y".into()));
}

#[test]
fn numbers_name_their_fields() {
    // Move has the first 2^14 codes, and Paint the next 2^5.
    has(variant::<Small>("Move"), &[(0..7, "x", Field), (7..14, "y", Field), (14..15, "", Tag(0))]);
    has(
        variant::<Small>("Paint"),
        &[(0..4, "colour", Field), (4..5, "blink", Field), (5..15, "", Tag(1 << 9))],
    );
    let number = Number { first: 0, last: 5 * 255 * 243 - 1 };
    has(variant::<Dense>(""), &[(0..1, "on", Field), (1..20, "five, count, answers", number)]);
    has(
        variant::<Coded>(""),
        &[
            (0..4, "point.x", Field),
            (4..8, "point.y", Field),
            (8..16, "count", Code),
            (16..19, "six", Choice),
        ],
    );
    has(inside::<Coded>("six")[0], &[(16..19, "", Tag(6))]);
}

#[test]
fn fields_are_found_by_name() {
    const Y: Range<usize> = Command::LAYOUT.bits_of("y").unwrap();
    assert_eq!(Y, 9..16);
    let cases = [
        (Command::LAYOUT, "Paint.blink", 6..7),
        (Shared::LAYOUT, "id", 8..16),
        (Shared::LAYOUT, "on", 0..1),
        (Shared::LAYOUT, "B.x", 16..24),
        (Instr::LAYOUT, "Jump.rd", 6..11),
        (Packet::LAYOUT, "tiny", 89..92),
        (Packet::LAYOUT, "tiny.level", 89..91),
        (Packet::LAYOUT, "command.Move.x", 79..86),
        (Packet::LAYOUT, "little.low", 64..68),
        (Packet::LAYOUT, "little.word", 40..56),
        (Packet::LAYOUT, "points[0]", 32..40),
        (Packet::LAYOUT, "points[2].y", 16..20),
        (Packet::LAYOUT, "maybe", 0..16),
        (Packet::LAYOUT, "maybe.Some", 0..8),
        (Small::LAYOUT, "y", 7..14),
        (Dense::LAYOUT, "on", 0..1),
        (Coded::LAYOUT, "point.y", 4..8),
        (Coded::LAYOUT, "six", 16..19),
        (<[(u8, u16); 20_000]>::LAYOUT, "[19999].1", 479_984..480_000),
    ];
    for (layout, path, bits) in cases {
        assert_eq!(layout.bits_of(path), Some(bits), "{path}");
    }
    let unplaced = [
        (Shared::LAYOUT, "x"),
        (Instr::LAYOUT, "rd"),
        (Instr::LAYOUT, "offset"),
        (Packet::LAYOUT, "little.high"),
        (Dense::LAYOUT, "count"),
        (Dense::LAYOUT, "answers[1]"),
        (Command::LAYOUT, "Stop.x"),
    ];
    let unknown = [
        "",
        ".",
        "tin",
        "tiny.",
        "tinyx",
        "points[3]",
        "points[]",
        "points[1",
        "points[99999999999999999999]",
    ];
    for (layout, path) in unplaced.into_iter().chain(unknown.map(|path| (Packet::LAYOUT, path))) {
        assert_eq!(layout.bits_of(path), None, "{path}");
    }
}

#[test]
fn a_lone_unnamed_field_is_found_by_its_index() {
    #[derive(Rep)]
    struct Id(u16);

    #[derive(Rep)]
    struct Mac([u8; 6]);

    #[derive(Rep)]
    struct Point {
        x: u8,
        y: u8,
    }

    // A byte of tag, and then 32 bits for the fields.
    #[derive(Rep)]
    enum Value {
        Int(u32),
        At(Point),
        Maybe(Option<u8>),
        Two(u8, u8),
        Named { only: u8 },
    }

    #[derive(Rep)]
    struct Row {
        id: Id,
        limit: Option<u8>,
        value: Value,
    }

    let cases = [
        (Id::LAYOUT, "0", Some(0..16)),
        (Mac::LAYOUT, "0", Some(0..48)),
        (Mac::LAYOUT, "0[2]", Some(16..24)),
        (Value::LAYOUT, "Int", Some(8..40)),
        (Value::LAYOUT, "Int.0", Some(8..40)),
        (Value::LAYOUT, "At.0.y", Some(16..24)),
        (Value::LAYOUT, "Maybe.0", Some(8..24)),
        (Value::LAYOUT, "Maybe.0.Some.0", Some(16..24)),
        (Value::LAYOUT, "Two.0", Some(8..16)),
        (Row::LAYOUT, "id.0", Some(0..16)),
        (Row::LAYOUT, "limit.Some.0", Some(24..32)),
        (Row::LAYOUT, "value.Int.0", Some(40..72)),
        (Id::LAYOUT, "1", None),
        (Id::LAYOUT, "0.0", None),
        (Point::LAYOUT, "x.0", None),
        (<[u8; 6]>::LAYOUT, "0", None),
        (Value::LAYOUT, "Int.1", None),
        (Value::LAYOUT, "Two.0.1", None),
        (Value::LAYOUT, "Named.0", None),
        (Row::LAYOUT, "limit.0", None),
    ];
    for (layout, path, bits) in cases {
        assert_eq!(layout.bits_of(path), bits, "`{path}` of `{}`", layout.name());
    }
}

#[derive(Rep)]
#[rep(target = u8, tag_bits = 3)]
enum Open {
    A(u5),
    B,
    Other(Unknown<Self, u3>, u2),
}

#[derive(Rep)]
#[rep(via = tight)]
struct Spare<T>(Option<Option<T>>);

/// The values, counted by unpacking every word.
fn counted<T: Rep>() {
    let canonical = |word: &u32| {
        let bytes = &word.to_le_bytes()[..T::BYTES];
        let mut again = vec![0; T::BYTES];
        T::unpack(bytes).is_ok_and(|value| value.pack_into(&mut again).is_ok() && again == bytes)
    };
    let count = (0..1 << (8 * T::BYTES)).filter(canonical).count();
    // A power of a type shows its count more finely than the type itself does.
    let least = |power: u32| (f64::from(power) * (count as f64).log2()).ceil() as usize;
    assert_eq!([T::LAYOUT.least_bits(), <[T; 100_000]>::LAYOUT.least_bits()], [least(1), least(100_000)]);
}

#[test]
fn the_least_bits_are_those_of_the_values_that_unpack() {
    counted::<Command>();
    counted::<Small>();
    counted::<Instr>();
    counted::<Open>();
    counted::<Option<Six>>();
    counted::<Limited<i8, (Step<3>, (Not<6>, (Not<6>, Not<7>)))>>();
    counted::<Limited<u8, (Between<10, 20>, Not<10>)>>();
    counted::<Const<u4, 4>>();
}

#[test]
fn the_least_bits_of_huge_types_are_exact() {
    type Big = NonZeroU128;
    assert_eq!(<Option<Big>>::LAYOUT.least_bits(), 128);
    assert_eq!(<Spare<Big>>::LAYOUT.least_bits(), 129);
    // 2^256 - 2^128 + 2, and 2^128 - 2^65 + 3.
    assert_eq!(<Spare<(Big, u128)>>::LAYOUT.least_bits(), 256);
    assert_eq!(<Spare<[NonZeroU64; 2]>>::LAYOUT.least_bits(), 128);
    assert_eq!(<Option<[u8; 1_000_000]>>::LAYOUT.least_bits(), 8_000_001);
    // log2(1,112,064) = 20.0848.
    assert_eq!(<[char; 1000]>::LAYOUT.least_bits(), 20_085);
    assert_eq!([Infallible::LAYOUT, <()>::LAYOUT].map(Layout::least_bits), [0, 0]);
}

#[track_caller]
fn prints<T: Rep>(expected: &str) {
    assert!(T::LAYOUT.to_string() == expected.trim(), "found:\n{}", T::LAYOUT);
}

#[test]
fn a_word_is_a_table() {
    prints::<Tiny>(
        "
Tiny: 3 bits (least possible: 3), lowest bit at left

 0 1 2
+-+-+-+
|A| B |
+-+-+-+

 A  on
 B  level",
    );
    prints::<Instr>(
        "
Instr: 16 bits (least possible: 16), little-endian, highest bit at left

       1         1                   0
       5 4 3 2 1 0 9 8 7 6 5 4 3 2 1 0
      +-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
Jump  |1 0|A| B |   rd    |? ?| C |0 1|
      +-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
Clear |0 1 1 1 1 1 1 1 1 1 1 1 0| rd  |
      +-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
Other |              u16              |
      +-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+

       A  offset[5]
       B  offset[2:1]
       C  offset[4:3]",
    );
    prints::<Infallible>("Infallible: no values");
    prints::<()>("(): 0 bits (least possible: 0)");
}

#[derive(Rep)]
#[rep(endian = big)]
struct Long {
    größe: u8,
    名前: u8,
    data: [u16; 20_000],
    end: u8,
}

#[test]
fn long_layouts_wrap_and_are_elided() {
    prints::<Long>(
        "
Long: 320024 bits (least possible: 320024), big-endian, highest bit at left

 0                   1                   2                   3
 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1
+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
|     größe     |     名前      |    data (20000 x 16 bits)     : 0
+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
~                    data (20000 x 16 bits)                     ~ 32, 9999 lines
+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
:    data (20000 x 16 bits)     |      end      |                 320000
+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+",
    );
}

#[derive(Rep)]
#[rep(via = tight)]
struct Four<T> {
    a: T,
    b: T,
    c: T,
    d: T,
}

#[derive(Rep)]
#[rep(via = tight)]
struct Bit(Option<()>);

#[test]
fn choices_do_not_multiply_and_every_name_is_given() {
    type Many = Four<Four<Four<Bit>>>;
    let text = Many::LAYOUT.to_string();
    let svg = Many::LAYOUT.svg().to_string();
    assert_eq!((Many::LAYOUT.variants().count(), variant::<Many>("").parts().count()), (1, 64));
    for bit in 0..64 {
        let name = [bit / 16, bit / 4 % 4, bit % 4].map(|index| ["a", "b", "c", "d"][index]).join(".");
        let key = "ABCDEFGHIJKLMNOPQRSTUVWXYZ#$%&*@".as_bytes()[bit % 32] as char;
        assert!(
            text.contains(&format!("{key}  {name}")) && svg.contains(&format!(">{name}<")),
            "{name}:\n{text}"
        );
    }
}

/// Each rectangle of a picture but its background: its title, then its `x`, `y` and `width`.
fn cells(svg: &str) -> Vec<(&str, [usize; 3])> {
    let cell = |line| {
        let between = |start: &str, end| Some(str::split_once(line, start)?.1.split_once(end)?.0);
        Some((
            between("><title>", '<')?,
            [" x=\"", " y=\"", " width=\""].map(|key| between(key, '"').unwrap().parse().unwrap()),
        ))
    };
    svg.lines().filter_map(cell).collect()
}

#[test]
fn the_svg_is_to_scale() {
    let svg = Command::LAYOUT.svg().to_string();
    let cells = cells(&svg);
    let (_, [left, top, two]) = cells[0];
    let row = cells[2].1[1] - top;
    let expected = [
        ("tag 0", 0, 0..2),
        ("padding", 0, 2..16),
        ("tag 1", 1, 0..2),
        ("x", 1, 2..9),
        ("y", 1, 9..16),
        ("tag 2", 2, 0..2),
        ("colour", 2, 2..6),
        ("blink", 2, 6..7),
        ("padding", 2, 7..16),
    ];
    assert!(cells.len() == expected.len() && row > 0 && two > 0);
    for ((title, place), (name, index, bits)) in cells.into_iter().zip(expected) {
        assert_eq!(title, format!("{name}: bits {bits:?}"));
        assert_eq!(place, [left + bits.start * two / 2, top + index * row, bits.len() * two / 2]);
    }
}

struct Odd(u32);

impl Codec for Odd {
    type Repr = u32;
    const NAME: &'static str = "<b>&é\0";

    fn encode(value: &Self) -> u32 {
        value.0
    }

    fn decode(raw: u32) -> Option<Self> {
        Some(Self(raw))
    }
}

#[test]
fn names_stay_text() {
    for svg in [Odd::LAYOUT.svg().to_string(), <Option<Odd>>::LAYOUT.svg().to_string()] {
        assert!(
            svg.contains(">&lt;b&gt;&amp;é\u{fffd}<") && !svg.contains("<b>") && !svg.contains('\0'),
            "{svg}"
        );
    }
    assert!(Long::LAYOUT.svg().to_string().contains(">名前<"));
}

/// With `RIG_REP_REDRAW` set, it writes the file first.
#[test]
fn the_readme_has_the_picture_of_its_type() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/readme.svg");
    let svg = Command::LAYOUT.svg().to_string();
    if std::env::var_os("RIG_REP_REDRAW").is_some() {
        std::fs::write(path, &svg).unwrap();
    }
    let stored = std::fs::read_to_string(path).unwrap();
    assert!(
        stored.lines().eq(svg.lines()),
        "run this test with RIG_REP_REDRAW=1, and look at docs/readme.svg"
    );
}

#[test]
fn a_range_of_codes_names_every_field_in_it_and_a_key_is_drawn_as_in_an_rfc() {
    #[derive(Rep)]
    #[rep(ordered)]
    enum Key {
        Meta,
        Row { table: u4, id: i8, live: Option<bool> },
    }

    let row = Key::LAYOUT.variants().last().unwrap();
    let parts: Vec<_> = row.parts().map(|part| (part.name().to_string(), part.bits())).collect();
    assert_eq!(parts, [("table, id, live".into(), 0..14)]);
    assert!(Key::LAYOUT.to_string().contains("0 1 2 3 4 5 6 7 8 9 0 1 2 3\n"), "{}", Key::LAYOUT);
}

#[test]
fn a_variant_without_values_lends_no_parts_to_the_choice_beside_it() {
    #[derive(Rep)]
    enum Never {}

    #[derive(Rep)]
    enum Source {
        Local,
        Remote(u32, Never),
    }

    #[derive(Rep)]
    struct Upwards {
        #[rep(inline)]
        source: Source,
        level: Option<u8>,
    }

    #[derive(Rep)]
    #[rep(endian = big)]
    struct Downwards {
        #[rep(inline)]
        source: Source,
        level: Option<u8>,
    }

    // Each type has a byte for each tag, and then the `u8`.
    has(inside::<Upwards>("level")[1], &[(8..16, "", Tag(1)), (16..24, "level.Some", Field)]);
    has(inside::<Downwards>("level")[1], &[(8..16, "", Tag(1)), (0..8, "level.Some", Field)]);
}

#[test]
fn a_piece_of_a_number_stays_a_piece_under_a_parents_code() {
    #[derive(Rep)]
    #[rep(ordered)]
    enum Key {
        Wide(u64),
        Narrow(Option<Option<u8>>, u32),
    }

    #[derive(Rep)]
    #[rep(via = compact)]
    struct Entry {
        key: Key,
        live: bool,
    }

    // The options have 258 values.
    // Only the lowest bit of that number lies outside the variant's range of codes.
    let narrow = inside::<Entry>("key")[1];
    let options = narrow.parts().find(|part| part.content() == Choice).unwrap();
    let some = options.inside().last().unwrap();
    let parts: Vec<_> = some.parts().map(|part| (part.content(), part.slice())).collect();
    assert_eq!(parts, [(Code, Some(0..1))]);
}
