//! Counting or listing every word up to a weight, each exactly once.

use std::borrow::Cow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{Collector, Hits, Plan, Share, Stage, Sweep};
use crate::analysis::combinatorics::ball_share;
use crate::analysis::meter::Meter;
use crate::control::{Control, Stopped, lock};
use crate::gf2::Word;

/// With a rotation each hit must be traced to its orbit, which pays only while hits are this rare.
const SYMMETRY_UP_TO_HIT_SHARE: f64 = 1e-4;
const TRACED_HIT_NANOS: f64 = 300.0;
/// Hours of work are priced from the last stage alone. The explorer asks after each edit, and all would take 50 ms.
const ROUGH_FROM_PAIRS: f64 = 1e13;
const ROUGH_FROM_NANOS: f64 = 4e12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Coset {
    Code,
    /// The complements of the codewords. Its light words stand for the code's heavy ones.
    Complement,
}

/// The words of weight at most `limit`, the zero word included.
pub(crate) struct LightWords<'a> {
    plan: Cow<'a, Plan>,
    limit: usize,
}

/// Where the words go. `false` ends the walk.
enum Sink<'a> {
    Counts(&'a (dyn Fn(&[u64]) -> bool + Sync)),
    Words(&'a (dyn Fn(&[Word]) -> bool + Sync)),
}

impl<'a> LightWords<'a> {
    pub(crate) fn new(plan: &'a Plan, coset: Coset, limit: usize) -> Self {
        let plan = match coset {
            Coset::Code => Cow::Borrowed(plan),
            Coset::Complement => Cow::Owned(plan.complemented()),
        };
        Self { limit: plan.round_down(limit), plan }
    }

    /// What the model expects one core to take.
    pub(crate) fn nanos(&self) -> f64 {
        let stages = self.plan.stages_up_to(self.limit);
        let with_hits = |stage: Stage, nanos: f64| {
            let traced = if self.weights_tell_the_owner() {
                0.0
            } else {
                self.plan.pairs(stage) * self.hit_share(stage)
            };
            nanos + TRACED_HIT_NANOS * traced
        };
        let rough = stages.last().filter(|&&last| self.plan.pairs(last) > ROUGH_FROM_PAIRS).map(|&last| {
            with_hits(last, self.sweep(last).rough_nanos(self.limit)) * self.stage_pairs().sum::<f64>()
                / self.plan.pairs(last)
        });
        rough.filter(|&nanos| nanos > ROUGH_FROM_NANOS).unwrap_or_else(|| {
            stages.iter().map(|&stage| with_hits(stage, self.sweep(stage).nanos(self.limit))).sum()
        })
    }

    /// The number of messages in each stage.
    pub(crate) fn stage_pairs(&self) -> impl Iterator<Item = f64> {
        self.plan.stages_up_to(self.limit).iter().map(|&stage| self.sweep(stage).pairs())
    }

    /// How many words have each weight. Gives up, with `None`, once they are more than `most`.
    pub(crate) fn count(
        &self,
        most: u64,
        meter: &Meter,
        control: &Control,
    ) -> Result<Option<Vec<u64>>, Stopped> {
        let totals = Mutex::new(vec![0; self.limit + 1]);
        let add = |counts: &[u64]| {
            let mut totals = lock(&totals);
            totals.iter_mut().zip(counts).for_each(|(total, count)| *total += count);
            totals.iter().sum::<u64>() <= most
        };
        let whole = self.walk(&Sink::Counts(&add), meter, control)?;
        Ok(whole.then(|| lock(&totals).clone()))
    }

    /// The nonzero words that `keep` accepts, sorted. Gives up, with `None`, past `most` of them.
    pub(crate) fn list(
        &self,
        most: usize,
        keep: impl Fn(Word) -> bool + Sync,
        meter: &Meter,
        control: &Control,
    ) -> Result<Option<Vec<Word>>, Stopped> {
        let kept = Mutex::new(Vec::new());
        let add = |words: &[Word]| {
            let wanted: Vec<Word> =
                words.iter().copied().filter(|&word| !word.is_zero() && keep(word)).collect();
            let mut kept = lock(&kept);
            kept.extend(wanted);
            kept.len() <= most
        };
        let whole = self.walk(&Sink::Words(&add), meter, control)?;
        let mut words = std::mem::take(&mut *lock(&kept));
        words.sort_unstable();
        Ok(whole.then_some(words))
    }

    fn hit_share(&self, stage: Stage) -> f64 {
        ball_share(
            self.plan.forms[stage.form].redundancy.width_in_bits(),
            self.limit.saturating_sub(stage.level),
        )
    }

    fn sweep(&self, stage: Stage) -> Sweep<'_> {
        self.plan.sweep(stage).using_symmetry(
            self.hit_share(stage) < SYMMETRY_UP_TO_HIT_SHARE || self.plan.tuning.symmetry_from_dimension == 0,
        )
    }

    /// With one form, or two that split the columns, a word's level in each follows from its weight.
    fn weights_tell_the_owner(&self) -> bool {
        match &self.plan.forms[..] {
            [_] => true,
            [a, b] => a.information_mask() ^ b.information_mask() == Word::ones(self.plan.length),
            _ => false,
        }
    }

    /// For each other form that has begun, its place in the stage's redundancy and its levels done. `None` if one has no such place.
    fn others(&self, stage: Stage, levels_done: &[usize]) -> Option<Vec<(Word, usize)>> {
        let begun = self
            .plan
            .forms
            .iter()
            .zip(levels_done)
            .enumerate()
            .filter(|&(index, (_, &done))| index != stage.form && done > 0);
        begun.map(|(_, (form, &done))| Some((self.plan.forms[stage.form].place_of(form)?, done))).collect()
    }

    fn walk(&self, sink: &Sink, meter: &Meter, control: &Control) -> Result<bool, Stopped> {
        let mut levels_done = vec![0; self.plan.forms.len()];
        let wanted = AtomicBool::new(true);
        for &stage in self.plan.stages_up_to(self.limit) {
            let sweep = self.sweep(stage);
            let visitor = Visitor {
                words: self,
                stage,
                sweep: &sweep,
                levels_done: &levels_done,
                others: self.others(stage, &levels_done),
                sink,
                wanted: &wanted,
                meter,
            };
            sweep.run(Share::ALL, &visitor, control)?;
            levels_done[stage.form] += 1;
        }
        Ok(wanted.into_inner())
    }
}

