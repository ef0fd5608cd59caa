//! A scan that weighs three words with one comparison.
//!
//! Three rows part the columns into four *classes*: where all agree, and where each stands alone. Adding two of the
//! rows to a word complements two of the last three classes. So the [folded distance](crate::kernel::Classes) of one
//! word, the *centre*, bounds the weights of all four that differ from it by such sums. A message goes to the first
//! triple in which it has a one, and unless it has all three, two others of its weight share its centre.

mod centres;
#[cfg(test)]
mod tests;
mod triple;

use std::sync::atomic::{AtomicUsize, Ordering};

use self::centres::{Centres, Flight, Row, Scope};
use self::triple::{Chooser, Triple};
use super::hits::{Collector, Hits};
use super::sweep::Sweep;
use super::threads::on_threads;
use crate::analysis::combinatorics::{ball_share, choose};
use crate::control::Control;
use crate::gf2::Word;
use crate::kernel::{Classes, Pair};

/// More would leave few rows of one syndrome, and short lists.
pub(super) const MOST_CHECKS: usize = 4;
/// Fewer messages than this do not repay another triple.
const LEAST_LEFT: f64 = 1e5;
/// Nanoseconds for each triple, and for each entry of its lists with the lanes that they waste.
const TRIPLE_SETUP: f64 = 2500.0;
const ENTRY: f64 = 3.5;
/// And for each syndrome, which has lists of its own.
const SYNDROME_SETUP: f64 = 3000.0;
/// For each light word, whose message must be traced.
const HIT: f64 = 150.0;
/// About how many entries the lists have for each unit of the centres' square root.
const ENTRIES_PER_ROOT: f64 = 5.0;
const BYTES_PER_ENTRY: f64 = 32.0;
/// Survivors are weighed in batches of so many, between which a stop is noticed.
const BATCH: usize = 4096;
/// Progress is reported after so much work.
const SILENT_NANOS: f64 = 2e7;

/// A binary stage that uses no symmetry, for at most `limit` ones in the redundancy.
pub(super) struct Triples<'a> {
    sweep: &'a Sweep<'a>,
    limit: usize,
    /// Of the rows, and then of the coset. Only the words whose syndrome is zero are met.
    syndromes: Vec<usize>,
    checks: usize,
    /// That of the first triple, which has most of the work.
    nanos_per_centre: f64,
}

/// One thread's view of a triple. Words are laid out by its classes.
struct Walk<'a> {
    triple: &'a Triple,
    centres: &'a Centres,
    /// What leads from a centre to each of its words, as a message and as a word.
    shifts: [(Word, u128); 4],
}

impl<'a> Triples<'a> {
    /// `None` if they would take over `most_nanos`. A check is a set of columns on which the words must be even.
    pub(super) fn within(
        sweep: &'a Sweep<'a>,
        limit: usize,
        checks: &[Word],
        most_nanos: f64,
    ) -> Option<Self> {
        let backend = sweep.tuning.backend;
        let least = backend.speed().nanos_per_folded_pair(*Classes::GROUPS.start());
        let mut triples = Self {
            sweep,
            limit,
            syndromes: sweep.form.syndromes(checks),
            checks: checks.len(),
            nanos_per_centre: least,
        };
        // Choosing a triple takes longer than the shortest stages do.
        if triples.nanos() <= most_nanos {
            triples.nanos_per_centre = backend
                .run(
                    #[inline(always)]
                    || triples.chooser().next(),
                )?
                .nanos_per_centre;
        }
        (triples.nanos() <= most_nanos).then_some(triples)
    }

