//! What a field may be: each pointer, and each way to give the others their bits.

use crate::fits::holds;
use crate::{Eight, WORD};
use rig_rep::int::{Ranged, u2};
use rig_rep::thin::Thin;
use rig_rep::{As, Codec, Const, Rep};
use std::net::Ipv4Addr;
use std::ptr::NonNull;
use std::rc::Rc;
use std::sync::Arc;

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
enum Side {
    Left,
    Right,
}

#[test]
fn each_pointer_keeps_its_address() {
    macro_rules! check {
        ($ty:ty, $pointer:expr) => {{
            #[derive(Thin)]
            #[allow(dead_code)]
            enum Value<'a> {
                Always($ty, bool),
                Other(&'a Eight),
            }
            #[derive(Thin)]
            #[allow(dead_code)]
            enum Optional<'a> {
                Sometimes(Option<$ty>, bool),
                Other(&'a Eight),
            }
            let pointer = $pointer;
            let address = format!("{pointer:p}");
            let Value::Always(pointer, true) = Thin::new(Value::Always(pointer, true)).into_inner() else {
                panic!()
            };
            let thin = Thin::new(Optional::Sometimes(Some(pointer), true));
            let Optional::Sometimes(Some(pointer), true) = thin.into_inner() else { panic!() };
            assert_eq!(format!("{pointer:p}"), address);

            let none = Thin::new(Optional::Sometimes(None, false));
            assert!(matches!(none.into_inner(), Optional::Sometimes(None, false)));
        }};
    }
    let mut place = Eight(1);
    check!(Box<Eight>, Box::new(place));
    check!(Rc<Eight>, Rc::new(place));
    check!(Arc<Eight>, Arc::new(place));
    check!(&'a Eight, &place);
    check!(&'a mut Eight, &mut place);
    check!(NonNull<Eight>, NonNull::from(&place));
}

#[test]
fn a_pointee_may_be_empty_or_large_or_hold_an_unsized_value() {
    #[derive(Thin, Clone, Debug, PartialEq)]
    enum Value {
        Empty(Box<[usize; 0]>),
        Large(Box<[usize; 2000]>),
        Text(Rc<Box<str>>),
    }
    holds(WORD, [Value::Empty(Box::new([])), Value::Large(Box::new([7; 2000]))]);
    holds(WORD, [Value::Text(Rc::new("hi".into()))]);
}

#[test]
fn a_field_takes_the_bits_that_compact_gives_it() {
    #[derive(Thin, Clone, Debug, PartialEq)]
    struct Flags(bool, Box<Eight>, Side, (), Const<u32, 7>, Ranged<u32, 100, 101>);
    let flags = |is_on, side, level| {
        Flags(is_on, Box::default(), side, (), Const::default(), Ranged::new(level).unwrap())
    };
    holds(8, [flags(true, Side::Left, 100), flags(false, Side::Right, 101)]);

    #[derive(Thin, Clone, Debug, PartialEq)]
    struct Parts(Option<bool>, Box<Eight>, [bool; 1]);
    holds(8, [None, Some(false), Some(true)].map(|option| Parts(option, Box::default(), [option.is_none()])));

    #[derive(Thin, Clone, Debug, PartialEq)]
    struct Choice(Result<(bool, bool), u2>, Box<Eight>);
    holds(8, [Ok((true, false)), Err(u2::new(3))].map(|result| Choice(result, Box::default())));
}

#[test]
fn an_inlined_type_gives_up_its_padding() {
    #[derive(Rep, Clone, Debug, PartialEq)]
    struct Style(bool, Option<Side>);
    #[derive(Thin, Clone, Debug, PartialEq)]
    struct Styled(Box<Eight>, #[rep(inline)] Style);
    let styles = [Style(true, None), Style(false, Some(Side::Left)), Style(true, Some(Side::Right))];
    holds(8, styles.map(|style| Styled(Box::default(), style)));
}

#[test]
fn a_codec_gives_a_foreign_type_its_bits() {
    struct Index;
    impl Codec<usize> for Index {
        type Repr = u16;

        fn encode(index: &usize) -> u16 {
            *index as u16
        }

        fn decode(index: u16) -> Option<usize> {
            Some(index.into())
        }
    }

    #[derive(Thin, Clone, Debug, PartialEq)]
    enum Host {
        Address(#[rep(with = As<u32>)] Ipv4Addr),
        Known(#[rep(with = Index)] usize),
        Name(Box<String>),
    }
    holds(8, [Host::Address(Ipv4Addr::BROADCAST), Host::Known(65535), Host::Name(Box::default())]);
}

#[test]
fn opaque_stores_a_type_that_is_named_like_a_pointer() {
    #[derive(Rep, Clone, Debug, PartialEq)]
    struct Arc<T>(T, T);
    #[derive(Thin, Clone, Debug, PartialEq)]
    enum Shape {
        Curve(#[rep(opaque)] Arc<u8>),
        Maybe(#[rep(opaque)] Option<Arc<u8>>),
        Group(Box<Eight>),
    }
    holds(WORD, [Shape::Curve(Arc(1, 255)), Shape::Maybe(Some(Arc(3, 4))), Shape::Group(Box::default())]);
}

#[test]
fn a_variant_may_have_no_values() {
    #[derive(Thin, Clone, Debug, PartialEq)]
    #[allow(dead_code)]
    enum Value {
        Never(std::convert::Infallible),
        Boxed(Box<Eight>),
    }
    holds(WORD, [Value::Boxed(Box::default())]);
}
