//! Nothing stores a value that `validate` refuses.

use rig_rep::atomic::AtomicPacked;
use rig_rep::checked::{TryPack, TryUpdate};
use rig_rep::int::*;
use rig_rep::register::{Lenient, Words, Writeback};
use rig_rep::{ErrorKind, PackedSliceMut, Unknown, ViewMut, io::Writer, pack_slice, prelude::*};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering::Relaxed;

/// Requires the panic for a refused value, and no other.
#[track_caller]
fn is_refused<R>(store: impl FnOnce() -> R) {
    let panic = catch_unwind(AssertUnwindSafe(store)).err().expect("the value was stored");
    let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
    assert!(message.is_some_and(|message| message.contains("would not load again")), "{message:?}");
}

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

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u8, validate = Self::is_odd)]
struct Odd(u8);

impl Odd {
    fn is_odd(&self) -> bool {
        self.0 % 2 == 1
    }
}

#[test]
fn what_returns_a_result_gives_an_error_and_writes_nothing() {
    let mut buffer = [0xaa; 8];
    assert_eq!(BAD.pack_into(&mut buffer).unwrap_err().kind(), ErrorKind::Refused);
    assert_eq!((7u8, Some([Even(1)])).pack_into(&mut buffer).unwrap_err().kind(), ErrorKind::Refused);
    assert_eq!(pack_slice(&[GOOD, BAD], &mut buffer).unwrap_err().index(), Some(1));
    assert_eq!(buffer, [0xaa; 8]);

    let mut writer = Writer::new(Vec::new());
    let mut many = vec![Even(2); 20_000];
    many[19_999] = Even(1);
    let error = writer.write_all(&many).unwrap_err();
    assert_eq!(error.kind(), std::io::ErrorKind::InvalidInput);
    assert!(error.to_string().starts_with("element 19999: Even"), "{error}");
    assert!(writer.write(&Even(1)).is_err());
    writer.write(&Even(4)).unwrap();
    assert_eq!(writer.into_inner(), [4]);
}

