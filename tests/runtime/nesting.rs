//! Types whose bits depend on what only the compiler knows of the types inside them.

use core::convert::Infallible;
use rig_rep::int::{NonZero, u2, u3, u4, u40};
use rig_rep::{ErrorKind, Unknown, prelude::*};

#[test]
fn a_field_without_bits_opens_no_gap_inside_another() {
    #[derive(Rep, Debug, PartialEq)]
    struct Marker;

    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u8)]
    struct Register {
        #[rep(at = 0)]
        low: u4,
        #[rep(at = 2)]
        inside: Marker,
        #[rep(at = 5)]
        in_the_gap: Marker,
        #[rep(at = 6)]
        high: u2,
    }

    for word in 0..=255 {
        assert_eq!(Register::from_bits(word).is_ok(), word & 0b0011_0000 == 0, "{word:#b}");
    }
}

#[test]
fn a_catch_all_for_whole_words_holds_the_same_words_in_any_parent() {
    #[derive(Rep, Debug, PartialEq)]
    struct Operands(NonZero<u3>, u4);

    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u8)]
    enum Instr {
        #[rep(pattern(0b1, _0[6:0]))]
        Add(Operands),
        Other(Unknown<Self, u8>),
    }

    #[derive(Rep, Debug, PartialEq)]
    #[rep(endian = big)]
    struct Program(#[rep(word)] Instr);

    for word in 0..=255 {
        let program = Program::unpack(&[word]).unwrap();
        assert_eq!(matches!(program.0, Instr::Add(_)), word >= 0x80 && word & 7 != 0, "{word:#b}");
        assert_eq!((program.to_bytes(), program.0), ([word], Instr::from_bits(word).unwrap()));
    }
}

#[test]
fn a_target_with_its_own_layout_may_inline_opaque_parts() {
    #[derive(Rep, Debug, PartialEq)]
    struct Count(NonZero<u3>);

    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = compact)]
    struct Wire {
        flag: bool,
        #[rep(inline)]
        count: Count,
    }

    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = Wire)]
    struct Nice {
        #[rep(inline)]
        count: Count,
        flag: bool,
    }

    let packed = Nice { count: Count(NonZero::new(u3::new(6)).unwrap()), flag: true }.pack();
    assert_eq!((packed.as_bytes(), packed.flag()), (&[5 << 1 | 1][..], true));
    assert_eq!(Nice::LAYOUT.derivation(), "regroup(Prod(A, B) => Prod(B, A))");
}

#[test]
fn a_catch_all_leaves_the_tag_of_an_empty_variant_alone() {
    #[derive(Rep, Debug)]
    #[allow(dead_code)]
    enum Op<T> {
        Written(Infallible),
        Hidden(T),
        Nop,
        Other(Unknown<Self, u2>),
    }

    let kinds = [0, 1, 2, 3].map(|tag| Op::<Infallible>::unpack(&[tag]).err().map(|error| error.kind()));
    assert_eq!(kinds, [Some(ErrorKind::Tag), Some(ErrorKind::Tag), None, None]);
}

#[test]
fn a_const_fn_reads_no_element_of_an_empty_array() {
    #[derive(Rep, Clone, Copy, Debug, PartialEq)]
    #[rep(const_fn)]
    enum Void {}

    #[derive(Rep, Debug, PartialEq)]
    #[rep(const_fn)]
    struct Nothing<const N: usize>([Void; 0], [Void; N], u8);

    assert_eq!(Nothing::<0>::unpack(&[7]), Ok(Nothing([], [], 7)));
}

#[test]
fn a_target_can_name_a_leaf_of_an_inlined_type() {
    #[derive(Rep)]
    struct Inner(NonZero<u3>, u4);

    #[derive(Rep)]
    #[rep(target = u4 * NonZero<u3>)]
    struct Outer(#[rep(inline)] Inner);

    assert_eq!(Outer(Inner(NonZero::new(u3::new(5)).unwrap(), u4::new(9))).to_bytes(), [0x59]);
}

#[test]
fn a_target_may_have_both_a_leaf_and_an_inlined_type() {
    type Alias = u3;

    #[derive(Rep, Debug, PartialEq)]
    struct Flag(bool);

    #[derive(Rep, Debug, PartialEq)]
    struct Wire(Alias, #[rep(inline)] Flag);

    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = Wire)]
    struct Nice(#[rep(inline)] Flag, Alias);

    assert_eq!(Nice::project(Wire(u3::new(5), Flag(true))), Ok(Nice(Flag(true), u3::new(5))));
}

#[test]
fn a_type_may_inline_what_one_of_its_fields_has_as_its_target() {
    #[derive(Rep)]
    struct Wire(NonZero<u3>, u4);

    #[derive(Rep)]
    #[rep(target = Wire)]
    struct Nice(u4, NonZero<u3>);

    #[derive(Rep)]
    struct Both(#[rep(inline)] Wire, Nice);

    let three = NonZero::new(u3::new(1)).unwrap();
    let four = u4::new(2);
    assert_eq!(Both(Wire(three, four), Nice(four, three)).to_bytes(), (0x11 << 7 | 0x11u16).to_le_bytes());
}

#[test]
fn via_can_name_a_leaf_that_only_the_target_has() {
    #[derive(Rep)]
    enum Wire {
        Short(u2),
        Long(NonZero<u3>),
    }

    #[derive(Rep)]
    #[rep(target = Wire, via = sym(id_add) >> comm_add >> refl + absurd(NonZero<u3>) >> sym(sum))]
    struct Short(u2);

    assert_eq!(Short(u2::new(3)).to_bytes(), [0, 3]);
}

#[test]
fn an_arm_of_a_wide_sum_may_turn_out_empty() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = compact)]
    enum Wide<T> {
        Gone(T),
        Full([u128; 2]),
    }

    assert_eq!(Wide::<Infallible>::unpack(&[0xff; 32]), Ok(Wide::Full([u128::MAX; 2])));
}

