//! A field's access rule.

use rig_rep_core::shared::flags::Flags;

/// Which accessors a field has.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Permission {
    #[default]
    ReadWrite,
    ReadOnly,
    WriteOnly,
    WriteOneToClear,
    WriteZeroToClear,
}

impl Permission {
    /// All of them, each at its own number.
    pub const ALL: [Self; 5] =
        [Self::ReadWrite, Self::ReadOnly, Self::WriteOnly, Self::WriteOneToClear, Self::WriteZeroToClear];

    /// Those that have an attribute, with its name.
    const NAMED: [(&str, Self); 4] = [
        ("read_only", Self::ReadOnly),
        ("write_only", Self::WriteOnly),
        ("write_one_to_clear", Self::WriteOneToClear),
        ("write_zero_to_clear", Self::WriteZeroToClear),
    ];

    pub(super) fn named(name: &str) -> Option<Self> {
        Self::NAMED.into_iter().find_map(|(known, permission)| (known == name).then_some(permission))
    }

    pub fn name(self) -> &'static str {
        Self::NAMED
            .into_iter()
            .find_map(|(name, permission)| (permission == self).then_some(name))
            .unwrap_or("")
    }

    /// Whether writing the field clears it.
    pub fn is_flag(self) -> bool {
        matches!(self, Self::WriteOneToClear | Self::WriteZeroToClear)
    }

    /// What a type with such a field has, if a `Writeback` treats the field apart.
    pub fn flag(self) -> Option<Flags> {
        match self {
            Self::ReadWrite | Self::ReadOnly => None,
            Self::WriteOnly => Some(Flags::WRITE_ONLY),
            Self::WriteOneToClear => Some(Flags::CLEARED_BY_ONE),
            Self::WriteZeroToClear => Some(Flags::CLEARED_BY_ZERO),
        }
    }
}
