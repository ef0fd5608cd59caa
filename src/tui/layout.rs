//! Where everything stands. The view draws by this, and the mouse aims by it.

use ratatui::layout::{Margin, Position, Rect};

use super::app::{App, Pane, VALUES_PER_LINE};
use super::tab::Tab;
use crate::code::Subject;
use crate::search::Cell;

pub(super) const LEAST_WIDTH: u16 = 60;
pub(super) const LEAST_HEIGHT: u16 = 20;
/// The status line and the hint bar.
const FOOT: u16 = 2;
const INFORMATION_HEIGHT: u16 = 14;
const PROPERTIES_WIDTH: u16 = 47;
/// The marks on the right of the matrix.
const MARKS_WIDTH: u16 = 2;

pub(super) fn is_large_enough(screen: Rect) -> bool {
    screen.width >= LEAST_WIDTH && screen.height >= LEAST_HEIGHT
}

/// A message may grow upwards over the panes to this many lines.
pub(super) const STATUS_LINES: usize = 4;

/// Whether a message is one paragraph that leaves the last of the status lines for its ragged edge.
pub(super) fn fits_status(screen: Rect, text: &str) -> bool {
    !text.contains('\n')
        && text.chars().count() <= (STATUS_LINES - 1) * usize::from(screen.width.max(LEAST_WIDTH))
}

pub(super) struct Panes {
    pub main: Rect,
    pub side: Rect,
    /// Under the other two. On the Atlas tab it describes the chosen code.
    pub search: Rect,
}

fn cut_bottom(area: Rect, height: u16) -> (Rect, Rect) {
    let upper = area.height.saturating_sub(height);
    (Rect { height: upper, ..area }, Rect { y: area.y + upper, height: area.height - upper, ..area })
}

pub(super) fn cut_left(area: Rect, width: u16) -> (Rect, Rect) {
    let width = width.min(area.width);
    (Rect { width, ..area }, Rect { x: area.x + width, width: area.width - width, ..area })
}

/// The area without its first lines.
pub(super) fn below(area: Rect, lines: u16) -> Rect {
    cut_bottom(area, area.height.saturating_sub(lines)).1
}

/// Between the title bar and the status line.
pub(super) fn body(screen: Rect) -> Rect {
    cut_bottom(below(screen, 1), FOOT).0
}

impl Panes {
    pub(super) fn of(app: &App) -> Self {
        let body = body(app.screen);
        if let Some(zoom) = app.editor.zoom.filter(|_| app.tab == Tab::Explore) {
            let [main, side, search] = [Pane::Matrix, Pane::Properties, Pane::Search]
                .map(|pane| if pane == zoom { body } else { Rect::default() });
            return Self { main, side, search };
        }
        let (lower, left) = match app.tab {
            Tab::Explore => {
                let (width, height) = Grid::wanted(app);
                let spare = body.height.saturating_sub(height.max(22));
                let lower = if body.height < 32 { 5 } else { spare.clamp(11, 18) };
                (
                    lower,
                    width.max(33).min(body.width.saturating_sub(PROPERTIES_WIDTH).max(body.width * 2 / 5)),
                )
            }
            Tab::Atlas => (6, 39),
            Tab::Mask if body.width < 130 => {
                let moments = app
                    .mask_sheet()
                    .and_then(|sheet| sheet.as_ref().ok())
                    .map_or(0, |sheet| sheet.moments.len());
                return Self::stacked(
                    body,
                    (if moments == 0 || app.mask.prefers_information {
                        INFORMATION_HEIGHT
                    } else {
                        moments as u16 + 4
                    })
                    .max(body.height / 3)
                    .min(body.height * 2 / 3),
                );
            }
            Tab::Mask => (0, (body.width - 64).min(104)),
            Tab::Classify if body.width < 130 => {
                return Self::stacked(
                    body,
                    body.height.saturating_sub(if app.classify.length < 16 { 9 } else { 10 }),
                );
            }
            Tab::Classify => (0, 58),
        };
        let (upper, search) = cut_bottom(body, lower);
        let (main, side) = cut_left(upper, left);
        Self { main, side, search }
    }

    fn stacked(body: Rect, lower: u16) -> Self {
        let (main, side) = cut_bottom(body, lower);
        Self { main, side, search: Rect::default() }
    }
}

/// The cells of the matrix that are on the screen.
pub(super) struct Grid {
    pub rows: usize,
    pub columns: usize,
    /// The characters that they fill.
    pub area: Rect,
    pub cell_width: usize,
    /// 2 in half blocks, and 4 in Braille dots.
    pub rows_per_line: usize,
}

