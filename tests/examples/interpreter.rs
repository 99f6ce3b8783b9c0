//! The interpreter, run as a user runs it.

use crate::run::{Run, file, run};

fn interpret(name: &str, source: impl AsRef<[u8]>) -> Run {
    run("interpreter", &[&file(&format!("{name}.lisp"), source)], "")
}

/// 12! is the last factorial that fits in an `i32`.
#[test]
fn the_sample_runs_on_values_of_eight_bytes() {
    let printed =
        "Each value takes 8 bytes.\n(479001600 6227020800.0)\nmean: 2.5\n(a nil true)\n(a nil true (0.5))\n";
    assert_eq!(run("interpreter", &[], "").out, printed);
}

/// The floats are those of IEEE 754, whose NaNs are the bits that the other values take.
#[test]
fn every_kind_of_number_survives_the_word() {
    let source = "\u{feff}; Saved on Windows.\r\n\
        (set nan (/ 0 0))\r\n\
        (print (list nan (- 0 nan) (/ 1 0) (/ -1 0) (* -1 0.0) 5e-324 -1.7976931348623157e308))\r\n\
        (print (list -2147483648 2147483647 (- -2147483648 1) (= nan nan) (= 1 1.0) (len \"café\")))";
    interpret("numbers", source).prints(&[
        "(NaN NaN inf -inf -0.0 5e-324 -1.7976931348623157e308)\n",
        "(-2147483648 2147483647 -2147483649.0 false true 4)\n",
    ]);
}

#[test]
fn a_list_that_is_pushed_onto_itself_holds_its_old_self() {
    let source = "(set a (list 1)) (push a a) (push a a) (print (list a (at a 3) (= (at a 1) (list 1.0))))";
    interpret("lists", source).prints(&["((1 (1) (1 (1))) nil true)\n"]);
}

#[test]
fn mistakes_name_their_line() {
    for (source, message) in [
        ("\n(print (+ 1 \"a\"))", "line 2: expected two numbers, but found 1 and \"a\""),
        ("\x1b[32m", "line 1: no variable `\u{fffd}[32m`"),
        ("(print 1\n", "line 1: this `(` is never closed"),
        ("\n\n(if 1 2)", "line 3: `if` is written `(if test then else)`"),
        ("(set x 1)\n(define (f) x)", "line 2: no variable `x`"),
        ("(define (f n) (f n))\n(f 1)", "line 1: calls nest more than 100000 deep"),
        ("(set a nil)\n(while true (set a (list a)))", "line 2: lists nest more than 200 deep"),
        (&"(do ".repeat(100_000), "line 1: forms nest more than 200 deep"),
    ] {
        interpret("mistake", source).fails(&[message]);
    }
    interpret("latin-1", b"(print \"caf\xe9\")").fails(&["cannot read", "UTF-8"]);
}
