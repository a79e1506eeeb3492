//! LaTeX for pdflatex: a document, a fragment to `\input`, or Beamer slides of one step each.

mod diagram;
mod escape;
mod pictures;

use std::io::{self, Write};

pub use self::diagram::diagram_document;
use self::escape::{escaped, push_escaped};
use super::figure::{Emphasis, Figure, FigureLine, columns};
use super::gallery::Gallery;
use super::listing::{Title, listing};
use super::notes::{Note, Topic};
use super::script::{Entry, Link, Pair};
use super::text::term_room;
use super::{Format, Page, Style};
use crate::reduce::{Program, State};

const MACROS: &str = include_str!("macros.tex");
const FONTS: &str = "\\usepackage[T1]{fontenc}\n\\usepackage[utf8]{inputenc}\n\\usepackage{lmodern}\n";
const MARGIN: usize = 3;
/// A slide shows so many lines of each side, around the marked ones, and so many lines in all.
const MOST_SIDE_LINES: usize = 12;
const LAST_LINES_KEPT: usize = 2;
const MOST_SLIDE_LINES: usize = 36;
const LISTING_LINES_A_SLIDE: usize = 14;

pub struct Latex {
    style: Style,
    /// How many lines the open slide has.
    slide: Option<usize>,
    gallery: Gallery,
}

fn emphasised(text: &str, emphasis: Emphasis) -> String {
    match emphasis {
        Emphasis::Redex => format!(r"\substepredex{{{text}}}"),
        Emphasis::Result => format!(r"\substepresult{{{text}}}"),
        Emphasis::None | Emphasis::Blank => text.into(),
    }
}

/// A line as it is set, in several if it is wider than `room`, each with the columns that it takes.
fn set(line: &FigureLine, room: usize, gallery: &mut Gallery) -> Vec<(String, usize)> {
    let (mut done, mut text, mut column) = (Vec::new(), String::new(), 0);
    for (emphasis, runs) in line.stretches() {
        if emphasis == Emphasis::Blank {
            text += &format!(r"\substepblank{{{}}}", columns(runs));
            column += columns(runs);
            continue;
        }
        let mut stretch = String::new();
        for run in runs {
            if let Some(picture) = run.picture.and_then(|picture| gallery.set(picture)) {
                stretch += &picture;
                column += run.text.len();
                continue;
            }
            for c in run.text.chars() {
                if column >= room {
                    text += &emphasised(&std::mem::take(&mut stretch), emphasis);
                    done.push((std::mem::take(&mut text), std::mem::take(&mut column)));
                }
                column += push_escaped(c, &mut stretch);
            }
        }
        text += &emphasised(&stretch, emphasis);
    }
    done.push((text, column));
    done
}

/// `line` in pieces that end at spaces, and are no longer than `room` unless one word is.
/// Each comes with its indentation, by which the later ones hang under the first.
fn broken_at_spaces(mut line: &str, room: usize) -> Vec<(usize, &str)> {
    let hanging = (line.len() - line.trim_start().len() + 4).min(room / 2);
    let (mut pieces, mut indent) = (Vec::new(), 0);
    while let Some((end, _)) = line.char_indices().nth(room - indent)
        && let Some(space) = line[..end].rfind(' ').filter(|space| !line[..*space].trim().is_empty())
    {
        pieces.push((indent, &line[..space]));
        (indent, line) = (hanging, &line[space + 1..]);
    }
    pieces.push((indent, line));
    pieces
}

/// The lines around the first marked one, and the last few, with dots for the rest. After lifted definitions,
/// those are the term itself.
fn keep_near_mark(lines: &mut Vec<FigureLine>) {
    let marked = lines.iter().position(|line| line.runs.iter().any(|run| run.emphasis != Emphasis::None));
    let start = marked.unwrap_or(0).saturating_sub(2).min(lines.len().saturating_sub(MOST_SIDE_LINES));
    let middle = start + MOST_SIDE_LINES..lines.len().saturating_sub(LAST_LINES_KEPT);
    if middle.len() > 1 {
        lines.splice(middle, [FigureLine::plain("⋮")]);
    }
    if start > 0 {
        lines.splice(..start, [FigureLine::plain("⋮")]);
    }
}

impl Latex {
    pub fn new(style: Style) -> Latex {
        Latex { style, slide: None, gallery: Gallery::default() }
    }

    fn has_slides(&self) -> bool {
        self.style.format == Format::Beamer
    }

