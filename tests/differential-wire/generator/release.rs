//! Which library the types must mean the same to.

use super::{Feature, Suite};
use std::collections::HashSet;

/// A release, by its line in `.ci/releases`, or today's library. The first release has no `Wire`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Release {
    Past(u64),
    Today,
}

/// The second release does not compile these, nor those [for files](Feature::FOR_FILES).
const LACKING: &[Feature] =
    &[Feature::ArrayOfWires, Feature::CastIndex, Feature::InheritingField, Feature::UntilConstantBackwards];

/// It gives these another meaning, as `CHANGELOG.md` says.
const CORRECTED: &[Feature] = &[
    Feature::Cast,
    Feature::Complement,
    Feature::IgnoredAlignment,
    Feature::Method,
    Feature::SpelledByParameter,
    Feature::ListOfSpelledByParameter,
    Feature::SpelledInStatedField,
];

/// How the types spell what `CHANGELOG.md` lists as changing a schema.
/// One line must have all the parts of an entry.
const NEW_IN_SCHEMAS: &[&[&str]] = &[
    &["== Mode::"],
    &["until = LAST_"],
    &["params(p: u8, q: u8)"],
    &["#[rep(word"],
    &["endian = ", "Flags"],
    &["until = 0x"],
    &["until = b'"],
];

impl Release {
    fn is_past_the_second(self) -> bool {
        self > Self::Past(2)
    }

    /// Whether it has the feature, with today's meaning.
    pub fn has(self, feature: Feature) -> bool {
        let missing = [LACKING, Feature::FOR_FILES, CORRECTED];
        self.is_past_the_second() || !missing.iter().any(|features| features.contains(&feature))
    }
}

impl Suite {
    /// The names of the types to which its release gives another schema than today's library may.
    pub fn with_another_schema(&self) -> HashSet<&str> {
        let mut names = HashSet::new();
        for item in self.cases.iter().map(|case| &case.item).filter(|_| !self.release.is_past_the_second()) {
            let text = item.declaration() + &item.ty().text;
            let is_spelled_by =
                |parts: &&[&str]| text.lines().any(|line| parts.iter().all(|part| line.contains(part)));
            let mut words = text.split(|letter: char| !letter.is_alphanumeric());
            if NEW_IN_SCHEMAS.iter().any(is_spelled_by) || words.any(|word| names.contains(word)) {
                names.insert(&*item.name);
            }
        }
        names
    }
}
