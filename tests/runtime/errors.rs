//! What a decode error says: its kind, path, bits, the number found, and its text.

use core::{convert::Infallible, fmt::Debug, ops::Range};
use rig_rep::int::{Between, Limited, Not, Ranged, Step, i6, u2, u3, u4, u5};
use rig_rep::{Const, ErrorKind, Unknown, View, prelude::*};

#[track_caller]
fn refuses<T: Rep + Debug>(bytes: &[u8], kind: ErrorKind, bits: Range<usize>, found: u64, text: &str) {
    let error = T::unpack(bytes).unwrap_err();
    assert_eq!(error.to_string(), text);
    assert_eq!((error.kind(), error.bits(), error.found()), (kind, Some(bits), Some(found)));
    assert_eq!(error.path().to_string(), text.split(':').next().unwrap());
}

#[derive(Rep, Debug)]
#[rep(target = u2)]
enum Speed {
    Low = 1,
    High = 2,
}

#[derive(Rep, Debug)]
#[rep(target = u8)]
struct Port {
    speed: Speed,
    level: Ranged<u4, 0, 11>,
    version: Const<u2, 2>,
}

/// A tag byte, then three bytes.
#[derive(Rep, Debug)]
enum Command {
    Stop,
    Open { ports: [Port; 2], eager: bool },
}

#[derive(Rep, Debug)]
struct Packet {
    id: u8,
    command: Command,
}

/// `Low`, level 0 and version 2.
const PORT: u8 = 0b1000_0001;

#[test]
fn the_path_runs_through_types_variants_and_arrays() {
    let text = "Packet.command.Open.ports[1].speed: bits 24..26 hold 0x3, which matches no variant";
    refuses::<Packet>(&[9, 1, PORT, PORT | 3, 0], ErrorKind::Tag, 24..26, 3, text);
    let text = "Packet.command.Open.ports[0].level: bits 18..22 hold 0xc, but must be from 0 to 11";
    refuses::<Packet>(&[9, 1, PORT | 12 << 2, PORT, 0], ErrorKind::Value, 18..22, 12, text);
    let text = "Packet.command.Open.ports[1].version: bits 30..32 hold 0x3, but must be 0x2";
    refuses::<Packet>(&[9, 1, PORT, PORT | 1 << 6, 0], ErrorKind::Constant, 30..32, 3, text);
    let text = "Packet.command.Open.eager: bits 32..40 hold 0x2, which this `bool` does not allow";
    refuses::<Packet>(&[9, 1, PORT, PORT, 2], ErrorKind::Value, 32..40, 2, text);
}

#[test]
fn tags_tails_and_slack() {
    let text = "Packet.command: bits 8..16 hold 0x7, which matches no variant";
    refuses::<Packet>(&[9, 7, 0, 0, 0], ErrorKind::Tag, 8..16, 7, text);
    let text = "Packet.command.Stop: bits 16..40 hold 0x500, but padding must be zero";
    refuses::<Packet>(&[9, 0, 0, 5, 0], ErrorKind::Padding, 16..40, 0x500, text);
    let text = "Speed: the bits after the last field hold 0x10, but must be zero";
    refuses::<Speed>(&[0x41], ErrorKind::Padding, 2..8, 0x10, text);
}

#[test]
fn a_long_type_gives_the_byte_too() {
    #[derive(Rep, Debug)]
    #[rep(endian = big)]
    struct Record {
        name: [u8; 18],
        initial: char,
    }

    let bytes = [&[0; 18][..], &[0, 0, 0xd8, 0]].concat();
    let text = "Record.initial: bits 0..32 (from byte 18) hold 0xd800, which this `char` does not allow";
    refuses::<Record>(&bytes, ErrorKind::Value, 0..32, 0xd800, text);
}

#[test]
fn limits_are_spelt_out() {
    type Offset = Limited<i6, (Between<-8, 8>, (Step<4>, Not<0>))>;
    let text = "i6: bits 0..6 hold 0x5, but must be a multiple of 4 from -8 to 8, and not 0";
    refuses::<Offset>(&[5], ErrorKind::Value, 0..6, 5, text);
}

