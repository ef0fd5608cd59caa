//! The search for strong CIS codes.
//!
//! A search is a *stream* of batches. What a batch finds depends only on the settings and on its
//! *place* in the stream: never on the clock, the back end or the number of threads. So a find is
//! rebuilt from its seed and place, and a search can be resumed or shared out. The first stream climbs, and
//! proves each step. Long codes have another, in `aimed`, with places of its own.

mod aimed;
mod batch;
mod effort;
mod error;
mod families;
mod recheck;
mod runner;
mod score;
mod settings;
mod shares;
mod sieve;
mod state;
mod stream;
#[cfg(test)]
mod tests;

pub(crate) use aimed::{FIRST_PLACE, Kind, Outlook};
pub(crate) use error::{Objection, SearchError};
pub use families::Family;

pub(crate) use score::Score;
pub(crate) use settings::{Cell, Ending, Settings, UpperBound, cells};
pub use settings::{Goal, Requirement};
pub(crate) use shares::{MOST_SEARCHED_BITS, SharesFind, SharesSearch};
pub(crate) use state::{Find, State, is_place};

use crate::control::{Control, Stopped};
use crate::shard::Shard;

/// Continues a search until it ends or is stopped. `state` must have passed [`State::check`].
/// Its recorded finds are proven first.
pub(crate) fn run(
    settings: &Settings,
    mut state: State,
    shard: Shard,
    control: &Control,
    watcher: &(dyn Fn(&State) + Sync),
) -> State {
    recheck(settings, &mut state, control);
    match state.place {
        _ if state.ending(settings).is_some() || control.is_stopped() => state,
        aimed::FIRST_PLACE.. => aimed::run(settings, state, shard, control, watcher),
        _ => runner::run(settings, state, shard, control, watcher),
    }
}

/// What the batch at `place` finds, worked out anew. The settings must have passed their check.
pub(crate) fn rebuild(settings: &Settings, place: u64, control: &Control) -> Result<Option<Find>, Stopped> {
    match place {
        _ if !settings.has_stream_of(place) => Ok(None),
        aimed::FIRST_PLACE.. => aimed::rebuild(settings, place, control),
        _ => runner::rebuild(settings, place, control),
    }
}

/// Replaces each recorded score by a proven one, the latest first. A find that is not CIS has none,
/// and is dropped. Returns how many were wrong; if it is stopped, the rest stay recorded.
pub(crate) fn recheck(settings: &Settings, state: &mut State, control: &Control) -> usize {
    let mut wrong = 0;
    for index in (0..state.finds.len()).rev() {
        let find = &state.finds[index];
        if find.is_proven() {
            continue;
        }
        let checked = aimed::recheck(settings, find, control).and_then(|aimed| {
            aimed.map_or_else(|| recheck::proven(settings, find, control), |find| Ok(Some(find)))
        });
        let Ok(checked) = checked else { break };
        wrong += usize::from(
            checked
                .as_ref()
                .is_none_or(|checked| (checked.score, checked.likely) != (find.score, find.likely)),
        );
        state.finds.splice(index..=index, checked);
    }
    wrong
}

/// Drawn seeds are below this, so that they can be read off the screen and typed.
pub(crate) const SEEDS: u64 = 1_000_000;

/// A seed that differs from run to run.
pub(crate) fn fresh_seed() -> u64 {
    use std::hash::BuildHasher;
    std::collections::hash_map::RandomState::new().hash_one(0) % SEEDS
}
