//! A ustar archive, as GNU tar and Python's `tarfile` write it.

use rig_rep::wire::*;

/// A number stored as `N - 1` octal digits and a zero byte.
struct Octal<const N: usize>;

impl<'a, const N: usize> convert::Convert<'a, u64> for Octal<N> {
    type Stored = [u8; N];

    fn to_stored(number: &'a u64) -> Result<[u8; N], &'static str> {
        let text = format!("{number:0width$o}\0", width = N - 1);
        text.as_bytes().try_into().map_err(|_| "the number has too many digits")
    }

    fn from_stored(text: [u8; N]) -> Result<u64, &'static str> {
        let Some((0, digits)) = text.split_last() else {
            return Err("the number does not end in a zero byte");
        };
        digits.iter().try_fold(0, |number, digit| match digit {
            b'0'..=b'7' => Ok(number * 8 + u64::from(digit - b'0')),
            _ => Err("the number is not octal"),
        })
    }
}

/// The sum of the header's bytes, with spaces in place of the sum itself.
fn header_sum(before: &[u8], after: &[u8]) -> [u8; 8] {
    let sum: u32 = before.iter().chain(b"        ").chain(after).map(|&byte| u32::from(byte)).sum();
    format!("{sum:06o}\0 ").as_bytes().try_into().unwrap()
}

#[derive(Wire, Clone, Debug, PartialEq)]
struct Entry<'a> {
    #[rep(bytes = 100, until = 0u8, fill = 0u8)]
    name: &'a [u8],
    #[rep(with = Octal<8>)]
    mode: u64,
    #[rep(with = Octal<8>)]
    uid: u64,
    #[rep(with = Octal<8>)]
    gid: u64,
    #[rep(with = Octal<12>)]
    size: Implied<u64>,
    #[rep(with = Octal<12>)]
    mtime: u64,
    #[rep(checksum(header_sum, name..=prefix))]
    sum: Implied<[u8; 8]>,
    kind: u8,
    #[rep(bytes = 100, until = 0u8, fill = 0u8)]
    link: &'a [u8],
    version: [u8; 8],
    #[rep(bytes = 32, until = 0u8, fill = 0u8)]
    user: &'a [u8],
    #[rep(bytes = 32, until = 0u8, fill = 0u8)]
    group: &'a [u8],
    device: [[u8; 8]; 2],
    #[rep(bytes = 155, until = 0u8, fill = 0u8, pad_after = 96)]
    prefix: &'a [u8],
    #[rep(bytes = size, align = 512)]
    data: &'a [u8],
}

#[derive(Wire, Debug, PartialEq)]
struct Archive<'a> {
    #[rep(until = [0u8; 512])]
    entries: Vec<Entry<'a>>,
    /// What follows the second zero block, which is usually zeros up to the end of the record.
    #[rep(magic = [0u8; 512], rest)]
    trailer: &'a [u8],
}

/// What Python's `tarfile` writes for one file, but for the zeros.
const WRITTEN: [(usize, &[u8]); 11] = [
    (0, b"a.txt"),
    (100, b"0000644"),
    (108, b"0000000"),
    (116, b"0000000"),
    (124, b"00000000002"),
    (136, b"00000000010"),
    (148, b"007241"),
    (155, b" 0"),
    (257, b"ustar"),
    (263, b"00me"),
    (512, b"hi"),
];

#[test]
fn an_archive_is_built_as_another_tool_builds_it() {
    let mut bytes = vec![0; 10_240];
    for (at, text) in WRITTEN {
        bytes[at..at + text.len()].copy_from_slice(text);
    }

    let entry = Entry {
        name: b"a.txt",
        mode: 0o644,
        uid: 0,
        gid: 0,
        size: Implied::new(),
        mtime: 8,
        sum: Implied::new(),
        kind: b'0',
        link: b"",
        version: *b"ustar\x0000",
        user: b"me",
        group: b"",
        device: [[0; 8]; 2],
        prefix: b"",
        data: b"hi",
    };
    let archive = Archive { entries: vec![entry], trailer: &[0; 8192] };
    assert_eq!(archive.to_wire().unwrap(), bytes);
    assert_eq!(Archive::from_wire(&bytes).unwrap(), archive);
    assert!(Archive::EXTENT.is_canonical());

    bytes[0] = b'b';
    assert_eq!(Archive::from_wire(&bytes).unwrap_err().path().to_string(), "Archive.entries[0].sum");
}
