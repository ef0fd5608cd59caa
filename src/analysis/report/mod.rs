//! All properties of one code, proven from the cheapest up. The explorer and the commands share it.

mod budget;
mod carry;
mod duality;
mod graph;
mod likely;
mod linear;
mod lists;
mod minimum;
#[cfg(test)]
mod tests;
mod verdict;

use std::sync::Mutex;

pub(crate) use self::budget::Budget;
pub(crate) use self::carry::Relation;
pub(crate) use self::duality::is_evidently_isodual;
pub(crate) use self::minimum::Minimum;
pub(crate) use self::verdict::{Answer, SelfDualType, Verdict};
use super::distance::{Bounds, ProofState};
use super::equivalence::Group;
use super::flip_map::{FlipMap, Side};
use super::tuning::Tuning;
use super::walsh::Spectrum;
use super::weights::Weights;
use crate::code::{Cis, CisOverZ4, Shares, Subject};
use crate::control::{Control, Stopped, lock};
use crate::shard::Shard;

/// A property that can be asked for.
///
/// ```
/// # use cis_explorer::*;
/// let analysis = Code::from_recipe("qr(7)")?.analyze(&[Property::Weights], &Control::new());
/// assert!(analysis.weights().is_some() && analysis.automorphisms().is_none());
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Property {
    /// Whether the columns split into two information sets.
    Cis,
    /// The minimum distance.
    Distance,
    /// The dual distance, which for a CIS code is the GCI order.
    DualDistance,
    /// Whether the code is self-dual, formally self-dual and isodual; and its hull.
    Duality,
    /// The weight distribution; for a table, also the Walsh spectrum.
    Weights,
    /// The order and the generators of the automorphism group.
    Automorphisms,
}

impl Property {
    pub(crate) const ALL: [Self; 6] =
        [Self::Cis, Self::Distance, Self::DualDistance, Self::Duality, Self::Weights, Self::Automorphisms];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Cis => "cis",
            Self::Distance => "distance",
            Self::DualDistance => "dual-distance",
            Self::Duality => "duality",
            Self::Weights => "weights",
            Self::Automorphisms => "automorphisms",
        }
    }
}

/// When a likely distance is looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trials {
    Never,
    /// While it fits the budget, and is quicker than the proof.
    WhereQuicker,
    /// Until it meets the upper bound, in place of a long proof.
    ToTheEnd,
}

/// What to prove.
#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub properties: Vec<Property>,
    pub budget: Budget,
    pub minimum_words: bool,
    pub likely: Trials,
    /// Whether the light words are kept, so that the report can be carried across an edit.
    pub light_lists: bool,
    /// What is proven already.
    pub known: Option<Report>,
    /// The code must then be binary and in the form (I|A).
    pub flip_map: Option<Side>,
    /// Whether the proofs are saved or shared out.
    pub is_job: bool,
    pub shard: Shard,
    /// Where the proofs for the code and for its dual start.
    pub resume: [Option<ProofState>; 2],
    pub tuning: Tuning,
}

impl Request {
    /// Everything that fits the budget.
    pub(crate) fn everything(budget: Budget) -> Self {
        Self { budget, minimum_words: true, ..Self::only(&Property::ALL) }
    }

    /// These properties, however long they take.
    pub(crate) fn only(properties: &[Property]) -> Self {
        Self {
            properties: properties.to_vec(),
            budget: Budget::UNLIMITED,
            minimum_words: false,
            likely: Trials::Never,
            light_lists: false,
            known: None,
            flip_map: None,
            is_job: false,
            shard: Shard::WHOLE,
            resume: [None; 2],
            tuning: Tuning::standard(),
        }
    }

    pub(crate) fn wants(&self, property: Property) -> bool {
        self.properties.contains(&property)
    }
}

/// Work that was not taken on, or was given up.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LeftOut {
    pub property: Property,
    /// How long it should take, if that can be foreseen.
    pub seconds: Option<f64>,
}

impl LeftOut {
    fn new(property: Property, nanos: Option<f64>) -> Self {
        Self { property, seconds: nanos.map(super::meter::seconds) }
    }
}

