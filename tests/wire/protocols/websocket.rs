//! WebSocket frames, from RFC 6455.

use rig_rep::{Const, Rep, Unknown, int::*, wire::*};

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(endian = big, validate = Self::control_is_whole)]
struct Frame<'a> {
    #[rep(pad_after = 3)]
    fin: bool,
    opcode: Implied<u4>,
    #[rep(tag = opcode)]
    body: Body<'a>,
}

impl Frame<'_> {
    fn control_is_whole(&self) -> bool {
        self.fin || matches!(self.body, Body::Continuation(_) | Body::Text(_) | Body::Binary(_))
    }
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(tag_bits = 4)]
enum Body<'a> {
    Continuation(Data<'a>),
    /// Bytes, since a fragment may end inside a character.
    Text(Data<'a>),
    Binary(Data<'a>),
    #[rep(tag = 8)]
    Close(Control<'a, Close<'a>>),
    Ping(Control<'a, Bytes<'a>>),
    Pong(Control<'a, Bytes<'a>>),
}

type Short = Ranged<u7, 0, 125>;

/// The three forms of the length. Whoever builds a frame has to pick the one that fits.
#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(untagged)]
enum Data<'a> {
    Short {
        masked: Implied<bool>,
        len: Implied<Short>,
        #[rep(when = masked)]
        key: Option<[u8; 4]>,
        #[rep(bytes = len)]
        data: &'a [u8],
    },
    Medium {
        masked: Implied<bool>,
        form: Const<u7, 126>,
        len: Implied<Ranged<u16, 126, 0xffff>>,
        #[rep(when = masked)]
        key: Option<[u8; 4]>,
        #[rep(bytes = len)]
        data: &'a [u8],
    },
    Long {
        masked: Implied<bool>,
        form: Const<u7, 127>,
        len: Implied<Ranged<u64, 0x1_0000, 0x7fff_ffff_ffff_ffff>>,
        #[rep(when = masked)]
        key: Option<[u8; 4]>,
        #[rep(bytes = len)]
        data: &'a [u8],
    },
}

/// A masked payload stays as bytes, to be read as a `T` after `mask`.
#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(untagged)]
enum Control<'a, T> {
    Clear(Const<u1, 0>, #[rep(bytes = prefix(Short))] T),
    Masked {
        masked: Const<u1, 1>,
        len: Implied<Short>,
        key: [u8; 4],
        #[rep(bytes = len)]
        data: &'a [u8],
    },
}

#[derive(Wire, Clone, Debug, PartialEq)]
struct Bytes<'a>(#[rep(rest)] &'a [u8]);

#[derive(Wire, Clone, Debug, PartialEq)]
struct Close<'a>(#[rep(rest)] Option<Reason<'a>>);

#[derive(Wire, Clone, Debug, PartialEq)]
struct Reason<'a> {
    status: Status,
    #[rep(rest)]
    text: &'a str,
}

#[derive(Rep, Clone, Debug, PartialEq)]
#[rep(endian = big)]
enum Status {
    #[rep(tag = 1000)]
    Normal,
    GoingAway,
    ProtocolError,
    Other(Unknown<Self, u16>),
}

fn mask(key: [u8; 4], data: &[u8]) -> Vec<u8> {
    data.iter().zip(key.iter().cycle()).map(|(byte, key)| byte ^ key).collect()
}

fn frame(fin: bool, body: Body<'_>) -> Frame<'_> {
    Frame { fin, opcode: Implied::new(), body }
}

fn data(key: Option<[u8; 4]>, data: &[u8]) -> Data<'_> {
    let masked = Implied::new();
    match data.len() {
        0..=125 => Data::Short { masked, len: Implied::new(), key, data },
        126..=0xffff => Data::Medium { masked, form: Const::new(), len: Implied::new(), key, data },
        _ => Data::Long { masked, form: Const::new(), len: Implied::new(), key, data },
    }
}

const KEY: [u8; 4] = [0x37, 0xfa, 0x21, 0x3d];

