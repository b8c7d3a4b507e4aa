//! The facts of a file, for `info`, the `i` key and the browser.

use retroplay_engine::{Annotation, Asset, ClipKind, Fact, Facts, Opened, Sound, text::printable};
use serde_json::{Map, Value};

/// What the engine knows of any file of its kind, then what its plugin adds.
pub(crate) fn file_facts(opened: &Opened) -> Facts {
    let mut facts = Facts::new()
        .with("path", opened.source.path())
        .with("format", opened.format.id)
        .with("format_name", opened.format.name)
        .with("type", kind(&opened.asset));
    if opened.source.size() > 0 {
        facts.set("bytes", opened.source.size());
    }
    let own = match &opened.asset {
        Asset::Clip(clip) => {
            let info = clip.info();
            facts = facts
                .with("width", info.canvas.width)
                .with("height", info.canvas.height)
                .with("screen", info.screen.to_string())
                .with("frames", info.frames)
                .with("fps", info.rate.per_second())
                .with("seconds", f64::from(info.frames) / info.rate.per_second());
            if let parts @ [_, ..] = &clip.parts()[..] {
                facts.set("parts", parts.join(" "));
            }
            let mut own = clip.facts();
            if let Some(sound) = clip.soundtrack() {
                add_sound(&mut facts, &*sound);
                add_new(&mut own, &sound.facts());
            }
            own
        }
        Asset::Sound(sound) => {
            add_sound(&mut facts, &**sound);
            facts.set("seconds", sound.info().seconds());
            sound.facts()
        }
        Asset::Archive(archive) => {
            facts.set("members", archive.members().len());
            archive.facts()
        }
        Asset::Data(data) => {
            data.unplayable.iter().for_each(|why| facts.set("cannot_play", why.as_str()));
            data.facts.clone()
        }
        _ => Facts::new(),
    };
    add_new(&mut facts, &own);
    facts
}

/// One word for what a file is.
pub(crate) fn kind(asset: &Asset) -> &'static str {
    match asset {
        Asset::Clip(clip) => match clip.info().kind {
            ClipKind::Picture => "picture",
            ClipKind::Animation => "animation",
            _ => "movie",
        },
        Asset::Sound(_) => "sound",
        Asset::Archive(_) => "archive",
        Asset::Data(data) if data.text.is_some() => "text",
        _ => "data",
    }
}

fn add_sound(facts: &mut Facts, sound: &dyn Sound) {
    let info = sound.info();
    facts.set("sample_rate", info.rate);
    facts.set("channels", info.channels);
    facts.set("samples", info.samples);
    if let Some(cycle) = info.endless_loop {
        facts.set("loop_start", cycle.start);
        facts.set("loop_end", cycle.end);
    }
    sound.caveat().into_iter().for_each(|caveat| facts.set("caveat", caveat));
}

/// Adds the facts whose names are not taken.
pub(crate) fn add_new(facts: &mut Facts, more: &Facts) {
    for (name, value) in more.iter() {
        if facts.get(name).is_none() {
            facts.set(name.to_owned(), value.clone());
        }
    }
}

/// An annotation's own fields and its facts, but for its copies.
pub(crate) fn annotation_facts(annotation: &Annotation) -> Facts {
    let rect = annotation.rect;
    let mut facts = Facts::new()
        .with("x", rect.x)
        .with("y", rect.y)
        .with("width", rect.width)
        .with("height", rect.height)
        .with("label", annotation.label.as_ref());
    if let Some(bytes) = &annotation.bytes {
        facts = facts.with("offset", bytes.start).with("bytes", bytes.end - bytes.start);
    }
    if let Some(origin) = annotation.origin {
        facts = facts.with("origin_x", origin.x).with("origin_y", origin.y);
    }
    add_new(&mut facts, &annotation.facts);
    facts
}

pub(crate) fn json(facts: &Facts) -> Map<String, Value> {
    let value = |fact: &Fact| match fact {
        Fact::Flag(flag) => Value::from(*flag),
        Fact::Integer(number) => Value::from(*number),
        Fact::Real(number) => Value::from(*number),
        Fact::Lines(lines) => Value::from(lines.clone()),
        other => Value::from(other.to_string()),
    };
    facts.iter().map(|(name, fact)| (name.to_owned(), value(fact))).collect()
}

/// JSON text in which no character can steer a terminal: `serde_json` leaves the C1 controls bare.
pub(crate) fn json_text(value: impl Into<Value>) -> String {
    let spell = |c: char| match c {
        '\u{7f}'..='\u{9f}' | '\u{2028}'..='\u{202e}' => format!("\\u{:04x}", u32::from(c)),
        plain => plain.into(),
    };
    let text = format!("{:#}", value.into());
    if text.bytes().all(|byte| byte < 0x7f) { text } else { text.chars().map(spell).collect() }
}

/// Facts as lines of a name and a value, in two columns.
pub(crate) fn lines(facts: &Facts) -> Vec<String> {
    let width = facts.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    let mut lines = Vec::new();
    for (name, fact) in facts.iter() {
        let values = match fact {
            Fact::Lines(values) if !values.is_empty() => values.clone(),
            single => vec![single.to_string()],
        };
        let names = [name.replace('_', " ")].into_iter().chain(std::iter::repeat(String::new()));
        let line =
            |(name, value): (String, &String)| format!("{name:width$}  {}", printable(value));
        lines.extend(names.zip(&values).map(line));
    }
    lines
}

/// A file's text with its lines and tabs kept, and nothing else that steers a terminal.
pub(crate) fn plain_text(text: &str) -> String {
    let line = |line: &str| line.split('\t').map(printable).collect::<Vec<_>>().join("\t") + "\n";
    text.lines().map(line).collect()
}
