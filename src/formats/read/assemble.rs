//! Gathering neighbouring rows into objects.

use super::Finds;
use super::brackets::List;
use super::cells::{Cell, to_grid};
use super::context::Context;
use super::grid::{Fault, Grid, MAX_ENTRIES, fault, too_many_entries};
use super::layout;

/// More rows than a 16-bit table has with one entry a line.
const MAX_RUN: usize = 70_000;
const MAX_STEPS: usize = 500_000;

pub(super) struct Row<'a> {
    /// A row in brackets may span lines, which are kept apart in case it stands alone.
    lines: Vec<Vec<Cell<'a>>>,
    bracketed: bool,
    wraps: bool,
    start: usize,
    end: usize,
    after_gap: bool,
}

impl<'a> Row<'a> {
    pub(super) fn plain(line: Cell<'a>, cells: Vec<Cell<'a>>) -> Self {
        Self {
            lines: vec![cells],
            bracketed: false,
            wraps: false,
            start: line.offset,
            end: line.offset + line.text.len(),
            after_gap: false,
        }
    }

    fn cells(&self) -> impl Iterator<Item = &Cell<'a>> {
        self.lines.iter().flatten()
    }
}

pub(super) struct Assembler<'a, 'f, 't> {
    text: &'a str,
    finds: &'f mut Finds<'t>,
    run: Vec<Row<'a>>,
    run_cells: usize,
    steps: usize,
    after_gap: bool,
    /// The line of text just above the run.
    title: Option<(Cell<'a>, Vec<Cell<'a>>)>,
    previous_end: usize,
    /// The left part of a matrix that is printed in column blocks.
    unfinished: Option<Grid>,
}

/// How many symbols a line holds, and how many of its cells or characters are something else.
fn symbols_and_others(cells: &[Cell]) -> (usize, usize) {
    let count = |cell: &Cell| match cell.number() {
        Some(_) if !cell.is_digits() => (1, 0),
        _ => (
            cell.text.bytes().filter(u8::is_ascii_digit).count(),
            cell.text.chars().filter(|c| !c.is_ascii_digit()).count().min(cell.text.len()),
        ),
    };
    cells.iter().map(count).fold((0, 0), |sum, (symbols, others)| (sum.0 + symbols, sum.1 + others))
}

/// The fault in a line of text that is so like the row beside it that it must be a damaged row.
fn damage(line: &[Cell], neighbour: &Row) -> Option<Fault> {
    let row: Vec<Cell> = neighbour.cells().copied().collect();
    let (width, (symbols, others)) = (symbols_and_others(&row).0, symbols_and_others(line));
    let sound = line.iter().filter(|cell| cell.is_data()).count();
    let by_cells = row.len() > 2 && 2 * sound >= row.len().max(line.len());
    let small =
        line.iter().flat_map(|cell| cell.text.bytes()).filter(|byte| (b'0'..=b'3').contains(byte)).count();
    let starts_as_row = line.first().is_some_and(|cell| cell.is_data());
    let by_digits = 2 * small >= width
        && 4 * small >= 3 * symbols
        && (others <= symbols / 2 + 1 || (starts_as_row && symbols >= width));
    // A row from a scan, with letters for digits.
    let characters = || line.iter().flat_map(|cell| cell.text.chars());
    let misread = width > 3 && characters().count() == width && characters().all(|c| "0123OoIl".contains(c));
    let elided = line.len() == 1 && ["...", "…", "⋮"].contains(&line[0].text);
    let spoiler = line.iter().find(|cell| !cell.is_data() && !cell.text.is_empty());
    spoiler
        .filter(|_| elided || misread || (width > 1 && (by_cells || by_digits)))
        .map(|cell| cell.complaint())
}

impl<'a, 'f, 't> Assembler<'a, 'f, 't> {
    pub(super) fn new(text: &'a str, finds: &'f mut Finds<'t>) -> Self {
        Self {
            text,
            finds,
            run: Vec::new(),
            run_cells: 0,
            steps: 0,
            after_gap: false,
            title: None,
            previous_end: 0,
            unfinished: None,
        }
    }

