//! Turns a derive's [bytes](crate::shared::encoding) into nodes, in constants that only a use of `LAYOUT`
//! evaluates.

use super::Rep;
use super::entry::guard;
use super::nested::layout_of;
use crate::runtime::bits::Radix;
use crate::runtime::layout::Layout;
use crate::runtime::layout::node::{Arm, Coding, Digit, Node, Piece, Role, Span, Text, abs};
use crate::shared::encoding::{ENTRY, LONG, coding, endian, kind, role};
use crate::shared::flags::Flags;
use crate::shared::format::Format;
use core::marker::PhantomData;

/// A derived type's layout, still encoded.
pub struct Description {
    pub name: &'static str,
    pub lists: &'static [&'static [u8]],
    /// The index of the outermost list.
    pub root: usize,
    /// The layouts that its leaves have, by their numbers.
    pub leaves: &'static [&'static Layout],
}

impl Description {
    pub(crate) const NONE: Self = Self { name: "", lists: &[], root: 0, leaves: &[] };
}

/// The layout that `T` describes.
pub const fn decoded<T: Rep>(bits: usize, flags: Flags) -> Layout {
    let Description { name, lists: [[validates, derivation @ ..], ..], root, .. } = T::__DESCRIPTION else {
        panic!("`Rep` is implemented by the derive: for a layout of your own, implement `Codec`")
    };
    Layout {
        guard: if *validates != 0 { Some(|raw, format| guard::<T>(raw, format).is_some()) } else { None },
        derivation: if derivation.is_empty() { "refl" } else { Text::new(derivation).as_str() },
        ..Layout::new(name, bits, flags, nodes::<T, Zero>(root))
    }
}

/// The name in the layout of `T`, without decoding that.
pub(crate) const fn name_of<T: Rep>() -> &'static str {
    match T::__DESCRIPTION {
        Description { name, lists: [_, ..], .. } => name,
        _ => layout_of::<T>().name,
    }
}

/// The low hexadecimal digits of a list's index, as a type.
trait Index {
    const VALUE: usize;
    /// What the next digit counts.
    const SCALE: usize;
}

struct Zero;

impl Index for Zero {
    const VALUE: usize = 0;
    const SCALE: usize = 1;
}

struct Above<Low, const DIGIT: usize>(PhantomData<Low>);

impl<Low: Index, const DIGIT: usize> Index for Above<Low, DIGIT> {
    const VALUE: usize = Low::VALUE + DIGIT * Low::SCALE;
    const SCALE: usize = 16 * Low::SCALE;
}

/// Defines a function that gives the list whose index has the digits `high` above those of `Low`.
///
/// Each list is a constant of its own. An incremental build hashes all that a constant points into, once
/// for each pointer, so lists that shared an array would take time exponential in their depth. The compiler
/// evaluates a function's constants only once it is called, which picks one length of array.
macro_rules! lists {
    ($($name:ident, $read:expr, $item:ty = $blank:expr;)*) => {$(
        const fn $name<T: Rep, Low: Index>(high: usize) -> &'static [$item] {
            const fn within<T: Rep, I: Index, const ROOM: usize>() -> &'static [$item] {
                &const {
                    let (count, mut decoder) = Decoder::new::<T>(I::VALUE);
                    let mut items = [$blank; ROOM];
                    let mut index = 0;
                    while index < count {
                        items[index] = $read(&mut decoder);
                        index += 1;
                    }
                    items
                }
            }
            if high != 0 {
                return lists!(@digit $name, high, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14);
            }
            let count = match T::__DESCRIPTION.lists[Low::VALUE] {
                _ if Low::VALUE == 0 => return &[],
                [count @ ..LONG, ..] => *count as usize,
                _ => Decoder::new::<T>(Low::VALUE).0,
            };
            lists!(@room count, 8 16 32 64 128 256 512 1024 2048 4096 8192 16384 32768)
        }
    )*};
    (@digit $name:ident, $high:ident, $($digit:literal)*) => {
        match $high % 16 {
            $($digit => $name::<T, Above<Low, $digit>>($high / 16),)*
            _ => $name::<T, Above<Low, 15>>($high / 16),
        }
    };
    (@room $count:ident, $($room:literal)*) => {
        match $count {
            1 => within::<T, Low, 1>(),
            2 => within::<T, Low, 2>(),
            3 => within::<T, Low, 3>(),
            4 => within::<T, Low, 4>(),
            $(..=$room => within::<T, Low, $room>().split_at($count).0,)*
            #[cfg(not(target_pointer_width = "16"))]
            ..=0x4_0000 => within::<T, Low, 0x4_0000>().split_at($count).0,
            _ => panic!("this layout has too many parts to describe: move some into a type of their own"),
        }
    };
}
lists! {
    nodes, Decoder::node::<T>, Node = Node::Live(false);
    arms, Decoder::arm::<T>, Arm = Arm { name: Text::EMPTY, catch_all: false, nodes: &[] };
    digits, Decoder::digit::<T>, Digit = NO_DIGIT;
    pieces, Decoder::piece, Piece = Piece { from: 0, at: NOWHERE };
    ranges, Decoder::range, [u128; 2] = [0; 2];
}

const NOWHERE: Span = abs(0, 0);
const NO_DIGIT: Digit = Digit { width: 0, low: NOWHERE, radix: 0, limit: 0, carry: NOWHERE, nodes: &[] };

struct Decoder {
    rest: &'static [u8],
    /// The last name or path that was read.
    text: Text,
    numbers: &'static [u128],
    leaves: &'static [&'static Layout],
}

