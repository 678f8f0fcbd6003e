//! The state graph: each cycle a ring, with its tails running in from outside.

use std::f64::consts::TAU;

use super::{BLUE, GREY, MIDDLE, Picture, Point, Shape, VERMILION, WHITE, WIDTH};
use crate::render::{counted, joined};
use crate::teaching::graph::Graph;

/// States are named if there are no more than this.
const MAX_NAMED: usize = 128;

/// Places one cycle and its tails about the origin, in units of the room that a state needs.
fn ring(cycle: &[usize], feeders: &[Vec<usize>], roomy: bool) -> Vec<(usize, Point)> {
    let mut levels = vec![cycle.to_vec()];
    while let Some(next) =
        Some(Vec::from_iter(levels[levels.len() - 1].iter().flat_map(|&state| feeders[state].clone())))
            .filter(|next| !next.is_empty())
    {
        levels.push(next);
    }
    // Each state gets a share of the circle for each tail's end behind it.
    let mut ends = std::collections::HashMap::new();
    for &state in levels.iter().rev().flatten() {
        ends.insert(state, feeders[state].iter().map(|feeder| ends[feeder]).sum::<f64>().max(1.0));
    }
    let unit = TAU / cycle.iter().map(|state| ends[state]).sum::<f64>();
    let (mut sectors, mut radius, mut placed): (Vec<(f64, &[usize])>, f64, _) = (vec![(0.0, cycle)], -1.6, Vec::new());
    while !sectors.is_empty() {
        let mut row = Vec::new();
        for (mut start, states) in std::mem::take(&mut sectors) {
            for &state in states {
                row.push((state, start + unit * ends[&state] / 2.0));
                sectors.extend((!feeders[state].is_empty()).then(|| (start, &feeders[state][..])));
                start += unit * ends[&state];
            }
        }
        let gaps = row.windows(2).map(|pair| pair[1].1 - pair[0].1).chain([TAU + row[0].1 - row[row.len() - 1].1]);
        let narrowest = if roomy { gaps.fold(TAU, f64::min) } else { TAU / row.len() as f64 };
        let room = if placed.is_empty() {
            0.85
        } else if roomy {
            0.55
        } else {
            0.1
        };
        radius = (radius + 1.6).max(if row.len() > 1 { room / (narrowest / 2.0).sin() } else { 0.0 });
        placed.extend(row.into_iter().map(|(state, angle)| (state, [radius * angle.sin(), -radius * angle.cos()])));
    }
    placed
}

pub(crate) fn cycles(generator: &str, graph: &Graph) -> Picture {
    let (states, named) = (graph.next.len(), graph.next.len() <= MAX_NAMED);
    let mut feeders = vec![Vec::new(); states];
    (0..states).filter(|&state| !graph.on_cycle[state]).for_each(|state| feeders[graph.next[state]].push(state));
    let classes = graph
        .cycles
        .chunk_by(|a, b| a.len() == b.len())
        .map(|same| format!("{} of length {}", same.len(), same[0].len()));
    let tails = graph.on_cycle.iter().filter(|on| !**on).count();
    let about = format!("{}; cycles: {}; {tails} on tails", counted(states, "state"), joined(classes, ", "));
    let mut picture = Picture::new("Every state, with an arrow to the next", &[generator, &about]);

    // The rings are set in rows, like words on a page.
    let bounded = |ring: Vec<(usize, Point)>| {
        let extent = |pick: fn(f64, f64) -> f64, margin: f64| {
            [0, 1].map(|axis| ring.iter().map(|(_, at)| at[axis]).fold(ring[0].1[axis], pick) + margin)
        };
        let (low, high) = (extent(f64::min, -1.0), extent(f64::max, 1.0));
        (low, [high[0] - low[0], high[1] - low[1]], ring)
    };
    let mut rings: Vec<_> = graph.cycles.iter().map(|cycle| bounded(ring(cycle, &feeders, named))).collect();
    rings.sort_by(|a, b| b.1[1].total_cmp(&a.1[1]));
    let page = rings
        .iter()
        .map(|(_, size, _)| size[0])
        .fold((1.4 * rings.iter().map(|(_, size, _)| size[0] * size[1]).sum::<f64>()).sqrt().max(16.0), f64::max);
    let (mut at, mut pen, mut extent) = (vec![[0.0; 2]; states], [0.0, 0.0], [0.0f64; 2]);
    for (low, size, ring) in rings {
        if pen[0] + size[0] > page + 1e-9 {
            pen = [0.0, extent[1]];
        }
        ring.into_iter().for_each(|(state, point)| at[state] = [0, 1].map(|axis| pen[axis] + point[axis] - low[axis]));
        extent = [0, 1].map(|axis| extent[axis].max(pen[axis] + size[axis]));
        pen[0] += size[0];
    }
    let scale = ((WIDTH - 30.0) / extent[0]).min(1400.0 / extent[1]).min(44.0);
    at.iter_mut().for_each(|point| {
        *point = [(WIDTH - scale * extent[0]) / 2.0 + scale * point[0], picture.height + scale * point[1]]
    });

    let (size, mut lines) = ((if named { 0.95 } else { 0.6 } * scale).max(1.6), Vec::new());
    for (state, from) in at.iter().enumerate() {
        let to = at[graph.next[state]];
        let heading = (from[1] - to[1]).atan2(from[0] - to[0]);
        let towards = |point: Point, angle: f64, distance: f64| {
            [point[0] + distance * angle.cos(), point[1] + distance * angle.sin()]
        };
        if graph.next[state] == state {
            let on_loop = |step: u32| towards(towards(to, -0.8, 0.5 * size), f64::from(step) * TAU / 12.0, 0.3 * size);
            lines.extend((0..12).filter(|_| size > 4.0).map(|step| [on_loop(step), on_loop(step + 1)]));
            continue;
        }
        let tip = towards(to, heading, size / 2.0);
        lines.push([*from, tip]);
        lines.extend(
            [-0.45, 0.45]
                .into_iter()
                .filter(|_| size > 4.0)
                .map(|barb| [tip, towards(tip, heading + barb, (0.3 * size).max(3.0))]),
        );
    }
    picture.shapes.push(Shape::Lines(lines, if named { 1.3 } else { 0.5 }, GREY));
    for (on_cycle, colour, size) in [(false, VERMILION, size), (true, BLUE, size.max(4.0))] {
        picture.shapes.push(Shape::Dots(
            (0..states).filter(|&state| graph.on_cycle[state] == on_cycle).map(|state| at[state]).collect(),
            size,
            colour,
        ));
    }
    for (words, [x, y]) in graph.words.iter().zip(at).filter(|_| named) {
        let text = joined(words, ",");
        let size = size * (1.35 / text.len() as f64).min(0.55);
        picture.shapes.push(Shape::Text {
            at: [x, y + 0.36 * size],
            size,
            anchor: MIDDLE,
            upright: false,
            colour: WHITE,
            text,
        });
    }
    picture.height += scale * extent[1] + 12.0;
    picture.key(&[(BLUE, "on a cycle".to_owned()), (VERMILION, "on a tail".to_owned())]);
    picture
}
