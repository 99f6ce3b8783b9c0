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
    ($module:ident, $name:path, $value:literal) => {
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

pub const INTERPRETERS: [Interpreter; 3] = [by_hand::INTERPRETER, thin::INTERPRETER, plain::INTERPRETER];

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
    let [by_hand, thin, plain] = INTERPRETERS.map(|interpreter| interpreter.output(&program));
    assert!(
        !plain.is_empty() && by_hand == plain && thin == plain,
        "the interpreters print different results"
    );
    program
}
