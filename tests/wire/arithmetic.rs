//! An expression has the value that Rust would give it if integers had no bounds.

use super::*;
use rig_rep::ErrorKind;

/// What `bytes = ..` comes to after fields with these bytes, or else the kind of its error.
macro_rules! size {
    ({ $($fields:tt)* }, $size:expr, $bytes:expr) => {{
        #[derive(Wire, Debug)]
        struct Sized<'a> { $($fields)*, #[rep(bytes = $size)] data: &'a [u8] }
        let bytes = [&$bytes[..], &[0; 1000]].concat();
        let read = Sized::from_wire_prefix(&bytes).map_err(|error| error.kind());
        read.map(|(value, rest)| {
            assert_eq!(value.to_wire().unwrap(), bytes[..bytes.len() - rest.len()]);
            value.data.len()
        })
    }};
}

const NO_VALUE: Result<usize, ErrorKind> = Err(ErrorKind::Length);

#[test]
fn not_is_bitwise_on_an_integer_wherever_it_stands() {
    const LOW: u8 = 3;
    assert_eq!(size!({ len: u8 }, !3 & (len + 3), [2]), Ok(4));
    assert_eq!(size!({ len: u8 }, (len + 3) & !3, [2]), Ok(4));
    assert_eq!(size!({ len: u8 }, !LOW & (len + 3), [254]), Ok(256));
    assert_eq!(size!({ len: u8 }, !len, [0xfd]), Ok(2));
    assert_eq!(size!({ len: u16 }, !len >> 8, [0, 0xfd]), Ok(2));
    assert_eq!(size!({ len: i8 }, !len, [0xfd]), Ok(2));
    assert_eq!(size!({ a: u8, b: u8 }, !(a | b), [0xf0, 0x0c]), Ok(3));
    assert_eq!(size!({ a: u8, b: u8 }, !a & !b, [0xf0, 0x0c]), Ok(3));
    assert_eq!(size!({ len: u8 }, !(len + 1), [0xff]), NO_VALUE);

    #[derive(Wire, Debug, PartialEq)]
    struct Flagged(u8, #[rep(when = !_0 & 1 != 0)] Option<u8>);
    agree(Flagged(2, Some(7)), &[2, 7]);
    agree(Flagged(3, None), &[3]);
}

#[test]
fn arithmetic_is_checked_under_a_cast() {
    type Word = u32;
    assert_eq!(size!({ len: u16 }, len as u32 - 8, [0, 0]), NO_VALUE);
    assert_eq!(size!({ len: u16 }, len as u32 - 8, [9, 0]), Ok(1));
    assert_eq!(size!({ w: u8, h: u8 }, (w * h) as u32, [16, 16]), Ok(256));
    assert_eq!(size!({ w: u8, h: u8 }, (w * h) as Word, [16, 16]), Ok(256));
    assert_eq!(size!({ w: u8, h: u8 }, (w * h) as u8, [16, 16]), NO_VALUE);
    assert_eq!(size!({ len: u16 }, { len as u8 }, [2, 1]), Ok(2));
}

#[test]
fn an_index_is_solved_through_a_cast() {
    #[derive(Wire, Debug, PartialEq)]
    struct Narrow<'a>(Implied<u16>, #[rep(bytes = _0 as u8 - 2)] &'a [u8]);
    agree(Narrow(Implied::new(), b"a"), b"\x03\0a");
    assert_eq!(Narrow(Implied::new(), &[0; 254]).to_wire().unwrap_err().kind(), ErrorKind::Length);
}

#[test]
fn arithmetic_is_checked_around_a_call() {
    const TABLE: [u8; 2] = [5, 7];
    fn twice(number: u8) -> u16 {
        2 * u16::from(number)
    }
    assert_eq!(size!({ len: u8 }, (len - 8).max(0), [0]), Ok(0));
    assert_eq!(size!({ w: u8, h: u8 }, (w * h).div_ceil(8), [16, 17]), Ok(34));
    assert_eq!(size!({ len: u8 }, len.next_multiple_of(4), [255]), Ok(256));
    assert_eq!(size!({ len: u8 }, len.clamp(2, 5).pow(4), [9]), Ok(625));
    assert_eq!(size!({ len: u8 }, (len - 8).count_ones(), [15]), Ok(3));
    assert_eq!(size!({ len: u8 }, (len - 8).count_ones(), [0]), NO_VALUE);
    assert_eq!(size!({ len: u8 }, twice(len * len / 8), [32]), Ok(256));
    assert_eq!(size!({ len: u8 }, twice(len - 1), [0]), NO_VALUE);
    assert_eq!(size!({ len: u8 }, if 8 / len > 1 { 1 } else { 2 }, [0]), NO_VALUE);
    assert_eq!(size!({ at: u8 }, TABLE[at as usize], [1]), Ok(7));
    assert_eq!(size!({ at: u8 }, TABLE[at as usize], [2]), NO_VALUE);
    assert_eq!(size!({ scale: f32 }, (scale * 1.5) as u32 + 1, 2f32.to_le_bytes()), Ok(4));
}