    fn chooser(&self) -> Chooser<'_> {
        Chooser::new(
            &self.sweep.form.redundancy,
            &self.syndromes,
            self.limit,
            self.sweep.tuning.backend.speed(),
        )
    }

    fn scopes(&self) -> impl Iterator<Item = Scope> {
        let (rows, level) = (self.sweep.form.rows(), self.sweep.level);
        let least_left = LEAST_LEFT.min(self.sweep.tuning.shortest_list.powi(2)) * (1 << self.checks) as f64;
        let most = Chooser::most(&self.syndromes[..rows]);
        let count = (1..most).find(|taken| choose(rows - 3 * taken, level) < least_left).unwrap_or(most);
        (1..=count).map(move |taken| Scope { rows: rows - 3 * taken, least: usize::from(taken < count) })
    }

    fn nanos_of(&self, scope: Scope) -> f64 {
        let centres = scope.centres(self.sweep.level);
        let syndromes = (1 << self.checks) as f64;
        let lists = SYNDROME_SETUP * syndromes + ENTRY * ENTRIES_PER_ROOT * centres.sqrt();
        TRIPLE_SETUP + lists + self.nanos_per_centre * centres / syndromes
    }

    /// What the model expects one core to take.
    pub(super) fn nanos(&self) -> f64 {
        let hits = self.sweep.pairs() * ball_share(self.sweep.form.redundancy.width(), self.limit);
        HIT * hits + self.scopes().map(|scope| self.nanos_of(scope)).sum::<f64>()
    }

    /// Every thread makes the lists for itself, and they share out the flights.
    pub(super) fn run(&self, collector: &dyn Collector, control: &Control) {
        let next_flights: Vec<AtomicUsize> = self.scopes().map(|_| AtomicUsize::new(0)).collect();
        let thread_bytes = BYTES_PER_ENTRY * ENTRIES_PER_ROOT * self.sweep.pairs().sqrt();
        on_threads(self.sweep.is_parallel(), thread_bytes, || {
            self.sweep.tuning.backend.run(
                #[inline(always)]
                || self.work(&next_flights, collector, control),
            );
        });
    }

    /// `None` once no more words are wanted.
    #[inline(always)]
    fn work(&self, next_flights: &[AtomicUsize], collector: &dyn Collector, control: &Control) -> Option<()> {
        let (form, backend) = (self.sweep.form, self.sweep.tuning.backend);
        let limit = || self.sweep.redundancy_limit(collector, 0).filter(|_| !control.is_stopped());
        let (mut centres, mut found, mut unreported) = (Centres::default(), Vec::new(), 0.0);
        let mut triples = self.chooser();
        for (next_flight, scope) in next_flights.iter().zip(self.scopes()) {
            limit()?;
            let triple = triples.next()?;
            let order = || [form.rows()].into_iter().chain(triple.rows).chain(triple.later.iter().copied());
            let words =
                order().map(|row| form.redundancy.rows().get(row).copied().unwrap_or(form.redundancy_offset));
            let rows: Vec<Row> = triple
                .laid_out(words)
                .into_iter()
                .zip(order())
                .map(|(word, row)| Row { word, syndrome: self.syndromes[row] })
                .collect();
            let (&[even, first, ..], later) = rows.split_first_chunk::<4>()?;
            let odd = Row { word: even.word ^ first.word, syndrome: even.syndrome ^ first.syndrome };
            centres.fill([even, odd], later, scope, self.sweep.level, 1 << self.checks);
            let [a, b, c] = [1, 2, 3].map(|turn| rows[turn].word);
            let [x, y, z] = triple.rows.map(Word::unit);
            let shifts = [(Word::ZERO, 0), (x ^ y, a ^ b), (x ^ z, a ^ c), (y ^ z, b ^ c)];
            let (walk, flights) = (Walk { triple: &triple, centres: &centres, shifts }, centres.flights());
            let nanos_per_flight = self.nanos_of(scope) / flights.len() as f64;
            while let Some(flight) = flights.get(next_flight.fetch_add(1, Ordering::Relaxed)) {
                let [xs, ys] = centres.sums(flight);
                found.clear();
                backend.close_folded_pairs(xs, ys, triple.classes, limit()? as u32, &mut found);
                for survivors in found.chunks(BATCH) {
                    self.weigh(&walk, flight, survivors, limit()?, collector);
                }
                unreported += nanos_per_flight;
                if unreported > SILENT_NANOS {
                    collector.advance(0, std::mem::take(&mut unreported));
                }
            }
        }
        collector.advance(0, unreported);
        Some(())
    }

    /// Hands over the light words of the stage that these centres have.
    #[inline(always)]
    fn weigh(
        &self,
        walk: &Walk,
        flight: &Flight,
        survivors: &[Pair],
        limit: usize,
        collector: &dyn Collector,
    ) {
        let (Sweep { form, level, .. }, [xs, ys]) = (self.sweep, walk.centres.sums(flight));
        for (rows, shift) in walk.shifts {
            let message = |pair: Pair| {
                let (is_odd, later) =
                    walk.centres.origin(flight, pair.x as usize, pair.y as usize, &walk.triple.later)?;
                let message =
                    later ^ rows ^ if is_odd { Word::unit(walk.triple.rows[0]) } else { Word::ZERO };
                (message.weight() == *level).then_some(message)
            };
            let mut hits = Vec::new();
            for &pair in survivors {
                if (xs[pair.x as usize] ^ ys[pair.y as usize] ^ shift).count_ones() as usize <= limit {
                    let weight = message(pair).map(|message| form.redundancy_of(message).weight());
                    hits.extend(
                        weight.filter(|&weight| weight <= limit).map(|weight| (pair, level + weight)),
                    );
                }
            }
            if !hits.is_empty() {
                let message = &|pair| message(pair).expect("a hit has a message");
                collector.collect(&Hits {
                    product: &|message| self.sweep.product_of(message),
                    form,
                    found: &hits,
                    message,
                    difference: &|pair| form.redundancy_of(message(pair)),
                });
            }
        }
    }
}
