//! MQTT 3.1.1 and MQTT 5.

use core::num::{NonZeroU16, NonZeroU32};
use rig_rep::{Const, Rep, int::*, wire::*};
use std::io::{self, Read};

type VarInt = Leb128<u28>;

#[derive(Wire, Clone, Debug, PartialEq)]
struct Text<'a>(#[rep(bytes = prefix(u16))] &'a str);

#[derive(Wire, Clone, Debug, PartialEq)]
struct Binary<'a>(#[rep(bytes = prefix(u16))] &'a [u8]);

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u2)]
#[allow(clippy::enum_variant_names)]
enum Qos {
    AtMostOnce,
    AtLeastOnce,
    ExactlyOnce,
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(endian = big, tag_bits = 4, params(level: u8))]
#[rep(validate = |packet| level >= 5 || !matches!(packet, Packet::Auth(_)))]
enum Packet<'a> {
    #[rep(tag = 1)]
    Connect(#[rep(pad_before = 4, bytes = prefix(VarInt))] Connect<'a>),
    ConnAck(#[rep(pad_before = 4, bytes = prefix(VarInt), args(level))] ConnAck<'a>),
    Publish {
        dup: bool,
        qos: Qos,
        retain: bool,
        #[rep(bytes = prefix(VarInt), args(level, qos))]
        body: Publish<'a>,
    },
    PubAck(#[rep(pad_before = 4, bytes = prefix(VarInt), args(level))] Ack<'a>),
    PubRec(#[rep(pad_before = 4, bytes = prefix(VarInt), args(level))] Ack<'a>),
    PubRel(Const<u4, 2>, #[rep(bytes = prefix(VarInt), args(level))] Ack<'a>),
    PubComp(#[rep(pad_before = 4, bytes = prefix(VarInt), args(level))] Ack<'a>),
    Subscribe(Const<u4, 2>, #[rep(bytes = prefix(VarInt), args(level))] Subscribe<'a>),
    SubAck(#[rep(pad_before = 4, bytes = prefix(VarInt), args(level))] SubAck<'a>),
    Unsubscribe(Const<u4, 2>, #[rep(bytes = prefix(VarInt), args(level))] Unsubscribe<'a>),
    UnsubAck(#[rep(pad_before = 4, bytes = prefix(VarInt), args(level))] UnsubAck<'a>),
    PingReq(Const<u12, 0>),
    PingResp(Const<u12, 0>),
    Disconnect(#[rep(pad_before = 4, bytes = prefix(VarInt), args(level))] Tail<'a>),
    Auth(#[rep(pad_before = 4, bytes = prefix(VarInt), args(level))] Tail<'a>),
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(validate = Self::flags_agree)]
struct Connect<'a> {
    name_length: Const<u16, 4>,
    name: Const<u32, { u32::from_be_bytes(*b"MQTT") as _ }>,
    level: Ranged<u8, 4, 5>,
    has_user_name: Implied<bool>,
    has_password: Implied<bool>,
    will_retain: bool,
    will_qos: Qos,
    has_will: Implied<bool>,
    #[rep(pad_after = 1)]
    clean: bool,
    keep_alive: u16,
    #[rep(when = level >= 5)]
    properties: Option<Properties<'a>>,
    client_id: Text<'a>,
    #[rep(when = has_will, args(level.get()))]
    will: Option<Will<'a>>,
    #[rep(when = has_user_name)]
    user_name: Option<Text<'a>>,
    #[rep(when = has_password)]
    password: Option<Binary<'a>>,
}

impl Connect<'_> {
    fn flags_agree(&self) -> bool {
        (self.will.is_some() || (!self.will_retain && self.will_qos == Qos::AtMostOnce))
            && (self.level.get() == 5 || self.user_name.is_some() || self.password.is_none())
    }
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(params(level: u8))]
struct Will<'a> {
    #[rep(when = level >= 5)]
    properties: Option<Properties<'a>>,
    topic: Text<'a>,
    message: Binary<'a>,
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(params(level: u8))]
struct ConnAck<'a> {
    #[rep(pad_before = 7)]
    session_present: bool,
    code: u8,
    #[rep(when = level >= 5)]
    properties: Option<Properties<'a>>,
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(params(level: u8, qos: Qos))]
struct Publish<'a> {
    topic: Text<'a>,
    #[rep(when = qos != Qos::AtMostOnce)]
    id: Option<NonZeroU16>,
    #[rep(when = level >= 5)]
    properties: Option<Properties<'a>>,
    #[rep(rest)]
    payload: &'a [u8],
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(params(level: u8))]
struct Ack<'a> {
    id: NonZeroU16,
    #[rep(args(level))]
    tail: Tail<'a>,
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(params(level: u8))]
struct Tail<'a>(#[rep(when = level >= 5, rest)] Option<Reason<'a>>);

#[derive(Wire, Clone, Debug, PartialEq)]
struct Reason<'a> {
    code: u8,
    #[rep(rest)]
    properties: Option<Properties<'a>>,
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(params(level: u8), validate = Self::has_filters)]
struct Subscribe<'a> {
    id: NonZeroU16,
    #[rep(when = level >= 5)]
    properties: Option<Properties<'a>>,
    #[rep(rest)]
    filters: Vec<Subscription<'a>>,
}

impl Subscribe<'_> {
    fn has_filters(&self) -> bool {
        !self.filters.is_empty()
    }
}

#[derive(Wire, Clone, Debug, PartialEq)]
struct Subscription<'a> {
    filter: Text<'a>,
    #[rep(pad_before = 2)]
    retain_handling: Ranged<u2, 0, 2>,
    retain_as_published: bool,
    no_local: bool,
    qos: Qos,
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(params(level: u8))]
struct SubAck<'a> {
    id: NonZeroU16,
    #[rep(when = level >= 5)]
    properties: Option<Properties<'a>>,
    #[rep(rest)]
    codes: &'a [u8],
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(params(level: u8), validate = Self::has_filters)]
struct Unsubscribe<'a> {
    id: NonZeroU16,
    #[rep(when = level >= 5)]
    properties: Option<Properties<'a>>,
    #[rep(rest)]
    filters: Vec<Text<'a>>,
}

