//! A link's files and options as JSON. The page keeps a student's programs in the same form.
//! A field that is absent has its usual value, so fields can be added without a new version.

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE_64;
use serde_json::{Value, json};

use super::contents::{Link, LinkedFile};
use crate::debug::{Filter, StepKind};
use crate::language::{Language, RuleSet};
use crate::reader::Symbol;
use crate::reduce::Settings;
use crate::term::Order;

const ORDERS: [Order; 3] = [Order::Applicative, Order::Normal, Order::Lazy];

fn order_name(order: Order) -> &'static str {
    match order {
        Order::Applicative => "applicative",
        Order::Normal => "normal",
        Order::Lazy => "lazy",
    }
}

/// The items of the list `field`, each as `read` takes it.
fn list<T>(json: &Value, field: &str, read: impl Fn(&Value) -> Option<T>) -> Result<Vec<T>, String> {
    let items = match &json[field] {
        Value::Null => Some(Vec::new()),
        items => items.as_array().and_then(|items| items.iter().map(read).collect()),
    };
    items.ok_or_else(|| unknown(field))
}

/// The text in `field`, if there is any, as `read` takes it.
fn word<T>(json: &Value, field: &str, read: impl Fn(&str) -> Option<T>) -> Result<Option<T>, String> {
    let present = Some(&json[field]).filter(|value| !value.is_null());
    present.map(|value| value.as_str().and_then(read).ok_or_else(|| unknown(field))).transpose()
}

fn unknown(field: &str) -> String {
    format!("this substep does not understand what it gives as `{field}`")
}

impl LinkedFile {
    pub fn to_json(&self) -> Value {
        match str::from_utf8(&self.bytes) {
            Ok(text) => json!({ "name": self.name, "text": text }),
            Err(_) => json!({ "name": self.name, "base64": BASE_64.encode(&self.bytes) }),
        }
    }

    pub fn from_json(json: &Value) -> Option<LinkedFile> {
        let bytes = match json["text"].as_str() {
            Some(text) => text.into(),
            None => BASE_64.decode(json["base64"].as_str()?).ok()?,
        };
        Some(LinkedFile { name: json["name"].as_str()?.into(), bytes })
    }
}

impl Link {
    pub fn to_json(&self) -> Value {
        let filter = self.filter.as_ref().map(|Filter { hidden, only_calls, is_condensed, skipped }| {
            json!({
                "hide": Vec::from_iter(hidden.iter().map(|kind| kind.name())),
                "only_calls": only_calls,
                "condensed": is_condensed,
                "skip": Vec::from_iter(skipped.iter().map(|name| name.as_str())),
            })
        });
        json!({
            "files": Vec::from_iter(self.files.iter().map(LinkedFile::to_json)),
            "language": self.settings.language.map(|language| language.id),
            "rules": self.settings.rules.map(|rules| rules.id),
            "order": order_name(self.settings.order),
            // JavaScript's numbers have too few digits for it.
            "seed": self.settings.seed.to_string(),
            "typed": self.typed,
            "events": self.events.to_string(),
            "filter": filter,
            "bookmarks": self.bookmarks,
            "diagram": self.has_diagram,
            "breakpoints": Vec::from_iter(self.breakpoints.iter().map(ToString::to_string)),
        })
    }

    /// An error is a clause that names the field.
    pub fn from_json(json: &Value) -> Result<Link, String> {
        let kind = |name: &Value| StepKind::ALL.into_iter().find(|kind| name == kind.name());
        let filter = Some(&json["filter"]).filter(|filter| !filter.is_null()).map(|filter| {
            Ok::<_, String>(Filter {
                hidden: list(filter, "hide", kind)?,
                only_calls: filter["only_calls"] == true,
                is_condensed: filter["condensed"] == true,
                skipped: list(filter, "skip", |name| name.as_str().map(Symbol::new))?,
            })
        });
        let order = |name: &str| ORDERS.into_iter().find(|order| order_name(*order) == name);
        Ok(Link {
            files: list(json, "files", LinkedFile::from_json)?,
            settings: Settings {
                language: word(json, "language", Language::with_id)?,
                rules: word(json, "rules", RuleSet::with_id)?,
                order: word(json, "order", order)?.unwrap_or_default(),
                seed: word(json, "seed", |digits| digits.parse().ok())?.unwrap_or_default(),
                ..Settings::default()
            },
            typed: list(json, "typed", |text| text.as_str().map(String::from))?,
            events: word(json, "events", |script| script.parse().ok())?.unwrap_or_default(),
            filter: filter.transpose()?,
            bookmarks: list(json, "bookmarks", |step| step.as_u64().filter(|step| *step > 0))?,
            has_diagram: json["diagram"] == true,
            breakpoints: list(json, "breakpoints", |text| text.as_str()?.parse().ok())?,
            ..Link::default()
        })
    }
}
