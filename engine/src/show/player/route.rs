//! What follows what. The picture and the sound both walk the same route.

use std::sync::Arc;

use crate::{
    ClipKind, Error,
    show::{Playlist, Time, scene::Scene},
};

/// A moment of a show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cursor {
    /// The item of the playlist.
    pub item: usize,
    /// The time within it.
    pub time: Time,
}

/// A playlist and its loops.
#[derive(Clone)]
pub struct Route {
    /// What plays.
    pub playlist: Arc<Playlist>,
    /// Whether the playlist starts again at its end.
    pub loop_all: bool,
    /// Whether the item does.
    pub loop_item: bool,
    /// A stretch of one item that repeats: its start, and its end.
    pub stretch: Option<(Cursor, Time)>,
    /// Whether an animation that nothing follows goes on repeating, as it does for a viewer.
    pub loop_last_animation: bool,
}

/// A moment, with the scene that it is in.
pub(crate) type Stop = (Cursor, Arc<Scene>);

impl Route {
    /// Plays `playlist` once.
    pub fn new(playlist: Arc<Playlist>) -> Self {
        Self {
            playlist,
            loop_all: false,
            loop_item: false,
            stretch: None,
            loop_last_animation: false,
        }
    }

    fn stretch_ahead(&self, at: Cursor) -> Option<(Cursor, Time)> {
        self.stretch.filter(|(start, end)| start.item == at.item && at.time < *end)
    }

    /// How far play goes on from `at` before it jumps.
    pub(crate) fn leg_end(&self, at: Cursor, scene: &Scene) -> Time {
        self.stretch_ahead(at).map_or(scene.length, |(_, end)| end.min(scene.length))
    }

    /// Where it jumps to then, unless the show is over. Items that do not open go to `skipped`.
    pub(crate) fn after(
        &self,
        at: Cursor,
        scene: &Arc<Scene>,
        skipped: &mut dyn FnMut(Error),
    ) -> Option<Stop> {
        if let Some((start, _)) = self.stretch_ahead(at) {
            return Some((start, scene.clone()));
        }
        let again = (Cursor { item: at.item, time: Time::ZERO }, scene.clone());
        if self.loop_item {
            return Some(again);
        }
        let cycles = self.loop_last_animation && scene.kind == ClipKind::Animation;
        self.following(at.item, skipped).or(cycles.then_some(again))
    }

    /// The start of the next item after `item` that opens.
    pub(crate) fn following(&self, item: usize, skipped: &mut dyn FnMut(Error)) -> Option<Stop> {
        let wrapped = if self.loop_all { 0..item + 1 } else { 0..0 };
        self.first_of((item + 1..self.playlist.items().len()).chain(wrapped), skipped)
    }

    /// The start of the first of `items` that opens.
    pub(crate) fn first_of(
        &self,
        mut items: impl Iterator<Item = usize>,
        skipped: &mut dyn FnMut(Error),
    ) -> Option<Stop> {
        items.find_map(|item| {
            let scene = self.playlist.scene(item).map_err(&mut *skipped).ok()?;
            Some((Cursor { item, time: Time::ZERO }, scene))
        })
    }
}
