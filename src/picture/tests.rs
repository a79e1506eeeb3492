//! Pixels and saved forms here were recorded from Racket 8.7. Sizes are tested through the built-ins.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

const RED: Color = Color::opaque(255, 0, 0);
const BLUE: Color = Color::opaque(0, 0, 255);

fn at(x: f64, y: f64) -> Point {
    Point::new(x.into(), y.into())
}

fn square(side: f64, color: Color) -> Picture {
    Picture::rectangle(at(side, side), Ink::Fill(color))
}

fn alphas(picture: &Picture, corner: Point, width: u64, height: u64) -> Vec<u8> {
    let pixels = picture.pixels_within(Window { corner, width, height }).unwrap();
    pixels.colors().map(|color| color.alpha).collect()
}

fn color_at(picture: &Picture, x: f64, y: f64) -> Color {
    picture.pixels_within(Window { corner: at(x, y), width: 1, height: 1 }).unwrap().colors().next().unwrap()
}

#[test]
fn edges_cover_pixels_as_in_racket() {
    assert_eq!(alphas(&square(2.0, RED), at(-0.5, 0.0), 3, 1), [128, 255, 128]);
    assert_eq!(alphas(&square(2.0, RED), at(0.0, -0.5), 1, 3), [119, 255, 136]);
    let outline = Picture::rectangle(at(2.0, 2.0), Ink::Hairline(RED));
    assert_eq!(alphas(&outline, Point::ORIGIN, 3, 3), [255, 255, 255, 255, 0, 255, 255, 255, 255]);
}

#[test]
fn a_bitmap_keeps_to_the_grid_until_a_smooth_shape_is_drawn() {
    let bitmap = Picture::from_colors(2, 2, vec![RED; 4]).unwrap();
    assert_eq!(alphas(&bitmap, at(-0.5, 0.0), 3, 1), [255, 255, 0]);
    let on_shape = bitmap.over(&square(3.0, RED.faded(0)), at(-0.5, 0.0), PinholeOf::Top);
    assert_eq!(alphas(&on_shape, Point::ORIGIN, 3, 1), [128, 255, 128]);
}

#[test]
fn a_person_sees_all_four_sides_of_an_outline() {
    let pixels = Picture::rectangle(at(3.0, 3.0), Ink::Hairline(RED)).render(1.0).unwrap();
    let alphas: Vec<u8> = pixels.colors().map(|color| color.alpha).collect();
    assert_eq!(alphas, [255, 255, 255, 255, 0, 255, 255, 255, 255]);
}

