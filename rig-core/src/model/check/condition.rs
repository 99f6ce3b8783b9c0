//! What the checker leaves for the compiler to decide.

use super::CheckError;
use crate::model::number::Num;
use crate::model::prelude::*;
use crate::model::term::Mark;
use crate::shared::arith::Message;

/// Something that the checker needs and cannot decide from the terms alone.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Condition {
    /// A number is not zero.
    Holds {
        /// The number.
        test: Num,
        /// The error otherwise, with a hole for each of `numbers`.
        message: String,
        /// What fills the holes.
        numbers: Vec<Num>,
        /// Where to report it.
        mark: Option<Mark>,
    },
    /// No word is accepted by both of these arms of a [`Rule::Join`](crate::model::Rule::Join), although
    /// their constants agree: the values of their fields must tell them apart.
    Disjoint {
        /// The two arms.
        arms: [usize; 2],
        /// The error otherwise, with a hole for the word.
        message: String,
        /// Where to report it.
        mark: Option<Mark>,
    },
}

impl Condition {
    /// Decides `test` now if it is known, and otherwise gives the condition to assert.
    ///
    /// # Errors
    ///
    /// The message, if the test is known to fail.
    pub fn decide(
        test: Num,
        mark: Option<Mark>,
        numbers: &[&Num],
        message: impl FnOnce() -> String,
    ) -> Result<Option<Self>, CheckError> {
        if test.known().is_some_and(|holds| holds != 0) {
            return Ok(None);
        }
        Self::doubted(test, mark, numbers, message()).map(Some)
    }

    /// For a test that is not known to hold: the condition, or the fault if that can be worded already.
    fn doubted(test: Num, mark: Option<Mark>, numbers: &[&Num], message: String) -> Result<Self, CheckError> {
        let numbers: Vec<Num> = numbers.iter().copied().cloned().collect_vec();
        match numbers.iter().map(Num::known).collect_some() {
            Some(known) if test.is(0) => {
                Err(CheckError::new(Message::new(&message, &known).as_str().into(), mark))
            }
            _ => Ok(Self::Holds { test, message, numbers, mark }),
        }
    }
}
