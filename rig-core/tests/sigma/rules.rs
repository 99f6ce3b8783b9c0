//! The rules that need only the term. Each has a term that keeps it, and its neighbours that do not.

use crate::notation::*;
use rig_rep_core::model::Opaque;
use rig_rep_core::model::sigma::{Binder, Expr, Iso, check};

/// Asserts which indices a struct drops, as the index, the binder that determines it, and how.
#[track_caller]
fn drops(binders: &[Binder], wanted: &[(usize, usize, Iso)]) {
    let checked = check(&record(binders)).unwrap_or_else(|error| panic!("{error}"));
    let found: Vec<_> =
        checked.dropped(0).iter().map(|dropped| (dropped.index, dropped.by, dropped.iso)).collect();
    assert_eq!(found, wanted);
}

#[track_caller]
fn refuses(binders: &[Binder], wanted: &str) {
    assert_refused(check(&record(binders)), wanted);
}

fn len() -> Binder {
    implied("len", "u8")
}

fn byte() -> Binder {
    kept("byte", "u8")
}

fn call(index: usize) -> Expr {
    Expr::External(Opaque::new("call"), vec![at(index)])
}

#[test]
fn each_clause_drops_its_index() {
    drops(&[len(), data().count(at(0))], &[(0, 1, Iso::List)]);
    drops(&[len(), data().bytes(at(0))], &[(0, 1, Iso::Region)]);
    drops(&[prefix("u8"), data().bytes(at(0))], &[(0, 1, Iso::Region)]);
    drops(&[len(), kept("body", "enum").tag(at(0))], &[(0, 1, Iso::Sum)]);
    drops(&[implied("flag", "u1"), byte().optional().when(at(0))], &[(0, 1, Iso::Option)]);
    drops(&[byte(), implied("sum", "u8").checksum(0, 0)], &[(1, 1, Iso::Graph)]);
    drops(&[byte(), data().count(at(0)), data().bytes(op(6, "<<", at(0)))], &[]);
}

#[test]
fn an_index_is_determined_exactly_once() {
    let first = data().bytes(at(0));
    let both = data().bytes(op(at(1), "-", at(0)));
    drops(&[len(), len(), first.clone(), both.clone()], &[(0, 2, Iso::Region), (1, 3, Iso::Region)]);
    refuses(&[len(), byte()], "nothing determines it");
    refuses(&[len(), first.clone(), first.clone()], "determined twice, by `data`");
    refuses(&[len(), first.clone().count(at(0))], "determined twice");
    refuses(&[len().checksum(1, 1), first.clone()], "determined twice, by its checksum");
    refuses(&[len(), len(), both, first], "alone cannot determine both");
}

#[test]
fn an_index_is_solved_only_from_a_line() {
    let lines = [
        (op(op(4, "*", at(1)), "-", 20), 4, -20),
        (op(op(at(1), "+", 1), "<<", 3), 8, 8),
        (op(9, "-", op(at(1), "+", at(1))), -2, 9),
        (op(at(1).cast("u32"), "-", 8), 1, -8),
    ];
    for (line, coefficient, offset) in lines {
        let checked = check(&record(&[byte(), len(), data().bytes(line)])).unwrap();
        let measure = checked.dropped(0)[0].measure.as_ref().unwrap();
        let found = [&measure.coefficient, &measure.offset].map(|expr| expr.evaluate(&|_| None));
        assert_eq!(found, [coefficient, offset].map(|number: i128| Some(number.into())));
    }
    for curve in [
        op(at(1), "*", at(1)),
        op(at(1), "*", at(0)),
        op(at(1), "/", 2),
        op(1, "<<", at(1)),
        op(at(1), "&", 7),
        not(at(1)),
    ] {
        refuses(&[byte(), len(), data().bytes(curve)], "cannot be solved for it");
    }
}

#[test]
fn a_flag_is_tested_alone() {
    drops(&[len(), byte().optional().when(op(at(0), "==", 0))], &[(0, 1, Iso::Option)]);
    drops(&[len(), byte().optional().when(not(at(0)))], &[(0, 1, Iso::Option)]);
    drops(&[byte(), byte().optional().when(op(at(0), ">", 5))], &[]);
    refuses(&[len(), byte().optional().when(op(at(0), ">", 5))], "this condition does not determine it");
    refuses(&[prefix("u1"), byte().optional().when(at(0))], "this condition does not determine it");
}

