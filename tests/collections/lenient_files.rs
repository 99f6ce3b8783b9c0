//! Files of types with a `Lenient` in them, which the schema of commit 7a9a832 did not look inside.

use rig_rep::collections::file::FileError;
use rig_rep::{PackedSlice, PackedSliceMut, int::*, prelude::*, register::Lenient};
use std::fmt::Debug;

macro_rules! pictures {
    ($($module:ident { $($variants:tt)* })*) => {$(
        mod $module {
            use super::*;

            #[derive(Rep, Debug, PartialEq)]
            #[rep(target = u2)]
            pub enum Colour { $($variants)* }

            #[derive(Rep, Debug, PartialEq)]
            #[rep(target = u5, word)]
            pub struct Pen { pub ink: Lenient<Colour>, pub width: u3 }

            #[derive(Rep, Debug, PartialEq)]
            #[rep(endian = big, via = tight)]
            pub struct Picture { pub pen: Lenient<Pen>, pub palette: [Option<Lenient<Colour>>; 2] }
        }
    )*};
}
pictures! {
    saved { Red, Green }
    swapped { Green, Red }
}

use saved::{Colour, Pen, Picture};

/// What 7a9a832 saved for `colours()`.
const COLOURS: &[u8] =
    b"\x89\x52\x49\x47\x52\x45\x50\x0a\x01\x00\x00\x00\x02\x00\x00\x00\x03\x00\x00\x00\x00\x00\x00\x00\
    \x38\x8a\x0f\xd5\x30\xca\x8f\x9f\x38\x1b\xb6\xf3\xfa\x45\xcb\xcc\x34";
/// What it saved for `pictures()`.
const PICTURES: &[u8] =
    b"\x89\x52\x49\x47\x52\x45\x50\x0a\x01\x00\x00\x00\x0b\x00\x00\x00\x01\x00\x00\x00\x00\x00\x00\x00\
    \xaa\x70\x72\xc9\xc0\x68\xa1\x1d\x3e\xa7\xbf\xca\x99\xcc\xd1\x49\xa8\x80";

fn colours() -> PackedVec<Lenient<Colour>> {
    [Colour::Red.into(), Colour::Green.into(), Lenient::from_bits(u2::new(3))].into()
}

fn pictures() -> PackedVec<Picture> {
    let pen = Pen { ink: Colour::Green.into(), width: u3::new(5) }.into();
    [Picture { pen, palette: [None, Some(Colour::Red.into())] }].into()
}

/// What each way in gives, which must all agree.
#[track_caller]
fn read<T: Rep + Debug>(file: &[u8]) -> Result<PackedVec<T>, FileError> {
    let loaded = PackedVec::load_bytes(file);
    assert_eq!(PackedVec::load(file).map_err(|error| error.downcast().unwrap()), loaded);
    assert_eq!(PackedSlice::open(file).map(PackedVec::from), loaded);
    assert_eq!(PackedSlice::open_without_checksum(file).map(PackedVec::from), loaded);
    assert_eq!(PackedSliceMut::edit(&mut file.to_vec(), |all| PackedVec::from(all.as_slice())), loaded);
    loaded
}

#[test]
fn released_files_still_open() {
    assert_eq!(read(COLOURS), Ok(colours()));
    assert_eq!(read(PICTURES), Ok(pictures()));
    assert!(matches!(read::<i2>(COLOURS), Err(FileError::OtherType { .. })));
}

#[test]
fn a_file_that_is_saved_or_edited_refuses_swapped_variants() {
    fn check<T: Rep + Debug, Swapped: Rep + Debug>(values: PackedVec<T>, released: &[u8]) {
        let mut file = Vec::new();
        values.save(&mut file).unwrap();
        assert_eq!(file[40..], released[40..]);
        assert_eq!(read(&file), Ok(values));
        assert!(matches!(read::<Swapped>(&file), Err(FileError::OtherType { .. })));

        let mut edited = released.to_vec();
        PackedSliceMut::<T>::edit(&mut edited, |_| ()).unwrap();
        assert_eq!(edited, file);
    }
    check::<_, Lenient<swapped::Colour>>(colours(), COLOURS);
    check::<_, swapped::Picture>(pictures(), PICTURES);
}
