//! The stages of the Brouwer-Zimmermann method, and the bound that each one proves.

use super::SystematicForm;
use super::sweep::{Part, Sweep};
use crate::analysis::combinatorics::choose;
use crate::analysis::symmetry::rotating_split;
use crate::analysis::tuning::{Cut, Tuning};
use crate::code::disjoint_independent_sets;
use crate::gf2::{Matrix, Ring, Word};

/// More forms than this help only codes so small that no method is slow.
const MOST_FORMS: usize = 16;

/// All messages of weight `level` in one form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stage {
    pub form: usize,
    pub level: usize,
    /// Every word that no earlier stage has met weighs at least this.
    pub bound: usize,
}

/// The forms of a free code, and its stages in order. After the last, every word has been met.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub(super) forms: Vec<SystematicForm>,
    /// The columns that belong to each form alone, and last those that belong to none.
    sets: Vec<Vec<usize>>,
    /// Whether an automorphism carries the first form's stages onto the second's.
    is_mirrored: bool,
    /// Whether the third cut differs from the second for this code.
    pub uses_hidden_symmetry: bool,
    /// For each form, its words with a 1 in the first place, under the multiplier that keeps that place.
    pinned: Option<[SystematicForm; 2]>,
    stages: Vec<Stage>,
    pub(super) length: usize,
    divisor: usize,
    pub tuning: Tuning,
}

impl Plan {
    pub(crate) fn new(generator: &Matrix, tuning: Tuning) -> Self {
        let bits = generator.ring().bits();
        let worth_a_look = generator.height() * bits >= tuning.symmetry_from_dimension;
        let may_be_hidden =
            tuning.cut >= Cut::Third && generator.height() >= tuning.hidden_symmetry_from_dimension;
        let split = worth_a_look.then(|| rotating_split(generator, may_be_hidden)).flatten();
        let mut sets = match &split {
            Some(split) => split.sides.iter().map(|(set, _)| set.clone()).collect(),
            None => disjoint_independent_sets(generator, MOST_FORMS),
        };
        let overlaps: Vec<usize> = sets.iter().map(|set| (generator.height() - set.len()) * bits).collect();
        sets.push(generator.other_columns(&sets.concat()));
        // Later sets are smaller or less far on, so a light word is sparsest there.
        let order = || sets.iter().rev().flatten().copied();
        let form = |index: usize| {
            let mut form =
                SystematicForm::new(generator, sets[index].iter().copied().chain(0..generator.width()))
                    .reordered(order());
            form.rotations = split.as_ref().map(|split| [index, 1 - index].map(|side| split.sides[side].1));
            form
        };
        let forms: Vec<SystematicForm> = (0..overlaps.len()).map(form).collect();
        let multiplied =
            split.as_ref().and_then(|split| split.multiplied.as_ref()).filter(|[(_, multiplier), _]| {
                tuning.cut >= Cut::Second && multiplier.period >= tuning.least_multiplier_period
            });
        let pinned = multiplied.map(|sides| {
            [0, 1].map(|index| {
                let mut form = forms[index].pinned(&sides[1 - index].0);
                form.rotations = Some([index, 1 - index].map(|side| sides[side].1));
                form
            })
        });
        Self {
            forms,
            pinned,
            is_mirrored: split.as_ref().is_some_and(|split| split.is_mirrored),
            uses_hidden_symmetry: split.as_ref().is_some_and(|split| split.is_hidden),
            stages: schedule(generator.height() * bits, &overlaps),
            length: generator.width_in_bits(),
            divisor: divisor(generator),
            sets,
            tuning,
        }
    }

    /// The plan for a coset of a binary code, which need have none of the code's symmetry.
    pub(crate) fn of_coset(generator: &Matrix, leader: Word, tuning: Tuning) -> Self {
        let plan = Self::new(generator, Tuning { symmetry_from_dimension: usize::MAX, ..tuning });
        Self { forms: plan.forms.iter().map(|form| form.shifted(leader)).collect(), divisor: 1, ..plan }
    }

    /// The plan for the complements of the codewords.
    pub(super) fn complemented(&self) -> Self {
        let forms = self.forms.iter().map(SystematicForm::complemented).collect();
        let divisor = num_integer::gcd(self.divisor, self.length);
        Self { forms, divisor, ..self.clone() }
    }

    /// The stages that together meet every word of weight at most `limit`.
    pub(crate) fn stages_up_to(&self, limit: usize) -> &[Stage] {
        let limit = self.round_down(limit);
        &self.stages[..self.stages.partition_point(|stage| stage.bound <= limit)]
    }

    /// The number of messages in a stage.
    pub(crate) fn pairs(&self, stage: Stage) -> f64 {
        choose(self.forms[stage.form].message_bits(), stage.level)
    }

    /// The least weight of a word that the first `done` stages have not met.
    pub(crate) fn bound_after(&self, done: usize) -> usize {
        self.stages.get(done).map_or(usize::MAX, |next| next.bound.max(1).next_multiple_of(self.divisor))
    }

    /// The greatest weight, up to `weight`, that a word can have.
    pub(crate) fn round_down(&self, weight: usize) -> usize {
        weight - weight % self.divisor
    }

