//! The `retroplay` program from outside: the command line, the corpus, and a real window.

mod archives;
mod commands;
mod corpus;
mod damage;
#[cfg(target_os = "linux")]
mod desktop;
mod encode;
mod export;
mod harness;
mod manual;
mod samples;
mod scenes;
