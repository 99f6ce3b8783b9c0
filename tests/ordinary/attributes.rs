//! Rust's own attributes, and other derives, beside this one.

use crate::packs;
use rig_rep::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering};

#[test]
fn what_is_compiled_out_takes_no_bits() {
    #[derive(Rep, Debug, PartialEq)]
    #[cfg_attr(test, rep(endian = big))]
    struct Fields(#[cfg(not(test))] String, u16, #[cfg_attr(not(test), rep(pad_before = 8))] u8);
    #[derive(Rep, Debug, PartialEq)]
    enum Variants {
        A = 1,
        #[cfg(not(test))]
        B = 2,
        C = 3,
    }
    packs(Fields(0x0102, 3), &[1, 2, 3]);
    packs(Variants::C, &[3]);
    assert!(Variants::unpack(&[2]).is_err());
}

#[test]
fn repr_packed_fields_are_not_borrowed() {
    #[derive(Rep, Debug, PartialEq, Clone, Copy)]
    struct Inner(u16);
    #[derive(Rep, Debug, PartialEq, Clone, Copy)]
    #[repr(C, packed)]
    #[rep(const_fn)]
    struct Plain {
        a: u8,
        b: u32,
        c: Option<u16>,
    }
    #[derive(Rep, Debug, PartialEq, Clone, Copy)]
    #[repr(packed(2), C)]
    struct Nested(u8, Inner, #[rep(inline)] Inner, [u32; 1]);
    const BYTES: [u8; 8] = Plain { a: 1, b: 2, c: Some(3) }.to_bytes();
    assert_eq!(BYTES, [1, 2, 0, 0, 0, 1, 3, 0]);
    packs(Plain { a: 1, b: 2, c: Some(3) }, &BYTES);
    packs(Nested(1, Inner(2), Inner(3), [4]), &[1, 2, 0, 3, 0, 4, 0, 0, 0]);
}

#[test]
fn other_reprs_leave_the_layout_alone() {
    #[derive(Rep, Debug, PartialEq)]
    #[repr(C, align(64))]
    struct Aligned(u8, u16);
    #[derive(Rep, Debug, PartialEq)]
    #[repr(transparent)]
    struct Transparent(u16);
    #[derive(Rep, Debug, PartialEq)]
    #[repr(C, u16)]
    enum Tagged {
        A(u8) = 0x0102,
    }
    packs(Aligned(1, 2), &[1, 2, 0]);
    packs(Transparent(2), &[2, 0]);
    packs(Tagged::A(3), &[2, 1, 3]);
}

#[deny(deprecated)]
mod deprecated {
    use super::*;

    #[deprecated]
    #[derive(Rep)]
    pub struct Old(pub u8);

    #[derive(Rep, Debug, PartialEq)]
    #[rep(const_fn)]
    pub enum Partly {
        #[deprecated]
        Gone,
        Here {
            #[deprecated]
            old: u8,
        },
    }

    #[allow(deprecated)]
    #[derive(Rep)]
    #[rep(via = tight)]
    pub struct User(pub Old, #[rep(inline)] pub Old, #[rep(inline)] pub Partly);

    #[test]
    fn deprecated_items_give_no_warning() {
        assert_eq!(User::BITS, 8 + 8 + 9);
    }
}

#[test]
fn thiserror_derives_alongside() {
    use thiserror::Error;

    #[derive(Rep, Error, Debug, PartialEq)]
    #[non_exhaustive]
    enum Error {
        #[error("code {code}")]
        Code { code: u8 },
        #[error(transparent)]
        Inner(#[from] Inner),
    }
    #[derive(Error, Rep, Debug, PartialEq)]
    #[error("inner")]
    struct Inner;
    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = tight)]
    struct Report(#[rep(inline)] Inner, Error);
    assert_eq!(Error::unpack(&[0, 7]).unwrap().to_string(), "code 7");
    packs(Report(Inner, Inner.into()), &[1, 0]);
}

#[test]
fn an_opaque_type_leaves_its_name_to_a_macro() {
    mod wire {
        #[derive(rig_rep::Rep, Debug, PartialEq)]
        #[rep(opaque)]
        pub struct Error(pub u8);
    }
    use thiserror::Error;
    use wire::Error;

    #[derive(Rep, Error, Debug, PartialEq)]
    #[error("failed")]
    struct Failure(Error);
    packs(Failure(Error(5)), &[5]);
}

#[test]
fn types_with_drop_are_packed_without_being_moved() {
    static DROPS: AtomicUsize = AtomicUsize::new(0);
    macro_rules! counted {
        ($($ty:ty),*) => {$(impl Drop for $ty {
            fn drop(&mut self) {
                DROPS.fetch_add(1, Ordering::Relaxed);
            }
        })*};
    }
    #[derive(Rep)]
    struct Leaf(bool);
    #[derive(Rep)]
    enum Choice {
        One { leaf: Leaf },
        Two([Leaf; 2]),
    }
    #[derive(Rep)]
    struct Outer(#[rep(inline)] Choice);
    counted!(Leaf, Choice, Outer);
    for (bytes, parts) in [([0, 1, 0], 3), ([1, 1, 0], 4)] {
        let value = Outer::unpack(&bytes).unwrap();
        DROPS.store(0, Ordering::Relaxed);
        assert_eq!((value.to_bytes(), DROPS.load(Ordering::Relaxed)), (bytes, 0));
        drop(value);
        assert_eq!(DROPS.load(Ordering::Relaxed), parts);
    }
}