// These are macros, since a call in a constant takes far longer than any of them.
macro_rules! next {
    ($decoder:ident as $int:ident) => {
        match $decoder.rest {
            [first @ ..LONG, rest @ ..] => {
                $decoder.rest = rest;
                *first as $int
            }
            _ => $decoder.long() as $int,
        }
    };
}

macro_rules! span {
    ($decoder:ident) => {
        Span {
            offset: next!($decoder as usize),
            width: next!($decoder as usize),
            absolute: next!($decoder as u8) != 0,
        }
    };
}

macro_rules! text {
    ($decoder:ident) => {{
        $decoder.text.start += $decoder.text.len;
        $decoder.text.len = next!($decoder as usize);
        $decoder.text
    }};
}

impl Decoder {
    /// The count of a list's items, and a decoder at the first.
    const fn new<T: Rep>(index: usize) -> (usize, Self) {
        let Description { lists, leaves, .. } = T::__DESCRIPTION;
        let all = lists[index];
        let numbers = T::__NUMS;
        let mut decoder = Self { rest: all, text: Text { all, start: 0, len: 0 }, numbers, leaves };
        let count = next!(decoder as usize);
        decoder.text.start = all.len() - next!(decoder as usize);
        (count, decoder)
    }

    /// A number that is not one byte.
    const fn long(&mut self) -> u128 {
        let [first, rest @ ..] = self.rest else { return 0 };
        self.rest = rest;
        if *first == ENTRY {
            return self.numbers[next!(self as usize)];
        }
        let mut number = 0;
        let mut left = *first - LONG;
        while let (1.., [byte, rest @ ..]) = (left, self.rest) {
            number = number << 8 | *byte as u128;
            left = left - 1;
            self.rest = rest;
        }
        number
    }

    const fn node<T: Rep>(&mut self) -> Node {
        match next!(self as u8) {
            kind::LEAF => Node::Leaf {
                name: text!(self),
                path: text!(self),
                at: span!(self),
                of: self.leaves[next!(self as usize)],
                coding: match next!(self as u8) {
                    coding::CODE => Coding::Code,
                    coding::RANK => Coding::Rank,
                    coding::KEY => Coding::Key,
                    _ => Coding::Plain,
                },
            },
            kind::FLAG => Node::Flag {
                name: text!(self),
                path: text!(self),
                at: span!(self),
                bit: next!(self as usize),
                inverted: next!(self as u128) != 0,
            },
            kind::FIXED => Node::Fixed {
                at: span!(self),
                mask: next!(self as u128),
                value: next!(self as u128),
                role: match next!(self as u8) {
                    role::CONSTANT => Role::Constant,
                    role::PADDING => Role::Padding,
                    role::IGNORED => Role::Ignored,
                    _ => Role::Tag,
                },
            },
            kind::TAGS => Node::Tags {
                at: span!(self),
                is_written: next!(self as u8) != 0,
                ranges: ranges::<T, Zero>(next!(self as usize)),
            },
            kind::PADDING => Node::Padding { at: span!(self), ignored: next!(self as u128) != 0 },
            kind::LIVE => Node::Live(next!(self as u128) != 0),
            kind::CHOICE => Node::Choice {
                name: text!(self),
                path: text!(self),
                arms: arms::<T, Zero>(next!(self as usize)),
            },
            kind::ARRAY => Node::Array {
                name: text!(self),
                path: text!(self),
                at: span!(self),
                stride: next!(self as usize),
                len: next!(self as usize),
                nodes: nodes::<T, Zero>(next!(self as usize)),
            },
            kind::FRAME => Node::Frame {
                at: span!(self),
                format: match next!(self as u8) {
                    endian::LITTLE => Some(Format::LITTLE),
                    endian::BIG => Some(Format::BIG),
                    _ => None,
                },
                nodes: nodes::<T, Zero>(next!(self as usize)),
            },
            kind::SCATTER => Node::Scatter {
                width: next!(self as usize),
                pieces: pieces::<T, Zero>(next!(self as usize)),
                nodes: nodes::<T, Zero>(next!(self as usize)),
            },
            kind::NUMBER => Node::Number {
                at: span!(self),
                bias: next!(self as u128),
                digits: digits::<T, Zero>(next!(self as usize)),
            },
            kind::POWERS => Node::Powers {
                name: text!(self),
                path: text!(self),
                at: span!(self),
                radix: Radix::new(
                    next!(self as usize),
                    next!(self as usize),
                    next!(self as u128),
                    next!(self as usize),
                    next!(self as usize),
                ),
                width: next!(self as usize),
                nodes: nodes::<T, Zero>(next!(self as usize)),
            },
            _ => panic!("the runtime does not know a node of the derive's: use one version of both"),
        }
    }

    const fn arm<T: Rep>(&mut self) -> Arm {
        Arm {
            name: text!(self),
            catch_all: next!(self as u128) != 0,
            nodes: nodes::<T, Zero>(next!(self as usize)),
        }
    }

    const fn digit<T: Rep>(&mut self) -> Digit {
        Digit {
            width: next!(self as usize),
            low: span!(self),
            radix: next!(self as u128),
            limit: next!(self as u128),
            carry: span!(self),
            nodes: nodes::<T, Zero>(next!(self as usize)),
        }
    }

    const fn range(&mut self) -> [u128; 2] {
        [next!(self as u128), next!(self as u128)]
    }

    const fn piece(&mut self) -> Piece {
        Piece { from: next!(self as usize), at: span!(self) }
    }
}
