//! A distance proof that advances a stage at a time, and can be saved, resumed and shared out.

mod shortcuts;
mod stage;

use std::collections::HashMap;

use super::lightest::Lightest;
use super::{Bounds, Distance};
use crate::analysis::enumerate::{Plan, Stage, Sweep};
use crate::analysis::meter::Meter;
use crate::analysis::tuning::{Cut, Tuning};
use crate::control::{Control, Stopped};
use crate::gf2::{Matrix, Ring, Word};
use crate::shard::Shard;

/// Below this many pairs, an orbit's worth of savings is less than the cost of the extra cuts.
const SYMMETRY_FROM_PAIRS: f64 = 2e5;

/// How far a proof has come: all that a checkpoint keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) struct ProofState {
    /// Stages that are finished, and products of the next.
    stages: usize,
    products: u64,
    #[serde(rename = "champion")]
    lightest: Lightest,
}

impl ProofState {
    /// What all the shards of a proof show together.
    pub(crate) fn merged(shards: &[Self]) -> Option<Self> {
        // A shard has excluded words lighter than its own lightest, and so than the lightest of all.
        let (stages, products) = shards.iter().map(|shard| (shard.stages, shard.products)).min()?;
        Some(Self { stages, products, lightest: shards.iter().map(|shard| shard.lightest).min()? })
    }

    /// Rises as the proof goes on.
    pub(crate) fn advance(&self) -> [u64; 2] {
        [self.stages as u64, self.products]
    }

    /// The word without the work: all that can be kept while a shard is missing.
    pub(crate) fn witness_only(self) -> Self {
        Self { stages: 0, products: 0, ..self }
    }
}

/// Called whenever a proof has moved on, from any of its threads.
pub(crate) type Watcher<'a> = &'a (dyn Fn(ProofState, Distance) + Sync);

#[derive(Debug)]
pub(crate) struct Proof {
    generator: Matrix,
    plan: Plan,
    state: ProofState,
    shard: Shard,
    /// The proof ends as soon as a word lighter than `floor` is found, or the bound reaches `cap`.
    floor: usize,
    cap: usize,
    /// Whether the sliding proof may take the place of the later stages.
    may_slide: bool,
    /// Whether an exclusion may, and the weight of a word that one has met and the proof has yet to find.
    may_exclude: bool,
    weight_to_come: usize,
    /// Modelled cost by stage and weight limit.
    prices: HashMap<(usize, usize), f64>,
}

impl Proof {
    /// `None` for the zero code, which has no distance.
    pub(crate) fn new(generator: &Matrix, tuning: Tuning) -> Option<Self> {
        let word = generator.lightest_row()?;
        let lightest = Lightest { weight: word.weight(), phase: 0, product: 0, word };
        Some(Self {
            generator: generator.clone(),
            plan: Plan::new(generator, tuning),
            state: ProofState { stages: 0, products: 0, lightest },
            shard: Shard::WHOLE,
            floor: 0,
            cap: usize::MAX,
            may_slide: false,
            may_exclude: false,
            weight_to_come: usize::MAX,
            prices: HashMap::new(),
        })
    }

    /// Gives up at the first word lighter than `floor`, and proves no more than `cap`.
    pub(crate) fn between(self, floor: usize, cap: usize) -> Self {
        Self { floor, cap, ..self }
    }

    /// Lets it end by the sliding proof or an exclusion where that is quicker. A search may not, since it counts the stages' work.
    pub(crate) fn with_shortcuts(self) -> Self {
        let suits = self.generator.ring() == Ring::Binary && self.plan.period() == 1;
        Self { may_slide: suits && self.plan.tuning.cut >= Cut::Second, may_exclude: suits, ..self }
    }

    pub(crate) fn sharded(self, shard: Shard) -> Self {
        Self { shard, ..self }
    }

    /// Continues from a saved state. Refuses, with `false`, one whose witness is not a codeword.
    pub(crate) fn resume(&mut self, state: ProofState) -> bool {
        let Lightest { word, weight, .. } = state.lightest;
        let (reduced, pivots) = self.generator.echelon();
        let in_code = reduced.remainder(&pivots, self.generator.ring().gray(word)).is_zero();
        let valid = in_code && weight > 0 && weight == word.weight();
        if valid {
            self.state = state;
        }
        valid
    }

