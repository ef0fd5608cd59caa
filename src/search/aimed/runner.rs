//! Running the batches of the stream on all threads, and proving their finds.

use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::candidates::{Candidates, matrix};
use super::fixed::Scratch;
use super::schedule::{Schedule, Way};
use super::{FIRST_PLACE, Version, proving};
use crate::analysis::enumerate::{Depth, Rounds};
use crate::analysis::evidence::Evidence;
use crate::code::Systematic;
use crate::construct::recipe::bch_subcode;
use crate::control::{Activity, Control, Progress, Stopped};
use crate::gf2::Random;
use crate::kernel::Backend;
use crate::search::recheck::measured;
use crate::search::{Family, Find, Score, Settings, State};
use crate::shard::Shard;

/// Each thread has so many batches between two reports.
const BATCHES_PER_THREAD: usize = 3;
/// Before the full test, any orbit of light words should have been met so often.
const MEETINGS: f64 = 3.0;

struct Stream<'a> {
    settings: &'a Settings,
    schedule: Schedule<'a>,
    families: Vec<Family>,
}

struct Outcome {
    family: Family,
    candidates: u64,
    seconds: f64,
    find: Option<Find>,
}

impl<'a> Stream<'a> {
    /// In the version that a place belongs to.
    fn at(place: u64, settings: &'a Settings) -> Self {
        Self {
            settings,
            schedule: Schedule::new(settings, Version::of(place).unwrap_or(Version::LATEST)),
            families: settings.families_among(&Family::AIMED),
        }
    }

    fn random(&self, place: u64) -> Random {
        Random::stream(self.settings.seed, place)
    }

    /// One BCH subcode is as good as another, so they have only the first place, unless they have all.
    fn family(&self, place: u64) -> Family {
        let is_bch = self.families.contains(&Family::Bch)
            && (place.is_multiple_of(FIRST_PLACE) || self.families.len() == 1);
        if is_bch { Family::Bch } else { Family::Group }
    }

    fn could_beat(&self, place: u64, reached: usize) -> bool {
        self.family(place) == Family::Bch
            || self.schedule.distance(place % FIRST_PLACE, &mut self.random(place)) > reached
    }

    fn find(&self, place: u64, code: &Systematic, distance: usize, evidence: Evidence) -> Find {
        let (score, code) = (Score { distance, words: None }, self.settings.orient(code));
        Find {
            place,
            family: self.family(place),
            seconds: 0.0,
            score,
            evidence,
            likely: None,
            fingerprint: None,
            code,
            parent: None,
        }
    }

    fn batch(&self, place: u64, control: &Control) -> Result<Outcome, Stopped> {
        let (began, family, mut random) = (Instant::now(), self.family(place), self.random(place));
        control.check()?;
        let (candidates, find) = if family == Family::Bch {
            (
                1,
                bch_subcode(self.settings.length, &mut random)
                    .map(|found| self.find(place, &found.code, found.guarantees.lower(), Evidence::Theorem)),
            )
        } else {
            let way = self.schedule.way(place % FIRST_PLACE, &mut random);
            way.map_or(Ok((0, None)), |way| self.explore(place, way, &mut random, control))?
        };
        Ok(Outcome { family, candidates, seconds: began.elapsed().as_secs_f64(), find })
    }

    /// The number of candidates drawn, and the first that survives.
    fn explore(
        &self,
        place: u64,
        way: &Way,
        random: &mut Random,
        control: &Control,
    ) -> Result<(u64, Option<Find>), Stopped> {
        let mut candidates = Candidates::new(way.group, way.aim.kind, random);
        let version = self.schedule.version;
        let (mut scratch, mut rounds) =
            (Scratch::default(), Rounds::new(Depth::FirstWord, Backend::current()));
        for count in 1..=way.draws() {
            let is_open = Backend::current().run(
                #[inline(always)]
                || {
                    candidates.draw(random).then(
                        #[inline(always)]
                        || {
                            let mut is_open = way
                                .group
                                .first_rows()
                                .all(|row| candidates.rows[row].count_ones() as usize >= way.aim.limit());
                            for subcode in &way.odds.fixed_subcodes {
                                is_open = is_open
                                    && !subcode.shows_light_word(
                                        &candidates.rows,
                                        version,
                                        &mut scratch,
                                        random,
                                    );
                            }
                            is_open
                        },
                    )
                },
            );
            match is_open {
                None => return Ok((count, None)),
                Some(false) => control.check()?,
                Some(true) => {
                    let parent = Systematic::new(matrix(&candidates.rows));
                    if let Some(find) = self.test(place, way, parent, random, &mut rounds, control)? {
                        return Ok((count, Some(find)));
                    }
                }
            }
        }
        Ok((way.draws(), None))
    }

