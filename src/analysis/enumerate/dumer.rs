//! Finding a light word of a binary code by chance (I. Dumer, "On minimum distance decoding of linear codes", 1991).
//!
//! A round draws a uniform order of the columns. The first few more than the dimension are its window. It meets
//! every word that has just `ones` ones in each half of the window, and few in the columns that follow.

use std::ops::Range;
use std::sync::Mutex;

use rayon::prelude::*;

use super::join::{Join, Slice};
use super::key::{Key, Pattern};
use super::lists::{self, Lists, Shape};
use super::packed::{Packed, TwoLimbs, Window};
use super::products::{Factor, Product};
use crate::analysis::combinatorics::{ball_share, choose};
use crate::analysis::symmetry::OrbitBound;
use crate::control::{Control, Stopped, lock};
use crate::gf2::{Matrix, Random, Ring, Striped, Word};
use crate::kernel::{Backend, Pair};

const MOST_ONES: usize = 4;
const MOST_KEY_BITS: usize = 16;
const LONGEST_LIST: f64 = 4e5;
const FILTER_BITS: usize = 32;
/// Nominal nanoseconds. They decide which words a seed finds, and so must not follow the machine.
const SETUP: f64 = 2000.0;
const PER_ENTRY_OF_GENERATOR: f64 = 1.5;
const PER_SUM: f64 = 3.0;
const PER_BUCKET: f64 = 80.0;
const PER_PAIR: f64 = 0.1;
const PER_SURVIVOR: f64 = 15.0;

/// The sizes of a round.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dumer {
    length: usize,
    halves: [usize; 2],
    ones: usize,
    key_bits: usize,
    filter_bits: usize,
    most_in_filter: usize,
}

/// How far a round goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Depth {
    /// It has the stated chance on every code, however long that takes.
    Thorough,
    /// It gives up where the code is too far from random for it to be quick.
    Quick,
    /// The same, and it ends at the first word, which may depend on the back end.
    FirstWord,
}

/// What a thread keeps between rounds.
pub(crate) struct Rounds {
    depth: Depth,
    backend: Backend,
    join: Join,
    lists: Lists<TwoLimbs>,
}

impl Rounds {
    pub(crate) fn new(depth: Depth, backend: Backend) -> Self {
        Self { depth, backend, join: Join::default(), lists: Lists::default() }
    }
}

/// Memory for each thread. Taken afresh for each set of rounds, its page faults cost up to as much as the rounds.
pub(crate) struct ParallelRounds(Vec<Mutex<Rounds>>);

impl ParallelRounds {
    pub(crate) fn new(depth: Depth, backend: Backend) -> Self {
        Self((0..rayon::current_num_threads()).map(|_| Mutex::new(Rounds::new(depth, backend))).collect())
    }
}

fn cheapest(rounds: impl Iterator<Item = Dumer>, nanos: impl Fn(Dumer) -> f64) -> Option<Dumer> {
    let priced = rounds.map(|round| (nanos(round), round)).filter(|(nanos, _)| nanos.is_finite());
    priced.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, round)| round)
}

impl Dumer {
    /// Every round that is worth pricing for words of a weight.
    fn all(length: usize, dimension: usize, weight: usize) -> impl Iterator<Item = Self> {
        let sizes = (1..=MOST_ONES.min(weight / 2)).flat_map(move |ones| {
            (0..=MOST_KEY_BITS.min(length - dimension)).map(move |key_bits| (ones, key_bits))
        });
        let all = sizes.flat_map(move |(ones, key_bits)| {
            let (window, filter_bits) =
                (dimension + key_bits, FILTER_BITS.min(length - dimension - key_bits));
            (0..=(weight - 2 * ones).min(filter_bits / 2)).map(move |most_in_filter| Self {
                length,
                halves: [window / 2, window.div_ceil(2)],
                ones,
                key_bits,
                filter_bits,
                most_in_filter,
            })
        });
        all.filter(|round| round.sums()[1] <= LONGEST_LIST)
    }

    /// The quickest way to one of about `words` words of a weight. `None` if no round could meet one.
    pub(crate) fn quickest(length: usize, dimension: usize, weight: usize, words: f64) -> Option<Self> {
        cheapest(Self::all(length, dimension, weight), |round| {
            round.nanos() * (1.0 + 1.0 / (words * round.chance(weight)))
        })
    }

