//! From forms to instructions.

use crate::program::{Literal, Op, Program};
use crate::read::{Content, Form, read};
use std::collections::HashMap;

/// Each built-in function, with how many arguments it takes.
const BUILTINS: [(&str, usize, Op); 10] = [
    ("+", 2, Op::Add),
    ("-", 2, Op::Subtract),
    ("*", 2, Op::Multiply),
    ("/", 2, Op::Divide),
    ("<", 2, Op::Less),
    ("=", 2, Op::Equal),
    ("join", 2, Op::Join),
    ("at", 2, Op::At),
    ("len", 1, Op::Len),
    ("print", 1, Op::Print),
];

/// How each form that is no function is written.
const SPECIAL_FORMS: [(&str, &str); 7] = [
    ("define", "(define (name parameter..) form..)"),
    ("set", "(set name value)"),
    ("push", "(push name item)"),
    ("if", "(if test then else)"),
    ("while", "(while test form..)"),
    ("do", "(do form..)"),
    ("list", "(list item..)"),
];

pub fn compile(source: &str) -> Result<Program, String> {
    let mut compiler = Compiler::default();
    for (name, arguments, op) in BUILTINS {
        compiler.functions.insert(name, (arguments, op));
    }
    for form in &read(source)? {
        compiler.form(form, Use::Effect)?;
    }
    Ok(Program { variables: compiler.variables.len(), ..compiler.program })
}

/// What a form is run for.
#[derive(Clone, Copy, PartialEq)]
enum Use {
    Value,
    Effect,
}

#[derive(Default)]
struct Compiler<'a> {
    program: Program,
    /// How many arguments each takes, and the op that calls it.
    functions: HashMap<&'a str, (usize, Op)>,
    /// The numbers of the variables of the function at hand.
    variables: HashMap<&'a str, usize>,
}

impl<'a> Compiler<'a> {
    fn form(&mut self, form: &Form<'a>, wanted: Use) -> Result<(), String> {
        let line = form.line;
        let op = match &form.content {
            Content::Literal(literal) => self.literal(literal.clone()),
            Content::Name(name) => Op::Load(self.variable(name, line)?),
            Content::Forms(forms) => match &forms[..] {
                [Form { content: Content::Name(name), .. }, arguments @ ..] => {
                    let given = self.call(name, arguments, line, wanted)?;
                    self.convert(given, wanted, line);
                    return Ok(());
                }
                _ => return Err(format!("line {line}: a form must start with a name")),
            },
        };
        self.emit(op, line);
        self.convert(Use::Value, wanted, line);
        Ok(())
    }

    /// Compiles `(name arguments..)`, and says whether that leaves a value.
    fn call(&mut self, name: &str, arguments: &[Form<'a>], line: usize, wanted: Use) -> Result<Use, String> {
        match (name, arguments) {
            ("define", [Form { content: Content::Forms(head), .. }, body @ ..]) => {
                self.define(head, body, line)?
            }
            ("set", [Form { content: Content::Name(name), .. }, value]) => {
                self.form(value, Use::Value)?;
                let unused = self.variables.len();
                let variable = *self.variables.entry(name).or_insert(unused);
                self.emit(Op::Store(variable), line);
            }
            ("push", [Form { content: Content::Name(name), .. }, item]) => {
                self.form(item, Use::Value)?;
                self.emit(Op::Push(self.variable(name, line)?), line);
            }
            ("while", [test, body @ ..]) => self.repeat(test, body, line)?,
            ("if", [test, then, otherwise]) => {
                return self.choose(test, [then, otherwise], wanted).map(|()| wanted);
            }
            ("do", body) => return self.sequence(body, line, wanted).map(|()| wanted),
            _ => {
                let op = self.function(name, arguments.len(), line)?;
                for argument in arguments {
                    self.form(argument, Use::Value)?;
                }
                self.emit(op, line);
                return Ok(Use::Value);
            }
        }
        Ok(Use::Effect)
    }

    fn define(&mut self, head: &[Form<'a>], body: &[Form<'a>], line: usize) -> Result<(), String> {
        let as_name =
            |form: &Form<'a>| if let Content::Name(name) = form.content { Some(name) } else { None };
        let names: Option<Vec<_>> = head.iter().map(as_name).collect();
        let Some([name, parameters @ ..]) = names.as_deref() else {
            return Err(format!("line {line}: a function and its parameters must be names"));
        };
        let variables: HashMap<_, _> = parameters.iter().copied().zip(0..).collect();
        if variables.len() < parameters.len() {
            return Err(format!("line {line}: two parameters of `{name}` have one name"));
        }

        let skip = self.emit(Op::Jump(0), line);
        let start = self.emit(Op::Enter { variables: 0 }, line);
        let arguments = parameters.len();
        self.functions.insert(name, (arguments, Op::Call { start, arguments }));

        let outer = std::mem::replace(&mut self.variables, variables);
        self.sequence(body, line, Use::Value)?;
        self.emit(Op::Return, line);
        self.program.ops[start] = Op::Enter { variables: self.variables.len() };
        self.program.ops[skip] = Op::Jump(self.program.ops.len());
        self.variables = outer;
        Ok(())
    }

    fn repeat(&mut self, test: &Form<'a>, body: &[Form<'a>], line: usize) -> Result<(), String> {
        let start = self.program.ops.len();
        self.form(test, Use::Value)?;
        let exit = self.emit(Op::JumpUnless(0), line);
        self.sequence(body, line, Use::Effect)?;
        self.emit(Op::Jump(start), line);
        self.program.ops[exit] = Op::JumpUnless(self.program.ops.len());
        Ok(())
    }

