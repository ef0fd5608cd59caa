//! Codes, and why numbers make none.

use crate::code::{MAX_TABLE_BITS, Parameters, StoredMatrixError, TableError};
use crate::gf2::RowsError;

words! {
    RowsError {
        Self::Empty => "a code needs at least one row and one column";
        Self::TooWide { width, ring } => "length {width} is past the limit of {}{}", ring.max_length(), super::over(*ring);
        Self::Uneven { row, length, width } => "row {row} (counting from 0) has length {length}, but the first has {width}";
        Self::NoSymbol { row, column, ring } =>
            "the entry in row {row}, column {column} (counting from 0) is not from 0 to {}", ring.size() - 1;
    }
    Parameters {
        Self { length, dimension, linear: true } => "[{length},{dimension}]";
        Self { length, dimension, linear: false } => "({length}, 2^{dimension})";
    }
    StoredMatrixError {
        Self::RowCount { rows, limit } => "A has {rows} rows, and the limit is from 1 to {limit}";
        Self::BadRow { row, width, ring } => "row {} of A must be {width} digits from 0 to {}", row + 1, ring.size() - 1;
    }
    TableError {
        Self::TooLarge(count) =>
            "a table of {count} entries is past the limit of {MAX_TABLE_BITS} bits ({} entries)", 1 << MAX_TABLE_BITS;
        Self::WrongSize { count } => "a table has 2, 4, 8, … entries, but this one has {count}: {}", nearest_size(*count);
        Self::OutOfRange { index, value, count } =>
            "entry {index} (counting from 0) is {value} = {value:#x}, but a table of {count} entries holds values below {count}";
    }
}

fn nearest_size(count: usize) -> String {
    let above = count.next_power_of_two().max(2);
    if count > 1 && count - above / 2 < above - count {
        format!("entry {0} (counting from 0) and any after it are too many for {0}", above / 2)
    } else {
        format!("entry {count} (counting from 0) is the first that is missing from {above}")
    }
}
