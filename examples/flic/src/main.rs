//! retroplay with one more format.

fn main() -> std::process::ExitCode {
    let mut registry = retroplay::registry();
    retroplay_flic::register(&mut registry);
    retroplay::main(registry)
}
