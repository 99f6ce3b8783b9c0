//! The plans, read as their documentation says, against the oracle's own numbering.

mod support;

use fastrand::Rng;
use rig_rep_core::model::{BigUint, Codes, Environment, Rule, Term, Value};
use rig_rep_core::shared::arith::{Count, Plan};
use support::{Floor, assert_partial_isomorphism, checked, define, values};

const PLANS: [Plan; 5] = [Plan::Sum, Plan::Product, Plan::Radix, Plan::Array, Plan::Powers];

fn count(rng: &mut Rng) -> Count {
    let odd = match rng.u8(..20) {
        0 => return Count::ZERO,
        1..=3 => 1,
        4..=10 => rng.u128(..16),
        11..=13 => u128::MAX >> rng.choice([0, 0, 1, 63, 64, 65]).unwrap(),
        14 => 1 << rng.choice([63, 64, 126, 127]).unwrap(),
        _ => rng.u128(..) >> rng.u32(..128),
    };
    Count { odd: odd | 1, shift: rng.choice([0, 0, 0, 0, 1, 2, 3, 64, 127, 128, 200]).unwrap() }
}

fn big(count: Count) -> BigUint {
    BigUint::from(count.odd) << count.shift
}

fn low(number: &BigUint, bits: u128) -> BigUint {
    number - (number >> bits << bits)
}

struct Case {
    plan: Plan,
    /// For an array, the one element.
    parts: Vec<Count>,
    len: Option<u128>,
}

impl Case {
    fn random(rng: &mut Rng, plan: Plan) -> Self {
        let len =
            matches!(plan, Plan::Array | Plan::Powers).then(|| rng.choice([0, 1, 2, 3, 7, 80, 81]).unwrap());
        let parts = if len.is_some() { 1 } else { rng.usize(..6) };
        Self { plan, parts: (0..parts).map(|_| count(rng)).collect(), len }
    }

    fn term_and_rule(&self) -> (Term, Rule) {
        let fin =
            |part: &Count| Term::fin(Codes { odd: part.odd.into(), shift: (part.shift as u128).into() });
        let parts = self.parts.iter().map(fin);
        let rule =
            if matches!(self.plan, Plan::Radix | Plan::Powers) { Rule::MulCodes } else { Rule::ShiftCodes };
        match (self.plan, self.len) {
            (Plan::Sum, _) => (Term::sum(parts), Rule::AddCodes),
            (_, Some(len)) => (fin(&self.parts[0]).array(len.into()), rule),
            (_, None) => (Term::prod(parts), rule),
        }
    }

    fn outputs(&self) -> Vec<u128> {
        let input = self.parts.iter().flat_map(|part| [part.odd, part.shift as u128]).chain(self.len);
        let (whole, each) = self.plan.outputs();
        let mut out = vec![0; whole + each * self.parts.len()];
        self.plan.fill(&input.collect::<Vec<_>>(), &mut out);
        out
    }

    /// The code of a value, from the plan's outputs alone.
    fn code(&self, value: &Value) -> BigUint {
        let out = self.outputs();
        let fin = |value: &Value| if let Value::Fin(code) = value { code.clone() } else { unreachable!() };
        let row = |part: usize| &out[self.plan.outputs().0 + part * self.plan.outputs().1..];
        let codes: Vec<BigUint> = match value {
            Value::Tuple(parts) => parts.iter().map(fin).collect(),
            Value::Arm(arm, code) => {
                let spill = row(*arm)[0];
                let bias = row(*arm)[1];
                let radix = row(*arm)[2];
                assert_eq!(((big(self.parts[*arm]) - 1u8) >> spill) + 1u8, radix.into());
                return fin(code) + (BigUint::from(bias) << spill);
            }
            _ => unreachable!(),
        };
        let indexed = codes.iter().enumerate();
        match self.plan {
            Plan::Product => indexed.map(|(part, code)| code << row(part)[0]).sum(),
            Plan::Array => indexed.map(|(index, code)| code << (index * self.parts[0].bits())).sum(),
            Plan::Powers => {
                let Count { odd, shift } = self.parts[0];
                let digits = out[2] as usize;
                let width = out[3] as usize;
                let block = |block: &[BigUint]| {
                    block.iter().rfold(BigUint::ZERO, |high, code| high * odd + (code >> shift))
                };
                let blocks =
                    codes.chunks(digits).rfold(BigUint::ZERO, |high, codes| (high << width) + block(codes));
                indexed.rfold(blocks, |high, (_, code)| (high << shift) + low(code, shift as u128))
            }
            _ => {
                let mut number = BigUint::ZERO;
                let mut fields = BigUint::ZERO;
                for (part, code) in indexed.rev() {
                    let [spill_at, spill, radix, carry_at, carry, limit] = *row(part).first_chunk().unwrap();
                    fields += (low(code, spill) << spill_at) + (low(&number, carry) << carry_at);
                    number = (number >> carry) * radix + (code >> spill);
                    assert!(number < limit.into());
                }
                (number << out[2]) + fields
            }
        }
    }

