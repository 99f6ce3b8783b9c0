//! Why bytes did not unpack.

use super::layout::node::{Node, Role};
use super::layout::walk::Fault;
use super::wire::{BytesMut, Frame};
use super::{Layout, Rep};
use core::{fmt, ops::Range};

/// Bytes that are not the packed form of any value, or a buffer of the wrong length.
///
/// It prints the type, the path to the field, the bits and what they hold. Bits count from the
/// least significant of the whole layout, as in `at` and `pattern`.
#[derive(Clone, Copy)]
pub struct Error {
    layout: &'static Layout,
    /// A [`Cause`]. With nothing but integers here, a `Result` keeps its value clear of the
    /// pointer, and the optimiser can then hold that value in registers.
    cause: [u64; 3],
}

#[derive(Clone, Copy)]
enum Cause {
    Length(usize),
    /// The bytes themselves, if they are few. Nothing is worked out until someone asks.
    Bytes([u8; 16]),
    Found(Fault),
}

impl Cause {
    #[inline(always)]
    const fn to_words(self) -> [u64; 3] {
        match self {
            Self::Length(found) => [found as u64, 0, 0],
            Self::Bytes(bytes) => {
                [u128::from_le_bytes(bytes) as u64, (u128::from_le_bytes(bytes) >> 64) as u64, 1]
            }
            Self::Found(Fault { route, found, at, bits, kind, .. }) => {
                [route, found, (at as u64) << 32 | (bits as u64) << 16 | (kind as u64) << 8 | 2]
            }
        }
    }

    fn from_words([low, high, rest]: [u64; 3]) -> Self {
        use ErrorKind::{Constant, Length, Padding, Refused, Tag, Value};
        let [form, kind, bits, ..] = rest.to_le_bytes();
        let kind = [Length, Tag, Constant, Padding, Value]
            .into_iter()
            .find(|known| *known as u8 == kind)
            .unwrap_or(Refused);
        match form {
            0 => Self::Length(low as usize),
            1 => Self::Bytes((u128::from(high) << 64 | u128::from(low)).to_le_bytes()),
            _ => Self::Found(Fault {
                route: low,
                found: high,
                at: (rest >> 32) as u32,
                bits,
                kind,
                foreign: false,
            }),
        }
    }
}

/// What kind of fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The buffer has the wrong length.
    Length,
    /// No variant has this tag or matches this word.
    Tag,
    /// A constant has another value.
    Constant,
    /// Bits that carry no data are not as packing writes them.
    Padding,
    /// A field holds a number that its type does not have, or a `target` type's value stands for none.
    Value,
    /// A `validate` function or a [`Codec`](crate::Codec) refused the value.
    Refused,
}

impl Error {
    #[doc(hidden)]
    #[inline]
    pub const fn __length(layout: &'static Layout, found: usize) -> Self {
        Self { layout, cause: Cause::Length(found).to_words() }
    }

    /// For a value that is refused, and has no bytes.
    pub(crate) const fn refused(layout: &'static Layout) -> Self {
        let fault = Fault { route: 0, found: 0, at: 0, bits: 0, kind: ErrorKind::Refused, foreign: false };
        Self { layout, cause: Cause::Found(fault).to_words() }
    }

    /// For the `T::BYTES` bytes that did not unpack.
    #[inline(always)]
    pub(crate) fn invalid<T: Rep>(bytes: &[u8]) -> Self {
        if const { T::BYTES <= 16 } {
            Self::__invalid(T::LAYOUT, bytes)
        } else {
            Self::diagnose(T::LAYOUT, bytes)
        }
    }

    /// For the integer of a type of at most 128 bits, which did not unpack.
    #[inline(always)]
    pub(crate) fn invalid_raw<T: Rep>(raw: u128) -> Self {
        let (mut bytes, frame) = ([0; 16], const { Frame::stored(T::LAYOUT, true) });
        BytesMut::new(&mut bytes[..T::BYTES], frame.format).put(frame, raw);
        Self { layout: T::LAYOUT, cause: Cause::Bytes(bytes).to_words() }
    }