#[test]
fn a_target_with_its_own_format_need_not_be_whole_bytes() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u4)]
    enum Kind {
        Data,
        Ack,
    }

    #[derive(Rep)]
    #[rep(endian = big)]
    struct Wire(#[rep(endian = little)] u16, Kind);

    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = Wire)]
    struct Message(Kind, u16);

    assert_eq!(Message(Kind::Ack, 0x0102).to_bytes(), [0x02, 0x01, 0x10]);
    assert_eq!(Message::unpack(&[0x02, 0x01, 0x00]), Ok(Message(Kind::Data, 0x0102)));
}

#[test]
fn a_const_fn_codes_a_leaf_whose_swapped_bytes_end_in_slack() {
    #[derive(Rep, Clone, Copy, Debug, PartialEq)]
    #[rep(const_fn, endian = big)]
    struct Inner {
        #[rep(endian = little)]
        a: u16,
        b: u4,
    }
    #[derive(Rep, Debug, PartialEq)]
    #[rep(const_fn, via = compact)]
    struct Outer(Option<Inner>);

    // The code of `Some` is the integer of `Inner`, 0x3412_5.
    const VALUE: Outer = Outer(Some(Inner { a: 0x1234, b: u4::new(5) }));
    const BYTES: [u8; 3] = VALUE.to_bytes();
    assert_eq!((BYTES, Pack::to_bytes(&VALUE)), ([0x25, 0x41, 0x03], [0x25, 0x41, 0x03]));
    assert_eq!(Outer::unpack(&BYTES), Ok(VALUE));
}

#[test]
fn a_catch_all_for_words_has_either_order_by_name() {
    use core::net::Ipv4Addr;
    use rig_rep::Unknown;

    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u40)]
    enum Open {
        #[rep(pattern(0x01, _0[31:0]))]
        V4(Ipv4Addr),
        Other(Unknown<Self, u40>),
    }
    #[derive(Rep, Debug, PartialEq)]
    #[rep(endian = big)]
    struct Parent {
        #[rep(word)]
        open: Open,
    }
    assert_eq!(Parent { open: Open::V4(Ipv4Addr::new(192, 168, 0, 1)) }.to_bytes(), [1, 1, 0, 168, 192]);
    assert_eq!(Parent::LAYOUT.bits_of("open.V4[0]"), Some(0..8));
    let address = Parent::LAYOUT.variants().next().unwrap().parts().last().unwrap();
    let octets = address.inside().next().unwrap().parts().map(|part| (part.name().to_string(), part.bits()));
    assert_eq!(octets.last(), Some(("open.V4[0]".into(), 0..8)));

    // The spelling that has the first octet highest.
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u40, endian = big)]
    enum Stated {
        #[rep(pattern(0x01, _0[31:0]))]
        V4(Ipv4Addr),
        Other(Unknown<Self, u40>),
    }
    assert_eq!(Stated::V4(Ipv4Addr::new(192, 168, 0, 1)).to_bytes(), [1, 192, 168, 0, 1]);
}

#[test]
fn a_layout_may_be_nested_deeply() {
    macro_rules! nest {
        ($inner:ident $outer:ident $($rest:ident)*) => {
            #[derive(Rep)]
            #[rep(opaque)]
            struct $outer($inner, bool);
            nest!($outer $($rest)*);
        };
        ($outermost:ident) => {};
    }
    nest!(u8 A0 A1 A2 A3 A4 A5 A6 A7 A8 A9 B0 B1 B2 B3 B4 B5 B6 B7 B8 B9 C0 C1 C2 C3 C4 C5 C6 C7 C8 C9);
    nest!(C9 D0 D1 D2 D3 D4 D5 D6 D7 D8 D9 E0 E1 E2 E3 E4 E5 E6 E7 E8 E9);
    assert_eq!(E9::LAYOUT.bits(), 8 + 50 * 8);
}
