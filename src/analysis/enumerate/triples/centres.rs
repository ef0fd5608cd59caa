//! The centres of one triple, as [staircases](crate::analysis::enumerate::stairs) of heads and tails.
//!
//! A head grows from a *seed*, which stands for a number of ones in the triple. The seed is the first row of the triple
//! if that number is odd, and otherwise zero.

use std::ops::Range;

use crate::analysis::combinatorics::choose;
use crate::analysis::enumerate::stairs::flights;
use crate::gf2::Word;

/// One more staircase costs as much as so many entries.
const STAIRCASE_ENTRIES: f64 = 50.0;
/// The most words that the kernel holds at a time, and that it streams past them.
const HELD: usize = 128;
const STREAMED: usize = 4096;
/// A flight would grow by words that need so many eighths of its stream, as none does.
const NEVER_GROWN: usize = 9;

/// The rows after a triple, and the fewest ones in the triple: 0 in the last, which takes all that is left, and else 1.
#[derive(Clone, Copy, Default)]
pub(super) struct Scope {
    pub rows: usize,
    pub least: usize,
}

impl Scope {
    /// How many centres have so many ones.
    pub(super) fn centres(self, ones: usize) -> f64 {
        (self.least..=ones.min(3)).map(|in_triple| choose(self.rows, ones - in_triple)).sum()
    }
}

/// The sums with one number of ones, in the order of the row that each took last.
#[derive(Default)]
struct List {
    sums: Vec<u128>,
    /// How many lie within each number of rows. It stays at its last entry.
    within: Vec<usize>,
}

impl List {
    #[inline(always)]
    fn count_within(&self, rows: usize) -> usize {
        self.within[rows.min(self.within.len() - 1)]
    }

    /// Up to and including its last; 0 for a seed.
    #[inline(always)]
    fn rows_spanned(&self, index: usize) -> usize {
        self.within.partition_point(|&count| count <= index)
    }
}

/// A word laid out for the kernel, and what the checks give on it.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub word: u128,
    pub syndrome: usize,
}

/// Heads or tails, by their number of ones and then by their syndrome.
#[derive(Default)]
struct Side {
    lists: Vec<List>,
    rows: Vec<Row>,
    syndromes: usize,
}

impl Side {
    #[inline(always)]
    fn list(&self, ones: usize, syndrome: usize) -> &List {
        &self.lists[ones * self.syndromes + syndrome]
    }

    /// The sums of each number of ones take their last row from the first so many.
    #[inline(always)]
    fn fill(
        &mut self,
        seeds: &[Option<Row>],
        rows: impl Iterator<Item = Row>,
        spans: &[usize],
        syndromes: usize,
    ) {
        self.rows.clear();
        self.rows.extend(rows);
        self.syndromes = syndromes;
        self.lists.resize_with(spans.len() * syndromes, List::default);
        for (ones, &span) in spans.iter().enumerate() {
            let (lighter, lists) = self.lists.split_at_mut(ones * syndromes);
            let (seed, parents) = (seeds.get(ones).copied().flatten(), lighter.rchunks(syndromes).next());
            for (syndrome, list) in lists[..syndromes].iter_mut().enumerate() {
                let is_new = list.within.is_empty();
                list.sums.clear();
                list.sums.extend(seed.filter(|seed| seed.syndrome == syndrome).map(|seed| seed.word));
                list.within.clear();
                list.within.reserve(span + 1);
                list.within.push(list.sums.len());
                let Some(parents) = parents else { continue };
                let parent = |turn: usize| {
                    let parent = &parents[syndrome ^ self.rows[turn].syndrome];
                    &parent.sums[..parent.count_within(turn)]
                };
                // The first triple has the longest lists.
                if is_new {
                    list.sums.reserve((0..span).map(|turn| parent(turn).len()).sum());
                }
                for (turn, &Row { word, .. }) in self.rows[..span].iter().enumerate() {
                    list.sums.extend(parent(turn).iter().map(|sum| sum ^ word));
                    list.within.push(list.sums.len());
                }
            }
        }
    }

    /// The ones of its seed, and the turns of its rows.
    fn origin(
        &self,
        mut ones: usize,
        mut syndrome: usize,
        mut index: usize,
        mut take: impl FnMut(usize),
    ) -> usize {
        while let Some(turn) = self.list(ones, syndrome).rows_spanned(index).checked_sub(1) {
            take(turn);
            index -= self.list(ones, syndrome).within[turn];
            (ones, syndrome) = (ones - 1, syndrome ^ self.rows[turn].syndrome);
        }
        ones
    }
}

/// A rectangle that covers part of the staircase whose heads have these ones and this syndrome.
pub(super) struct Flight {
    head_ones: usize,
    syndrome: usize,
    holds_heads: bool,
    pub held: Range<usize>,
    pub streamed: Range<usize>,
}

