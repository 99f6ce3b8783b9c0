//! Values that `validate` refuses: what the packed forms do with them, and the checked ways to pack.

use rig_rep::checked::{TryPack, TryUpdate};
use rig_rep::int::*;
use rig_rep::{ErrorKind, Unknown, prelude::*};

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(validate = Self::is_even)]
struct Even(u8);

impl Even {
    fn is_even(&self) -> bool {
        self.0 % 2 == 0
    }
}

#[derive(Rep, Debug, PartialEq)]
#[rep(endian = big)]
struct Stored {
    low: u16,
    high: u16,
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = Stored, validate = Self::is_ordered)]
struct Span {
    high: u16,
    low: u8,
}

impl Span {
    fn is_ordered(&self) -> bool {
        u16::from(self.low) <= self.high
    }
}

const GOOD: Span = Span { high: 0x0102, low: 3 };
const BAD: Span = Span { high: 2, low: 3 };

#[test]
fn a_refused_value_reads_back_through_a_target_type() {
    let mut packed = GOOD.pack();
    packed.update(|span| span.high = 2);
    assert_eq!(packed.as_bytes(), [0, 3, 0, 2]);
    assert_eq!((packed.unpack(), packed.low(), packed.high()), (BAD, 3, 2));
    assert_eq!(format!("{packed:?}"), format!("{BAD:?}"));
    assert_eq!(Span::unpack(packed.as_bytes()).unwrap_err().kind(), ErrorKind::Refused);
    assert!(Span::project(BAD.embed()).is_err());

    let vec = PackedVec::from([Some(BAD)]);
    assert_eq!(vec.get(0), Some(Some(BAD)));
    assert_eq!(PackedVec::<Option<Span>>::from_bytes(vec.as_bytes(), 1).unwrap_err().index(), Some(0));
}

#[test]
fn a_refused_value_keeps_its_variant_where_fields_tell_variants_apart() {
    #[derive(Rep, Clone, Copy, Debug, PartialEq)]
    #[rep(target = u12)]
    enum Told {
        #[rep(pattern(count[3:0], value[7:0]))]
        Some { count: NonZero<u4>, value: Even },
        #[rep(pattern(0x0, letter))]
        None { letter: u8 },
    }
    let refused = Told::Some { count: NonZero::new(u4::new(2)).unwrap(), value: Even(7) };
    let packed = refused.pack();
    assert_eq!((packed.unpack(), packed.value(), packed.letter()), (refused, Some(Even(7)), None));
    assert!(packed.is_some());
    assert_eq!(Told::unpack(&[7, 2]).unwrap_err().kind(), ErrorKind::Refused);
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u16)]
enum Op {
    #[rep(pattern(0x01, value[7:0]))]
    Load {
        value: Even,
    },
    Other(Unknown<Self, u16>),
}

#[test]
fn a_setter_does_not_hand_the_word_to_the_catch_all() {
    let mut packed = Op::Load { value: Even(2) }.pack();
    assert!(!packed.set_value(Even(3)));
    assert_eq!(packed.to_bits(), 0x0102);
    assert!(packed.set_value(Even(4)));
    assert_eq!(packed.unpack(), Op::Load { value: Even(4) });
}

#[test]
fn the_word_of_a_refused_value_belongs_to_the_catch_all() {
    let (refused, other) = (Op::Load { value: Even(3) }, Op::Other(Unknown::new(0x0103).unwrap()));
    assert_eq!((refused.pack().unpack(), Op::from_bits(0x0103)), (other, Ok(other)));
    assert_eq!(other.try_pack().map(|packed| packed.to_bits()), Ok(0x0103));
    assert_eq!(refused.try_pack().unwrap_err().kind(), ErrorKind::Refused);
    assert!([Some((1u8, refused))].try_pack_into(&mut [0; 4]).is_err());
}

#[test]
fn checked_packing_names_the_part_and_changes_nothing() {
    #[derive(Rep, Clone, Copy, Debug, PartialEq)]
    #[rep(via = compact)]
    struct Row {
        id: u3,
        #[rep(inline)]
        cells: [Option<Even>; 2],
        span: Span,
    }
    let good = Row { id: u3::new(1), cells: [None, Some(Even(2))], span: GOOD };
    let error = Row { span: BAD, ..good }.try_pack().unwrap_err();
    assert_eq!((error.kind(), error.path().to_string()), (ErrorKind::Refused, "Row.span".into()));

    let mut buffer = [0xaa; Row::BYTES];
    assert!(Row { cells: [Some(Even(1)), None], ..good }.try_pack_into(&mut buffer).is_err());
    assert_eq!(buffer, [0xaa; Row::BYTES]);
    good.try_pack_into(&mut buffer).unwrap();
    assert_eq!(Row::unpack(&buffer), Ok(good));

    let mut packed = good.try_pack().unwrap();
    assert!(packed.try_update(|row| row.span = BAD).is_err());
    assert_eq!(packed.unpack(), good);
    assert_eq!(packed.try_update(|row| row.cells[1].take()), Ok(Some(Even(2))));
    assert_eq!(packed.cells(), [None, None]);
}

#[test]
fn a_vector_filled_by_checked_methods_loads_again() {
    let mut vec = PackedVec::<Even>::new();
    let pushed = [2, 3, 4].map(|number| vec.try_push(Even(number)).is_ok());
    assert_eq!(pushed, [true, false, true]);
    assert!(vec.try_set(0, Even(5)).is_err() && vec.try_update(1, |even| even.0 += 1).is_err());
    assert_eq!(vec.as_bytes(), [2, 4]);
    assert!(vec.try_set(0, Even(6)).is_ok() && vec.try_update(1, |even| even.0 *= 2).is_ok());
    assert_eq!(PackedVec::from_bytes(&[6, 8], 2), Ok(vec));
}

#[test]
fn a_refusal_through_a_target_with_the_same_bits_is_an_error() {
    #[derive(Rep)]
    #[rep(target = u8)]
    struct Byte(u8);
    #[derive(Rep, Debug)]
    #[rep(target = Byte, validate = Self::is_small)]
    struct Small(u8);
    impl Small {
        fn is_small(&self) -> bool {
            self.0 < 10
        }
    }
    assert_eq!(Small::unpack(&[10]).unwrap_err().kind(), ErrorKind::Refused);
    assert_eq!(Small::project(Byte(10)).unwrap_err().kind(), ErrorKind::Refused);
}

#[test]
fn a_refusal_of_the_whole_counts_bits_as_the_layout_does() {
    #[derive(Rep, Debug)]
    #[rep(const_fn, endian = big, validate = Self::never)]
    struct Wide(u4, u128);
    impl Wide {
        const fn never(&self) -> bool {
            false
        }
    }
    let bytes = Wide(u4::new(9), 0).to_bytes();
    assert_eq!(Wide::unpack(&bytes).unwrap_err().bits(), Some(68..132));
}
