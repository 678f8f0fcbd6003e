//! Fortran's fields, which touch when a number fills one.

use std::ops::Range;

use num_integer::Integer;

use crate::sample::numbers::numeral::is_numeral;

/// The reals in one word, if it has several and each has `tail` characters after its point.
pub(super) fn touching_reals(line: &str, word: Range<usize>, tail: usize) -> Option<Vec<Range<usize>>> {
    let points = memchr::memchr_iter(b'.', line[word.clone()].as_bytes());
    let ends: Vec<usize> = points.map(|point| word.start + point + 1 + tail).collect();
    if ends.len() < 2 || ends.last() != Some(&word.end) {
        return None;
    }
    let starts = std::iter::once(word.start).chain(ends.iter().copied());
    let reals: Vec<Range<usize>> = starts.zip(&ends).map(|(start, &end)| start..end).collect();
    // A field that touches the one before is full, so all but the first are equally wide, and it is no wider.
    let width = reals[1].len();
    let are_fields = reals[0].len() <= width && reals[1..].iter().all(|real| real.len() == width);
    (are_fields && reals.iter().all(|real| line.get(real.clone()).is_some_and(is_numeral))).then_some(reals)
}

/// The characters after the point of each real, if some of these lines have reals that touch.
pub(super) fn find_tail(lines: &[&str]) -> Option<usize> {
    let words = || lines.iter().flat_map(|line| line.split_whitespace()).filter(|word| word.contains('.'));
    let tail_of = |word: &str| word.rsplit('.').next().map_or(0, str::len);
    let tail = tail_of(words().find(|word| !is_numeral(word) && word.matches('.').count() > 1)?);
    let touch = |word: &str| touching_reals(word, 0..word.len(), tail).is_some();
    let fitting = words().filter(|word| touch(word) || (is_numeral(word) && tail_of(word) == tail)).count();
    // A few may be damaged, and are then reported as such.
    (tail > 0 && words().any(touch) && fitting * 5 >= words().count() * 4).then_some(tail)
}

/// The integers of a line from `from` on, if it is made of fields of this width with each set to the right.
pub(super) fn fields(line: &str, from: usize, width: usize) -> Option<Vec<Range<usize>>> {
    let line = line.trim_end();
    if !line.is_ascii() || !line.len().checked_sub(from)?.is_multiple_of(width) {
        return None;
    }
    let field = |end: usize| {
        let integer = line[end - width..end].trim_start();
        let digits = integer.strip_prefix('-').unwrap_or(integer);
        let is_printed = digits == "0" || (!digits.starts_with('0') && digits.parse::<u128>().is_ok());
        is_printed.then_some(end - integer.len()..end)
    };
    (from + width..=line.len()).step_by(width).map(field).collect()
}

/// The width of the fields, if these lines are of integers and some of those touch.
pub(super) fn find_width(lines: &[&str]) -> Option<usize> {
    let lines: Vec<&str> = lines.iter().map(|line| line.trim_end()).collect();
    let (last, full) = lines.split_last()?;
    let length = full.first().unwrap_or(last).len();
    if last.len() > length || full.iter().any(|line| line.len() != length) {
        return None;
    }
    // Every word ends where a field does.
    let ends = |line: &&str| -> Vec<usize> {
        let gaps = line.as_bytes().windows(2).enumerate().filter(|(_, pair)| pair[0] != b' ' && pair[1] == b' ');
        gaps.map(|(at, _)| at + 1).chain([line.len()]).collect()
    };
    let width = lines.iter().flat_map(ends).fold(0, |width: usize, end| width.gcd(&end));
    let is_uneven = lines.iter().any(|line| line.split_whitespace().count() < line.len() / width.max(1));
    // Where columns are of different widths, the same words are wide in every line.
    let varies = lines.len() == 1 || full.iter().any(|line| ends(line) != ends(&lines[0])) || length / width > 4;
    (width >= 3 && is_uneven && varies && lines.iter().all(|line| fields(line, 0, width).is_some())).then_some(width)
}

/// The width of a field that counts the rows, if it touches the next in some of these lines.
pub(super) fn find_label_width(lines: &[&str]) -> Option<usize> {
    const WIDEST: usize = 8;
    const FEWEST_ROWS: usize = 5;
    let counts = |width: usize| {
        let label = |line: &&str| line.get(..width)?.trim_start().parse::<i64>().ok();
        let Some(labels) = lines.iter().map(label).collect::<Option<Vec<i64>>>() else { return false };
        let step = labels[1] - labels[0];
        (0..=step).contains(&labels[0]) && step > 0 && labels.windows(2).all(|pair| pair[1] - pair[0] == step)
    };
    let touches = |width: usize| lines.iter().any(|line| line.as_bytes().get(width).is_some_and(u8::is_ascii_digit));
    let has_more = |width: usize| lines.iter().all(|line| line.trim_end().len() >= width + 4);
    let is_set_right = lines.len() >= FEWEST_ROWS && lines[0].starts_with(' ');
    (2..=WIDEST)
        .filter(|_| is_set_right)
        .find(|&width| has_more(width) && counts(width))
        .filter(|&width| touches(width))
}
