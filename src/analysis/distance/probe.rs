//! Random information sets, for an early upper bound.
//!
//! A light word is very light on some information sets, and is then met at a low level.

use crate::analysis::combinatorics::{ball, choose};
use crate::analysis::enumerate::{Collector, Depth, Dumer, ParallelRounds, Share, Sweep, SystematicForm};
use crate::analysis::tuning::Tuning;
use crate::control::{Control, Stopped};
use crate::gf2::{Matrix, Random, Word};

/// The pairs that a probe may weigh for each one in the stage that follows it.
const SHARE_OF_STAGE: f64 = 0.001;
/// The pairs that a probe may weigh at most: a few seconds' worth.
const MOST_PAIRS: f64 = 3e10;
/// What making a form costs, in pairs for each entry of the generator.
const SETUP_PAIRS_PER_ENTRY: f64 = 150.0;
const LEVELS: std::ops::RangeInclusive<usize> = 2..=5;
/// Each level has about this many times the messages of the one before.
const LEVEL_GROWTH: f64 = 10.0;

/// The nominal nanoseconds of collisions before a stage: this many for each unit of pairs^(3/4), which
/// is a few per cent of the stage, up to a few seconds.
const COLLISIONS_PER_EFFORT: f64 = 0.12;
const MOST_COLLISION_NANOS: f64 = 2e9;
/// After this many expected meetings with any one word, more rounds are in vain.
const ENOUGH_MEETINGS: f64 = 8.0;
/// Rounds come in sets of about this many nanoseconds, after each of which the aim is lowered.
const SET_NANOS: f64 = 2e7;
const SHORTEST_SET_NANOS: f64 = 1e5;

/// A budget of rounds by Lee and Brickell. It is counted in pairs, so that every machine finds the same words.
pub(super) struct Probe {
    rounds: usize,
    level: usize,
}

impl Probe {
    pub(super) fn before(stage_pairs: f64, generator: &Matrix) -> Self {
        let bits = generator.height() * generator.ring().bits();
        let setup = SETUP_PAIRS_PER_ENTRY * (generator.height() * generator.width()) as f64;
        // Rounds are best spent when the weighing costs about as much as the setup.
        let level = LEVELS
            .clone()
            .find(|&level| choose(bits, level + 1) > LEVEL_GROWTH * setup)
            .unwrap_or(*LEVELS.start())
            .min(bits);
        let budget = (stage_pairs * SHARE_OF_STAGE).min(MOST_PAIRS);
        Self { rounds: (budget / (setup + choose(bits, level))) as usize, level }
    }

    pub(super) fn run(
        &self,
        generator: &Matrix,
        seed: u64,
        tuning: &Tuning,
        collector: &dyn Collector,
        control: &Control,
    ) -> Result<(), Stopped> {
        let mut random = Random::new(seed);
        for _ in 0..self.rounds {
            let form = SystematicForm::new(generator, random.permutation(generator.width()));
            for level in 1..=self.level {
                Sweep::new(&form, level, tuning).run(Share::ALL, collector, control)?;
            }
        }
        Ok(())
    }
}

/// Looks for words up to `limit` by Dumer's method. `found` hears of each lighter one, and gives the new limit.
pub(super) fn collide(
    stage_pairs: f64,
    generator: &Matrix,
    mut limit: usize,
    seed: u64,
    tuning: &Tuning,
    control: &Control,
    found: impl Fn(Word) -> Option<usize>,
) -> Result<(), Stopped> {
    // Square roots are the same on every machine, unlike other powers.
    let mut nanos_left =
        (COLLISIONS_PER_EFFORT * stage_pairs.sqrt() * stage_pairs.sqrt().sqrt()).min(MOST_COLLISION_NANOS);
    if nanos_left < SHORTEST_SET_NANOS {
        return Ok(());
    }
    // The rounds must not depend on the limit, which differs between shards.
    let (length, dimension) = (generator.width(), generator.height());
    let usual_distance = (1..length)
        .find(|&weight| ball(length, weight) >= ball(length - dimension, length))
        .unwrap_or(length);
    let Some(dumer) = Dumer::quickest(length, dimension, usual_distance, 1.0) else { return Ok(()) };
    nanos_left = nanos_left.min(ENOUGH_MEETINGS * dumer.nanos() / dumer.chance(usual_distance));
    let (mut next, memory) = (0, ParallelRounds::new(Depth::Quick, tuning.backend));
    while nanos_left >= dumer.nanos() {
        let count = ((nanos_left.min(SET_NANOS) / dumer.nanos()) as u64).max(1);
        let words = dumer.rounds(generator, limit, (seed, next..next + count), &memory, control)?;
        (next, nanos_left) = (next + count, nanos_left - count as f64 * dumer.nanos());
        if let Some(word) = words.into_iter().min_by_key(|&word| (word.weight(), word)) {
            let Some(lower) = found(word) else { break };
            limit = lower;
        }
    }
    Ok(())
}
