//! One random expression, in its two spellings.

use super::super::formula::operator;
use super::fields::FieldKind;
use fastrand::Rng;

const ARITHMETIC: [&str; 10] = ["*", "/", "%", "+", "-", "<<", ">>", "&", "^", "|"];
const COMPARISONS: [&str; 6] = ["==", "!=", "<", "<=", ">", ">="];
const METHODS: [&str; 5] = ["min", "max", "pow", "div_ceil", "next_multiple_of"];
const CASTS: [&str; 10] = ["u8", "i8", "u16", "i32", "u32", "u64", "usize", "i64", "u128", "Small"];

/// As an attribute and as a Rust integer.
const CONSTANTS: [(&str, &str); 10] = [
    ("BYTE", "BYTE"),
    ("MINUS", "MINUS"),
    ("HUGE", "HUGE"),
    ("size_of::<u32>()", "size_of::<u32>()"),
    ("ON", "ON.to_bits()"),
    ("Op::B", "Op::B.to_bits()"),
    ("(Op::B as u8)", "Op::B as u8"),
    ("(Plain::Nine as usize)", "Plain::Nine as usize"),
    ("b'a'", "b'a'"),
    ("0x1_0u16", "0x1_0u16"),
];

#[derive(Clone)]
pub struct Term {
    /// In the attribute.
    pub written: String,
    /// As plain Rust, whose numbers are `Wide`.
    pub plain: String,
    /// How loosely its outermost operator binds, if it has one.
    level: Option<usize>,
    /// If it is a `!` on a number: that number, as plain Rust.
    complemented: Option<String>,
}

fn term(written: String, plain: String) -> Term {
    Term { written, plain, level: None, complemented: None }
}

impl Term {
    /// In brackets, if it binds as loosely as `limit`.
    fn within(self, limit: usize) -> Self {
        match self.level {
            Some(level) if level >= limit => term(format!("({})", self.written), format!("({})", self.plain)),
            _ => self,
        }
    }

    fn op(self, sign: &str, right: Self) -> Self {
        let (level, operator) = operator(sign);
        let mut left = self.within(if operator.is_comparison() { level } else { level + 1 });
        let mut right = right.within(level);
        // Beside `&`, a `!` clears bits in any width.
        if let Some(cleared) = [&mut right, &mut left].into_iter().find(|side| side.complemented.is_some()) {
            if sign == "&" {
                cleared.plain = format!("!({})", cleared.complemented.as_deref().unwrap_or_default());
            }
        }
        let written = format!("{} {sign} {}", left.written, right.written);
        Self { level: Some(level), ..term(written, format!("{} {sign} {}", left.plain, right.plain)) }
    }

    fn cast(self, ty: &str) -> Self {
        let is_checked = !["u64", "usize", "i64", "u128"].contains(&ty);
        let plain = if is_checked {
            format!("wide(({}).to::<{ty}>())", self.plain)
        } else {
            format!("({})", self.plain)
        };
        term(format!("({} as {ty})", self.within(0).written), plain)
    }
}

pub struct Writer<'a> {
    pub rng: &'a mut Rng,
    pub kinds: &'a [&'a FieldKind],
    /// The parts that a macro is given.
    pub fragments: Vec<String>,
}

impl<'a> Writer<'a> {
    fn pick<T: Copy>(&mut self, all: &[T]) -> T {
        all[self.rng.usize(..all.len())]
    }

    /// The kind of a field, and what spells that kind's code for it.
    fn field(&mut self) -> (&'a FieldKind, impl Fn(&str) -> String + use<>) {
        let index = self.rng.usize(..self.kinds.len());
        (self.kinds[index], move |code: &str| code.replace('@', &format!("f{index}")))
    }

    fn variable(&mut self) -> Term {
        let (kind, spell) = self.field();
        let operand = spell(kind.operand);
        let integer = spell(kind.integer);
        match self.rng.usize(..12) {
            0 => term("p".into(), "wide(p)".into()),
            1 => term(
                format!("({operand} as i64)"),
                format!("wide({})", spell(kind.cast.unwrap_or(kind.integer))),
            ),
            2 => {
                let complement = term(format!("!{operand}"), format!("wide(!{integer})"));
                Term { complemented: Some(format!("wide({integer})")), ..complement }
            }
            _ => term(operand, format!("wide({integer})")),
        }
    }

