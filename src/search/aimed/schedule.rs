//! Which distance and which group each place of the stream is for.

use std::sync::{Arc, Mutex, OnceLock};

use super::odds::{Aim, Odds, decay};
use super::{Group, Kind, MOST_CUTS, Version};
use crate::analysis::enumerate::Dumer;
use crate::code::Systematic;
use crate::control::lock;
use crate::gf2::{Random, Ring};
use crate::search::{Requirement, Settings};

/// The nominal nanoseconds of a batch.
const BATCH: f64 = 2e7;
/// What it takes to begin one.
const SETUP: f64 = 1e6;
/// A small space is drawn from so many times over.
const DRAWS_PER_CANDIDATE: f64 = 4.0;
/// The first places all aim at the target. Later one in so many aims lower, for something to show meanwhile.
const STRAIGHT_PLACES: u64 = 64;
const LOWER_ONE_IN: usize = 4;
const LOWER_AIMS: [usize; 4] = [2, 4, 6, 8];
/// The aims of a search without a target, from the best known distance.
const AIMS_WITHOUT_TARGET: [isize; 6] = [-4, -2, -1, 0, 1, 2];
/// The shares of the groups are worked out anew whenever the places have grown by one in so many.
const GROWTH: u64 = 8;
/// A way with so many more orbits of light words than the best is never worth a batch.
const HOPELESS_ORBITS: f64 = 40.0;
/// An outlook is for the time by which so many finds are to be expected.
const EVEN_ODDS: f64 = 0.5;
/// An outlook goes no further than so many batches.
const HORIZON: u64 = 1 << 36;
/// No light word is left to look for below this.
const LEAST_DISTANCE: usize = 3;

/// One way to a distance.
pub(super) struct Way {
    pub group: Group,
    /// Of the parent, which is longer and stronger by the cuts that trim it.
    pub aim: Aim,
    pub round: Dumer,
    pub odds: Odds,
}

impl Way {
    pub(super) fn draws(&self) -> u64 {
        (BATCH / self.odds.nanos).min(DRAWS_PER_CANDIDATE * self.odds.candidates).ceil() as u64
    }

    fn nanos(&self) -> f64 {
        SETUP + self.draws() as f64 * self.odds.nanos
    }

    /// The finds to expect of the next batch, after so many in vain. Those use up a small space, and cast doubt on the odds.
    fn finds(&self, batches: f64) -> f64 {
        let (chance, draws, space) = (decay(self.odds.orbits), self.draws() as f64, self.odds.candidates);
        chance * draws.min(space) * decay(batches * draws / (2.0 * space)) / (1.0 + chance * batches * draws)
    }
}

/// A run of a level's batches in which the ways keep their shares.
struct Epoch {
    /// The number of the batch after its last.
    end: u64,
    shares: Vec<f64>,
    /// What each way has had by its end.
    batches: Vec<f64>,
    /// To expect of it.
    finds: f64,
    nanos: f64,
}

impl Epoch {
    fn after(earlier: Option<&Self>, ways: &[Way]) -> Self {
        let (start, mut batches) =
            earlier.map_or((0, vec![0.0; ways.len()]), |epoch| (epoch.end, epoch.batches.clone()));
        let rates: Vec<f64> = ways
            .iter()
            .zip(&batches)
            .map(|(way, &batches)| (way.finds(batches) / way.nanos()).max(f64::MIN_POSITIVE))
            .collect();
        // Squares favour the best, yet leave the next some time, since the odds are only guesses.
        let best = rates.iter().copied().fold(0.0, f64::max);
        let squares = || rates.iter().map(|rate| (rate / best) * (rate / best));
        let (total, length) = (squares().sum::<f64>(), 1 + start / GROWTH);
        let shares: Vec<f64> = squares().map(|square| square / total).collect();
        let (mut finds, mut nanos) = (0.0, 0.0);
        for ((way, batches), share) in ways.iter().zip(&mut batches).zip(&shares) {
            let more = share * length as f64;
            (finds, nanos, *batches) = (
                finds + more * way.finds(*batches + (more - 1.0).max(0.0) / 2.0),
                nanos + more * way.nanos(),
                *batches + more,
            );
        }
        Self { end: start + length, shares, batches, finds, nanos }
    }
}

/// What a search can expect now.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Outlook {
    pub distance: usize,
    /// The group that will have the most time by the next find, and the length and kind of its codes.
    pub group: Group,
    pub length: usize,
    pub kind: Kind,
    pub orbits: f64,
    /// For one core, until the next find.
    pub nanos: f64,
}

struct Level {
    distance: usize,
    /// It has one place in so many.
    one_in: u64,
    ways: OnceLock<Vec<Way>>,
    epochs: Mutex<Vec<Arc<Epoch>>>,
}

pub(super) struct Schedule<'a> {
    settings: &'a Settings,
    pub version: Version,
    levels: Vec<Level>,
}

