//! The fixed-timestep loop: a transport, a clock, and the threads that draw and mix ahead.

mod clock;
mod picture;
mod projector;
mod route;
mod transport;

use std::{sync::Arc, time::Duration};

use crossbeam_channel::{Receiver, unbounded};
pub use picture::{LayerStudy, Picture, Study};
pub use route::{Cursor, Route};
pub use transport::{SPEEDS, Transport};

use self::{
    clock::Clock,
    projector::{Delivery, Projector, Wish},
    route::Stop,
};
use super::{
    Playlist,
    scene::Notice,
    sound::{Feeder, Socket},
};
use crate::Result;

/// How many pictures are drawn ahead of the one on screen.
const AHEAD: usize = 3;

/// Called from another thread when [`Player::update`] has something new.
pub type Waker = Arc<dyn Fn() + Send + Sync>;

/// Counts since the player was made.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Stats {
    /// Pictures that were handed out to be shown.
    pub frames_shown: u64,
    /// Pictures that fell due in play and were not.
    pub frames_dropped: u64,
    /// Gaps in the sound.
    pub audio_underruns: u64,
    /// How many seconds the sound is behind the picture, while it sounds.
    pub sound_lag: Option<f64>,
}

/// A show in real time. The caller owns the wall clock: it calls [`update`](Self::update), shows
/// the [`picture`](Self::picture), and sleeps for as long as it is told or until it is woken.
pub struct Player {
    transport: Transport,
    projector: Projector,
    feeder: Feeder,
    notices: Receiver<Notice>,
    /// The clock of the current run. None runs while paused, or before the run's first picture.
    clock: Option<Clock>,
    /// The transport's count of breaks when the sound was last stopped.
    breaks: Option<u64>,
    expects_sound: bool,
    studied: bool,
    shown: Option<Arc<Picture>>,
    /// Whether the shown picture's study lacks damage that has been found since.
    outdated: bool,
    ready: Vec<Picture>,
    /// Pictures that have fallen due since the one that is shown, oldest first.
    overdue: Vec<Cursor>,
    /// What the decode thread was last asked for.
    wished: Option<(Cursor, Vec<Cursor>)>,
    stats: Stats,
}

impl Player {
    /// A player for the show that `transport` is at.
    pub fn new(transport: Transport, wake: Waker) -> Self {
        let (noticed, notices) = unbounded();
        let feeder = Feeder::spawn(noticed.clone());
        feeder.set_gain(1.0);
        Self {
            transport,
            projector: Projector::spawn(noticed, wake),
            feeder,
            notices,
            clock: None,
            breaks: None,
            expects_sound: false,
            studied: false,
            shown: None,
            outdated: false,
            ready: Vec::new(),
            overdue: Vec::new(),
            wished: None,
            stats: Stats::default(),
        }
    }

    /// Where the show is.
    pub fn transport(&self) -> &Transport {
        &self.transport
    }

    /// The controls. What is done with them takes effect at the next update.
    pub fn controls(&mut self) -> &mut Transport {
        &mut self.transport
    }

    /// Plays another show.
    pub fn replace(&mut self, transport: Transport) {
        self.transport = transport;
        self.breaks = None;
        self.wished = None;
    }

    /// Takes up a changed playlist at the same moment.
    pub fn replace_playlist(&mut self, playlist: Playlist) -> Result<()> {
        self.wished = None;
        self.transport.replace_playlist(Arc::new(playlist))
    }

    /// Where a sound device plugs in.
    pub fn socket(&self) -> Socket {
        self.feeder.socket.clone()
    }

    /// Says whether a device is there or on its way, so that a run waits for its first sample.
    pub fn expect_sound(&mut self, expected: bool) {
        self.expects_sound = expected;
    }

    /// Sets the factor on all sound.
    pub fn set_gain(&self, gain: f32) {
        self.feeder.set_gain(gain);
    }

    /// Says whether pictures come with a [`Study`].
    pub fn set_studied(&mut self, studied: bool) {
        if std::mem::replace(&mut self.studied, studied) != studied {
            self.wished = None;
        }
    }

    /// What should be on screen.
    pub fn picture(&self) -> Option<&Arc<Picture>> {
        self.shown.as_ref()
    }

    /// Whether that is the picture of the transport's moment, and not an earlier one.
    pub fn is_current(&self) -> bool {
        let due = self.transport.pictures().next();
        self.shown.as_ref().zip(due).is_some_and(|(shown, due)| self.depicts(shown, &due))
    }

