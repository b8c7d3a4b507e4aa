//! Volumes: the files that hold a map's records. Each is opened when it is first needed.

use std::sync::OnceLock;

use retroplay_engine::{Entry, Error, Folder, ReadAt, Result, Source};

/// A map gives a volume's number in at most 6 bits.
const NUMBERED_VOLUMES: usize = 64;

/// Which volume a map's entry means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum VolumeId {
    Numbered(u8),
    /// That of a map whose layout has room for no other.
    Only,
}

/// The volumes of one map.
pub(super) struct Volumes {
    folder: Folder,
    /// The one volume of any map but `RESOURCE.MAP`.
    partner: Option<String>,
    files: Vec<Volume>,
}

#[derive(Default)]
struct Volume {
    parts: OnceLock<Vec<Entry>>,
    source: OnceLock<Result<Source>>,
}

impl Volumes {
    pub(super) fn new(folder: &Folder, partner: Option<String>) -> Self {
        let files = (0..=NUMBERED_VOLUMES).map(|_| Volume::default()).collect();
        Self { folder: folder.clone(), partner, files }
    }

    /// The volume's name as the folder spells it, or as it should be called if it is missing.
    pub(super) fn name(&self, id: VolumeId) -> String {
        self.parts(id).first().map_or_else(|| self.proper_name(id), |part| part.name().into())
    }

    pub(super) fn exists(&self, id: VolumeId) -> bool {
        !self.parts(id).is_empty()
    }

    pub(super) fn open(&self, id: VolumeId) -> Result<&Source> {
        let open = || match self.parts(id) {
            [] => Err(Error::not_found(format!("its volume, {}, is missing", self.name(id)))),
            [whole] => whole.source(),
            slices => {
                let slices = slices.iter().map(Entry::source).collect::<Result<_>>()?;
                Ok(Source::new(&self.name(id), Joined(slices)))
            }
        };
        self.volume(id).source.get_or_init(open).as_ref().map_err(Error::clone)
    }

    fn volume(&self, id: VolumeId) -> &Volume {
        &self.files[match id {
            _ if self.partner.is_some() => 0,
            VolumeId::Numbered(number) => number.into(),
            VolumeId::Only => NUMBERED_VOLUMES,
        }]
    }

    fn proper_name(&self, id: VolumeId) -> String {
        match (&self.partner, id) {
            (Some(partner), _) => partner.clone(),
            (None, VolumeId::Numbered(number)) => format!("RESOURCE.{number:03}"),
            (None, VolumeId::Only) => "RESOURCE.000".into(),
        }
    }

    /// The files that make the volume. A game that was never installed has volume 0 in slices of a
    /// floppy each, which are called `RESOURCE.P01` and so on, or else like ordinary volumes.
    fn parts(&self, id: VolumeId) -> &[Entry] {
        let run = |first: u32, name: fn(u32) -> String| -> Vec<Entry> {
            (first..100).map_while(|number| self.folder.entry(&name(number))).collect()
        };
        self.volume(id).parts.get_or_init(|| {
            let whole = self.folder.entry(&self.proper_name(id));
            match id {
                _ if self.partner.is_some() => whole.into_iter().collect(),
                VolumeId::Only if whole.is_some() => run(0, |n| format!("RESOURCE.{n:03}")),
                VolumeId::Only | VolumeId::Numbered(0) if whole.is_none() => {
                    run(1, |n| format!("RESOURCE.P{n:02}"))
                }
                _ => whole.into_iter().collect(),
            }
        })
    }
}

/// Files laid end to end.
struct Joined(Vec<Source>);

impl ReadAt for Joined {
    fn size(&self) -> u64 {
        self.0.iter().map(Source::size).sum()
    }

    fn read_at(&self, mut offset: u64, mut out: &mut [u8]) -> Result<()> {
        for slice in &self.0 {
            let count = slice.size().saturating_sub(offset).min(out.len() as u64) as usize;
            let (here, rest) = out.split_at_mut(count);
            if count > 0 {
                slice.read_into(offset, here)?;
            }
            (offset, out) = (offset.saturating_sub(slice.size()), rest);
        }
        Ok(())
    }
}
