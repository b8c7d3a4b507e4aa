//! Codes one frame against a model of the decoder's two pages.

use rayon::prelude::*;

use super::{
    choice::{Coding, Options},
    colours::Colours,
    fit::{Fit, Runs},
    motion::{Match, Search},
    picture::{Picture, Place},
    tree::Tree,
};
use crate::{
    layout::{COLUMNS, PAGE_BYTES, QUARTER, TILE, TILES, WIDTH},
    mode::Mode,
};

/// What the decoder holds between two frames.
pub(super) struct Pages {
    /// The frame last shown. Decoders differ on copies from it while there is none.
    pub(super) previous: Option<Vec<u8>>,
    /// The frame before that, which the next one is painted over.
    current: Vec<u8>,
}

impl Pages {
    pub(super) fn new() -> Self {
        Self { previous: None, current: vec![0; PAGE_BYTES] }
    }
}

/// A frame whose ways of painting are known, but not yet chosen.
pub(super) struct Draft<'a> {
    pages: &'a mut Pages,
    target: &'a Picture,
    palette: &'a Colours,
    /// The current page in colour.
    canvas: Picture,
    /// The target's own quarters, which stand in for those of the page while it is not painted.
    lookalikes: Option<Tree>,
    pub(super) tiles: Vec<Options>,
}

/// The previous page, ready for searching.
struct Reference<'a> {
    page: &'a Picture,
    tiles: Tree,
    quarters: Tree,
}

impl<'a> Draft<'a> {
    /// Tries every mode that might win at `floor` or a higher price.
    pub(super) fn new(
        pages: &'a mut Pages,
        target: &'a Picture,
        palette: &'a Colours,
        weights: &[f64],
        floor: f64,
    ) -> Self {
        let in_colour = |page: &Vec<u8>| Picture::from_indices(page, palette.pixels());
        let (canvas, previous) =
            (in_colour(&pages.current), pages.previous.as_ref().map(in_colour));
        let plain = |tile| {
            let place = Place::of_tile(tile);
            plain_options(place, target, &canvas, previous.as_ref(), palette, weights[tile])
        };
        let mut tiles: Vec<Options> = (0..TILES).into_par_iter().map(plain).collect();

        let mut lookalikes = None;
        if tiles.iter().any(|tile| tile.might_use(Mode::CopyTile, floor)) {
            let reference;
            (reference, lookalikes) = rayon::join(
                || previous.as_ref().map(Reference::new),
                || Some(Tree::new(target, QUARTER, 3)),
            );
            tiles.par_chunks_mut(COLUMNS).enumerate().for_each(|(row, tiles)| {
                let mut neighbour = Place::default();
                for (column, options) in tiles.iter_mut().enumerate() {
                    let place = Place::of_tile(row * COLUMNS + column);
                    if let Some(reference) = &reference {
                        neighbour = reference.add_copies(options, place, neighbour, target, floor);
                    }
                    add_fits(options, place, target, palette, floor);
                }
            });
        }
        Self { pages, target, palette, canvas, lookalikes, tiles }
    }

    /// Paints the frame and gives its video part, whose payload is no larger than
    /// [`bytes_at`](super::choice::bytes_at) that price.
    pub(super) fn paint(mut self, price: f64) -> Vec<u8> {
        let mut video = Vec::new();
        let mut mode_byte = 0;
        for (tile, options) in self.tiles.iter().enumerate() {
            let place = Place::of_tile(tile);
            let planned = options.best(price);
            let within = self.copy_within(place, options, planned, price);
            let coding = within.as_ref().unwrap_or(planned);
            if tile % 2 == 0 {
                mode_byte = video.len();
                video.push(0);
            }
            video[mode_byte] |= (coding.mode as u8) << (4 * (tile % 2));
            video.extend(&coding.payload);

            let painted = self.pages.tile(place, coding);
            for (at, index) in painted.into_iter().enumerate() {
                let offset = place.offset() + at / TILE * WIDTH + at % TILE;
                self.pages.current[offset] = index;
                self.canvas.set(offset, self.palette.get(index));
            }
        }
        let spare = self.pages.previous.take().unwrap_or_else(|| vec![0; PAGE_BYTES]);
        self.pages.previous = Some(std::mem::replace(&mut self.pages.current, spare));
        video
    }

