//! Showing that the stages which are left hold no light word, with less work than running them.
//!
//! The bound rests on a word being heavy on each information set. Give each set some *checks*: columns that the bound
//! does not count, or the parity of the whole word. Then it is enough that the word is heavy on the set and its checks
//! together. So the last stage of a form need meet only the words on which its checks are zero, a half for each.
//! Which word is met first differs from the stages, so an exclusion only says whether there is one.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::sweep::UNCUT_UP_TO_NANOS;
use super::triples::{MOST_CHECKS, Triples};
use super::{Collector, Hits, Plan, Share, Stage};
use crate::analysis::meter::Meter;
use crate::analysis::tuning::MethodUse;
use crate::control::{Control, Stopped};
use crate::gf2::Word;

/// It must be so many times quicker than its rival, which still has to run if there is a word.
const LEAST_GAIN: f64 = 1.2;
/// Pricing the join is dear beside a shorter one, whose rival is taken to gain by it only in the last stage.
const JOIN_PRICED_FROM_NANOS: f64 = 3e6;

/// The last stage of a form. It goes by triples, since they do not rely on the stages before being whole.
struct Checked {
    stage: Stage,
    checks: Vec<Word>,
    nanos: f64,
}

/// For the words up to a weight, in a binary code.
pub(crate) struct Exclusion<'a> {
    plan: &'a Plan,
    limit: usize,
    whole: &'a [Stage],
    checked: Vec<Checked>,
}

impl<'a> Exclusion<'a> {
    /// In place of the stages after the first `done`, if those are all the last of their forms and it is quicker.
    pub(crate) fn of_last_stages(plan: &'a Plan, done: usize, limit: usize) -> Option<Self> {
        let stages = plan.stages_up_to(limit).get(done..)?;
        if last_of_their_forms(stages) < stages.len() {
            return None;
        }
        let exclusion = Self::new(plan, stages, limit).filter(|exclusion| exclusion.whole.is_empty())?;
        let wanted = exclusion.rival_nanos()?;
        let but_last =
            stages.split_last()?.1.iter().map(|&stage| plan.sweep(stage).nanos_without_join(limit));
        if wanted < JOIN_PRICED_FROM_NANOS && but_last.sum::<f64>() >= wanted {
            return Some(exclusion);
        }
        let mut rival = stages.iter().scan(0.0, |sum, &stage| {
            *sum += plan.sweep(stage).fine_nanos(limit);
            Some(*sum)
        });
        rival.any(|nanos| nanos >= wanted).then_some(exclusion)
    }

    /// In place of the stages after the first `done`, if it is quicker than a rival that takes `nanos`.
    pub(crate) fn beating(plan: &'a Plan, done: usize, limit: usize, nanos: f64) -> Option<Self> {
        let exclusion = Self::new(plan, plan.stages_up_to(limit).get(done..)?, limit)?;
        (exclusion.rival_nanos()? <= nanos).then_some(exclusion)
    }

    /// Each check goes to the dearest of the last stages, for as long as that gains by it.
    fn new(plan: &'a Plan, stages: &'a [Stage], limit: usize) -> Option<Self> {
        let tuning = &plan.tuning;
        if tuning.triples == MethodUse::Never || plan.pairs(*stages.last()?) < tuning.staircases_from_pairs {
            return None;
        }
        let priced = |stage: Stage, checks: Vec<Word>| {
            let sweep = plan.sweep(stage);
            let triples = Triples::within(&sweep, limit.checked_sub(stage.level)?, &checks, f64::INFINITY)?;
            Some(Checked { stage, checks, nanos: triples.nanos() })
        };
        let mut spare = plan.spare_checks(limit);
        let last = stages.iter().rev().take(last_of_their_forms(stages).min(spare.len()));
        let mut checked: Vec<Checked> =
            last.take_while(|stage| stage.level > 0).map_while(|&stage| priced(stage, Vec::new())).collect();
        checked.reverse();
        let mut open: Vec<usize> = (0..checked.len()).collect();
        while let Some((&index, &check)) =
            open.iter().max_by(|&&a, &&b| checked[a].nanos.total_cmp(&checked[b].nanos)).zip(spare.last())
        {
            let Checked { stage, checks, nanos } = &checked[index];
            let more = (checks.len() < MOST_CHECKS)
                .then(|| priced(*stage, [checks, &[check][..]].concat()))
                .flatten();
            match more.filter(|more| more.nanos < *nanos || tuning.triples != MethodUse::WhenCheaper) {
                Some(more) => (checked[index], _) = (more, spare.pop()),
                None => open.retain(|&other| other != index),
            }
        }
        checked.drain(..checked.iter().take_while(|last| last.checks.is_empty()).count());
        Some(Self { plan, limit, whole: &stages[..stages.len() - checked.len()], checked })
    }

