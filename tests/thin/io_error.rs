//! An error of one word, with the four cases that `std::io::Error` packs by hand.

use rig_rep::{Rep, thin::Thin};
use std::{error, fmt, io};

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
enum Kind {
    NotFound,
    InvalidData,
    UnexpectedEof,
}

type Cause = Box<dyn error::Error + Send + Sync>;

#[derive(Debug)]
struct Message(Kind, &'static str);

#[derive(Debug)]
struct Custom(Kind, Cause);

#[derive(Thin, Debug)]
enum Repr {
    Os(i32),
    Simple(Kind),
    Message(&'static Message),
    Custom(Box<Custom>),
}

#[derive(Debug)]
struct Error(Thin<Repr>);

impl Kind {
    fn standard(self) -> io::ErrorKind {
        match self {
            Self::NotFound => io::ErrorKind::NotFound,
            Self::InvalidData => io::ErrorKind::InvalidData,
            Self::UnexpectedEof => io::ErrorKind::UnexpectedEof,
        }
    }
}

impl Error {
    fn new(kind: Kind, cause: impl Into<Cause>) -> Self {
        Self(Repr::Custom(Box::new(Custom(kind, cause.into()))).into())
    }

    fn kind(&self) -> io::ErrorKind {
        match self.0.get() {
            ReprRef::Os(code) => io::Error::from_raw_os_error(code).kind(),
            ReprRef::Simple(kind) => kind.standard(),
            ReprRef::Message(Message(kind, _)) | ReprRef::Custom(Custom(kind, _)) => kind.standard(),
        }
    }

    fn raw_os_error(&self) -> Option<i32> {
        if let ReprRef::Os(code) = self.0.get() { Some(code) } else { None }
    }

    fn get_mut(&mut self) -> Option<&mut Cause> {
        if let ReprMut::Custom(Custom(_, cause)) = self.0.get_mut() { Some(cause) } else { None }
    }

    fn into_inner(self) -> Option<Cause> {
        if let Repr::Custom(custom) = self.0.into_inner() { Some(custom.1) } else { None }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.get() {
            ReprRef::Os(code) => io::Error::from_raw_os_error(code).fmt(f),
            ReprRef::Simple(kind) => kind.standard().fmt(f),
            ReprRef::Message(Message(_, text)) => text.fmt(f),
            ReprRef::Custom(Custom(_, cause)) => cause.fmt(f),
        }
    }
}

impl error::Error for Error {}

#[track_caller]
fn agree(ours: Error, theirs: io::Error) {
    assert_eq!(ours.kind(), theirs.kind());
    assert_eq!(ours.raw_os_error(), theirs.raw_os_error());
    assert_eq!(ours.to_string(), theirs.to_string());
}

#[test]
fn it_is_as_small_as_the_real_one() {
    assert_eq!(size_of::<Error>(), size_of::<io::Error>());
    assert_eq!(size_of::<Result<(), Error>>(), size_of::<io::Result<()>>());
}

#[test]
fn each_case_behaves_as_the_real_one() {
    for code in [0, 2, -1, i32::MIN, i32::MAX] {
        agree(Error(Repr::Os(code).into()), io::Error::from_raw_os_error(code));
    }
    for kind in [Kind::NotFound, Kind::InvalidData, Kind::UnexpectedEof] {
        agree(Error(Repr::Simple(kind).into()), kind.standard().into());
        agree(Error::new(kind, "lost"), io::Error::new(kind.standard(), "lost"));
    }

    const CUT_SHORT: Message = Message(Kind::UnexpectedEof, "cut short");
    agree(Error(Repr::Message(&CUT_SHORT).into()), io::Error::new(io::ErrorKind::UnexpectedEof, "cut short"));
}

#[test]
fn its_cause_is_replaced_and_taken_on_another_thread() {
    let mut error = Error::new(Kind::InvalidData, "lost");
    *error.get_mut().unwrap() = Box::new(fmt::Error);
    let cause = std::thread::spawn(move || error.into_inner()).join().unwrap();
    assert!(cause.unwrap().is::<fmt::Error>());
}