    /// Counts one more line or bracket, so that no text takes long to be refused.
    pub(super) fn step(&mut self, offset: usize) -> Result<(), Fault> {
        self.steps += 1;
        if self.steps > MAX_STEPS {
            return fault(
                offset,
                format!("this is past the limit of {MAX_STEPS} lines and lists in one input"),
            );
        }
        self.finds.check_count(offset)
    }

    pub(super) fn gap(&mut self) {
        self.after_gap = true;
    }

    /// Whether a bracket that opens its line must be the next row of the run.
    pub(super) fn expects_row(&self, line_start: usize, open: usize, entries: usize) -> bool {
        let follows_row = self.run.last().is_some_and(|row| row.bracketed) && !self.after_gap;
        follows_row
            && self.text[line_start..open].trim().is_empty()
            && (entries > 0 || !self.text[open + 1..].trim_start().starts_with('<'))
    }

    pub(super) fn text(&mut self, line: Cell<'a>, mut cells: Vec<Cell<'a>>) -> Result<(), Fault> {
        // MATLAB's heading over a block of columns is no damaged row.
        if line.text.trim_start().starts_with("Column") {
            cells.clear();
        }
        if let Some(fault) = self.run.last().and_then(|row| damage(&cells, row)) {
            return Err(fault);
        }
        self.interrupt();
        self.title = Some((line, cells));
        Ok(())
    }

    pub(super) fn row(&mut self, row: Row<'a>) -> Result<(), Fault> {
        if self.run.last().is_some_and(|last| last.bracketed != row.bracketed) {
            if row.cells().count() == self.run[0].cells().count() && row.cells().count() > 3 {
                return fault(row.start, "this row and the one before differ in their brackets");
            }
            self.interrupt();
        }
        if let (Some((_, title)), true) = (&self.title, self.run.is_empty())
            && let Some(fault) = damage(title, &row).filter(|_| layout::header(title, true).is_none())
        {
            return Err(fault);
        }
        self.run_cells += row.cells().count();
        if self.run.len() >= MAX_RUN || self.run_cells > MAX_ENTRIES {
            return too_many_entries(self.run.first().unwrap_or(&row).start);
        }
        self.run.push(Row { after_gap: std::mem::take(&mut self.after_gap), ..row });
        Ok(())
    }

    pub(super) fn list(&mut self, start: usize, list: List<'a>) -> Result<(), Fault> {
        if list.inner.is_empty() && !list.has_rows {
            return self.row(Row {
                lines: list.lines,
                bracketed: true,
                wraps: list.wraps,
                start,
                end: list.end,
                after_gap: false,
            });
        }
        self.interrupt();
        let context = Context::new(self.text, self.previous_end, start, list.end);
        self.previous_end = list.end;
        let is_list_of_matrices = list.inner.iter().any(|inner| !inner.inner.is_empty());
        for matrix in if is_list_of_matrices { &list.inner[..] } else { std::slice::from_ref(&list) } {
            let rows: Vec<Vec<Cell>> = if matrix.has_rows {
                matrix.lines.clone()
            } else {
                matrix.inner.iter().map(List::flat).collect()
            };
            if rows.iter().any(|row| !row.is_empty()) {
                let format = if matrix.has_rows { "rows in brackets" } else { "nested lists" };
                let role = self.finds.options.role;
                self.finds.add_lazily(|| to_grid(&rows, format, role).and_then(|grid| context.apply(grid)));
            }
        }
        Ok(())
    }

