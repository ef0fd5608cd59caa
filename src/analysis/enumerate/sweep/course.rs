//! Whether a whole stage is run by its cut, or in a quicker way that a checkpoint cannot name.

use super::{Approach, JOIN_FROM_NANOS, Sweep};
use crate::analysis::enumerate::lists::Shape;
use crate::analysis::enumerate::products::Product;
use crate::analysis::enumerate::stairs::staircases;
use crate::analysis::enumerate::triples::Triples;
use crate::analysis::tuning::MethodUse;
use crate::gf2::Ring;

/// Such a stage starts afresh after a stop, so one that should take longer is run by its cut.
pub(in crate::analysis::enumerate) const UNCUT_UP_TO_NANOS: f64 = 2e9;
/// With its lists and tables, a scan costs so many times what its pairs do.
const WHOLE_SCAN: f64 = 1.3;
/// The bases of staircases may be so many times the longest list, since all threads share a few.
const LONGEST_BASE: f64 = 1.5;

pub(super) enum Course<'a> {
    Triples(Triples<'a>),
    Staircases(Vec<Product>),
    Cut,
}

impl Sweep<'_> {
    /// Only a binary stage that prunes no messages can leave its cut.
    pub(super) fn course(&self, approach: &Approach) -> Course<'_> {
        let suits = self.form.ring() == Ring::Binary && self.level >= 2 && self.front_heavy().is_none();
        if !suits || self.pairs() < self.tuning.staircases_from_pairs {
            return Course::Cut;
        }
        let triples = match self.triples(approach) {
            Some(triples) if triples.nanos() < JOIN_FROM_NANOS => return Course::Triples(triples),
            dearer => dearer,
        };
        let staircases = staircases(self.form.rows(), self.level, self.tuning.shortest_list);
        let nanos = || self.staircase_nanos(&staircases, approach);
        if let Some(triples) = triples.filter(|triples| triples.nanos() < nanos()) {
            return Course::Triples(triples);
        }
        let fits = |staircase: &Product| {
            let mut bases =
                staircase.short.iter().chain(&staircase.long).map(|&factor| Shape::by_steps(factor).base);
            staircase.long_size <= self.cutter().longest_list()
                && bases.all(|base| base <= LONGEST_BASE * self.tuning.longest_list)
        };
        let is_short = || approach.scan_nanos <= UNCUT_UP_TO_NANOS || nanos() <= UNCUT_UP_TO_NANOS;
        if staircases.iter().all(fits) && is_short() { Course::Staircases(staircases) } else { Course::Cut }
    }

    /// What the scan or the triples should take. It is quickly priced, and the join can only lower it.
    pub(in crate::analysis::enumerate) fn nanos_without_join(&self, limit: usize) -> f64 {
        let approach = self.approach(limit.saturating_sub(self.level));
        self.triples(&approach).map_or(approach.scan_nanos, |triples| triples.nanos())
    }

    /// If they beat the plain scan.
    fn triples(&self, approach: &Approach) -> Option<Triples<'_>> {
        let most_nanos = match self.tuning.triples {
            MethodUse::Never => return None,
            MethodUse::WhenCheaper => (WHOLE_SCAN * approach.scan_nanos).min(UNCUT_UP_TO_NANOS),
            #[cfg(test)]
            MethodUse::Always => f64::INFINITY,
        };
        self.leading().is_none().then(|| Triples::within(self, approach.limit, &[], most_nanos))?
    }

    pub(super) fn staircase_nanos(&self, staircases: &[Product], approach: &Approach) -> f64 {
        *approach
            .staircase_nanos
            .get_or_init(|| staircases.iter().map(|staircase| self.method(staircase, approach).nanos).sum())
    }
}
