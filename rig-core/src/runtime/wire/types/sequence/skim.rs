//! Skimming a sequence in a stream, from where it got the last time.

use super::End;
use super::end::missing_element;
use crate::runtime::wire::context::{Checked, Cursor, Key, Mode, Reach};
use crate::runtime::wire::traits::{Start, Wire, is_cut};

/// Checks the elements that earlier skims did not reach, and gives the bytes of them all.
pub(super) fn elements<'a, T: Wire<'a>, const BIG: bool, M: Mode, E: End<'a>>(
    cursor: &mut Cursor<'a, M>,
    end: &E,
    args: T::Args,
) -> Option<&'a [u8]> {
    let all = cursor.rest();
    // An empty sequence begins where the next one does, so it has no key of its own.
    if end.is_at(all, 0) == Start::Yes {
        return all.get(..0);
    }

    let key =
        Key { offset: cursor.offset(), ending: end.key(), is_big: BIG, types: Key::types_of::<(T, E)>() };
    let progress = cursor.window.progress;
    let known = progress.map(|progress| progress.recall(&key)).filter(|known| known.bytes <= all.len());
    let mut reach = known.unwrap_or_default();

    let mut checked = cursor.fork::<Checked>();
    let is_whole = go_on::<T, BIG>(&mut checked, end, args, &mut reach).is_some();
    if let Some(progress) = progress {
        progress.remember(key, reach);
    }

    cursor.fault = checked.fault;
    cursor.go_to(checked.rest());
    cursor.since(all).filter(|_| is_whole)
}

/// Reads on from `reach` to the end, and moves it past the elements that no later bytes can turn into the
/// end.
fn go_on<'a, T: Wire<'a>, const BIG: bool>(
    cursor: &mut Cursor<'a, Checked>,
    end: &impl End<'a>,
    args: T::Args,
    reach: &mut Reach,
) -> Option<()> {
    let available = cursor.rest().len();
    let memory = cursor.window.memory;
    cursor.take(reach.bytes)?;

    let mut index = reach.count;
    loop {
        let before = cursor.rest();
        let is_end = end.is_at(before, index);
        if is_end == Start::Yes {
            return Some(());
        }

        // Only the first can be one that was cut before. The others are new, so they are simply read.
        let is_cut = is_cut::<T, BIG>(cursor, args);
        cursor.window.progress = None;
        if is_cut || T::__take::<BIG, _>(cursor, args).is_none() {
            return missing_element::<T, _, _>(cursor, end, is_end, before, index);
        }
        cursor.window.memory = memory;
        if is_end == Start::No && index == reach.count {
            *reach = Reach { bytes: available - cursor.rest().len(), count: index + 1 };
        }
        index += 1;
    }
}
