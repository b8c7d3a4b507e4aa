//! The decode thread: it draws the pictures that the loop wishes for, and explores when idle.

use std::{collections::VecDeque, sync::Arc, thread, time::Duration};

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, unbounded};

use super::{Cursor, Picture, Waker, route::Stop};
use crate::show::scene::{Compositor, Notice, Scene};

/// The memory that one item's checkpoints may take. Two items are kept: the one that plays, and
/// the next or the last. At this size a seek in the longest C93 decodes 511 frames at most.
const CHECKPOINT_BUDGET: usize = 8 << 20;
/// How long the thread leaves the processor to the first picture and the sound before it explores.
const SETTLE: Duration = Duration::from_millis(150);

/// What the loop lacks. Each wish replaces the one before.
#[derive(Default)]
pub(super) struct Wish {
    /// Pictures to draw, soonest first.
    pub(super) pictures: VecDeque<Stop>,
    /// The one that is due already, for which the loop must be woken.
    pub(super) due: Option<Cursor>,
    /// The scene that is playing.
    pub(super) playing: Option<Arc<Scene>>,
    pub(super) studied: bool,
}

pub(super) enum Delivery {
    Picture(Box<Picture>),
    /// The file of this item can no longer be read.
    Lost(usize),
    /// Exploring has ended, and has found damage that earlier studies do not list.
    Explored,
}

/// The loop's handle on the thread, which ends when this is dropped.
pub(super) struct Projector {
    pub(super) wishes: Sender<Wish>,
    pub(super) deliveries: Receiver<Delivery>,
}

impl Projector {
    pub(super) fn spawn(notices: Sender<Notice>, wake: Waker) -> Self {
        let ((wishes, wished), (delivered, deliveries)) = (unbounded(), unbounded());
        let worker = Worker { compositors: VecDeque::new(), delivered, notices, wake };
        thread::spawn(move || worker.run(&wished));
        Self { wishes, deliveries }
    }
}

struct Worker {
    /// The most recently used first.
    compositors: VecDeque<Compositor>,
    delivered: Sender<Delivery>,
    notices: Sender<Notice>,
    wake: Waker,
}

impl Worker {
    fn run(mut self, wishes: &Receiver<Wish>) -> Option<()> {
        let mut wish = wishes.recv().ok()?;
        let mut pause = SETTLE;
        loop {
            wish = wishes.try_iter().last().unwrap_or(wish);
            if let Some(stop) = wish.pictures.pop_front() {
                self.draw(stop, &wish)?;
                continue;
            }
            // Fast play may never leave that long a pause, so each try waits for less.
            match wishes.recv_timeout(pause) {
                Ok(next) => (wish, pause) = (next, pause / 2),
                Err(RecvTimeoutError::Timeout) => {
                    pause = Duration::ZERO;
                    self.explore(&wish, wishes)?;
                    wish = wishes.recv().ok()?;
                }
                Err(RecvTimeoutError::Disconnected) => return None,
            }
        }
    }

    fn compositor(&mut self, scene: &Arc<Scene>) -> &mut Compositor {
        let known = self.compositors.iter_mut().position(|known| known.restage(scene));
        let compositor = known.and_then(|position| self.compositors.remove(position));
        self.compositors.truncate(1);
        let fresh = || Compositor::new(scene.clone(), CHECKPOINT_BUDGET);
        self.compositors.push_front(compositor.unwrap_or_else(fresh));
        &mut self.compositors[0]
    }

    fn draw(&mut self, (cursor, scene): Stop, wish: &Wish) -> Option<()> {
        let compositor = self.compositor(&scene);
        let picture = Picture::draw(compositor, cursor, wish.studied);
        for notice in compositor.take_notices() {
            if notice.is_fatal() {
                self.delivered.send(Delivery::Lost(cursor.item)).ok()?;
            }
            self.notices.send(notice).ok()?;
        }
        self.delivered.send(Delivery::Picture(Box::new(picture))).ok()?;
        if wish.due == Some(cursor) {
            (self.wake)();
        }
        Some(())
    }

    /// Lays checkpoints and looks for damage until it is done or a wish comes.
    fn explore(&mut self, wish: &Wish, wishes: &Receiver<Wish>) -> Option<()> {
        let Some(scene) = &wish.playing else { return Some(()) };
        let compositor = self.compositor(scene);
        let damage = |compositor: &Compositor| -> usize {
            let reels = (0..scene.layers.len()).filter_map(|layer| compositor.reel(layer));
            reels.map(|reel| reel.damaged().count()).sum()
        };
        let known = damage(compositor);
        while wishes.is_empty() && compositor.explore(wish.studied) {}
        if wish.studied && damage(compositor) > known {
            self.delivered.send(Delivery::Explored).ok()?;
            (self.wake)();
        }
        Some(())
    }
}
