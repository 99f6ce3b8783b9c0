//! `const_fn`, in real constants.

use rig_rep::int::{NonZero, u3, u5};
use rig_rep::prelude::*;
use rig_rep::{Const, Error, ErrorKind, Unknown};

#[derive(Rep, Debug, PartialEq, Clone, Copy)]
#[rep(target = u2, const_fn)]
enum Range {
    High = 1,
    Low = 2,
}

#[derive(Rep, Debug, PartialEq, Clone, Copy)]
#[rep(target = u16, endian = big, const_fn)]
struct Control {
    #[rep(at = 0..3)]
    mode: u3,
    #[rep(at = 8)]
    unlock: bool,
    #[rep(at = 9..=10)]
    range: Range,
}

const CONTROL: Control = Control { mode: u3::new(5), unlock: true, range: Range::Low };

#[test]
fn every_const_fn_runs_in_a_constant() {
    const WORD: u16 = CONTROL.to_bits();
    const BYTES: [u8; 2] = CONTROL.to_bytes();
    static PACKED: Packed<Control> = CONTROL.pack();
    const BUFFER: [u8; 3] = {
        let mut buffer = [9; 3];
        assert!(CONTROL.pack_into(&mut buffer).is_ok());
        buffer
    };
    const PREFIX: Result<(Control, &[u8]), Error> = Control::unpack_prefix(&BUFFER);
    assert_eq!((WORD, BYTES, BUFFER), (0x0505, [5, 5], [5, 5, 9]));
    assert_eq!((PACKED.range(), PREFIX), (Range::Low, Ok((CONTROL, &[9][..]))));
    assert_eq!((const { Control::from_bits(WORD) }), Ok(CONTROL));
    assert_eq!((const { Control::unpack(&BYTES) }), Ok(CONTROL));
}

#[test]
fn errors_are_constants_too() {
    assert_eq!((const { Control::from_bits(0) }).unwrap_err().path().to_string(), "Control.range");
    assert_eq!((const { Control::unpack(&[0]) }).unwrap_err().kind(), ErrorKind::Length);
}

mod other {
    const LEN: usize = 2;

    #[derive(rig_rep::Rep, Debug, PartialEq, Clone, Copy)]
    #[rep(const_fn, validate = Self::is_valid)]
    pub struct Inner {
        pub(super) ranges: [super::Range; LEN],
        pub flag: Option<bool>,
    }

    impl Inner {
        const fn is_valid(&self) -> bool {
            self.flag.is_some()
        }
    }
}

#[test]
fn inlined_types_pack_in_constants() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = tight, const_fn)]
    struct Outer(#[rep(inline)] Option<other::Inner>);
    const VALUE: Outer = Outer(Some(other::Inner { ranges: [Range::High, Range::Low], flag: Some(true) }));
    assert_eq!((const { VALUE.to_bytes() }), [0b11 << 5 | 2 << 3 | 1 << 1 | 1]);
    assert_eq!((const { Outer::unpack(&VALUE.to_bytes()) }), Ok(VALUE));
    assert!((const { Outer::unpack(&[2 << 3 | 1 << 1 | 1]) }).is_err());
}

#[test]
fn a_const_parameter_and_the_library_types_pack_in_constants() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(const_fn)]
    struct Packet<const N: usize>(Const<u3, 5>, NonZero<u5>, [u16; N]);
    #[derive(Rep, Debug, PartialEq)]
    #[rep(const_fn)]
    enum Open {
        Known,
        Other(Unknown<Self, u8>),
    }
    const PACKET: Result<Packet<1>, Error> = Packet::unpack(&[3 << 3 | 5, 2, 1]);
    assert_eq!(PACKET.map(|packet| (packet.1.get(), packet.2)), Ok((u5::new(3), [0x0102])));
    assert_eq!((const { Open::unpack(&[7]) }), Ok(Open::Other(Unknown::new(7).unwrap())));
}

#[test]
fn an_array_of_a_type_without_values_has_one_if_it_is_empty() {
    use core::convert::Infallible;
    const NONE: usize = 0;
    const TWO: usize = 2;

    #[derive(Rep, Debug, PartialEq)]
    #[rep(const_fn)]
    enum Arrays {
        Written([Infallible; 0]),
        Named([Infallible; NONE]),
        Full([Infallible; TWO]),
    }
    assert_eq!(
        (Arrays::unpack(&[0]), Arrays::unpack(&[1])),
        (Ok(Arrays::Written([])), Ok(Arrays::Named([])))
    );
    assert!(Arrays::unpack(&[2]).is_err());
}

#[test]
fn a_struct_without_values_has_no_field_to_misplace_however_its_length_is_written() {
    use core::convert::Infallible;
    const TWO: usize = 2;

    #[derive(Rep, Debug, PartialEq)]
    #[rep(endian = big)]
    struct Port(u16);

    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = tight)]
    struct Written([Infallible; 2], bool, Port);

    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = tight)]
    struct Named([Infallible; TWO], bool, Port);

    assert_eq!(Named::BITS, Written::BITS);
    assert!(Written::unpack(&[0; Written::BYTES]).is_err());
    assert!(Named::unpack(&[0; Named::BYTES]).is_err());
}