    /// Ends the run, since something else follows.
    pub(super) fn interrupt(&mut self) {
        let (run, title) = (std::mem::take(&mut self.run), self.title.take());
        (self.run_cells, self.after_gap) = (0, false);
        let (Some(first), Some(last)) = (run.first(), run.last()) else { return };
        let context = Context::new(self.text, self.previous_end, first.start, last.end);
        let role = self.finds.options.role;
        // Magma prints a codeword in parentheses, and a log has many beside its matrices.
        if let [lone] = &run[..]
            && (is_stray(lone)
                || (self.text[lone.start..].starts_with('(')
                    && lone.cells().all(|cell| cell.text.len() == 1)
                    && self.finds.count > 0))
            && context.shape().is_none()
            && context.first_column().is_none()
        {
            let header = if role.is_none() && !lone.bracketed {
                layout::check_lone_header(&lone.lines[0])
            } else {
                Ok(())
            };
            return self.finds.add_stray(|| header.and_then(|()| lone_row(lone, &context, role)));
        }
        self.previous_end = last.end;
        let grids = match &run[..] {
            [lone] => vec![lone_row(lone, &context, role)],
            _ => {
                let rows = run.iter().map(|row| (row.cells().copied().collect(), row.after_gap)).collect();
                let format = if first.bracketed { "rows in brackets" } else { "rows of numbers" };
                let header = title.as_ref().and_then(|(_, cells)| layout::header(cells, true));
                layout::grids(rows, header, format, role)
                    .into_iter()
                    .map(|grid| context.apply(grid?))
                    .collect()
            }
        };
        grids.into_iter().for_each(|grid| self.deliver(grid, context.first_column()));
    }

    fn deliver(&mut self, grid: Result<Grid, Fault>, first_column: Option<u64>) {
        let joined = match (self.unfinished.take(), grid, first_column) {
            (Some(mut left), Ok(right), Some(first))
                if first == left.width() as u64 + 1
                    && left.rows.len() == right.rows.len()
                    && first <= 512 =>
            {
                left.rows.iter_mut().zip(right.rows).for_each(|(row, more)| row.extend(more));
                Ok(left)
            }
            (_, Ok(right), Some(2..)) => {
                fault(right.offset, "these columns do not continue the ones before; is the text cut short?")
            }
            (earlier, grid, _) => {
                earlier.into_iter().for_each(|earlier| self.finds.add(Ok(earlier)));
                grid
            }
        };
        match joined {
            Ok(grid) if first_column.is_some() => self.unfinished = Some(grid),
            other => self.finds.add(other),
        }
    }

    pub(super) fn finish(mut self) {
        self.interrupt();
        self.unfinished.take().into_iter().for_each(|grid| self.finds.add(Ok(grid)));
    }
}

/// A lone line that is more like a printed result than a matrix or a table.
fn is_stray(row: &Row) -> bool {
    let count = row.cells().count();
    let digits = || row.cells().filter(|cell| cell.is_digits()).flat_map(|cell| cell.text.bytes());
    let symbols = row.cells().all(|cell| cell.is_digits() || cell.number() <= Some(3))
        && digits().all(|digit| digit <= b'3');
    if symbols {
        count.max(digits().count()) < 4
    } else {
        count < 8 || (count < 200 && !count.is_power_of_two() && row.lines.len() == 1)
    }
}

fn lone_row(row: &Row, context: &Context, role: Option<crate::formats::Role>) -> Result<Grid, Fault> {
    let format = if row.bracketed { "a list" } else { "rows of numbers" };
    let mut grid = to_grid(&row.lines, format, role)?;
    let one_list = row.wraps || context.shape().is_some();
    if one_list {
        grid.reshape(usize::MAX);
    }
    let grid = context.apply(grid)?;
    let groups = row.cells().filter(|cell| cell.is_digits() && cell.text.len() > 1).count();
    match grid.rows.len() == 1
        && !grid.looks_like_table()
        && role != Some(crate::formats::Role::Table)
        && context.shape().is_none()
    {
        true if row.wraps && grid.width() > 40 => fault(
            row.start,
            "this flat list does not say where its rows end; nest the rows, or give the numbers of rows and columns",
        ),
        true if groups > 1 => fault(
            row.start,
            "these groups of digits could be one row or several; put each row on a line of its own, without spaces",
        ),
        _ => Ok(grid),
    }
}
