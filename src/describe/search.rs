//! Searches and their finds.

use crate::analysis::bounds::QUOTED_FROM;
use crate::analysis::evidence::Evidence;
use crate::analysis::meter::seconds;
use crate::gf2::{MAX_LENGTH, Ring};
use crate::search::{
    FIRST_PLACE, Family, Find, Goal, Kind, MOST_SEARCHED_BITS, Objection, Outlook, Score, SearchError,
    Settings, SharesFind, SharesSearch, State, UpperBound,
};
use crate::text::{counted, duration, magnitude};

impl Goal {
    /// What the score measures.
    pub(crate) fn figure(self) -> &'static str {
        match self {
            Self::Gci => "GCI order",
            Self::Distance => "d",
            Self::Both => "min(d, GCI order)",
        }
    }
}

impl Family {
    pub(crate) fn summary(self) -> &'static str {
        match self {
            Self::Circulant => "A is a circulant; some are also fixed by a multiplier",
            Self::Bordered => "A is a circulant in a border",
            Self::Blocks => "A is a square of circulants, with or without a border",
            Self::SelfDual => "self-dual circulant and bordered codes, and their doubly even neighbours",
            Self::FourCirculant => "self-dual four-circulant codes, and their doubly even neighbours",
            Self::Neighbours => "a walk from one self-dual code to the next",
            Self::Cyclic => "cyclic codes one longer or shorter, brought to length",
            Self::Trim => "a longer find, shortened and punctured",
            Self::BuildUp => "a shorter find, built up by a row and a column",
            Self::Tabu => "a tabu search on single flips, guided by the flip map",
            Self::Z4Circulant => "A is a circulant over Z4",
            Self::Z4Bordered => "A is a circulant over Z4 in a border",
            Self::Z4Negacirculant => "A is a negacirculant over Z4",
            Self::Group => "A has whichever group gives the best chance of the target",
            Self::Bch => "a subcode of an extended BCH code, with its bound by theorem",
        }
    }
}

words! {
    Score {
        Self { distance, words: Some(words) } => "{distance} ({})", counted(words, "word");
        Self { distance, words: None } => "at least {distance}";
    }
    Outlook {
        outlook @ Self { distance, nanos, .. } => "aiming at {distance}: expect {}; {}", expected(seconds(*nanos)), best_chance(outlook);
    }
    SearchError {
        Self::TooLong { length } => "length {length} is past the limit of {MAX_LENGTH}";
        Self::NoSuchLength { length, ring: Ring::Binary } =>
            "the length of a CIS code is a positive multiple of 2, and {length} is not";
        Self::NoSuchLength { length, ring: Ring::Z4 } =>
            "the length of the Gray image of a CIS code over Z4 is a positive multiple of 4, and {length} is not";
        Self::TargetAboveBound { target, length, bound } =>
            "target {target} is above the upper bound of {} for length {length} ({})", bound.distance(), source(*bound);
        Self::NoSuchShares { length, shares } =>
            "with {shares} shares, the length is {shares} times a width from 1 to {MOST_SEARCHED_BITS}, and {length} is not";
        Self::StartDoesNotFit { length } => "the matrix to start from does not suit length {length}";
        Self::StartNotHalfRate => "the code to start from must have rate 1/2, and over Z4 be free";
        Self::LockOutside => "a locked cell lies outside the matrix to start from";
        Self::Unsuited(family, objection) => "the family {} {objection}", family.name();
        Self::NoFamily => "no family can meet this requirement with these cells locked";
        Self::OtherStream { found, current } =>
            "the search follows stream version {found}, and this program runs versions up to {current}";
        Self::PlaceOutOfRange => "the place or the time of the search is out of range";
        Self::FindDoesNotFit { length } => "a find does not suit a search of length {length}";
    }
    Objection {
        Self::OtherRing(Ring::Binary) => "is binary, and A is over Z4";
        Self::OtherRing(Ring::Z4) => "is over Z4, and A is binary";
        Self::NotSelfDual => "does not make self-dual codes";
        Self::NotIsodual => "does not make isodual codes";
        Self::NeedsLength { least } => "needs a length of {least} or more";
        Self::NeedsMultiple { of } => "needs a length that is a multiple of {of}";
        Self::NeedsRoom => "needs room for a longer code";
        Self::OneSided => "bounds the code or its dual, but not both";
        Self::MovesCells => "cannot keep cells locked";
        Self::LocksDisagree => "cannot keep these cells locked: two on one diagonal differ";
    }
}

