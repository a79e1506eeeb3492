//! The worker's side of the page, with a stand-in for the browser. `web/tests` drives the real one.

use std::cell::RefCell;

use super::*;

#[derive(Default)]
struct Replies(RefCell<Vec<Value>>);

impl Browser for Replies {
    fn post(&self, reply: &Value, _: &[u8]) {
        self.0.borrow_mut().push(reply.clone());
    }

    fn now(&self) -> Duration {
        Duration::ZERO
    }

    fn memory_in_use(&self) -> usize {
        0
    }
}

struct Page(Worker, Rc<Replies>);

impl Page {
    fn after(request: Value) -> Page {
        let replies = Rc::new(Replies::default());
        let mut page = Page(Worker::new(replies.clone()), replies);
        page.ask(json!({ "kind": "site", "address": "https://example.org/" })).ask(request);
        page
    }

    fn ask(&mut self, request: Value) -> &mut Page {
        self.0.take(&request);
        while self.0.advance() == Some(Duration::ZERO) {}
        self
    }

    fn press(&mut self, keys: &str) -> &mut Page {
        keys.split(' ').for_each(|key| _ = self.ask(json!({ "kind": "key", "key": key })));
        self
    }

    fn last(&self, kind: &str) -> Value {
        self.1.0.borrow().iter().rfind(|reply| reply["kind"] == kind).cloned().unwrap_or_default()
    }

    fn place(&self) -> (u64, Mode, Vec<String>) {
        let app = &self.0.open.as_ref().unwrap().app;
        let words = Narrator::default().news(app);
        let is_of_the_step = |line: &String| !line.starts_with("Note");
        (app.workspace.session().moment().0, app.mode(), words.into_iter().filter(is_of_the_step).collect())
    }

    #[track_caller]
    fn is_where_its_link_opens(&mut self) -> &mut Page {
        self.0.open.as_mut().unwrap().app.workspace.session_mut().notice = None;
        let link = self.ask(json!({ "kind": "link" })).last("link");
        let (_, fragment) = link["address"].as_str().unwrap().split_once('#').unwrap();
        assert_eq!(Page::after(json!({ "kind": "follow", "fragment": fragment })).place(), self.place());
        self
    }
}

fn opening(files: &[(&str, &str)]) -> Page {
    let files = Vec::from_iter(files.iter().map(|(name, text)| json!({ "name": name, "text": text })));
    Page::after(json!({ "kind": "open", "program": { "files": files, "seed": "7" } }))
}

#[test]
fn a_link_opens_at_each_step_value_verdict_and_error() {
    let program = "#lang htdp/bsl\n(require \"lib/twice.rkt\")\n1 (twice (random 1000)) 2
        (check-expect (twice 2) 4) (check-expect (twice 2) 5) (check-expect (/ 1 0) 1)";
    let library = "#lang racket\n(provide twice) (define (twice x) (* 2 x))";
    let mut page = opening(&[("a.rkt", program), ("lib/twice.rkt", library)]);
    for _ in 0..14 {
        page.is_where_its_link_opens().press("ArrowRight");
    }
    assert_eq!(page.last("link")["remarks"], json!(["The link also holds lib/twice.rkt."]));
}

#[test]
fn a_link_holds_what_was_typed_the_mode_and_a_worlds_events() {
    let mut page = opening(&[("a.rkt", "#lang htdp/bsl\n(define (f x) (* x x))")]);
    for text in ["(define n 3)", "(f (f n))"] {
        page.ask(json!({ "kind": "paste", "text": text })).press("Enter");
    }
    page.press("ArrowRight").is_where_its_link_opens().press("P").is_where_its_link_opens();
    assert_eq!(page.place().1, Mode::Present);

    let world = "#lang htdp/bsl\n(require 2htdp/universe) (require 2htdp/image)
        (define (draw s) (square (string-length s) 'solid 'red))
        (big-bang \"\" (to-draw draw) (on-key string-append))";
    let mut page = opening(&[("a.rkt", world)]);
    for key in ["Space", "*", ",", ":", "Enter", "é", "ArrowLeft"] {
        page.press("End k").press(key).is_where_its_link_opens();
    }
}

/// These were made by earlier versions, and are never made again.
#[test]
fn old_links_open() {
    for line in include_str!("../../../tests/released/links.tsv").lines() {
        let (fragment, words) = line.split_once('\t').unwrap();
        let (_, _, said) = Page::after(json!({ "kind": "follow", "fragment": fragment })).place();
        assert!(said.join(" ").contains(words), "{said:?}");
    }
}

#[test]
fn a_courses_tests_may_be_cut_off_anywhere() {
    let tests = include_bytes!("../../../tests/courses/hw/tests/squares.py");
    (0..=tests.len()).step_by(23).for_each(|end| fuzzing::open_any_course_tests(&tests[..end]));
}

#[test]
fn a_bundled_function_takes_one_step_as_in_the_terminal() {
    let program = json!({ "files": [{ "name": "a.scm", "text": "(xcons 1 2)" }], "language": "scheme" });
    let page = Page::after(json!({ "kind": "open", "program": program }));
    let skipped = page.0.open.unwrap().app.workspace.session().settings().filter.skipped.clone();
    assert!(skipped.iter().any(|name| name.as_str() == "xcons"));
}
