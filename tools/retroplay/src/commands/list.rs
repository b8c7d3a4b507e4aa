//! `retroplay list`.

use std::io::Write;

use md5::{Digest, Md5};
use rayon::prelude::*;
use retroplay_engine::{Entry, Fact, Facts, show::Library, text::printable};
use serde_json::Value;

use crate::{
    cli::List,
    describe,
    report::{self, Failure, Outcome},
};

/// As many as the widest column is padded to.
const SPACES: &str = "                                                            ";

pub(super) fn run(library: &Library, options: &List) -> Outcome {
    let folder = super::open_folder(library, &options.archive)?;
    let members = super::members(&folder)?;
    // An archive's facts can take a pass over its members too.
    let heading = || {
        folder.archive().filter(|_| !options.json && !options.md5).map(|archive| archive.facts())
    };
    let rows =
        || members.par_iter().map(|entry| describe_member(library, entry, options)).collect();
    let (heading, rows): (_, Vec<Outcome<Facts>>) = rayon::join(heading, rows);
    let mut listed = Vec::new();
    for (entry, row) in members.iter().zip(rows) {
        match row {
            Ok(facts) => listed.push(facts),
            Err(Failure::Input(error)) => {
                report::fault(&error.clone().in_file(entry.path()));
                listed.push(Facts::new().with("name", entry.name()).with("error", error.cause()));
            }
            Err(other) => return Err(other),
        }
    }

    let mut out = report::results();
    if options.json {
        let rows = listed.iter().map(|facts| {
            let mut row = serde_json::Map::from_iter([("name".to_owned(), Value::Null)]);
            row.extend(describe::json(facts));
            Value::Object(row)
        });
        writeln!(out, "{}", describe::json_text(rows.collect::<Value>()))?;
    } else if options.md5 {
        for facts in listed.iter().filter(|facts| facts.get("md5").is_some()) {
            writeln!(out, "{}", ["name", "size", "md5"].map(|name| cell(facts, name)).join("\t"))?;
        }
    } else {
        for line in describe::lines(&heading.unwrap_or_default().with("members", listed.len())) {
            writeln!(out, "{line}")?;
        }
        write_table(&mut out, &listed)?;
    }
    Ok(out.flush()?)
}

fn describe_member(library: &Library, entry: &Entry, options: &List) -> Outcome<Facts> {
    let facts = match entry.member() {
        Some((archive, index)) => archive.describe(index)?,
        None => Facts::new().with("size", entry.source()?.size()),
    };
    let mut facts = facts.with("name", entry.name());
    if facts.get("kind").is_none() && (options.json || !options.md5) {
        let format = library.format_of(entry).ok().flatten();
        facts.set("kind", format.map_or("data", |format| format.id));
    }
    if options.md5 {
        let (source, mut md5) = (entry.source()?, Md5::new());
        super::read_in_pieces(&source, |piece| {
            md5.update(piece);
            Ok(())
        })?;
        facts = facts.with("size", source.size()).with("md5", format!("{:x}", md5.finalize()));
    }
    Ok(facts)
}

fn cell(facts: &Facts, name: &str) -> String {
    match facts.get(name) {
        Some(Fact::Text(text)) => printable(text).into(),
        Some(Fact::Integer(number)) => number.to_string(),
        other => other.map(|fact| printable(&fact.to_string()).into()).unwrap_or_default(),
    }
}

/// A column for each fact that any row has. Numbers are set to the right.
fn write_table(out: &mut impl Write, rows: &[Facts]) -> Result<(), std::io::Error> {
    let mut columns: Vec<(&str, bool)> = Vec::new();
    for (name, fact) in rows.iter().flat_map(Facts::iter) {
        if !columns.iter().any(|(known, _)| *known == name) {
            columns.push((name, matches!(fact, Fact::Integer(_))));
        }
    }
    columns.sort_by_key(|(name, _)| (*name != "name", *name != "kind", *name == "error"));
    let heading = columns.iter().map(|(name, _)| name.replace('_', " ")).collect();
    let cells =
        rows.iter().map(|facts| columns.iter().map(|(name, _)| cell(facts, name)).collect());
    let table: Vec<Vec<String>> = [heading].into_iter().chain(cells).collect();
    let width =
        |column: usize| table.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> =
        (0..columns.len()).map(|column| width(column).min(SPACES.len())).collect();
    writeln!(out)?;
    let mut line = String::new();
    for row in &table {
        line.clear();
        for ((cell, width), (_, numeric)) in row.iter().zip(&widths).zip(&columns) {
            let padding = &SPACES[..width.saturating_sub(cell.chars().count())];
            line.extend(if *numeric { [padding, cell, "  "] } else { [cell, padding, "  "] });
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}
