//! etherparse's slices, which copy nothing.

use etherparse::{
    IpNumber, Ipv4HeaderSlice, TcpOptionElement, TcpOptionReadError, TcpOptionsIterator, TcpSlice,
};
use formats::Digest;
use formats::tcp::{MSS, NOP, SACK, SACK_PERMITTED, TIMESTAMPS, WINDOW_SCALE};

#[inline]
pub fn read(bytes: &[u8]) -> Option<Digest> {
    let ip = Ipv4HeaderSlice::from_slice(bytes).ok().filter(|ip| ip.protocol() == IpNumber::TCP)?;
    let tcp = TcpSlice::from_slice(bytes.get(ip.slice().len()..ip.total_len().into())?).ok()?;
    let mut digest = Digest::default();
    digest.add(ip.dcp().value()).add(ip.ecn().value()).add(ip.identification()).add(ip.dont_fragment());
    digest.add(ip.more_fragments()).add(ip.fragments_offset().value()).add(ip.ttl()).add(ip.protocol().0);
    digest.add(ip.header_checksum()).add(ip.source_addr()).add(ip.destination_addr()).bytes(ip.options());
    digest.add(tcp.source_port()).add(tcp.destination_port()).add(tcp.sequence_number());
    digest.add(tcp.acknowledgment_number()).add(tcp.slice()[13]).add(tcp.window_size());
    digest.add(tcp.checksum()).add(tcp.urgent_pointer()).bytes(tcp.payload());
    let mut options = tcp.options_iterator();
    loop {
        let rest = options.rest();
        let Some(option) = options.next() else { return Some(digest) };
        match option {
            Ok(TcpOptionElement::Noop) => digest.add(NOP),
            Ok(TcpOptionElement::MaximumSegmentSize(size)) => digest.add(MSS).add(size),
            Ok(TcpOptionElement::WindowScale(shift)) => digest.add(WINDOW_SCALE).add(shift),
            Ok(TcpOptionElement::SelectiveAcknowledgementPermitted) => digest.add(SACK_PERMITTED),
            Ok(TcpOptionElement::SelectiveAcknowledgement(first, others)) => {
                digest.add(SACK).add(first.0).add(first.1);
                others.iter().flatten().fold(&mut digest, |digest, block| digest.add(block.0).add(block.1))
            }
            Ok(TcpOptionElement::Timestamp(value, echo)) => digest.add(TIMESTAMPS).add(value).add(echo),
            // The iterator stops at an unknown option, so it is started again after it.
            Err(TcpOptionReadError::UnknownId(kind)) => {
                let (option, after) = rest.split_at_checked((*rest.get(1)?).into())?;
                options = TcpOptionsIterator::from_slice(after);
                digest.add(kind).bytes(option.get(2..)?)
            }
            Err(_) => return None,
        };
    }
}
