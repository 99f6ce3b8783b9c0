//! Whether the arms of a sum fit in a word with their pointers, by Kraft's inequality. It hands out no tag.
//!
//! An arm of `n` bits takes 2ⁿ words, whatever its tag is. So the arms fit if those add up to no more words
//! than there are. The generator of thin types includes this file too.

// Each crate uses its own part of this.
#![allow(dead_code)]

#[derive(Clone, Debug)]
pub struct Kraft {
    pub word_bits: u32,
    /// Zero if no arm has a pointer.
    pub address_bits: u32,
    pub is_split: bool,
    /// The count of codes of the one arm that has no tag. It is not among `arms`.
    pub float: Option<u128>,
    pub arms: Vec<Demand>,
}

#[derive(Clone, Copy, Debug)]
pub struct Demand {
    /// Those of its fields, and those of its address that may be set.
    pub bits: u32,
    pub is_never_null: bool,
}

impl Kraft {
    /// The words that are left over, or `None` if the arms do not fit.
    pub fn slack(&self) -> Option<u128> {
        let mut taken = Vec::new();
        for arm in &self.arms {
            taken.push((arm.bits <= self.word_bits).then(|| 1u128 << arm.bits)?);
        }
        let at_zero = match self.arms.iter().position(|arm| arm.is_never_null) {
            _ if self.is_split => 1 << self.word_bits.saturating_sub(32),
            Some(anchor) => taken.remove(anchor),
            None => 1,
        };

        // Only whole blocks count below a float: those of an address, and those of the largest arm to follow.
        let mut words = 1u128 << self.word_bits;
        if let Some(float) = self.float {
            let block = taken.iter().copied().fold(1 << self.address_bits, u128::max);
            words = (words - float) / block * block;
        }
        words.checked_sub(at_zero + taken.iter().sum::<u128>())
    }

    pub fn fits(&self) -> bool {
        self.slack().is_some()
    }

    /// The same sum, if each arm had so many more bits for its tag.
    pub fn with_more_bits(&self, more: u32) -> Self {
        let arms = self.arms.iter().map(|arm| Demand { bits: arm.bits.saturating_sub(more), ..*arm });
        Self { arms: arms.collect(), ..*self }
    }
}
