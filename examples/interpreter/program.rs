//! A compiled program.

#[derive(Default)]
pub struct Program {
    pub ops: Vec<Op>,
    /// The line of the source that each op comes from.
    pub lines: Vec<usize>,
    pub literals: Vec<Literal>,
    /// How many variables there are outside all functions.
    pub variables: usize,
}

#[derive(Clone)]
pub enum Literal {
    Nil,
    Bool(bool),
    Int(i32),
    Float(f64),
    Text(String),
}

/// An instruction. It takes its operands from the stack, and leaves its result there if it has one.
#[derive(Clone, Copy)]
pub enum Op {
    Literal(usize),
    Load(usize),
    Add,
    Subtract,
    Multiply,
    Divide,
    Less,
    Equal,
    Join,
    At,
    Len,
    /// Makes a list of so many operands.
    List(usize),
    Print,
    Return,
    /// The arguments become the function's first variables.
    Call {
        start: usize,
        arguments: usize,
    },
    Enter {
        variables: usize,
    },
    Store(usize),
    /// Appends to the list in this variable.
    Push(usize),
    Discard,
    Jump(usize),
    JumpUnless(usize),
}
