//! Turning wall time into ticks, steered by the samples that have really sounded.

use std::time::Duration;

use crate::show::{Time, sound::Heard, time::ticks_in};

/// The most that is caught up after a stall, and the age past which the device's word is stale.
const STALL: f64 = 0.25;
/// How long a run waits for its first sample before it goes on without.
const PATIENCE: f64 = 0.4;
/// Less than this is jitter in the device's timing, and is evened out over several frames.
const JITTER: f64 = 0.025;
/// Sound that is later than this starts anew, rather than hold the picture up.
const HOPELESS: f64 = 0.5;

/// The clock of one run. All times are seconds of the wall clock that the caller passes in.
pub(super) struct Clock {
    started: f64,
    read_at: f64,
    /// How long the run has sounded. It is negative until the first sample is out of the device.
    elapsed: f64,
    ticks: u64,
    waiting: bool,
    /// How far the sound was behind the clock when last compared.
    pub(super) sound_lag: Option<f64>,
}

impl Clock {
    /// A clock that starts `now`, or with `awaits_sound` when the sound does.
    pub(super) fn start(now: Duration, awaits_sound: bool) -> Self {
        let now = now.as_secs_f64();
        Self {
            started: now,
            read_at: now,
            elapsed: 0.0,
            ticks: 0,
            waiting: awaits_sound,
            sound_lag: None,
        }
    }

    /// The ticks that have fallen due since the last call, or `None` if the sound is so far behind
    /// that the run should start anew.
    pub(super) fn ticks(&mut self, now: Duration, heard: Option<Heard>) -> Option<u64> {
        let now = now.as_secs_f64();
        let passed = (now - std::mem::replace(&mut self.read_at, now)).clamp(0.0, STALL);
        let heard = heard.filter(|heard| now - heard.reported < STALL);
        if !self.waiting {
            self.elapsed += passed;
        }
        self.sound_lag = heard.map(|heard| self.elapsed - (now - heard.began));
        match self.sound_lag {
            Some(lag) if lag > HOPELESS => return None,
            Some(lag) if self.waiting || lag.abs() > JITTER => {
                self.elapsed -= lag;
                self.sound_lag = Some(0.0);
            }
            Some(lag) => self.elapsed -= lag * (passed * 2.0),
            None => {}
        }
        self.waiting &= heard.is_none() && now - self.started < PATIENCE;
        let ticks = ticks_in(Duration::from_secs_f64(self.elapsed.max(0.0))).max(self.ticks);
        Some(ticks - std::mem::replace(&mut self.ticks, ticks))
    }

    /// How long to sleep until `span` more has been ticked off.
    pub(super) fn sleep_for(&self, span: Time) -> Duration {
        let tick = Time::TICK.seconds();
        let due = (self.ticks as f64 + (span.seconds() / tick - 1e-6).ceil().max(1.0)) * tick;
        let longest = if self.waiting { 0.02 } else { STALL * 0.8 };
        Duration::from_secs_f64((due - self.elapsed).clamp(0.0, longest))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(seconds: f64) -> Duration {
        Duration::from_secs_f64(seconds)
    }

    #[test]
    fn a_device_that_runs_slow_slows_the_picture() {
        let mut clock = Clock::start(at(0.0), true);
        let mut ticks = 0;
        for step in 1..=7500 {
            let now = f64::from(step) * 0.08;
            let heard = Heard { began: now * 0.005, reported: now };
            ticks += clock.ticks(at(now), Some(heard)).unwrap();
        }
        assert!(ticks.abs_diff(597 * 300) <= 2, "{ticks}");
    }

    #[test]
    fn a_stall_is_not_raced_through() {
        let mut clock = Clock::start(at(0.0), false);
        let stale = Heard { began: 0.0, reported: 0.0 };
        assert_eq!(clock.ticks(at(5.0), Some(stale)), Some(75));
    }

    #[test]
    fn the_picture_waits_for_the_first_sample_but_not_for_ever() {
        let mut clock = Clock::start(at(0.0), true);
        assert_eq!(clock.ticks(at(0.2), None), Some(0));
        assert_eq!(clock.ticks(at(0.5), None), Some(0));
        assert_eq!(clock.ticks(at(0.625), None), Some(37));
    }

    #[test]
    fn sound_that_comes_back_late_starts_anew() {
        let mut clock = Clock::start(at(0.0), false);
        (1..=10).for_each(|step| _ = clock.ticks(at(f64::from(step) * 0.2), None));
        assert_eq!(clock.ticks(at(2.1), Some(Heard { began: 2.05, reported: 2.1 })), None);
    }
}
