//! The README and the manual say what is so.

use std::{fs, path::PathBuf};

use retroplay_engine::{
    limits,
    show::config::{Action, Config, default_keys},
    text::grouped,
};

use crate::{
    corpus::files_below,
    harness::{Scratch, repository},
    samples::{sci, sci_graphics},
};

fn pages() -> Vec<(PathBuf, String)> {
    let paths = files_below(repository("docs")).into_iter().chain([repository("README.md")]);
    let pages = paths.filter(|path| path.extension().unwrap() == "md");
    pages.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

fn page(name: &str) -> String {
    fs::read_to_string(repository(name)).unwrap()
}

fn blocks<'a>(text: &'a str, language: &str) -> Vec<&'a str> {
    text.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .collect()
}

/// Whether lines are as expected, where `...` stands for any lines. Spacing does not count.
fn fits(expected: &[&str], seen: &[&str]) -> bool {
    match expected {
        [] => seen.is_empty(),
        ["...", rest @ ..] => (0..=seen.len()).any(|skipped| fits(rest, &seen[skipped..])),
        [first, rest @ ..] => {
            seen.first().is_some_and(|line| line.split_whitespace().eq(first.split_whitespace()))
                && fits(rest, &seen[1..])
        }
    }
}

/// Each page's `console` blocks run in a copy of `configs/`, beside a tiny SCI game in `GAME`.
#[test]
fn every_console_example_prints_what_it_shows() {
    let cel = sci_graphics::art(2, 1, 0, &[0x21]);
    let view = sci_graphics::classic_view(0, 0, &vec![vec![cel.clone(), cel]; 3], &[]);
    let game = [
        sci::stored(sci::VIEW, 0, &view),
        sci::stored(sci::PIC, 1, &[0xff]),
        sci::stored(sci::TEXT, 2, b"Hello.\0"),
    ];
    let mut commands = 0;
    for (path, text) in pages() {
        let here = Scratch::new();
        here.write_sample("GAME", &sci::game_of(sci::Layout::A, &game));
        for example in blocks(&text, "console").concat().split("$ ").skip(1) {
            let (command, expected) = example.split_once('\n').unwrap();
            let seen = here.run(&format!("{{ {command}\n}} 2>&1")).out;
            assert!(
                fits(&expected.lines().collect::<Vec<_>>(), &seen.lines().collect::<Vec<_>>()),
                "{path:?}: {command}\n{seen}"
            );
            commands += 1;
        }
    }
    assert!(commands > 20, "{commands}");
}

#[test]
fn every_config_in_the_manual_and_in_the_binary_parses() {
    let built_in = files_below(repository("configs"))
        .into_iter()
        .filter(|path| path.extension().unwrap() == "ron");
    let mut texts: Vec<String> = built_in.map(|path| fs::read_to_string(path).unwrap()).collect();
    for (_, text) in pages() {
        let whole = |block: &str| {
            if block.starts_with("Scene") { format!("(playlist: [{block}])") } else { block.into() }
        };
        texts.extend(blocks(&text, "ron").into_iter().map(whole));
    }
    for text in &texts {
        Config::parse("example", text.as_bytes()).unwrap_or_else(|error| panic!("{error}"));
    }
    assert!(texts.len() > 9);
}

#[test]
fn every_link_leads_to_a_file() {
    for (path, text) in pages() {
        for link in text.split("](").skip(1).map(|rest| rest.split([')', '#']).next().unwrap()) {
            assert!(
                link.starts_with("https:") || path.with_file_name(".").join(link).exists(),
                "{path:?} links to {link}"
            );
        }
    }
}

#[test]
fn the_tables_have_every_limit_key_and_option() {
    for limit in limits::ALL {
        assert!(
            page("docs/limits.md").contains(&format!(
                "| {} | {} {}",
                limit.name,
                grouped(limit.most),
                limit.unit
            )),
            "{limit:?}"
        );
    }
    let keys = page("docs/keys.md");
    let row = |action: Action| {
        keys.lines()
            .find(|line| line.contains(&format!("`{action:?}`")))
            .unwrap_or_else(|| panic!("{action:?}"))
    };
    assert!(Action::ALL.iter().all(|&action| !row(action).is_empty()));
    for (key, action) in default_keys() {
        assert!(row(action).contains(&format!("`{key}`")), "{key}");
    }
    let manual = page("docs/commands.md") + &page("docs/encoding.md");
    let help = Scratch::new().ok(
        "for command in '' info list hash extract export encode; do retroplay $command -h; done",
    );
    for option in help
        .split_whitespace()
        .filter(|word| word.starts_with("--") && !["--help", "--version"].contains(word))
    {
        assert!(manual.contains(option.trim_end_matches([',', ';'])), "{option}");
    }
}
