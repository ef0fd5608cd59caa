//! A report for a person: each label followed by its value.

use std::fmt::Write;

use num_bigint::BigUint;

use crate::analysis::bounds::{self, QUOTED_FROM};
use crate::analysis::report::{Minimum, Property, Report, Request};
use crate::code::Subject;
use crate::describe;

use crate::text::counted;

const LABEL_WIDTH: usize = 12;
const LINE_WIDTH: usize = 76;

#[derive(Default)]
struct Sheet(String);

impl Sheet {
    fn line(&mut self, label: &str, value: impl std::fmt::Display) {
        _ = writeln!(self.0, "{label:<0$} {value}", LABEL_WIDTH - 1);
    }

    /// The nonzero counts as `weight:count`, wrapped.
    fn counts(&mut self, label: &str, counts: impl IntoIterator<Item = String>) {
        let mut lines = vec![String::new()];
        for item in counts
            .into_iter()
            .enumerate()
            .filter(|(_, count)| count != "0")
            .map(|(weight, count)| format!("{weight}:{count}"))
        {
            match lines
                .last_mut()
                .filter(|line| line.is_empty() || LABEL_WIDTH + line.len() + item.len() < LINE_WIDTH)
            {
                Some(line) => *line += &format!("{item} "),
                None => lines.push(format!("{item} ")),
            }
        }
        lines
            .iter()
            .enumerate()
            .for_each(|(index, line)| self.line(if index == 0 { label } else { "" }, line.trim_end()));
    }

    fn minimum(&mut self, label: &str, minimum: &Minimum, subject: &Subject, remark: Option<String>) {
        let Some(distance) = minimum.distance else {
            let is_zero = subject.dimension() == if label == "d" { 0 } else { subject.length() };
            return self
                .line(label, if is_zero { "undefined, there is no nonzero word" } else { "undecided" });
        };
        let remarks: Vec<String> =
            minimum.words.map(|words| counted(words, "word")).into_iter().chain(remark).collect();
        self.line(label, format!("{:<2}  {}", distance.bounds, remarks.join("; ")).trim_end());
        self.line("  witness", distance.witness.digits(subject.length()));
    }
}

/// `source` says where the code came from.
pub(crate) fn render(source: &str, subject: &Subject, report: &Report, request: &Request) -> String {
    let mut sheet = Sheet::default();
    sheet.line("source", source);
    sheet.line(
        "code",
        match subject {
            Subject::Linear(_) => subject.parameters(),
            Subject::Z4(code) => format!(
                "{}, the Gray image of a Z4 code of length {}; weights are Lee weights",
                subject.parameters(),
                code.length()
            ),
            Subject::Table(table) => format!(
                "{}, the graph of a function F on {}",
                subject.parameters(),
                counted(table.bits(), "bit")
            ),
        },
    );
    if let Subject::Z4(code) = subject {
        let (free, torsion) = code.ranks();
        sheet.line("free", format!("{}, type 4^{free} 2^{torsion}", if torsion == 0 { "yes" } else { "no" }));
    }
    if request.wants(Property::Cis) {
        sheet.line("CIS", describe::cis(&report.cis, subject));
    }
    if request.wants(Property::DualDistance) {
        let none = if report.cis.holds() { "undecided" } else { "undefined, since the code is not CIS" };
        sheet.line(
            "GCI order",
            report
                .gci_order()
                .map_or(none.to_owned(), |order| format!("{order:<2}  {}", describe::resistance(order))),
        );
    }
    let standing = report
        .code
        .bounds()
        .and_then(|bounds| describe::standing(subject, bounds))
        .filter(|_| request.wants(Property::Distance));
    if request.wants(Property::Distance) {
        sheet.minimum("d", &report.code, subject, standing.clone());
    }
    if request.wants(Property::DualDistance) {
        let walsh = report.dual.distance.and_then(|distance| {
            if let Subject::Table(table) = subject { Some(table.unpair(distance.witness)) } else { None }
        });
        sheet.minimum(
            "dual d",
            &report.dual,
            subject,
            walsh.map(|(a, b)| format!("W(a,b) ≠ 0 at (a,b) = ({a:#x}, {b:#x})")),
        );
    }
    if request.wants(Property::Duality) {
        for (label, verdict) in
            [("sd", &report.self_dual), ("fsd", &report.formally_self_dual), ("isodual", &report.isodual)]
        {
            sheet.line(label, format!("{}, {}", verdict.word(), verdict.reason).trim_end_matches([',', ' ']));
        }
    }
    if request.wants(Property::Automorphisms)
        && subject.generator().is_some_and(|rows| rows.ring() == crate::gf2::Ring::Binary)
    {
        sheet.line("|Aut|", report.automorphisms.as_ref().map_or("undecided".to_owned(), BigUint::to_string));
    }
    if request.wants(Property::Weights) {
        weights(&mut sheet, report);
    }
    if let Some(quoted) = bounds::quoted(subject.length()).filter(|_| standing.is_some()) {
        sheet.line(
            "quoted",
            format!("best known {}, upper bound {}: {QUOTED_FROM}", quoted.best_known, quoted.upper_bound),
        );
    }
    sheet.0
}

fn weights(sheet: &mut Sheet, report: &Report) {
    let Some(weights) = &report.weights else { return sheet.line("weights", "undecided") };
    sheet.counts("weights", weights.code.iter().map(BigUint::to_string));
    if weights.dual != weights.code && !weights.dual.is_empty() {
        sheet.counts("  of dual", weights.dual.iter().map(BigUint::to_string));
    }
    if let Some(spectrum) = &report.spectrum {
        sheet.counts("distances", spectrum.distance_distribution().fractions());
        sheet.counts("  of dual", spectrum.dual_distance_distribution().fractions());
        sheet.line("Walsh", "weight of (a,b)     nonzero   greatest |W|");
        for (weight, shell) in spectrum.shells.iter().enumerate().filter(|(_, shell)| shell.nonzero > 0) {
            sheet.line("", format!("{weight:>15} {:>11} {:>14}", shell.nonzero, shell.peak));
        }
    }
}