/// Passes on the words of one stage that no earlier stage has met.
struct Visitor<'a> {
    words: &'a LightWords<'a>,
    stage: Stage,
    sweep: &'a Sweep<'a>,
    levels_done: &'a [usize],
    others: Option<Vec<(Word, usize)>>,
    sink: &'a Sink<'a>,
    wanted: &'a AtomicBool,
    meter: &'a Meter<'a>,
}

impl Visitor<'_> {
    fn new_words(&self, hits: &Hits) -> Vec<Word> {
        let forms = &self.words.plan.forms;
        let is_new = |word: &Word| {
            forms
                .iter()
                .zip(self.levels_done)
                .all(|(form, &done)| (*word & form.information_mask()).weight() >= done)
        };
        let mut messages = Vec::new();
        for (index, _) in hits.weights().enumerate() {
            push_orbit(self.sweep, hits.message(index), &mut messages);
        }
        messages.into_iter().map(|message| self.sweep.form.codeword(message)).filter(is_new).collect()
    }

    fn new_counts(&self, hits: &Hits) -> Vec<u64> {
        let mut counts = vec![0; self.words.limit + 1];
        let rotates = self.sweep.leading().or(self.sweep.front_heavy()).is_some();
        let needs_more = rotates || !self.words.weights_tell_the_owner();
        if let Some(others) = self.others.as_ref().filter(|_| needs_more && !rotates) {
            let is_new = |index: usize| {
                let redundancy = hits.redundancy(index);
                others.iter().all(|&(place, done)| (redundancy & place).weight() >= done)
            };
            hits.weights().enumerate().for_each(|(index, weight)| counts[weight] += u64::from(is_new(index)));
        } else if needs_more {
            self.new_words(hits).iter().for_each(|word| counts[word.weight()] += 1);
        } else {
            hits.weights().for_each(|weight| counts[weight] += 1);
            let other_done =
                if self.levels_done.len() == 2 { self.levels_done[1 - self.stage.form] } else { 0 };
            counts.iter_mut().take(self.stage.level + other_done).for_each(|count| *count = 0);
        }
        counts
    }
}

impl Collector for Visitor<'_> {
    fn limit(&self, _: u64) -> Option<usize> {
        self.wanted.load(Ordering::Relaxed).then_some(self.words.limit)
    }

    fn collect(&self, hits: &Hits) {
        let more = match self.sink {
            Sink::Counts(add) => add(&self.new_counts(hits)),
            Sink::Words(add) => add(&self.new_words(hits)),
        };
        self.wanted.fetch_and(more, Ordering::Relaxed);
    }

    fn advance(&self, _: u64, nanos: f64) {
        self.meter.add(nanos);
    }
}

