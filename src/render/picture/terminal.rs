//! Bits and pairs, drawn in characters.

use super::charts::{about_pairs, period_label};
use crate::render::joined;
use crate::teaching::figures::{Pairs, Planes};

pub(crate) fn bits(generator: &str, planes: &Planes) -> String {
    let (unit, steps) = (if planes.radix == 2 { "bit" } else { "digit" }, planes.rows[0].len());
    let mark = |&digit: &u8| {
        if planes.radix == 2 { ['\u{b7}', '\u{2588}'][usize::from(digit)] } else { char::from(b'0' + digit) }
    };
    let line = |name: String, marks: String, period: String| {
        format!("{name:>5}  {marks:steps$}  {period}").trim_end().to_owned() + "\n"
    };
    let rows = planes.rows.iter().enumerate().rev().map(|(position, row)| {
        line(position.to_string(), row.iter().map(mark).collect(), period_label(planes, position))
    });
    let header =
        line(unit.to_owned(), format!("1 to {steps}"), if planes.periods.is_some() { "period" } else { "" }.to_owned());
    format!("{generator}\n{header}{}", joined(rows, ""))
}

/// Each braille character holds two columns of four dots.
pub(crate) fn pairs(generator: &str, pairs: &Pairs) -> String {
    const DOTS: [[u32; 2]; 4] = [[1, 8], [2, 16], [4, 32], [64, 128]];
    let mut cells = [[0; 56]; 28];
    for [x, y] in &pairs.points {
        let [column, row] = [*x, 1.0 - y].map(|share| ((share * 112.0) as usize).min(111));
        cells[row / 4][column / 2] |= DOTS[row % 4][column % 2];
    }
    let rows = cells.iter().map(|row| {
        format!("\u{2502}{}\u{2502}\n", String::from_iter(row.iter().filter_map(|dots| char::from_u32(0x2800 + dots))))
    });
    let rule = "\u{2500}".repeat(56);
    format!(
        "{generator}\n{}\n\u{250c}{rule}\u{2510}\n{}\u{2514}{rule}\u{2518}\nu(n) runs across, and u(n+1) up.\n",
        about_pairs(pairs),
        joined(rows, "")
    )
}
