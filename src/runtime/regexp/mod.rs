//! Racket's regular expressions, as values and as something to match with.

mod translation;

use std::cell::RefCell;
use std::rc::Rc;

use regex_lite::Regex;

use super::Store;
use crate::term::{Appearance, Fault, Mutability, StructType, Value};

/// A loop uses the same few patterns again and again, and compiling costs more than matching.
const MOST_REMEMBERED: usize = 8;

thread_local! {
    static RECENT: RefCell<Vec<(PatternSyntax, String, Rc<Matcher>)>> = const { RefCell::new(Vec::new()) };
    /// The one field is the pattern's text.
    static BASIC: Rc<StructType> = Rc::new(StructType::provided("regexp", "regexp", 1, Appearance::Prefixed("#rx")));
    static PERL: Rc<StructType> = Rc::new(StructType::provided("pregexp", "pregexp", 1, Appearance::Prefixed("#px")));
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PatternSyntax {
    /// `#rx`: a backslash only quotes, and braces mean themselves.
    Basic,
    /// `#px`
    Perl,
}

pub struct Matcher {
    pub regex: Regex,
    /// Whether it may take an empty match where a longer one is possible, as `a*?` does.
    pub may_prefer_nothing: bool,
}

/// Why a text is no pattern.
pub enum Flaw {
    Malformed(String),
    Unsupported(String),
}

impl From<Flaw> for Fault {
    fn from(flaw: Flaw) -> Fault {
        match flaw {
            Flaw::Malformed(message) => Fault::contract(message),
            Flaw::Unsupported(message) => Fault::unsupported(message),
        }
    }
}

impl PatternSyntax {
    fn name(self) -> &'static str {
        if self == PatternSyntax::Basic { "regexp" } else { "pregexp" }
    }

    /// The regular expression that `text` spells.
    pub fn value(self, text: &str) -> Result<Value, Flaw> {
        self.compile(text)?;
        let text = Value::string(text.into(), Mutability::Immutable);
        Ok(if self == PatternSyntax::Basic { &BASIC } else { &PERL }.with(|kind| kind.instance([text])))
    }

    /// The syntax and the text of `value`, if it is a regular expression.
    pub fn of<'a>(value: &'a Value, store: &'a Store) -> Option<(PatternSyntax, &'a str)> {
        let (syntax, record) = [(PatternSyntax::Basic, &BASIC), (PatternSyntax::Perl, &PERL)]
            .into_iter()
            .find_map(|(syntax, kind)| Some((syntax, kind.with(|kind| value.as_instance_of(kind))?)))?;
        if let Value::String(text) = store.field(record, 0) { Some((syntax, text.as_str())) } else { None }
    }

    pub fn compile(self, text: &str) -> Result<Rc<Matcher>, Flaw> {
        RECENT.with_borrow_mut(|recent| {
            if let Some((.., known)) =
                recent.iter().find(|(syntax, own, _)| (*syntax, own.as_str()) == (self, text))
            {
                return Ok(known.clone());
            }
            let name = self.name();
            let (translated, may_prefer_nothing) =
                translation::translate(self, text).map_err(|flaw| match flaw {
                    Flaw::Malformed(what) => {
                        Flaw::Malformed(format!("{name}: {what} in pattern\n  pattern: {text:?}"))
                    }
                    Flaw::Unsupported(what) => {
                        Flaw::Unsupported(format!("{name}: {what} in a pattern is unsupported in substep"))
                    }
                })?;
            // What is left to go wrong is only the matcher's own limits.
            let regex = Regex::new(&translated).map_err(|_| {
                Flaw::Unsupported(format!("{name}: so large a pattern is unsupported in substep"))
            })?;
            let compiled = Rc::new(Matcher { regex, may_prefer_nothing });
            recent.truncate(MOST_REMEMBERED - 1);
            recent.insert(0, (self, text.into(), compiled.clone()));
            Ok(compiled)
        })
    }
}
