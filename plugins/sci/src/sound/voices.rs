//! Which channel owns each of the chip's voices, and which voice a new note gets.

use std::cmp::Reverse;

use retroplay_opl::register::CHANNELS as VOICES;

use super::piece::Dialect;

pub(super) const MIDI_CHANNELS: usize = 16;

/// A note that is sounding.
#[derive(Clone, Copy)]
pub(super) struct Note {
    pub(super) channel: u8,
    /// As written, which for a drum is not its pitch.
    pub(super) key: u8,
    pub(super) pitch: u8,
    pub(super) velocity: u8,
    pub(super) began: u32,
    /// Its key is up, but the pedal is down.
    pub(super) is_held: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Voice {
    pub(super) note: Option<Note>,
    pub(super) instrument: Option<u8>,
    owner: Option<u8>,
    /// The count of starts and stops, over all voices, at its own last one.
    changed: u32,
}

pub(super) struct Voices {
    pub(super) all: Vec<Voice>,
    changes: u32,
    /// Whether a request that cannot be met is served later.
    remembers: bool,
    owed: [usize; MIDI_CHANNELS],
    last_used: [usize; MIDI_CHANNELS],
}

impl Voices {
    pub(super) fn new(dialect: Dialect) -> Self {
        let count = if dialect == Dialect::EarlySci0 { VOICES - 1 } else { VOICES };
        Self {
            all: vec![Voice::default(); count],
            changes: 0,
            remembers: dialect == Dialect::Sci1,
            owed: [0; MIDI_CHANNELS],
            last_used: [0; MIDI_CHANNELS],
        }
    }

    /// Starts or stops a voice.
    pub(super) fn set_note(&mut self, voice: usize, note: Option<Note>) {
        self.changes += 1;
        self.all[voice].changed = self.changes;
        self.all[voice].note = note;
    }

    /// The voices on which `channel` is sounding a note that passes `test`.
    pub(super) fn sounding(&self, channel: u8, test: impl Fn(&Note) -> bool) -> Vec<usize> {
        let passes = |note: Note| note.channel == channel && test(&note);
        (0..self.all.len()).filter(|voice| self.all[*voice].note.is_some_and(passes)).collect()
    }

    /// Gives a channel the number of voices that it wants. The result is those that changed hands,
    /// whose notes must end.
    pub(super) fn request(&mut self, channel: u8, wanted: usize) -> Vec<usize> {
        let mut owned = self.owned_by(channel);
        owned.sort_by_key(|voice| self.all[*voice].note.is_some());
        let mut moved = owned[..owned.len().saturating_sub(wanted)].to_vec();
        moved.iter().for_each(|voice| self.all[*voice].owner = None);
        self.owed[usize::from(channel)] = wanted.saturating_sub(owned.len());
        for (channel, owed) in (0..).zip(&mut self.owed) {
            let free = self.all.iter_mut().enumerate().filter(|(_, voice)| voice.owner.is_none());
            for (number, voice) in free.take(*owed) {
                voice.owner = Some(channel);
                *owed -= 1;
                moved.push(number);
            }
        }
        if !self.remembers {
            self.owed.fill(0);
        }
        moved
    }

    /// With the smaller banks, a channel goes round its own voices.
    pub(super) fn choose_own(&mut self, channel: u8, now: u32) -> Option<usize> {
        let mut owned = self.owned_by(channel);
        let last = &mut self.last_used[usize::from(channel)];
        owned.sort_by_key(|voice| *voice <= *last);
        let began = |voice: &usize| self.all[*voice].note.map(|note| note.began);
        let silent = owned.iter().copied().find(|voice| began(voice).is_none());
        let oldest = || owned.iter().copied().rev().min_by_key(began);
        *last = silent.or_else(|| oldest().filter(|voice| began(voice) != Some(now)))?;
        Some(*last)
    }

    /// With the large bank any voice will do, and owning some only guards against losing them.
    pub(super) fn choose_any(&self, channel: u8, program: u8) -> Option<usize> {
        let silent = (0..self.all.len()).filter(|voice| self.all[*voice].note.is_none());
        let by_fit = |voice: &usize| {
            (self.all[*voice].instrument != Some(program), self.all[*voice].changed)
        };
        silent.min_by_key(by_fit).or_else(|| {
            let excess = |channel: &u8| {
                let owned = self.owned_by(*channel).len();
                self.sounding(*channel, |_| true).len().saturating_sub(owned)
            };
            let greedy = (0..MIDI_CHANNELS as u8).filter(|channel| excess(channel) > 0);
            let victim = greedy.min_by_key(|channel| Reverse(excess(channel))).unwrap_or(channel);
            self.sounding(victim, |_| true).into_iter().min_by_key(|voice| self.all[*voice].changed)
        })
    }

    fn owned_by(&self, channel: u8) -> Vec<usize> {
        (0..self.all.len()).filter(|voice| self.all[*voice].owner == Some(channel)).collect()
    }
}