    #[doc(hidden)]
    #[inline(always)]
    pub const fn __invalid(layout: &'static Layout, bytes: &[u8]) -> Self {
        let mut kept = [0; 16];
        let Some((room, _)) = kept.split_at_mut_checked(bytes.len()) else {
            return Self::diagnose_in_const(layout, bytes);
        };
        room.copy_from_slice(bytes);
        Self { layout, cause: Cause::Bytes(kept).to_words() }
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn diagnose(layout: &'static Layout, bytes: &[u8]) -> Self {
        Self { layout, cause: Cause::Found(Fault::find(layout, bytes)).to_words() }
    }

    #[cold]
    #[inline(never)]
    const fn diagnose_in_const(layout: &'static Layout, bytes: &[u8]) -> Self {
        let fault = match Fault::in_layout(layout, bytes) {
            Some(fault) => fault,
            None => Fault::whole(layout, bytes),
        };
        Self { layout, cause: Cause::Found(fault).to_words() }
    }

    /// The fault, or else the length that was wrong.
    fn fault(&self) -> Result<Fault, usize> {
        match Cause::from_words(self.cause) {
            Cause::Length(found) => Err(found),
            Cause::Bytes(bytes) => Ok(Fault::find(self.layout, &bytes[..self.layout.bits.div_ceil(8)])),
            Cause::Found(fault) => Ok(fault),
        }
    }

    /// What kind of fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.fault().map_or(ErrorKind::Length, |fault| fault.kind)
    }

    /// The type and the way to the field at fault, such as `Packet.header.flags[2]`.
    pub fn path(&self) -> impl fmt::Display + use<> {
        let (layout, route) = (self.layout, self.fault().map_or(0, |fault| fault.route));
        fmt::from_fn(move |f| Trail::follow(layout, route, f).map(drop))
    }

    /// The bits at fault, unless the length is. Of more than 64, the highest that hold anything.
    pub fn bits(&self) -> Option<Range<usize>> {
        self.fault().ok().map(|fault| fault.at as usize..fault.at as usize + usize::from(fault.bits))
    }

    /// The number in those bits, unless the length is at fault. For a field that is sliced, coded or
    /// in another byte order, it is the number that the field would hold.
    pub fn found(&self) -> Option<u64> {
        self.fault().ok().map(|fault| fault.found)
    }
}

/// Follows a fault's route through a layout, writing the names on the way.
struct Trail<'a, 'f> {
    route: u64,
    /// The fullest name so far within the current type or element.
    name: &'static str,
    /// The innermost type so far.
    layout: &'static Layout,
    last: Option<&'static Node>,
    out: &'a mut fmt::Formatter<'f>,
}

impl<'a, 'f> Trail<'a, 'f> {
    fn follow(
        layout: &'static Layout,
        route: u64,
        out: &'a mut fmt::Formatter<'f>,
    ) -> Result<Self, fmt::Error> {
        out.write_str(layout.name)?;
        let mut trail = Self { route, name: "", layout, last: None, out };
        let mut nodes = layout.nodes;
        while let Some(index) = trail.next(nodes.len()) {
            trail.last = Some(&nodes[index]);
            nodes = trail.enter(&nodes[index])?;
        }
        trail.flush()?;
        Ok(trail)
    }

    fn next(&mut self, count: usize) -> Option<usize> {
        let digit = self.route % (count as u64 + 1);
        self.route /= count as u64 + 1;
        (digit as usize).checked_sub(1)
    }

    fn flush(&mut self) -> fmt::Result {
        match core::mem::take(&mut self.name) {
            "" => Ok(()),
            name if name.starts_with('[') => self.out.write_str(name),
            name => write!(self.out, ".{name}"),
        }
    }

