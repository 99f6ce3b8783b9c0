//! Borrowed bytes and text.

use super::{End, Sequence, elements, taking_the_rest};
use crate::runtime::wire::context::{Cursor, Mode, Out};
use crate::runtime::wire::error::{Cause, Fault, Names};
use crate::runtime::wire::layout::WireLayout;
use crate::runtime::wire::traits::Wire;
use crate::shared::framing::Extent;

taking_the_rest!([] &'a [u8], "bytes", u8, is_text: false);
taking_the_rest!([] &'a str, "text", u8, is_text: true);

impl<'a> Sequence<'a> for &'a [u8] {
    const ELEMENT: Extent = u8::EXTENT;

    #[inline(always)]
    fn count(&self) -> usize {
        self.len()
    }

    #[inline(always)]
    fn take_until<const BIG: bool, M: Mode>(
        cursor: &mut Cursor<'a, M>,
        end: impl End<'a>,
        (): (),
    ) -> Option<Self> {
        match end.count(1, cursor.rest().len()) {
            Some(size) => cursor.take(size),
            None => elements::check::<u8, false, M>(cursor, end, ()),
        }
    }

    #[inline(always)]
    fn put_without<const BIG: bool, const REAL: bool>(
        &self,
        _: &[u8],
        out: &mut Out<'_>,
        (): (),
        fault: &mut Fault,
    ) -> Option<()> {
        out.extend::<REAL>(self, fault)
    }
}

impl<'a> Sequence<'a> for &'a str {
    const ELEMENT: Extent = u8::EXTENT;

    #[inline(always)]
    fn count(&self) -> usize {
        self.len()
    }

    #[inline(always)]
    fn take_until<const BIG: bool, M: Mode>(
        cursor: &mut Cursor<'a, M>,
        end: impl End<'a>,
        (): (),
    ) -> Option<Self> {
        let is_rest = end.is_rest();
        let bytes = <&[u8]>::take_until::<BIG, M>(cursor, end, ())?;
        if cursor.is_hollow() {
            return Some("");
        }

        match core::str::from_utf8(bytes) {
            Ok(text) => Some(text),
            Err(error) => {
                // Where the text runs to the end of the input, more bytes may complete its last character.
                let is_cut = is_rest && error.error_len().is_none();
                let cause = if is_cut { Cause::Short(1) } else { Cause::UTF8 };
                let invalid = bytes.get(error.valid_up_to()..).unwrap_or(bytes);
                cursor.fault.raise(cause, invalid)
            }
        }
    }

    #[inline(always)]
    fn put_without<const BIG: bool, const REAL: bool>(
        &self,
        _: &[u8],
        out: &mut Out<'_>,
        (): (),
        fault: &mut Fault,
    ) -> Option<()> {
        out.extend::<REAL>(self.as_bytes(), fault)
    }
}
