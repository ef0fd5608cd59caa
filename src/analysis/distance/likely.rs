//! A lower bound that is likely, with a true bound on its chance of error.
//!
//! Each weight in turn gets so many of Dumer's rounds that, were it the distance, all would miss with a chance
//! below 2^-bits. Only one weight is the distance, so that is the whole chance of error. A group gives
//! a lightest word a whole orbit of chances, unless an element fixes the word; those subcodes are enumerated.

use std::f64::consts::LN_2;

use super::{Bounds, Distance, Proof};
use crate::analysis::enumerate::{Depth, Dumer, ParallelRounds, divisor};
use crate::analysis::meter::Meter;
use crate::analysis::symmetry::{AffineGroup, OrbitBound};
use crate::analysis::tuning::Tuning;
use crate::control::{Control, Stopped};
use crate::gf2::{Matrix, Word};

/// The chance of error is below 2^-this.
pub(crate) const ERROR_BITS: u32 = 40;
/// Rounds come in sets of about this many nominal nanoseconds, after each of which a lighter word is noticed.
const SET_NANOS: f64 = 2e7;
const FIRST_SET: f64 = 8.0;
/// Another seed than any probe's, whose draws have already decided which weights are left to test.
const SEED: u64 = 1 << 63;

/// No nonzero word is lighter than `lower`, but for a chance below 2^-`error_bits`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub(crate) struct Likely {
    pub lower: usize,
    pub error_bits: u32,
}

/// The test of one binary code.
pub(crate) struct Trial {
    generator: Matrix,
    tuning: Tuning,
    divisor: usize,
    group: Option<AffineGroup>,
    fixed_subcodes: Vec<Matrix>,
    /// Its lower bound is proven, and must be at least 2.
    distance: Distance,
    likely: Likely,
    seed: u64,
    rounds: u64,
}

impl Trial {
    pub(crate) fn new(generator: &Matrix, distance: Distance, tuning: Tuning) -> Self {
        let group = AffineGroup::evident(generator);
        Self {
            fixed_subcodes: group.iter().flat_map(|group| group.fixed_subcodes(generator)).collect(),
            generator: generator.clone(),
            divisor: divisor(generator),
            likely: Likely { lower: distance.bounds.lower, error_bits: ERROR_BITS },
            seed: SEED,
            rounds: 0,
            tuning,
            group,
            distance,
        }
    }

    /// Goes on from where an earlier trial of the code has come, with other draws.
    pub(crate) fn after(self, earlier: Option<Likely>) -> Self {
        let Some(likely) = earlier else { return self };
        Self { likely, seed: SEED + likely.lower as u64, ..self }
    }

    pub(crate) fn distance(&self) -> Distance {
        self.distance
    }

    pub(crate) fn likely(&self) -> Likely {
        Likely { lower: self.weight().min(self.distance.bounds.upper), ..self.likely }
    }

    /// The least weight that is not yet ruled out.
    fn weight(&self) -> usize {
        self.likely.lower.next_multiple_of(self.divisor)
    }

    fn orbit(&self, weight: usize) -> OrbitBound {
        self.group.as_ref().map_or(OrbitBound { words: 1, shared: 0 }, |group| group.orbit(weight))
    }

    /// How many of these rounds rule a weight out.
    fn count(&self, round: Dumer, weight: usize) -> f64 {
        // (1 − p)^r ≤ e^(−pr)
        (f64::from(self.likely.error_bits) * LN_2 / round.chance_of_any(weight, self.orbit(weight))).ceil()
    }

    /// The round for a weight, and how many of them.
    fn rounds_for(&self, weight: usize) -> Option<(Dumer, f64)> {
        let round =
            Dumer::surest(self.generator.width(), self.generator.height(), weight, self.orbit(weight))?;
        Some((round, self.count(round, weight)))
    }

    /// What one core should take over the next weight. `None` if there is none, or no round could meet it.
    pub(crate) fn next_nanos(&self) -> Option<f64> {
        let (round, count) =
            (self.weight() < self.distance.bounds.upper).then(|| self.rounds_for(self.weight()))??;
        Some(count * round.nanos())
    }

    fn meet(&mut self, word: Word) {
        if word.weight() < self.distance.bounds.upper {
            self.distance =
                Distance { bounds: Bounds { upper: word.weight(), ..self.distance.bounds }, witness: word };
        }
    }

    /// Rules out the next weight, or finds a word that is no heavier.
    pub(crate) fn step(&mut self, meter: &Meter, control: &Control) -> Result<(), Stopped> {
        self.rounds_for(self.weight()).map_or(Ok(()), |rounds| self.rule_out(rounds, meter, control))
    }

    fn rule_out(&mut self, rounds: (Dumer, f64), meter: &Meter, control: &Control) -> Result<(), Stopped> {
        let weight = self.weight();
        self.look(weight, usize::MAX, rounds, meter, control)?;
        self.likely.lower = weight + 1;
        Ok(())
    }