impl std::error::Error for SearchError {}

fn expected(seconds: f64) -> String {
    /// Past a year, the figure says no more than that.
    const HOPELESS: f64 = 3e7;
    if seconds < HOPELESS { format!("about {}", duration(seconds.max(1.0))) } else { "no find".to_owned() }
}

fn best_chance(&Outlook { group, length, kind, orbits, .. }: &Outlook) -> String {
    let kind = match kind {
        Kind::Any => "",
        Kind::Even => "even, ",
        Kind::SelfDual => "self-dual, ",
    };
    format!("{orbits:.1} orbits of light words; {kind}length {length}, group of order {}", group.order())
}

fn source(bound: UpperBound) -> &'static str {
    match bound {
        UpperBound::Quoted(_) => QUOTED_FROM,
        UpperBound::Rains(_) => "Rains's bound for self-dual codes",
        UpperBound::Singleton(_) => "the Singleton bound",
        UpperBound::Griesmer(_) => "Griesmer's bound",
    }
}

pub(crate) fn pace(candidates: u64, seconds: f64) -> String {
    /// A clock that has barely started would give a wild rate.
    const LEAST_SECONDS: f64 = 1e-3;
    format!("{} candidates/s", magnitude(candidates as f64 / seconds.max(LEAST_SECONDS)))
}

pub(crate) fn corrected(finds: usize) -> String {
    format!("{} had a wrong score in the file; only what was proven again is kept", counted(finds, "find"))
}

/// The best find. All else is in comments, so that it can be read back as it is.
pub(crate) fn result(settings: &Settings, state: &State) -> String {
    let Some(find) = state.best_listed() else { return "# nothing was found\n".to_owned() };
    let Settings { length, seed, goal, ring, .. } = settings;
    let Find { score, evidence, place, family, code, .. } = find;
    format!(
        "# {} {score}, {evidence}{}; the best known linear code has {} ({})\n\
         # length {length}, seed {seed}, place {place}, family {}\n{}{}\n",
        goal.figure(),
        find.likely.map(|likely| format!(", and likely {likely}")).unwrap_or_default(),
        settings.best_known(),
        Evidence::Quoted,
        family.name(),
        if *ring == Ring::Z4 { "# cis: read as z4\n" } else { "" },
        code.generator().digits().join("\n")
    )
}

pub(crate) fn result_for_shares(search: &SharesSearch, find: Option<&SharesFind>) -> String {
    let Some(SharesFind { place, score, generator }) = find else {
        return "# nothing was found\n".to_owned();
    };
    let SharesSearch { shares, seed, .. } = search;
    format!(
        "# order {score}, {}\n# length {}, {shares} shares, seed {seed}, place {place}\n{}\n",
        Evidence::Enumerated,
        generator.width(),
        generator.digits().join("\n")
    )
}

/// For a narrow column. A place of a search that aims shows only its ends.
pub(crate) fn short_place(place: u64) -> String {
    match place / FIRST_PLACE {
        0 => place.to_string(),
        first => format!("{first}…0{}", place % FIRST_PLACE),
    }
}

/// A find's score, which says so unless it is proven.
pub(crate) fn score(find: &Find) -> String {
    if find.is_proven() && find.likely.is_none() { find.score.to_string() } else { brief_score(find) }
}

/// The same where many stand in a row.
pub(crate) fn brief_score(find: &Find) -> String {
    if let (Some(likely), true) = (find.likely, find.is_proven()) {
        return format!("likely {likely} (≥ {})", find.score.distance);
    }
    match (find.score, find.evidence) {
        (Score { distance, words: Some(words) }, Evidence::Enumerated) => format!("{distance} ({words})"),
        (score, Evidence::Enumerated | Evidence::Theorem) => score.to_string(),
        (score, evidence) => format!("{} {evidence}", score.distance),
    }
}

/// What must follow a score from the search `from`, where it stands among those of another.
pub(crate) fn unlike(from: &Settings, among: &Settings) -> String {
    let goal = (from.goal != among.goal).then(|| format!(" as {}", from.goal.figure()));
    goal.into_iter()
        .chain((from.length != among.length).then(|| format!(" at length {}", from.length)))
        .collect()
}