    /// The quickest way to rule out an orbit of lightest words. A short round is credited with more of them.
    pub(crate) fn surest(length: usize, dimension: usize, weight: usize, orbit: OrbitBound) -> Option<Self> {
        let with_ones = |ones: usize| {
            let rounds = Self::all(length, dimension, weight).filter(|round| round.ones == ones);
            cheapest(rounds, |round| round.nanos() / round.chance(weight))
        };
        cheapest((1..=MOST_ONES).filter_map(with_ones), |round| {
            round.nanos() / round.chance_of_any(weight, orbit)
        })
    }

    fn sums(self) -> [f64; 2] {
        self.halves.map(|half| choose(half, self.ones))
    }

    fn rest(self) -> usize {
        self.length - self.halves[0] - self.halves[1] - self.filter_bits
    }

    /// The nominal cost of one round.
    pub(crate) fn nanos(self) -> f64 {
        let ([short, long], buckets) = (self.sums(), (1u64 << self.key_bits) as f64);
        let entries = (self.halves[0] + self.halves[1] - self.key_bits) * self.length;
        let per_pair = PER_PAIR + PER_SURVIVOR * ball_share(self.filter_bits, self.most_in_filter);
        SETUP
            + PER_ENTRY_OF_GENERATOR * entries as f64
            + PER_SUM * (short + long)
            + PER_BUCKET * buckets
            + per_pair * short * long / buckets
    }

    /// The chance that a round meets one given word of this weight.
    pub(crate) fn chance(self, weight: usize) -> f64 {
        let Some(outside) = weight.checked_sub(2 * self.ones) else { return 0.0 };
        let ways = |inside| choose(self.filter_bits, inside) * choose(self.rest(), outside - inside);
        self.sums().iter().product::<f64>() * (0..=self.most_in_filter.min(outside)).map(ways).sum::<f64>()
            / choose(self.length, weight)
    }

    /// The chance that it meets both of two words of this weight, which have `shared` ones in common.
    fn chance_of_both(self, weight: usize, shared: usize) -> f64 {
        // The ways to put ones of both words, of the first alone and of the second alone into some columns.
        let ways = |columns: usize, [both, first, second]: [usize; 3]| match columns.checked_sub(both + first)
        {
            Some(left) => choose(columns, both) * choose(columns - both, first) * choose(left, second),
            None => 0.0,
        };
        let (own, mut total) = (weight - shared, 0.0);
        for (left, right) in (0..=self.ones).flat_map(|left| (0..=self.ones).map(move |right| (left, right)))
        {
            let in_half = |half: usize, both: usize| {
                ways(self.halves[half], [both, self.ones - both, self.ones - both])
            };
            let Some((shared, own)) =
                shared.checked_sub(left + right).zip(own.checked_sub(2 * self.ones - left - right))
            else {
                continue;
            };
            for both in 0..=shared.min(self.most_in_filter) {
                let alone = 0..=own.min(self.most_in_filter - both);
                for (first, second) in
                    alone.clone().flat_map(|first| alone.clone().map(move |second| (first, second)))
                {
                    total += in_half(0, left)
                        * in_half(1, right)
                        * ways(self.filter_bits, [both, first, second])
                        * ways(self.rest(), [shared - both, own - first, own - second]);
                }
            }
        }
        if total > 0.0 { total / ways(self.length, [shared, own, own]) } else { 0.0 }
    }

    /// A lower bound on the chance that a round meets any of an orbit of words of the code's least weight.
    ///
    /// Two of them share at most half their ones, since their sum is no lighter. The rest is the inequality of Chung and Erdős.
    pub(crate) fn chance_of_any(self, weight: usize, orbit: OrbitBound) -> f64 {
        let (one, others) = (self.chance(weight), (orbit.words - 1) as f64);
        if orbit.words == 1 || one == 0.0 {
            return one;
        }
        let both: Vec<f64> = (0..=weight / 2).map(|shared| self.chance_of_both(weight, shared)).collect();
        // These chances lie below a line, so their sum over the orbit follows from the sum of the shared ones.
        let slope =
            (1..both.len()).map(|shared| (both[shared] - both[0]) / shared as f64).fold(0.0, f64::max);
        let (by_line, by_most) =
            (others * both[0] + slope * orbit.shared as f64, others * both.into_iter().fold(0.0, f64::max));
        one.max(orbit.words as f64 * one / (1.0 + by_line.min(by_most) / one))
    }

