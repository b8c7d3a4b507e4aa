//! The retroplay program, as a library, so that a format from outside can join it:
//!
//! ```no_run
//! # mod my_format { pub fn register(_: &mut retroplay::Registry) {} }
//! fn main() -> std::process::ExitCode {
//!     let mut registry = retroplay::registry();
//!     my_format::register(&mut registry);
//!     retroplay::main(registry)
//! }
//! ```

mod app;
mod browser;
mod cli;
mod commands;
mod debugger;
mod describe;
mod desktop;
mod export;
mod numbered;
mod output;
mod paint;
mod report;
mod selection;
mod shows;
mod typed;

use std::process::ExitCode;

use clap::Parser;
pub use retroplay_engine::Registry;

/// The built-in formats.
pub fn registry() -> Registry {
    let mut registry = Registry::new();
    retroplay_c93::register(&mut registry);
    retroplay_robot::register(&mut registry);
    retroplay_sci::register(&mut registry);
    retroplay_cine::register(&mut registry);
    retroplay_megatech::register(&mut registry);
    retroplay_voc::register(&mut registry);
    retroplay_common::register(&mut registry);
    registry
}

/// Runs the command line with these formats. The status is 0 on success, 1 for bad or missing
/// input and 2 for wrong usage.
pub fn main(registry: Registry) -> ExitCode {
    report::conclude(commands::run(cli::Cli::parse(), registry))
}