    /// What a rival must take for this to be worth a try; `None` if it is too long to go without a checkpoint.
    fn rival_nanos(&self) -> Option<f64> {
        let whole = self.whole.iter().map(|&stage| self.plan.sweep(stage).nanos_without_join(self.limit));
        let nanos: f64 = whole.chain(self.checked.iter().map(|last| last.nanos)).sum();
        let gain = if self.plan.tuning.triples == MethodUse::WhenCheaper { LEAST_GAIN } else { 0.0 };
        (nanos <= UNCUT_UP_TO_NANOS).then_some(gain * nanos)
    }

    /// The weight of some word within the limit, if there is any that the stages before have not met.
    pub(crate) fn run(&self, meter: &Meter, control: &Control) -> Result<Option<usize>, Stopped> {
        let first = FirstWord { limit: self.limit, weight: AtomicUsize::new(usize::MAX), meter };
        for &stage in self.whole.iter().filter(|stage| stage.level > 0) {
            self.plan.sweep(stage).run(Share::ALL, &first, control)?;
        }
        for Checked { stage, checks, .. } in &self.checked {
            let sweep = self.plan.sweep(*stage);
            let triples = Triples::within(&sweep, self.limit - stage.level, checks, f64::INFINITY);
            triples.expect("it was priced").run(&first, control);
        }
        control.check()?;
        Ok(Some(first.weight.into_inner()).filter(|&weight| weight <= self.limit))
    }
}

/// How many stages at the end have forms that all differ.
fn last_of_their_forms(stages: &[Stage]) -> usize {
    let is_last = |&at: &usize| stages[at + 1..].iter().all(|later| later.form != stages[at].form);
    (0..stages.len()).rev().take_while(is_last).count()
}

struct FirstWord<'a> {
    limit: usize,
    weight: AtomicUsize,
    meter: &'a Meter<'a>,
}

