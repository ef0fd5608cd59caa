//! A function in Python, on integers.

use super::hex_lines;
use crate::mask::Function;
use crate::mask::circuit::Circuit;

pub(super) fn function(name: &str, function: &Function) -> String {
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
            let definitions = circuit
                .definitions(|bit| format!("x >> {bit} & 1"))
                .map(|(signal, value)| format!("    {signal} = {value}\n"));
            let outputs = circuit.placed_outputs().map(|(bit, gate)| format!("    y |= ({gate}) << {bit}\n"));
            format!(
                "def {name}(x):\n{}    y = 0\n{}    return y\n\n",
                definitions.collect::<String>(),
                outputs.collect::<String>()
            )
        }
    }
}
