//! VOL archives: numbered members behind a table of offsets.

mod kind;
mod neighbour;
mod probe;
mod table;

use std::{ops::Range, sync::Arc};

use kind::Kind;
pub(crate) use neighbour::find_member;
use retroplay_engine::{
    Archive, Asset, Confidence, Error, Facts, Format, Member, Options, Plugin, ReadAt, Result,
    Role, Source,
};
use table::Table;

use crate::{emi, tileset};

pub(crate) struct VolPlugin;

impl Plugin for VolPlugin {
    fn format(&self) -> Format {
        Format::new("megatech-vol", "MegaTech VOL archive", &["vol"]).with_role(Role::Archive)
    }

    fn probe(&self, source: &Source, head: &[u8]) -> Confidence {
        probe::confidence(source, head)
    }

    fn open(&self, source: &Source, _: &Options) -> Result<Asset> {
        Ok(Asset::Archive(Arc::new(Volume::open(source)?)))
    }
}

struct Volume {
    source: Source,
    table: Table,
    spans: Vec<Result<Range<u64>>>,
    kinds: Vec<Kind>,
    members: Vec<Member>,
}

impl Volume {
    fn open(source: &Source) -> Result<Self> {
        let table = Table::read(source)?;
        let spans = table.spans();
        let among_tilesets = holds_tilesets(source);
        let kind_of = |span| {
            slice(source, span).map_or(Kind::Unreadable, |member| Kind::of(&member, among_tilesets))
        };
        let mut kinds: Vec<Kind> = spans.iter().map(kind_of).collect();
        if let Some(Ok(first)) = spans.first()
            && first.end - first.start == emi::BANK_BYTES
            && matches!(kinds[0], Kind::Tileset | Kind::Unknown)
            && kinds.contains(&Kind::Song)
        {
            kinds[0] = Kind::Bank;
        }
        let members = kinds.iter().enumerate().map(|(index, kind)| kind.member(index)).collect();
        Ok(Self { source: source.clone(), table, spans, kinds, members })
    }
}

impl Archive for Volume {
    fn members(&self) -> &[Member] {
        &self.members
    }

    fn read(&self, index: usize) -> Result<Arc<dyn ReadAt>> {
        Ok(Arc::new(slice(&self.source, &self.spans[index])?))
    }

    fn describe(&self, index: usize) -> Result<Facts> {
        let (span, kind) = (self.spans[index].clone()?, self.kinds[index]);
        let mut facts = Facts::new()
            .with("size", span.end - span.start)
            .with("kind", kind.name())
            .with("offset", span.start);
        if let Some(name) = tileset::NAMES.get(index).filter(|_| holds_tilesets(&self.source)) {
            facts.set("tileset", *name);
        }
        Ok(facts)
    }

    fn facts(&self) -> Facts {
        Facts::new().with("table_size", self.table.offsets()[0])
    }

    fn faults(&self) -> Vec<Error> {
        let intact = self.spans.iter().filter(|span| span.is_ok()).count();
        let note = format!("{intact} of its {} members can be read", self.spans.len());
        self.table.fault().map(|fault| fault.note(note)).into_iter().collect()
    }

    fn alias(&self, name: &str) -> Option<usize> {
        let digits = name.bytes().all(|byte| byte.is_ascii_digit());
        name.parse().ok().filter(|&index| digits && index < self.members.len())
    }
}

fn holds_tilesets(volume: &Source) -> bool {
    volume.name().eq_ignore_ascii_case(tileset::VOLUME)
}

fn slice(volume: &Source, span: &Result<Range<u64>>) -> Result<Source> {
    let span = span.clone()?;
    volume.slice(span.start, span.end - span.start)
}
