//! The one error type: what went wrong, in which file, and where.

use std::{fmt, io};

use crate::text::printable;

/// A result whose error is retroplay's.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The class of an [`Error`], which also words its first line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The system could not read the file.
    Io,
    /// The file or member does not exist.
    NotFound,
    /// No plugin recognises the file.
    UnknownFormat,
    /// The data ends before it should.
    CutShort,
    /// The data breaks its format's rules.
    Damaged,
    /// The data is sound, but of a kind that we cannot handle.
    Unsupported,
    /// The data passes one of the [`limits`](crate::limits).
    Limit,
    /// A config or another request cannot be followed.
    Invalid,
}

/// A failure, with its file, place and cause.
///
/// ```
/// use retroplay_engine::Error;
///
/// let error = Error::damaged("tile 7 has mode 3").at(0x800).within("frame 2").in_file("A.C93");
/// assert_eq!(error.to_string(), "A.C93 is damaged\n  frame 2: tile 7 has mode 3 (offset 0x800)");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    file: Option<String>,
    offset: Option<u64>,
    cause: String,
    notes: Vec<String>,
}

impl Error {
    /// An error of any kind. `cause` is a lower-case clause with the offending values in it.
    #[cold]
    pub fn new(kind: ErrorKind, cause: impl Into<String>) -> Self {
        let cause = cause.into();
        Self(Box::new(Details { kind, file: None, offset: None, cause, notes: Vec::new() }))
    }

    /// An [`ErrorKind::Damaged`] error.
    pub fn damaged(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Damaged, cause)
    }

    /// An [`ErrorKind::CutShort`] error.
    pub fn cut_short(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::CutShort, cause)
    }

    /// An [`ErrorKind::Unsupported`] error.
    pub fn unsupported(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unsupported, cause)
    }

    /// An [`ErrorKind::NotFound`] error.
    pub fn not_found(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::NotFound, cause)
    }

    /// An [`ErrorKind::Invalid`] error.
    pub fn invalid(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Invalid, cause)
    }

    /// Gives the offset of the fault, unless the error has one already.
    #[must_use]
    pub fn at(mut self, offset: u64) -> Self {
        self.0.offset.get_or_insert(offset);
        self
    }

    /// Counts the offset from `base`: for an error out of a codec that saw only a slice.
    #[must_use]
    pub fn shifted(mut self, base: u64) -> Self {
        self.0.offset = Some(base.saturating_add(self.0.offset.unwrap_or(0)));
        self
    }

    /// Puts the part of the file, such as `frame 12`, before the cause.
    #[must_use]
    pub fn within(mut self, part: impl fmt::Display) -> Self {
        self.0.cause = format!("{part}: {}", self.0.cause);
        self
    }

    /// Names the file, unless the error names one already. The engine does this for plugins.
    #[must_use]
    pub fn in_file(mut self, file: impl Into<String>) -> Self {
        self.0.file.get_or_insert_with(|| file.into());
        self
    }

    /// Adds a line that says what still works or what to do.
    #[must_use]
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.0.notes.push(note.into());
        self
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause alone.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// Where in the file the fault lies.
    pub fn offset(&self) -> Option<u64> {
        self.0.offset
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { kind, file, offset, cause, notes } = &*self.0;
        if let Some(file) = file {
            let verdict = match kind {
                ErrorKind::Io => "cannot be read",
                ErrorKind::NotFound => "cannot be opened",
                ErrorKind::UnknownFormat => "is in no format that retroplay knows",
                ErrorKind::CutShort => "is cut short",
                ErrorKind::Damaged => "is damaged",
                ErrorKind::Unsupported => "is not supported",
                ErrorKind::Limit => "passes a limit",
                ErrorKind::Invalid => "cannot be used",
            };
            write!(f, "{} {verdict}\n  ", printable(file))?;
        }
        write!(f, "{}", printable(cause))?;
        if let Some(offset) = offset.map(|offset| format!("offset {offset:#x}"))
            && !cause.contains(&offset)
        {
            write!(f, " ({offset})")?;
        }
        notes.iter().try_for_each(|note| write!(f, "\n  {}", printable(note)))
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        error.downcast::<Self>().unwrap_or_else(|error| match error.kind() {
            io::ErrorKind::NotFound => Self::not_found("there is no such file or folder"),
            io::ErrorKind::UnexpectedEof => Self::cut_short("the data ends too soon"),
            _ => Self::new(ErrorKind::Io, error.to_string()),
        })
    }
}
