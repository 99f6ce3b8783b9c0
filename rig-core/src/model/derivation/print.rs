//! Derivations in the syntax of `via`.

use super::{Axiom, Derivation, Operator, Rule};
use crate::Endian;
use core::fmt::{self, Formatter};

/// How tightly the operator around a derivation binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Chain,
    Add,
    Mul,
    Operand,
}

/// The syntax of `via`, where `*` binds tighter than `+`, and `+` than `>>`. An axiom's argument is
/// written only where it is used right to left, since otherwise the term tells it.
impl fmt::Display for Derivation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write(self, f, Binding::Chain, false)
    }
}

fn write(derivation: &Derivation, f: &mut Formatter<'_>, around: Binding, reversed: bool) -> fmt::Result {
    let (binding, sign, tighter, parts) = match derivation {
        Derivation::Refl => return f.write_str("refl"),
        Derivation::Axiom(axiom) => return write_axiom(axiom, f, reversed),
        Derivation::Rule(rule) => return write_rule(rule, f),
        Derivation::At(_, inner) => return write(inner, f, around, reversed),
        Derivation::Sym(inner) => return write_call("sym", core::slice::from_ref(inner), f, !reversed),
        Derivation::Trans(steps) => match &steps[..] {
            [] => return f.write_str("refl"),
            [only] => return write(only, f, around, reversed),
            _ => (Binding::Chain, " >> ", Binding::Chain, steps),
        },
        Derivation::Cong(Operator::Add, parts) => (Binding::Add, " + ", Binding::Mul, parts),
        Derivation::Cong(Operator::Mul, parts) => (Binding::Mul, " * ", Binding::Operand, parts),
        Derivation::Cong(Operator::Sum, parts) => return write_call("Sum", parts, f, reversed),
        Derivation::Cong(Operator::Prod, parts) => return write_call("Prod", parts, f, reversed),
        Derivation::Cong(Operator::Each, parts) => return write_call("each", parts, f, reversed),
    };
    let needs_brackets = around > binding;

    f.write_str(if needs_brackets { "(" } else { "" })?;
    for (index, part) in parts.iter().enumerate() {
        f.write_str(if index > 0 { sign } else { "" })?;
        write(part, f, if index > 0 { tighter } else { binding }, reversed)?;
    }
    f.write_str(if needs_brackets { ")" } else { "" })
}

/// Writes a run of three or more equal parts at the end as one, and `..`.
fn write_call(name: &str, parts: &[Derivation], f: &mut Formatter<'_>, reversed: bool) -> fmt::Result {
    let spared = parts.windows(2).rev().take_while(|pair| pair[0] == pair[1]).count();
    let is_shortened = spared > 1;
    let shown = if is_shortened { &parts[..parts.len() - spared] } else { parts };

    write!(f, "{name}(")?;
    for (index, part) in shown.iter().enumerate() {
        f.write_str(if index > 0 { ", " } else { "" })?;
        write(part, f, Binding::Chain, reversed)?;
    }
    f.write_str(if is_shortened { ", ..)" } else { ")" })
}

fn write_axiom(axiom: &Axiom, f: &mut Formatter<'_>, reversed: bool) -> fmt::Result {
    f.write_str(axiom.name())?;
    match axiom {
        Axiom::Sum(Some(arity)) | Axiom::Prod(Some(arity)) if reversed => write!(f, "({arity})"),
        Axiom::Absorb(Some(factor)) if reversed => write!(f, "({factor})"),
        Axiom::Regroup(sides) => write!(f, "({} => {})", sides[0], sides[1]),
        _ => Ok(()),
    }
}

fn write_rule(rule: &Rule, f: &mut Formatter<'_>) -> fmt::Result {
    f.write_str(rule.name())?;
    match rule {
        Rule::Absurd(term) | Rule::Point(term) => write!(f, "({term})"),
        Rule::Widen(base) => write!(f, "({base})"),
        Rule::Retag(Some(width)) => write!(f, "({width})"),
        Rule::Endian(Endian::Little) => f.write_str("(little)"),
        Rule::Endian(Endian::Big) => f.write_str("(big)"),
        _ => Ok(()),
    }
}

impl Axiom {
    /// The word for it in `via`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::IdAdd => "id_add",
            Self::AssocAdd => "assoc_add",
            Self::CommAdd => "comm_add",
            Self::IdMul => "id_mul",
            Self::AssocMul => "assoc_mul",
            Self::CommMul => "comm_mul",
            Self::Absorb(_) => "absorb",
            Self::Distr => "distr",
            Self::Sum(_) => "sum",
            Self::Prod(_) => "prod",
            Self::BoolSum => "bool_sum",
            Self::Unroll => "unroll",
            Self::Regroup(_) => "regroup",
        }
    }
}

impl Rule {
    /// The word for it in `via`, or in the attribute that it comes from.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Absurd(_) => "absurd",
            Self::Point(_) => "point",
            Self::Widen(_) => "widen",
            Self::Bit => "bit",
            Self::Retag(_) => "retag",
            Self::Untag => "untag",
            Self::Endian(_) => "endian",
            Self::Code => "code",
            Self::Rank => "rank",
            Self::AddCodes => "add_codes",
            Self::ShiftCodes => "shift_codes",
            Self::MulCodes => "mul_codes",
            Self::Place(..) | Self::Join { .. } => "pattern",
            Self::Ordered => "ordered",
            #[cfg(feature = "thin")]
            Self::Steal(_) => "steal",
        }
    }
}
