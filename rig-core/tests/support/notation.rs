//! Terms from text, and programs run through the checker.

use super::{checked, leaf};
use rig_rep_core::model::{Base, Checked, Definitions, Label, Num, Opaque, Prog, Term};

/// The paper's running example, with its names.
pub const SETTINGS: &str = "Sum(Set1 = Prod(flag_a: bool, size: i32, flag_b: bool, payload: f32), \
                                Set2 = Prod(payload: f32, size: i64, flag_a: bool))";

/// A term as it prints, where `x: A` is a field and `X = A` a variant.
pub fn term(text: &str) -> Term {
    let spaced: String =
        text.chars().map(|c| if "()[],;:=+*".contains(c) { format!(" {c} ") } else { c.into() }).collect();
    let mut words = Words(spaced.split_whitespace().rev().collect());
    let term = words.labelled();
    assert!(words.0.is_empty(), "{text} goes on after {term}");
    term
}

/// What is left to read, last word first.
struct Words<'a>(Vec<&'a str>);

impl<'a> Words<'a> {
    fn eat(&mut self, word: &str) -> bool {
        self.0.last() == Some(&word) && self.0.pop().is_some()
    }

    fn name_before(&mut self, sign: &str) -> Option<&'a str> {
        let [.., second, name] = self.0[..] else { return None };
        (second == sign).then(|| self.0.truncate(self.0.len() - 2)).map(|()| name)
    }

    fn labelled(&mut self) -> Term {
        let variant = self.name_before("=").map(Into::into);
        let field = self.name_before(":").map(Into::into);
        let mut sum = self.product();
        while self.eat("+") {
            sum = sum + self.product();
        }
        sum.labelled(Label { field, variant })
    }

    fn product(&mut self) -> Term {
        let mut product = self.operand();
        while self.eat("*") {
            product = product * self.operand();
        }
        product
    }

    fn list(&mut self) -> Vec<Term> {
        let mut all = Vec::new();
        while !self.eat(")") {
            all.push(self.labelled());
            self.eat(",");
        }
        all
    }

    fn operand(&mut self) -> Term {
        match self.0.pop().unwrap() {
            "0" => Term::zero(),
            "1" => Term::one(),
            "(" => self.list().remove(0),
            "Sum" if self.eat("(") => Term::sum(self.list()),
            "Prod" if self.eat("(") => Term::prod(self.list()),
            "[" => {
                let element = self.labelled();
                let _ = self.eat(";");
                let len = self.0.pop().unwrap();
                let _ = self.eat("]");
                element.array(len.parse::<u128>().map_or_else(|_| Num::constant(Opaque::new(len)), Num::from))
            }
            name => Base::named(name).map_or_else(|| leaf(name), Term::from),
        }
    }
}

/// Runs a program that must succeed, and has the checker confirm where it leads.
pub fn run_with(program: &Prog, source: &Term, definitions: &Definitions) -> Checked {
    let rep = program.run(source, definitions).unwrap_or_else(|error| panic!("{error}\nfrom {source}"));
    let checked = checked(source, rep.derivation());
    assert_eq!(checked.target(), rep.target(), "from {source} by {}", rep.derivation());
    checked
}

pub fn run(program: &Prog, source: &Term) -> Checked {
    run_with(program, source, &Definitions::default())
}

/// The message of a program that must fail.
pub fn refusal(program: &Prog, source: &Term) -> String {
    match program.run(source, &Definitions::default()) {
        Ok(rep) => panic!("{source} went to {} by {}", rep.target(), rep.derivation()),
        Err(error) => error.to_string(),
    }
}

/// Runs `test` on a stack as large as the compiler gives a macro.
pub fn on_macro_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(8 << 20).spawn(test).unwrap().join().unwrap();
}