impl Grid {
    fn scale(app: &App) -> (usize, usize) {
        let binary = matches!(app.facts.subject, Subject::Linear(_));
        let is_too_tall = app.shown_size().0.div_ceil(2) > body(app.screen).height.saturating_sub(4).into();
        match app.editor.compact {
            true if binary && is_too_tall && app.editor.zoom.is_some() => (1, 4),
            true => (1, 1 + usize::from(binary)),
            false => (2, 1),
        }
    }

    /// The row numbers on the left. They need a gap of their own where the cells have none.
    pub(super) fn numbers_width(app: &App) -> u16 {
        3 + u16::from(app.editor.compact || app.mapped_side().is_some())
    }

    /// The size of a pane that would show all of the matrix.
    fn wanted(app: &App) -> (u16, u16) {
        let ((rows, columns), (cell_width, rows_per_line)) = (app.shown_size(), Self::scale(app));
        match &app.facts.subject {
            Subject::Table(table) if app.code().is_none() => {
                ((VALUES_PER_LINE as u16 + 1) * (table.bits().div_ceil(4) as u16 + 1) + 5, rows as u16 + 2)
            }
            _ => (
                (columns * cell_width) as u16 + Self::numbers_width(app) + MARKS_WIDTH + 2,
                rows.div_ceil(rows_per_line) as u16 + 4,
            ),
        }
    }

    pub(super) fn of(app: &App) -> Self {
        let ((rows, columns), (cell_width, rows_per_line)) = (app.shown_size(), Self::scale(app));
        let inner = Panes::of(app).main.inner(Margin::new(1, 1));
        let rows = rows.min(usize::from(inner.height.saturating_sub(2)) * rows_per_line).max(1);
        let columns = columns
            .min(usize::from(inner.width.saturating_sub(Self::numbers_width(app) + MARKS_WIDTH)) / cell_width)
            .max(1);
        let area = Rect::new(
            inner.x + Self::numbers_width(app),
            inner.y + 1,
            (columns * cell_width) as u16,
            rows.div_ceil(rows_per_line) as u16,
        );
        Self { rows, columns, area, cell_width, rows_per_line }
    }

    pub(super) fn cell_at(&self, at: Position, (top, left): Cell) -> Option<Cell> {
        self.area.contains(at).then(|| {
            (
                top + usize::from(at.y - self.area.y) * self.rows_per_line,
                left + usize::from(at.x - self.area.x) / self.cell_width,
            )
        })
    }
}

pub(super) fn tab_label(tab: Tab) -> String {
    format!(" {} {tab} ", tab as usize + 1)
}

/// The tabs, at the right end of the title bar.
pub(super) fn tabs(screen: Rect) -> Vec<(Tab, Rect)> {
    let width = |tab| tab_label(tab).len() as u16;
    let mut x = screen.width.saturating_sub(Tab::ALL.iter().copied().map(width).sum());
    let place = |&tab: &Tab| {
        x += width(tab);
        (tab, Rect::new(x - width(tab), 0, width(tab), 1))
    };
    Tab::ALL.iter().map(place).collect()
}

/// The room inside a pane's frame, under a line of headings.
pub(super) fn table_rows(pane: Rect) -> Rect {
    below(pane.inner(Margin::new(1, 1)), 1)
}

pub(super) fn popup(screen: Rect, most_width: u16, most_height: u16) -> Rect {
    let body = body(screen);
    let (width, height) = (body.width.min(most_width), body.height.min(most_height));
    Rect::new(body.x + (body.width - width) / 2, body.y + (body.height - height) / 3, width, height)
}

pub(super) fn picker(screen: Rect) -> Rect {
    popup(screen, 120, 32)
}

pub(super) fn picker_list(screen: Rect) -> Rect {
    table_rows(picker(screen))
}

/// A list turns its pages as the selection leaves them, so a click never moves it.
pub(super) fn first_listed(selected: usize, count: usize, height: usize) -> usize {
    selected.min(count.saturating_sub(1)) / height.max(1) * height.max(1)
}

pub(super) fn listed_at(area: Rect, at: Position, selected: usize, count: usize) -> Option<usize> {
    let index = area
        .contains(at)
        .then(|| first_listed(selected, count, area.height.into()) + usize::from(at.y - area.y));
    index.filter(|&index| index < count)
}
