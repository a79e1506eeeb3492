//! What each name means.

use std::rc::Rc;

use im::shared_ptr::RcK;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::macros::Macro;
use super::modules::submodules::Submodule;
use super::structures::StructInfo;
use super::{Form, forms_offered_by};
use crate::builtins;
use crate::language::{Gaps, Language, TopLevel};
use crate::reader::{Datum, Identifier, Mark, Symbol, Syntax};
use crate::runtime::{Declarations, Literals};
use crate::term::{Behaviour, Builtin, Global, Library, Order, RecordKind, Scope, Standing, Target, Value};

/// The names of a whole program. It outlives parsing, since `eval` parses as the program runs.
pub struct Names {
    /// The program's own file comes first.
    pub(super) modules: Vec<Module>,
    pub(super) order: Order,
    pub(super) idle_steps: IdleSteps,
    /// Indexed by mark. The first entry is a placeholder for the author's own text.
    expansions: Vec<Expansion>,
    annotations: Annotations,
    /// What the program's own file has declared: by its text first, and then as each `eval` left it.
    versions: Vec<(Globals, Annotations)>,
    /// Every variable that it has had in any version, so that a replay finds the same ones.
    own_globals: FxHashMap<Identifier, Rc<Global>>,
    pub(super) literals: Literals,
    slots: usize,
    /// The author's own names that look like lifted ones.
    suffixed: FxHashSet<(Symbol, u64)>,
    pub(super) captures_continuations: bool,
    open_choices: Option<Rc<Global>>,
    mutates_pairs: bool,
    mutates_records: bool,
}

/// What becomes of a step that a student's settings leave with nothing to change.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum IdleSteps {
    #[default]
    Omitted,
    /// A calculation may have been written under other settings, so marking allows for them.
    Kept,
}

/// These are persistent, so that going back to a version costs nothing.
type Persistent<K, V> = im::GenericHashMap<K, V, FxBuildHasher, RcK>;
type Globals = Persistent<Identifier, Rc<Global>>;
type Annotations = Persistent<(usize, usize), (Target, Annotation)>;

pub(super) struct Module {
    pub language: &'static Language,
    /// Whether it is one of substep's own libraries.
    pub is_bundled: bool,
    pub defined: Globals,
    /// What was defined at the prompt, and so may be defined there again.
    pub replaceable: FxHashSet<Identifier>,
    pub imported: FxHashMap<&'static str, Meaning>,
    /// Where forms are taken one at a time, those that export names wait here for the end of the file.
    pub provides: Vec<Syntax>,
    pub exports: Vec<(Symbol, Meaning)>,
    pub gaps: Gaps,
    /// Those of the libraries whose names it passes on.
    pub exported_gaps: Gaps,
    pub enclosing: Option<usize>,
    pub submodules: FxHashMap<Symbol, Submodule>,
    /// The text of each `(: name signature)`, by name.
    pub signatures: FxHashMap<Symbol, Syntax>,
}