impl Collector for FirstWord<'_> {
    fn limit(&self, _: u64) -> Option<usize> {
        (self.weight.load(Ordering::Relaxed) > self.limit).then_some(self.limit)
    }

    fn collect(&self, hits: &Hits) {
        self.weight.fetch_min(hits.weights().min().unwrap_or(usize::MAX), Ordering::Relaxed);
    }

    fn advance(&self, _: u64, nanos: f64) {
        self.meter.add(nanos);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::tuning::Tuning;
    use crate::gf2::{Matrix, Random, Ring};
    use crate::kernel::Backend;
    use crate::naive;

    fn forced(backend: Backend) -> Tuning {
        let usual = Tuning { backend, symmetry_from_dimension: usize::MAX, ..Tuning::usual() };
        Tuning { triples: MethodUse::Always, staircases_from_pairs: 0.0, shortest_list: 3.0, ..usual }
    }

    fn weight_met(exclusion: &Exclusion) -> Option<usize> {
        exclusion.run(&Meter::silent(), &Control::new()).unwrap()
    }

    #[test]
    fn a_word_is_met_exactly_if_weighing_all_words_finds_one() {
        let (mut random, mut with_checks) = (Random::new(33), 0);
        for (round, backend) in Backend::available().into_iter().cycle().take(1500).enumerate() {
            let rows = 3 + round % 11;
            let length = rows * (1 + random.below(4)) + random.below(rows);
            let generator = match round % 5 {
                0 => naive::sparse_code(rows, length, &mut random),
                _ => naive::random_code(Ring::Binary, rows, length, &mut random),
            };
            let (plan, distance) =
                (Plan::new(&generator, forced(backend)), naive::distance(&generator).unwrap());
            for limit in [distance - 1, distance]
                .map(|limit| plan.round_down(limit))
                .into_iter()
                .filter(|&limit| limit > 0)
            {
                let exclusion = Exclusion::beating(&plan, 0, limit, 0.0).unwrap();
                with_checks += usize::from(exclusion.checked.len() > 1);
                assert_eq!(weight_met(&exclusion), Some(distance).filter(|&d| d <= limit), "round {round}");
            }
        }
        assert!(with_checks > 300, "{with_checks}");
    }

    #[test]
    fn a_word_that_only_the_last_stage_of_all_meets_is_not_checked_away() {
        let generator =
            Matrix::from_digits(Ring::Binary, &["1001111111111111", "0101001001001001", "0010100100100101"])
                .unwrap();
        let (plan, word) =
            (Plan::new(&generator, forced(Backend::current())), generator.encode(Word::ones(3)));
        let stages = plan.stages_up_to(word.weight());
        assert_eq!((word.weight(), stages.last().map(|stage| stage.level)), (8, Some(3)));
        let exclusion = Exclusion::beating(&plan, stages.len() - 1, 8, 0.0).unwrap();
        assert_eq!(weight_met(&exclusion), Some(8));
    }

    /// Each word lies as evenly on the sets as it can, and so is left to the last stages, with little to spare.
    /// Any other word as light has odds below 10^-4.
    #[test]
    fn a_planted_word_is_met_wherever_its_last_ones_lie() {
        let (mut random, rows) = (Random::new(34), 24);
        let mut by_checks = 0;
        for (round, backend) in Backend::available().into_iter().cycle().take(400).enumerate() {
            let (spare, extra) = (round % 7, round / 7 % 3);
            let on = |first: usize, columns: usize, ones: usize, random: &mut Random| -> Word {
                random.permutation(columns).into_iter().take(ones).map(|column| first + column).collect()
            };
            let mut word = Word::ZERO;
            let on_spare = random.below(extra + 1).min(spare);
            for (turn, set) in random.permutation(4).into_iter().enumerate() {
                word ^= on(set * rows, rows, 3 + usize::from(turn < extra - on_spare), &mut random);
            }
            word ^= on(4 * rows, spare, on_spare, &mut random);
            let generator = loop {
                let blocks = (0..4).map(|_| Matrix::random_invertible(Ring::Binary, rows, &mut random));
                let sets = blocks.reduce(|left, right| left.beside(&right)).unwrap();
                let mut rows =
                    sets.beside(&Matrix::random(Ring::Binary, rows, spare, &mut random)).rows().to_vec();
                rows[0] = word;
                let generator = Matrix::binary(sets.width() + spare, rows);
                let is_set = |set: usize| {
                    generator
                        .select_columns(&Vec::from_iter(
                            set * generator.height()..(set + 1) * generator.height(),
                        ))
                        .is_invertible()
                };
                if (0..4).all(is_set) {
                    break generator;
                }
            };
            let (plan, limit) = (Plan::new(&generator, forced(backend)), word.weight());
            let exclusion = Exclusion::beating(&plan, 0, limit, 0.0).unwrap();
            assert_eq!(weight_met(&exclusion), Some(limit), "round {round}");
            by_checks += usize::from(weight_met(&Exclusion { checked: Vec::new(), ..exclusion }).is_none());
        }
        assert!(by_checks > 200, "{by_checks}");
    }
}
