//! A `Niched` does what a `Packed` does.

use rig_rep::checked::TryUpdate;
use rig_rep::int::*;
use rig_rep::{ErrorKind, Niched, prelude::*};
use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Its niche has the tag 3, so the stored words are not in the order of the layout's.
#[derive(Rep, Clone, Copy, Debug, Default, PartialEq)]
#[rep(target = u16, endian = big)]
enum Shape {
    #[default]
    Dot,
    Line {
        len: u14,
    },
    Square {
        len: u14,
    },
}

fn line(len: u16) -> Shape {
    Shape::Line { len: u14::new(len) }
}

#[test]
fn it_has_the_accessors() {
    let mut shape = Niched::new(&line(5));
    assert!(shape.is_line() && !shape.is_dot());
    assert_eq!(shape.len(), Some(u14::new(5)));
    assert!(shape.set_len(u14::new(0x3fff)));
    assert_eq!(shape.to_bits(), 0x7fff);

    let shorter: Option<Niched<Shape>> = shape.with_len(u14::new(0));
    assert_eq!(shorter, Some(line(0).into()));
    assert_eq!(Niched::<Shape>::default().with_len(u14::new(1)), None);
}

#[test]
fn a_type_with_const_fns_has_them_too() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u48, const_fn)]
    struct Pixel {
        level: u16,
        glyph: char,
    }

    let pixel: Niched<Pixel> = Niched::new(&Pixel { level: 1, glyph: 'a' }).with_glyph('b');
    assert_eq!((pixel.level(), pixel.glyph()), (1, 'b'));
    assert_eq!(pixel.to_bits(), u48::new(('b' as u64) << 16 | 1));
}

#[test]
fn it_compares_hashes_and_prints_as_the_layouts_integer() {
    let words = [0x0000, 0x4000, 0x40ff, 0x4100, 0x7fff, 0x8000, 0xbfff];
    let shapes = words.map(|word| Niched::<Shape>::from_bits(word).unwrap());
    for (shape, word) in shapes.iter().zip(words) {
        for (other, other_word) in shapes.iter().zip(words) {
            assert_eq!(shape.cmp(other), word.cmp(&other_word));
            assert_eq!(shape == other, word == other_word);
        }
        assert_eq!(format!("{shape:#06x} {shape:X} {shape:b}"), format!("{word:#06x} {word:X} {word:b}"));
    }
    assert_eq!(shapes.iter().chain(&shapes).collect::<HashSet<_>>().len(), words.len());
    assert_eq!(format!("{:?}", shapes[0]), "Dot");

    // The bytes of these are in another order.
    assert!(Niched::new(&u12::new(1)) < Niched::new(&u12::new(256)));
    assert!(Niched::new(&'\u{1}') < Niched::new(&'\u{100}'));
}

#[test]
fn as_a_field_it_is_laid_out_as_its_value() {
    #[derive(Rep, Debug, PartialEq)]
    struct Plain(u8, Option<Shape>, char);

    #[derive(Rep, Debug, PartialEq)]
    struct Small(u8, Option<Niched<Shape>>, Niched<char>);

    let plain = Plain(1, Some(line(0x0203)), 'a');
    let small = Small(1, Some(line(0x0203).into()), 'a'.into());
    assert_eq!(small.to_bytes(), [1, 1, 0x42, 0x03, 0x61, 0, 0, 0]);
    assert_eq!(Small::unpack(&plain.to_bytes()), Ok(small));
    assert_eq!(Small::FINGERPRINT, Plain::FINGERPRINT);
    assert_eq!(Small::unpack(&[1, 1, 0xc0, 0, 0, 0, 0, 0]).unwrap_err().kind(), ErrorKind::Tag);
}

#[test]
fn it_can_be_part_of_an_ordered_key() {
    #[derive(Rep, PartialEq, Eq, PartialOrd, Ord)]
    #[rep(ordered)]
    struct Key(Niched<u12>, Niched<char>);

    let keys = [(1, 'b'), (1, '\u{100}'), (256, 'a')].map(|(id, tail)| Key(u12::new(id).into(), tail.into()));
    assert!(keys.is_sorted());
    assert!(keys.map(|key| key.to_bytes()).is_sorted());
}

#[test]
fn a_refused_value_or_a_panic_leaves_the_old_value() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(validate = Self::is_ordered)]
    struct Letters(char, char);

    impl Letters {
        fn is_ordered(&self) -> bool {
            self.0 <= self.1
        }
    }

    assert_eq!(Niched::try_new(&Letters('b', 'a')).unwrap_err().kind(), ErrorKind::Refused);
    assert!(catch_unwind(|| Niched::new(&Letters('b', 'a'))).is_err());

    let mut letters = Niched::new(&Letters('a', 'm'));
    assert_eq!(letters.try_update(|letters| letters.0 = 'z').unwrap_err().kind(), ErrorKind::Refused);
    assert!(catch_unwind(AssertUnwindSafe(|| letters.update(|letters| letters.0 = 'z'))).is_err());
    assert_eq!(letters.unpack(), Letters('a', 'm'));
    assert_eq!(letters.try_update(|letters| letters.0 = 'c'), Ok(()));
    assert_eq!(letters.unpack(), Letters('c', 'm'));

    let mut shape = Niched::new(&line(1));
    let give_up = |shape: &mut Shape| {
        *shape = Shape::Dot;
        panic!("the change gives up")
    };
    assert!(catch_unwind(AssertUnwindSafe(|| shape.update(give_up))).is_err());
    assert_eq!(shape.unpack(), line(1));
}
