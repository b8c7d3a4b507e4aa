//! PRC and REL: the scripts that run by themselves, and those that the player's actions start.

use retroplay_engine::{Asset, Confidence, Facts, Format, Reader, Result, Role, Source};

use super::listing;
use crate::{
    game::Game,
    handler::{Fit, Handler, word_at},
};

pub(crate) const PROCEDURES: Handler = Handler {
    format: Format::new("cine-prc", "Cine scripts", &[]).with_role(Role::Data),
    probe: |source, head| PRC.probe(source, head),
    open: |source, _| PRC.open(source),
};

pub(crate) const RELATIONS: Handler = Handler {
    format: Format::new("cine-rel", "Cine action scripts", &[]).with_role(Role::Data),
    probe: |source, head| REL.probe(source, head),
    open: |source, _| REL.open(source),
};

/// Both are a count, a record for each script that begins with its size, and then the scripts.
struct Layout {
    extension: &'static str,
    usual_count: u16,
    /// The words after the size, which name the action and the objects that start the script.
    triggers: usize,
}

const PRC: Layout = Layout { extension: "prc", usual_count: 50, triggers: 0 };
const REL: Layout = Layout { extension: "rel", usual_count: 255, triggers: 3 };

/// On the CD of Future Wars, every byte of the first script file is rotated right by one bit.
fn is_scrambled(file: &[u8]) -> bool {
    let size = |file: &[u8]| PRC.file_size(file);
    word_at(file, 0) == Some(PRC.usual_count >> 1) && size(file) != Some(file.len() as u64)
}

/// A script file as the game's interpreter sees it.
pub(crate) fn unscrambled(mut file: Vec<u8>) -> Vec<u8> {
    if is_scrambled(&file) {
        file.iter_mut().for_each(|byte| *byte = byte.rotate_left(1));
    }
    file
}

/// The game's files that scripts name, in order and in upper case. A name ends at a zero, but
/// nothing marks its start, so it is the longest tail that the game has a file for.
pub(crate) fn file_names(scripts: &[u8], game: &Game) -> impl Iterator<Item = String> {
    const SHORTEST: usize = "1.PI1".len();
    const LONGEST: usize = "12345678.PI1".len();
    scripts.split(|&byte| byte == 0).filter_map(|run| {
        let [.., b'.', _, _, _] = run else { return None };
        let tails = (SHORTEST..=LONGEST.min(run.len())).rev().map(|it| &run[run.len() - it..]);
        let mut names = tails.filter_map(|tail| str::from_utf8(tail).ok());
        names.find(|name| game.named(name).next().is_some()).map(str::to_uppercase)
    })
}

impl Layout {
    fn record_bytes(&self) -> usize {
        2 + 2 * self.triggers
    }

    /// The size of the file, by the table at the start of `head`.
    fn file_size(&self, head: &[u8]) -> Option<u64> {
        let table = head.get(2..2 + usize::from(word_at(head, 0)?) * self.record_bytes())?;
        let sizes = table.chunks(self.record_bytes()).filter_map(|record| word_at(record, 0));
        Some(2 + table.len() as u64 + sizes.map(u64::from).sum::<u64>())
    }

    fn probe(&self, source: &Source, head: &[u8]) -> Confidence {
        // A packed member can be padded by a byte.
        let holds = |head: &[u8]| {
            word_at(head, 0) == Some(self.usual_count)
                && self.file_size(head).is_some_and(|size| size.abs_diff(source.size()) <= 1)
        };
        let fit =
            match word_at(head, 0) {
                _ if holds(head) => Fit::Whole,
                Some(count) if count == self.usual_count => Fit::Plausible,
                _ if self.triggers == 0 && is_scrambled(head) => {
                    if holds(&unscrambled(head.to_vec())) { Fit::Whole } else { Fit::Plausible }
                }
                _ => Fit::Poor,
            };
        fit.claim(source, &[self.extension])
    }

    fn open(&self, source: &Source) -> Result<Asset> {
        let (mut file, mut facts) = (source.read_all()?, Facts::new());
        if self.triggers == 0 && is_scrambled(&file) {
            file = unscrambled(file);
            facts.set("scrambled", true);
        }
        let mut scripts = Reader::be(&file);
        let count = scripts.u16()?;
        let table = scripts.take(usize::from(count) * self.record_bytes());
        let mut table =
            table.map_err(|error| error.within(format!("the table of {count} scripts")))?;
        let game = Game::around(source);
        Ok(listing(count, "script", facts, |_| {
            let (size, offset) = (table.u16()?, scripts.offset());
            let triggers = (0..self.triggers).map(|_| Ok(table.i16()?.to_string()));
            let triggers: Vec<String> = triggers.collect::<Result<_>>()?;
            let names: Vec<String> = file_names(scripts.bytes(size.into())?, &game).collect();
            let mut line = format!("{size} bytes at {offset:#x}");
            for (label, items) in [("triggers", triggers), ("files", names)] {
                if !items.is_empty() {
                    line += &format!(", {label} {}", items.join(" "));
                }
            }
            Ok((size > 0).then_some(line))
        }))
    }
}
