//! The disc that a sheet describes.

use std::sync::Arc;

use retroplay_engine::{
    Archive, Error, Facts, Format, Member, ReadAt, Result, Source, text::grouped,
};

use super::{
    files,
    sheet::{File, Sheet, Track},
};
use crate::{bytes::Joined, iso::Volume, wav};

/// The files of the first data track, and then every other track as a file.
pub(super) struct Disc {
    volume: Option<Volume>,
    members: Vec<Member>,
    /// The bytes of the members that follow the volume's.
    tracks: Vec<Result<Source>>,
    /// The names of the files that the sheet leads to.
    files: Vec<String>,
    facts: Facts,
    faults: Vec<Error>,
}

impl Disc {
    pub(super) fn open(source: &Source, sheet: &Sheet) -> Result<Self> {
        let files: Vec<_> = sheet.files.iter().map(|file| files::find(source, file)).collect();
        let (mut volume, mut members, mut tracks) = (None, Vec::new(), Vec::new());
        let mut faults = Vec::new();
        let data_track = sheet.tracks.iter().position(|track| !track.is_audio());
        for (at, track) in sheet.tracks.iter().enumerate() {
            let next = sheet.tracks.get(at + 1).map(|next| next.first);
            let end = next.filter(|next| next.file == track.start.file).map(|next| next.offset);
            let (file, found) = (&sheet.files[track.start.file], &files[track.start.file]);
            if Some(at) == data_track {
                let image = found.clone()?;
                let in_image = |error: Error| error.in_file(image.path());
                match cut_out(&image, track, end)
                    .and_then(|data| Volume::open(&data).map_err(in_image))
                {
                    Ok(opened) => {
                        faults.extend(opened.faults().into_iter().map(in_image));
                        volume = Some(opened);
                    }
                    Err(fault) => faults.push(fault),
                }
            } else {
                let bytes = found.clone().and_then(|found| track_bytes(&found, file, track, end));
                faults.extend(bytes.clone().err().filter(|fault| !faults.contains(fault)));
                members.push(track_member(file, track));
                tracks.push(bytes);
            }
        }
        if volume.is_none() && tracks.iter().all(Result::is_err) {
            return Err(faults.remove(0));
        }
        let members = [volume.as_ref().map_or(&[][..], Volume::members), &members].concat();
        let list = |track: &Track| {
            format!("{:02} {} in {}", track.number, track.mode, sheet.files[track.start.file].name)
        };
        let facts = volume.as_ref().map(Volume::facts).unwrap_or_default();
        let facts = facts.with("tracks", sheet.tracks.iter().map(list).collect::<Vec<_>>());
        let files = files.iter().flatten().map(|file| file.name().into()).collect();
        Ok(Self { volume, members, tracks, files, facts, faults })
    }

    /// The track that a member is, unless it is one of the volume's files.
    fn track(&self, index: usize) -> Option<&Result<Source>> {
        self.tracks.get(index.checked_sub(self.members.len() - self.tracks.len())?)
    }

    fn volume(&self) -> &Volume {
        self.volume.as_ref().expect("members that are no tracks come from the volume")
    }
}

impl Archive for Disc {
    fn members(&self) -> &[Member] {
        &self.members
    }

    fn read(&self, index: usize) -> Result<Arc<dyn ReadAt>> {
        match self.track(index) {
            Some(track) => Ok(Arc::new(track.clone()?)),
            None => self.volume().read(index),
        }
    }

    fn describe(&self, index: usize) -> Result<Facts> {
        match self.track(index) {
            Some(track) => {
                Ok(Facts::new().with("size", track.clone()?.size()).with("kind", "track"))
            }
            None => self.volume().describe(index),
        }
    }

    fn facts(&self) -> Facts {
        self.facts.clone()
    }

    fn faults(&self) -> Vec<Error> {
        self.faults.clone()
    }

    fn volumes(&self) -> Vec<String> {
        self.files.clone()
    }
}

/// The extension of a file of compressed audio, which is given as it is. GOG's sheets call Ogg
/// files `MP3`, so the name counts for more than the type.
fn compressed_extension(file: &File) -> Option<String> {
    let (_, extension) = files::split_extension(file.name);
    matches!(&*extension, "ogg" | "mp3" | "flac" | "opus" | "ape" | "aif" | "aiff")
        .then_some(extension)
}

fn track_member(file: &File, track: &Track) -> Member {
    let (extension, format) = match compressed_extension(file) {
        _ if !track.is_audio() => ("bin".to_owned(), Format::DATA),
        Some(extension) => return Member::new(format!("track{:02}.{extension}", track.number)),
        None => ("wav".to_owned(), wav::FORMAT),
    };
    Member::of_format(format!("track{:02}.{extension}", track.number), format.id)
}

fn track_bytes(found: &Source, file: &File, track: &Track, end: Option<u64>) -> Result<Source> {
    let samples = match file.kind {
        _ if !track.is_audio() => return cut_out(found, track, end),
        _ if compressed_extension(file).is_some() => return Ok(found.clone()),
        None | Some("BINARY") if found.extension() != "wav" => found.clone(),
        Some("MOTOROLA") => {
            return Err(file.line.blame(Error::unsupported("its audio has the high byte first")));
        }
        _ => match wav::cd_samples(found).map_err(|error| error.in_file(found.path()))? {
            Some(samples) => samples,
            None if track.start.offset == 0 && end.is_none() => return Ok(found.clone()),
            None => {
                let error =
                    Error::unsupported("only 16-bit stereo at 44,100 Hz is cut into tracks");
                return Err(file.line.blame(error));
            }
        },
    };
    let samples = cut_out(&samples, track, end)?;
    Ok(Source::new(found.name(), Joined(wav::cd_header(samples.size())?, samples)))
}

/// The part of a file from a track's start to `end`, or as much of that as there is.
fn cut_out(file: &Source, track: &Track, end: Option<u64>) -> Result<Source> {
    let start = track.start.offset;
    if start >= file.size() {
        let (name, size) = (file.name(), grouped(file.size()));
        let (number, start) = (track.number, grouped(start));
        let cause = format!("track {number} starts at byte {start}, but {name} ends after {size}");
        return Err(track.line.blame(Error::cut_short(cause)));
    }
    file.slice(start, end.unwrap_or(u64::MAX).min(file.size()) - start)
}