#[test]
fn the_users_own_check_is_named_where_it_applies() {
    #[derive(Rep, Debug)]
    #[rep(validate = Self::is_ordered)]
    struct Span(u4, u4);

    impl Span {
        fn is_ordered(&self) -> bool {
            self.0 <= self.1
        }
    }

    #[derive(Rep, Debug)]
    struct Plan {
        spans: [Span; 3],
    }

    let text = "Plan.spans[2]: bits 16..24 hold 0x12, which the type's own check refuses";
    refuses::<Plan>(&[0x21, 0x33, 0x12], ErrorKind::Refused, 16..24, 0x12, text);
}

#[test]
fn a_targets_value_that_stands_for_nothing_is_no_refusal_by_the_user() {
    #[derive(Rep, Debug)]
    #[rep(via = tight)]
    struct Wire(u5);

    #[derive(Rep, Debug)]
    #[rep(target = Wire)]
    struct Small(u3);

    refuses::<Small>(
        &[8],
        ErrorKind::Value,
        0..5,
        8,
        "Small: bits 0..5 hold 0x8, which stands for no `Small`",
    );
}

#[test]
fn an_empty_type_blames_none_of_its_fields() {
    use rig_rep::int::u1;

    #[derive(Rep, Debug)]
    enum Void {}

    #[derive(Rep, Debug)]
    struct Stuck(Ranged<u8, 1, 9>, Void);

    refuses::<Stuck>(&[], ErrorKind::Tag, 0..0, 0, "Stuck: the type has no values");

    #[derive(Rep, Debug)]
    #[rep(target = (u1 + bool * Void) + u2)]
    #[allow(dead_code)]
    enum Nested {
        A(u1),
        B(bool, Void),
        C(u2),
    }

    // The `bool` would lie in the slack, after both tags and the one bit of `A`.
    let error = Nested::unpack(&[0, 1, 0x80]).unwrap_err();
    assert_eq!((Nested::BITS, error.kind()), (17, ErrorKind::Tag), "{error}");
}

#[test]
fn an_empty_catch_all_leaves_the_tag_at_fault() {
    #[derive(Rep, Debug)]
    #[allow(dead_code)]
    enum Op {
        Nop,
        Other(Unknown<Self, u8>, Infallible),
    }

    refuses::<Op>(&[4], ErrorKind::Tag, 0..8, 4, "Op: bits 0..8 hold 0x4, which matches no variant");
}

#[test]
fn a_known_tag_is_not_passed_on_to_the_catch_all() {
    #[derive(Rep, Debug)]
    #[rep(via = Sum(sym(id_add), refl) >> tight)]
    enum Op {
        Load(u3),
        Other(Unknown<Self, u4>),
    }

    // The second tag, which `id_add` adds, must be 1.
    refuses::<Op>(&[0], ErrorKind::Tag, 4..5, 0, "Op.Load: bit 4 holds 0x0, which matches no variant");
}

#[test]
fn an_error_names_the_variant_whose_code_is_a_digit() {
    #[derive(Rep, Debug)]
    #[rep(target = u2)]
    enum Holed {
        Low = 0,
        High = 2,
    }
    #[derive(Rep, Debug)]
    #[rep(via = dense, aligned(id))]
    enum Message {
        Ping { id: u8 },
        Set { id: u8, level: Holed },
    }
    // Above the byte of `id`, `Ping` has code 0 and `Set` has 1 to 3, of which 2 is the hole.
    let error = Message::unpack(&[0, 2]).unwrap_err();
    assert_eq!(error.path().to_string(), "Message.Set.level");
}

#[derive(Rep, Debug)]
#[rep(target = u8)]
enum System {
    #[rep(pattern(0x73))]
    Call,
    #[rep(pattern(0x74))]
    Break,
}

#[derive(Rep, Debug)]
#[rep(target = u8)]
#[allow(dead_code)]
enum Memory {
    #[rep(pattern(0b00, _0[1:0], 0x1))]
    Load(Speed),
    #[rep(pattern(0b00, _0[1:0], 0x2))]
    Store(Speed),
}

