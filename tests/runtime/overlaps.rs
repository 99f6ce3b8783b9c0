//! The proof that variants are disjoint, against trying every word.

use core::convert::Infallible;
use rig_rep::__private::{Arm, Coding, Node, Role, Span, Text, nested};
use rig_rep::int::*;
use rig_rep::prelude::*;
use rig_rep::{Const, Layout, Unknown};

/// A type as the only field of a variant, and whether it unpacks from each word.
struct Subject {
    name: &'static str,
    node: Node,
    accepts: Vec<bool>,
}

/// Stands for the enum around a subject, which would not compile where there is an overlap.
#[derive(Rep)]
#[rep(endian = little)]
struct Little<T>(T);

#[derive(Rep)]
#[rep(endian = big)]
struct Big<T>(T);

fn leaf<T: Rep>() -> Node {
    let at = Span { offset: 0, width: T::BITS, absolute: true };
    Node::Leaf { name: Text::EMPTY, path: Text::EMPTY, at, of: nested::<T>(), coding: Coding::Plain }
}

/// The nodes of an enum with a variant for each node.
fn choice(variants: &[Node]) -> &'static [Node] {
    let arm = |node: &Node| Arm { name: Text::EMPTY, catch_all: false, nodes: vec![*node].leak() };
    let arms = variants.iter().map(arm).collect::<Vec<_>>().leak();
    vec![Node::Choice { name: Text::EMPTY, path: Text::EMPTY, arms }].leak()
}

fn subject<T: Rep, Outer: Rep>() -> Subject {
    let unpacks = |word: usize| {
        let mut bytes = word.to_le_bytes()[..T::BYTES].to_vec();
        if Outer::LAYOUT.format().is_big_endian() {
            bytes.reverse();
        }
        Outer::unpack(&bytes).is_ok()
    };
    Subject {
        name: std::any::type_name::<T>(),
        node: leaf::<T>(),
        accepts: (0..1 << T::BITS).map(unpacks).collect(),
    }
}

fn check<const N: usize>(outer: &Layout, subjects: [&Subject; N]) {
    let nodes = choice(&subjects.map(|subject| subject.node));
    let found = Layout { nodes, ..*outer }.overlaps::<N>(std::array::from_fn(|index| index));
    for (later, subject) in subjects.iter().enumerate() {
        let names = subjects.map(|subject| subject.name);
        let shares = |other: &&Subject| other.accepts.iter().zip(&subject.accepts).any(|(a, b)| *a && *b);
        let first = subjects[..later].iter().position(shares);
        assert_eq!(found[later].map(|(earlier, _)| earlier), first, "{later} of {names:?}");
        if let Some((earlier, word)) = found[later] {
            let word = word as usize;
            assert!(subjects[earlier].accepts[word] && subject.accepts[word], "{word:#x} of {names:?}");
        }
    }
}

/// Each pair in both orders, and larger groups.
fn check_all(outer: &Layout, subjects: &[Subject]) {
    assert!(subjects.iter().all(|subject| subject.accepts.len() == 1 << outer.bits()));
    for first in subjects {
        subjects.iter().for_each(|second| check(outer, [first, second]));
    }
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..100 {
        check::<5>(outer, std::array::from_fn(|_| &subjects[random.usize(..subjects.len())]));
    }
}

/// A byte has so few words that a variant can be set against each of them.
fn check_each_byte(outer: &Layout, subjects: &[Subject]) {
    let at = Span { offset: 0, width: 8, absolute: true };
    for byte in 0..256 {
        let node = Node::Fixed { at, mask: 0xff, value: byte, role: Role::Tag };
        let one = Subject { name: "a byte", node, accepts: (0..256).map(|word| word == byte).collect() };
        subjects.iter().for_each(|subject| check(outer, [subject, &one]));
    }
}

macro_rules! check {
    ($check:ident, $word:ty: $($ty:ty),* $(,)?) => {
        $check(Little::<$word>::LAYOUT, &[$(subject::<$ty, Little<$ty>>()),*]);
        $check(Big::<$word>::LAYOUT, &[$(subject::<$ty, Big<$ty>>()),*]);
    };
}

/// Enough variants to be given a summary, with every word valid.
#[derive(Rep)]
#[rep(target = u4)]
#[rustfmt::skip]
enum Register { R0, R1, R2, R3, R4, R5, R6, R7, R8, R9, R10, R11, R12, R13, R14, R15 }

#[derive(Rep)]
#[rep(target = u4)]
#[rustfmt::skip]
enum NotSeven { R0, R1, R2, R3, R4, R5, R6, R8 = 8, R9, R10, R11, R12, R13, R14, R15 }

#[derive(Rep)]
#[rep(target = u8)]
enum Base {
    #[rep(pattern(0b0000, _0[3:0]))]
    Push(Register),
    #[rep(pattern(0b0001, _0[3:0]))]
    Pop(NotSeven),
    #[rep(pattern(0b01, _0[1:0], 0b11, _0[3:2]))]
    Jump(Ranged<i4, -3, 2>),
}

