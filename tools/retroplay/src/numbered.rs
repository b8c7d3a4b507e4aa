//! Runs of files that are numbered by frame.

use std::path::{Path, PathBuf};

use retroplay_engine::{Entry, Error, Folder, Result};

/// A name with a frame number in it, written as in `frames/%04d.png`.
pub(crate) struct Numbered {
    before: String,
    digits: usize,
    after: String,
}

impl Numbered {
    pub(crate) fn parse(path: &Path) -> Option<Self> {
        let (text, name) = (path.to_str()?, path.file_name()?.to_str()?);
        let mut marks = text.rmatch_indices('%').take(name.matches('%').count());
        marks.find_map(|(at, _)| {
            let (digits, after) = text[at + 1..].split_once('d')?;
            // In My%20dog.gif the %20 is a space, not a width.
            if digits.len() > 1 && !digits.starts_with('0') {
                return None;
            }
            let digits = if digits.is_empty() { 0 } else { digits.parse::<u8>().ok()?.into() };
            Some(Self { before: text[..at].into(), digits, after: after.into() })
        })
    }

    /// The files of this name, in order. A gap in their numbers is an error.
    pub(crate) fn existing(&self) -> Result<Vec<PathBuf>> {
        let first = self.path(0);
        let folder = first.parent().unwrap_or(Path::new(""));
        let number_of = |entry: &Entry| {
            let start = self.before.rfind(std::path::is_separator).map_or(0, |at| at + 1);
            let digits =
                entry.name().strip_prefix(&self.before[start..])?.strip_suffix(&self.after)?;
            digits.parse().ok().filter(|&number| self.path(number).ends_with(entry.name()))
        };
        let mut numbers: Vec<u64> =
            Folder::on_disk(folder).entries()?.iter().filter_map(number_of).collect();
        numbers.sort_unstable();
        match numbers.windows(2).find(|pair| pair[0] + 1 != pair[1]) {
            Some(pair) => Err(Error::not_found(format!(
                "{} is missing from the run",
                self.path(pair[0] + 1).display()
            ))),
            None if numbers.is_empty() => Err(Error::not_found("no file has a name of that form")),
            None => Ok(numbers.into_iter().map(|number| self.path(number)).collect()),
        }
    }

    pub(crate) fn path(&self, number: u64) -> PathBuf {
        format!("{}{number:0digits$}{}", self.before, self.after, digits = self.digits).into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_file_name_holds_the_number() {
        let third = |text: &str| Numbered::parse(Path::new(text)).map(|name| name.path(3));
        assert_eq!(third("50%d/f%04d.png"), Some("50%d/f0003.png".into()));
        assert_eq!(third("%d.png"), Some("3.png".into()));
        assert_eq!(third("50%d/100% sand.png"), None);
        assert_eq!(third("My%20dog.gif"), None);
    }
}
