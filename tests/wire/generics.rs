//! Generic types, parameters, and scopes that hide the usual names.

use super::*;
use core::marker::PhantomData;
use rig_rep::int::*;

#[derive(Wire, Debug, PartialEq)]
struct Counted<L: Number, T> {
    len: Implied<L>,
    #[rep(count = len)]
    items: Vec<T>,
}

#[derive(Wire, Debug, PartialEq)]
enum Either<'a, T, const N: usize>
where
    T: Clone + Wire<'a, Args = ()>,
{
    Many(#[rep(count = N)] List<'a, T>),
    Flags([bool; N], #[rep(pad_before = N)] u4, PhantomData<T>),
}

#[test]
fn types_and_lengths_can_be_parameters() {
    agree(Counted::<u16, u8> { len: Implied::new(), items: vec![7] }, &[1, 0, 7]);
    let inner = Counted::<Leb128<u32>, u16> { len: Implied::new(), items: vec![7] };
    agree(Counted::<u8, _> { len: Implied::new(), items: vec![inner] }, &[1, 1, 7, 0]);
    agree(Either::<u8, 2>::Many(List::new(&[5, 6])), &[0, 5, 6]);
    agree(Either::<u8, 2>::Flags([true, false], u4::new(3), PhantomData), &[1, 0x31]);
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(params(size: u8, has_gap: bool))]
struct Address {
    #[rep(tag = size)]
    value: Width,
    #[rep(when = has_gap)]
    gap: Option<u8>,
}

#[derive(Wire, Clone, Debug, PartialEq)]
enum Width {
    #[rep(tag = 2)]
    Short(u16),
    #[rep(tag = 4)]
    Long(u32),
}

#[derive(Wire, Debug, PartialEq)]
struct Unit<'a> {
    size: u8,
    #[rep(rest, args(size, size > 2))]
    addresses: List<'a, Address, (u8, bool)>,
}

#[test]
fn parameters_come_from_earlier_fields_or_the_caller() {
    let short = [Address { value: Width::Short(1), gap: None }];
    agree(Unit { size: 2, addresses: List::new(&short) }, &[2, 1, 0]);
    assert_eq!(
        Address::from_wire_with(&[1, 0, 0, 0, 9], (4, true)),
        Ok(Address { value: Width::Long(1), gap: Some(9) })
    );
    // Bytes that were read under other parameters are not copied.
    let moved = Unit { size: 4, ..Unit::from_wire(&[2, 1, 0]).unwrap() };
    unwritable(moved, "Unit.addresses[0].value at byte 1: it has the tag 0x2, but is declared with 0x4");
}

#[no_implicit_prelude]
#[deny(warnings)]
mod bare {
    #![allow(dead_code, non_camel_case_types)]
    use ::rig_rep as renamed;

    struct Option;
    struct Some;
    struct Result;
    struct usize;
    struct i128;

    macro_rules! declare {
        ($name:ident, $len:ident, $size:expr) => {
            #[derive(renamed::wire::Wire)]
            #[rep(crate = ::rig_rep)]
            pub enum $name<'a> {
                r#Type {
                    $len: renamed::wire::Implied<u8>,
                    #[rep(bytes = $size * 2)]
                    r#type: &'a [u8],
                    #[rep(rest, until = 0u8)]
                    gen_: ::core::option::Option<&'a str>,
                },
            }
        };
    }
    declare!(Declared, len, len + 1);
}

#[test]
fn the_derive_needs_nothing_in_scope() {
    let bare::Declared::Type { r#type, gen_, .. } = bare::Declared::from_wire(b"\0\0abc\0").unwrap();
    assert_eq!((r#type, gen_), (&b"ab"[..], Some("c")));
}

#[test]
fn a_parameter_that_points_to_data_is_not_compared_for_each_list() {
    /// To compare two takes as long as their slices are.
    #[derive(Clone, Copy)]
    struct Table<'t>(&'t [u8]);
    impl PartialEq for Table<'_> {
        fn eq(&self, _: &Self) -> bool {
            panic!("that makes writing quadratic")
        }
    }
    #[derive(Wire, Clone, Debug, PartialEq)]
    #[rep(params(table: Table<'a>))]
    struct Cell<'a>(u8, #[rep(bytes = table.0[0])] &'a [u8]);
    #[derive(Wire, Clone, Debug, PartialEq)]
    #[rep(params(table: Table<'a>))]
    struct Row<'a>(#[rep(count = 2, args(table))] List<'a, Cell<'a>, Table<'a>>);

    let rows = List::<Row, Table>::from_wire_with(b"1a2b3c4d", Table(&[1])).unwrap();
    assert_eq!(rows.to_wire_with(Table(&[1])).unwrap(), b"1a2b3c4d");
    assert!(rows.to_wire_with(Table(&[2])).is_err());
}
