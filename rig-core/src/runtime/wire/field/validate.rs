//! What a type's `validate` may answer.

use crate::runtime::wire::error::REFUSAL;

/// The answer of a `validate`.
#[diagnostic::on_unimplemented(
    message = "`validate` cannot answer with a `{Self}`",
    label = "this must return a `bool`, or a `Result<(), &'static str>` to give a reason"
)]
pub trait Verdict {
    /// An error is a refusal, with its reason.
    fn outcome(self) -> Result<(), &'static str>;
}

#[diagnostic::do_not_recommend]
impl Verdict for bool {
    #[inline(always)]
    fn outcome(self) -> Result<(), &'static str> {
        if self { Ok(()) } else { Err(REFUSAL) }
    }
}

#[diagnostic::do_not_recommend]
impl Verdict for Result<(), &'static str> {
    #[inline(always)]
    fn outcome(self) -> Result<(), &'static str> {
        self
    }
}

/// Calls a type's `validate`. If that is a closure, this gives its parameter a type.
#[inline(always)]
pub fn judge<T, V: Verdict>(value: &T, validate: impl FnOnce(&T) -> V) -> Result<(), &'static str> {
    validate(value).outcome()
}
