//! Pictures: each is built once from a few shapes, and written as SVG or PNG.

pub(crate) mod charts;
pub(crate) mod counts;
pub(crate) mod graph;
mod png;
mod svg;
pub(crate) mod terminal;

pub(crate) use svg::escaped;

const WIDTH: f64 = 800.0;

type Point = [f64; 2];
type Colour = [u8; 3];

// Blue and vermilion are from Okabe and Ito's palette, which every kind of colour vision can tell apart.
const BLUE: Colour = [0x00, 0x72, 0xB2];
const VERMILION: Colour = [0xD5, 0x5E, 0x00];
const INK: Colour = [0x22, 0x22, 0x22];
const GREY: Colour = [0x88, 0x88, 0x88];
const PALE: Colour = [0xE8, 0xEE, 0xF2];
const WHITE: Colour = [0xFF; 3];

/// The share of a text's length that lies to the left of its point.
const START: f64 = 0.0;
const MIDDLE: f64 = 0.5;
const END: f64 = 1.0;

enum Shape {
    /// Left, top, width and height of each.
    Boxes(Vec<[f64; 4]>, Colour),
    Lines(Vec<[Point; 2]>, f64, Colour),
    /// With their diameter.
    Dots(Vec<Point>, f64, Colour),
    Text {
        at: Point,
        size: f64,
        anchor: f64,
        upright: bool,
        colour: Colour,
        text: String,
    },
}

pub(crate) struct Picture {
    title: String,
    height: f64,
    shapes: Vec<Shape>,
}

impl Picture {
    /// Starts with the title, and lines about it, which wrap. `height` is then where the drawing may begin.
    fn new(title: &str, about: &[&str]) -> Self {
        let mut picture = Self { title: title.to_owned(), height: 34.0, shapes: Vec::new() };
        picture.text([WIDTH / 2.0, 32.0], 20.0, MIDDLE, title);
        for paragraph in about {
            let mut text: String = paragraph.chars().take(400).collect();
            if text.len() < paragraph.len() {
                text += "...";
            }
            for line in super::page::filled("", &text, 0, 96)
                .lines()
                .flat_map(|line| Vec::from_iter(Vec::from_iter(line.chars()).chunks(96).map(String::from_iter)))
            {
                picture.height += 20.0;
                picture.text([WIDTH / 2.0, picture.height], 13.0, MIDDLE, line);
            }
        }
        picture.height += 24.0;
        picture
    }

    fn text(&mut self, at: Point, size: f64, anchor: f64, text: impl ToString) {
        self.shapes.push(Shape::Text { at, size, anchor, upright: false, colour: INK, text: text.to_string() });
    }

    /// Draws a frame with ticks, each a share of the side with its label, and names both axes.
    fn axes(&mut self, [left, top, width, height]: [f64; 4], ticks: [Vec<(f64, String)>; 2], names: [&str; 2]) {
        let (right, bottom) = (left + width, top + height);
        let mut lines = vec![
            [[left, top], [right, top]],
            [[right, top], [right, bottom]],
            [[right, bottom], [left, bottom]],
            [[left, bottom], [left, top]],
        ];
        let widest = ticks[1].iter().map(|(_, label)| label.len()).max().unwrap_or(0);
        for (share, label) in &ticks[0] {
            lines.push([[left + share * width, bottom], [left + share * width, bottom + 5.0]]);
            self.text([left + share * width, bottom + 19.0], 12.0, MIDDLE, label);
        }
        for (share, label) in &ticks[1] {
            lines.push([[left - 5.0, bottom - share * height], [left, bottom - share * height]]);
            self.text([left - 8.0, bottom - share * height + 4.0], 12.0, END, label);
        }
        self.shapes.push(Shape::Lines(lines, 1.0, INK));
        self.text([left + width / 2.0, bottom + 42.0], 14.0, MIDDLE, names[0]);
        let at = [(left - 24.0 - 7.6 * widest as f64).max(16.0), top + height / 2.0];
        self.shapes.push(Shape::Text {
            at,
            size: 14.0,
            anchor: MIDDLE,
            upright: true,
            colour: INK,
            text: names[1].to_owned(),
        });
        self.height = bottom + 60.0;
    }

    /// A row of swatches under the drawing.
    fn key(&mut self, entries: &[(Colour, String)]) {
        let widths: Vec<f64> = entries.iter().map(|(_, label)| 38.0 + 7.2 * label.len() as f64).collect();
        let mut left = (WIDTH - widths.iter().sum::<f64>()) / 2.0;
        for ((colour, label), width) in entries.iter().zip(widths) {
            self.shapes.push(Shape::Boxes(vec![[left, self.height, 14.0, 14.0]], *colour));
            self.text([left + 19.0, self.height + 12.0], 13.0, START, label);
            left += width;
        }
        self.height += 30.0;
    }
}
