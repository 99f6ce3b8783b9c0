//! How the rules on codes number a sum, a product or an array, in unbounded arithmetic.

use super::{BigUint, OracleError, Result, Value, bits_for, field, two_to, twos_in};
use crate::model::prelude::*;

/// Generated code computes in integers of this many bits.
const WORD: usize = 128;

#[derive(Debug)]
pub(super) struct Numbering {
    /// How many codes each part has.
    counts: Vec<BigUint>,
    pub(super) total: BigUint,
    scheme: Scheme,
}

#[derive(Debug)]
enum Scheme {
    /// Where each arm's range starts.
    Ranges(Vec<BigUint>),
    /// Where each part's bit field starts.
    Fields(Vec<usize>),
    Radix(Vec<Digit>),
    /// Each element's low bits, and then blocks of digits.
    Blocks {
        low: usize,
        radix: BigUint,
        digits: usize,
        width: usize,
    },
}

#[derive(Debug)]
struct Digit {
    /// The low bits of the factor that are stored apart.
    spill: usize,
    radix: BigUint,
    /// The low bits of the later digits' number that are stored apart.
    carry: usize,
}

/// `count / 2^exponent`, rounded up.
fn units(count: &BigUint, exponent: usize) -> BigUint {
    (count + two_to(exponent) - 1u8) >> exponent
}

impl Numbering {
    pub(super) fn sum(counts: Vec<BigUint>) -> Self {
        Self::ranges(counts, |_, count, unit| -(twos_in(count).max(unit) as i128))
    }

    /// Ranges in the order of the arms' tags.
    pub(super) fn ascending(counts: Vec<BigUint>, tags: &[i128]) -> Self {
        Self::ranges(counts, |arm, _, _| tags[arm])
    }

    /// Ranges in the order of `place`, which is given an arm, its count and the unit.
    fn ranges(counts: Vec<BigUint>, place: impl Fn(usize, &BigUint, usize) -> i128) -> Self {
        let mut order: Vec<usize> = (0..counts.len()).filter(|&arm| counts[arm] != BigUint::ZERO).collect();
        let mut unit = order.iter().map(|&arm| twos_in(&counts[arm])).min().unwrap_or(0);
        while counts.iter().map(|count| units(count, unit)).sum::<BigUint>() > two_to(WORD) {
            unit += 1;
        }
        order.sort_by_key(|&arm| place(arm, &counts[arm], unit));
        let mut starts = vec![BigUint::ZERO; counts.len()];
        let mut total = BigUint::ZERO;
        for arm in order {
            starts[arm] = total.clone();
            total += units(&counts[arm], unit) << unit;
        }
        Self { counts, total, scheme: Scheme::Ranges(starts) }
    }

    /// Bit fields in order, but for the last of those that waste the most, which goes on top.
    pub(super) fn fields(counts: Vec<BigUint>) -> Self {
        let by_share = |a: &usize, b: &usize| {
            (&counts[*a] << bits_for(&counts[*b])).cmp(&(&counts[*b] << bits_for(&counts[*a])))
        };
        let top = (0..counts.len()).rev().min_by(by_share);
        let mut offsets = vec![0; counts.len()];
        let mut at = 0;
        let mut total = two_to(0);
        for part in (0..counts.len()).filter(|&part| Some(part) != top) {
            offsets[part] = at;
            at += bits_for(&counts[part]);
        }
        if let Some(top) = top {
            offsets[top] = at;
            total = &counts[top] << at;
        }
        Self { counts, total, scheme: Scheme::Fields(offsets) }
    }

    /// Bit fields with the first highest. The total ends where the first that has spare codes does.
    pub(super) fn lexicographic(counts: Vec<BigUint>) -> Self {
        let below = |part: usize| counts[part..].iter().map(bits_for).sum::<usize>();
        let offsets: Vec<usize> = (1..=counts.len()).map(below).collect();
        let total = match (0..counts.len()).find(|&part| counts[part] != two_to(bits_for(&counts[part]))) {
            _ if counts.contains(&BigUint::ZERO) => BigUint::ZERO,
            Some(part) if below(0) - offsets[part] - twos_in(&counts[part]) <= WORD => {
                two_to(below(0)) - two_to(below(part)) + (&counts[part] << offsets[part])
            }
            _ => two_to(below(0)),
        };
        Self { counts, total, scheme: Scheme::Fields(offsets) }
    }

