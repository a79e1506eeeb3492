//! Markdown as GitHub renders it: the plain text's terms in code blocks, with prose between them.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::figure::Figure;
use super::gallery::{Gallery, png_of};
use super::listing::{Title, listing};
use super::notes::{Note, Topic};
use super::script::{Entry, Pair, Row};
use super::text::Text;
use super::{Page, Style};
use crate::picture::Picture;
use crate::reduce::{Program, State};
use crate::runtime::Host;

pub struct Markdown {
    style: Style,
    /// Writes the open code block. Its lines have a sign or a comment's mark, so none of them can close it.
    block: Option<Text>,
    /// Its pictures follow the block that first has them.
    gallery: Gallery,
    /// The file being written, if pictures go in files beside it.
    path: Option<PathBuf>,
    host: Rc<dyn Host>,
}

fn prose(text: &str) -> String {
    let escaped = |c| "\\`*_[]<>~&$|#".contains(c).then_some('\\').into_iter().chain([c]);
    text.chars().flat_map(escaped).collect()
}

fn percent_encoded(name: &str) -> String {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-._".contains(&byte);
    let encoded = |byte| if is_plain(byte) { char::from(byte).into() } else { format!("%{byte:02X}") };
    name.bytes().map(encoded).collect()
}

/// A code block whose fence is longer than any in `text`, with `margin` before each line.
fn fenced(text: &str, language: &str, margin: &str, out: &mut dyn Write) -> io::Result<()> {
    let fence = "`".repeat(text.split(|c| c != '`').map(str::len).max().unwrap_or(0).max(2) + 1);
    writeln!(out, "{margin}{fence}{language}")?;
    text.split('\n').try_for_each(|line| writeln!(out, "{margin}{line}"))?;
    writeln!(out, "{margin}{fence}")
}

impl Markdown {
    pub fn new(style: Style, path: Option<&Path>, host: Rc<dyn Host>) -> Markdown {
        Markdown { style, block: None, gallery: Gallery::default(), path: path.map(Path::to_owned), host }
    }

    fn number(&mut self, picture: &Picture) -> io::Result<Option<usize>> {
        let mut outcome = Ok(());
        let number = self.gallery.number(picture, |number| {
            let png = png_of(picture)?;
            let address = match &self.path {
                Some(path) => {
                    let name = format!("{}-image-{number}.png", path.file_stem()?.to_string_lossy());
                    outcome =
                        self.host.write_file(&path.with_file_name(&name), &mut |out| out.write_all(&png));
                    percent_encoded(&name)
                }
                None => format!("data:image/png;base64,{}", STANDARD.encode(png)),
            };
            Some(format!("\nImage {number}: ![image {number}]({address})\n"))
        });
        outcome.map(|()| number)
    }

    /// A code block can hold no picture, so each one's token gets its number.
    fn numbered(&mut self, figure: &Figure) -> io::Result<Figure> {
        let mut forms = Vec::new();
        for doc in &figure.forms {
            let mut tokens = Vec::new();
            for (token, picture) in &doc.pictures {
                let text =
                    |number| (*token, format!("#<image {number}: {}x{}>", picture.width(), picture.height()));
                tokens.extend(self.number(picture)?.map(text));
            }
            forms.push(doc.respelled(&tokens));
        }
        Ok(Figure { forms, emphasis: figure.emphasis })
    }

    fn open(&mut self, out: &mut dyn Write) -> io::Result<&mut Text> {
        if self.block.is_none() {
            writeln!(out, "\n```racket")?;
        }
        Ok(self.block.get_or_insert_with(|| Text::new(self.style)))
    }

    fn close(&mut self, out: &mut dyn Write) -> io::Result<()> {
        if self.block.take().is_some() {
            writeln!(out, "```")?;
        }
        out.write_all(std::mem::take(&mut self.gallery.unwritten).as_bytes())
    }

    fn note(&mut self, Note { topic, text, pictures }: &Note, out: &mut dyn Write) -> io::Result<()> {
        let title = topic.heading();
        match topic {
            Topic::Passed => writeln!(out, "\n> **{title}.**"),
            Topic::Remark => writeln!(out, "\n> {}", prose(text)),
            _ => {
                writeln!(out, "\n> **{title}**\n>")?;
                fenced(text, "text", "> ", out)?;
                for (caption, picture) in pictures {
                    if let Some(number) = self.number(picture)? {
                        writeln!(out, ">\n> The {caption} picture is image {number}.")?;
                    }
                }
                Ok(())
            }
        }
    }
}

impl Page for Markdown {
    fn begin(&mut self, program: &Program, out: &mut dyn Write) -> io::Result<()> {
        let Title { name, subtitle } = Title::of(program, self.style.sheet);
        writeln!(out, "# {}\n\n{}", prose(&name), prose(&subtitle))?;
        if let Some(listing) = listing(program).filter(|_| self.style.has_listing) {
            writeln!(out, "\n## Program\n")?;
            fenced(&listing, "racket", "", out)?;
            writeln!(out, "\n## Steps")?;
        }
        Ok(())
    }

    fn entry(&mut self, entry: &Entry, out: &mut dyn Write) -> io::Result<()> {
        if let Entry::Row(Row { link, figure }) = entry {
            let row = Row { link: link.clone(), figure: self.numbered(figure)? };
            return self.open(out)?.entry(&Entry::Row(row), out);
        } else if matches!(entry, Entry::Note(Note { topic: Topic::Output | Topic::Question, .. })) {
            return self.open(out)?.entry(entry, out);
        }
        self.close(out)?;
        match entry {
            Entry::Pair(pair @ Pair { title, sentence, .. }) => {
                writeln!(out, "\n{}", format!("**{title}.** {}", prose(sentence)).trim_end())?;
                if let Some(definition) = &pair.definition {
                    let definition = self.numbered(definition)?;
                    self.open(out)?.term(&definition, out)?;
                }
                let (before, after) = (
                    self.numbered(&pair.before)?,
                    pair.after.as_ref().map(|after| self.numbered(after)).transpose()?,
                );
                self.open(out)?.sides(&Pair { before, after, ..pair.clone() }, out)
            }
            Entry::Note(note) => self.note(note, out),
            Entry::Gap(count) => writeln!(out, "\n*{count}*"),
            Entry::Cut(reason) => writeln!(out, "\n> **{}**", prose(reason)),
            Entry::Form | Entry::Row(_) => Ok(()),
        }
    }

    fn end(&mut self, _: &State, out: &mut dyn Write) -> io::Result<()> {
        self.close(out)
    }
}
