//! Drawing a plot as SVG.

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;

use super::axis::Axis;
use super::{Aspect, Plot, Stroke, Trace};

const WIDTH: u32 = 600;
const TITLE_HEIGHT: u32 = 34;
/// The size of the region inside the axes.
const FRAME: [u32; 2] = [500, 300];
const LEFT_LABELS: u32 = 80;
const BOTTOM_LABELS: u32 = 48;
const LEGEND_COLUMNS: usize = 2;
const LEGEND_ROW: u32 = 19;
const FONT: (&str, u32) = ("sans-serif", 16);

/// Colours that stay distinct under the common kinds of colour blindness.
const PALETTE: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(60, 60, 60),
];

type Canvas<'a> = DrawingArea<SVGBackend<'a>, Shift>;

impl Trace {
    fn style(&self) -> ShapeStyle {
        let color = PALETTE[self.color % PALETTE.len()];
        match self.stroke {
            Stroke::Reference => color.mix(0.25).stroke_width(7),
            Stroke::Solid | Stroke::Marked | Stroke::Dots => color.stroke_width(2),
        }
    }
}

impl Plot {
    pub fn svg(&self) -> Result<String> {
        let mut entries: Vec<&Trace> = Vec::new();
        for trace in &self.traces {
            if entries.iter().all(|entry| entry.label != trace.label) {
                entries.push(trace);
            }
        }
        entries.sort_by_key(|entry| entry.stroke == Stroke::Reference);
        let chart_height = TITLE_HEIGHT + FRAME[1] + BOTTOM_LABELS;
        let legend_height = LEGEND_ROW * entries.len().div_ceil(LEGEND_COLUMNS) as u32 + 12;
        let mut text = String::new();
        {
            let size = (WIDTH, chart_height + legend_height);
            let canvas = SVGBackend::with_string(&mut text, size).into_drawing_area();
            canvas.fill(&WHITE)?;
            canvas.draw_text(&self.title, &(FONT.0, 19).into(), (LEFT_LABELS as i32, 10))?;
            let (chart, legend) = canvas.split_vertically(chart_height);
            self.draw_chart(&chart)?;
            draw_legend(&legend, &entries)?;
            canvas.present()?;
        }
        Ok(text)
    }

    /// The points of a trace along the axes, without those that cannot be shown.
    fn positions(&self, trace: &Trace) -> Vec<(f64, f64)> {
        let [across, up] = self.scales;
        let points = trace.curve.points().iter();
        let positions = points.map(|&(x, y)| (across.position(x), up.position(y)));
        positions.filter(|(x, y)| x.is_finite() && y.is_finite()).collect()
    }

    fn axes(&self) -> [Axis; 2] {
        let all = || self.traces.iter().flat_map(|trace| self.positions(trace));
        let mut x = Axis::around(self.scales[0], all().map(|point| point.0));
        let mut y = Axis::around(self.scales[1], all().map(|point| point.1));
        if self.aspect == Aspect::Equal {
            let [width, height] = FRAME.map(f64::from);
            let pixel = (x.span / width).max(y.span / height);
            (x.span, y.span) = (pixel * width, pixel * height);
        }
        [x, y]
    }

    fn draw_chart(&self, canvas: &Canvas) -> Result<()> {
        let [x, y] = self.axes();
        let mut chart = ChartBuilder::on(canvas)
            .margin_top(TITLE_HEIGHT)
            .margin_right(WIDTH - LEFT_LABELS - FRAME[0])
            .x_label_area_size(BOTTOM_LABELS)
            .y_label_area_size(LEFT_LABELS)
            .build_cartesian_2d(x, y)?;
        chart
            .configure_mesh()
            .x_desc(&self.axis_labels[0])
            .y_desc(&self.axis_labels[1])
            .label_style(FONT)
            .light_line_style(TRANSPARENT)
            .max_light_lines(1)
            .bold_line_style(BLACK.mix(0.08))
            .draw()?;
        let mut traces: Vec<&Trace> = self.traces.iter().collect();
        traces.sort_by_key(|trace| trace.stroke != Stroke::Reference);
        for trace in traces {
            let (points, style) = (self.positions(trace), trace.style());
            if trace.stroke != Stroke::Dots {
                chart.draw_series(LineSeries::new(points.clone(), style))?;
            }
            let radius = match trace.stroke {
                Stroke::Marked => 4,
                Stroke::Dots => 1,
                Stroke::Solid | Stroke::Reference => continue,
            };
            chart.draw_series(points.iter().map(|&at| Circle::new(at, radius, style.filled())))?;
        }
        Ok(())
    }
}

/// The legend stands below the axes, where it hides no data.
fn draw_legend(canvas: &Canvas, entries: &[&Trace]) -> Result<()> {
    for (index, entry) in entries.iter().enumerate() {
        let (row, column) = ((index / LEGEND_COLUMNS) as u32, (index % LEGEND_COLUMNS) as u32);
        let x = (LEFT_LABELS + column * FRAME[0] / LEGEND_COLUMNS as u32) as i32;
        let y = (12 + row * LEGEND_ROW) as i32;
        canvas.draw(&PathElement::new([(x, y), (x + 24, y)], entry.style()))?;
        canvas.draw_text(&entry.label, &FONT.into(), (x + 32, y - 5))?;
    }
    Ok(())
}
