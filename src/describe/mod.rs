//! Results in words, as both the commands and the explorer show them.

pub(crate) mod atlas_chart;
pub(crate) mod sheet;

use crate::analysis::bounds;
use crate::analysis::distance::Bounds;
use crate::analysis::report::LeftOut;
use crate::code::{Cis, Subject};
use crate::text::{coordinates, duration};

/// The CIS status with its proof. It starts with `yes` or `no`.
pub(crate) fn cis(cis: &Cis, subject: &Subject) -> String {
    let n = subject.dimension();
    match cis {
        Cis::Systematic if matches!(subject, Subject::Table(_)) => "yes, F is a permutation".to_owned(),
        Cis::Systematic => "yes, A is invertible".to_owned(),
        Cis::OtherPartition { left, right } => {
            format!("yes, on another split: columns {} against {}", coordinates(left), coordinates(right))
        }
        Cis::Obstructed { columns, rank: 0 } => format!("no, column {} is zero", columns[0] + 1),
        Cis::Obstructed { columns, rank } if columns.iter().copied().eq(n..2 * n) => {
            format!("no, A has rank {rank}, below n/2")
        }
        Cis::Obstructed { columns, rank } => {
            format!("no, {} columns have rank only {rank}: {}", columns.len(), coordinates(columns))
        }
        Cis::NotFree => "no, the code is not free".to_owned(),
        Cis::Collision(first, second) => {
            format!("no, F is not a permutation: F({first:#x}) = F({second:#x})")
        }
        Cis::NotHalfRate => "no, the rate is not 1/2".to_owned(),
    }
}

pub(crate) fn resistance(order: Bounds) -> String {
    format!("resists attacks of order ≤ {}", order.lower.max(1) - 1)
}

/// How a distance stands against the quoted tables, for a code of rate 1/2.
pub(crate) fn standing(subject: &Subject, distance: Bounds) -> Option<String> {
    let quoted = bounds::quoted(subject.length()).filter(|_| subject.length() == 2 * subject.dimension())?;
    let (best, linear) = (quoted.best_known, matches!(subject, Subject::Linear(_)));
    Some(match distance.lower {
        d if d > best && linear => format!("above the best known, {best}"),
        d if d > best => format!("beats linear {best}"),
        d if d == quoted.upper_bound && linear => "optimal".to_owned(),
        d if d == best && linear => "best known".to_owned(),
        _ if linear => format!("best known: {best}"),
        _ => format!("best known linear: {best}"),
    })
}

pub(crate) fn left_out(work: &LeftOut) -> String {
    let name = work.property.name();
    work.seconds.map_or_else(|| name.to_owned(), |seconds| format!("{name} (about {})", duration(seconds)))
}
