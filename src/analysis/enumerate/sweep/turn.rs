//! One thread's turn at a product: a slice of a pass, and the weighing of what survives it.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;

use super::{Approach, Sweep};
use crate::analysis::enumerate::cost::{self, Method};
use crate::analysis::enumerate::hits::{Collector, Hits};
use crate::analysis::enumerate::join::{Join, Slice};
use crate::analysis::enumerate::layout::Layout;
use crate::analysis::enumerate::lists::{self, Lists};
use crate::analysis::enumerate::packed::Packed;
use crate::analysis::enumerate::products::Product;
use crate::analysis::enumerate::scan::Scan;
use crate::control::Control;
use crate::kernel::Pair;

/// A product whose lists are built. Idle threads help with it.
pub(super) struct Unit<W> {
    pub number: u64,
    pub product: Product,
    pub lists: Lists<W>,
    pub approach: Arc<Approach>,
    pub method: Method,
    /// A turn is a slice of a pass.
    pub slices: usize,
    pub turns: usize,
    pub next_turn: AtomicUsize,
    pub finished_turns: AtomicUsize,
}

#[derive(Default)]
pub(super) struct Scratch {
    join: Join,
    /// The unit and the pass that it is filled for.
    filled: Option<(u64, usize)>,
    scan: Scan,
    hits: Vec<(Pair, usize)>,
}

impl Sweep<'_> {
    #[inline(always)]
    pub(super) fn turn<W: Packed>(
        &self,
        unit: &Unit<W>,
        turn: usize,
        collector: &dyn Collector,
        control: &Control,
        scratch: &mut Scratch,
    ) {
        let (Scratch { join, filled, scan, hits }, backend) = (scratch, self.tuning.backend);
        let (pass, slice) = (turn / unit.slices, Slice { index: turn % unit.slices, count: unit.slices });
        let limit = || {
            self.redundancy_limit(collector, unit.product.in_cut(unit.number))
                .filter(|_| !control.is_stopped())
        };
        if limit().is_none() {
            return;
        }
        let layout = unit.method.layout.map(|index| &self.layouts(&unit.approach)[index]);
        let mut weigh = |survivors: &[Pair]| {
            let limit = limit()?;
            backend.run(
                #[inline(always)]
                || self.weigh(unit, layout.map(|layout| (layout, pass)), survivors, limit, hits),
            );
            if !hits.is_empty() {
                let Lists { short, long, .. } = &unit.lists;
                let of_list = |factors, index: u32| lists::message(self.form.ring(), factors, index as usize);
                let message = &|pair: Pair| {
                    of_list(&unit.product.short, short.index(pair.x))
                        ^ of_list(&unit.product.long, long.index(pair.y))
                };
                let difference = &|pair: Pair| (short.word(pair.x) ^ long.word(pair.y)).to_word();
                collector.collect(&Hits {
                    message,
                    difference,
                    product: &|message| {
                        if unit.product.steps.is_some() { self.product_of(message) } else { unit.number }
                    },
                    form: self.form,
                    found: hits,
                });
            }
            Some(limit)
        };
        match layout.map(|layout| &layout.passes[pass]) {
            Some(columns) => {
                if filled.replace((unit.number, pass)) != Some((unit.number, pass)) {
                    let key = cost::key(columns, &unit.product, unit.method, self.tuning);
                    join.fill(columns.window, key, &key.list_patterns(columns), &unit.lists);
                }
                join.pair(slice, backend, |survivors| weigh(survivors).is_some());
            }
            None => scan.pass(pass, unit.approach.filters, &unit.lists, backend, weigh),
        }
    }

    /// Weighs survivors in full, and keeps those that are light and belong to this pass.
    #[inline(always)]
    fn weigh<W: Packed>(
        &self,
        unit: &Unit<W>,
        join: Option<(&Layout, usize)>,
        survivors: &[Pair],
        limit: usize,
        hits: &mut Vec<(Pair, usize)>,
    ) {
        hits.clear();
        let (leading, Lists { short, long, .. }) = (self.leading(), &unit.lists);
        for &pair in survivors {
            let difference = short.word(pair.x) ^ long.word(pair.y);
            let weight = difference.weight();
            if weight <= limit
                && join.is_none_or(
                    #[inline(always)]
                    |(layout, pass)| layout.owner(difference) == pass,
                )
                && leading.is_none_or(|rotation| rotation.leads(difference.to_word()))
            {
                hits.push((pair, self.level + weight));
            }
        }
    }
}
