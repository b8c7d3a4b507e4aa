//! Where the show is, and how it moves. It knows no wall time, so tests drive it tick by tick.

use std::sync::Arc;

use super::{Cursor, Route, route::Stop};
use crate::{
    ClipKind, Error,
    show::{Playlist, Time, scene::Scene},
};

/// The slowest and the fastest play.
pub const SPEEDS: (f64, f64) = (0.05, 16.0);

/// The position, pause, speed and loops of a show.
pub struct Transport {
    route: Route,
    cursor: Cursor,
    scene: Arc<Scene>,
    paused: bool,
    finished: bool,
    speed: f64,
    /// Counts every break in play, after which the sound must start anew.
    breaks: u64,
    faults: Vec<Error>,
}

impl Transport {
    /// Starts at the first item from `item` on that opens. If none does, gives their errors.
    pub fn new(route: Route, item: usize) -> Result<Self, Vec<Error>> {
        let mut faults = Vec::new();
        let items = item..route.playlist.items().len();
        let Some((cursor, scene)) = route.first_of(items, &mut |fault| faults.push(fault)) else {
            return Err(faults);
        };
        let (paused, finished) = (false, false);
        Ok(Self { route, cursor, scene, paused, finished, speed: 1.0, breaks: 0, faults })
    }

    /// The playlist and its loops.
    pub fn route(&self) -> &Route {
        &self.route
    }

    /// Where it is.
    pub fn cursor(&self) -> Cursor {
        self.cursor
    }

    /// The scene that it is in.
    pub fn scene(&self) -> &Arc<Scene> {
        &self.scene
    }

    /// The frame that it is at.
    pub fn frame(&self) -> u32 {
        self.scene.frame_at(self.cursor.time)
    }

    /// Whether time stands still.
    pub fn is_paused(&self) -> bool {
        self.paused
    }

    /// Whether it has played to the end of the show. It then stays on the last picture.
    pub fn is_finished(&self) -> bool {
        self.finished
    }

    /// Whether the show ended on something that is there to be looked at.
    pub fn rests_on_picture(&self) -> bool {
        self.scene.kind == ClipKind::Picture
    }

    /// Seconds of the show in a second.
    pub fn speed(&self) -> f64 {
        self.speed
    }

    pub(super) fn breaks(&self) -> u64 {
        self.breaks
    }

    /// The errors of items that were skipped, and the faults of those that were left.
    pub fn take_faults(&mut self) -> Vec<Error> {
        std::mem::take(&mut self.faults)
    }

    /// Pauses or resumes. Resuming a finished show plays its last item again.
    pub fn set_paused(&mut self, paused: bool) {
        if self.finished && !paused {
            self.seek(Time::ZERO);
        }
        self.paused = paused;
        self.breaks += 1;
    }

    /// Sets the speed, within [`SPEEDS`].
    pub fn set_speed(&mut self, speed: f64) {
        self.speed = speed.clamp(SPEEDS.0, SPEEDS.1);
        self.breaks += 1;
    }

    /// Changes the loops.
    pub fn reroute(&mut self, change: impl FnOnce(&mut Route)) {
        change(&mut self.route);
        self.breaks += 1;
    }

    /// Takes up another playlist at the same item and time, as far as it has them.
    pub(super) fn replace_playlist(&mut self, playlist: Arc<Playlist>) -> Result<(), Error> {
        let last = playlist.items().len().checked_sub(1);
        let item =
            self.cursor.item.min(last.ok_or_else(|| Error::invalid("the playlist is empty"))?);
        self.scene = playlist.scene(item)?;
        self.route.playlist = playlist;
        self.cursor.item = item;
        self.seek(self.cursor.time);
        Ok(())
    }

    /// Goes to a time of this item. Past its end is its last frame.
    pub fn seek(&mut self, time: Time) {
        let last = self.scene.time_of(u32::MAX);
        self.cursor.time = if time < self.scene.length { time.max(Time::ZERO) } else { last };
        self.finished = false;
        self.breaks += 1;
    }

