//! The pictures that a step has to show, and saving them.

use std::path::Path;

use rustc_hash::FxHashSet;

use crate::picture::Picture;
use crate::print::{Budget, Doc, Manner, Mark};
use crate::reduce::Rule;
use crate::runtime::reason;
use crate::term::Value;
use crate::trace::{Step, View};

const MOST_EXHIBITS: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Caption {
    Actual,
    Expected,
    /// Where those two differ.
    Difference,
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
    /// The part of it around a difference.
    pub close_up: Option<Picture>,
}

impl Exhibit {
    pub fn label(&self) -> String {
        let word = match self.caption {
            Caption::Actual => "actual ",
            Caption::Expected => "expected ",
            Caption::Difference => return "difference".into(),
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
        host.write_file(&path, &mut |out| out.write_all(&bytes)).map_err(|error| cannot(&reason(&error)))?;
        Ok(name)
    }
}

/// The most telling first. A failed test shows only what it compared.
pub fn exhibits(step: &Step, view: &View) -> Vec<Exhibit> {
    let compared = compared(step);
    if !compared.is_empty() {
        return compared;
    }
    // A call that is shown with its result is about that result, and not about the frame or the term around it.
    let is_skipped_call =
        step.rule() == Some(Rule::Primitive) && matches!(step.operands().first(), Some(Value::Closure(_)));
    let scene =
        step.after.effects.scene.clone().filter(|_| !is_skipped_call).map(|scene| (Caption::World, scene));
    let made = pictures(&view.after)
        .filter(|(mark, _)| *mark == Mark::Focus)
        .map(|(_, picture)| (Caption::Result, picture));
    let rest = pictures(&view.before)
        .chain(pictures(&view.after))
        .filter(|(mark, _)| !is_skipped_call || *mark == Mark::Focus)
        .map(|(_, picture)| (Caption::Term, picture));
    let mut seen = FxHashSet::default();
    let all = scene
        .into_iter()
        .chain(turtle_drawing(step))
        .chain(made)
        .chain(rest)
        .filter(|(_, picture)| seen.insert(picture.address()));
    first_exhibits(all)
}

/// The pictures of one side of `step`, in the order of their tokens, after the turtle's drawing if there is one.
pub fn exhibits_in(docs: &[Doc], step: &Step) -> Vec<Exhibit> {
    let in_the_term = pictures(docs).map(|(_, picture)| (Caption::Term, picture));
    first_exhibits(turtle_drawing(step).into_iter().chain(in_the_term))
}

fn turtle_drawing(step: &Step) -> Option<(Caption, Picture)> {
    let turtle = &step.after.effects.turtle;
    turtle.has_drawn().then(|| (Caption::Turtle, turtle.picture_with_turtle()))
}

fn first_exhibits(all: impl Iterator<Item = (Caption, Picture)>) -> Vec<Exhibit> {
    all.take(MOST_EXHIBITS).map(|(caption, picture)| Exhibit { caption, picture, close_up: None }).collect()
}

fn pictures(docs: &[Doc]) -> impl Iterator<Item = (Mark, Picture)> {
    docs.iter().flat_map(|doc| {
        doc.pictures.iter().map(|(token, picture)| (doc.tokens[*token].mark, picture.clone()))
    })
}

/// The two pictures that differ and their difference, or else the first that each value holds.
fn compared(step: &Step) -> Vec<Exhibit> {
    let Some(failure) = step.failure() else { return Vec::new() };
    let printer = step.after.printer().within(Budget::SCREEN);
    let first_in = |value: &Option<Value>| {
        pictures(&[printer.value(value.as_ref()?, Manner::Code)]).next().map(|(_, picture)| picture)
    };
    let (sides, mismatch) =
        match failure.difference.as_ref().and_then(|difference| difference.pictures.as_ref()) {
            Some(both @ [actual, expected]) => {
                (both.clone().map(Some), actual.mismatch(expected).ok().flatten())
            }
            None => ([&failure.actual, &failure.expected].map(first_in), None),
        };
    let all = sides.into_iter().chain([mismatch.as_ref().map(|mismatch| mismatch.picture())]);
    let exhibit = |(caption, picture): (Caption, Option<Picture>)| {
        let close_up =
            mismatch.as_ref().zip(picture.as_ref()).map(|(mismatch, picture)| mismatch.close_up(picture));
        Some(Exhibit { caption, picture: picture?, close_up })
    };
    [Caption::Actual, Caption::Expected, Caption::Difference]
        .into_iter()
        .zip(all)
        .filter_map(exhibit)
        .collect()
}
