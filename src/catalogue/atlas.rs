//! The best CIS code that we have at each even length.

use std::sync::LazyLock;

use super::entry::Recorded;
use super::{Entry, FILES, NoEntry, entries_in};
use crate::analysis::bounds::{self, Quoted};
use crate::analysis::evidence::{Evidence, Theorem};
use crate::analysis::report::{self, Budget, Minimum, Property, Report, Request, Trials};
use crate::code::{Cis, Subject};
use crate::construct::recipe;
use crate::control::{Control, Stopped};
use crate::gf2::{Matrix, Ring};

pub(super) const Z4_PREFIX: &str = "z4-";

/// One length of the atlas, beside the bounds.
pub(crate) struct Row {
    /// Of the binary image, as are the distances and the bounds.
    pub length: usize,
    pub entry: Entry,
    pub recorded: Recorded,
    pub quoted: Quoted,
    pub counting_bound: usize,
    pub gilbert_varshamov: usize,
}

/// What a verification found, from the recipe alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Verified {
    /// Whether its distance could be checked within a minute. Its matrix always is.
    pub is_whole: bool,
    pub faults: Vec<Fault>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    OtherMatrix,
    Singular,
    WrongRecord,
}

fn rows_in(folder: &str) -> Vec<Row> {
    let row = |mut entry: Entry| {
        let length = entry.generator.width_in_bits();
        entry.name = format!("best-{}", label(&entry.generator));
        let (counting_bound, gilbert_varshamov) =
            (bounds::counting_bound(length), bounds::gilbert_varshamov(length));
        Some(Row {
            length,
            recorded: entry.recorded?,
            entry,
            quoted: bounds::quoted(length)?,
            counting_bound,
            gilbert_varshamov,
        })
    };
    FILES.get_dir(folder).map(entries_in).unwrap_or_default().into_iter().filter_map(row).collect()
}

fn label(generator: &Matrix) -> String {
    format!("{}{}", if generator.ring() == Ring::Z4 { Z4_PREFIX } else { "" }, generator.width())
}

pub(crate) fn rows_over(ring: Ring) -> &'static [Row] {
    static BINARY: LazyLock<Vec<Row>> = LazyLock::new(|| rows_in("atlas"));
    static Z4: LazyLock<Vec<Row>> = LazyLock::new(|| rows_in("atlas-z4"));
    if ring == Ring::Z4 { &Z4 } else { &BINARY }
}

/// The length is in symbols of the ring.
pub(crate) fn row_over(ring: Ring, length: usize) -> Result<&'static Row, NoEntry> {
    rows_over(ring).iter().find(|row| row.entry.generator.width() == length).ok_or(NoEntry::Length(ring))
}

impl Row {
    /// The source that opens it.
    pub(crate) fn source(&self) -> String {
        format!("best:{}", label(&self.entry.generator))
    }

    pub(crate) fn recipe(&self) -> &str {
        self.entry.recipe.as_deref().unwrap_or_default()
    }

    /// Rebuilds the code and checks its split and its distances by their evidence. Stored figures are only compared.
    pub(crate) fn verify(&self, control: &Control) -> Result<Verified, Stopped> {
        let (Recorded { distance, dual_distance, evidence }, mut faults) = (self.recorded, Vec::new());
        let rebuilt = recipe::evaluate_closed_under(self.recipe(), control).ok();
        let (generator, guarantees) =
            rebuilt.map(|built| (built.generator.echelon().0, built.guarantees)).unzip();
        faults.extend((generator.as_ref() != Some(&self.entry.generator)).then_some(Fault::OtherMatrix));
        let code = Subject::spanned_by(generator.as_ref().unwrap_or(&self.entry.generator));
        let mut report = Report::initial(&code);
        report.learn_guarantees(guarantees.unwrap_or_default(), &code);
        let lower = |report: &Report| {
            let likely =
                report.code.likely().filter(|_| evidence == Evidence::Likely).map(|likely| likely.lower);
            likely.or(report.code.bounds().map(|bounds| bounds.lower)).unwrap_or(0)
        };
        // An entry with a parent has had its minute.
        let has_parent =
            report.code.guarantee.is_some_and(|guarantee| guarantee.theorem == Theorem::Enumeration);
        if evidence == Evidence::Likely || (evidence == Evidence::Enumerated && !has_parent) {
            let properties =
                &[Property::Distance, Property::DualDistance][..1 + usize::from(dual_distance.is_some())];

            let request = Request {
                budget: Budget::under(control),
                // Even where a proof is out of reach, a lighter word is soon found.
                likely: Trials::WhereQuicker,
                known: Some(report),
                ..Request::only(properties)
            };
            report = report::analyze(&code, &request, control, &|_| {}).0;
        }
        control.check()?;
        let holds = |side: &Minimum, figure: usize| {
            side.bounds().is_none_or(|bounds| {
                bounds.upper >= figure && (dual_distance.is_none() || bounds.lower <= figure)
            })
        };
        let is_whole = lower(&report) >= distance
            && dual_distance.is_none_or(|_| evidence == Evidence::Likely || report.dual.exact().is_some());
        let is_true = holds(&report.code, distance)
            && dual_distance.is_none_or(|dual| holds(&report.dual, dual))
            && (is_whole || evidence != Evidence::Theorem);
        faults.extend((report.cis != Cis::Systematic).then_some(Fault::Singular));
        faults.extend((!is_true).then_some(Fault::WrongRecord));
        Ok(Verified { is_whole, faults })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows() -> &'static [Row] {
        rows_over(Ring::Binary)
    }