    fn values(&self) -> BigUint {
        let counts = self.parts.iter().copied().map(big);
        if self.plan == Plan::Sum {
            counts.sum()
        } else {
            counts.product::<BigUint>().pow(self.len.unwrap_or(1) as u32)
        }
    }
}

#[test]
fn plans_number_values_as_the_oracle_does() {
    let mut rng = Rng::with_seed(1);
    let env = Environment::new();
    let inhabited = Floor::new("plans with values", 40);
    let tried = Floor::new("embeddings tried on values", 40);
    for plan in PLANS.into_iter().cycle().take(1500) {
        let case = Case::random(&mut rng, plan);
        let (term, rule) = case.term_and_rule();
        // Defining the type compares the plan's total with the oracle's.
        let numbered = define(&env, &term, rule.clone());
        let samples = values(&mut rng, &env, &term, 4);
        inhabited.count(!samples.is_empty());
        for value in samples {
            assert_eq!(numbered.embed(&value), Ok(Value::Fin(case.code(&value))), "{plan:?} of {term}");
        }
        tried.count(assert_partial_isomorphism(&mut rng, &env, &checked(&term, &rule.into()), 3));
    }
}

#[test]
fn sums_and_mixed_radix_waste_nothing_within_128_bits_and_little_above() {
    let mut rng = Rng::with_seed(2);
    let narrow = Floor::new("plans within 128 bits", 25);
    let wide = Floor::new("plans past 128 bits", 25);
    for plan in [Plan::Sum, Plan::Radix, Plan::Powers].into_iter().cycle().take(6000) {
        let case = Case::random(&mut rng, plan);
        let out = case.outputs();
        let least = case.values();
        let total = big(Count { odd: out[0], shift: out[1] as usize });
        wide.count(least.bits() > 128);
        if narrow.count(least.bits() <= 128) {
            assert_eq!(total, least, "{plan:?} of {:?}", case.parts);
        } else {
            let taken = (&total - 1u8).bits();
            let needed = (&least - 1u8).bits();
            assert!(total >= least && taken <= needed + needed / 64, "{plan:?} of {:?}", case.parts);
        }
    }
}

#[test]
fn small_plans_are_as_documented() {
    // 3, 4 and 2 codes: the 4 take 0..4, the 2 take 4..6 and the 3 take 6..9.
    assert_eq!(Plan::Sum.of(&[3, 0, 1, 2, 1, 1]), [9, 0, 0, 6, 3, 2, 0, 1, 1, 2, 1]);
    // 5 of 8 is the smallest share, so it goes above the 2 bits of 3 and the 3 bits of 7.
    assert_eq!(Plan::Product.of(&[3, 0, 5, 0, 7, 0]), [5, 5, 0, 5, 2]);
    assert_eq!(Plan::Product.of(&[3, 0, 3, 1]), [3, 3, 0, 2]);
    assert_eq!(Plan::Radix.of(&[3, 1, 5, 0]), [15, 1, 1, 0, 1, 3, 1, 0, 15, 1, 0, 5, 1, 0, 5]);
    // A chess board: 13^34 needs 126 bits, and 13^35 would need 130.
    assert_eq!(Plan::Array.of(&[13, 0, 64]), [13, 252]);
    assert_eq!(Plan::Powers.of(&[13, 0, 64]), [13u128.pow(30), 126, 34, 126]);
    assert_eq!(Plan::Powers.of(&[1, 16, 20_000]), [1, 320_000, 1, 0]);
    // A block is no longer than the array.
    assert_eq!(Plan::Powers.of(&[3, 0, 5]), [243, 0, 5, 8]);
}
