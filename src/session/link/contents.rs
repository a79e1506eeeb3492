//! What a link holds, taken from a workspace or made into one.

use std::path::{Component, Path};
use std::rc::Rc;

use crate::debug::{Breakpoint, Filter, required_functions};
use crate::reduce::Settings;
use crate::runtime::{Host, Script};
use crate::session::document::{Document, Setup};
use crate::session::job::Destination;
use crate::session::workspace::Workspace;
use crate::source::FileId;
use crate::syntax::{CourseTests, language_named_in};

#[derive(Default)]
pub struct Link {
    /// The program comes first. The others are named as seen from its folder.
    pub files: Vec<LinkedFile>,
    pub settings: Settings,
    /// What was typed at the prompt. The last is stepped in place of the file.
    pub typed: Vec<String>,
    pub events: Script,
    /// None hides what the stepper usually does.
    pub filter: Option<Filter>,
    pub breakpoints: Vec<Breakpoint>,
    pub bookmarks: Vec<u64>,
    pub has_diagram: bool,
    pub place: Option<Place>,
    pub mode: Mode,
    /// What the run was given and the link cannot hold.
    pub(super) left_out: Option<&'static str>,
}

#[derive(Clone, PartialEq, Debug)]
pub struct LinkedFile {
    pub name: String,
    pub bytes: Vec<u8>,
}

/// A step, or an event after it that has no number of its own, such as a test's verdict.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Place {
    pub step: u64,
    pub events: u64,
}

#[derive(Clone, Copy, Default, PartialEq, Debug)]
pub enum Mode {
    #[default]
    Step,
    Present,
    Practice,
    Play,
}

/// `path` with `/` between its parts, and with no `.` or `..` that can be worked out.
pub fn plain_name(path: &Path) -> String {
    let mut parts = Vec::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if matches!(parts.last(), Some(Component::Normal(_))) => _ = parts.pop(),
            part => parts.push(part),
        }
    }
    let text = |part: Component| match part {
        Component::RootDir => String::new(),
        part => part.as_os_str().to_string_lossy().into_owned(),
    };
    parts.into_iter().map(text).collect::<Vec<_>>().join("/")
}

/// The program's own file, those that it requires, and those that its run has read.
fn files(workspace: &Workspace) -> Result<Vec<LinkedFile>, String> {
    let (own, program, host) =
        (&workspace.document.source, workspace.session().program(), &workspace.setup.host);
    let folder = Path::new(own.name()).parent().unwrap_or(Path::new(""));
    let file = |path: &str, bytes| LinkedFile {
        name: plain_name(Path::new(path).strip_prefix(folder).unwrap_or(Path::new(path))),
        bytes,
    };
    let read = |path: &str| host.read_file(path).map_err(|reason| format!("Cannot read {path}: {reason}."));
    let required = program.sources.iter().filter(|source| host.is_file(source.name().as_ref()));
    let mut files: Vec<LinkedFile> = Vec::new();
    for source in [own].into_iter().chain(required) {
        let bytes = if source.is_in_editor_format { read(source.name())? } else { source.text().into() };
        files.push(file(source.name(), bytes));
    }
    for path in program.outside.files_read().iter().filter(|path| host.is_file(path.as_ref())) {
        files.push(file(path, read(path)?));
    }
    let mut seen = std::collections::BTreeSet::new();
    files.retain(|file| seen.insert(file.name.clone()));
    Ok(files)
}

impl Link {
    /// To the step that is on show. An error is a sentence for the user.
    pub fn to(workspace: &mut Workspace) -> Result<Link, String> {
        let bookmarks = Vec::from_iter(workspace.session_mut().bookmarked_steps());
        let (session, setup) = (workspace.session(), &workspace.setup);
        if workspace.is_empty() {
            return Err("There is no program to link to.".into());
        }
        // Whatever chose the language here, such as a variable or a course's file, will not be there.
        let is_named =
            matches!(language_named_in(&workspace.document.source, FileId::default()), Ok(Some(_)));
        let language = setup.settings.language.or((!is_named).then_some(session.program().language));
        let (step, timeline) = (session.step().number(), session.timeline());
        let numbered = timeline.moment_of_step(step).unwrap_or(timeline.start());
        let frames = &session.run.frames;
        let left_out = if frames[..session.frame()].iter().any(|frame| frame.event.is_none()) {
            Some("the closing of a world")
        } else {
            session.program().outside.has_had_input().then_some("the lines that the program read")
        };
        Ok(Link {
            files: files(workspace)?,
            settings: Settings { language, ..setup.settings.clone() },
            typed: workspace.asked_texts().unwrap_or_default(),
            events: frames.iter().map_while(|frame| frame.event.as_ref()).collect(),
            filter: Some(session.settings().filter.clone()),
            breakpoints: workspace.breakpoints.clone(),
            place: Some(Place { step, events: session.moment().0.saturating_sub(numbered.0) }),
            bookmarks,
            left_out,
            ..Link::default()
        })
    }

    /// `host` must have the link's files.
    pub fn open(&self, host: Rc<dyn Host>) -> Result<Workspace, String> {
        let settings = Settings { course_tests: CourseTests::Run, ..self.settings.clone() };
        let setup = Setup { settings, host, events: self.events.clone() };
        let document = match self.files.first().filter(|file| !file.name.is_empty()) {
            Some(file) => {
                let source = setup.host.open_source(file.name.as_ref());
                Document::file(source.map_err(|error| format!("substep {error}."))?, &setup)
            }
            None => Document::blank(),
        };
        let mut workspace = Workspace::new(document, setup);
        self.typed.iter().for_each(|text| workspace.evaluate(text));
        let program = workspace.session().program().clone();
        let filter = self
            .filter
            .clone()
            .unwrap_or_else(|| Filter { skipped: required_functions(&program), ..Filter::default() });
        workspace.session_mut().change_view(|view| view.filter = filter);
        workspace.start_with(Vec::new(), None)?;
        workspace.breakpoints = self.breakpoints.clone();
        workspace.session_mut().bookmark_steps(&self.bookmarks);
        if let Some(Place { step, events }) = self.place {
            workspace.go(Destination::AfterStep { step, events });
        }
        Ok(workspace)
    }
}
