//! The light words of a code, as a list that can follow an edit.
//!
//! A flip of A, or adding one of its rows or columns to another, adds one coordinate of every word to
//! another. No weight moves by more than 1, so a list of all words up to weight w still has all up to
//! w − 1. Those that it lacks fell from w + 1, and so have the first coordinate and not the second: they
//! are the words of weight w − 1 in a coset of the even subcode, shortened at both.

use super::distance::{Bounds, Distance};
use super::enumerate::{Coset, LightWords, Plan};
use super::meter::Meter;
use super::tuning::Tuning;
use crate::control::{Control, Stopped};
use crate::gf2::{Matrix, Ring, Word};

/// A longer list could not be carried within a frame.
pub(crate) const MOST_CARRIED: usize = 40_000;
/// Mending more gaps costs as much as listing anew.
const MOST_GAPS: usize = 3;

/// Adds coordinate `from` of every word to coordinate `to`. Doing it twice undoes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shear {
    pub from: usize,
    pub to: usize,
}

impl Shear {
    /// What happens to the dual meanwhile.
    pub(crate) fn dual(self) -> Self {
        Self { from: self.to, to: self.from }
    }

    fn apply(&self, word: Word) -> Word {
        if word.get(self.from) { word ^ Word::unit(self.to) } else { word }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LightList {
    /// The lightest first. Some may be heavier than `level`.
    words: Vec<Word>,
    /// Every word up to this weight is listed, once the gaps are mended.
    level: usize,
    /// The shears that have not been mended, from the oldest.
    gaps: Vec<Shear>,
}

impl LightList {
    /// `words` must hold every nonzero word up to `level`.
    pub(crate) fn new(level: usize, words: Vec<Word>) -> Self {
        Self { words, level, gaps: Vec::new() }.tidied()
    }

    /// All that a list and a proof of the same code know together.
    pub(crate) fn with(list: Option<&Self>, distance: Distance) -> Self {
        let words = list.iter().flat_map(|list| &list.words).copied().chain([distance.witness]).collect();
        match list.filter(|list| list.complete() + 1 >= distance.bounds.lower) {
            Some(list) => Self { words, level: list.level, gaps: list.gaps.clone() }.tidied(),
            None => Self::new(distance.bounds.lower - 1, words),
        }
    }

    fn tidied(mut self) -> Self {
        self.words.sort_by_cached_key(|&word| (word.weight(), word));
        self.words.dedup();
        // A word just above the level may be the witness after the next edit.
        let heaviest = self.words.first().map_or(0, |lightest| lightest.weight()).max(self.level) + 1;
        self.words.truncate(self.words.partition_point(|word| word.weight() <= heaviest));
        self
    }

    /// Every word up to this weight is listed now.
    pub(crate) fn complete(&self) -> usize {
        self.level - self.gaps.len()
    }

    pub(crate) fn level(&self) -> usize {
        self.level
    }

    pub(crate) fn len(&self) -> usize {
        self.words.len()
    }

    /// `None` unless they are all there.
    pub(crate) fn up_to(&self, weight: usize) -> Option<&[Word]> {
        (weight <= self.complete())
            .then(|| &self.words[..self.words.partition_point(|word| word.weight() <= weight)])
    }

    pub(crate) fn count(&self, weight: usize) -> Option<u64> {
        Some((self.up_to(weight)?.len() - self.up_to(weight.saturating_sub(1))?.len()) as u64)
    }

    pub(crate) fn distance(&self) -> Option<Distance> {
        let witness = *self.words.first()?;
        Some(Distance {
            bounds: Bounds { lower: witness.weight().min(self.complete() + 1), upper: witness.weight() },
            witness,
        })
    }

    /// Coordinate i goes to `images[i]`.
    pub(crate) fn permuted(&self, images: &[usize]) -> Self {
        Self {
            words: self.words.iter().map(|word| word.permuted(images)).collect(),
            level: self.level,
            gaps: self.gaps.iter().map(|gap| Shear { from: images[gap.from], to: images[gap.to] }).collect(),
        }
    }

    pub(crate) fn sheared(mut self, shear: Shear) -> Self {
        self.words.iter_mut().for_each(|word| *word = shear.apply(*word));
        self.gaps.extend((self.complete() > 0).then_some(shear));
        // With nothing complete, nothing is left to mend from.
        let level = if self.complete() == 0 { 0 } else { self.level.min(self.complete() + MOST_GAPS) };
        self.lowered(level).tidied()
    }

    /// A lower level needs the oldest gaps no more.
    fn lowered(mut self, level: usize) -> Self {
        let drop = self.level.saturating_sub(level);
        self.gaps.drain(..drop.min(self.gaps.len()));
        Self { level: self.level - drop, ..self }
    }

    /// The work that completes the list up to a weight. `None` if that is above its level.
    pub(crate) fn mending(&self, weight: usize, generator: &Matrix, tuning: Tuning) -> Option<Mending> {
        let list = (weight <= self.level).then(|| self.clone().lowered(weight))?;
        let (mut rows, mut searches) = (generator.clone(), Vec::new());
        for gap in list.gaps.iter().rev() {
            searches.push(Search::new(&rows, *gap, weight, tuning));
            rows = rows.map_rows(rows.width(), |row| gap.apply(row));
        }
        searches.reverse();
        Some(Mending { list, searches })
    }
}

/// For the words that one gap lacks, in the code as it was just after that shear.
struct Search {
    /// Where each column of the shortened code stands in the whole.
    columns: Vec<usize>,
    /// The coset's word that is zero on some information set. `None` if there is no such coset.
    leader: Option<Word>,
    /// `None` if the shortened code has only the zero word.
    plan: Option<Plan>,
}

impl Search {
    fn new(generator: &Matrix, gap: Shear, level: usize, tuning: Tuning) -> Self {
        // Both coordinates are known, and so is the parity. Each of the three fixes a row.
        let (mut rows, mut leader) = (generator.rows().to_vec(), Some(Word::ZERO));
        let conditions = [
            (Word::unit(gap.to), false),
            (Word::unit(gap.from), true),
            (Word::ones(generator.width()), level % 2 == 1),
        ];
        for (support, parity) in conditions {
            let is_odd = |word: Word| (word & support).weight() % 2 == 1;
            let pivot = rows.iter().position(|&row| is_odd(row)).map(|at| rows.remove(at));
            let add_pivot = |word: Word| Some(word ^ pivot?);
            rows.iter_mut().filter(|row| is_odd(**row)).for_each(|row| *row ^= pivot.unwrap_or_default());
            leader =
                leader.and_then(|word| if is_odd(word) == parity { Some(word) } else { add_pivot(word) });
        }
        let columns = generator.other_columns(&[gap.from, gap.to]);
        let shorten =
            |rows: Vec<Word>| Matrix::new(Ring::Binary, generator.width(), rows).select_columns(&columns);
        let (shortened, information) = shorten(rows).echelon();
        let leader = leader.map(|word| shortened.remainder(&information, shorten(vec![word]).rows()[0]));
        let plan = leader
            .filter(|_| shortened.height() > 0)
            .map(|leader| Plan::of_coset(&shortened, leader, tuning));
        Self { columns, leader, plan }
    }

    fn light_words(&self, limit: usize) -> Option<LightWords<'_>> {
        self.plan.as_ref().map(|plan| LightWords::new(plan, Coset::Code, limit))
    }
}

pub(crate) struct Mending {
    list: LightList,
    searches: Vec<Search>,
}

impl Mending {
    /// What the model expects one core to take.
    pub(crate) fn nanos(&self) -> f64 {
        self.searches
            .iter()
            .filter_map(|search| search.light_words(self.list.level - 1))
            .map(|light| light.nanos())
            .sum()
    }

