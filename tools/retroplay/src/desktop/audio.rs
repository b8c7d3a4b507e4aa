//! The sound device. A thread opens it, so that the window does not wait, and opens it again if
//! it is lost.

use std::{
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
    thread,
    time::{Duration, Instant},
};

use cpal::{
    BufferSize, ErrorKind, FromSample, SampleFormat, SizedSample, Stream, StreamConfig,
    traits::{DeviceTrait, HostTrait, StreamTrait},
};
use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, unbounded};
use retroplay_engine::show::{
    player::Waker,
    sound::{Socket, Speaker},
};

/// Callbacks a second that are asked for. The device holds about two, so a pause is heard in 50 ms.
const CALLBACKS_A_SECOND: u32 = 40;
/// How often a missing device is tried, an open one is checked for life, and an idle one let go.
const PATROL: Duration = Duration::from_secs(1);

const RETRY: Duration = Duration::from_millis(2);
/// How many errors in a row, with no callback between them, mean that the device is gone.
const MOST_RETRIES: u32 = 150;

/// The errors since the last callback. One alone means little: ALSA's PulseAudio plugin fails to
/// give its delay until the server's first timing report has come.
#[derive(Default)]
struct ErrorRun {
    after_callback: u64,
    count: u32,
    reported: bool,
}

impl ErrorRun {
    /// Counts an error that comes after that many callbacks.
    fn is_lasting(&mut self, callbacks: u64) -> bool {
        let goes_on = std::mem::replace(&mut self.after_callback, callbacks) == callbacks;
        self.count = if goes_on { self.count.saturating_add(1) } else { 1 };
        self.count > MOST_RETRIES
    }
}

pub(crate) enum AudioNews {
    /// The device has come back.
    Found,
    /// There is none, for this reason.
    Missing(String),
}

enum Order {
    Wanted(bool),
    Broken,
    Quit,
}

pub(crate) struct Audio {
    orders: Sender<Order>,
    pub(crate) news: Receiver<AudioNews>,
    wanted: bool,
}

impl Audio {
    /// `epoch` is the zero of the clock that the player is driven by.
    pub(crate) fn spawn(socket: Socket, rate: Option<u32>, epoch: Instant, wake: Waker) -> Self {
        let ((orders, ordered), (told, news)) = (unbounded(), unbounded());
        let device =
            Device { socket, rate, epoch, orders: orders.clone(), callbacks: Arc::default() };
        thread::spawn(move || {
            device.run(&ordered, |news| {
                _ = told.send(news);
                wake();
            });
        });
        Self { orders, news, wanted: false }
    }

    /// Says whether sound may be due. While none is, the device is closed and nothing wakes.
    pub(crate) fn want(&mut self, wanted: bool) {
        if std::mem::replace(&mut self.wanted, wanted) != wanted {
            _ = self.orders.send(Order::Wanted(wanted));
        }
    }
}

impl Drop for Audio {
    fn drop(&mut self) {
        _ = self.orders.send(Order::Quit);
    }
}

struct Device {
    socket: Socket,
    /// The rate that the user asks for.
    rate: Option<u32>,
    epoch: Instant,
    orders: Sender<Order>,
    callbacks: Arc<AtomicU64>,
}

impl Device {
    fn run(&self, orders: &Receiver<Order>, tell: impl Fn(AudioNews)) {
        let (mut stream, mut wanted, mut missing) = (None, false, false);
        let mut patrolled = 0;
        loop {
            let order = match wanted || stream.is_some() {
                true => orders.recv_timeout(PATROL),
                false => orders.recv().map_err(RecvTimeoutError::from),
            };
            match order {
                Ok(Order::Wanted(now)) => wanted = now,
                Ok(Order::Quit) | Err(RecvTimeoutError::Disconnected) => return,
                Ok(Order::Broken) => {
                    // It is tried again at the next patrol, not at once: it may break at once again.
                    if stream.take().is_some() && !std::mem::replace(&mut missing, true) {
                        tell(AudioNews::Missing("the device was lost".into()));
                    }
                    continue;
                }
                Err(RecvTimeoutError::Timeout) => {
                    let callbacks = self.callbacks.load(Ordering::Relaxed);
                    if std::mem::replace(&mut patrolled, callbacks) == callbacks || !wanted {
                        stream = None;
                    }
                }
            }
            if wanted && stream.is_none() {
                let opened = self.open();
                match (&opened, missing) {
                    (Ok(_), true) => tell(AudioNews::Found),
                    (Err(error), false) => tell(AudioNews::Missing(error.to_string())),
                    _ => {}
                }
                (missing, stream) = (opened.is_err(), opened.ok());
            }
        }
    }

