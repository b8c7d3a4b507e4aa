//! Where an image keeps the 2,048 bytes of data in each sector.

use retroplay_engine::{ReadAt, Result, Source};

pub(super) const SECTOR: u64 = 2048;
/// The sector of the first volume descriptor.
pub(super) const FIRST_DESCRIPTOR: u64 = 16;
/// What a descriptor has after the byte that gives its type.
pub(super) const SIGNATURE: &[u8] = b"CD001";

/// The start of every raw data sector.
const SYNC: &[u8] = b"\0\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\0";
/// The most raw sectors that are read at once.
const BATCH: u64 = 64;

#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub(super) name: &'static str,
    /// The bytes from one sector to the next.
    stride: u64,
    /// The bytes before a sector's data: sync and address, and in mode 2 a subheader.
    header: u64,
}

/// In the order in which their first descriptors lie.
const LAYOUTS: [Layout; 6] = [
    Layout { name: "2048 bytes", stride: SECTOR, header: 0 },
    Layout { name: "2336 bytes, mode 2", stride: 2336, header: 8 },
    Layout { name: "2352 bytes, mode 1", stride: 2352, header: 16 },
    Layout { name: "2352 bytes, mode 2", stride: 2352, header: 24 },
    Layout { name: "2448 bytes, mode 1", stride: 2448, header: 16 },
    Layout { name: "2448 bytes, mode 2", stride: 2448, header: 24 },
];

impl Layout {
    /// The layout that puts a volume descriptor in its place.
    pub(super) fn detect(image: &Source) -> Result<Option<Self>> {
        let (first, last) = (LAYOUTS[0].signature(), LAYOUTS[LAYOUTS.len() - 1].signature());
        let window = image.read_up_to(first, last - first + SIGNATURE.len() as u64)?;
        Ok(LAYOUTS.into_iter().find(|layout| {
            let rest = window.get((layout.signature() - first) as usize..);
            rest.is_some_and(|rest| rest.starts_with(SIGNATURE))
        }))
    }

    /// The image's data alone, sector after sector.
    pub(super) fn cook(self, image: &Source) -> Source {
        match self.stride {
            SECTOR => image.clone(),
            _ => Source::new(image.name(), Cooked { image: image.clone(), layout: self }),
        }
    }

    /// Where a byte of the data lies in the image.
    pub(super) fn locate(self, offset: u64) -> u64 {
        offset / SECTOR * self.stride + self.header + offset % SECTOR
    }

    fn signature(self) -> u64 {
        self.locate(FIRST_DESCRIPTOR * SECTOR + 1)
    }
}

/// Whether the image ends before any layout's first descriptor could be seen.
pub(super) fn is_too_short(image: &Source) -> bool {
    image.size() < LAYOUTS[LAYOUTS.len() - 1].signature() + SIGNATURE.len() as u64
}

pub(super) fn is_cut_raw_image(image: &Source, head: &[u8]) -> bool {
    head.starts_with(SYNC) && is_too_short(image)
}

struct Cooked {
    image: Source,
    layout: Layout,
}

impl ReadAt for Cooked {
    fn size(&self) -> u64 {
        let (size, Layout { stride, header, .. }) = (self.image.size(), self.layout);
        size / stride * SECTOR + (size % stride).saturating_sub(header).min(SECTOR)
    }

    fn read_at(&self, offset: u64, out: &mut [u8]) -> Result<()> {
        let (layout, batch) = (self.layout, (BATCH * SECTOR) as usize);
        for (mut out, mut offset) in out.chunks_mut(batch).zip((offset..).step_by(batch)) {
            let start = layout.locate(offset);
            let end = layout.locate(offset + out.len() as u64 - 1) + 1;
            let raw = self.image.read(start, end - start)?;
            while !out.is_empty() {
                let count = out.len().min((SECTOR - offset % SECTOR) as usize);
                let (now, later) = out.split_at_mut(count);
                now.copy_from_slice(&raw[(layout.locate(offset) - start) as usize..][..count]);
                (offset, out) = (offset + count as u64, later);
            }
        }
        Ok(())
    }
}