    /// Copies from the current page, if they beat the plan and are no larger. They depend on the
    /// tiles before, so they cannot be planned.
    fn copy_within(
        &self,
        tile: Place,
        options: &Options,
        planned: &Coding,
        price: f64,
    ) -> Option<Coding> {
        let mut coding = Coding::new(Mode::CopyWithin);
        let saved = planned.payload.len().checked_sub(coding.mode.payload_bytes())?;
        let bound = f64::from(planned.error) + price * saved as f64 / options.weight;
        // Decoders disagree on sources that overlap their target.
        let clear = |source: Place| {
            let apart = |offset: i16| offset <= -(QUARTER as i16) || offset >= TILE as i16;
            apart(source.x - tile.x) || apart(source.y - tile.y)
        };
        for quarter in tile.quarters() {
            let mut search =
                Search::new(&self.canvas, self.target.patch::<QUARTER>(quarter), clear);
            for (dx, dy) in [(-1, 0), (0, -1), (1, 0), (0, 1)] {
                search.try_around(quarter.moved(dx * TILE as i16, dy * TILE as i16), 1);
            }
            search.try_lookalikes(self.lookalikes.as_ref()?);
            add_match(&mut coding, search.settle());
            if f64::from(coding.error) >= bound {
                return None;
            }
        }
        Some(coding)
    }
}

impl<'a> Reference<'a> {
    fn new(page: &'a Picture) -> Self {
        let (quarters, tiles) =
            rayon::join(|| Tree::new(page, QUARTER, 1), || Tree::new(page, TILE, 2));
        Self { page, tiles, quarters }
    }

    /// Adds both kinds of copy. It takes the source of the tile to the left, and gives this one's.
    fn add_copies(
        &self,
        options: &mut Options,
        tile: Place,
        neighbour: Place,
        target: &Picture,
        floor: f64,
    ) -> Place {
        if !options.might_use(Mode::CopyTile, floor) {
            return tile;
        }
        let mut whole = Search::new(self.page, target.patch::<TILE>(tile), |_| true);
        whole.try_around(tile, 3);
        whole.try_place(neighbour.moved(TILE as i16, 0));
        whole.try_lookalikes(&self.tiles);
        let first = whole.settle();
        options.codings.push(copy_tile(first));
        if !options.might_use(Mode::CopyQuarters, floor) {
            return first.place;
        }

        let mut coding = Coding::new(Mode::CopyQuarters);
        for (quarter, guess) in tile.quarters().into_iter().zip(first.place.quarters()) {
            let mut search = Search::new(self.page, target.patch::<QUARTER>(quarter), |_| true);
            search.try_around(guess, 2);
            search.try_around(quarter, 2);
            search.try_lookalikes(&self.quarters);
            let found = search.settle();
            add_match(&mut coding, found);
            whole.try_place(found.place.moved(tile.x - quarter.x, tile.y - quarter.y));
        }
        options.codings.push(coding);
        let second = whole.settle();
        if second.error < first.error {
            options.codings.push(copy_tile(second));
        }
        second.place
    }
}

