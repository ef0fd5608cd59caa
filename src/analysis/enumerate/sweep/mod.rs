//! One stage: its products, the method for each, and what they should cost.

mod course;
mod run;
mod turn;

use std::sync::OnceLock;

pub(super) use course::UNCUT_UP_TO_NANOS;
pub(crate) use run::Share;

use self::course::Course;
use super::SystematicForm;
use super::cost::{self, Method};
use super::filters::Filters;
use super::layout::{Cap, Layout};
use super::products::{Cutter, Product};
use crate::analysis::combinatorics::choose;
use crate::analysis::symmetry::Rotation;
use crate::analysis::tuning::{Cut, MethodUse, Tuning};
use crate::gf2::Word;

/// Stages below this many pairs are priced as a scan, since sampling would take as long as they do.
const SAMPLE_FROM_PAIRS: f64 = 1e8;
/// A longer stage is worth more samples: one for so many pairs, within these bounds.
const PAIRS_PER_SAMPLE: f64 = 1e9;
const SAMPLES: [usize; 2] = [5, 48];
/// A stage that is scanned so quickly does not repay drawing up its layouts.
const JOIN_FROM_NANOS: f64 = 7e5;

/// A stretch of the redundancy, on which every wanted word has at least `least` ones.
#[derive(Clone, Copy, Debug)]
pub(super) struct Part {
    pub columns: usize,
    pub least: usize,
}

/// The messages of one weight in one form.
pub(crate) struct Sweep<'a> {
    pub form: &'a SystematicForm,
    pub level: usize,
    /// Whether one word of each orbit of the form's rotations is enough.
    pub(super) use_symmetry: bool,
    pub(super) parts: Vec<Part>,
    pub(super) tuning: &'a Tuning,
    /// Listed only if a stage that has left its cut meets a word.
    pub(super) cut: OnceLock<Vec<Product>>,
}

/// How the words up to one limit are looked for.
struct Approach {
    /// On the redundancy.
    limit: usize,
    caps: Vec<Cap>,
    filters: Filters,
    layouts: OnceLock<Vec<Layout>>,
    /// Of the whole stage.
    scan_nanos: f64,
    staircase_nanos: OnceLock<f64>,
}

impl<'a> Sweep<'a> {
    pub(crate) fn new(form: &'a SystematicForm, level: usize, tuning: &'a Tuning) -> Self {
        let parts = vec![Part { columns: form.redundancy.width_in_bits(), least: 0 }];
        Self { form, level, use_symmetry: false, parts, tuning, cut: OnceLock::new() }
    }

    pub(crate) fn using_symmetry(self, use_symmetry: bool) -> Self {
        Self { use_symmetry, ..self }
    }

    /// The rotation under which only the words whose redundancy leads are wanted.
    pub(super) fn leading(&self) -> Option<Rotation> {
        self.rotation(1).filter(|_| self.prunes_redundancy())
    }

    /// The rotation under which only front-heavy messages are wanted.
    pub(super) fn front_heavy(&self) -> Option<Rotation> {
        self.rotation(0).filter(|_| !self.prunes_redundancy())
    }

    pub(super) fn prunes_redundancy(&self) -> bool {
        self.tuning.cut >= Cut::Second && self.pairs() >= self.tuning.leading_from_pairs
    }

    fn rotation(&self, side: usize) -> Option<Rotation> {
        Some(self.form.rotations?[side]).filter(|rotation| self.use_symmetry && rotation.step > 0)
    }

    pub(crate) fn pairs(&self) -> f64 {
        choose(self.form.message_bits(), self.level)
    }

    fn cutter(&self) -> Cutter {
        let rotation = self
            .front_heavy()
            .map(|rotation| Rotation { step: rotation.step / self.form.ring().bits(), ..rotation });
        Cutter {
            rows: self.form.rows(),
            symbol_bits: self.form.ring().bits(),
            level: self.level,
            rotation,
            tuning: *self.tuning,
        }
    }

