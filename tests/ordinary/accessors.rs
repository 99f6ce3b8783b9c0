//! The names and the visibility of accessors.

use rig_rep::prelude::*;

#[test]
fn a_field_may_be_named_like_a_method() {
    #[derive(Rep, Debug, PartialEq)]
    struct Clash {
        map: u8,
        unpack: u8,
        fields: u8,
        clone: u8,
        as_bytes: u8,
        value: u8,
        bytes: u8,
        get: u8,
        new: u8,
    }
    let mut packed = Packed::<Clash>::from_bytes(&[1, 2, 3, 4, 5, 6, 7, 8, 9]).unwrap();
    packed.set_map(10);
    let getters = packed.fields();
    assert_eq!(
        [getters.map(), getters.unpack(), getters.fields(), getters.clone(), getters.as_bytes()],
        [10, 2, 3, 4, 5]
    );
    assert_eq!([packed.value(), packed.bytes(), packed.get(), packed.new()], [6, 7, 8, 9]);
    assert_eq!((packed.unpack().map, packed.as_bytes().len()), (10, 9));
}

#[test]
fn a_getter_keeps_its_name_and_a_later_method_gains_an_underscore() {
    #[derive(Rep)]
    enum Clash {
        On { x: u8, set_x: u8, is_on: u8 },
        HttpGet,
        HTTPGet,
    }
    let mut packed = Clash::On { x: 1, set_x: 2, is_on: 3 }.pack();
    assert!(packed.set_x_(4) && packed.is_on_());
    assert_eq!((packed.x(), packed.set_x(), packed.is_on()), (Some(4), Some(2), Some(3)));
    assert!(Clash::HttpGet.pack().is_http_get() && Clash::HTTPGet.pack().is_http_get_());
}

#[test]
fn fields_may_differ_by_an_underscore() {
    #[derive(Rep)]
    struct Reserved {
        a: u8,
        _a: u8,
        __v: u8,
    }
    let mut packed = Reserved { a: 1, _a: 2, __v: 3 }.pack();
    packed.set_a(5);
    assert_eq!((packed.as_bytes(), packed._a(), packed.__v()), (&[5, 2, 3][..], 2, 3));
}

#[test]
fn the_outer_field_has_a_name_that_an_inlined_type_shares() {
    #[derive(Rep)]
    struct Inner {
        id: u8,
        extra: u8,
    }
    #[derive(Rep)]
    struct Outer {
        #[rep(inline)]
        inner: Inner,
        id: u16,
    }
    let packed = Outer { inner: Inner { id: 1, extra: 2 }, id: 3 }.pack();
    assert_eq!((packed.id(), packed.extra(), packed.inner().id), (3, 2, 1));
}

#[test]
fn one_type_may_be_spelt_two_ways() {
    #[derive(Rep, Debug, PartialEq)]
    struct Id(u8);
    #[derive(Rep)]
    enum Event {
        A { count: u8, id: Id },
        B { count: core::primitive::u8, id: Id },
    }
    let packed = Event::B { count: 1, id: Id(2) }.pack();
    assert_eq!((packed.count(), packed.id()), (1, Id(2)));
}

#[deny(warnings)]
pub mod library {
    use rig_rep::prelude::*;

    #[derive(Rep, Debug, PartialEq)]
    struct Private(u8);

    #[derive(Rep)]
    pub struct Inner {
        pub open: u8,
        pub(crate) shared: u8,
        closed: Private,
    }

    #[derive(Rep)]
    pub struct Outer(#[rep(inline)] pub Inner);

    pub fn closed(packed: Packed<super::Elsewhere>) -> u8 {
        packed.closed().0
    }
}

#[derive(Rep)]
pub struct Elsewhere(#[rep(inline)] pub library::Inner);

#[test]
fn an_accessor_is_as_visible_as_its_field() {
    let mut packed = Packed::<library::Outer>::from_bytes(&[1, 2, 3]).unwrap();
    packed.set_shared(4);
    assert_eq!((packed.open(), packed.shared()), (1, 4));
    assert_eq!(library::closed(Packed::from_bytes(&[1, 2, 3]).unwrap()), 3);
}
