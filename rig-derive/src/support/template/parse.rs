//! Reads the text of a template, once.

use super::lexer::{Lexeme, Lexer};
use proc_macro2::{Delimiter, Spacing};
use rig_rep_core::model::light::Map;
use std::cell::RefCell;
use std::rc::Rc;

/// One token tree of a template, or a hole. The compiler's own tokens last only for one call of a macro.
pub enum Element {
    Word(&'static str),
    RawWord(&'static str),
    Punct(char, Spacing),
    /// Most literals are one digit, and need no parsing.
    Digit(u8),
    Literal(&'static str),
    Group(Delimiter, Vec<Element>),
    /// A `#name` or a whole repetition, by its place among the holes.
    Hole(usize),
}

thread_local! {
    /// The templates that have been read, by the address and the length of their text.
    static PARSED: RefCell<Map<u128, Rc<Vec<Element>>>> = RefCell::default();
}

pub fn parsed(template: &'static str) -> Rc<Vec<Element>> {
    let key = (template.as_ptr() as u128) << 64 | template.len() as u128;
    let parse = |_: &_| Rc::new(Parser { lexer: Lexer::new(template), holes: 0 }.elements());
    PARSED.with(|parsed| parsed.borrow_mut().get_or_make(key, parse).clone())
}

struct Parser {
    lexer: Lexer,
    /// How many it has passed.
    holes: usize,
}

impl Parser {
    /// All up to the end of the template, or of the group that it is in.
    fn elements(&mut self) -> Vec<Element> {
        let mut elements = Vec::new();
        loop {
            let element = match self.lexer.next() {
                (Lexeme::Close | Lexeme::End, _) => return elements,
                (Lexeme::Open, "(") => Element::Group(Delimiter::Parenthesis, self.elements()),
                (Lexeme::Open, "[") => Element::Group(Delimiter::Bracket, self.elements()),
                (Lexeme::Open, _) => Element::Group(Delimiter::Brace, self.elements()),
                (Lexeme::Word, word) => Element::Word(word),
                (Lexeme::RawWord, word) => Element::RawWord(&word[2..]),
                (Lexeme::Lifetime, lifetime) => {
                    elements.push(Element::Punct('\'', Spacing::Joint));
                    Element::Word(&lifetime[1..])
                }
                (Lexeme::Literal, literal) => match literal.as_bytes() {
                    [digit] => Element::Digit(digit - b'0'),
                    _ => Element::Literal(literal),
                },
                (Lexeme::Sign, "#") if self.skip_hole() => {
                    self.holes += 1;
                    Element::Hole(self.holes - 1)
                }
                (Lexeme::Sign, sign) => {
                    let [joined @ .., last] = sign.as_bytes() else { continue };
                    for byte in joined {
                        elements.push(Element::Punct(*byte as char, Spacing::Joint));
                    }
                    Element::Punct(*last as char, Spacing::Alone)
                }
            };
            elements.push(element);
        }
    }

    /// After a `#`, passes the rest of the hole that it starts, and says whether it starts one.
    fn skip_hole(&mut self) -> bool {
        let mut ahead = Self { lexer: self.lexer, holes: 0 };
        let is_hole = match ahead.lexer.next() {
            (Lexeme::Word | Lexeme::RawWord, name) => name != "_",
            (Lexeme::Open, "(") => {
                ahead.elements();
                // The star may come after a separator.
                ahead.lexer.next().1 == "*" || ahead.lexer.next().1 == "*"
            }
            _ => false,
        };
        if is_hole {
            self.lexer = ahead.lexer;
        }
        is_hole
    }
}
