//! Which palette a sprite is shown in. Sprites have none: in the games they take that of the
//! background that a script has loaded. Short of running the scripts, these rules guess it.

use std::{collections::HashMap, sync::Arc};

use retroplay_engine::{Facts, Palette, Rgb, Source};

use super::background::Layout;
use crate::{
    game::{FileId, Game},
    table::scripts,
    text::split_name,
};

/// How many colours a sprite needs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Depth {
    Shallow = 16,
    Deep = 256,
}

/// A picture that lends its colours.
#[derive(Clone)]
struct Lender {
    path: String,
    colours: Arc<[Rgb]>,
}

/// The palette for the sprite `source`. `facts` learns where it is from and which rule chose it.
pub(super) fn choose(game: &Game, source: &Source, depth: Depth, facts: &mut Facts) -> Palette {
    let search = Search { game, depth };
    let stem = source.stem().to_uppercase();
    let rules: [(&str, &dyn Fn() -> Option<Lender>); 5] = [
        ("the room number in its name", &|| search.named(room_pictures(&stem))),
        ("a picture of the same name", &|| {
            search.named([format!("{stem}.PI1"), format!("{stem}.NEO")])
        }),
        ("the background that a script loads before it", &|| search.scripted(source.name())),
        ("the first background beside it", &|| {
            game.once_for((game.home(), depth), || search.first(game.at_home(&["PI1"])))
        }),
        ("the first background in the game", &|| {
            game.once_for(depth, || search.first(game.with_extension(&["PI1"])))
        }),
    ];
    match rules.iter().find_map(|(rule, search)| Some((*rule, search()?))) {
        Some((rule, lender)) => {
            facts.set("palette", lender.path);
            facts.set("palette_rule", rule);
            Palette::from_colours(&lender.colours)
        }
        None => {
            facts.set("palette", "grey ramp");
            facts.set("palette_rule", "no background was found");
            let last = depth as usize - 1;
            let greys: Vec<Rgb> = (0..=last).map(|index| [(index * 255 / last) as u8; 3]).collect();
            Palette::from_colours(&greys)
        }
    }
}

/// The names that the background of a sprite's room may have: `L2202` is sprite 2 of `L22`, and
/// `SP39_11` sprite 11 of `39`.
fn room_pictures(stem: &str) -> Vec<String> {
    let digit = |c: char| c.is_ascii_digit();
    let future_wars =
        || Some(("L", stem.strip_prefix('L')?.strip_suffix(digit)?.strip_suffix(digit)?));
    let stealth = || Some(("", stem.strip_prefix("SP")?.split_once('_')?.0));
    let Some((prefix, room)) = future_wars().or_else(stealth) else { return Vec::new() };
    [room.trim_start_matches('0'), room].map(|room| format!("{prefix}{room}.PI1")).into()
}

struct Search<'a> {
    game: &'a Game,
    depth: Depth,
}

/// For each name in the scripts, the backgrounds that they load last before it.
struct Backdrops(HashMap<String, Vec<String>>);

impl Search<'_> {
    fn named(&self, names: impl IntoIterator<Item = String>) -> Option<Lender> {
        names.into_iter().find_map(|name| self.first(self.game.named(&name)))
    }

    /// The first of these pictures that can be read and has enough colours.
    fn first(&self, pictures: impl Iterator<Item = FileId>) -> Option<Lender> {
        let mut lenders = pictures.filter_map(|id| self.game.once_for(id, || self.lender(id)));
        lenders.find(|lender| lender.colours.len() >= self.depth as usize)
    }

    fn lender(&self, id: FileId) -> Option<Lender> {
        let (path, head) = (self.game.path(id), self.game.read(id, Layout::LONGEST_HEADER).ok()?);
        let is_neo = split_name(&path).1.eq_ignore_ascii_case("NEO");
        let layout = if is_neo { Layout::NEOCHROME } else { Layout::of_pi1(&head) };
        Some(Lender { path, colours: layout.palette(&head).ok()?.into() })
    }

    fn scripted(&self, sprite: &str) -> Option<Lender> {
        let backdrops = self.game.once(|| Backdrops::of(self.game));
        self.named(backdrops.0.get(&sprite.to_uppercase())?.iter().cloned())
    }
}

impl Backdrops {
    /// How many backgrounds are kept for one name, in case the first ones are of no use.
    const KEPT: usize = 4;
    /// How much of a script file is searched. Real ones have a few dozen kilobytes.
    const SEARCHED_BYTES: u64 = 1 << 20;

    fn of(game: &Game) -> Self {
        let mut backdrops: HashMap<String, Vec<String>> = HashMap::new();
        for id in game.with_extension(&["PRC", "REL"]) {
            let file =
                scripts::unscrambled(game.read(id, Self::SEARCHED_BYTES).unwrap_or_default());
            let mut background = None;
            for name in scripts::file_names(&file, game) {
                if name.ends_with(".PI1") {
                    background = Some(name);
                } else if let Some(background) = &background {
                    let known = backdrops.entry(name).or_default();
                    if known.len() < Self::KEPT && !known.contains(background) {
                        known.push(background.clone());
                    }
                }
            }
        }
        Self(backdrops)
    }
}
