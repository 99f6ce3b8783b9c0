use rig_rep::Rep;

#[derive(Clone, Copy, Debug, PartialEq, Rep)]
pub struct QueryId(pub u16);

#[derive(Clone, Copy, Debug, PartialEq, Rep)]
#[rep(target = u4)]
pub enum Opcode {
    Query = 0,
    InverseQuery = 1,
    Status = 2,
    Notify = 4,
    Update = 5,
}

#[derive(Clone, Copy, Debug, PartialEq, Rep)]
#[rep(target = u4)]
pub enum Rcode {
    NoError,
    FormatError,
    ServerFailure,
    NameError,
    NotImplemented,
    Refused,
}

#[derive(Clone, Copy, Debug, PartialEq, Rep)]
#[rep(target = u7, order = inherit)]
pub struct DnsFlags {
    pub authoritative: bool,
    pub truncated: bool,
    pub recursion_desired: bool,
    pub recursion_available: bool,
    #[rep(pad_before = 1)]
    pub authentic: bool,
    pub checking_disabled: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Rep)]
pub struct Counts {
    pub questions: u16,
    pub answers: u16,
    pub authorities: u16,
    pub additionals: u16,
}

/// The header of RFC 1035, from nested types that inherit its byte order. The flags straddle two bytes.
#[derive(Clone, Copy, Debug, PartialEq, Rep)]
#[rep(target = [u8; 12], endian = big)]
pub struct Dns {
    pub id: QueryId,
    pub response: bool,
    pub opcode: Opcode,
    pub flags: DnsFlags,
    pub rcode: Rcode,
    pub counts: Counts,
}