    /// The counts so far.
    pub fn stats(&self) -> Stats {
        let sound_lag = self.clock.as_ref().and_then(|clock| clock.sound_lag);
        Stats { audio_underruns: self.feeder.underruns(), sound_lag, ..self.stats }
    }

    /// What the user should be told.
    pub fn take_notices(&mut self) -> Vec<Notice> {
        let faults = self.transport.take_faults().into_iter().map(Notice::Fault);
        faults.chain(self.notices.try_iter()).collect()
    }

    /// Brings the show up to `now`, on any steady clock that the sound device also uses. Gives how
    /// long the caller may sleep, or `None` to sleep until woken.
    pub fn update(&mut self, now: Duration) -> Option<Duration> {
        self.stop_at_break();
        if let Some(clock) = &mut self.clock {
            match clock.ticks(now, self.feeder.heard()) {
                Some(ticks) => {
                    self.stats.frames_dropped += self.transport.tick(ticks).saturating_sub(1)
                }
                None => self.breaks = None,
            }
        }
        self.receive();
        self.stop_at_break();
        self.show_what_is_due();
        if self.clock.is_none() && !self.transport.is_paused() && self.is_current() {
            let transport = &self.transport;
            self.feeder.start(transport.route().clone(), transport.cursor(), transport.speed());
            self.clock = Some(Clock::start(now, self.expects_sound));
        }
        let wait = self.transport.until_next_picture().times(1.0 / self.transport.speed());
        self.clock.as_ref().map(|clock| clock.sleep_for(wait))
    }

    fn stop_at_break(&mut self) {
        let breaks = Some(self.transport.breaks());
        if std::mem::replace(&mut self.breaks, breaks) != breaks {
            self.overdue.clear();
            if self.clock.take().is_some() {
                self.feeder.stop();
            }
        }
    }

    fn receive(&mut self) {
        for delivery in self.projector.deliveries.try_iter() {
            match delivery {
                Delivery::Picture(picture) => self.ready.push(*picture),
                Delivery::Lost(item) if item == self.transport.cursor().item => {
                    self.transport.abandon_item();
                }
                Delivery::Lost(_) => {}
                Delivery::Explored => (self.outdated, self.wished) = (true, None),
            }
        }
    }

    fn depicts(&self, picture: &Picture, (cursor, scene): &Stop) -> bool {
        picture.cursor == *cursor
            && Arc::ptr_eq(&picture.scene, scene)
            && (picture.study.is_some() || !self.studied)
    }

    /// Shows the current picture, or under load the latest that has come, and asks for the next.
    fn show_what_is_due(&mut self) {
        let wanted: Vec<Stop> = self.transport.pictures().take(1 + AHEAD).collect();
        let due = wanted[0].0;
        if !self.is_current() && self.overdue.last() != Some(&due) {
            self.overdue.push(due);
        }
        let exact = self.ready.iter().rposition(|picture| self.depicts(picture, &wanted[0]));
        let late =
            |picture: &Picture| picture.cursor != due && self.overdue.contains(&picture.cursor);
        if let Some(position) = exact.or_else(|| self.ready.iter().rposition(late)) {
            let picture = self.ready.remove(position);
            if let Some(passed) = self.overdue.iter().rposition(|&cursor| cursor == picture.cursor)
            {
                self.overdue.drain(..=passed);
                self.stats.frames_dropped += passed as u64;
                self.stats.frames_shown += 1;
            }
            (self.shown, self.outdated) = (Some(Arc::new(picture)), false);
        }

        let mut ready = std::mem::take(&mut self.ready);
        ready.retain(|picture| wanted[1..].iter().any(|stop| self.depicts(picture, stop)));
        let drawn = || ready.iter().chain(self.shown.as_deref().filter(|_| !self.outdated));
        let lacks = |stop: &&Stop| !drawn().any(|picture| self.depicts(picture, stop));
        let pictures: Vec<Stop> = wanted.iter().filter(lacks).cloned().collect();
        self.ready = ready;

        // Pictures arriving shorten the list, which is no reason to ask again.
        let cursors: Vec<Cursor> = wanted.iter().map(|(cursor, _)| *cursor).collect();
        let wished = Some((due, cursors));
        if self.wished != wished {
            self.wished = wished;
            let (due, playing) = (Some(due), Some(self.transport.scene().clone()));
            let wish = Wish { pictures: pictures.into(), due, playing, studied: self.studied };
            _ = self.projector.wishes.send(wish);
        }
    }
}
