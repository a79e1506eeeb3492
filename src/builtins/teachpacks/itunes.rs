//! `2htdp/itunes`: the tracks of a music library that was exported as XML.

use super::Family;
use super::batch_io::number_in;
use super::xml::{Blanks, first_element};
use crate::builtins::effects::files;
use crate::builtins::structures::{build, instance, recogniser, selector, structure};
use crate::runtime::{Call, Store};
use crate::term::{Builtin, Fault, Library, Value};

const ITUNES: Library = Library::ITUNES;
const TRACK_KEYS: [&str; 8] =
    ["Name", "Artist", "Album", "Total Time", "Track Number", "Date Added", "Play Count", "Play Date UTC"];

structure!(TRACK, "track", 8, Transparent);
structure!(DATE, "date", 6, Transparent);

macro_rules! of_date {
    ($field:literal, $index:literal, $purpose:literal) => {
        selector!(DATE, "date", $field, $index, ITUNES, $purpose, "(create-date 2001 10 23 9 41 0)")
    };
}

macro_rules! of_track {
    ($field:literal, $index:literal, $purpose:literal) => {
        selector!(
            TRACK,
            "track",
            $field,
            $index,
            ITUNES,
            $purpose,
            "(create-track \"Air\" \"Bach\" \"Suites\" 270000 2 (create-date 2001 1 1 0 0 0) 5 (create-date \
             2002 1 1 0 0 0))"
        )
    };
}

pub static FAMILY: Family = &[
    Builtin::compute("(read-itunes-as-lists path) -> list", as_lists).offered_in(ITUNES).help(
        "For each track of the library, a list of its keys, each with its value.",
        "(procedure? read-itunes-as-lists)",
    ),
    Builtin::compute("(read-itunes-as-tracks path) -> list", as_tracks)
        .offered_in(ITUNES)
        .help("The tracks of the library that have all eight fields.", "(procedure? read-itunes-as-tracks)"),
    Builtin::compute("(create-date year month day hour minute second) -> date", |call| {
        Ok(date(call.arguments).unwrap_or(false.into()))
    })
    .offered_in(ITUNES)
    .help("A date, or false unless all six are natural numbers.", "(create-date 2001 10 23 9 41 0)"),
    recogniser!(DATE, "date", ITUNES, "(create-date 2001 10 23 9 41 0)"),
    of_date!("year", 0, "The year of a date."),
    of_date!("month", 1, "The month of a date, from 1 to 12."),
    of_date!("day", 2, "A date's day of the month."),
    of_date!("hour", 3, "The hour of a date, from 0 to 23."),
    of_date!("minute", 4, "A date's minutes past the hour."),
    of_date!("second", 5, "A date's seconds past the minute."),
    Builtin::compute("(create-track name artist album time track# added play# played) -> track", |call| {
        Ok(track(call.arguments).unwrap_or(false.into()))
    })
    .offered_in(ITUNES)
    .help(
        "A track, or false unless it is given three strings, two natural numbers, a date, a natural number \
         and a date.",
        "(create-track \"Air\" \"Bach\" \"Suites\" 270000 2 (create-date 2001 1 1 0 0 0) 5 (create-date \
         2002 1 1 0 0 0))",
    ),
    recogniser!(TRACK, "track", ITUNES, "\"Air\""),
    of_track!("name", 0, "The title of a track."),
    of_track!("artist", 1, "Who performs a track."),
    of_track!("album", 2, "The album that a track is on."),
    of_track!("time", 3, "How many milliseconds a track lasts."),
    of_track!("track#", 4, "A track's position on its album."),
    of_track!("added", 5, "The date when a track joined the library."),
    of_track!("play#", 6, "How often a track has been played."),
    of_track!("played", 7, "The date when a track was last played."),
];

fn is_natural(value: &Value) -> bool {
    value.as_whole_number().is_some()
}

fn date(fields: &[Value]) -> Option<Value> {
    (fields.len() == 6 && fields.iter().all(is_natural)).then(|| build(&DATE, fields.to_vec()))
}