#[derive(Rep, Debug)]
#[rep(target = u8)]
#[allow(dead_code)]
enum Instruction {
    #[rep(pattern(_0[7:0]))]
    Memory(Memory),
    #[rep(pattern(_0[7:0]))]
    System(System),
}

#[test]
fn of_nested_enums_the_one_that_knows_the_word_is_blamed() {
    let text = "Instruction.Memory.Store: bits 4..6 hold 0x3, which matches no variant";
    refuses::<Instruction>(&[0x32], ErrorKind::Tag, 4..6, 3, text);
    let text = "Instruction: bits 0..8 hold 0x75, which matches no variant";
    refuses::<Instruction>(&[0x75], ErrorKind::Tag, 0..8, 0x75, text);
    refuses::<System>(
        &[0x75],
        ErrorKind::Tag,
        0..8,
        0x75,
        "System: bits 0..8 hold 0x75, which matches no variant",
    );
}

#[test]
fn variants_that_share_their_code_keep_their_names() {
    macro_rules! many {
        ($($name:ident)*) => {
            #[derive(Rep, Debug)]
            #[rep(target = u8, tag_bits = 6)]
            #[allow(dead_code)]
            enum Many { $($name { speed: Speed },)* Other { pace: Speed } }
        };
    }
    many!(A B C D E F G H I);
    for (byte, path) in [(0xc0, "Many.A.speed"), (0xc7, "Many.H.speed"), (0xc9, "Many.Other.pace")] {
        assert_eq!(Many::unpack(&[byte]).unwrap_err().path().to_string(), path);
        assert_eq!(View::<Many>::new(&[byte]).unwrap_err().path().to_string(), path);
    }
}

#[test]
fn bits_are_counted_in_the_outermost_type_through_other_byte_orders() {
    #[derive(Rep, Debug)]
    #[rep(endian = big)]
    #[allow(dead_code)]
    struct Flags([bool; 3]);

    #[derive(Rep, Debug)]
    #[allow(dead_code)]
    struct Record(u8, [Flags; 2]);

    // The outer type is little-endian, so byte `n` has bits `8 * n` to `8 * n + 8`.
    for byte in 1..7 {
        let mut bytes = [0; 7];
        bytes[byte] = 2;
        let error = Record::unpack(&bytes).unwrap_err();
        assert_eq!(error.path().to_string(), format!("Record.1[{}][{}]", (byte - 1) / 3, (byte - 1) % 3));
        assert_eq!((error.bits(), error.found()), (Some(8 * byte..8 * byte + 8), Some(2)));
    }
}

#[test]
fn a_long_type_is_blamed_as_exactly_as_a_short_one() {
    fn is_even(value: &Even) -> bool {
        value.0[0] % 2 == 0
    }

    #[derive(Rep, Debug)]
    #[rep(validate = is_even)]
    struct Even([u8; 20]);

    #[derive(Rep, Debug)]
    #[allow(dead_code)]
    struct Pair(Even, Even, bool);

    let mut bytes = [0; 41];
    bytes[20] = 1;
    let error = Pair::unpack(&bytes).unwrap_err();
    assert_eq!((error.kind(), error.path().to_string()), (ErrorKind::Refused, "Pair.1".into()));
    // Bits that are not well formed come first, wherever they are.
    bytes[40] = 2;
    let error = Pair::unpack(&bytes).unwrap_err();
    assert_eq!((error.kind(), error.path().to_string()), (ErrorKind::Value, "Pair.2".into()));
}

#[test]
fn a_variant_whose_field_has_no_values_leaves_the_tag_at_fault() {
    #[derive(Rep, Debug)]
    enum Never {}

    #[derive(Rep, Debug)]
    #[allow(dead_code)]
    enum Op {
        Halt(Never),
        Fast(Speed),
        Trap(Never),
        Slow(Speed),
    }

    for tag in [0, 2] {
        let text = format!("Op: bits 0..8 hold {tag:#x}, which matches no variant");
        refuses::<Op>(&[tag, 0], ErrorKind::Tag, 0..8, tag.into(), &text);
        assert_eq!(View::<Op>::new(&[tag, 0]).unwrap_err().to_string(), text);
    }
    assert!(matches!(Op::unpack(&[3, 2]), Ok(Op::Slow(Speed::High))));
}

