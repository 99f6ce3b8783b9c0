//! Skimming a sequence of a bit stream in a `WireReader`, from where it got the last time.

use super::cursor::BitCursor;
use super::end::BitEnd;
use super::sequence::take_element;
use super::traits::{BitWire, Coding};
use crate::runtime::layout::facts::mix;
use crate::runtime::wire::context::{Checked, Key, Mode, Reach, Skimming};
use crate::runtime::wire::traits::Start;

/// Checks the elements that earlier skims did not reach, and passes them all.
pub(super) fn elements<'a, T: BitWire<'a>, C: Coding, const BIG: bool, M: Mode, E: BitEnd<'a>>(
    cursor: &mut BitCursor<'a, M>,
    end: &E,
    args: C::Args<T::Args>,
) -> Option<()> {
    // An empty sequence begins where the next one does, so it has no key of its own.
    if end.is_at::<BIG>(cursor, 0) == Start::Yes {
        return Some(());
    }

    let key = Key {
        offset: cursor.here().wrapping_sub(cursor.bytes.window.origin),
        ending: mix(end.key(), cursor.slack().into()),
        is_big: BIG,
        types: Key::types_of::<(T, C, E)>(),
    };
    let progress = cursor.bytes.window.progress;
    // Here a reach counts bits.
    let known =
        progress.map(|progress| progress.recall(&key)).filter(|known| cursor.lacking(known.bytes) == 0);
    let mut reach = known.unwrap_or_default();

    let checked = &mut cursor.fork::<Checked>();
    let passed = go_on::<T, C, BIG>(checked, end, args, &mut reach);
    if let Some(progress) = progress {
        progress.remember(key, reach);
    }

    checked.bytes.window.progress = progress;
    cursor.join(checked);
    cursor.bytes.fault = checked.bytes.fault;
    passed
}

/// Reads on from `reach` to the end, and moves it past the elements that no later bits can turn into the end.
fn go_on<'a, T: BitWire<'a>, C: Coding, const BIG: bool>(
    cursor: &mut BitCursor<'a, Checked>,
    end: &impl BitEnd<'a>,
    args: C::Args<T::Args>,
    reach: &mut Reach,
) -> Option<()> {
    let available = cursor.remaining();
    let memory = cursor.bytes.window.memory;
    cursor.skip::<BIG>(reach.bytes)?;

    let mut index = reach.count;
    loop {
        let is_end = end.is_at::<BIG>(cursor, index);
        if is_end == Start::Yes {
            return Some(());
        }

        // Only the first can be one that was cut before. The others are new, so they are simply read.
        if cursor.bytes.window.progress.is_some() {
            let ahead = &mut cursor.fork::<Skimming>();
            let element = take_element::<T, C, BIG, _>(ahead, (end, is_end), index, args);
            if element.is_none() && ahead.bytes.fault.is_short() {
                cursor.bytes.fault = ahead.bytes.fault;
                return None;
            }
            cursor.bytes.window.progress = None;
        }

        take_element::<T, C, BIG, _>(cursor, (end, is_end), index, args)?;
        cursor.bytes.window.memory = memory;
        let passed = usize::try_from(available - cursor.remaining());
        if let (Ok(bits), true) = (passed, is_end == Start::No && index == reach.count) {
            *reach = Reach { bytes: bits, count: index + 1 };
        }
        index += 1;
    }
}
