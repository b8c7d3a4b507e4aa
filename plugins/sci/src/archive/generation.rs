//! A game's generation, as far as its archive shows it.

use super::{
    files::{self, Role},
    map::MapKind,
    record::HeaderKind,
    store::{Packing, Store},
};
use crate::{kind::KindSet, patch::Era};

/// Set in the second byte of a VGA view.
const VGA_VIEW: u8 = 0x80;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Generation {
    Sci0,
    /// With nothing packed and EGA views, the earliest generations look alike.
    Sci0ToSci1Ega,
    Sci1EgaOrEarly,
    EarlySci1,
    MiddleSci1,
    LateSci1,
    Sci11,
    Sci2,
    Sci21(KindSet),
    Sci3,
    /// Patch files alone, with heaps among them.
    Sci11OrLater,
    Unknown,
}

impl Generation {
    pub(super) fn of(
        main: &Store,
        has_heaps: bool,
        first_view: impl FnOnce() -> Option<Vec<u8>>,
    ) -> Self {
        let is_vga = |view: Vec<u8>| view.get(1).is_some_and(|byte| byte & VGA_VIEW != 0);
        let is_by_disc = matches!(files::identify(&main.name), Some((Role::Disc(_), _)));
        match (main.layout.map, main.layout.header) {
            _ if Self::is_sci3(main, has_heaps) => Self::Sci3,
            (MapKind::F, _) => Self::Sci21(KindSet::Late),
            (_, HeaderKind::V32) if is_by_disc => Self::Sci21(KindSet::Early),
            (_, HeaderKind::V32) => Self::Sci2,
            (_, HeaderKind::V11) => Self::Sci11,
            _ if has_heaps => Self::Sci11,
            (MapKind::B | MapKind::C, _) => Self::MiddleSci1,
            (MapKind::D | MapKind::E, _) => Self::LateSci1,
            (MapKind::A, _) => match main.packing() {
                Packing::Old => Self::Sci0,
                Packing::NewWithVga => Self::EarlySci1,
                _ if first_view().is_some_and(is_vga) => Self::EarlySci1,
                Packing::New => Self::Sci1EgaOrEarly,
                Packing::None => Self::Sci0ToSci1Ega,
            },
        }
    }

    /// SCI3 folded the heaps back into the scripts.
    pub(super) fn is_sci3(main: &Store, has_heaps: bool) -> bool {
        main.layout.map == MapKind::F && !has_heaps
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Sci0 => "SCI0 or SCI01",
            Self::Sci0ToSci1Ega => "SCI0, SCI01 or SCI1 EGA",
            Self::Sci1EgaOrEarly => "SCI1 EGA or early SCI1",
            Self::EarlySci1 => "early SCI1",
            Self::MiddleSci1 => "middle SCI1",
            Self::LateSci1 => "late SCI1",
            Self::Sci11 => "SCI1.1",
            Self::Sci2 => "SCI2",
            Self::Sci21(_) => "SCI2.1",
            Self::Sci3 => "SCI3",
            Self::Sci11OrLater => "SCI1.1 or later",
            Self::Unknown => "unknown",
        }
    }

    pub(super) fn era(self) -> Era {
        match self {
            Self::Sci0 | Self::Sci0ToSci1Ega | Self::Sci1EgaOrEarly => Era::Sci0,
            Self::EarlySci1 | Self::MiddleSci1 | Self::LateSci1 | Self::Unknown => Era::Sci1,
            Self::Sci11 | Self::Sci11OrLater => Era::Sci11,
            Self::Sci2 => Era::Sci32(KindSet::Early),
            Self::Sci21(set) => Era::Sci32(set),
            Self::Sci3 => Era::Sci32(KindSet::Late),
        }
    }
}