impl Unsubscribe<'_> {
    fn has_filters(&self) -> bool {
        !self.filters.is_empty()
    }
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(params(level: u8))]
struct UnsubAck<'a> {
    id: NonZeroU16,
    #[rep(when = level >= 5)]
    properties: Option<Properties<'a>>,
    #[rep(when = level >= 5, rest)]
    codes: Option<&'a [u8]>,
}

#[derive(Wire, Clone, Debug, PartialEq)]
struct Properties<'a>(#[rep(bytes = prefix(VarInt))] Vec<Property<'a>>);

#[derive(Wire, Clone, Debug, PartialEq)]
enum Property<'a> {
    #[rep(tag = 0x01)]
    PayloadIsText(#[rep(opaque)] bool),
    MessageExpiry(u32),
    ContentType(Text<'a>),
    #[rep(tag = 0x08)]
    ResponseTopic(Text<'a>),
    CorrelationData(Binary<'a>),
    #[rep(tag = 0x0b)]
    SubscriptionId(Leb128<NonZero<u28>>),
    #[rep(tag = 0x11)]
    SessionExpiry(u32),
    AssignedClientId(Text<'a>),
    ServerKeepAlive(u16),
    #[rep(tag = 0x15)]
    AuthMethod(Text<'a>),
    AuthData(Binary<'a>),
    RequestProblemInfo(#[rep(opaque)] bool),
    WillDelay(u32),
    RequestResponseInfo(#[rep(opaque)] bool),
    ResponseInfo(Text<'a>),
    #[rep(tag = 0x1c)]
    ServerReference(Text<'a>),
    #[rep(tag = 0x1f)]
    ReasonString(Text<'a>),
    #[rep(tag = 0x21)]
    ReceiveMaximum(NonZeroU16),
    TopicAliasMaximum(u16),
    TopicAlias(NonZeroU16),
    MaximumQos(Ranged<u8, 0, 1>),
    RetainAvailable(#[rep(opaque)] bool),
    User(Text<'a>, Text<'a>),
    MaximumPacketSize(NonZeroU32),
    WildcardsAvailable(#[rep(opaque)] bool),
    SubscriptionIdsAvailable(#[rep(opaque)] bool),
    SharedAvailable(#[rep(opaque)] bool),
}

fn id(id: u16) -> NonZeroU16 {
    NonZeroU16::new(id).unwrap()
}

fn connect(level: u8) -> Connect<'static> {
    Connect {
        name_length: Const::new(),
        name: Const::new(),
        level: Ranged::new(level).unwrap(),
        has_user_name: Implied::new(),
        has_password: Implied::new(),
        will_retain: false,
        will_qos: Qos::AtMostOnce,
        has_will: Implied::new(),
        clean: true,
        keep_alive: 10,
        properties: None,
        client_id: Text("c"),
        will: None,
        user_name: None,
        password: None,
    }
}

fn publish(qos: Qos, id: Option<NonZeroU16>, payload: &[u8]) -> Packet<'_> {
    Packet::Publish {
        dup: false,
        qos,
        retain: false,
        body: Publish { topic: Text("a/b"), id, properties: None, payload },
    }
}

fn ack() -> Ack<'static> {
    Ack { id: id(10), tail: Tail(None) }
}

fn ack5(reason: Option<Reason<'_>>) -> Ack<'_> {
    Ack { id: id(10), tail: Tail(reason) }
}

#[test]
fn every_packet_of_version_3() {
    check!(Packet, 4, b"\x10\x0d\0\x04MQTT\x04\x02\0\x0a\0\x01c", Packet::Connect(connect(4)));
    let will = Some(Will { properties: None, topic: Text("t"), message: Binary(b"m") });
    let user_name = Some(Text("u"));
    let password = Some(Binary(b"p"));
    let full = Connect { will, will_qos: Qos::AtLeastOnce, user_name, password, ..connect(4) };
    check!(
        Packet,
        4,
        b"\x10\x19\0\x04MQTT\x04\xce\0\x0a\0\x01c\0\x01t\0\x01m\0\x01u\0\x01p",
        Packet::Connect(full)
    );
    check!(
        Packet,
        4,
        b"\x20\x02\x01\0",
        Packet::ConnAck(ConnAck { session_present: true, code: 0, properties: None })
    );
    check!(Packet, 4, b"\x30\x07\0\x03a/bhi", publish(Qos::AtMostOnce, None, b"hi"));
    check!(Packet, 4, b"\x34\x09\0\x03a/b\0\x0ahi", publish(Qos::ExactlyOnce, Some(id(10)), b"hi"));
    check!(Packet, 4, b"\x40\x02\0\x0a", Packet::PubAck(ack()));
    check!(Packet, 4, b"\x50\x02\0\x0a", Packet::PubRec(ack()));
    check!(Packet, 4, b"\x62\x02\0\x0a", Packet::PubRel(Const::new(), ack()));
    check!(Packet, 4, b"\x70\x02\0\x0a", Packet::PubComp(ack()));
    let filters = [("a/b", Qos::AtLeastOnce), ("c/d", Qos::ExactlyOnce)].map(|(filter, qos)| Subscription {
        filter: Text(filter),
        retain_handling: Ranged::new(u2::new(0)).unwrap(),
        retain_as_published: false,
        no_local: false,
        qos,
    });
    let subscribe = Subscribe { id: id(10), properties: None, filters: filters.to_vec() };
    check!(
        Packet,
        4,
        b"\x82\x0e\0\x0a\0\x03a/b\x01\0\x03c/d\x02",
        Packet::Subscribe(Const::new(), subscribe)
    );
    check!(
        Packet,
        4,
        b"\x90\x04\0\x0a\x01\x80",
        Packet::SubAck(SubAck { id: id(10), properties: None, codes: &[1, 0x80] })
    );
    let unsubscribe = Unsubscribe { id: id(10), properties: None, filters: vec![Text("a/b")] };
    check!(Packet, 4, b"\xa2\x07\0\x0a\0\x03a/b", Packet::Unsubscribe(Const::new(), unsubscribe));
    check!(
        Packet,
        4,
        b"\xb0\x02\0\x0a",
        Packet::UnsubAck(UnsubAck { id: id(10), properties: None, codes: None })
    );
    check!(Packet, 4, b"\xc0\0", Packet::PingReq(Const::new()));
    check!(Packet, 4, b"\xd0\0", Packet::PingResp(Const::new()));
    check!(Packet, 4, b"\xe0\0", Packet::Disconnect(Tail(None)));
}

#[test]
fn remaining_lengths() {
    for (len, prefix) in
        [(127, &b"\x7f"[..]), (128, b"\x80\x01"), (16_383, b"\xff\x7f"), (16_384, b"\x80\x80\x01")]
    {
        let payload = vec![7; len - 5];
        let bytes = [b"\x30", prefix, b"\0\x03a/b", &payload].concat();
        check!(Packet, 4, &bytes, publish(Qos::AtMostOnce, None, &payload));
    }
}

#[test]
fn properties_of_version_5() {
    let properties = Some(Properties(vec![Property::SessionExpiry(10), Property::RequestProblemInfo(true)]));
    let packet = Packet::Connect(Connect { properties, ..connect(5) });
    check!(Packet, 5, b"\x10\x15\0\x04MQTT\x05\x02\0\x0a\x07\x11\0\0\0\x0a\x17\x01\0\x01c", packet);
    let properties = vec![
        Property::SubscriptionId(Leb128::new(NonZero::new(u28::new(128)).unwrap())),
        Property::User(Text("k"), Text("v")),
    ];
    let body =
        Publish { topic: Text("t"), id: None, properties: Some(Properties(properties)), payload: b"x" };
    let packet = Packet::Publish { dup: false, qos: Qos::AtMostOnce, retain: true, body };
    check!(Packet, 5, b"\x31\x0f\0\x01t\x0a\x0b\x80\x01\x26\0\x01k\0\x01vx", packet);
}

#[test]
fn reasons_of_version_5() {
    check!(
        Packet,
        5,
        b"\x40\x03\0\x0a\x10",
        Packet::PubAck(ack5(Some(Reason { code: 0x10, properties: None })))
    );
    let properties = Some(Properties(vec![Property::ReasonString(Text("no"))]));
    check!(
        Packet,
        5,
        b"\x40\x09\0\x0a\x80\x05\x1f\0\x02no",
        Packet::PubAck(ack5(Some(Reason { code: 0x80, properties })))
    );
    check!(Packet, 5, b"\x40\x02\0\x0a", Packet::PubAck(ack5(None)));
    check!(Packet, 5, b"\xe0\0", Packet::Disconnect(Tail(None)));
}

#[test]
fn wrong_input() {
    refuse!(Packet, 4, b"\0\0", Tag);
    refuse!(Packet, 4, b"\x36\x05\0\x01a\0\x01", Tag);
    refuse!(Packet, 4, b"\x60\x02\0\x01", Constant);
    refuse!(Packet, 4, b"\x41\x02\0\x01", Padding);
    refuse!(Packet, 4, b"\x40\x02\0\0", Value);
    refuse!(Packet, 4, b"\x40\x03\0\x01\x10", Length);
    refuse!(Packet, 4, b"\x30\x03\0\x05a", Length);
    refuse!(Packet, 4, b"\x30\x03\0\x01\xff", Value);
    refuse!(Packet, 4, b"\x30\xff\xff\xff\xff", Value);
    refuse!(Packet, 4, b"\x30\x83\0\0\x01a", Padding);
    refuse!(Packet, 4, b"\x82\x02\0\x01", Refused);
    refuse!(Packet, 4, b"\x10\x0d\0\x04MQTX\x04\x02\0\x0a\0\x01c", Constant);
    refuse!(Packet, 4, b"\x10\x0d\0\x04MQTT\x04\x03\0\x0a\0\x01c", Padding);
    refuse!(Packet, 4, b"\x10\x0d\0\x04MQTT\x04\x22\0\x0a\0\x01c", Refused);
    refuse!(Packet, 5, b"\x20\x05\0\0\x02\x7f\0", Tag);
}

#[test]
fn wrong_values() {
    let long = "x".repeat(65_536);
    for packet in [
        publish(Qos::AtLeastOnce, None, b""),
        publish(Qos::AtMostOnce, Some(id(1)), b""),
        Packet::PubAck(ack5(Some(Reason { code: 0, properties: None }))),
        Packet::Connect(Connect { will_retain: true, ..connect(4) }),
        Packet::Connect(Connect { client_id: Text(&long), ..connect(4) }),
    ] {
        let error = packet.to_wire_with(4).unwrap_err();
        assert!(
            matches!(error.kind(), rig_rep::ErrorKind::Unwritable | rig_rep::ErrorKind::Refused),
            "{error}"
        );
    }
}

/// Gives up to `step` bytes at a time, and would block before each piece.
struct Trickle<'a> {
    bytes: &'a [u8],
    step: usize,
    ready: bool,
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.ready = !self.ready;
        if !self.ready {
            return Err(io::ErrorKind::WouldBlock.into());
        }
        let len = buffer.len().min(self.step);
        self.bytes.read(&mut buffer[..len])
    }
}

/// Each packet of the stream, written again.
fn relay(bytes: &[u8], step: usize) -> io::Result<Vec<Vec<u8>>> {
    let mut reader = WireReader::new(Trickle { bytes, step, ready: true });
    reader.set_limit(1024);
    let mut packets = Vec::new();
    loop {
        match reader.read_by(|input| input.read_with::<Packet>(4)?.to_wire_with(4)) {
            Ok(Some(packet)) => packets.push(packet),
            Ok(None) => return Ok(packets),
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => {}
            Err(error) => return Err(error),
        }
    }
}

#[test]
fn stream() {
    let packets = [&b"\x20\x02\0\0"[..], b"\x32\x09\0\x03a/b\0\x0ahi", b"\xd0\0", b"\xe0\0"];
    let bytes = packets.concat();
    for step in 1..=bytes.len() {
        assert_eq!(relay(&bytes, step).unwrap(), packets);
    }
    for (bytes, kind) in [
        (&bytes[..7], io::ErrorKind::UnexpectedEof),
        (b"\xd0\0\0\0", io::ErrorKind::InvalidData),
        (b"\x30\xff\xff\xff\x7f", io::ErrorKind::OutOfMemory),
    ] {
        let error = relay(bytes, 1).unwrap_err();
        assert_eq!(error.kind(), kind);
    }
}