    fn open_slide(&mut self, title: &str, out: &mut dyn Write) -> io::Result<()> {
        self.close_slide(out)?;
        self.slide = Some(0);
        writeln!(out, "\\begin{{frame}}[shrink]{{{title}}}")
    }

    fn close_slide(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.slide.take().map_or(Ok(()), |_| writeln!(out, "\\end{{frame}}"))
    }

    /// Writes one line of the page, on a further slide if this one is full.
    fn command(&mut self, command: &str, out: &mut dyn Write) -> io::Result<()> {
        if self.has_slides() && self.slide.is_none_or(|lines| lines >= MOST_SLIDE_LINES) {
            self.open_slide("", out)?;
        }
        self.slide.iter_mut().for_each(|lines| *lines += 1);
        writeln!(out, "{}{command}", std::mem::take(&mut self.gallery.unwritten))
    }

    /// The label goes beside the first line if it fits there, and else under the last.
    fn lines(
        &mut self,
        mut sign: &str,
        lines: &[FigureLine],
        label: &str,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let room = self.style.width.saturating_sub(MARGIN);
        let mut label = Some(label).filter(|label| !label.is_empty());
        for (index, line) in lines.iter().enumerate() {
            for (text, width) in
                set(line, room.saturating_sub(line.indent).max(room / 2).max(1), &mut self.gallery)
            {
                let fits =
                    |label: &mut &str| index == 0 && line.indent + width + label.chars().count() <= room;
                let beside = escaped(label.take_if(fits).unwrap_or_default());
                self.command(
                    &format!(r"\substepline{{{sign}}}{{{}}}{{{text}}}{{{beside}}}", line.indent),
                    out,
                )?;
                sign = "";
            }
        }
        label.map_or(Ok(()), |label| {
            self.command(&format!(r"\substepline{{}}{{0}}{{}}{{{}}}", escaped(label)), out)
        })
    }

    fn verbatim(&mut self, text: &str, width: usize, out: &mut dyn Write) -> io::Result<()> {
        let room = width.saturating_sub(MARGIN).max(1);
        for (indent, line) in text.split('\n').flat_map(|line| broken_at_spaces(line, room)) {
            for (text, _) in set(&FigureLine::plain(line), room - indent, &mut self.gallery) {
                self.command(&format!(r"\substepline{{}}{{{indent}}}{{{text}}}{{}}"), out)?;
            }
        }
        Ok(())
    }

    fn side(&mut self, sign: &str, figure: &Figure, width: usize, out: &mut dyn Write) -> io::Result<()> {
        let mut lines = figure.lines(width.saturating_sub(MARGIN));
        if self.has_slides() {
            keep_near_mark(&mut lines);
        }
        self.command(if self.has_slides() { r"\substepgap" } else { r"\smallskip" }, out)?;
        self.lines(sign, &lines, "", out)
    }

    fn pair(
        &mut self,
        Pair { title, sentence, before, after, definition, diagram, .. }: &Pair,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let lead = if self.has_slides() {
            self.open_slide(title, out)?;
            String::new()
        } else {
            format!("{title}.")
        };
        self.command(&format!(r"\substepsentence{{{lead}}}{{{}}}", escaped(sentence)), out)?;
        let width = if diagram.is_some() { self.style.width * 11 / 20 } else { self.style.width };
        if diagram.is_some() {
            writeln!(out, r"\noindent\begin{{minipage}}[t]{{0.56\linewidth}}\vspace{{0pt}}")?;
        }
        for (sign, side) in [("", definition.as_ref()), ("", Some(before)), ("=", after.as_ref())] {
            // A slide cannot end inside a column, so each side's lines are counted afresh.
            self.slide = self.slide.map(|lines| if diagram.is_some() { 0 } else { lines });
            if let Some(side) = side {
                self.side(sign, side, width, out)?;
            }
        }
        let Some(drawing) = diagram else { return Ok(()) };
        writeln!(out, r"\end{{minipage}}\hfill\begin{{minipage}}[t]{{0.43\linewidth}}\vspace{{1ex}}")?;
        // The rule turns the columns' depth into height, which is what a slide shrinks by.
        writeln!(out, r"\scriptsize {}\end{{minipage}}\par\hrule height0pt", diagram::picture(drawing))
    }

