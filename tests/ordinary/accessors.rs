//! The names and the visibility of accessors.

use rig_rep::prelude::*;
use rig_rep::register::Writeback;
use rig_rep::{Niched, PackedSlice, View, ViewMut};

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

/// Declares a struct with these fields, and reads each by its second getter from every packed form.
macro_rules! reads_through_second_getters {
    ($($field:ident $getter:ident)*) => {{
        #[derive(Rep)]
        #[rep(target = u63, padding = keep)]
        struct Clash {
            $($field: bool,)*
            #[rep(at = 62)]
            last: bool,
        }

        let mut bit = 1u64;
        $(
            for (word, expected) in [(bit, true), (!bit & u64::MAX >> 1, false)] {
                let mut bytes = word.to_le_bytes();
                let packed = Packed::<Clash>::from_bytes(&bytes).unwrap();
                assert_eq!(packed.$getter(), expected, stringify!($field));
                assert_eq!(packed.fields().$field(), expected);
                assert_eq!(Niched::<Clash>::from(packed).$getter(), expected);
                assert_eq!(Writeback::new(packed).$getter(), expected);
                assert_eq!(View::<Clash>::new(&bytes).unwrap().$getter(), expected);
                assert_eq!(ViewMut::<Clash>::new(&mut bytes).unwrap().$getter(), expected);
                let slice = PackedSlice::<Clash>::from_bytes(&bytes, 1).unwrap();
                assert_eq!(slice.views().next().unwrap().$getter(), expected);
            }
            bit <<= 1;
        )*
        bit
    }};
}

#[test]
fn a_getter_that_another_method_hides_is_also_there_with_an_underscore() {
    #[allow(unused_imports, reason = "their methods hide getters only where they are in scope")]
    use {
        rig_rep::checked::{TryPack, TryUpdate},
        std::any::Any,
        std::borrow::{Borrow, BorrowMut},
        std::fmt::Debug,
        std::hash::Hash,
        std::ops::{Deref, DerefMut},
    };

    let past_the_last = reads_through_second_getters! {
        min min_ max max_ clamp clamp_ cmp cmp_ partial_cmp partial_cmp_
        eq eq_ ne ne_ lt lt_ le le_ gt gt_ ge ge_
        clone clone_ clone_from clone_from_ clone_into clone_into_ to_owned to_owned_
        into into_ try_into try_into_ as_ref as_ref_ borrow borrow_ borrow_mut borrow_mut_
        deref deref_ deref_mut deref_mut_ fmt fmt_ hash hash_ type_id type_id_
        as_bytes as_bytes_ into_bytes into_bytes_ fields fields_ map map_ to_bits to_bits_
        unpack unpack_ update update_ pack pack_ pack_into pack_into_ to_bytes to_bytes_ to_words to_words_
        try_pack try_pack_ try_pack_into try_pack_into_ try_update try_update_
        to_wire to_wire_ wire_len wire_len_ serialize serialize_ format format_
    };
    assert_eq!(past_the_last, 1 << 43);
}

#[test]
fn a_second_getter_takes_no_name_that_is_in_use() {
    #[derive(Rep)]
    #[rep(const_fn)]
    enum Limits {
        Both { min: u8, max: u8, max_: u8 },
        Least { min: u8 },
    }
    const BOTH: Packed<Limits> = Limits::Both { min: 1, max: 2, max_: 3 }.pack();
    const MIN: u8 = BOTH.fields().min_();
    assert_eq!((MIN, BOTH.max__(), BOTH.max_()), (1, Some(2), Some(3)));

    let least = Limits::Least { min: 4 }.pack().with_min(5);
    assert_eq!((least.min_(), least.max__()), (5, None));
    // `Ord` compares the bytes, of which the tag comes first.
    assert_eq!(BOTH.max(least).as_bytes(), least.as_bytes());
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
