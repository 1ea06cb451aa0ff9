//! Heat maps and curves as SVG files, in the game's palette.

use std::fmt::Write;

use super::{Axis, HeatMap};
use crate::palette::{Colour, Palette};

const HEADING: f64 = 50.0;
/// The room around a plot for its title and labels: left, top, right and bottom.
const MARGIN: [f64; 4] = [56.0, 44.0, 16.0, 48.0];

struct Drawing<'a> {
    body: String,
    palette: &'a Palette,
}

/// A plot's left, top, width and height.
type Frame = [f64; 4];

fn hex(Colour([red, green, blue]): Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

impl Drawing<'_> {
    fn text(&mut self, [x, y]: [f64; 2], size: u8, style: &str, text: &str) {
        let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        let _ = writeln!(
            self.body,
            r#"<text x="{x:.1}" y="{y:.1}" font-size="{size}" {style}>{text}</text>"#
        );
    }

    fn rectangle(&mut self, [x, y, width, height]: Frame, colour: Colour, opacity: f32) {
        let _ = writeln!(
            self.body,
            r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" fill="{}" fill-opacity="{opacity:.2}"/>"#,
            hex(colour)
        );
    }

    /// Draws a plot's ground and labels. `inset` is where in its bin a label stands.
    fn axes(&mut self, frame: Frame, across: &Axis, up: &Axis, inset: f64) {
        const MIDDLE: &str = r#"text-anchor="middle""#;
        let [left, top, width, height] = frame;
        self.rectangle(frame, self.palette.button, 0.6);
        let along = |axis: &Axis, bin: usize| (bin as f64 + inset) / axis.bins as f64;
        for bin in across.ticks() {
            self.text(
                [left + width * along(across, bin), top + height + 16.0],
                12,
                MIDDLE,
                &across.label(bin),
            );
        }
        for bin in up.ticks() {
            let place = [left - 6.0, top + height * (1.0 - along(up, bin)) + 4.0];
            self.text(place, 12, r#"text-anchor="end""#, &up.label(bin));
        }
        self.text([left + width / 2.0, top + height + 34.0], 13, MIDDLE, &across.name);
        let turned = format!(r#"{MIDDLE} transform="rotate(-90)""#);
        self.text([-top - height / 2.0, left - 36.0], 13, &turned, &up.name);
    }

    fn finish(mut self, title: &str, width: f64, height: f64) -> String {
        self.text([16.0, 32.0], 19, r#"font-weight="bold""#, title);
        let (ink, paper) = (hex(self.palette.ink), hex(self.palette.paper));
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             font-family=\"sans-serif\" fill=\"{ink}\">\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"{paper}\"/>\n{}</svg>\n",
            self.body
        )
    }
}

/// Titled heat maps, four to a row.
pub fn heat_maps(title: &str, maps: &[(String, HeatMap)], palette: &Palette) -> String {
    const COLUMNS: usize = 4;
    const SIDE: f64 = 220.0;
    let pitch = [MARGIN[0] + SIDE + MARGIN[2], MARGIN[1] + SIDE + MARGIN[3]];
    let mut drawing = Drawing { body: String::new(), palette };
    for (index, (name, map)) in maps.iter().enumerate() {
        let left = MARGIN[0] + pitch[0] * (index % COLUMNS) as f64;
        let top = HEADING + MARGIN[1] + pitch[1] * (index / COLUMNS) as f64;
        let count: usize = map.bins.values().map(Vec::len).sum();
        drawing.text([left, top - 24.0], 15, r#"font-weight="bold""#, name);
        drawing.text(
            [left, top - 7.0],
            12,
            "",
            &format!("{count} maps; the darkest bin has {}", map.fullest()),
        );
        drawing.axes([left, top, SIDE, SIDE], &map.across, &map.up, 0.5);
        let (width, height) = (SIDE / map.across.bins as f64, SIDE / map.up.bins as f64);
        for ((x, y), _, shade) in map.shades() {
            let bin =
                [left + width * x as f64, top + SIDE - height * (y + 1) as f64, width, height];
            drawing.rectangle(bin, palette.accent, shade);
        }
    }
    let (columns, rows) =
        (maps.len().clamp(2, COLUMNS) as f64, maps.len().div_ceil(COLUMNS) as f64);
    drawing.finish(title, pitch[0] * columns, HEADING + pitch[1] * rows)
}

/// The best and the mean fitness of each generation, for each of several runs.
pub fn fitness_curves(title: &str, runs: &[Vec<[f64; 2]>], palette: &Palette) -> String {
    let frame @ [left, top, width, height] = [MARGIN[0], HEADING + 24.0, 640.0, 340.0];
    let last = runs.iter().map(Vec::len).max().unwrap_or(1).max(2) - 1;
    let across = Axis::covering("generation", 0.0, last as f64, true, 12);
    let up = Axis::covering("fitness", 0.0, 1.99, false, 10);
    let mut drawing = Drawing { body: String::new(), palette };
    drawing.text(
        [left, top - 8.0],
        13,
        "",
        "Solid: the best genotype. Dashed: the mean of the parents.",
    );
    drawing.axes(frame, &across, &up, 0.0);
    let share = |axis: &Axis, value: f64| (value / (axis.step * axis.bins as f64)).max(0.0);
    for run in runs {
        for (series, colour, dashes) in [(0, palette.accent, "none"), (1, palette.hint, "5 4")] {
            let point = |(generation, values): (usize, &[f64; 2])| {
                let (x, y) = (share(&across, generation as f64), share(&up, values[series]));
                format!("{:.1},{:.1}", left + width * x, top + height * (1.0 - y))
            };
            let points: Vec<String> = run.iter().enumerate().map(point).collect();
            let _ = writeln!(
                drawing.body,
                r#"<polyline points="{}" fill="none" stroke="{}" stroke-width="2" stroke-dasharray="{dashes}"/>"#,
                points.join(" "),
                hex(colour)
            );
        }
    }
    drawing.finish(title, left + width + MARGIN[2], top + height + MARGIN[3])
}
