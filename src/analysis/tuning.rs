//! The crossovers between methods.

use std::ffi::OsString;
use std::sync::LazyLock;

use crate::kernel::Backend;

/// The environment variable that, set to `scan`, turns off every shortcut past the plain scan, and set to
/// `cut-1` or `cut-2`, runs a shard that can be merged with those of that cut.
pub(crate) const METHOD_VARIABLE: &str = "CIS_METHOD";

/// See the fields of [`Tuning`]. All but the last are part of [`Tuning::cut_name`].
const SYMMETRY_FROM_DIMENSION: usize = 36;
const HIDDEN_SYMMETRY_FROM_DIMENSION: usize = 60;
const LEAST_MULTIPLIER_PERIOD: usize = 11;
const LEADING_FROM_PAIRS: f64 = 3e8;
const LONGEST_LIST: f64 = 5e5;
const SHORTEST_LIST: f64 = 2e3;
const STAIRCASES_FROM_PAIRS: f64 = 1e4;
/// How a cut writes "never".
const PAST_ANY_DIMENSION: usize = 999;

static METHOD: LazyLock<Option<OsString>> = LazyLock::new(|| std::env::var_os(METHOD_VARIABLE));

/// How light words are looked for. No answer depends on it, only the time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    pub backend: Backend,
    pub join: MethodUse,
    /// An exclusion needs them too.
    pub triples: MethodUse,
    pub cut: Cut,
    /// Symmetry is looked for from this dimension on. Below it a proof is quicker than the look.
    pub symmetry_from_dimension: usize,
    pub hidden_symmetry_from_dimension: usize,
    /// A multiplier of a shorter period prunes the redundancy too much worse than the shift does.
    pub least_multiplier_period: usize,
    /// A stage of fewer pairs is mostly scanned, and then gains more by pruning its messages.
    pub leading_from_pairs: f64,
    /// The longest list of partial sums that is held whole. It bounds memory.
    pub longest_list: f64,
    /// A product whose lists are all shorter than this is not worth cutting further.
    pub shortest_list: f64,
    /// A stage of fewer pairs is one or two products anyway.
    pub staircases_from_pairs: f64,
    pub probing: Probing,
    /// Whether a stage may use other threads. A search keeps them all busy by itself.
    pub parallel: bool,
}

/// How random information sets are tried for an early upper bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Probing {
    Never,
    /// By the method of Lee and Brickell.
    Sums,
    /// By Dumer's, if the code is binary.
    Collisions,
}

/// The way in which a proof is cut into products. The shards of one job must agree on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Cut {
    /// Symmetry prunes the messages. Jobs that were begun so go on so.
    First = 1,
    /// Symmetry prunes the redundancy of long stages, mirror images are skipped, and binary lists are longer.
    Second,
    /// Symmetry is also looked for under shuffled columns. A job that has none names the second cut.
    Third,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MethodUse {
    Never,
    WhenCheaper,
    #[cfg(test)]
    Always,
}

impl Tuning {
    /// What the streams of the search are made with. The environment has no say in it, but for the back end.
    pub(crate) fn usual() -> Self {
        Self {
            backend: Backend::current(),
            cut: Cut::Second,
            join: MethodUse::WhenCheaper,
            triples: MethodUse::WhenCheaper,
            symmetry_from_dimension: SYMMETRY_FROM_DIMENSION,
            hidden_symmetry_from_dimension: HIDDEN_SYMMETRY_FROM_DIMENSION,
            least_multiplier_period: LEAST_MULTIPLIER_PERIOD,
            leading_from_pairs: LEADING_FROM_PAIRS,
            longest_list: LONGEST_LIST,
            shortest_list: SHORTEST_LIST,
            staircases_from_pairs: STAIRCASES_FROM_PAIRS,
            probing: Probing::Collisions,
            parallel: true,
        }
    }

    pub(crate) fn standard() -> Self {
        let usual = Self::usual();
        match METHOD.as_ref().and_then(|method| method.to_str()) {
            Some("scan") => Self {
                cut: Cut::First,
                join: MethodUse::Never,
                triples: MethodUse::Never,
                symmetry_from_dimension: PAST_ANY_DIMENSION,
                probing: Probing::Never,
                ..usual
            },
            Some("cut-1") => usual.with_cut(Cut::First),
            Some("cut-2") => usual,
            _ => usual.with_cut(Cut::Third),
        }
    }

    pub(crate) fn with_cut(self, cut: Cut) -> Self {
        let probing = if cut == Cut::First { self.probing.min(Probing::Sums) } else { self.probing };
        Self { cut, probing, ..self }
    }

    /// A checkpoint cannot name a place in a staircase, and on a code that is far from random one may take minutes.
    /// The same holds for triples and exclusions, which this turns off too.
    pub(crate) fn without_staircases(self) -> Self {
        Self { staircases_from_pairs: f64::INFINITY, ..self }
    }

    /// The tuning that goes on with a job which was cut in this way, if there is one.
    pub(crate) fn continuing(self, cut: &str) -> Option<Self> {
        [self]
            .into_iter()
            .chain([Cut::First, Cut::Second, Cut::Third].map(|cut| Self::usual().with_cut(cut)))
            .find(|tuning| tuning.cut_name() == cut)
    }

    /// Names everything that decides how a proof is cut into products. A checkpoint is of use only
    /// under the same cut, so add a [`Cut`] whenever a change moves any product or any stage.
    pub(crate) fn cut_name(&self) -> String {
        format!(
            "{}/{}/{}/{}",
            self.cut as u8, self.longest_list, self.shortest_list, self.symmetry_from_dimension
        )
    }

    /// The scan and the join on every back end, with thresholds so low that small codes take the
    /// paths meant for large ones.
    #[cfg(test)]
    pub(crate) fn all_lowered() -> Vec<Self> {
        let lowered = |backend, join| Self {
            backend,
            join,
            triples: MethodUse::Never,
            cut: Cut::Third,
            symmetry_from_dimension: 0,
            hidden_symmetry_from_dimension: 0,
            least_multiplier_period: 0,
            leading_from_pairs: 0.0,
            longest_list: 40.0,
            shortest_list: 6.0,
            staircases_from_pairs: 0.0,
            probing: Probing::Never,
            parallel: true,
        };
        let both = |backend| [lowered(backend, MethodUse::Never), lowered(backend, MethodUse::Always)];
        let by_the_cut = lowered(Backend::current(), MethodUse::Always).without_staircases();
        let first_cut = Self { cut: Cut::First, ..by_the_cut };
        let by_triples = Self { triples: MethodUse::Always, ..lowered(Backend::current(), MethodUse::Never) };
        Backend::available().into_iter().flat_map(both).chain([by_triples, by_the_cut, first_cut]).collect()
    }
}
