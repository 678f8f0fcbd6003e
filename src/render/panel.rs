//! The front panel's one screen.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::text::Line;
use ratatui::widgets::{Block, Paragraph, Wrap};

use super::joined;
use super::run::{cells, clock, duration, output};
use crate::cpu::{Contents, Session};
use crate::text::{escaped, listed};

const KEYS: &str = "\u{2192} step   \u{2190} back   o next output   g go   r restart   ? help   q quit";

const HELP: [(&str, &str); 13] = [
    ("\u{2192} or space", "Carry out the next instruction, which is marked >"),
    ("\u{2190}", "Take the last instruction back"),
    ("o", "Run until the next output"),
    ("g", "Run until a breakpoint or a halt"),
    ("r", "Start again"),
    ("\u{2191} \u{2193}", "Move through the program"),
    ("b", "Set or clear a breakpoint, marked *, on the chosen line"),
    ("s, a", "Start again with another seed, or another multiplier"),
    ("m", "Show the memory at a label or an address"),
    ("PgUp PgDn", "Move through the memory"),
    ("Esc", "Close this help, or cancel a question"),
    ("q", "Quit"),
    ("\u{25cf} \u{25cb}", "A register's lamps: a bit that is 1, and a bit that is 0"),
];

/// From this width, the program has room for its machine code beside its comments.
const WIDE_LISTING: u16 = 90;
/// The lines that say what the next instruction will do.
const FORECAST_LINES: u16 = 5;

pub(crate) struct Screen<'a> {
    pub(crate) title: &'a str,
    pub(crate) session: &'a Session,
    /// The addresses of the listing's lines, and the one that the cursor is on.
    pub(crate) lines: &'a [u32],
    pub(crate) cursor: usize,
    pub(crate) memory: u32,
    pub(crate) status: &'a str,
    pub(crate) shows_help: bool,
}

fn register(name: &str, value: Contents, group: usize) -> String {
    let lamp = |&on: &bool| if on { '\u{25cf}' } else { '\u{25cb}' };
    match (value.lamps(), value.to_string()) {
        (Some(lamps), text) => format!(
            "{name:>5} {text} {}",
            joined(lamps.rchunks(group).rev().map(|digit| String::from_iter(digit.iter().map(lamp))), " ")
        ),
        (None, text) if text == "0" || text == "1" => format!("{name:>5} {}", lamp(&(text == "1"))),
        (None, text) => format!("{name:>5} {}", joined(text.chars(), " ")),
    }
}

