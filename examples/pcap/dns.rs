//! DNS messages (RFC 1035).

use super::name::Name;
use core::net::{Ipv4Addr, Ipv6Addr};
use rig_rep::int::u4;
use rig_rep::{Unknown, prelude::*, wire::*};

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub struct Dns<'a> {
    pub header: Header,
    pub question_count: Implied<u16>,
    pub answer_count: Implied<u16>,
    pub authority_count: Implied<u16>,
    pub additional_count: Implied<u16>,
    #[rep(count = question_count)]
    pub questions: List<'a, Question<'a>>,
    #[rep(count = answer_count)]
    pub answers: List<'a, Record<'a>>,
    #[rep(count = authority_count)]
    pub authorities: List<'a, Record<'a>>,
    #[rep(count = additional_count)]
    pub additionals: List<'a, Record<'a>>,
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub struct Header {
    pub id: u16,
    pub is_response: bool,
    pub opcode: u4,
    pub authoritative: bool,
    pub truncated: bool,
    pub recursion_desired: bool,
    pub recursion_available: bool,
    pub reserved: bool,
    pub authentic: bool,
    pub checking_disabled: bool,
    pub rcode: u4,
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub struct Question<'a> {
    pub name: Name<'a>,
    pub kind: Type,
    pub class: u16,
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub struct Record<'a> {
    pub name: Name<'a>,
    /// A plain field, since a record without data has a type too.
    pub kind: Type,
    pub class: u16,
    pub ttl: u32,
    #[rep(bytes = prefix(u16), args(kind))]
    pub contents: Contents<'a>,
}

/// The updates of RFC 2136 leave the data out.
#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(params(kind: Type))]
pub struct Contents<'a>(#[rep(rest, tag = kind)] pub Option<Data<'a>>);

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
pub struct Type(pub u16);

/// The types that have a name here.
#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u16)]
pub enum Named {
    A = 1,
    Ns,
    Cname = 5,
    Soa,
    Ptr = 12,
    Mx = 15,
    Txt,
    Aaaa = 28,
    Srv = 33,
    Opt = 41,
    Nsec = 47,
    Https = 65,
    Any = 255,
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub enum Data<'a> {
    #[rep(tag = Named::A as u16)]
    A(Ipv4Addr),
    #[rep(tag = Named::Ns as u16)]
    Ns(Name<'a>),
    #[rep(tag = Named::Cname as u16)]
    Cname(Name<'a>),
    #[rep(tag = Named::Soa as u16)]
    Soa {
        server: Name<'a>,
        mailbox: Name<'a>,
        serial: u32,
        timers: [u32; 4],
    },
    #[rep(tag = Named::Ptr as u16)]
    Ptr(Name<'a>),
    #[rep(tag = Named::Mx as u16)]
    Mx {
        preference: u16,
        exchange: Name<'a>,
    },
    #[rep(tag = Named::Txt as u16)]
    Txt(#[rep(rest)] List<'a, Text<'a>>),
    #[rep(tag = Named::Aaaa as u16)]
    Aaaa(Ipv6Addr),
    #[rep(tag = Named::Srv as u16)]
    Srv {
        priority: u16,
        weight: u16,
        port: u16,
        target: Name<'a>,
    },
    #[rep(tag = Named::Nsec as u16)]
    Nsec {
        next: Name<'a>,
        #[rep(rest)]
        windows: List<'a, Window<'a>>,
    },
    Other(Unknown<Self, u16>, #[rep(rest)] &'a [u8]),
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
pub struct Text<'a>(#[rep(bytes = prefix(u8))] pub &'a [u8]);

/// A bit for each of the types that share a high byte (RFC 4034, 4.1.2).
#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub struct Window<'a> {
    pub high: u8,
    #[rep(bytes = prefix(u8))]
    pub bitmap: &'a [u8],
}

impl Window<'_> {
    pub fn types(self) -> impl Iterator<Item = Type> {
        let is_set = move |low: u8| {
            let mask = 0x80 >> (low % 8);
            self.bitmap.get(usize::from(low / 8)).is_some_and(|byte| byte & mask != 0)
        };
        (0..=u8::MAX)
            .filter(move |&low| is_set(low))
            .map(move |low| Type(u16::from_be_bytes([self.high, low])))
    }
}

/// A message over TCP.
#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub struct Framed<'a>(#[rep(bytes = prefix(u16))] pub &'a [u8]);

/// A message that is cut short. Its counts are plain fields, since they do not follow from the entries.
#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub struct DnsStart<'a> {
    pub header: Header,
    pub counts: [u16; 4],
    #[rep(rest)]
    pub entries: &'a [u8],
}

/// The entries that could be read from a message, whether it is whole or cut short.
pub struct Entries<'a> {
    pub header: Header,
    /// How many questions, answers, authorities and additionals were sent.
    pub counts: [usize; 4],
    pub questions: Vec<Question<'a>>,
    pub records: Vec<Record<'a>>,
}

impl<'a> Dns<'a> {
    pub fn entries(&self) -> Entries<'a> {
        let Self { header, questions, answers, authorities, additionals, .. } = *self;
        Entries {
            header,
            counts: [questions.len(), answers.len(), authorities.len(), additionals.len()],
            questions: questions.iter().collect(),
            records: [answers, authorities, additionals].into_iter().flatten().collect(),
        }
    }
}

impl<'a> DnsStart<'a> {
    /// The entries before the cut. This is by hand, since a `List` is read whole or not at all.
    pub fn entries(&self) -> Entries<'a> {
        let counts = self.counts.map(usize::from);
        let [question_count, record_counts @ ..] = counts;

        let mut bytes = self.entries;
        let questions = read_up_to(question_count, &mut bytes);
        let records = read_up_to(record_counts.iter().sum(), &mut bytes);
        Entries { header: self.header, counts, questions, records }
    }
}

/// Takes up to `count` entries off the front of `bytes`. An entry that cannot be read leaves `bytes` empty.
fn read_up_to<'a, T: Wire<'a, Args = ()>>(count: usize, bytes: &mut &'a [u8]) -> Vec<T> {
    let mut entries = Vec::new();
    for _ in 0..count {
        let Ok((entry, rest)) = T::from_wire_prefix(bytes) else {
            *bytes = &[];
            break;
        };
        entries.push(entry);
        *bytes = rest;
    }
    entries
}
