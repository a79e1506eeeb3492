//! Keys, clicks and resizes in no sensible order.

use std::rc::Rc;
use std::time::Duration;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::{Driver, launch};
use crate::runtime::Nowhere;
use crate::session::{Document, Example};
use crate::tui::input::commands::entries;
use crate::tui::{Button, Mouse, Time};

const PROGRAMS: [&str; 8] =
    ["grades", "find-the-bug", "catch", "cycle", "counter", "continuation", "streams", "macro"];
const ANSWERS: [&str; 8] = ["3", "(first _)", "(= n 0)", "tick*3 key:left", "close", "(car", "cond", "名"];

#[derive(Clone, Debug)]
enum Deed {
    Key(&'static str),
    Answer(&'static str),
    Mouse(Mouse, (u16, u16)),
    Resize((u16, u16)),
}

fn deed() -> impl Strategy<Value = Deed> {
    let commands = entries().map(|entry| entry.keys[0]);
    let common = ["Enter", "Enter", "Esc", "Esc", "→", "→", "↓", "y", "u", "Space"];
    let left = Button::Left;
    let kinds = vec![Mouse::Press(left), Mouse::Drag(left), Mouse::Wheel(1)];
    prop_oneof![
        12 => select(commands.chain(common).collect::<Vec<_>>()).prop_map(Deed::Key),
        1 => select(&ANSWERS[..]).prop_map(Deed::Answer),
        3 => (select(kinds), (0..120u16, 0..30u16)).prop_map(|(kind, at)| Deed::Mouse(kind, at)),
        1 => (1..125u16, 1..32u16).prop_map(Deed::Resize),
    ]
}

impl Driver {
    fn suffer(&mut self, deeds: &[Deed]) {
        let mut clock = Time::default();
        for deed in deeds {
            let is_asking = self.text().lines().last().is_some_and(|line| line.contains(" ›"));
            match *deed {
                Deed::Key(name) => self.keys(name),
                Deed::Answer(text) if is_asking => self.enter(text),
                Deed::Answer(_) => self,
                Deed::Mouse(kind, at) => self.mouse(kind, at),
                Deed::Resize(size) => self.resize(size),
            };
            clock = clock + Duration::from_millis(100);
            self.app.tick(clock);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn escape_always_leads_back_to_the_usual_screen(
        name in select(&PROGRAMS[..]),
        deeds in prop::collection::vec(deed(), 40),
    ) {
        let mut launch = launch(Document::example(Example::named(name).unwrap()));
        // Some keys write files.
        launch.setup.host = Rc::new(Nowhere);
        let mut driver = Driver::launched(launch, (112, 24));
        driver.suffer(&deeds);
        driver.resize((80, 24)).keys("Esc Esc Esc Esc").shows("step ").shows("? help");
    }
}
