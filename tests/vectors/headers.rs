//! Fixed headers, against TShark.

use crate::floor::Floor;
use crate::table::{Row, rows};
use crate::{dns, ipv4};
use rig_rep::int::{u3, u4};
use rig_rep::prelude::*;

/// The row's header, once it is seen to pack to the same bytes.
fn header<T: Pack>(row: &Row) -> T {
    let hex = &row["hex"];
    let bytes: Vec<_> =
        (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect();
    let header = T::unpack(&bytes).unwrap_or_else(|error| panic!("{hex}: {error}"));
    assert_eq!(header.pack().as_bytes(), bytes);
    header
}

/// The number that these fields of so many bits make, the first highest.
fn joined(fields: &[(u8, u32)]) -> u32 {
    fields.iter().fold(0, |number, (value, bits)| number << bits | u32::from(*value))
}

/// Compares every column but `hex`. A `-` is a value that the tool does not report.
macro_rules! agree {
    ($row:ident, $reported:ident; $($column:ident = $value:expr),* $(,)?) => {
        let ours = [$((stringify!($column), $value.to_string())),*];
        assert_eq!(ours.len() + 1, $row.len(), "a column is not compared");
        for (column, value) in ours.iter().filter(|(column, _)| $reported.count($row[*column] != "-")) {
            assert_eq!(*value, $row[*column], "{column} of {}", $row["hex"]);
        }
    };
}

#[test]
#[ignore = "needs RIG_REP_VECTORS"]
fn ipv4_headers() {
    let reported = Floor::new("cells that the tool reports", 50);
    for row in rows("ipv4.tsv", 500) {
        let h: ipv4::Ipv4 = header(&row);
        let [rb, df, mf] = [h.reserved, h.df, h.mf].map(u8::from);
        agree! { row, reported;
            version = h.version.get(), hdr_len = 4 * h.ihl.get().value(), dscp = h.dscp, ecn = h.ecn,
            total_len = h.total_len, id = h.id, flags = joined(&[(rb, 1), (df, 1), (mf, 1)]), rb = rb,
            df = df, mf = mf, frag_offset = h.frag_offset, ttl = h.ttl, proto = h.protocol,
            checksum = h.checksum, src = h.src, dst = h.dst,
        }
    }
}

#[derive(Rep)]
#[rep(target = [u8; 20], endian = big)]
struct Tcp {
    source: u16,
    destination: u16,
    sequence: u32,
    acknowledged: u32,
    data_offset: u4,
    reserved: u3,
    flags: [bool; 9],
    window: u16,
    checksum: u16,
    urgent: u16,
}

#[test]
#[ignore = "needs RIG_REP_VECTORS"]
fn tcp_headers() {
    let reported = Floor::new("cells that the tool reports", 50);
    for row in rows("tcp.tsv", 500) {
        let h: Tcp = header(&row);
        let f = h.flags.map(u8::from);
        let reserved = h.reserved.value();
        agree! { row, reported;
            srcport = h.source, dstport = h.destination, seq = h.sequence, ack_num = h.acknowledged,
            hdr_len = 4 * h.data_offset.value(),
            flags = u32::from(reserved) << 9 | joined(&f.map(|flag| (flag, 1))), res = reserved.min(1),
            ae = f[0], cwr = f[1], ece = f[2], urg = f[3], ack = f[4], psh = f[5], rst = f[6], syn = f[7],
            fin = f[8], window = h.window, checksum = h.checksum, urgent_pointer = h.urgent,
        }
    }
}

#[test]
#[ignore = "needs RIG_REP_VECTORS"]
fn dns_headers() {
    use dns::Opcode::*;
    let reported = Floor::new("cells that the tool reports", 50);
    for row in rows("dns.tsv", 500) {
        let h: dns::Header = header(&row);
        let opcode = match h.opcode {
            Query => 0,
            InverseQuery => 1,
            Status => 2,
            Notify => 4,
            Update => 5,
            Other(code) => code.get().value(),
        };
        let [qr, aa, tc, rd, ra, z, ad, cd] = [h.qr, h.aa, h.tc, h.rd, h.ra, h.z, h.ad, h.cd].map(u8::from);
        let bits = [aa, tc, rd, ra, z, ad, cd].map(|bit| (bit, 1));
        let flags = joined(&[&[(qr, 1), (opcode, 4)][..], &bits, &[(h.rcode.value(), 4)]].concat());
        agree! { row, reported;
            id = h.id, flags = flags, qr = qr, opcode = opcode, aa = aa, tc = tc, rd = rd, ra = ra, z = z,
            ad = ad, cd = cd, rcode = h.rcode, qdcount = h.questions, ancount = h.answers,
            nscount = h.authorities, arcount = h.additionals,
        }
    }
}