fn track(fields: &[Value]) -> Option<Value> {
    let fits = |(index, field): (usize, &Value)| match index {
        0..=2 => matches!(field, Value::String(_)),
        5 | 7 => instance(&DATE, field).is_some(),
        _ => is_natural(field),
    };
    fields.iter().enumerate().all(fits).then(|| build(&TRACK, fields.to_vec()))
}

fn tag(element: &Value, store: &Store) -> &'static str {
    if let Some(Value::Symbol(name)) = store.items(element).next() { name.as_str() } else { "" }
}

fn children<'a>(element: &'a Value, store: &'a Store) -> impl Iterator<Item = &'a Value> {
    store.items(element).skip(2).filter(|child| child.as_pair().is_some())
}

fn text(element: &Value, store: &Store) -> String {
    let piece = |item: &Value| match item {
        Value::String(text) => Some(text.as_str().to_owned()),
        // The teachpack writes out the number of a character such as `&#38;`.
        other => other.as_natural().map(|code| code.to_string()),
    };
    store.items(element).skip(2).filter_map(piece).collect()
}

/// The keys of a `dict` element, each with the element that follows it.
fn entries<'a>(dict: &'a Value, store: &'a Store) -> Vec<(String, &'a Value)> {
    let children: Vec<&Value> = children(dict, store).collect();
    children.chunks_exact(2).map(|entry| (text(entry[0], store), entry[1])).collect()
}

fn value_of(call: &Call, element: &Value) -> Result<Value, Fault> {
    let text = text(element, call.store());
    let value = match tag(element, call.store()) {
        "string" => Some(text.into()),
        "integer" | "real" => Some(number_in(call, &text).unwrap_or(false.into())),
        "date" => date(
            &text.split(['-', 'T', ':', 'Z']).filter_map(|part| number_in(call, part)).collect::<Vec<_>>(),
        ),
        "true" => Some(true.into()),
        "false" => Some(false.into()),
        "dict" => Some(element.clone()),
        _ => None,
    };
    value.ok_or_else(|| {
        Fault::failure(format!("attribute->value: unknown kind of value: {}", call.show(element)))
    })
}

/// The keys and values of each track in the file that the first argument names.
fn library(call: &mut Call) -> Result<Vec<Vec<(String, Value)>>, Fault> {
    let path = files::path(call, 0)?;
    let text = files::read(call, &path)?;
    let insist = |is_fine, expected| {
        call.insist_for("read-itunes-as-list", is_fine, &call.arguments[0], "first", expected)
    };
    insist(text.is_ok(), "a name of existing file (string)")?;
    let root = first_element(&text.unwrap_or_default(), Blanks::Kept).unwrap_or_default();
    let store = call.store();
    insist(root.as_pair().is_some(), "a file with XML document")?;
    let dict = children(&root, store)
        .next()
        .filter(|dict| tag(&root, store) == "plist" && tag(dict, store) == "dict");
    insist(dict.is_some(), "a XML file exported from iTunes (1)")?;
    let tracks = dict.and_then(|dict| entries(dict, store).into_iter().find(|(key, _)| key == "Tracks"));
    insist(tracks.is_some(), "a XML file exported from iTunes (2)")?;
    let tracks = tracks
        .iter()
        .flat_map(|(_, tracks)| children(tracks, store))
        .filter(|track| tag(track, store) == "dict");
    tracks
        .map(|track| {
            entries(track, store)
                .into_iter()
                .map(|(key, element)| Ok((key, value_of(call, element)?)))
                .collect()
        })
        .collect()
}

fn as_lists(call: &mut Call) -> Result<Value, Fault> {
    let listed = |entries: Vec<(String, Value)>| {
        Value::list(entries.into_iter().map(|(key, value)| Value::list([key.into(), value])))
    };
    Ok(Value::list(library(call)?.into_iter().map(listed)))
}

fn as_tracks(call: &mut Call) -> Result<Value, Fault> {
    let complete = |entries: Vec<(String, Value)>| {
        let field =
            |wanted: &str| entries.iter().find(|(key, _)| key == wanted).map(|(_, value)| value.clone());
        track(&TRACK_KEYS.map(|key| field(key).unwrap_or_default()))
    };
    Ok(Value::list(library(call)?.into_iter().filter_map(complete)))
}
