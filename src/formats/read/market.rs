//! The MatrixMarket exchange format, sparse or dense.

use super::cells::Cell;
use super::grid::{Entry, Fault, Grid, check_size, fault};
use crate::formats::Role;

/// The banner is a comment, so it is looked for in the `original`. `None` if there is none.
pub(super) fn read(original: &str, text: &str) -> Option<Result<Grid, Fault>> {
    let is_banner = |line: &str| {
        line.trim_start().get(..14).is_some_and(|start| start.eq_ignore_ascii_case("%%MatrixMarket"))
    };
    let (number, banner) = original.lines().take(100).enumerate().find(|(_, line)| is_banner(line))?;
    let start = text.split_inclusive('\n').take(number).map(str::len).sum();
    Some(parse(text, start, &banner.to_lowercase()))
}

fn parse(text: &str, start: usize, banner: &str) -> Result<Grid, Fault> {
    let (sparse, field, symmetric) = match banner.split_whitespace().skip(1).take(5).collect::<Vec<_>>()[..] {
        [
            "matrix",
            layout @ ("coordinate" | "array"),
            field @ ("integer" | "real" | "pattern" | "unsigned-integer"),
            symmetry @ ("general" | "symmetric"),
        ] => (layout == "coordinate", field, symmetry == "symmetric"),
        _ => {
            return fault(
                start,
                "only a MatrixMarket matrix that is integer, real or pattern, and general or symmetric, can be read",
            );
        }
    };
    let mut lines = text[start..].lines().filter(|line| !line.trim().is_empty());
    let mut next = |count: usize, what: &str| {
        let Some(line) = lines.next() else {
            return fault(text.trim_end().len(), format!("the text ends before {what}; is it cut short?"));
        };
        let entry = |word| {
            let cell = Cell::within(text, word);
            Ok(Entry { value: cell.number().ok_or_else(|| cell.complaint())?, offset: cell.offset })
        };
        let entries: Vec<Entry> =
            line.split_whitespace().take(count + 1).map(entry).collect::<Result<_, Fault>>()?;
        if entries.len() == count {
            Ok(entries)
        } else {
            fault(Cell::within(text, line).offset, format!("{what} needs {count} numbers on its line"))
        }
    };
    let sizes = next(2 + usize::from(sparse), "the size")?;
    let (offset, [rows, columns]) =
        (sizes[0].offset, [sizes[0], sizes[1]].map(|size| size.value.unsigned_abs()));
    check_size(offset, rows, columns)?;
    let (rows, columns) = (rows as usize, columns as usize);
    if symmetric && rows != columns {
        return fault(offset, "a symmetric matrix must be square");
    }
    let mut grid = Grid::zeros("MatrixMarket", offset, rows, columns);
    // Sparse files are how LDPC checks are exchanged.
    grid.role = (sparse && rows != columns).then_some(Role::ParityCheck);
    let mut dense = (0..columns).flat_map(|j| (if symmetric { j } else { 0 }..rows).map(move |i| (i, j)));
    let count = if sparse { sizes[2].value.unsigned_abs() } else { dense.clone().count() as u64 };
    for number in 1..=count {
        let entries = next(
            if sparse { 2 } else { 0 } + usize::from(field != "pattern" || !sparse),
            &format!("entry {number} of {count}"),
        )?;
        let index = |entry: Entry, size: usize| match usize::try_from(entry.value) {
            Ok(index @ 1..) if index <= size => Ok(index - 1),
            _ => fault(entry.offset, format!("index {} is not from 1 to {size}", entry.value)),
        };
        let (i, j) = if sparse {
            (index(entries[0], rows)?, index(entries[1], columns)?)
        } else {
            dense.next().unwrap_or_default()
        };
        if grid.rows[i][j].offset != offset {
            return fault(entries[0].offset, format!("row {}, column {} is given twice", i + 1, j + 1));
        }
        grid.rows[i][j] = if sparse && field == "pattern" {
            Entry { value: 1, ..entries[0] }
        } else {
            entries[entries.len() - 1]
        };
        if symmetric {
            grid.rows[j][i] = grid.rows[i][j];
        }
    }
    match lines.next() {
        Some(line) => fault(
            Cell::within(text, line).offset,
            format!("the size line announces {count} entries, but more follow"),
        ),
        None => Ok(grid),
    }
}