    fn open(&self) -> Result<Stream, cpal::Error> {
        // ALSA prints its own account of each failure, on this thread, unless told where to put it.
        #[cfg(target_os = "linux")]
        let _quiet = alsa::Output::local_error_handler();
        let device =
            cpal::default_host().default_output_device().ok_or(ErrorKind::DeviceNotAvailable)?;
        let own = device.default_output_config()?;
        let sample_rate = self.rate.unwrap_or(own.sample_rate());
        let build = |buffer_size| {
            let config = StreamConfig { sample_rate, buffer_size, ..own.config() };
            match own.sample_format() {
                SampleFormat::F32 => self.build::<f32>(&device, config),
                SampleFormat::F64 => self.build::<f64>(&device, config),
                SampleFormat::I8 => self.build::<i8>(&device, config),
                SampleFormat::I16 => self.build::<i16>(&device, config),
                SampleFormat::I24 => self.build::<cpal::I24>(&device, config),
                SampleFormat::I32 => self.build::<i32>(&device, config),
                SampleFormat::I64 => self.build::<i64>(&device, config),
                SampleFormat::U8 => self.build::<u8>(&device, config),
                SampleFormat::U16 => self.build::<u16>(&device, config),
                SampleFormat::U24 => self.build::<cpal::U24>(&device, config),
                SampleFormat::U32 => self.build::<u32>(&device, config),
                SampleFormat::U64 => self.build::<u64>(&device, config),
                _ => Err(ErrorKind::UnsupportedConfig.into()),
            }
        };
        let stream = build(BufferSize::Fixed(sample_rate / CALLBACKS_A_SECOND))
            .or_else(|_| build(BufferSize::Default))?;
        stream.play()?;
        Ok(stream)
    }

    fn build<T: SizedSample + FromSample<f32>>(
        &self,
        device: &cpal::Device,
        config: StreamConfig,
    ) -> Result<Stream, cpal::Error> {
        let mut speaker = self.socket.connect(config.sample_rate);
        let (count_underrun, orders) = (speaker.underrun_counter(), self.orders.clone());
        let (callbacks, mut errors) = (self.callbacks.clone(), ErrorRun::default());
        let on_error = move |error: cpal::Error| match error.kind() {
            ErrorKind::Xrun => count_underrun(),
            ErrorKind::DeviceChanged | ErrorKind::RealtimeDenied => {}
            ErrorKind::BackendError if !errors.is_lasting(callbacks.load(Ordering::Relaxed)) => {
                // cpal tries again at once, which would spin.
                thread::sleep(RETRY);
            }
            _ if std::mem::replace(&mut errors.reported, true) => {}
            _ => _ = orders.send(Order::Broken),
        };
        let (epoch, callbacks, channels) =
            (self.epoch, self.callbacks.clone(), usize::from(config.channels));
        let on_data = move |out: &mut [T], info: &cpal::OutputCallbackInfo| {
            callbacks.fetch_add(1, Ordering::Relaxed);
            let latency =
                info.timestamp().playback.saturating_duration_since(info.timestamp().callback);
            fill(&mut speaker, out, channels, epoch.elapsed(), latency);
        };
        device.build_output_stream(config, on_data, on_error, Some(PATROL))
    }
}

/// Mono gets the mean. In any other layout the first two channels are left and right.
fn fill<T: SizedSample + FromSample<f32>>(
    speaker: &mut Speaker,
    out: &mut [T],
    channels: usize,
    now: Duration,
    latency: Duration,
) {
    let mut frames = out.chunks_exact_mut(channels);
    speaker.play(frames.len(), now, latency, |sample| {
        if let Some(frame) = frames.next() {
            spread(sample, frame);
        }
    });
}

fn spread<T: SizedSample + FromSample<f32>>([left, right]: [f32; 2], frame: &mut [T]) {
    // The conversion to whole numbers is defined for values below 1 only.
    let convert = |value: f32| T::from_sample(value.clamp(-1.0, 0.999_99));
    match frame {
        [mono] => *mono = convert((left + right) / 2.0),
        [first, second, others @ ..] => {
            (*first, *second) = (convert(left), convert(right));
            others.fill(T::EQUILIBRIUM);
        }
        [] => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn errors_are_fatal_only_when_no_callback_comes_between_them() {
        let mut errors = ErrorRun::default();
        assert!((0..10 * MOST_RETRIES).all(|error| !errors.is_lasting((error / 20).into())));
        assert!((0..=MOST_RETRIES).any(|_| errors.is_lasting(999)));
    }

    #[test]
    fn stereo_is_spread_over_any_layout_and_format() {
        let (mut mono, mut surround) = ([0i16], [7u8; 6]);
        spread([0.5, 0.0], &mut mono);
        spread([1.0, -1.0], &mut surround);
        assert_eq!((mono, surround), ([8192], [255, 0, 128, 128, 128, 128]));
    }
}