#[test]
fn a_word_that_a_catch_all_takes_leaves_no_trace_in_an_error() {
    #[derive(Rep, Debug)]
    #[rep(target = u8)]
    #[allow(dead_code)]
    enum Op {
        #[rep(pattern(0b000001, _0[1:0]))]
        Run(Speed),
        Illegal(Unknown<Self, u8>),
    }

    #[derive(Rep, Debug)]
    #[allow(dead_code)]
    struct Slot(Op, bool);

    #[derive(Rep, Debug)]
    #[allow(dead_code)]
    struct Program([Slot; 2]);

    // The first `Op` has no `Speed`, and so is `Illegal`. The second `bool` is at fault.
    let text = "Program[1].1: bits 24..32 hold 0x2, which this `bool` does not allow";
    refuses::<Program>(&[0b100, 0, 0b101, 2], ErrorKind::Value, 24..32, 2, text);
}

#[test]
fn a_catch_all_without_values_leaves_the_tag_at_fault() {
    #[derive(Rep, Debug)]
    enum Never {}

    #[derive(Rep, Debug)]
    #[allow(dead_code)]
    enum Op {
        Halt,
        Other(Unknown<Self, u8>, [bool; 4], Speed, Never),
    }

    refuses::<Op>(&[7], ErrorKind::Tag, 0..8, 7, "Op: bits 0..8 hold 0x7, which matches no variant");
}

#[test]
fn a_tag_inside_a_variant_with_several_tags_is_checked() {
    // The program makes the first payload `0 + 1`, whose only value has the tag 1.
    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = Sum(sym(id_add), refl) >> tight, tag_bits = 3)]
    enum Mode {
        #[rep(also(3))]
        Off,
        On,
    }

    assert_eq!(Mode::Off.to_bytes(), [0b1_000]);
    assert_eq!(Mode::unpack(&[0b1_011]), Ok(Mode::Off));
    for tag in [0, 3] {
        assert_eq!(Mode::unpack(&[tag]).unwrap_err().bits(), Some(3..4));
    }
    refuses::<Mode>(&[7], ErrorKind::Tag, 0..3, 7, "Mode: bits 0..3 hold 0x7, which matches no variant");
}

#[test]
fn a_tag_inside_a_variant_is_not_taken_for_a_named_one() {
    const OFF: u8 = 3;

    // The program makes the payloads `0 + 1`, whose only value has the tag 1.
    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = Sum(sym(id_add), refl, refl) >> tight)]
    enum Open {
        #[rep(tag = OFF)]
        Off,
        On,
        Other(Unknown<Self, u3>),
    }

    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = Sum(sym(id_add), sym(id_add), refl) >> tight, tag_bits = 3)]
    enum Closed {
        #[rep(tag = OFF)]
        Off,
        #[rep(tag = 5)]
        On,
        Level(bool),
    }

    assert_eq!(Open::unpack(&[0b1_011]), Ok(Open::Off));
    assert_eq!(Open::unpack(&[0b0_011]).unwrap_err().bits(), Some(3..4));
    assert_eq!(Closed::unpack(&[0b1_101]), Ok(Closed::On));
    assert_eq!(Closed::unpack(&[0b1_110]), Ok(Closed::Level(true)));
}

#[test]
fn an_array_in_code_that_variants_share_is_named_by_its_variant() {
    #[derive(Rep, Debug)]
    #[rep(via = compact, tag_bits = 8)]
    #[allow(dead_code)]
    enum Twins {
        #[rep(tag = 7)]
        A(Result<[f32; 1], (rig_rep::OneNan<f32>,)>),
        #[rep(tag = 9)]
        B(Result<[f32; 1], (rig_rep::OneNan<f32>,)>),
    }
    let error = Twins::unpack(&[9, 0xff, 0xff, 0xff, 0xff, 1]).unwrap_err();
    assert!(error.path().to_string().starts_with("Twins.B"), "{error}");
}