#[test]
fn examples_of_section_5_7() {
    let hidden = mask(KEY, b"Hello");
    check!(Frame, (), b"\x81\x05Hello", frame(true, Body::Text(data(None, b"Hello"))));
    check!(
        Frame,
        (),
        b"\x81\x85\x37\xfa\x21\x3d\x7f\x9f\x4d\x51\x58",
        frame(true, Body::Text(data(Some(KEY), &hidden)))
    );
    check!(Frame, (), b"\x01\x03Hel", frame(false, Body::Text(data(None, b"Hel"))));
    check!(Frame, (), b"\x80\x02lo", frame(true, Body::Continuation(data(None, b"lo"))));
    check!(
        Frame,
        (),
        b"\x89\x05Hello",
        frame(true, Body::Ping(Control::Clear(Const::new(), Bytes(b"Hello"))))
    );
    let pong = Control::Masked { masked: Const::new(), len: Implied::new(), key: KEY, data: &hidden };
    check!(Frame, (), b"\x8a\x85\x37\xfa\x21\x3d\x7f\x9f\x4d\x51\x58", frame(true, Body::Pong(pong)));
}

#[test]
fn forms_of_the_length() {
    let forms: [(usize, &[u8]); 5] = [
        (0, b"\0"),
        (125, b"\x7d"),
        (126, b"\x7e\0\x7e"),
        (65_535, b"\x7e\xff\xff"),
        (65_536, b"\x7f\0\0\0\0\0\x01\0\0"),
    ];
    for (len, form) in forms {
        let payload = vec![7; len];
        let mut bytes = [b"\x82", form, &payload].concat();
        check!(Frame, (), &bytes, frame(true, Body::Binary(data(None, &payload))));
        bytes = [b"\x82", form, &KEY, &payload].concat();
        bytes[1] |= 0x80;
        check!(Frame, (), &bytes, frame(true, Body::Binary(data(Some(KEY), &payload))));
    }
}

#[test]
fn close_frames() {
    let close = |reason| frame(true, Body::Close(Control::Clear(Const::new(), Close(reason))));
    check!(Frame, (), b"\x88\0", close(None));
    check!(Frame, (), b"\x88\x05\x03\xe8bye", close(Some(Reason { status: Status::Normal, text: "bye" })));
    let status = Status::Other(Unknown::new(4000).unwrap());
    check!(Frame, (), b"\x88\x02\x0f\xa0", close(Some(Reason { status, text: "" })));

    let read = Frame::from_wire(b"\x88\x82\x37\xfa\x21\x3d\x34\x13").unwrap();
    let Body::Close(Control::Masked { key, data, .. }) = read.body else { panic!("{read:?}") };
    assert_eq!(
        Close::from_wire(&mask(key, data)).unwrap(),
        Close(Some(Reason { status: Status::GoingAway, text: "" }))
    );
}

#[test]
fn wrong_input() {
    refuse!(Frame, (), b"\x83\0", Tag);
    refuse!(Frame, (), b"\xc1\0", Padding);
    refuse!(Frame, (), b"\x09\0", Refused);
    refuse!(Frame, (), b"\x82\x7e\0\x06Hello!", Value);
    refuse!(Frame, (), b"\x82\x7f\x80\0\0\0\0\0\0\0", Value);
    refuse!(Frame, (), b"\x88\x01\x03", Length);
    refuse!(Frame, (), b"\x88\x03\x03\xe8\xff", Value);
    refuse!(Frame, (), b"\x89\x7e\0\x7e\0\0", Tag);
}

#[test]
fn wrong_length_in_a_short_input() {
    refuse!(Frame, (), b"\x82\x7e\0\x05Hello", Value);
    refuse!(Frame, (), b"\x89\x7e\0\x7e", Tag);
}

#[test]
fn wrong_values() {
    let short = Data::Short { masked: Implied::new(), len: Implied::new(), key: None, data: &[0; 126] };
    let medium = Data::Medium {
        masked: Implied::new(),
        form: Const::new(),
        len: Implied::new(),
        key: None,
        data: b"hi",
    };
    for body in [
        Body::Binary(short),
        Body::Binary(medium),
        Body::Ping(Control::Clear(Const::new(), Bytes(&[0; 126]))),
    ] {
        let error = frame(true, body).to_wire().unwrap_err();
        assert_eq!(error.kind(), rig_rep::ErrorKind::Unwritable, "{error}");
    }
}
