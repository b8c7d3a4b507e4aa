//! What comes out of the speaker, on devices of every kind and through trouble.

use super::stage::{Background, Stage};
use crate::harness::beeps;

const RATE: usize = 8000;

struct Recording<'a> {
    stage: &'a Stage,
    _recorder: Background,
}

impl<'a> Recording<'a> {
    fn start(stage: &'a Stage) -> Self {
        stage.here.write("heard", "");
        let command = format!(
            "parec -d speaker.monitor --raw --format=s16le --channels=1 --rate={RATE} --latency-msec=10 >heard"
        );
        Self { stage, _recorder: stage.background(&command) }
    }

    fn beeps(&self) -> Vec<f64> {
        beeps(&self.stage.here.read("heard"), RATE)
    }

    /// Waits for two beeps that are as far apart as in the movie, the second with its own pitch.
    fn assert_in_tune(&self) {
        self.stage.until("two beeps in time, at 1 kHz", || {
            let (bytes, times) = (self.stage.here.read("heard"), self.beeps());
            let values: Vec<i16> =
                bytes.as_chunks().0.iter().map(|&pair| i16::from_le_bytes(pair)).collect();
            times.windows(2).any(|pair| {
                let beep = values
                    .get((pair[1] * RATE as f64) as usize + 40..)
                    .and_then(|rest| rest.get(..500));
                (pair[1] - pair[0] - 0.96).abs() < 0.005
                    && beep.is_some_and(|beep| {
                        (retroplay_testkit::pitch(beep, RATE as u32) - 1000.0).abs() < 10.0
                    })
            })
        });
    }

    /// Waits for a beep to start, and sees that the picture is then at a flash or just after.
    fn assert_in_step(&self) {
        self.stage.until("a beep with its flash", || {
            let known = self.beeps().len();
            self.stage.until("a beep", || self.beeps().len() > known);
            self.stage.shot().frame().is_some_and(|frame| (6..=8).contains(&(frame % 12)))
        });
    }

    fn assert_falls_silent(&self) {
        self.stage.until("silence", || {
            let bytes = self.stage.here.read("heard");
            bytes.len() > 3 * RATE && bytes[bytes.len() - 3 * RATE..].iter().all(|&byte| byte == 0)
        });
    }
}

#[test]
fn sound_plays_with_the_picture_and_stops_for_mute_and_pause() {
    let mut stage = Stage::new();
    stage.play("--fullscreen count.c93");
    let recording = Recording::start(&stage);
    recording.assert_in_tune();
    for key in ["m", "space"] {
        stage.keys(key);
        recording.assert_falls_silent();
        stage.keys(&format!("Right {key}"));
        recording.assert_in_step();
    }
    drop(recording);
    stage.quit();
    assert_eq!(stage.said(), "");
}

#[test]
fn devices_of_any_rate_and_layout_play_in_tune() {
    for (rate, channels) in [(44_100, 1), (48_000, 6), (96_000, 2)] {
        let mut stage = Stage::new();
        let sink = format!("sink_name=speaker rate={rate} channels={channels} norewinds=1");
        stage.sh(&format!(
            "pactl unload-module module-null-sink; pactl load-module module-null-sink {sink}"
        ));
        // A sound server takes any layout and rate. This makes it look like a card that has one.
        let bindings: String =
            (0..channels).map(|n| format!("bindings.{n} {{ slave a channel {n} }}\n")).collect();
        let card = format!(
            "type multi slaves.a {{ pcm {{ type mmap_emul slave.pcm {{ type pulse }} }} channels {channels} }}"
        );
        stage.here.write("alsa.conf", format!("pcm.!default {{ {card} {bindings} }}"));
        let arguments = format!("--fullscreen --device-rate {rate} count.c93");
        stage.play_after("export ALSA_CONFIG_PATH=$PWD/alsa.conf", &arguments);
        Recording::start(&stage).assert_in_tune();
        let streams = stage.sh("pactl list short sink-inputs");
        assert!(streams.contains(&format!("{channels}ch {rate}Hz")), "{streams}");
        stage.quit();
    }
}

#[test]
fn with_no_device_it_says_so_once_and_plays_on() {
    let mut stage = Stage::new();
    stage.play_after("export ALSA_CONFIG_PATH=/dev/null", "--fullscreen count.c93");
    stage.until_past(35);
    stage.quit();
    assert!(
        stage.said().lines().count() == 1 && stage.said().contains("no sound device"),
        "{}",
        stage.said()
    );
}

#[test]
fn sound_comes_back_with_its_server() {
    let mut stage = Stage::new();
    stage.play("--fullscreen count.c93");
    Recording::start(&stage).assert_in_step();
    stage.sh("kill -9 $(cat $XDG_RUNTIME_DIR/pulse.pid); rm $XDG_RUNTIME_DIR/pulse.sock");
    stage.until_past(stage.until_past(0) + 20);
    let _server = stage.background(
        "pulseaudio -n --exit-idle-time=-1 --disable-shm --use-pid-file=no 2>/dev/null -L 'module-null-sink sink_name=speaker norewinds=1' \
         -L \"module-native-protocol-unix socket=$XDG_RUNTIME_DIR/pulse.sock auth-anonymous=1\"",
    );
    stage.sh("until pactl info >/dev/null 2>&1; do sleep 0.05; done");
    Recording::start(&stage).assert_in_step();
    stage.quit();
}

#[test]
fn after_five_seconds_stopped_it_goes_on_from_where_it_was_in_step() {
    let mut stage = Stage::new();
    stage.play("--fullscreen count.c93");
    stage.until_past(5);
    stage.sh("kill -STOP $PLAYER; sleep 5");
    let stopped = stage.shot().frame().unwrap();
    stage.sh("kill -CONT $PLAYER");
    assert!(stage.until_past(stopped) < stopped + 31, "it raced through the 62 frames of the stop");
    Recording::start(&stage).assert_in_step();
    stage.quit();
}

#[test]
fn with_every_core_busy_it_stays_in_step() {
    let mut stage = Stage::new();
    let _load: Vec<_> = (0..std::thread::available_parallelism().unwrap().get())
        .map(|_| stage.background("yes >/dev/null"))
        .collect();
    stage.play("--fullscreen count.c93");
    stage.until_past(30);
    Recording::start(&stage).assert_in_step();
    stage.quit();
}
