//! A stack machine that runs compiled programs.

use super::builtins::{self, Shown, arithmetic};
use super::value::{Value, Word, is_true};
use crate::program::{Literal, Op, Program};
use std::io::Write;
use std::rc::Rc;

const MAX_CALLS: usize = 100_000;

/// Where a function that is waiting for a call goes on.
struct Frame {
    next: usize,
    /// Where its variables start on the stack.
    base: usize,
}

/// Runs the program, which prints to `out`. An error names its line.
pub fn run(program: &Program, out: &mut dyn Write) -> Result<(), String> {
    let constants: Vec<Word> = program.literals.iter().map(constant).collect();
    let mut stack = Stack(vec![Word::new(Value::Nil); program.variables]);
    let mut callers = Vec::new();
    let mut frame = Frame { next: 0, base: 0 };

    while let Some(&op) = program.ops.get(frame.next) {
        let index = frame.next;
        frame.next += 1;
        step(op, &constants, &mut stack, &mut frame, &mut callers, out)
            .map_err(|error| format!("line {}: {error}", program.lines[index]))?;
    }
    Ok(())
}

fn constant(literal: &Literal) -> Word {
    Word::new(match literal {
        Literal::Nil => Value::Nil,
        Literal::Bool(bool) => Value::Bool(*bool),
        Literal::Int(int) => Value::Int(*int),
        Literal::Float(float) => Value::Float((*float).into()),
        Literal::Text(text) => Value::Text(Rc::new(text.clone())),
    })
}

#[inline(always)]
fn step(
    op: Op,
    constants: &[Word],
    stack: &mut Stack,
    frame: &mut Frame,
    callers: &mut Vec<Frame>,
    out: &mut dyn Write,
) -> Result<(), String> {
    let result = match op {
        Op::Literal(index) => constants[index].clone(),
        Op::Load(variable) => stack.0[frame.base + variable].clone(),
        Op::Add => stack.binary(|left, right| arithmetic(left, right, i32::checked_add, |a, b| a + b))?,
        Op::Subtract => {
            stack.binary(|left, right| arithmetic(left, right, i32::checked_sub, |a, b| a - b))?
        }
        Op::Multiply => {
            stack.binary(|left, right| arithmetic(left, right, i32::checked_mul, |a, b| a * b))?
        }
        Op::Divide => stack.binary(|left, right| arithmetic(left, right, |_, _| None, |a, b| a / b))?,
        Op::Less => stack.binary(builtins::less)?,
        Op::Equal => Word::new(Value::Bool(stack.binary(builtins::are_equal))),
        Op::Join => stack.binary(builtins::join),
        Op::At => stack.binary(builtins::at)?,
        Op::Len => builtins::len(&stack.pop())?,
        Op::List(len) => builtins::list(stack.0.drain(stack.0.len() - len..))?,
        Op::Print => {
            writeln!(out, "{}", Shown(&stack.pop())).map_err(|error| format!("cannot print: {error}"))?;
            Word::new(Value::Nil)
        }
        Op::Return => {
            let result = stack.pop();
            stack.0.truncate(frame.base);
            *frame = callers.pop().expect("only a function returns");
            result
        }
        Op::Call { start, arguments } => {
            if callers.len() == MAX_CALLS {
                return Err(format!("calls nest more than {MAX_CALLS} deep"));
            }
            let callee = Frame { next: start, base: stack.0.len() - arguments };
            callers.push(std::mem::replace(frame, callee));
            return Ok(());
        }
        Op::Enter { variables } => {
            stack.0.resize_with(frame.base + variables, || Word::new(Value::Nil));
            return Ok(());
        }
        Op::Store(variable) => {
            stack.0[frame.base + variable] = stack.pop();
            return Ok(());
        }
        Op::Push(variable) => {
            let item = stack.pop();
            return builtins::push(&mut stack.0[frame.base + variable], item);
        }
        Op::Discard => {
            stack.pop();
            return Ok(());
        }
        Op::Jump(target) => {
            frame.next = target;
            return Ok(());
        }
        Op::JumpUnless(target) => {
            if !is_true(&stack.pop()) {
                frame.next = target;
            }
            return Ok(());
        }
    };
    stack.0.push(result);
    Ok(())
}

/// The variables and the operands of every function that is running.
struct Stack(Vec<Word>);

impl Stack {
    #[inline(always)]
    fn pop(&mut self) -> Word {
        self.0.pop().expect("the compiler pushes each operand")
    }

    #[inline(always)]
    fn binary<R>(&mut self, operation: impl FnOnce(&Word, &Word) -> R) -> R {
        let right = self.pop();
        let left = self.pop();
        operation(&left, &right)
    }
}
