//! The pictures of bits, pairs and triples.

use super::{BLUE, Colour, END, GREY, MIDDLE, PALE, Picture, START, Shape, VERMILION, WIDTH};
use crate::number::wording::shortly;
use crate::render::{as_power, counted, joined};
use crate::teaching::figures::{Pairs, Planes, Triples};

/// Ten steps of viridis, which rises evenly in lightness.
#[rustfmt::skip]
const DIGITS: [Colour; 10] = [
    [253, 231, 37], [181, 222, 43], [110, 206, 88], [53, 183, 121], [31, 158, 137],
    [38, 130, 142], [49, 104, 142], [62, 73, 137], [72, 40, 120], [68, 1, 84],
];

/// Round values from 0 to `most`, about five of them.
pub(super) fn round_ticks(most: f64) -> impl Iterator<Item = f64> {
    let power = 10f64.powf((most / 5.0).log10().floor());
    let step =
        [1.0, 2.0, 5.0, 10.0].into_iter().map(|times| times * power).find(|step| most / step <= 6.5).unwrap_or(most);
    (0..=(most / step + 1e-9) as u32).map(move |index| f64::from(index) * step)
}

/// For the middles of `count` things, numbered from 1.
pub(super) fn numbered(count: usize) -> Vec<(f64, String)> {
    let marks = round_ticks(count as f64).filter(|mark| mark.fract() == 0.0).map(|mark| mark.max(1.0));
    marks.map(|mark| ((mark - 0.5) / count as f64, mark.to_string())).collect()
}

pub(crate) fn period_label(planes: &Planes, position: usize) -> String {
    let Some(period) = planes.periods.as_ref().and_then(|periods| periods.get(position)) else { return String::new() };
    let short = as_power(period).filter(|_| period.bits() > 13).unwrap_or_else(|| period.to_string());
    if short.len() > 14 { format!("~2^{}", period.bits()) } else { short }
}

pub(crate) fn bits(generator: &str, planes: &Planes) -> Picture {
    let (unit, rows, steps) =
        (if planes.radix == 2 { "bit" } else { "digit" }, planes.rows.len(), planes.rows[0].len());
    let part = if rows < planes.width as usize {
        format!("the lowest {rows} of {} {unit}s; ", planes.width)
    } else {
        String::new()
    };
    let mut picture = Picture::new(
        &format!("Each {unit} against time"),
        &[generator, &format!("{part}{}", counted(steps, "output"))],
    );
    let (left, top, width, tall) = (70.0, picture.height + 8.0, 610.0, (480.0 / rows as f64).clamp(14.0, 36.0).floor());
    let colours = if planes.radix == 2 { vec![PALE, BLUE] } else { DIGITS.to_vec() };
    let (mut boxes, wide) = (vec![Vec::new(); colours.len()], width / steps as f64);
    for (position, row) in planes.rows.iter().enumerate() {
        let (y, mut column) = (top + tall * (rows - 1 - position) as f64, 0);
        for run in row.chunk_by(|a, b| a == b) {
            boxes[usize::from(run[0])].push([
                left + wide * column as f64,
                y + 1.0,
                wide * run.len() as f64,
                tall - 2.0,
            ]);
            column += run.len();
        }
        picture.text([left + width + 8.0, y + tall / 2.0 + 4.0], 12.0, START, period_label(planes, position));
    }
    picture.shapes.extend(boxes.into_iter().zip(&colours).map(|(boxes, colour)| Shape::Boxes(boxes, *colour)));
    if planes.periods.is_some() {
        picture.text([left + width + 8.0, top - 6.0], 14.0, START, "period");
    }
    let positions = (0..rows).map(|position| ((position as f64 + 0.5) / rows as f64, position.to_string())).collect();
    picture.axes(
        [left, top, width, tall * rows as f64],
        [numbered(steps), positions],
        ["step (which output)", &format!("{unit} (0 is lowest)")],
    );
    picture.key(&Vec::from_iter(colours.into_iter().zip((0..).map(|digit: u8| digit.to_string()))));
    picture
}

pub(super) const PAIR_AXES: [&str; 2] = ["this output", "the next output"];
pub(crate) const CUBE_AXES: [&str; 3] = [PAIR_AXES[0], PAIR_AXES[1], "the output after those"];

pub(super) fn about_pairs(pairs: &Pairs) -> String {
    let points = match pairs.searched {
        None => format!("{} of the lattice that the pairs lie on", counted(pairs.points.len(), "point")),
        Some(searched) => {
            format!("{}, from the first {}", counted(pairs.points.len(), "distinct point"), counted(searched, "pair"))
        }
    };
    let Some(whole) = &pairs.whole else { return points };
    format!(
        "Left: the whole square, with {}. Right: only its bottom left corner, of side {:.2e}, with {points}.",
        about_pairs(whole),
        pairs.side
    )
}

pub(super) fn zoom_label(pairs: &Pairs) -> String {
    let zoom = pairs.side.recip();
    format!(
        "Zoomed in {} times",
        if zoom < 100.0 { shortly((zoom * 10.0).round() / 10.0) } else { shortly(zoom.round()) }
    )
}

fn dot_size(points: usize) -> f64 {
    (150.0 / (points as f64).sqrt()).clamp(1.4, 8.0)
}

