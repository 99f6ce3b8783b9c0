//! tls-parser, one layer at a time: its functions for whole lists would allocate more, and parse
//! extensions that the other contestants keep as bytes.

use formats::Digest;
use formats::hello::{ALPN, GROUPS, SERVER_NAME};
use tls_parser::{self as tls, TlsExtension, TlsMessage, TlsMessageHandshake, TlsRecordType};

#[inline]
pub fn read(bytes: &[u8]) -> Option<Digest> {
    let (_, record) = tls::parse_tls_raw_record(bytes).ok()?;
    if record.hdr.record_type != TlsRecordType::Handshake {
        return None;
    }
    let (_, message) = tls::parse_tls_message_handshake(record.data).ok()?;
    let TlsMessage::Handshake(TlsMessageHandshake::ClientHello(hello)) = message else { return None };
    let mut digest = Digest::default();
    digest.add(record.hdr.version.0).add(hello.version.0).bytes(hello.random);
    digest.bytes(hello.session_id.unwrap_or_default());
    hello.ciphers.iter().fold(&mut digest, |digest, suite| digest.add(suite.0));
    hello.comp.iter().fold(&mut digest, |digest, method| digest.add(method.0));
    let mut rest = hello.ext?;
    while !rest.is_empty() {
        let (after, TlsExtension::Unknown(kind, data)) = tls::parse_tls_extension_unknown(rest).ok()? else {
            return None;
        };
        rest = after;
        digest.add(kind.0);
        let typed = match kind.0 {
            SERVER_NAME => tls::parse_tls_extension_sni_content(data),
            GROUPS => tls::parse_tls_extension_elliptic_curves_content(data),
            ALPN => tls::parse_tls_extension_alpn_content(data),
            _ => {
                digest.bytes(data);
                continue;
            }
        };
        match typed.ok()?.1 {
            TlsExtension::SNI(names) => {
                names.iter().fold(&mut digest, |digest, (kind, name)| digest.add(kind.0).bytes(name))
            }
            TlsExtension::EllipticCurves(groups) => {
                groups.iter().fold(&mut digest, |digest, group| digest.add(group.0))
            }
            TlsExtension::ALPN(names) => names.iter().fold(&mut digest, |digest, name| digest.bytes(name)),
            _ => return None,
        };
    }
    Some(digest)
}
