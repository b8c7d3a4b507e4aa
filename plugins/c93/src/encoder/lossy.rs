//! Codes frames as well as a rate allows.

use retroplay_engine::{Result, Rgb};

use super::{
    budget::{Budget, Room},
    choice::{LOWEST_PRICE, Options, bytes_at, lowest_price},
    colours::Colours,
    file::{BLOCK_FRAMES, CodedFrame, MIN_BLOCKS, Movie},
    frame::{Draft, Pages},
    lookahead::{Lookahead, Outlook},
    picture::Picture,
    renewal::{self, Shot},
};
use crate::layout::{PALETTE_BYTES, SECTOR};

/// How many frames wait: enough to know whether the movie has four whole blocks.
const LOOKAHEAD: usize = MIN_BLOCKS * BLOCK_FRAMES;
/// Modes that would lose even at this share of the last frame's price are not tried.
const PRICE_FLOOR: f64 = 0.4;
/// How much of the record of bytes against demand is kept from one frame to the next.
const MEMORY: f64 = 0.9;
/// The most frames that a palette is made for.
const PALETTE_FRAMES: usize = 8;
/// Between cuts, a fresh palette is tried once in so many frames.
const PALETTE_INTERVAL: usize = 4;
/// A palette must remove this share of the error, or still pictures would shimmer at high rates.
const LEAST_GAIN: f64 = 0.08;
/// About what it takes to paint a tile again on both pages.
const REPAIR_BYTES: f64 = 32.0;

pub(super) struct Lossy {
    budget: Budget,
    lookahead: Lookahead,
    pages: Pages,
    palette: Colours,
    /// The price at which the last frame was coded.
    price: f64,
    forecast: Forecast,
}

impl Lossy {
    pub(super) fn new(budget: Budget) -> Self {
        Self {
            budget,
            lookahead: Lookahead::default(),
            pages: Pages::new(),
            palette: Colours::new([[0; 3]; 256]),
            price: LOWEST_PRICE,
            forecast: Forecast::default(),
        }
    }

    pub(super) fn push(&mut self, pixels: Vec<Rgb>, movie: &mut Movie) -> Result<()> {
        self.lookahead.push(pixels);
        if self.lookahead.frames().len() > LOOKAHEAD { self.code(movie, false) } else { Ok(()) }
    }

    pub(super) fn finish(mut self, movie: &mut Movie) -> Result<()> {
        while !self.lookahead.frames().is_empty() {
            self.code(movie, true)?;
        }
        Ok(())
    }

    /// Codes the oldest frame that waits.
    fn code(&mut self, movie: &mut Movie, ended: bool) -> Result<()> {
        let (number, plan) = (movie.len(), movie.plan(self.lookahead.frames().len())?);
        self.budget.check(&plan)?;
        let mut room = self.budget.room(&plan, number, ended);
        let outlook = self.lookahead.outlook();
        let target = Picture::from_rgb(&self.lookahead.frames()[0].pixels);

        let mut renewed = false;
        if number == 0 {
            (self.palette, renewed) = (self.shot().palette(&self.palette), true);
        } else if room.frame >= PALETTE_BYTES
            && let Some(palette) = self.renewal(number, &target, &outlook.weights)
        {
            (self.palette, renewed) = (palette, true);
            room.spend(PALETTE_BYTES);
        }

        let floor = (PRICE_FLOOR * self.price).max(LOWEST_PRICE);
        let draft = Draft::new(&mut self.pages, &target, &self.palette, &outlook.weights, floor);
        self.price = self.forecast.fair_price(&draft.tiles, &outlook, &room);
        let bytes = bytes_at(&draft.tiles, self.price);
        self.forecast = self.forecast.after(bytes, &outlook, self.price);

        let mut price = self.price;
        if let Some(padding) = room.padding {
            let filled = padding + bytes.saturating_sub(padding).next_multiple_of(SECTOR);
            price = lowest_price(|price| bytes_at(&draft.tiles, price) <= filled.min(room.frame));
        }
        let video = draft.paint(price);
        movie.push(CodedFrame { video, palette: renewed.then(|| Box::new(*self.palette.rgb())) });
        self.lookahead.drop_next();
        Ok(())
    }

