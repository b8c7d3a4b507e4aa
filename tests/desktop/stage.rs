//! A private X server, window manager and sound server, with the player on them.

use std::{
    io::{BufRead, BufReader},
    process::{Child, Stdio},
    sync::{Mutex, MutexGuard, PoisonError},
    time::{Duration, Instant},
};

use crate::harness::{Scratch, counter, repository};

/// The desktop is twice the VGA screen at 4:3, so a tile is 16 pixels wide.
const WIDTH: usize = 640;
const HEIGHT: usize = 480;
/// How long anything may take before it counts as not happening. This is no measure of speed.
const PATIENCE: Duration = Duration::from_secs(30);

pub(super) struct Stage {
    pub(super) here: Scratch,
    desktop: Child,
    /// Shell commands that join the desktop.
    joining: String,
    player: Option<Child>,
    _alone: MutexGuard<'static, ()>,
}

/// The desktop's pixels.
#[derive(PartialEq, Eq)]
pub(super) struct Shot(Vec<u8>);

impl Shot {
    pub(super) fn at(&self, x: usize, y: usize) -> [u8; 3] {
        let pixel = &self.0[4 * (y * WIDTH + x)..];
        [pixel[2], pixel[1], pixel[0]]
    }

    /// The pixels of a rectangle.
    pub(super) fn part(
        &self,
        across: std::ops::Range<usize>,
        down: std::ops::Range<usize>,
    ) -> Vec<[u8; 3]> {
        down.flat_map(|y| across.clone().map(move |x| self.at(x, y))).collect()
    }

    /// The number that a fullscreen [`counter`] shows.
    pub(super) fn frame(&self) -> Option<usize> {
        let bit = |number: usize| usize::from(self.at(16 * number + 8, 9) == [255; 3]) << number;
        (self.at(16 * 16 + 8, 9) == [255, 0, 0]).then(|| (0..16).map(bit).sum())
    }
}

impl Stage {
    /// A desktop whose folder has `count.c93`, a [`counter`] of 1,000 frames.
    pub(super) fn new() -> Self {
        // Real-time sound needs the machine more or less to itself.
        static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
        let alone = ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner);
        let here = Scratch::new();
        here.write("count.c93", counter(1000));
        let tell = "echo export DISPLAY=$DISPLAY XDG_RUNTIME_DIR=$XDG_RUNTIME_DIR PULSE_SERVER=$PULSE_SERVER ALSA_CONFIG_PATH=$ALSA_CONFIG_PATH; cat";
        let script = format!(
            "exec '{}' -g {WIDTH}x{HEIGHT} sh -c '{tell}'",
            repository("tools/with-desktop").display()
        );
        let mut desktop =
            here.shell(&script).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut joining = String::new();
        BufReader::new(desktop.stdout.as_mut().unwrap()).read_line(&mut joining).unwrap();
        assert!(joining.starts_with("export"), "the desktop did not start");
        Self { here, desktop, joining, player: None, _alone: alone }
    }

    /// Runs a script on the desktop. `$PLAYER` is the player's process.
    #[track_caller]
    pub(super) fn sh(&self, script: &str) -> String {
        let player = self.player.as_ref().map_or(0, Child::id);
        self.here.ok(&format!("{}PLAYER={player}; {script}", self.joining))
    }

    /// Starts a program on the desktop that runs until it is dropped.
    pub(super) fn background(&self, command: &str) -> Background {
        Background(self.here.shell(&format!("{}exec {command}", self.joining)).spawn().unwrap())
    }

    /// Starts the player after `setting_up`, and waits until its window has the keyboard.
    pub(super) fn play_after(&mut self, setting_up: &str, arguments: &str) {
        let script = format!(
            "{}{setting_up}\nexec retroplay --stats stats.json {arguments} >out 2>err",
            self.joining
        );
        self.player = Some(self.here.shell(&script).spawn().unwrap());
        self.until("a window", || self.title().contains("retroplay"));
    }

    pub(super) fn play(&mut self, arguments: &str) {
        self.play_after("", arguments);
    }

    pub(super) fn title(&self) -> String {
        self.sh("xdotool getactivewindow getwindowname 2>/dev/null || true")
    }

    pub(super) fn keys(&self, keys: &str) {
        self.sh(&format!("xdotool key {keys}"));
    }

    pub(super) fn shot(&self) -> Shot {
        // xwd fails if a window changes while it is at work.
        self.sh(
            "for _ in {1..50}; do xwd -root -silent -nobdrs -out shot.xwd && exit; done; false",
        );
        let file = self.here.read("shot.xwd");
        Shot(file[file.len() - 4 * WIDTH * HEIGHT..].to_vec())
    }

    pub(super) fn said(&self) -> String {
        String::from_utf8_lossy(&self.here.read("err")).into()
    }

    #[track_caller]
    pub(super) fn until(&self, what: &str, mut holds: impl FnMut() -> bool) {
        let began = Instant::now();
        while !holds() {
            assert!(
                began.elapsed() < PATIENCE,
                "no sign of {what}; frame {:?}\n{}",
                self.shot().frame(),
                self.said()
            );
            std::thread::sleep(Duration::from_millis(20));
        }
    }

    #[track_caller]
    pub(super) fn until_frame(&self, frame: usize) {
        self.until(&format!("frame {frame}"), || self.shot().frame() == Some(frame));
    }

    /// Waits until the picture has passed `frame`, and gives the frame that it is at.
    #[track_caller]
    pub(super) fn until_past(&self, frame: usize) -> usize {
        let mut seen = None;
        self.until("play", || {
            seen = self.shot().frame();
            seen > Some(frame)
        });
        seen.unwrap()
    }

    /// Waits until the desktop has stopped changing, and gives it.
    pub(super) fn still(&self) -> Shot {
        let mut last = self.shot();
        self.until("rest", || {
            std::thread::sleep(Duration::from_millis(150));
            std::mem::replace(&mut last, self.shot()) == last
        });
        last
    }

    /// Runs a script, and gives the desktop once that has changed it.
    #[track_caller]
    pub(super) fn change(&self, script: &str) -> Shot {
        let before = self.still();
        self.sh(script);
        self.until(script, || self.shot() != before);
        self.still()
    }

    /// Waits for the player to end, and gives its status.
    #[track_caller]
    pub(super) fn ended(&mut self) -> Option<i32> {
        let mut player = self.player.take().unwrap();
        let began = Instant::now();
        while player.try_wait().unwrap().is_none() && began.elapsed() < PATIENCE {
            std::thread::sleep(Duration::from_millis(20));
        }
        _ = player.kill();
        player.wait().unwrap().code()
    }

    #[track_caller]
    pub(super) fn quit(&mut self) {
        self.keys("q");
        assert_eq!(self.ended(), Some(0), "{}", self.said());
    }
}

impl Drop for Stage {
    fn drop(&mut self) {
        drop(self.player.take().map(Background));
        drop(self.desktop.stdin.take());
        _ = self.desktop.wait();
    }
}

pub(super) struct Background(Child);

impl Drop for Background {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}