    fn row(length: usize) -> Result<&'static Row, NoEntry> {
        row_over(Ring::Binary, length)
    }

    #[test]
    fn the_z4_entries_are_free_and_proven_up_to_length_40() {
        assert!(rows_over(Ring::Z4).iter().map(|row| row.length / 2).eq((2..=48).step_by(2).chain([80])));
        for row in rows_over(Ring::Z4).iter().filter(|row| row.length <= 80) {
            assert_eq!(
                row.verify(&Control::new()),
                Ok(Verified { is_whole: true, faults: vec![] }),
                "{}",
                row.source()
            );
        }
    }

    #[test]
    fn every_even_length_has_an_entry_that_its_recipe_rebuilds() {
        assert!(rows().iter().map(|row| row.length).eq((2..=256).step_by(2)));
        let stopped = Control::new();
        stopped.cancel();
        for row in rows() {
            assert_eq!(
                recipe::evaluate_closed_under(row.recipe(), &stopped).unwrap().generator.echelon().0,
                row.entry.generator
            );
            assert_eq!(Cis::of(&row.entry.generator), Cis::Systematic);
        }
    }

    #[test]
    fn the_short_entries_and_those_that_rest_on_a_theorem_are_proven_and_none_is_below_the_table() {
        for row in rows().iter().filter(|row| row.length <= 112 || row.recorded.evidence == Evidence::Theorem)
        {
            assert_eq!(
                row.verify(&Control::new()),
                Ok(Verified { is_whole: true, faults: vec![] }),
                "length {}",
                row.length
            );
        }
        assert!(rows().iter().all(|row| row.recorded.distance >= row.quoted.best_known));
    }

    #[test]
    fn the_entry_with_a_border_on_one_side_has_its_likely_distance() {
        let request = Request { likely: Trials::ToTheEnd, ..Request::only(&[Property::Distance]) };
        let code = Subject::spanned_by(&row(214).unwrap().entry.generator);
        let found = report::analyze(&code, &request, &Control::new(), &|_| {}).0.code;
        assert_eq!((found.likely().unwrap().lower, found.bounds().unwrap().upper), (30, 30));
    }

    #[test]
    fn the_page_of_records_has_just_the_entries_above_the_table() {
        let page = include_str!("../../docs/records.md");
        for row in rows() {
            let line = format!(
                "| [{},{},{}] | {} |",
                row.length,
                row.length / 2,
                row.recorded.distance,
                row.quoted.best_known
            );
            let is_listed = page.contains(&line) && page.contains(row.recipe());
            assert_eq!(is_listed, row.recorded.distance > row.quoted.best_known, "{line}");
        }
    }

    #[test]
    fn verification_catches_a_false_record_and_a_wrong_recipe() {
        let sound = row(24).unwrap();
        let copy = || Row { entry: sound.entry.clone(), ..*sound };
        let boastful = Row { recorded: Recorded { distance: 9, ..sound.recorded }, ..copy() };
        assert_eq!(boastful.verify(&Control::new()).unwrap().faults, [Fault::WrongRecord]);
        let mut wrong = copy();
        wrong.entry.recipe = Some("identity(12)".to_owned());
        assert_eq!(wrong.verify(&Control::new()).unwrap().faults, [Fault::OtherMatrix, Fault::WrongRecord]);
        let long = row(256).unwrap();
        let boastful =
            Row { recorded: Recorded { distance: 39, ..long.recorded }, entry: long.entry.clone(), ..*long };
        assert_eq!(boastful.verify(&Control::new()).unwrap().faults, [Fault::WrongRecord]);
    }
}