    pub(super) fn radix(counts: Vec<BigUint>) -> Self {
        let mut digits = Vec::new();
        let mut later = two_to(0);
        for count in counts.iter().rev() {
            let mut spill = twos_in(count);
            let mut carry = 0;
            while units(&later, carry) * units(count, spill) >= two_to(WORD) {
                if units(&later, carry) >= units(count, spill) {
                    carry += 1;
                } else {
                    spill += 1;
                }
            }
            later = units(&later, carry) * units(count, spill);
            digits.push(Digit { spill, radix: units(count, spill), carry });
        }
        digits.reverse();
        let total = later << digits.iter().map(|digit| digit.spill + digit.carry).sum::<usize>();
        Self { counts, total, scheme: Scheme::Radix(digits) }
    }

    /// For an array: the counts are all the same.
    pub(super) fn blocks(counts: Vec<BigUint>) -> Self {
        let Some(count) = counts.first() else { return Self::fields(counts) };
        let low = twos_in(count);
        let len = counts.len();
        let radix = count >> low;
        let power = |digits: usize| radix.pow(digits as u32);
        let digits = (1..=len).take_while(|&digits| power(digits) < two_to(WORD)).last().unwrap_or(1);
        let width = bits_for(&power(digits));
        let below = len.div_ceil(digits) - 1;
        let total = power(len - below * digits) << (low * len + below * width);
        Self { counts, total, scheme: Scheme::Blocks { low, radix, digits, width } }
    }

    pub(super) fn number(&self, value: Value) -> Result<BigUint> {
        if let Scheme::Ranges(starts) = &self.scheme {
            let (arm, code) = value.into_arm()?;
            return Ok(starts.get(arm).ok_or(OracleError::IllTyped)? + code.into_fin()?);
        }
        let codes = value.into_tuple()?.into_iter().map(Value::into_fin).collect::<Result<Vec<_>>>()?;
        Ok(self.combine(&codes))
    }

    pub(super) fn value_of(&self, number: &BigUint) -> Result<Value> {
        if self.total == BigUint::ZERO {
            return Err(OracleError::Refused);
        }
        if let Scheme::Ranges(starts) = &self.scheme {
            let holds = |&arm: &usize| starts[arm] <= *number && number - &starts[arm] < self.counts[arm];
            let arm = (0..starts.len()).find(holds).ok_or(OracleError::Refused)?;
            return Ok(Value::arm(arm, Value::Fin(number - &starts[arm])));
        }
        let codes = self.separate(number);
        let fits = codes.iter().zip(&self.counts).all(|(code, count)| code < count);
        if fits && self.combine(&codes) == *number {
            Ok(Value::tuple(codes.into_iter().map(Value::Fin)))
        } else {
            Err(OracleError::Refused)
        }
    }

    fn combine(&self, codes: &[BigUint]) -> BigUint {
        match &self.scheme {
            Scheme::Ranges(_) => BigUint::ZERO,
            Scheme::Fields(offsets) => codes.iter().zip(offsets).map(|(code, at)| code << at).sum(),
            Scheme::Radix(digits) => {
                let mut number = BigUint::ZERO;
                let mut apart = BigUint::ZERO;
                let mut width = 0;
                for (code, Digit { spill, radix, carry }) in codes.iter().zip(digits).rev() {
                    apart = (apart << carry | field(&number, 0, *carry)) << spill | field(code, 0, *spill);
                    width += spill + carry;
                    number = (number >> carry) * radix + (code >> spill);
                }
                number << width | apart
            }
            Scheme::Blocks { low, radix, digits, width } => {
                let part = |(index, code): (usize, &BigUint)| {
                    let digit = (code >> low) * radix.pow((index % digits) as u32);
                    (field(code, 0, *low) << (low * index))
                        + (digit << (low * codes.len() + index / digits * width))
                };
                codes.iter().enumerate().map(part).sum()
            }
        }
    }

    /// The only codes that could combine to `number`.
    fn separate(&self, number: &BigUint) -> Vec<BigUint> {
        match &self.scheme {
            Scheme::Ranges(_) => Vec::new(),
            Scheme::Fields(offsets) => offsets
                .iter()
                .zip(&self.counts)
                .map(|(at, count)| field(number, *at, bits_for(count)))
                .collect(),
            Scheme::Radix(digits) => {
                let mut rest = number >> digits.iter().map(|digit| digit.spill + digit.carry).sum::<usize>();
                let mut at = 0;
                let code = |Digit { spill, radix, carry }: &Digit| {
                    let code = (&rest % radix) << spill | field(number, at, *spill);
                    rest = (&rest / radix) << carry | field(number, at + spill, *carry);
                    at += spill + carry;
                    code
                };
                digits.iter().map(code).collect()
            }
            Scheme::Blocks { low, radix, digits, width } => {
                let len = self.counts.len();
                let code = |index: usize| {
                    let block = field(number, low * len + index / digits * width, *width);
                    (block / radix.pow((index % digits) as u32) % radix) << low
                        | field(number, low * index, *low)
                };
                (0..len).map(code).collect()
            }
        }
    }
}
