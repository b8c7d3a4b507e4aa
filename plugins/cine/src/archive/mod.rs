//! Part files, the catalogue of them, and a whole game as one archive.

mod bytekiller;
pub(crate) mod catalogue;
pub(crate) mod collection;
mod folder;
pub(crate) mod part;

use std::sync::Arc;

use retroplay_engine::{
    Archive, Asset, Confidence, Folder, Format, Options, Plugin, Result, Role, Source,
};

pub(crate) use self::folder::part_in;
use self::part::Part;
use crate::text::split_name;

/// Opens part files, and folders of them.
pub(crate) struct PartPlugin;

impl Plugin for PartPlugin {
    fn format(&self) -> Format {
        Format::new("cine-part", "Cine part file", &[]).with_role(Role::Archive)
    }

    fn probe(&self, source: &Source, head: &[u8]) -> Confidence {
        if Part::recognises(source, head) { Confidence::Likely } else { Confidence::No }
    }

    fn open(&self, source: &Source, _: &Options) -> Result<Asset> {
        Ok(Asset::Archive(Arc::new(Part::open(source)?)))
    }

    fn open_game(&self, folder: &Folder, _: &Options) -> Option<Result<Arc<dyn Archive>>> {
        Some(folder::open(folder)?.map(|game| Arc::new(game) as Arc<dyn Archive>))
    }
}

/// What a member's name says that it is.
fn kind_of(name: &str) -> &'static str {
    match split_name(&name.to_uppercase()) {
        ("TEXTE", "DAT") => "font",
        ("ERRMESS", "DAT") | (_, "MSG") => "text",
        ("POLDAT", "DAT") | (_, "PAL") => "table",
        (_, "PI1") => "background",
        (_, "NEO") => "collision map",
        (_, "ANI" | "ANM" | "SET") => "sprite",
        (_, "MSK") => "mask",
        (_, "OBJ") => "objects",
        (_, "PRC" | "REL") => "scripts",
        (_, "SEQ") => "walk cycle",
        (_, "SPL" | "AMI") => "sound",
        (_, "INS" | "ADL" | "H32" | "HP") => "instrument",
        (_, "DAT" | "MIG") | ("ALIENS" | "ESCAL" | "SFUTUR", "") => "song",
        (stem, "") if stem.starts_with("BOND") => "song",
        _ => "data",
    }
}
