//! STUN, as RFC 8489 defines it, on the sample response of RFC 5769, section 2.2.

use rig_rep::{Const, Unknown, wire::*};

#[derive(Wire, Debug, PartialEq)]
#[rep(endian = big)]
struct Message<'a> {
    kind: u16,
    length: Implied<u16>,
    cookie: Const<u32, 0x2112_a442>,
    transaction: [u8; 12],
    #[rep(bytes = length)]
    attributes: List<'a, Attribute<'a>>,
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(padding = ignore)]
struct Attribute<'a>(Implied<u16>, #[rep(tag = _0, bytes = prefix(u16), align = 4)] Value<'a>);

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(tag_bits = 16)]
enum Value<'a> {
    #[rep(tag = 0x8022)]
    Software(#[rep(rest)] &'a str),
    #[rep(tag = 0x8028)]
    Fingerprint(u32),
    Other(Unknown<Self, u16>, #[rep(rest)] &'a [u8]),
}

const RESPONSE: &[u8] = b"\x01\x01\x00\x3c\x21\x12\xa4\x42\xb7\xe7\xa7\x01\xbc\x34\xd6\x86\xfa\x87\xdf\xae\
    \x80\x22\x00\x0btest vector \x00\x20\x00\x08\x00\x01\xa1\x47\xe1\x12\xa6\x43\
    \x00\x08\x00\x14\x2b\x91\xf5\x99\xfd\x9e\x90\xc3\x8c\x74\x89\xf9\x2a\xf9\xba\x53\xf0\x6b\xe7\xd7\
    \x80\x28\x00\x04\xc0\x7d\x4c\x96";

#[test]
fn ignored_padding_covers_alignment() {
    let message = Message::from_wire(RESPONSE).unwrap();
    let values: Vec<_> = message.attributes.iter().map(|attribute| attribute.1).collect();
    assert_eq!(values[0], Value::Software("test vector"));
    assert_eq!(values[3], Value::Fingerprint(crc32fast::hash(&RESPONSE[..72]) ^ 0x5354_554e));

    let mut zeroed = RESPONSE.to_vec();
    zeroed[35] = 0;
    assert_eq!(message.to_wire().unwrap(), zeroed);
    assert!(!Message::EXTENT.is_canonical());
}
