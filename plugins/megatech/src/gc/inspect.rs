//! What the debugger is told about a picture.

use std::iter::repeat_n;

use retroplay_engine::{Annotation, Colours, Facts, Inspection, Plane, PlaneRole};

use super::{cell, chunk::Chunk, picture::Picture, unpack::Operation};

/// Explains a picture of which `painted` chunks have been drawn.
pub(super) fn inspect(picture: &Picture, painted: usize) -> Inspection {
    let mut inspection = Inspection::default();
    let chunks = &picture.chunks[..painted];
    for (number, chunk) in chunks.iter().enumerate() {
        let label = if number + 1 == painted { "chunk" } else { "earlier chunk" };
        inspection.annotations.extend(chunk.iter().map(|chunk| annotate(chunk, number, label)));
    }
    if let Some(Ok(chunk)) = chunks.last()
        && chunk.is_compressed()
    {
        add_operations(&mut inspection, chunk, &picture.file);
    }
    inspection
}

fn annotate(chunk: &Chunk, number: usize, label: &'static str) -> Annotation {
    let mut annotation = Annotation::new(chunk.rect, label);
    annotation.bytes = Some(chunk.bytes.start as u64..chunk.bytes.end as u64);
    annotation.facts = Facts::new()
        .with("chunk", number)
        .with("kind", format!("{:02X}", chunk.kind))
        .with("compressed", chunk.is_compressed())
        .with("planes", chunk.planes());
    annotation
}

/// A plane of the operation that painted each pixel, and its key.
fn add_operations(inspection: &mut Inspection, chunk: &Chunk, file: &[u8]) {
    let mut classes = Vec::new();
    let mut cells = [0; Operation::NAMES.len()];
    let (cel, _) = chunk.decode(file, |operation, count| {
        classes.extend(repeat_n(operation as u8, count * cell::WIDTH));
        cells[operation as usize] += count;
    });
    classes.truncate(cel.pixels.len());
    let plane = Plane::new("operations", PlaneRole::Extra, Colours::Classes, cel.rect, classes);
    inspection.planes.push(plane);
    let key = Operation::NAMES.iter().zip(cells).enumerate();
    let key = key.map(|(class, (name, cells))| format!("{class} {name}: {cells} cells"));
    inspection.facts.set("operations", key.collect::<Vec<_>>());
}