#[test]
fn no_method_of_an_integer_panics() {
    type Dword = u32;
    assert_eq!(size!({ len: Dword }, len.next_multiple_of(4), [0xff; 4]), NO_VALUE);
    assert_eq!(size!({ len: Dword }, len.next_multiple_of(4), [5, 0, 0, 0]), Ok(8));
    assert_eq!(size!({ pair: [u8; 2] }, pair[0].div_ceil(pair[1]), [7, 0]), NO_VALUE);
    assert_eq!(size!({ pair: [u8; 2] }, pair[0].div_ceil(pair[1]).pow(2), [7, 2]), Ok(16));
    assert_eq!(size!({ pair: (u8, i8) }, pair.1.abs(), [0, 0x80]), NO_VALUE);
    assert_eq!(size!({ pair: (u8, u8) }, pair.0.clamp(pair.1, 9), [0, 10]), NO_VALUE);
    assert_eq!(size!({ len: Leb128<u8> }, len.get().pow(2), [20]), NO_VALUE);
    assert_eq!(size!({ len: u8 }, len.next_power_of_two(), [200]), NO_VALUE);
    assert_eq!(size!({ len: u8 }, len.ilog2(), [0]), NO_VALUE);
    assert_eq!(size!({ len: u8 }, len.ilog2() + len.isqrt() + 9u8.rem_euclid(len), [4]), Ok(5));
}

#[test]
fn a_float_is_cast_as_in_rust() {
    assert_eq!(size!({ bits: u8 }, (bits as f32 / 8.0).ceil() as usize, [9]), Ok(2));
    assert_eq!(size!({ x: f32 }, x.abs() as u32, (-2.5f32).to_le_bytes()), Ok(2));
    assert_eq!(size!({ x: f32 }, x as u8, 300f32.to_le_bytes()), Ok(255));
    assert_eq!(size!({ x: f32 }, x as usize, (-1f32).to_le_bytes()), Ok(0));
    assert_eq!(size!({ x: f64 }, -(x as i8), (-300f64).to_le_bytes()), Ok(128));
}

#[test]
fn a_terminator_may_be_any_constant_with_a_type() {
    #[derive(Wire, Debug, PartialEq)]
    struct Ended(#[rep(until = 1u8 << 7)] Vec<u8>, #[rep(until = false)] Vec<u8>);
    agree(Ended(vec![1], vec![2]), &[1, 0x80, 2, 0]);
}

#[test]
fn arguments_are_checked_too() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(params(len: u8))]
    struct Body<'a>(#[rep(bytes = len)] &'a [u8]);
    #[derive(Wire, Debug, PartialEq)]
    struct Whole<'a>(u8, #[rep(args(_0 - 1))] Body<'a>);
    agree(Whole(2, Body(b"a")), b"\x02a");
    unreadable::<Whole>(
        &[0],
        "Whole.1 at byte 0: an expression in its attributes overflows or divides by zero",
    );
    unwritable(
        Whole(0, Body(b"")),
        "Whole.1 at byte 1: an expression in its attributes overflows or divides by zero",
    );
}

#[test]
fn every_u128_is_a_number() {
    assert_eq!(size!({ f: u128 }, f & 1, [0xff; 16]), Ok(1));
    assert_eq!(size!({ f: u128 }, f >> 126, [0xff; 16]), Ok(3));
    assert_eq!(size!({ f: u128 }, f - (u128::MAX - 5), [0xff; 16]), Ok(5));
    assert_eq!(size!({ f: u128 }, f + 1 - f, [0xff; 16]), NO_VALUE);

    #[derive(Wire, Debug, PartialEq)]
    #[rep(endian = big)]
    enum Object {
        #[rep(tag = b"\xffGUID of sixteen")]
        Header(u8),
    }
    #[derive(Wire, Debug, PartialEq)]
    struct Guid(#[rep(tag = prefix(u128))] Object);
    agree(Guid(Object::Header(7)), b"\xffGUID of sixteen\x07");
}

#[test]
fn a_fragment_of_a_macro_is_one_operand() {
    const fn scaled(number: u8) -> u8 {
        number
    }
    #[derive(Wire, Debug, PartialEq)]
    #[rep(params(len: u8))]
    struct Body<'a>(#[rep(bytes = len)] &'a [u8]);
    macro_rules! declare {
        ($e:expr) => {
            #[derive(Wire, Debug, PartialEq)]
            #[rep(validate = |value| value.passed.0.len() == $e * 2)]
            struct Fragments<'a> {
                #[rep(args($e * 2))]
                passed: Body<'a>,
                #[rep(bytes = { $e * 2 })]
                braced: &'a [u8],
                #[rep(until = scaled($e * 2))]
                ended: &'a [u8],
                array: [u8; $e * 2],
                #[rep(checksum(|_| $e * 2, ended))]
                sum: Implied<u8>,
            }
        };
    }
    declare!(1 + 1);
    let value = Fragments {
        passed: Body(b"abcd"),
        braced: b"efgh",
        ended: b"\x03",
        array: *b"ijkl",
        sum: Implied::new(),
    };
    agree(value, b"abcdefgh\x03\x04ijkl\x04");
}