#[test]
fn a_deep_picture_is_drawn_compared_and_dropped_on_a_small_stack() {
    let work = || {
        let pile = |dot: Picture| {
            (0..20_000).fold(square(2.0, BLUE), |scene, _| dot.placed_on(&scene, Point::ORIGIN))
        };
        assert_eq!(pile(square(1.0, RED)).looks_like(&pile(square(1.0, BLUE))), Ok(false));
        assert_eq!(pile(square(1.0, RED)).rotated(Real::whole(45)).unwrap().width(), 3);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_heavily_shared_picture_is_measured_but_not_drawn() {
    let doubled = (0..100).fold(square(5.0, RED), |it, _| it.over(&it, Point::ORIGIN, PinholeOf::Top));
    assert_eq!((doubled.width(), doubled.tint()), (5, Some([255, 0, 0])));
    assert!(doubled.render(1.0).unwrap_err().is_limit());
    assert!(doubled.to_svg().unwrap_err().is_limit());
    assert!(doubled.looks_like(&square(5.0, RED)).unwrap_err().is_limit());
    assert!(doubled.rotated(Real::ONE).unwrap_err().is_limit());
}

#[test]
fn a_huge_picture_is_refused_but_has_a_thumbnail() {
    let huge = Picture::ellipse(at(1e9, 1e9), Ink::Fill(RED));
    assert_eq!(
        huge.to_png().unwrap_err().to_string(),
        "a picture of 1000000000 by 1000000000 pixels is too large to draw (the limit is 36 million pixels)"
    );
    let thumbnail = huge.render(9e-9).unwrap();
    assert_eq!((thumbnail.width, thumbnail.height, thumbnail.colors().nth(40)), (9, 9, Some(RED)));
}

#[test]
fn a_shape_with_too_long_an_edge_is_refused() {
    let zigzag = (0..20_000).map(|index| at(f64::from(index % 2 * 9), f64::from(index) / 100.0));
    let picture = Picture::polygon(zigzag, Ink::Pen(Pen::round(RED, 1e5)));
    assert_eq!(picture.render(1.0), Err(PictureError::TooMuchPainting));
}

#[test]
fn the_tint_passes_over_a_background() {
    let scene = Picture::scene(at(500.0, 500.0), Ink::Fill(Color::WHITE));
    assert_eq!(square(10.0, BLUE).placed_on(&scene, Point::ORIGIN).tint(), Some([0, 0, 255]));
    assert_eq!(Picture::empty().tint(), None);
}

#[test]
fn a_png_reads_back_as_the_same_picture() {
    let picture = Picture::ellipse(at(8.0, 6.0), Ink::Fill(RED)).over(
        &square(8.0, BLUE),
        Point::ORIGIN,
        PinholeOf::Top,
    );
    let png = picture.to_png().unwrap();
    assert_eq!(Picture::from_encoded(&png).unwrap().looks_like(&picture), Ok(true));
    assert!(!Picture::from_encoded(&png[..40]).unwrap_err().is_limit());
    assert_eq!(
        Picture::from_encoded(b"(circle 5)").unwrap_err().to_string(),
        "this picture cannot be read: it is not a PNG, JPEG, GIF or BMP file"
    );
}

#[test]
fn svg_holds_shapes_and_none_of_the_text() {
    let svg = square(4.0, RED.faded(51)).cropped(at(1.0, 1.0), at(2.0, 2.0)).to_svg().unwrap();
    assert!(
        svg.contains(r##"<path d="M-1 -1L3 -1L3 3L-1 3L-1 -1Z" fill="#ff0000" fill-opacity="0.2"/>"##),
        "{svg}"
    );
    assert!(svg.contains(r#"<polygon points="0 0 2 0 2 2 0 2"/>"#), "{svg}");
    let svg = Picture::text("<script>", 12, RED, Font::default()).unwrap().to_svg().unwrap();
    assert_eq!((svg.matches("<path").count(), svg.contains("script")), (8, false));
}

#[test]
fn characters_that_no_font_has_still_differ() {
    let [one, another] = ["中", "文"].map(|text| Picture::text(text, 20, RED, Font::default()).unwrap());
    assert_eq!((one.width(), one.looks_like(&another)), (19, Ok(false)));
}

const TWO_DOTS: &str = r#"(#(struct:overlay #(struct:translate 0 0 #0=#(struct:translate 3 3
    #(struct:ellipse 6 6 0 255 "red" #f))) #(struct:translate 6 0 #0#))
    #(struct:bb 12 6 6) #(struct:point 1 5/2))"#;
const FLIPPED_BITMAP: &str = concat!(
    r#"(#(struct:translate 0 2 #(struct:translate 1/2 -1 #(struct:flip #t "#,
    r#"#(struct:bitmap #(#"\211PNG\r\n\32\n\0\0\0"#,
    r#"\rIHDR\0\0\0\1\0\0\0\2\b\6\0\0\0\231\201\266'\0\0\0\22IDAT"#,
    r#"\b\231c\370\317\300\360\237\201\201\341\377\177\0"#,
    r#"\21\370\3\375\342\21\345[\0\0\0\0IEND\256B`\202" 1.0) 0 1 1 #hash())))) #(struct:bb 1 2 2) #f)"#
);
const SCALED_LETTER: &str = r#"(#(struct:scale 2 2 #(struct:translate 3.5 7.5 #(struct:text "λ" 0 1
    #(struct:color 1 2 3 255) 12 #f swiss normal normal #f))) #(struct:bb 14.0 30.0 24.0) #f)"#;
const OLD_TRIANGLE: &str = r#"(#(struct:polygon (#(struct:point 0 0) #(struct:point 9 0) #(struct:point 0 9))
    solid #(struct:color 0 0 255)) #(struct:bb 9 9 9))"#;

#[test]
fn pasted_images_look_like_the_pictures_they_were() {
    let whole = |x, y| Point::new(Real::whole(x), Real::whole(y));
    let dot = Picture::ellipse(whole(6, 6), Ink::Fill(RED));
    let letter = Picture::text("λ", 12, Color::opaque(1, 2, 3), Font::default()).unwrap();
    for (saved, original) in [
        (TWO_DOTS, dot.beside(&dot, Real::ZERO).with_pinhole(Some(Point::new(Real::ONE, Real::ratio(5, 2))))),
        (FLIPPED_BITMAP, Picture::from_colors(1, 2, vec![BLUE, RED]).unwrap()),
        (SCALED_LETTER, letter.scaled(whole(2, 2))),
        (OLD_TRIANGLE, Picture::polygon([whole(0, 0), whole(9, 0), whole(0, 9)], Ink::Fill(BLUE))),
    ] {
        assert_eq!(
            Picture::from_pasted_image(saved.as_bytes()).unwrap().looks_like(&original),
            Ok(true),
            "{saved}"
        );
    }
}

#[test]
fn a_damaged_pasted_image_is_refused() {
    for saved in [TWO_DOTS, FLIPPED_BITMAP, SCALED_LETTER] {
        assert!((0..saved.len()).all(|end| Picture::from_pasted_image(&saved.as_bytes()[..end]).is_err()));
    }
    assert!(Picture::from_pasted_image("(".repeat(100_000).as_bytes()).is_err());
    assert_eq!(
        Picture::from_pasted_image(b"(#(struct:blob 1))").unwrap_err().to_string(),
        r#"this picture cannot be read: the pasted image has an unknown kind of part, "blob""#
    );
}

#[test]
fn colour_names_differ_between_racket_and_the_web() {
    assert_eq!(Color::from_racket_name("Green"), Some(Color::opaque(0, 255, 0)));
    assert_eq!(Color::from_racket_name("cornflower blue"), Some(Color::opaque(68, 64, 108)));
    assert_eq!(Color::from_racket_name("CornflowerBlue"), Some(Color::opaque(100, 149, 237)));
    assert_eq!(Color::from_racket_name("#00f"), None);
    assert_eq!(Color::from_web_name("green"), Some(Color::opaque(0, 128, 0)));
    assert_eq!(Color::from_web_name("Dark_Red"), Some(Color::opaque(139, 0, 0)));
    assert_eq!([Color::from_web_name("#00f"), Color::from_web_name("#00ff")], [Some(BLUE), None]);
}

#[test]
fn a_turtle_fills_what_it_walks_around_and_a_clone_keeps_the_past() {
    let mut turtle = Turtle::default();
    let before = turtle.clone();
    turtle.pen_is_down = false;
    turtle.begin_fill();
    turtle.circle(-20.0, 180.0);
    turtle.color = RED;
    turtle.end_fill();
    turtle.pen_is_down = true;
    turtle.forward(30.0);
    turtle.set_background(BLUE);
    let canvas = turtle.picture();
    assert_eq!([color_at(&canvas, 520.0, 490.0), color_at(&canvas, 520.0, 510.0)], [RED, BLUE]);
    assert_eq!(color_at(&canvas, 540.0, 520.0), RED, "the arc ends at (40, 0), facing south");
    assert_eq!((turtle.has_drawn(), before.has_drawn()), (true, false));
}

#[test]
fn a_turtle_pixel_has_its_lower_left_corner_on_the_grid() {
    let mut turtle = Turtle::default();
    turtle.pixel_size = 3;
    turtle.paint_pixel(1.0, 2.0, RED);
    let painted = [(503.0, 493.0), (505.0, 491.0), (502.0, 493.0), (503.0, 494.0)];
    assert_eq!(painted.map(|(x, y)| color_at(&turtle.picture(), x, y) == RED), [true, true, false, false]);
    assert_eq!(turtle.pixels_across(), 333);
}

#[test]
fn the_turtle_shows_until_it_is_hidden() {
    let mut turtle = Turtle::default();
    assert_eq!(color_at(&turtle.picture_with_turtle(), 500.0, 497.0), Color::BLACK);
    turtle.is_visible = false;
    assert_eq!(color_at(&turtle.picture_with_turtle(), 500.0, 497.0), Color::WHITE);
}

fn wild_point() -> impl Strategy<Value = Point> {
    let extremes = prop::sample::select(vec![0.0, 1e-300, 1e18, -1e300, f64::INFINITY, f64::NAN]);
    let number = prop_oneof![4 => -30.0..30.0, 1 => extremes];
    (number.clone(), number).prop_map(|(x, y)| at(x, y))
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_numbers_at_all_can_be_drawn([a, b, c, d, e] in [(); 5].map(|()| wild_point())) {
        let end = |at, pull: Point| CurveEnd { at, pull: Pull::new(pull.x, pull.y) };
        let picture = Picture::ellipse(a, Ink::Hairline(RED))
            .with_curve([end(b, c), end(d, e)], Ink::Pen(Pen::round(BLUE, 3.0)))
            .over(&Picture::from_colors(1, 1, vec![RED]).unwrap(), b, PinholeOf::Top)
            .cropped(c, d)
            .rotated(e.x)
            .unwrap()
            .scaled(e);
        prop_assert_eq!(alphas(&picture, Point::ORIGIN, 12, 12).len(), 144);
    }
}