    fn choose(
        &mut self,
        test: &Form<'a>,
        [then, otherwise]: [&Form<'a>; 2],
        wanted: Use,
    ) -> Result<(), String> {
        self.form(test, Use::Value)?;
        let to_otherwise = self.emit(Op::JumpUnless(0), test.line);
        self.form(then, wanted)?;
        let to_end = self.emit(Op::Jump(0), test.line);
        self.program.ops[to_otherwise] = Op::JumpUnless(self.program.ops.len());
        self.form(otherwise, wanted)?;
        self.program.ops[to_end] = Op::Jump(self.program.ops.len());
        Ok(())
    }

    /// The value of several forms is that of the last.
    fn sequence(&mut self, forms: &[Form<'a>], line: usize, wanted: Use) -> Result<(), String> {
        let Some((last, earlier)) = forms.split_last() else {
            self.convert(Use::Effect, wanted, line);
            return Ok(());
        };
        for form in earlier {
            self.form(form, Use::Effect)?;
        }
        self.form(last, wanted)
    }

    /// Discards a value that is not wanted, or gives `nil` for one that is missing.
    fn convert(&mut self, given: Use, wanted: Use, line: usize) {
        if given != wanted {
            let op = if wanted == Use::Value { self.literal(Literal::Nil) } else { Op::Discard };
            self.emit(op, line);
        }
    }

    fn function(&self, name: &str, arguments: usize, line: usize) -> Result<Op, String> {
        let special = SPECIAL_FORMS.iter().find(|(special, _)| *special == name);
        match (special, self.functions.get(name)) {
            (Some(("list", _)), _) => Ok(Op::List(arguments)),
            (Some((_, spelling)), _) => Err(format!("line {line}: `{name}` is written `{spelling}`")),
            (None, Some(&(takes, op))) if takes == arguments => Ok(op),
            (None, Some((takes, _))) => {
                Err(format!("line {line}: `{name}` is given {arguments} arguments, but takes {takes}"))
            }
            (None, None) => Err(format!("line {line}: no function `{name}` has been defined")),
        }
    }

    fn variable(&self, name: &str, line: usize) -> Result<usize, String> {
        let variable = self.variables.get(name).copied();
        variable.ok_or_else(|| format!("line {line}: no variable `{name}` has been set in this function"))
    }

    fn literal(&mut self, literal: Literal) -> Op {
        self.program.literals.push(literal);
        Op::Literal(self.program.literals.len() - 1)
    }

    /// Gives the op's index.
    fn emit(&mut self, op: Op, line: usize) -> usize {
        self.program.ops.push(op);
        self.program.lines.push(line);
        self.program.ops.len() - 1
    }
}
