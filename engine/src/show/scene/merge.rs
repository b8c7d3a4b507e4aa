//! Making one palette out of the layers' own.

use std::collections::{HashMap, HashSet};

use super::{Framebuffer, Nearest};
use crate::Rgb;

type Colours = [Rgb; 256];
/// For each owner of a pixel, something about each of its indices.
type ByOwner<T> = Vec<[T; 256]>;

/// The pixels that are taken together when one layer has drawn them all, as is usual.
const RUN: usize = 32;

/// The screen's palette, and where each layer's indices go in it. It is rebuilt only when a
/// layer's colours, or the entries that show, have changed.
#[derive(Default)]
pub(super) struct Merger {
    colours: Vec<Colours>,
    used: ByOwner<bool>,
    merged: Option<Merged>,
}

struct Merged {
    palette: Colours,
    /// Nothing for an owner whose indices all stay.
    maps: Vec<Option<[u8; 256]>>,
    /// How many colours had to take their nearest.
    approximated: usize,
}

impl Merger {
    /// Turns the layers' own indices on `screen` into indices of one palette. `colours` has a
    /// palette for each owner. Gives the number of colours that did not fit.
    pub(super) fn merge(&mut self, screen: &mut Framebuffer, colours: Vec<Colours>) -> usize {
        let mut used = vec![[false; 256]; colours.len()];
        for_each_run(screen, |owner, pixels| {
            let used = &mut used[owner];
            pixels.iter().for_each(|&index| used[usize::from(index)] = true);
        });
        used[usize::from(Framebuffer::UNCOVERED)] = [false; 256];
        if used != self.used || colours != self.colours {
            *self = Self { colours, used, merged: None };
        }
        let merged = self.merged.get_or_insert_with(|| {
            // Equal colours at several indices may be what takes the room.
            let kept = Some(Claims::new(&self.colours, &self.used, true)).filter(Claims::all_fit);
            let claims = kept.unwrap_or_else(|| Claims::new(&self.colours, &self.used, false));
            let backmost = self.used.iter().position(|used| used.contains(&true)).unwrap_or(0);
            claims.settle(&self.colours[backmost], self.colours.len())
        });
        screen.palette = merged.palette;
        if merged.maps.iter().any(Option::is_some) {
            for_each_run(screen, |owner, pixels| {
                if let Some(map) = &merged.maps[owner] {
                    pixels.iter_mut().for_each(|index| *index = map[usize::from(*index)]);
                }
            });
        }
        merged.approximated
    }
}

/// Gives `take` every pixel, in runs of one owner.
fn for_each_run(screen: &mut Framebuffer, mut take: impl FnMut(usize, &mut [u8])) {
    for (mut pixels, owners) in screen.pixels.chunks_mut(RUN).zip(screen.owners.chunks(RUN)) {
        if let (Ok(pixels), Ok(&owners)) =
            (<&mut [u8; RUN]>::try_from(&mut *pixels), <&[u8; RUN]>::try_from(owners))
            && owners == [owners[0]; RUN]
        {
            take(owners[0].into(), pixels);
            continue;
        }
        for run in owners.chunk_by(|a, b| a == b) {
            let own;
            (own, pixels) = pixels.split_at_mut(run.len());
            take(run[0].into(), own);
        }
    }
}

/// The colours that could keep their own index, layers at the back first, and those that could not.
struct Claims {
    entries: [Option<Rgb>; 256],
    entry_of: HashMap<Rgb, u8>,
    /// Each with its owner and its index.
    clashes: Vec<(usize, usize, Rgb)>,
}

impl Claims {
    /// With `twins`, a colour keeps its index even if another entry has it already.
    fn new(colours: &[Colours], used: &ByOwner<bool>, twins: bool) -> Self {
        let (mut entries, mut clashes) = ([None; 256], Vec::new());
        let mut entry_of = HashMap::with_capacity(1024);
        for (owner, used) in used.iter().enumerate() {
            for index in (0..256).filter(|&index| used[index]) {
                let colour = colours[owner][index];
                if entries[index].is_none() && (twins || !entry_of.contains_key(&colour)) {
                    entries[index] = Some(colour);
                    entry_of.entry(colour).or_insert(index as u8);
                } else if entries[index] != Some(colour) {
                    clashes.push((owner, index, colour));
                }
            }
        }
        Self { entries, entry_of, clashes }
    }

    fn all_fit(&self) -> bool {
        let free = self.entries.iter().filter(|entry| entry.is_none()).count();
        let mut homeless = HashSet::new();
        let mut colours = self.clashes.iter().map(|(.., colour)| colour);
        colours.all(|colour| {
            self.entry_of.contains_key(colour) || !homeless.insert(colour) || homeless.len() <= free
        })
    }

    /// Moves each clashing colour. Entries that stay free have the `spare` colours.
    fn settle(self, spare: &Colours, owners: usize) -> Merged {
        let Self { entries, mut entry_of, clashes } = self;
        let mut palette = std::array::from_fn(|index| entries[index].unwrap_or(spare[index]));
        let mut free: Vec<usize> = (0..256).filter(|&index| entries[index].is_none()).collect();
        let (mut maps, mut approximated, mut full) = (vec![None; owners], 0, None);
        for (owner, index, colour) in clashes {
            let entry = *entry_of.entry(colour).or_insert_with(|| match free.pop() {
                Some(entry) => {
                    palette[entry] = colour;
                    entry as u8
                }
                None => {
                    approximated += 1;
                    full.get_or_insert_with(|| Nearest::among(&palette)).to(colour)
                }
            });
            maps[owner].get_or_insert_with(|| std::array::from_fn(|index| index as u8))[index] =
                entry;
        }
        Merged { palette, maps, approximated }
    }
}
