//! The interpreter of the examples, compiled once for each kind of value.

#![allow(clippy::duplicate_mod, clippy::useless_conversion, reason = "each copy uses another `value`")]

use crate::compile::compile;
use crate::program::Program;
use std::io::Write;

pub struct Interpreter {
    pub name: &'static str,
    pub value_bytes: usize,
    pub run: fn(&Program, &mut dyn Write) -> Result<(), String>,
}

macro_rules! interpreter {
    ($module:ident, $name:expr, $value:literal) => {
        #[path = "../../../../examples/interpreter"]
        mod $module {
            mod builtins;
            mod list;
            mod machine;
            #[path = $value]
            mod value;

            pub const INTERPRETER: super::Interpreter =
                super::Interpreter { name: $name, value_bytes: size_of::<value::Word>(), run: machine::run };
        }
    };
}
interpreter!(by_hand, crate::BY_HAND, "../../benches/pointers/src/interpreter/by_hand.rs");
interpreter!(thin, crate::THIN, "value.rs");
interpreter!(plain, crate::PLAIN, "../../benches/pointers/src/interpreter/plain.rs");
interpreter!(paired, "`Thin`, `match` on a pair", "../../benches/pointers/src/interpreter/paired.rs");

pub const INTERPRETERS: [Interpreter; 4] =
    [by_hand::INTERPRETER, thin::INTERPRETER, plain::INTERPRETER, paired::INTERPRETER];

impl Interpreter {
    pub fn output(&self, program: &Program) -> Vec<u8> {
        let mut output = Vec::new();
        (self.run)(program, &mut output).expect("the program has no error");
        output
    }
}

pub fn calls() -> Program {
    compiled(include_str!("../../programs/calls.lisp"))
}

pub fn floats() -> Program {
    compiled(include_str!("../../programs/floats.lisp"))
}

pub fn lists(rows: usize) -> Program {
    compiled(&format!("(set rows {rows}) {}", include_str!("../../programs/lists.lisp")))
}

/// A program on which all the interpreters agree.
fn compiled(source: &str) -> Program {
    let program = compile(source).expect("the program compiles");
    let expected = plain::INTERPRETER.output(&program);
    for interpreter in &INTERPRETERS {
        let agrees = !expected.is_empty() && interpreter.output(&program) == expected;
        assert!(agrees, "{} prints another result", interpreter.name);
    }
    program
}
