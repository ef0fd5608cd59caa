//! How long a report may take. Nothing else in the analysis knows of seconds.
//!
//! The work goes in rounds of growing allowance. Each round does whatever is estimated to fit it,
//! so that no cheap answer waits behind a dear one. Estimates come as nanoseconds on one core.

use std::time::Duration;

use crate::analysis::meter::{Meter, seconds};
use crate::control::{Activity, Control};

/// The allowances of the rounds: what feels instant, a short wait, and a long one.
const INSTANT: f64 = 0.05;
const BRIEF: f64 = 2.0;
const MINUTE: f64 = 60.0;
const MOMENT: f64 = 0.3;
/// A shortcut may not pay, so it gets only this share of a round.
const SHARE_OF_SHORTCUT: f64 = 0.1;
/// Work that cannot be estimated may be in vain, so it gets only this share of a long round.
const SHARE_OF_ATTEMPT: f64 = 1.0 / 3.0;

/// Work that is estimated at more than this is left out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Budget {
    seconds: f64,
    /// For all but the distances and the flip map.
    seconds_for_rest: f64,
}

impl Budget {
    pub(crate) const UNLIMITED: Self = Self { seconds: f64::INFINITY, seconds_for_rest: f64::INFINITY };
    pub(crate) const MINUTE: Self = Self { seconds: MINUTE, seconds_for_rest: MINUTE };
    /// For a code that was merely opened.
    pub(crate) const UNASKED: Self = Self { seconds: MINUTE, seconds_for_rest: 10.0 };

    /// Whoever gives a timeout has said how long they will wait.
    pub(crate) fn under(control: &Control) -> Self {
        if control.has_timeout() { Self::UNLIMITED } else { Self::MINUTE }
    }

    /// For a distance, with its words counted only if that is hardly noticed.
    pub(crate) fn with_little_else(self) -> Self {
        Self { seconds_for_rest: MOMENT, ..self }
    }

    /// The handle for work that cannot be estimated, outside any report.
    pub(crate) fn attempt(self, control: &Control) -> Control {
        Round { seconds: self.seconds, budget: self }.attempt(control)
    }

    pub(super) fn rounds(self) -> impl Iterator<Item = Round> {
        let earlier = [INSTANT, BRIEF, MINUTE].into_iter().filter(move |&seconds| seconds < self.seconds);
        earlier.chain([self.seconds]).map(move |seconds| Round { seconds, budget: self })
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Round {
    seconds: f64,
    budget: Budget,
}

fn within(control: &Control, seconds: f64) -> Control {
    control.with_timeout(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

impl Round {
    pub(super) fn admits(self, nanos: f64) -> bool {
        seconds(nanos) <= self.seconds
    }

    /// A proof that will not be finished still gets its quick stages, for the sake of the bounds.
    pub(super) fn admits_stage(self, nanos: f64, nanos_left: impl FnOnce() -> f64) -> bool {
        let limit = self.budget.seconds;
        self.admits(nanos)
            && (limit.is_infinite() || seconds(nanos) <= BRIEF || seconds(nanos_left()) <= limit)
    }

    pub(super) fn is_instant(self) -> bool {
        self.seconds <= INSTANT
    }

    pub(super) fn is_unlimited(self) -> bool {
        self.seconds.is_infinite()
    }

    /// For what nobody asked for, which never holds up a request for long.
    pub(super) fn for_extra(self) -> Self {
        Self { seconds: self.seconds.min(MINUTE), ..self }
    }

    /// For all but the distances and the flip map.
    pub(super) fn for_rest(self) -> Self {
        let seconds = self.budget.seconds_for_rest;
        Self { seconds: self.seconds.min(seconds), budget: Budget { seconds, ..self.budget } }
    }

    /// For what only makes the next edit quicker.
    pub(super) fn for_comfort(self) -> Self {
        Self { seconds: self.seconds.min(BRIEF), ..self }
    }

    pub(super) fn for_shortcut(self) -> Self {
        Self { seconds: self.seconds * SHARE_OF_SHORTCUT, ..self }
    }

    /// The handle for work that cannot be estimated, which stops when its share has passed.
    pub(super) fn attempt(self, control: &Control) -> Control {
        within(control, self.seconds_of_attempt())
    }

    pub(super) fn seconds_of_attempt(self) -> f64 {
        if self.seconds > BRIEF { self.seconds * SHARE_OF_ATTEMPT } else { self.seconds }
    }

    /// Runs work whose estimate may be far too low, and stops it once its pace shows that it will
    /// break the budget.
    pub(super) fn guarded<T>(
        self,
        activity: Activity,
        nanos: f64,
        control: &Control,
        work: impl FnOnce(&Meter, &Control) -> T,
    ) -> T {
        let control = within(&control.child(), self.budget.seconds);
        work(&Meter::new(&control, activity, nanos).giving_up_past(self.budget.seconds), &control)
    }
}

/// Whether work is over before a bar could be seen.
pub(super) fn is_instant(nanos: f64) -> bool {
    seconds(nanos) <= INSTANT
}
