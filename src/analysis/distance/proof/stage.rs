//! One stage of a proof, with the probe before it.

use std::sync::Mutex;

use super::{Proof, ProofState, Watcher};
use crate::analysis::distance::lightest::Lightest;
use crate::analysis::distance::probe::{self, Probe};
use crate::analysis::enumerate::{Collector, Hits, Share, Stage};
use crate::analysis::meter::Meter;
use crate::analysis::tuning::Probing;
use crate::control::{Control, Stopped, lock};
use crate::gf2::Ring;

impl Proof {
    pub(super) fn run_stage(
        &mut self,
        stage: Stage,
        meter: &Meter,
        control: &Control,
        watcher: Watcher,
    ) -> Result<(), Stopped> {
        let before = self.state;
        if stage.level > 0 && before.products == 0 {
            self.collecting(true, meter, watcher, |proof, collector| proof.probe(stage, collector, control))?;
            // A stage that was stopped after it met a word is finished, since a later word may win the tie.
            let is_begun = before.lightest.phase > 2 * before.stages;
            if self.state == before && !is_begun && self.excludes(None, meter, control)? {
                self.skip_to_the_end();
                return Ok(());
            }
        }
        if !self.is_skipped(stage) {
            // The first products of a stage differ in size, so shards take turns at having them.
            let modulus = if self.is_common(before.stages + 1) { 1 } else { self.shard.count() };
            let share = Share {
                first: before.products,
                residue: (self.shard.index() + before.stages as u64) % modulus,
                modulus,
            };
            self.collecting(false, meter, watcher, |proof, collector| {
                proof.sweep(stage).run(share, collector, control)
            })?;
        }
        if self.state.lightest.weight >= self.floor {
            self.state = ProofState { stages: before.stages + 1, products: 0, ..self.state };
        }
        Ok(())
    }

    /// Keeps what the work has found, even if it is stopped.
    fn collecting(
        &mut self,
        probing: bool,
        meter: &Meter,
        watcher: Watcher,
        work: impl FnOnce(&Self, &StageCollector) -> Result<(), Stopped>,
    ) -> Result<(), Stopped> {
        let state = Mutex::new(self.state);
        let outcome = work(self, &StageCollector { proof: self, state: &state, probing, meter, watcher });
        self.state = *lock(&state);
        outcome
    }

    fn probe(&self, stage: Stage, collector: &StageCollector, control: &Control) -> Result<(), Stopped> {
        let (generator, tuning, seed, pairs) =
            (&self.generator, &self.plan.tuning, self.state.stages as u64, self.plan.pairs(stage));
        match (tuning.probing, generator.ring()) {
            (Probing::Never, _) => Ok(()),
            (Probing::Collisions, Ring::Binary) => {
                let pairs = if self.is_skipped(stage) { 0.0 } else { pairs / self.plan.period() as f64 };
                probe::collide(pairs, generator, self.limit(), seed, tuning, control, |word| {
                    let mut state = lock(collector.state);
                    state.lightest = state.lightest.min(Lightest {
                        weight: word.weight(),
                        phase: collector.place(0).0,
                        product: 0,
                        word,
                    });
                    (collector.watcher)(*state, self.distance_at(*state));
                    let limit = self.plan.round_down(word.weight() - 1);
                    (word.weight() >= self.floor && limit >= self.plan.bound_after(self.state.stages))
                        .then_some(limit)
                })
            }
            _ => Probe::before(pairs, generator).run(generator, seed, tuning, collector, control),
        }
    }
}

/// Holds the words of one stage, or of the probe before it, against the lightest.
struct StageCollector<'a> {
    proof: &'a Proof,
    state: &'a Mutex<ProofState>,
    probing: bool,
    meter: &'a Meter<'a>,
    watcher: Watcher<'a>,
}

impl StageCollector<'_> {
    /// A probe's sweeps share one place, within which the least word wins.
    fn place(&self, product: u64) -> (usize, u64) {
        let phase = 2 * self.proof.state.stages;
        if self.probing { (phase, 0) } else { (phase + 1, product) }
    }
}

impl Collector for StageCollector<'_> {
    fn limit(&self, product: u64) -> Option<usize> {
        let (proof, lightest, (phase, product)) =
            (self.proof, lock(self.state).lightest, self.place(product));
        let limit = proof.plan.round_down(lightest.limit(phase, product).min(proof.cap - 1));
        (lightest.weight >= proof.floor && limit >= proof.plan.bound_after(proof.state.stages))
            .then_some(limit)
    }

    fn collect(&self, hits: &Hits) {
        let product = |index| if self.probing { 0 } else { hits.product(index) };
        let mut state = lock(self.state);
        if state.lightest.offer(self.place(0).0, product, hits) {
            (self.watcher)(*state, self.proof.distance_at(*state));
        }
    }

    fn advance(&self, finished: u64, nanos: f64) {
        if !self.probing {
            self.meter.add(nanos);
            let mut state = lock(self.state);
            state.products = finished;
            (self.watcher)(*state, self.proof.distance_at(*state));
        }
    }
}
