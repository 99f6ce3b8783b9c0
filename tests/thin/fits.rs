//! Each row of the manual's table of what fits, and the width of the word on each target.

use crate::{Eight, WORD};
use rig_rep::int::{i50, i63, u2, u3, u4};
use rig_rep::thin::{Thin, Thinnable};
use rig_rep::{OneNan, Rep};
use std::fmt::Debug;
use std::marker::PhantomData;
use std::rc::Rc;

/// Requires that the word and its `Option` take so many bytes, and that each value comes back.
#[track_caller]
pub fn holds<T: Thinnable + Clone + PartialEq + Debug>(bytes: usize, values: impl IntoIterator<Item = T>) {
    assert_eq!(size_of::<Thin<T>>(), bytes);
    assert_eq!(size_of::<Option<Thin<T>>>(), bytes);
    for value in values {
        let thin = std::hint::black_box(Some(Thin::new(value.clone()))).unwrap();
        assert_eq!(*thin.peek(), value);
        assert_eq!(thin.into_inner(), value);
    }
}

fn boxed() -> Box<Eight> {
    Box::new(Eight(7))
}

/// Declares an enum that starts with a `Box` for each name, and lists those variants' values.
macro_rules! with_boxes {
    ($(#[$attribute:meta])* $name:ident { $($pointer:ident)*; $($others:tt)* }) => {
        #[derive(Thin, Clone, Debug, PartialEq)]
        $(#[$attribute])*
        enum $name { $($pointer(Box<Eight>),)* $($others)* }

        impl $name {
            fn boxes() -> Vec<Self> {
                vec![$(Self::$pointer(boxed())),*]
            }
        }
    };
}

#[test]
fn eight_pointers() {
    with_boxes!(Value { A B C D E F G H; });
    holds(8, Value::boxes());
}

#[test]
fn seven_pointers_and_many_variants_of_32_bits() {
    with_boxes!(Value { A B C D E F G; Nil, Int(i32), Unsigned(u32), Char(char), Float(f32), Two(u8, i8) });
    holds(8, Value::boxes());
    holds(8, [Value::Nil, Value::Int(-1), Value::Int(0), Value::Unsigned(u32::MAX), Value::Char(char::MAX)]);
    holds(8, [Value::Float(-0.5), Value::Two(u8::MAX, 0), Value::Two(0, -1)]);
}

#[test]
fn an_i63_and_four_pointers() {
    with_boxes!(Value { A B C D; Int(i63) });
    holds(8, Value::boxes());
    holds(8, [-1 << 62, -1, 0, (1 << 62) - 1].map(|int| Value::Int(i63::new(int))));
}

#[test]
fn a_pointer_and_a_u3() {
    #[derive(Thin, Clone, Debug, PartialEq)]
    struct Levelled(Box<Eight>, u3);
    holds(8, (0..8).map(|level| Levelled(boxed(), u3::new(level))));
}

#[test]
fn an_optional_pointer_and_a_u2() {
    #[derive(Thin, Clone, Debug, PartialEq)]
    struct Levelled(Option<Box<Eight>>, u2);
    holds(8, (0..4).map(|level| Levelled(Some(boxed()), u2::new(level))));
    holds(8, (0..4).map(|level| Levelled(None, u2::new(level))));
}

#[test]
fn more_alignment_frees_more_bits() {
    #[derive(Clone, Debug, PartialEq)]
    #[repr(align(16))]
    struct Sixteen(u8);
    #[derive(Thin, Clone, Debug, PartialEq)]
    struct Levelled(Rc<Sixteen>, u4);
    holds(8, (0..16).map(|level| Levelled(Rc::new(Sixteen(level)), u4::new(level))));
}

#[test]
fn a_pointer_alone_needs_no_alignment() {
    #[derive(Thin, Clone, Debug, PartialEq)]
    struct Byte<'a>(&'a u8);
    holds(WORD, [1, 2, 3].iter().map(Byte));
}

#[test]
fn address_bits_free_the_top_of_the_word() {
    #[derive(Thin, Clone, Debug, PartialEq)]
    #[rep(address_bits = 48)]
    struct Stamped<'a>(&'a u8, u16);
    holds(8, [1, 2, 3].iter().flat_map(|byte| [Stamped(byte, 0), Stamped(byte, u16::MAX)]));
}

fn floats() -> [OneNan<f64>; 9] {
    [0.0, -0.0, 0.5, f64::MIN, f64::MAX, f64::INFINITY, f64::NEG_INFINITY, f64::NAN, -f64::NAN]
        .map(OneNan::new)
}

#[test]
fn a_float_beside_an_integer_of_50_bits() {
    with_boxes!(#[rep(address_bits = 48)] Value { A B; Nil, Int(i50), Float(OneNan<f64>) });
    holds(8, Value::boxes());
    holds(8, [-1 << 49, -1, 0, (1 << 49) - 1].map(|int| Value::Int(i50::new(int))));
    holds(8, floats().map(Value::Float));
    holds(8, [Value::Nil]);
}

#[test]
fn a_float_beside_a_hundred_pointers() {
    with_boxes!(#[rep(address_bits = 48)] Value {
        A0 A1 A2 A3 A4 A5 A6 A7 A8 A9 B0 B1 B2 B3 B4 B5 B6 B7 B8 B9 C0 C1 C2 C3 C4 C5 C6 C7 C8 C9
        D0 D1 D2 D3 D4 D5 D6 D7 D8 D9 E0 E1 E2 E3 E4 E5 E6 E7 E8 E9 F0 F1 F2 F3 F4 F5 F6 F7 F8 F9
        G0 G1 G2 G3 G4 G5 G6 G7 G8 G9 H0 H1 H2 H3 H4 H5 H6 H7 H8 H9 I0 I1 I2 I3 I4 I5 I6 I7 I8 I9
        J0 J1 J2 J3 J4 J5 J6 J7 J8 J9;
        Float(OneNan<f64>)
    });
    holds(8, Value::boxes());
    holds(8, floats().map(Value::Float));
}

#[test]
fn it_is_as_wide_as_a_pointer_if_the_value_fits_in_that() {
    #[derive(Thin, Clone, Debug, PartialEq)]
    struct Link<K>(Option<Box<(K, usize)>>, bool, PhantomData<K>);
    holds(WORD, [Link(None, true, PhantomData), Link(Some(Box::new(('k', 1))), false, PhantomData)]);

    with_boxes!(Short { A B; Nil, Int(i16) });
    holds(WORD, Short::boxes());
    holds(WORD, [Short::Nil, Short::Int(-1)]);
}

#[test]
fn a_generic_field_always_takes_64_bits() {
    #[derive(Thin, Clone, Debug, PartialEq)]
    struct Marked<M: Rep>(Box<Eight>, M);
    holds(8, [Marked(boxed(), false), Marked(boxed(), true)]);
}
