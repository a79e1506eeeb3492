//! The head of a handout: its title, and the program's own text.

use std::path::Path;

use super::Sheet;
use super::notes::harmless_line;
use crate::language::Language;
use crate::reduce::Program;
use crate::source::harmless;
use crate::term::Lists;

/// Begins the comment that names the language of a listing with no `#lang` line.
pub const LANGUAGE_COMMENT: &str = ";; language: ";

/// Begins the comment that names its rules, unless they are the usual ones.
pub const RULES_COMMENT: &str = ";; rules: ";

pub struct Title {
    pub name: String,
    pub subtitle: String,
}

impl Title {
    pub fn of(program: &Program, sheet: Sheet) -> Title {
        let path = Path::new(program.sources.get(program.file).name());
        let name =
            path.file_name().and_then(|name| name.to_str()).filter(|name| !matches!(*name, "-" | "-e"));
        let kind = match sheet {
            Sheet::Trace => "Steps",
            Sheet::Worksheet => "Worksheet",
            Sheet::AnswerKey => "Answer key",
        };
        let rules =
            program.language.rules.if_unusual().map_or(String::new(), |rules| format!(", {}", rules.title));
        Title {
            name: harmless_line(name.unwrap_or("A program")),
            subtitle: format!("{kind}, {}{rules}", program.language.title),
        }
    }
}

/// The program as its author saw it, with whatever DrRacket's hidden header says put into the open.
/// There is none if the program is only an expression.
pub fn listing(program: &Program) -> Option<String> {
    let source = program.sources.get(program.file);
    let shown = &source.text()[source.line_start(source.hidden_lines() + 1) as usize..];
    let header = source.header();
    let names_language = source.hidden_lines() == 0
        && header.and_then(|header| Language::with_header(&header.language)).map(|named| named.id)
            == Some(program.language.id);
    let dialect = &program.language.dialect;
    let mut text = String::new();
    if let Some(header) = header
        && source.hidden_lines() > 0
        && (dialect.reading.folds_case() || dialect.lists == Lists::Quasiquoted)
    {
        // The steps depend on settings that only the header can say.
        text = format!("{}\n", &source.text()[header.span.start as usize..header.span.end as usize]);
    } else {
        if !names_language {
            text = format!("{LANGUAGE_COMMENT}{}\n", program.language.id);
        }
        text.extend(
            header.iter().flat_map(|header| &header.teachpacks).map(|path| format!("(require {path})\n")),
        );
    }
    text.extend(program.language.rules.if_unusual().map(|rules| format!("{RULES_COMMENT}{}\n", rules.id)));
    text += shown.trim_matches('\n').trim_end();
    (!shown.trim().is_empty()).then(|| harmless(&text))
}
