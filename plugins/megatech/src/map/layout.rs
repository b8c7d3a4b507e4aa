//! A map's header, and its two grids of one byte a tile.

use retroplay_engine::{Error, Palette, Reader, Result, Size, limits, text::grouped};

use crate::{palette, text, tileset::SIDE};

const HEADER_BYTES: usize = 0x60;
const GRID_OFFSET_AT: usize = 0x0A;
const WIDTH_AT: u64 = 0x10;
pub(super) const TILESET_NAME_AT: u64 = 0x16;

pub(super) struct Map {
    file: Vec<u8>,
    stated_size: u32,
    /// Where the tiles of every floor start. The triggers of every floor follow them.
    grids: usize,
    pub(super) width: usize,
    pub(super) height: usize,
    pub(super) floors: usize,
    pub(super) tileset: String,
    pub(super) palette: Palette,
    pub(super) title: String,
}

impl Map {
    pub(super) fn parse(file: Vec<u8>) -> Result<Self> {
        let header = Reader::le(&file).take(HEADER_BYTES);
        let mut header = header.map_err(|error| error.within("the header"))?.at(GRID_OFFSET_AT);
        let (grids, stated_size) = (header.u16()?.into(), header.u32()?);
        let [width, height, floors] =
            [header.u16()?, header.u16()?, header.u16()?].map(usize::from);
        let tileset = text::decode(header.bytes(10)?);
        let palette = palette::read(&mut header)?;
        let title = text::decode(header.rest());
        if grids < HEADER_BYTES {
            let cause = format!("its tiles are said to start at {grids:#x}, inside the header");
            return Err(Error::damaged(cause).at(GRID_OFFSET_AT as u64));
        }
        if [width, height, floors].contains(&0) {
            let cause = format!("it has {floors} floors of {width}x{height} tiles");
            return Err(Error::damaged(cause).at(WIDTH_AT));
        }

        let map = Self { file, stated_size, grids, width, height, floors, tileset, palette, title };
        limits::check_picture(map.pixels()).map_err(|error| error.at(WIDTH_AT))?;
        let first = Reader::le(&map.file).at(grids).skip(map.area());
        first.map_err(|error| error.within("the tiles of floor 0"))?;
        Ok(map)
    }

    /// The size of a floor when drawn.
    pub(super) fn pixels(&self) -> Size {
        Size::new((self.width * SIDE) as u32, (self.height * SIDE) as u32)
    }

    /// The tiles on a floor.
    pub(super) fn area(&self) -> usize {
        self.width * self.height
    }

    /// The floors whose tiles are all there: at least one.
    pub(super) fn whole_floors(&self) -> usize {
        self.floors.min((self.file.len() - self.grids) / self.area())
    }

    /// The tile numbers of one of the whole floors.
    pub(super) fn tiles(&self, floor: usize) -> &[u8] {
        &self.file[self.grids + floor * self.area()..][..self.area()]
    }

    /// The offset of a floor's triggers, and as many of them as there are.
    pub(super) fn triggers(&self, floor: usize) -> (u64, &[u8]) {
        let offset = self.grid_offset(self.floors + floor);
        let rest = &self.file[offset.min(self.file.len() as u64) as usize..];
        (offset, &rest[..rest.len().min(self.area())])
    }

    pub(super) fn fault(&self) -> Option<Error> {
        let needed = self.grid_offset(2 * self.floors).max(self.stated_size.into());
        let size = self.file.len() as u64;
        (size < needed).then(|| {
            let cause = format!("it has {} of its {} bytes", grouped(size), grouped(needed));
            let note =
                format!("{} of its {} floors can be drawn", self.whole_floors(), self.floors);
            Error::cut_short(cause).at(size).note(note)
        })
    }

    fn grid_offset(&self, grid: usize) -> u64 {
        self.grids as u64 + grid as u64 * self.area() as u64
    }
}