/// Adds the whole orbit of `message` if it is the least of those in it that the sweep is sure to meet;
/// otherwise adds nothing.
fn push_orbit(sweep: &Sweep, message: Word, messages: &mut Vec<Word>) {
    let (leading, front_heavy) = (sweep.leading(), sweep.front_heavy());
    let Some([rotation, _]) = sweep.form.rotations.filter(|_| leading.or(front_heavy).is_some()) else {
        return messages.push(message);
    };
    let redundancy = sweep.form.redundancy_of(message);
    let is_met = |steps: usize| match leading {
        Some(leading) => leading.leads(leading.turn(redundancy, steps)),
        None => rotation.is_front_heavy(rotation.turn(message, steps)),
    };
    let turns = || {
        (1..rotation.period)
            .map(|steps| (steps, rotation.turn(message, steps)))
            .take_while(|&(_, turn)| turn != message)
    };
    if is_met(0) && !turns().any(|(steps, turn)| turn < message && is_met(steps)) {
        messages.push(message);
        messages.extend(turns().map(|(_, turn)| turn));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::tuning::Tuning;
    use crate::code::Systematic;
    use crate::gf2::{Matrix, Random, Ring};
    use crate::naive;

    fn check(generator: &Matrix, limit: usize) {
        let (control, length) = (Control::new(), generator.width_in_bits());
        let meter = Meter::silent();
        let all = naive::words(generator);
        let complements: Vec<Word> = all.iter().map(|&word| word ^ Word::ones(length)).collect();
        for tuning in Tuning::all_lowered() {
            let plan = Plan::new(generator, tuning);
            for (coset, words) in [(Coset::Code, &all), (Coset::Complement, &complements)] {
                let light = LightWords::new(&plan, coset, limit);
                let mut expected: Vec<Word> =
                    words.iter().copied().filter(|word| word.weight() <= limit).collect();
                let mut counts = light.count(u64::MAX, &meter, &control).unwrap().unwrap();
                counts.resize(limit + 1, 0);
                assert_eq!(
                    counts,
                    naive::weights(&expected, limit),
                    "{tuning:?} {coset:?} {:?}",
                    generator.digits()
                );
                expected.retain(|word| !word.is_zero());
                expected.sort();
                assert!(light.list(usize::MAX, |_| true, &meter, &control).unwrap() == Some(expected));
            }
        }
    }

    #[test]
    fn each_light_word_is_met_once_at_any_rate_and_width() {
        let mut random = Random::new(9);
        for (dimension, length) in [
            (1, 1),
            (1, 9),
            (6, 6),
            (9, 18),
            (12, 24),
            (12, 20),
            (11, 40),
            (9, 73),
            (9, 74),
            (8, 137),
            (8, 200),
        ] {
            for _ in 0..3 {
                check(&naive::sparse_code(dimension, length, &mut random), length / 3);
                check(&naive::random_code(Ring::Binary, dimension, length, &mut random), length * 2 / 5);
            }
        }
    }

    #[test]
    fn each_light_z4_word_is_met_once() {
        let mut random = Random::new(10);
        for (dimension, length) in [(1, 2), (3, 6), (5, 10), (6, 12), (5, 8), (4, 37), (4, 70)] {
            check(&naive::random_code(Ring::Z4, dimension, length, &mut random), length * 4 / 5);
        }
    }

    #[test]
    fn symmetry_loses_no_word_and_repeats_none() {
        let mut random = Random::new(11);
        let shapes = [
            (Ring::Binary, 12, 1, 0),
            (Ring::Binary, 11, 1, 1),
            (Ring::Binary, 4, 3, 0),
            (Ring::Binary, 5, 2, 1),
            (Ring::Z4, 6, 1, 0),
            (Ring::Z4, 5, 1, 1),
        ];
        for (ring, size, blocks, border) in shapes {
            let n = size * blocks + border;
            let mut checked = 0;
            while checked < 3 {
                let seeds = Matrix::random(ring, n, n, &mut random);
                let entry = |i: usize, j: usize| match (i < n - border, j < n - border) {
                    (true, true) => seeds.get(i - i % size, j - j % size + (j + size - i % size) % size),
                    _ => seeds.get(i - i % size, j - j % size),
                };
                let code = Systematic::new(Matrix::from_fn(ring, n, n, entry));
                if code.a().is_invertible() {
                    let plan = Plan::new(&code.generator(), Tuning::all_lowered()[0]);
                    assert!(
                        plan.forms.iter().all(|form| form.rotations.is_some_and(|[r, _]| r.period >= size))
                    );
                    check(&code.generator(), code.bits() - 2);
                    checked += 1;
                }
            }
        }
    }
}
