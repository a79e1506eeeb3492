//! Searching a run for text, or for a pattern with holes.

mod fitting;
mod pattern;
mod text;

use std::fmt;
use std::rc::Rc;
use std::str::FromStr;

use self::pattern::Pattern;
use self::text::Finder;
use super::moves::condition::read;
use super::observer::{Observer, Seen};
use crate::reader::ReadStyle;
use crate::reduce::{Event, State};
use crate::term::{Focus, Value};

/// Patterns are matched by recursion, so they must be small.
const MOST_BYTES: usize = 1000;

/// A whole S-expression or a literal is a pattern, in which `_` stands for anything and a last `...` for
/// any more items. Anything else is text.
///
/// A step has a pattern if that is its redex, or the redex with some of its context. Data is also
/// found among the redex's operands, as the result, and where it is built. A step has text if its
/// redex or the resulting value shows it.
#[derive(Clone)]
pub struct Query {
    text: String,
    pattern: Option<Rc<Pattern>>,
}

impl FromStr for Query {
    type Err = String;

    fn from_str(text: &str) -> Result<Query, String> {
        let text = text.split_whitespace().next().map(|_| text.trim());
        let text = text.ok_or("write some text, or a pattern such as `(insert _ '())`")?;
        if text.len() > MOST_BYTES {
            return Err(format!("a search may be at most {MOST_BYTES} bytes long"));
        }
        let pattern = read(text, ReadStyle::Racket).ok().map(|syntax| Pattern::of(&syntax));
        let pattern =
            pattern.filter(|pattern| !matches!(pattern, Pattern::Name(_) | Pattern::Hole | Pattern::More));
        Ok(Query { text: text.into(), pattern: pattern.map(Rc::new) })
    }
}

impl fmt::Display for Query {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Query {
    pub(super) fn watch(self) -> impl Observer {
        let wanted = match self.pattern {
            Some(pattern) => Wanted::Pattern { height: pattern.height(), pattern, built: Vec::new() },
            None => Wanted::Text(Finder::new(&self.text)),
        };
        Watch { wanted, is_found: false }
    }
}

enum Wanted {
    Pattern {
        pattern: Rc<Pattern>,
        height: usize,
        /// The data that has filled holes since the last event. Constructors take no step.
        built: Vec<Value>,
    },
    Text(Finder),
}

struct Watch {
    wanted: Wanted,
    is_found: bool,
}

impl Observer for Watch {
    #[inline]
    fn closed(&mut self, depth: usize, value: Option<&Value>) {
        if let (Wanted::Pattern { built, .. }, Some(value)) = (&mut self.wanted, value) {
            if depth == 0 {
                // What an earlier form held is not part of the next event.
                built.clear();
            } else if matches!(value, Value::Pair(_) | Value::Record(_)) {
                built.push(value.clone());
            }
        }
    }

    #[inline]
    fn before(&mut self, state: &mut State) -> bool {
        self.is_found = match &mut self.wanted {
            Wanted::Text(finder) => finder.is_in_focus(state),
            Wanted::Pattern { pattern, height, built } => {
                let is_built = built.iter().any(|value| pattern.fits_value(value, &state.effects.store));
                built.clear();
                is_built || pattern.fits_focus(state, *height)
            }
        };
        false
    }

    #[inline]
    fn after(&mut self, state: &mut State, seen: Seen) -> bool {
        let result = match (&state.focus, seen.event) {
            (Focus::Value(result), Event::Step(_)) if !self.is_found => Some(result),
            _ => None,
        };
        match &mut self.wanted {
            Wanted::Pattern { pattern, .. } => {
                self.is_found || result.is_some_and(|result| pattern.fits_value(result, &state.effects.store))
            }
            Wanted::Text(finder) => {
                let is_found = self.is_found || (result.is_some() && finder.is_in_focus(state));
                state.effects.fuel -= finder.take_work();
                is_found
            }
        }
    }
}
