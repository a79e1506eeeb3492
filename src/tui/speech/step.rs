//! One step, in a few lines.

use std::ops::Range;

use crate::print::{Doc, Mark, Role};
use crate::reduce::{Event, Program, Reported};
use crate::session::{Caption, Certainty, Exhibit, Session, Tone, Workspace, is_opening};
use crate::source::{Diagnostic, Span};
use crate::term::Need;
use crate::tui::draw::panes::bars::notice_of;
use crate::tui::draw::panes::source::short_name;

/// A step says this many tokens of its redex and of its result. The whole term is there on request.
const MOST_TOKENS: usize = 60;
const MOST_REPLIES: usize = 5;

fn tokens_aloud(doc: &Doc, tokens: Range<usize>) -> String {
    let piece = |piece: crate::print::Piece| match piece.role {
        Role::Picture(_) => piece.text.replacen('x', " by ", 1).replace("#<", "<"),
        Role::Ellipsis => "...".into(),
        _ => piece.text.to_owned(),
    };
    doc.pieces(tokens).map(piece).collect()
}

pub fn aloud(doc: &Doc) -> String {
    tokens_aloud(doc, 0..doc.tokens.len())
}

fn marked(docs: &[Doc], mark: Mark) -> impl Iterator<Item = String> {
    docs.iter().filter_map(move |doc| {
        let tokens = doc.marked(mark)?;
        let end = tokens.end.min(tokens.start + MOST_TOKENS);
        Some(tokens_aloud(doc, tokens.start..end) + if end < tokens.end { " and so on" } else { "" })
    })
}

/// Such as `line 3`, with the file's name if it is not the program's own.
pub fn place(program: &Program, span: Span) -> String {
    let line = program.sources.line(span);
    match short_name(program.sources.get(span.file)) {
        _ if span.file == program.file => format!("line {line}"),
        name => format!("line {line} of {name}"),
    }
}

fn mistake(error: &Diagnostic, program: &Program) -> Vec<String> {
    let at = error.span.map(|span| format!(" on {}", place(program, span))).unwrap_or_default();
    let hint = error.hint.iter().map(|hint| format!("Hint: {hint}"));
    let notes = error.notes.iter().map(|(span, note)| format!("On {}: {note}", place(program, *span)));
    [format!("Error{at}: {}", error.message)].into_iter().chain(hint).chain(notes).collect()
}

pub fn picture(exhibit: &Exhibit) -> Option<String> {
    let which = match exhibit.caption {
        Caption::Actual => "The actual picture",
        Caption::Expected => "The expected picture",
        Caption::Result => "The new picture",
        Caption::World => "The world's scene",
        Caption::Turtle => "The turtle's drawing",
        Caption::Term => "A picture in the term",
        Caption::Difference => return None,
    };
    Some(format!("{which} is {}.", exhibit.picture.description()))
}

/// What the last move has to say.
pub fn notice(session: &Session) -> Option<String> {
    notice_of(session).map(|notice| notice.replacen(" → ", " gives ", 1))
}

pub fn step(workspace: &Workspace) -> Vec<String> {
    if workspace.is_empty() {
        return vec!["No program is open.".into()];
    }
    let session = workspace.session();
    let (step, program) = (session.step(), session.program());
    let mut lines = standing_trouble(workspace);
    if let Some(form) = step.before.form().filter(|_| is_opening(step) && program.mistake.is_none()) {
        let text = program.sources.summary(form.term.span);
        lines.push(match workspace.asked {
            Some(_) => format!("You typed {text}"),
            None => format!("On {}: {text}", place(program, form.term.span)),
        });
    }
    lines.extend(event(session));
    lines.extend(
        Some(step.output()).filter(|text| !text.is_empty()).map(|text| format!("It prints {text:?}.")),
    );
    let is_news = |exhibit: &&Exhibit| match exhibit.caption {
        Caption::World => session.need().is_some(),
        Caption::Turtle => session.is_at_end(),
        caption => caption != Caption::Term,
    };
    lines.extend(session.cursor.exhibits().iter().filter(is_news).filter_map(picture));
    if let Some(asked) = workspace.asked.as_ref().filter(|_| session.is_at_start() && !session.is_at_end()) {
        let replies = workspace.replies(asked.index);
        lines.extend(replies[replies.len().saturating_sub(MOST_REPLIES)..].iter().map(
            |reply| match reply.tone {
                Tone::Value => format!("In the end it gives {}", reply.text),
                Tone::Output => format!("Later it prints {:?}.", reply.text),
                Tone::Failure | Tone::Remark => format!("In the end: {}", reply.text),
            },
        ));
    }
    lines
}

/// That the steps are out of date, or that the run may never end.
fn standing_trouble(workspace: &Workspace) -> Vec<String> {
    let session = workspace.session();
    match (&workspace.broken, &session.run.endless) {
        (Some(broken), _) => {
            let stale = "These are the steps of the last good save.".to_owned();
            [mistake(&broken.mistake, &broken.program), vec![stale]].concat()
        }
        (_, Some(endless)) if session.is_at_start() || session.is_at_the_loop() => {
            let doubt = if endless.certainty == Certainty::Proved { "" } else { "It may never end. " };
            vec![format!("{doubt}{}", endless.words)]
        }
        _ => Vec::new(),
    }
}

fn event(session: &Session) -> Vec<String> {
    let (step, view, program) = (session.step(), session.cursor.view(), session.program());
    let test = step.verdicts().next().map(|verdict| format!("The test on {}", place(program, verdict.span)));
    let mut lines = match (step.event, step.report().map(|report| &report.content)) {
        (Event::Step(_), _) => {
            let mut lines = vec![format!("S{}. {}", &session.position()[1..], step.sentence())];
            lines.extend(marked(&view.before, Mark::Focus).map(|redex| format!("Redex: {redex}")));
            lines.extend(marked(&view.after, Mark::Focus).map(|result| format!("Result: {result}")));
            let changed = view.after.iter().filter(|doc| doc.marked(Mark::Changed).is_some());
            lines.extend(changed.map(|doc| format!("Changed: {}", aloud(doc))));
            lines
        }
        (_, Some(Reported::Error(error))) => mistake(error, program),
        (Event::Value, _) if session.cursor.is_in_a_definition() => vec!["The definition is made.".into()],
        (_, Some(Reported::Value(..))) => {
            view.before.iter().map(|doc| format!("Value: {}", aloud(doc))).collect()
        }
        (Event::Verdict, _) if step.failure().is_none() => {
            vec![format!("{} passed.", test.as_deref().unwrap_or("The test"))]
        }
        (Event::Verdict, _) => Vec::new(),
        (Event::Waiting(Need::InputLine), _) => {
            vec!["The program wants a line. Step forward to type it.".into()]
        }
        (Event::Waiting(Need::WorldEvent { .. }), _) => vec!["The world waits for an event.".into()],
        (Event::End, _) if !program.forms.is_empty() => {
            vec!["There are only definitions, and no steps.".into()]
        }
        _ => vec![step.sentence()],
    };
    let failures = step.verdicts().map(|one| ("test", "failed", one));
    for (what, fate, verdict) in failures.chain(step.violations().map(|one| ("signature", "is broken", one)))
    {
        let Some(failure) = &verdict.failure else { continue };
        lines.push(format!("The {what} on {} {fate}. {}", place(program, verdict.span), failure.message));
        lines.extend(failure.difference.iter().map(|difference| difference.words.clone()));
    }
    lines
}

pub fn code_at(program: &Program, span: Span) -> String {
    format!("On {}: {}", place(program, span), program.sources.summary(span))
}
