//! Making one palette out of the layers' own.

use std::collections::HashMap;

use super::Framebuffer;
use crate::Rgb;

type Colours = [Rgb; 256];
/// For each owner of a pixel, something about each of its indices.
type ByOwner<T> = Vec<[T; 256]>;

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
    maps: ByOwner<u8>,
    moves_any: bool,
    /// How many colours had to take their nearest.
    approximated: usize,
}

impl Merger {
    /// Turns the layers' own indices on `screen` into indices of one palette. `colours` has a
    /// palette for each owner. Gives the number of colours that did not fit.
    pub(super) fn merge(&mut self, screen: &mut Framebuffer, colours: Vec<Colours>) -> usize {
        let mut used = vec![[false; 256]; colours.len()];
        for (&index, &owner) in screen.pixels.iter().zip(&screen.owners) {
            used[usize::from(owner)][usize::from(index)] = true;
        }
        used[usize::from(Framebuffer::UNCOVERED)] = [false; 256];
        if used != self.used || colours != self.colours {
            *self = Self { colours, used, merged: None };
        }
        let merged = self.merged.get_or_insert_with(|| {
            let kept = assign(&self.colours, &self.used, true);
            // Equal colours at several indices may be what took the room.
            if kept.approximated == 0 { kept } else { assign(&self.colours, &self.used, false) }
        });
        screen.palette = merged.palette;
        if merged.moves_any {
            for (index, &owner) in screen.pixels.iter_mut().zip(&screen.owners) {
                *index = merged.maps[usize::from(owner)][usize::from(*index)];
            }
        }
        merged.approximated
    }
}

/// Gives each colour in use an entry, layers at the back first. With `twins`, a colour keeps its
/// own index even if another entry has it already.
fn assign(colours: &[Colours], used: &ByOwner<bool>, twins: bool) -> Merged {
    let mut entries: [Option<Rgb>; 256] = [None; 256];
    let mut entry_of: HashMap<Rgb, u8> = HashMap::new();
    let mut maps = vec![std::array::from_fn(|index| index as u8); colours.len()];
    let mut clashes = Vec::new();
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
    let mut free: Vec<usize> = (0..256).filter(|&index| entries[index].is_none()).collect();
    let mut approximated = 0;
    for &(owner, index, colour) in &clashes {
        maps[owner][index] = *entry_of.entry(colour).or_insert_with(|| match free.pop() {
            Some(entry) => {
                entries[entry] = Some(colour);
                entry as u8
            }
            None => {
                approximated += 1;
                nearest(entries.iter().flatten(), colour)
            }
        });
    }
    let backmost = used.iter().position(|used| used.contains(&true)).unwrap_or(0);
    let palette = std::array::from_fn(|index| entries[index].unwrap_or(colours[backmost][index]));
    Merged { palette, maps, moves_any: !clashes.is_empty(), approximated }
}

/// The position of the colour that looks most like `wanted`.
pub fn nearest<'a>(colours: impl IntoIterator<Item = &'a Rgb>, wanted: Rgb) -> u8 {
    let distance = |colour: &Rgb| -> u32 {
        let channels = colour.iter().zip(wanted).zip([2, 4, 3]);
        channels.map(|((a, b), weight)| weight * u32::from(a.abs_diff(b)).pow(2)).sum()
    };
    let best = colours.into_iter().enumerate().min_by_key(|(_, colour)| distance(colour));
    best.map_or(0, |(index, _)| index as u8)
}
