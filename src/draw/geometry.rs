//! Points, boxes and curves, in pixels, with y pointing down.
//!
//! Pictures must be the same on every platform, so all of `draw` keeps to arithmetic and `sqrt`,
//! which are exactly specified, and avoids the system's `sin`, `exp` and `powf`, which are not.

use std::ops::{Add, Mul, Sub};

/// A position, a direction or a size.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

pub const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Add for Point {
    type Output = Point;
    fn add(self, other: Point) -> Point {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;
    fn sub(self, other: Point) -> Point {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Point;
    fn mul(self, factor: f64) -> Point {
        point(self.x * factor, self.y * factor)
    }
}

impl Point {
    pub const ZERO: Point = point(0.0, 0.0);

    /// The direction that is this fraction of a turn clockwise from straight up.
    pub fn heading(turns: f64) -> Point {
        let angle = (turns - turns.round()) * std::f64::consts::TAU;
        let (mut sum, mut term) = (Point::ZERO, point(0.0, -1.0));
        for order in 1..28 {
            sum = sum + term;
            term = term.normal() * (angle / f64::from(order));
        }
        sum
    }

    pub fn dot(self, other: Point) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The same direction at length 1; to the right if there is no direction.
    pub fn unit(self) -> Point {
        let length = self.length();
        if length < 1e-9 { point(1.0, 0.0) } else { self * (1.0 / length) }
    }

    /// Turned a quarter clockwise.
    pub fn normal(self) -> Point {
        point(-self.y, self.x)
    }

    pub fn towards(self, other: Point, fraction: f64) -> Point {
        self + (other - self) * fraction
    }

    pub fn max(self, other: Point) -> Point {
        point(self.x.max(other.x), self.y.max(other.y))
    }

    /// How far a box of this size extends along a direction.
    pub fn extent(self, direction: Point) -> f64 {
        self.x * direction.x.abs() + self.y * direction.y.abs()
    }

    /// The point of a segment that is nearest to this one.
    pub fn nearest_on(self, [from, to]: [Point; 2]) -> Point {
        let along = to - from;
        from.towards(to, ((self - from).dot(along) / along.dot(along).max(1e-9)).clamp(0.0, 1.0))
    }

    pub fn mean(points: impl IntoIterator<Item = Point>) -> Point {
        let add = |(sum, count): (Point, f64), point| (sum + point, count + 1.0);
        let (sum, count) = points.into_iter().fold((Point::ZERO, 0.0), add);
        sum * (1.0 / count.max(1.0))
    }
}

/// Whether two segments cross, other than at an end.
pub fn cross(first: [Point; 2], second: [Point; 2]) -> bool {
    let separates = |[from, to]: [Point; 2], ends: [Point; 2]| {
        let side = |end: Point| (to - from).normal().dot(end - from);
        side(ends[0]) * side(ends[1]) < -1e-6
    };
    separates(first, second) && separates(second, first)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub min: Point,
    pub max: Point,
}

impl Rect {
    pub fn around(centre: Point, size: Point) -> Rect {
        Rect { min: centre - size * 0.5, max: centre + size * 0.5 }
    }

    pub fn at(corner: Point, size: Point) -> Rect {
        Rect { min: corner, max: corner + size }
    }

    /// The smallest box around them all; a point at the origin if there are none.
    pub fn enclosing(rects: impl IntoIterator<Item = Rect>) -> Rect {
        let join = |a: Rect, b: Rect| Rect {
            min: point(a.min.x.min(b.min.x), a.min.y.min(b.min.y)),
            max: a.max.max(b.max),
        };
        rects.into_iter().reduce(join).unwrap_or(Point::ZERO.into())
    }

    pub fn size(self) -> Point {
        self.max - self.min
    }

    pub fn centre(self) -> Point {
        self.min.towards(self.max, 0.5)
    }

    pub fn grown(self, margin: f64) -> Rect {
        Rect { min: self.min - point(margin, margin), max: self.max + point(margin, margin) }
    }

    pub fn overlaps(self, other: Rect) -> bool {
        self.min.x < other.max.x
            && other.min.x < self.max.x
            && self.min.y < other.max.y
            && other.min.y < self.max.y
    }
}

impl From<Point> for Rect {
    fn from(point: Point) -> Rect {
        Rect { min: point, max: point }
    }
}

/// The outline of a node: a box with round corners, which may be a circle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shape {
    pub size: Point,
    pub radius: f64,
}

impl Shape {
    /// How far outside the outline a point is, given relative to the centre; negative inside.
    pub fn distance(self, offset: Point) -> f64 {
        let core = self.size * 0.5 - point(self.radius, self.radius);
        let beyond = point(offset.x.abs(), offset.y.abs()) - core;
        beyond.max(Point::ZERO).length() + beyond.x.max(beyond.y).min(0.0) - self.radius
    }

    /// How far it is from the centre to the outline in a direction.
    pub fn reach(self, direction: Point) -> f64 {
        boundary(0.0, self.size.length(), |length| self.distance(direction * length) > 0.0)
    }
}

/// Where a test starts to hold, between a value that fails it and one that passes.
fn boundary(mut fails: f64, mut passes: f64, test: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..14 {
        let middle = (fails + passes) / 2.0;
        *(if test(middle) { &mut passes } else { &mut fails }) = middle;
    }
    passes
}

/// A chain of quadratic Bézier pieces. Its parameter runs from 0 to 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    pub pieces: Vec<[Point; 3]>,
}

