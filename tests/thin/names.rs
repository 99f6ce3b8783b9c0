//! The names, attributes and macros around a type, none of which may confuse the derive.

use crate::fits::holds;
use crate::{Eight, WORD};
use rig_rep::thin::Thin;

#[no_implicit_prelude]
#[allow(dead_code, non_camel_case_types, non_upper_case_globals, unused_macros)]
mod shadowed {
    struct u64;
    struct u128;
    struct usize;
    struct bool;
    struct Option;
    struct Some;
    struct None;
    struct Field;
    struct Layout;
    struct Word;
    struct PhantomData;
    trait Copy {}
    trait Drop {}
    trait Into {}
    mod core {}

    macro_rules! constants {
        ($($name:ident)*) => { $(const $name: () = ();)* };
    }
    constants!(word path build field value pointer slot bits fields change raw);

    macro_rules! macros {
        ($($name:ident)*) => { $(macro_rules! $name { () => {}; })* };
    }
    macros!(panic assert matches unreachable lend);

    #[derive(::rig_rep::thin::Thin)]
    #[rep(address_bits = 48)]
    pub enum Value<'a> {
        Boxed(::core::option::Option<::std::boxed::Box<u32>>, u8),
        Parts((u8, ::core::option::Option<u8>)),
        Exclusive(&'a mut u32),
    }
}

#[test]
fn no_prelude_is_needed_and_the_users_names_do_not_matter() {
    use shadowed::{Value, ValueRef};
    let boxed = Thin::new(Value::Boxed(Some(Box::new(1)), 2));
    assert!(matches!(&*boxed.peek(), Value::Boxed(Some(number), 2) if **number == 1));
    assert!(matches!(Thin::new(Value::Parts((3, None))).get(), ValueRef::Parts((3, None))));
    assert!(matches!(Thin::new(Value::Exclusive(&mut 4)).get(), ValueRef::Exclusive(4)));
}

#[test]
fn the_users_traits_may_have_methods_named_like_ours() {
    #[allow(dead_code)]
    trait Clashing: Sized {
        fn arm(self) {}
        fn find(self) {}
        fn find_mut(self) {}
        fn get(self) {}
        fn get_mut(self) {}
        fn into_pointer(self) {}
        fn read(self) {}
        fn bits(self) {}
        fn replace(self) {}
        fn pack(self) {}
        fn unpack(self) {}
    }
    impl<T> Clashing for T {}

    #[derive(Thin, Clone, Debug, PartialEq)]
    struct Marked(Box<Eight>, bool);
    holds(WORD, [Marked(Box::default(), true)]);
}

#[test]
fn raw_identifiers() {
    #[derive(Thin, Clone, Debug, PartialEq)]
    #[allow(non_camel_case_types)]
    enum r#enum<'r#fn, r#type> {
        r#if { r#ref: &'r#fn r#type, r#gen: bool },
        r#else,
    }
    let value = r#enum::r#if { r#ref: &Eight(1), r#gen: true };
    assert!(matches!(Thin::new(value.clone()).get(), enumRef::r#if { r#ref: Eight(1), r#gen: true }));
    holds(WORD, [value, r#enum::r#else]);
}

#[test]
fn parameters_and_variants_may_be_named_like_the_views_parts() {
    #[derive(Thin, Clone, Debug, PartialEq)]
    enum Access<'view, 'view_, T, R> {
        Ref(&'view T),
        Mut(&'view_ R),
        Store,
        Arms,
    }
    holds(WORD, [Access::Ref(&Eight(1)), Access::Mut(&Eight(2)), Access::Store, Access::Arms]);
}

#[test]
fn a_macro_supplies_any_part() {
    macro_rules! declare {
        ($visibility:vis $name:ident<$life:lifetime>, $pointee:ty, $bits:expr, $($field:ident: $ty:ty),*) => {
            #[derive(Thin, Clone, Debug, PartialEq)]
            #[rep(address_bits = $bits)]
            $visibility enum $name<$life> {
                Fields { $($field: $ty),* },
                Borrowed(Option<&$life $pointee>),
            }
        };
    }
    declare!(pub(crate) Value<'a>, Eight, 40 + 8, pointer: Option<Box<Eight>>, parts: (u8, bool));
    holds(8, [Value::Fields { pointer: Some(Box::default()), parts: (9, true) }, Value::Borrowed(None)]);
    assert!(matches!(Thin::new(Value::Borrowed(None)).get(), ValueRef::Borrowed(None)));

    macro_rules! boxed {
        ($pointee:ty) => {
            #[derive(Thin)]
            struct Boxed(Box<$pointee>);
        };
    }
    boxed!(fn(u8) -> u8);
    assert_eq!(Thin::new(Boxed(Box::new(u8::reverse_bits))).get().0(1), 128);
}

#[test]
fn variants_and_fields_may_be_configured_away() {
    #[derive(Thin, Clone, Debug, PartialEq)]
    enum Value {
        #[cfg(any())]
        Missing(Box<Missing>),
        Present(#[cfg(any())] Box<Missing>, #[cfg(test)] Box<Eight>, bool),
        #[cfg_attr(test, doc = "Nothing.")]
        Nil,
    }
    holds(WORD, [Value::Present(Box::default(), true), Value::Nil]);
}

#[test]
fn discriminants_and_reprs_stay_with_the_plain_value() {
    #[derive(Thin, Clone, Debug, PartialEq)]
    #[repr(i16)]
    enum Value {
        Nil = -300,
        Boxed(Box<Eight>) = 1 << 10,
        Tuple(),
        Braces {},
    }
    holds(WORD, [Value::Nil, Value::Boxed(Box::default()), Value::Tuple(), Value::Braces {}]);
    assert!(matches!(Thin::new(Value::Tuple()).get(), ValueRef::Tuple()));
    assert!(matches!(Thin::new(Value::Braces {}).get(), ValueRef::Braces {}));

    #[derive(Thin, Clone, Debug, PartialEq)]
    #[repr(C, align(64))]
    struct Aligned(bool, Box<Eight>);
    holds(WORD, [Aligned(true, Box::default())]);
}

#[test]
fn a_pointer_may_be_written_with_its_path_or_in_parentheses() {
    #[derive(Thin, Clone, Debug, PartialEq)]
    #[allow(unused_parens)]
    #[rustfmt::skip]
    enum Value {
        Absolute(::std::rc::Rc<Eight>),
        Turbofish(std::option::Option::<std::boxed::Box::<Eight>>),
        Wrapped((Option<(&'static (Eight))>)),
    }
    holds(WORD, [Value::Absolute(Eight(1).into()), Value::Turbofish(None), Value::Wrapped(Some(&Eight(2)))]);
}

mod private {
    use rig_rep::{Rep, thin::Thin};

    #[repr(align(4))]
    struct Secret(u32);

    #[derive(Rep)]
    struct Mode(bool);

    #[derive(Thin)]
    pub struct Handle {
        secret: Box<Secret>,
        mode: Mode,
        pub is_open: bool,
    }

    pub fn open(number: u32) -> Thin<Handle> {
        Thin::new(Handle { secret: Box::new(Secret(number)), mode: Mode(true), is_open: true })
    }

    pub fn reveal(handle: HandleRef<'_>) -> Option<u32> {
        handle.mode.0.then_some(handle.secret.0)
    }
}

#[test]
fn a_public_type_may_hold_private_ones() {
    let mut handle = private::open(7);
    handle.get_mut().is_open.set(false);
    assert!(!handle.get().is_open);
    assert_eq!(private::reveal(handle.get()), Some(7));
}