    /// Ties between words go by this, so that the witness is the same either way.
    pub(super) fn product_of(&self, message: Word) -> u64 {
        let cut = self.cut.get_or_init(|| self.cutter().products().collect());
        cut.iter().take_while(|product| !product.holds(message)).count() as u64
    }

    fn columns(&self) -> usize {
        self.form.redundancy.width_in_bits()
    }

    /// For at most `limit` ones in the redundancy.
    fn approach(&self, limit: usize) -> Approach {
        let (mut columns, mut later) = (0, self.parts.iter().map(|part| part.least).sum::<usize>());
        let cap = |part: &Part| {
            (columns, later) = (columns + part.columns, later - part.least);
            Cap { columns, ones: limit.saturating_sub(later) }
        };
        let caps: Vec<Cap> = self.parts.iter().map(cap).collect();
        let filters = Filters::new(&caps, self.tuning.backend.speed());
        Approach {
            limit,
            staircase_nanos: OnceLock::new(),
            caps,
            filters,
            layouts: OnceLock::new(),
            scan_nanos: self.pairs() * filters.nanos_per_pair(),
        }
    }

    fn layouts<'b>(&self, approach: &'b Approach) -> &'b [Layout] {
        approach.layouts.get_or_init(|| {
            let of_leading = self.leading().and_then(|rotation| {
                // The moving columns are all in the first part.
                let least = self.parts[0].least.saturating_sub(self.parts[0].columns - rotation.span());
                Layout::of_leading(rotation, least, approach.caps[0])
            });
            of_leading.into_iter().chain(Layout::all(&approach.caps)).collect()
        })
    }

    fn method(&self, product: &Product, approach: &Approach) -> Method {
        let is_brief = self.tuning.join == MethodUse::WhenCheaper && approach.scan_nanos < JOIN_FROM_NANOS;
        cost::cheapest(
            product,
            self.form.ring(),
            approach.filters,
            || if is_brief { &[] } else { self.layouts(approach) },
            self.tuning,
        )
    }

    /// What the model expects one core to take, for words of weight up to `limit`.
    pub(crate) fn nanos(&self, limit: usize) -> f64 {
        self.sampled_nanos(limit, ((self.pairs() / PAIRS_PER_SAMPLE) as usize).clamp(SAMPLES[0], SAMPLES[1]))
    }

    pub(super) fn rough_nanos(&self, limit: usize) -> f64 {
        self.sampled_nanos(limit, SAMPLES[0])
    }

    fn sampled_nanos(&self, limit: usize, samples: usize) -> f64 {
        let approach = self.approach(limit.saturating_sub(self.level));
        if self.pairs() < SAMPLE_FROM_PAIRS {
            approach.scan_nanos
        } else {
            self.course_nanos(&approach, samples)
        }
    }

    /// Unlike [`Self::nanos`], it prices the join and the triples even for a short stage.
    pub(super) fn fine_nanos(&self, limit: usize) -> f64 {
        self.course_nanos(&self.approach(limit.saturating_sub(self.level)), SAMPLES[0])
    }

    fn course_nanos(&self, approach: &Approach, samples: usize) -> f64 {
        match self.course(approach) {
            Course::Triples(triples) => return triples.nanos(),
            Course::Staircases(staircases) => return self.staircase_nanos(&staircases, approach),
            Course::Cut => {}
        }
        let sample = |index: usize| {
            let (product, pairs) = self.cutter().sample((index as f64 + 0.5) / samples as f64)?;
            Some(self.method(&product, approach).nanos * pairs / (product.short_size * product.long_size))
        };
        (0..samples).filter_map(sample).sum::<f64>() / samples as f64
    }

    /// Whether any product is weighed by the join, for words of weight up to `limit`.
    #[cfg(test)]
    pub(crate) fn joins(&self, limit: usize) -> bool {
        let approach = self.approach(limit - self.level);
        self.cutter().products().any(|product| self.method(&product, &approach).layout.is_some())
    }
}