impl Curve {
    /// The smooth curve from the first point to the last that the others pull towards them.
    pub fn guided_by(points: &[Point]) -> Curve {
        if let [from, to] = *points {
            return Curve { pieces: vec![[from, from.towards(to, 0.5), to]] };
        }
        let last = points.len() - 2;
        let piece = |index: usize| {
            let joint = |other: usize, is_end: bool| {
                points[index].towards(points[other], if is_end { 1.0 } else { 0.5 })
            };
            [joint(index - 1, index == 1), points[index], joint(index + 1, index == last)]
        };
        Curve { pieces: (1..=last).map(piece).collect() }
    }

    pub fn at(&self, t: f64) -> Point {
        let (index, t) = self.locate(t);
        blossom(self.pieces[index], t, t)
    }

    /// The part between two parameters.
    pub fn between(&self, from: f64, to: f64) -> Curve {
        let ((first, from), (last, to)) = (self.locate(from), self.locate(to.max(from)));
        let part = |index: usize| {
            let start = if index == first { from } else { 0.0 };
            let end = if index == last { to } else { 1.0 };
            [(start, start), (start, end), (end, end)]
                .map(|(s, t)| blossom(self.pieces[index], s, t))
        };
        Curve { pieces: (first..=last).map(part).collect() }
    }

    /// The first parameter, going from one towards another, whose point passes the test.
    pub fn first(&self, from: f64, to: f64, test: impl Fn(Point) -> bool) -> Option<f64> {
        let steps = 12 * self.pieces.len();
        let parameter = |step: usize| from + (to - from) * step as f64 / steps as f64;
        let step = (1..=steps).find(|&step| test(self.at(parameter(step))))?;
        Some(boundary(parameter(step - 1), parameter(step), |t| test(self.at(t))))
    }

    /// Points along the curve, about this far apart, both ends included.
    pub fn points(&self, spacing: f64) -> impl Iterator<Item = Point> + '_ {
        let along = self.pieces.iter().flat_map(move |&piece| {
            let length = (piece[1] - piece[0]).length() + (piece[2] - piece[1]).length();
            let steps = (length / spacing).ceil().max(1.0);
            (1..=steps as usize).map(move |step| {
                let t = step as f64 / steps;
                blossom(piece, t, t)
            })
        });
        std::iter::once(self.pieces[0][0]).chain(along)
    }

    fn locate(&self, t: f64) -> (usize, f64) {
        let scaled = t * self.pieces.len() as f64;
        let index = (scaled as usize).min(self.pieces.len() - 1);
        (index, scaled - index as f64)
    }
}

fn blossom([from, control, to]: [Point; 3], s: f64, t: f64) -> Point {
    from.towards(control, s).towards(control.towards(to, s), t)
}

/// The first of the options with the least cost.
pub fn cheapest<T>(options: impl IntoIterator<Item = (f64, T)>) -> Option<T> {
    options.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, option)| option)
}
