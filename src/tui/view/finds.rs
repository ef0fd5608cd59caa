//! The search in detail: its finds, a preview of the chosen one, the families' shares and the chart.

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use super::history;
use super::widgets::{Canvas, half_block};
use crate::describe::search::{score, short_place, unlike};
use crate::gf2::{Matrix, Ring};
use crate::session::Search;
use crate::tui::app::App;
use crate::tui::layout::{below, cut_left};

const LIST_WIDTH: u16 = 46;
const SHARES_WIDTH: u16 = 34;

/// Side by side where it is wide, and else in two tiers.
pub(super) fn draw(canvas: &mut Canvas, area: Rect, search: &Search, app: &App) {
    let (first, second) = match area.width {
        ..130 if area.height < 12 => (area, Rect::default()),
        ..130 => (Rect { height: area.height / 2, ..area }, below(area, area.height / 2)),
        _ => cut_left(
            area,
            (area.width - SHARES_WIDTH - 22).min(LIST_WIDTH + 4 + search.settings.size().max(12) as u16),
        ),
    };
    let ((list, preview), (shares, chart)) = (cut_left(first, LIST_WIDTH), cut_left(second, SHARES_WIDTH));
    let mut headed = |area: Rect, heading: &str| {
        canvas.lines(area, [Line::styled(heading.to_owned(), app.theme.title)]);
        below(area, 1)
    };
    let preview = headed(preview.inner(Margin::new(2, 0)), "preview");
    let list = headed(list, &format!("{:<20} {:<15} {:>8}", "finds", "family", "place"));
    let (shares, chart) = (headed(shares, "share of time"), headed(chart, "best over time"));
    let finds = app.session.finds();
    let line = |index: usize| {
        let (from, find) = finds[index];
        let origin = if std::ptr::eq(from, search) {
            find.family.name().to_owned()
        } else {
            format!("earlier{}", unlike(&from.settings, &search.settings))
        };
        Line::from(format!("{:<19} {origin:<15} {:>8}", score(find), short_place(find.place)))
    };
    canvas.list(list, finds.len(), app.search.selected, line);
    if let Some((_, find)) = finds.get(app.search.selected) {
        canvas.lines(
            preview,
            picture(find.code.a(), preview).into_iter().map(|line| Line::styled(line, app.theme.one)),
        );
    }
    canvas.lines(shares, family_shares(search, app));
    canvas.lines(chart, history::chart(search, chart.width.into(), chart.height.into(), &app.theme));
}

/// As much of a matrix as fits: in digits if that is all of it, or else in half blocks.
fn picture(a: &Matrix, area: Rect) -> Vec<String> {
    let (n, width) = (a.height(), a.width().min(area.width.into()));
    if n <= area.height.into() || a.ring() == Ring::Z4 {
        return a.digits().iter().map(|row| row[..width].replace('0', "·")).collect();
    }
    (0..n)
        .step_by(2)
        .map(|i| {
            (0..width).map(|j| half_block(a.get(i, j) == 1, i + 1 < n && a.get(i + 1, j) == 1)).collect()
        })
        .collect()
}

fn family_shares(search: &Search, app: &App) -> Vec<Line<'static>> {
    let mut shares: Vec<_> = search.state.family_seconds.iter().collect();
    shares.sort_by(|a, b| b.1.total_cmp(a.1));
    let total = shares.iter().map(|(_, seconds)| *seconds).sum::<f64>().max(1e-9);
    let line = |(family, seconds): (&crate::search::Family, &f64)| {
        let share = seconds / total;
        Line::from(vec![
            format!("{:<14} {:>3.0}% ", family.name(), 100.0 * share).into(),
            Span::styled("■".repeat((12.0 * share.sqrt()).round() as usize), app.theme.chart),
        ])
    };
    shares.into_iter().map(line).collect()
}
