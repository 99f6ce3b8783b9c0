//! From text to forms in parentheses.

use crate::program::Literal;

/// Reading and compiling recurse, so forms nest no deeper than this.
const MAX_DEPTH: usize = 200;

pub struct Form<'a> {
    pub line: usize,
    pub content: Content<'a>,
}

pub enum Content<'a> {
    Literal(Literal),
    Name(&'a str),
    Forms(Vec<Form<'a>>),
}

/// The forms of a program. A comment goes from `;` to the end of its line.
pub fn read(source: &str) -> Result<Vec<Form<'_>>, String> {
    let mut reader = Reader { rest: source.trim_start_matches('\u{feff}'), line: 1 };
    let forms = reader.forms(0)?;
    if reader.rest.is_empty() {
        Ok(forms)
    } else {
        Err(format!("line {}: this `)` closes nothing", reader.line))
    }
}

struct Reader<'a> {
    rest: &'a str,
    line: usize,
}

impl<'a> Reader<'a> {
    /// Reads up to a `)` or the end.
    fn forms(&mut self, depth: usize) -> Result<Vec<Form<'a>>, String> {
        let mut forms = Vec::new();
        loop {
            self.take_while(char::is_whitespace);
            let line = self.line;
            let content = match self.rest.chars().next() {
                None | Some(')') => return Ok(forms),
                Some(';') => {
                    self.take_while(|letter| letter != '\n' && letter != '\r');
                    continue;
                }
                Some('(') if depth == MAX_DEPTH => {
                    return Err(format!("line {line}: forms nest more than {MAX_DEPTH} deep"));
                }
                Some('(') => Content::Forms(self.enclosed('(', ')', |reader| reader.forms(depth + 1))?),
                Some('"') => {
                    let text =
                        self.enclosed('"', '"', |reader| Ok(reader.take_while(|letter| letter != '"')))?;
                    Content::Literal(Literal::Text(text.into()))
                }
                Some(_) => {
                    atom(self.take_while(|letter| !letter.is_whitespace() && !"();\"".contains(letter)))
                }
            };
            forms.push(Form { line, content });
        }
    }

    fn enclosed<T>(
        &mut self,
        open: char,
        close: char,
        inside: impl FnOnce(&mut Self) -> Result<T, String>,
    ) -> Result<T, String> {
        let line = self.line;
        self.rest = &self.rest[open.len_utf8()..];
        let content = inside(self)?;
        let after = self.rest.strip_prefix(close);
        self.rest = after.ok_or_else(|| format!("line {line}: this `{open}` is never closed"))?;
        Ok(content)
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let end = self.rest.find(|letter| !belongs(letter)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(end);
        self.rest = rest;
        self.line += taken.matches('\n').count();
        taken
    }
}

fn atom(word: &str) -> Content<'_> {
    // Rust would also read `inf` and `nan` as numbers.
    let has_digit = word.contains(|letter: char| letter.is_ascii_digit());
    Content::Literal(match (word, word.parse(), word.parse()) {
        ("nil", ..) => Literal::Nil,
        ("true" | "false", ..) => Literal::Bool(word == "true"),
        (_, Ok(int), _) => Literal::Int(int),
        (_, _, Ok(float)) if has_digit => Literal::Float(float),
        _ => return Content::Name(word),
    })
}
