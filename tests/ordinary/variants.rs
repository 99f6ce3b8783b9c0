//! The tag and the payload of a variant, read from the packed forms.

use core::marker::PhantomData;
use rig_rep::int::{Ranged, u4, u5};
use rig_rep::{Niched, Unknown, View, ViewMut, prelude::*, tag::Tagged};

/// Runs `$check` with `$form` as each packed form of some bytes of a `$ty`.
macro_rules! in_every_form {
    ($ty:ty, $bytes:expr, |$form:ident| $check:expr) => {{
        let mut bytes = $bytes;
        let $form = Packed::<$ty>::from_bytes(&bytes).unwrap();
        $check;
        let $form = Niched::<$ty>::from($form);
        $check;
        let values = PackedVec::from([$form.unpack(), $form.unpack()]);
        let $form = values.view(1).unwrap();
        $check;
        let $form = View::<$ty>::new(&bytes).unwrap();
        $check;
        let $form = ViewMut::<$ty>::new(&mut bytes).unwrap();
        $check;
    }};
}

#[test]
fn a_tuple_variant_gives_its_field_or_a_tuple_of_them() {
    #[derive(Rep)]
    enum Value {
        Nil,
        Int(i16),
        SmallPair(u8, bool),
        Marked(PhantomData<u64>, u8, #[rep(skip)] u32),
    }

    in_every_form!(Value, [1, 0xfe, 0xff], |form| {
        assert_eq!((form.as_int(), form.as_small_pair(), form.as_marked()), (Some(-2), None, None));
    });
    in_every_form!(Value, [2, 7, 1], |form| {
        assert_eq!((form.as_int(), form.as_small_pair(), form.as_marked()), (None, Some((7, true)), None));
    });
    in_every_form!(Value, [3, 9, 0], |form| assert_eq!(form.as_marked(), Some(9)));
    in_every_form!(Value, [0, 0, 0], |form| assert_eq!(form.as_int(), None));
}

#[test]
fn so_does_a_variant_with_a_field_that_has_no_getter() {
    #[derive(Rep)]
    enum Constant {
        Byte { slot: u8, value: u8 },
        Flag { slot: u8, value: bool },
    }

    in_every_form!(Constant, [1, 4, 1], |form| {
        assert_eq!((form.slot(), form.as_byte(), form.as_flag()), (4, None, Some((4, true))));
    });
}

#[test]
fn variants_of_one_form_keep_their_own_payloads() {
    #[derive(Rep, Debug, PartialEq)]
    pub struct Operands {
        pub to: u4,
        pub from: u4,
    }

    #[derive(Rep)]
    #[rep(target = u16)]
    enum Instr {
        Add(#[rep(inline)] Operands),
        Sub(#[rep(inline)] Operands),
        Push(u5),
        Pop(u5),
    }

    let operands = || Operands { to: u4::new(1), from: u4::new(2) };
    in_every_form!(Instr, Instr::Sub(operands()).to_bytes(), |form| {
        assert_eq!((form.as_add(), form.as_sub(), form.as_pop()), (None, Some(operands()), None));
    });
    in_every_form!(Instr, Instr::Pop(u5::new(31)).to_bytes(), |form| {
        assert_eq!((form.as_sub(), form.as_push(), form.as_pop()), (None, None, Some(u5::new(31))));
    });
}

#[test]
fn an_enum_may_have_a_destructor_and_private_payloads() {
    #[derive(Rep, Debug, PartialEq)]
    struct Ticket(u8);

    #[derive(Rep)]
    #[allow(private_interfaces)]
    pub enum Lease {
        Free,
        Taken(Ticket),
    }

    impl Drop for Lease {
        fn drop(&mut self) {
            panic!("a payload was read by making a whole value");
        }
    }

    assert_eq!(View::<Lease>::new(&[1, 5]).unwrap().as_taken(), Some(Ticket(5)));
}

#[test]
fn the_tag_is_that_of_the_plain_value() {
    #[derive(Rep)]
    #[rep(tag_bits = 8)]
    enum Command {
        #[rep(tag = 0x10, also(0x11..=0x13))]
        Reset,
        #[rep(tag = 0x20)]
        Seek(u8),
        #[rep(tag = 0x30..=0x3f)]
        Select(Ranged<u8, 0x30, 0x3f>),
        Other(Unknown<Self, u8>),
    }

    #[derive(Rep)]
    #[rep(via = tight)]
    enum Step {
        #[rep(tag = -2)]
        Back(u5),
        #[rep(tag = 1)]
        Forward(u5),
    }

    for (bytes, tag) in [([0x12, 0], 0x10_u8), ([0x20, 9], 0x20), ([0x35, 0], 0x35), ([0xee, 0], 0xee)] {
        in_every_form!(Command, bytes, |form| assert_eq!((form.tag(), form.unpack().tag()), (tag, tag)));
    }
    for (byte, tag) in [(31 << 2 | 0b10, -2_i8), (31 << 2 | 0b01, 1)] {
        in_every_form!(Step, [byte], |form| assert_eq!((form.tag(), form.unpack().tag()), (tag, tag)));
    }
}

#[test]
fn neither_reads_another_payload() {
    struct Unread;

    impl Codec for Unread {
        type Repr = u8;

        fn encode(_: &Self) -> u8 {
            0
        }

        fn decode(_: u8) -> Option<Self> {
            panic!("the payload was read")
        }
    }

    #[derive(Rep)]
    #[rep(tag_bits = 8)]
    enum Frame {
        #[rep(tag = 3, also(4))]
        Sealed(Unread),
        #[rep(tag = 5)]
        Open(u8),
        Other(Unknown<Self, u8>, Unread),
    }

    let other = Frame::Other(Unknown::new(9).unwrap(), Unread);
    assert_eq!([Frame::Sealed(Unread).pack().tag(), other.pack().tag()], [3, 9]);
    assert_eq!(Frame::Sealed(Unread).pack().as_open(), None);
}

#[test]
fn constants_have_them() {
    #[derive(Rep)]
    #[rep(const_fn, tag_bits = 8)]
    enum Token {
        #[rep(tag = 7)]
        Number(u16),
        Letter(u8),
        Digit(u8),
    }

    const NUMBER: Packed<Token> = Token::Number(300).pack();
    const READ: (u8, Option<u16>, Option<u8>) =
        (NUMBER.fields().tag(), NUMBER.fields().as_number(), NUMBER.fields().as_letter());
    assert_eq!(READ, (7, Some(300), None));
}

#[test]
fn every_other_method_keeps_its_name() {
    #[derive(Rep)]
    enum Item {
        Int(u8),
        Bytes([u8; 2]),
        Ref(u8),
        Named { tag: u8, as_int: bool },
    }

    let named = Item::Named { tag: 9, as_int: true }.pack();
    assert_eq!((named.tag(), named.as_int()), (Some(9), Some(true)));
    assert_eq!((named.tag_(), named.as_int_()), (3, None));
    assert_eq!(Item::Int(4).pack().as_int_(), Some(4));

    let bytes = Item::Bytes([5, 6]).pack();
    assert_eq!(bytes.as_bytes(), [1, 5, 6]);
    assert_eq!((bytes.as_bytes_(), bytes.as_ref_()), (Some([5, 6]), None));
}

#[test]
fn so_does_a_method_of_the_users_own_trait() {
    #[derive(Rep)]
    enum Value {
        Int(u8),
        Flag(bool),
    }

    trait Shortcuts {
        fn as_int(&self) -> &'static str {
            "the user's"
        }

        fn tag(&self) -> &'static str {
            "the user's"
        }
    }

    impl Shortcuts for Packed<Value> {}

    let packed = Value::Int(1).pack();
    assert_eq!([packed.as_int(), packed.tag()], ["the user's"; 2]);
    assert_eq!((packed.fields().as_int(), packed.fields().tag()), (Some(1), 0));
}
