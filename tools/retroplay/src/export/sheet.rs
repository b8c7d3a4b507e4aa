//! Sprite sheets: one PNG, and a JSON file in Aseprite's "array" layout.

use std::{io::Write, path::Path};

use retroplay_engine::{Size, limits, show::scene::Scene};
use serde_json::{Value, json};

use super::{Look, Step, png::SharedFormat};
use crate::{
    output::{Drafts, Overwrite},
    report::Outcome,
    selection::Selection,
};

pub(crate) fn write_sheet(
    path: &Path,
    overwrite: &Overwrite,
    selection: &Selection,
    look: &Look,
    step: Step<'_>,
) -> Outcome {
    let json_path = path.with_extension("json");
    overwrite.check(path).and(overwrite.check(&json_path))?;
    let (cell, count) = (look.canvas(selection)?, selection.frames().min(u32::MAX.into()) as u32);
    let squarest =
        (f64::from(count) * f64::from(cell.height) / f64::from(cell.width)).sqrt().ceil();
    let columns = (squarest as u32).clamp(1, count);
    let size = Size::new(
        cell.width.saturating_mul(columns),
        cell.height.saturating_mul(count.div_ceil(columns)),
    );
    let advice = "take fewer frames with --start and --frames";
    limits::PICTURE_SIDE
        .check(size.width.max(size.height).into())
        .map_err(|error| error.within("the sheet").note(advice))?;

    let (format, drafts) = (SharedFormat::survey(selection, look, cell)?, Drafts::beside(path)?);
    let mut durations = Vec::new();
    drafts.write("png", path, |out| {
        let mut writer = format.encoder(out, size).write_header()?;
        let mut rows = writer.stream_writer()?;
        let mut shots = selection.shots(false, false).peekable();
        while shots.peek().is_some() {
            let mut cells = Vec::new();
            for shot in shots.by_ref().take(columns as usize) {
                let shot = shot?;
                cells.push(format.bytes(&look.image_on(&shot, cell)?));
                durations.push((shot.number, shot.duration.seconds()));
                step();
            }
            cells.resize(columns as usize, vec![0; cells[0].len()]);
            let stride = cells[0].len() / cell.height as usize;
            for y in 0..cell.height as usize {
                cells.iter().try_for_each(|cell| rows.write_all(&cell[y * stride..][..stride]))?;
            }
        }
        rows.finish()?;
        Ok(writer.finish()?)
    })?;

    let cut = &selection.cuts[0];
    let scene = selection.scene(cut)?;
    let origin = origin(&scene, cell, selection.is_lone);
    let whole = json!({ "x": 0, "y": 0, "w": cell.width, "h": cell.height });
    let frames = (0..).zip(&durations).map(|(place, (number, seconds)): (u32, _)| {
        let (x, y) = (place % columns * cell.width, place / columns * cell.height);
        json!({
            "filename": format!("{} {number}", scene.name),
            "frame": { "x": x, "y": y, "w": cell.width, "h": cell.height },
            "rotated": false,
            "trimmed": false,
            "spriteSourceSize": whole,
            "sourceSize": { "w": cell.width, "h": cell.height },
            "duration": (seconds * 1000.0).round() as u64,
            "origin": origin,
        })
    });
    let layout = json!({
        "frames": frames.collect::<Value>(),
        "meta": {
            "app": "retroplay",
            "version": env!("CARGO_PKG_VERSION"),
            "image": path.file_name().unwrap_or_default().to_string_lossy(),
            "format": "RGBA8888",
            "size": { "w": size.width, "h": size.height },
            "scale": "1",
            "frameTags": if selection.is_lone { tags(&scene, &cut.frames) } else { Vec::new() },
            "slices": [{ "name": "origin", "color": "#0000ffff", "keys": [{ "frame": 0, "bounds": whole, "pivot": origin }] }],
        },
    });
    drafts.write("json", &json_path, |out| Ok(writeln!(out, "{layout:#}")?))?;
    drafts.publish("png", path).and_then(|()| drafts.publish("json", &json_path))
}

/// Where a lone clip's origin, such as a figure's feet, lies in each cell.
fn origin(scene: &Scene, cell: Size, is_lone: bool) -> Value {
    let clip = scene.layers.first().and_then(|layer| layer.clip()).filter(|_| is_lone);
    let canvas = clip.map(|clip| clip.info().canvas).unwrap_or_default();
    let scaled =
        |edge: i32, cell: u32, screen: u32| -i64::from(edge) * i64::from(cell) / i64::from(screen);
    json!({
        "x": scaled(canvas.x, cell.width, scene.screen.width),
        "y": scaled(canvas.y, cell.height, scene.screen.height),
    })
}

/// A tag for each part of a lone clip, such as a view's loops, that lies within `frames`.
fn tags(scene: &Scene, frames: &std::ops::Range<u32>) -> Vec<Value> {
    let Some(clip) = scene.layers.first().and_then(|layer| layer.clip()) else { return Vec::new() };
    let mut end = 0;
    let tag = |(index, name): (usize, String)| {
        let start = end;
        end += clip.part(index).ok()?.info().frames;
        let (from, to) = (start.checked_sub(frames.start)?, (end - 1).checked_sub(frames.start)?);
        (end <= frames.end)
            .then(|| json!({ "name": name, "from": from, "to": to, "direction": "forward" }))
    };
    clip.parts().into_iter().enumerate().filter_map(tag).collect()
}
