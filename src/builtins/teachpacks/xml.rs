//! Reads XML and HTML as X-expressions. Like a browser, it makes something of any text.

use crate::term::Value;

/// HTML's elements that have no contents, and so need no end tag.
pub const EMPTY_ELEMENTS: [&str; 13] = [
    "area", "base", "basefont", "br", "col", "frame", "hr", "img", "input", "isindex", "link", "meta",
    "param",
];
/// HTML's elements that the next of their kind ends.
const SIBLINGS: [&str; 8] = ["p", "li", "dt", "dd", "tr", "td", "th", "option"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Blanks {
    Kept,
    /// Text that is only white space is left out.
    Dropped,
}

struct Open {
    name: String,
    /// The name and the attributes come first.
    items: Vec<Value>,
}

/// The elements that have been started and not ended, outermost first.
struct Nest(Vec<Open>);

impl Nest {
    fn add(&mut self, item: Value) {
        self.0.last_mut().into_iter().for_each(|open| open.items.push(item.clone()));
    }

    /// Ends all but the outermost `depth` elements, and gives the outermost of all if that was ended too.
    fn end(&mut self, depth: usize) -> Option<Value> {
        while self.0.len() > depth {
            let element = Value::list(self.0.pop()?.items);
            if self.0.is_empty() {
                return Some(element);
            }
            self.add(element);
        }
        None
    }
}

fn split<'t>(text: &'t str, ending: &str) -> (&'t str, &'t str) {
    text.split_once(ending).unwrap_or((text, ""))
}

fn name(text: &str) -> (String, &str) {
    let (name, rest) = text.split_at(
        text.find(|letter: char| letter.is_whitespace() || "<>/=".contains(letter)).unwrap_or(text.len()),
    );
    (name.to_lowercase(), rest)
}

/// A start tag's attributes in the order of their names, whether the tag also ends its element, and what follows.
fn attributes(mut text: &str) -> (Value, bool, &str) {
    let mut all = Vec::new();
    loop {
        let (name, rest) = name(text.trim_start());
        text = rest.trim_start();
        if name.is_empty() {
            break;
        }
        let value;
        (value, text) = match text.strip_prefix('=').map(str::trim_start) {
            Some(quoted) if quoted.starts_with(['"', '\'']) => split(&quoted[1..], &quoted[..1]),
            Some(bare) => bare.split_at(
                bare.find(|letter: char| letter.is_whitespace() || letter == '>').unwrap_or(bare.len()),
            ),
            None => (name.as_str(), text),
        };
        let value = Value::from(value);
        all.push((name, value));
    }
    all.sort_by(|a, b| a.0.cmp(&b.0));
    let (ending, rest) = split(text, ">");
    (
        Value::list(all.into_iter().map(|(name, value)| Value::list([Value::symbol(&name), value]))),
        ending.ends_with('/'),
        rest,
    )
}

/// What `&name;` stands for, and what follows it.
fn entity(text: &str) -> Option<(Value, &str)> {
    let text = text.strip_prefix('&')?;
    let (name, rest) =
        text.split_at(text.find(|letter: char| !letter.is_ascii_alphanumeric() && letter != '#')?);
    let value = match (name, name.strip_prefix('#')) {
        ("", _) => return None,
        ("amp", _) => "&".into(),
        ("lt", _) => "<".into(),
        ("gt", _) => ">".into(),
        ("quot", _) => "\"".into(),
        ("apos", _) => "'".into(),
        (_, Some(digits)) => {
            let (digits, radix) = digits.strip_prefix('x').map_or((digits, 10), |digits| (digits, 16));
            i64::from_str_radix(digits, radix).ok()?.into()
        }
        (_, None) => Value::symbol(name),
    };
    Some((value, rest.strip_prefix(';')?))
}

/// The first element of `text`.
pub fn first_element(mut text: &str, blanks: Blanks) -> Option<Value> {
    let mut nest = Nest(Vec::new());
    while let Some(first) = text.chars().next() {
        let mut depth = None;
        if let Some(rest) = text.strip_prefix("<!--") {
            text = split(rest, "-->").1;
        } else if let Some(rest) = text.strip_prefix("<![CDATA[") {
            let data;
            (data, text) = split(rest, "]]>");
            nest.add(data.into());
        } else if text.starts_with("<!") || text.starts_with("<?") {
            text = split(text, ">").1;
        } else if let Some((name, rest)) = text.strip_prefix("</").map(name) {
            depth = nest
                .0
                .iter()
                .rev()
                .take(NEAREST_SEARCHED)
                .position(|open| open.name == name)
                .map(|distance| nest.0.len() - 1 - distance);
            text = split(rest, ">").1;
        } else if let Some((name, rest)) =
            text.strip_prefix('<').map(name).filter(|(name, _)| !name.is_empty())
        {
            if SIBLINGS.contains(&name.as_str())
                && nest.0.last().is_some_and(|open| open.name == name)
                && let Some(whole) = nest.end(nest.0.len() - 1)
            {
                return Some(whole);
            }
            let (attributes, is_ended, rest) = attributes(rest);
            depth = (is_ended || EMPTY_ELEMENTS.contains(&name.as_str())).then_some(nest.0.len());
            nest.0.push(Open { items: vec![Value::symbol(&name), attributes], name });
            text = rest;
        } else if let Some((value, rest)) = entity(text) {
            nest.add(value);
            text = rest;
        } else {
            let start = first.len_utf8();
            let piece;
            (piece, text) =
                text.split_at(text[start..].find(['<', '&']).map_or(text.len(), |length| start + length));
            if blanks == Blanks::Kept || !piece.trim().is_empty() {
                nest.add(piece.into());
            }
        }
        if let Some(whole) = depth.and_then(|depth| nest.end(depth)) {
            return Some(whole);
        }
    }
    nest.end(0)
}

/// An end tag closes no more unended elements than this, which keeps stray ones cheap.
const NEAREST_SEARCHED: usize = 1000;
