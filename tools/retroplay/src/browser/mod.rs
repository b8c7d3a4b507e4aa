//! The list that Tab opens: a playlist, a folder or an archive, with thumbnails.

mod preview;
mod rows;
mod view;

use std::ops::Range;

use retroplay_engine::{
    Location, Point, Rect,
    show::{Library, player::Waker},
};
pub(crate) use rows::{Place, Target};

use self::{preview::Previews, rows::Row};

/// What the user has asked the browser for.
pub(crate) enum Choice {
    /// Nothing that the player need know of.
    Stay,
    Close,
    Play(Target),
}

/// One place, and where the user is in it.
struct Level {
    place: Place,
    rows: Vec<Row>,
    filter: String,
    /// The rows that pass the filter.
    shown: Vec<usize>,
    /// Places in `shown`.
    selected: usize,
    first: usize,
}

pub(crate) struct Browser {
    library: Library,
    level: Level,
    /// The levels that were gone through to get here.
    above: Vec<Level>,
    previews: Previews,
    /// Why the last row that was chosen did not open.
    pub(crate) complaint: Option<String>,
    /// Where the list was last drawn, and the height of a row.
    list: (Rect, i32),
}

impl Level {
    fn new(library: &Library, place: Place, selected: Option<&str>) -> Self {
        let rows = place.rows(library);
        let named = |name: &str| rows.iter().position(|row| row.name.eq_ignore_ascii_case(name));
        let selected = place.playing().or(selected.and_then(named)).unwrap_or(0);
        Self {
            place,
            shown: (0..rows.len()).collect(),
            rows,
            filter: String::new(),
            selected,
            first: 0,
        }
    }

    fn refilter(&mut self) {
        let filter = self.filter.to_lowercase();
        let passes = |row: &usize| {
            filter.split_whitespace().all(|word| self.rows[*row].name.to_lowercase().contains(word))
        };
        self.shown = (0..self.rows.len()).filter(passes).collect();
        // A name that is typed in full is the one that is meant.
        let exact =
            self.shown.iter().position(|&row| self.rows[row].name.eq_ignore_ascii_case(&filter));
        (self.selected, self.first) = (exact.unwrap_or(0), 0);
    }

    fn selected_row(&self) -> Option<&Row> {
        self.shown.get(self.selected).map(|&row| &self.rows[row])
    }
}

impl Browser {
    /// Opens at `place`, on the row called `selected`. `wake` is called when a thumbnail is ready.
    pub(crate) fn new(
        library: &Library,
        place: Place,
        selected: Option<&str>,
        wake: Waker,
    ) -> Self {
        Self {
            level: Level::new(library, place, selected),
            above: Vec::new(),
            previews: Previews::spawn(library.clone(), wake),
            library: library.clone(),
            complaint: None,
            list: (Rect::default(), 1),
        }
    }

    /// Takes in the thumbnails that are ready, and gives whether there were any.
    pub(crate) fn receive(&mut self) -> bool {
        self.previews.receive()
    }

    fn page(&self) -> usize {
        (self.list.0.height as usize / self.list.1 as usize).max(1)
    }

    /// The places in the list that fit in the window, scrolled to hold the selected one.
    fn scroll(&mut self) -> Range<usize> {
        let (page, level) = (self.page(), &mut self.level);
        level.first = level.first.clamp((level.selected + 1).saturating_sub(page), level.selected);
        level.first..level.shown.len().min(level.first + page)
    }

    pub(crate) fn move_by(&mut self, rows: isize) {
        let level = &mut self.level;
        level.selected =
            level.selected.saturating_add_signed(rows).min(level.shown.len().saturating_sub(1));
    }

    pub(crate) fn type_text(&mut self, text: &str) {
        self.level.filter.push_str(text);
        self.level.refilter();
    }

    /// Takes a key that types nothing.
    pub(crate) fn press(&mut self, key: &str) -> Choice {
        self.complaint = None;
        match key {
            "Up" => self.move_by(-1),
            "Down" => self.move_by(1),
            "PageUp" => self.move_by(-(self.page() as isize)),
            "PageDown" => self.move_by(self.page() as isize),
            "Home" => self.move_by(isize::MIN),
            "End" => self.move_by(isize::MAX),
            "Enter" => return self.choose(false),
            "Right" => return self.choose(true),
            "Backspace" if self.level.filter.pop().is_some() => self.level.refilter(),
            "Backspace" | "Left" => self.go_up(),
            "Esc" if !std::mem::take(&mut self.level.filter).is_empty() => self.level.refilter(),
            "Esc" | "Tab" => return Choice::Close,
            _ => {}
        }
        Choice::Stay
    }

    /// A click selects a row, and a click on the selected one opens it.
    pub(crate) fn click(&mut self, point: Point, double: bool) -> Choice {
        let (list, height) = self.list;
        let place = self.level.first + (point.y - list.y).max(0) as usize / height as usize;
        let on_row = list.contains(point) && place < self.level.shown.len();
        if on_row && std::mem::replace(&mut self.level.selected, place) == place && double {
            return self.choose(false);
        }
        Choice::Stay
    }

    /// Goes inside the selected row or plays it. With `inside`, a clip's parts count as members.
    fn choose(&mut self, inside: bool) -> Choice {
        let Some(row) = self.level.selected_row() else { return Choice::Stay };
        match row.target.inside(&self.library, inside) {
            Ok(Some(place)) => {
                let below = Level::new(&self.library, place, None);
                self.above.push(std::mem::replace(&mut self.level, below));
            }
            Ok(None) if !inside => return Choice::Play(row.target.clone()),
            Ok(None) => {}
            Err(error) => self.complaint = Some(crate::report::one_line(&error)),
        }
        Choice::Stay
    }

    fn go_up(&mut self) {
        let outer = || {
            let (folder, name) = self.level.place.outside()?;
            Some(Level::new(&self.library, Place::Folder(folder), Some(&name)))
        };
        let outer = if self.above.is_empty() { outer() } else { None };
        if let Some(level) = self.above.pop().or(outer) {
            self.level = level;
        }
    }

    /// The place that Tab opens for a file that is playing.
    pub(crate) fn around(library: &Library, location: &Location) -> Option<Place> {
        let folder = location.entry()?.parent();
        let game = library.enter(&Location::Folder(folder.clone())).ok().flatten();
        let holds_it = |game: &retroplay_engine::Folder| {
            location.entry().is_some_and(|entry| game.entry(entry.name()).is_some())
        };
        Some(Place::Folder(game.filter(holds_it).unwrap_or_else(|| folder.clone())))
    }
}
