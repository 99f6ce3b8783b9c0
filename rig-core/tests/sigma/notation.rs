//! Short ways to write terms, and leaves that are known by their names.

use rig_rep_core::Format;
use rig_rep_core::model::sigma::*;
use rig_rep_core::model::{Base, CheckError, Opaque};
use rig_rep_core::shared::flags::Flags;

pub fn kept(name: &str, leaf: &str) -> Binder {
    let mut binder = Binder::new(name, Role::Kept, Opaque::new(leaf));
    binder.is_sequence = leaf.starts_with('[');
    binder
}

pub fn implied(name: &str, leaf: &str) -> Binder {
    Binder::new(name, Role::Implied, Opaque::new(leaf))
}

pub fn prefix(leaf: &str) -> Binder {
    Binder::new("prefix", Role::Prefix, Opaque::new(leaf))
}

pub fn padding(leaf: &str) -> Binder {
    Binder::new("padding", Role::Spare, Opaque::new(leaf))
}

pub fn magic(leaf: &str) -> Binder {
    Binder::new("magic", Role::Magic, Opaque::new(leaf))
}

/// A sequence of bytes.
pub fn data() -> Binder {
    kept("data", "[u8]")
}

/// The number of a binder.
pub fn at(index: usize) -> Expr {
    Expr::field(index)
}

pub fn op(left: impl Into<Expr>, sign: &str, right: impl Into<Expr>) -> Expr {
    let operator = match sign {
        "*" => Operator::Mul,
        "/" => Operator::Div,
        "+" => Operator::Add,
        "-" => Operator::Sub,
        "<<" => Operator::Shl,
        "&" => Operator::BitAnd,
        "^" => Operator::BitXor,
        "==" => Operator::Eq,
        ">" => Operator::Gt,
        "&&" => Operator::And,
        _ => panic!("there is no operator `{sign}`"),
    };
    left.into().with(operator, right.into())
}

pub fn not(operand: impl Into<Expr>) -> Expr {
    Expr::Not(operand.into().into(), None)
}

/// Attributes, as methods.
pub trait Clauses: Into<Binder> {
    fn with(self, change: impl FnOnce(&mut Binder)) -> Binder {
        let mut binder = self.into();
        change(&mut binder);
        binder
    }

    fn optional(self) -> Binder {
        self.with(|binder| binder.is_optional = true)
    }

    fn when(self, expr: Expr) -> Binder {
        self.with(|binder| binder.when = Some(expr.into()))
    }

    fn rest(self) -> Binder {
        self.with(|binder| binder.rest = Some(().into()))
    }

    fn bytes(self, expr: impl Into<Expr>) -> Binder {
        self.with(|binder| binder.bytes = Some(expr.into().into()))
    }

    fn count(self, expr: impl Into<Expr>) -> Binder {
        self.with(|binder| binder.count = Some(expr.into().into()))
    }

    fn tag(self, expr: Expr) -> Binder {
        self.with(|binder| binder.tag = Some(expr.into()))
    }

    fn align(self, expr: impl Into<Expr>) -> Binder {
        self.with(|binder| binder.align = Some(expr.into().into()))
    }

    fn fill(self, constant: &str) -> Binder {
        self.with(|binder| binder.fill = Some(Opaque::new(constant).into()))
    }

    fn equals(self, expr: Expr) -> Binder {
        self.with(|binder| binder.equals = Some(expr.into()))
    }

    fn order(self, expr: Expr) -> Binder {
        self.with(|binder| binder.order = Some(expr.into()))
    }

    fn recursive(self) -> Binder {
        self.with(|binder| binder.recursive = Some(().into()))
    }

    fn args(self, expr: Expr) -> Binder {
        self.with(|binder| binder.args = vec![expr])
    }

    fn until(self, constant: &str) -> Binder {
        self.with(|binder| binder.until = Some(Until::Constant(Opaque::new(constant)).into()))
    }

    fn until_field(self, index: usize) -> Binder {
        self.with(|binder| binder.until = Some(Until::Field(index).into()))
    }

    fn checksum(self, first: usize, last: usize) -> Binder {
        self.with(|binder| {
            binder.checksum = Some(Checksum { function: Opaque::new("sum"), first, last }.into())
        })
    }
}

impl Clauses for Binder {}

/// An enum whose tag is the leaf `tag`, or else an untagged one.
pub fn choice(format: Option<Format>, tag: Option<&str>, arms: &[&[Binder]]) -> Sigma {
    let arm = |binders: &&[Binder]| Telescope { name: "Arm".into(), mark: None, binders: binders.to_vec() };
    let choice = tag.map_or(Choice::Untagged, |tag| Choice::Tagged(Opaque::new(tag)));
    Sigma { format, ..Sigma::new(choice, arms.iter().map(arm).collect()) }
}

pub fn record(binders: &[Binder]) -> Sigma {
    choice(None, None, &[binders])
}

/// Base types, `[element]`, and a few types that stand for their extents.
pub struct Named;

impl Leaves for Named {
    fn extent(&self, leaf: &Opaque) -> Extent {
        let of = |term: Sigma| check(&term).unwrap().extent(self).unwrap();
        match &*leaf.name {
            "varint" => Extent::new(1, Some(5)).in_any_format(),
            "open" => Extent::new(1, None).taking_the_rest(),
            "maybe empty" => Extent::new(0, Some(2)),
            "lossy" => Extent::new(1, Some(1)).lossy(),
            "big u16" => Extent::fixed(16, Flags::stating(Some(Format::BIG))),
            "zero" | "tags" => Extent::fixed(8, Flags::NONE),
            "0x0102" => Extent::fixed(16, Flags::NONE),
            "MZ" => Extent::fixed(16, Flags::NONE).in_any_format(),
            "unit" => Extent::fixed(0, Flags::NONE),
            name if name.starts_with('[') => self.element(leaf).repeated(),
            name => Base::named(name)
                .map_or_else(|| of(enumeration(name)), |base| Extent::fixed(base.bits(), Flags::NONE)),
        }
    }

    fn untagged_extent(&self, leaf: &Opaque) -> Extent {
        check(&enumeration(&leaf.name)).unwrap().untagged_extent(self).unwrap()
    }

    fn element(&self, leaf: &Opaque) -> Extent {
        self.extent(&Opaque::new(&leaf.name[1..leaf.name.len() - 1]))
    }

    fn constant(&self, name: &Opaque) -> Option<Whole> {
        name.name.parse().ok().map(Whole::signed)
    }
}

fn enumeration(name: &str) -> Sigma {
    match name {
        "enum" => choice(None, Some("u8"), &[&[], &[kept("a", "u16")]]),
        "signed enum" => Sigma { magic: Some(Opaque::new("MZ")), ..enumeration("enum") },
        "narrow enum" => choice(None, Some("u4"), &[&[], &[kept("a", "u16")]]),
        "shared enum" => choice(None, Some("u4"), &[&[kept("a", "u4")], &[kept("a", "u12")]]),
        _ => panic!("there is no leaf `{name}`"),
    }
}

#[track_caller]
pub fn assert_refused<T: std::fmt::Debug>(result: Result<T, CheckError>, wanted: &str) {
    let error = result.expect_err(wanted).to_string();
    assert!(error.contains(wanted), "{error}\nlacks: {wanted}");
}