    fn note(&mut self, Note { topic, text, pictures }: &Note, out: &mut dyn Write) -> io::Result<()> {
        let colour = if topic.is_trouble() { "substepwrong" } else { "substepfaint" };
        match topic {
            Topic::Remark => self.command(&format!(r"\substepsentence{{}}{{{}}}", escaped(text)), out),
            Topic::Question => self
                .command(&format!(r"\substepnote{{{colour}}}{{{} \substepblank{{40}}}}", escaped(text)), out),
            _ => {
                self.command(&format!(r"\smallskip\substepnote{{{colour}}}{{{}}}", topic.heading()), out)?;
                if !text.is_empty() {
                    self.verbatim(text, self.style.width, out)?;
                }
                let captioned = pictures.iter().filter_map(|(caption, picture)| {
                    Some(format!(r"{caption} {}\qquad ", self.gallery.set(picture)?))
                });
                match captioned.collect::<String>() {
                    none if none.is_empty() => Ok(()),
                    pictures => self.command(&format!(r"\substepline{{}}{{0}}{{{pictures}}}{{}}"), out),
                }
            }
        }
    }
}

impl Page for Latex {
    fn begin(&mut self, program: &Program, out: &mut dyn Write) -> io::Result<()> {
        let Title { name, subtitle } = Title::of(program, self.style.sheet);
        let (name, subtitle) = (escaped(&name), escaped(&subtitle));
        match self.style.format {
            Format::LatexFragment => {
                writeln!(out, "% Needs \\usepackage[T1]{{fontenc}} and \\usepackage{{lmodern,xcolor}}.")?;
                writeln!(out, "{MACROS}\\begingroup\\small\\setlength\\parskip{{0pt}}")?;
            }
            Format::Beamer => {
                writeln!(out, "\\documentclass[aspectratio=169,12pt]{{beamer}}\n{FONTS}{MACROS}")?;
                writeln!(out, "\\setbeamertemplate{{navigation symbols}}{{}}")?;
                writeln!(
                    out,
                    "\\setbeamertemplate{{footline}}\
                     {{\\color{{substepfaint}}\\quad {name}\\hfill {subtitle}\\quad\\vspace{{1ex}}}}"
                )?;
                writeln!(out, "\\begin{{document}}")?;
            }
            _ => {
                writeln!(out, "\\documentclass{{article}}\n{FONTS}\\usepackage{{xcolor}}")?;
                writeln!(out, "\\usepackage[margin=2.2cm]{{geometry}}\n{MACROS}\\begin{{document}}")?;
                writeln!(
                    out,
                    "\\noindent{{\\sffamily{{\\Large\\bfseries {name}}}\\hfill {subtitle}}}\\substepgap"
                )?;
            }
        }
        let listing = listing(program).filter(|_| self.style.has_listing).unwrap_or_default();
        for (index, line) in listing.lines().enumerate() {
            if self.has_slides() && index % LISTING_LINES_A_SLIDE == 0 {
                self.open_slide(&name, out)?;
                self.command(r"\footnotesize\medskip", out)?;
            }
            // A slide's listing is set smaller than its terms.
            self.verbatim(line, self.style.width * if self.has_slides() { 6 } else { 5 } / 5, out)?;
        }
        if !listing.is_empty() && !self.has_slides() {
            writeln!(out, r"\substeprule")?;
        }
        self.close_slide(out)
    }

    fn entry(&mut self, entry: &Entry, out: &mut dyn Write) -> io::Result<()> {
        match entry {
            Entry::Form if self.has_slides() => self.close_slide(out),
            Entry::Form => writeln!(out, r"\substepgap"),
            Entry::Row(row) => {
                let sign = match row.link {
                    Link::Start => "",
                    Link::Step { .. } => "=",
                    Link::Leap { .. } => "=^{*}",
                };
                self.lines(sign, &row.figure.lines(term_room(self.style.width)), row.link.label(), out)
            }
            Entry::Pair(pair) => self.pair(pair, out),
            Entry::Note(note) => self.note(note, out),
            Entry::Gap(count) => self.note(&Note::new(Topic::Remark, count), out),
            Entry::Cut(reason) => self.command(&format!(r"\substepsentence{{{}}}{{}}", escaped(reason)), out),
        }
    }

    fn end(&mut self, _: &State, out: &mut dyn Write) -> io::Result<()> {
        self.close_slide(out)?;
        writeln!(
            out,
            "{}",
            if self.style.format == Format::LatexFragment { r"\endgroup" } else { r"\end{document}" }
        )
    }
}