#[test]
fn an_index_comes_first_and_has_a_number() {
    refuses(&[data().count(at(1)), byte()], "has not been read by then");
    refuses(&[data().count(at(0))], "has not been read by then");
    refuses(&[data().count(at(7))], "does not exist");

    drops(&[byte(), data().count(call(0)).args(at(0))], &[]);
    refuses(&[len(), data().count(call(0))], "no value to pass on");
    refuses(&[len(), data().count(at(0)), byte().args(at(0))], "no value to pass on");

    let optional = byte().optional().when(1.into());
    drops(&[optional.clone(), data().count(call(0))], &[]);
    refuses(&[optional, data().count(at(0))], "may be absent, and then has no number");

    refuses(&[padding("u8"), data().count(at(0))], "depends on padding");
    refuses(&[prefix("u8"), byte(), data().count(at(0))], "the prefix of another field");

    drops(&[byte().align(Expr::Constant(Opaque::new("4")))], &[]);
    drops(&[byte(), byte().align(at(0))], &[]);
}

#[test]
fn an_expression_names_only_what_is_on_the_wire() {
    let skipped = || byte().with(|binder| binder.is_skipped = true);
    drops(&[skipped(), byte(), data().count(at(1))], &[]);
    for user in [data().count(at(0)), data().count(call(0)), byte().args(at(0))] {
        refuses(&[skipped(), user], "not on the wire");
    }
}

#[test]
fn a_complement_needs_a_width_unless_it_clears_bits() {
    for size in [not(at(0)), not(op(1, "+", at(0))), op(not(3), "&", at(0)), op(at(0), "&", not(3))] {
        drops(&[byte(), data().bytes(size)], &[]);
    }
    for size in [not(3), op(at(0), "^", not(3)), not(op(1, "<<", at(0))), op(not(3), "&", not(4))] {
        refuses(&[byte(), data().bytes(size)], "nothing says how many");
    }
}

#[test]
fn only_an_option_may_be_absent() {
    drops(&[byte().optional().rest()], &[]);
    refuses(&[byte(), byte().when(at(0))], "must be an `Option`");
    refuses(&[byte().optional()], "nothing says when it is there");
    for index in [len().optional(), len().rest(), len().bytes(1), len().align(2)] {
        refuses(&[index, data().count(at(0))], "one number that is always there");
    }
}

#[test]
fn a_field_ends_in_one_way() {
    for field in [
        data().rest(),
        data().count(2).bytes(2),
        data().until("u8").bytes(9),
        data().optional().rest().count(2),
    ] {
        drops(&[field], &[]);
    }
    refuses(&[data()], "nothing says where it ends");
    refuses(&[data().count(2).until("u8")], "`count` and `until` both");
    refuses(&[data().rest().bytes(2)], "`rest` and `bytes` both");
    drops(&[data().optional().when(1.into()).rest().bytes(2)], &[]);
    refuses(&[prefix("u8"), data().count(at(0)).bytes(4)], "inside its region or before it");
    refuses(&[byte(), data().rest().tag(at(0))], "is a sequence");
}

#[test]
fn a_sequence_runs_up_to_a_bare_next_field() {
    let run = || data().until_field(1);
    drops(&[run(), byte()], &[]);
    drops(&[run(), byte().optional().rest()], &[]);
    refuses(&[run()], "the field right after");
    refuses(&[data().until_field(2), byte(), byte()], "the field right after");
    for binder in [run().align(4), run().bytes(4), run().optional().when(1.into())] {
        refuses(&[binder, byte()], "so it cannot have");
    }
    for end in [
        data().count(1),
        byte().bytes(1),
        data().until("u8"),
        byte().tag(0.into()),
        byte().optional().when(1.into()),
    ] {
        refuses(&[run(), end], "depend on its attributes");
    }
}

#[test]
fn checksums_come_after_those_that_they_cover() {
    let sum = |first, last| implied("sum", "u8").checksum(first, last);
    drops(&[sum(0, 2), sum(2, 2), byte()], &[(1, 1, Iso::Graph), (0, 0, Iso::Graph)]);
    refuses(&[sum(0, 1), sum(0, 1)], "cover one another");
    refuses(&[byte(), byte(), sum(1, 0)], "runs backwards");
    refuses(&[byte(), byte().checksum(0, 0)], "keeps whatever was there");
}

#[test]
fn faults_in_several_arms_are_all_reported() {
    let error = check(&choice(None, Some("u8"), &[&[len()], &[byte()], &[len(), len()]])).unwrap_err();
    assert_eq!(error.others().len(), 2);
}
