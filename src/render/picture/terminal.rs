//! Bits and pairs, drawn in characters.

use super::charts::{about_pairs, period_label, zoom_label};
use crate::render::{hanging, joined, page};
use crate::teaching::figures::{Pairs, Planes};

pub(crate) fn bits(generator: &str, planes: &Planes) -> String {
    let (unit, steps) = (if planes.radix == 2 { "bit" } else { "digit" }, planes.rows[0].len());
    let mark = |&digit: &u8| {
        if planes.radix == 2 { ['\u{b7}', '\u{2588}'][usize::from(digit)] } else { char::from(b'0' + digit) }
    };
    let line = |name: &str, marks: &str, period: &str, room: usize| {
        format!("{name:>5}  {marks:room$}  {period}").trim_end().to_owned() + "\n"
    };
    let periods: Vec<_> = (0..planes.rows.len()).map(|position| period_label(planes, position)).collect();
    let heading = if planes.periods.is_some() { "period" } else { "" };
    let beside = line("", "", "x", 0).len()
        + periods.iter().map(|label| page::length(label)).fold(heading.len(), usize::max)
        - 2;
    let room = page::width().saturating_sub(beside).clamp(1, steps.max(1));
    // More steps than a line holds go on in another block.
    let block = |first: usize| {
        let shown = first..steps.min(first + room);
        let header = line(unit, &format!("{} to {}", first + 1, shown.end), heading, room);
        let rows = planes.rows.iter().zip(&periods).enumerate().rev().map(|(position, (row, period))| {
            line(&position.to_string(), &String::from_iter(row[shown.clone()].iter().map(mark)), period, room)
        });
        header + &joined(rows, "")
    };
    format!("{generator}\n{}", joined((0..steps).step_by(room).map(block), "\n"))
}

/// The lines of a framed square, `across` characters wide. Each braille character holds two columns of four dots.
fn square(pairs: &Pairs, across: usize) -> Vec<String> {
    const DOTS: [[u32; 2]; 4] = [[1, 8], [2, 16], [4, 32], [64, 128]];
    let (mut cells, dots_across) = (vec![vec![0; across]; across / 2], 2 * across);
    for [x, y] in &pairs.points {
        let [column, row] = [*x, 1.0 - y].map(|share| ((share * dots_across as f64) as usize).min(dots_across - 1));
        cells[row / 4][column / 2] |= DOTS[row % 4][column % 2];
    }
    let braille = |row: &Vec<u32>| String::from_iter(row.iter().filter_map(|dots| char::from_u32(0x2800 + dots)));
    let rule = "\u{2500}".repeat(across);
    let rows = cells.iter().map(|row| format!("\u{2502}{}\u{2502}", braille(row)));
    [format!("\u{250c}{rule}\u{2510}")].into_iter().chain(rows).chain([format!("\u{2514}{rule}\u{2518}")]).collect()
}

pub(crate) fn pairs(generator: &str, pairs: &Pairs) -> String {
    const MOST_ACROSS: usize = 56;
    let across = |squares: usize| (page::width() / squares - 2).min(MOST_ACROSS) / 2 * 2;
    let drawing = match &pairs.whole {
        None => square(pairs, across(1)).join("\n"),
        Some(whole) => {
            let titles = format!("{:width$}{}", "The whole square", zoom_label(pairs), width = across(2) + 2);
            let lines = square(whole, across(2)).into_iter().zip(square(pairs, across(2)));
            format!("{titles}\n{}", joined(lines.map(|(left, right)| left + &right), "\n"))
        }
    };
    let about = hanging("", &about_pairs(pairs));
    format!("{generator}\n{about}{drawing}\nEach output runs across, and the next one up.\n")
}

/// The steps that a line of bits has room for, beside its number and its period.
pub(crate) fn steps_that_fit() -> usize {
    page::width().saturating_sub(23).min(60)
}
