//! Finding the heads and tails whose keys cancel and whose sum is light.

use std::ops::{ControlFlow, Range};

use super::ballot::{Ballot, Product, Sum};
use super::start::{Comparison, MOST_KEY_BITS, Method, Start};
use crate::analysis::enumerate::join::TILE;
use crate::analysis::enumerate::packed::{Packed, low_bits};
use crate::analysis::tuning::Tuning;
use crate::gf2::Word;
use crate::kernel::{Backend, Compare, Pair};

/// A sum holds the columns after the key, then a byte for the ones of the whole choice, and then the key.
const KEY_SHIFT: usize = 64 - MOST_KEY_BITS;
const ONES_SHIFT: usize = KEY_SHIFT - 8;
const HELD_COLUMNS: usize = 64 + ONES_SHIFT;

/// The filters of a list, by bucket.
#[derive(Default)]
struct Sorted {
    filters: Vec<u64>,
    places: Vec<u32>,
    /// Of each bucket, and then the end of the last.
    starts: Vec<u32>,
}

impl Sorted {
    #[inline(always)]
    fn fill(&mut self, sums: &[Sum], bits: usize, filter: impl Fn(Sum) -> u64) {
        if self.filters.len() < sums.len() {
            self.filters.resize(sums.len(), 0);
            self.places.resize(sums.len(), 0);
        }
        let (filters, places) = (&mut self.filters[..sums.len()], &mut self.places[..sums.len()]);
        self.starts.clear();
        if bits == 0 {
            filters.iter_mut().zip(sums).for_each(|(into, &sum)| *into = filter(sum));
            places.iter_mut().zip(0..).for_each(|(into, place)| *into = place);
            return self.starts.extend([0, sums.len() as u32]);
        }
        let mask = low_bits(bits) as usize;
        self.starts.resize(mask + 2, 0);
        let (cursors, bucket) =
            (&mut self.starts[1..][..=mask], |sum: Sum| (sum[1] >> KEY_SHIFT) as usize & mask);
        sums.iter().for_each(|&sum| cursors[bucket(sum)] += 1);
        cursors.iter_mut().fold(0, |total, cursor| total + std::mem::replace(cursor, total));
        for (place, &sum) in (0..).zip(sums) {
            let cursor = &mut cursors[bucket(sum)];
            let at = *cursor as usize;
            *cursor += 1;
            (filters[at], places[at]) = (filter(sum), place);
        }
    }

    #[inline(always)]
    fn tiles(&self, bucket: usize) -> impl Iterator<Item = Range<usize>> {
        let (start, end) = (self.starts[bucket] as usize, self.starts[bucket + 1] as usize);
        (start..end).step_by(TILE).map(move |first| first..end.min(first + TILE))
    }
}

/// Memory that a thread keeps between starts.
#[derive(Default)]
pub(super) struct Matcher {
    ballot: Ballot,
    sorted: [Sorted; 2],
}

/// The search from one start.
struct Search<'a> {
    start: &'a Start,
    method: &'a Method,
    backend: Backend,
    is_wanted: &'a dyn Fn() -> bool,
    found: Vec<Pair>,
    /// The most ones on the message and the held columns.
    limit: usize,
    lightest: Option<(usize, Word)>,
}

impl Matcher {
    /// The least of the lightest words that have this start. It gives up once that is not wanted.
    pub(super) fn lightest(
        &mut self,
        start: &Start,
        tuning: &Tuning,
        is_wanted: &dyn Fn() -> bool,
    ) -> Option<Word> {
        let (method, backend) = (&start.caps.cheapest(tuning), tuning.backend);
        let key_bits = method.key_bits;
        let sum = |&row: &Word| {
            let [low, high] = (row >> key_bits).limbs();
            [low, high & low_bits(ONES_SHIFT) | (row.low() & low_bits(key_bits)) << KEY_SHIFT]
        };
        let of_key = (0..key_bits).map(|bit| [0, 1 << (KEY_SHIFT + bit)]);
        let rows: Vec<Sum> = start.redundancy().rows().iter().map(sum).chain(of_key).collect();
        let limit = start.caps.through(key_bits + HELD_COLUMNS);
        let mut search =
            Search { start, method, backend, is_wanted, found: Vec::new(), limit, lightest: None };
        let Self { ballot, sorted } = self;
        let mut visit = |product: &Product| {
            backend.run(
                #[inline(always)]
                || search.product(product, sorted),
            )
        };
        let whole = backend.run(
            #[inline(always)]
            || {
                ballot.visit(
                    (&rows, start.caps.with_key(key_bits)),
                    &method.splits,
                    |ones| [0, (ones as u64) << ONES_SHIFT],
                    &mut visit,
                )
            },
        );
        search.lightest.filter(|_| whole.is_continue()).map(|(_, word)| word)
    }
}

impl Search<'_> {
    #[inline(always)]
    fn product(&mut self, product: &Product, [heads, tails]: &mut [Sorted; 2]) -> ControlFlow<()> {
        let (compare, split) = (self.method.compare, product.split);
        let Comparison { bucket_bits, marks, columns, limit } =
            self.start.caps.comparison(self.method.key_bits, compare, split);
        let kept = low_bits(columns);
        let mark = |sum: Sum| (1 << marks.min(usize::from((sum[1] >> ONES_SHIFT) as u8) - split.ones)) - 1;
        heads.fill(product.heads, bucket_bits, |sum| (sum[0] & kept) << marks);
        tails.fill(product.tails, bucket_bits, |sum| (sum[0] & kept) << marks | mark(sum));
        // A table is made of the held list, and a narrow filter wastes the fewest lanes on the longer.
        let holds_heads = (split.heads > split.tails) == (compare == Compare::Low32);
        let mut unchecked = TILE * TILE;
        for bucket in 0..1 << bucket_bits {
            for xs in heads.tiles(bucket) {
                for ys in tails.tiles(bucket) {
                    unchecked += xs.len() * ys.len();
                    if unchecked >= TILE * TILE {
                        unchecked = 0;
                        if !(self.is_wanted)() {
                            return ControlFlow::Break(());
                        }
                    }
                    let (x, y) = (&heads.filters[xs.clone()], &tails.filters[ys.clone()]);
                    let (streamed, held) = if holds_heads { (y, x) } else { (x, y) };
                    self.found.clear();
                    self.backend.close_pairs(compare, streamed, held, limit as u32, &mut self.found);
                    for index in 0..self.found.len() {
                        let Pair { x, y } = self.found[index].turned_if(holds_heads);
                        self.weigh(
                            product,
                            heads.places[xs.start + x as usize],
                            tails.places[ys.start + y as usize],
                        );
                    }
                }
            }
        }
        ControlFlow::Continue(())
    }

    #[inline(always)]
    fn weigh(&mut self, product: &Product, head: u32, tail: u32) {
        let (x, y) = (product.heads[head as usize], product.tails[tail as usize]);
        let (low, high) = (x[0] ^ y[0], x[1] ^ y[1]);
        // A key that does not cancel counts as too many ones.
        let ones = (low.count_ones() + (high & low_bits(ONES_SHIFT)).count_ones()) as usize
            + (high >> ONES_SHIFT) as usize;
        if ones <= self.limit {
            self.offer(product.rows(head as usize, tail as usize));
        }
    }

    #[cold]
    fn offer(&mut self, rows: Word) {
        if let Some(word) = self.start.word(rows) {
            self.lightest = self.lightest.into_iter().chain([(word.weight(), word)]).min();
            self.limit = self.limit.min(word.weight());
        }
    }
}
