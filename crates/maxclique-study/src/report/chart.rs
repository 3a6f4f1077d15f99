//! Drawing one chart as SVG.

use plotters::coord::types::RangedCoordf64;
use plotters::element::DashedPathElement;
use plotters::prelude::*;

use crate::Error;

const SIZE: (u32, u32) = (660, 360);
const LEGEND_WIDTH: u32 = 150;
const FONT: &str = "sans-serif";
const GREY: RGBColor = RGBColor(90, 90, 90);

/// Okabe and Ito's colours, which stay apart under every common kind of colour blindness. Each also
/// has a marker of its own, so colour is never the only clue.
const STYLES: [(RGBColor, &[(i32, i32)]); 6] = [
    (RGBColor(0, 0, 0), &[(-4, -2), (-2, -4), (2, -4), (4, -2), (4, 2), (2, 4), (-2, 4), (-4, 2)]),
    (RGBColor(0, 114, 178), &[(-4, -4), (4, -4), (4, 4), (-4, 4)]),
    (RGBColor(230, 159, 0), &[(0, -6), (5, 4), (-5, 4)]),
    (RGBColor(0, 158, 115), &[(0, 6), (5, -4), (-5, -4)]),
    (RGBColor(204, 121, 167), &[(0, -6), (5, 0), (0, 6), (-5, 0)]),
    (RGBColor(213, 94, 0), &[(-5, -5), (5, 5), (5, -5), (-5, 5)]),
];

pub type Point = (f64, f64);

#[derive(Debug, Clone, Copy)]
pub struct Axis {
    pub label: &'static str,
    pub is_logarithmic: bool,
    /// Two values that the axis must span, besides reaching the largest of the data.
    pub spans: (f64, f64),
}

impl Axis {
    pub fn linear(label: &'static str) -> Self {
        Self { label, is_logarithmic: false, spans: (0.0, 1.0) }
    }

    pub fn logarithmic(label: &'static str) -> Self {
        Self { is_logarithmic: true, ..Self::linear(label) }
    }

    fn position(self, value: f64) -> f64 {
        if self.is_logarithmic { value.max(1.0).log10() } else { value }
    }

    fn range(self, values: impl Iterator<Item = f64>) -> std::ops::Range<f64> {
        let start = self.position(self.spans.0).floor();
        let length = (self.position(values.fold(self.spans.1, f64::max)) - start).max(1.0);
        start..start + 1.04 * length
    }

    /// Only whole positions are labelled, since every axis counts something.
    fn tick(self, position: f64) -> String {
        if (position - position.round()).abs() > 1e-6 {
            return String::new();
        }
        let value = if self.is_logarithmic { 10_f64.powf(position.round()) } else { position };
        match [(1e9, "G"), (1e6, "M"), (1e3, "k")].into_iter().find(|&(unit, _)| value >= unit) {
            Some((unit, prefix)) => format!("{}{prefix}", (value / unit * 100.0).round() / 100.0),
            None => format!("{value:.0}"),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// Markers joined by straight lines, in one of the styles.
    Line(usize),
    /// Markers joined by steps, for a value that holds until the next.
    Steps(usize),
    /// A dashed grey line.
    Reference,
    /// A dotted grey line from the bottom to the top.
    Mark,
    /// Bars from the axis. Later series are drawn over earlier ones.
    Bars(usize),
}

#[derive(Debug, Clone)]
pub struct Series {
    pub name: String,
    pub shape: Shape,
    pub points: Vec<Point>,
}

#[derive(Debug, Clone)]
pub struct Chart {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
}

type Area<'a> = DrawingArea<SVGBackend<'a>, plotters::coord::Shift>;
type Context<'a, 'b> =
    ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

impl Chart {
    pub fn to_svg(&self) -> Result<String, Error> {
        let mut svg = String::new();
        self.draw(SVGBackend::with_string(&mut svg, SIZE).into_drawing_area())
            .map_err(|error| Error::Plot(error.to_string()))?;
        Ok(svg)
    }

    fn draw(&self, area: Area<'_>) -> Drawn {
        area.fill(&WHITE)?;
        let (plot, legend) =
            area.titled(&self.title, (FONT, 19))?.split_horizontally(SIZE.0 - LEGEND_WIDTH);
        let points = || self.series.iter().flat_map(|series| &series.points);
        let (x, y) = (self.x.range(points().map(|p| p.0)), self.y.range(points().map(|p| p.1)));
        let mut context = ChartBuilder::on(&plot)
            .margin(10)
            .x_label_area_size(40)
            .y_label_area_size(58)
            .build_cartesian_2d(x, y)?;
        context
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.08))
            .label_style((FONT, 15))
            .x_desc(self.x.label)
            .y_desc(self.y.label)
            .x_label_formatter(&|&position| self.x.tick(position))
            .y_label_formatter(&|&position| self.y.tick(position))
            .draw()?;
        for (row, series) in self.series.iter().enumerate() {
            self.draw_series(&mut context, series)?;
            draw_key(&legend, series, 20 + 24 * row as i32)?;
        }
        area.present()
    }