    /// Pauses and moves by frames, stopping at the item's first and last.
    pub fn step(&mut self, frames: i32) {
        self.paused = true;
        self.seek(self.scene.time_of(self.frame().saturating_add_signed(frames)));
    }

    /// Goes to the next item that opens, and gives whether there was one.
    pub fn next_item(&mut self) -> bool {
        let next = self.route.following(self.cursor.item, &mut |fault| self.faults.push(fault));
        self.jump(next)
    }

    /// Goes to the nearest earlier item that opens, and gives whether there was one.
    pub fn previous_item(&mut self) -> bool {
        self.go_to_first_of((0..self.cursor.item).rev())
    }

    /// Goes to the first of `items` that opens, and gives whether one did.
    fn go_to_first_of(&mut self, items: impl Iterator<Item = usize>) -> bool {
        let stop = self.route.first_of(items, &mut |fault| self.faults.push(fault));
        self.jump(stop)
    }

    /// Gives up on this item, whose file can no longer be read.
    pub fn abandon_item(&mut self) {
        let later = self.cursor.item + 1..self.route.playlist.items().len();
        if !self.go_to_first_of(later) {
            (self.paused, self.finished) = (true, true);
            self.breaks += 1;
        }
    }

    fn jump(&mut self, stop: Option<Stop>) -> bool {
        let Some(stop) = stop else { return false };
        self.enter(stop);
        self.paused &= !self.finished;
        self.seek(Time::ZERO);
        true
    }

    fn enter(&mut self, (cursor, scene): Stop) {
        if cursor.item != self.cursor.item {
            self.faults.extend(self.scene.faults());
        }
        (self.cursor, self.scene) = (cursor, scene);
    }

    /// Runs the fixed timestep `ticks` times. Gives the number of new pictures that fell due.
    pub fn tick(&mut self, ticks: u64) -> u64 {
        self.advance(Time::TICK.times(ticks as f64 * self.speed))
    }

    /// Plays on for `span` of the show's time. Gives the number of new pictures that fell due.
    pub fn advance(&mut self, mut span: Time) -> u64 {
        let mut pictures = 0;
        while !self.paused {
            let wait = self.until_next_picture();
            if span < wait {
                self.cursor.time = self.cursor.time + span;
                break;
            }
            span = span - wait;
            let mut skipped = Vec::new();
            let next =
                self.next_picture(self.cursor, &self.scene, &mut |fault| skipped.push(fault));
            match next {
                Some(stop) => {
                    self.enter(stop);
                    pictures += 1;
                }
                None => {
                    (self.paused, self.finished) = (true, true);
                    self.breaks += 1;
                }
            }
            self.faults.extend(skipped);
        }
        pictures
    }

    /// The show's time until the picture may change.
    pub fn until_next_picture(&self) -> Time {
        let next = self.scene.picture_span(self.cursor.time).1;
        next.min(self.route.leg_end(self.cursor, &self.scene)) - self.cursor.time
    }

    fn next_picture(
        &self,
        at: Cursor,
        scene: &Arc<Scene>,
        skipped: &mut dyn FnMut(Error),
    ) -> Option<Stop> {
        let time = scene.picture_span(at.time).1;
        match time < self.route.leg_end(at, scene) {
            true => Some((Cursor { time, ..at }, scene.clone())),
            false => self.route.after(at, scene, skipped),
        }
    }

    /// The moments at which the current picture and those after it begin.
    pub(super) fn pictures(&self) -> impl Iterator<Item = Stop> {
        let mut last: Option<Stop> = None;
        std::iter::from_fn(move || {
            let (at, scene) = match &last {
                Some((at, scene)) => self.next_picture(*at, scene, &mut |_| {})?,
                None => (self.cursor, self.scene.clone()),
            };
            last = Some((at, scene.clone()));
            Some((Cursor { time: scene.picture_span(at.time).0, ..at }, scene))
        })
    }
}
