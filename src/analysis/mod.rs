pub(crate) mod combinatorics;
pub(crate) mod distance;
pub(crate) mod enumerate;
pub(crate) mod meter;
pub(crate) mod symmetry;
pub(crate) mod tuning;