#[derive(Clone)]
pub(super) enum Meaning {
    Form(&'static Form),
    Builtin(&'static Builtin),
    Variable(Target),
}

/// What the parser knows of a variable besides its place.
#[derive(Clone)]
pub(super) enum Annotation {
    Macro(Rc<Macro>),
    /// A function that must be called with this many arguments, where functions are not values.
    FirstOrder(usize),
    /// The name of a student's structure type, which is no expression.
    StructName(Rc<StructInfo>),
    /// The name of a Racket structure type, which is also its constructor.
    Constructor(Rc<StructInfo>),
    /// The name of a structure type's signature.
    Signature(Rc<StructInfo>),
}

/// Where the identifiers that one use of a macro introduced are to be understood.
#[derive(Clone)]
pub(super) struct Expansion {
    pub earlier: Mark,
    pub place: Place,
}

/// A place in the program's text, as far as names are concerned.
#[derive(Clone)]
pub(super) struct Place {
    pub module: usize,
    pub scope: Option<Rc<Scope>>,
}

fn key(target: &Target) -> (usize, usize) {
    match target {
        Target::Global(global) => (Rc::as_ptr(global).addr(), 0),
        Target::Local(local) => local.key(),
        Target::Late(name) => (Rc::as_ptr(&name.global).addr(), 0),
    }
}

/// The forms and built-ins of `libraries`, by name.
pub(super) fn contents(libraries: Library) -> impl Iterator<Item = (&'static str, Meaning)> {
    let builtins = builtins::offered_by(libraries)
        .flat_map(|builtin| builtin.names().map(move |name| (name, Meaning::Builtin(builtin))));
    builtins.chain(forms_offered_by(libraries).map(|form| (form.name, Meaning::Form(form))))
}

impl Meaning {
    /// Whether a student's program in `language` may not define the name again.
    pub fn is_reserved(&self, language: &Language) -> bool {
        let libraries = match self {
            Meaning::Builtin(builtin) if builtin.standing == Standing::GivesWay => return false,
            Meaning::Builtin(builtin) => builtin.libraries,
            Meaning::Form(form) => form.libraries,
            Meaning::Variable(_) => return true,
        };
        libraries & language.libraries != Library::NEWER
    }

    pub fn is(&self, other: &Meaning) -> bool {
        match (self, other) {
            (Meaning::Form(a), Meaning::Form(b)) => a.name == b.name,
            (Meaning::Builtin(a), Meaning::Builtin(b)) => a.name == b.name,
            (Meaning::Variable(a), Meaning::Variable(b)) => key(a) == key(b),
            _ => false,
        }
    }
}

impl Builtin {
    /// What its name evaluates to.
    pub fn value(&'static self) -> Value {
        match self.behaviour {
            Behaviour::Constant(value) => value(),
            _ => Value::Builtin(self),
        }
    }
}

impl Names {
    pub fn new(order: Order, idle_steps: IdleSteps) -> Names {
        Names {
            modules: Vec::new(),
            order,
            idle_steps,
            expansions: vec![Expansion { earlier: Mark::default(), place: Place { module: 0, scope: None } }],
            annotations: Annotations::default(),
            versions: Vec::new(),
            own_globals: FxHashMap::default(),
            literals: Literals::default(),
            slots: 0,
            suffixed: FxHashSet::default(),
            captures_continuations: false,
            open_choices: None,
            mutates_pairs: false,
            mutates_records: false,
        }
    }

    pub(super) fn add_module(&mut self, language: &'static Language) -> usize {
        let (defined, replaceable, provides, exports, submodules, signatures) = Default::default();
        let mut imported: FxHashMap<_, _> = contents(language.libraries).collect();
        language.withheld().for_each(|name| drop(imported.remove(name)));
        self.modules.push(Module {
            language,
            is_bundled: false,
            defined,
            replaceable,
            imported,
            provides,
            exports,
            gaps: Gaps::of(language),
            exported_gaps: Gaps::default(),
            enclosing: None,
            submodules,
            signatures,
        });
        self.modules.len() - 1
    }

    /// The top-level variable for `identifier`, made now if there is none.
    pub(super) fn global(&mut self, module: usize, identifier: Identifier) -> Rc<Global> {
        let Module { language, defined, imported, .. } = &mut self.modules[module];
        if let Some(global) = defined.get(&identifier) {
            return global.clone();
        }
        let mut make = || {
            let initial = match imported.get(identifier.name.as_str()) {
                Some(Meaning::Builtin(builtin)) if language.top_level != TopLevel::Module => {
                    Some(builtin.value())
                }
                _ => None,
            };
            self.slots += 1;
            Rc::new(Global { name: identifier.name, slot: self.slots - 1, initial })
        };
        let global = if module == 0 {
            self.own_globals.entry(identifier).or_insert_with(make).clone()
        } else {
            make()
        };
        defined.insert(identifier, global.clone());
        global
    }

    /// The variable in which `amb` keeps its choices.
    pub(super) fn open_choices(&mut self) -> Rc<Global> {
        let make = || {
            self.slots += 1;
            Rc::new(Global { name: Symbol::new("amb"), slot: self.slots - 1, initial: None })
        };
        self.open_choices.get_or_insert_with(make).clone()
    }

    /// Parses with the declarations of one state of the run, and makes `version` what they are afterwards.
    /// Other states do not see what is declared here, or a replay would go differently.
    pub(super) fn as_of<T>(&mut self, version: &mut Declarations, parse: impl FnOnce(&mut Names) -> T) -> T {
        let own = (self.modules[0].defined.clone(), self.annotations.clone());
        if self.versions.is_empty() {
            self.versions.push(own.clone());
        }
        (self.modules[0].defined, self.annotations) = self.versions[version.0].clone();
        let parsed = parse(self);
        let (globals, annotations) = &self.versions[version.0];
        if !globals.ptr_eq(&self.modules[0].defined) || !annotations.ptr_eq(&self.annotations) {
            *version = Declarations(self.versions.len());
            self.versions.push((self.modules[0].defined.clone(), self.annotations.clone()));
        }
        (self.modules[0].defined, self.annotations) = own;
        parsed
    }

    /// What `identifier` means at `place`. One that a macro introduced means what it did in the macro.
    pub(super) fn resolve(&self, identifier: Identifier, place: &Place) -> Option<Meaning> {
        let (mut identifier, mut place) = (identifier, place);
        loop {
            if let Some(local) =
                place.scope.iter().flat_map(Scope::outward).find_map(|scope| scope.find(identifier))
            {
                return Some(Meaning::Variable(Target::Local(local)));
            }
            let module = &self.modules[place.module];
            if let Some(global) = module.defined.get(&identifier) {
                return Some(Meaning::Variable(Target::Global(global.clone())));
            }
            if identifier.mark == Mark::default() {
                return module.imported.get(identifier.name.as_str()).cloned();
            }
            let expansion = &self.expansions[identifier.mark.0 as usize];
            (identifier.mark, place) = (expansion.earlier, &expansion.place);
        }
    }

    /// The module whose text `identifier` came from.
    pub(super) fn home(&self, identifier: Identifier, place: &Place) -> usize {
        let marks = std::iter::successors(Some(identifier.mark), |mark| {
            Some(self.expansions[mark.0 as usize].earlier)
        });
        let oldest = marks.take_while(|mark| *mark != Mark::default()).last();
        oldest.map_or(place.module, |mark| self.expansions[mark.0 as usize].place.module)
    }

    pub(super) fn new_mark(&mut self, expansion: Expansion) -> Mark {
        self.expansions.push(expansion);
        Mark(self.expansions.len() as u32 - 1)
    }

    pub(super) fn has_expanded_macros(&self) -> bool {
        self.expansions.len() > 1
    }

    pub(super) fn annotate(&mut self, target: &Target, annotation: Option<Annotation>) {
        match annotation {
            Some(annotation) => drop(self.annotations.insert(key(target), (target.clone(), annotation))),
            None if self.annotation(target).is_some() => drop(self.annotations.remove(&key(target))),
            None => {}
        }
    }

    pub(super) fn annotation(&self, target: &Target) -> Option<&Annotation> {
        self.annotations.get(&key(target)).map(|(_, annotation)| annotation)
    }

    /// Learns what the names in `forms` say of the whole program.
    pub(super) fn survey<'s>(&mut self, forms: impl Iterator<Item = &'s Syntax>) {
        let mut pending: Vec<&Syntax> = forms.collect();
        while let Some(syntax) = pending.pop() {
            match syntax.datum() {
                Datum::List(list) => pending.extend(list.items.iter().chain(&list.tail)),
                Datum::Identifier(identifier) => match identifier.name.as_str() {
                    "set!" => {}
                    "call/cc" | "call-with-current-continuation" | "let/cc" | "amb" => {
                        self.captures_continuations = true
                    }
                    "set-car!" | "set-cdr!" => self.mutates_pairs = true,
                    "rnrs/mutable-pairs-6" => self.mutates_records = true,
                    name if name.ends_with('!') => self.mutates_records = true,
                    name => {
                        let parts = name
                            .rsplit_once('_')
                            .and_then(|(stem, suffix)| Some((stem, suffix.parse().ok()?)));
                        self.suffixed.extend(parts.map(|(stem, suffix)| (Symbol::new(stem), suffix)));
                    }
                },
                _ => {}
            }
        }
    }

    /// Each of the author's names that looks like a lifted one, as a stem and a suffix.
    pub fn suffixed(&self) -> FxHashSet<(Symbol, u64)> {
        self.suffixed.clone()
    }

    pub fn captures_continuations(&self) -> bool {
        self.captures_continuations
    }

    pub fn mutates_data(&self) -> bool {
        self.mutates_pairs || self.mutates_records
    }

    /// Whether the program has a way to change `value`, so that it matters who else holds it.
    pub fn can_change(&self, value: &Value) -> bool {
        use crate::term::Mutability::Mutable;
        let is_mutable = match value {
            Value::Pair(_) => return self.mutates_pairs,
            Value::Table(table) => table.mutability == Mutable,
            Value::Record(record) => match &record.kind {
                RecordKind::Struct(kind) => kind.mutability == Mutable,
                RecordKind::Vector(mutability) => *mutability == Mutable,
                kind => matches!(kind, RecordKind::Box | RecordKind::MutablePair),
            },
            _ => false,
        };
        is_mutable && self.mutates_records
    }

    /// Whether the language of the program's own file has `name`, or a library that it requires does.
    pub fn is_offered(&self, name: Symbol) -> bool {
        self.modules.first().is_some_and(|module| module.imported.contains_key(name.as_str()))
    }

    /// Every name that has a meaning at the top level of the program's own file, in no order.
    pub fn in_scope(&self) -> impl Iterator<Item = &'static str> {
        self.modules.iter().take(1).flat_map(|module| {
            module.defined.keys().map(|own| own.name.as_str()).chain(module.imported.keys().copied())
        })
    }

    /// The top-level variables of the program's own file, in the order that they were first named.
    pub fn globals(&self) -> Vec<Rc<Global>> {
        let mut globals: Vec<_> = self.own_globals.values().cloned().collect();
        globals.sort_by_key(|global| global.slot);
        globals
    }
}
