//! Running one stage on all threads.

use std::collections::BTreeSet;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Condvar, Mutex, MutexGuard};
use std::time::Duration;

use super::course::Course;
use super::turn::{Scratch, Unit};
use super::{Approach, Sweep};
use crate::analysis::enumerate::cost::Method;
use crate::analysis::enumerate::hits::Collector;
use crate::analysis::enumerate::lists::Lists;
use crate::analysis::enumerate::packed::{Packed, TwoLimbs};
use crate::analysis::enumerate::products::Product;
use crate::analysis::enumerate::scan;
use crate::analysis::enumerate::threads::on_threads;
use crate::control::{Control, Stopped, lock};
use crate::gf2::Word;

/// Waking other threads costs more than a stage of fewer pairs than this.
const PARALLEL_FROM_PAIRS: f64 = 3e6;
/// Passes are sliced until each thread can have so many turns at a product.
const TURNS_PER_THREAD: usize = 6;
/// A thread that helps with a pass sorts the bases again, so a slice must have this much work for each entry.
const SLICE_NANOS_PER_ENTRY: f64 = 12.0;
/// A thread that takes longer over its lists may have panicked.
const LONGEST_BUILD: Duration = Duration::from_millis(200);
/// A product that takes longer reports each turn.
const SILENT_NANOS: f64 = 1e8;

/// Which products of a stage to take: from `first` on, those that leave `residue` modulo `modulus`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Share {
    pub first: u64,
    pub residue: u64,
    pub modulus: u64,
}

impl Share {
    pub(crate) const ALL: Self = Self { first: 0, residue: 0, modulus: 1 };
}

struct Queue<I, W> {
    products: I,
    handed_out: u64,
    /// For the latest limit.
    approach: Option<Arc<Approach>>,
    unfinished: BTreeSet<u64>,
    open: Vec<Arc<Unit<W>>>,
    opened: Arc<Condvar>,
}

impl<I, W> Queue<I, W> {
    /// One that has turns to spare. It waits for those whose lists are being built, as the largest may be.
    fn unit_to_help(queue: MutexGuard<Self>) -> Option<Arc<Unit<W>>> {
        let spare = |queue: &Self| {
            queue.open.iter().find(|unit| unit.next_turn.load(Ordering::Relaxed) < unit.turns).cloned()
        };
        let is_pending =
            |queue: &mut Self| spare(queue).is_none() && queue.unfinished.len() > queue.open.len();
        let (queue, _) =
            Arc::clone(&queue.opened).wait_timeout_while(queue, LONGEST_BUILD, is_pending).ok()?;
        spare(&queue)
    }
}