    /// Takes in a codeword that was found elsewhere, so that only lighter ones are looked for.
    pub(crate) fn learn(&mut self, word: Word) {
        self.state.lightest = self.state.lightest.min(Lightest {
            weight: word.weight(),
            phase: 2 * self.state.stages,
            product: 0,
            word,
        });
    }

    pub(crate) fn state(&self) -> ProofState {
        self.state
    }

    pub(crate) fn plan(&self) -> &Plan {
        &self.plan
    }

    pub(crate) fn distance(&self) -> Distance {
        self.distance_at(self.state)
    }

    fn distance_at(&self, state: ProofState) -> Distance {
        // One shard of several has skipped the others' products, and so proves no lower bound.
        let stages = if self.shard == Shard::WHOLE { state.stages } else { 0 };
        let upper = state.lightest.weight;
        Distance {
            bounds: Bounds { lower: self.plan.bound_after(stages).min(upper).min(self.cap), upper },
            witness: state.lightest.word,
        }
    }

    /// The heaviest word that would change the answer.
    fn limit(&self) -> usize {
        self.plan.round_down(self.state.lightest.weight.min(self.cap).saturating_sub(1))
    }

    fn stages_left(&self) -> &[Stage] {
        let rejected = self.state.lightest.weight < self.floor;
        let needed = if rejected || self.limit() == 0 { &[] } else { self.plan.stages_up_to(self.limit()) };
        needed.get(self.state.stages..).unwrap_or_default()
    }

    /// The number of messages in the next stage. Unlike its cost, this is the same on every machine.
    pub(crate) fn next_pairs(&self) -> Option<f64> {
        self.stages_left().first().map(|&stage| self.plan.pairs(stage))
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.stages_left().is_empty()
    }

    fn sweep(&self, stage: Stage) -> Sweep<'_> {
        let (sweep, shortest) = (self.plan.sweep(stage), self.plan.tuning.shortest_list);
        let is_long = sweep.pairs() >= SYMMETRY_FROM_PAIRS.min(shortest * shortest);
        self.plan.pinned_sweep(stage).filter(|_| is_long).unwrap_or(sweep).using_symmetry(is_long)
    }

    fn is_skipped(&self, stage: Stage) -> bool {
        stage.level == 0 || (self.plan.tuning.cut >= Cut::Second && self.plan.is_mirror_image(stage))
    }

    fn price(&mut self, ahead: usize) -> f64 {
        let key = (self.state.stages + ahead, self.limit());
        if let Some(&nanos) = self.prices.get(&key) {
            return nanos;
        }
        let stage = self.stages_left()[ahead];
        let nanos = if let Some(sliding) = self.slide_at(ahead) {
            sliding.nanos(&self.plan.tuning)
        } else if self.is_skipped(stage) {
            0.0
        } else {
            self.sweep(stage).nanos(self.limit()) / self.shard.count() as f64
        };
        *self.prices.entry(key).or_insert(nanos)
    }

    /// The modelled cost of the next stage; `None` when the proof is finished.
    pub(crate) fn next_nanos(&mut self) -> Option<f64> {
        (!self.is_finished()).then(|| self.price(0))
    }

    /// The modelled cost of finishing, if no lighter word turns up.
    pub(crate) fn nanos_left(&mut self) -> f64 {
        let left = self.stages_left().len();
        let steps = (0..left).find(|&ahead| self.slide_at(ahead).is_some()).map_or(left, |last| last + 1);
        (0..steps).map(|ahead| self.price(ahead)).sum()
    }

    /// Runs the next stage. What was done before a stop is kept.
    pub(crate) fn step(&mut self, meter: &Meter, control: &Control, watcher: Watcher) -> Result<(), Stopped> {
        let Some(&stage) = self.stages_left().first() else { return Ok(()) };
        control.check()?;
        match self.slide_at(0) {
            Some(sliding) => self.slide(sliding, meter, control)?,
            None => self.run_stage(stage, meter, control, watcher)?,
        }
        watcher(self.state, self.distance());
        Ok(())
    }

    /// Runs to the end, with no report on the way.
    pub(crate) fn finish(&mut self, control: &Control) -> Result<Distance, Stopped> {
        let meter = Meter::silent();
        while !self.is_finished() {
            self.step(&meter, control, &|_, _| {})?;
        }
        Ok(self.distance())
    }
}
