//! `inline`, wherever the other type is declared and whatever it holds.

use crate::packs;
use rig_rep::prelude::*;

#[derive(Rep, Debug, PartialEq)]
#[rep(via = tight)]
struct Early(#[rep(inline)] Late);

/// Sixteen bits by itself, and two once it is opened under `tight`.
#[derive(Rep, Debug, PartialEq, Clone, Copy, Default)]
struct Late(bool, bool);

mod far {
    use rig_rep::Rep;

    const LEN: usize = 2;

    #[derive(Rep, Debug, PartialEq, Clone, Copy)]
    struct Secret(u8);

    #[derive(Rep, Debug, PartialEq, Clone, Copy)]
    struct Switch(bool);

    #[derive(Rep, Debug, PartialEq)]
    pub struct Guarded {
        secrets: [Secret; LEN],
        #[rep(inline)]
        switch: Switch,
        pub count: u8,
    }

    pub const GUARDED: Guarded = Guarded { secrets: [Secret(1), Secret(2)], switch: Switch(true), count: 3 };

    pub mod deeper {
        #[derive(rig_rep::Rep, Debug, PartialEq)]
        pub(in crate::inline) struct Flag(pub bool);
    }
}

#[test]
fn a_type_may_be_declared_later() {
    packs(Early(Late(false, true)), &[0b10]);
}

#[test]
fn paths_renames_and_globs() {
    use far::deeper::Flag as Renamed;
    use far::deeper::*;
    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = tight)]
    struct Flags(
        #[rep(inline)] Flag,
        #[rep(inline)] Renamed,
        #[rep(inline)] far::deeper::Flag,
        #[rep(inline)] crate::inline::far::deeper::Flag,
        #[rep(inline)] self::Late,
    );
    packs(Flags(Flag(true), Flag(false), Flag(true), Flag(true), Late(false, true)), &[0b101101]);
}

#[test]
fn private_types_and_constants_stay_in_their_scope() {
    #[allow(dead_code)]
    const LEN: usize = 9;
    #[derive(Rep, Debug, PartialEq)]
    struct Secret(u16);
    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = tight)]
    struct Outer(Secret, #[rep(inline)] far::Guarded);
    assert_eq!(Outer(Secret(9), far::GUARDED).pack().count(), 3);
    packs(Outer(Secret(9), far::GUARDED), &[9, 0, 1, 2, 0b111, 0]);
}

#[test]
fn inline_goes_through_options_results_tuples_and_arrays() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = tight)]
    struct Wrapped {
        #[rep(inline)]
        option: Option<Late>,
        #[rep(inline)]
        tuple: (Late, bool),
        #[rep(inline)]
        array: [Option<Late>; 2],
        #[rep(inline)]
        result: Result<(), Late>,
    }
    let late = Late(true, false);
    let value =
        Wrapped { option: Some(late), tuple: (late, true), array: [None, Some(late)], result: Err(late) };
    assert_eq!(Wrapped::BITS, 3 + 3 + 6 + 3);
    packs(value, &0o33053_u16.to_le_bytes());
}

#[test]
fn its_own_layout_is_set_aside_and_what_it_inlines_is_open() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u32, endian = big)]
    enum Middle {
        #[rep(tag = 7)]
        Open(#[rep(inline)] Late),
        Closed(Late),
    }
    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = tight)]
    struct Outer(#[rep(inline)] Middle);
    assert_eq!(Outer::BITS, 17);
    packs(Outer(Middle::Open(Late(true, true))), &[0b110, 0, 0]);
    packs(Outer(Middle::Closed(Late(true, true))), &[0b11, 0b10, 0]);
}

#[test]
fn a_generic_type_is_opened_with_its_arguments() {
    #[derive(Rep, Debug, PartialEq)]
    struct Pair<A, B> {
        a: A,
        b: Option<B>,
    }
    #[derive(Rep, Debug, PartialEq)]
    struct Half<T>(#[rep(inline)] Pair<bool, T>);
    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = tight)]
    struct Mixed<T>(#[rep(inline)] Pair<bool, bool>, #[rep(inline)] Pair<T, ()>, #[rep(inline)] Half<Late>);
    let half = Half(Pair { a: true, b: Some(Late(false, true)) });
    let value = Mixed(Pair { a: true, b: Some(false) }, Pair { a: 0xffu8, b: None }, half);
    assert_eq!(Mixed::<u8>::BITS, 3 + 9 + 18);
    packs(value, &(0b011 | 0xff << 3 | 0b11 << 12 | 0x100_u32 << 14).to_le_bytes());
}

#[test]
fn validation_survives_inlining() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(validate = Self::is_ordered)]
    struct Span(u8, u8);
    impl Span {
        fn is_ordered(&self) -> bool {
            self.0 <= self.1
        }
    }
    #[derive(Rep, Debug, PartialEq)]
    struct Outer(#[rep(inline)] Option<Span>);
    packs(Outer(Some(Span(1, 2))), &[1, 1, 2]);
    assert_eq!(Outer::unpack(&[1, 2, 1]).unwrap_err().kind(), rig_rep::ErrorKind::Refused);
}

#[test]
fn two_hundred_fields_are_inlined_from_a_hundred_types() {
    macro_rules! many {
        ($($name:ident)*) => {
            $(#[derive(Rep)] struct $name(bool);)*
            #[derive(Rep)]
            #[rep(via = tight)]
            struct Many($(#[rep(inline)] $name, #[rep(inline)] $name),*);
            let value = Many($($name(true), $name(false)),*);
            assert_eq!(value.to_bytes(), [0x55; 25]);
        };
    }
    many!(
        T0 T1 T2 T3 T4 T5 T6 T7 T8 T9 T10 T11 T12 T13 T14 T15 T16 T17 T18 T19 T20 T21 T22 T23 T24 T25 T26
        T27 T28 T29 T30 T31 T32 T33 T34 T35 T36 T37 T38 T39 T40 T41 T42 T43 T44 T45 T46 T47 T48 T49 T50 T51
        T52 T53 T54 T55 T56 T57 T58 T59 T60 T61 T62 T63 T64 T65 T66 T67 T68 T69 T70 T71 T72 T73 T74 T75 T76
        T77 T78 T79 T80 T81 T82 T83 T84 T85 T86 T87 T88 T89 T90 T91 T92 T93 T94 T95 T96 T97 T98 T99
    );
}

#[test]
fn an_inlined_type_may_hold_a_packed_form_whose_size_only_the_compiler_knows() {
    #[derive(Rep, Debug, PartialEq)]
    struct Id(u8);
    #[derive(Rep, Debug, PartialEq)]
    struct Key(Id, u8);
    #[derive(Rep, Debug, PartialEq)]
    struct Entry(Packed<Key>, bool);
    #[derive(Rep, Debug, PartialEq)]
    struct Row(#[rep(inline)] Entry);
    packs(Row(Entry(Key(Id(1), 2).pack(), true)), &[1, 2, 1]);
}
