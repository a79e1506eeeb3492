//! What to say about a name that means nothing.

use super::Parsed;
use super::names::{Names, Place, contents};
use super::parser::Parser;
use crate::language::{LIBRARIES, Lack, Language, Neighbours};
use crate::reader::{Symbol, Syntax, curly_quote_hint};
use crate::runtime::Store;
use crate::source::Diagnostic;
use crate::term::{Fault, Library, Scope};

fn offers(libraries: Library, name: &str) -> bool {
    contents(libraries).any(|(offered, _)| offered == name)
}

/// What to say if `second`, the second item of a call that cannot be made,
/// is written between its operands elsewhere.
pub fn infix_hint(second: Symbol) -> Option<String> {
    const OPERATORS: [&str; 14] =
        ["+", "-", "*", "/", "=", "<", ">", "<=", ">=", "and", "or", "modulo", "remainder", "quotient"];
    OPERATORS
        .contains(&second.as_str())
        .then(|| format!("the operator comes first: write ({second} a b), not (a {second} b)"))
}

impl Parser<'_> {
    pub fn is_lacking_form(&self, name: Symbol) -> bool {
        matches!(self.module().gaps.lack_of(name.as_str()), Some((Lack::Form, _)))
    }

    /// The error for an undefined name, or a term that fails if the name may be one that substep lacks.
    pub fn undefined(&self, syntax: &Syntax, name: Symbol, role: &str) -> Parsed {
        let language = self.language();
        if let Some(message) = self.module().gaps.explain(name.as_str()) {
            return if self.is_lacking_form(name) && name.as_str().starts_with("define") {
                Err(Diagnostic::new(message, syntax.span()))
            } else {
                Ok(self.failure(syntax, Fault::unsupported(message)))
            };
        }
        let complaint = if language.is_for_students() {
            format!("this {role} is not defined")
        } else {
            "unbound identifier".into()
        };
        let error = Diagnostic::new(format!("{name}: {complaint}"), syntax.span());
        Err(Diagnostic { hint: self.names.hint_at(name, &self.place, None), ..error })
    }
}

impl Names {
    /// Why a name turned out to have no definition as the program ran, if it is that substep lacks it.
    pub fn unsupported_in_program(&self, name: Symbol) -> Option<Fault> {
        self.modules[0].gaps.explain(name.as_str()).map(Fault::unsupported)
    }

    /// What the author of the program's own file may have meant by `name`.
    pub fn hint(&self, name: Symbol, store: &Store) -> Option<String> {
        self.hint_at(name, &Place { module: 0, scope: None }, Some(store))
    }

    fn hint_at(&self, name: Symbol, place: &Place, store: Option<&Store>) -> Option<String> {
        let (name, module) = (name.as_str(), &self.modules[place.module]);
        if let Some(hint) =
            curly_quote_hint(name).map(String::from).or_else(|| elsewhere(name, module.language))
        {
            return Some(hint);
        }
        let locals = place
            .scope
            .iter()
            .flat_map(Scope::outward)
            .flat_map(Scope::locals)
            .map(|local| local.name().as_str());
        let globals =
            module.defined.values().filter(|global| store.is_none_or(|store| store.global(global).is_some()));
        let own = locals.chain(globals.map(|global| global.name.as_str())).map(|known| (known, 0));
        let distance = |known: &str| strsim::osa_distance(&known.to_lowercase(), &name.to_lowercase());
        let allowed = (name.chars().count() / 3).min(2);
        let candidates = own.chain(module.imported.keys().map(|known| (*known, 1)));
        let near = candidates.filter(|(known, _)| *known != name && known.len().abs_diff(name.len()) <= 2);
        let (_, _, nearest) = near
            .map(|(known, rank)| (distance(known), rank, known))
            .filter(|(distance, ..)| *distance <= allowed)
            .min()?;
        Some(format!("did you mean `{nearest}`?"))
    }
}

/// Which language or library has `name`, if one near to `language` does.
fn elsewhere(name: &str, language: &Language) -> Option<String> {
    let among = |ids: &[&str]| {
        ids.iter().filter_map(|id| Language::with_id(id)).find(|other| offers(other.libraries, name))
    };
    Some(match language.neighbours {
        Neighbours::Levels(ids) if let Some(level) = among(ids) => format!("`{name}` needs {}", level.title),
        Neighbours::Levels(_) => {
            let (path, ..) = LIBRARIES.iter().find(|(_, library, _)| offers(*library, name))?;
            format!("`{name}` needs (require {path})")
        }
        Neighbours::OtherLanguages(ids) => {
            let other = among(ids)?;
            format!("`{name}` belongs to {}: try --lang {}", other.title, other.id)
        }
    })
}
