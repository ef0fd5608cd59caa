//! The light words that a stage meets, and what receives them.

use super::SystematicForm;
use crate::gf2::Word;
use crate::kernel::Pair;

/// Receives the light words of a stage, from several threads at once.
pub(crate) trait Collector: Sync {
    /// The heaviest word that is still wanted from a product; `None` if no more are, from it or
    /// from any later one. It may only fall.
    fn limit(&self, product: u64) -> Option<usize>;
    fn collect(&self, hits: &Hits);
    /// All products before `finished` are done, and the work since the last call should have cost `nanos`.
    fn advance(&self, _finished: u64, _nanos: f64) {}
}

/// Light words from one product. Their messages are worked out only on demand.
pub(crate) struct Hits<'a> {
    /// The number of the product of the cut that holds a message.
    pub(super) product: &'a dyn Fn(Word) -> u64,
    pub(super) form: &'a SystematicForm,
    /// By their places in the lists.
    pub(super) found: &'a [(Pair, usize)],
    pub(super) message: &'a dyn Fn(Pair) -> Word,
    pub(super) difference: &'a dyn Fn(Pair) -> Word,
}

impl Hits<'_> {
    /// The weight of each hit, in the order of their indices.
    pub(crate) fn weights(&self) -> impl Iterator<Item = usize> {
        self.found.iter().map(|&(_, weight)| weight)
    }

    /// A word that weighs on each symbol what the redundancy does.
    pub(super) fn redundancy(&self, index: usize) -> Word {
        (self.difference)(self.found[index].0)
    }

    pub(super) fn message(&self, index: usize) -> Word {
        (self.message)(self.found[index].0)
    }

    pub(crate) fn product(&self, index: usize) -> u64 {
        (self.product)(self.message(index))
    }

    pub(crate) fn word(&self, index: usize) -> Word {
        self.form.codeword(self.message(index))
    }
}