    fn test(
        &self,
        place: u64,
        way: &Way,
        parent: Systematic,
        random: &mut Random,
        rounds: &mut Rounds,
        control: &Control,
    ) -> Result<Option<Find>, Stopped> {
        // Another split would hide the group from the proof, so a singular A is dropped.
        if !parent.a().is_invertible() {
            return Ok(None);
        }
        let (sides, limit) = (proving::sides(self.settings, &parent), way.aim.limit());
        let count = (MEETINGS / (way.round.chance(limit) * way.group.order() as f64)).ceil() as u64;
        for generator in sides.iter().map(Systematic::generator) {
            for _ in 0..count {
                if way.round.round(&generator, limit, random, rounds, control)?.is_some() {
                    return Ok(None);
                }
            }
        }
        let Some(code) = proving::trimmed(&parent, self.settings.size()) else { return Ok(None) };
        let (cuts, aim) = (parent.size() - code.size(), limit + way.aim.divisor());
        let mut proven = aim;
        for side in &sides {
            let Some(bound) = proving::likely(side, aim, control)? else { return Ok(None) };
            proven = proven.min(bound);
        }
        let find = self.find(place, &code, proven.saturating_sub(cuts).max(1), Evidence::Enumerated);
        Ok(Some(Find {
            likely: (proven < aim).then_some(aim - cuts),
            parent: (cuts > 0).then_some(parent),
            ..find
        }))
    }

    /// Proves the best find, if it would end the search or beat the table, or if that is quick.
    fn prove_best(&self, state: &mut State, control: &Control) -> Result<(), Stopped> {
        let (settings, Some(find)) = (self.settings, state.finds.last_mut()) else { return Ok(()) };
        let ends = settings.ending_at(find.reach()).is_some();
        if let Some(claim) =
            find.likely.filter(|&claim| ends || claim > settings.best_known() || settings.is_exact())
        {
            (find.score, find.likely) = (proving::proven(settings, find, claim, control)?, None);
        }
        if ends
            && settings.is_exact()
            && find.score.words.is_none()
            && let Some(score) = measured(settings, find, control)?
        {
            (find.score, find.evidence) = (score, Evidence::Enumerated);
        }
        Ok(())
    }
}

