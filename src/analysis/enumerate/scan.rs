//! The scan: comparing every pair.

use super::filters::{Filters, Way};
use super::join::TILE;
use super::layout::Cap;
use super::lists::Lists;
use super::packed::Packed;
use crate::gf2::Word;
use crate::kernel::{Backend, Compare, Pair};

/// The tiles of the long list that make one pass.
const PASS: usize = 8;

pub(super) fn passes<W: Packed>(lists: &Lists<W>) -> usize {
    lists.long.runs(TILE).count().div_ceil(PASS)
}

/// Memory that a thread keeps between passes.
#[derive(Default)]
pub(super) struct Scan {
    low_words: [Vec<u64>; 2],
    wide_words: [Vec<u128>; 2],
    found: Vec<Pair>,
}

impl Scan {
    /// Hands `weigh` the pairs of places that may keep to the caps, for as long as it returns a limit for all columns.
    #[inline(always)]
    pub(super) fn pass<W: Packed>(
        &mut self,
        pass: usize,
        filters: Filters,
        lists: &Lists<W>,
        backend: Backend,
        mut weigh: impl FnMut(&[Pair]) -> Option<usize>,
    ) {
        let Self { low_words: [x_low, y_low], wide_words: [x_wide, y_wide], found } = self;

        found.clear();
        let Some(mut limit) = weigh(found) else { return };
        for (x_first, x_term, short) in lists.short.runs(TILE) {
            for (y_first, y_term, long) in lists.long.runs(TILE).skip(pass * PASS).take(PASS) {
                found.clear();
                let Way { cap: Cap { columns, ones }, is_wide, is_turned, .. } =
                    filters.way(short.len(), long.len());
                let (xs, ys) = if is_turned { (long, short) } else { (short, long) };
                let (most, terms) = (limit.min(ones) as u32, [x_term ^ y_term, W::from_word(Word::ZERO)]);
                if is_wide {
                    backend.close_wide_pairs(
                        sums(xs, terms[0], columns, x_wide),
                        sums(ys, terms[1], columns, y_wide),
                        columns,
                        most,
                        found,
                    );
                } else {
                    backend.close_pairs(
                        Compare::All64,
                        sums(xs, terms[0], columns, x_low),
                        sums(ys, terms[1], columns, y_low),
                        most,
                        found,
                    );
                }
                for pair in found.iter_mut() {
                    let (x, y) = if is_turned { (pair.y, pair.x) } else { (pair.x, pair.y) };
                    *pair = Pair { x: x_first + x, y: y_first + y };
                }
                let Some(next) = weigh(found) else { return };
                limit = next;
            }
        }
    }
}

/// The first columns of each word plus a term.
#[inline(always)]
fn sums<'a, W: Packed, Narrow: Packed>(
    words: &[W],
    term: W,
    columns: usize,
    into: &'a mut Vec<Narrow>,
) -> &'a [Narrow] {
    let kept = Word::ones(columns);
    into.resize(words.len(), Narrow::from_word(kept));
    for (sum, &word) in into.iter_mut().zip(words) {
        *sum = Narrow::from_word((word ^ term).to_word() & kept);
    }
    into
}
