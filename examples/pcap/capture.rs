//! Follows a file of either format from part to part, and finds its frames.

use super::file::{Header, Record};
use super::link::LinkType;
use super::pcapng::{Block, Body, Resolution, Section, Setting, Stamped};
use rig_rep::{Endian, int::u7, wire::*};
use std::fmt::{self, Display};

/// The compiler proves that the two formats begin differently, in either byte order.
#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(untagged)]
pub enum Start<'a> {
    Pcap(Header),
    Pcapng(Section<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part<'a> {
    Start(Start<'a>),
    Record(Record<'a>),
    Block(Block<'a>),
}

/// What the parts so far have made of the file.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Kind {
    #[default]
    Unknown,
    Pcap(Header),
    /// With the byte order of the section.
    Pcapng(Endian),
}

impl Kind {
    pub fn read<'a>(self, input: &mut Input<'a>) -> Result<Part<'a>, WireError> {
        match self {
            Self::Unknown => input.read().map(Part::Start),
            Self::Pcap(header) => input.read_with(header.magic.into()).map(Part::Record),
            Self::Pcapng(order) => input.read_with(order).map(Part::Block),
        }
    }

    /// The dump of the next part, which has these bytes.
    pub fn explain(self, bytes: &[u8]) -> String {
        match self {
            Self::Unknown => explain::<Start>(bytes).to_string(),
            Self::Pcap(header) => explain_with::<Record>(bytes, header.magic.into()).to_string(),
            Self::Pcapng(order) => explain_with::<Block>(bytes, order).to_string(),
        }
    }
}

/// A captured packet, from either format.
#[derive(Clone, Copy, Debug)]
pub struct Frame<'a> {
    pub link: LinkType,
    /// A simple packet block has none.
    pub time: Option<Time>,
    pub bytes: &'a [u8],
    pub original_len: u32,
}

impl Frame<'_> {
    /// How many bytes at its end the capture did not keep.
    pub fn uncaptured(&self) -> usize {
        (self.original_len as usize).saturating_sub(self.bytes.len())
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Time {
    seconds: i128,
    fraction: u128,
    digits: usize,
}

impl Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { seconds, fraction, digits } = *self;
        match 10u128.checked_pow(digits as u32) {
            Some(1) => write!(f, "{seconds}"),
            // Before 1970, the fraction counts up from a negative number.
            Some(second) if seconds < 0 && fraction > 0 => {
                write!(f, "-{}.{:0digits$}", -(seconds + 1), second - fraction)
            }
            _ => write!(f, "{seconds}.{fraction:0digits$}"),
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Interface {
    link: LinkType,
    snap_len: u32,
    resolution: Resolution,
    offset: i64,
}

impl Interface {
    fn time(&self, ticks: u128) -> Time {
        let (seconds, fraction, digits) = match self.resolution {
            Resolution::Decimal { digits } => {
                let second = 10u128.saturating_pow(digits.value().into());
                (ticks / second, ticks % second, digits.value().into())
            }
            // A binary fraction is cut to nanoseconds.
            Resolution::Binary { bits } => {
                let second = 1 << bits.value();
                (ticks / second, ticks % second * 1_000_000_000 / second, 9)
            }
        };
        Time { seconds: seconds as i128 + i128::from(self.offset), fraction, digits }
    }
}

#[derive(Debug, Default)]
pub struct Capture {
    pub kind: Kind,
    /// Those of the current section.
    interfaces: Vec<Interface>,
}

impl Capture {
    /// Takes note of the next part, and gives its frame if it has one.
    pub fn follow<'a>(&mut self, part: Part<'a>) -> Option<Result<Frame<'a>, String>> {
        match (part, self.kind) {
            (Part::Start(Start::Pcap(header)), _) => self.kind = Kind::Pcap(header),
            (Part::Start(Start::Pcapng(section)) | Part::Block(Block::Section(section)), _) => {
                self.kind = Kind::Pcapng(section.order.into());
                self.interfaces.clear();
            }
            (Part::Record(record), Kind::Pcap(header)) => return Some(Ok(classic(header, record))),
            (Part::Record(_), _) => {}
            (Part::Block(Block::Within { body, .. }), _) => return self.follow_body(body),
        }
        None
    }

    fn follow_body<'a>(&mut self, body: Body<'a>) -> Option<Result<Frame<'a>, String>> {
        match body {
            Body::Interface { link, snap_len, options, .. } => {
                let resolution = Resolution::Decimal { digits: u7::new(6) };
                let mut interface = Interface { link, snap_len, resolution, offset: 0 };
                for entry in options.list {
                    match entry.value {
                        Setting::Resolution(resolution) => interface.resolution = resolution,
                        Setting::Offset(offset) => interface.offset = offset,
                        _ => {}
                    }
                }
                self.interfaces.push(interface);
                None
            }
            Body::Enhanced { interface, packet } => Some(self.stamped(interface, packet)),
            Body::Obsolete { interface, packet, .. } => Some(self.stamped(interface.into(), packet)),
            Body::Simple { original_len, padded_frame } => Some(self.simple(original_len, padded_frame)),
            Body::Other(..) => None,
        }
    }

    fn interface(&self, index: u32) -> Result<&Interface, String> {
        self.interfaces.get(index as usize).ok_or_else(|| format!("its section has no interface {index}"))
    }

    fn stamped<'a>(&self, interface: u32, packet: Stamped<'a>) -> Result<Frame<'a>, String> {
        let interface = self.interface(interface)?;
        let time = interface.time(u128::from(packet.time_high) << 32 | u128::from(packet.time_low));
        Ok(Frame {
            link: interface.link,
            time: Some(time),
            bytes: packet.frame,
            original_len: packet.original_len,
        })
    }

    fn simple<'a>(&self, original_len: u32, padded: &'a [u8]) -> Result<Frame<'a>, String> {
        let Interface { link, snap_len, .. } = *self.interface(0)?;
        let len = if snap_len == 0 { original_len } else { original_len.min(snap_len) };
        let bytes =
            padded.get(..len as usize).ok_or_else(|| format!("its block has no room for {len} bytes"))?;
        Ok(Frame { link, time: None, bytes, original_len })
    }
}

fn classic(header: Header, record: Record<'_>) -> Frame<'_> {
    let Record { seconds, fraction, original_len, frame, .. } = record;
    let time = Time { seconds: seconds.into(), fraction: fraction.into(), digits: header.magic.digits() };
    Frame { link: header.link.kind, time: Some(time), bytes: frame, original_len }
}
