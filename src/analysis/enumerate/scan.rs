//! The scan: comparing every pair.

use super::filters::{Filters, Way};
use super::join::TILE;
use super::layout::Cap;
use super::lists::Lists;
use super::packed::Packed;
use super::stairs::{flights, rewrite};
use crate::gf2::Word;
use crate::kernel::{Backend, Compare, Pair};

/// The tiles of the long list that make one pass.
const PASS: usize = 8;
/// The most words that a kernel holds at a time.
const FLIGHT: usize = 128;
/// A wider flight saves nothing, so it grows only by words that need all of its stream.
const LEAST_EIGHTHS: usize = 8;

pub(super) fn passes<W: Packed>(lists: &Lists<W>) -> usize {
    lists.long.runs(TILE).count().div_ceil(tiles_of_pass(lists))
}

/// The passes of a staircase are unequal, and it has few others beside it.
fn tiles_of_pass<W>(lists: &Lists<W>) -> usize {
    if lists.steps.is_some() { 1 } else { PASS }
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
        for short in lists.short.runs(TILE) {
            for long in lists.long.runs(TILE).skip(pass * tiles_of_pass(lists)).take(tiles_of_pass(lists)) {
                let Way { cap: Cap { columns, ones }, is_wide, is_turned, .. } =
                    filters.way(short.2.len(), long.2.len());
                let [(streamed, (x_first, x_term, xs)), (held, (y_first, y_term, ys))] = match is_turned {
                    true => [(&lists.long, long), (&lists.short, short)],
                    false => [(&lists.short, short), (&lists.long, long)],
                };
                let reach = |y: usize| {
                    let of_list = |steps| streamed.reach(held, y_first as usize + y, steps);
                    lists.steps.map_or(xs.len(), |steps| {
                        of_list(steps).saturating_sub(x_first as usize).min(xs.len())
                    })
                };
                let xs = &xs[..reach(0)];
                if xs.is_empty() {
                    continue;
                }
                let (most, terms) = (limit.min(ones) as u32, [x_term ^ y_term, W::from_word(Word::ZERO)]);
                if is_wide {
                    sums(xs, terms[0], columns, x_wide);
                    sums(ys, terms[1], columns, y_wide);
                } else {
                    sums(xs, terms[0], columns, x_low);
                    sums(ys, terms[1], columns, y_low);
                }
                found.clear();
                for (run, length) in flights(ys.len(), FLIGHT, LEAST_EIGHTHS, reach) {
                    let (known, start, sure) = (found.len(), run.start as u32, reach(run.end - 1) as u32);
                    match is_wide {
                        true => {
                            backend.close_wide_pairs(&x_wide[..length], &y_wide[run], columns, most, found)
                        }
                        false => {
                            backend.close_pairs(Compare::All64, &x_low[..length], &y_low[run], most, found)
                        }
                    }
                    found[known..].iter_mut().for_each(|pair| pair.y += start);
                    if (sure as usize) < length {
                        rewrite(found, known, |pair| {
                            (pair.x < sure || (pair.x as usize) < reach(pair.y as usize)).then_some(pair)
                        });
                    }
                }
                for pair in found.iter_mut() {
                    *pair = Pair { x: x_first + pair.x, y: y_first + pair.y }.turned_if(is_turned);
                }
                let Some(next) = weigh(found) else { return };
                limit = next;
            }
        }
    }
}

/// The first columns of each word plus a term.
#[inline(always)]
fn sums<W: Packed, Narrow: Packed>(words: &[W], term: W, columns: usize, into: &mut Vec<Narrow>) {
    let kept = Word::ones(columns);
    into.resize(words.len(), Narrow::from_word(kept));
    for (sum, &word) in into.iter_mut().zip(words) {
        *sum = Narrow::from_word((word ^ term).to_word() & kept);
    }
}
