//! Telling the user: results on standard output, all else on standard error.

use std::{
    io::{self, Write},
    process::ExitCode,
    sync::atomic::{AtomicBool, Ordering},
};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use retroplay_engine::{Error, show::scene::Notice, text::printable};

/// Set once any input has been reported as bad, so that the program ends with status 1.
static FAULTED: AtomicBool = AtomicBool::new(false);

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

/// Why a command stopped early.
#[derive(Debug)]
pub(crate) enum Failure {
    /// Bad or missing input, or a place that cannot be written.
    Input(Error),
    /// A command line that makes no sense.
    Usage(String),
    /// Writing failed. [`Failure::writing`] says where.
    Write(io::Error),
    /// Ctrl-C, or a request to terminate.
    Interrupted,
    /// What went wrong has been reported already.
    Reported,
}

impl Failure {
    pub(crate) fn input(cause: impl Into<String>) -> Self {
        Self::Input(Error::invalid(cause))
    }

    /// Names the file that was being written, if that is what failed.
    pub(crate) fn writing(self, path: &std::path::Path) -> Self {
        match self {
            Self::Write(error) => Self::input(format!("cannot write {}: {error}", path.display())),
            other => other,
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Write(error)
    }
}

/// Writes a message. With nobody listening there is nothing more to be done.
pub(crate) fn say(message: impl std::fmt::Display) {
    _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}

/// An error on one line, for the window.
pub(crate) fn one_line(error: &Error) -> String {
    error.to_string().replace("\n ", ":")
}

pub(crate) fn warn(message: &str) {
    say(format_args!("note: {}", printable(message)));
}

/// Reports bad input that the program goes on past.
pub(crate) fn fault(error: &Error) {
    FAULTED.store(true, Ordering::Relaxed);
    say(format_args!("error: {error}"));
}

pub(crate) fn notice(notice: &Notice) {
    match notice {
        Notice::Fault(error) => fault(error),
        Notice::Warning(message) => warn(message),
    }
}

/// Standard output, buffered. Flush it to learn whether it was written.
pub(crate) fn results() -> impl Write {
    io::BufWriter::new(io::stdout())
}

/// A progress bar that shows on a terminal only, and clears itself.
pub(crate) fn progress(what: &'static str, total: Option<u64>) -> ProgressBar {
    let (bar, template) = match total {
        Some(total) => (ProgressBar::new(total), "{msg} {wide_bar} {pos}/{len} {eta}"),
        None => (ProgressBar::no_length(), "{msg} {spinner} {pos}"),
    };
    let style = ProgressStyle::with_template(template).expect("the templates are valid");
    bar.with_style(style).with_message(what).with_finish(ProgressFinish::AndClear)
}

/// Reports how a command ended, and gives the exit status.
pub(crate) fn conclude(outcome: Outcome) -> ExitCode {
    match outcome {
        Ok(()) => {}
        // Whoever was reading, such as `head`, has seen enough.
        Err(Failure::Write(error)) if error.kind() == io::ErrorKind::BrokenPipe => {}
        Err(Failure::Write(error)) => fault(&Error::invalid(format!("cannot write: {error}"))),
        Err(Failure::Input(error)) => fault(&error),
        Err(Failure::Reported) => return ExitCode::FAILURE,
        Err(Failure::Usage(message)) => {
            say(format_args!(
                "error: {}\n\nFor more information, try '--help'.",
                printable(&message)
            ));
            return ExitCode::from(2);
        }
        Err(Failure::Interrupted) => {
            say("interrupted; no unfinished file was kept");
            return ExitCode::from(130);
        }
    }
    ExitCode::from(u8::from(FAULTED.load(Ordering::Relaxed)))
}