    /// The word of each of these rounds of a seed that meets one, in their order.
    pub(crate) fn rounds(
        self,
        generator: &Matrix,
        limit: usize,
        (seed, numbers): (u64, Range<u64>),
        ParallelRounds(memory): &ParallelRounds,
        control: &Control,
    ) -> Result<Vec<Word>, Stopped> {
        let round = |number| {
            let rounds = &mut lock(&memory[rayon::current_thread_index().unwrap_or(0) % memory.len()]);
            self.round(generator, limit, &mut Random::stream(seed, number), rounds, control).transpose()
        };
        numbers.into_par_iter().filter_map(round).collect()
    }

    /// The lightest nonzero word, up to `limit`, that one round meets.
    pub(crate) fn round(
        self,
        generator: &Matrix,
        limit: usize,
        random: &mut Random,
        rounds: &mut Rounds,
        control: &Control,
    ) -> Result<Option<Word>, Stopped> {
        let order = random.permutation(self.length);
        let (window, outside) = order.split_at(self.halves[0] + self.halves[1]);
        let (mut reduced, mut packed) =
            (Striped::<4>::with_capacity(generator.height()), Striped::<2>::default());
        let (pivots, is_pivot) = rounds.backend.run(
            #[inline(always)]
            || {
                generator.rows().iter().for_each(|&row| reduced.push(row));
                let pivots = reduced.eliminate(window);
                let is_pivot: Word = pivots.iter().copied().collect();
                let keys = window.iter().copied().filter(|&column| !is_pivot.get(column)).take(self.key_bits);
                let columns: Vec<usize> = keys.chain(outside.iter().copied()).collect();
                reduced.select_columns(&columns, &mut packed);
                (pivots, is_pivot)
            },
        );
        // A one in a pivot column brings its row. One in a key column only excuses that bit of the key.
        let (mut row, mut key) = (0..pivots.len(), 0..self.key_bits);
        let effect = |&column: &usize| match is_pivot.get(column) {
            true => row.next().map(|row| (packed.row(row), reduced.row(row))),
            false => key.next().map(|bit| (Word::unit(bit), Word::ZERO)),
        };
        let (sums, words): (Vec<Word>, Vec<Word>) =
            window.iter().map(effect).map(Option::unwrap_or_default).unzip();
        let [sums, words] = [sums, words].map(|rows| Matrix::binary(self.length, rows));

        // If the window lacks rank, some words vanish on it, and each must be added in turn.
        let (mut unseen, mut offset, mut lightest) =
            (pivots.len()..generator.height(), (Word::ZERO, Word::ZERO), None);
        unseen.end = unseen.end.min(unseen.start + u128::BITS as usize);
        for count in 1u128.. {
            let is_whole = self.join(&sums, offset.0, limit, rounds, control, |message| {
                let word = words.encode(message) ^ offset.1;
                let found = Some((word.weight(), word)).filter(|&(weight, _)| (1..=limit).contains(&weight));
                lightest = found.into_iter().chain(lightest).min();
                found.is_some()
            });
            control.check()?;
            if rounds.depth != Depth::Thorough {
                return Ok(lightest
                    .filter(|_| is_whole || rounds.depth == Depth::FirstWord)
                    .map(|(_, word)| word));
            }
            let Some(row) = unseen.clone().nth(count.trailing_zeros() as usize) else { break };
            offset = (offset.0 ^ packed.row(row), offset.1 ^ reduced.row(row));
        }
        Ok(lightest.map(|(_, word)| word))
    }

