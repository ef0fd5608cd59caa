//! The `cis` program.

fn main() -> std::process::ExitCode {
    cis_explorer::run_command_line()
}