    /// Whether every weight below `distance` is ruled out. The rounds for the heaviest serve the lighter ones too,
    /// unless they would have to be more.
    pub(crate) fn reaches(mut self, distance: usize, control: &Control) -> Result<bool, Stopped> {
        let (heaviest, meter) = (distance.saturating_sub(1) / self.divisor * self.divisor, Meter::silent());
        let shared = (self.weight() <= heaviest).then(|| self.rounds_for(heaviest)).flatten();
        while self.weight() <= heaviest && self.distance.bounds.upper >= distance {
            let mut lighter = (self.weight()..heaviest).step_by(self.divisor);
            match shared {
                None => return Ok(false),
                Some((round, count)) if lighter.all(|weight| self.count(round, weight) <= count) => {
                    self.look(heaviest, heaviest, (round, count), &meter, control)?;
                    break;
                }
                Some(_) => match self.rounds_for(self.weight()) {
                    Some(rounds) => self.rule_out(rounds, &meter, control)?,
                    None => return Ok(false),
                },
            }
        }
        Ok(self.distance.bounds.upper >= distance)
    }

    /// Keeps the lightest word up to `most`, and ends early at one of at most `weight`.
    fn look(
        &mut self,
        weight: usize,
        most: usize,
        (round, mut left): (Dumer, f64),
        meter: &Meter,
        control: &Control,
    ) -> Result<(), Stopped> {
        let proofs: Vec<Proof> =
            self.fixed_subcodes.iter().filter_map(|subcode| Proof::new(subcode, self.tuning)).collect();
        for proof in proofs {
            self.meet(proof.between(weight + 1, weight + 1).finish(control)?.witness);
        }
        let memory = ParallelRounds::new(Depth::Thorough, self.tuning.backend);
        while left > 0.0 && self.distance.bounds.upper > weight {
            // The first sets are small, since they meet many words that are lighter than any before.
            let count = left.min((SET_NANOS / round.nanos()).ceil()).min(self.rounds as f64 + FIRST_SET);
            let (numbers, limit) =
                (self.rounds..self.rounds + count as u64, most.min(self.distance.bounds.upper - 1));
            let words =
                round.rounds(&self.generator, limit, (self.seed, numbers.clone()), &memory, control)?;
            words.into_iter().for_each(|word| self.meet(word));
            (self.rounds, left) = (numbers.end, left - count);
            meter.add(count * round.nanos());
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::Systematic;
    use crate::gf2::{Random, Ring};
    use crate::naive;

    fn run(generator: &Matrix, lower: usize, upper: Word, error_bits: u32, seed: u64) -> Trial {
        let distance = Distance { bounds: Bounds { lower, upper: upper.weight() }, witness: upper };
        let mut trial = Trial {
            seed,
            likely: Likely { lower, error_bits },
            ..Trial::new(generator, distance, Tuning::standard())
        };
        while trial.next_nanos().is_some() && trial.weight() <= 10 {
            trial.step(&Meter::silent(), &Control::new()).unwrap();
        }
        trial
    }

    #[test]
    fn the_likely_distance_is_the_true_one_with_short_orbits_or_none() {
        let mut random = Random::new(53);
        for round in 0..90 {
            let size = [9, 12, 13, 15, 16][round % 5];
            let generator = match round % 3 {
                0 => naive::sparse_code(size, 2 * size + 3, &mut random),
                _ => Systematic::new(Matrix::circulant(Ring::Binary, size, random.word(size))).generator(),
            };
            let distance = naive::distance(&generator).unwrap();
            if distance >= 2 {
                let trial = run(&generator, 2, generator.rows()[0], ERROR_BITS, 1);
                assert_eq!((trial.likely().lower, trial.distance().bounds.upper), (distance, distance));
                assert!(naive::contains(&generator, trial.distance().witness));
                let known = Distance {
                    bounds: Bounds { lower: 2, upper: generator.rows()[0].weight() },
                    witness: generator.rows()[0],
                };
                let reaches = |aim| {
                    Trial::new(&generator, known, Tuning::standard()).reaches(aim, &Control::new()).unwrap()
                };
                assert!(reaches(distance) && !reaches(distance + 1) && !reaches(distance + 3));
            }
        }
    }

    /// A word of weight 10 in a code whose others are far heavier, alone or in an orbit of 61.
    #[test]
    fn a_planted_word_is_missed_no_more_often_than_stated() {
        const RUNS: usize = 200;
        let (mut random, size) = (Random::new(54), 61);
        let [message, image] =
            [(); 2].map(|()| random.permutation(size)[..5].iter().copied().collect::<Word>());
        let inverse = Matrix::circulant(Ring::Binary, size, message).inverse().unwrap();
        let mut rows = Matrix::random(Ring::Binary, size, size, &mut random).rows().to_vec();
        let error = Matrix::binary(size, rows.clone()).encode(message) ^ image;
        rows[message.support().next().unwrap()] ^= error;
        for (a, period) in [
            (Matrix::binary(size, rows), 1),
            (Matrix::circulant(Ring::Binary, size, inverse.encode(image)), size),
        ] {
            let generator = Systematic::new(a).generator();
            let trials: Vec<Trial> =
                (0..RUNS as u64).map(|seed| run(&generator, 10, generator.rows()[0], 2, seed)).collect();
            let misses = trials.iter().filter(|trial| trial.likely().lower > 10).count();
            // The bound for an orbit is far from tight.
            assert!(
                trials[0].orbit(10).words == period
                    && (usize::from(period == 1)..=RUNS / 4).contains(&misses),
                "{misses} misses with period {period}"
            );
        }
    }
}