    /// The next frames, up to a cut.
    fn shot(&self) -> Shot<'_> {
        let frames = self.lookahead.frames().iter().enumerate().take(PALETTE_FRAMES);
        let shot = frames.take_while(|(at, frame)| *at == 0 || !frame.is_cut);
        Shot::new(shot.map(|(_, frame)| &frame.pixels[..]).collect())
    }

    /// A new palette for the next frame, if one pays.
    fn renewal(&self, number: usize, target: &Picture, weights: &[f64]) -> Option<Colours> {
        let (frame, page) = (&self.lookahead.frames()[0], self.pages.previous.as_ref()?);
        // A picture that stands has had its chances.
        let mut coming = self.lookahead.frames().iter().take(PALETTE_INTERVAL);
        if coming.all(|frame| frame.repeats > PALETTE_FRAMES) {
            return None;
        }
        let cost = self.price * PALETTE_BYTES as f64;
        let alone = || Shot::new(vec![&frame.pixels]);

        // A fade or a flash changes nothing but the palette. So does a moving object, seemingly,
        // but then the refitted palette lacks the object's colours.
        let fade = renewal::refit(page, &frame.pixels, weights, &self.palette);
        let faded =
            (fade.gain() > cost.max(fade.new_error)).then_some(fade.colours).filter(|new| {
                let alone = alone();
                alone.error(new) < alone.error(&self.palette)
            });
        if !frame.is_cut && !number.is_multiple_of(PALETTE_INTERVAL) {
            return faded;
        }

        // Within a fade, a palette serves for one frame only.
        let (rival, shot) = match &faded {
            Some(faded) => (faded, alone()),
            None => (&self.palette, self.shot()),
        };
        let old_error = shot.error(rival);
        if old_error <= cost {
            return faded;
        }
        let fresh = shot.palette(rival);
        let harm = renewal::harm(page, target, rival, &fresh).into_iter().zip(weights);
        let harm = harm.map(|(harm, weight)| (harm * weight).clamp(0.0, self.price * REPAIR_BYTES));
        let harm = if frame.is_cut && faded.is_none() { 0.0 } else { harm.sum() };
        let gain = old_error - shot.error(&fresh);
        if gain > (cost + harm).max(LEAST_GAIN * old_error) { Some(fresh) } else { faded }
    }
}

/// Foretells the bytes of frames to come from their demand, by the record of recent frames.
#[derive(Clone, Copy, Default)]
struct Forecast {
    bytes: f64,
    demand: f64,
}

impl Forecast {
    /// What is assumed while there is no record.
    const GUESS: Self = Self { bytes: 300.0, demand: 300.0 };

    /// With the next frame on record, unless it is a cut: those are unlike the frames after them.
    fn after(self, bytes: usize, outlook: &Outlook, price: f64) -> Self {
        outlook.next.as_ref().map_or(self, |next| Self {
            bytes: MEMORY * self.bytes + bytes as f64,
            demand: MEMORY * self.demand + next.at(price),
        })
    }

    /// The one price at which the next frame and those that wait would use up the room.
    fn fair_price(self, tiles: &[Options], outlook: &Outlook, room: &Room) -> f64 {
        lowest_price(|price| {
            let bytes = bytes_at(tiles, price);
            let record = self.after(bytes, outlook, price);
            let ratio = (record.bytes + Self::GUESS.bytes) / (record.demand + Self::GUESS.demand);
            let later = ratio * outlook.later.at(price);
            bytes <= room.frame && bytes as f64 + later <= room.waiting as f64
        })
    }
}