    /// `None` if the list grows too long.
    pub(crate) fn run(self, meter: &Meter, control: &Control) -> Result<Option<LightList>, Stopped> {
        let Self { list: LightList { mut words, level, gaps }, searches } = self;
        for (index, search) in searches.iter().enumerate() {
            let found =
                search.light_words(level - 1).map(|light| light.list(MOST_CARRIED, |_| true, meter, control));
            let Some(found) = found.transpose()?.unwrap_or(Some(Vec::new())) else { return Ok(None) };
            // The listing leaves the zero word out, and a coset of nothing is its leader.
            let whole = found
                .into_iter()
                .chain(search.leader)
                .map(|word| word.permuted(&search.columns) ^ Word::unit(gaps[index].from));
            words.extend(
                whole.map(|word| gaps[index + 1..].iter().fold(word, |word, later| later.apply(word))),
            );
        }
        Ok(Some(LightList::new(level, words)).filter(|list| list.len() <= MOST_CARRIED))
    }
}

#[cfg(test)]
mod tests {
    use std::time::Instant;

    use super::*;
    use crate::analysis::distance::Proof;
    use crate::code::Systematic;
    use crate::gf2::Random;
    use crate::naive;

    fn mended(list: &LightList, level: usize, generator: &Matrix, tuning: Tuning) -> LightList {
        list.mending(level, generator, tuning)
            .unwrap()
            .run(&Meter::silent(), &Control::new())
            .unwrap()
            .unwrap()
    }

