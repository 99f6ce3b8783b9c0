//! Hand-written types, and the check of the law that finds their faults.

use super::*;
use rig_rep::Endian;

/// Bitcoin's CompactSize, as far as 16 bits. Each of the faults can be switched on.
#[derive(Debug, PartialEq)]
pub struct Compact<const FAULT: u8 = 0>(u16);

const ACCEPTS_PADDING: u8 = 1;
const TRUNCATES: u8 = 2;
const UNDERSTATES: u8 = 3;
const HIDES_SHORT_INPUT: u8 = 4;

impl<'a, const FAULT: u8> Wire<'a> for Compact<FAULT> {
    type Args = ();
    const WIRE_NAME: &'static str = "Compact";
    const EXTENT: Extent = Extent::new(1, Some(if FAULT == UNDERSTATES { 2 } else { 3 }));

    fn decode_wire(input: &mut Input<'a>, (): ()) -> Result<Self, WireError> {
        let start = *input;
        input.set_endian(Endian::Little);
        match input.read::<u8>()? {
            0xfd if FAULT == HIDES_SHORT_INPUT => input.read().map(Self).map_err(|_| start.error("bad")),
            0xfd => match input.read()? {
                ..0xfd if FAULT != ACCEPTS_PADDING => Err(start.error("the size is padded")),
                wide => Ok(Self(wide)),
            },
            0xfe.. => Err(start.error("the size is too large")),
            narrow => Ok(Self(narrow.into())),
        }
    }

    fn encode_wire(&self, output: &mut Output<'_>, (): ()) -> Result<(), WireError> {
        output.set_endian(Endian::Little);
        if self.0 < 0xfd || FAULT == TRUNCATES {
            return output.write(&(self.0 as u8));
        }
        output.write_bytes(&[0xfd])?;
        output.write(&self.0)
    }
}

impl Number for Compact {
    fn to_number(&self) -> Option<i128> {
        Some(self.0.into())
    }

    fn from_number(number: i128) -> Option<Self> {
        number.try_into().ok().map(Self)
    }
}

#[derive(Wire, Debug, PartialEq)]
#[rep(endian = big)]
struct Script<'a> {
    version: u8,
    #[rep(bytes = prefix(Compact))]
    code: &'a [u8],
}

#[test]
fn a_varint_of_ones_own_can_be_a_length() {
    agree(Script { version: 1, code: &[7] }, &[1, 1, 7]);
    agree(Script { version: 1, code: &[7; 256] }, &[&[1, 0xfd, 0, 1][..], &[7; 256]].concat());
    unreadable::<Script>(&[1, 0xfd, 1, 0], "Script.code at byte 1: the size is padded");
    unreadable::<Script>(&[1, 0xfd, 1], "Script.code at byte 2: the input ends at least 1 byte too soon");
}

#[test]
fn the_check_of_the_law_finds_each_kind_of_fault() {
    fn breach<const FAULT: u8>() -> String {
        let values = [Compact::<FAULT>(1), Compact(0x101)];
        check_law(&values, &mut [0; 4096]).map_or_else(|error| error.to_string(), |()| "none".into())
    }
    assert_eq!(breach::<0>(), "none");
    assert_eq!(breach::<TRUNCATES>(), "value 1 reads back as another value");
    assert_eq!(breach::<UNDERSTATES>(), "value 1 does not keep to the type's `EXTENT`");
    assert_eq!(
        breach::<HIDES_SHORT_INPUT>(),
        "value 1, cut to 1 bytes, does not ask for the bytes that are missing"
    );
    assert!(
        breach::<ACCEPTS_PADDING>()
            .starts_with("value 1, with bit 0 of byte 2 flipped, reads as a value that writes other")
    );
    assert!(
        check_law(&[Compact::<0>(0x101)], &mut [0; 2]).unwrap_err().to_string().contains("larger buffer")
    );
}

/// Reads a script in a region of four bytes, or nothing at all while claiming a byte.
#[derive(Debug)]
struct Boxed<const LIES: bool>;

impl<'a, const LIES: bool> Wire<'a> for Boxed<LIES> {
    type Args = ();
    const WIRE_NAME: &'static str = "Boxed";
    const EXTENT: Extent = Extent::new(4, Some(4));