/// Fills the gaps of [`Base`].
#[derive(Rep)]
#[rep(target = u8)]
enum Extension {
    #[rep(pattern(0x17))]
    Halt,
    #[rep(pattern(0b01, _0[1:0], 0b11, _0[3:2]))]
    Far(Ranged<i4, 3, 7>),
    #[rep(pattern(0b100, _0[4:0]))]
    Load(Multiple<u5, 3>),
}

#[derive(Rep)]
#[rep(target = u8)]
enum Joined<T> {
    #[rep(pattern(_0[7:0]))]
    Base(Base),
    #[rep(pattern(_0[7:0]))]
    Other(T),
}

#[derive(Rep)]
#[rep(tag_bits = 4)]
enum OtherTag<T> {
    Any(Register),
    Some(NotSeven),
    Generic(T),
    Other(Unknown<Self, u4>, Ranged<u4, 2, 9>),
}

#[derive(Rep)]
#[rep(target = u8)]
enum OtherWord {
    #[rep(pattern(0b0001, _0[3:0]))]
    Pop(NotSeven),
    Other(Unknown<Self, u8>),
}

#[derive(Rep)]
#[rep(via = compact)]
enum Compact {
    Pair(NotSeven, Ranged<u4, 3, 7>),
    Lone(Ranged<u8, 10, 90>),
    Empty,
}

#[derive(Rep)]
#[rep(via = dense)]
struct Dense([Ranged<u8, 1, 3>; 5]);

#[derive(Rep)]
#[rep(padding = ignore)]
struct Loose(#[rep(pad_after = 4)] Const<u4, 7>);

#[derive(Rep)]
struct Padded(#[rep(pad_after = 4)] NotSeven);

#[test]
fn bytes() {
    fn both(outer: &Layout, subjects: &[Subject]) {
        check_all(outer, subjects);
        check_each_byte(outer, subjects);
    }
    check! { both, u8:
        Base, Extension, Joined<Extension>, Joined<Const<u8, 0x17>>, OtherWord, Compact, Dense, Loose, Padded,
        OtherTag<u1>, OtherTag<Infallible>, [NotSeven; 2], (Const<u4, 7>, Register), (Register, Const<u4, 7>),
        Const<u8, 0x17>, Const<i8, -2>, Ranged<i8, -9, -3>, Ranged<u8, 200, 255>,
        Multiple<u8, 16>, Except<u8, 0x17>,
    }
}

#[test]
fn parts_that_keep_their_byte_order() {
    check! { check_all, u16:
        (Base, Const<u8, 0x17>), (Const<u8, 0x17>, Base), Big<(Base, Const<u8, 0x17>)>,
        Little<(Extension, Base)>, Big<Little<(Const<u8, 0x17>, Extension)>>, Option<Extension>,
        Big<Option<Extension>>, Big<Ranged<u16, 0x1701, 0x1706>>, Little<Ranged<u16, 0x1707, 0x1709>>,
    }
}

#[test]
fn a_type_that_inherits_its_format_is_checked_in_each() {
    // The constant is in the low half under one order, and in the high half under the other.
    let nodes = choice(&[leaf::<(Const<u4, 7>, u4)>(), leaf::<Const<u8, 0x70>>()]);
    assert_eq!(Layout { nodes, ..*Little::<u8>::LAYOUT }.overlaps([0, 1]), [None, None]);
    assert_eq!(Layout { nodes, ..*u8::LAYOUT }.overlaps([0, 1]), [None, Some((0, 0x70))]);
}

#[derive(Rep)]
#[rep(target = u16)]
enum Low {
    #[rep(pattern(_0[7:0], 0x01))]
    One(u8),
}

#[derive(Rep)]
#[rep(target = u16)]
enum Wrapping<T> {
    #[rep(pattern(_0[15:0]))]
    Low(Low),
    #[rep(pattern(_0[15:0]))]
    Whole(T),
}

/// The proof by constant bits alone comes first, and must not pass what the whole proof refuses.
#[test]
fn constant_bits_are_compared_where_they_lie() {
    use rig_rep::__private::overlaps;

    #[derive(Rep)]
    #[rep(target = u16)]
    enum Shifted<T> {
        #[rep(pattern(0b1010, _0[7:0], 0b0001))]
        Middle(T),
    }

    #[derive(Rep)]
    #[rep(target = u8)]
    enum Nibble {
        #[rep(pattern(0x30))]
        Clear,
        #[rep(pattern(0x31))]
        Set,
    }

    #[derive(Rep)]
    #[rep(target = u8)]
    enum OnlySet {
        #[rep(pattern(0x31))]
        Set,
    }

    #[derive(Rep)]
    #[rep(target = u16, endian = big)]
    enum Reversed {
        #[rep(pattern(0x0102))]
        One,
    }

    assert_eq!(overlaps::<Wrapping<Shifted<OnlySet>>, 2>([0, 1]), [None, None]);
    assert_eq!(overlaps::<Wrapping<Shifted<Nibble>>, 2>([0, 1]), [None, Some((0, 0xa301))]);
    assert_eq!(overlaps::<Wrapping<Reversed>, 2>([0, 1]), [None, Some((0, 0x0201))]);
    assert_eq!(overlaps::<Wrapping<Low>, 2>([0, 1]), [None, Some((0, 0x0001))]);
}
