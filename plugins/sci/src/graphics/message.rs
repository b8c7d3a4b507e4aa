//! Message resources: lines of dialogue, each filed under a noun, a verb and more.

use std::fmt;

use retroplay_engine::{Asset, Error, Facts, Format, Options, Reader, Result, Role};

use super::{
    plugin::{Resource, ResourcePlugin},
    text::{Listing, next_string},
};
use crate::resource::Kind;

pub(super) const PLUGIN: ResourcePlugin = ResourcePlugin {
    format: Format::new("sci-message", "Sierra SCI messages", &[]).with_role(Role::Data),
    kind: Kind::Message,
    holds_together,
    open,
};

/// The records of a resource, in order.
struct Table<'a> {
    /// The version, times 1000.
    revision: u32,
    count: u16,
    next: Reader<'a>,
}

struct Message {
    noun: u8,
    verb: u8,
    /// The condition, sequence and talker, from version 3 on.
    turn: Option<[u8; 3]>,
    /// The noun, verb and condition of a message that is used in its place.
    instead: Option<[u8; 3]>,
    text_at: usize,
}

impl<'a> Table<'a> {
    fn read(mut stored: Reader<'a>) -> Result<Self> {
        let offset = stored.offset();
        let revision = stored.u32()?;
        stored.skip(match revision / 1000 {
            2 => 0,
            3 => 2,
            4 | 5 => 4,
            version => {
                let cause = format!("its version is {version}, and only 2 to 5 are known");
                return Err(Error::unsupported(cause).at(offset));
            }
        })?;
        Ok(Self { revision, count: stored.u16()?, next: stored })
    }

    fn next_message(&mut self) -> Result<Message> {
        let version = self.revision / 1000;
        let [noun, verb] = self.next.array()?;
        let turn = (version >= 3).then(|| self.next.array()).transpose()?;
        let text_at = self.next.u16()?.into();
        let reference = (version >= 3).then(|| self.next.array()).transpose()?;
        self.next.skip((version >= 4).into())?;
        let instead = reference.filter(|reference| version >= 4 && *reference != [0; 3]);
        Ok(Message { noun, verb, turn, instead, text_at })
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "noun {} verb {}", self.noun, self.verb)?;
        if let Some([condition, sequence, talker]) = self.turn {
            write!(f, " condition {condition} sequence {sequence} talker {talker}")?;
        }
        if let Some([noun, verb, condition]) = self.instead {
            write!(f, " -> noun {noun} verb {verb} condition {condition}")?;
        }
        Ok(())
    }
}

/// The first string follows the last record.
fn holds_together(stored: Reader) -> bool {
    let Ok(mut table) = Table::read(stored) else { return false };
    let places: Result<Vec<usize>> =
        (0..table.count).map(|_| Ok(table.next_message()?.text_at)).collect();
    places.is_ok_and(|places| places.into_iter().min() == Some(table.next.position()))
}

fn open(resource: Resource, _: &Options) -> Result<Asset> {
    let stored = resource.body.reader();
    let mut table = Table::read(stored.clone())?;
    let mut listing = Listing::new();
    let mut fault = None;
    for index in 0..table.count {
        let within = |error: Error| error.within(format_args!("message {index}"));
        let message = match table.next_message() {
            Ok(message) => message,
            Err(error) => {
                fault = Some(within(error));
                break;
            }
        };
        let (string, ended) = next_string(&mut stored.at(message.text_at));
        listing.add(message, string)?;
        fault = fault.or_else(|| ended.err().map(within));
    }
    let facts = Facts::new().with("version", f64::from(table.revision) / 1000.0);
    Ok(listing.finish(facts.with("messages", table.count), fault))
}
