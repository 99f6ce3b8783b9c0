//! Expressions, as Rust and as the model's.

use rig_rep_core::model::Opaque;
use rig_rep_core::model::sigma::{Expr, Operator};

/// Tells a field from the others while their order still changes.
pub type Id = usize;

#[derive(Clone)]
pub enum Formula {
    Literal(i128),
    /// A constant, a variant or a parameter.
    Constant(&'static str),
    Parameter(&'static str),
    /// The first field of a variant that keeps its tag.
    Raw,
    Field(Id),
    /// The prefix of its own field.
    Prefix,
    /// Rust code, where `$` is the field.
    Code(&'static str, Id),
    Not(Box<Formula>),
    Cast(Box<Formula>, &'static str),
    /// A method of integers, on an operation.
    Method(Box<Formula>, &'static str, Operator, Box<Formula>),
    Binary(Box<Formula>, &'static str, Box<Formula>),
}

/// Rust's operators, from the tightest binding to the loosest.
const LEVELS: [&[(&str, Operator)]; 9] = {
    use Operator::*;
    [
        &[("*", Mul), ("/", Div), ("%", Rem)],
        &[("+", Add), ("-", Sub)],
        &[("<<", Shl), (">>", Shr)],
        &[("&", BitAnd)],
        &[("^", BitXor)],
        &[("|", BitOr)],
        &[("==", Eq), ("!=", Ne), ("<", Lt), ("<=", Le), (">", Gt), (">=", Ge)],
        &[("&&", And)],
        &[("||", Or)],
    ]
};

/// How loosely a sign binds, and its operator.
pub fn operator(sign: &str) -> (usize, Operator) {
    let find = |(level, all): (usize, &&[(&str, Operator)])| {
        Some((level, all.iter().find(|(listed, _)| *listed == sign)?.1))
    };
    LEVELS.iter().enumerate().find_map(find).expect("it is one of Rust's operators")
}

impl From<i128> for Formula {
    fn from(number: i128) -> Self {
        Self::Literal(number)
    }
}

impl Formula {
    pub fn op(self, sign: &'static str, right: impl Into<Self>) -> Self {
        Self::Binary(self.into(), sign, right.into().into())
    }

    pub fn cast(self, ty: &'static str) -> Self {
        Self::Cast(self.into(), ty)
    }

    /// Whether it names this field.
    pub fn names(&self, field: Id) -> bool {
        self.expr(1, &|id| id).reads(field)
    }

    /// As Rust, with no more brackets than it needs. `name` is asked for fields, the prefix and the raw tag.
    pub fn text(&self, name: &dyn Fn(&Self) -> String) -> String {
        let operand = |operand: &Self, limit: usize| match operand {
            Self::Binary(_, sign, _) if operator(sign).0 >= limit => format!("({})", operand.text(name)),
            _ => operand.text(name),
        };
        match self {
            Self::Literal(number) => number.to_string(),
            Self::Constant(text) | Self::Parameter(text) => (*text).into(),
            Self::Raw | Self::Field(_) | Self::Prefix => name(self),
            Self::Code(code, field) => code.replace('$', &name(&Self::Field(*field))),
            Self::Not(inner) => format!("!{}", operand(inner, 0)),
            Self::Cast(inner, ty) => format!("({} as {ty})", operand(inner, 0)),
            Self::Method(receiver, method, _, argument) => {
                format!("({}).{method}({})", receiver.text(name), argument.text(name))
            }
            Self::Binary(left, sign, right) => {
                let level = operator(sign).0;
                format!("{} {sign} {}", operand(left, level + 1), operand(right, level))
            }
        }
    }

    /// As the model's, in the binder at `place`.
    pub fn expr(&self, place: usize, binder: &dyn Fn(Id) -> usize) -> Expr {
        match self {
            Self::Literal(number) => (*number).into(),
            Self::Constant(name) => Expr::Constant(Opaque::new(name)),
            Self::Parameter(name) => Expr::External(Opaque::new(name), Vec::new()),
            Self::Raw => Expr::External(Opaque::new("raw"), Vec::new()),
            Self::Field(field) => Expr::field(binder(*field)),
            Self::Prefix => Expr::field(place - 1),
            Self::Code(code, field) => Expr::External(Opaque::new(code), vec![Expr::field(binder(*field))]),
            Self::Not(inner) => Expr::Not(inner.expr(place, binder).into(), None),
            Self::Cast(inner, ty) => inner.expr(place, binder).cast(ty),
            Self::Method(receiver, _, operator, argument) => {
                receiver.expr(place, binder).with(*operator, argument.expr(place, binder))
            }
            Self::Binary(left, sign, right) => {
                left.expr(place, binder).with(operator(sign).1, right.expr(place, binder))
            }
        }
    }
}
