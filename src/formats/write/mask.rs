//! The functions of a mask, as tables or as source code.

use super::{c, hex_lines, python, verilog};
use crate::analysis::distance::Bounds;
use crate::code::Table;
use crate::mask::circuit::Circuit;
use crate::mask::{Function, Mask, Wiring};
use crate::text::{counted, excerpt};

/// A language for [`Mask::write`](crate::Mask::write).
///
/// ```
/// # use cis_explorer::*;
/// assert!(Mask::best(4, &Control::new())?.write(MaskFormat::Verilog).contains("module cis_mask "));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MaskFormat {
    /// Values in hex, and formulas.
    Table,
    /// C99.
    C,
    /// Verilog-2001.
    Verilog,
    /// Python 3.
    Python,
}

impl MaskFormat {
    pub(crate) const ALL: [Self; 4] = [Self::Table, Self::C, Self::Verilog, Self::Python];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Table => "table",
            Self::C => "c",
            Self::Verilog => "verilog",
            Self::Python => "python",
        }
    }
}

/// Users' text as printable ASCII in quotes, which cannot end, open or continue a comment.
fn quoted(name: &str) -> String {
    let name: String = excerpt(name, 200).chars().flat_map(char::escape_default).collect();
    format!("\"{}\"", name.replace("*/", "* /").replace("/*", "/ *").replace("??", "? ?"))
}

/// A mask with all that is written of it.
#[derive(Clone, Copy)]
pub(crate) struct Design<'a> {
    pub mask: &'a Mask,
    pub wiring: &'a Wiring,
    pub name: &'a str,
    pub order: Bounds,
    /// More lines for the comment. They hold no text of the user's.
    pub remarks: &'a [String],
}

/// One direction of one map.
struct Part<'a> {
    identifier: String,
    title: String,
    function: &'a Function,
    circuit: Option<&'a Circuit>,
}

impl Design<'_> {
    /// With one map, it has no number.
    fn title(&self, index: usize) -> String {
        if self.mask.shares() == 2 { "F".to_owned() } else { format!("F{}", index + 1) }
    }

    fn parts(&self) -> Vec<Part<'_>> {
        let mut parts = Vec::new();
        for (index, map) in self.mask.maps.iter().enumerate() {
            let identifier = if self.mask.shares() == 2 {
                "cis_mask".to_owned()
            } else {
                format!("cis_mask_{}", index + 1)
            };
            let (title, circuit) =
                (self.title(index), |direction: usize| self.wiring.0.get(index).map(|both| &both[direction]));
            let inverse = Part {
                identifier: format!("{identifier}_inverse"),
                title: format!("Inverse of {title}"),
                function: &map.inverse,
                circuit: circuit(1),
            };
            parts.extend([Part { identifier, title, function: &map.forward, circuit: circuit(0) }, inverse]);
        }
        parts
    }

    fn header(&self) -> Vec<String> {
        let (bits, shares, Bounds { lower, upper }) =
            (counted(self.mask.bits(), "bit"), self.mask.shares(), self.order);
        let (what, figure) = match shares {
            2 => (
                format!(
                    "Masking function F on {bits} ({}), and its inverse.",
                    self.mask.first().forward.kind()
                ),
                "GCI order",
            ),
            _ => (
                format!("Linear mask on {shares} shares of {bits}: z ^ m1 ^ m2 ^ ..., F1(m1), F2(m2), ..."),
                "Order",
            ),
        };
        let strength = match self.order.exact() {
            Some(order) => {
                format!("{figure} {order}, proven: it resists attacks of order up to {}.", order - 1)
            }
            None => format!("{figure} at least {lower}, proven, and at most {upper}."),
        };
        // Python would obey an encoding that is named in the first two lines.
        let lines = [
            what,
            strength,
            format!("Source: {}", quoted(self.name)),
            "Bit order: coordinate 1 is the most significant bit.".to_owned(),
        ];
        let costs = self.costs().into_iter().map(|costs| format!("Gates: {costs}"));
        let model = "The order holds where the stored bits leak independently; inner wires are not covered."
            .to_owned();
        lines.into_iter().chain(costs).chain(self.remarks.iter().cloned()).chain([model]).collect()
    }

    /// The comment at the top, and then the functions.
    pub(crate) fn written(&self, format: MaskFormat) -> [String; 2] {
        let comment =
            |marker: &str| self.header().iter().map(|line| format!("{marker} {line}\n")).collect::<String>();
        let all = |write: fn(&str, &Function, &Circuit) -> String, sharing: fn(&Mask) -> String| {
            let functions = self.parts().into_iter().map(|part| {
                write(&part.identifier, part.function, part.circuit.unwrap_or(&Circuit::default()))
            });
            functions
                .chain((self.mask.shares() > 2).then(|| sharing(self.mask)))
                .collect::<Vec<_>>()
                .join("\n")
        };
        match format {
            MaskFormat::Table => [comment("#"), format!("\n{}", self.listings(|table| hex_lines(table, "")))],
            MaskFormat::C => [
                format!("/*\n{} */\n", comment(" *")),
                format!("\n#include <stdint.h>\n\n{}", all(c::function, c::sharing)),
            ],
            MaskFormat::Verilog => [comment("//"), format!("\n{}", all(verilog::module, verilog::sharing))],
            MaskFormat::Python => {
                [comment("#"), format!("\n\n{}\n", all(python::function, python::sharing).trim_end())]
            }
        }
    }

    /// The gates of each map, unless it is known only by its values.
    pub(crate) fn costs(&self) -> Vec<String> {
        let line = |(index, [forward, inverse]): (usize, &[Circuit; 2])| {
            format!("{} has {}; its inverse has {}.", self.title(index), forward.cost(), inverse.cost())
        };
        self.wiring.0.iter().enumerate().map(line).collect()
    }

    /// Every function as values and as formulas.
    pub(crate) fn listings(&self, values: fn(&Table) -> String) -> String {
        let listing = |Part { title, function, circuit, .. }: Part| {
            let table = function.table().map(|table| format!("{title}:\n{}", values(&table)));
            table.into_iter().chain(
                circuit.map(|circuit| format!("{title}, as formulas:\n{}\n", circuit.formulas().join("\n"))),
            )
        };
        self.parts().into_iter().flat_map(listing).collect::<Vec<_>>().join("\n")
    }
}
