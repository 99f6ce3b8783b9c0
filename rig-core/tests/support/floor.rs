//! A floor under the share of random draws that reach a check, so that a test cannot pass by skipping.
//!
//! Every crate of tests includes this file. `--nocapture` shows each share. Set a floor well below it.

// Each crate uses its own part of this.
#![allow(dead_code)]

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Counts draws and hits, and fails the test when it is dropped if there were too few hits.
pub struct Floor {
    what: String,
    percent: usize,
    least_draws: usize,
    draws: AtomicUsize,
    hits: AtomicUsize,
}

impl Floor {
    /// At least one draw must be a hit, and at least `percent` in a hundred.
    pub fn new(what: &str, percent: usize) -> Self {
        Self::once_drawn(0, what, percent)
    }

    /// The same, unless there are fewer than `least_draws`. Where the user chooses the seed and the size of
    /// the sample, a few draws may all miss by chance.
    pub fn once_drawn(least_draws: usize, what: &str, percent: usize) -> Self {
        Self {
            what: what.into(),
            percent,
            least_draws,
            draws: AtomicUsize::new(0),
            hits: AtomicUsize::new(0),
        }
    }

    /// Counts a draw, and passes on whether it is a hit.
    pub fn count(&self, is_hit: bool) -> bool {
        self.draws.fetch_add(1, Relaxed);
        self.hits.fetch_add(is_hit.into(), Relaxed);
        is_hit
    }

    /// Counts a draw that is a hit if it is `Some`, and passes it on.
    pub fn keep<T>(&self, draw: Option<T>) -> Option<T> {
        self.count(draw.is_some());
        draw
    }
}

impl Drop for Floor {
    fn drop(&mut self) {
        // A test that has failed has stopped counting.
        if std::thread::panicking() {
            return;
        }
        let Self { ref what, percent, least_draws, .. } = *self;
        let draws = self.draws.load(Relaxed);
        let hits = self.hits.load(Relaxed);
        println!("{what}: {hits} of {draws}, with a floor of {percent}%");

        let is_enough = hits > 0 && 100 * hits >= percent * draws;
        assert!(is_enough || draws < least_draws, "too few {what}: {hits} of {draws} is under {percent}%");
    }
}
