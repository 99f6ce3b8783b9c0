//! Signed integers and arrays of words as targets, and bits that are numbered from the top.

use crate::{has_word, packs};
use rig_rep::{int::*, prelude::*, register::Words};

#[test]
fn a_signed_target_gives_a_signed_word() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = i16, total)]
    struct Sample {
        fraction: u4,
        whole: i12,
    }
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = i3, word)]
    enum Step {
        Back = -1,
        Stay,
        Forward,
    }
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u8)]
    struct Move(Step, u5);

    has_word(Sample { fraction: u4::new(8), whole: i12::new(-2) }, -24);
    assert_eq!(Packed::<Sample>::from_word(-1).whole(), i12::new(-1));
    assert_eq!(i16::from(Sample::from(-300)), -300);
    has_word(Step::Back, i3::new(-1));
    has_word(Move(Step::Back, u5::new(0)), 0b111);
}

#[test]
fn an_array_of_words_starts_with_the_first_field() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = [u32; 3])]
    struct Up {
        is_owned: bool,
        length: u15,
        address: u64,
        flags: u16,
    }
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = [u16; 2], endian = big)]
    struct Down {
        is_owned: bool,
        length: u23,
        check: Ranged<u8, 0, 9>,
    }

    let up = Up { is_owned: true, length: u15::new(2), address: 0x1122_3344_5566_7788, flags: 0xabcd };
    let words = [0x7788_0005, 0x3344_5566, 0xabcd_1122];
    assert_eq!((up.to_words(), Up::from_words(words).as_ref()), (words, Ok(&up)));
    packs(up, words.map(u32::to_le_bytes).as_flattened());

    let down = Down { is_owned: true, length: u23::new(0x1_0203), check: Ranged::new(4).unwrap() };
    assert_eq!(down.to_words(), [0x8102, 0x0304]);
    assert_eq!(Down::from_words([0, 10]).unwrap_err().path().to_string(), "Down.check");
    packs(down, &[0x81, 2, 3, 4]);
}

#[test]
fn a_packed_descriptor_keeps_the_reserved_bits_of_its_words() {
    #[derive(Rep)]
    #[rep(target = [u16; 2], endian = big, padding = keep)]
    struct Descriptor {
        #[rep(at = 31)]
        is_owned: bool,
        #[rep(at = 0..4)]
        queue: Ranged<u4, 0, 9>,
    }

    let read = Packed::<Descriptor>::from_words([0x7abc, 0xdef3]).unwrap();
    assert_eq!((read.is_owned(), read.queue().get().value()), (false, 3));
    assert_eq!(read.with_is_owned(true).to_words(), [0xfabc, 0xdef3]);
    assert!(Packed::<Descriptor>::from_words([0, 10]).is_err());
}

#[test]
fn the_number_of_words_may_be_a_constant_or_a_parameter() {
    const HALF: usize = 1;
    #[derive(Rep)]
    #[rep(target = [u16; 2 * HALF])]
    struct Fixed(u32);
    #[derive(Rep)]
    #[rep(target = [u16; N])]
    struct Any<const N: usize>([[u8; 2]; N]);

    assert_eq!((Fixed(0x0102_0304).to_words(), Any([[1, 2]]).to_words()), ([0x0304, 0x0102], [0x0201]));
}

/// The bytes are those of the release that read these targets as terms without being asked.
#[test]
fn auto_reads_a_container_as_a_term() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = i16, via = auto)]
    struct Widened(i8);
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = [u16; 3], via = auto, endian = big)]
    struct Spread {
        low: u8,
        high: u16,
    }
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = [u16; 4], via = auto)]
    struct Reordered(u16, [[u16; 1]; 2], u16);

    assert_eq!(Reordered(1, [[2], [3]], 4).to_words(), [1, 4, 2, 3]);
    packs(Widened(-2), &[0xfe, 0xff]);
    has_word(Widened(-2), -2);
    assert_eq!(Spread { low: 1, high: 0x0203 }.to_words(), [0x0203, 1, 0]);
    packs(Spread { low: 1, high: 0x0203 }, &[2, 3, 0, 1, 0, 0]);
}

#[test]
fn tight_or_word_asks_for_the_container() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = i16, via = tight)]
    struct Padded(i8);
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = i16, word)]
    enum Lone {
        Only(i8),
    }

    has_word(Padded(-2), 0xfe);
    has_word(Lone::Only(-2), 0xfe);
}

#[test]
fn a_type_that_is_the_same_either_way_need_not_say() {
    macro_rules! alike {
        ($target:tt, $kind:tt $($body:tt)*) => {{
            #[derive(Rep)]
            #[rep(target = $target)]
            $kind Container $($body)*
            #[derive(Rep)]
            #[rep(target = $target, via = auto)]
            $kind Term $($body)*
            assert_eq!(Container::FINGERPRINT, Term::FINGERPRINT);
            assert_eq!(Container::LAYOUT.schema(), Term::LAYOUT.schema());
        }};
    }
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = i16)]
    struct Celsius(i16);

    has_word(Celsius(-5), -5);
    alike!(i16, struct (i16, ()););
    alike!(i16, enum { Only(i16) });
    alike!([u32; 3], struct { head: u32, rest: (u32, u32) });
    alike!([u32; 17], struct (u32, [u32; 16]););
    alike!([u32; 40], struct ([u32; 40], ()););
}

/// The D form of the Power ISA, with the bit numbers of its manual.
#[derive(Rep, Debug, PartialEq)]
#[rep(target = u32, endian = big, numbering = msb0, tag_at = 0..=5)]
enum Power {
    #[rep(tag = 14)]
    Addi {
        #[rep(at = 6..=10)]
        rt: u5,
        #[rep(at = 11)]
        ra: u5,
        si: i16,
    },
    #[rep(tag = 33)]
    Lwzu {
        #[rep(at = 16..32)]
        d: i16,
        #[rep(at = 6..11)]
        rt: u5,
        #[rep(at = 11..=15)]
        ra: NonZero<u5>,
    },
}

#[test]
fn bits_can_be_numbered_from_the_top() {
    has_word(Power::Addi { rt: u5::new(1), ra: u5::new(1), si: 16 }, 0x3821_0010);
    has_word(Power::Lwzu { d: 4, rt: u5::new(9), ra: NonZero::new(u5::new(3)).unwrap() }, 0x8523_0004);
}

#[test]
fn errors_then_count_from_the_top() {
    let field = Power::from_bits(0x8520_0004).unwrap_err();
    assert_eq!(field.bits(), Some(11..16));
    assert!(field.to_string().contains("bits 11..16"), "{field}");
}
