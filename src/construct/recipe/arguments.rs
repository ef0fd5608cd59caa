//! The arguments of one call, taken in order, each checked for its type.

use std::collections::VecDeque;

use super::{Function, Loaded, Loader, RecipeError, Reference};
use crate::code::{Subject, Systematic};
use crate::construct::{Built, check_length};
use crate::gf2::{Matrix, Ring, Word};

#[derive(Clone, Debug)]
pub(super) enum Value {
    Number(usize),
    Numbers(Vec<usize>),
    Text(String),
    /// Rows that span a code.
    Code(Matrix),
    /// A matrix that is not yet a code, such as a graph.
    Matrix(Matrix),
    /// Serves as either of the two above.
    Loaded(Loaded),
}

impl Value {
    fn mismatch<T>(&self, wanted: &str) -> Built<T> {
        let found = match self {
            Self::Number(_) => "a number",
            Self::Numbers(_) => "a list of numbers",
            Self::Text(_) => "a text",
            Self::Code(_) | Self::Loaded(_) => "a code",
            Self::Matrix(_) => "a bare matrix, which srg, drt or systematic would turn into one",
        };
        Err(format!("expected {wanted}, but found {found}"))
    }

    pub(super) fn into_code(self) -> Built<Matrix> {
        match self {
            Self::Code(rows) | Self::Loaded(Loaded { generator: rows, .. }) => {
                Ok(Subject::spanned_by(&rows).generator().unwrap_or(rows))
            }
            other => other.mismatch("a code"),
        }
    }
}

pub(super) struct Arguments<'a> {
    function: &'static Function,
    call_position: usize,
    /// Where the argument taken last starts. Errors point there.
    position: usize,
    values: VecDeque<(usize, Value)>,
    loader: Loader<'a>,
    notes: &'a mut Vec<String>,
}

impl<'a> Arguments<'a> {
    pub(super) fn new(
        function: &'static Function,
        position: usize,
        values: Vec<(usize, Value)>,
        loader: Loader<'a>,
        notes: &'a mut Vec<String>,
    ) -> Self {
        Self { function, call_position: position, position, values: values.into(), loader, notes }
    }

    pub(super) fn call(mut self) -> Result<Value, RecipeError> {
        let name = self.function.name();
        let value = (self.function.build)(&mut self).and_then(|value| match self.values.front() {
            None => Ok(value),
            Some(&(position, _)) => {
                self.position = position;
                Err(format!("too many arguments for {}", self.function.signature))
            }
        });
        value.map_err(|reason| RecipeError { position: self.position, reason: format!("{name}: {reason}") })
    }

    pub(super) fn note(&mut self, note: String) {
        self.notes.push(note);
    }

    pub(super) fn file(&mut self) -> Built<Loaded> {
        let path = self.text()?;
        (self.loader)(Reference::File(&path))
    }

    fn next(&mut self) -> Built<Value> {
        let (position, value) = self.values.pop_front().unzip();
        self.position = position.unwrap_or(self.call_position);
        value.ok_or_else(|| format!("too few arguments for {}", self.function.signature))
    }

    pub(super) fn optional<T>(&mut self, take: impl FnOnce(&mut Self) -> Built<T>) -> Built<Option<T>> {
        (!self.values.is_empty()).then(|| take(self)).transpose()
    }

    /// All remaining arguments, of which there must be at least one.
    pub(super) fn rest<T>(&mut self, mut take: impl FnMut(&mut Self) -> Built<T>) -> Built<Vec<T>> {
        (0..self.values.len().max(1)).map(|_| take(self)).collect()
    }

    pub(super) fn number(&mut self) -> Built<usize> {
        match self.next()? {
            Value::Number(number) => Ok(number),
            other => other.mismatch("a number"),
        }
    }

    pub(super) fn number_in(&mut self, range: std::ops::RangeInclusive<usize>) -> Built<usize> {
        let number = self.number()?;
        if range.contains(&number) {
            Ok(number)
        } else {
            Err(format!("{number} is not from {} to {}", range.start(), range.end()))
        }
    }

    pub(super) fn symbol(&mut self, ring: Ring) -> Built<u8> {
        Ok(self.number_in(0..=usize::from(ring.size()) - 1)? as u8)
    }