    fn enter(&mut self, node: &'static Node) -> Result<&'static [Node], fmt::Error> {
        Ok(match *node {
            Node::Leaf { name, of, .. } => {
                (self.name, self.layout) = (name, of);
                self.flush()?;
                of.nodes
            }
            Node::Choice { name, arms, .. } => {
                let arm = self.next(arms.len()).map(|index| &arms[index]);
                self.name = arm.map_or(name, |arm| arm.name);
                arm.map_or(&[], |arm| arm.nodes)
            }
            Node::Array { name, len, nodes, .. } => self.element(name, len, nodes)?,
            Node::Powers { name, ref radix, nodes, .. } => self.element(name, radix.len, nodes)?,
            Node::Frame { nodes, .. } | Node::Scatter { nodes, .. } => nodes,
            Node::Number { digits, .. } => self.next(digits.len()).map_or(&[], |index| digits[index].nodes),
            Node::Scalar(_)
            | Node::Flag { .. }
            | Node::Fixed { .. }
            | Node::Padding { .. }
            | Node::Live(_) => &[],
        })
    }

    fn element(
        &mut self,
        name: &'static str,
        len: usize,
        nodes: &'static [Node],
    ) -> Result<&'static [Node], fmt::Error> {
        self.name = name;
        self.flush()?;
        let Some(index) = self.next(len) else { return Ok(&[]) };
        write!(self.out, "[{index}]")?;
        Ok(nodes)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (layout, bytes) = (self.layout, self.layout.bits.div_ceil(8));
        let fault = match self.fault() {
            Ok(fault) => fault,
            Err(found) => {
                return write!(
                    f,
                    "{} takes {bytes} byte{}, but the buffer has {found}",
                    layout.name,
                    if bytes == 1 { "" } else { "s" }
                );
            }
        };
        let Trail { layout: inner, last, .. } = Trail::follow(layout, fault.route, f)?;
        if !inner.inhabited {
            return f.write_str(": the type has no values");
        }
        if fault.kind == ErrorKind::Refused && fault.bits == 0 {
            return f.write_str(": the type's own check refuses the value");
        }
        let (at, found) = (fault.at as usize, fault.found);
        if fault.kind == ErrorKind::Padding && last.is_none() {
            return write!(f, ": the bits after the last field hold {found:#x}, but must be zero");
        }
        match fault.bits {
            1 => write!(f, ": bit {at}")?,
            bits => write!(f, ": bits {at}..{}", at + usize::from(bits))?,
        }
        if bytes > 8 {
            let [low, high] = [at, at + usize::from(fault.bits).max(1) - 1]
                .map(|bit| (bit + Frame::stored(layout, true).at) / 8);
            write!(
                f,
                " (from byte {})",
                if layout.format().is_big_endian() { bytes.saturating_sub(high + 1) } else { low }
            )?;
        }
        write!(f, " {} {found:#x}, ", if fault.bits == 1 { "holds" } else { "hold" })?;
        match (fault.kind, last) {
            (ErrorKind::Tag, _) => f.write_str("which matches no variant"),
            (ErrorKind::Constant, Some(Node::Scalar(scalar))) => {
                write!(f, "but must be {:#x}", scalar.raw_bounds().0)
            }
            (ErrorKind::Constant, _) => f.write_str("which is not the constant that belongs there"),
            (ErrorKind::Padding, Some(Node::Fixed { value: 1.., role: Role::Padding, .. })) => {
                f.write_str("which is not the padding's default value")
            }
            (ErrorKind::Padding, _) => f.write_str("but padding must be zero"),
            (ErrorKind::Value, None | Some(Node::Leaf { .. })) if inner.embedding.is_some() => {
                write!(f, "which stands for no `{}`", inner.name)
            }
            (ErrorKind::Value, Some(Node::Scalar(scalar)))
                if let Some(requirement) = scalar.requirement() =>
            {
                write!(f, "but must be {requirement}")
            }
            (ErrorKind::Value, Some(Node::Scalar(_) | Node::Leaf { .. })) => {
                write!(f, "which this `{}` does not allow", inner.name)
            }
            (ErrorKind::Value, _) => f.write_str("which is past the last code"),
            (ErrorKind::Refused | ErrorKind::Length, _) => f.write_str("which the type's own check refuses"),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Error({:?}: {self})", self.kind())
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        (self.layout.name, self.layout.bits, self.fault())
            == (other.layout.name, other.layout.bits, other.fault())
    }
}

impl Eq for Error {}

impl core::error::Error for Error {}