    /// Sets of columns for which, in a word up to `limit`, the ones that the bound counts and the sets on which the word
    /// is odd add up to at most `limit`.
    ///
    /// Each column of a set that does not raise the bound is one. If the limit is even, so is the whole word, since an odd
    /// word then weighs at most `limit` − 1.
    pub(super) fn spare_checks(&self, limit: usize) -> Vec<Word> {
        let (stages, rows) = (self.stages_up_to(limit), self.forms[0].rows());
        // The very last stage ends a proof by meeting every word, and not by the bound.
        if stages.len() == self.stages.len() {
            return Vec::new();
        }
        let counts = |form: usize| {
            stages.iter().any(|stage| stage.form == form && stage.level + self.sets[form].len() >= rows)
        };
        let spare = (0..self.sets.len()).filter(|&form| !counts(form)).flat_map(|form| &self.sets[form]);
        let parity = (self.divisor == 1 && limit.is_multiple_of(2)).then(|| Word::ones(self.length));
        spare.map(|&column| Word::unit(column)).chain(parity).collect()
    }

    /// Whether the stage holds only images of words that an earlier one has met.
    pub(crate) fn is_mirror_image(&self, stage: Stage) -> bool {
        self.is_mirrored && stage.form == 1
    }

    /// The period of the rotation that the stages use.
    pub(crate) fn period(&self) -> usize {
        self.forms[0].rotations.map_or(1, |[rotation, _]| rotation.period)
    }

    /// A sweep that meets an image of every new word of the stage, though not a whole orbit's worth that could be counted.
    ///
    /// The rotation brings a one of the message to the first place, and the multiplier then makes the redundancy lead.
    pub(crate) fn pinned_sweep(&self, stage: Stage) -> Option<Sweep<'_>> {
        let (form, mut parts) = (&self.pinned.as_ref()?[stage.form], self.sweep(stage).parts);
        parts.push(Part { columns: 1, least: 1 });
        let fixed = self.forms[stage.form].rows() - self.period();
        // The pinned messages are not in the order of the multiplier, and so cannot be pruned.
        (stage.level > fixed)
            .then(|| Sweep { parts, ..Sweep::new(form, stage.level - 1, &self.tuning) })
            .filter(Sweep::prunes_redundancy)
    }

    /// It may leave out words that an earlier stage has met.
    pub(crate) fn sweep(&self, stage: Stage) -> Sweep<'_> {
        let form = &self.forms[stage.form];
        let (bits, earlier) = (form.ring().bits(), self.stages.iter().take_while(|&&other| other != stage));
        let mut levels = vec![0usize; self.sets.len()];
        earlier.for_each(|other| levels[other.form] += 1);
        // An unmet word has `level` ones on each information set, of which some may lie outside the part.
        let part = |(set, level): (&Vec<usize>, usize)| {
            let columns = set.iter().filter(|&&column| !form.has_column(column)).count() * bits;
            Part { columns, least: level.saturating_sub(form.message_bits().saturating_sub(columns)) }
        };
        let parts = self.sets.iter().zip(levels).rev().map(part).filter(|part| part.columns > 0).collect();
        Sweep { parts, ..Sweep::new(form, stage.level, &self.tuning) }
    }
}

/// A number that divides every weight of the code's binary image.
pub(crate) fn divisor(generator: &Matrix) -> usize {
    let rows_divisible =
        |by| generator.rows().iter().all(|&row| generator.ring().weight(row).is_multiple_of(by));
    // wt(x + y) = wt x + wt y − 2·wt(x ∧ y), so multiples of 4 persist only among orthogonal rows.
    if generator.ring() == Ring::Binary && rows_divisible(4) && generator.is_self_orthogonal() {
        4
    } else if rows_divisible(2) {
        2
    } else {
        1
    }
}

/// Always takes the form that raises the bound for the least work.
///
/// A word that a form has not met below level w has at least w ones on its information set. All
/// but `overlap` columns of that set belong to this form alone.
fn schedule(message_bits: usize, overlaps: &[usize]) -> Vec<Stage> {
    let mut levels = vec![0; overlaps.len()];
    let mut stages = Vec::new();
    while levels.iter().all(|&level| level <= message_bits) {
        let price = |form: usize| -> f64 {
            (levels[form]..=levels[form].max(overlaps[form])).map(|level| choose(message_bits, level)).sum()
        };
        let Some(form) = (0..levels.len()).min_by(|&a, &b| price(a).total_cmp(&price(b))) else { break };
        let bound = levels.iter().zip(overlaps).map(|(level, &overlap)| level.saturating_sub(overlap)).sum();
        stages.push(Stage { form, level: levels[form], bound });
        levels[form] += 1;
    }
    stages
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::Systematic;
    use crate::gf2::Random;
    use crate::naive;

    #[test]
    fn the_sets_under_shuffled_columns_are_those_that_checkpoints_of_the_third_cut_name() {
        let (mut random, mut sets, mut hidden) = (Random::new(23), String::new(), 0);
        for n in 60..=84 {
            let plain = Systematic::new(Matrix::circulant(Ring::Binary, n, random.word(n))).generator();
            let plan =
                Plan::new(&naive::disguised(&plain, &mut random), Tuning::usual().with_cut(Cut::Third));
            hidden += usize::from(plan.uses_hidden_symmetry);
            sets += &format!("{:?} {} {}", plan.sets, plan.period(), plan.is_mirrored);
        }
        assert_eq!((hidden, crate::text::digest(&sets).as_str()), (18, "044a8186302fa98c"));
    }
}