/// Memory that a thread keeps between triples.
#[derive(Default)]
pub(super) struct Centres {
    heads: Side,
    tails: Side,
    rows: usize,
    ones: usize,
}

impl Centres {
    #[inline(always)]
    pub(super) fn fill(
        &mut self,
        [even, odd]: [Row; 2],
        later: &[Row],
        scope: Scope,
        ones: usize,
        syndromes: usize,
    ) {
        let rows = scope.rows;
        let (mut head_spans, mut tail_spans, mut border) = (vec![0], vec![0; ones + 1], rows);
        for head_ones in 0..ones {
            let rest = ones - head_ones;
            let entries = |border: usize| {
                Scope { rows: border, ..scope }.centres(head_ones + 1) + choose(rows - border, rest)
            };
            // The first border leaves no tails, and so saves a staircase. From there the entries fall and then rise.
            let first = (border + 1).min((rows + 1).saturating_sub(rest));
            let unsplit = entries(first);
            let mut best = (unsplit, first);
            while let Some(next) = best
                .1
                .checked_sub(1)
                .map(|border| (entries(border), border))
                .filter(|next| next.0 <= best.0 && head_ones >= scope.least)
            {
                best = next;
            }
            border =
                if best.0 + STAIRCASE_ENTRIES < unsplit || first + rest <= rows { best.1 } else { first };
            head_spans.push(border);
            tail_spans[rest] = rows - border;
        }
        self.heads.fill(
            &[(scope.least == 0).then_some(even), Some(odd), Some(even), Some(odd)],
            later.iter().copied(),
            &head_spans,
            syndromes,
        );
        self.tails.fill(
            &[Some(Row { word: 0, syndrome: 0 })],
            later.iter().rev().copied(),
            &tail_spans,
            syndromes,
        );
        (self.rows, self.ones) = (rows, ones);
    }

    /// The streamed list and the held one.
    #[inline(always)]
    fn lists(&self, head_ones: usize, syndrome: usize, holds_heads: bool) -> [&List; 2] {
        let (heads, tails) =
            (self.heads.list(head_ones, syndrome), self.tails.list(self.ones - head_ones, syndrome));
        if holds_heads { [tails, heads] } else { [heads, tails] }
    }

    #[inline(always)]
    pub(super) fn sums(&self, flight: &Flight) -> [&[u128]; 2] {
        let [streamed, held] = self.lists(flight.head_ones, flight.syndrome, flight.holds_heads);
        [&streamed.sums[flight.streamed.clone()], &held.sums[flight.held.clone()]]
    }

    /// Together they cover once every centre whose syndrome is zero.
    pub(super) fn flights(&self) -> Vec<Flight> {
        let mut all = Vec::new();
        let syndromes = |head_ones| (0..self.heads.syndromes).map(move |syndrome| (head_ones, syndrome));
        for (head_ones, syndrome) in (0..=self.ones).flat_map(syndromes) {
            let [tails, heads] = self.lists(head_ones, syndrome, true);
            let holds_heads = heads.sums.len() < tails.sums.len();
            let [streamed, held] = self.lists(head_ones, syndrome, holds_heads);
            let reach = |index| streamed.count_within(self.rows - held.rows_spanned(index));
            for (held, length) in flights(held.sums.len(), HELD, NEVER_GROWN, reach) {
                let parts = length.div_ceil(STREAMED);
                all.extend((0..parts).map(|part| Flight {
                    head_ones,
                    syndrome,
                    holds_heads,
                    held: held.clone(),
                    streamed: part * length / parts..(part + 1) * length / parts,
                }));
            }
        }
        all
    }

    /// Whether the triple holds an odd number of ones, and which of the later rows are taken.
    /// `None` if the two sums of the flight overlap, and so are no centre.
    pub(super) fn origin(
        &self,
        flight: &Flight,
        streamed: usize,
        held: usize,
        later: &[usize],
    ) -> Option<(bool, Word)> {
        let (streamed, held) = (flight.streamed.start + streamed, flight.held.start + held);
        let (head, tail) = if flight.holds_heads { (held, streamed) } else { (streamed, held) };
        let [tails, heads] = self.lists(flight.head_ones, flight.syndrome, true);
        (heads.rows_spanned(head) + tails.rows_spanned(tail) <= self.rows).then(|| {
            let mut rows = Word::ZERO;
            let seed =
                self.heads.origin(flight.head_ones, flight.syndrome, head, |turn| rows.flip(later[turn]));
            self.tails.origin(self.ones - flight.head_ones, flight.syndrome, tail, |turn| {
                rows.flip(later[self.rows - 1 - turn])
            });
            (seed % 2 == 1, rows)
        })
    }
}
