use crate::types::{Dns, Opcode, Rcode};
use crate::{Codec, Ordinary, Tuned};

impl Codec<Dns, 12> for Tuned {
    #[inline]
    fn pack(value: &Dns, out: &mut [u8; 12]) {
        Ordinary::pack(value, out);
    }

    #[inline]
    fn unpack(bytes: &[u8; 12]) -> Option<Dns> {
        // The spare flag is kept with the code beside it, so that one range check covers both.
        let rcode = match bytes[3] & 0x4f {
            0 => Rcode::NoError,
            1 => Rcode::FormatError,
            2 => Rcode::ServerFailure,
            3 => Rcode::NameError,
            4 => Rcode::NotImplemented,
            5 => Rcode::Refused,
            _ => return None,
        };
        let opcode = match bytes[2] >> 3 & 0xf {
            0 => Opcode::Query,
            1 => Opcode::InverseQuery,
            2 => Opcode::Status,
            4 => Opcode::Notify,
            5 => Opcode::Update,
            _ => return None,
        };
        Some(Dns::with_codes(bytes, opcode, rcode))
    }
}
