//! Matches to draw from at random.

use fastrand::Rng;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

/// The items in some registers.
pub type Tuple = SmallVec<[u32; 4]>;

/// A set in which each member has a chance in proportion to its weight.
#[derive(Default)]
pub struct Bag {
    pub members: IndexSet<Tuple, FxBuildHasher>,
    /// A binary tree of sums, with the root at 1 and the weights in its second half. Each sum is added
    /// up anew, so that no error builds up. It stays empty while all weights are 1.
    sums: Vec<f64>,
}

impl Bag {
    /// Adds a member, or gives one another weight.
    pub fn insert(&mut self, tuple: Tuple, weight: f64) {
        let (index, _) = self.members.insert_full(tuple);
        if self.sums.is_empty() && weight == 1.0 {
            return;
        }
        let old_half = self.sums.len() / 2;
        if index >= old_half {
            let half = self.members.len().next_power_of_two();
            let mut sums = vec![0.0; 2 * half];
            for member in 0..self.members.len() {
                sums[half + member] = self.sums.get(old_half + member).copied().unwrap_or(1.0);
            }
            (1..half).rev().for_each(|at| sums[at] = sums[2 * at] + sums[2 * at + 1]);
            self.sums = sums;
        }
        self.set(index, weight);
    }

    /// The last member takes its place.
    pub fn remove(&mut self, index: usize) {
        self.members.swap_remove_index(index);
        if !self.sums.is_empty() {
            let last = self.members.len();
            self.set(index, self.sums[self.sums.len() / 2 + last]);
            self.set(last, 0.0);
        }
    }

    pub fn total(&self) -> f64 {
        self.sums.get(1).copied().unwrap_or(self.members.len() as f64)
    }

    /// The index of a member; there must be one.
    pub fn draw(&self, rng: &mut Rng) -> usize {
        if self.sums.is_empty() {
            return rng.u64(..self.members.len() as u64) as usize;
        }
        let (half, mut at, mut rest) = (self.sums.len() / 2, 1, rng.f64() * self.total());
        while at < half {
            let [left, right] = [self.sums[2 * at], self.sums[2 * at + 1]];
            (at, rest) = if rest < left || right == 0.0 {
                (2 * at, rest)
            } else {
                (2 * at + 1, rest - left)
            };
        }
        at - half
    }

    fn set(&mut self, index: usize, weight: f64) {
        let mut at = self.sums.len() / 2 + index;
        self.sums[at] = weight;
        while at > 1 {
            at /= 2;
            self.sums[at] = self.sums[2 * at] + self.sums[2 * at + 1];
        }
    }
}
