//! `retroplay info`.

use std::{collections::BTreeMap, io::Write, sync::Arc};

use retroplay_engine::{
    Annotation, Asset, Clip, Error, Facts, Inspection, Rect, Reel, show::Library, text::printable,
};
use serde_json::{Value, json};

use crate::{
    cli::Info,
    debugger::mark_name,
    describe,
    report::{self, Outcome},
};

/// What there is to say about one frame.
struct FrameReport {
    facts: Facts,
    cels: Vec<(Rect, Option<u8>)>,
    inspection: Inspection,
}

pub(super) fn run(library: &Library, options: &Info) -> Outcome {
    let opened = library.open(&library.locate(&options.path)?)?;
    let named = |error: Error| error.in_file(opened.source.path());
    let mut faults = opened.faults();
    let frame = match (&opened.asset, options.frame) {
        (Asset::Clip(clip), Some(index)) => Some(study(clip, index, &mut faults).map_err(named)?),
        (_, Some(_)) => return Err(named(Error::invalid("it has no frames")).into()),
        (_, None) => None,
    };
    let text = if let Asset::Data(data) = &opened.asset { data.text.as_deref() } else { None };
    let mut facts = describe::file_facts(&opened);

    let mut out = report::results();
    if options.json {
        frame.iter().for_each(|frame| describe::add_new(&mut facts, &frame.facts));
        let mut all = describe::json(&facts);
        all.extend(text.map(|text| ("text".into(), text.into())));
        all.extend(frame.iter().flat_map(json_tables));
        writeln!(out, "{}", describe::json_text(all))?;
    } else {
        let mut lines = describe::lines(&facts);
        lines.extend(frame.iter().flat_map(frame_lines));
        lines.iter().try_for_each(|line| writeln!(out, "{line}"))?;
        text.iter().try_for_each(|text| write!(out, "\n{}", describe::plain_text(text)))?;
    }
    out.flush()?;
    faults.into_iter().for_each(|fault| report::fault(&named(fault)));
    Ok(())
}

fn study(clip: &Arc<dyn Clip>, index: u32, faults: &mut Vec<Error>) -> Result<FrameReport, Error> {
    let info = clip.info();
    if index >= info.frames {
        return Err(Error::invalid(format!(
            "it has no frame {index}: the last is {}",
            info.frames - 1
        )));
    }
    let mut reel = Reel::new(clip.clone(), 0);
    let cels = reel.seek(index).cels.iter().map(|cel| (cel.rect, cel.transparent)).collect();
    let (inspection, timeline) = (reel.inspect(), clip.timeline());
    let mut facts =
        Facts::new().with("frame", index).with("time", f64::from(index) / info.rate.per_second());
    if let Some(&bytes) = timeline.frame_bytes.get(index as usize) {
        facts.set("frame_bytes", bytes);
    }
    let marks = timeline.marks.iter().filter(|mark| mark.frame == index);
    let marks =
        marks.map(|mark| format!("{} {}", mark_name(mark.kind), mark.detail).trim_end().into());
    facts.set("marks", marks.collect::<Vec<String>>());
    describe::add_new(&mut facts, &inspection.facts);
    faults.extend(reel.take_faults());
    Ok(FrameReport { facts, cels, inspection })
}

fn json_tables(frame: &FrameReport) -> [(String, Value); 3] {
    let with_rect = |rect: Rect, mut rest: Value| {
        let mut all =
            json!({ "x": rect.x, "y": rect.y, "width": rect.width, "height": rect.height });
        if let (Some(all), Some(rest)) = (all.as_object_mut(), rest.as_object_mut()) {
            all.append(rest);
        }
        all
    };
    let cels = frame.cels.iter().map(|(rect, key)| with_rect(*rect, json!({ "transparent": key })));
    let planes = frame.inspection.planes.iter();
    let planes = planes.map(|plane| with_rect(plane.rect, json!({ "name": plane.name })));
    let annotations = frame.inspection.annotations.iter().map(|annotation| {
        let sources = annotation.copies.iter().map(|copy| {
            let source =
                json!({ "page": copy.page, "source_x": copy.source.x, "source_y": copy.source.y });
            with_rect(copy.target, source)
        });
        let mut fields = describe::json(&describe::annotation_facts(annotation));
        fields.insert("sources".into(), sources.collect());
        Value::Object(fields)
    });
    [
        ("cels".into(), cels.collect()),
        ("planes".into(), planes.collect()),
        ("annotations".into(), annotations.collect()),
    ]
}

fn frame_lines(frame: &FrameReport) -> Vec<String> {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for annotation in &frame.inspection.annotations {
        *counts.entry(&annotation.label).or_default() += 1;
    }
    let cels = frame.cels.iter().map(|(rect, key)| {
        let key = key.map(|key| format!(", index {key} transparent")).unwrap_or_default();
        format!("{} at {},{}{key}", rect.size(), rect.x, rect.y)
    });
    let planes = frame.inspection.planes.iter().map(|plane| plane.name.to_string());
    let counts = counts.iter().map(|(label, count)| format!("{count:4} {label}"));
    let facts = (frame.facts.clone())
        .with("cels", cels.collect::<Vec<_>>())
        .with("planes", planes.collect::<Vec<_>>().join(", "))
        .with("annotations", counts.collect::<Vec<_>>());
    let annotations = frame.inspection.annotations.iter().map(annotation_line).collect();
    [vec![String::new()], describe::lines(&facts), vec![String::new()], annotations].concat()
}

fn annotation_line(annotation: &Annotation) -> String {
    let rect = annotation.rect;
    let mut fields = vec![
        format!("{},{}", rect.x, rect.y),
        rect.size().to_string(),
        annotation.label.to_string(),
    ];
    let bytes = annotation.bytes.as_ref();
    fields.extend(bytes.map(|bytes| format!("{:#x}+{}", bytes.start, bytes.end - bytes.start)));
    let copies = annotation.copies.iter();
    fields.extend(
        copies.map(|copy| format!("from {} {},{}", copy.page, copy.source.x, copy.source.y)),
    );
    fields.extend(annotation.facts.iter().map(|(name, value)| format!("{name}={value}")));
    fields.iter().map(|field| printable(field)).collect::<Vec<_>>().join("\t")
}
