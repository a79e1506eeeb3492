//! CS 61A's turtle graphics.

use super::Family;
use super::image::write;
use super::numbers::operand;
use crate::picture::{Color, Turtle};
use crate::runtime::Call;
use crate::term::{Builtin, Fault, FaultKind, Library, Value};

pub static FAMILIES: &[Family] = &[FAMILY];

type Outcome = Result<Value, Fault>;

static FAMILY: Family = &[
    command("(forward distance) -> undefined", |call| steer(call, Turtle::forward))
        .also_called(&["fd"])
        .help("Moves the turtle the way it is facing, drawing if its pen is down.", "(forward 100)"),
    command("(backward distance) -> undefined", |call| {
        steer(call, |turtle, distance| turtle.forward(-distance))
    })
    .also_called(&["back", "bk"])
    .help("Moves the turtle backward without turning it.", "(backward 100)"),
    command("(right degrees) -> undefined", |call| steer(call, Turtle::turn_right))
        .also_called(&["rt"])
        .help("Turns the turtle clockwise.", "(right 90)"),
    command("(left degrees) -> undefined", |call| steer(call, |turtle, degrees| turtle.turn_right(-degrees)))
        .also_called(&["lt"])
        .help("Turns the turtle counterclockwise.", "(left 90)"),
    command("(setheading degrees) -> undefined", |call| steer(call, Turtle::set_heading))
        .also_called(&["seth"])
        .help("Faces the turtle this many degrees clockwise from north.", "(setheading 180)"),
    command("(setposition x y) -> undefined", set_position).also_called(&["setpos", "goto"]).help(
        "Moves the turtle to a point without turning it. The origin is the centre, and y points up.",
        "(setposition 100 -50)",
    ),
    Builtin::compute("(circle radius [degrees]) -> undefined", circle).offered_in(Library::CS61A).help(
        "Walks around a circle, or part of one, whose centre is to the turtle's left.",
        "(circle 50 180)",
    ),
    command("(penup) -> undefined", |call| change(call, |turtle| turtle.pen_is_down = false))
        .also_called(&["pu"])
        .help("Lifts the pen, so that moving draws nothing.", "(penup)"),
    command("(pendown) -> undefined", |call| change(call, |turtle| turtle.pen_is_down = true))
        .also_called(&["pd"])
        .help("Lowers the pen, so that moving draws.", "(pendown)"),
    command("(hideturtle) -> undefined", |call| change(call, |turtle| turtle.is_visible = false))
        .also_called(&["ht"])
        .help("Hides the arrowhead that marks the turtle.", "(hideturtle)"),
    command("(showturtle) -> undefined", |call| change(call, |turtle| turtle.is_visible = true))
        .also_called(&["st"])
        .help("Shows the arrowhead that marks the turtle.", "(showturtle)"),
    command("(color color) -> undefined", |call| recolor(call, |turtle, color| turtle.color = color)).help(
        "Sets the colour of lines and fills, by a web name or a code such as #ffc0c0.",
        r#"(color "red")"#,
    ),
    command("(bgcolor color) -> undefined", |call| recolor(call, Turtle::set_background))
        .help("Sets the colour behind the drawing.", r#"(bgcolor "black")"#),
    command("(rgb red green blue) -> string", rgb)
        .help("The code of the colour with these parts, each from 0 to 1.", "(rgb 1 0.5 0)"),
    command("(begin_fill) -> undefined", |call| change(call, Turtle::begin_fill))
        .help("Starts a shape where the turtle stands.", "(begin_fill)"),
    command("(end_fill) -> undefined", |call| change(call, Turtle::end_fill))
        .help("Fills the shape walked since begin_fill, in the present colour.", "(end_fill)"),
    command("(clear) -> undefined", |call| change(call, Turtle::clear))
        .help("Erases the drawing, and leaves the turtle as it is.", "(clear)"),
    command("(pixel x y color) -> undefined", pixel)
        .help("Paints one square of the grid that pixelsize sets.", r#"(pixel 10 20 "blue")"#),
    command("(pixelsize size) -> undefined", pixel_size)
        .help("Sets the side of the squares that pixel paints.", "(pixelsize 4)"),
    command("(screen_width) -> integer", pixels_across)
        .help("How many squares of the present pixel size fit across the canvas.", "(screen_width)"),
    command("(screen_height) -> integer", pixels_across)
        .help("How many squares of the present pixel size fit down the canvas.", "(screen_height)"),
    command("(speed speed) -> undefined", speed).help(
        "Accepts a speed of animation. It changes nothing, since the drawing follows the steps.",
        "(speed 0)",
    ),
    command("(save-to-file name) -> undefined", save)
        .help("Writes the canvas to a file, with .png added to the name.", r#"(save-to-file "drawing")"#),
    command("(exitonclick) -> undefined", |_| Err(FaultKind::Exit.into()))
        .help("Ends the program.", "(exitonclick)"),
];

const fn command(signature: &'static str, run: fn(&mut Call) -> Outcome) -> Builtin {
    Builtin::compute(signature, run).offered_in(Library::CS61A)
}

fn change(call: &mut Call, action: impl FnOnce(&mut Turtle)) -> Outcome {
    action(&mut call.effects.turtle);
    if call.effects.turtle.is_overdrawn() {
        return Err(Fault::limit(format!(
            "{}: the drawing has more than {} strokes",
            call.name,
            Turtle::MOST_STROKES
        )));
    }
    Ok(Value::Void)
}

fn number(call: &Call, index: usize) -> Result<f64, Fault> {
    let number = operand(call, index)?.to_f64();
    if !number.is_finite() {
        return Err(
            call.complains(format_args!("{} is too large for the turtle", call.show(&call.arguments[index])))
        );
    }
    Ok(number)
}

fn color(call: &Call, index: usize) -> Result<Color, Fault> {
    let unknown = || Fault::failure(format!("unknown color: {}", call.show(&call.arguments[index])));
    Color::from_web_name(call.string(index)?).ok_or_else(unknown)
}

fn steer(call: &mut Call, action: fn(&mut Turtle, f64)) -> Outcome {
    let amount = number(call, 0)?;
    change(call, |turtle| action(turtle, amount))
}

fn recolor(call: &mut Call, action: fn(&mut Turtle, Color)) -> Outcome {
    let color = color(call, 0)?;
    change(call, |turtle| action(turtle, color))
}

fn set_position(call: &mut Call) -> Outcome {
    let (x, y) = (number(call, 0)?, number(call, 1)?);
    change(call, |turtle| turtle.go_to(x, y))
}

fn circle(call: &mut Call) -> Outcome {
    let radius = number(call, 0)?;
    let extent = if call.arguments.len() > 1 { number(call, 1)? } else { 360.0 };
    change(call, |turtle| turtle.circle(radius, extent))
}

fn rgb(call: &mut Call) -> Outcome {
    let parts = [number(call, 0)?, number(call, 1)?, number(call, 2)?];
    if !parts.iter().all(|part| (0.0..=1.0).contains(part)) {
        let given: Vec<String> = call.arguments.iter().map(|part| call.show(part)).collect();
        return Err(Fault::contract(format!("Illegal color intensity in ({})", given.join(", "))));
    }
    let [red, green, blue] = parts.map(|part| (part * 255.0) as u8);
    Ok(format!("#{red:02x}{green:02x}{blue:02x}").into())
}

fn pixel(call: &mut Call) -> Outcome {
    let (color, x, y) = (color(call, 2)?, number(call, 0)?, number(call, 1)?);
    change(call, |turtle| turtle.paint_pixel(x, y, color))
}

fn pixel_size(call: &mut Call) -> Outcome {
    operand(call, 0)?;
    let given = &call.arguments[0];
    let size = given.as_natural().filter(|size| *size > 0);
    let size = size.ok_or_else(|| Fault::contract(format!("Invalid pixel size: {}", call.show(given))))?;
    change(call, |turtle| turtle.pixel_size = size as u64)
}

fn pixels_across(call: &mut Call) -> Outcome {
    Ok((call.effects.turtle.pixels_across() as i64).into())
}

fn speed(call: &mut Call) -> Outcome {
    match call.arguments[0].as_number() {
        Some(speed) if speed.is_integer() => Ok(Value::Void),
        _ => Err(call.expects(0, "integer?")),
    }
}

fn save(call: &mut Call) -> Outcome {
    let path = call.outside.resolve(&format!("{}.png", call.string(0)?), call.site.0.file);
    write(call, &path, &call.effects.turtle.picture().to_png()?)?;
    Ok(Value::Void)
}
