//! The user's names do not disturb generated code, and its names do not disturb the user's.

use crate::packs;
use rig_rep::prelude::*;

/// Shadows what careless generated code would name.
#[allow(dead_code, non_camel_case_types, non_upper_case_globals, unused_macros, clippy::upper_case_acronyms)]
mod hostile {
    macro_rules! shadow {
        ($($name:ident)*) => { $(pub struct $name;)* };
    }
    shadow!(Result Ok Err Option Some None Copy Clone Sized Default From Into PhantomData Error Layout);
    shadow!(bool usize isize u32 u64 u128 str Pack Packed Bits);
    pub mod core {}
    pub mod std {}
    pub mod rig_rep {}
    macro_rules! panic {
        () => {};
    }
    macro_rules! compile_error {
        () => {};
    }
    pub const value: u8 = 0;
    pub const bytes: u8 = 0;
    pub const SEVEN: ::core::primitive::isize = 7;

    pub trait Meddler: ::core::marker::Sized {
        const BITS: () = ();
        const LAYOUT: () = ();
        fn clone(self) {}
        fn split(self) {}
        fn borrow(self) {}
    }
    impl<T> Meddler for T {}

    #[derive(::rig_rep::Rep, Clone, Copy)]
    #[rep(const_fn)]
    pub enum Kind {
        BITS = SEVEN,
        LAYOUT,
    }

    #[derive(::rig_rep::Rep)]
    #[rep(const_fn)]
    pub struct Inner {
        pub value: ::core::option::Option<u8>,
        pub bytes: [Kind; 2],
    }

    #[derive(::rig_rep::Rep)]
    #[rep(via = dense, const_fn, size = 11)]
    pub struct Outer(#[rep(inline)] pub Inner);

    #[derive(::rig_rep::Rep)]
    #[rep(target = Inner)]
    pub struct Narrow {
        pub bytes: [Kind; 2],
    }
}

#[test]
fn the_prelude_may_be_shadowed() {
    use hostile::{Inner, Kind, Narrow, Outer};
    let inner = Inner { value: Some(3), bytes: [Kind::BITS, Kind::LAYOUT] };
    assert_eq!(inner.to_bytes(), [1, 3, 7, 8]);
    assert_eq!(Outer(inner).pack().value(), Some(3));
    assert_eq!(Narrow { bytes: [Kind::BITS, Kind::LAYOUT] }.to_bytes(), [0, 0, 7, 8]);
}

#[test]
fn a_shadowed_name_works_as_an_opaque_field() {
    #[allow(non_camel_case_types)]
    #[derive(Rep, Debug, PartialEq)]
    struct u3(u16);
    #[derive(Rep, Debug, PartialEq)]
    enum Option<T> {
        Some(T),
        None,
    }
    #[derive(Rep, Debug, PartialEq)]
    struct String([u8; 2]);
    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = tight)]
    struct Own(#[rep(opaque)] u3, #[rep(opaque)] Option<u8>, #[rep(opaque)] String);
    packs(Own(u3(0x0102), Option::Some(3), String(*b"ab")), &[2, 1, 0, 3, b'a', b'b']);
}

#[test]
fn a_result_alias_of_one_argument_is_an_ordinary_type() {
    type Result<T> = std::result::Result<T, u8>;
    #[derive(Rep, Debug, PartialEq)]
    struct Outcome(Result<u16>);
    packs(Outcome(Err(4)), &[1, 4, 0]);
}

