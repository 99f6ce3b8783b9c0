//! The two ways to hold a value: in a `Thin`, and plainly, which does what the manual says of a `Thin`.

use crate::ledger::on_threads;
use crate::subject::{By, Maker, See, Subject};
use rig_rep::thin::Thin;
use rig_rep_core::model::Value;
use std::fmt::Debug;
use std::hash::Hash;

/// What a closure takes out of the value.
pub type Taken<'a> = Option<Box<dyn See + 'a>>;

pub type Change<'c, 'a, T> = &'c mut dyn FnMut(&mut T, &mut Maker<'a>) -> Taken<'a>;

pub trait Holder<'a>: Sized + 'a {
    type Held: Subject<'a>;
    /// The type whose standard traits are called.
    type Face: Debug + Ord + Hash;

    /// `maker` has just made the value.
    fn new(value: Self::Held, maker: &Maker<'a>) -> Self;
    fn into_inner(self) -> Self::Held;
    fn try_clone(&self) -> Option<Self>;
    fn face(&self) -> &Self::Face;
    fn word(&self) -> Option<u64>;

    fn get(&self, by: By) -> Value;
    fn get_mut(&mut self, by: By) -> Value;
    fn peek(&self, by: By) -> Value;
    /// What a view and a guard show, which were taken before `meanwhile` ran.
    fn view_across(&self, meanwhile: &mut dyn FnMut()) -> [Value; 2];

    /// Changes one field at random, within the variant.
    fn change(&mut self, maker: &mut Maker<'a>);
    fn update(&mut self, maker: &mut Maker<'a>, change: Change<'_, 'a, Self::Held>) -> Taken<'a>;

    /// Runs [`describe`] on two threads at once, if the type allows that.
    fn share(&self) -> Vec<String>;
    /// Drops it on another thread, if the type allows that.
    fn send(holder: &mut Option<Self>);
}

/// Looks at the value, and clones it if it can.
fn describe<'a, H: Holder<'a>>(holder: &H) -> String {
    let clone = holder.try_clone();
    format!("{:?} {:?}", holder.get(By::Contents), clone.as_ref().unwrap_or(holder).face())
}

impl<'a, T: Subject<'a>> Holder<'a> for Thin<T> {
    type Held = T;
    type Face = Self;

    fn new(value: T, _: &Maker<'a>) -> Self {
        Self::new(value)
    }

    fn into_inner(self) -> T {
        self.into_inner()
    }

    fn try_clone(&self) -> Option<Self> {
        Some((T::CLONING?.thin)(self))
    }

    fn face(&self) -> &Self {
        self
    }

    fn word(&self) -> Option<u64> {
        Some(self.__bits())
    }

    fn get(&self, by: By) -> Value {
        T::see_ref(&self.get(), by)
    }

    fn get_mut(&mut self, by: By) -> Value {
        T::see_mut(&self.get_mut(), by)
    }

    fn peek(&self, by: By) -> Value {
        self.peek().see(by)
    }

    fn view_across(&self, meanwhile: &mut dyn FnMut()) -> [Value; 2] {
        let view = self.get();
        // A guard must stay right when it moves.
        let guard = Box::new(self.peek());
        meanwhile();
        [T::see_ref(&view, By::Contents), guard.see(By::ContentsAndCounts)]
    }

    fn change(&mut self, maker: &mut Maker<'a>) {
        T::change_view(&mut self.get_mut(), maker);
    }

    fn update(&mut self, maker: &mut Maker<'a>, change: Change<'_, 'a, T>) -> Taken<'a> {
        self.update(|value| change(value, maker))
    }

    fn share(&self) -> Vec<String> {
        let Some(sending) = T::SENDING else { return Vec::new() };
        on_threads(vec![(sending.share)(self, describe), (sending.share)(self, describe)])
    }

    fn send(holder: &mut Option<Self>) {
        if let Some(sending) = T::SENDING {
            on_threads(vec![(sending.take)(holder)]);
        }
    }
}

/// It has no value once an `update` has left one that is refused.
pub struct Plain<T>(Option<T>);

const VACANT: &str = "it has no value";
const REFUSED: &str = "the value cannot be stored";

impl<'a, T: Subject<'a>> Holder<'a> for Plain<T> {
    type Held = T;
    type Face = T;

    fn new(value: T, maker: &Maker<'a>) -> Self {
        assert!(!maker.has_refused, "{REFUSED}");
        Self(Some(value))
    }

    fn into_inner(self) -> T {
        self.0.expect(VACANT)
    }

    fn try_clone(&self) -> Option<Self> {
        Some(Self(Some((T::CLONING?.plain)(self.face()))))
    }

    fn face(&self) -> &T {
        self.0.as_ref().expect(VACANT)
    }

    fn word(&self) -> Option<u64> {
        None
    }

    fn get(&self, by: By) -> Value {
        self.face().see(by)
    }

    fn get_mut(&mut self, by: By) -> Value {
        self.get(by)
    }

    fn peek(&self, by: By) -> Value {
        self.get(by)
    }

    fn view_across(&self, meanwhile: &mut dyn FnMut()) -> [Value; 2] {
        let value = self.face();
        meanwhile();
        [value.see(By::Contents), value.see(By::ContentsAndCounts)]
    }

    fn change(&mut self, maker: &mut Maker<'a>) {
        // The panic comes before the assignment, so the old field stays.
        let check = |maker: &Maker<'a>| assert!(!maker.has_refused, "{REFUSED}");
        self.0.as_mut().expect(VACANT).change(maker, check);
    }

    fn update(&mut self, maker: &mut Maker<'a>, change: Change<'_, 'a, T>) -> Taken<'a> {
        let taken = change(self.0.as_mut().expect(VACANT), maker);
        if maker.has_refused {
            self.0 = None;
            panic!("{REFUSED}");
        }
        taken
    }

    fn share(&self) -> Vec<String> {
        T::SENDING.map_or(Vec::new(), |_| vec![describe(self), describe(self)])
    }

    fn send(holder: &mut Option<Self>) {
        if T::SENDING.is_some() {
            *holder = None;
        }
    }
}