impl Pages {
    /// The indices that a coding paints, row by row.
    fn tile(&self, place: Place, coding: &Coding) -> [u8; TILE * TILE] {
        let previous = self.previous.as_deref().unwrap_or_default();
        let payload = &coding.payload[..];
        std::array::from_fn(|at| {
            let (x, y) = (at % TILE, at / TILE);
            let part = &payload[payload.len() / 4 * (y / QUARTER * 2 + x / QUARTER)..];
            let (part_x, part_y) = (x % QUARTER, y % QUARTER);
            let offset = |bytes: &[u8]| usize::from(u16::from_le_bytes([bytes[0], bytes[1]]));
            let code = |mask: &[u8], bits: usize| {
                let bit = (part_y * QUARTER + part_x) * bits;
                usize::from(mask[bit / 8] >> (bit % 8)) % (1 << bits)
            };
            match coding.mode {
                Mode::Keep => self.current[place.offset() + y * WIDTH + x],
                Mode::CopyTile => previous[offset(payload) + y * WIDTH + x],
                Mode::CopyQuarters => previous[offset(part) + part_y * WIDTH + part_x],
                Mode::CopyWithin => self.current[offset(part) + part_y * WIDTH + part_x],
                Mode::TwoColours => payload[usize::from(payload[2 + y] >> x & 1)],
                Mode::TwoColourQuarters => part[code(&part[2..], 1)],
                Mode::GroupedQuarters if code(&part[4..], 1) == 0 => part[part_y / 2 * 3],
                Mode::GroupedQuarters => part[1 + part_x / 2],
                Mode::FourColourQuarters => part[code(&part[4..], 2)],
                Mode::Raw => payload[at],
            }
        })
    }
}

/// The modes that need no search: keeping, copying in place, and raw pixels.
fn plain_options(
    tile: Place,
    target: &Picture,
    canvas: &Picture,
    previous: Option<&Picture>,
    palette: &Colours,
    weight: f64,
) -> Options {
    let wanted = target.patch::<TILE>(tile);
    let mut codings =
        vec![Coding { error: canvas.error(tile, &wanted), ..Coding::new(Mode::Keep) }];
    codings.extend(
        previous.map(|page| copy_tile(Match { place: tile, error: page.error(tile, &wanted) })),
    );
    if codings.iter().any(|coding| coding.error == 0) {
        return Options { codings, weight, least_error: 0 };
    }
    let mut raw = Coding::new(Mode::Raw);
    for &pixel in wanted.as_flattened() {
        let (index, error) = palette.nearest(pixel);
        raw.add(&[index], error);
    }
    let least_error = raw.error;
    codings.push(raw);
    Options { codings, weight, least_error }
}

/// Adds the modes that paint from a few colours.
fn add_fits(options: &mut Options, tile: Place, target: &Picture, palette: &Colours, floor: f64) {
    if !options.might_use(Mode::TwoColours, floor) {
        return;
    }
    let whole = Runs::<16>::new(&target.patch::<TILE>(tile));
    options.codings.push(from_fits(Mode::TwoColours, &[whole.two_colours(palette)]));
    if !options.might_use(Mode::TwoColourQuarters, floor) {
        return;
    }
    let quarters = tile.quarters().map(|place| Runs::<4>::new(&target.patch::<QUARTER>(place)));
    let two = quarters.each_ref().map(|quarter| quarter.two_colours(palette));
    options.codings.push(from_fits(Mode::TwoColourQuarters, &two));
    if options.might_use(Mode::GroupedQuarters, floor) {
        let grouped = [0, 1, 2, 3].map(|at| quarters[at].grouped_colours(&two[at], palette));
        options.codings.push(from_fits(Mode::GroupedQuarters, &grouped));
    }
    if options.might_use(Mode::FourColourQuarters, floor) {
        let four = quarters.each_ref().map(|quarter| quarter.four_colours(palette));
        options.codings.push(from_fits(Mode::FourColourQuarters, &four));
    }
}

fn from_fits<const COLOURS: usize>(mode: Mode, fits: &[Fit<COLOURS>]) -> Coding {
    let mask_bytes = mode.payload_bytes() / fits.len() - COLOURS;
    let mut coding = Coding::new(mode);
    for fit in fits {
        coding.add(&fit.colours, fit.error);
        coding.add(&fit.mask.to_le_bytes()[..mask_bytes], 0);
    }
    coding
}

fn copy_tile(found: Match) -> Coding {
    let mut coding = Coding::new(Mode::CopyTile);
    add_match(&mut coding, found);
    coding
}

fn add_match(coding: &mut Coding, found: Match) {
    coding.add(&(found.place.offset() as u16).to_le_bytes(), found.error);
}
