//! A picture as PNG, with its own font, so that it looks the same on every system.

use tiny_skia::{Color, FillRule, Paint, PathBuilder, Pixmap, Rect, Stroke, Transform};
use ttf_parser::{Face, OutlineBuilder};

use super::{Colour, Picture, Shape, WIDTH};
use crate::{Error, Result};

/// Pixels for each unit of the picture.
const SCALE: f32 = 1.5;

/// Glyphs in a row, in the font's own units.
struct Pen {
    path: PathBuilder,
    advance: f32,
}

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.advance + x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.advance + x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.quad_to(self.advance + x1, y1, self.advance + x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.path.cubic_to(self.advance + x1, y1, self.advance + x2, y2, self.advance + x, y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}

fn paint([red, green, blue]: Colour) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, 255);
    paint
}

fn draw(pixmap: &mut Pixmap, font: &Face, shape: &Shape) {
    let scale = Transform::from_scale(SCALE, SCALE);
    match shape {
        Shape::Boxes(boxes, colour) => {
            let rectangles =
                boxes.iter().filter_map(|&[x, y, w, h]| Rect::from_xywh(x as f32, y as f32, w as f32, h as f32));
            rectangles.for_each(|rectangle| {
                pixmap.fill_rect(rectangle, &Paint { anti_alias: false, ..paint(*colour) }, scale, None)
            });
        }
        Shape::Dots(points, size, colour) => {
            let circles =
                points.iter().filter_map(|&[x, y]| PathBuilder::from_circle(x as f32, y as f32, *size as f32 / 2.0));
            circles.for_each(|circle| pixmap.fill_path(&circle, &paint(*colour), FillRule::Winding, scale, None));
        }
        Shape::Lines(lines, width, colour) => {
            for [from, to] in lines {
                let mut path = PathBuilder::new();
                path.move_to(from[0] as f32, from[1] as f32);
                path.line_to(to[0] as f32, to[1] as f32);
                path.finish().inspect(|path| {
                    pixmap.stroke_path(
                        path,
                        &paint(*colour),
                        &Stroke { width: *width as f32, ..Stroke::default() },
                        scale,
                        None,
                    )
                });
            }
        }
        Shape::Text { at, size, anchor, upright, colour, text } => {
            let mut pen = Pen { path: PathBuilder::new(), advance: 0.0 };
            for glyph in text.chars().map(|c| font.glyph_index(c).unwrap_or_default()) {
                font.outline_glyph(glyph, &mut pen);
                pen.advance += f32::from(font.glyph_hor_advance(glyph).unwrap_or(0));
            }
            let (em, placed) =
                (*size as f32 / f32::from(font.units_per_em()), scale.pre_translate(at[0] as f32, at[1] as f32));
            let placed = placed
                .pre_rotate(if *upright { -90.0 } else { 0.0 })
                .pre_scale(em, -em)
                .pre_translate(-pen.advance * *anchor as f32, 0.0);
            pen.path.finish().inspect(|path| pixmap.fill_path(path, &paint(*colour), FillRule::Winding, placed, None));
        }
    }
}

impl Picture {
    pub(crate) fn png(&self) -> Result<Vec<u8>> {
        let font = Face::parse(dejavu::sans::regular(), 0)
            .map_err(|error| Error::fault(format!("the built-in font: {error}")))?;
        let pixmap = Pixmap::new((WIDTH as f32 * SCALE) as u32, (self.height as f32 * SCALE) as u32);
        let mut pixmap = pixmap.ok_or_else(|| Error::fault("the picture has no size"))?;
        pixmap.fill(Color::WHITE);
        self.shapes.iter().for_each(|shape| draw(&mut pixmap, &font, shape));
        pixmap.encode_png().map_err(|error| Error::fault(format!("cannot make the PNG: {error}")))
    }
}