    fn draw_series(&self, context: &mut Context<'_, '_>, series: &Series) -> Drawn {
        let points = series.points.iter().map(|&(x, y)| (self.x.position(x), self.y.position(y)));
        let points: Vec<Point> = points.collect();
        match series.shape {
            Shape::Reference => {
                context.draw_series(DashedLineSeries::new(points, 7, 5, GREY.into()))
            }
            Shape::Mark => {
                let top = context.y_range().end;
                let ends: Vec<Point> =
                    points.iter().flat_map(|&(x, _)| [(x, 0.0), (x, top)]).collect();
                context.draw_series(DashedLineSeries::new(ends, 2, 3, GREY.stroke_width(2)))
            }
            Shape::Bars(style) => context.draw_series(points.iter().map(|&(x, y)| {
                Rectangle::new([(x - 0.5, 0.0), (x + 0.5, y)], STYLES[style].0.filled())
            })),
            Shape::Line(style) | Shape::Steps(style) => {
                let (colour, marker) = STYLES[style % STYLES.len()];
                let mut path = points.clone();
                if series.shape == Shape::Steps(style) {
                    let steps =
                        points.windows(2).flat_map(|pair| [(pair[1].0, pair[0].1), pair[1]]);
                    path = points.iter().copied().take(1).chain(steps).collect();
                }
                context.draw_series(LineSeries::new(path, colour.stroke_width(2)))?;
                // A crowded line gets a marker only here and there.
                let marked = points.iter().step_by(points.len().div_ceil(20).max(1));
                context.draw_series(
                    marked.map(|&at| EmptyElement::at(at) + Polygon::new(marker, colour)),
                )
            }
        }
        .map(drop)
    }
}

fn draw_key(legend: &Area<'_>, series: &Series, y: i32) -> Drawn {
    let line = [(0, y), (26, y)];
    match series.shape {
        Shape::Reference => legend.draw(&DashedPathElement::new(line, 7, 5, GREY)),
        Shape::Mark => legend.draw(&DashedPathElement::new(line, 2, 3, GREY.stroke_width(2))),
        Shape::Bars(style) => {
            legend.draw(&Rectangle::new([(0, y - 6), (26, y + 6)], STYLES[style].0.filled()))
        }
        Shape::Line(style) | Shape::Steps(style) => {
            let (colour, marker) = STYLES[style % STYLES.len()];
            legend.draw(&PathElement::new(line, colour.stroke_width(2)))?;
            legend.draw(&(EmptyElement::at((13, y)) + Polygon::new(marker, colour)))
        }
    }?;
    legend.draw(&Text::new(series.name.as_str(), (32, y - 5), (FONT, 15)))
}
