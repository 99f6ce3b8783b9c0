//! The derivation of a value that shares a word with its pointer, and where that puts each field.

use crate::model::check::{CheckError, Checked, Proof, Step, check};
use crate::model::derivation::arrange::regroup;
use crate::model::derivation::{Derivation, Operator, Rule, Stealing};
use crate::model::number::Num;
use crate::model::prelude::*;
use crate::model::term::{Pattern, Term};
use crate::shared::arith::steal::{OF_ARM, OF_WHOLE};

/// Where each part of a value lies in its word. Only the checker's proof makes one.
#[derive(Clone, Debug)]
pub struct Seating {
    checked: Checked,
    seats: Vec<Seat>,
    spare: Num,
}

/// Where one arm lies.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Seat {
    /// The mask of its tag, the tag, the masks of its fields and of its address, and its least word.
    pub bits: [Num; OF_ARM],
    /// Where the code of each field but the pointer starts, in the code of them all.
    pub offsets: Vec<Num>,
}

impl Seating {
    /// Seats a `Sum` of `Prod`s of leaves. `pointers` says which factor of each arm is its pointer.
    ///
    /// # Errors
    ///
    /// If the term has another form, or is known not to fit.
    pub fn of(source: &Term, pointers: &[Option<usize>], stealing: Stealing) -> Result<Self, CheckError> {
        // The checker refuses a congruence that has more or fewer parts than there are arms.
        let factors = |arm: usize| source.children().get(arm).map_or(0, |arm| arm.children().len());
        let arms = (0..pointers.len()).map_to_vec(|arm| pointer_and_code(factors(arm), pointers[arm]));
        let stealing = Rc::new(stealing);
        let steps = vec![Derivation::Cong(Operator::Sum, arms), Rule::Steal(stealing.clone()).into()];
        let checked = check(source, &Derivation::Trans(steps))?;

        let [coding, stealing_step] = parts(checked.proof()) else {
            unreachable!("a proof has its derivation's form")
        };
        let planned = stealing.planned(&stealing_step.source).expect("the checker has planned it");
        let mut seats = Vec::new();
        for (index, arm) in parts(coding).iter().enumerate() {
            seats.push(Seat { bits: planned.part(index), offsets: offsets(arm) });
        }
        let [.., spare] = planned.whole::<OF_WHOLE>();
        Ok(Self { checked, seats, spare })
    }

    /// The proof, with the conditions under which the arms fit.
    pub fn checked(&self) -> &Checked {
        &self.checked
    }

    /// One for each arm.
    pub fn seats(&self) -> &[Seat] {
        &self.seats
    }

    /// A word other than zero that no value has, or else zero.
    pub fn spare(&self) -> &Num {
        &self.spare
    }
}

/// From a `Prod` of so many factors to `P * Fin`.
fn pointer_and_code(factors: usize, pointer: Option<usize>) -> Derivation {
    let written = Pattern::Prod((0..factors).map_to_vec(Pattern::Var));
    let fields = (0..factors).filter(|factor| Some(*factor) != pointer).map_to_vec(Pattern::Var);
    let each_code = Derivation::Cong(Operator::Prod, vec![Rule::Code.into(); fields.len()]);
    let one_code = Derivation::Trans(vec![each_code, Rule::ShiftCodes.into()]);

    let pointer = pointer.map_or(Term::one().into(), Pattern::Var);
    Derivation::Trans(vec![regroup(written, pointer * Pattern::Prod(fields)), Derivation::Refl * one_code])
}

fn parts(proof: &Proof) -> &[Proof] {
    match &proof.step {
        Step::Trans(parts) | Step::Cong(_, parts) => parts,
        _ => &[],
    }
}

/// Where the last step of an arm's proof puts the codes of the fields.
fn offsets(mut proof: &Proof) -> Vec<Num> {
    while let Some(last) = parts(proof).last() {
        proof = last;
    }
    let planned = Rule::ShiftCodes.planned(&proof.source).expect("the checker has planned it");
    let offset = |field| {
        let [offset] = planned.part(field);
        offset
    };
    (0..proof.source.children().len()).map_to_vec(offset)
}
