//! A picture as SVG.

use super::{Picture, Shape, WIDTH};
use crate::render::joined;

/// Anyone's text, safe inside an element or a quoted attribute. XML has no way to write most control characters.
pub(crate) fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '&' | '<' | '>' | '"' | '\'' => format!("&#{};", u32::from(c)),
        '\n' | '\t' => c.to_string(),
        _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => '\u{fffd}'.to_string(),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}

fn element(shape: &Shape) -> String {
    let hex = |[r, g, b]: &[u8; 3]| format!("#{r:02x}{g:02x}{b:02x}");
    let stroked = |path: String, width: f64, colour| {
        format!(r#"<path d="{path}" stroke="{}" stroke-width="{width:.2}" stroke-linecap="round"/>"#, hex(colour))
    };
    match shape {
        Shape::Boxes(boxes, colour) => {
            let path = joined(boxes.iter().map(|[x, y, w, h]| format!("M{x:.1} {y:.1}h{w:.1}v{h:.1}h-{w:.1}z")), "");
            format!(r#"<path d="{path}" fill="{}"/>"#, hex(colour))
        }
        Shape::Lines(lines, width, colour) => stroked(
            joined(lines.iter().map(|[[a, b], [c, d]]| format!("M{a:.1} {b:.1}L{c:.1} {d:.1}")), ""),
            *width,
            colour,
        ),
        Shape::Dots(points, size, colour) => {
            stroked(joined(points.iter().map(|[x, y]| format!("M{x:.1} {y:.1}h.01")), ""), *size, colour)
        }
        Shape::Text { at: [x, y], size, anchor, upright, colour, text } => {
            let turn = if *upright { format!(r#" transform="rotate(-90 {x:.1} {y:.1})""#) } else { String::new() };
            let anchor = ["start", "middle", "end"][(2.0 * anchor) as usize];
            format!(
                r#"<text x="{x:.1}" y="{y:.1}" font-size="{size:.1}" text-anchor="{anchor}" fill="{}"{turn}>{}</text>"#,
                hex(colour),
                escaped(text)
            )
        }
    }
}

impl Picture {
    /// `standalone` adds the namespace, which a page does not need.
    pub(crate) fn svg(&self, standalone: bool) -> String {
        let (height, namespace) =
            (self.height.ceil(), if standalone { r#" xmlns="http://www.w3.org/2000/svg""# } else { "" });
        format!(
            "<svg{namespace} width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {WIDTH} {height}\" role=\"img\" \
             font-family=\"DejaVu Sans, Verdana, sans-serif\">\n<title>{}</title>\n\
             <rect width=\"{WIDTH}\" height=\"{height}\" fill=\"#fff\"/>\n{}\n</svg>\n",
            escaped(&self.title),
            joined(self.shapes.iter().map(element), "\n")
        )
    }
}