    #[test]
    fn a_list_is_right_as_far_as_it_claims_after_shears_and_whole_again_after_mending() {
        let mut random = Random::new(41);
        for round in 0..120 {
            let (dimension, length) = (1 + round % 11, 2 + round % 11 + random.below(14));
            let mut generator = naive::random_code(Ring::Binary, dimension, length, &mut random);
            let light = |generator: &Matrix, level: usize| -> Vec<Word> {
                let mut words: Vec<Word> = naive::words(generator)
                    .into_iter()
                    .filter(|word| (1..=level).contains(&word.weight()))
                    .collect();
                words.sort_by_key(|&word| (word.weight(), word));
                words
            };
            let level = 1 + random.below(length / 2);
            let mut list = LightList::new(level, light(&generator, level));
            for _ in 0..=random.below(5) {
                let [from, to, ..] = random.permutation(length)[..] else { unreachable!() };
                generator = Matrix::from_fn(Ring::Binary, dimension, length, |i, j| {
                    generator.get(i, j) ^ (generator.get(i, from) & u8::from(j == to))
                });
                list = list.sheared(Shear { from, to });
                assert_eq!(list.up_to(list.complete()).unwrap(), light(&generator, list.complete()));
            }
            let level = list.complete() + random.below(list.level() - list.complete() + 1);
            for tuning in Tuning::all_lowered() {
                assert_eq!(
                    mended(&list, level, &generator, tuning).up_to(level).unwrap(),
                    light(&generator, level)
                );
            }
        }
    }

    #[test]
    #[ignore = "a benchmark: mending a list after a flip, beside listing anew"]
    fn mending_beside_listing_anew() {
        const FLIPS: usize = 12;
        let (tuning, control, mut random) = (Tuning::standard(), Control::new(), Random::new(1));
        for (n, excess) in [64, 72, 80].into_iter().flat_map(|n| [(n, 0), (n, 1)]) {
            let mut a = Matrix::random_invertible(Ring::Binary, n, &mut Random::new(n as u64));
            let generator = |a: &Matrix| Systematic::new(a.clone()).generator();
            let level =
                Proof::new(&generator(&a), tuning).unwrap().finish(&control).unwrap().bounds.upper + excess;
            let anew = |a: &Matrix| {
                let plan = Plan::new(&generator(a), tuning);
                LightList::new(
                    level,
                    LightWords::new(&plan, Coset::Code, level)
                        .list(MOST_CARRIED, |_| true, &Meter::silent(), &control)
                        .unwrap()
                        .unwrap(),
                )
            };
            let (mut list, mut seconds) = (anew(&a), [0.0; 3]);
            for _ in 0..FLIPS {
                let (row, column) = (random.below(n), random.below(n));
                a.increment(row, column);
                let start = Instant::now();
                list =
                    mended(&list.sheared(Shear { from: row, to: n + column }), level, &generator(&a), tuning);
                let (mended_at, listed) = (start.elapsed(), anew(&a));
                let listed_at = start.elapsed();
                Proof::new(&generator(&a), tuning).unwrap().finish(&control).unwrap();
                let times = [mended_at, listed_at - mended_at, start.elapsed() - mended_at];
                seconds
                    .iter_mut()
                    .zip(times)
                    .for_each(|(sum, time)| *sum += time.as_secs_f64() / FLIPS as f64);
                assert_eq!(list.up_to(level), listed.up_to(level));
            }
            let [mending, listing, from_nothing] = seconds;
            println!(
                "| {n} | {level} | {mending:.3} s | {:.2} | {:.2} |",
                mending / listing,
                mending / from_nothing
            );
        }
    }
}
