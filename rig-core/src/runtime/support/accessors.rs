//! The accessors of a field that is reached through `inline`.

/// Holds for a `Key` that is just as visible as a group of fields. An accessor that sees through
/// `inline` has its caller infer the key, which the compiler refuses where the fields are private.
pub trait Sees<const GROUP: usize, Key> {}

/// The body of a getter whose impl has parameters that its callers must not name.
pub trait Get<const INDEX: usize, Keys, Value> {
    fn get(&self) -> Value;
}

/// The body of such a setter.
pub trait Set<const INDEX: usize, Keys, Value, Outcome> {
    fn set(&mut self, value: Value) -> Outcome;
}