    fn constant(&mut self) -> Term {
        let literal = self.pick(&["0", "1", "1", "2", "2", "3", "4", "7", "8", "-1", "0xff", "1000", "130"]);
        let (written, integer) =
            if self.rng.u8(..4) == 0 { self.pick(&CONSTANTS) } else { (literal, literal) };
        term(written.into(), format!("wide({integer})"))
    }

    fn number(&mut self, depth: usize) -> Term {
        if self.rng.bool() { self.constant() } else { self.varying(depth) }
    }

    /// A number that depends on a field or a parameter.
    pub fn varying(&mut self, depth: usize) -> Term {
        let Some(depth) = depth.checked_sub(self.rng.usize(1..=2)) else { return self.variable() };
        // A cast of an enum is its discriminant, so what is cast here is always an operation.
        let inner = self.operation(depth);
        let Term { written, plain, .. } = &inner;
        match self.rng.usize(..18) {
            0 | 1 => inner.cast(self.pick(&CASTS)),
            2 => {
                let ty = self.pick(&CASTS);
                let complement =
                    term(format!("!(({written}) as {ty})"), format!("wide(!({plain}).to::<{ty}>())"));
                Term { complemented: Some(inner.cast(ty).plain), ..complement }
            }
            3 => term(format!("-({written})"), format!("(wide(0) - ({plain}))")),
            4 | 5 => {
                let method = self.pick(&METHODS);
                let argument = self.number(depth);
                term(
                    format!("({written}).{method}({})", argument.written),
                    format!("({plain}).{method}({})", argument.plain),
                )
            }
            6 => term(format!("({written}).abs()"), format!("({plain}).abs()")),
            7 => term(format!("twice(({written}) as u8)"), format!("wide(twice(({plain}).to()))")),
            8 => term(
                format!("(({written}) as u16).count_ones()"),
                format!("wide(({plain}).to::<u16>().count_ones())"),
            ),
            9 => term(
                format!("TABLE[({written}) as usize]"),
                format!("wide(*known(TABLE.get(({plain}).to::<usize>())))"),
            ),
            10 => {
                let condition = self.condition(depth);
                term(format!("(({}) as u8)", condition.written), format!("wide({})", condition.plain))
            }
            11 | 12 => self.fragment(inner),
            _ => inner,
        }
    }

    fn operation(&mut self, depth: usize) -> Term {
        let varying = self.varying(depth);
        let sign = self.pick(&ARITHMETIC);
        let other = match self.rng.u8(..8) {
            0 if sign == "&" && varying.complemented.is_none() => {
                Term { complemented: Some("wide(3)".into()), ..term("!3".into(), String::new()) }
            }
            _ => self.number(depth),
        };
        if self.rng.u8(..4) == 0 { other.op(sign, varying) } else { varying.op(sign, other) }
    }

    /// The same term as a `macro_rules!` fragment, which needs no brackets, unless it has one inside.
    fn fragment(&mut self, inner: Term) -> Term {
        if inner.written.contains('$') {
            return inner;
        }
        self.fragments.push(inner.written);
        term(format!("$e{}", self.fragments.len() - 1), format!("({})", inner.plain))
    }

    pub fn condition(&mut self, depth: usize) -> Term {
        let sign = self.pick(&COMPARISONS);
        let (kind, spell) = self.field();
        match (self.rng.usize(..8), depth.checked_sub(1)) {
            (0, Some(depth)) => {
                let inner = self.condition(depth);
                term(format!("!({})", inner.written), format!("!({})", inner.plain))
            }
            (1 | 2, Some(depth)) => {
                let sign = self.pick(&["&&", "||"]);
                self.condition(depth).op(sign, self.condition(depth))
            }
            (3..=5, _) if !kind.constants.is_empty() => {
                let constant = self.pick(kind.constants);
                let mut sides = [spell(kind.operand), constant.into()];
                self.rng.shuffle(&mut sides);
                let [left, right] = sides.map(|side| term(side.clone(), side));
                left.op(sign, right)
            }
            (3, _) if kind.ty == "bool" => term(spell("!@"), spell("!@")),
            // Two values of one type would compare as that type does.
            _ => self.operation(depth.saturating_sub(1)).op(sign, self.number(depth.saturating_sub(1))),
        }
    }
}
