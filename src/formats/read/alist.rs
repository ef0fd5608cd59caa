//! MacKay's alist format for sparse parity-check matrices.
//!
//! It holds the numbers of columns and rows, their greatest weights, each one's weight, and then
//! the positions of the ones: by column, and again by row. Zeros are padding.

use super::cells::Cell;
use super::grid::{Fault, Grid, check_size, fault};
use crate::formats::Role;

/// `None` if the text is not in this format.
pub(super) fn read(text: &str) -> Option<Result<Grid, Fault>> {
    let numeric = |line: &&str| {
        !line.trim().is_empty()
            && line.bytes().all(|byte| byte.is_ascii_digit() || byte.is_ascii_whitespace())
    };
    let start = Cell::within(text, text.lines().take(100).find(numeric)?).offset;
    let mut lines = text[start..].lines().filter(|line| !line.trim().is_empty());
    let mut next_line = || -> Vec<&str> {
        lines.next().filter(numeric).map_or_else(Vec::new, |line| line.split_whitespace().take(3).collect())
    };
    let (sizes, most, weights) = (next_line(), next_line(), next_line());
    let number = |word: &str| word.parse::<u64>().ok().filter(|_| word == "0" || !word.starts_with('0'));
    let (&[columns, rows], &[column_most, row_most]) = (&sizes[..], &most[..]) else { return None };
    let (columns, rows) = (number(columns)?, number(rows)?);
    if number(column_most)? > rows || number(row_most)? > columns {
        return None;
    }
    // A tiny alist starts like a matrix of two columns, and is known only by parsing whole.
    let parsed = parse(text, start);
    (parsed.is_ok() || (weights.len() > 2 && columns > 2)).then_some(parsed)
}

struct Numbers<'a> {
    text: &'a str,
    words: std::str::SplitWhitespace<'a>,
}

impl Numbers<'_> {
    fn next(&mut self, what: &str) -> Result<(usize, usize), Fault> {
        let Some(word) = self.words.next() else {
            return fault(
                self.text.trim_end().len(),
                format!("the alist ends before {what}; is it cut short?"),
            );
        };
        let cell = Cell::within(self.text, word);
        Ok((word.parse().map_err(|_| cell.complaint())?, cell.offset))
    }

    /// The next number that is not padding, less 1.
    fn position(&mut self, count: usize, what: &str) -> Result<(usize, usize), Fault> {
        loop {
            match self.next(what)? {
                (0, _) => {}
                (position, offset) if position <= count => return Ok((position - 1, offset)),
                (position, offset) => {
                    return fault(offset, format!("position {position} in {what} is not from 1 to {count}"));
                }
            }
        }
    }
}

fn parse(text: &str, start: usize) -> Result<Grid, Fault> {
    let mut numbers = Numbers { text, words: text[start..].split_whitespace() };
    let mut take = |count: usize, what| {
        (0..count).map(|_| Ok(numbers.next(what)?.0)).collect::<Result<Vec<usize>, Fault>>()
    };
    let sizes = take(4, "its sizes")?;
    let (columns, rows) = (sizes[0], sizes[1]);
    check_size(start, rows as u64, columns as u64)?;
    let (column_weights, row_weights) =
        (take(columns, "the column weights")?, take(rows, "the row weights")?);
    let mut grid = Grid { role: Some(Role::ParityCheck), ..Grid::zeros("alist", start, rows, columns) };
    for (column, &weight) in column_weights.iter().enumerate() {
        let what = format!("the list for column {}", column + 1);
        for _ in 0..weight {
            let (row, offset) = numbers.position(rows, &what)?;
            if std::mem::replace(&mut grid.rows[row][column].value, 1) == 1 {
                return fault(offset, format!("row {} stands twice in {what}", row + 1));
            }
        }
    }
    for (row, &weight) in row_weights.iter().enumerate() {
        let what = format!("the list for row {}", row + 1);
        let (mut unlisted, mut offset): (Vec<bool>, _) =
            (grid.rows[row].iter().map(|entry| entry.value == 1).collect(), start);
        for _ in 0..weight {
            let column;
            (column, offset) = numbers.position(columns, &what)?;
            if !std::mem::take(&mut unlisted[column]) {
                return fault(
                    offset,
                    format!("{what} has column {}, which the lists by column do not agree with", column + 1),
                );
            }
        }
        if unlisted.contains(&true) {
            return fault(offset, format!("{what} lacks a column that the lists by column give it"));
        }
    }
    match numbers
        .words
        .find(|word| *word != "0")
        .filter(|word| word.starts_with(|c: char| c.is_ascii_digit()))
    {
        Some(word) => {
            fault(Cell::within(text, word).offset, "the alist is complete, but more numbers follow")
        }
        None => Ok(grid),
    }
}