/// Continues a search until it ends or is stopped. The watcher hears of a likely find before its proof begins.
pub(in crate::search) fn run(
    settings: &Settings,
    mut state: State,
    shard: Shard,
    control: &Control,
    watcher: &(dyn Fn(&State) + Sync),
) -> State {
    let (stream, start, seconds_before) = (Stream::at(state.place, settings), Instant::now(), state.seconds);
    let reached = |state: &State| state.best_listed().map_or(0, Find::reach);
    let report = |state: &mut State| {
        state.seconds = seconds_before + start.elapsed().as_secs_f64();
        state.outlook = stream
            .families
            .contains(&Family::Group)
            .then(|| stream.schedule.outlook(state.place % FIRST_PLACE, reached(state)))
            .flatten();
        let best = state.best().map(|find| find.score.distance);
        control.report(Progress::open_ended(Activity::Search {
            elapsed: Duration::from_secs_f64(state.seconds),
            candidates: state.candidates,
            best,
        }));
        watcher(state);
    };
    let silent = control.silent();
    while stream.prove_best(&mut state, control).is_ok() && !control.is_stopped() {
        report(&mut state);
        // Without a target, every aim may have been reached.
        if state.ending(settings).is_some() || stream.schedule.highest() <= reached(&state) {
            break;
        }
        let wanted =
            (state.place..).filter(|&place| shard.owns(place) && stream.could_beat(place, reached(&state)));
        let places: Vec<u64> = wanted.take(BATCHES_PER_THREAD * rayon::current_num_threads()).collect();
        let mut outcomes = Vec::new();
        // Only the first find counts, so a later batch is stopped as soon as there is one.
        let handles: Vec<Control> = places.iter().map(|_| silent.child()).collect();
        outcomes.par_extend(places.iter().zip(0..).par_bridge().map(|(&place, index)| {
            let outcome = stream.batch(place, &handles[index]);
            if outcome.as_ref().is_ok_and(|outcome| outcome.find.is_some()) {
                handles[index + 1..].iter().for_each(Control::cancel);
            }
            (place, outcome)
        }));
        outcomes.sort_by_key(|&(place, _)| place);
        for (place, outcome) in
            outcomes.into_iter().map_while(|(place, outcome)| Some((place, outcome.ok()?)))
        {
            (state.place, state.candidates) =
                (place + 1, state.candidates.saturating_add(outcome.candidates));
            *state.family_seconds.entry(outcome.family).or_default() += outcome.seconds;
            if let Some(find) = outcome.find {
                state.list(Find { seconds: seconds_before + start.elapsed().as_secs_f64(), ..find });
                report(&mut state);
                break;
            }
        }
    }
    state.seconds = seconds_before + start.elapsed().as_secs_f64();
    state
}

/// What the batch at `place` finds. A likely find stays so.
pub(in crate::search) fn rebuild(
    settings: &Settings,
    place: u64,
    control: &Control,
) -> Result<Option<Find>, Stopped> {
    Ok(Stream::at(place, settings).batch(place, control)?.find)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::aimed::odds::{Aim, Odds};
    use crate::search::aimed::{Group, Kind};
    use crate::search::tests::on_threads;

    #[test]
    #[ignore = "a benchmark: the time to find a code, and to test it, on one thread and with the group given"]
    fn finding_with_a_given_group() {
        const FINDS: u32 = 20;
        let shapes = [
            (0, 79, 23, 3, Kind::Even, 24),
            (1, 87, 7, 7, Kind::Even, 26),
            (1, 91, 1, 1, Kind::SelfDual, 28),
        ];
        for (border, period, multiplier, multiplier_order, kind, distance) in shapes {
            let group =
                Group { border, cycles: 1, period, multiplier, multiplier_order, moves_cycles: false };
            let aim = Aim { size: group.size(), kind, distance };
            let (round, settings) = (aim.round().unwrap(), Settings::new(2 * aim.size, 1));
            let (way, stream) = (
                Way { group, aim, round, odds: Odds::new(group, aim, round, Version::LATEST) },
                Stream::at(Version::LATEST.first_place(), &settings),
            );
            let (start, mut candidates, mut finds, mut place) =
                (Instant::now(), 0, 0, Version::LATEST.first_place());
            let mut testing = Duration::ZERO;
            on_threads(1, || {
                while finds < FINDS {
                    let (count, find) =
                        stream.explore(place, &way, &mut stream.random(place), &Control::new()).unwrap();
                    if let Some(find) = &find {
                        // The last test is timed by doing it again.
                        let (began, code) = (Instant::now(), settings.orient(&find.code));
                        assert!(proving::likely(&code, distance, &Control::new()).unwrap().is_some());
                        testing += began.elapsed();
                    }
                    (candidates, finds, place) =
                        (candidates + count, finds + u32::from(find.is_some()), place + 1);
                }
            });
            println!(
                "| {} | {distance} | {} | {} | {} ms | {} ms |",
                settings.length,
                group.order(),
                candidates / u64::from(FINDS),
                (start.elapsed().saturating_sub(2 * testing) / FINDS).as_millis(),
                (testing / FINDS).as_millis()
            );
        }
    }
}
