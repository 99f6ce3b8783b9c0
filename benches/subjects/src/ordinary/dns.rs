use crate::types::{Counts, Dns, DnsFlags, Opcode, QueryId, Rcode};
use crate::{Codec, Ordinary, bytes_at};

impl Codec<Dns, 12> for Ordinary {
    #[inline]
    fn pack(value: &Dns, out: &mut [u8; 12]) {
        let Dns { id, response, opcode, flags, rcode, counts } = *value;
        let control = u16::from(response) << 15
            | (opcode as u16) << 11
            | u16::from(flags.authoritative) << 10
            | u16::from(flags.truncated) << 9
            | u16::from(flags.recursion_desired) << 8
            | u16::from(flags.recursion_available) << 7
            | u16::from(flags.authentic) << 5
            | u16::from(flags.checking_disabled) << 4
            | rcode as u16;
        out[..2].copy_from_slice(&id.0.to_be_bytes());
        out[2..4].copy_from_slice(&control.to_be_bytes());
        out[4..6].copy_from_slice(&counts.questions.to_be_bytes());
        out[6..8].copy_from_slice(&counts.answers.to_be_bytes());
        out[8..10].copy_from_slice(&counts.authorities.to_be_bytes());
        out[10..].copy_from_slice(&counts.additionals.to_be_bytes());
    }

    #[inline]
    fn unpack(bytes: &[u8; 12]) -> Option<Dns> {
        let control = u16::from_be_bytes(bytes_at(bytes, 2));
        if control & 1 << 6 != 0 {
            return None;
        }
        let opcode = match control >> 11 & 0xf {
            0 => Opcode::Query,
            1 => Opcode::InverseQuery,
            2 => Opcode::Status,
            4 => Opcode::Notify,
            5 => Opcode::Update,
            _ => return None,
        };
        let rcode = match control & 0xf {
            0 => Rcode::NoError,
            1 => Rcode::FormatError,
            2 => Rcode::ServerFailure,
            3 => Rcode::NameError,
            4 => Rcode::NotImplemented,
            5 => Rcode::Refused,
            _ => return None,
        };
        Some(Dns::with_codes(bytes, opcode, rcode))
    }
}

impl Dns {
    /// Reads the fields that cannot be invalid.
    #[inline]
    pub(crate) fn with_codes(bytes: &[u8; 12], opcode: Opcode, rcode: Rcode) -> Self {
        let number = |at| u16::from_be_bytes(bytes_at(bytes, at));
        Self {
            id: QueryId(number(0)),
            response: bytes[2] & 0x80 != 0,
            opcode,
            flags: DnsFlags {
                authoritative: bytes[2] & 4 != 0,
                truncated: bytes[2] & 2 != 0,
                recursion_desired: bytes[2] & 1 != 0,
                recursion_available: bytes[3] & 0x80 != 0,
                authentic: bytes[3] & 0x20 != 0,
                checking_disabled: bytes[3] & 0x10 != 0,
            },
            rcode,
            counts: Counts {
                questions: number(4),
                answers: number(6),
                authorities: number(8),
                additionals: number(10),
            },
        }
    }
}
