//! A function in Python, on integers.

use super::hex_lines;
use crate::mask::Function;
use crate::mask::circuit::{Circuit, Signal};

pub(super) fn function(name: &str, function: &Function) -> String {
    let bits = function.bits();
    match function {
        Function::Table(table) => {
            let constant = name.to_uppercase();
            format!(
                "{constant} = [\n{}]\n\n\ndef {name}(x):\n    return {constant}[x]\n\n",
                hex_lines(table, "    ")
            )
        }
        Function::Matrix(code) => {
            let circuit = Circuit::of(code);
            let inputs = (0..bits)
                .map(|index| format!("    {} = x >> {} & 1\n", Signal::Input(index), bits - 1 - index));
            let wires = circuit
                .wires
                .iter()
                .enumerate()
                .map(|(index, gate)| format!("    {} = {gate}\n", Signal::Wire(index)));
            let outputs = circuit
                .outputs
                .iter()
                .enumerate()
                .map(|(index, gate)| format!("    y |= ({gate}) << {}\n", bits - 1 - index));
            format!(
                "def {name}(x):\n{}    y = 0\n{}    return y\n\n",
                inputs.chain(wires).collect::<String>(),
                outputs.collect::<String>()
            )
        }
    }
}
