//! A function as a combinational Verilog-2001 module.

use crate::mask::Function;
use crate::mask::circuit::Circuit;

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
            let definitions = circuit
                .definitions(|bit| format!("x[{bit}]"))
                .map(|(signal, value)| format!("  wire {signal} = {value};\n"));
            let outputs =
                circuit.placed_outputs().map(|(bit, gate)| format!("  assign y[{bit}] = {gate};\n"));
            ("wire", definitions.chain(outputs).collect())
        }
    };
    format!("module {name} (input wire [{top}:0] x, output {kind} [{top}:0] y);\n{body}endmodule\n")
}
