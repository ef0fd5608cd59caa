//! A function in C99. Gates become straight-line code with no branch or lookup.

use super::hex_lines;
use crate::mask::Function;
use crate::mask::circuit::Circuit;

pub(super) fn function(name: &str, function: &Function) -> String {
    let bits = function.bits();
    let word = format!("uint{}_t", bits.next_power_of_two().max(8));
    match function {
        Function::Table(table) => format!(
            "{word} {name}({word} x)\n{{\n    static const {word} table[{size}] = {{\n{}    }};\n    return table[x & {:#x}];\n}}\n",
            hex_lines(table, "        "),
            table.values().len() - 1,
            size = table.values().len()
        ),
        Function::Matrix(code) if bits <= 64 => {
            let body = gates(
                &Circuit::of(code),
                |bit| format!("(unsigned)(x >> {bit}) & 1u"),
                |bit, value| format!("y |= ({word})(({word})({value}) << {bit})"),
            );
            format!("{word} {name}({word} x)\n{{\n    {word} y = 0;\n{body}    return y;\n}}\n")
        }
        Function::Matrix(code) => {
            let bytes = bits.div_ceil(8);
            let byte = |bit: usize| bytes - 1 - bit / 8;
            let body = gates(
                &Circuit::of(code),
                |bit| format!("(unsigned)(x[{}] >> {}) & 1u", byte(bit), bit % 8),
                |bit, value| format!("out[{}] |= (uint8_t)(({value}) << {})", byte(bit), bit % 8),
            );
            format!(
                "/* x and y are big-endian numbers, and may be the same array. */\nvoid {name}(const uint8_t x[{bytes}], uint8_t y[{bytes}])\n{{\n    uint8_t out[{bytes}] = {{0}};\n{body}    for (int i = 0; i < {bytes}; i++) y[i] = out[i];\n}}\n"
            )
        }
    }
}

/// `load` and `store` take a bit's place, counted from the least significant.
fn gates(
    circuit: &Circuit,
    load: impl Fn(usize) -> String,
    store: impl Fn(usize, String) -> String,
) -> String {
    let definitions =
        circuit.definitions(load).map(|(signal, value)| format!("const unsigned {signal} = {value}"));
    let outputs = circuit.placed_outputs().map(|(bit, gate)| store(bit, gate.to_string()));
    definitions.chain(outputs).map(|statement| format!("    {statement};\n")).collect()
}