#[test]
fn the_other_ways_to_pack_panic() {
    #[derive(Rep)]
    #[rep(target = [u16; 1])]
    struct Pair(Even, #[rep(at = 8)] u8);

    is_refused(|| BAD.pack());
    is_refused(|| BAD.to_bytes());
    is_refused(|| BAD.embed());
    is_refused(|| Packed::from(Even(1)));
    is_refused(|| Even(2).pack().map(|even| Even(even.0 + 1)));
    is_refused(|| Odd(2).to_bits());
    is_refused(|| Lenient::from(Odd(2)));
    is_refused(|| Pair(Even(1), 0).to_words());
    is_refused(|| AtomicPacked::new(Even(1)));
    is_refused(|| PackedVec::from([Even(2), Even(3)]));
}

#[test]
fn a_change_that_is_refused_leaves_the_old_value() {
    let mut packed = GOOD.pack();
    is_refused(|| packed.update(|span| span.high = 2));
    assert_eq!(packed.as_bytes(), [0, 3, 1, 2]);

    let mut bytes = [2];
    is_refused(|| ViewMut::<Even>::new(&mut bytes).unwrap().update(|even| even.0 = 3));
    is_refused(|| PackedSliceMut::from_bytes(&mut bytes, 1).unwrap().fill(Even(3)));
    assert_eq!(bytes, [2]);

    let mut write = Writeback::new(Odd(1).pack());
    is_refused(|| write.update(|odd| odd.0 = 2));
    assert_eq!(write.to_bits(), 1);

    #[derive(Rep)]
    #[rep(target = u8, validate = Self::is_set)]
    struct Pending(#[rep(write_one_to_clear)] bool, u7);
    impl Pending {
        fn is_set(&self) -> bool {
            self.0
        }
    }
    is_refused(|| Writeback::new(Pending(true, u7::new(0)).pack()).to_bits());

    let shared = AtomicPacked::new(Even(2));
    is_refused(|| shared.store(Even(3), Relaxed));
    is_refused(|| shared.fetch_update(Relaxed, Relaxed, |_| Some(Even(3))));
    assert_eq!(shared.load(Relaxed), Even(2));
}

#[test]
fn a_vector_never_holds_a_refused_value() {
    let mut vec = PackedVec::from([Even(2), Even(4)]);
    is_refused(|| vec.push(Even(1)));
    is_refused(|| vec.insert(0, Even(1)));
    is_refused(|| vec.set(0, Even(1)));
    is_refused(|| vec.update(1, |even| even.0 += 1));
    is_refused(|| vec.resize(9, Even(1)));
    is_refused(|| vec.extend([Even(1)]));
    is_refused(|| vec.fill_with(|| Even(1)));
    is_refused(|| vec.copy_from_slice(&[Even(1); 2]));
    is_refused(|| vec.retain_mut(|even| std::mem::replace(&mut even.0, 1) > 0));
    assert_eq!(vec.as_bytes(), [2, 4]);
}

#[test]
fn a_setter_refuses_a_field_however_it_is_stored() {
    #[derive(Rep, Clone, Copy, Debug, PartialEq)]
    struct Row {
        plain: Even,
        several: [Option<Even>; 2],
        #[rep(inline)]
        inlined: Even,
        #[rep(word)]
        word: Odd,
    }
    #[derive(Rep)]
    #[rep(via = dense)]
    struct Coded {
        letter: char,
        even: Option<Even>,
    }
    #[derive(Rep)]
    #[rep(target = Span)]
    struct Converted {
        high: u16,
        low: u8,
    }

    let good = Row { plain: Even(2), several: [None; 2], inlined: Even(4), word: Odd(1) };
    let mut row = good.pack();
    is_refused(|| row.set_plain(Even(1)));
    is_refused(|| row.set_several([None, Some(Even(1))]));
    is_refused(|| row.set_inlined(Even(1)));
    is_refused(|| row.with_word(Odd(2)));
    assert_eq!(row.unpack(), good);
    is_refused(|| Coded { letter: 'a', even: None }.pack().set_even(Some(Even(1))));
    is_refused(|| Converted { high: 5, low: 1 }.pack().set_low(6));
}

#[test]
fn const_fns_refuse_too() {
    #[derive(Rep, Clone, Copy)]
    #[rep(target = u8, const_fn, validate = Self::is_small)]
    struct Small(u8);
    impl Small {
        const fn is_small(&self) -> bool {
            self.0 < 10
        }
    }
    #[derive(Rep)]
    #[rep(target = u16, const_fn)]
    struct Two {
        both: [Small; 2],
    }

    let bad = Two { both: [Small(1), Small(10)] };
    let mut buffer = [0xaa; 2];
    assert_eq!(bad.pack_into(&mut buffer).unwrap_err().kind(), ErrorKind::Refused);
    assert_eq!(buffer, [0xaa; 2]);
    is_refused(|| bad.pack());
    is_refused(|| bad.to_bits());
    const GOOD: Packed<Two> = Two { both: [Small(1), Small(9)] }.pack();
    is_refused(|| GOOD.with_both(bad.both));
    assert_eq!(GOOD.to_bits(), 0x0901);
}

#[test]
fn a_value_that_is_valid_only_with_a_skipped_field_is_refused() {
    #[derive(Rep)]
    #[rep(validate = Self::is_counted)]
    struct Cached {
        count: u8,
        #[rep(skip)]
        items: Vec<u8>,
    }
    impl Cached {
        fn is_counted(&self) -> bool {
            self.items.len() == self.count.into()
        }
    }

    assert!(Cached { count: 1, items: vec![7] }.try_pack().is_err());
    assert_eq!(Cached { count: 0, items: vec![] }.to_bytes(), [0]);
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
fn a_refused_value_is_not_handed_to_the_catch_all() {
    let refused = Op::Load { value: Even(3) };
    is_refused(|| refused.to_bits());
    assert_eq!(refused.try_pack().unwrap_err().kind(), ErrorKind::Refused);
    assert!([Some((1u8, refused))].pack_into(&mut [0; 4]).is_err());

    let mut packed = Op::Load { value: Even(2) }.pack();
    is_refused(|| packed.set_value(Even(3)));
    assert_eq!(packed.to_bits(), 0x0102);

    let other = Op::Other(Unknown::new(0x0103).unwrap());
    assert_eq!(Op::from_bits(0x0103), Ok(other));
    assert_eq!(other.to_bits(), 0x0103);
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
    let mut bytes = [0; 17];
    bytes[0] = 0x90;
    assert_eq!(Wide::unpack(&bytes).unwrap_err().bits(), Some(68..132));
}

#[test]
fn padding_is_not_cleared_into_bytes_that_a_target_refuses() {
    #[derive(Rep, Debug)]
    #[rep(validate = Self::are_equal)]
    struct Twins {
        first: u8,
        second: u8,
    }
    impl Twins {
        fn are_equal(&self) -> bool {
            self.first == self.second
        }
    }
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = Twins, padding = ignore)]
    struct First {
        first: u8,
    }

    assert_eq!(First::unpack(&[3, 3]), Ok(First { first: 3 }));
    assert_eq!(Packed::<First>::from_bytes(&[3, 3]).unwrap_err().kind(), ErrorKind::Refused);
    assert_eq!(<(Packed<First>, u8)>::unpack(&[3, 3, 0]).unwrap_err().kind(), ErrorKind::Refused);
    assert_eq!(Packed::<First>::from_bytes(&[0, 0]).unwrap().as_bytes(), [0, 0]);
}
