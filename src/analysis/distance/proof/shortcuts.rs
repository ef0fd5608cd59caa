//! When the sliding proof or an exclusion takes the place of the later stages.

use std::cell::Cell;
use std::ops::Range;

use super::{Proof, ProofState};
use crate::analysis::distance::lightest::Lightest;
use crate::analysis::distance::probe;
use crate::analysis::enumerate::{Exclusion, Outcome, Sliding};
use crate::analysis::meter::Meter;
use crate::control::{Control, Stopped};
use crate::shard::Shard;

/// The sliding proof takes over if the stages that are left have this many times its messages.
const SLIDING_GAIN: f64 = 1.5;
/// It waits for a stage with this share of its messages, since the stages before give bounds on the way.
const SLIDING_FROM_SHARE: f64 = 1e-3;
/// It does not take over before a stage has the first number of pairs, nor after one has had the second. Every
/// shard runs the stages up to there whole, so that all choose alike and find the same word.
const SLIDING_PAIRS: Range<f64> = 1e5..2e8;

impl Proof {
    /// Whether all shards have run every stage up to this one whole.
    pub(super) fn is_common(&self, stage: usize) -> bool {
        let earlier = self.plan.stages_up_to(usize::MAX).iter().take(stage);
        self.may_slide && earlier.map(|stage| self.plan.pairs(*stage)).all(|pairs| pairs < SLIDING_PAIRS.end)
    }

    /// The sliding proof, if it takes the place of this stage and all later ones.
    pub(super) fn slide_at(&self, ahead: usize) -> Option<Sliding> {
        let pairs = self.plan.pairs(self.stages_left()[ahead]);
        let sliding = Sliding {
            length: self.generator.width(),
            dimension: self.generator.height(),
            limit: self.limit(),
        };
        let is_due = |messages: f64| {
            let pairs_left: f64 =
                self.stages_left()[ahead..].iter().map(|&stage| self.plan.pairs(stage)).sum();
            pairs >= (messages * SLIDING_FROM_SHARE).min(SLIDING_PAIRS.end)
                && pairs_left >= SLIDING_GAIN * messages
        };
        // A stage that was begun is finished, so that a resumed proof finds the same word.
        let ProofState { stages, products, lightest } = self.state;
        let is_begun = ahead == 0 && (products > 0 || lightest.phase >= 2 * stages);
        let may_slide = !is_begun && pairs >= SLIDING_PAIRS.start && self.is_common(stages + ahead);
        (may_slide && sliding.messages().is_some_and(is_due)).then_some(sliding)
    }

    pub(super) fn skip_to_the_end(&mut self) {
        self.state =
            ProofState { stages: self.plan.stages_up_to(self.limit()).len(), products: 0, ..self.state };
    }

    /// Whether an exclusion was quicker than the sliding proof, or else than the stages, and met no word.
    /// A word that it meets is left for them to find, so the witness does not depend on the cost model.
    pub(super) fn excludes(
        &mut self,
        sliding: Option<Sliding>,
        meter: &Meter,
        control: &Control,
    ) -> Result<bool, Stopped> {
        let (plan, done, limit) = (&self.plan, self.state.stages, self.limit());
        if !self.may_exclude || self.shard != Shard::WHOLE || self.weight_to_come <= limit {
            return Ok(false);
        }
        let exclusion = match sliding {
            Some(sliding) => Exclusion::beating(plan, done, limit, sliding.nanos(&plan.tuning)),
            None => Exclusion::of_last_stages(plan, done, limit),
        };
        let Some(exclusion) = exclusion else { return Ok(false) };
        let met = exclusion.run(meter, control)?;
        self.weight_to_come = met.unwrap_or(usize::MAX);
        Ok(met.is_none())
    }

    /// Ends at the first lighter word, since the caps for that are much tighter.
    pub(super) fn slide(
        &mut self,
        sliding: Sliding,
        meter: &Meter,
        control: &Control,
    ) -> Result<(), Stopped> {
        let (tuning, probed) = (&self.plan.tuning, Cell::new(None));
        let pairs = sliding.messages().unwrap_or(0.0);
        probe::collide(
            pairs,
            &self.generator,
            sliding.limit,
            sliding.limit as u64,
            tuning,
            control,
            |word| {
                probed.set(Some(Outcome::Word(word)));
                None
            },
        )?;

        let outcome = match probed.get() {
            Some(outcome) => outcome,
            None if self.excludes(Some(sliding), meter, control)? => Outcome::NoWord,
            None => sliding.run(&self.generator, &self.plan.tuning, meter, control)?,
        };
        match outcome {
            Outcome::NoWord => self.skip_to_the_end(),
            Outcome::Word(word) => {
                let phase = 2 * self.state.stages - 1;
                self.state.lightest = Lightest { weight: word.weight(), phase, product: 0, word };
            }
            Outcome::Declined => {
                self.may_slide = false;
                self.prices.clear();
            }
        }
        Ok(())
    }
}
