//! Markdown as GitHub renders it: the plain text's terms in code blocks, with prose between them.

use std::io::{self, Write};

use super::listing::{Title, listing};
use super::notes::{Note, Topic};
use super::script::{Entry, Pair};
use super::text::Text;
use super::{Page, Style};
use crate::reduce::{Program, State};

pub struct Markdown {
    style: Style,
    /// Writes the open code block. Its lines have a sign or a comment's mark, so none of them can close it.
    block: Option<Text>,
}

fn prose(text: &str) -> String {
    let escaped = |c| "\\`*_[]<>~&$|#".contains(c).then_some('\\').into_iter().chain([c]);
    text.chars().flat_map(escaped).collect()
}

/// A code block whose fence is longer than any in `text`, with `margin` before each line.
fn fenced(text: &str, language: &str, margin: &str, out: &mut dyn Write) -> io::Result<()> {
    let fence = "`".repeat(text.split(|c| c != '`').map(str::len).max().unwrap_or(0).max(2) + 1);
    writeln!(out, "{margin}{fence}{language}")?;
    text.split('\n').try_for_each(|line| writeln!(out, "{margin}{line}"))?;
    writeln!(out, "{margin}{fence}")
}

impl Markdown {
    pub fn new(style: Style) -> Markdown {
        Markdown { style, block: None }
    }

    fn open(&mut self, out: &mut dyn Write) -> io::Result<&mut Text> {
        if self.block.is_none() {
            writeln!(out, "\n```racket")?;
        }
        Ok(self.block.get_or_insert_with(|| Text::new(self.style)))
    }

    fn close(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.block.take().map_or(Ok(()), |_| writeln!(out, "```"))
    }

    fn note(&mut self, Note { topic, text, .. }: &Note, out: &mut dyn Write) -> io::Result<()> {
        let title = topic.heading();
        match topic {
            Topic::Passed => writeln!(out, "\n> **{title}.**"),
            Topic::Remark => writeln!(out, "\n> {}", prose(text)),
            _ => {
                writeln!(out, "\n> **{title}**\n>")?;
                fenced(text, "text", "> ", out)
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
        if matches!(entry, Entry::Row(_) | Entry::Note(Note { topic: Topic::Output | Topic::Question, .. })) {
            return self.open(out)?.entry(entry, out);
        }
        self.close(out)?;
        match entry {
            Entry::Pair(pair @ Pair { title, sentence, .. }) => {
                writeln!(out, "\n{}", format!("**{title}.** {}", prose(sentence)).trim_end())?;
                self.open(out)?.sides(pair, out)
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
