//! `with_x`, constant accessors, and fields that are named like them.

use rig_rep::{ViewMut, int::*, prelude::*};

#[derive(Rep, Debug, PartialEq)]
#[rep(target = u8, const_fn)]
enum Operation {
    Load { register: u3, wide: bool },
    Store { register: u3 },
    Halt,
}

#[test]
fn a_field_that_some_variants_lack_gives_an_option() {
    let load = Operation::Load { register: u3::new(1), wide: false }.pack();
    let changed = load.with_wide(true).and_then(|load| load.with_register(u3::new(5)));
    assert_eq!(changed.unwrap().unpack(), Operation::Load { register: u3::new(5), wide: true });
    assert_eq!(Operation::Halt.pack().with_wide(true), None);
}

#[test]
fn under_const_fn_they_make_constants() {
    const STORE: Packed<Operation> = Operation::Store { register: u3::new(1) }.pack();
    const MOVED: Packed<Operation> = STORE.fields().with_register(u3::new(6)).unwrap();
    const FACTS: (Option<u3>, bool, u8) =
        (MOVED.fields().register(), MOVED.fields().is_store(), MOVED.fields().to_bits());
    assert_eq!(FACTS, (Some(u3::new(6)), true, 0b110_01));
}

#[test]
fn they_work_where_fields_share_their_codes() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = dense)]
    struct Date {
        month: Ranged<u8, 1, 12>,
        day: Ranged<u8, 1, 31>,
    }

    let month = Ranged::new(2).unwrap();
    let day = Ranged::new(28).unwrap();
    let date = Date { month: Ranged::default(), day }.pack().with_month(month);
    assert_eq!(date.unpack(), Date { month, day });
}

#[test]
fn they_work_for_generic_and_inlined_types() {
    #[derive(Rep, Debug, PartialEq)]
    struct Pair<T> {
        left: T,
        right: T,
    }
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u24)]
    struct Tagged<T> {
        #[rep(inline)]
        pair: Pair<T>,
        kind: u8,
    }

    let tagged = Tagged { pair: Pair { left: 1u8, right: 2 }, kind: 3 }.pack();
    assert_eq!(tagged.with_kind(9).with_pair(Pair { left: 4, right: 5 }).as_bytes(), [4, 5, 9]);
}

#[test]
fn a_field_wins_over_a_method_of_its_name() {
    #[derive(Rep)]
    #[rep(target = u64, const_fn)]
    struct Namesakes {
        x: u8,
        with_x: u8,
        mask: u8,
        from_word: u8,
        value: u8,
        to_bits: u8,
        tag: u8,
        new: u8,
    }

    let packed = Packed::<Namesakes>::from_bytes(&[1, 2, 3, 4, 5, 6, 7, 8]).unwrap();
    let read =
        [packed.with_x(), packed.mask(), packed.from_word(), packed.value(), packed.fields().to_bits()];
    assert_eq!(read, [2, 3, 4, 5, 6]);
    assert_eq!(packed.with_with_x(9).with_value(0).as_bytes(), [1, 9, 3, 4, 0, 6, 7, 8]);
    let mut bytes = packed.into_bytes();
    let view = ViewMut::<Namesakes>::new(&mut bytes).unwrap();
    assert_eq!((view.tag(), view.new()), (7, 8));
}

#[test]
fn a_setter_is_not_confused_by_a_constant_named_value() {
    #[allow(non_upper_case_globals)]
    const value: usize = 2;
    #[derive(Rep)]
    struct Short {
        level: u8,
    }
    #[derive(Rep)]
    struct Long {
        levels: [u8; value],
    }

    assert_eq!(Short { level: 0 }.pack().with_level(3).as_bytes(), [3]);
    assert_eq!(Long { levels: [0; 2] }.pack().with_levels([3, 4]).as_bytes(), [3, 4]);
}
