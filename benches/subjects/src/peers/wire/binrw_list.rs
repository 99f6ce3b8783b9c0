//! A list of so many bytes in binrw. Its own `until_eof` would build an error at the end of each list.

use binrw::{BinRead, BinResult, Error};

use super::Size;

/// Each element is read with the arguments that `args` makes from the bytes that are left.
#[binrw::parser(reader, endian)]
pub fn list<T, A>(len: usize, args: fn(usize) -> A) -> BinResult<Vec<T>>
where
    T: for<'a> BinRead<Args<'a> = A> + Size,
{
    let mut all = Vec::new();
    let mut left = len;
    while left > 0 {
        let element = T::read_options(reader, endian, args(left))?;
        left = left.checked_sub(element.size()).ok_or_else(|| Error::NoVariantMatch { pos: 0 })?;
        all.push(element);
    }
    Ok(all)
}