impl<'a> Schedule<'a> {
    pub(super) fn new(settings: &'a Settings, version: Version) -> Self {
        let level = |distance: usize, one_in: usize| Level {
            distance: distance.clamp(1, settings.upper_bound().distance()),
            one_in: one_in as u64,
            ways: OnceLock::new(),
            epochs: Mutex::default(),
        };
        let levels = match settings.target {
            Some(target) => [level(target, 1)]
                .into_iter()
                .chain(
                    LOWER_AIMS
                        .map(|below| level(target.saturating_sub(below), LOWER_ONE_IN * LOWER_AIMS.len())),
                )
                .collect(),
            None => AIMS_WITHOUT_TARGET
                .map(|above| {
                    level(settings.best_known().saturating_add_signed(above), AIMS_WITHOUT_TARGET.len())
                })
                .into(),
        };
        Self { settings, version, levels }
    }

    fn level(&self, index: u64, random: &mut Random) -> &Level {
        match self.settings.target {
            Some(_) if index < STRAIGHT_PLACES || random.below(LOWER_ONE_IN) > 0 => &self.levels[0],
            Some(_) => &self.levels[1 + random.below(LOWER_AIMS.len())],
            None => &self.levels[index as usize % self.levels.len()],
        }
    }

    pub(super) fn highest(&self) -> usize {
        self.levels.iter().map(|level| level.distance).max().unwrap_or(0)
    }

    /// The distance that a place aims at.
    pub(super) fn distance(&self, index: u64, random: &mut Random) -> usize {
        self.level(index, random).distance
    }

    pub(super) fn way(&self, index: u64, random: &mut Random) -> Option<&Way> {
        let level = self.level(index, random);
        let epoch = self.epoch(level, index / level.one_in);
        let mut ticket = (random.bits() >> 11) as f64 / (1u64 << 53) as f64;
        let mut is_drawn = |share: f64| {
            ticket -= share;
            ticket < 0.0
        };
        self.ways(level).iter().zip(&epoch.shares).find_map(|(way, &share)| is_drawn(share).then_some(way))
    }

    /// For the lowest of the main aims above `reached`.
    pub(super) fn outlook(&self, index: u64, reached: usize) -> Option<Outlook> {
        let main = if self.settings.target.is_some() { &self.levels[..1] } else { &self.levels };
        let level = main.iter().find(|level| level.distance > reached)?;
        let (mut epoch, mut finds, mut nanos) = (self.epoch(level, index / level.one_in), 0.0, 0.0);
        while finds + epoch.finds < EVEN_ODDS && epoch.end < HORIZON {
            (finds, nanos) = (finds + epoch.finds, nanos + epoch.nanos);
            epoch = self.epoch(level, epoch.end);
        }
        let (way, _) = self.ways(level).iter().zip(&epoch.shares).max_by(|a, b| a.1.total_cmp(b.1))?;
        let open = main.iter().filter(|level| level.distance > reached).count() as f64;
        let nanos = open * (nanos + epoch.nanos * (EVEN_ODDS - finds) / epoch.finds);
        Some(Outlook {
            distance: level.distance,
            group: way.group,
            length: 2 * way.aim.size,
            kind: way.aim.kind,
            orbits: way.odds.orbits,
            nanos,
        })
    }

    fn epoch(&self, level: &Level, batch: u64) -> Arc<Epoch> {
        let (ways, mut epochs) = (self.ways(level), lock(&level.epochs));
        while epochs.last().is_none_or(|last| last.end <= batch) {
            let next = Epoch::after(epochs.last().map(Arc::as_ref), ways);
            epochs.push(Arc::new(next));
        }
        Arc::clone(&epochs[epochs.partition_point(|epoch| epoch.end <= batch)])
    }

    fn ways<'b>(&self, level: &'b Level) -> &'b [Way] {
        level.ways.get_or_init(|| {
            let Settings { require, .. } = self.settings;
            let most_cuts = if require.is_some() {
                0
            } else {
                MOST_CUTS.min(Systematic::max_size(Ring::Binary) - self.settings.size())
            };
            let mut ways = Vec::new();
            for (cuts, kind) in (0..=most_cuts)
                .flat_map(|cuts| [Kind::Any, Kind::Even, Kind::SelfDual].map(|kind| (cuts, kind)))
            {
                let aim = Aim {
                    size: self.settings.size() + cuts,
                    kind,
                    distance: (level.distance + cuts).max(LEAST_DISTANCE),
                };
                let is_of_use = match (kind, require) {
                    (Kind::SelfDual, Some(_)) => true,
                    (_, Some(Requirement::SelfDual)) => false,
                    (Kind::SelfDual, None) => aim.divisor() == 4,
                    (Kind::Even, _) => true,
                    (Kind::Any, _) => aim.distance % 2 == 1,
                };
                let Some(round) = is_of_use.then(|| aim.round()).flatten() else { continue };
                let suits = |group: &Group| match kind {
                    Kind::SelfDual => group.allows_self_dual(),
                    // A double circulant code is isodual.
                    Kind::Any | Kind::Even => require.is_none() || group.cycles == 1,
                };
                ways.extend(Group::all(aim.size).into_iter().filter(suits).map(|group| Way {
                    group,
                    aim,
                    round,
                    odds: Odds::new(group, aim, round, self.version),
                }));
            }
            let fewest = ways.iter().map(|way| way.odds.orbits).fold(f64::INFINITY, f64::min);
            ways.retain(|way| way.odds.orbits < fewest + HOPELESS_ORBITS);
            ways
        })
    }
}
