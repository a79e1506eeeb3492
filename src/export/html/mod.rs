//! One page that needs nothing else. Without its script it shows every step, as it does in print.

mod pictures;

use std::io::{self, Write};

use super::figure::{Emphasis, Figure, Run, columns};
use super::gallery::Gallery;
use super::listing::{Title, listing};
use super::notes::{Note, Topic};
use super::script::{Entry, Pair, Row};
use super::text::term_room;
use super::{Layout, Page, Sheet, Style};
use crate::print::Role;
use crate::reduce::{Program, State};

const STYLE_SHEET: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");
const HEAD: &str = r#"<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">"#;
const CONTROLS: &str = r#"<nav aria-label="Steps">
<button id="first" title="First (Home)" aria-label="First step">|&larr;</button>
<button id="back" title="Back (left arrow)">&larr; Back</button>
<button id="forward" title="Forward (right arrow or space)">Forward &rarr;</button>
<button id="last" title="Last (End)" aria-label="Last step">&rarr;|</button>
<input id="slider" type="range" min="0" value="0" aria-label="Position">
<output id="position"></output>
<button id="all" aria-pressed="false">Show all</button>
</nav>"#;

pub struct Html {
    style: Style,
    gallery: Gallery,
}

fn push_escaped(text: &str, out: &mut String) {
    for c in text.chars() {
        match c {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            _ => out.push(c),
        }
    }
}

fn escaped(text: &str) -> String {
    let mut out = String::new();
    push_escaped(text, &mut out);
    out
}

impl Html {
    pub fn new(style: Style) -> Html {
        Html { style, gallery: Gallery::default() }
    }

    fn run(&mut self, run: &Run, out: &mut String) {
        if let Some(picture) = run.picture.and_then(|picture| self.gallery.show(picture)) {
            return out.push_str(&picture);
        }
        let (open, close) = match run.role {
            Role::Keyword => ("<b>", "</b>"),
            Role::Literal | Role::Text | Role::Label => ("<i>", "</i>"),
            _ => ("", ""),
        };
        out.push_str(open);
        push_escaped(run.text, out);
        out.push_str(close);
    }

    fn figure(&mut self, figure: &Figure, room: usize) -> String {
        let mut out = String::from("<pre>");
        for (index, line) in figure.lines(room).iter().enumerate() {
            out.push_str(if index == 0 { "" } else { "\n" });
            out.extend(std::iter::repeat_n(' ', line.indent));
            for (emphasis, runs) in line.stretches() {
                let (open, close) = match emphasis {
                    Emphasis::None => ("", ""),
                    Emphasis::Redex => ("<mark>", "</mark>"),
                    Emphasis::Result => ("<ins>", "</ins>"),
                    Emphasis::Blank => {
                        out += &format!("<u style=\"width:{}ch\"></u>", columns(runs));
                        continue;
                    }
                };
                out.push_str(open);
                runs.iter().for_each(|run| self.run(run, &mut out));
                out.push_str(close);
            }
        }
        out + "</pre>"
    }

    fn row(&mut self, Row { link, figure }: &Row) -> String {
        let (sign, label) = (link.sign(), escaped(link.label()));
        let term = self.figure(figure, term_room(self.style.width));
        format!("<div class=\"row\"><span>{sign}</span>{term}<span>{label}</span></div>")
    }

    fn pair(&mut self, Pair { title, sentence, before, after, definition, diagram, .. }: &Pair) -> String {
        let room = self.style.width / 2;
        let mut sides: String =
            std::iter::once(before).chain(after).map(|side| self.figure(side, room)).collect();
        if let Some(diagram) = diagram {
            sides = format!(
                "<div class=\"stacked\">{sides}</div><div class=\"diagram\">{}</div>",
                diagram.to_svg()
            );
        }
        let definition =
            definition.as_ref().map(|definition| self.figure(definition, 2 * room)).unwrap_or_default();
        format!(
            "<section><h2>{title}</h2><p>{}</p>{definition}<div class=\"sides\">{sides}</div></section>",
            escaped(sentence)
        )
    }

    fn note(&mut self, Note { topic, text, pictures }: &Note) -> String {
        let class = match topic {
            Topic::Passed => " class=\"good\"",
            _ if topic.is_trouble() => " class=\"bad\"",
            _ => "",
        };
        let mut body = match topic {
            Topic::Remark => escaped(text),
            Topic::Question => format!("{} <u style=\"width:40ch\"></u>", escaped(text)),
            _ if text.is_empty() => format!("<strong>{}</strong>", topic.heading()),
            // A parser drops the line break that directly follows the tag, and only that one.
            _ => format!("<strong>{}</strong><pre>\n{}</pre>", topic.heading(), escaped(text)),
        };
        for (caption, picture) in pictures {
            let picture = self.gallery.show(picture).unwrap_or_default();
            body += &format!("<figure>{picture}<figcaption>{caption}</figcaption></figure>");
        }
        format!("<aside{class}>{body}</aside>")
    }

    fn write(&mut self, markup: &str, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}{markup}", std::mem::take(&mut self.gallery.unwritten))
    }
}

impl Page for Html {
    fn begin(&mut self, program: &Program, out: &mut dyn Write) -> io::Result<()> {
        let Title { name, subtitle } = Title::of(program, self.style.sheet);
        let name = escaped(&name);
        writeln!(
            out,
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n{HEAD}\n<title>{name}: {subtitle}</title>"
        )?;
        writeln!(out, "<style>\n{STYLE_SHEET}</style>\n<script>\n{SCRIPT}</script>\n</head>\n<body>")?;
        writeln!(
            out,
            "<header><h1>{name}</h1><p>{subtitle}</p><button id=\"theme\">Light or dark</button></header>"
        )?;
        if self.style.layout == Layout::BeforeAfter {
            writeln!(out, "{CONTROLS}")?;
        }
        if let Some(listing) = listing(program).filter(|_| self.style.has_listing) {
            writeln!(
                out,
                "<aside aria-label=\"Program\"><details open><summary>Program</summary><pre>{}</pre></details></aside>",
                escaped(&listing)
            )?;
        }
        writeln!(out, "<main>")
    }

    fn entry(&mut self, entry: &Entry, out: &mut dyn Write) -> io::Result<()> {
        let markup = match entry {
            Entry::Form => "<hr>".into(),
            Entry::Row(row) => self.row(row),
            Entry::Pair(pair) => self.pair(pair),
            Entry::Note(note) => self.note(note),
            Entry::Gap(count) => format!("<aside>{count}</aside>"),
            Entry::Cut(reason) => format!("<footer>{}</footer>", escaped(reason)),
        };
        self.write(&markup, out)
    }

    fn end(&mut self, state: &State, out: &mut dyn Write) -> io::Result<()> {
        let turtle = &state.effects.turtle;
        let drawing = turtle.has_drawn().then(|| ("The turtle's drawing", turtle.picture()));
        let pictures = Vec::from_iter(
            drawing.into_iter().chain(state.effects.scene.clone().map(|scene| ("The scene", scene))),
        );
        if !pictures.is_empty() && self.style.sheet != Sheet::Worksheet {
            let markup = self.note(&Note { pictures, ..Note::new(Topic::Remark, "") });
            self.write(&markup, out)?;
        }
        writeln!(out, "</main>\n</body>\n</html>")
    }
}