impl Sweep<'_> {
    /// Shows the collector each word that is within its limit, once.
    pub(crate) fn run(
        &self,
        share: Share,
        collector: &dyn Collector,
        control: &Control,
    ) -> Result<(), Stopped> {
        match self.columns() {
            0..=64 => self.run_packed::<u64>(share, collector, control),
            65..=128 => self.run_packed::<TwoLimbs>(share, collector, control),
            _ => self.run_packed::<Word>(share, collector, control),
        }
        control.check()
    }

    fn run_packed<W: Packed>(&self, share: Share, collector: &dyn Collector, control: &Control) {
        let ours = move |(number, _): &(u64, Product)| {
            *number >= share.first && number % share.modulus == share.residue
        };
        let approach = self.redundancy_limit(collector, 0).map(|limit| Arc::new(self.approach(limit)));
        let whole = approach.as_ref().filter(|_| share == Share::ALL);
        let staircases = match whole.map_or(Course::Cut, |approach| self.course(approach)) {
            Course::Triples(triples) => return triples.run(collector, control),
            Course::Staircases(staircases) => Some(staircases),
            Course::Cut => None,
        };
        let cut = staircases.is_none().then(|| self.cutter().products());
        let products =
            (0..).zip(staircases.into_iter().flatten().chain(cut.into_iter().flatten())).filter(ours);
        let queue = Mutex::new(Queue {
            products,
            handed_out: share.first,
            approach,
            unfinished: BTreeSet::new(),
            open: Vec::new(),
            opened: Arc::default(),
        });
        let work = || self.work::<W>(&queue, collector, control);
        // At worst a thread holds two lists, a copy of one while it is built, and three of entries.
        let thread_bytes = self.tuning.longest_list * (3 * size_of::<W>() + 24) as f64;
        on_threads(self.is_parallel(), thread_bytes, work);
    }

    pub(in crate::analysis::enumerate) fn is_parallel(&self) -> bool {
        self.tuning.parallel && self.pairs() >= PARALLEL_FROM_PAIRS.min(self.tuning.longest_list.powi(2))
    }

    /// The few staircases of a stage would otherwise leave threads idle.
    fn slices(&self, product: &Product, method: Method, passes: usize) -> usize {
        if product.steps.is_none() || !self.is_parallel() || rayon::current_num_threads() == 1 {
            return 1;
        }
        let least_nanos = SLICE_NANOS_PER_ENTRY * (method.shapes[0].base + method.shapes[1].base);
        let wanted = (TURNS_PER_THREAD * rayon::current_num_threads()).div_ceil(passes);
        wanted.min((method.nanos / passes as f64 / least_nanos) as usize).max(1)
    }

    fn work<W: Packed>(
        &self,
        queue: &Mutex<Queue<impl Iterator<Item = (u64, Product)>, W>>,
        collector: &dyn Collector,
        control: &Control,
    ) {
        let mut scratch = Scratch::default();
        let mut spare = Lists::default();
        while let Some(unit) = self.next_unit(queue, collector, &mut spare) {
            loop {
                let turn = unit.next_turn.fetch_add(1, Ordering::Relaxed);
                if turn >= unit.turns {
                    break;
                }
                self.tuning.backend.run(
                    #[inline(always)]
                    || self.turn(&unit, turn, collector, control, &mut scratch),
                );
                if control.is_stopped() {
                    return;
                }
                let is_last = unit.finished_turns.fetch_add(1, Ordering::AcqRel) + 1 == unit.turns;
                let reports = if unit.method.nanos > SILENT_NANOS { unit.turns } else { 1 };
                if is_last || reports > 1 {
                    let mut queue = lock(queue);
                    if is_last {
                        queue.unfinished.remove(&unit.number);
                        queue.open.retain(|open| open.number != unit.number);
                    }
                    let finished = queue.unfinished.first().copied().unwrap_or(queue.handed_out);
                    collector.advance(unit.product.in_cut(finished), unit.method.nanos / reports as f64);
                }
            }
            if let Some(unit) = Arc::into_inner(unit) {
                spare = unit.lists;
            }
        }
    }

    /// A new product if one is left, or else another thread's that has turns to spare.
    fn next_unit<W: Packed>(
        &self,
        queue: &Mutex<Queue<impl Iterator<Item = (u64, Product)>, W>>,
        collector: &dyn Collector,
        spare: &mut Lists<W>,
    ) -> Option<Arc<Unit<W>>> {
        let mut guard = lock(queue);
        let next = guard.products.next().and_then(|(number, product)| {
            Some((number, self.redundancy_limit(collector, product.in_cut(number))?, product))
        });
        let Some((number, limit, product)) = next else { return Queue::unit_to_help(guard) };
        guard.handed_out = number + 1;
        guard.unfinished.insert(number);
        guard.approach.take_if(|known| known.limit != limit);
        let approach = Arc::clone(guard.approach.get_or_insert_with(|| Arc::new(self.approach(limit))));
        drop(guard);
        let (mut lists, method) = (std::mem::take(spare), self.method(&product, &approach));
        self.tuning.backend.run(
            #[inline(always)]
            || lists.fill(&self.form.redundancy, self.form.redundancy_offset, &product, method.shapes),
        );
        let (passes, slices) = match method.layout.map(|index| self.layouts(&approach)[index].passes.len()) {
            Some(passes) => (passes, self.slices(&product, method, passes)),
            None => (scan::passes(&lists), 1),
        };
        let unit = Arc::new(Unit {
            approach,
            number,
            product,
            lists,
            method,
            slices,
            turns: passes * slices,
            next_turn: 0.into(),
            finished_turns: 0.into(),
        });
        let mut guard = lock(queue);
        guard.open.push(Arc::clone(&unit));
        // It is a system call even if nobody waits.
        if self.is_parallel() {
            guard.opened.notify_all();
        }
        Some(unit)
    }

    pub(in crate::analysis::enumerate) fn redundancy_limit(
        &self,
        collector: &dyn Collector,
        product: u64,
    ) -> Option<usize> {
        Some(collector.limit(product)?.checked_sub(self.level)?.min(self.columns()))
    }
}
