//! The pictures that a step has to show, and saving them.

use std::path::Path;

use rustc_hash::FxHashSet;

use crate::picture::Picture;
use crate::print::{Budget, Doc, Manner, Mark};
use crate::trace::{Step, View};

const MOST_EXHIBITS: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Caption {
    Actual,
    Expected,
    /// What the step made.
    Result,
    World,
    Turtle,
    /// Somewhere in the term.
    Term,
}

#[derive(Clone)]
pub struct Exhibit {
    pub caption: Caption,
    pub picture: Picture,
}

impl Exhibit {
    pub fn label(&self) -> String {
        let word = match self.caption {
            Caption::Actual => "actual ",
            Caption::Expected => "expected ",
            Caption::Result => "result ",
            Caption::World => "world ",
            Caption::Turtle => "turtle ",
            Caption::Term => "",
        };
        format!("{word}{}x{}", self.picture.width(), self.picture.height())
    }

    /// The path's ending picks the format. Gives the path that was written.
    pub fn save(&self, step: &Step, path: &Path) -> Result<String, String> {
        // The arrowhead is no part of the drawing.
        let picture = if self.caption == Caption::Turtle {
            step.after.effects.turtle.picture()
        } else {
            self.picture.clone()
        };
        let path = if path.extension().is_none() { path.with_extension("png") } else { path.to_owned() };
        let bytes =
            match path.extension().and_then(|ending| ending.to_str()).map(str::to_lowercase).as_deref() {
                Some("png") => picture.to_png(),
                Some("svg") => picture.to_svg().map(String::into_bytes),
                _ => return Err("End the name with .png or .svg.".into()),
            };
        let name = path.display().to_string();
        let host = &step.before.program.outside.host;
        if host.look_at(&path).is_some() {
            return Err(format!("{name} is there already; choose another name."));
        }
        let cannot = |reason: &dyn std::fmt::Display| format!("Cannot write {name}: {reason}.");
        let bytes = bytes.map_err(|error| cannot(&error))?;
        host.write_file(&path, &mut |out| out.write_all(&bytes)).map_err(|error| cannot(&error.kind()))?;
        Ok(name)
    }
}

/// The most telling first. A failed test shows only what it compared.
pub fn exhibits(step: &Step, view: &View) -> Vec<Exhibit> {
    let compared = compared(step);
    if !compared.is_empty() {
        return compared;
    }
    let effects = &step.after.effects;
    let turtle = effects.turtle.has_drawn().then(|| (Caption::Turtle, effects.turtle.picture_with_turtle()));
    let scene = effects.scene.clone().map(|scene| (Caption::World, scene));
    let made = pictures(&view.after)
        .filter(|(mark, _)| *mark == Mark::Focus)
        .map(|(_, picture)| (Caption::Result, picture));
    let rest =
        pictures(&view.before).chain(pictures(&view.after)).map(|(_, picture)| (Caption::Term, picture));
    let mut seen = FxHashSet::default();
    let all = scene
        .into_iter()
        .chain(turtle)
        .chain(made)
        .chain(rest)
        .filter(|(_, picture)| seen.insert(picture.address()));
    all.take(MOST_EXHIBITS).map(|(caption, picture)| Exhibit { caption, picture }).collect()
}

fn pictures(docs: &[Doc]) -> impl Iterator<Item = (Mark, Picture)> {
    docs.iter().flat_map(|doc| {
        doc.pictures.iter().map(|(token, picture)| (doc.tokens[*token].mark, picture.clone()))
    })
}

/// Of values that hold several pictures, the first pair that differs.
fn compared(step: &Step) -> Vec<Exhibit> {
    let Some(failure) = step.verdicts().find_map(|verdict| verdict.failure.as_ref()) else {
        return Vec::new();
    };
    let printer = step.after.printer().within(Budget::SCREEN);
    let [actual, expected] = [&failure.actual, &failure.expected].map(|value| {
        let docs: Vec<Doc> = value.iter().map(|value| printer.value(value, Manner::Code)).collect();
        pictures(&docs).map(|(_, picture)| picture).collect::<Vec<_>>()
    });
    let differs = |(one, other): (&Picture, &Picture)| !one.looks_like(other).unwrap_or(false);
    let index =
        if actual.len() > 1 { actual.iter().zip(&expected).position(differs).unwrap_or(0) } else { 0 };
    let sides = [(Caption::Actual, actual), (Caption::Expected, expected)].into_iter();
    sides
        .filter_map(|(caption, pictures)| Some(Exhibit { caption, picture: pictures.get(index)?.clone() }))
        .collect()
}