pub(crate) fn pairs(generator: &str, pairs: &Pairs) -> Picture {
    let about = [generator, &about_pairs(pairs), "Outputs are shown as fractions of the modulus, from 0 to 1."];
    let mut picture = Picture::new("Each output against the one before", &about);
    let Some(whole) = &pairs.whole else {
        let frame = [130.0, picture.height, 600.0];
        square(&mut picture, pairs, frame);
        return picture;
    };
    let (top, side) = (picture.height + 24.0, 290.0);
    for (left, part, title) in [(76.0, &**whole, "The whole square".to_owned()), (480.0, pairs, zoom_label(pairs))] {
        picture.text([left + side / 2.0, top - 10.0], 16.0, MIDDLE, title);
        square(&mut picture, part, [left, top, side]);
    }
    // The corner is marked even when it is far too small to see.
    let corner = (side * pairs.side).max(4.0);
    let [left, right, high, low] = [76.0, 76.0 + corner, top + side - corner, top + side];
    let outline = [[left, low], [left, high], [right, high], [right, low], [left, low]];
    picture.shapes.push(Shape::Lines(outline.windows(2).map(|ends| [ends[0], ends[1]]).collect(), 2.0, VERMILION));
    picture.key(&[(VERMILION, "the corner that is zoomed in on".to_owned())]);
    picture
}

fn square(picture: &mut Picture, pairs: &Pairs, [left, top, side]: [f64; 3]) {
    let points = pairs.points.iter().map(|[x, y]| [left + side * x, top + side * (1.0 - y)]).collect();
    picture.shapes.push(Shape::Dots(points, (dot_size(pairs.points.len()) * side / 600.0).max(1.4), BLUE));
    let label = |value: f64| {
        if value == 0.0 || pairs.side > 0.01 {
            ((value * 1e6).round() / 1e6).to_string()
        } else {
            format!("{value:.1e}")
        }
    };
    // A small square has room for half as many labels.
    let marks = || round_ticks(pairs.side).step_by(if side < 400.0 && pairs.side < 1.0 { 2 } else { 1 });
    let ticks = || marks().map(|value| (value / pairs.side, label(value))).collect();
    picture.axes([left, top, side, side], [ticks(), ticks()], PAIR_AXES);
}

/// The directions of right and up on the page. Any planes are then upright, and seen edge on.
pub(crate) fn view(triples: &Triples) -> [[f64; 3]; 2] {
    let dot = |u: [f64; 3], v: [f64; 3]| (0..3).map(|axis| u[axis] * v[axis]).sum::<f64>();
    let unit = |u: [f64; 3]| u.map(|part| part / dot(u, u).sqrt());
    let right = unit(triples.normal.unwrap_or([0.85, -0.5, 0.0]));
    // A little off the axes, so that no two edges of the cube hide each other.
    let up = if right[2].abs() < 0.8 { [0.21, 0.33, 0.92] } else { [0.21, 0.92, -0.33] };
    [right, unit([0, 1, 2].map(|axis| up[axis] - dot(up, right) * right[axis]))]
}

pub(crate) fn about_triples(triples: &Triples) -> String {
    let seen = match (&triples.spectral, triples.normal) {
        (Some(found), _) => format!(
            "seen edge on to {}, whose normal is ({})",
            counted(&found.planes, "plane"),
            joined(&found.vector, ", ")
        ),
        (_, Some(_)) => "seen edge on to the planes that they lie on".to_owned(),
        _ => "with no planes known".to_owned(),
    };
    format!("{}, {seen}", counted(triples.points.len(), "triple"))
}

pub(crate) fn triples(generator: &str, triples: &Triples) -> Picture {
    let mut picture = Picture::new("Successive triples in the unit cube", &[generator, &about_triples(triples)]);
    let (view, centre) = (view(triples), [WIDTH / 2.0, picture.height + 320.0]);
    let reach = view.map(|axis| axis.iter().map(|part| part.abs()).sum::<f64>());
    let scale = (600.0 / reach[0]).min(590.0 / reach[1]);
    let project = |point: [f64; 3]| {
        [0, 1].map(|side| {
            centre[side]
                + [scale, -scale][side] * (0..3).map(|axis| (point[axis] - 0.5) * view[side][axis]).sum::<f64>()
        })
    };
    let corner = |bits: usize| project([0, 1, 2].map(|axis| (bits >> axis & 1) as f64));
    let edges = (0..8).flat_map(|from| {
        [1, 2, 4].into_iter().filter(move |axis| from & axis == 0).map(move |axis| [corner(from), corner(from | axis)])
    });
    picture.shapes.push(Shape::Dots(
        triples.points.iter().copied().map(project).collect(),
        dot_size(triples.points.len()).min(4.0),
        BLUE,
    ));
    picture.shapes.push(Shape::Lines(edges.collect(), 1.0, GREY));
    picture.shapes.push(Shape::Lines([1, 2, 4].map(|axis| [corner(0), corner(axis)]).to_vec(), 2.0, VERMILION));
    for (bits, name) in [(0, "0"), (1, CUBE_AXES[0]), (2, CUBE_AXES[1]), (4, CUBE_AXES[2])] {
        let [x, y] = corner(bits);
        let (anchor, shift) = if x < centre[0] { (END, -8.0) } else { (START, 8.0) };
        let wide = 8.0 * name.len() as f64;
        let on_the_page = (x + shift).clamp(anchor * wide, WIDTH - (1.0 - anchor) * wide);
        let at = [on_the_page, y + if y < centre[1] { -6.0 } else { 16.0 }];
        picture.shapes.push(Shape::Boxes(vec![[at[0] - anchor * wide, at[1] - 13.0, wide, 18.0]], super::WHITE));
        picture.text([at[0] + (MIDDLE - anchor) * wide, at[1]], 14.0, MIDDLE, name);
    }
    picture.height += 650.0;
    picture
}