impl Screen<'_> {
    pub(crate) fn draw(&self, frame: &mut Frame) {
        if frame.area().width < 80 || frame.area().height < 24 {
            return frame.render_widget(
                Paragraph::new("The panel needs 80 by 24. Make the window larger, or press q.")
                    .wrap(Wrap { trim: true }),
                frame.area(),
            );
        }
        if self.shows_help {
            let lines = joined(HELP.map(|(keys, action)| format!(" {keys:11} {action}")), "\n");
            let block = Block::bordered().title(" Help ").title_bottom(" Any key but q goes back to the panel ");
            return frame.render_widget(Paragraph::new(lines).block(block), frame.area());
        }
        let (computer, registers) = (&self.session.computer, self.registers(frame.area().width as usize - 2));
        let heights = [
            Constraint::Length(registers.len() as u16 + 2),
            Constraint::Fill(1),
            Constraint::Length(FORECAST_LINES),
            Constraint::Length(1),
            Constraint::Length(1),
        ];
        let [top, middle, forecast, status, keys] = Layout::vertical(heights).areas(frame.area());
        let [listing, side] =
            Layout::horizontal([Constraint::Fill(1), Constraint::Length(if self.has_bytes() { 26 } else { 24 })])
                .areas(middle);
        let [memory, outputs] = Layout::vertical([Constraint::Fill(1); 2]).areas(side);
        let estimate = clock(computer.model()).unwrap_or("estimated");
        let clock = format!(" {} instructions, {} {estimate} ", computer.instructions(), duration(computer.elapsed()));
        let block =
            Block::bordered().title(format!(" {} ", self.title).bold()).title_bottom(Line::from(clock).right_aligned());
        frame.render_widget(Paragraph::new(registers.join("\n")).block(block), top);
        let room = |area: Rect| usize::from(area.height.saturating_sub(2));
        for (area, title, lines) in [
            (listing, " Program ", self.listing(room(listing), listing.width >= WIDE_LISTING)),
            (memory, " Memory ", self.memory(room(memory))),
            (outputs, " Outputs ", self.outputs(room(outputs))),
        ] {
            frame.render_widget(Paragraph::new(lines).block(Block::bordered().title(title)), area);
        }
        frame.render_widget(Line::from(self.status).bold(), status);
        frame.render_widget(Line::from(KEYS), keys);
        frame.render_widget(Paragraph::new(self.forecast()).wrap(Wrap { trim: true }), forecast);
    }

    /// The next instruction with its comment, and then what it will do.
    fn forecast(&self) -> String {
        let Session { computer, ended: None, .. } = self.session else {
            return "The machine has stopped. \u{2190} goes back, and r starts again.".to_owned();
        };
        let (instruction, forecast) = (computer.instruction(computer.counter()), self.session.forecast());
        let comment = self.session.program.statement(instruction.address).and_then(|text| text.split_once(';'));
        let comment = comment.map(|(_, comment)| format!("; {}", comment.trim())).unwrap_or_default();
        let changes = forecast.changes.iter().map(|(name, value)| format!("{name} to {value}"));
        let sentences = [
            forecast.meaning.map(|meaning| format!("It will {meaning}.")),
            (!forecast.changes.is_empty()).then(|| format!("That sets {}.", listed(changes))),
            forecast.jump.map(|address| format!("Then comes {}.", computer.print_address(address))),
            forecast.stop.map(|stop| format!("The machine stops there: {}.", stop.reason.name())),
        ];
        let heading = format!("Next: {} ({}) {comment}", instruction.text, cells(&instruction));
        format!("{}\n{}", escaped(&heading, &[]), joined(sentences.into_iter().flatten(), " "))
    }

    fn has_bytes(&self) -> bool {
        self.session.computer.has_bytes()
    }

    /// As many to a line as fit.
    fn registers(&self, width: usize) -> Vec<String> {
        let (computer, mut lines) = (&self.session.computer, vec![String::new()]);
        for (name, value) in computer.registers() {
            let cell = register(name, value, if self.has_bytes() { 4 } else { 3 }) + "  ";
            match lines.last_mut() {
                Some(line) if line.chars().count() + cell.chars().count() <= width => *line += &cell,
                _ => lines.push(cell),
            }
        }
        lines
    }

    fn listing(&self, room: usize, shows_code: bool) -> Vec<Line<'static>> {
        let (Session { computer, program, .. }, first) =
            (self.session, self.cursor.saturating_sub(room / 2).min(self.lines.len().saturating_sub(room)));
        let line = |(index, &address): (usize, &u32)| {
            let (instruction, source) = (computer.instruction(address), program.statement(address));
            let text = source.map_or(instruction.text.clone(), |source| joined(source.split_whitespace(), " "));
            let marks = [(computer.breakpoints.contains(&address), '*'), (address == computer.counter(), '>')]
                .map(|(on, mark)| if on { mark } else { ' ' });
            let code = if shows_code { format!("{:12.12} ", cells(&instruction)) } else { String::new() };
            let line = format!(
                "{}{} {code}{}",
                String::from_iter(marks),
                computer.print_address(address),
                escaped(&text, &[])
            );
            Line::styled(line, if index == self.cursor { Style::new().reversed() } else { Style::new() })
        };
        self.lines.iter().enumerate().skip(first).take(room).map(line).collect()
    }

    fn memory(&self, room: usize) -> Vec<Line<'static>> {
        let (computer, across) = (&self.session.computer, if self.has_bytes() { 6 } else { 1 });
        let row = |from: u32| {
            let cells: Vec<_> = (from..from + across).filter_map(|address| computer.examine(address).ok()).collect();
            (!cells.is_empty()).then(|| Line::from(format!("{} {}", computer.print_address(from), joined(cells, " "))))
        };
        (0..room as u32).filter_map(|index| row(self.memory + across * index)).collect()
    }

    fn outputs(&self, room: usize) -> Vec<Line<'static>> {
        let latest = self.session.outputs.iter().skip(self.session.outputs.len().saturating_sub(room));
        latest
            .map(|&(number, value)| {
                Line::from(format!("{number:>6}  {}", output(value, self.session.program.port.as_ref(), None)))
            })
            .collect()
    }
}