    /// `meet` says whether a message gave a word. Returns whether the join came to its end.
    fn join(
        self,
        sums: &Matrix,
        offset: Word,
        limit: usize,
        rounds: &mut Rounds,
        control: &Control,
        mut meet: impl FnMut(Word) -> bool,
    ) -> bool {
        let (&mut Rounds { depth, backend, ref mut join, ref mut lists }, mut goes_on) = (rounds, true);
        let mut survivors_left = if depth == Depth::Quick { self.nanos() } else { f64::INFINITY };
        let ([short_size, long_size], [middle, width]) = (self.sums(), self.halves);
        let halves = [(0..middle, short_size), (middle..middle + width, long_size)];
        let product = Product::whole(halves.map(|(rows, size)| (vec![Factor::new(rows, self.ones)], size)));
        let key = Key {
            bits: self.key_bits,
            patterns: 1.0,
            steady_bits: 0,
            filter_bits: self.filter_bits,
            mark_bits: 0,
            limit: self.most_in_filter,
            survival: 0.0,
        };
        backend.run(
            #[inline(always)]
            || {
                lists.fill(sums, offset, &product, self.sums().map(Shape::flat));
                join.fill(Window::PLAIN, key, &[Pattern::EQUAL], lists);
                join.pair(
                    Slice::WHOLE,
                    backend,
                    #[inline(always)]
                    |survivors| {
                        survivors_left -= survivors.len() as f64;
                        goes_on = survivors_left >= 0.0 && !control.is_stopped();
                        for &Pair { x, y } in survivors {
                            if goes_on
                                && (lists.short.word(x) ^ lists.long.word(y)).weight() + 2 * self.ones
                                    <= limit
                            {
                                let [first, second] = [(&product.short, x), (&product.long, y)]
                                    .map(|(factors, at)| lists::message(Ring::Binary, factors, at as usize));
                                goes_on = !meet(first ^ second) || depth != Depth::FirstWord;
                            }
                        }
                        goes_on
                    },
                );
            },
        );
        goes_on
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::naive;

    const SMALL: Dumer =
        Dumer { length: 30, halves: [7, 8], ones: 1, key_bits: 3, filter_bits: 8, most_in_filter: 3 };

    fn fits(round: Dumer, order: &[usize], word: Word) -> bool {
        let mut columns = order.iter();
        let [left, right, filter] = [round.halves[0], round.halves[1], round.filter_bits]
            .map(|count| columns.by_ref().take(count).filter(|&&column| word.get(column)).count());
        left == round.ones && right == round.ones && filter <= round.most_in_filter
    }

    #[test]
    fn a_round_meets_every_word_of_its_pattern_even_if_the_window_lacks_rank() {
        let mut random = Random::new(51);
        for turn in 0..300 {
            let generator = if turn % 2 == 0 {
                naive::sparse_code(12, 30, &mut random)
            } else {
                naive::random_code(Ring::Binary, 12, 30, &mut random)
            };
            let round = Dumer { ones: 1 + turn % 3, ..SMALL };
            let order = random.clone().permutation(30);
            let expected = naive::words(&generator)
                .into_iter()
                .filter(|&word| fits(round, &order, word))
                .map(|word| word.weight())
                .min();
            let found = Backend::available()
                .into_iter()
                .map(|backend| {
                    round
                        .round(
                            &generator,
                            30,
                            &mut random.clone(),
                            &mut Rounds::new(Depth::Thorough, backend),
                            &Control::new(),
                        )
                        .unwrap()
                })
                .collect::<Vec<_>>();
            assert!(
                found.iter().all(
                    |&word| word == found[0] && word.is_none_or(|word| naive::contains(&generator, word))
                )
            );
            assert!(found[0].map_or(99, |word| word.weight()) <= expected.unwrap_or(99));
        }
    }

    #[test]
    fn the_chances_are_those_of_a_simulation() {
        const DRAWS: usize = 200_000;
        let (mut random, first, second) = (Random::new(52), Word::ones(7), Word::ones(7) << 4);
        let draws: Vec<[bool; 2]> = (0..DRAWS)
            .map(|_| random.permutation(30))
            .map(|order| [first, second].map(|word| fits(SMALL, &order, word)))
            .collect();
        let counted =
            [draws.iter().filter(|fit| fit[0]).count(), draws.iter().filter(|fit| fit[0] && fit[1]).count()];
        for (count, chance) in counted.into_iter().zip([SMALL.chance(7), SMALL.chance_of_both(7, 3)]) {
            let expected = chance * DRAWS as f64;
            assert!(
                count > 100 && (count as f64 - expected).abs() < 4.0 * expected.sqrt(),
                "{count} against {expected}"
            );
        }
    }
}