/// What has been proven about one code so far.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Report {
    /// Of the binary code.
    pub cis: Cis,
    pub cis_over_z4: Option<CisOverZ4>,
    pub shares: Option<Shares>,
    pub code: Minimum,
    pub dual: Minimum,
    pub self_dual: Verdict,
    pub formally_self_dual: Verdict,
    pub isodual: Verdict,
    pub hull_dimension: Option<usize>,
    /// Column i of the code goes to column `to_dual[i]` of its dual, in the binary image.
    pub to_dual: Option<Vec<usize>>,
    /// A table has no dual code, and leaves the dual's weights empty.
    pub weights: Option<Weights>,
    pub automorphisms: Option<Group>,
    /// The most seconds that did not suffice for a canonical form, and would hardly do so after a swap or an undo.
    pub longest_vain_attempt: Option<f64>,
    pub spectrum: Option<Spectrum>,
    pub flip_map: Option<FlipMap>,
    pub left_out: Vec<LeftOut>,
}

impl Report {
    /// What is known at once.
    pub(crate) fn initial(subject: &Subject) -> Self {
        Self {
            cis: subject.cis_at_a_glance(),
            cis_over_z4: if let Subject::Z4(code) = subject { Some(code.cis()) } else { None },
            shares: if let Subject::Linear(code) = subject { Shares::of(code.generator()) } else { None },
            code: Minimum::default(),
            dual: Minimum::default(),
            self_dual: Verdict::default(),
            formally_self_dual: Verdict::default(),
            isodual: Verdict::default(),
            hull_dimension: None,
            to_dual: None,
            weights: None,
            automorphisms: None,
            longest_vain_attempt: None,
            spectrum: None,
            flip_map: None,
            left_out: Vec::new(),
        }
    }

    /// The verdict on splits that move whole columns of the generator, as the editor can.
    pub(crate) fn cis_of_symbols(&self) -> &Cis {
        if let Some(CisOverZ4::Free(cis)) = &self.cis_over_z4 { cis } else { &self.cis }
    }

    /// The dual distance, if the code is CIS.
    pub(crate) fn gci_order(&self) -> Option<Bounds> {
        self.dual.bounds().filter(|_| self.cis.holds())
    }

    /// The distance, if the code splits into three or more information sets.
    pub(crate) fn order_of_shares(&self) -> Option<Bounds> {
        self.shares.as_ref()?.parts().and(self.code.bounds())
    }

    pub(crate) fn side(&self, side: Side) -> &Minimum {
        match side {
            Side::Code => &self.code,
            Side::Dual => &self.dual,
        }
    }

    fn side_mut(&mut self, side: Side) -> &mut Minimum {
        match side {
            Side::Code => &mut self.code,
            Side::Dual => &mut self.dual,
        }
    }
}

/// The report under construction. Each change is shown to the watcher, from any thread.
struct Draft<'a> {
    report: Mutex<Report>,
    watcher: &'a (dyn Fn(&Report) + Sync),
}

impl Draft<'_> {
    fn read<T>(&self, look: impl FnOnce(&Report) -> T) -> T {
        look(&lock(&self.report))
    }

    fn update(&self, change: impl FnOnce(&mut Report)) {
        let mut report = lock(&self.report);
        change(&mut report);
        duality::draw_conclusions(&mut report);
        (self.watcher)(&report);
    }
}

/// Proves what `request` asks for. The report holds what was proven even if the work was stopped.
pub(crate) fn analyze(
    subject: &Subject,
    request: &Request,
    control: &Control,
    watcher: &(dyn Fn(&Report) + Sync),
) -> (Report, Result<(), Stopped>) {
    let draft = Draft {
        report: Mutex::new(request.known.clone().unwrap_or_else(|| Report::initial(subject))),
        watcher,
    };
    if draft.read(|report| report.cis == Cis::Undecided) {
        let cis = subject.cis();
        draft.update(|report| report.cis = cis);
    }
    let outcome = linear::analyze(subject, request, &draft, control).and_then(|()| match subject {
        Subject::Table(table) if draft.read(|report| report.spectrum.is_none()) => {
            graph::analyze(table, request, &draft, control)
        }
        _ => Ok(()),
    });
    (draft.read(Report::clone), outcome)
}
