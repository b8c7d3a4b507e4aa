//! The thread that mixes ahead of the device.

use std::{
    sync::{Arc, atomic::Ordering},
    thread,
    time::Duration,
};

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, unbounded};
use ringbuf::{
    HeapProd, HeapRb,
    traits::{Observer, Producer, Split},
};

use super::{
    Heard, Mixer, Speaker, Stereo,
    speaker::{BLOCK, Block, Shared},
};
use crate::show::{
    Time,
    player::{Cursor, Route},
    scene::Notice,
};

/// How far ahead of the device the mixer keeps. The ring holds twice this, so that a new run has
/// room beside the stale one.
const LEAD: Duration = Duration::from_millis(500);
const TOP_UP_EVERY: Duration = Duration::from_millis(125);
const RETRY_EVERY: Duration = Duration::from_millis(5);

enum Order {
    Connect(HeapProd<Block>, u32),
    Start(Run),
    Stop,
}

struct Run {
    number: u32,
    route: Route,
    from: Cursor,
    speed: f64,
}

/// Where a device plugs in.
#[derive(Clone)]
pub struct Socket {
    orders: Sender<Order>,
    shared: Arc<Shared>,
}

impl Socket {
    /// The speaker for a device that takes `rate` samples a second. It replaces any earlier one.
    pub fn connect(&self, rate: u32) -> Speaker {
        let blocks = (2.0 * LEAD.as_secs_f64() * f64::from(rate)) as usize / BLOCK + 2;
        let (producer, consumer) = HeapRb::new(blocks).split();
        _ = self.orders.send(Order::Connect(producer, rate));
        Speaker::new(consumer, self.shared.clone(), rate)
    }
}

/// The loop's handle on the mixing thread, which ends when its last socket is dropped.
pub(crate) struct Feeder {
    pub(crate) socket: Socket,
}

impl Feeder {
    pub(crate) fn spawn(notices: Sender<Notice>) -> Self {
        let (orders, received) = unbounded();
        let shared = Arc::new(Shared::default());
        // Run 0 is what the device has heard before it has heard anything.
        shared.run.store(1, Ordering::Release);
        thread::spawn(move || feed(&received, &notices));
        Self { socket: Socket { orders, shared } }
    }

    /// Silences what is playing and starts a run.
    pub(crate) fn start(&self, route: Route, from: Cursor, speed: f64) {
        let number = self.socket.shared.run.fetch_add(1, Ordering::AcqRel) + 1;
        _ = self.socket.orders.send(Order::Start(Run { number, route, from, speed }));
    }

    pub(crate) fn stop(&self) {
        self.socket.shared.run.fetch_add(1, Ordering::AcqRel);
        _ = self.socket.orders.send(Order::Stop);
    }

    pub(crate) fn set_gain(&self, gain: f32) {
        self.socket.shared.gain.store(gain.to_bits(), Ordering::Relaxed);
    }

    pub(crate) fn heard(&self) -> Option<Heard> {
        self.socket.shared.heard()
    }

    pub(crate) fn underruns(&self) -> u64 {
        self.socket.shared.underruns.load(Ordering::Relaxed)
    }
}

fn feed(orders: &Receiver<Order>, notices: &Sender<Notice>) {
    let mut device: Option<(HeapProd<Block>, u32)> = None;
    let (mut run, mut walk): (Option<Run>, Option<Walk>) = (None, None);
    loop {
        device.take_if(|(ring, _)| !ring.read_is_held());
        let order = match (&mut device, &run) {
            (Some((ring, rate)), Some(run)) => {
                let walk = walk.get_or_insert_with(|| Walk::new(run, *rate));
                let lead = ring.capacity().get() / 2;
                let short = |walk: &Walk| walk.position < (lead * BLOCK) as u64;
                while (short(walk) || ring.occupied_len() < lead)
                    && !ring.is_full()
                    && orders.is_empty()
                {
                    _ = ring.try_push(walk.next_block(run, notices));
                }
                orders.recv_timeout(if short(walk) { RETRY_EVERY } else { TOP_UP_EVERY })
            }
            _ => orders.recv().map_err(RecvTimeoutError::from),
        };
        match order {
            Ok(Order::Connect(ring, rate)) => (device, walk) = (Some((ring, rate)), None),
            Ok(Order::Start(new)) => (run, walk) = (Some(new), None),
            Ok(Order::Stop) => (run, walk) = (None, None),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return,
        }
    }
}

/// A run's way along its route, item after item with no gap.
struct Walk {
    rate: u32,
    position: u64,
    /// The show's time from the start of the run to the end of the current leg.
    covered: Time,
    /// The sample at which that leg ends.
    leg_end: u64,
    next: Option<Cursor>,
    mixer: Option<Mixer>,
}

impl Walk {
    fn new(run: &Run, rate: u32) -> Self {
        Self {
            rate,
            position: 0,
            covered: Time::ZERO,
            leg_end: 0,
            next: Some(run.from),
            mixer: None,
        }
    }

    fn next_block(&mut self, run: &Run, notices: &Sender<Notice>) -> Block {
        let mut block = Block { run: run.number, first: self.position, samples: [[0.0; 2]; BLOCK] };
        let mut rest: &mut [Stereo] = &mut block.samples;
        while !rest.is_empty() {
            if self.position >= self.leg_end {
                self.begin_leg(run);
            }
            let count = self.leg_end.saturating_sub(self.position).clamp(1, rest.len() as u64);
            let (now, later) = rest.split_at_mut(count as usize);
            if let Some(mixer) = &mut self.mixer {
                mixer.mix(now);
                mixer
                    .take_faults()
                    .into_iter()
                    .for_each(|fault| _ = notices.send(Notice::Fault(fault)));
            }
            self.position += count;
            rest = later;
        }
        // A run that starts in the middle of a sound would click.
        if block.first == 0 && run.from.time > Time::ZERO {
            for (number, sample) in block.samples.iter_mut().enumerate() {
                *sample = sample.map(|value| value * number as f32 / BLOCK as f32);
            }
        }
        block
    }

    fn begin_leg(&mut self, run: &Run) {
        let next = self.next.take();
        let Some((from, scene)) =
            next.and_then(|at| Some((at, run.route.playlist.scene(at.item).ok()?)))
        else {
            (self.mixer, self.leg_end) = (None, u64::MAX);
            return;
        };
        self.covered = self.covered + (run.route.leg_end(from, &scene) - from.time);
        self.leg_end = (self.covered.seconds() / run.speed * f64::from(self.rate)).round() as u64;
        self.next = run.route.after(from, &scene, &mut |_| {}).map(|(cursor, _)| cursor);
        self.mixer = Some(Mixer::new(scene, from.time, self.rate, run.speed));
    }
}