    pub(super) fn numbers(&mut self) -> Built<Vec<usize>> {
        match self.next()? {
            Value::Number(number) => Ok(vec![number]),
            Value::Numbers(numbers) => Ok(numbers),
            other => other.mismatch("a number, a range or a list"),
        }
    }

    /// The remaining arguments as distinct numbers among the `count` from `first` on, less `first`.
    pub(super) fn distinct(&mut self, what: &str, first: usize, count: usize) -> Built<Vec<usize>> {
        let mut seen = Vec::new();
        self.rest(|arguments| {
            arguments.numbers()?.into_iter().try_for_each(|number| {
                match number.checked_sub(first).filter(|&index| index < count) {
                    None => Err(format!(
                        "{what} {number} is not from {first} to {}",
                        (first + count).saturating_sub(1)
                    )),
                    Some(index) if seen.contains(&index) => Err(format!("{what} {number} is given twice")),
                    Some(index) => {
                        seen.push(index);
                        Ok(())
                    }
                }
            })
        })?;
        Ok(seen)
    }

    fn text(&mut self) -> Built<String> {
        match self.next()? {
            Value::Text(text) => Ok(text),
            other => other.mismatch(
                "a text in quotes, such as \"00111\" (a shell needs the whole recipe in single quotes)",
            ),
        }
    }

    /// A quoted row of digits, and its length.
    pub(super) fn row(&mut self, ring: Ring) -> Built<(Word, usize)> {
        let digits: Vec<char> = self.text()?.chars().filter(|c| !c.is_whitespace()).collect();
        check_length(ring, digits.len())?;
        let symbol = |c: &char| {
            c.to_digit(ring.size().into())
                .map(|digit| digit as u8)
                .ok_or_else(|| format!("{c:?} is not a digit from 0 to {}", ring.size() - 1))
        };
        Ok((ring.pack(digits.iter().map(symbol).collect::<Built<Vec<u8>>>()?), digits.len()))
    }

    pub(super) fn row_of_length(&mut self, ring: Ring, length: usize) -> Built<Word> {
        let (row, found) = self.row(ring)?;
        if found == length {
            Ok(row)
        } else {
            Err(format!("this row has {found} digits, but needs {length}"))
        }
    }

    /// The remaining arguments: quoted rows of one length, or one matrix.
    pub(super) fn matrix(&mut self, ring: Ring) -> Built<Matrix> {
        if !matches!(self.values.front(), Some((_, Value::Text(_)))) {
            let matrix = match self.next()? {
                Value::Matrix(matrix) => matrix,
                Value::Loaded(Loaded { generator, written }) => written.unwrap_or(generator),
                other => return other.mismatch("a matrix or quoted rows"),
            };
            let entries_fit = matrix.ring() <= ring;
            check_length(ring, matrix.width())?;
            let converted =
                || Matrix::from_fn(ring, matrix.height(), matrix.width(), |i, j| matrix.get(i, j));
            return entries_fit
                .then(converted)
                .ok_or_else(|| "expected a binary matrix, but this is over Z4".to_owned());
        }
        let (first, width) = self.row(ring)?;
        let others =
            self.optional(|arguments| arguments.rest(|arguments| arguments.row_of_length(ring, width)))?;
        Ok(Matrix::new(ring, width, [vec![first], others.unwrap_or_default()].concat()))
    }

    pub(super) fn code(&mut self) -> Built<Matrix> {
        self.next()?.into_code()
    }

    pub(super) fn binary_code(&mut self) -> Built<Matrix> {
        Some(self.code()?)
            .filter(|code| code.ring() == Ring::Binary)
            .ok_or_else(|| "expected a binary code, but this is over Z4".to_owned())
    }

    /// A CIS code, as (I|A) with A invertible.
    pub(super) fn cis_code(&mut self) -> Built<Systematic> {
        let subject = Subject::spanned_by(&self.code()?);
        let split = subject.free_generator().and_then(|generator| Systematic::invertible(&generator));
        split.map(|(code, _)| code).ok_or_else(|| format!("this {} code is not CIS", subject.parameters()))
    }
}