    fn decode_wire(input: &mut Input<'a>, (): ()) -> Result<Self, WireError> {
        if LIES { Ok(Self) } else { input.region(4, |input| input.read::<Script>().map(|_| Self)) }
    }

    fn encode_wire(&self, output: &mut Output<'_>, (): ()) -> Result<(), WireError> {
        Err(output.error("it keeps nothing to write"))
    }
}

#[test]
fn a_path_goes_on_through_a_hand_written_type() {
    let message = "Vec[1].Script.code at byte 6: it runs at least 1 byte past the end of its region";
    unreadable::<Vec<Boxed<false>>>(&[0, 2, 0, 0, 0, 3, 0, 0], message);
    unreadable::<Boxed<false>>(&[0; 4], "Boxed at byte 2: it leaves 2 bytes unread");
    unwritable(vec![Boxed::<false>], "Vec[0] at byte 0: it keeps nothing to write");
}

#[test]
fn a_false_extent_cannot_make_a_loop_endless() {
    unreadable::<Vec<Boxed<true>>>(&[0], "Vec[0] at byte 0: it takes fewer bytes than its `EXTENT` says");
}

/// A number below 128 in one byte, or after a marker. It keeps which.
#[derive(Debug, PartialEq)]
struct TwoForms {
    number: u8,
    is_long: bool,
}

impl<'a> Wire<'a> for TwoForms {
    type Args = ();
    const WIRE_NAME: &'static str = "TwoForms";
    const EXTENT: Extent = Extent::new(1, Some(2));

    fn decode_wire(input: &mut Input<'a>, (): ()) -> Result<Self, WireError> {
        match input.read()? {
            0x80 => Ok(Self { number: input.read()?, is_long: true }),
            number => Ok(Self { number, is_long: false }),
        }
    }

    fn encode_wire(&self, output: &mut Output<'_>, (): ()) -> Result<(), WireError> {
        output.write_bytes(&[0x80, self.number][usize::from(!self.is_long)..])
    }
}

impl Number for TwoForms {
    fn to_number(&self) -> Option<i128> {
        Some(self.number.into())
    }

    fn from_number(number: i128) -> Option<Self> {
        Some(Self { number: number as u8, is_long: number == 0x80 })
    }
}

#[test]
fn an_index_of_ones_own_may_lose_its_form_but_not_its_number() {
    #[derive(Wire, Debug, PartialEq)]
    struct Prefixed<'a>(#[rep(bytes = prefix(TwoForms))] &'a [u8]);
    #[derive(Wire, Debug, PartialEq)]
    struct Named<'a>(Implied<TwoForms>, #[rep(bytes = _0)] &'a [u8]);
    #[derive(Wire, Debug, PartialEq)]
    struct Plain<'a>(TwoForms, #[rep(bytes = _0)] &'a [u8]);

    assert_eq!(Prefixed::from_wire(&[0x80, 1, 9]).unwrap().to_wire().unwrap(), [1, 9]);
    assert!(
        !Prefixed::EXTENT.is_canonical() && !Named::EXTENT.is_canonical() && Plain::EXTENT.is_canonical()
    );
    agree(Plain(TwoForms { number: 1, is_long: true }, &[9]), &[0x80, 1, 9]);
    unwritable(Prefixed(&[0; 257]), "Prefixed at byte 0: `prefix` cannot describe 257 bytes");
}

/// It has the extent of whatever it wraps.
#[derive(Debug, PartialEq)]
struct Wrapper<T>(T);

impl<'a, T: Wire<'a, Args = ()>> Wire<'a> for Wrapper<T> {
    type Args = ();
    const WIRE_NAME: &'static str = "Wrapper";
    const EXTENT: Extent = T::EXTENT;

    fn decode_wire(input: &mut Input<'a>, (): ()) -> Result<Self, WireError> {
        input.read().map(Self)
    }

    fn encode_wire(&self, output: &mut Output<'_>, (): ()) -> Result<(), WireError> {
        output.write(&self.0)
    }
}

#[test]
fn a_hand_written_type_may_have_the_extent_of_a_rep() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(endian = big)]
    struct Outer(u8, Wrapper<u16>, [Wrapper<u8>; 2], #[rep(rest)] Option<Wrapper<bool>>);

    let outer = Outer(1, Wrapper(2), [Wrapper(3), Wrapper(4)], Some(Wrapper(true)));
    crate::agree(outer, &[1, 0, 2, 3, 4, 1]);
}
