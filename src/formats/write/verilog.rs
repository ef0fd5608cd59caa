//! A function as a combinational Verilog-2001 module.

use crate::mask::Function;
use crate::mask::circuit::{Circuit, Signal};

pub(super) fn module(name: &str, function: &Function) -> String {
    let (bits, top) = (function.bits(), function.bits() - 1);
    let (kind, body) = match function {
        Function::Table(table) => {
            let cases: String = table
                .values()
                .iter()
                .enumerate()
                .map(|(x, y)| format!("      {bits}'h{x:x}: y = {bits}'h{y:x};\n"))
                .collect();
            ("reg", format!("  always @* begin\n    case (x)\n{cases}    endcase\n  end\n"))
        }
        Function::Matrix(code) => {
            let circuit = Circuit::of(code);
            let inputs =
                (0..bits).map(|index| format!("  wire {} = x[{}];\n", Signal::Input(index), top - index));
            let wires = circuit
                .wires
                .iter()
                .enumerate()
                .map(|(index, gate)| format!("  wire {} = {gate};\n", Signal::Wire(index)));
            let outputs = circuit
                .outputs
                .iter()
                .enumerate()
                .map(|(index, gate)| format!("  assign y[{}] = {gate};\n", top - index));
            ("wire", inputs.chain(wires).chain(outputs).collect())
        }
    };
    format!("module {name} (input wire [{top}:0] x, output {kind} [{top}:0] y);\n{body}endmodule\n")
}
