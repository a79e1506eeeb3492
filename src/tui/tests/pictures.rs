//! Pictures, turtles and worlds.

use std::time::Duration;

use ratatui::style::Color;

use super::{Driver, launch};
use crate::session::Document;
use crate::source::Source;
use crate::tui::{Alphabet, Depth, Graphics, Look, Theme, Time};

const DISC: &str = "(require 2htdp/image)\n(circle 10 \"solid\" \"red\")";
const WORLD: &str = "(require 2htdp/image) (require 2htdp/universe)
(define (draw x) (place-image (square 8 \"solid\" \"black\") x 10 (empty-scene 60 20)))
(define (jump x key) (* 2 x))
(define (follow x mouse-x mouse-y action) (if (mouse=? action \"button-down\") mouse-x x))
(big-bang 5 [on-tick add1 1] [on-key jump] [on-mouse follow] [to-draw draw] [stop-when zero?])";

impl Driver {
    /// Without colours a picture is drawn in characters, which a snapshot can hold.
    fn in_characters(mut self) -> Driver {
        self.app.look = Look::new(Theme::Terminal, Depth::None, Alphabet::Unicode);
        self.settle();
        self
    }

    fn cells_coloured(&self, colour: Color) -> usize {
        self.terminal.backend().buffer().content.iter().filter(|cell| cell.bg == colour).count()
    }

    /// Lets time pass, in tenths of a second.
    fn wait(&mut self, clock: &mut Time, tenths: u32) -> &mut Driver {
        for _ in 0..tenths {
            *clock = *clock + Duration::from_millis(100);
            self.app.tick(*clock);
            self.settle();
        }
        self
    }
}

#[test]
fn a_picture_is_drawn_in_its_own_colour_and_its_token_is_tinted() {
    let mut driver = Driver::new("bsl", DISC, (120, 35));
    let red = Color::Rgb(255, 0, 0);
    // A disc of radius 10 covers 314 pixels, two to a cell, less those that its edge cuts.
    assert!((120..=157).contains(&driver.shows("result 20x20").cells_coloured(red)));
    assert!(
        driver.terminal.backend().buffer().content.iter().any(|cell| cell.symbol() == "■" && cell.fg == red)
    );
}

#[test]
fn a_terminal_with_a_protocol_gets_pixels_except_under_a_dialog() {
    for (graphics, opening) in
        [(Graphics::Kitty, "\x1b_Ga=T"), (Graphics::Iterm2, "\x1b]1337;"), (Graphics::Sixel, "\x1bP")]
    {
        let mut driver = Driver::new("bsl", DISC, (120, 35));
        let has_pixels = |driver: &Driver| {
            driver.terminal.backend().buffer().content.iter().any(|cell| cell.symbol().contains(opening))
        };
        driver.graphics = graphics;
        driver.settle();
        assert!(has_pixels(&driver), "{graphics:?}");
        assert!(!has_pixels(driver.keys("Tab")), "{graphics:?}");
    }
}

#[test]
fn a_failed_picture_test_shows_both_pictures() {
    let program = "(require 2htdp/image)\n\
        (check-expect (circle 6 \"solid\" \"black\") (square 12 \"solid\" \"black\"))";
    Driver::new("bsl", program, (80, 24)).in_characters().keys("!").look().keys("i").snapshot("picture_test");
}

#[test]
fn the_turtle_draws_and_undraws() {
    let program = "(forward 300)\n(right 90)\n(forward 300)";
    let mut driver = Driver::new("cs61a", program, (60, 20)).in_characters();
    driver.keys("End i").look().keys("← ←").snapshot("turtle");
}

#[test]
fn a_picture_is_saved_as_png_or_svg_and_never_over_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).display().to_string();
    let mut driver = Driver::new("bsl", DISC, (120, 24));
    driver.keys("S").enter(&path("disc")).shows("Saved").keys("i S").enter(&path("disc.svg")).shows("Saved");
    assert_eq!(image::open(path("disc.png")).unwrap().to_rgb8().get_pixel(10, 10).0, [255, 0, 0]);
    assert!(std::fs::read_to_string(path("disc.svg")).unwrap().contains("<svg"));
    driver
        .keys("S")
        .enter(&path("disc.png"))
        .shows("is there already")
        .keys("Ctrl-U")
        .enter("a.gif")
        .shows(".png or .svg");
}

#[test]
fn a_world_takes_ticks_keys_and_clicks_one_at_a_time() {
    let mut driver = Driver::new("bsl", WORLD, (120, 24)).in_characters();
    driver.keys("End").shows("The world waits").look().keys("→ →").shows("(add1 5) is 6.");
    driver.keys("End k a →").shows("(jump 6 \"a\")").keys("End").click("@@@@").keys("→").shows("(follow 12 ");
    driver.keys("End w").shows("events ›").enter("close").keys("End").shows(" of ").snapshot("world_by_hand");
}

#[test]
fn scripted_events_come_before_the_users() {
    let mut launch = launch(Document::new(Source::from_text("world.rkt", WORLD)));
    launch.setup.events = "tick*3 key:a".parse().unwrap();
    Driver::launched(launch, (100, 24)).keys("End →").keys("/").enter("(add1 _)").shows("(add1 16) is 17.");
}

#[test]
fn a_world_plays_pauses_rewinds_and_opens_a_handler() {
    let (mut driver, mut clock) = (Driver::new("bsl", WORLD, (70, 16)).in_characters(), Time::default());
    driver.keys("p").wait(&mut clock, 25).shows("playing · frame 2 of 2");
    driver.keys("q").wait(&mut clock, 4).shows("frame 4 of 4").shows("the release of \"q\"");
    driver.keys("Esc ←").shows("paused · frame 3 of 4 · after the key \"q\"").look();
    driver.keys("Enter →").shows("(jump 7 \"q\")").snapshot("world_played");
    driver.keys("p").wait(&mut clock, 15).shows("playing · frame 5 of 5");
    driver.keys("Esc ↑").shows("frame 0 of 5").keys("↓").shows("frame 5 of 5");
}

#[test]
fn playing_pauses_at_an_error() {
    let program = WORLD.replace("(* 2 x)", "(/ x 0)");
    let (mut driver, mut clock) = (Driver::new("bsl", &program, (80, 24)), Time::default());
    driver
        .keys("p a")
        .wait(&mut clock, 3)
        .shows("paused")
        .shows("division by zero")
        .shows("Enter steps the last event")
        .keys("Esc")
        .shows("✗ error");
}

#[test]
fn a_world_that_ends_stays_on_show_though_tests_follow() {
    let program = WORLD.replace("zero?", "even?") + "\n(check-expect (+ 1 1) 2)";
    let (mut driver, mut clock) = (Driver::new("bsl", &program, (80, 24)), Time::default());
    driver.keys("p").wait(&mut clock, 15).shows("The world has stopped.\n").keys("Esc").shows("─\n 6\n");
    Driver::example("area", (80, 24)).keys("p").shows("This run starts no world.");
}

#[test]
fn a_picture_of_odd_height_has_nothing_under_its_last_row() {
    let mut driver = Driver::new("bsl", "(require 2htdp/image) (square 5 \"solid\" \"red\")", (120, 35));
    assert_eq!(driver.shows("▀▀▀▀▀").cells_coloured(Color::Rgb(255, 0, 0)), 10);
    // The one white cell is behind the token's swatch.
    assert_eq!(driver.cells_coloured(Color::Rgb(255, 255, 255)), 1);
}

#[test]
fn a_tilde_in_a_pictures_name_is_the_home_directory() {
    let path = std::env::home_dir().unwrap().join("no such folder/a.png");
    let mut driver = Driver::new("bsl", "(require 2htdp/image) (circle 6 \"solid\" \"red\")", (200, 24));
    driver.keys("S").enter("~/no such folder/a.png").shows(&format!("Cannot write {}", path.display()));
    driver.lacks("entity not found");
}

#[test]
fn a_small_screen_shows_the_compared_pictures_too() {
    let program = "(require 2htdp/image) (check-expect (circle 6 \"solid\" \"red\") empty-image)";
    Driver::new("bsl", program, (40, 12))
        .keys("!")
        .shows("─ differ")
        .says("is 12x12, and not 0x0")
        .keys("i")
        .shows("expected 0x0");
}