#[test]
fn raw_identifiers() {
    #[allow(non_camel_case_types)]
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u16, aligned(r#type))]
    enum r#enum {
        #[rep(pattern(0x01, r#type))]
        r#fn { r#type: u8 },
        #[rep(pattern(0x02, r#type[7:0]))]
        r#Plain { r#type: u8 },
    }
    #[derive(Rep, Debug, PartialEq)]
    struct Outer {
        #[rep(inline)]
        r#in: r#enum,
        r#gen: bool,
        größe: u8,
    }
    let mut packed = r#enum::r#fn { r#type: 3 }.pack();
    packed.set_type(4);
    assert!(packed.is_fn() && !packed.is_plain());
    assert_eq!((packed.r#type(), packed.as_bytes()), (4, &[4, 1][..]));
    let outer = Packed::<Outer>::from_bytes(&[1, 9, 1, 5]).unwrap();
    assert_eq!((outer.r#type(), outer.r#gen(), outer.größe()), (9, true, 5));
    assert_eq!(Outer::unpack(&[1, 9, 2, 5]).unwrap_err().path().to_string(), "Outer.gen");
}

/// Each derived type brings a macro of its name, which must not hide a derive.
mod named_like_derives {
    use crate::packs;
    use rig_rep::Rep;

    #[derive(Rep, Debug, PartialEq, Clone, Default)]
    struct Debug(bool);
    #[derive(Rep, Debug, PartialEq, Clone, Default)]
    struct Default(bool);
    #[derive(Rep, Debug, PartialEq, Clone, Default)]
    struct Clone(bool);
    #[derive(Rep, Debug, PartialEq, Clone, Default)]
    #[rep(via = tight)]
    struct Hash(#[rep(inline)] Debug, #[rep(inline)] Default, #[rep(inline)] Clone);

    #[test]
    fn types_may_be_named_like_derives() {
        packs(Hash(Debug(true), Default(false), Clone(true)), &[0b101]);
    }
}

#[deny(warnings)]
pub mod globbed {
    pub mod old {
        #[derive(rig_rep::Rep)]
        pub struct Header(pub u8);
        #[derive(rig_rep::Rep)]
        pub struct Body(pub u8);
    }
    pub use old::*;

    #[derive(rig_rep::Rep)]
    pub struct Header(pub u16);

    #[derive(rig_rep::Rep)]
    #[rep(opaque)]
    pub struct Body(pub Header, pub old::Body);
}

#[test]
fn a_type_may_shadow_one_from_a_glob() {
    use globbed::{Body, old};
    assert_eq!((globbed::Header::BITS, old::Header::BITS, Body::BITS), (16, 8, 24));
}

#[test]
fn macro_rules_may_write_the_type_and_its_attributes() {
    macro_rules! register {
        (
            $(#[$meta:meta])*
            $vis:vis $name:ident: $word:ty, $endian:ident { $($field:ident: $ty:ty = $at:expr),* }
        ) => {
            #[derive(Rep, Debug, PartialEq)]
            $(#[$meta])*
            #[rep(target = $word, endian = $endian)]
            $vis struct $name { $(#[rep(at = $at)] $vis $field: $ty),* }
        };
    }
    macro_rules! operation {
        ($entry:meta, $via:path, $constant:literal, $inner:ty) => {
            #[derive(Rep, Debug, PartialEq)]
            #[rep($entry, pattern($constant, _0))]
            struct Operation(u8);
            #[derive(Rep, Debug, PartialEq)]
            #[rep(via = $via)]
            struct Opened(#[rep(inline)] Option<$inner>);
        };
    }
    register!(#[rep(size = 16)] pub(crate) Status: u16, big { ready: bool = 15, count: u8 = 2..=9 });
    operation!(target = u16, tight, 0x5a, Status);
    packs(Status { ready: true, count: 0x81 }, &[0x82, 0x04]);
    packs(Operation(1), &[1, 0x5a]);
    packs(Opened(Some(Status { ready: true, count: 1 })), &[0b111, 0]);
}

#[test]
fn an_expression_from_macro_rules_stays_one_operand() {
    macro_rules! doubled {
        ($n:expr) => {
            #[derive(Rep, Debug, PartialEq)]
            #[rep(size = $n * 20)]
            enum Tagged {
                #[rep(tag = $n * 3)]
                A([u8; $n * 2]),
            }
            #[derive(Rep, Debug, PartialEq)]
            enum Plain {
                A = $n * 5,
            }
        };
    }
    doubled!(1 + 1);
    packs(Tagged::A([1, 2, 3, 4]), &[6, 1, 2, 3, 4]);
    packs(Plain::A, &[10]);
}

macro_rules! twice {
    ($module:ident, $ty:ty) => {
        pub mod $module {
            #[derive(rig_rep::Rep, Debug, PartialEq)]
            pub struct Same(pub $ty);
        }
    };
}
twice!(first, u8);
twice!(second, bool);

#[test]
fn one_macro_may_declare_the_same_name_twice() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = tight)]
    struct Both(#[rep(inline)] second::Same, #[rep(inline)] first::Same);
    packs(Both(second::Same(true), first::Same(0x81)), &[0x03, 0x01]);
}
