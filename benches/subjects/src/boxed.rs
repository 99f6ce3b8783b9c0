//! An interpreter's value, stored in three ways.

use rig_rep::{OneNan, int::u48, prelude::*};

/// One contestant's dynamically typed value.
pub trait Dynamic: Copy {
    fn from_plain(value: Plain) -> Self;

    fn to_plain(self) -> Plain;

    /// `float` of two numbers, where an integer counts as one unless both are and `int` has a result.
    /// Else nil.
    fn apply(
        self,
        other: Self,
        float: impl Fn(f64, f64) -> f64,
        int: impl Fn(i32, i32) -> Option<i32>,
    ) -> Self;
}

/// The enum of 16 bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Plain {
    Number(f64),
    Int(i32),
    Object(u64),
    Bool(bool),
    Nil,
}

impl Dynamic for Plain {
    fn from_plain(value: Plain) -> Self {
        value
    }

    fn to_plain(self) -> Plain {
        self
    }

    #[inline(always)]
    fn apply(
        self,
        other: Self,
        float: impl Fn(f64, f64) -> f64,
        int: impl Fn(i32, i32) -> Option<i32>,
    ) -> Self {
        let number = |a, b| Self::Number(float(a, b));
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => number(a, b),
            (Self::Number(a), Self::Int(b)) => number(a, b.into()),
            (Self::Int(a), Self::Number(b)) => number(a.into(), b),
            (Self::Int(a), Self::Int(b)) => int(a, b).map_or_else(|| number(a.into(), b.into()), Self::Int),
            _ => Self::Nil,
        }
    }
}

#[derive(Rep, Clone, Copy)]
#[rep(via = compact, size = 64)]
pub enum Value {
    Number { number: OneNan<f64> },
    Int { int: i32 },
    Object(u48),
    Bool(bool),
    Nil,
}

impl Dynamic for Packed<Value> {
    fn from_plain(value: Plain) -> Self {
        Self::from(match value {
            Plain::Number(number) => Value::Number { number: number.into() },
            Plain::Int(int) => Value::Int { int },
            Plain::Object(address) => Value::Object(u48::new(address)),
            Plain::Bool(flag) => Value::Bool(flag),
            Plain::Nil => Value::Nil,
        })
    }

    fn to_plain(self) -> Plain {
        match self.unpack() {
            Value::Number { number } => Plain::Number(number.get()),
            Value::Int { int } => Plain::Int(int),
            Value::Object(address) => Plain::Object(address.value()),
            Value::Bool(flag) => Plain::Bool(flag),
            Value::Nil => Plain::Nil,
        }
    }

    #[inline(always)]
    fn apply(
        self,
        other: Self,
        float: impl Fn(f64, f64) -> f64,
        int: impl Fn(i32, i32) -> Option<i32>,
    ) -> Self {
        let number = |a, b| Value::Number { number: OneNan::new(float(a, b)) }.pack();
        if let (Some(a), Some(b)) = (self.number(), other.number()) {
            return number(a.get(), b.get());
        }
        if let Some(int) = self.int().zip(other.int()).and_then(|(a, b)| int(a, b)) {
            return Value::Int { int }.pack();
        }
        let widened = |value: Self| value.number().map(OneNan::get).or_else(|| value.int().map(f64::from));
        widened(self).zip(widened(other)).map_or(Value::Nil.pack(), |(a, b)| number(a, b))
    }
}

/// The same box, unpacked and then matched as the plain enum is.
#[derive(Clone, Copy)]
pub struct Matched(Packed<Value>);

impl Dynamic for Matched {
    fn from_plain(value: Plain) -> Self {
        Self(Packed::from_plain(value))
    }

    fn to_plain(self) -> Plain {
        self.0.to_plain()
    }

    #[inline(always)]
    fn apply(
        self,
        other: Self,
        float: impl Fn(f64, f64) -> f64,
        int: impl Fn(i32, i32) -> Option<i32>,
    ) -> Self {
        use Value::{Int, Nil, Number};
        let number = |a, b| Number { number: OneNan::new(float(a, b)) };
        Self(Packed::from(match (self.0.unpack(), other.0.unpack()) {
            (Number { number: a }, Number { number: b }) => number(a.get(), b.get()),
            (Number { number: a }, Int { int: b }) => number(a.get(), b.into()),
            (Int { int: a }, Number { number: b }) => number(a.into(), b.get()),
            (Int { int: a }, Int { int: b }) => {
                int(a, b).map_or_else(|| number(a.into(), b.into()), |int| Int { int })
            }
            _ => Nil,
        }))
    }
}

/// The usual NaN box, with a tag in the top 16 bits. It folds NaNs too, since any may be a result.
#[derive(Clone, Copy)]
pub struct ByHand(u64);

impl ByHand {
    const INT: u64 = 0xfff9 << 48;
    const OBJECT: u64 = 0xfffa << 48;
    const BOOL: u64 = 0xfffb << 48;
    const NIL: u64 = 0xfffc << 48;

    #[inline(always)]
    fn number(number: f64) -> Self {
        if number.is_nan() {
            std::hint::cold_path();
            return Self(0x7ff8 << 48);
        }
        Self(number.to_bits())
    }

    #[inline(always)]
    fn int(int: i32) -> Self {
        Self(Self::INT | u64::from(int as u32))
    }

    #[inline(always)]
    fn as_number(self) -> Option<f64> {
        (self.0 < Self::INT).then(|| f64::from_bits(self.0))
    }

    #[inline(always)]
    fn as_int(self) -> Option<i32> {
        (self.0 >> 48 == Self::INT >> 48).then_some(self.0 as i32)
    }
}

impl Dynamic for ByHand {
    fn from_plain(value: Plain) -> Self {
        match value {
            Plain::Number(number) => Self::number(number),
            Plain::Int(int) => Self::int(int),
            Plain::Object(address) => Self(Self::OBJECT | address),
            Plain::Bool(flag) => Self(Self::BOOL | u64::from(flag)),
            Plain::Nil => Self(Self::NIL),
        }
    }

    fn to_plain(self) -> Plain {
        match self.0 >> 48 << 48 {
            Self::INT => Plain::Int(self.0 as i32),
            Self::OBJECT => Plain::Object(self.0 - Self::OBJECT),
            Self::BOOL => Plain::Bool(self.0 & 1 == 1),
            Self::NIL => Plain::Nil,
            _ => Plain::Number(f64::from_bits(self.0)),
        }
    }

    #[inline(always)]
    fn apply(
        self,
        other: Self,
        float: impl Fn(f64, f64) -> f64,
        int: impl Fn(i32, i32) -> Option<i32>,
    ) -> Self {
        if let (Some(a), Some(b)) = (self.as_number(), other.as_number()) {
            return Self::number(float(a, b));
        }
        if let Some(result) = self.as_int().zip(other.as_int()).and_then(|(a, b)| int(a, b)) {
            return Self::int(result);
        }
        let widened = |value: Self| value.as_number().or_else(|| value.as_int().map(f64::from));
        widened(self).zip(widened(other)).map_or(Self(Self::NIL), |(a, b)| Self::number(float(a, b)))
    }
}
