//! The `retroplay` program.

fn main() -> std::process::ExitCode {
    retroplay::main(retroplay::registry())
}
