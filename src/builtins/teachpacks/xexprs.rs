//! X-expressions, for `2htdp/batch-io` and `2htdp/web-io`.

use super::Family;
use super::batch_io::text_of;
use super::xml::{Blanks, EMPTY_ELEMENTS, first_element};
use crate::builtins::MOST_ITEMS;
use crate::print::Manner;
use crate::reader::{Symbol, write_string};
use crate::runtime::{Call, Store};
use crate::term::{Builtin, Fault, Library, Value};

pub static FAMILY: Family = &[
    Builtin::compute("(read-xexpr path) -> xexpr", |call| read(call, Blanks::Kept))
        .offered_in(Library::BATCH_IO)
        .help(
            "The first element of an XML or HTML file, or false if it has none.",
            "(simulate-file read-xexpr \"<p id='a'>hello</p>\")",
        ),
    Builtin::compute("(read-plain-xexpr path) -> xexpr", read_plain).offered_in(Library::BATCH_IO).help(
        "Like read-xexpr, for a file with only white space between its tags, which is left out.",
        "(simulate-file read-plain-xexpr \"<ul>\" \"  <li/>\" \"</ul>\")",
    ),
    Builtin::compute("(xexpr? value) -> boolean", |call| is_xexpr(call).map(Value::from))
        .offered_in(Library::BATCH_IO)
        .help(
            "Whether the value is an X-expression. If not, it prints the part that is to blame.",
            "(xexpr? '(p ((id \"a\")) \"hello\"))",
        ),
    Builtin::compute("(xexpr-as-string xexpr) -> string", |call| {
        let is_element = call.arguments[0].as_pair().is_some() && is_xexpr(call)?;
        call.insist_for("xexpr->string", is_element, &call.arguments[0], "first", "a xexpr")?;
        markup(call, Layout::Indented)
    })
    .offered_in(Library::BATCH_IO)
    .help("The element as indented XML.", "(xexpr-as-string '(p \"hello\"))"),
    Builtin::compute("(show-in-browser xexpr) -> string", |call| {
        call.insist(pieces(&call.arguments[0], call.store())?.is_ok(), 0, "a X-expression")?;
        markup(call, Layout::Compact)
    })
    .offered_in(Library::WEB_IO)
    .help(
        "The page as HTML. DrRacket also opens it in a browser, which substep does not.",
        "(show-in-browser '(p \"hello\"))",
    ),
];

enum Piece<'a> {
    /// A name, the attributes, and whether there are any contents.
    Start(Symbol, Vec<(Symbol, &'a str)>, bool),
    End(Symbol),
    Text(&'a str),
    Entity(&'a Value),
}

fn attributes<'a>(list: &'a Value, store: &'a Store) -> Option<Vec<(Symbol, &'a str)>> {
    let attribute = |pair| match store.items(pair).take(3).collect::<Vec<_>>()[..] {
        [Value::Symbol(name), Value::String(text)] => Some((*name, store.text(text).as_str())),
        _ => None,
    };
    store.is_list(list).then(|| store.items(list).map(attribute).collect())?
}

/// An X-expression from left to right. An inner error is the first part that is not one.
fn pieces<'a>(whole: &'a Value, store: &'a Store) -> Result<Result<Vec<Piece<'a>>, &'a Value>, Fault> {
    let (mut pending, mut pieces) = (vec![Ok(whole)], Vec::new());
    while let Some(next) = pending.pop() {
        pieces.push(match next {
            Err(name) => Piece::End(name),
            Ok(Value::String(text)) => Piece::Text(store.text(text).as_str()),
            Ok(entity @ (Value::Symbol(_) | Value::Number(_))) => Piece::Entity(entity),
            Ok(element) => {
                let mut items = store.items(element).peekable();
                let Some(Value::Symbol(name)) = items.next().filter(|_| store.is_list(element)) else {
                    return Ok(Err(element));
                };
                let attributes = items.peek().and_then(|second| attributes(second, store));
                let contents: Vec<_> = items.skip(usize::from(attributes.is_some())).map(Ok).collect();
                let has_contents = !contents.is_empty();
                pending.push(Err(*name));
                pending.extend(contents.into_iter().rev());
                Piece::Start(*name, attributes.unwrap_or_default(), has_contents)
            }
        });
        if pieces.len() + pending.len() > MOST_ITEMS {
            return Err(Fault::limit(format!("this X-expression has more than {MOST_ITEMS} parts")));
        }
    }
    Ok(Ok(pieces))
}

fn is_xexpr(call: &mut Call) -> Result<bool, Fault> {
    let whole = &call.arguments[0];
    let Err(part) = pieces(whole, call.store())? else { return Ok(true) };
    let blame = Value::list([part.clone(), Value::symbol("occurs"), Value::symbol("in"), whole.clone()]);
    let text = call.printer().text(&blame, Manner::Write)? + "\n";
    call.effects.ports.write(&text);
    Ok(false)
}

fn read(call: &mut Call, blanks: Blanks) -> Result<Value, Fault> {
    Ok(first_element(&text_of(call)?, blanks).unwrap_or(false.into()))
}

fn read_plain(call: &mut Call) -> Result<Value, Fault> {
    let (element, mut open) = (read(call, Blanks::Dropped)?, Vec::new());
    for piece in pieces(&element, call.store())?.unwrap_or_default() {
        match (piece, open.last()) {
            (Piece::Start(name, ..), _) => open.push(name),
            (Piece::End(_), _) => drop(open.pop()),
            (Piece::Text(text), Some(name)) => {
                let text = write_string(text);
                return Err(Fault::failure(format!(
                    "eliminate-blanks: Element <{name}> is not allowed to contain text {text}"
                )));
            }
            _ => {}
        }
    }
    Ok(element)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Layout {
    Compact,
    Indented,
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn markup(call: &mut Call, layout: Layout) -> Result<Value, Fault> {
    let (store, mut text, mut depth, mut is_ended) = (call.store().clone(), String::new(), 0, false);
    for piece in pieces(&call.arguments[0], &store)?.unwrap_or_default() {
        depth -= usize::from(matches!(piece, Piece::End(_)));
        if std::mem::take(&mut is_ended) {
            continue;
        }
        if layout == Layout::Indented && !text.is_empty() && !matches!(piece, Piece::Entity(_)) {
            text.extend(["\n", &"  ".repeat(depth)]);
        }
        match piece {
            Piece::Start(name, attributes, has_contents) => {
                text.extend(["<", name.as_str()]);
                text.extend(
                    attributes.iter().map(|(name, value)| {
                        format!(" {name}=\"{}\"", escaped(value).replace('"', "&quot;"))
                    }),
                );
                is_ended = !has_contents && EMPTY_ELEMENTS.contains(&name.as_str());
                text += match (is_ended, layout) {
                    (false, _) => ">",
                    (true, Layout::Compact) => "/>",
                    (true, Layout::Indented) => " />",
                };
                depth += 1;
            }
            Piece::End(name) => text.extend(["</", name.as_str(), ">"]),
            Piece::Text(contents) => text += &escaped(contents),
            Piece::Entity(Value::Symbol(name)) => text.extend(["&", name.as_str(), ";"]),
            Piece::Entity(number) => text.extend(["&#", &call.show(number), ";"]),
        }
        if text.len() > MOST_ITEMS {
            return Err(Fault::limit(format!(
                "{}: the text would be longer than {MOST_ITEMS} bytes",
                call.name
            )));
        }
    }
    call.reserve_bytes(text.len()).map(|()| text.into())
}
